//! The paths of the requirements and the tasks, from the options or else from the defaults.

use std::path::{Path, PathBuf};

use crate::config::Project;
use crate::model::EntryKind;
use crate::paths::is_glob;
use crate::spec::default_names;

/// The files, folders and globs where the entries of `kind` are, or are expected.
pub fn spec_paths(project: &Project, kind: EntryKind) -> Vec<PathBuf> {
    let named = match kind {
        EntryKind::Requirement => project.requirements.clone(),
        EntryKind::Task => project.tasks.iter().cloned().collect(),
    };
    if !named.is_empty() {
        return named;
    }
    let beside_requirements =
        project.requirements.first().filter(|path| !is_glob(path)).and_then(|path| path.parent());
    vec![default_spec_path(beside_requirements.unwrap_or(&project.root), kind)]
}

pub fn default_spec_path(folder: &Path, kind: EntryKind) -> PathBuf {
    let [usual, other] = default_names(kind).map(|name| folder.join(name));
    let exists = |path: &Path| path.symlink_metadata().is_ok();
    if !exists(&usual) && exists(&other) { other } else { usual }
}
