//! LibreOffice's spreadsheets.
//!
//! The file holds each cell as it is shown, so `007` and `1.10` stay as they are. One element may
//! stand for a million empty rows, so we do not expand those.

use std::collections::{HashMap, HashSet};

use super::row::{CellMark, MAX_COLUMNS, MAX_ROWS, Row};
use super::workbook::{self, Tab};
use crate::model::Diagnostic;
use crate::spec::archive::Archive;
use crate::spec::entry::Document;
use crate::spec::parsed::Parsed;
use crate::text::xml::{Element, Event};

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
    let mut archive = Archive::open(document.bytes, |name| name == CONTENT)?;
    let mut tables = Tables::default();
    archive.walk_xml(CONTENT, |event| tables.take(event))?;
    let Tables { tabs, mut rows, .. } = tables;
    workbook::read(document, &tabs, parsed, |at, sheet| {
        std::mem::take(&mut rows[at]).into_iter().try_for_each(|row| sheet.add(row))
    })
}

#[derive(Default)]
struct Tables {
    tabs: Vec<Tab>,
    /// The rows of each tab.
    rows: Vec<Vec<Row>>,
    styles: OdsStyles,
    /// The columns from each of these on have this style, unless a cell has its own.
    column_styles: Vec<(usize, String)>,
    columns: usize,
    row: Row,
    row_repeats: usize,
    /// How many empty cells come before the next cell.
    gap: usize,
    cell: OdsCell,
    is_in_paragraph: bool,
    is_in_note: bool,
}

/// What the named styles say.
#[derive(Default)]
struct OdsStyles {
    /// The style that is being read.
    name: String,
    hidden: HashSet<String>,
    is_struck: HashMap<String, bool>,
}

#[derive(Default)]
struct OdsCell {
    shown: String,
    /// The text without what is struck through.
    in_force: String,
    /// Whether the cell, and each span that is open in it, is struck through.
    strikes: Vec<bool>,
    repeats: usize,
    /// The date in ISO form. The shown text is in the user's language.
    date: Option<String>,
    marks: Vec<CellMark>,
}

impl OdsCell {
    fn push(&mut self, text: &str) {
        self.shown.push_str(text);
        if self.strikes.last() != Some(&true) {
            self.in_force.push_str(text);
        }
    }
}

impl Tables {
    fn take(&mut self, event: Event) {
        match event {
            Event::Close("annotation") => self.is_in_note = false,
            _ if self.is_in_note => {}
            Event::Open(element) => self.open(element),
            Event::Text(text) if self.is_in_paragraph => self.cell.push(text),
            Event::Close("p") => {
                self.is_in_paragraph = false;
                self.cell.push("\n");
            }
            Event::Close("span") => drop(self.cell.strikes.pop()),
            Event::Close("table-cell" | "covered-table-cell") => self.close_cell(),
            Event::Close("table-row") => self.close_row(),
            _ => {}
        }
    }

    fn open(&mut self, element: &Element) {
        let own = |key| element.get(key).unwrap_or_default();
        match element.name.as_str() {
            "style" => self.styles.name = own("name").into(),
            "table-properties" if own("display") == "false" => {
                self.styles.hidden.insert(self.styles.name.clone());
            }
            "text-properties" if let Some(line) = element.get("text-line-through-style") => {
                self.styles.is_struck.insert(self.styles.name.clone(), line != "none");
            }
            "table" => {
                let is_hidden = self.styles.hidden.contains(own("style-name"));
                self.tabs.push(Tab { name: own("name").into(), is_hidden });
                self.rows.push(Vec::new());
                self.row = Row { number: 1, ..Row::default() };
                (self.column_styles, self.columns) = (Vec::new(), 0);
            }
            "table-column" => {
                self.column_styles.push((self.columns, own("default-cell-style-name").into()));
                self.columns =
                    self.columns.saturating_add(count(element, "number-columns-repeated"));
            }
            "table-row" => self.row_repeats = count(element, "number-rows-repeated"),
            "table-cell" | "covered-table-cell" => self.open_cell(element),
            "p" => self.is_in_paragraph = true,
            "span" => {
                let own = self.styles.is_struck.get(own("style-name"));
                self.cell.strikes.push(own.or(self.cell.strikes.last()) == Some(&true));
            }
            "a" => self
                .cell
                .marks
                .extend(element.get("href").map(|target| CellMark::Link(target.into()))),
            "s" | "tab" => self.cell.push(" "),
            "line-break" => self.cell.push("\n"),
            "annotation" => self.is_in_note = true,
            _ => {}
        }
    }

