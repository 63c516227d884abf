//! A plan says which parts of a file to cut. This file has the steps that all planners share.

use std::ops::Range;

use crate::extract::lex::{Class, Lexed, trailing_word};

/// Brackets deeper than this are generated code. Tracking them all would take too much memory.
const MAX_DEPTH: usize = 10_000;
/// The brackets after these words are not parameters, and `if ()` would be a syntax error.
const CONDITIONS: [&[u8]; 7] = [b"if", b"for", b"while", b"switch", b"catch", b"with", b"await"];
/// A comment keeps this many bytes, enough to show its kind: `////`, `/*!`, `/** `.
const COMMENT_OPENING: usize = 4;

pub struct Cut {
    pub range: Range<usize>,
    /// The text that the skeleton has instead. Its offsets map to the last bytes of `range`.
    pub filler: &'static str,
}

pub struct Plan<'a> {
    pub text: &'a [u8],
    pub lexed: &'a Lexed,
    markers: &'a [usize],
    /// In source order.
    cuts: Vec<Cut>,
}

impl<'a> Plan<'a> {
    pub fn new(text: &'a str, lexed: &'a Lexed, markers: &'a [usize]) -> Self {
        Self { text: text.as_bytes(), lexed, markers, cuts: Vec::new() }
    }

    pub fn cut_ranges(&self) -> impl Iterator<Item = Range<usize>> {
        self.cuts.iter().map(|cut| cut.range.clone())
    }

    pub fn is_marked(&self, range: Range<usize>) -> bool {
        let next = self.markers.get(self.markers.partition_point(|&at| at < range.start));
        next.is_some_and(|&at| at < range.end)
    }

    /// Adds a cut, and drops the earlier cuts nested in it. Call this in source order.
    pub fn cut(&mut self, range: Range<usize>, filler: &'static str) {
        self.cuts.truncate(self.cuts.partition_point(|inner| inner.range.start < range.start));
        self.cuts.push(Cut { range, filler });
    }

    /// Ends the current run of statements at `at`, and starts the next run there. The ended run is
    /// cut, unless it has a marker.
    ///
    /// The first run of a block has no `start`, and is never cut. It may describe the whole block,
    /// as `#![cfg(test)]` does.
    pub fn divide(&mut self, start: &mut Option<usize>, at: usize) {
        if let Some(start) = start.replace(at).filter(|&start| !self.is_marked(start..at)) {
            self.cut(start..at, "");
        }
    }

    /// Cuts the parameters of `name(…)`, if a body or a return type follows them.
    pub fn cut_parameters(&mut self, open: usize, close: usize) {
        let is_header = matches!(
            self.text[close + 1..],
            [b':', ..] | [b' ', b'{' | b'(', ..] | [b' ', b'-', b'>', ..]
        );
        if !is_header {
            return;
        }
        let name = trailing_word(&self.text[..open]);
        // Keep brackets with a literal in them, because it may be the title of a test.
        let is_plain = self.lexed.from(open).first().is_none_or(|span| span.range.start > close);
        if is_plain
            && !name.is_empty()
            && !CONDITIONS.contains(&name)
            && !self.is_marked(open..close)
        {
            self.cut(open + 1..close, "");
        }
    }

    /// All cuts: the planned ones, and one for the text of each comment that remains.
    pub fn into_cuts(self) -> Vec<Cut> {
        let mut all = Vec::new();
        let mut kept = 0;
        for cut in self.cuts.iter().map(Some).chain([None]) {
            let end = cut.map_or(self.text.len(), |cut| cut.range.start);
            let spans = self.lexed.from(kept).iter().take_while(|span| span.range.end <= end);
            let comments =
                spans.filter(|span| span.class == Class::Comment && span.range.start >= kept);
            all.extend(comments.filter_map(|comment| self.words_of(&comment.range)));
            if let Some(Cut { range, filler }) = cut {
                all.push(Cut { range: range.clone(), filler });
                kept = range.end;
            }
        }
        all
    }

    fn words_of(&self, comment: &Range<usize>) -> Option<Cut> {
        let (opening, words) = self.text[comment.clone()].split_at_checked(COMMENT_OPENING)?;
        let filler = if opening.starts_with(b"/*") { " */" } else { " " };
        let range = comment.start + COMMENT_OPENING..comment.end;
        // Cut only a comment that ends its line. A comment within a line may be inside a name.
        let ends_line = self.text.get(comment.end).is_none_or(|&byte| byte == b'\n');
        (ends_line && opening.is_ascii() && words.len() > filler.len())
            .then_some(Cut { range, filler })
    }
}

/// A bracket that has not been closed yet.
pub struct Opener {
    pub at: usize,
    closer: u8,
    /// Where the current run of statements inside this bracket began.
    pub run_start: Option<usize>,
}

#[derive(Default)]
pub struct OpenBrackets(pub Vec<Opener>);

impl OpenBrackets {
    /// Follows one byte. Gives `Some(Some(opener))` if the byte closes a bracket, and `Some(None)`
    /// for any other byte. Gives `None` if the brackets do not match or are too deep.
    pub fn track(&mut self, at: usize, byte: u8) -> Option<Option<Opener>> {
        let closer = match byte {
            b'(' => b')',
            b'[' => b']',
            b'{' => b'}',
            b')' | b']' | b'}' => {
                return self.0.pop().filter(|opener| opener.closer == byte).map(Some);
            }
            _ => return Some(None),
        };
        self.0.push(Opener { at, closer, run_start: None });
        (self.0.len() <= MAX_DEPTH).then_some(None)
    }
}
