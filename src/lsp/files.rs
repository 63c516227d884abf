//! The files of one project as the editor has them: their text, their URI and their version.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use gen_lsp_types::{
    DocumentChange, Edit, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    TextDocumentIdentifier, TextEdit, Uri, WorkspaceEdit,
};

use super::client::Client;
use super::position::Text;
use super::uri;
use crate::file::read_whole;
use crate::indexer::{MAX_SOURCE_BYTES, Unsaved};
use crate::paths::{AbsPath, RelPath};
use crate::text::decode;
use crate::workspace::Workspace;

/// A file that is open in the editor.
#[derive(Clone)]
pub struct OpenFile {
    /// As the editor spells it, which may go through symlinks.
    pub uri: String,
    pub version: Option<i32>,
    pub text: String,
}

#[derive(Clone)]
pub struct ProjectFiles {
    pub root: AbsPath,
    /// The editor's folder, as the editor spells it.
    pub folder: PathBuf,
    /// The latest workspace that could be opened.
    pub workspace: Option<Arc<Workspace>>,
    pub unsaved: Unsaved,
    /// The URI and the version of each open file.
    open: HashMap<AbsPath, (String, Option<i32>)>,
}

impl ProjectFiles {
    pub fn new(root: AbsPath, folder: PathBuf) -> Self {
        Self { root, folder, workspace: None, unsaved: Unsaved::new(), open: HashMap::new() }
    }

    /// `None` closes the file, so that its text on disk counts again.
    pub fn set(&mut self, path: &AbsPath, file: Option<&OpenFile>) {
        if let Some(OpenFile { uri, version, text }) = file {
            self.open.insert(path.clone(), (uri.clone(), *version));
            self.unsaved.insert(path.clone(), text.clone());
        } else {
            self.open.remove(path);
            self.unsaved.remove(path);
        }
    }

    /// What the index calls the file at `path`.
    pub fn name(&self, path: &AbsPath) -> Option<RelPath> {
        Some(self.workspace.as_ref()?.locate(path).name)
    }

    pub fn path(&self, name: &str) -> AbsPath {
        AbsPath::of_entry(&self.root.join(name))
    }

    pub fn is_file(&self, name: &str) -> bool {
        self.path(name).is_file()
    }

    pub fn uri(&self, name: &str) -> Uri {
        let path = self.path(name);
        if let Some((uri, _)) = self.open.get(&path) {
            return uri.clone().into();
        }
        let below = path.strip_prefix(AbsPath::resolve_or_guess(&self.folder));
        uri::of_path(&below.map_or(path.to_path_buf(), |below| self.folder.join(below))).into()
    }

    /// `None` if the file is not open.
    pub fn version(&self, path: &AbsPath) -> Option<i32> {
        self.open.get(path)?.1
    }

    /// The file's text in the editor, or else on disk. Empty if it cannot be read.
    pub fn raw_text(&self, name: &str) -> String {
        let path = self.path(name);
        let on_disk = || Some(decode(&read_whole(&path, MAX_SOURCE_BYTES).ok()?).text.into());
        self.unsaved.get(&path).cloned().or_else(on_disk).unwrap_or_default()
    }

    pub fn text(&self, name: &str) -> Text {
        Text::new(&self.raw_text(name))
    }

    /// One edit of several files. With versions, the editor refuses the edit if a file has changed
    /// since.
    // @req SCS-EDIT-008
    pub fn edit(&self, client: Client, edits: BTreeMap<String, Vec<TextEdit>>) -> WorkspaceEdit {
        if !client.versioned_edits {
            let changes = edits.into_iter().map(|(name, edits)| (self.uri(&name), edits));
            return WorkspaceEdit { changes: Some(changes.collect()), ..WorkspaceEdit::default() };
        }
        let change = |(name, edits): (String, Vec<TextEdit>)| {
            DocumentChange::TextDocumentEdit(TextDocumentEdit {
                text_document: OptionalVersionedTextDocumentIdentifier {
                    version: self.version(&self.path(&name)),
                    text_document_identifier: TextDocumentIdentifier { uri: self.uri(&name) },
                },
                edits: edits.into_iter().map(Edit::TextEdit).collect(),
            })
        };
        let document_changes = Some(edits.into_iter().map(change).collect());
        WorkspaceEdit { document_changes, ..WorkspaceEdit::default() }
    }
}
