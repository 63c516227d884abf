//! The summary's table, with a row for each feature, area or document, and the worst first.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use crate::model::{CoverageStatus, FileCount, Group, Report, Requirement, id};
use crate::report::findings::grouped;
use crate::report::layout::{COLUMNS, clipped, padded, width};
use crate::report::styles::{BOLD, DIM, GOOD, WARNING};
use crate::report::task_evidence::{TaskTally, group_of};
use crate::text::{line_to, printable};

const MAX_ROWS: usize = 12;
const BAR_CELLS: u64 = 10;
const MIN_NAME_COLUMNS: usize = 16;

#[derive(Default)]
struct GroupRow<'r> {
    total: u64,
    covered: u64,
    partial: u64,
    covered_ids: Vec<&'r str>,
    /// How many requirements have some annotation, or a child that has one.
    linked: u64,
    /// How many requirements are not linked, though their box or one of their tasks is ticked.
    claimed: u64,
    tasks: TaskTally<'r>,
    /// The files that are no tests, and the tests.
    files: [FileCount; 2],
}

/// A column after the group's name.
struct TableColumn {
    header: &'static str,
    cell: fn(&GroupRow) -> String,
    /// For a column with a bar: how much is done, how much is at least begun, and the whole.
    bar: Option<fn(&GroupRow) -> [u64; 3]>,
}

const TOTAL: TableColumn = TableColumn {
    header: "Reqs",
    cell: |row| or_dash(row.total, row.total.to_string()),
    bar: None,
};
const COVERED: TableColumn = TableColumn {
    header: "Covered",
    cell: |row| share(row.covered, row.total),
    bar: Some(|row| [row.covered, row.linked, row.total]),
};
const LINKED: TableColumn = TableColumn {
    header: "Linked",
    cell: |row| or_dash(row.total, row.linked.to_string()),
    bar: None,
};
const CLAIMED: TableColumn = TableColumn {
    header: "Marked done",
    cell: |row| share(row.claimed, row.total),
    bar: Some(|row| [row.claimed, row.claimed, row.total]),
};
const TICKED: TableColumn = TableColumn {
    header: "Tasks ticked",
    cell: |row| share(row.tasks.ticked, row.tasks.total),
    bar: Some(|row| [row.tasks.ticked, row.tasks.ticked, row.tasks.total]),
};
const FILES: TableColumn =
    TableColumn { header: "Files there", cell: |row| present(row.files[0]), bar: None };
const TESTS: TableColumn =
    TableColumn { header: "Tests there", cell: |row| present(row.files[1]), bar: None };

/// The table in at most `max_lines`, with an empty line above it.
// @req SCS-REP-005
pub fn table(report: &Report, max_lines: usize) -> String {
    let (noun, mut rows) = match &report.shown_fields.grouping {
        Some(field) => (field.as_str(), rows_by_field(report, field)),
        None => rows(report),
    };
    let has_links = report.has_links();
    put_worst_first(&mut rows, has_links);
    let columns = columns(&rows, has_links);
    let room = max_lines.saturating_sub(2).min(MAX_ROWS);
    let shown = if rows.len() <= room { rows.len() } else { room.saturating_sub(1) };
    if shown == 0 {
        return String::new();
    }
    let (rows, rest) = rows.split_at(shown);
    let widths: Vec<_> = columns.iter().map(|column| column.width(rows)).collect();
    let free = COLUMNS.saturating_sub(widths.iter().map(|width| width + 2).sum());
    let noun = printable(noun);
    let names = rows.iter().map(|(name, _)| width(&printable(name))).chain([width(&noun)]);
    let name_width = names.max().unwrap_or_default().min(free.max(MIN_NAME_COLUMNS));
    let headers: String = columns
        .iter()
        .zip(&widths)
        .map(|(column, &width)| format!("  {:>width$}", column.header))
        .collect();
    let mut out =
        format!("\n{BOLD}{}{headers}{BOLD:#}\n", padded(&clipped(&noun, name_width), name_width));
    for (name, row) in rows {
        let cells: String =
            columns.iter().zip(&widths).map(|(column, &width)| column.render(row, width)).collect();
        line_to!(out, "{}{cells}", padded(&clipped(&printable(name), name_width), name_width));
    }
    if !rest.is_empty() {
        line_to!(out, "{DIM}and {} more{DIM:#}", rest.len());
    }
    out
}

