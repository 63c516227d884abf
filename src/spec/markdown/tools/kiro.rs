//! Kiro: `.kiro/specs/pay/requirements.md`, with `tasks.md` beside it. Other tools keep the same
//! documents in a folder `specs` of their own.

use std::collections::HashMap;

use crate::model::{EntryKind, RequirementState, id};
use crate::spec::entry::{Document, Entry, Parsed, Rank, Remark};
use crate::spec::markdown::document::Outline;
use crate::spec::markdown::requirements::{Start, definitions, leading_id};
use crate::spec::markdown::syntax::{Block, Kind, Style};
use crate::spec::markdown::{plain, tasks};

/// These number headings too. Any other word may be "requirement" in some language.
const OTHER_WORDS: [&str; 14] = [
    "phase", "fase", "step", "property", "appendix", "option", "section", "sprint", "version", "v",
    "scenario", "example", "tier", "level",
];

pub fn feature(parts: &[&str]) -> Option<String> {
    match parts {
        [above @ .., feature, "requirements.md" | "bugfix.md"] if is_own(above) => {
            Some(feature.to_string())
        }
        [.., "specs", feature, "requirements.md"] => Some(feature.to_string()),
        _ => None,
    }
}

pub fn territory(parts: &[&str]) -> Option<usize> {
    feature(parts).filter(|_| is_own(parts)).map(|_| parts.len() - 1)
}

fn is_own(parts: &[&str]) -> bool {
    parts.windows(2).any(|pair| pair == [".kiro", "specs"])
}

// @req SCS-SPEC-016
pub fn read(document: &Document, parsed: &mut Parsed) {
    if document.kind == EntryKind::Task {
        return tasks::read(document, parsed);
    }
    let mut outline = Outline::of(document);
    if document.stem() == "bugfix" {
        return outline.add_entries(document, behaviours(&outline.blocks), parsed);
    }
    for block in outline.blocks.iter_mut().filter(|block| is_bold_heading(block)) {
        block.kind = Kind::Heading(3);
    }
    let by_id = definitions::by_id(&outline.blocks);
    let is_own = is_own(&document.file.split('/').collect::<Vec<_>>());
    let headings = numbered_headings(&outline.blocks, is_own && by_id.is_empty());
    if headings.is_empty() && !is_own {
        return plain::read(&Document { feature: None, ..*document }, parsed);
    }
    let mut starts = Vec::new();
    for heading in &headings {
        let block = &outline.blocks[heading.at];
        starts.push((
            heading.at,
            Start::in_block(&heading.id, Rank::Heading, block, 0, heading.rest),
        ));
    }
    let is_titled = |(_, start): &&(usize, Start)| {
        start.rank == Rank::Heading && start.id.ends_with(char::is_numeric)
    };
    let sections: Vec<_> = starts
        .iter()
        .chain(by_id.iter().filter(is_titled))
        .map(|(at, start)| (*at, start.id.clone(), start.body.state))
        .collect();
    // An item that has an id of its own goes by that.
    starts.extend(by_id);
    for (at, id, state) in sections {
        for (at, mut criterion) in criteria(&outline.blocks, at, &id) {
            criterion.body.state = criterion.body.state.max(state);
            starts.push((at, criterion));
        }
    }
    outline.add_entries(document, starts, parsed);
    let lost = unnumbered_rules(&outline.blocks, &parsed.entries);
    let message = "this reads as a requirement, but stands under no numbered one and is not read; put it under a heading such as `### Requirement 9`";
    parsed.remarks.extend(lost.map(|line| Remark {
        topic: format!("unnumbered in {}", document.file),
        warning: document.blind_spot(line, message),
    }));
}

/// `**Requirement 2: Pay**`, alone on its line.
fn is_bold_heading(block: &Block) -> bool {
    let text = &block.content.text;
    let is_numbered =
        text.strip_prefix("Requirement ").is_some_and(|rest| rest.starts_with(char::is_numeric));
    matches!(block.kind, Kind::Paragraph)
        && is_numbered
        && block.content.style_end(0, Style::Bold) == Some(text.len())
}

