//! The traceability matrix as plain cells. Each format escapes them in its own way.

use crate::model::{CoverageStatus, Execution, Report, Requirement, ResultStats, Stats};
use crate::report::findings::{
    Finding, RequirementRow, as_tree, describe, gaps, orphans_to_list, rows,
};
use crate::text::{counted, unwrapped};

pub const TITLE: &str = "Traceability matrix";
pub const COLUMNS: [&str; 8] =
    ["Requirement", "Title", "Status", "Drift", "Implementation", "Tests", "Result", "Tasks"];
pub const EXECUTION: &str = "Execution";

const MAX_INDENT: usize = 8;

/// The lines of one cell.
pub type Cell = Vec<String>;

pub struct Table {
    pub heading: &'static str,
    pub columns: Vec<&'static str>,
    pub rows: Vec<Vec<Cell>>,
}

// @req SCS-REP-001
pub fn tables(report: &Report) -> [Table; 3] {
    let table = |title, findings: Vec<Finding>| {
        let cells = |finding: &Finding| {
            [finding.id.into(), finding.heading.into(), finding.place(), finding.sentences()]
        };
        let rows =
            findings.iter().map(|finding| cells(finding).map(|text| vec![text]).into()).collect();
        Table {
            heading: title,
            columns: vec!["Requirement", "Finding", "Where", "What to do"],
            rows,
        }
    };
    [matrix(report), table("Gaps", gaps(report)), table("Orphans", orphans_to_list(report))]
}

/// The table of requirements. It has a column for parents only if some requirement has one, and one
/// for execution only with line coverage.
// @req SCS-REP-004, SCS-LINE-005
fn matrix(report: &Report) -> Table {
    let has_links =
        report.requirements.iter().any(|requirement| !requirement.traits.parents.is_empty());
    let cells = |(depth, row): (usize, &RequirementRow)| {
        let mut cells = Vec::from(row.cells());
        if depth > 0 {
            // Indent with em spaces, because HTML and Markdown collapse plain spaces.
            cells[0][0]
                .insert_str(0, &format!("{}↳ ", "\u{2003}".repeat(depth.min(MAX_INDENT) - 1)));
        }
        cells.extend(row.requirement.execution.map(|execution| vec![execution.to_string()]));
        cells.extend(has_links.then(|| row.requirement.traits.parents.clone()));
        cells
    };
    let optional =
        [report.stats.execution.as_ref().and(Some(EXECUTION)), has_links.then_some("Parents")];
    let columns = COLUMNS.into_iter().chain(optional.into_iter().flatten()).collect();
    Table {
        heading: "Requirements",
        columns,
        rows: as_tree(&rows(report)).into_iter().map(cells).collect(),
    }
}

impl RequirementRow<'_> {
    pub fn cells(&self) -> [Cell; COLUMNS.len()] {
        let Requirement { id, title, status, drift, verification, .. } = self.requirement;
        [
            vec![id.clone()],
            vec![unwrapped(title)],
            vec![status.to_string()],
            drift.iter().map(ToString::to_string).collect(),
            self.code.iter().map(|annotation| describe(annotation)).collect(),
            self.tests.iter().map(|annotation| describe(annotation)).collect(),
            verification.iter().map(ToString::to_string).collect(),
            self.tasks.iter().map(|task| format!("{} ({})", task.id, task.status)).collect(),
        ]
    }
}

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
