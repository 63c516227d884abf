//! Turns the paths of file events into regions: the files and folders that must be looked at again.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::located::Located;
use super::project::{Listed, Workspace};
use super::walk::foreign_marks;
use crate::git::{GIT_ENTRY, IGNORE_FILE, MODULES_FILE, Repository};
use crate::paths::AbsPath;

impl Workspace {
    /// The regions to look at again after changes at `paths`. No region is inside another.
    // @req SCS-LIVE-002
    pub fn regions<'p>(&self, paths: impl IntoIterator<Item = &'p PathBuf>) -> Vec<Located> {
        let mut regions = Vec::new();
        for path in paths {
            let path = self.affected_by(AbsPath::of_entry(path));
            if self.root.starts_with(&path) || Repository::is_exclude_file(&path) {
                return vec![self.everything()];
            }
            let inner_sources =
                self.sources().iter().filter(|source| source.path.starts_with(&path));
            regions.extend(inner_sources.cloned());
            let top = self.source_around(&path).cloned().unwrap_or_else(|| self.everything());
            if let Ok(below) = path.strip_prefix(&top.path) {
                regions.push(below.iter().fold(top, |folder, name| self.entry(&folder, name)));
            }
        }
        regions.sort_by(|a, b| a.name.split('/').cmp(b.name.split('/')));
        regions.dedup_by(|later, earlier| later.name.is_within(&earlier.name));
        regions
    }

    /// As `regions`, for a walk of the whole root, whatever the sources are. With no `hints`, that
    /// is everything.
    pub fn regions_in_root(&self, hints: Option<&BTreeSet<PathBuf>>) -> Vec<Located> {
        hints.map_or_else(
            || vec![self.everything()],
            |hints| self.listing(Listed::Documents).regions(hints),
        )
    }

    /// What a change at `changed` affects. A change to `a/.gitignore` or `a/pyvenv.cfg` affects all
    /// of `a`.
    fn affected_by(&self, changed: AbsPath) -> AbsPath {
        let Some(folder) = changed.folder() else { return changed };
        let marks_folder =
            foreign_marks().any(|mark| changed.ends_with(mark)) && !self.is_own_folder(&folder);
        let changes_rules =
            [IGNORE_FILE, MODULES_FILE, GIT_ENTRY].iter().any(|name| changed.ends_with(name));
        if marks_folder || changes_rules || Repository::awaits_submodule(&folder) {
            folder
        } else {
            changed
        }
    }
}
