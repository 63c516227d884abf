//! Gathers the text of each requirement, given the blocks at which the requirements start.
//!
//! A block belongs to the innermost requirement that reaches it. So a parent's text does not
//! include the text of its children, and an edit of one child is no drift for the others.

use super::antecedents::{Antecedents, antecedents};
use super::label::{MAX_NAME_BYTES, label};
use super::leading_id;
use super::surroundings::Surroundings;
use super::wording::{Wording, nesting, without_status_signs};
use crate::model::{RequirementState, TextFingerprint, id};
use crate::spec::attributes::{self, Attribute};
use crate::spec::entry::{Body, Document, Entry, Rank, RequirementBody, is_normative};
use crate::spec::markdown::syntax::{Block, BlockKind, Inline, Style, Verbatim};
use crate::spec::needs;
use crate::text::loose;

/// Labels that become fields, and are not part of the description.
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

/// What a reader knows of a requirement from the block that defines it.
pub struct Definition {
    /// The id as this document writes it, without a feature in front.
    pub id: String,
    pub rank: Rank,
    pub reach: Reach,
    /// The words of the heading, or of the title column.
    pub heading: String,
    /// The offset in the block at which the requirement's text starts.
    pub text_from: usize,
    /// Text that is not in the block's content, such as the cells of a row.
    pub texts: Vec<String>,
    pub body: RequirementBody,
}

/// How far a requirement's text runs.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    /// To the end of the section, list item, quote or row that it starts. After a paragraph, to the
    /// next requirement or heading.
    Natural,
    /// From the start of the document to its end.
    Document,
}

impl Definition {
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

    /// A definition whose id is at `id_at` in `block`, and whose words start at `rest`.
    // @req SCS-COV-004
    pub fn in_block(
        id: impl Into<String>,
        rank: Rank,
        block: &Block,
        id_at: usize,
        rest: usize,
    ) -> Self {
        let line = &block.content;
        let mut definition = Self::new(id, rank);
        definition.require_preface(&line.text[..rest]);
        definition.body.require("links", &line.targets.join(" "));
        if line.has(id_at, Style::Struck) || is_all_struck(line, rest) {
            definition.body.state = Some(RequirementState::Retired);
        }
        definition.body.is_ticked = matches!(block.tick, Some('x' | '~'));
        if let BlockKind::Heading(_) = block.kind {
            definition.heading = if definition.body.state.is_some() {
                line.text[rest..].into()
            } else {
                line.text_in_force(rest)
            };
            let heading = definition.heading.clone();
            let last_note =
                heading.rfind(['(', '[']).map_or("", |at| leading_id::note(&heading[at..]).0);
            definition.note(last_note);
        } else {
            definition.text_from = rest;
            // In `**FR-1: Sum the cart** It MUST…`, the bold words are the title.
            let bold_end = line
                .style_end(id_at, Style::Bold)
                .or(line.style_end(rest, Style::Bold))
                .filter(|&end| end > rest);
            definition.body.title = bold_end
                .map_or("", |end| line.text[rest..end].trim_end_matches([':', '：', '.', ' ']))
                .into();
        }
        definition
    }

    /// Requires the words around the id, such as `admins` in `FR-1 (admins): …`. A section number,
    /// a priority such as `P1` and the word `Requirement` say nothing.
    // @req SCS-DRIFT-006
    fn require_preface(&mut self, preface: &str) {
        let own = id::slug(&self.id);
        let is_telling = |word: &&str| {
            let letters = word.trim_end_matches(char::is_numeric);
            !letters.is_empty()
                && !["p", "r"].contains(&letters)
                && !id::LABELS.contains(word)
                && !own.split('-').any(|part| part == *word)
        };
        let words = id::slug(preface);
        self.body
            .require("preface", &words.split('-').filter(is_telling).collect::<Vec<_>>().join(" "));
    }

