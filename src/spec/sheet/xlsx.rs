//! Excel's workbooks. We read one cell at a time, so that a single cell far from the others costs
//! no memory.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::rows::{MAX_COLUMNS, Row, Sheet};
use crate::model::Diagnostic;
use crate::spec::archive::{Archive, damaged};
use crate::spec::entry::{Document, Parsed};

// @req SCS-SPEC-013
pub fn read(document: &Document, parsed: &mut Parsed) {
    if let Err(cause) = read_sheets(document, parsed) {
        parsed.errors.push(Diagnostic::in_file(document.file, cause));
    }
}

fn read_sheets(document: &Document, parsed: &mut Parsed) -> Result<(), String> {
    Archive::open(document.bytes, |name| !name.contains("/media/"))?;
    let mut workbook = Xlsx::new(Cursor::new(document.bytes)).map_err(damaged)?;
    let sheets =
        workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    for name in sheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let mut cells = workbook.worksheet_cells_reader(&name).map_err(damaged)?;
        let mut sheet = Sheet::new(document, Some(&name), parsed);
        let mut row = Row::default();
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (index, column) = cell.get_position();
            let (number, column) = (index.saturating_add(1), column as usize);
            if number != row.number {
                sheet.add(std::mem::replace(&mut row, Row { number, ..Row::default() }))?;
            }
            let text = shown(cell.get_value());
            if !text.is_empty() && column < MAX_COLUMNS {
                row.cells.resize(row.cells.len().max(column + 1), String::new());
                row.cells[column] = text;
                row.dates.extend(
                    matches!(cell.get_value(), DataRef::DateTime(_) | DataRef::DateTimeIso(_))
                        .then_some(column),
                );
            }
        }
        sheet.add(row)?;
        sheet.finish();
    }
    Ok(())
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
