//! Turns the rows of a sheet into requirements, one row at a time.

use std::collections::{HashMap, HashSet};
use std::ops::RangeInclusive;

use crate::model::{Diagnostic, Reference, ReferenceForm, RequirementState, id};
use crate::spec::attributes::Attribute;
use crate::spec::columns::{self, Roles};
use crate::spec::date;
use crate::spec::entry::{
    Body, Document, Entry, Parsed, Rank, Remark, RequirementBody, Selection, is_normative,
};

pub const MAX_ROWS: u32 = 1_000_000;
pub const MAX_COLUMNS: usize = 2_000;
/// At most this many rows, such as a title block, may come before the header.
const MAX_ROWS_ABOVE: usize = 50;

/// A cell with fewer words than this is taken for a heading.
const MIN_SENTENCE_WORDS: usize = 5;

#[derive(Default)]
pub struct Row {
    pub number: u32,
    /// The row's lines, if the file is text.
    pub lines: Option<RangeInclusive<u32>>,
    pub cells: Vec<String>,
    /// The columns whose cells the spreadsheet holds as dates.
    pub dates: Vec<usize>,
}

pub struct Sheet<'s> {
    document: &'s Document<'s>,
    parsed: &'s mut Parsed,
    /// ` in sheet "Name"` for messages. Empty for a CSV file.
    name: String,
    header: Option<(Vec<String>, Roles)>,
    rows_above: usize,
    /// The first row above any header that reads as a requirement.
    unheaded: Option<u32>,
    /// How many entries the earlier sheets gave.
    first_entry: usize,
    /// Maps Jira's `Issue id` to the key, because the `Parent` column holds ids and not
    /// keys.
    keys: HashMap<String, String>,
}

/// Whether `cells` are a header with an id column, and a title or text column.
pub fn is_header(cells: &[String], document: &Document) -> bool {
    let roles = Roles::new(cells, document.columns);
    roles.id.is_some() && roles.title.or(roles.text).is_some()
}

impl<'s> Sheet<'s> {
    pub fn new(document: &'s Document, name: Option<&str>, parsed: &'s mut Parsed) -> Self {
        let name = name.map_or(String::new(), |name| format!(" in sheet \"{name}\""));
        Self {
            document,
            name,
            header: None,
            rows_above: 0,
            unheaded: None,
            first_entry: parsed.entries.len(),
            keys: HashMap::new(),
            parsed,
        }
    }

    /// Reads one row. Fails only if the sheet is over a limit.
    // @req SCS-SPEC-013
    pub fn add(&mut self, mut row: Row) -> Result<(), String> {
        for cell in &mut row.cells {
            *cell = cell.trim().replace("\r\n", "\n");
        }
        let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        if filled > 0 && row.number > MAX_ROWS {
            return Err(format!("it has more rows than the limit of {MAX_ROWS}"));
        }
        let Some((headers, roles)) = &self.header else {
            self.look_for_header(row, filled);
            return Ok(());
        };
        let id = cell_of(&row.cells, roles.id);
        if filled == 0 {
            return Ok(());
        }
        // Another header: a second table may have its columns in a different order.
        if !row.cells.iter().any(|cell| id::looks_like_id(cell))
            && !id.contains(char::is_numeric)
            && is_header(&row.cells, self.document)
        {
            self.adopt_header(row);
            return Ok(());
        }
        if id.is_empty() || (filled == 1 && (id.contains(' ') || !id::looks_like_id(id))) {
            // A single cell is the heading of a section, and needs no warning, unless it is a
            // sentence or starts with an id.
            let is_sentence =
                cell_of(&row.cells, roles.text).split(' ').count() >= MIN_SENTENCE_WORDS;
            let starts_with_id = id.split(' ').next().is_some_and(id::looks_like_id);
            if filled > 1
                || is_sentence
                || starts_with_id
                || row.cells.iter().any(|cell| is_normative(cell))
            {
                self.remark(&row, "has no id, and is not read; give it one, or name another column with --column id=HEADER", true);
            }
        } else if roles.id.is_some_and(|at| row.dates.contains(&at)) || is_date(id) {
            let message = format_args!(
                "the id{} has become a date ({id}); format that column as text and enter it again, or name another with --column id=HEADER",
                self.name
            );
            self.parsed.errors.push(Diagnostic::at(self.document.file, row.number, message));
        } else {
            let overflows = row.lines.is_some()
                && row.cells.iter().skip(headers.len()).any(|cell| !cell.is_empty());
            self.add_entry(&row);
            if overflows {
                self.remark(&row, "has more cells than there are headers; put quotes around a text that holds the separator", false);
            }
        }
        Ok(())
    }

    fn look_for_header(&mut self, row: Row, filled: usize) {
        self.rows_above += filled.min(1);
        if filled > 1 && self.rows_above <= MAX_ROWS_ABOVE && is_header(&row.cells, self.document) {
            self.adopt_header(row);
        } else if filled > 1
            && row.cells.iter().any(|cell| is_normative(cell) || self.is_unread_id(cell))
        {
            self.unheaded.get_or_insert(row.number);
        }
    }

    fn adopt_header(&mut self, row: Row) {
        let roles = Roles::new(&row.cells, self.document.columns);
        self.header = Some((row.cells, roles));
    }