/// What the groups are called, and all of them with the worst first. `failing` are the ids that fail
/// a gate. Such a requirement is as bad as a gap, even if it is covered.
// @req SCS-API-013
pub fn all(report: &Report, failing: &HashSet<&str>) -> (&'static str, Vec<Group>) {
    let (noun, mut rows) = rows(report);
    put_worst_first(&mut rows, report.has_links());
    let group = |(name, row): (&str, GroupRow)| Group {
        name: name.into(),
        total: row.total,
        covered: row.covered,
        partial: row.partial,
        missing: row.total - row.covered - row.partial,
        failing: row.covered_ids.iter().filter(|id| failing.contains(*id)).count() as u64,
        overclaimed: row.claimed,
        evidence: row.tasks.evidence(),
    };
    let mut groups: Vec<_> = rows.into_iter().map(group).collect();
    if report.has_links() {
        groups.sort_by_key(|group| permille(group.covered - group.failing, group.total));
    }
    (noun, groups)
}

fn put_worst_first(rows: &mut [(&str, GroupRow)], has_links: bool) {
    rows.sort_by(|(a, _), (b, _)| id::natural_order(a, b));
    rows.sort_by_key(|(_, row)| row.badness(has_links));
}

// @req SCS-COV-017
fn rows_by_field<'r>(report: &'r Report, field: &str) -> Vec<(&'r str, GroupRow<'r>)> {
    let row = |(value, requirements): (&'r str, Vec<&'r Requirement>)| {
        let mut row = GroupRow::default();
        for requirement in requirements {
            row.add(requirement);
        }
        (value, row)
    };
    let groups =
        grouped(&report.requirements, |requirement: &&'r Requirement| requirement.field(field));
    groups.into_iter().map(row).collect()
}

/// What the groups are called, and their rows. A requirement is grouped by its feature or area, and
/// else by its document. The first word of the id is used instead if there is only one document, or
/// if each requirement has a file of its own, as in Doorstop.
// @req SCS-COV-011
fn rows(report: &Report) -> (&'static str, Vec<(&str, GroupRow<'_>)>) {
    let ungrouped = || report.requirements.iter().filter(|requirement| requirement.area.is_empty());
    let documents: HashSet<_> = ungrouped().map(|requirement| requirement.file.as_str()).collect();
    let prefixes: HashSet<_> = ungrouped().map(|requirement| id::prefix(&requirement.id)).collect();
    let has_file_for_each = documents.len() > 2 && documents.len() == report.requirements.len();
    let is_by_prefix = (has_file_for_each || (documents.len() == 1 && prefixes.len() > 1))
        && ungrouped().count() == report.requirements.len()
        && !prefixes.contains("");
    let mut rows = BTreeMap::<_, GroupRow>::new();
    for requirement in &report.requirements {
        let name = match requirement.area.as_str() {
            "" if is_by_prefix => id::prefix(&requirement.id),
            "" => &requirement.file,
            area => area,
        };
        rows.entry(name).or_default().add(requirement);
    }
    // A task outside any feature goes with its first requirement.
    let groups: BTreeMap<_, _> =
        report.requirements.iter().map(|own| (&own.id, own.area.as_str())).collect();
    for task in &report.tasks {
        let area = groups
            .get(&task.requirement_id)
            .filter(|area| task.feature.is_none() && !area.is_empty());
        rows.entry(area.copied().unwrap_or(group_of(task))).or_default().tasks.add(task);
    }
    for row in rows.values_mut() {
        row.files = row.tasks.counts();
    }
    let has_features =
        report.requirements.iter().any(|own| own.id.starts_with(&format!("{}/", own.area)))
            || report.tasks.iter().any(|task| task.feature.is_some());
    let noun = match () {
        _ if has_features => "Feature",
        _ if is_by_prefix || ungrouped().count() * 2 < report.requirements.len() => "Area",
        _ => "Document",
    };
    (noun, rows.into_iter().collect())
}

