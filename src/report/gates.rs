//! Decides whether a scan fails, and says why.

use std::collections::HashMap;

use serde::Deserialize;

use super::findings::{has_finding, orphans};
use crate::config::Gates;
use crate::model::{CoverageStatus, Diagnostic, FindingKind, Report};
use crate::text::{counted, decode};

/// More would bury the point; the report lists them all.
const MAX_NAMED: usize = 10;

/// One message for each gate that fails.
// @req SCS-GATE-001
pub fn failures(report: &Report, gates: &Gates, baseline: Option<&Baseline>) -> Vec<Diagnostic> {
    let mut failures = Vec::new();
    let mut fail = |gate: &str, why: Option<String>| {
        failures.extend(why.map(|why| Diagnostic::new(format_args!("gate {gate} failed: {why}"))))
    };
    if gates.strict {
        fail(
            "--strict",
            report.requirements.is_empty().then(|| "there are no requirements".into()),
        );
        // With a baseline, it is for that to say which gaps and orphans are new.
        let gaps = [FindingKind::Missing, FindingKind::Partial, FindingKind::Orphans]
            .into_iter()
            .filter(|_| baseline.is_none());
        for kind in gaps.chain([FindingKind::Stale, FindingKind::Failed]) {
            fail("--strict", offence(report, kind));
        }
    }
    for &kind in &gates.deny {
        fail(&format!("--deny {kind}"), offence(report, kind));
    }
    if let Some(least) = gates.min_coverage {
        let coverage = report.stats.coverage;
        fail(
            &format!("--min-coverage {least}"),
            (coverage < least).then(|| format!("coverage is {coverage:.1}%")),
        );
    }
    for regression in baseline.iter().flat_map(|baseline| baseline.regressions(report)) {
        fail("--baseline", Some(regression));
    }
    failures
}

fn offence(report: &Report, kind: FindingKind) -> Option<String> {
    let ids: Vec<_> = match kind {
        FindingKind::Orphans => orphans(report).iter().map(|orphan| orphan.id).collect(),
        _ => report
            .requirements
            .iter()
            .filter(|found| has_finding(found, kind))
            .map(|found| found.id.as_str())
            .collect(),
    };
    let what = match kind {
        FindingKind::Orphans => counted(ids.len(), "orphan"),
        _ => format!("{} {kind}", counted(ids.len(), "requirement")),
    };
    let more = if ids.len() > MAX_NAMED { ", ..." } else { "" };
    (!ids.is_empty())
        .then(|| format!("{what} ({}{more})", ids[..ids.len().min(MAX_NAMED)].join(", ")))
}

/// As much of an earlier JSON report as the comparison needs.
#[derive(Deserialize)]
pub struct Baseline {
    requirements: Vec<EarlierRequirement>,
    annotations: Vec<EarlierReference>,
    tasks: Vec<EarlierReference>,
}

#[derive(Deserialize)]
struct EarlierRequirement {
    id: String,
    status: CoverageStatus,
}

#[derive(Deserialize)]
struct EarlierReference {
    #[serde(rename = "reqId", alias = "requirementId")]
    id: String,
    file: Option<String>,
}

// @req SCS-GATE-002
impl Baseline {
    pub fn parse(file: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        let invalid = |error: serde_json::Error| {
            Diagnostic::at(
                file,
                error.line() as u32,
                format_args!("not a report of `scan --format json`: {error}"),
            )
        };
        serde_json::from_str(&decode(bytes).text).map_err(invalid)
    }

    fn regressions(&self, report: &Report) -> Vec<String> {
        let statuses: HashMap<_, _> =
            self.requirements.iter().map(|earlier| (earlier.id.as_str(), earlier.status)).collect();
        let fallen =
            report.requirements.iter().filter_map(|now| match statuses.get(now.id.as_str()) {
                Some(&before) if now.status < before => {
                    Some(format!("{} fell from {before} to {}", now.id, now.status))
                }
                None if now.status != CoverageStatus::Covered => {
                    Some(format!("{} is new and {}", now.id, now.status))
                }
                _ => None,
            });
        // Old orphans are known by id and number, so moving one does not make it new.
        let mut old = HashMap::<_, Vec<_>>::new();
        for reference in self
            .annotations
            .iter()
            .chain(&self.tasks)
            .filter(|reference| !statuses.contains_key(reference.id.as_str()))
        {
            old.entry(reference.id.as_str()).or_default().push(reference.file.as_deref());
        }
        let mut new = orphans(report);
        for same_file in [true, false] {
            new.retain(|orphan| {
                let files = old.entry(orphan.id).or_default();
                let at = files.iter().position(|&file| !same_file || file == Some(orphan.file));
                at.map(|at| files.swap_remove(at)).is_none()
            });
        }
        fallen
            .chain(
                new.iter()
                    .map(|orphan| format!("a new orphan, {}, at {}", orphan.id, orphan.place())),
            )
            .collect()
    }
}
