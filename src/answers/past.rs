//! Scans a past revision with today's settings.

use tempfile::TempDir;

use super::scanned::Scanned;
use crate::config::Project;
use crate::model::{Annotation, Diagnostic, Error, Result};
use crate::paths::{AbsPath, RelPath};
use crate::workspace::Workspace;

pub struct Past {
    pub scanned: Scanned,
    _files: TempDir,
}

/// The project's settings for a comparison: without the stored index, test results, dates and lock.
pub fn comparable(project: &Project) -> Project {
    Project {
        index: None,
        reports: Vec::new(),
        wants_dates: false,
        reads_lock: false,
        ..project.clone()
    }
}

impl Past {
    /// Exports `revision` and scans it. The files of `annotations` are exported whatever their
    /// type, because a document may point to any file.
    pub fn scan(project: &Project, revision: &str, annotations: &[Annotation]) -> Result<Self> {
        let failed =
            |error| Diagnostic::new(format_args!("cannot compare with {revision}: {error}"));
        let scratch = tempfile::tempdir().map_err(failed)?;
        let workspace = Workspace::open(comparable(project), &mut |_| {})?;
        let path = |found: &Annotation| {
            workspace.file(&RelPath::from_stored(found.file.clone())).path.to_path_buf()
        };
        let annotated = annotations.iter().map(path).collect();
        let past = workspace
            .past(revision, &annotated, &AbsPath::resolve_or_guess(scratch.path()))
            .map_err(failed)?;
        let in_the_past = |Error(problems)| {
            let heading =
                Diagnostic::new(format_args!("cannot scan the project as of {revision}:"));
            Error([vec![heading], problems].concat())
        };
        Ok(Self { scanned: Scanned::new(past, &mut |_| {}).map_err(in_the_past)?, _files: scratch })
    }
}
