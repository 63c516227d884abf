//! Decides whether a scan fails, and says why.

use std::collections::HashSet;

use super::baseline::{Baseline, Mended};
use super::findings::{
    Finding, blind_spot, has_finding, orphan_count, orphans, removed, undelivered,
};
use crate::config::Gates;
use crate::model::FindingKind::{
    self, Changed, Failed, Links, Missing, Orphans, Outdated, Overclaimed, Partial, Removed, Stale,
    Undelivered, Unread, Unrun, Unverified,
};
use crate::model::{BlindSpot, Diagnostic, Execution, Report, ReportKind, Requirement, Vocabulary};
use crate::text::{counted, first_few};

/// A gate's message names at most this many ids. The report lists them all.
const MAX_NAMED: usize = 10;

#[derive(Default)]
pub struct Verdict {
    /// False if no gate was asked for.
    pub is_gated: bool,
    /// One message for each reason why a gate fails.
    pub failures: Vec<Diagnostic>,
    /// The failures that have no single finding as their cause, such as too little coverage.
    general: Vec<Diagnostic>,
    /// The kind, id and place of each finding that fails a gate.
    causes: HashSet<(FindingKind, String, String)>,
    pub since_baseline: Option<SinceBaseline>,
}

/// What has changed since the baseline, and fails no gate.
pub struct SinceBaseline {
    pub mended: Mended,
    pub undelivered_tasks: HashSet<String>,
}

pub fn strict(report: &Report) -> Verdict {
    judge(report, &Gates::strict(), None)
}

// @req SCS-GATE-001
pub fn judge(report: &Report, gates: &Gates, baseline: Option<&Baseline>) -> Verdict {
    let mut verdict = Verdict { is_gated: !gates.is_empty(), ..Verdict::default() };
    if gates.strict {
        verdict.strict(report, baseline.is_some());
    }
    for &kind in &gates.deny {
        let gate = format!("--deny {kind}");
        verdict.deny(&gate, report, kind);
        verdict.deny_blind_spots(&gate, report, |spot| may_hide(spot, kind));
        if kind == Unrun {
            verdict.deny_outdated_lines(&gate, report);
        }
    }
    if let Some(least) = gates.min_coverage {
        let gate = format!("--min-coverage {least}");
        if report.stats.coverage < least {
            verdict.fail_generally(&gate, &format!("coverage is {:.1}%", report.stats.coverage));
        }
        verdict.deny_blind_spots(&gate, report, |spot| may_hide(spot, Missing));
    }
    if let Some(baseline) = baseline {
        verdict.compare(report, baseline);
    }
    verdict
}

/// Whether a blind spot could hide a finding of this `kind`. An unread source file can hide an
/// orphan. It cannot hide a missing requirement, because reading the file could only add coverage.
// @req SCS-GATE-004
fn may_hide(spot: BlindSpot, kind: FindingKind) -> bool {
    kind == spot.finding()
        || match spot {
            BlindSpot::Requirements => true,
            BlindSpot::Source => {
                matches!(
                    kind,
                    Orphans | Changed | Failed | Overclaimed | Undelivered | Outdated | Unrun
                )
            }
            BlindSpot::Results => matches!(kind, Failed | Unverified | Outdated),
            BlindSpot::Failure => matches!(kind, Failed | Unverified),
            BlindSpot::LineCoverage => matches!(kind, Unrun | Outdated),
        }
}

impl Verdict {
    pub fn is_due_to(&self, finding: &Finding) -> bool {
        !self.causes.is_empty()
            && self.causes.contains(&(finding.kind, finding.id.into(), finding.place()))
    }

    pub fn reasons(&self) -> Vec<String> {
        self.failures.iter().map(|failure| failure.message.clone()).collect()
    }

    pub fn failures_without_findings(&self) -> &[Diagnostic] {
        &self.general
    }

    /// With a baseline, missing and partial requirements and orphans do not fail `--strict`. The
    /// baseline decides which of them are new.
    fn strict(&mut self, report: &Report, has_baseline: bool) {
        const GATE: &str = "--strict";
        if report.requirements.is_empty() {
            self.fail_generally(GATE, "there are no requirements");
        }
        let kinds: &[_] = if has_baseline {
            &[Stale, Failed]
        } else {
            &[Missing, Partial, Orphans, Stale, Failed]
        };
        for &kind in kinds {
            self.deny(GATE, report, kind);
        }
        self.deny_blind_spots(GATE, report, |_| true);
    }

