//! The editor's workspace folders, and a session for the project of each.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::client::Client;
use super::files::{OpenFile, ProjectFiles};
use super::session::Session;
use super::uri;
use crate::config;
use crate::config::flags::ProjectFlags;
use crate::indexer::Watcher;
use crate::model::Result;
use crate::paths::AbsPath;

/// Makes the watcher of the project with this root.
pub type NewWatcher = Box<dyn Fn(&Path) -> Watcher>;

pub struct WorkspaceFolders {
    /// Two folders of one project share a session.
    pub sessions: Vec<Session>,
    flags: ProjectFlags,
    client: Client,
    new_watcher: NewWatcher,
    folders: Vec<PathBuf>,
    /// Kept for the sessions of folders that are added later.
    open: HashMap<AbsPath, OpenFile>,
}

impl WorkspaceFolders {
    pub fn new(flags: ProjectFlags, client: Client, new_watcher: NewWatcher) -> Self {
        let (sessions, folders, open) = Default::default();
        Self { sessions, flags, client, new_watcher, folders, open }
    }

    // @req SCS-EDIT-007
    pub fn change(&mut self, added: Vec<PathBuf>, removed: &[PathBuf]) -> Result<()> {
        self.folders.retain(|folder| !removed.contains(folder));
        self.sessions.retain(|session| !removed.contains(&session.files.folder));
        self.folders.extend(added);
        for folder in self.folders.clone().into_iter().filter(|folder| folder.is_dir()) {
            self.serve(folder)?;
        }
        Ok(())
    }

    /// Starts a session, unless the folder's project has one. The project is found as it would be
    /// from a terminal in that folder. With `--root`, every folder has the same project.
    fn serve(&mut self, folder: PathBuf) -> Result<()> {
        let mut flags = self.flags.clone();
        if flags.root.is_none() {
            flags.current_folder = Some(AbsPath::resolve_or_guess(&folder).to_path_buf());
        }
        let root = config::root(&flags)?;
        let mut files = ProjectFiles::new(AbsPath::resolve_or_guess(&root), folder);
        let is_served =
            |own: &Session| own.files.root == files.root || own.files.folder == files.folder;
        if self.sessions.iter().any(is_served) {
            return Ok(());
        }
        for (path, file) in &self.open {
            files.set(path, Some(file));
        }
        let watcher = (self.new_watcher)(&root);
        flags.root = Some(root);
        self.sessions.push(Session::new(flags, self.client, files, watcher)?);
        Ok(())
    }

    /// `None` closes the file.
    pub fn set_file(&mut self, uri: &str, file: Option<OpenFile>) {
        let Some(path) = uri::to_real_path(uri) else { return };
        for session in &mut self.sessions {
            session.set_file(&path, file.as_ref());
        }
        match file {
            Some(file) => self.open.insert(path, file),
            None => self.open.remove(&path),
        };
    }

    /// Notes that `paths` may have changed. `None` means that anything may have changed.
    pub fn hint(&mut self, paths: Option<&[PathBuf]>) {
        for session in &mut self.sessions {
            session.hint(paths.map(Vec::from));
        }
    }

    pub fn catch_up(&mut self) {
        for session in &mut self.sessions {
            session.catch_up();
        }
    }

    pub fn awake(&mut self) -> impl Iterator<Item = &mut Session> {
        self.sessions.iter_mut().filter(|session| session.is_awake())
    }

    /// The session that answers for the file at `path`: the innermost project around the file. A
    /// file outside every project may still be a source or a document of one.
    pub fn session_of(&mut self, path: &AbsPath) -> Option<&mut Session> {
        let is_inside = |session: &Session| path.starts_with(&session.files.root);
        let is_elsewhere = self.sessions.iter().any(is_inside);
        let is_source = |session: &Session| {
            let sources = session.workspace().map_or(&[][..], |workspace| workspace.sources());
            sources.iter().any(|source| path.starts_with(&source.path))
        };
        let fitting = self.awake().filter(|own| is_inside(own) || is_source(own) || !is_elsewhere);
        fitting.max_by_key(|own| (nearness(&own.files.root, path), is_source(own)))
    }
}

/// How near the project at `root` is to the file at `path`. `None` if the file is outside it.
pub fn nearness(root: &AbsPath, path: &AbsPath) -> Option<usize> {
    path.starts_with(root).then(|| root.components().count())
}
