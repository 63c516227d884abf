//! OpenFastTrace: a line `dsn~name~1` under a heading, with `Covers:` and `Needs:` below it.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::model::{EvidenceKind, PlacedTagItem, Reference, ReferenceForm, TagItem, id};
use crate::spec::entry::{Body, Document, Entry, Rank, RequirementBody};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::requirements::{Definition, label, sections};
use crate::spec::markdown::syntax::{Block, BlockKind, Inline, Style, unfenced_lines};
use crate::spec::parsed::Parsed;
use crate::spec::tool::Tool;

const COVERS: &str = "Covers";
const NEEDS: &str = "Needs";
const KEYWORDS: [&str; 7] =
    [COVERS, NEEDS, "Depends", "Tags", "Description", "Rationale", "Comment"];

pub fn recognises(text: &str) -> bool {
    let defines = |line: &str| is_id(line.trim_end().trim_matches('`')) || forward(line).is_some();
    text.contains('~') && lines_in_force(text).any(|(line, _)| defines(line))
}

/// The lines that are neither in a fence nor switched off, with their numbers.
fn lines_in_force(text: &str) -> impl Iterator<Item = (&str, u32)> {
    let switched_off = switched_off(text.lines());
    unfenced_lines(text)
        .filter(move |(_, number)| !switched_off.iter().any(|off| off.contains(number)))
}

fn is_id(word: &str) -> bool {
    id::typed(word).is_some()
}

// @req SCS-SPEC-018, SCS-SPEC-033
pub fn read(document: &Document, parsed: &mut Parsed) {
    let mut blocks = MarkdownDocument::of(document).blocks;
    let switched_off = switched_off(document.text.lines());
    blocks.retain(|block| !switched_off.iter().any(|lines| lines.contains(block.lines.start())));
    let mut definitions = Vec::new();
    let mut labels = Vec::new();
    let lines: Vec<_> = document.text.lines().collect();
    for at in 0..blocks.len() {
        let Some(id) = defined_id(&blocks[at]) else { continue };
        blocks[at].content = Inline::default();
        let first =
            at.checked_sub(1).filter(|&above| blocks[above].level().is_some()).unwrap_or(at);
        definitions.push((first, Definition::in_block(id, Rank::Heading, &blocks[first], 0, 0)));
        labels.push(keywords(&blocks, at + 1, &lines));
    }
    parsed.entries = sections::entries(document, &blocks, definitions);
    for (entry, labels) in parsed.entries.iter_mut().zip(labels) {
        if let Body::Requirement(body) = &mut entry.body {
            add_keywords(body, &entry.id, &labels);
        }
    }
    for (line, number) in lines_in_force(document.text) {
        parsed.entries.extend(forward(line).map(|item| entry(document.file, number, item)));
    }
}

/// The items that tags in source files define, as if one document had them all.
// @req SCS-SPEC-033
pub fn tag_items(items: &[PlacedTagItem]) -> Parsed {
    let entries = items.iter().map(|(file, line, item)| entry(file, *line, item.clone()));
    Parsed { entries: entries.collect(), ..Parsed::default() }
}

/// The entry of an item that has no text of its own.
fn entry(file: &str, line: u32, TagItem { id, covers, needs }: TagItem) -> Entry {
    let mut body = RequirementBody::new(&format!("Covers {covers}"), "");
    body.require("needs", &EvidenceKind::joined(&needs));
    make_item(&mut body, &id, [covers.as_str()].into_iter(), needs);
    Entry::new(id, file, line..=line, Body::Requirement(body))
}

/// The item that a forward in `line` defines. `dsn --> impl : req~sum~1` defines `dsn~sum~1`, which
/// covers `req~sum~1` and needs `impl`.
fn forward(line: &str) -> Option<TagItem> {
    let is_type = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphabetic());
    let (before, after) = line.split_once("-->")?;
    let kind = before.trim_end().rsplit(|c: char| !c.is_ascii_alphabetic()).next()?;
    let (needs, rest) = after.split_once(':')?;
    let covers = rest.split_whitespace().next()?.trim_matches(|c: char| !c.is_alphanumeric());
    let [_, name, revision] = id::typed(covers)?;
    let needs = needs.split(',').map(str::trim);
    (is_type(kind) && needs.clone().all(is_type)).then(|| TagItem {
        id: format!("{kind}~{name}~{revision}"),
        covers: covers.into(),
        needs: needs.map(EvidenceKind::new).collect(),
    })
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

/// The keywords from block `from` on, up to the next heading or id, each with a value. OpenFastTrace
/// reads by lines, whatever Markdown makes of them. So a keyword may stand right below a list, and
/// each bullet belongs to the keyword above it, even after a paragraph.
// @req SCS-SPEC-033
fn keywords(blocks: &[Block], from: usize, lines: &[&str]) -> Vec<(String, String)> {
    let own = (from..blocks.len()).take_while(|&at| {
        !matches!(blocks[at].kind, BlockKind::Heading(_)) && defined_id(&blocks[at]).is_none()
    });
    let is_indented = |block: &Block| {
        lines
            .get(*block.lines.start() as usize - 1)
            .is_none_or(|line| line.starts_with([' ', '\t', '>']))
    };
    let mut found = Vec::new();
    let mut open = None;
    for at in own {
        let block = &blocks[at];
        if let BlockKind::Item(_) = block.kind {
            found.extend(open.clone().map(|name| (name, block.content.text_in_force(0))));
        } else if let Some((name, value, _)) = label(blocks, at)
            && KEYWORDS.iter().any(|keyword| name.eq_ignore_ascii_case(keyword))
            && (block.depth == 0 || !is_indented(block))
        {
            let has_list = block.content.text.trim_end().ends_with(':');
            open = has_list.then(|| name.clone());
            found.push((name, value));
        } else {
            open.take_if(|name| !name.eq_ignore_ascii_case(COVERS));
        }
    }
    found
}

fn add_keywords(body: &mut RequirementBody, id: &str, labels: &[(String, String)]) {
    let words = |keyword: &'static str| {
        let values = labels.iter().filter(move |(name, _)| name.eq_ignore_ascii_case(keyword));
        let words = values.flat_map(|(_, value)| value.split([',', ' ', ']']));
        words.map(|word| word.trim_matches(|c: char| !c.is_alphanumeric()))
    };
    let needs = words(NEEDS).filter(|word| !word.is_empty()).map(EvidenceKind::new);
    let covers: BTreeSet<_> = words(COVERS).filter(|word| is_id(word)).collect();
    make_item(body, id, covers.into_iter(), needs.collect());
}

fn make_item<'c>(
    body: &mut RequirementBody,
    id: &str,
    covers: impl Iterator<Item = &'c str>,
    needs: Vec<EvidenceKind>,
) {
    body.parents.extend(covers.map(|id| Reference::new(id, ReferenceForm::Id)));
    body.needs = Some(needs);
    body.gives = id::typed(id).map(|[kind, ..]| EvidenceKind::new(kind));
    body.tool = Some(Tool::OpenFastTrace);
}
