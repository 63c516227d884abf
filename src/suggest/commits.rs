//! Asks git which feature's documents were committed together with a reference.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::git::{self, History, Repository};
use crate::model::Digest;
use crate::paths::{AbsPath, RelPath};
use crate::workspace::Workspace;

/// What one state of the history says. Without git or a history, it says nothing.
#[derive(Default)]
pub struct FeatureCommits {
    /// The history and the features that this was read for.
    state: Digest,
    top: Option<AbsPath>,
    /// The commits that changed the documents of exactly one feature, with that feature.
    features: HashMap<String, String>,
    /// The files that those commits changed. No other file is worth a blame.
    files: HashSet<PathBuf>,
    /// The answers so far, by the digest of the question.
    answers: Mutex<HashMap<Digest, Vec<String>>>,
}

impl FeatureCommits {
    /// Reads the history again if it has changed. `folders` has the folder of each feature.
    pub fn refresh(&mut self, workspace: &Workspace, folders: &BTreeMap<String, String>) {
        let repository = Repository::around(&workspace.everything().path);
        let top = repository.as_ref().map(|repository| repository.top.clone());
        let history = repository.and_then(|repository| History::of(repository).ok()?);
        let state = Digest::of_value(&(history.as_ref().map(|history| &history.state), folders));
        if state != self.state {
            *self = Self { state, top: history.and(top), ..Self::default() };
            self.read_log(workspace, folders);
        }
    }

    fn read_log(&mut self, workspace: &Workspace, folders: &BTreeMap<String, String>) {
        let in_repository =
            |(feature, folder)| Some((self.name_in_git(workspace, folder)?, feature));
        let named = folders.iter().map(|(feature, folder)| (feature, folder.as_str()));
        let features: HashMap<PathBuf, &String> = named.filter_map(in_repository).collect();
        // A folder beside the features may be a feature that has been deleted since.
        let homes: BTreeSet<_> = features.keys().filter_map(|folder| folder.parent()).collect();
        let homes: Vec<_> = homes.into_iter().filter(|home| *home != Path::new("")).collect();
        let Some(top) = self.top.as_ref().filter(|_| !homes.is_empty()) else { return };
        for (commit, paths) in git::changes_by_commit(top, &homes).unwrap_or_default() {
            let touched: BTreeSet<_> =
                paths.iter().filter_map(|path| folder_in(&homes, path)).collect();
            if let (Some(&folder), 1) = (touched.first(), touched.len()) {
                let gone = || folder.file_name().unwrap_or_default().to_string_lossy().into();
                self.features
                    .insert(commit, features.get(folder).map_or_else(gone, |&own| own.clone()));
                self.files.extend(paths);
            }
        }
    }

    fn name_in_git(&self, workspace: &Workspace, name: &str) -> Option<PathBuf> {
        let path = workspace.file(&RelPath::from_stored(name.into())).path;
        Some(path.strip_prefix(self.top.as_ref()?).ok()?.into())
    }

    /// For each of `lines` whose commit changed one feature's documents, that feature.
    // @req SCS-SUG-003
    pub fn features_of(
        &self,
        workspace: &Workspace,
        file: &str,
        text: &str,
        lines: &[u32],
    ) -> Vec<String> {
        let name = self.name_in_git(workspace, file).filter(|name| self.files.contains(name));
        let (Some(top), Some(name)) = (&self.top, name) else { return Vec::new() };
        let question = Digest::of_value(&(file, text, lines));
        let answers = || self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = answers().get(&question) {
            return known.clone();
        }
        let commits = git::commits_of_lines(top, &name, text, lines).unwrap_or_default();
        let features: Vec<_> =
            commits.iter().filter_map(|commit| self.features.get(commit).cloned()).collect();
        answers().insert(question, features.clone());
        features
    }
}

/// The folder directly below one of `homes` that holds `path`: `specs/cart` for
/// `specs/cart/a/b.md`.
fn folder_in<'p>(homes: &[&Path], path: &'p Path) -> Option<&'p Path> {
    path.ancestors()
        .skip(1)
        .find(|folder| folder.parent().is_some_and(|home| homes.contains(&home)))
}
