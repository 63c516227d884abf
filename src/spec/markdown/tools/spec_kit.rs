//! GitHub's Spec Kit: `specs/001-cart/spec.md`, with `tasks.md` beside it.

use crate::model::{EntryKind, RequirementState};
use crate::spec::entry::{Document, Parsed, Rank};
use crate::spec::markdown::document::Outline;
use crate::spec::markdown::requirements::{Start, definitions, leading_id};
use crate::spec::markdown::syntax::{Block, Kind};
use crate::spec::markdown::tasks;

/// Success criteria, user stories, assumptions, edge cases and questions.
const INFORMATIVE: [&str; 7] = ["SC", "US", "A", "AS", "ASM", "EC", "OQ"];

pub fn feature(parts: &[&str]) -> Option<String> {
    let [above @ .., "specs", feature, "spec.md"] = parts else { return None };
    (!above.contains(&"openspec")).then(|| feature.to_string())
}

pub fn territory(parts: &[&str]) -> Option<usize> {
    feature(parts).map(|_| parts.len() - 1)
}

// @req SCS-SPEC-015
pub fn read(document: &Document, parsed: &mut Parsed) {
    if document.kind == EntryKind::Task {
        return tasks::read(document, parsed);
    }
    let outline = Outline::of(document);
    let stories =
        outline.blocks.iter().enumerate().filter_map(|(at, block)| Some((at, story(block)?)));
    let mut starts: Vec<_> = stories.chain(definitions::by_id(&outline.blocks)).collect();
    // The title may hold a ticket's number.
    starts.retain(|&(at, _)| !matches!(outline.blocks[at].kind, Kind::Heading(1)));
    for (_, start) in
        starts.iter_mut().filter(|(_, start)| INFORMATIVE.contains(&leading_id::prefix(&start.id)))
    {
        start.body.state.get_or_insert(RequirementState::Informative);
    }
    outline.add_entries(document, starts, parsed);
}

/// `### User Story 1 - Buy (Priority: P1)` is `US1`, in whichever language it ends so.
fn story(block: &Block) -> Option<Start> {
    let Kind::Heading(_) = block.kind else { return None };
    let text = &block.content.text;
    let digits = text.find(|c: char| c.is_ascii_digit())?;
    let name = text[..digits].to_lowercase();
    let has_priority = text
        .trim_end_matches(|c: char| !c.is_ascii_alphanumeric())
        .rsplit([' ', '：', ':'])
        .next()
        .is_some_and(|last| matches!(last.as_bytes(), [b'P', b'0'..=b'9']));
    let is_story = name.contains("user story")
        || (has_priority && name.chars().filter(|c| c.is_alphabetic()).count() > 3);
    let number = crate::model::id::leading_word(&text[digits..]);
    let rest = leading_id::without_separators(&text[digits + number.len()..]);
    is_story.then(|| {
        Start::in_block(
            format!("US{number}"),
            Rank::Heading,
            block,
            digits,
            text.len() - rest.len(),
        )
    })
}
