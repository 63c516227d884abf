//! Kiro: `.kiro/specs/pay/requirements.md`, with `tasks.md` beside it. Other tools keep the same
//! documents in a plain `specs` folder.

use std::collections::{HashMap, HashSet};

use super::spec_workflow;
use crate::model::{EntryKind, RequirementState, id};
use crate::spec::entry::{Document, FeaturePlace, Rank, is_normative};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::requirements::{Definition, definitions, leading_id};
use crate::spec::markdown::syntax::{Block, BlockKind, Style};
use crate::spec::markdown::{plain, tasks};
use crate::spec::parsed::Parsed;

pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    let is_in_layout = match parts {
        [above @ .., _, "requirements.md" | "bugfix.md"] if is_in_kiro_folder(above) => true,
        _ => matches!(parts, [.., "specs", _, "requirements.md"]),
    };
    if is_in_layout { FeaturePlace::of_folder(parts) } else { None }
}

pub fn owned_folder(parts: &[&str]) -> Option<usize> {
    (is_in_kiro_folder(parts) && feature(parts).is_some()).then(|| parts.len() - 1)
}

fn is_in_kiro_folder(parts: &[&str]) -> bool {
    parts.windows(2).any(|pair| pair == [".kiro", "specs"])
}

// @req SCS-SPEC-016
pub fn read(document: &Document, parsed: &mut Parsed) {
    if document.kind == EntryKind::Task {
        return tasks::read(document, parsed);
    }
    let mut markdown = MarkdownDocument::of(document);
    if document.stem() == "bugfix" {
        return markdown.add_entries(document, behaviours(&markdown.blocks), parsed);
    }
    for block in markdown.blocks.iter_mut().filter(|block| is_bold_heading(block)) {
        block.kind = BlockKind::Heading(3);
    }
    let by_id = definitions::by_id(&markdown.blocks);
    let parts: Vec<_> = document.file.split('/').collect();
    let is_in_tool_folder = is_in_kiro_folder(&parts) || parts.contains(&spec_workflow::FOLDER);
    let (headings, strays) =
        numbered_headings(&markdown.blocks, is_in_tool_folder && by_id.is_empty());
    if headings.is_empty() && !is_in_tool_folder {
        return plain::read(&Document { feature: None, ..*document }, parsed);
    }
    let mut definitions = Vec::new();
    for heading in &headings {
        let block = &markdown.blocks[heading.at];
        definitions.push((
            heading.at,
            Definition::in_block(&heading.id, Rank::Heading, block, 0, heading.rest),
        ));
    }
    let is_titled = |(_, definition): &&(usize, Definition)| {
        definition.rank == Rank::Heading && definition.id.ends_with(char::is_numeric)
    };
    let sections: Vec<_> = definitions
        .iter()
        .chain(by_id.iter().filter(is_titled))
        .map(|(at, definition)| (*at, definition.id.clone(), definition.body.state))
        .collect();
    // A list item that has an id of its own keeps that id, and gets no number.
    definitions.extend(by_id);
    let starts: HashSet<_> = headings.iter().map(|heading| heading.at).collect();
    for (at, id, state) in sections {
        for (at, mut criterion) in criteria(&markdown.blocks, at, &id, &starts) {
            criterion.body.state = criterion.body.state.max(state);
            definitions.push((at, criterion));
        }
    }
    markdown.add_entries(document, definitions, parsed);
    let blocks = &markdown.blocks;
    let usual_level = headings.first().and_then(|heading| blocks[heading.at].level());
    let is_lost = |Heading { at, id, word, .. }: &&Heading| {
        let mut criteria = criteria(blocks, *at, id, &starts).into_iter();
        !word.is_empty()
            && blocks[*at].level() == usual_level
            && criteria.any(|(at, _)| is_criterion(&blocks[at].content.text))
    };
    for stray in strays.iter().filter(is_lost) {
        let message = "this looks like a requirement, but its heading has another word than the others; if it is one, give it their word and a number of its own";
        parsed.suspects.push(document.lost_passage(*blocks[stray.at].lines.start(), message));
    }
}

/// Whether `text` is worded as Kiro words a criterion: `WHEN … THEN …`.
fn is_criterion(text: &str) -> bool {
    is_normative(text) || text.contains("THEN")
}

/// Whether the block is a bold line such as `**Requirement 2: Pay**`, which serves as a heading.
fn is_bold_heading(block: &Block) -> bool {
    let text = &block.content.text;
    let is_numbered =
        text.strip_prefix("Requirement ").is_some_and(|rest| rest.starts_with(char::is_numeric));
    matches!(block.kind, BlockKind::Paragraph)
        && is_numbered
        && block.content.style_end(0, Style::Bold) == Some(text.len())
}

