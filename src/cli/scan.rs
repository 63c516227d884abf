//! `scan`: scans once, prints a report and applies the gates.

use std::path::Path;

use super::output;
use crate::answers::{Gating, Scanned};
use crate::config::flags::ScanFlags;
use crate::config::{Project, Scan};
use crate::git::Repository;
use crate::lock::LOCK_FILE;
use crate::model::{Diagnostic, FindingKind, InputKind, ReportFormat, Result};
use crate::paths::AbsPath;
use crate::report::{self, Checkout};

/// Scans with a progress bar. If discovery chose the documents, says which.
pub fn scan_with_progress(project: Project) -> Result<Scanned> {
    let scanned = Scanned::new(project, &mut output::progress())?;
    output::print_diagnostics(scanned.reader().summary()?.found.map(Diagnostic::new).as_slice());
    Ok(scanned)
}

/// Returns whether every gate passed.
pub fn scan(flags: &ScanFlags) -> Result<bool> {
    let mut project = Project::load(&flags.project.merged())?;
    let settings = Scan::load(flags)?;
    project.wants_dates = report::has_dates(settings.format);
    let gating = Gating::load(settings.gates)?;
    let checkout = checkout(&project.root);
    let scanned = scan_with_progress(project)?;
    let mut report = scanned.report(report::detail(settings.format))?;
    for kind in &gating.gates.deny {
        let (input, name) = match kind {
            FindingKind::Stale | FindingKind::Changed => (InputKind::Lock, LOCK_FILE),
            FindingKind::Unreviewed
                if !report.requirements.iter().any(|found| found.unreviewed) =>
            {
                (InputKind::Lock, LOCK_FILE)
            }
            FindingKind::Removed if gating.gates.baseline.is_none() => {
                (InputKind::Lock, "a lock or --baseline")
            }
            FindingKind::Failed | FindingKind::Unverified => (InputKind::Results, "--results"),
            _ => continue,
        };
        if !scanned.reader().has(input)? {
            report.warnings.push(Diagnostic::new(format_args!(
                "--deny {kind} has nothing to go on without {name}"
            )));
        }
    }
    output::print_diagnostics(&report.warnings);
    if report.stats.annotations.total == 0 && report.stats.requirements.total > 0 {
        output::print_diagnostics(&[Diagnostic::new(
            "no annotation was found; `sdd-coverage doctor` says what was not counted, and why",
        )]);
    }
    let verdict = gating.judge(&mut report);
    let rendered = report::render(&report, settings.format, &checkout, &verdict);
    match (settings.format, settings.output) {
        (ReportFormat::Github, None) => output::print_commands(&rendered),
        (_, file) => output::deliver(rendered, file.as_deref()),
    }?;
    output::print_diagnostics(&verdict.failures);
    Ok(verdict.failures.is_empty())
}

/// The repository that a forge resolves paths against. That is GitHub's workspace if it is a
/// repository, else the root's own repository, else the workspace as a plain folder.
// @req SCS-REP-002
pub fn checkout(root: &Path) -> Checkout {
    let root = AbsPath::resolve_or_guess(root);
    let workspace = std::env::var_os("GITHUB_WORKSPACE")
        .and_then(|folder| AbsPath::resolve(folder.as_ref()).ok());
    let workspace = workspace.filter(|workspace| root.starts_with(workspace));
    let repository =
        workspace.as_ref().and_then(Repository::at).or_else(|| Repository::around(&root));
    let top = repository.map(|repository| repository.top).or(workspace).unwrap_or(root.clone());
    Checkout { root, top }
}
