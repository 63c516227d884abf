//! Where suggestions get a project's text from.

use crate::file::read_whole;
use crate::index::Reader;
use crate::indexer::Unsaved;
use crate::paths::RelPath;
use crate::text::decode;
use crate::workspace::{Located, Workspace};

/// A larger file is generated or is data, and gets no suggestion.
const MAX_FILE_BYTES: u64 = 1 << 20;

/// A scanned project.
#[derive(Clone, Copy)]
pub struct ProjectView<'a> {
    pub reader: Reader<'a>,
    pub sources: Sources<'a>,
}

/// The files of a project, as several threads can read them.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub workspace: &'a Workspace,
    /// The text in an editor, which counts instead of the file's.
    pub unsaved: Option<&'a Unsaved>,
}

impl<'a> ProjectView<'a> {
    pub fn on_disk(reader: Reader<'a>, workspace: &'a Workspace) -> Self {
        Self { reader, sources: Sources { workspace, unsaved: None } }
    }
}

impl Sources<'_> {
    /// `None` if the file cannot be read, or is too large.
    pub(super) fn text(self, file: &Located) -> Option<String> {
        if let Some(text) = self.unsaved.and_then(|unsaved| unsaved.get(&file.path)) {
            return Some(decode(text.as_bytes()).text.into());
        }
        Some(decode(&read_whole(&file.path, MAX_FILE_BYTES).ok()?).text.into())
    }

    /// As `text`, but also `None` for a private file.
    // @req SCS-GUARD-002, SCS-SUG-008
    pub fn shown_text(self, name: &str) -> Option<String> {
        let file = self.workspace.file(&RelPath::from_stored(name.into()));
        if self.workspace.is_private_source(&file) { None } else { self.text(&file) }
    }
}