    fn deny(&mut self, gate: &str, report: &Report, kind: FindingKind) {
        if kind == Orphans {
            let orphans = orphans(report);
            let ids: Vec<_> = orphans.iter().map(|orphan| orphan.id).collect();
            self.fail_for(gate, &counted(orphan_count(&report.stats), "orphan"), &ids);
            return self.note_as_causes(&orphans);
        }
        if let Removed | Undelivered = kind {
            let (findings, noun) = if kind == Removed {
                (removed(report), "requirement")
            } else {
                (undelivered(report), "task")
            };
            let ids: Vec<_> = findings.iter().map(|finding| finding.id).collect();
            self.fail_for(gate, &format!("{} {kind}", counted(ids.len(), noun)), &ids);
            return self.note_as_causes(&findings);
        }
        let denied: Vec<_> =
            report.requirements.iter().filter(|found| has_finding(found, kind)).collect();
        let ids: Vec<_> = denied.iter().map(|requirement| requirement.id.as_str()).collect();
        let state = if kind == Links { "with a broken link" } else { kind.as_str() };
        self.fail_for(gate, &format!("{} {state}", counted(ids.len(), "requirement")), &ids);
        // The report shows a requirement with no test, or a failed test, under those kinds and not
        // as unverified.
        let kinds: &[_] =
            if kind == Unverified { &[Unverified, Missing, Partial, Failed] } else { &[kind] };
        for requirement in denied {
            self.note_requirement_as_cause(requirement, kinds);
        }
    }

    /// Outdated line coverage is not used, so it could hide code that never ran.
    // @req SCS-RES-010, SCS-LINE-004
    fn deny_outdated_lines(&mut self, gate: &str, report: &Report) {
        let is_hidden = |requirement: &&Requirement| {
            requirement.execution == Some(Execution::Unknown)
                && requirement
                    .outdated_reports
                    .iter()
                    .any(|own| own.kind == ReportKind::LineCoverage)
        };
        let mut ids = Vec::new();
        for requirement in report.requirements.iter().filter(is_hidden) {
            ids.push(requirement.id.as_str());
            self.note_requirement_as_cause(requirement, &[Outdated]);
        }
        let what = format!("{} with outdated line coverage", counted(ids.len(), "requirement"));
        self.fail_for(gate, &what, &ids);
    }

    // @req SCS-GATE-004, SCS-RES-003
    fn deny_blind_spots(
        &mut self,
        gate: &str,
        report: &Report,
        matters: impl Fn(BlindSpot) -> bool,
    ) {
        let warnings =
            report.warnings.iter().filter(|warning| warning.blind_spot.is_some_and(&matters));
        let findings: Vec<_> = warnings.filter_map(blind_spot).collect();
        for (kind, noun, state) in
            [(Unread, "path", "unread"), (Failed, "failed case", "not placed")]
        {
            let places: Vec<_> = findings
                .iter()
                .filter(|finding| finding.kind == kind)
                .map(Finding::place)
                .collect();
            let names: Vec<_> = places.iter().map(String::as_str).collect();
            self.fail_for(gate, &format!("{} {state}", counted(names.len(), noun)), &names);
        }
        self.note_as_causes(&findings);
    }

    // @req SCS-GATE-002
    fn compare(&mut self, report: &Report, baseline: &Baseline) {
        const GATE: &str = "--baseline";
        for (requirement, how) in baseline.regressions(report) {
            self.fail(GATE, &how);
            self.note_requirement_as_cause(requirement, &[Missing, Partial]);
        }
        let (orphans, gone_orphans) = baseline.match_orphans(report);
        for orphan in &orphans {
            self.fail(GATE, &format!("a new orphan, {}, at {}", orphan.id, orphan.place()));
        }
        self.note_as_causes(&orphans);
        self.deny_blind_spots(GATE, report, |spot| may_hide(spot, Orphans));
        let tasks = report.tasks.iter().filter(|task| baseline.is_newly_undelivered(task));
        self.since_baseline = Some(SinceBaseline {
            mended: baseline.mended(report, gone_orphans),
            undelivered_tasks: tasks.map(|task| task.id.clone()).collect(),
        });
    }

    fn note_as_causes(&mut self, findings: &[Finding]) {
        self.causes.extend(
            findings.iter().map(|finding| (finding.kind, finding.id.into(), finding.place())),
        );
    }

    fn note_requirement_as_cause(
        &mut self,
        Requirement { id, file, line, .. }: &Requirement,
        kinds: &[FindingKind],
    ) {
        self.causes.extend(kinds.iter().map(|&kind| (kind, id.clone(), format!("{file}:{line}"))));
    }

    /// Adds a failure that lists `names`, if there are any.
    fn fail_for(&mut self, gate: &str, what: &str, names: &[&str]) {
        if !names.is_empty() {
            self.fail(gate, &format!("{what} ({})", first_few(names, MAX_NAMED)));
        }
    }

    fn fail_generally(&mut self, gate: &str, why: &str) {
        self.fail(gate, why);
        self.general.extend(self.failures.last().cloned());
    }

    fn fail(&mut self, gate: &str, why: &str) {
        self.failures.push(Diagnostic::new(format_args!("gate {gate} failed: {why}")));
    }
}
