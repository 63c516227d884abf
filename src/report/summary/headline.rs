//! The first lines of the summary: what was read, and the verdict.

use crate::model::{
    CoverageStatus, Execution, Report, Requirement, Verification, Vocabulary, Waiver,
};
use crate::report::findings::orphan_count;
use crate::report::formats::{by_execution, linked_cases, uncounted};
use crate::report::gates::Verdict;
use crate::report::layout::paragraph;
use crate::report::styles::{BAD, BOLD, GOOD};
use crate::text::{counted, line_to};

// @req SCS-REP-005
pub fn render(report: &Report, verdict: &Verdict) -> String {
    let mut out = paragraph("", &format!("Read {}", report.documents), 2);
    out += &paragraph("", &inventory(report), 2);
    line_to!(out, "\n{BOLD}{}{BOLD:#}", coverage(report));
    if let Some(results) = &report.stats.results {
        let count = |&verdict: &Verification| {
            let count = count(report, |own| own.verification == Some(verdict));
            format!("{count} {verdict}")
        };
        let counts: Vec<_> = Verification::ALL.iter().rev().map(count).collect();
        line_to!(
            out,
            "{}\nRequirements by test result: {}",
            linked_cases(results),
            counts.join(", ")
        );
    }
    if let Some(execution) = by_execution(&report.stats) {
        line_to!(out, "{execution}");
        let is_unmeasured = |own: &Requirement| {
            own.execution == Some(Execution::Unknown) && own.annotation_counts.r#impl > 0
        };
        match count(report, is_unmeasured) {
            0 => {}
            1 => line_to!(out, "1 of the unknown has code that no current report measures."),
            count => {
                line_to!(out, "{count} of the unknown have code that no current report measures.")
            }
        }
    }
    out += &waivers(&report.waivers);
    if verdict.is_gated {
        let (style, word) =
            if verdict.failures.is_empty() { (GOOD, "pass") } else { (BAD, "fail") };
        line_to!(out, "{style}The gates {word}.{style:#}");
    }
    out
}

/// A line for each of the first waivers.
// @req SCS-COV-016
fn waivers(waivers: &[Waiver]) -> String {
    const MAX_WAIVERS: usize = 3;
    let line =
        |Waiver { id, reason, .. }: &Waiver| paragraph("", &format!("{id} is waived: {reason}"), 1);
    let mut out: String = waivers.iter().take(MAX_WAIVERS).map(line).collect();
    if waivers.len() > MAX_WAIVERS {
        line_to!(out, "and {} more, which --format text lists", waivers.len() - MAX_WAIVERS);
    }
    out
}

/// `8 requirements (1 retired not counted), 5 tasks, 12 annotations, 2 orphans`.
fn inventory(Report { stats, source_files, .. }: &Report) -> String {
    let mut parts = vec![counted(stats.requirements.total, "requirement") + &uncounted(stats)];
    if stats.tasks.total > 0 {
        parts.push(counted(stats.tasks.total, "task"));
    }
    parts.push(match &stats.annotations {
        all if all.total == 0 => {
            format!("no annotations in {}", counted(*source_files, "source file"))
        }
        all => {
            format!("{} ({} impl, {} test)", counted(all.total, "annotation"), all.r#impl, all.test)
        }
    });
    if orphan_count(stats) > 0 {
        parts.push(counted(orphan_count(stats), "orphan"));
    }
    parts.join(", ")
}

// @req SCS-REP-006
pub fn coverage(report: &Report) -> String {
    let stats = &report.stats;
    if stats.requirements.total == 0 {
        return "There is nothing to measure yet: no requirement is counted.".into();
    }
    if !report.has_links() {
        return "Coverage is not known yet: no requirement is linked to code.".into();
    }
    let tested_only = count(report, Requirement::is_tested_only);
    let counts = [
        (stats.requirements.count(CoverageStatus::Covered), "covered"),
        (stats.requirements.count(CoverageStatus::Partial), "partial"),
        (tested_only, "tested only"),
        (stats.requirements.count(CoverageStatus::Missing) - tested_only, "not linked to code"),
    ];
    let parts = counts
        .iter()
        .filter(|&&(count, _)| count > 0)
        .map(|(count, what)| format!("{count} {what}"));
    format!("Coverage {:.1}%: {}", stats.coverage, parts.collect::<Vec<_>>().join(", "))
}

pub fn count(report: &Report, test: impl Fn(&Requirement) -> bool) -> u64 {
    report.requirements.iter().filter(|requirement| test(requirement)).count() as u64
}
