//! `impact`: scans a past revision with today's settings, and compares.

use std::path::Path;

use super::output;
use super::scan::Scanned;
use crate::config::Project;
use crate::config::flags::ProjectFlags;
use crate::model::{Diagnostic, Error, ImpactFormat, ReportDetail, Result};
use crate::paths::{AbsPath, RelPath};
use crate::report::impact::compare;
use crate::workspace::Workspace;

// @req SCS-GATE-003
pub fn impact(
    since: &str,
    format: ImpactFormat,
    file: Option<&Path>,
    flags: &ProjectFlags,
) -> Result<()> {
    let project = Project {
        index: None,
        results: Vec::new(),
        wants_dates: false,
        reads_lock: false,
        ..Project::load(flags)?
    };
    let now = Scanned::new(project.clone())?.report(ReportDetail::All)?;
    output::print_diagnostics(&now.warnings);

    let failed = |error| Diagnostic::new(format_args!("cannot compare with {since}: {error}"));
    let scratch = tempfile::tempdir().map_err(failed)?;
    let workspace = Workspace::open(project, &mut |_| {})?;
    let annotated = now
        .annotations
        .iter()
        .map(|found| workspace.file(&RelPath::from_stored(found.file.clone())).path.to_path_buf())
        .collect();
    let past = workspace
        .past(since, &annotated, &AbsPath::resolve_or_guess(scratch.path()))
        .map_err(failed)?;
    let in_the_past = |Error(problems)| {
        let heading = Diagnostic::new(format_args!("cannot scan the project as of {since}:"));
        Error([vec![heading], problems].concat())
    };
    let before = Scanned::quietly(past).map_err(in_the_past)?.report(ReportDetail::All)?;
    let unread_then = before
        .warnings
        .iter()
        .filter(|warning| warning.blind_spot.is_some() && !now.warnings.contains(warning));
    let dated = |warning: &Diagnostic| Diagnostic {
        message: format!("as of {since}, {}", warning.message),
        ..warning.clone()
    };
    output::print_diagnostics(&unread_then.map(dated).collect::<Vec<_>>());
    output::deliver(compare(since, &before, &now).render(format), file)
}