    /// Applies the note in brackets beside the id. `(deprecated)` and `(superseded by FR-9)` retire
    /// the requirement, but `(deprecated fields only)` does not.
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

/// Whether all words of `line` from `from` on are struck through. A note may follow them:
/// `~~Sum the cart~~ (see FR-9)`.
pub fn is_all_struck(line: &Inline, from: usize) -> bool {
    line.has(from, Style::Struck)
        && !leading_id::note(line.text_in_force(from).trim()).1.contains(char::is_alphanumeric)
}

/// A longer value after a colon is a sentence, and no field.
const MAX_LABEL_BYTES: usize = 120;

/// A requirement whose text is being gathered.
struct OpenRequirement {
    definition: Definition,
    /// The index of the requirement's first block.
    at: usize,
    last_line: u32,
    wording: Wording,
    /// Where the links below its first block lead.
    targets: Vec<String>,
}

/// The entry for each definition. The definitions are in order, each with the index of its block.
// @req SCS-SPEC-008
pub fn entries(
    document: &Document,
    blocks: &[Block],
    definitions: Vec<(usize, Definition)>,
) -> Vec<Entry> {
    let mut definitions = definitions.into_iter().peekable();
    let mut open: Vec<OpenRequirement> = Vec::new();
    let mut done = Vec::new();
    let mut labelled_until = 0;
    for ((at, block), above) in blocks.iter().enumerate().zip(antecedents(blocks)) {
        let is_here = |(index, definition): &(usize, Definition)| {
            *index == at && definition.reach == Reach::Natural
        };
        while let Some((_, definition)) = definitions
            .next_if(|(index, definition)| *index == at && definition.reach == Reach::Document)
        {
            open.push(OpenRequirement::new(definition, at, block));
        }
        let starts_here = definitions.peek().is_some_and(is_here);
        while let Some(ended) =
            open.pop_if(|top| top.is_ended_by(&blocks[top.at], block, starts_here))
        {
            done.push(ended);
        }
        if let Some((_, definition)) = definitions.next_if(is_here) {
            // A line that only starts with an id may be a mention, so it also stays in the text
            // around it.
            if definition.rank < Rank::Item
                && let Some(outer) = open.last_mut()
            {
                outer.add(block);
            }
            let mut own = OpenRequirement::new(definition, at, block);
            own.wording.open_with(&own.text(block, own.definition.text_from));
            open.push(own);
        } else if at >= labelled_until
            && let Some(top) = open.last_mut()
        {
            match top.take_label(blocks, at, above) {
                Some(end) => labelled_until = end,
                None => top.add(block),
            }
        }
    }
    done.append(&mut open);
    done.sort_by_key(|open| (open.at, open.definition.reach != Reach::Document));
    let surroundings = Surroundings::new(blocks, done.iter().map(|open| open.at).collect());
    let finish = |mut open: OpenRequirement| {
        surroundings.require(
            open.at,
            open.last_line,
            open.wording.description(),
            &mut open.definition.body,
        );
        open.finish(document, blocks)
    };
    done.into_iter().map(finish).collect()
}

impl OpenRequirement {
    fn new(mut definition: Definition, at: usize, block: &Block) -> Self {
        let mut wording = Wording::default();
        for text in definition.texts.drain(..) {
            wording.add("\n\n", &text);
        }
        Self { definition, at, last_line: *block.lines.end(), wording, targets: Vec::new() }
    }

    fn is_ended_by(&self, first: &Block, block: &Block, starts_another: bool) -> bool {
        if self.definition.reach == Reach::Document {
            return false;
        }
        let leaves_item = block.depth < first.depth
            || (matches!(block.kind, BlockKind::Item(_)) && block.depth == first.depth);
        match (&first.kind, &block.kind) {
            _ if leaves_item || block.quotes < first.quotes => true,
            (BlockKind::Row(_), _) => true,
            (BlockKind::Heading(own), BlockKind::Heading(level)) => level <= own,
            (BlockKind::Heading(_) | BlockKind::Item(_), _) => false,
            (_, BlockKind::Heading(_)) => true,
            _ => starts_another && block.depth == first.depth,
        }
    }

    /// The block's text without what is struck through. A retired requirement keeps that text,
    /// because all of it may be struck through.
    fn text(&self, block: &Block, from: usize) -> String {
        let is_retired = self.definition.body.state == Some(RequirementState::Retired);
        if is_retired {
            block.content.text.get(from..).unwrap_or_default().into()
        } else {
            block.content.text_in_force(from)
        }
    }

    fn add(&mut self, block: &Block) {
        let text = self.text(block, 0);
        self.targets.extend(block.inlines().flat_map(|line| line.targets.clone()));
        let is_title = self.definition.reach == Reach::Document
            && self.wording.description().is_empty()
            && matches!(block.kind, BlockKind::Heading(1));
        if let BlockKind::Verbatim(Verbatim::Closed) = block.kind {
            self.definition.body.require("nesting", &nesting(&text));
        }
        match &block.kind {
            BlockKind::Break | BlockKind::Verbatim(Verbatim::Comment) if text.trim().is_empty() => {
                return;
            }
            _ if is_title => {}
            BlockKind::Row(cells) | BlockKind::Header(cells) => {
                let cells: Vec<_> =
                    cells.iter().map(|cell| cell.text_in_force(0).trim().to_owned()).collect();
                self.wording.add("\n", &cells.join(" | "));
            }
            BlockKind::Heading(_) => self.wording.add_heading(&text),
            BlockKind::Continuation => self.wording.continue_with(&text),
            BlockKind::Item(Some(number)) => self.wording.add(&format!("\n{number}. "), &text),
            BlockKind::Item(None) => self.wording.add("\n- ", &text),
            _ => self.wording.add("\n\n", &text),
        }
        self.last_line = *block.lines.end();
    }

