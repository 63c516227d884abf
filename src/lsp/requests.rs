//! Which requests about the project we answer, and which module answers each.

use gen_lsp_types::{
    ApplyWorkspaceEditParams, ApplyWorkspaceEditRequest, ChangeNotifications, CodeAction,
    CodeActionKind, CodeActionOptions, CodeActionRequest, CodeActionResponse,
    CodeActionTriggerKind, Command, CompletionOptions, CompletionRequest, CompletionTriggerKind,
    Definition, DefinitionRequest, ExecuteCommandOptions, HoverRequest, InitializeResult,
    InlayHintRequest, LspRequestMethod, PrepareRenamePlaceholder, PrepareRenameRequest, Range,
    ReferencesRequest, RenameOptions, RenameRequest, Request, ServerCapabilities, ServerInfo,
    TextDocumentSyncKind, TextDocumentSyncOptions, WorkspaceFoldersServerCapabilities,
    WorkspaceOptions, WorkspaceSymbolRequest,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::client::Client;
use super::folders::WorkspaceFolders;
use super::navigation::Locator;
use super::session::Session;
use super::{actions, completion, hover, navigation, rename, transport, tree, uri};
use crate::model::Requirement;
use crate::paths::RelPath;
use crate::rpc::{Code, Refusal};

type Result<T> = std::result::Result<T, Refusal>;

/// The command that carries a code action's edit, for a client whose actions must be commands.
const APPLY_EDIT: &str = "sdd-coverage.applyEdit";

/// The reply to `initialize`. Each capability here has an arm in `answer`.
// @req SCS-EDIT-008
pub fn capabilities(client: Client) -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::Full),
        save: Some(true.into()),
        ..Default::default()
    };
    let completion = CompletionOptions {
        trigger_characters: Some(completion::TRIGGERS.map(String::from).into()),
        ..Default::default()
    };
    let kinds = Some(vec![CodeActionKind::QuickFix]);
    let code_actions = match client.action_literals {
        true => CodeActionOptions { code_action_kinds: kinds, ..Default::default() }.into(),
        false => client.applies_edits.into(),
    };
    let commands = (!client.action_literals && client.applies_edits)
        .then(|| ExecuteCommandOptions { commands: vec![APPLY_EDIT.into()], ..Default::default() });
    let rename = match client.prepares_rename {
        true => RenameOptions { prepare_provider: Some(true), ..Default::default() }.into(),
        false => true.into(),
    };
    let workspace_folders = Some(WorkspaceFoldersServerCapabilities {
        supported: Some(true),
        change_notifications: Some(ChangeNotifications::Bool(true)),
    });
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
            code_action_provider: Some(code_actions),
            execute_command_provider: commands,
            rename_provider: Some(rename),
            workspace: Some(WorkspaceOptions { workspace_folders, ..Default::default() }),
            experimental: Some(json!({ "sddSummary": true })),
            ..Default::default()
        },
    }
}

