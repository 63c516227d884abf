//! Whether a design record says of itself that it no longer holds.

use super::syntax::{Block, BlockKind, FrontMatter};
use crate::spec::attributes::RETIRED;
use crate::spec::needs::is_no_answer;

/// The words that end a decision, beside those that end a requirement.
const ENDED: [&str; 5] = ["superceded", "replaced", "declined", "abandoned", "reverted"];
/// The words after which a status speaks of another record, or of only a part of this one.
const OF_ANOTHER: [&str; 6] =
    ["supersedes", "supercedes", "replaces", "amends", "partially", "partly"];
/// A status gives its verdict within this many words, as `Accepted, then superseded` does.
const VERDICT_WORDS: usize = 3;

/// Whether the title or the status says so, or a line names a successor.
// @req SCS-COV-014
pub fn is_retired(front: &FrontMatter, blocks: &[Block]) -> bool {
    let keys = front.pairs.iter().map(|(key, value)| format!("{key}: {value}"));
    let is_wrapped = |block: &&Block| {
        matches!(block.kind, BlockKind::Continuation)
            && block.content.text.starts_with(char::is_lowercase)
    };
    let mut lines = keys.chain(blocks.iter().filter(|block| !is_wrapped(block)).map(text));
    let status = match front.get(&["status"]) {
        Some(status) => vec![status.into()],
        None => (0..blocks.len()).find_map(|at| status_at(blocks, at)).unwrap_or_default(),
    };
    blocks.iter().find(|block| block.level().is_some()).is_some_and(is_marked_title)
        || status.iter().any(|line| is_ended(line))
        || lines.any(|line| names_successor(&line))
}

/// Whether a title is struck through, or has a note such as `[REJECTED]`.
fn is_marked_title(title: &Block) -> bool {
    let mut notes = title.content.text.split(['(', ')', '[', ']']).skip(1).step_by(2);
    title.content.text_in_force(0).trim().is_empty() || notes.any(is_ended)
}

/// The lines of the status that the block at `at` starts, if it starts one. They are the rest of
/// `Status: …`, the lines below a bare `Status`, or that column in a table of one row.
fn status_at(blocks: &[Block], at: usize) -> Option<Vec<String>> {
    let is_status = |text: &str| words(text) == ["status"];
    let below = &blocks[at + 1..];
    let is_row = |block: &&Block| matches!(block.kind, BlockKind::Row(_));
    if let BlockKind::Header(names) = &blocks[at].kind
        && let [row] = below.iter().take_while(is_row).collect::<Vec<_>>()[..]
        && let Some((_, cell)) =
            names.iter().zip(row.inlines()).find(|(name, _)| is_status(&name.text))
    {
        return Some(vec![cell.text_in_force(0)]);
    }
    let line = text(&blocks[at]);
    let (name, value) = line.split_once([':', '=', '|']).unwrap_or((&line, ""));
    let section = below.iter().take_while(|block| block.level().is_none());
    is_status(name).then(|| match value.trim() {
        "" => section.map(text).collect(),
        value => vec![value.into()],
    })
}

fn is_ended(status: &str) -> bool {
    let words = words(status);
    let own = words.iter().take_while(|word| !OF_ANOTHER.contains(&word.as_str()));
    own.take(VERDICT_WORDS).any(|word| RETIRED.iter().chain(&ENDED).any(|ending| word == ending))
}

/// Whether `line` is such as `Superseded by ADR 5` or `This record is superseded by ADR 5`. A
/// template's `Superseded by: none` is not.
fn names_successor(line: &str) -> bool {
    let line = line.to_lowercase().replace(['-', '_'], " ");
    let parts = ["superseded by", "superceded by"].iter().find_map(|own| line.split_once(own));
    parts.is_some_and(|(before, successor)| {
        let subject = words(before.rsplit(':').next().unwrap_or_default());
        let is_about_itself =
            subject.first().is_none_or(|first| first == "this") && subject.len() <= 4;
        let is_blank = |word: &String| word.contains("xxx") || word == "none";
        is_about_itself
            && successor.contains(char::is_alphanumeric)
            && !is_no_answer(successor)
            && !words(successor).iter().any(is_blank)
    })
}

/// The block's text. The cells of a row are joined by `|`, and code, comments and unticked
/// choices have no text.
fn text(block: &Block) -> String {
    match &block.kind {
        BlockKind::Verbatim(_) => String::new(),
        _ if block.tick == Some(' ') => String::new(),
        BlockKind::Header(cells) | BlockKind::Row(cells) => {
            cells.iter().map(|cell| cell.text_in_force(0)).collect::<Vec<_>>().join("|")
        }
        _ => block.content.text_in_force(0),
    }
}

/// The words of `text` in lower case, without numbers and signs.
fn words(text: &str) -> Vec<String> {
    let words = text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}
