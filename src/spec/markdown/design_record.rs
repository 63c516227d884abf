//! A design record: a document outside the requirements, such as an ADR, that says which of them it
//! implements.

use super::requirements::label;
use super::retirement::is_retired;
use super::syntax::{FrontMatter, blocks};
use crate::model::{Reference, ReferenceForm};
use crate::text::loose;

const IMPLEMENTS: &str = "implements";

/// The list after each `Implements:`, with its line. A superseded or rejected record has none.
// @req SCS-COV-014
pub fn design_record(text: &str) -> Vec<(u32, Reference)> {
    // Most documents do not have the word, and need no parse.
    if !["Implements", IMPLEMENTS, "IMPLEMENTS"].iter().any(|word| is_label_in(text, word)) {
        return Vec::new();
    }
    let front = FrontMatter::of(text);
    let blocks = blocks::parse(text, front.end);
    if is_retired(&front, &blocks) {
        return Vec::new();
    }
    let mut labels: Vec<_> = front.pairs.into_iter().map(|(key, value)| (1, key, value)).collect();
    for (at, block) in blocks.iter().enumerate() {
        labels
            .extend(label(&blocks, at).map(|(name, value, _)| (*block.lines.start(), name, value)));
    }
    let lists = labels.iter().filter(|(_, name, _)| loose(name) == IMPLEMENTS);
    lists.map(|(line, _, list)| (*line, Reference::new(list, ReferenceForm::List))).collect()
}

pub fn is_retired_record(text: &str) -> bool {
    let front = FrontMatter::of(text);
    is_retired(&front, &blocks::parse(text, front.end))
}

/// Whether `word` is somewhere in `text` without a sentence going on after it.
fn is_label_in(text: &str, word: &str) -> bool {
    let mut ends = text.match_indices(word).map(|(at, _)| &text[at + word.len()..]);
    ends.any(|after| !after.trim_start_matches(' ').starts_with(char::is_alphanumeric))
}
