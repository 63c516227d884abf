//! OpenFastTrace: a line `dsn~name~1` under a heading, with `Covers:` and `Needs:` below it.

use std::ops::Range;

use crate::model::{Need, Reference, ReferenceForm};
use crate::spec::attributes;
use crate::spec::entry::{Body, Document, Parsed, Rank, RequirementBody};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::requirements::{Definition, label};
use crate::spec::markdown::syntax::{Block, BlockKind, Inline, Style};

pub fn recognises(text: &str) -> bool {
    let mut is_fenced = false;
    text.contains('~')
        && text.lines().any(|line| {
            is_fenced ^= line.starts_with("```");
            !is_fenced && is_id(line.trim_end().trim_matches('`'))
        })
}

fn is_id(word: &str) -> bool {
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "._-".contains(c))
    };
    let [kind, name, revision] = word.split('~').collect::<Vec<_>>()[..] else { return false };
    is_name(kind) && is_name(name) && revision.parse::<u32>().is_ok()
}

// @req SCS-SPEC-018
pub fn read(document: &Document, parsed: &mut Parsed) {
    let mut markdown = MarkdownDocument::of(document);
    let switched_off = switched_off(document.text.lines());
    markdown
        .blocks
        .retain(|block| !switched_off.iter().any(|lines| lines.contains(block.lines.start())));
    let mut definitions = Vec::new();
    let mut keywords = Vec::new();
    for at in 0..markdown.blocks.len() {
        let Some(id) = defined_id(&markdown.blocks[at]) else { continue };
        markdown.blocks[at].content = Inline::default();
        let heading = at
            .checked_sub(1)
            .filter(|&above| matches!(markdown.blocks[above].kind, BlockKind::Heading(_)));
        let first = heading.unwrap_or(at);
        definitions
            .push((first, Definition::in_block(id, Rank::Heading, &markdown.blocks[first], 0, 0)));
        keywords.push(labels(&markdown.blocks, at + 1));
    }
    markdown.add_entries(document, definitions, parsed);
    for (entry, labels) in parsed.entries.iter_mut().zip(keywords) {
        if let Body::Requirement(body) = &mut entry.body {
            add_keywords(body, &labels);
        }
    }
}

/// The lines between `<!-- oft:off -->` and `<!-- oft:on -->`.
pub fn switched_off<'t>(lines: impl Iterator<Item = &'t str>) -> Vec<Range<u32>> {
    let mut ranges: Vec<Range<u32>> = Vec::new();
    for (line, number) in lines.zip(1..).filter(|(line, _)| line.starts_with("<!--")) {
        match ranges.last_mut().filter(|range| range.end == u32::MAX) {
            Some(open) if line.contains("oft:on") => open.end = number,
            None if line.contains("oft:off") => ranges.push(number..u32::MAX),
            _ => {}
        }
    }
    ranges
}

fn defined_id(block: &Block) -> Option<String> {
    let text = block.content.text.trim();
    let is_alone =
        matches!(block.kind, BlockKind::Paragraph | BlockKind::Continuation) && block.depth == 0;
    (is_alone && is_id(text) && !block.content.has(0, Style::Link)).then(|| text.into())
}

/// The labels from block `from` on, up to the next heading or id.
fn labels(blocks: &[Block], from: usize) -> Vec<(String, String)> {
    let own = (from..blocks.len()).take_while(|&at| {
        !matches!(blocks[at].kind, BlockKind::Heading(_)) && defined_id(&blocks[at]).is_none()
    });
    own.filter(|&at| blocks[at].depth == 0)
        .filter_map(|at| label(blocks, at))
        .map(|(name, value, _)| (name, value))
        .collect()
}

fn add_keywords(body: &mut RequirementBody, labels: &[(String, String)]) {
    let words = |keyword: &'static str| {
        let values = labels.iter().filter(move |(name, _)| name == keyword);
        values.flat_map(|(_, value)| value.split([',', ' ', ']'])).filter(|word| !word.is_empty())
    };
    let covered = words("Covers")
        .map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()))
        .filter(|word| is_id(word));
    body.parents.extend(covered.map(|id| Reference::new(id, ReferenceForm::Id)));
    body.needs.clear();
    for word in words("Needs") {
        match attributes::needs(word) {
            Some(needs) => body.needs.extend(needs),
            None => {
                body.kinds_of_children.push(format!("{word}~"));
                body.needs.extend(Need::USUAL);
            }
        }
    }
}
