//! The editor's view of one project: an index in memory, of the disk and of the open files.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::client::Client;
use super::files::{OpenFile, ProjectFiles};
use crate::config::flags::ProjectFlags;
use crate::index::{self, IndexCopy, IndexError, Location, Reader};
use crate::indexer::{Indexer, Job, Settings, Watcher};
use crate::model::{Diagnostic, Error, Result, Trigger};
use crate::paths::AbsPath;
use crate::rpc::{Code, Refusal};
use crate::suggest::{Adviser, ProjectView, Sources};
use crate::workspace::Workspace;

pub struct Session {
    pub client: Client,
    pub files: ProjectFiles,
    /// The errors of broken inputs.
    pub errors: Vec<Diagnostic>,
    /// The diagnostics may have changed since they were last computed.
    pub has_news: bool,
    indexer: Indexer,
    /// The paths to look at before the next answer. `None` means everywhere.
    pending: Option<BTreeSet<PathBuf>>,
    adviser: Adviser,
}

/// A session at one moment, for another thread.
pub struct SessionCopy {
    pub files: ProjectFiles,
    pub errors: Vec<Diagnostic>,
    pub index: index::Result<IndexCopy>,
    pub revision: u64,
}

impl Session {
    // @req SCS-EDIT-001
    pub fn new(
        flags: ProjectFlags,
        client: Client,
        files: ProjectFiles,
        watcher: Watcher,
    ) -> Result<Self> {
        let settings = Settings::Editor(flags);
        Ok(Self {
            client,
            files,
            errors: Vec::new(),
            has_news: true,
            indexer: Indexer::new(settings, Location::Memory, Some(watcher), &mut Vec::new())?,
            pending: None,
            adviser: Adviser::default(),
        })
    }

    /// Notes that `paths` may have changed. `None` means that anything may have changed.
    pub fn hint(&mut self, paths: Option<Vec<PathBuf>>) {
        match (&mut self.pending, paths) {
            (Some(pending), Some(paths)) => pending.extend(paths),
            _ => self.pending = None,
        }
    }

    /// `None` closes the file.
    pub fn set_file(&mut self, path: &AbsPath, file: Option<&OpenFile>) {
        self.files.set(path, file);
        self.hint(Some(vec![path.to_path_buf()]));
        // The index may stay the same, though an id has moved along its line.
        self.has_news |= path.starts_with(&self.files.root);
    }

    /// Sets the unsaved text, and returns the previous one.
    fn swap_text(&mut self, path: AbsPath, text: Option<String>) -> Option<String> {
        self.hint(Some(vec![path.to_path_buf()]));
        match text {
            Some(text) => self.files.unsaved.insert(path, text),
            None => self.files.unsaved.remove(&path),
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
            let path = self.files.path(&name);
            earlier.push((path.clone(), self.swap_text(path, Some(text))));
        }
        self.catch_up();
        let seen = look(self);
        for (path, text) in earlier {
            self.swap_text(path, text);
        }
        self.catch_up();
        seen
    }

    /// Indexes what has changed.
    pub fn catch_up(&mut self) {
        let hints = self.pending.replace(BTreeSet::new());
        if hints.as_ref().is_some_and(BTreeSet::is_empty) {
            return;
        }
        let before = (self.indexer.revision(), self.is_awake());
        let job = Job { trigger: Trigger::Watch, hints };
        let outcome = self.indexer.reconcile_with(&job, &self.files.unsaved, &mut |_| {});
        if let Some(workspace) = self.indexer.workspace() {
            self.files.root = workspace.real_root().clone();
            self.files.workspace = Some(workspace.clone());
        }
        let errors = outcome.error.map_or(Vec::new(), |error| error.0);
        self.has_news |= errors != self.errors
            || before != (self.indexer.revision(), self.is_awake())
            || outcome.gates_changed
            || outcome.work.files_parsed > 0;
        self.errors = errors;
    }

    /// False in a folder with no specs. Such a session gives no answers and no diagnostics.
    pub fn is_awake(&self) -> bool {
        !self.indexer.is_asleep()
    }

    pub fn is_behind(&self) -> bool {
        self.indexer.is_behind()
    }

    pub fn reader(&self) -> Reader<'_> {
        self.indexer.index().reader()
    }

    pub fn workspace(&self) -> Option<&Workspace> {
        self.files.workspace.as_deref()
    }

    pub fn copy(&self) -> SessionCopy {
        let (index, revision) = (self.indexer.index().copy(), self.indexer.revision());
        SessionCopy { files: self.files.clone(), errors: self.errors.clone(), index, revision }
    }

    /// `None` until the project could be opened.
    pub fn view(&self) -> Option<ProjectView<'_>> {
        view(&self.indexer, &self.files)
    }

    pub fn adviser(&mut self) -> Option<(&mut Adviser, ProjectView<'_>)> {
        Some((&mut self.adviser, view(&self.indexer, &self.files)?))
    }
}

fn view<'a>(indexer: &'a Indexer, files: &'a ProjectFiles) -> Option<ProjectView<'a>> {
    let sources = Sources { workspace: files.workspace.as_deref()?, unsaved: Some(&files.unsaved) };
    Some(ProjectView { reader: indexer.index().reader(), sources })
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
