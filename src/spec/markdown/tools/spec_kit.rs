//! GitHub's Spec Kit: `specs/001-cart/spec.md`, with `tasks.md` beside it.

use crate::model::{EntryKind, RequirementState, id};
use crate::spec::entry::{Document, FeaturePlace, Rank};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::requirements::{Definition, definitions, leading_id};
use crate::spec::markdown::syntax::{Block, BlockKind};
use crate::spec::markdown::tasks;
use crate::spec::parsed::Parsed;

/// The prefixes of success criteria, user stories, assumptions, edge cases and open questions.
const INFORMATIVE: [&str; 7] = ["SC", "US", "A", "AS", "ASM", "EC", "OQ"];

pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    let [above @ .., "specs", _, "spec.md"] = parts else { return None };
    if above.contains(&"openspec") { None } else { FeaturePlace::of_folder(parts) }
}

/// Agent OS has the same layout, in `agent-os/specs`. Its specs mostly have no ids.
pub fn agent_os_feature(parts: &[&str]) -> Option<FeaturePlace> {
    let [.., "agent-os" | ".agent-os", _, _, _] = parts else { return None };
    feature(parts)
}

pub fn owned_folder(parts: &[&str]) -> Option<usize> {
    feature(parts).map(|_| parts.len() - 1)
}

// @req SCS-SPEC-015
pub fn read(document: &Document, parsed: &mut Parsed) {
    if document.kind == EntryKind::Task {
        return tasks::read(document, parsed);
    }
    let markdown = MarkdownDocument::of(document);
    let stories =
        markdown.blocks.iter().enumerate().filter_map(|(at, block)| Some((at, story(block)?)));
    let mut definitions: Vec<_> = stories.chain(definitions::by_id(&markdown.blocks)).collect();
    // An id in the document's title may be the number of a ticket, so it defines nothing.
    definitions.retain(|&(at, _)| !matches!(markdown.blocks[at].kind, BlockKind::Heading(1)));
    for (_, definition) in definitions
        .iter_mut()
        .filter(|(_, definition)| INFORMATIVE.contains(&id::prefix(&definition.id)))
    {
        definition.body.state.get_or_insert(RequirementState::Informative);
    }
    markdown.add_entries(document, definitions, parsed);
}

/// `### User Story 1 - Buy (Priority: P1)` defines `US1`. In other languages, a story is known by
/// the priority at its end.
fn story(block: &Block) -> Option<Definition> {
    let BlockKind::Heading(_) = block.kind else { return None };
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
    let number = id::leading_word(&text[digits..]);
    let rest = leading_id::without_separators(&text[digits + number.len()..]);
    is_story.then(|| {
        Definition::in_block(
            format!("US{number}"),
            Rank::Heading,
            block,
            digits,
            text.len() - rest.len(),
        )
    })
}
