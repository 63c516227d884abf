//! The comments and literals of a text. All the rest is code.

use std::ops::Range;

use super::bytes::ByteSet;
use crate::extract::limits::MAX_DELIMITERS;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Comment,
    Literal,
}

#[derive(Clone, Debug)]
pub struct Span {
    pub range: Range<usize>,
    pub class: Class,
}

#[derive(Default)]
pub struct Lexed {
    /// In source order. They never overlap.
    pub spans: Vec<Span>,
    /// A comment or string was never closed, or some text could be read in two ways.
    pub is_ambiguous: bool,
    /// The outermost JSX elements, in source order. Their text counts as code, but its brackets
    /// need not balance.
    pub elements: Vec<Range<usize>>,
}

impl Lexed {
    pub fn class_at(&self, offset: usize) -> Option<Class> {
        self.from(offset).first().filter(|span| span.range.start <= offset).map(|span| span.class)
    }

    /// Whether a comment or a literal that starts before `offset` goes on there.
    pub fn is_mid_span(&self, offset: usize) -> bool {
        self.from(offset).first().is_some_and(|span| span.range.start < offset)
    }

    pub fn is_in_element(&self, offset: usize) -> bool {
        let next = self.elements.partition_point(|element| element.end <= offset);
        self.elements.get(next).is_some_and(|element| element.start <= offset)
    }

    /// The spans that end after `offset`.
    pub fn from(&self, offset: usize) -> &[Span] {
        &self.spans[self.spans.partition_point(|span| span.range.end <= offset)..]
    }

    /// The offset of the first byte at or after `at` that is neither white space nor in a comment.
    pub fn next_code(&self, text: &[u8], at: usize) -> Option<usize> {
        let mut pieces =
            self.pieces(at..text.len()).filter(|(_, class)| *class != Some(Class::Comment));
        pieces.find_map(|(mut piece, _)| piece.find(|&at| !text[at].is_ascii_whitespace()))
    }

    /// The offset and value of each `wanted` byte in code, from `at` on.
    pub fn find_in_code(
        &self,
        text: &[u8],
        at: usize,
        wanted: &ByteSet,
    ) -> impl Iterator<Item = (usize, u8)> {
        let code = self.pieces(at..text.len()).filter(|(_, class)| class.is_none());
        code.flat_map(move |(piece, _)| {
            let next = move |from| wanted.find(&text[..piece.end], from);
            std::iter::successors(next(piece.start), move |at| next(at + 1))
                .map(|at| (at, text[at]))
        })
    }

    pub fn of(&self, class: Class) -> impl Iterator<Item = Range<usize>> {
        self.spans.iter().filter(move |span| span.class == class).map(|span| span.range.clone())
    }

    /// Splits `range` into comments, literals and the code between them. The class of code is
    /// `None`.
    pub fn pieces(
        &self,
        range: Range<usize>,
    ) -> impl Iterator<Item = (Range<usize>, Option<Class>)> {
        let mut at = range.start;
        let mut spans = self.from(range.start).iter().peekable();
        std::iter::from_fn(move || {
            let (end, class) = match spans.next_if(|span| span.range.start <= at) {
                Some(span) => (span.range.end, Some(span.class)),
                None => (spans.peek().map_or(range.end, |span| span.range.start), None),
            };
            let piece = at..end.min(range.end);
            at = end;
            (piece.start < range.end).then_some((piece, class))
        })
    }

    /// Adds a span, up to a limit on memory. Comments get twice the room, because they still matter
    /// in a file that is too dense to have items.
    pub fn push(&mut self, range: Range<usize>, class: Class) {
        let room = if class == Class::Comment { 2 * MAX_DELIMITERS } else { MAX_DELIMITERS };
        if self.spans.len() >= room {
            self.is_ambiguous |= class == Class::Comment;
        } else if !range.is_empty() {
            self.spans.push(Span { range, class });
        }
    }

    pub fn push_element(&mut self, range: Range<usize>, spans: Vec<Span>) {
        if self.elements.len() + self.spans.len() >= MAX_DELIMITERS {
            self.is_ambiguous = true;
        } else {
            self.spans.extend(spans);
            self.elements.push(range);
        }
    }

    /// Whether the tables of the text's brackets and lines would take too much memory.
    // @req SCS-EXT-012
    pub fn is_too_dense(&self, text: &[u8]) -> bool {
        static SIGNS: ByteSet = ByteSet::EMPTY.with(b"()[]{};\n");
        let room = MAX_DELIMITERS.saturating_sub(self.spans.len());
        text.len() > room && (room == 0 || self.find_in_code(text, 0, &SIGNS).nth(room).is_some())
    }
}
