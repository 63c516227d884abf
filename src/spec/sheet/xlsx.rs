//! Excel's workbooks. We read one cell at a time, so that a single cell far from the others costs
//! no memory.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::row::{CellMark, MAX_COLUMNS, Row};
use super::rows::Sheet;
use super::workbook::{self, Tab};
use super::xlsx_marks::{MarkReader, SheetMarks};
use crate::model::Diagnostic;
use crate::spec::archive::{Archive, damaged};
use crate::spec::entry::Document;
use crate::spec::parsed::Parsed;

// @req SCS-SPEC-013
pub fn read(document: &Document, parsed: &mut Parsed) {
    if let Err(cause) = read_sheets(document, parsed) {
        parsed.errors.push(Diagnostic::in_file(document.file, cause));
    }
}

fn read_sheets(document: &Document, parsed: &mut Parsed) -> Result<(), String> {
    let archive = Archive::open(document.bytes, |name| !name.contains("/media/"))?;
    let mut book = Xlsx::new(Cursor::new(document.bytes)).map_err(damaged)?;
    let mut marks = MarkReader::new(archive)?;
    let tabs: Vec<_> = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet)
        .map(|sheet| Tab {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
        })
        .collect();
    workbook::read(document, &tabs, parsed, |at, sheet| {
        let name = &tabs[at].name;
        read_rows(&mut book, name, marks.of_sheet(name)?, sheet)
    })
}

fn read_rows(
    book: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    mut marks: SheetMarks,
    sheet: &mut Sheet,
) -> Result<(), String> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let mut row = Row::default();
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (index, column) = cell.get_position();
        let (number, column) = (index.saturating_add(1), column as usize);
        if number != row.number {
            let next =
                Row { number, marks: marks.remove(&number).unwrap_or_default(), ..Row::default() };
            sheet.add(std::mem::replace(&mut row, next))?;
        }
        let text = shown(cell.get_value());
        if !text.is_empty() && column < MAX_COLUMNS && !row.has(column, &CellMark::NoValue) {
            row.cells.resize(row.cells.len().max(column + 1), String::new());
            row.cells[column] = text;
            if matches!(cell.get_value(), DataRef::DateTime(_) | DataRef::DateTimeIso(_)) {
                let place = row.marks.partition_point(|(at, _)| *at <= column);
                row.marks.insert(place, (column, CellMark::Date));
            }
        }
    }
    sheet.add(row)
}

fn shown(value: &DataRef) -> String {
    match value {
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Int(number) => number.to_string(),
        // Round to fifteen digits, as Excel does. Otherwise 1.1 + 0.1 would not show as 1.2.
        DataRef::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(date) => {
            let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        DataRef::Error(_) | DataRef::Empty => String::new(),
    }
}
