//! A hash of code that ignores comments and layout. Lock files store it: a change to what it
//! ignores is a change of their format.

use std::ops::Range;

use super::lex::{Class, Lexed, is_word_byte};
use crate::model::Fingerprint;

/// How much white space means in a language.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// It only keeps words apart.
    Free,
    /// Outside brackets, line breaks and levels of indentation count too.
    Indented,
    /// Every gap, line break and level of indentation counts, though not its width.
    Words,
}

// @req SCS-DRIFT-002
pub fn fingerprint(text: &[u8], range: Range<usize>, lexed: &Lexed, layout: Layout) -> Fingerprint {
    // Only code from the start of its line has a column to compare later lines with.
    let margin =
        text[..range.start].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let mut normaliser = Normaliser {
        layout,
        bytes: Vec::with_capacity(range.len()),
        gap: false,
        column: Some(margin),
        levels: Vec::new(),
        depth: 0,
    };
    for (piece, class) in lexed.pieces(range) {
        let bytes = &text[piece.clone()];
        match class {
            // What looks like a comment after `https:` is JSX text.
            Some(Class::Comment) if !text[..piece.start].ends_with(b":") => normaliser.gap = true,
            Some(Class::Literal) if normaliser.is_docstring(bytes) => {}
            Some(Class::Literal) if layout != Layout::Words => normaliser.token(bytes),
            _ => {
                for token in bytes.chunk_by(|&a, &b| is_word_byte(a) && is_word_byte(b)) {
                    normaliser.code(token);
                }
            }
        }
    }
    Fingerprint::of(normaliser.bytes)
}

/// Code, rewritten so that all its layouts are one.
struct Normaliser {
    layout: Layout,
    bytes: Vec<u8>,
    /// White space has come since the last token.
    gap: bool,
    /// The indentation so far, while nothing else is on the line.
    column: Option<usize>,
    levels: Vec<usize>,
    /// Of brackets.
    depth: usize,
}

impl Normaliser {
    fn is_docstring(&self, literal: &[u8]) -> bool {
        let starts_statement =
            self.layout == Layout::Indented && self.depth == 0 && self.column.is_some();
        starts_statement && (literal.starts_with(b"\"\"\"") || literal.starts_with(b"'''"))
    }

    /// Takes a word, or any other single byte.
    fn code(&mut self, token: &[u8]) {
        let &[byte] = token else { return self.token(token) };
        if byte.is_ascii_whitespace() {
            let continued = byte == b'\n' && self.bytes.pop_if(|last| *last == b'\\').is_some();
            self.column = if byte == b'\n' && !continued {
                Some(0)
            } else {
                self.column.map(|column| column + 1)
            };
            self.gap = true;
            return;
        }
        let closes = self.layout != Layout::Words && matches!(byte, b')' | b']' | b'}');
        if closes {
            // Formatters add a trailing comma when they wrap a list.
            self.bytes.pop_if(|last| *last == b',');
        }
        self.token(token);
        let opens = self.layout != Layout::Words && matches!(byte, b'(' | b'[' | b'{');
        self.depth = (self.depth + usize::from(opens)).saturating_sub(usize::from(closes));
    }

    fn token(&mut self, token: &[u8]) {
        let gap = std::mem::take(&mut self.gap);
        match self.column.take().filter(|_| self.layout != Layout::Free && self.depth == 0) {
            Some(column) => {
                self.levels.truncate(self.levels.partition_point(|&level| level < column));
                self.levels.push(column);
                self.bytes.push(b'\n');
                self.bytes.extend((self.levels.len() as u32).to_le_bytes());
            }
            None if gap && self.would_merge(token) => self.bytes.push(b' '),
            None => {}
        }
        self.bytes.extend_from_slice(token);
    }

    fn would_merge(&self, token: &[u8]) -> bool {
        self.layout == Layout::Words
            || [self.bytes.last(), token.first()]
                .iter()
                .all(|byte| byte.is_some_and(|&byte| is_word_byte(byte)))
    }
}
