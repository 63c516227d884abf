//! `accept`: records requirements as reviewed.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::output;
use super::scan::scan_with_progress;
use crate::answers::unknown;
use crate::config::flags::ProjectFlags;
use crate::config::{Project, RepositoryBounds};
use crate::file::read_whole;
use crate::lock::{self, Accepted, LOCK_FILE, Lock, MAX_LOCK_BYTES};
use crate::model::{Diagnostic, Drift, Error, Report, ReportDetail, Result};
use crate::text::{counted, line_to};

/// Accepts the requirements with these `ids`, or all requirements for `None`. Accepting a
/// requirement that is gone takes it out of the lock.
// @req SCS-DRIFT-001, SCS-DRIFT-003, SCS-GATE-006
pub fn accept(ids: Option<&[String]>, upgrades: bool, flags: &ProjectFlags) -> Result<()> {
    // Test results say nothing about drift, and need not exist yet.
    let project = Project { reports: Vec::new(), wants_dates: false, ..Project::load(flags)? };
    let path = RepositoryBounds::own_file(&project.root, LOCK_FILE)?;
    let scanned = scan_with_progress(project)?;
    let report = scanned.report(ReportDetail::Findings)?;
    let unselected: HashSet<_> = report.unselected().cloned().collect();
    let Report { requirements, mut warnings, removed, .. } = report;
    // Drop the warnings about the lock, which we are about to rewrite.
    warnings.retain(|warning| warning.file.as_deref() != Some(LOCK_FILE));
    output::print_diagnostics(&warnings);

    let mut now: HashMap<_, _> =
        requirements.iter().map(|requirement| (&requirement.id, requirement)).collect();
    let mut lock = Lock::new();
    if let Some(ids) = ids {
        lock = read_lock(&path)?;
        let mut problems = Vec::new();
        for id in ids.iter().filter(|id| !now.contains_key(id)) {
            if !unselected.contains(id) && lock.remove(id).is_some() {
                continue;
            }
            match scanned.reader().requirement_alone(id)?.and_then(|found| found.state) {
                Some(state) => problems.push(Diagnostic::new(format_args!(
                    "{id} is {state}, so there is nothing to accept"
                ))),
                None => problems.extend(unknown(scanned.reader(), id)?),
            }
        }
        Error::unless_any(problems, ())?;
        for (id, accepted) in &mut lock {
            if let Some(requirement) = now.get(id) {
                accepted.upgrade(requirement.fingerprints);
                accepted
                    .pin_parents(requirement.fingerprints, requirement.drift == Some(Drift::Stale));
                if upgrades {
                    accepted.add_full_text(requirement.fingerprints);
                }
            }
        }
        now.retain(|id, _| ids.contains(id));
        // Accepting the new id of a renumbered requirement also accepts that the old one is gone.
        for gone in removed
            .iter()
            .filter(|gone| gone.renumbered_to.as_ref().is_some_and(|new| now.contains_key(new)))
        {
            lock.remove(&gone.id);
        }
    }
    // `--all` accepts what `--where` selects, and leaves the other lines as they are.
    // @req SCS-COV-017
    if ids.is_none() && !unselected.is_empty() {
        lock = read_lock(&path)?;
        lock.retain(|id, _| unselected.contains(id));
    }
    let mut message = String::new();
    if !upgrades || !now.is_empty() {
        line_to!(message, "Accepted {} in {LOCK_FILE}.", counted(now.len(), "requirement"));
    }
    let dropped = removed.iter().filter(|gone| !lock.contains_key(&gone.id)).count();
    if dropped > 0 {
        line_to!(
            message,
            "Took out {} that the project no longer has.",
            counted(dropped, "requirement")
        );
    }
    if upgrades {
        line_to!(message, "Brought the lock up to date.");
    }
    lock.extend(
        now.into_iter()
            .map(|(id, requirement)| (id.clone(), Accepted::new(requirement.fingerprints))),
    );
    output::replace(&path, lock::render(&lock).as_bytes())?;
    output::print(message)
}

fn read_lock(path: &Path) -> Result<Lock> {
    if !path.exists() {
        return Ok(Lock::new());
    }
    lock::parse(
        &read_whole(path, MAX_LOCK_BYTES).map_err(|error| Diagnostic::in_file(LOCK_FILE, error))?,
    )
}
