//! The traceability matrix as plain cells, for each format to escape in its own way.

use super::findings::{Finding, gaps, heading, orphans};
use super::rows::{Row, describe, rows};
use crate::model::{CoverageStatus, Report, Requirement, ResultStats, Stats};
use crate::text::{counted, unwrapped};

pub const TITLE: &str = "Traceability matrix";
pub const COLUMNS: [&str; 8] =
    ["Requirement", "Title", "Status", "Drift", "Implementation", "Tests", "Result", "Tasks"];

/// The lines of one cell.
pub type Cell = Vec<String>;

pub struct Table {
    pub heading: &'static str,
    pub columns: &'static [&'static str],
    pub rows: Vec<Vec<Cell>>,
}

// @req SCS-REP-001
pub fn tables(report: &Report) -> [Table; 3] {
    let table = |title, findings: Vec<Finding>| {
        let cells = |finding: &Finding| {
            [finding.id.into(), heading(finding.kind).into(), finding.place(), finding.sentences()]
        };
        let rows =
            findings.iter().map(|finding| cells(finding).map(|text| vec![text]).into()).collect();
        Table { heading: title, columns: &["Requirement", "Finding", "Where", "What to do"], rows }
    };
    let matrix = Table {
        heading: "Requirements",
        columns: &COLUMNS,
        rows: rows(report).iter().map(|row| row.cells().into()).collect(),
    };
    [matrix, table("Gaps", gaps(report)), table("Orphans", orphans(report))]
}

impl Row<'_> {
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
    let total = counted(stats.requirements.total, "requirement");
    format!(
        "Coverage {:.1}% of {total}: {covered} covered, {partial} partial, {missing} missing",
        stats.coverage
    )
}

// @req SCS-RES-004
pub fn linked_cases(&ResultStats { cases, linked, failed, unplaced }: &ResultStats) -> String {
    let unplaced =
        if unplaced > 0 { format!(", {unplaced} of them not placed") } else { String::new() };
    format!("{linked} of {} linked; {failed} failed{unplaced}", counted(cases, "test case"))
}

/// The summary, and how many test cases were linked, as sentences.
pub fn overview(stats: &Stats) -> String {
    let results = stats
        .results
        .as_ref()
        .map_or(String::new(), |results| format!(" {}.", linked_cases(results)));
    format!("{}.{results}", summary(stats))
}
