//! A file's text together with what the lexer and the parser found in it.

use std::ops::Range;

use super::fingerprint::fingerprint;
use super::language::Language;
use super::lex::{Lexed, starts_line};
use super::outline::Outline;
use crate::model::{Fingerprint, LineRange};
use crate::text::Lines;

#[derive(Clone, Copy)]
pub struct ParsedFile<'a> {
    pub language: &'a Language,
    pub text: &'a str,
    pub lines: &'a Lines<'a>,
    pub lexed: &'a Lexed,
    pub outline: &'a Outline,
}

impl ParsedFile<'_> {
    /// The fingerprint of the code in `range`, by the rules of the file's language.
    pub fn fingerprint(&self, range: Range<usize>) -> Fingerprint {
        fingerprint(self.text.as_bytes(), range, self.lexed, self.language.fingerprint_rules())
    }

    /// Whether only white space comes before `offset` on its line.
    pub fn starts_line(&self, offset: usize) -> bool {
        starts_line(self.text.as_bytes(), offset)
    }

    pub fn line_range(&self, range: &Range<usize>) -> LineRange {
        let last = range.end.saturating_sub(1).max(range.start);
        LineRange { first_line: self.lines.number(range.start), last_line: self.lines.number(last) }
    }
}