    /// If the block at `at` is a label such as `Parent: FR-1`, applies it and returns the index of
    /// the block after it.
    fn take_label(&mut self, blocks: &[Block], at: usize, above: Antecedents) -> Option<usize> {
        if blocks[at].depth > blocks[self.at].depth + 1 {
            return None;
        }
        let (name, value, end) = label(blocks, at)?;
        let is_about_entry = self.is_about_entry(blocks, at, above);
        let is_known = match Attribute::named(&name) {
            Some(Attribute::Parents) => loose(&name) != "links" && names_id(&value),
            Some(Attribute::Status) => {
                loose(&name) == "status"
                    && is_about_entry
                    && !self.definition.body.fields.contains_key("status")
            }
            Some(Attribute::Needs) => needs::familiar(&value).is_some(),
            Some(Attribute::Type) => attributes::requirement_type(&value).is_some(),
            Some(_) => false,
            None => FIELDS.contains(&loose(&name).as_str()),
        };
        if !is_known {
            // The line below an empty `Waived:` is the next field, or the requirement's text.
            let is_left_empty = blocks[at].content.text.trim_end().ends_with([':', '：'])
                && blocks
                    .get(at + 1)
                    .is_some_and(|next| matches!(next.kind, BlockKind::Continuation))
                && Attribute::named(&name) != Some(Attribute::Needs);
            if !is_left_empty && is_about_entry {
                self.definition.body.take_note(&name, &value);
                if (1..=MAX_LABEL_BYTES).contains(&value.len()) {
                    self.definition.body.labels.push((name, value));
                }
            }
            return None;
        }
        // In a list of an order's fields, `Date: in ISO form` is no note about the requirement.
        // Nor is it where a sentence is wrapped just before `date: …`.
        let line_above = blocks[at.saturating_sub(1)].content.text.trim_end();
        let is_wrapped = matches!(blocks[at].kind, BlockKind::Continuation)
            && name.starts_with(char::is_lowercase)
            && !line_above.contains([':', '：'])
            && !line_above.ends_with(['.', '!', '。']);
        if is_wrapped || (Attribute::named(&name).is_none() && !is_about_entry) {
            self.definition.body.require(&name, &value);
        }
        if !loose(&name).ends_with("id") || Attribute::named(&name).is_some() {
            self.definition.body.set(&name.to_lowercase(), &value);
        } else if is_normative(&value) {
            self.definition.body.require(&name, &value);
        }
        self.last_line = *blocks[end - 1].lines.end();
        Some(end)
    }

    /// Whether the label at `at` is about the requirement itself. It is not under a later
    /// subheading, or in a list after a sentence with a colon. There `Status: rejected` may
    /// describe an alternative, or an order in a shop.
    // @req SCS-COV-004
    fn is_about_entry(&self, blocks: &[Block], at: usize, above: Antecedents) -> bool {
        let is_on_the_entry = |block: &Block| {
            !matches!(block.kind, BlockKind::Heading(2..))
                || ["metadata", "attributes", "properties"]
                    .contains(&loose(&block.content.text).as_str())
        };
        let is_at_top = matches!(blocks[at].kind, BlockKind::Heading(_))
            || above
                .heading
                .is_none_or(|heading| heading <= self.at || is_on_the_entry(&blocks[heading]));
        let lead_in = above.lead_in.filter(|&own| own >= self.at).map(|own| &blocks[own]);
        let is_led_into = lead_in.is_some_and(|block| {
            block.content.text.trim_end().ends_with([':', '：'])
                && block.content.text.len() > MAX_NAME_BYTES
        });
        is_at_top && !is_led_into
    }

    fn finish(self, document: &Document, blocks: &[Block]) -> Entry {
        let Self {
            definition: Definition { id, rank, reach, heading, mut body, .. },
            at,
            last_line,
            wording,
            targets,
        } = self;
        body.require("links", &targets.join(" "));
        body.wording = TextFingerprint::sum([body.wording, wording.fingerprint(&heading)]);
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
    leading_id::parse(first).is_some()
        || word.starts_with(char::is_numeric)
        || word.contains(['/', '.'])
        || loose(word) == "none"
}
