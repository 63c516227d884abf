//! One editor's view of the project: an index in memory, of the disk and of the open files.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

use gen_lsp_types::Uri;

use super::position::Text;
use super::uri;
use crate::answers::read_text;
use crate::config::flags::ProjectFlags;
use crate::index::{IndexError, Location, Reader};
use crate::indexer::{Indexer, Job, Settings, Unsaved, Watcher};
use crate::model::{Diagnostic, Error, Result, Trigger};
use crate::paths::{AbsPath, RelPath};
use crate::rpc::{Code, Refusal};
use crate::suggest::{Adviser, ProjectView, Sources};
use crate::workspace::Workspace;

pub struct Session {
    indexer: Indexer,
    /// The latest workspace that could be opened.
    workspace: Option<Arc<Workspace>>,
    unsaved: Unsaved,
    /// The editor's own URI for each open file. Like `folder`, it may go through symlinks.
    uris: HashMap<AbsPath, String>,
    folder: Option<PathBuf>,
    /// The paths to look at before the next answer. `None` means everywhere.
    pending: Option<BTreeSet<PathBuf>>,
    adviser: Adviser,
    /// The errors of broken inputs.
    pub errors: Vec<Diagnostic>,
}

impl Session {
    // @req SCS-EDIT-001
    pub fn new(flags: ProjectFlags, folder: Option<PathBuf>, watcher: Watcher) -> Result<Self> {
        let indexer = Indexer::new(
            Settings::Undated(flags),
            Location::Memory,
            Some(watcher),
            &mut Vec::new(),
        )?;
        Ok(Self {
            indexer,
            workspace: None,
            unsaved: Unsaved::new(),
            uris: HashMap::new(),
            folder,
            pending: None,
            adviser: Adviser::default(),
            errors: Vec::new(),
        })
    }

    /// Notes that `paths` may have changed. `None` means that anything may have changed.
    pub fn hint(&mut self, paths: Option<Vec<PathBuf>>) {
        match (&mut self.pending, paths) {
            (Some(pending), Some(paths)) => pending.extend(paths),
            _ => self.pending = None,
        }
    }

    /// Sets the unsaved text of a file. `None` closes the file, so that its text on disk counts
    /// again.
    pub fn set_text(&mut self, uri: &str, text: Option<String>) {
        let Some(path) = uri::to_path(uri).map(|path| AbsPath::resolve_or_guess(&path)) else {
            return;
        };
        match &text {
            Some(_) => self.uris.insert(path.clone(), uri.into()),
            None => self.uris.remove(&path),
        };
        self.swap_text(path, text);
    }

    /// Sets the unsaved text, and returns the previous one.
    fn swap_text(&mut self, path: AbsPath, text: Option<String>) -> Option<String> {
        self.hint(Some(vec![path.to_path_buf()]));
        match text {
            Some(text) => self.unsaved.insert(path, text),
            None => self.unsaved.remove(&path),
        }
    }

    /// Runs `look` on the session as it would be if the files had these `texts`.
    pub fn supposing<T>(
        &mut self,
        texts: Vec<(String, String)>,
        look: impl FnOnce(&Self) -> T,
    ) -> T {
        let mut earlier = Vec::new();
        for (name, text) in texts {
            if let Some(path) = self.path(&name) {
                earlier.push((path.clone(), self.swap_text(path, Some(text))));
            }
        }
        self.catch_up();
        let seen = look(self);
        for (path, text) in earlier {
            self.swap_text(path, text);
        }
        self.catch_up();
        seen
    }

    /// Indexes what has changed, and returns whether any answer may have changed.
    pub fn catch_up(&mut self) -> bool {
        let hints = self.pending.replace(BTreeSet::new());
        if hints.as_ref().is_some_and(BTreeSet::is_empty) {
            return false;
        }
        let revision = self.indexer.revision();
        let outcome = self.indexer.reconcile_with(
            &Job { trigger: Trigger::Watch, hints },
            &self.unsaved,
            &mut |_| {},
        );
        self.workspace = self.indexer.workspace().cloned().or(self.workspace.take());
        let errors = outcome.error.map_or(Vec::new(), |error| error.0);
        let has_new_errors = errors != self.errors;
        self.errors = errors;
        has_new_errors || revision != self.indexer.revision() || outcome.work.files_parsed > 0
    }

    pub fn is_behind(&self) -> bool {
        self.indexer.is_behind()
    }

    pub fn reader(&self) -> Reader<'_> {
        self.indexer.index().reader()
    }

    pub fn workspace(&self) -> Option<&Workspace> {
        self.workspace.as_deref()
    }

    /// `None` until the project could be opened.
    pub fn view(&self) -> Option<ProjectView<'_>> {
        Some(view(&self.indexer, self.workspace()?, &self.unsaved))
    }

    pub fn adviser(&mut self) -> Option<(&mut Adviser, ProjectView<'_>)> {
        Some((&mut self.adviser, view(&self.indexer, self.workspace.as_deref()?, &self.unsaved)))
    }

    /// What the index calls the file at `uri`.
    pub fn name(&self, uri: &str) -> Option<RelPath> {
        Some(self.workspace()?.locate(&AbsPath::resolve_or_guess(&uri::to_path(uri)?)).name)
    }

    fn path(&self, name: &str) -> Option<AbsPath> {
        Some(self.workspace()?.file(&RelPath::from_stored(name.into())).path)
    }

    pub fn is_file(&self, name: &str) -> bool {
        self.path(name).is_some_and(|path| path.is_file())
    }

    pub fn uri(&self, name: &str) -> Option<Uri> {
        let path = self.path(name)?;
        let in_folder = |folder: &PathBuf| {
            Some(folder.join(path.strip_prefix(AbsPath::resolve_or_guess(folder)).ok()?))
        };
        let spelled =
            || uri::of_path(self.folder.as_ref().and_then(in_folder).as_deref().unwrap_or(&path));
        Some(self.uris.get(&path).cloned().unwrap_or_else(spelled).into())
    }

    /// The file's text in the editor, or else on disk. Empty if it cannot be read.
    pub fn raw_text(&self, name: &str) -> String {
        let open = self.path(name).and_then(|path| self.unsaved.get(&path).cloned());
        open.or_else(|| read_text(self.workspace()?, name).ok()).unwrap_or_default()
    }

    pub fn text(&self, name: &str) -> Text {
        Text::new(&self.raw_text(name))
    }
}

fn view<'a>(
    indexer: &'a Indexer,
    workspace: &'a Workspace,
    unsaved: &'a Unsaved,
) -> ProjectView<'a> {
    ProjectView {
        reader: indexer.index().reader(),
        sources: Sources { workspace, unsaved: Some(unsaved) },
    }
}

impl From<IndexError> for Refusal {
    fn from(error: IndexError) -> Self {
        Error::from(error).into()
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(Code::RequestFailed, error.to_string())
    }
}