// @req SCS-EDIT-002
pub fn answer(
    folders: &mut WorkspaceFolders,
    method: LspRequestMethod,
    params: &Value,
) -> Result<Value> {
    let handler: Handler = match method {
        LspRequestMethod::WorkspaceSymbol => return symbols(folders, params),
        LspRequestMethod::WorkspaceExecuteCommand if params["command"] == APPLY_EDIT => {
            return apply_edit(params);
        }
        LspRequestMethod::Custom("sdd/requirements") => {
            let (group, status) = (field(params, "/group")?, field(params, "/status")?);
            return Ok(json!(tree::requirements(project(folders, params)?, group, status)?));
        }
        LspRequestMethod::Custom("sdd/annotations") => {
            let id: String = field(params, "/id")?;
            return Ok(json!(tree::annotations(project(folders, params)?, &id)?));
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
    if let Some(path) = uri::to_real_path(&field::<String>(params, "/textDocument/uri")?)
        && let Some(session) = folders.session_of(&path)
        && let Some(file) = session.files.name(&path)
    {
        return handler(FileRequest { session, file, params });
    }
    Ok(Value::Null)
}

fn symbols(folders: &mut WorkspaceFolders, params: &Value) -> Result<Value> {
    let query: String = field(params, "/query")?;
    let mut symbols = Vec::new();
    for session in folders.awake() {
        symbols.extend(navigation::symbols(session, &query)?);
    }
    reply::<WorkspaceSymbolRequest>(Some(symbols.into()))
}

fn apply_edit(params: &Value) -> Result<Value> {
    let edit = field(params, "/arguments/0")?;
    let params = ApplyWorkspaceEditParams { label: None, edit, metadata: None };
    transport::ask::<ApplyWorkspaceEditRequest>(params);
    Ok(Value::Null)
}

/// The session of the `folder` that `sdd/summary` gave for a project.
fn project<'f>(folders: &'f mut WorkspaceFolders, params: &Value) -> Result<&'f mut Session> {
    let folder = uri::to_path(&field::<String>(params, "/folder")?);
    let found = folders.awake().find(|session| Some(&session.files.folder) == folder.as_ref());
    found.ok_or_else(|| Refusal(Code::InvalidParams, "that folder has no specs".into()))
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
    file: RelPath,
    params: &'a Value,
}

impl FileRequest<'_> {
    /// The requirement at the request's position, and the range of its id.
    fn target(&self) -> Result<Option<(Requirement, Range)>> {
        Ok(navigation::target(self.session, &self.file, field(self.params, "/position")?)?)
    }
}

fn complete(FileRequest { session, file, params }: FileRequest) -> Result<Value> {
    let trigger: Option<CompletionTriggerKind> = field(params, "/context/triggerKind")?;
    let is_asked_for = trigger.is_none_or(|kind| kind == CompletionTriggerKind::Invoked);
    let list = completion::complete(session, &file, field(params, "/position")?, is_asked_for)?;
    reply::<CompletionRequest>(list.map(Into::into))
}

fn inlay_hints(FileRequest { session, file, params }: FileRequest) -> Result<Value> {
    let hints = navigation::inlay_hints(session, &file, field(params, "/range")?)?;
    reply::<InlayHintRequest>(Some(hints))
}

fn code_actions(FileRequest { session, file, params }: FileRequest) -> Result<Value> {
    let only: Option<Vec<CodeActionKind>> = field(params, "/context/only")?;
    let is_ours = |kind: &_| matches!(kind, CodeActionKind::QuickFix | CodeActionKind::Empty);
    if only.is_some_and(|kinds| !kinds.iter().any(is_ours)) {
        return reply::<CodeActionRequest>(Some(Vec::new()));
    }
    let trigger: Option<CodeActionTriggerKind> = field(params, "/context/triggerKind")?;
    let is_asked_for = trigger != Some(CodeActionTriggerKind::Automatic);
    let actions = actions::actions(session, &file, field(params, "/range")?, is_asked_for)?;
    let offers = actions.into_iter().filter_map(|action| offer(session.client, action));
    reply::<CodeActionRequest>(Some(offers.collect()))
}

/// The action in a form that the client can carry out.
// @req SCS-EDIT-008
fn offer(client: Client, action: CodeAction) -> Option<CodeActionResponse> {
    if client.action_literals {
        return Some(action.into());
    }
    let arguments = Some(vec![json!(action.edit)]);
    let command =
        Command { title: action.title, tooltip: None, command: APPLY_EDIT.into(), arguments };
    client.applies_edits.then(|| command.into())
}

fn hover(FileRequest { session, file, params }: FileRequest) -> Result<Value> {
    reply::<HoverRequest>(hover::hover(session, &file, field(params, "/position")?)?)
}

fn definition(request: FileRequest) -> Result<Value> {
    let Some((requirement, _)) = request.target()? else { return Ok(Value::Null) };
    let location = Locator::new(request.session).definition(&requirement);
    reply::<DefinitionRequest>(Some(Definition::Location(location).into()))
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
