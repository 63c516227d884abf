//! `scan`: scans once, prints a report and applies the gates.

use std::io::{self, IsTerminal};
use std::path::Path;

use super::arguments::project_arguments;
use super::output;
use crate::answers::{Gating, Scanned};
use crate::config::flags::ScanFlags;
use crate::config::{Gates, Project, Scan};
use crate::git::Repository;
use crate::lock::LOCK_FILE;
use crate::model::{
    Diagnostic, Error, FindingKind, InputKind, Report, ReportDetail, ReportFormat, Result, id,
};
use crate::paths::AbsPath;
use crate::report::{self, Checkout, summary};
use crate::spec::Format;

/// Scans with a progress bar. If discovery chose the documents, says which.
pub fn scan_with_progress(project: Project) -> Result<Scanned> {
    let scanned = Scanned::new(project, &mut output::progress())?;
    output::print_diagnostics(scanned.reader().summary()?.found.map(Diagnostic::new).as_slice());
    Ok(scanned)
}

/// Returns whether every gate passed.
pub fn scan(flags: &ScanFlags) -> Result<bool> {
    let mut project = Project::load(&flags.project.merged())?;
    let Scan { format, output: file, gates } = Scan::load(flags, io::stdout().is_terminal())?;
    project.wants_dates = report::has_dates(format);
    let gating = Gating::load(gates)?;
    let checkout = checkout(&project.root);
    // The summary says what was found and warned of, so that all fits on one screen.
    let is_brief = format == ReportFormat::Summary;
    let scanned = if is_brief {
        Scanned::new(project, &mut output::progress())
            .map_err(|error| Error(summary::error_lines(&error.0)))?
    } else {
        scan_with_progress(project)?
    };
    let mut report = scanned.report(report::detail(format))?;
    report.warnings.splice(..0, idle_gates(&gating.gates, &scanned, &report)?);
    if !is_brief {
        output::print_diagnostics(&report.warnings);
    }
    if is_brief || format == ReportFormat::Text {
        report.mentioned = mentioned(&scanned, &report)?;
    }
    if !is_brief && report.stats.annotations.total == 0 && report.stats.requirements.total > 0 {
        output::print_diagnostics(&[Diagnostic::new(
            "no annotation was found; `sdd-coverage doctor` says what was not counted, and why",
        )]);
    }
    let verdict = gating.judge(&mut report);
    let arguments = project_arguments::<ScanFlags>(&flags.project.merged());
    let rendered = report::render(&report, format, &checkout, &verdict, &arguments);
    match (format, file) {
        (ReportFormat::Github, None) => output::print_commands(&rendered),
        (_, file) => output::deliver(rendered, file.as_deref()),
    }?;
    output::print_diagnostics(&if is_brief {
        summary::gate_lines(&verdict.failures)
    } else {
        verdict.failures.clone()
    });
    Ok(verdict.failures.is_empty())
}

/// How many requirements the comments mention, in a project that links none. Whoever keeps an index
/// wants a fast scan, and gets no second one.
// @req SCS-REP-005
fn mentioned(scanned: &Scanned, report: &Report) -> Result<Option<usize>> {
    let Project { index, mentions, .. } = &scanned.workspace()?.project;
    if report.has_links() || report.requirements.is_empty() || index.is_some() || *mentions {
        return Ok(None);
    }
    let wider = scanned.only_mentions(&mut output::progress())?.report(ReportDetail::Findings)?;
    // An id such as OpenSpec's `api/logging` ends in an ordinary word, which any comment may have.
    let is_telling = |id: &str| !id::unqualified(id).chars().all(char::is_lowercase);
    let mentioned = wider.requirements.iter().filter(|own| own.annotation_counts.total() > 0);
    Ok(Some(mentioned.filter(|own| is_telling(&own.id)).count()))
}

/// Whether the requirements' own tool can show that one is stale.
fn has_revisions(scanned: &Scanned, report: &Report) -> Result<bool> {
    let documents = scanned.reader().inventory()?.documents;
    let mut formats = documents.iter().filter_map(|document| document.format.as_deref());
    Ok(formats.any(Format::records_revisions)
        || report.requirements.iter().any(|own| own.rule.is_some()))
}

/// A warning for each finding that is denied, but cannot arise without some input.
fn idle_gates(gates: &Gates, scanned: &Scanned, report: &Report) -> Result<Vec<Diagnostic>> {
    let mut warnings = Vec::new();
    for kind in &gates.deny {
        let (input, name) = match kind {
            FindingKind::Stale if has_revisions(scanned, report)? => continue,
            FindingKind::Stale | FindingKind::Changed => (InputKind::Lock, LOCK_FILE),
            FindingKind::Unreviewed
                if !report.requirements.iter().any(|found| found.unreviewed) =>
            {
                (InputKind::Lock, LOCK_FILE)
            }
            FindingKind::Removed if gates.baseline.is_none() => {
                (InputKind::Lock, "a lock or --baseline")
            }
            FindingKind::Failed | FindingKind::Unverified => (InputKind::RESULTS, "--results"),
            FindingKind::Outdated if !scanned.reader().has(InputKind::LINE_COVERAGE)? => {
                (InputKind::RESULTS, "--results or --line-coverage")
            }
            FindingKind::Unrun => (InputKind::LINE_COVERAGE, "--line-coverage"),
            _ => continue,
        };
        if !scanned.reader().has(input)? {
            warnings.push(Diagnostic::new(format_args!(
                "--deny {kind} has nothing to go on without {name}"
            )));
        }
    }
    Ok(warnings)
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
