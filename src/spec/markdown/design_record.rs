//! A design record: a document outside the requirements, such as an ADR, that says which of them it
//! implements.

use super::requirements::label;
use super::syntax::{Block, BlockKind, FrontMatter, blocks};
use crate::model::{Reference, ReferenceForm};
use crate::spec::attributes;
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
    let mut labels: Vec<_> = front.pairs.into_iter().map(|(key, value)| (1, key, value)).collect();
    for (at, block) in blocks.iter().enumerate() {
        labels
            .extend(label(&blocks, at).map(|(name, value, _)| (*block.lines.start(), name, value)));
    }
    let named = |wanted| labels.iter().filter(move |(_, name, _)| loose(name) == wanted);
    let mut statuses = named("status").map(|(.., status)| status.as_str()).take(1);
    if statuses.any(is_retired) || (0..blocks.len()).any(|at| retires(&blocks, at)) {
        return Vec::new();
    }
    named(IMPLEMENTS)
        .map(|(line, _, list)| (*line, Reference::new(list, ReferenceForm::List)))
        .collect()
}

fn is_retired(status: &str) -> bool {
    attributes::state(&status.replace("uperced", "upersed")).is_some()
}

/// Whether the block at `at` says that the record no longer holds: `Superseded by ADR 5`, `## Status:
/// Rejected`, or such a cell below the header `Status`.
fn retires(blocks: &[Block], at: usize) -> bool {
    let text = &blocks[at].content.text;
    match (&blocks[at].kind, blocks.get(at + 1).map(|next| &next.kind)) {
        (BlockKind::Header(names), Some(BlockKind::Row(values))) => {
            let is_last_row =
                !matches!(blocks.get(at + 2), Some(Block { kind: BlockKind::Row(_), .. }));
            let mut cells = names.iter().zip(values);
            is_last_row
                && cells
                    .any(|(name, value)| loose(&name.text) == "status" && is_retired(&value.text))
        }
        (BlockKind::Heading(_), _) => text.strip_prefix("Status:").is_some_and(is_retired),
        _ => ["Superseded by", "Superceded by"].iter().any(|start| text.starts_with(start)),
    }
}

/// Whether `word` is somewhere in `text` without a sentence going on after it.
fn is_label_in(text: &str, word: &str) -> bool {
    let mut ends = text.match_indices(word).map(|(at, _)| &text[at + word.len()..]);
    ends.any(|after| !after.trim_start_matches(' ').starts_with(char::is_alphanumeric))
}
