//! Makes a requirement from one row, given the headers above it.

use std::collections::HashMap;

use super::row::{CellMark, Row};
use crate::model::{Reference, ReferenceForm, RequirementState, id};
use crate::spec::attributes::Attribute;
use crate::spec::columns::{self, Roles};
use crate::spec::date;
use crate::spec::entry::{Body, Document, Entry, RequirementBody, text_fingerprint};

/// The header of a table, and what its rows have said so far.
pub struct SheetTable {
    pub headers: Vec<String>,
    pub roles: Roles,
    /// Further columns with the header of the ids. They start other tables, beside this one.
    pub ids_beside: Vec<usize>,
    /// The columns of the text. An export may repeat its header.
    texts: Vec<usize>,
    /// Azure DevOps's `Title 1`, `Title 2` and so on. The one that is filled gives a row's depth.
    levels: Vec<usize>,
    /// The latest row of each depth above the current row, as its depth and its id.
    ancestors: Vec<(usize, String)>,
    /// Maps Jira's `Issue id` to the key, because the `Parent` column holds ids and not
    /// keys.
    pub keys: HashMap<String, String>,
}

pub struct RowEntry {
    pub entry: Entry,
    pub has_bad_date: bool,
}

impl SheetTable {
    /// `None` unless `headers` have an id column, and a title or text column.
    pub fn new(headers: &[String], document: &Document) -> Option<Self> {
        let roles = Roles::new(headers, document.columns);
        let id = roles.id?;
        let ids_beside: Vec<_> =
            (id + 1..headers.len()).filter(|&at| headers[at] == headers[id]).collect();
        let columns = || 0..headers.len();
        let level =
            |at: &usize| columns::plain(&headers[*at]).strip_prefix("title")?.parse::<u8>().ok();
        let mut levels: Vec<_> =
            columns().filter(|at| roles.title.is_none() && level(at).is_some()).collect();
        levels.sort_by_key(level);
        let is_text = |&at: &usize| {
            roles.text.is_some_and(|text| {
                at >= text && columns::plain(&headers[at]) == columns::plain(&headers[text])
            })
        };
        let texts = columns().filter(is_text).collect();
        (roles.title.or(roles.text).is_some() || !levels.is_empty()).then(|| Self {
            headers: headers.into(),
            roles,
            ids_beside,
            texts,
            levels,
            ancestors: Vec::new(),
            keys: HashMap::new(),
        })
    }

    /// Whether the column holds the id, the title, the text, the parents or the status.
    pub fn is_essential(&self, column: usize) -> bool {
        let name = self.attribute(column);
        name.is_none_or(|name| Attribute::named(name).is_some())
    }

    /// The name under which a column is kept. `None` for the id, the title and the text.
    fn attribute(&self, column: usize) -> Option<&str> {
        let header = self.headers.get(column).map_or("", String::as_str);
        if self.texts.contains(&column) || self.levels.contains(&column) {
            None
        } else if header.is_empty() {
            Some("")
        } else {
            self.roles.attribute(column, header)
        }
    }

    // @req SCS-SPEC-013, SCS-SPEC-027
    pub fn entry(&mut self, row: &Row, document: &Document) -> RowEntry {
        let left_of_id = self
            .roles
            .id
            .map(|at| row.in_force(at))
            .filter(|left| !left.is_empty() && id::leading_word(left) == *left);
        let id = id::with_plain_hyphens(left_of_id.unwrap_or(row.stored(self.roles.id)));
        let depth = self.levels.iter().position(|&at| !row.shown(at).is_empty());
        let title_at = self.roles.title.or(depth.map(|depth| self.levels[depth]));
        let main = self.texts.iter().copied().find(|&at| !row.shown(at).is_empty()).or(title_at);
        let is_retired = self.roles.id.into_iter().chain(main).any(|at| row.is_struck_out(at));
        // A retired requirement keeps what is struck through, because that may be all of it.
        let cell = |at: usize| if is_retired { row.shown(at) } else { row.in_force(at) };
        let text = joined(self.texts.iter().map(|&at| cell(at)));
        let mut body = RequirementBody::titled(&id, title_at.map_or("", cell), &text);
        // Released locks have a fingerprint of the two cells as they are stored.
        body.wording.words =
            text_fingerprint(row.stored(self.roles.title), row.stored(self.roles.text));
        body.state = is_retired.then_some(RequirementState::Retired);
        let mut dates = [None, None];
        let mut has_bad_date = false;
        for at in (0..row.cells.len()).filter(|&at| !cell(at).is_empty()) {
            match self.attribute(at).map(columns::plain).as_deref() {
                Some("issueid") => drop(self.keys.insert(cell(at).into(), id.to_string())),
                Some("objectheading") if text.is_empty() => {
                    body.state.get_or_insert(RequirementState::Informative);
                }
                Some(key @ ("created" | "createdat" | "updated" | "updatedat")) => {
                    let date = date::parse(cell(at)).ok();
                    has_bad_date |= date.is_none();
                    dates[usize::from(key.starts_with('u'))] = date;
                }
                Some(_) => self.set(&mut body, at, cell(at)),
                None if self.levels.contains(&at) && Some(at) != title_at => {
                    body.require("title", cell(at))
                }
                None => {}
            }
        }
        self.require_links(&mut body, row);
        if let Some(depth) = depth {
            self.ancestors.retain(|(own, _)| *own < depth);
            if let (Some((_, parent)), []) = (self.ancestors.last(), &body.parents[..]) {
                body.parents.push(Reference::new(parent, ReferenceForm::Id));
            }
            self.ancestors.push((depth, id.to_string()));
        }
        let [created_at, updated_at] = dates;
        let entry =
            document.entry(&id, row.lines.clone().unwrap_or(1..=u32::MAX), Body::Requirement(body));
        RowEntry {
            entry: Entry { row: Some(row.number), created_at, updated_at, ..entry },
            has_bad_date,
        }
    }

    /// Adds a row whose id cell is merged with that of `body`'s row, and is the `nth` below that.
    // @req SCS-SPEC-027
    pub fn continue_entry(&self, body: &mut RequirementBody, row: &Row, nth: u32) {
        for at in (0..row.cells.len()).filter(|&at| !row.is_covered(at)) {
            let text = row.in_force(at);
            if self.attribute(at).is_some() {
                self.set(body, at, text);
            } else if !text.is_empty() {
                body.description
                    .extend([if body.description.is_empty() { "" } else { "\n" }, text]);
                body.require(&format!("text {nth} {at}"), text);
            }
        }
        self.require_links(body, row);
    }

    fn set(&self, body: &mut RequirementBody, column: usize, value: &str) {
        let name = self.attribute(column).unwrap_or_default();
        let has_parent_keys =
            || self.headers.iter().any(|header| columns::plain(header) == "parentkey");
        match Attribute::named(name) {
            _ if name.is_empty() => body.require(name, value),
            Some(Attribute::Parents) => {
                body.require_field(name, value);
                if !(matches!(columns::plain(name).as_str(), "parent" | "parentid")
                    && has_parent_keys())
                {
                    body.parents.extend(parents(value));
                }
            }
            _ => body.set(name, value),
        }
    }

    // @req SCS-DRIFT-006
    fn require_links(&self, body: &mut RequirementBody, row: &Row) {
        for (at, mark) in &row.marks {
            if let CellMark::Link(target) = mark {
                body.require_field(self.attribute(*at).unwrap_or_default(), target);
            }
        }
    }
}

fn joined<'t>(texts: impl Iterator<Item = &'t str>) -> String {
    texts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join("\n")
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
