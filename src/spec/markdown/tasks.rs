//! Reads tasks from a list of tick boxes.
//!
//! Spec Kit writes `- [x] T001 [US1] Add the sum (FR-001)`. Kiro writes `- [-] 2.1 Charge`, with
//! `_Requirements: 1.1_` below it.

use std::collections::HashMap;

use super::document::MarkdownDocument;
use super::requirements::{Wording, leading_id};
use super::syntax::{Block, BlockKind, Style};
use crate::model::{Reference, ReferenceForm, TaskStatus, id};
use crate::spec::entry::{Body, Document, Rank, TaskBody};
use crate::spec::parsed::Parsed;
use crate::spec::task_paths::named_paths;
use crate::text::Lines;

/// A task without a number gets an id from this many words of its title.
const NAME_WORDS: usize = 6;

// @req SCS-SPEC-009
pub fn read(document: &Document, parsed: &mut Parsed) {
    let blocks = MarkdownDocument::of(document).blocks;
    let text_lines = Lines::new(document.text);
    let mut uses = HashMap::<_, u32>::new();
    for (at, first) in blocks.iter().enumerate().filter(|(_, block)| is_task(block)) {
        let below =
            blocks[at + 1..].iter().take_while(|block| is_within(first, block) && !is_task(block));
        let own: Vec<_> = [first].into_iter().chain(below).collect();
        let (number, rest) = number(&first.content.text);
        let mut title = Wording::default();
        title.add("", rest);
        for line in
            own[1..].iter().take_while(|block| matches!(block.kind, BlockKind::Continuation))
        {
            title.continue_with(&line.content.text);
        }
        let mut id = number.unwrap_or_else(|| name(rest));
        let count = uses.entry(id.clone()).or_default();
        *count += 1;
        if *count > 1 {
            id = format!("{id}~{count}");
        }
        let status = match first.tick {
            Some('x') => TaskStatus::Done,
            Some(' ') | None => TaskStatus::Open,
            Some(_) => TaskStatus::InProgress,
        };
        let references = own.iter().filter_map(|block| reference(block)).collect();
        let paths = named_paths(as_written(&own, &text_lines).iter().map(String::as_str));
        let body = TaskBody {
            title: title.description().into(),
            status,
            assignee: None,
            references,
            paths,
        };
        let lines = *first.lines.start()..=*own[own.len() - 1].lines.end();
        let mut entry = document.entry(&id, lines, Body::Task(body));
        entry.rank = Rank::Item;
        parsed.entries.push(entry);
    }
}

/// The items and paragraphs of a task, each on one line. They keep their markup, because Markdown
/// would read `__init__.py` as bold.
fn as_written(blocks: &[&Block], text: &Lines) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for block in blocks.iter().filter(|block| !matches!(block.kind, BlockKind::Verbatim(_))) {
        let line = text.get(*block.lines.start()).unwrap_or_default();
        let is_wrapped = matches!(block.kind, BlockKind::Continuation)
            && !block.content.text.contains([':', '：']);
        match lines.last_mut() {
            Some(above) if is_wrapped => above.extend([" ", line.trim_start()]),
            _ => lines.push(line.into()),
        }
    }
    lines
}

fn is_task(block: &Block) -> bool {
    block.tick.is_some()
}

fn is_within(task: &Block, block: &Block) -> bool {
    match (&task.kind, &block.kind) {
        (_, BlockKind::Heading(_)) => false,
        (BlockKind::Heading(_), _) => true,
        (_, BlockKind::Item(_)) => block.depth > task.depth,
        _ => block.depth >= task.depth,
    }
}

/// The task's id and its title. A bare `2.1` becomes `T2.1`, because a requirement may be `2.1`
/// too.
fn number(text: &str) -> (Option<String>, &str) {
    let word = id::leading_word(text);
    let rest = leading_id::without_separators(&text[word.len()..]);
    let digits = word
        .strip_prefix("TASK")
        .or(word.strip_prefix('T'))
        .map(|digits| digits.trim_start_matches('-'));
    if digits.is_some_and(|digits| digits.starts_with(char::is_numeric)) {
        (Some(word.into()), rest)
    } else if word.starts_with(char::is_numeric) {
        (Some(format!("T{word}")), rest)
    } else {
        (None, text)
    }
}

fn name(title: &str) -> String {
    let slug = id::slug(title);
    let words: Vec<_> = ["T"].into_iter().chain(slug.split('-').take(NAME_WORDS)).collect();
    words.join("-")
}

/// The reference in one line of a task. An italic label in any language, such as
/// `_Requisitos: 1.1_`, lists requirements. Any other line may mention them in prose.
fn reference(block: &Block) -> Option<Reference> {
    if let BlockKind::Verbatim(_) = block.kind {
        return None;
    }
    let text = block.content.text_in_force(0);
    let listed = text.split_once([':', '：']).filter(|(label, list)| {
        let is_label = block.content.has(0, Style::Italic) || id::slug(label).starts_with("requ");
        let is_other = ["depend", "estimat", "boundary", "leverage", "propert", "task"]
            .iter()
            .any(|word| id::slug(label).starts_with(word));
        is_label && !is_other && list.trim_start().starts_with(char::is_numeric)
    });
    match listed {
        Some((_, list)) => Some(Reference::new(list.trim(), ReferenceForm::List)),
        None => text
            .contains(|c: char| c.is_numeric() || c == '-')
            .then(|| Reference::new(text, ReferenceForm::Prose)),
    }
}