    /// Whether `cell` seems to be an id that we have not read. After a sheet with `FR-1`, the cell
    /// `FR-9` is one. If no ids were read yet, any id with a hyphen is one, but only in a CSV file
    /// that an option includes.
    fn is_unread_id(&self, cell: &str) -> bool {
        if self.unheaded.is_some()
            || self.rows_above > MAX_ROWS_ABOVE
            || cell != id::leading_word(cell)
            || !id::looks_like_id(cell)
        {
            return false;
        }
        match &self.parsed.entries[..] {
            [] => {
                self.name.is_empty()
                    && self.document.selection == Selection::Included
                    && cell.contains('-')
            }
            [first, ..] => {
                id::parts(&first.id).next() == id::parts(cell).next()
                    && self.parsed.entries.iter().all(|entry| entry.id != cell)
            }
        }
    }

    fn add_entry(&mut self, row: &Row) {
        let Some((headers, roles)) = &self.header else { return };
        let id = id::with_plain_hyphens(cell_of(&row.cells, roles.id));
        let [title, text] = [roles.title, roles.text].map(|at| cell_of(&row.cells, at));
        let mut body = RequirementBody::titled(&id, title, text);
        let mut dates = [None, None];
        let mut has_bad_date = false;
        let has_parent_keys = headers.iter().any(|header| columns::plain(header) == "parentkey");
        for (at, (header, value)) in
            headers.iter().zip(&row.cells).enumerate().filter(|(_, (_, value))| !value.is_empty())
        {
            let Some(name) = roles.attribute(at, header) else { continue };
            match columns::plain(name).as_str() {
                "issueid" => drop(self.keys.insert(value.clone(), id.to_string())),
                "parent" | "parentid" if has_parent_keys => {}
                "objectheading" if text.is_empty() => {
                    body.state = Some(RequirementState::Informative)
                }
                key @ ("created" | "createdat" | "updated" | "updatedat") => {
                    let date = date::parse(value).ok();
                    has_bad_date |= date.is_none();
                    dates[usize::from(key.starts_with('u'))] = date;
                }
                _ if Attribute::named(name) == Some(Attribute::Parents) => {
                    body.parents.extend(parents(value))
                }
                _ => body.set(name, value),
            }
        }
        let [created_at, updated_at] = dates;
        let entry = self.document.entry(
            &id,
            row.lines.clone().unwrap_or(1..=u32::MAX),
            Body::Requirement(body),
        );
        self.parsed.entries.push(Entry { row: Some(row.number), created_at, updated_at, ..entry });
        if has_bad_date {
            self.remark(
                row,
                "has a date that cannot be read in one way only, and is dated without it",
                false,
            );
        }
    }

    pub fn remark(&mut self, row: &Row, message: &str, may_be_lost: bool) {
        let mut warning =
            self.document.blind_spot(row.number, format_args!("this row{} {message}", self.name));
        if !may_be_lost {
            warning.blind_spot = None;
        }
        self.parsed
            .remarks
            .push(Remark { topic: format!("{} {message}", self.document.file), warning });
    }

    pub fn finish(mut self) {
        if let Some(number) = self.unheaded
            && self.header.is_none()
        {
            let message = "reads as a requirement, but has no headers such as `ID` and `Title` above it; name yours with --column id=HEADER and --column text=HEADER";
            self.remark(&Row { number, ..Row::default() }, message, true);
        }
        let (earlier, own) = self.parsed.entries.split_at_mut(self.first_entry);
        let earlier: HashSet<_> = earlier.iter().map(|entry| &entry.id).collect();
        let mut numbers = HashSet::new();
        for entry in own {
            // A later sheet that repeats an id probably traces or summarises the first, so this is
            // no duplicate.
            if earlier.contains(&entry.id) {
                entry.rank = Rank::Row;
            }
            if entry.id.contains('.')
                && entry.id.parse::<f64>().is_ok()
                && !numbers.insert(entry.id.clone())
            {
                let message = format_args!(
                    "{0} may be {0}0, which has become a number; format that column as text, or name another with --column id=HEADER",
                    entry.id
                );
                self.parsed.errors.push(Diagnostic::at(self.document.file, entry.line(), message));
            }
            let Body::Requirement(body) = &mut entry.body else { continue };
            for parent in &mut body.parents {
                parent.text = self.keys.get(&parent.text).unwrap_or(&parent.text).clone();
            }
        }
    }
}

fn cell_of(cells: &[String], at: Option<usize>) -> &str {
    at.and_then(|at| cells.get(at)).map_or("", String::as_str)
}

/// The parents in a cell such as `REQ001, REQ002`. Doorstop puts a hash after each, which is
/// dropped: `REQ001:9TcF…=`.
fn parents(cell: &str) -> impl Iterator<Item = Reference> {
    let pieces = cell.split([',', ';', '\n']).map(str::trim).filter(|piece| !piece.contains("://"));
    let pieces = pieces.map(|piece| {
        piece
            .rsplit_once(':')
            .filter(|(_, hash)| hash.is_empty() || hash.len() >= 32)
            .map_or(piece, |(id, _)| id)
    });
    let words = pieces.flat_map(|piece| {
        if piece.split(' ').all(id::looks_like_id) {
            piece.split(' ').collect()
        } else {
            vec![piece]
        }
    });
    words
        .filter(|word| {
            word.contains(char::is_alphanumeric)
                && !["n/a", "na", "none"].contains(&word.to_lowercase().as_str())
        })
        .map(|id| Reference::new(id, ReferenceForm::Id))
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
