//! `scan`, `show` and `accept`: each scans once, then does something with the result.

use std::path::Path;

use super::output;
use crate::config::flags::{ProjectFlags, ScanFlags};
use crate::config::{Project, Scan};
use crate::file::read_whole;
use crate::index::{Location, Reader};
use crate::indexer::{Indexer, Job, Settings, now};
use crate::lock::{self, LOCK_FILE, Lock};
use crate::model::id::Suggester;
use crate::model::{
    Diagnostic, Error, FindingKind, InputKind, Report, ReportDetail, Requirement, Result, Trigger,
};
use crate::paths::RelPath;
use crate::report::gates::{self, Baseline};
use crate::report::{self, text};
use crate::text::counted;

const MAX_STORED_BYTES: u64 = 1 << 30;

/// A project that has just been scanned.
pub struct Scanned {
    indexer: Indexer,
    notices: Vec<Diagnostic>,
}

impl Scanned {
    pub fn new(project: Project) -> Result<Self> {
        let location = project.index.clone().map_or(Location::Memory, Location::Named);
        let mut notices = Vec::new();
        let mut indexer = Indexer::new(Settings::Fixed(project), location, None, &mut notices)?;
        let outcome = indexer
            .reconcile(&Job { trigger: Trigger::Startup, hints: None }, &mut output::progress());
        notices.extend(outcome.notices);
        match outcome.error {
            Some(error) => Err(Error([notices, error.0].concat())),
            None => Ok(Self { indexer, notices }),
        }
    }

    fn reader(&self) -> Reader<'_> {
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
    let project = Project::load(&flags.project.merged())?;
    let settings = Scan::load(flags)?;
    let baseline = settings.baseline.as_deref().map(read_baseline).transpose()?;
    let prefix = checkout_prefix(&project.root);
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
    output::deliver(report::render(&report, settings.format, &prefix), settings.output.as_deref())?;
    let failures = gates::failures(&report, &settings.gates, baseline.as_ref());
    output::print_diagnostics(&failures);
    Ok(failures.is_empty())
}

fn read_baseline(path: &Path) -> Result<Baseline> {
    let file = path.display().to_string();
    let bytes = read_whole(path, MAX_STORED_BYTES).map_err(|error| {
        Diagnostic::in_file(&file, format_args!("cannot read the baseline: {error}"))
    })?;
    Ok(Baseline::parse(&file, &bytes)?)
}

/// The way from GitHub's checkout to a root within it.
fn checkout_prefix(root: &Path) -> String {
    let checkout = std::env::var_os("GITHUB_WORKSPACE").unwrap_or_default();
    let below = root
        .strip_prefix(&checkout)
        .ok()
        .filter(|below| !checkout.is_empty() && !below.as_os_str().is_empty());
    below.map_or(String::new(), |below| format!("{}/", RelPath::default().join(below)))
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

/// Accepts the requirements with these `ids`, or else all.
// @req SCS-DRIFT-001
pub fn accept(ids: Option<&[String]>, flags: &ProjectFlags) -> Result<()> {
    // Test results say nothing about drift, and need not exist yet.
    let project = Project { results: Vec::new(), ..Project::load(flags)? };
    let path = project.root.join(LOCK_FILE);
    let Report { requirements, warnings, .. } =
        Scanned::new(project)?.report(ReportDetail::Findings)?;
    output::print_diagnostics(&warnings);
    let mut accepted: Lock = requirements
        .iter()
        .map(|requirement| (requirement.id.clone(), requirement.fingerprints))
        .collect();
    let mut lock = Lock::new();
    if let Some(ids) = ids {
        Error::unless_any(
            ids.iter()
                .filter(|&id| !accepted.contains_key(id))
                .map(|id| unknown(id, &requirements))
                .collect(),
            (),
        )?;
        accepted.retain(|id, _| ids.contains(id));
        if path.exists() {
            lock = lock::parse(
                &read_whole(&path, MAX_STORED_BYTES)
                    .map_err(|error| Diagnostic::in_file(LOCK_FILE, error))?,
            )?;
        }
    }
    let message = format!("Accepted {} in {LOCK_FILE}.\n", counted(accepted.len(), "requirement"));
    lock.extend(accepted);
    output::replace(&path, &lock::render(&lock))?;
    output::print(message)
}

fn unknown(id: &str, requirements: &[Requirement]) -> Diagnostic {
    let suggester =
        Suggester::new(requirements.iter().map(|requirement| requirement.id.clone()).collect());
    let hint =
        suggester.suggest(id).map_or(String::new(), |meant| format!("; did you mean {meant}?"));
    Diagnostic::new(format_args!("there is no requirement {id}{hint}"))
}