    // @req SCS-SPEC-027
    fn open_cell(&mut self, element: &Element) {
        let column = self.row.cells.len().saturating_add(self.gap);
        let earlier =
            &self.column_styles[..self.column_styles.partition_point(|(from, _)| *from <= column)];
        let style = element.get("style-name").or(earlier.last().map(|(_, style)| style.as_str()));
        self.cell = OdsCell {
            strikes: vec![style.and_then(|style| self.styles.is_struck.get(style)) == Some(&true)],
            repeats: count(element, "number-columns-repeated"),
            date: element.get("date-value").map(String::from),
            ..OdsCell::default()
        };
        let below = u32::try_from(count(element, "number-rows-spanned").saturating_sub(1))
            .unwrap_or(MAX_ROWS);
        self.cell
            .marks
            .extend((below > 0).then(|| CellMark::MergedTo(self.row.number.saturating_add(below))));
        if element.get("formula").is_some() {
            self.cell.marks.push(CellMark::NoValue);
        }
    }

    fn close_cell(&mut self) {
        let OdsCell { mut shown, in_force, repeats, date, mut marks, .. } =
            std::mem::take(&mut self.cell);
        // A formula has a value if it has a paragraph, even an empty one, that shows no error.
        if marks.contains(&CellMark::NoValue)
            && (shown.starts_with('#') || shown.starts_with("Err:"))
        {
            shown.clear();
        } else if !shown.is_empty() {
            marks.retain(|mark| *mark != CellMark::NoValue);
        }
        if shown.is_empty() && !marks.contains(&CellMark::NoValue) {
            self.gap = self.gap.saturating_add(repeats);
            return;
        }
        marks.extend(date.is_some().then_some(CellMark::Date));
        marks.extend(
            (!shown.is_empty() && in_force.trim() != shown.trim())
                .then_some(CellMark::Struck(in_force)),
        );
        let start =
            self.row.cells.len().saturating_add(std::mem::take(&mut self.gap)).min(MAX_COLUMNS);
        let end = start.saturating_add(repeats).min(MAX_COLUMNS);
        let filled = end.min(
            start + MAX_REPEATS + MAX_REPEATED_BYTES / (shown.len() + size_of_val(&marks[..])),
        );
        for column in start..filled {
            self.row.marks.extend(marks.iter().map(|mark| (column, mark.clone())));
        }
        self.row.cells.resize(start, String::new());
        self.row.cells.resize(filled, date.unwrap_or(shown));
        self.gap = end - filled;
    }

    fn close_row(&mut self) {
        let number = self.row.number;
        let next = Row {
            number: number.saturating_add(self.row_repeats.try_into().unwrap_or(MAX_ROWS)),
            ..Row::default()
        };
        let row = std::mem::replace(&mut self.row, next);
        self.gap = 0;
        let repeats = if row.cells.is_empty() { 0 } else { self.row_repeats.min(MAX_REPEATS) };
        if let Some(rows) = self.rows.last_mut() {
            rows.extend(
                (0..repeats as u32)
                    .map(|nth| Row { number: number.saturating_add(nth), ..row.clone() }),
            );
        }
    }
}

fn count(element: &Element, key: &str) -> usize {
    element.get(key).and_then(|count| count.parse().ok()).unwrap_or(1)
}
