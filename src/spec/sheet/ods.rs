//! LibreOffice's spreadsheets.
//!
//! The file holds each cell as it is shown, so `007` and `1.10` stay as they are. One element may
//! stand for a million empty rows, so we do not expand those.

use super::rows::{MAX_COLUMNS, MAX_ROWS, Row, Sheet};
use crate::model::Diagnostic;
use crate::spec::archive::{Archive, damaged};
use crate::spec::entry::{Document, Parsed};
use crate::text::decode;
use crate::text::xml::{self, Element, Event};

const CONTENT: &str = "content.xml";
/// Identical rows repeat an id. Two are enough to report the duplicate.
const MAX_REPEATS: usize = 2;
/// The most bytes that repeating one cell may add.
const MAX_REPEATED_BYTES: usize = 1 << 10;

// @req SCS-SPEC-013
pub fn read(document: &Document, parsed: &mut Parsed) {
    if let Err(cause) = read_sheets(document, parsed) {
        parsed.errors.push(Diagnostic::in_file(document.file, cause));
    }
}

fn read_sheets(document: &Document, parsed: &mut Parsed) -> Result<(), String> {
    let content = Archive::open(document.bytes, |name| name == CONTENT)?.read(CONTENT)?;
    let mut tables = Tables::default();
    let walked = xml::walk(&decode(&content).text, |event| {
        tables.take(event);
        Ok(())
    });
    walked.map_err(|(_, cause)| damaged(cause))?;
    for (name, rows) in tables.sheets {
        let mut sheet = Sheet::new(document, Some(&name), parsed);
        rows.into_iter().try_for_each(|row| sheet.add(row))?;
        sheet.finish();
    }
    Ok(())
}

#[derive(Default)]
struct Tables {
    sheets: Vec<(String, Vec<Row>)>,
    row: Row,
    row_repeats: usize,
    /// How many empty cells come before the next cell.
    gap: usize,
    cell: String,
    cell_repeats: usize,
    /// The cell's date in ISO form. The shown text is in the user's language.
    date: Option<String>,
    is_in_paragraph: bool,
    is_in_note: bool,
}

impl Tables {
    fn take(&mut self, event: Event) {
        match event {
            Event::Close("annotation") => self.is_in_note = false,
            _ if self.is_in_note => {}
            Event::Open(element) => self.open(element),
            Event::Text(text) if self.is_in_paragraph => self.cell.push_str(text),
            Event::Close("p") => {
                self.is_in_paragraph = false;
                self.cell.push('\n');
            }
            Event::Close("table-cell" | "covered-table-cell") => self.close_cell(),
            Event::Close("table-row") => self.close_row(),
            _ => {}
        }
    }

    fn open(&mut self, element: &Element) {
        let count = |name| element.get(name).and_then(|count| count.parse().ok()).unwrap_or(1);
        match element.name.as_str() {
            "table" => {
                self.sheets.push((element.get("name").unwrap_or_default().into(), Vec::new()));
                self.row = Row { number: 1, ..Row::default() };
            }
            "table-row" => self.row_repeats = count("number-rows-repeated"),
            "table-cell" | "covered-table-cell" => {
                self.cell_repeats = count("number-columns-repeated");
                self.date = element.get("date-value").map(String::from);
            }
            "p" => self.is_in_paragraph = true,
            "s" | "tab" => self.cell.push(' '),
            "line-break" => self.cell.push('\n'),
            "annotation" => self.is_in_note = true,
            _ => {}
        }
    }

    fn close_cell(&mut self) {
        let shown = std::mem::take(&mut self.cell);
        if shown.is_empty() {
            self.gap = self.gap.saturating_add(self.cell_repeats);
            return;
        }
        let start =
            self.row.cells.len().saturating_add(std::mem::take(&mut self.gap)).min(MAX_COLUMNS);
        let end = start.saturating_add(self.cell_repeats).min(MAX_COLUMNS);
        let filled = end.min(start + MAX_REPEATS + MAX_REPEATED_BYTES / shown.len());
        if self.date.is_some() {
            self.row.dates.extend(start..filled);
        }
        self.row.cells.resize(start, String::new());
        self.row.cells.resize(filled, self.date.take().unwrap_or(shown));
        self.gap = end - filled;
    }

    fn close_row(&mut self) {
        let number = self.row.number;
        let next = Row {
            number: number.saturating_add(self.row_repeats.try_into().unwrap_or(MAX_ROWS)),
            ..Row::default()
        };
        let Row { cells, dates, .. } = std::mem::replace(&mut self.row, next);
        self.gap = 0;
        let repeats = if cells.is_empty() { 0 } else { self.row_repeats.min(MAX_REPEATS) };
        if let Some((_, rows)) = self.sheets.last_mut() {
            rows.extend((0..repeats as u32).map(|nth| Row {
                number: number.saturating_add(nth),
                lines: None,
                cells: cells.clone(),
                dates: dates.clone(),
            }));
        }
    }
}
