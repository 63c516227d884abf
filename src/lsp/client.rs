//! Which optional forms of the protocol the editor understands.

use gen_lsp_types::SymbolKind;
use serde_json::{Value, json};

/// What the client has declared in `initialize`. A client that declares nothing gets none of it.
#[derive(Clone, Copy, Default)]
pub struct Client {
    pub markdown_hovers: bool,
    pub prepares_rename: bool,
    /// A code action may carry its edit. Otherwise it must be a command.
    pub action_literals: bool,
    pub preferred_actions: bool,
    pub applies_edits: bool,
    pub versioned_edits: bool,
    pub versioned_diagnostics: bool,
    pub related_information: bool,
    pub preselects: bool,
    pub refreshes_hints: bool,
    knows_key_symbols: bool,
    /// The client wants our own notification `sdd/summary`.
    pub wants_summary: bool,
}

impl Client {
    // @req SCS-EDIT-008
    pub fn new(capabilities: &Value) -> Self {
        let (document, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let lists =
            |list: &Value, item: Value| list.as_array().is_some_and(|all| all.contains(&item));
        Self {
            markdown_hovers: lists(&document["hover"]["contentFormat"], json!("markdown")),
            prepares_rename: document["rename"]["prepareSupport"] == true,
            action_literals: document["codeAction"]["codeActionLiteralSupport"].is_object(),
            preferred_actions: document["codeAction"]["isPreferredSupport"] == true,
            applies_edits: workspace["applyEdit"] == true,
            versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            versioned_diagnostics: document["publishDiagnostics"]["versionSupport"] == true,
            related_information: document["publishDiagnostics"]["relatedInformation"] == true,
            preselects: document["completion"]["completionItem"]["preselectSupport"] == true,
            refreshes_hints: workspace["inlayHint"]["refreshSupport"] == true,
            knows_key_symbols: lists(
                &workspace["symbol"]["symbolKind"]["valueSet"],
                json!(SymbolKind::Key),
            ),
            wants_summary: capabilities["experimental"]["sddSummary"] == true,
        }
    }

    /// The kind of symbol that is nearest to a requirement. Every client knows `Constant`.
    pub fn symbol_kind(self) -> SymbolKind {
        if self.knows_key_symbols { SymbolKind::Key } else { SymbolKind::Constant }
    }
}
