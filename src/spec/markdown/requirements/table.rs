//! Requirements as the rows of a table.

use super::leading_id::{self, Lead};
use super::sections::Start;
use crate::model::RequirementState;
use crate::spec::attributes::Attribute;
use crate::spec::columns;
use crate::spec::entry::Rank;
use crate::spec::markdown::syntax::{Block, Inline, Kind, Style};
use crate::text::unwrapped;

/// What the columns of one table hold.
#[derive(Default)]
pub struct Table {
    headers: Vec<String>,
    id: usize,
    title: Option<usize>,
    text: Option<usize>,
    /// Its headers say that it defines things, and does not merely trace them.
    is_defining: bool,
}

impl Table {
    /// `below` is the blocks after the header.
    pub fn new(header: &[Inline], below: &[Block]) -> Self {
        let headers: Vec<_> = header.iter().map(|cell| unwrapped(&cell.text)).collect();
        let rows: Vec<_> = below
            .iter()
            .map_while(|block| if let Kind::Row(cells) = &block.kind { Some(cells) } else { None })
            .collect();
        let is_counter = |cell: &Inline| !cell.text.contains(char::is_alphabetic);
        let starts_with_ids =
            rows.iter().any(|cells| cells.first().and_then(leading_id::at_start).is_some());
        let named_id =
            headers.iter().position(|header| columns::is_id(header)).filter(|_| !starts_with_ids);
        let id = named_id
            .unwrap_or(usize::from(rows.iter().all(|cells| cells.first().is_some_and(is_counter))));
        let title = columns::title(&headers).filter(|&at| at != id);
        let named_text = columns::text(&headers, id);
        let length = |&at: &usize| {
            rows.iter().filter_map(|cells| cells.get(at)).map(|cell| cell.text.len()).sum::<usize>()
        };
        let others = (id + 1..headers.len())
            .rev()
            .filter(|&at| Some(at) != title && Attribute::named(&headers[at]).is_none());
        let longest = others.max_by_key(length).filter(|_| title.is_none());
        Self {
            id,
            title,
            text: named_text.or(longest),
            is_defining: named_text.or(title).is_some(),
            headers,
        }
    }

    // @req SCS-SPEC-008
    pub fn start(&self, cells: &[Inline]) -> Option<(Lead, Start)> {
        let first = cells.get(self.id)?;
        let lead = leading_id::at_start(first)?;
        let mut start =
            Start::new(&lead.id, if self.is_defining { Rank::Row } else { Rank::Loose });
        start.note(&lead.note);
        let main = cells.get(self.text.or(self.title).unwrap_or(self.id + 1));
        let is_struck = |cell: &Inline| {
            cell.has(0, Style::Struck)
                && !leading_id::note(cell.standing(0).trim()).1.contains(char::is_alphanumeric)
        };
        if first.has(lead.range.start, Style::Struck) || main.is_some_and(is_struck) {
            start.body.state = Some(RequirementState::Retired);
        }
        start.heading = first.standing(lead.rest);
        for (at, cell) in cells.iter().enumerate().filter(|&(at, cell)| {
            at > self.id || (at < self.id && cell.text.contains(char::is_alphabetic))
        }) {
            let text =
                if start.body.state.is_some() { cell.text.clone() } else { cell.standing(0) };
            match self.headers.get(at) {
                _ if Some(at) == self.title => start.heading = text,
                _ if Some(at) == self.text => start.texts.insert(0, text),
                Some(header) if !columns::is_criterion(header) => {
                    start.body.set(header, &unwrapped(&text))
                }
                _ => start.texts.push(text),
            }
        }
        Some((lead, start))
    }
}
