//! The comments and literals of a text. All the rest is code.

use std::ops::Range;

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
    /// In order, and never overlapping.
    pub spans: Vec<Span>,
    /// Something was left open, or could be read in two ways.
    pub doubtful: bool,
}

impl Lexed {
    pub fn class_at(&self, offset: usize) -> Option<Class> {
        self.from(offset).first().filter(|span| span.range.start <= offset).map(|span| span.class)
    }

    /// The spans that end after `offset`.
    pub fn from(&self, offset: usize) -> &[Span] {
        &self.spans[self.spans.partition_point(|span| span.range.end <= offset)..]
    }

    pub fn of(&self, class: Class) -> impl Iterator<Item = Range<usize>> {
        self.spans.iter().filter(move |span| span.class == class).map(|span| span.range.clone())
    }

    /// `range` cut into consecutive pieces. Code has no class.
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

    pub fn push(&mut self, range: Range<usize>, class: Class) {
        if !range.is_empty() {
            self.spans.push(Span { range, class });
        }
    }
}
