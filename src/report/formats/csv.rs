//! The report as CSV. A CSV file holds only one table, so the column `Section` says what each row
//! is.

use super::matrix::{COLUMNS, Cell, EXECUTION};
use crate::model::{Report, Requirement};
use crate::report::findings::{Finding, field_lines, gaps, orphans_to_list, rows};
use crate::text::printable;

const EXTRA_COLUMNS: [&str; 3] = ["Section", "Where", "Finding"];
const TRAIT_COLUMNS: [&str; 5] = ["Parents", "Children", "Needs", "Fields", EXECUTION];

pub fn report(report: &Report) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut write = |matrix: [Cell; COLUMNS.len()],
                     extra: [String; EXTRA_COLUMNS.len()],
                     traits: [Cell; TRAIT_COLUMNS.len()]| {
        let cells = matrix.into_iter().chain(extra.map(|text| vec![text])).chain(traits);
        // This cannot fail: the rows have the same width, and are written to memory.
        let _ = writer.write_record(cells.map(|lines| inert(&lines)));
    };
    write(
        COLUMNS.map(|name| vec![name.into()]),
        EXTRA_COLUMNS.map(String::from),
        TRAIT_COLUMNS.map(|name| vec![name.into()]),
    );
    for row in rows(report) {
        write(
            row.cells(),
            [
                "requirement".into(),
                format!("{}:{}", row.requirement.file, row.requirement.line),
                String::new(),
            ],
            trait_cells(row.requirement),
        );
    }
    for (section, findings) in [("gap", gaps(report)), ("orphan", orphans_to_list(report))] {
        for finding @ Finding { id, .. } in &findings {
            let mut matrix: [Cell; COLUMNS.len()] = Default::default();
            matrix[0].push(id.to_string());
            write(
                matrix,
                [section.into(), finding.place(), finding.sentences()],
                Default::default(),
            );
        }
    }
    String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned()
}

fn trait_cells(Requirement { traits, execution, .. }: &Requirement) -> [Cell; TRAIT_COLUMNS.len()] {
    let needs = traits.unusual_needs();
    let execution = execution.iter().map(ToString::to_string).collect();
    [traits.parents.clone(), traits.children.clone(), needs, field_lines(traits), execution]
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
