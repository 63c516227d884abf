//! Finds the files of test results and of line coverage, by glob.

use std::path::Path;

use super::found::Found;
use super::glob::part_matches;
use super::located::Visit;
use super::project::Workspace;
use crate::model::{ReportKind, Result};

impl Workspace {
    pub fn report_globs(&self, kind: ReportKind) -> impl Iterator<Item = &Path> {
        self.project.reports.iter().filter(move |(own, _)| *own == kind).map(|(_, glob)| &**glob)
    }

    // @req SCS-RES-001, SCS-LINE-001
    pub fn report_files(&self, kind: ReportKind, glob: &Path, visit: Visit) -> Result<Found> {
        let (paths, warnings) =
            self.matches(&format!("--{kind}"), &self.root.join(glob), kind.blind_spot(), visit)?;
        let files =
            paths.iter().filter(|path| path.is_file()).map(|path| self.locate(path)).collect();
        Ok(Found { files, warnings, ..Found::default() })
    }

    /// Whether a change at `path` could change what the globs find. `path` is in a folder that the
    /// globs search.
    pub fn may_be_report(&self, kind: ReportKind, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default();
        let concerns = |glob: &Path| {
            glob.ends_with("**")
                || glob.file_name().is_some_and(|part| part_matches(part, name))
                || glob.iter().any(|part| part == name)
        };
        path.is_dir() || self.report_globs(kind).any(concerns)
    }
}
