//! What to leave out of a file, and the steps that the planners share.

use std::ops::Range;

use crate::extract::lex::{Class, Lexed, trailing_word};

/// Deeper brackets are generated, and keeping them all would take more memory than a parse may.
const MAX_DEPTH: usize = 10_000;
/// Words whose brackets cannot be empty.
const CONDITIONS: [&[u8]; 7] = [b"if", b"for", b"while", b"switch", b"catch", b"with", b"await"];
/// As much of a comment as says what kind it is: `////`, `/*!`, `/** `.
const COMMENT_OPENING: usize = 4;

pub struct Cut {
    pub range: Range<usize>,
    /// What stands for its last bytes.
    pub filler: &'static str,
}

pub struct Plan<'a> {
    pub text: &'a [u8],
    pub lexed: &'a Lexed,
    markers: &'a [usize],
    /// In order.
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

    /// It takes the place of the cuts within it. None may lie after it.
    pub fn cut(&mut self, range: Range<usize>, filler: &'static str) {
        self.cuts.truncate(self.cuts.partition_point(|inner| inner.range.start < range.start));
        self.cuts.push(Cut { range, filler });
    }

    /// Ends the run of statements that began at `start`, and cuts it unless it holds a marker. The
    /// first run of a block has no start, and stays: it may say something about the whole block.
    pub fn divide(&mut self, start: &mut Option<usize>, at: usize) {
        if let Some(start) = start.replace(at).filter(|&start| !self.is_marked(start..at)) {
            self.cut(start..at, "");
        }
    }

    /// Empties the brackets of `name(…)` where a body or a return type follows.
    pub fn cut_parameters(&mut self, open: usize, close: usize) {
        let is_header = matches!(
            self.text[close + 1..],
            [b':', ..] | [b' ', b'{' | b'(', ..] | [b' ', b'-', b'>', ..]
        );
        if !is_header {
            return;
        }
        let name = trailing_word(&self.text[..open]);
        // A literal may be the title of a test.
        let is_plain = self.lexed.from(open).first().is_none_or(|span| span.range.start > close);
        if is_plain
            && !name.is_empty()
            && !CONDITIONS.contains(&name)
            && !self.is_marked(open..close)
        {
            self.cut(open + 1..close, "");
        }
    }

    /// The cuts, with one more for the words of each comment that stays.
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
        // One within a line may be part of a name.
        let ends_line = self.text.get(comment.end).is_none_or(|&byte| byte == b'\n');
        (ends_line && opening.is_ascii() && words.len() > filler.len())
            .then_some(Cut { range, filler })
    }
}

/// A bracket that has not been closed yet.
pub struct Opener {
    pub at: usize,
    closer: u8,
    /// Where the present run of the statements in it began.
    pub run_start: Option<usize>,
}

#[derive(Default)]
pub struct OpenBrackets(pub Vec<Opener>);

impl OpenBrackets {
    /// `None` at a mismatch or too deep; otherwise the opener, if `byte` closes one.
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