/// The requirements of a `bugfix.md`, whose lines have numbers such as `2.1`. The lines under
/// "Current behaviour" describe the bug, and are informative.
fn behaviours(blocks: &[Block]) -> Vec<(usize, Definition)> {
    let mut definitions = Vec::new();
    let mut is_defect = false;
    for (at, block) in blocks.iter().enumerate() {
        let text = &block.content.text;
        let word = id::leading_word(text);
        match block.kind {
            BlockKind::Heading(_) => {
                is_defect = ["current", "defect"].iter().any(|sign| id::slug(text).contains(sign))
            }
            BlockKind::Item(_) | BlockKind::Paragraph | BlockKind::Continuation
                if word.contains('.') && !word.contains(char::is_alphabetic) =>
            {
                let mut definition = Definition::in_block(
                    word,
                    Rank::Item,
                    block,
                    0,
                    text.len() - leading_id::without_separators(&text[word.len()..]).len(),
                );
                definition.body.state =
                    definition.body.state.or(is_defect.then_some(RequirementState::Informative));
                definitions.push((at, definition));
            }
            _ => {}
        }
    }
    definitions
}

struct Heading {
    at: usize,
    word: String,
    id: String,
    /// The offset of the heading's title.
    rest: usize,
}

/// The headings such as `Requirement 2: Pay`. If no heading has a word that starts with `requ`, we
/// take the word that most numbered headings use. The numbered headings with another word come
/// second.
fn numbered_headings(blocks: &[Block], may_lack_word: bool) -> (Vec<Heading>, Vec<Heading>) {
    let headings: Vec<_> =
        blocks.iter().enumerate().filter_map(|(at, block)| heading(at, block)).collect();
    let mut counts = HashMap::<_, usize>::new();
    for heading in headings.iter().filter(|heading| may_lack_word || !heading.word.is_empty()) {
        *counts.entry(heading.word.clone()).or_default() += 1;
    }
    let is_usual = |word: &str| word.starts_with("requ");
    let word = counts.into_iter().max_by_key(|(word, count)| {
        (is_usual(word), !word.is_empty(), *count, word == "requirement", word.clone())
    });
    let is_chosen =
        |heading: &Heading| word.as_ref().is_some_and(|(word, _)| heading.word == *word);
    headings.into_iter().partition(is_chosen)
}

fn heading(at: usize, block: &Block) -> Option<Heading> {
    let BlockKind::Heading(2..) = block.kind else { return None };
    let text = &block.content.text;
    if leading_id::at_start(&block.content).is_some() {
        return None;
    }
    // In `2.1 Requirement 4`, skip the section number.
    let unnumbered = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ' ');
    let from = if unnumbered.to_lowercase().starts_with("requ") {
        text.len() - unnumbered.len()
    } else {
        0
    };
    let digits = from + text[from..].find(|c: char| c.is_ascii_digit())?;
    let words = id::slug(&text[from..digits]);
    let word = words.rsplit('-').next().unwrap_or_default();
    let number = id::leading_word(&text[digits..]).split('-').next()?;
    let is_too_long =
        words.split('-').count() > 3 || text[from..digits].contains([':', '：', '(', '（']);
    // Any other word may mean "requirement" in some language.
    if is_too_long || leading_id::COUNTING_WORDS.contains(&word) {
        return None;
    }
    let id = if words.starts_with("non-") { format!("NFR-{number}") } else { number.into() };
    let rest = text.len() - leading_id::without_separators(&text[digits + number.len()..]).len();
    Some(Heading { at, word: word.into(), id, rest })
}

/// The numbered list items under the heading at `at`, whose id is `parent`. Item 2 of requirement 1
/// gets the id `1.2`. `starts` has the indexes of the headings of all numbered requirements.
fn criteria(
    blocks: &[Block],
    at: usize,
    parent: &str,
    starts: &HashSet<usize>,
) -> Vec<(usize, Definition)> {
    let BlockKind::Heading(level) = blocks[at].kind else { return Vec::new() };
    let is_next = |index: usize| match blocks[index].kind {
        BlockKind::Heading(other) => {
            other <= level
                || starts.contains(&index)
                || heading(index, &blocks[index])
                    .is_some_and(|inner| inner.id.starts_with(&format!("{parent}.")))
                || leading_id::at_start(&blocks[index].content).is_some()
        }
        _ => false,
    };
    let mut criteria = Vec::new();
    let mut previous = 0;
    for index in (at + 1..blocks.len()).take_while(|&index| !is_next(index)) {
        let block = &blocks[index];
        let word = id::leading_word(&block.content.text);
        let is_spelled_out = word.strip_prefix(parent).is_some_and(|rest| rest.starts_with('.'))
            && block.content.text[word.len()..].starts_with([' ', '.', ':']);
        let (id, rest) = match block.kind {
            BlockKind::Item(_) | BlockKind::Paragraph | BlockKind::Continuation
                if is_spelled_out =>
            {
                (
                    word.into(),
                    block.content.text.len()
                        - leading_id::without_separators(&block.content.text[word.len()..]).len(),
                )
            }
            // Use the number that is written, because people cite that. But keep counting if a list
            // starts again, or every item says `1.`.
            BlockKind::Item(Some(number)) if block.depth == 1 => {
                previous = number.max(previous + 1);
                (format!("{parent}.{previous}"), 0)
            }
            _ => continue,
        };
        let mut definition = Definition::in_block(id, Rank::Item, block, 0, rest);
        // The bold words of a criterion are WHEN and SHALL, and not a title.
        definition.body.title.clear();
        criteria.push((index, definition));
    }
    criteria
}
