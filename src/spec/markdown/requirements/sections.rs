//! Gathers the text of each requirement, given the blocks at which they start.
//!
//! A block belongs to the innermost requirement that reaches it. So a parent's text is not that of
//! its children, and an edit of one child leaves the others alone.

use super::label::{MAX_NAME_BYTES, label};
use super::leading_id;
use super::wording::{Wording, without_status_signs};
use crate::model::{RequirementState, id};
use crate::spec::attributes::{self, Attribute};
use crate::spec::entry::{Body, Document, Entry, Rank, RequirementBody};
use crate::spec::markdown::syntax::{Block, Kind, Style, Verbatim};
use crate::text::loose;

/// Labels that say something about a requirement, and are no part of its text.
const FIELDS: [&str; 12] = [
    "id",
    "requirementid",
    "priority",
    "moscow",
    "owner",
    "assignee",
    "author",
    "created",
    "updated",
    "lastupdated",
    "date",
    "estimate",
];

/// What a reader knows of a requirement from the block that starts it.
pub struct Start {
    /// As this document writes it.
    pub id: String,
    pub rank: Rank,
    pub reach: Reach,
    /// A heading's or a column's words.
    pub heading: String,
    /// Where the text starts in the block.
    pub text_from: usize,
    /// Text that is not in the block, as a row's is not.
    pub texts: Vec<String>,
    pub body: RequirementBody,
}

/// How far a requirement's text runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// To the end of the section, item, quote or row that it starts, or else to the next
    /// requirement or heading.
    Natural,
    /// It starts before its block, and runs to the end.
    Document,
}

impl Start {
    pub fn new(id: impl Into<String>, rank: Rank) -> Self {
        let body = RequirementBody::default();
        Self {
            id: id.into(),
            rank,
            reach: Reach::Natural,
            heading: String::new(),
            text_from: usize::MAX,
            texts: Vec::new(),
            body,
        }
    }

    /// One whose id stands at `id_at` in `block`, and whose words start at `rest`.
    // @req SCS-COV-004
    pub fn in_block(
        id: impl Into<String>,
        rank: Rank,
        block: &Block,
        id_at: usize,
        rest: usize,
    ) -> Self {
        let line = &block.content;
        let mut start = Self::new(id, rank);
        let standing = line.standing(rest);
        let is_all_struck = line.has(rest, Style::Struck)
            && !leading_id::note(standing.trim()).1.contains(char::is_alphanumeric);
        if line.has(id_at, Style::Struck) || is_all_struck {
            start.body.state = Some(RequirementState::Retired);
        }
        start.body.is_ticked = matches!(block.tick, Some('x' | '~'));
        if let Kind::Heading(_) = block.kind {
            start.heading =
                if start.body.state.is_some() { line.text[rest..].into() } else { standing };
            let last_note = start.heading.rfind(['(', '[']).map_or("", |at| {
                leading_id::note(line.text[rest..].get(at..).unwrap_or_default()).0
            });
            start.note(last_note);
        } else {
            start.text_from = rest;
            // `**FR-1: Sum the cart** It MUST…` has a title after all.
            let bold_end = line
                .style_end(id_at, Style::Bold)
                .or(line.style_end(rest, Style::Bold))
                .filter(|&end| end > rest);
            start.body.title = bold_end
                .map_or("", |end| line.text[rest..end].trim_end_matches([':', '：', '.', ' ']))
                .into();
        }
        start
    }

    /// Takes in what stands in brackets beside the id, such as `(deprecated)`.
    pub fn note(&mut self, note: &str) {
        let is_status = note
            .split_whitespace()
            .nth(1)
            .is_none_or(|word| ["by", "in", "-", "—"].contains(&word))
            || note.contains(char::is_numeric);
        if is_status {
            self.body.state = self.body.state.max(attributes::state(note));
        }
    }
}

/// A requirement whose text is being gathered.
struct Open {
    start: Start,
    /// The index of its first block.
    at: usize,
    last_line: u32,
    wording: Wording,
}

/// `starts` is in order, each with the index of its block.
// @req SCS-SPEC-008
pub fn entries(document: &Document, blocks: &[Block], starts: Vec<(usize, Start)>) -> Vec<Entry> {
    let mut starts = starts.into_iter().peekable();
    let mut open: Vec<Open> = Vec::new();
    let mut done = Vec::new();
    let mut labelled_until = 0;
    for (at, block) in blocks.iter().enumerate() {
        let is_start =
            |(index, start): &(usize, Start)| *index == at && start.reach == Reach::Natural;
        while let Some((_, start)) =
            starts.next_if(|(index, start)| *index == at && start.reach == Reach::Document)
        {
            open.push(Open::new(start, at, block));
        }
        let starts_here = starts.peek().is_some_and(is_start);
        while let Some(ended) =
            open.pop_if(|top| top.is_ended_by(&blocks[top.at], block, starts_here))
        {
            done.push(ended);
        }
        if let Some((_, start)) = starts.next_if(is_start) {
            // A passing mention is still part of the text around it.
            if let Some(outer) = open.last_mut().filter(|_| start.rank < Rank::Item) {
                outer.add(block);
            }
            let mut own = Open::new(start, at, block);
            own.wording.add("", &own.text(block, own.start.text_from));
            open.push(own);
        } else if let Some(top) = open.last_mut().filter(|_| at >= labelled_until) {
            match top.take_label(blocks, at) {
                Some(end) => labelled_until = end,
                None => top.add(block),
            }
        }
    }
    done.append(&mut open);
    done.sort_by_key(|open| (open.at, open.start.reach != Reach::Document));
    done.into_iter().map(|open| open.finish(document, blocks)).collect()
}

