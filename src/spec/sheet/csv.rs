//! CSV and TSV. The separator depends on the language of the spreadsheet that wrote the file, so we
//! try each one.

use csv::{ReaderBuilder, StringRecord};

use super::record::SheetTable;
use super::row::Row;
use super::rows::Sheet;
use crate::model::{Diagnostic, id};
use crate::spec::entry::Document;
use crate::spec::parsed::Parsed;
use crate::text::Lines;

const SEPARATORS: [u8; 4] = *b",;\t|";
/// We look for the header in this many bytes.
const HEAD_BYTES: usize = 64 << 10;

// @req SCS-SPEC-013
pub fn read(document: &Document, parsed: &mut Parsed) {
    let text = document.text;
    let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
    let has_header = |&separator: &u8| {
        rows(head, separator).any(|(row, _)| SheetTable::new(&row.cells, document).is_some())
    };
    let in_first_line = |&separator: &u8| {
        head.lines().next().unwrap_or_default().matches(char::from(separator)).count()
    };
    let commonest = SEPARATORS.into_iter().rev().max_by_key(in_first_line);
    let separator = SEPARATORS.into_iter().find(has_header).or(commonest).unwrap_or(b',');
    let mut sheet = Sheet::new(document, None);
    let mut problem: Option<(u32, String)> = None;
    for (row, source) in rows(text, separator) {
        let number = row.number;
        if source.matches('"').count() % 2 == 1
            && source.contains(&format!("{}\"", char::from(separator)))
            && row.cells.last().is_some_and(|last| !last.contains('"'))
        {
            problem =
                Some((number, "a quote is never closed, so the file may be half written".into()));
            break;
        }
        let width = row.cells.len().min(sheet.width().unwrap_or(usize::MAX));
        if is_closed_by_next_row(source, separator)
            || row.cells.iter().any(|cell| holds_rows(cell, separator, width))
        {
            sheet.suspect(
                &row,
                "",
                true,
                "has a cell that seems to hold further rows; close its quote",
            );
        }
        if let Err(limit) = sheet.add(row) {
            problem = Some((number, limit));
            break;
        }
    }
    *parsed = sheet.finish().parsed;
    // Without a header this is a table of something else, so its faults are not our errors.
    if let Some((row, cause)) = problem
        && SEPARATORS.iter().any(has_header)
    {
        parsed.errors.push(Diagnostic::at(document.file, row, cause));
    }
}

/// Each row, with its text in the file.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = (Row, &str)> {
    let lines = Lines::new(text);
    let mut reader = ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let mut record = StringRecord::new();
    let mut number = 0;
    std::iter::from_fn(move || {
        let from = reader.position().byte() as usize;
        // Reading cannot fail, because the input is text and rows may have any width.
        reader.read_record(&mut record).ok().filter(|&has_read| has_read)?;
        let read = text.get(from..reader.position().byte() as usize)?;
        // The `csv` crate skips empty lines, but a spreadsheet counts each as a row.
        let source = read.trim_start_matches('\n');
        let start = from + read.len() - source.len();
        number += 1 + (read.len() - source.len()) as u32;
        let lines = lines.number(start)..=lines.number(start + source.trim_end().len());
        Some((
            Row {
                number,
                lines: Some(lines),
                cells: record.iter().map(String::from).collect(),
                marks: Vec::new(),
            },
            source,
        ))
    })
}

/// Whether a later line of `cell` looks like a row, such as `FR-2,Pay,…`. A missing quote causes
/// that.
fn holds_rows(cell: &str, separator: u8, width: usize) -> bool {
    let is_row = |line: &str| {
        let first = line.split(char::from(separator)).next().unwrap_or_default();
        line.matches(char::from(separator)).count() >= width.max(2) - 1
            && !first.contains(' ')
            && id::looks_like_id(first)
            && !line[first.len()..].starts_with(", ")
    };
    cell.lines().skip(1).any(is_row)
}

/// Whether a quoted cell of several lines is ended by a quote that was meant to start a cell. Such
/// a quote follows a separator, and has text after it.
fn is_closed_by_next_row(source: &str, separator: u8) -> bool {
    let separator = char::from(separator);
    let mut pieces = source.split('"').skip(1);
    std::iter::from_fn(|| pieces.next().zip(pieces.next())).any(|(quoted, after)| {
        quoted.contains('\n')
            && quoted.ends_with(separator)
            && !after.trim_end().is_empty()
            && !after.starts_with(separator)
    })
}
