//! The blocks that define a requirement by its id.

use std::collections::{HashMap, HashSet};

use super::label::label;
use super::leading_id::{self, Lead};
use super::sections::Start;
use super::table::Table;
use crate::model::id;
use crate::spec::entry::{Rank, is_normative};
use crate::spec::markdown::syntax::{Block, Inline, Kind, Style};
use crate::text::loose;

/// The starts of the headings under which ids are only mentioned.
const MENTIONING: [&str; 15] = [
    "related-req",
    "related-doc",
    "related-spec",
    "related-stor",
    "see-also",
    "references",
    "traceability-matrix",
    "requirements-traceability",
    "changelog",
    "change-log",
    "change-history",
    "revision-history",
    "version-history",
    "clarifications",
    "table-of-contents",
];
pub const ID_KEYS: [&str; 4] = ["id", "docid", "requirementid", "reqid"];

/// Every block that defines a requirement by its id.
// @req SCS-SPEC-008
pub fn by_id(blocks: &[Block]) -> Vec<(usize, Start)> {
    let mut found = Vec::new();
    let mut table = Table::default();
    // The level of the heading under which ids are only mentioned.
    let mut mentioning = None;
    for (at, block) in blocks.iter().enumerate() {
        let start = match &block.kind {
            Kind::Heading(level) => {
                let start = in_heading(blocks, at);
                mentioning = mentioning
                    .filter(|outer| outer < level)
                    .or((start.is_none() && is_mentioning(block)).then_some(*level));
                start
            }
            Kind::Header(cells) => {
                table = Table::new(cells, &blocks[at + 1..]);
                None
            }
            Kind::Row(cells) => table.start(cells),
            Kind::Item(_) | Kind::Paragraph | Kind::Continuation => in_line(block),
            Kind::Verbatim(_) | Kind::Break => None,
        };
        let is_rule = |start: &Start| {
            start.rank >= Rank::HeadingEnd
                || is_normative(&block.content.text)
                || start.texts.iter().any(|text| is_normative(text))
        };
        if let Some((lead, start)) =
            start.filter(|(_, start)| mentioning.is_none() || is_rule(start))
        {
            found.push((at, lead.doubtful_family().map(String::from), start));
        }
    }
    without_local_ids(without_lone_doubts(found))
}

fn is_mentioning(heading: &Block) -> bool {
    let words = id::slug(&heading.content.text);
    let words = words.trim_start_matches(|c: char| c.is_numeric() || c == '-');
    words == "related" || MENTIONING.iter().any(|start| words.starts_with(start))
}

fn in_heading(blocks: &[Block], at: usize) -> Option<(Lead, Start)> {
    let block = &blocks[at];
    if let Some(lead) = leading_id::at_start(&block.content) {
        let mut start =
            Start::in_block(&lead.id, Rank::Heading, block, lead.range.start, lead.rest);
        start.note(&lead.note);
        return Some((lead, start));
    }
    let title_from = block.content.text.len()
        - block
            .content
            .text
            .trim_start_matches(|c: char| c.is_numeric() || c == '.' || c == ' ')
            .len();
    if let Some(lead) = id_label(blocks, at + 1) {
        let start = Start::in_block(&lead.id, Rank::Heading, block, title_from, title_from);
        return Some((lead, start));
    }
    let (lead, bracket) = leading_id::at_end(&block.content)?;
    let mut start =
        Start::in_block(&lead.id, Rank::HeadingEnd, block, lead.range.start, title_from);
    start.heading = block.content.text.get(title_from..bracket)?.into();
    Some((lead, start))
}

/// The id of an `ID:` line among the first blocks from `from` on, before any heading.
pub fn id_label(blocks: &[Block], from: usize) -> Option<Lead> {
    const MAX_BLOCKS: usize = 8;
    let mut below = (from..blocks.len())
        .take(MAX_BLOCKS)
        .take_while(|&at| !matches!(blocks[at].kind, Kind::Heading(_)));
    below.find_map(|at| {
        let (_, value, _) =
            label(blocks, at).filter(|(name, ..)| ID_KEYS.contains(&loose(name).as_str()))?;
        leading_id::at_start(&Inline::plain(&value))
    })
}

