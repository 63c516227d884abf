//! The report as CSV. A CSV file holds only one table, so the column `Section` says what each row
//! is.

use super::matrix::{COLUMNS, Cell, DESIGN, EVIDENCE, EXECUTION, OptionalColumn, PARENTS};
use crate::model::{Report, Waiver};
use crate::report::findings::{field_lines, gaps, orphans_to_list, rows};
use crate::text::{printable, unwrapped};

const EXTRA_COLUMNS: [&str; 3] = ["Section", "Where", "Finding"];
/// Programs read these by their positions, so a new one goes last. Chosen fields come after them.
const TRAIT_COLUMNS: [OptionalColumn; 8] = [
    PARENTS,
    ("Children", |row| row.requirement.traits.children.clone()),
    ("Needs", |row| row.requirement.traits.unusual_needs()),
    ("Fields", |row| field_lines(&row.requirement.traits)),
    EXECUTION,
    DESIGN,
    EVIDENCE,
    ("Lacks", |row| row.requirement.lacking_kinds.iter().map(ToString::to_string).collect()),
];

// @req SCS-REP-007, SCS-COV-016
pub fn report(report: &Report) -> String {
    let fields = &report.shown_fields.columns;
    let names = COLUMNS.into_iter().chain(EXTRA_COLUMNS).chain(TRAIT_COLUMNS.map(|(name, _)| name));
    let header: Vec<_> = names.chain(fields.iter().map(String::as_str)).map(cell).collect();
    let width = header.len();
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut write = |mut cells: Vec<Cell>| {
        cells.resize(width, Cell::new());
        // This cannot fail: the rows have the same width, and are written to memory.
        let _ = writer.write_record(cells.iter().map(inert));
    };
    write(header);
    for row in rows(report) {
        let place = format!("{}:{}", row.requirement.file, row.requirement.line);
        let mut cells = Vec::from(row.cells());
        cells.extend(["requirement", &place, ""].map(cell));
        cells.extend(TRAIT_COLUMNS.map(|(_, cell)| cell(&row)));
        cells.extend(row.field_cells(fields));
        write(cells);
    }
    for (section, findings) in [("gap", gaps(report)), ("orphan", orphans_to_list(report))] {
        for finding in &findings {
            write(note(&[finding.id], [section, &finding.place(), &finding.sentences()]));
        }
    }
    for Waiver { id, title, reason, file, line } in &report.waivers {
        write(note(&[id, &unwrapped(title)], ["waiver", &format!("{file}:{line}"), reason]));
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

/// A row that is no requirement. It has only the `first` cells of the matrix, and the `extra` ones.
fn note(first: &[&str], extra: [&str; EXTRA_COLUMNS.len()]) -> Vec<Cell> {
    let mut cells: Vec<_> = first.iter().copied().map(cell).collect();
    cells.resize(COLUMNS.len(), Cell::new());
    cells.extend(extra.map(cell));
    cells
}

fn cell(text: &str) -> Cell {
    vec![text.into()]
}

/// The text of a cell. A spreadsheet would run `=SUM(A1)` as a formula, so it becomes `'=SUM(A1)`.
// @req SCS-REP-003
fn inert(lines: &Cell) -> String {
    let guard = |line: &String| {
        let looks_like_formula = line.trim_start().starts_with(['=', '+', '-', '@']);
        format!("{}{}", if looks_like_formula { "'" } else { "" }, printable(line))
    };
    lines.iter().map(guard).collect::<Vec<_>>().join("\n")
}
