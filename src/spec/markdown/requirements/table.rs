//! Reads requirements from the rows of a table.

use super::leading_id::{self, IdInLine};
use super::sections::{Definition, is_all_struck};
use crate::model::RequirementState;
use crate::spec::attributes::Attribute;
use crate::spec::columns;
use crate::spec::entry::Rank;
use crate::spec::markdown::syntax::{Block, BlockKind, Inline, Style};
use crate::text::unwrapped;

/// What the columns of one table hold.
#[derive(Default)]
pub struct RequirementTable {
    headers: Vec<String>,
    id: usize,
    title: Option<usize>,
    text: Option<usize>,
    /// The headers name a title or a text, so the table defines requirements and does not only
    /// trace them.
    is_defining: bool,
}

impl RequirementTable {
    /// `below` holds the blocks after the header.
    pub fn new(header: &[Inline], below: &[Block]) -> Self {
        let headers: Vec<_> = header.iter().map(|cell| unwrapped(&cell.text)).collect();
        let rows: Vec<_> = below
            .iter()
            .map_while(
                |block| if let BlockKind::Row(cells) = &block.kind { Some(cells) } else { None },
            )
            .collect();
        // If any row starts with an id, the ids are in the first column, unless that is `Parent`.
        // Otherwise they are in the column called `ID`, or in the second column if the first only
        // numbers the rows, as in `| 1 | FR-1 | … |`.
        let is_counter = |cell: &Inline| !cell.text.contains(char::is_alphabetic);
        let starts_with_ids = headers.first().is_none_or(|first| Attribute::named(first).is_none())
            && rows.iter().any(|cells| cells.first().and_then(leading_id::at_start).is_some());
        let named_id = if starts_with_ids {
            None
        } else {
            headers.iter().position(|header| columns::is_id(header))
        };
        let id = named_id
            .unwrap_or(usize::from(rows.iter().all(|cells| cells.first().is_some_and(is_counter))));
        let title = columns::title(&headers).filter(|&at| at != id);
        let named_text = columns::text(&headers, id);
        // If no header names a title or a text, take the longest column after the id that is not an
        // attribute such as `Status`.
        let length = |&at: &usize| {
            rows.iter().filter_map(|cells| cells.get(at)).map(|cell| cell.text.len()).sum::<usize>()
        };
        let others = (id + 1..headers.len())
            .rev()
            .filter(|&at| Some(at) != title && Attribute::named(&headers[at]).is_none());
        let longest = if title.is_none() { others.max_by_key(length) } else { None };
        Self {
            id,
            title,
            text: named_text.or(longest),
            is_defining: named_text.or(title).is_some(),
            headers,
        }
    }

    // @req SCS-SPEC-008
    pub fn definition(&self, cells: &[Inline]) -> Option<(IdInLine, Definition)> {
        let first = cells.get(self.id)?;
        let leading = leading_id::at_start(first)?;
        let mut definition =
            Definition::new(&leading.id, if self.is_defining { Rank::Row } else { Rank::Loose });
        definition.note(&leading.note);
        definition.body.require("note", &leading.note);
        let main = cells.get(self.text.or(self.title).unwrap_or(self.id + 1));
        let is_struck = main.is_some_and(|cell| is_all_struck(cell, 0));
        if first.has(leading.range.start, Style::Struck) || is_struck {
            definition.body.state = Some(RequirementState::Retired);
        }
        definition.heading = first.text_in_force(leading.rest);
        for (at, cell) in cells.iter().enumerate().filter(|&(at, cell)| {
            at > self.id || (at < self.id && cell.text.contains(char::is_alphabetic))
        }) {
            let header = self.headers.get(at).map_or("", String::as_str);
            definition.body.require_field(header, &cell.targets.join(" "));
            let text = if definition.body.state.is_some() {
                cell.text.clone()
            } else {
                cell.text_in_force(0)
            };
            match self.headers.get(at) {
                _ if Some(at) == self.title => definition.heading = text,
                _ if Some(at) == self.text => definition.texts.insert(0, text),
                Some(header) if !columns::is_criterion(header) => {
                    definition.body.set(header, &unwrapped(&text))
                }
                _ => definition.texts.push(text),
            }
        }
        Some((leading, definition))
    }
}
