//! The traceability matrix as plain cells. Each format escapes them in its own way.

use crate::lock::LOCK_FILE;
use crate::model::{Annotation, EvidenceKind, Need, Report, Requirement, ShownFields, Waiver};
use crate::report::findings::{
    Finding, RequirementRow, as_tree, describe, gaps, grouped, orphans_to_list, rows,
};
use crate::text::unwrapped;

pub const TITLE: &str = "Traceability matrix";
pub const COLUMNS: [&str; 8] =
    ["Requirement", "Title", "Status", "Drift", "Implementation", "Tests", "Result", "Tasks"];

const MAX_INDENT: usize = 8;

/// The lines of one cell.
pub type Cell = Vec<String>;

pub struct Table {
    pub heading: String,
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(heading: &str, columns: &[&str], rows: Vec<Vec<Cell>>) -> Self {
        Self {
            heading: heading.into(),
            columns: columns.iter().map(|&own| own.into()).collect(),
            rows,
        }
    }
}

// @req SCS-REP-001, SCS-COV-016
pub fn tables(report: &Report) -> Vec<Table> {
    let table = |title, findings: Vec<Finding>| {
        let cells = |finding: &Finding| {
            [finding.id.into(), finding.heading.into(), finding.place(), finding.sentences()]
        };
        let rows =
            findings.iter().map(|finding| cells(finding).map(|text| vec![text]).into()).collect();
        Table::new(title, &["Requirement", "Finding", "Where", "What to do"], rows)
    };
    let mut tables = matrices(report);
    if !report.waivers.is_empty() {
        let cells = |Waiver { id, title, reason, file, line }: &Waiver| {
            [id.clone(), unwrapped(title), format!("{file}:{line}"), reason.clone()]
                .map(|text| vec![text])
                .into()
        };
        let rows = report.waivers.iter().map(cells).collect();
        tables.push(Table::new("Waivers", &["Requirement", "Title", "Where", "Reason"], rows));
    }
    tables.extend([table("Gaps", gaps(report)), table("Orphans", orphans_to_list(report))]);
    tables
}

/// A column that the matrix has only if some requirement has something to show in it.
pub type OptionalColumn = (&'static str, fn(&RequirementRow) -> Cell);

pub const EXECUTION: OptionalColumn =
    ("Execution", |row| row.requirement.execution.iter().map(ToString::to_string).collect());
pub const PARENTS: OptionalColumn = ("Parents", |row| row.requirement.traits.parents.clone());
pub const DESIGN: OptionalColumn = ("Design", |row| row.other_evidence(true));
pub const EVIDENCE: OptionalColumn = ("Evidence", |row| row.other_evidence(false));

/// The table of requirements, or with `--by` one table for each value of that field.
// @req SCS-REP-004, SCS-LINE-005, SCS-REP-007, SCS-COV-017
fn matrices(report: &Report) -> Vec<Table> {
    let rows = rows(report);
    let ShownFields { grouping, columns: fields, .. } = &report.shown_fields;
    let mut optional = vec![EXECUTION, PARENTS, DESIGN, EVIDENCE];
    optional.retain(|(_, cell)| rows.iter().any(|row| !cell(row).is_empty()));
    let names = COLUMNS.into_iter().chain(optional.iter().map(|&(name, _)| name));
    let columns: Vec<_> = names.chain(fields.iter().map(String::as_str)).collect();
    let cells = |(depth, row): (usize, &RequirementRow)| {
        let mut cells = Vec::from(row.cells());
        if depth > 0 {
            // Indent with em spaces, because HTML and Markdown collapse plain spaces.
            cells[0][0]
                .insert_str(0, &format!("{}↳ ", "\u{2003}".repeat(depth.min(MAX_INDENT) - 1)));
        }
        cells.extend(optional.iter().map(|(_, cell)| cell(row)));
        cells.extend(row.field_cells(fields));
        cells
    };
    let table = |heading: &str, rows: &[RequirementRow]| {
        Table::new(heading, &columns, as_tree(rows).into_iter().map(cells).collect())
    };
    let Some(field) = grouping else { return vec![table("Requirements", &rows)] };
    let groups = grouped(rows, |row| row.requirement.field(field)).into_iter();
    groups.map(|(value, rows)| table(&format!("{field}: {value}"), &rows)).collect()
}

impl RequirementRow<'_> {
    pub fn cells(&self) -> [Cell; COLUMNS.len()] {
        let Requirement { id, title, status, drift, verification, .. } = self.requirement;
        let described = |annotations: &[&Annotation]| {
            let own = annotations.iter().filter(|annotation| other_kind(annotation).is_none());
            own.map(|annotation| describe(annotation)).collect()
        };
        [
            vec![id.clone()],
            vec![unwrapped(title)],
            vec![status.to_string()],
            drift.iter().map(ToString::to_string).collect(),
            described(&self.code),
            described(&self.tests),
            verification.iter().map(ToString::to_string).collect(),
            self.tasks.iter().map(|task| format!("{} ({})", task.id, task.status)).collect(),
        ]
    }

    pub fn field_cells(&self, fields: &[String]) -> Vec<Cell> {
        fields
            .iter()
            .map(|name| Vec::from_iter(self.requirement.field(name).map(unwrapped)))
            .collect()
    }

    /// The evidence that is neither code nor a test: the designs, or else all other kinds. A review
    /// is listed if it is needed and has been done.
    // @req SCS-REP-007
    fn other_evidence(&self, wants_designs: bool) -> Cell {
        let Requirement { records, traits, lacks, .. } = self.requirement;
        let recorded = records.iter().map(|own| (&own.kind, format!("{}:{}", own.file, own.line)));
        let annotations = self.code.iter().chain(&self.tests);
        let tagged = annotations.filter_map(|own| Some((other_kind(own)?, describe(own))));
        let children = self.children.iter().filter_map(|child| {
            let kind = child.demands.gives.as_ref()?;
            let is_needed = self.requirement.demands.kinds.contains(kind) && kind.need().is_none();
            is_needed.then(|| (kind, child.id.clone()))
        });
        let all = recorded.chain(tagged).chain(children);
        let line = |(kind, place)| if wants_designs { place } else { format!("{kind}: {place}") };
        let mut cell: Cell =
            all.filter(|(kind, _)| kind.is_design() == wants_designs).map(line).collect();
        if !wants_designs
            && !self.requirement.demands.is_exact
            && traits.needs().contains(&Need::Review)
            && !lacks.contains(&Need::Review)
        {
            cell.push(format!("review: {LOCK_FILE}"));
        }
        cell
    }
}

/// The kind that an annotation states, if that is neither code nor a test.
fn other_kind(annotation: &Annotation) -> Option<&EvidenceKind> {
    annotation.stated_kind.as_ref().filter(|kind| kind.annotation_type().is_none())
}
