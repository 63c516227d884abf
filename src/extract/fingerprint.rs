//! A hash of code that ignores comments and layout. Lock files store it: a change to what it
//! ignores is a change of their format.

use std::ops::Range;

use super::lex::{ByteSet, Class, Lexed, is_word_byte, trailing_word};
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

/// What a comma before a closing bracket means.
#[derive(Clone, Copy, PartialEq)]
pub enum TrailingComma {
    /// Nothing: formatters add one when they wrap a list.
    Ignored,
    /// Nothing, except that `(a,)` is a tuple and `(a)` is not.
    MakesTuple,
}

/// Which gaps count, besides those that keep two words apart.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Gaps {
    /// No others, as in version 1 of the lock.
    Words,
    /// Those in `a - -b` and `#define M (x)`.
    Signs,
    /// Those, and a line break after `return`, which ends the statement.
    Returns,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub layout: Layout,
    pub comma: TrailingComma,
    pub gaps: Gaps,
}

// @req SCS-DRIFT-002
pub fn fingerprint(text: &[u8], range: Range<usize>, lexed: &Lexed, rules: Rules) -> Fingerprint {
    let Rules { layout, comma, gaps } = rules;
    // Only code from the start of its line has a column to compare later lines with.
    let margin =
        text[..range.start].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let mut normaliser = Normaliser {
        layout,
        comma,
        gaps,
        bytes: Vec::with_capacity(range.len()),
        gap: false,
        column: Some(margin),
        levels: Vec::new(),
        open: Vec::new(),
    };
    for (piece, class) in lexed.pieces(range) {
        let bytes = &text[piece.clone()];
        match class {
            Some(Class::Comment) => normaliser.gap = true,
            Some(Class::Literal) if normaliser.is_docstring(bytes) => {}
            Some(Class::Literal) if layout != Layout::Words => normaliser.token(bytes),
            _ => {
                for run in bytes.chunk_by(|&a, &b| are_one_run(a, b)) {
                    normaliser.code(run);
                }
            }
        }
    }
    Fingerprint::of(normaliser.bytes)
}

/// Most bytes are simply kept, and go through together. So do spaces.
fn are_one_run(first: u8, second: u8) -> bool {
    static APART: ByteSet = ByteSet::EMPTY.with(b"()[]{},+- \t\n\x0c\r");
    !(APART.has(first) | APART.has(second)) || [first, second] == *b"  "
}

/// Code, rewritten so that all its layouts are one.
struct Normaliser {
    layout: Layout,
    comma: TrailingComma,
    gaps: Gaps,
    bytes: Vec<u8>,
    /// White space has come since the last token.
    gap: bool,
    /// The indentation so far, while nothing else is on the line.
    column: Option<usize>,
    levels: Vec<usize>,
    open: Vec<Bracket>,
}

struct Bracket {
    /// It is a `(` that starts a value, and not a call's arguments.
    may_be_tuple: bool,
    /// Small, since broken code can leave millions open.
    commas: u8,
}

impl Normaliser {
    fn is_docstring(&self, literal: &[u8]) -> bool {
        let starts_statement =
            self.layout == Layout::Indented && self.open.is_empty() && self.column.is_some();
        starts_statement && (literal.starts_with(b"\"\"\"") || literal.starts_with(b"'''"))
    }

    fn code(&mut self, token: &[u8]) {
        let byte = token[0];
        if byte.is_ascii_whitespace() {
            let continued = byte == b'\n' && self.bytes.pop_if(|last| *last == b'\\').is_some();
            self.column = if byte == b'\n' && !continued {
                Some(0)
            } else {
                self.column.map(|column| column + token.len())
            };
            self.gap = true;
            return;
        }
        if self.layout == Layout::Words {
            return self.token(token);
        }
        match byte {
            b'(' | b'[' | b'{' => {
                let may_be_tuple =
                    byte == b'(' && self.comma == TrailingComma::MakesTuple && self.starts_value();
                self.token(token);
                self.open.push(Bracket { may_be_tuple, commas: 0 });
            }
            b')' | b']' | b'}' => {
                let is_tuple = self
                    .open
                    .last()
                    .is_some_and(|bracket| bracket.may_be_tuple && bracket.commas == 1);
                if !is_tuple {
                    self.bytes.pop_if(|last| *last == b',');
                }
                self.token(token);
                self.open.pop();
            }
            _ => {
                if byte == b','
                    && let Some(bracket) = self.open.last_mut()
                {
                    bracket.commas = bracket.commas.saturating_add(1);
                }
                self.token(token);
            }
        }
    }

    /// After `=` or `return`, but not after `f`, `f::<T>` or `m!`.
    fn starts_value(&self) -> bool {
        const KEYWORDS: [&[u8]; 7] = [b"return", b"yield", b"in", b"let", b"or", b"else", b"case"];
        let starts_statement =
            self.column.is_some() && self.open.is_empty() && self.layout == Layout::Indented;
        starts_statement
            || match self.bytes[..] {
                [.., b'-' | b'=', b'>'] => true,
                [.., b')' | b']' | b'>' | b'!'] => false,
                [.., last] if is_word_byte(last) => KEYWORDS.contains(&trailing_word(&self.bytes)),
                _ => true,
            }
    }

    #[inline]
    fn token(&mut self, token: &[u8]) {
        if self.gap || self.column.is_some() {
            self.set_off(token);
        }
        match token {
            [byte] => self.bytes.push(*byte),
            _ => self.bytes.extend_from_slice(token),
        }
    }

    /// Writes as much of the white space before `token` as counts.
    fn set_off(&mut self, token: &[u8]) {
        let gap = std::mem::take(&mut self.gap);
        if self.gaps == Gaps::Returns
            && self.column.is_some()
            && token != b"}"
            && trailing_word(&self.bytes) == b"return"
        {
            self.bytes.push(b'\n');
        }
        match self.column.take().filter(|_| self.layout != Layout::Free && self.open.is_empty()) {
            Some(column) => {
                self.levels.truncate(self.levels.partition_point(|&level| level < column));
                self.levels.push(column);
                self.bytes.push(b'\n');
                self.bytes.extend((self.levels.len() as u32).to_le_bytes());
            }
            None if gap && self.would_merge(token) => self.bytes.push(b' '),
            None => {}
        }
    }

    fn would_merge(&self, token: &[u8]) -> bool {
        self.layout == Layout::Words
            || [self.bytes.last(), token.first()]
                .iter()
                .all(|byte| byte.is_some_and(|&byte| is_word_byte(byte)))
            || (self.gaps >= Gaps::Signs && self.would_change_sign(token))
    }

    fn would_change_sign(&self, token: &[u8]) -> bool {
        match token {
            b"+" | b"-" => self.bytes.ends_with(token),
            b"(" => {
                let name = trailing_word(&self.bytes);
                self.bytes[..self.bytes.len() - name.len()].ends_with(b"#define ")
            }
            _ => false,
        }
    }
}
