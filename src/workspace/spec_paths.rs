//! The paths of the requirements and the tasks, from the options or else from the defaults.

use std::path::{Path, PathBuf};

use crate::config::Project;
use crate::model::EntryKind;
use crate::paths::{AbsPath, is_glob};
use crate::spec::default_names;

/// The files, folders and globs where the entries of `kind` are, or are expected.
// @req SCS-CLI-009
pub fn spec_paths(project: &Project, kind: EntryKind) -> Vec<PathBuf> {
    let named = match kind {
        EntryKind::Requirement => project.requirements.clone(),
        EntryKind::Task => project.tasks.iter().cloned().collect(),
    };
    if !named.is_empty() {
        return named;
    }
    // With `--requirements .`, the folder above belongs to no project of ours.
    let is_whole_project = |path: &Path| {
        AbsPath::resolve_or_guess(&project.root).starts_with(AbsPath::resolve_or_guess(path))
    };
    let first =
        project.requirements.first().filter(|path| !is_glob(path) && !is_whole_project(path));
    let beside_requirements = first.and_then(|path| path.parent());
    vec![default_spec_path(beside_requirements.unwrap_or(&project.root), kind)]
}

pub fn default_spec_path(folder: &Path, kind: EntryKind) -> PathBuf {
    let [usual, other] = default_names(kind).map(|name| folder.join(name));
    let exists = |path: &Path| path.symlink_metadata().is_ok();
    if !exists(&usual) && exists(&other) { other } else { usual }
}