fn in_line(block: &Block) -> Option<(Lead, Start)> {
    if let Some(found) = bracketed(block) {
        return Some(found);
    }
    let lead = leading_id::at_start(&block.content)?;
    let between = &block.content.text[lead.range.end..lead.rest];
    let is_bold = block.content.has(lead.range.start, Style::Bold);
    let has_colon = between.contains([':', '：']);
    let rank = match block.kind {
        Kind::Item(_) if lead.is_label => Rank::Item,
        Kind::Item(_) if lead.doubtful_family().is_none() => Rank::Loose,
        Kind::Paragraph if is_bold || has_colon => Rank::Item,
        // Wrapping can put any id at the start of a line.
        Kind::Continuation
            if lead.range.start == 0
                && (has_colon || (is_bold && between.contains(['—', '–']))) =>
        {
            Rank::Item
        }
        _ => return None,
    };
    let mut start = Start::in_block(&lead.id, rank, block, lead.range.start, lead.rest);
    start.note(&lead.note);
    Some((lead, start))
}

/// tracey's `r[cart.sum]`, or `r[cart.sum+2]` with a version, at the start of a paragraph.
fn bracketed(block: &Block) -> Option<(Lead, Start)> {
    let text = &block.content.text;
    let (inner, after) = text.strip_prefix("r[")?.split_once(']')?;
    let name = inner
        .split(['+', ' '])
        .next()
        .filter(|name| !name.is_empty() && id::leading_word(name) == *name)?;
    let is_alone = matches!(block.kind, Kind::Paragraph) || after.is_empty();
    let is_code = block.content.has(0, Style::Code);
    let has_verb = inner.split_once(' ').is_some_and(|(_, rest)| !rest.contains('='));
    if !is_alone || is_code || has_verb {
        return None;
    }
    let rest = text.len() - after.trim_start().len();
    // Its marker leaves no doubt, as a known prefix does not.
    let lead = Lead { id: "REQ".into(), range: 0..rest, rest, note: String::new(), is_label: true };
    Some((lead, Start::in_block(name, Rank::Heading, block, 0, rest)))
}

/// `S3: storage` is no requirement, but `R1`, `R2` and `R3` are.
fn without_lone_doubts(found: Vec<(usize, Option<String>, Start)>) -> Vec<(usize, Start)> {
    let mut families = HashMap::<_, HashSet<_>>::new();
    for (_, family, start) in &found {
        families.entry(family.clone()).or_default().insert(start.id.clone());
    }
    let is_among_others = |family: &Option<String>, start: &Start| {
        let least = if start.id.contains(char::is_numeric) { 2 } else { 3 };
        family.is_none()
            || families[family].len() >= least
            || (start.rank == Rank::Heading && start.id.matches(char::is_numeric).count() > 2)
    };
    found
        .into_iter()
        .filter(|(_, family, start)| is_among_others(family, start))
        .map(|(at, _, start)| (at, start))
        .collect()
}

/// An `AC-1` under each of several requirements is their text, and no id.
fn without_local_ids(mut starts: Vec<(usize, Start)>) -> Vec<(usize, Start)> {
    let headed: HashSet<_> = starts
        .iter()
        .filter(|(_, start)| start.rank > Rank::Item)
        .map(|(_, start)| leading_id::prefix(&start.id).to_owned())
        .collect();
    let mut owners = HashMap::new();
    let mut local_families = HashSet::new();
    let mut owner = None;
    for (at, start) in &starts {
        let family = leading_id::prefix(&start.id).to_owned();
        if headed.contains(&family) {
            owner = Some(*at);
        } else if start.rank == Rank::Item
            && owner.is_some()
            && owners.insert(&start.id, owner).is_some_and(|earlier| earlier != owner)
            && family == "AC"
        {
            local_families.insert(family);
        }
    }
    starts.retain(|(_, start)| !local_families.contains(leading_id::prefix(&start.id)));
    starts
}
