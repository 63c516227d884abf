//! Where the options, or else the defaults, put the requirements and the tasks.

use std::path::{Path, PathBuf};

use crate::config::Project;
use crate::model::EntryKind;
use crate::spec::default_names;

/// The file or folder where the entries of `kind` are, or are expected.
pub fn spec_path(project: &Project, kind: EntryKind) -> PathBuf {
    let named = match kind {
        EntryKind::Requirement => &project.requirements,
        EntryKind::Task => &project.tasks,
    };
    named.clone().unwrap_or_else(|| {
        let beside_requirements = project.requirements.as_deref().and_then(Path::parent);
        default_spec_path(beside_requirements.unwrap_or(&project.root), kind)
    })
}

pub fn default_spec_path(folder: &Path, kind: EntryKind) -> PathBuf {
    let [usual, other] = default_names(kind).map(|name| folder.join(name));
    let exists = |path: &Path| path.symlink_metadata().is_ok();
    if !exists(&usual) && exists(&other) { other } else { usual }
}
