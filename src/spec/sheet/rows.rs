//! Finds the tables in a sheet, and reads their rows one at a time.

use std::collections::{HashMap, HashSet};

use super::record::{RowEntry, SheetTable};
use super::row::{CellMark, MAX_ROWS, Merges, Row};
use crate::model::{Diagnostic, id};
use crate::spec::entry::{Body, Document, in_sheet};
use crate::spec::leftovers::rows::StrayRow;
use crate::spec::parsed::{Parsed, Remark, Suspect};
use crate::spec::{columns, leftovers};

/// At most this many rows, such as a title block, may come before the header.
const MAX_ROWS_ABOVE: usize = 50;
/// A sheet that is no table of requirements may have a million rows with ids of other things.
const MAX_DOUBTFUL_ROWS: usize = 1_000;

pub struct Sheet<'s> {
    document: &'s Document<'s>,
    parsed: Parsed,
    /// ` in sheet "Name"` for messages. Empty for a CSV file.
    name: String,
    table: Option<SheetTable>,
    first_headers: Vec<String>,
    first_header_row: u32,
    rows_above: usize,
    merges: Merges,
    /// The last row gave an entry, or continued one.
    follows_entry: bool,
    /// The number and the id of each row that the user has marked as no requirement.
    marked: Vec<(u32, String)>,
    /// Jira's keys in the earlier tables of this sheet.
    keys: HashMap<String, String>,
}

/// What one sheet gives.
pub struct SheetContent {
    pub parsed: Parsed,
    /// The headers of its first table.
    pub headers: Vec<String>,
}

impl<'s> Sheet<'s> {
    pub fn new(document: &'s Document, name: Option<&str>) -> Self {
        Self {
            document,
            parsed: Parsed::default(),
            name: in_sheet(name),
            table: None,
            first_headers: Vec::new(),
            first_header_row: 0,
            rows_above: 0,
            merges: Merges::default(),
            follows_entry: false,
            marked: Vec::new(),
            keys: HashMap::new(),
        }
    }

    /// Reads one row. Fails only if the sheet is over a limit.
    // @req SCS-SPEC-013, SCS-SPEC-025
    pub fn add(&mut self, mut row: Row) -> Result<(), String> {
        for cell in &mut row.cells {
            *cell = cell.trim().replace("\r\n", "\n");
        }
        let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        let is_empty = filled == 0 && !row.marks.iter().any(|(_, mark)| *mark == CellMark::NoValue);
        if !is_empty && row.number > MAX_ROWS {
            return Err(format!("it has more rows{} than the limit of {MAX_ROWS}", self.name));
        }
        self.merges.fill(&mut row);
        if is_empty {
            return Ok(());
        }
        let followed_entry = std::mem::take(&mut self.follows_entry);
        if leftovers::rows::is_marked(&row.cells) {
            let id = row.stored(self.table.as_ref().and_then(|table| table.roles.id));
            self.marked.extend((!id.is_empty()).then(|| (row.number, id.to_owned())));
            return Ok(());
        }
        if self.adopt_header(&row, filled) {
            return Ok(());
        }
        match &self.table {
            Some(table) if table.roles.id.is_some_and(|at| row.is_covered(at)) => {
                if followed_entry {
                    self.continue_entry(&row);
                }
            }
            Some(_) => self.add_below_header(&row, filled),
            None => self.check_stray(&row, filled),
        }
        self.check_formulas(&row, filled);
        Ok(())
    }

    /// The number of headers, once they are found.
    pub fn width(&self) -> Option<usize> {
        self.table.as_ref().map(|table| table.headers.len())
    }

