//! The totals of a report, as sentences.

use crate::model::{CoverageStatus, Execution, Report, ResultStats, Stats, Waiver};
use crate::text::{counted, unwrapped};

pub fn summary(stats: &Stats) -> String {
    let [covered, partial, missing] =
        [CoverageStatus::Covered, CoverageStatus::Partial, CoverageStatus::Missing]
            .map(|status| stats.requirements.count(status));
    let (total, uncounted) = (stats.requirements.total, uncounted(stats));
    if total == 0 {
        return format!("No requirement is counted{uncounted}");
    }
    format!(
        "Coverage {:.1}% of {}: {covered} covered, {partial} partial, {missing} missing{uncounted}",
        stats.coverage,
        counted(total, "requirement")
    )
}

/// ` (2 informative and 1 retired not counted)`, or nothing.
pub fn uncounted(stats: &Stats) -> String {
    let states = stats.requirements.uncounted.iter();
    let parts: Vec<_> = states.map(|(state, count)| format!("{count} {state}")).collect();
    if parts.is_empty() { String::new() } else { format!(" ({} not counted)", parts.join(" and ")) }
}

// @req SCS-RES-004
pub fn linked_cases(
    &ResultStats { cases, linked, failed, unplaced, flaky }: &ResultStats,
) -> String {
    let flaky = if flaky > 0 { format!("; {flaky} flaky") } else { String::new() };
    let unplaced =
        if unplaced > 0 { format!(", {unplaced} of them not placed") } else { String::new() };
    format!("{linked} of {} linked; {failed} failed{unplaced}{flaky}", counted(cases, "test case"))
}

/// `Requirements by execution: 5 run, 1 others, 2 unrun, 0 unknown`, if there is line coverage.
// @req SCS-LINE-005
pub fn by_execution(stats: &Stats) -> Option<String> {
    let count = |(execution, count): (&Execution, &u64)| match execution {
        Execution::Run if !stats.has_data_for_each_test => {
            Some(format!("{count} run (by any test)"))
        }
        Execution::Others if !stats.has_data_for_each_test => None,
        _ => Some(format!("{count} {execution}")),
    };
    let counts: Vec<_> = stats.execution.as_ref()?.iter().rev().filter_map(count).collect();
    Some(format!("Requirements by execution: {}", counts.join(", ")))
}

/// The summary, how many test cases were linked, and how much code ran, as sentences.
pub fn overview(stats: &Stats) -> String {
    let results = stats
        .results
        .as_ref()
        .map_or(String::new(), |results| format!(" {}.", linked_cases(results)));
    let execution = by_execution(stats).map_or(String::new(), |counts| format!(" {counts}."));
    format!("{}.{results}{execution}", summary(stats))
}

/// The `overview`, and which requirements it is about.
// @req SCS-COV-017
pub fn introduction(report: &Report, escape: fn(&str) -> String) -> String {
    match report.shown_fields.filter.as_str() {
        "" => overview(&report.stats),
        filter => format!(
            "Only requirements with {} are counted. {}",
            escape(filter),
            overview(&report.stats)
        ),
    }
}

// @req SCS-COV-016
pub fn waived(Waiver { id, title, reason, .. }: &Waiver) -> String {
    format!("{id} ({}) is waived: {reason}", unwrapped(title))
}
