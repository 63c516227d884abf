//! The grammar of a marker within a comment: which `@req`s count, and which words follow each.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::outline::Comment;
use crate::model::{Reference, ReferenceForm, id};

pub const MARKER: &str = "@req";
pub static FINDER: LazyLock<Finder> = LazyLock::new(|| Finder::new(MARKER));

pub struct FoundMarker {
    pub offset: usize,
    pub reference: Reference,
    /// The run of comments that it stands in.
    pub block: Range<usize>,
}

/// Where `text` holds the marker as a word of its own, in a comment or not.
pub fn candidates(text: &str) -> impl Iterator<Item = usize> {
    FINDER.find_iter(text.as_bytes()).filter(|&at| {
        !text[..at].ends_with(|c| id::is_letter_or_digit(c) || c == '_')
            && text[at + MARKER.len()..].starts_with(is_opening)
    })
}

fn is_opening(c: char) -> bool {
    is_blank(c) || c == ':' || c == '('
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() && c != '\n'
}

/// The markers in `comments`, less those that are examples.
// @req SCS-EXT-002
pub fn find(text: &str, comments: &[Comment]) -> Vec<FoundMarker> {
    let mut found = Vec::new();
    // A fence can span the comments of consecutive lines.
    for block in comments.chunk_by(|above, below| are_consecutive(text, &above.range, &below.range))
    {
        let mut fence = None;
        let first_in_block = found.len();
        for comment in block {
            let mut offset = comment.range.start;
            for line in text.get(comment.range.clone()).unwrap_or_default().split_inclusive('\n') {
                match (fence, fence_mark(line)) {
                    (None, None) => find_in_line(line, offset, &mut found),
                    (None, opening) => fence = opening,
                    (Some(open), Some(close)) if close.starts_with(open) => fence = None,
                    (Some(_), _) => {}
                }
                offset += line.len();
            }
        }
        for marker in &mut found[first_in_block..] {
            marker.block = block[0].range.start..block[block.len() - 1].range.end;
        }
    }
    found
}

fn are_consecutive(text: &str, above: &Range<usize>, below: &Range<usize>) -> bool {
    // Some grammars count the newline as part of a line comment.
    let end = above.end - usize::from(text.as_bytes()[..above.end].ends_with(b"\n"));
    text.get(end..below.start).is_some_and(|gap| gap.trim_matches(is_blank) == "\n")
}

/// The backticks or tildes that open or close a fence. A longer row of tildes is an ornament.
fn fence_mark(line: &str) -> Option<&str> {
    let content = line.trim_start_matches([' ', '\t', '/', '*', '!', '#', '-']);
    let mark = content.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (run, after) = content.split_at(content.len() - content.trim_start_matches(mark).len());
    let is_fence = if mark == '`' { run.len() >= 3 } else { run.len() == 3 };
    (is_fence && !after.contains(mark) && !after.contains(MARKER)).then_some(run)
}

fn find_in_line(line: &str, line_offset: usize, found: &mut Vec<FoundMarker>) {
    let mut markers = candidates(line).peekable();
    if markers.peek().is_none() {
        return;
    }
    let mut quotations = quotations(line).into_iter().peekable();
    // Where the ids of the previous marker end: those are not prose.
    let mut ids_end = 0;
    while let Some(at) = markers.next() {
        while quotations.next_if(|quotation| quotation.end <= at).is_some() {}
        if quotations.peek().is_some_and(|quotation| quotation.start < at) {
            continue;
        }
        let before = line[..at].trim_end();
        let follows_prose = before.ends_with(id::is_letter_or_digit) && before.len() != ids_end;
        let start = at + MARKER.len();
        let text = &line[start..markers.peek().copied().unwrap_or(line.len())];
        if !follows_prose {
            ids_end = start + evident_ids_length(text);
        }
        let form = if follows_prose { ReferenceForm::Aside } else { ReferenceForm::Claim };
        if text.contains(id::is_letter_or_digit) {
            found.push(FoundMarker {
                offset: line_offset + at,
                reference: Reference::new(text.trim(), form),
                block: 0..0,
            });
        }
    }
}

/// How far into `text` the words that are evidently ids reach: in `A-1, A-2 see A-3`, to the end
/// of `A-2`.
fn evident_ids_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches(is_opening);
    let mut length = 0;
    loop {
        let word = id::leading_word(rest);
        if word.is_empty() || (length > 0 && !id::looks_like_id(word)) {
            return length;
        }
        rest = &rest[word.len()..];
        length = text.len() - rest.len();
        rest = rest.trim_start_matches(|c| is_blank(c) || c == ',');
    }
}

/// The stretches of `line` in backticks or double quotes. A mark without a partner quotes nothing.
fn quotations(line: &str) -> Vec<Range<usize>> {
    let mut quotations = Vec::new();
    let mut unpaired = Vec::new();
    let mut at = 0;
    while let Some(start) = line[at..].find(['`', '"', '“']).map(|found| at + found) {
        let rest = &line[start..];
        let ticks = &rest[..rest.len() - rest.trim_start_matches('`').len()];
        let (open, close) = match ticks {
            "" if rest.starts_with('"') => ("\"", "\""),
            "" => ("“", "”"),
            _ => (ticks, ticks),
        };
        at = start + open.len();
        let is_inches = open == "\"" && line[..start].ends_with(|c: char| c.is_ascii_digit());
        if is_inches || unpaired.contains(&open) {
            continue;
        }
        match line[at..].find(close) {
            Some(length) => {
                at += length + close.len();
                quotations.push(start..at);
            }
            None => unpaired.push(open),
        }
    }
    quotations
}