    /// Takes `row` as the header, if it is one. A second table may have its columns in another
    /// order.
    fn adopt_header(&mut self, row: &Row, filled: usize) -> bool {
        let may_be_header = match &self.table {
            Some(table) => {
                !row.stored(table.roles.id).contains(char::is_numeric)
                    && !row.cells.iter().any(|cell| id::looks_like_id(cell) && !cell.contains(' '))
            }
            None => {
                self.rows_above += 1;
                self.rows_above <= MAX_ROWS_ABOVE
            }
        };
        if !may_be_header || filled + row.marks.len() < 2 {
            return false;
        }
        let headers = row.shown_cells();
        let table = SheetTable::new(&headers, self.document);
        let is_header = table.is_some();
        // Without a header, the first row of several cells is the best guess of what `--column`
        // means.
        if is_header || (self.table.is_none() && self.first_headers.is_empty()) {
            if self.table.is_none() {
                self.parsed.headers.clear();
                self.first_headers.clone_from(&headers);
                self.first_header_row = row.number;
            }
            self.parsed.headers.extend(headers.into_iter().filter(|header| !header.is_empty()));
        }
        if is_header
            && let Some(StrayRow { id, is_sure: true }) = leftovers::rows::stray(&row.cells)
        {
            self.suspect(
                row,
                &id,
                true,
                "is taken for the headers, but reads as a requirement; break the line",
            );
        }
        if let Some(earlier) = table.and_then(|table| self.table.replace(table)) {
            self.keys.extend(earlier.keys);
        }
        is_header
    }

    fn add_below_header(&mut self, row: &Row, filled: usize) {
        let Some(table) = &mut self.table else { return };
        let id = row.stored(table.roles.id);
        if id.is_empty() || (filled == 1 && (id.contains(' ') || !id::looks_like_id(id))) {
            let is_struck = (0..row.cells.len()).all(|at| row.in_force(at).is_empty());
            if !is_struck
                && leftovers::rows::is_like_its_neighbours(&row.cells, row.stored(table.roles.text))
            {
                self.suspect(row, "", true, "has no id, and is not read; give it one, or name another column with --column id=HEADER");
            }
        } else if table.roles.id.is_some_and(|at| row.has(at, &CellMark::Date)) || is_date(id) {
            let message = format_args!(
                "the id{} has become a date ({id}); format that column as text and enter it again, or name another with --column id=HEADER",
                self.name
            );
            self.parsed.errors.push(Diagnostic::at(self.document.file, row.number, message));
        } else {
            let overflows = row.lines.is_some()
                && row.cells.iter().skip(table.headers.len()).any(|cell| !cell.is_empty());
            let RowEntry { entry, has_bad_date } = table.entry(row, self.document);
            let beside =
                table.ids_beside.iter().map(|&at| row.in_force(at)).find(|id| !id.is_empty());
            self.parsed.entries.push(entry);
            if let Some(id) = beside {
                self.suspect(row, id, false, &format!("also has {id}, in a second column of ids, which is not read; put that table below the first"));
            }
            self.follows_entry = true;
            if has_bad_date {
                self.remark(
                    row,
                    "has a date that cannot be read in one way only, and is dated without it",
                );
            }
            if overflows {
                self.remark(row, "has more cells than there are headers; put quotes around a text that holds the separator");
                self.check_joined(row);
            }
        }
    }

    /// A lost line break makes one row of two. The second id then ends the last cell of the first.
    fn check_joined(&mut self, row: &Row) {
        if let Some(id) =
            self.width().and_then(|width| leftovers::rows::id_of_joined(&row.cells, width))
        {
            self.suspect(
                row,
                &id,
                false,
                &format!("seems to run on into the row of {id}, which is not read; break the line"),
            );
        }
    }

    fn continue_entry(&mut self, row: &Row) {
        if let (Some(table), Some(entry)) = (&self.table, self.parsed.entries.last_mut())
            && let Body::Requirement(body) = &mut entry.body
        {
            table.continue_entry(
                body,
                row,
                row.number.saturating_sub(entry.row.unwrap_or_default()),
            );
            self.follows_entry = true;
        }
    }

    fn check_stray(&mut self, row: &Row, filled: usize) {
        if let Some(stray) = leftovers::rows::stray(&row.cells)
            && (self.parsed.suspects.len() < MAX_DOUBTFUL_ROWS || (stray.is_sure && filled > 1))
        {
            let message = "reads as a requirement, but has no headers such as `ID` and `Title` above it; name yours with --column id=HEADER and --column text=HEADER";
            self.suspect(row, &stray.id, stray.is_sure, message);
        }
    }