/// The lines of the items that say SHALL, and are part of no requirement.
fn unnumbered_rules(blocks: &[Block], entries: &[Entry]) -> impl Iterator<Item = u32> {
    let rules = blocks.iter().filter(|block| {
        matches!(block.kind, Kind::Item(_)) && block.content.text.contains("SHALL")
    });
    rules
        .map(|block| *block.lines.start())
        .filter(|line| !entries.iter().any(|entry| entry.lines.contains(line)))
}

/// A bug fix numbers its lines `2.1`. Those on the current behaviour describe the bug.
fn behaviours(blocks: &[Block]) -> Vec<(usize, Start)> {
    let mut starts = Vec::new();
    let mut is_defect = false;
    for (at, block) in blocks.iter().enumerate() {
        let text = &block.content.text;
        let word = id::leading_word(text);
        match block.kind {
            Kind::Heading(_) => {
                is_defect = ["current", "defect"].iter().any(|sign| id::slug(text).contains(sign))
            }
            Kind::Item(_) | Kind::Paragraph | Kind::Continuation
                if word.contains('.') && !word.contains(char::is_alphabetic) =>
            {
                let mut start = Start::in_block(
                    word,
                    Rank::Item,
                    block,
                    0,
                    text.len() - leading_id::without_separators(&text[word.len()..]).len(),
                );
                start.body.state =
                    start.body.state.or(is_defect.then_some(RequirementState::Informative));
                starts.push((at, start));
            }
            _ => {}
        }
    }
    starts
}

struct Heading {
    at: usize,
    word: String,
    id: String,
    /// Where its title starts.
    rest: usize,
}

/// The headings like `Requirement 2: Pay`. The word is whichever most of them use.
fn numbered_headings(blocks: &[Block], may_lack_word: bool) -> Vec<Heading> {
    let mut headings: Vec<_> =
        blocks.iter().enumerate().filter_map(|(at, block)| heading(at, block)).collect();
    let mut counts = HashMap::<_, usize>::new();
    for heading in headings.iter().filter(|heading| may_lack_word || !heading.word.is_empty()) {
        *counts.entry(heading.word.clone()).or_default() += 1;
    }
    let is_usual = |word: &str| word.starts_with("requ");
    let word = counts
        .into_iter()
        .max_by_key(|(word, count)| (is_usual(word), !word.is_empty(), *count, word.clone()));
    headings.retain(|heading| word.as_ref().is_some_and(|(word, _)| heading.word == *word));
    headings
}

fn heading(at: usize, block: &Block) -> Option<Heading> {
    let Kind::Heading(2..) = block.kind else { return None };
    let text = &block.content.text;
    if leading_id::at_start(&block.content).is_some() {
        return None;
    }
    // `2.1 Requirement 4` has a section's number too.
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
    let is_too_long = words.split('-').count() > 3 || text[from..digits].contains([':', '：', '(']);
    if is_too_long || OTHER_WORDS.contains(&word) {
        return None;
    }
    let id = if words.starts_with("non-") { format!("NFR-{number}") } else { number.into() };
    let rest = text.len() - leading_id::without_separators(&text[digits + number.len()..]).len();
    Some(Heading { at, word: word.into(), id, rest })
}

/// The numbered items under the heading at `at`, whose id is `parent`.
fn criteria(blocks: &[Block], at: usize, parent: &str) -> Vec<(usize, Start)> {
    let Kind::Heading(level) = blocks[at].kind else { return Vec::new() };
    let is_next = |index: usize| match blocks[index].kind {
        Kind::Heading(other) => {
            other <= level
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
            Kind::Item(_) | Kind::Paragraph | Kind::Continuation if is_spelled_out => (
                word.into(),
                block.content.text.len()
                    - leading_id::without_separators(&block.content.text[word.len()..]).len(),
            ),
            // People cite the number that is written, unless a list starts again or is all ones.
            Kind::Item(Some(number)) if block.depth == 1 => {
                previous = number.max(previous + 1);
                (format!("{parent}.{previous}"), 0)
            }
            _ => continue,
        };
        let mut start = Start::in_block(id, Rank::Item, block, 0, rest);
        // Its bold words are WHEN and SHALL.
        start.body.title.clear();
        criteria.push((index, start));
    }
    criteria
}
