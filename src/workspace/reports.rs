//! Finds the files of test results, by glob.

use std::path::{Path, PathBuf};

use super::glob::part_matches;
use super::located::{Found, Visit};
use super::project::Workspace;
use crate::model::{BlindSpot, Result};

impl Workspace {
    // @req SCS-RES-001
    pub fn result_files(&self, glob: &Path, visit: Visit) -> Result<Found> {
        let (paths, warnings) =
            self.matches("--results", &self.root.join(glob), BlindSpot::Results, visit)?;
        let files =
            paths.iter().filter(|path| path.is_file()).map(|path| self.locate(path)).collect();
        Ok(Found { files, warnings })
    }

    /// Whether a change at `path` could change what the globs find. `path` is in a folder that the
    /// globs search.
    pub fn may_be_results(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default();
        let concerns = |glob: &PathBuf| {
            glob.ends_with("**")
                || glob.file_name().is_some_and(|part| part_matches(part, name))
                || glob.iter().any(|part| part == name)
        };
        path.is_dir() || self.project.results.iter().any(concerns)
    }
}