/// The columns that have something to show. Only the first that can have a bar gets one.
fn columns(rows: &[(&str, GroupRow)], has_links: bool) -> Vec<TableColumn> {
    let any = |count: fn(&GroupRow) -> u64| rows.iter().any(|(_, row)| count(row) > 0);
    let has_tasks = any(|row| row.tasks.total);
    let mut columns = Vec::new();
    if has_links {
        columns.extend([COVERED, LINKED]);
    } else if !has_tasks && any(|row| row.claimed) {
        columns.push(CLAIMED);
    } else if any(|row| row.total) {
        columns.push(TOTAL);
    }
    if has_tasks {
        columns.push(if has_links {
            TableColumn { header: "Ticked", bar: None, ..TICKED }
        } else {
            TICKED
        });
    }
    columns.extend(any(|row| row.files[0].named).then_some(FILES));
    columns.extend(any(|row| row.files[1].named).then_some(TESTS));
    columns
}

impl<'r> GroupRow<'r> {
    fn add(&mut self, requirement: &'r Requirement) {
        self.total += 1;
        if requirement.status == CoverageStatus::Covered {
            self.covered += 1;
            self.covered_ids.push(&requirement.id);
        }
        self.partial += u64::from(requirement.status == CoverageStatus::Partial);
        self.linked += u64::from(requirement.is_linked());
        self.claimed += u64::from(requirement.overclaimed);
    }

    /// A key that sorts the worst row first. Without links, only the tasks can tell.
    fn badness(&self, has_links: bool) -> impl Ord + use<> {
        let coverage = if has_links {
            [self.covered, self.linked].map(|part| permille(part, self.total))
        } else {
            [0; 2]
        };
        let absent = self.files[0].absent + self.files[1].absent;
        let done = permille(self.tasks.ticked, self.tasks.total).min(1000);
        (coverage, Reverse(absent), done, permille(self.claimed, self.total), Reverse(self.total))
    }
}

impl TableColumn {
    fn width(&self, rows: &[(&str, GroupRow)]) -> usize {
        let cells = rows.iter().map(|(_, row)| width(&(self.cell)(row))).max().unwrap_or_default();
        (cells + self.bar.map_or(0, |_| BAR_CELLS as usize + 1)).max(self.header.len())
    }

    fn render(&self, row: &GroupRow, width: usize) -> String {
        let cell = (self.cell)(row);
        match self.bar {
            Some(counts) => {
                format!("  {}{cell:>rest$}", bar(counts(row)), rest = width - BAR_CELLS as usize)
            }
            None => format!("  {cell:>width$}"),
        }
    }
}

/// A bar is full only if all is done, and shows even a little.
fn bar([done, begun, whole]: [u64; 3]) -> String {
    if whole == 0 {
        return " ".repeat(BAR_CELLS as usize);
    }
    let cells = |part: u64| (part * BAR_CELLS / whole).max(u64::from(part > 0)) as usize;
    let [done, begun] = [cells(done), cells(begun.max(done))];
    let [full, half, empty] =
        ["█".repeat(done), "▒".repeat(begun - done), "·".repeat(BAR_CELLS as usize - begun)];
    format!("{GOOD}{full}{GOOD:#}{WARNING}{half}{WARNING:#}{DIM}{empty}{DIM:#}")
}

/// With no `whole`, the result sorts last.
fn permille(part: u64, whole: u64) -> u64 {
    (part * 1000).checked_div(whole).unwrap_or(u64::MAX)
}

fn share(part: u64, whole: u64) -> String {
    or_dash(whole, format!("{part}/{whole}"))
}

fn present(FileCount { absent, named }: FileCount) -> String {
    share(named - absent, named)
}

fn or_dash(whole: u64, text: String) -> String {
    if whole == 0 { "-".into() } else { text }
}
