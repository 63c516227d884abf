//! Which requests about the project we answer, and which module answers each.

use gen_lsp_types::{
    CodeActionKind, CodeActionOptions, CodeActionRequest, CodeActionTriggerKind, CompletionOptions,
    CompletionRequest, Definition, DefinitionRequest, HoverRequest, InitializeResult,
    InlayHintRequest, LspRequestMethod, PrepareRenamePlaceholder, PrepareRenameRequest, Range,
    ReferencesRequest, RenameOptions, RenameRequest, Request, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions, Uri, WorkspaceSymbolRequest,
};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::problems::Problems;
use super::session::Session;
use super::{actions, completion, navigation, rename};
use crate::model::Requirement;
use crate::paths::RelPath;
use crate::rpc::{Code, Refusal};

type Result<T> = std::result::Result<T, Refusal>;

/// The reply to `initialize`. Each capability here has an arm in `answer`.
pub fn capabilities() -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Full),
        save: Some(true.into()),
        ..Default::default()
    };
    let completion = CompletionOptions {
        trigger_characters: Some([" ", "-", "(", "{", ">"].map(String::from).into()),
        ..Default::default()
    };
    let code_actions = CodeActionOptions {
        code_action_kinds: Some(vec![CodeActionKind::QuickFix]),
        ..Default::default()
    };
    let rename = RenameOptions { prepare_provider: Some(true), ..Default::default() };
    InitializeResult {
        server_info: Some(ServerInfo {
            name: env!("CARGO_PKG_NAME").into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        }),
        capabilities: ServerCapabilities {
            text_document_sync: Some(sync.into()),
            hover_provider: Some(true.into()),
            definition_provider: Some(true.into()),
            references_provider: Some(true.into()),
            workspace_symbol_provider: Some(true.into()),
            completion_provider: Some(completion),
            inlay_hint_provider: Some(true.into()),
            code_action_provider: Some(code_actions.into()),
            rename_provider: Some(rename.into()),
            ..Default::default()
        },
    }
}

// @req SCS-EDIT-002
pub fn answer(
    session: &mut Session,
    problems: &Problems,
    method: LspRequestMethod,
    params: &Value,
) -> Result<Value> {
    let handler: Handler = match method {
        LspRequestMethod::WorkspaceSymbol => {
            let symbols = navigation::symbols(session, &field::<String>(params, "/query")?)?;
            return reply::<WorkspaceSymbolRequest>(Some(symbols.into()));
        }
        LspRequestMethod::TextDocumentCompletion => complete,
        LspRequestMethod::TextDocumentInlayHint => inlay_hints,
        LspRequestMethod::TextDocumentCodeAction => code_actions,
        LspRequestMethod::TextDocumentHover => hover,
        LspRequestMethod::TextDocumentDefinition => definition,
        LspRequestMethod::TextDocumentReferences => references,
        LspRequestMethod::TextDocumentPrepareRename => prepare_rename,
        LspRequestMethod::TextDocumentRename => rename,
        _ => return Err(Refusal(Code::MethodNotFound, format!("there is no method `{method}`"))),
    };
    let uri: Uri = field(params, "/textDocument/uri")?;
    let Some(file) = session.name(uri.as_ref()) else { return Ok(Value::Null) };
    handler(FileRequest { session, problems, file, params })
}

/// Serialises a result. Naming the request `R` makes the compiler check the result's type.
pub fn reply<R: Request>(result: R::Result) -> Result<Value> {
    serde_json::to_value(result).map_err(|error| Refusal(Code::RequestFailed, error.to_string()))
}

/// Reads one field of `params`.
///
/// We do not parse the protocol's whole `…Params` types. They would refuse a message that lacks a
/// field which we never use, such as the `context` of a code action.
fn field<T: DeserializeOwned>(params: &Value, pointer: &str) -> Result<T> {
    T::deserialize(params.pointer(pointer).unwrap_or(&Value::Null))
        .map_err(|error| Refusal(Code::InvalidParams, format!("bad params{pointer}: {error}")))
}

type Handler = fn(FileRequest) -> Result<Value>;

/// A request about one file.
struct FileRequest<'a> {
    session: &'a mut Session,
    problems: &'a Problems,
    file: RelPath,
    params: &'a Value,
}

impl FileRequest<'_> {
    /// The requirement at the request's position, and the range of its id.
    fn target(&self) -> Result<Option<(Requirement, Range)>> {
        Ok(navigation::target(self.session, &self.file, field(self.params, "/position")?)?)
    }
}

fn complete(FileRequest { session, file, params, .. }: FileRequest) -> Result<Value> {
    let list = completion::complete(session, &file, field(params, "/position")?)?;
    reply::<CompletionRequest>(list.map(Into::into))
}

fn inlay_hints(FileRequest { session, file, params, .. }: FileRequest) -> Result<Value> {
    let hints = navigation::inlay_hints(session, &file, field(params, "/range")?)?;
    reply::<InlayHintRequest>(Some(hints))
}

fn code_actions(FileRequest { session, problems, file, params }: FileRequest) -> Result<Value> {
    let trigger: Option<CodeActionTriggerKind> = field(params, "/context/triggerKind")?;
    let is_asked_for = trigger != Some(CodeActionTriggerKind::Automatic);
    let actions =
        actions::actions(session, problems, &file, field(params, "/range")?, is_asked_for)?;
    reply::<CodeActionRequest>(Some(actions.into_iter().map(Into::into).collect()))
}

fn hover(request: FileRequest) -> Result<Value> {
    let Some((requirement, range)) = request.target()? else { return Ok(Value::Null) };
    reply::<HoverRequest>(Some(navigation::hover(request.session, &requirement, range)?))
}

fn definition(request: FileRequest) -> Result<Value> {
    let Some((requirement, _)) = request.target()? else { return Ok(Value::Null) };
    let location = navigation::definition(request.session, &requirement);
    reply::<DefinitionRequest>(location.map(|location| Definition::Location(location).into()))
}

fn references(request: FileRequest) -> Result<Value> {
    let Some((requirement, _)) = request.target()? else { return Ok(Value::Null) };
    let with_definition = request.params["context"]["includeDeclaration"] == true;
    let locations = navigation::references(request.session, &requirement, with_definition)?;
    reply::<ReferencesRequest>(Some(locations))
}

fn prepare_rename(request: FileRequest) -> Result<Value> {
    let Some((requirement, range)) = request.target()? else { return Ok(Value::Null) };
    let (written, _) = rename::written_part(request.session, &requirement)?;
    let placeholder = PrepareRenamePlaceholder { range, placeholder: written.into() };
    reply::<PrepareRenameRequest>(Some(placeholder.into()))
}

fn rename(request: FileRequest) -> Result<Value> {
    let Some((requirement, _)) = request.target()? else {
        return Err(Refusal(Code::RequestFailed, "There is no requirement's id here.".into()));
    };
    let new_name: String = field(request.params, "/newName")?;
    reply::<RenameRequest>(Some(rename::rename(request.session, &requirement, &new_name)?))
}