    /// Some programs write formulas without working them out. Such a cell seems to be empty.
    // @req SCS-SPEC-027
    fn check_formulas(&mut self, row: &Row, filled: usize) {
        let columns: Vec<_> = row
            .marks
            .iter()
            .filter(|(_, mark)| *mark == CellMark::NoValue)
            .map(|&(at, _)| at)
            .collect();
        let Some(first) = columns.first() else { return };
        let message = &format!(
            "has a formula with no stored value, or with an error, in column {}; open the file in a spreadsheet program, and save it",
            first + 1
        );
        match &self.table {
            Some(table) if columns.iter().any(|&at| table.is_essential(at)) => {
                self.suspect(row, "", true, message)
            }
            Some(_) => self.remark(row, message),
            None if filled == 0 && columns.len() > 1 => self.suspect(row, "", true, message),
            None => {}
        }
    }

    /// Says that a requirement may be lost in `row`, unless some document defines `id`.
    pub fn suspect(&mut self, row: &Row, id: &str, is_sure: bool, message: &str) {
        let warning =
            self.document.blind_spot(row.number, format_args!("this row{} {message}", self.name));
        // A row with no id, because of its formulas, gets only the warning about those.
        self.parsed.suspects.pop_if(|last| last.warning.line == warning.line);
        self.parsed.suspects.push(Suspect::new(self.document, id, is_sure, warning));
    }

    fn remark(&mut self, row: &Row, message: &str) {
        let file = self.document.file;
        let warning =
            Diagnostic::at(file, row.number, format_args!("this row{} {message}", self.name));
        self.parsed.remarks.push(Remark { topic: format!("{file} {message}"), warning });
    }

    /// A table in `requirements.csv` that has a column of texts, but none of ids.
    // @req SCS-SPEC-024
    fn check_unnumbered(&mut self) {
        let is_named = [self.document.stem(), &self.name]
            .iter()
            .any(|name| name.to_lowercase().contains("req"));
        let has_texts = columns::text(&self.first_headers, usize::MAX).is_some();
        let has_warning = self.parsed.suspects.iter().any(|suspect| suspect.is_sure);
        if self.table.is_none() && is_named && has_texts && self.rows_above > 1 && !has_warning {
            let row = Row { number: self.first_header_row, ..Row::default() };
            self.suspect(&row, "", true, "has no header such as `ID`, so its table is not read; name the column of ids with --column id=HEADER");
        }
    }

    pub fn finish(mut self) -> SheetContent {
        self.check_unnumbered();
        self.parsed.warnings.extend(leftovers::left_out(self.document.file, &self.marked));
        self.keys.extend(self.table.into_iter().flat_map(|table| table.keys));
        let mut numbers = HashSet::new();
        for entry in &mut self.parsed.entries {
            if entry.id.contains('.')
                && entry.id.parse::<f64>().is_ok()
                && !numbers.insert(entry.id.clone())
            {
                let message = format_args!(
                    "{0}{1} may be {0}0, which has become a number; format that column as text, or name another with --column id=HEADER",
                    entry.id, self.name
                );
                self.parsed.errors.push(Diagnostic::at(self.document.file, entry.line(), message));
            }
            let Body::Requirement(body) = &mut entry.body else { continue };
            for parent in &mut body.parents {
                parent.text = self.keys.get(&parent.text).unwrap_or(&parent.text).clone();
            }
        }
        SheetContent { parsed: self.parsed, headers: self.first_headers }
    }
}

/// Whether `id` is like `01.Feb` or `2-Jan`, which is what Excel makes of `1.2` and `1-2`.
fn is_date(id: &str) -> bool {
    const MONTHS: [&str; 17] = [
        "Jan", "Feb", "Mar", "Mrz", "Apr", "May", "Mai", "Jun", "Jul", "Aug", "Sep", "Oct", "Okt",
        "Nov", "Dec", "Dez", "Mär",
    ];
    let month = id.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(['-', '.']);
    id.starts_with(char::is_numeric) && month.is_some_and(|month| MONTHS.contains(&month.trim()))
}
