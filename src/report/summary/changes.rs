//! The summary beside a baseline: only what is new, and what has been mended.

use super::highlights::{listed, warnings};
use crate::model::{CoverageStatus, FindingKind, NextStep, Report};
use crate::report::baseline::Mended;
use crate::report::findings::{Finding, orphans};
use crate::report::gates::{SinceBaseline, Verdict};
use crate::report::layout::paragraph;
use crate::report::styles::{BOLD, GOOD};
use crate::text::{counted, first_few, line_to};

/// A line names at most this many mended requirements.
const MAX_IDS: usize = 5;

// @req SCS-REP-005
pub fn render(
    report: &Report,
    findings: &[Finding],
    verdict: &Verdict,
    since: &SinceBaseline,
) -> (String, NextStep) {
    // `findings` joins the orphans of a file, and only some of those may be new.
    let orphans = orphans(report);
    let is_new = |finding: &&Finding| match finding.kind {
        _ if verdict.is_due_to(finding) => true,
        FindingKind::Undelivered => since.undelivered_tasks.contains(finding.id),
        // A baseline does not forgive these, or cannot have them.
        kind => matches!(kind, FindingKind::Removed | FindingKind::Failed | FindingKind::Stale),
    };
    let others = findings.iter().filter(|finding| finding.kind != FindingKind::Orphans);
    let new: Vec<_> = others.chain(&orphans).filter(is_new).collect();
    let first = new.iter().find(|finding| verdict.is_due_to(finding)).or(new.first());
    let mended = mended(&since.mended);
    let next = match first {
        Some(finding) => NextStep::for_finding(finding),
        None if mended.is_empty() => NextStep::list_all(),
        None => NextStep::new(
            "scan --format baseline",
            "prints a new baseline, which keeps what was mended",
        ),
    };
    let mut out = String::new();
    if new.is_empty() {
        line_to!(out, "\n{GOOD}Nothing is new since the baseline.{GOOD:#}");
    } else {
        line_to!(out, "\n{BOLD}New since the baseline, or not forgiven by it{BOLD:#}");
        out += &listed(new, verdict);
    }
    out += &warnings(report);
    if !mended.is_empty() {
        line_to!(out, "\n{BOLD}Mended{BOLD:#}");
        out.extend(mended.iter().map(|line| paragraph("  ", line, 2)));
    }
    (out, next)
}

fn mended(Mended { requirements, orphans, files }: &Mended) -> Vec<String> {
    let mut lines = Vec::new();
    for status in [CoverageStatus::Covered, CoverageStatus::Partial] {
        let ids: Vec<_> = requirements
            .iter()
            .filter(|(_, own)| *own == status)
            .map(|(id, _)| id.as_str())
            .collect();
        if !ids.is_empty() {
            let count = counted(ids.len(), "requirement");
            lines.push(format!("{count} now {status}: {}", first_few(&ids, MAX_IDS)));
        }
    }
    lines.extend((*orphans > 0).then(|| format!("{} gone", counted(*orphans, "orphan"))));
    lines
        .extend((*files > 0).then(|| format!("{} no longer undelivered", counted(*files, "file"))));
    lines
}
