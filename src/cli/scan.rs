//! `scan` and `show`: each scans once, then does something with the result.

use std::path::Path;

use super::output;
use crate::config::flags::{ProjectFlags, ScanFlags};
use crate::config::{Project, Scan};
use crate::file::read_whole;
use crate::git::Repository;
use crate::index::{Location, Reader};
use crate::indexer::{Indexer, Job, Settings, now};
use crate::lock::LOCK_FILE;
use crate::model::id::Suggester;
use crate::model::{
    Diagnostic, Error, FindingKind, InputKind, Report, ReportDetail, Requirement, Result, Trigger,
};
use crate::paths::AbsPath;

use crate::report::{self, Baseline, Checkout, gates, text};

const MAX_BASELINE_BYTES: u64 = 1 << 30;

/// A project that has just been scanned.
pub struct Scanned {
    indexer: Indexer,
    notices: Vec<Diagnostic>,
}

impl Scanned {
    /// Says which documents it chose, if it had to look for them.
    pub fn new(project: Project) -> Result<Self> {
        let scanned = Self::quietly(project)?;
        output::print_diagnostics(
            scanned.reader().summary()?.found.map(Diagnostic::new).as_slice(),
        );
        Ok(scanned)
    }

    pub fn quietly(project: Project) -> Result<Self> {
        let location = project.index.clone().map_or(Location::Memory, Location::Borrowed);
        let mut notices = Vec::new();
        let mut indexer = Indexer::new(Settings::Fixed(project), location, None, &mut notices)?;
        let outcome = indexer
            .reconcile(&Job { trigger: Trigger::Startup, hints: None }, &mut output::progress());
        notices.extend(outcome.notices);
        if let Some(error) = outcome.error {
            return Err(Error([notices, error.0].concat()));
        }
        Ok(Self { indexer, notices })
    }

    pub fn reader(&self) -> Reader<'_> {
        self.indexer.index().reader()
    }

    pub fn report(&self, detail: ReportDetail) -> Result<Report> {
        let mut report = self.reader().report(now(), detail)?;
        report.warnings.extend(self.notices.iter().cloned());
        Ok(report)
    }
}

/// Says whether every gate passed.
pub fn scan(flags: &ScanFlags) -> Result<bool> {
    let mut project = Project::load(&flags.project.merged())?;
    let settings = Scan::load(flags)?;
    project.wants_dates = report::has_dates(settings.format);
    let baseline = settings.baseline.as_deref().map(read_baseline).transpose()?;
    let checkout = checkout(&project.root);
    let scanned = Scanned::new(project)?;
    let mut report = scanned.report(report::detail(settings.format))?;
    for kind in &settings.gates.deny {
        let (input, name) = match kind {
            FindingKind::Stale | FindingKind::Changed => (InputKind::Lock, LOCK_FILE),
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
    let verdict = gates::judge(&report, &settings.gates, baseline.as_ref());
    output::deliver(
        report::render(&report, settings.format, &checkout, &verdict),
        settings.output.as_deref(),
    )?;
    output::print_diagnostics(&verdict.failures);
    Ok(verdict.failures.is_empty())
}

fn read_baseline(path: &Path) -> Result<Baseline> {
    let file = path.display().to_string();
    let bytes = read_whole(path, MAX_BASELINE_BYTES).map_err(|error| {
        Diagnostic::in_file(&file, format_args!("cannot read the baseline: {error}"))
    })?;
    Ok(Baseline::parse(&file, &bytes)?)
}

/// The repository that a forge resolves paths against: GitHub's workspace if that is one, else the
/// root's own, else the workspace as a plain folder.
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

// @req SCS-CLI-004
pub fn show(id: &str, flags: &ProjectFlags) -> Result<()> {
    let scanned = Scanned::new(Project::load(flags)?)?;
    let report = scanned.report(ReportDetail::Findings)?;
    output::print_diagnostics(&report.warnings);
    let detail =
        scanned.reader().requirement(id)?.ok_or_else(|| unknown(id, &report.requirements))?;
    output::print(text::detail(&detail))
}

pub fn unknown(id: &str, requirements: &[Requirement]) -> Diagnostic {
    let in_features: Vec<_> = requirements
        .iter()
        .map(|requirement| requirement.id.as_str())
        .filter(|own| own.ends_with(&format!("/{id}")))
        .collect();
    if !in_features.is_empty() {
        return Diagnostic::new(format_args!(
            "{id} needs its feature: {}",
            in_features.join(" or ")
        ));
    }
    let suggester =
        Suggester::new(requirements.iter().map(|requirement| requirement.id.clone()).collect());
    let hint =
        suggester.suggest(id).map_or(String::new(), |meant| format!("; did you mean {meant}?"));
    Diagnostic::new(format_args!("there is no requirement {id}{hint}"))
}
