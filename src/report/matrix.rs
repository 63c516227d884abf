//! The traceability matrix as plain cells, for each format to escape in its own way.

use std::collections::HashMap;

use super::findings::{Finding, gaps, heading, orphans};
use crate::model::{Annotation, AnnotationType, CoverageStatus, Report, Requirement, Stats, Task};
use crate::text::{counted, unwrapped};

pub const TITLE: &str = "Traceability matrix";
pub const COLUMNS: [&str; 8] =
    ["Requirement", "Title", "Status", "Drift", "Implementation", "Tests", "Result", "Tasks"];

/// A requirement, with all that refers to it.
pub struct Row<'r> {
    pub requirement: &'r Requirement,
    pub code: Vec<&'r Annotation>,
    pub tests: Vec<&'r Annotation>,
    pub tasks: Vec<&'r Task>,
}

pub fn rows(report: &Report) -> Vec<Row<'_>> {
    let row =
        |requirement| Row { requirement, code: Vec::new(), tests: Vec::new(), tasks: Vec::new() };
    let mut rows: Vec<_> = report.requirements.iter().map(row).collect();
    let positions: HashMap<_, _> =
        report.requirements.iter().map(|requirement| &requirement.id).zip(0..).collect();
    for (annotation, &at) in
        report.annotations.iter().filter_map(|found| Some((found, positions.get(&found.req_id)?)))
    {
        let row: &mut Row = &mut rows[at];
        if annotation.kind == AnnotationType::Test { &mut row.tests } else { &mut row.code }
            .push(annotation);
    }
    for (task, &at) in
        report.tasks.iter().filter_map(|task| Some((task, positions.get(&task.requirement_id)?)))
    {
        rows[at].tasks.push(task);
    }
    rows
}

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
            [finding.id.into(), heading(finding.fault).into(), finding.place(), finding.sentences()]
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

pub fn place(annotation: &Annotation) -> String {
    format!("{}:{}", annotation.file, annotation.line)
}

/// Its place, then its symbol and result if it has them.
pub fn describe(annotation: &Annotation) -> String {
    let result = annotation.result.map(|result| format!("({result})"));
    [Some(place(annotation)), annotation.symbol.clone(), result]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" ")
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
