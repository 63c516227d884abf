//! Where a comment stands, and so which code it points to.

use std::ops::Range;

use crate::extract::fingerprint::Whitespace;
use crate::extract::parsed_file::ParsedFile;
use crate::text::indent;

/// The offset of a byte in the code that a comment describes.
#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    /// The comment describes the code after it.
    Next(usize),
    /// The comment ends a line of code, and describes that line: `pay(); // here`.
    Previous(usize),
    /// The comment describes the code around it, as a docstring does.
    Around(usize),
    /// The comment describes the whole file.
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

/// Where a comment stands in relation to the code around it.
pub struct Placement {
    /// The code that the comment describes, unless it turns out to be part of the file's header.
    pub anchor: Anchor,
    /// The comment is on lines of its own, and a blank line separates it from the code below.
    pub is_detached: bool,
    /// There is no code above the comment.
    pub is_first: bool,
}

/// A run of comments, and the code on either side of it. The caller keeps the gap from one marker
/// to the next, so that a long run is walked only once.
#[derive(Default)]
pub struct Gap {
    comments: Range<usize>,
    /// Where the code before the run ends. Zero if there is no such code.
    start: usize,
    /// Where the code after the run starts, or the end of the text.
    end: usize,
    /// The start of the comments that have no blank line between them and the code below.
    attached: usize,
}

impl ParsedFile<'_> {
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
            self.language.whitespace == Whitespace::Indented && indent(&text[line]) > next_column;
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