impl Open {
    fn new(mut start: Start, at: usize, block: &Block) -> Self {
        let mut wording = Wording::default();
        for text in start.texts.drain(..) {
            wording.add("\n\n", &text);
        }
        Self { start, at, last_line: *block.lines.end(), wording }
    }

    fn is_ended_by(&self, first: &Block, block: &Block, starts_another: bool) -> bool {
        if self.start.reach == Reach::Document {
            return false;
        }
        let leaves_item = block.depth < first.depth
            || (matches!(block.kind, Kind::Item(_)) && block.depth == first.depth);
        match (&first.kind, &block.kind) {
            _ if leaves_item || block.quotes < first.quotes => true,
            (Kind::Row(_), _) => true,
            (Kind::Heading(own), Kind::Heading(level)) => level <= own,
            (Kind::Heading(_) | Kind::Item(_), _) => false,
            (_, Kind::Heading(_)) => true,
            _ => starts_another && block.depth == first.depth,
        }
    }

    /// What is struck through no longer holds, unless all of the requirement is.
    fn text(&self, block: &Block, from: usize) -> String {
        let is_retired = self.start.body.state == Some(RequirementState::Retired);
        if is_retired {
            block.content.text.get(from..).unwrap_or_default().into()
        } else {
            block.content.standing(from)
        }
    }

    fn add(&mut self, block: &Block) {
        let text = self.text(block, 0);
        let is_title = self.start.reach == Reach::Document
            && self.wording.description().is_empty()
            && matches!(block.kind, Kind::Heading(1));
        match &block.kind {
            Kind::Break | Kind::Verbatim(Verbatim::Comment) if text.trim().is_empty() => return,
            _ if is_title => {}
            Kind::Row(cells) | Kind::Header(cells) => {
                let cells: Vec<_> =
                    cells.iter().map(|cell| cell.standing(0).trim().to_owned()).collect();
                self.wording.add("\n", &cells.join(" | "));
            }
            Kind::Heading(_) => self.wording.add_heading(&text),
            Kind::Continuation => self.wording.continue_with(&text),
            Kind::Item(Some(number)) => self.wording.add(&format!("\n{number}. "), &text),
            Kind::Item(None) => self.wording.add("\n- ", &text),
            _ => self.wording.add("\n\n", &text),
        }
        self.last_line = *block.lines.end();
    }

    /// If the block at `at` is a label such as `Parent: FR-1`, takes it in and says where it ends.
    fn take_label(&mut self, blocks: &[Block], at: usize) -> Option<usize> {
        if blocks[at].depth > blocks[self.at].depth + 1 {
            return None;
        }
        let (name, value, end) = label(blocks, at)?;
        let is_known = match Attribute::named(&name) {
            Some(Attribute::Parents) => loose(&name) != "links" && names_id(&value),
            Some(Attribute::Status) => {
                loose(&name) == "status" && self.may_state_status(blocks, at)
            }
            Some(Attribute::Needs) => attributes::needs(&value).is_some(),
            Some(Attribute::Type) => attributes::requirement_type(&value).is_some(),
            Some(_) => false,
            None => FIELDS.contains(&loose(&name).as_str()),
        };
        if !is_known {
            return None;
        }
        if !loose(&name).ends_with("id") || Attribute::named(&name).is_some() {
            self.start.body.set(&name.to_lowercase(), &value);
        }
        self.last_line = *blocks[end - 1].lines.end();
        Some(end)
    }

    /// Further on, or in a list that a colon leads into, `Status: rejected` is about something else:
    /// an alternative, or an order.
    // @req SCS-COV-004
    fn may_state_status(&self, blocks: &[Block], at: usize) -> bool {
        let is_on_the_entry = |block: &Block| {
            !matches!(block.kind, Kind::Heading(2..))
                || ["metadata", "attributes", "properties"]
                    .contains(&loose(&block.content.text).as_str())
        };
        let is_at_top = matches!(blocks[at].kind, Kind::Heading(_))
            || blocks[self.at + 1..at.max(self.at + 1)]
                .iter()
                .rfind(|block| matches!(block.kind, Kind::Heading(_)))
                .is_none_or(is_on_the_entry);
        let lead_in = blocks[self.at..at].iter().rfind(|block| {
            block.depth < blocks[at].depth || matches!(blocks[at].kind, Kind::Continuation)
        });
        let is_led_into = lead_in.is_some_and(|block| {
            block.content.text.trim_end().ends_with([':', '：'])
                && block.content.text.len() > MAX_NAME_BYTES
        });
        is_at_top && !is_led_into && !self.start.body.fields.contains_key("status")
    }

    fn finish(self, document: &Document, blocks: &[Block]) -> Entry {
        let Self {
            start: Start { id, rank, reach, heading, mut body, .. },
            at,
            last_line,
            wording,
        } = self;
        body.wording = wording.fingerprint(&heading);
        let titles =
            [without_status_signs(&heading), body.title, wording.first_sentence(), id.clone()];
        body.title = titles.into_iter().find(|title| !title.is_empty()).unwrap_or_default();
        body.description = wording.description().into();
        let first_line = if reach == Reach::Document { 1 } else { *blocks[at].lines.start() };
        Entry { rank, ..document.entry(&id, first_line..=last_line, Body::Requirement(body)) }
    }
}

fn names_id(value: &str) -> bool {
    let first = value.trim_start_matches(|c: char| !c.is_alphanumeric());
    let word = id::leading_word(first);
    leading_id::leading_id(first).is_some()
        || word.starts_with(char::is_numeric)
        || word.contains(['/', '.'])
        || loose(word) == "none"
}
