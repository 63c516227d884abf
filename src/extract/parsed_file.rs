//! A parsed file, and where in it the code is that a comment stands beside.

use std::ops::Range;

use super::fingerprint::Layout;
use super::language::Language;
use super::lex::Lexed;
use super::outline::Outline;
use crate::model::LineRange;
use crate::text::{Lines, indent};

/// A file, with all that has been found out about it.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub language: &'a Language,
    pub text: &'a str,
    pub lines: &'a Lines<'a>,
    pub lexed: &'a Lexed,
    pub outline: &'a Outline,
}

/// A byte of the code that a comment describes.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    /// The code after the comment.
    Next(usize),
    /// The code before it on its line.
    Previous(usize),
    /// The code around it.
    Around(usize),
    /// The comment heads the file.
    File,
}

impl Anchor {
    pub fn offset(self) -> Option<usize> {
        match self {
            Self::Next(at) | Self::Previous(at) | Self::Around(at) => Some(at),
            Self::File => None,
        }
    }
}

/// How a comment stands to the code around it.
pub struct Placement {
    /// What it describes, unless it turns out to head the file.
    pub anchor: Anchor,
    /// It is on lines of its own, and a blank line parts it from the code below.
    pub is_detached: bool,
    /// There is no code above it.
    pub is_first: bool,
}

/// The code on either side of a run of comments. Kept from one marker to the next, since a long
/// run would otherwise be walked for each.
#[derive(Default)]
pub struct Gap {
    comments: Range<usize>,
    /// The end of the code before. Zero if there is none.
    start: usize,
    /// The start of the code after, or the end of the text.
    end: usize,
    /// Where the comments that lead straight into the code after begin.
    attached: usize,
}

impl Source<'_> {
    pub fn line_range(&self, range: &std::ops::Range<usize>) -> LineRange {
        let last = range.end.saturating_sub(1).max(range.start);
        LineRange { first_line: self.lines.number(range.start), last_line: self.lines.number(last) }
    }

    /// The placement of comment number `index`.
    // @req SCS-EXT-004
    pub fn place(&self, index: usize, gap: &mut Gap) -> Placement {
        if !gap.comments.contains(&index) {
            *gap = self.gap(index);
        }
        let text = self.text.as_bytes();
        let comment = &self.outline.comments[index];
        let start = comment.range.start;
        let line = self.lines.around(start);
        let ends_line_of_code = gap.start > line.start && gap.end >= line.end;
        let next_column = gap.end - self.lines.around(gap.end).start;
        let ends_block =
            self.language.layout == Layout::Indented && indent(&text[line]) > next_column;
        let anchor = if comment.inner {
            Anchor::Around(start)
        } else if ends_line_of_code {
            let separators =
                text[..gap.start].iter().rev().take_while(|byte| b",;".contains(byte)).count();
            Anchor::Previous((gap.start - separators).saturating_sub(1))
        } else if ends_block {
            Anchor::Around(start)
        } else {
            Anchor::Next(gap.end)
        };
        let is_detached = !comment.inner && !ends_line_of_code && start < gap.attached;
        Placement { anchor, is_detached, is_first: gap.start == 0 }
    }

    fn gap(&self, index: usize) -> Gap {
        let text = self.text.as_bytes();
        let comments = &self.outline.comments;
        let joins_next = |&index: &usize| {
            let between = comments[index].range.end..comments[index + 1].range.start;
            text[between].iter().all(u8::is_ascii_whitespace)
        };
        let first = index - (0..index).rev().take_while(joins_next).count();
        let last = index + (index..comments.len() - 1).take_while(joins_next).count();
        let start = text[..comments[first].range.start].trim_ascii_end().len();
        let end = text.len() - text[comments[last].range.end..].trim_ascii_start().len();
        let mut attached = end;
        for comment in comments[first..=last].iter().rev() {
            let last_line = self.lines.number(comment.range.end.saturating_sub(1));
            if self.lines.number(attached) > last_line + 1 {
                break;
            }
            attached = comment.range.start;
        }
        Gap { comments: first..last + 1, start, end, attached }
    }
}
