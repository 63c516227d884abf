//! The fingerprint of a piece of code: a hash that ignores comments and formatting.
//!
//! `f(a,b)` and `f( a, b, ) // sum` have the same fingerprint. Lock files store fingerprints, so a
//! change to what is ignored here is a change of the lock format.

use std::ops::Range;

use super::lex::{ByteSet, Class, Lexed, is_word_byte, trailing_word};
use crate::model::Fingerprint;

/// How much the white space of a language means.
#[derive(Clone, Copy, PartialEq)]
pub enum Whitespace {
    /// White space only keeps words apart, as in Rust or Java.
    Free,
    /// Outside brackets, line breaks and levels of indentation count too, as in Python.
    Indented,
    /// Every gap, line break and level of indentation counts, but not its width, as in a shell
    /// script.
    Words,
}

/// What a comma before a closing bracket means.
#[derive(Clone, Copy, PartialEq)]
pub enum TrailingComma {
    /// Nothing. Formatters add such a comma when they wrap a list.
    Ignored,
    /// Nothing, except that `(a,)` is a tuple and `(a)` is not.
    MakesTuple,
}

/// Which gaps count, besides those that keep two words apart.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Gaps {
    /// No other gap counts. Version 1 of the lock has this rule.
    BetweenWords,
    /// The gaps in `a - -b` and `#define M (x)` count, because the code means something else
    /// without them.
    Operators,
    /// As `Operators`, and a line break after `return` counts, because it ends the statement in
    /// JavaScript.
    Returns,
}

#[derive(Clone, Copy)]
pub struct Rules {
    pub whitespace: Whitespace,
    pub comma: TrailingComma,
    pub gaps: Gaps,
}

// @req SCS-DRIFT-002
pub fn fingerprint(text: &[u8], range: Range<usize>, lexed: &Lexed, rules: Rules) -> Fingerprint {
    let Rules { whitespace, comma, gaps } = rules;
    // The first line's indentation lies before `range`. Later lines are compared with it.
    let margin =
        text[..range.start].iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let mut normaliser = Normaliser {
        whitespace,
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
            Some(Class::Literal) if whitespace != Whitespace::Words => normaliser.token(bytes),
            _ => {
                for run in bytes.chunk_by(|&a, &b| are_one_run(a, b)) {
                    normaliser.code(run);
                }
            }
        }
    }
    Fingerprint::of(normaliser.bytes)
}

/// Whether two neighbouring bytes can be handled together. Ordinary bytes can, and so can spaces.
/// Each bracket, comma and sign is handled alone.
fn are_one_run(first: u8, second: u8) -> bool {
    static APART: ByteSet = ByteSet::EMPTY.with(b"()[]{},+- \t\n\x0c\r");
    !(APART.has(first) | APART.has(second)) || [first, second] == *b"  "
}

/// Rewrites code into one canonical form, whichever way it was formatted.
struct Normaliser {
    whitespace: Whitespace,
    comma: TrailingComma,
    gaps: Gaps,
    bytes: Vec<u8>,
    /// There has been white space since the last token.
    gap: bool,
    /// The indentation of the current line, until its first token. `None` after that.
    column: Option<usize>,
    levels: Vec<usize>,
    open: Vec<Bracket>,
}

struct Bracket {
    /// The bracket is a `(` that starts a value, and not the arguments of a call.
    may_be_tuple: bool,
    /// A `u8` saves memory: broken code can leave millions of brackets open.
    commas: u8,
}

impl Normaliser {
    /// Whether the next token is the first of a Python statement.
    fn starts_statement(&self) -> bool {
        self.whitespace == Whitespace::Indented && self.open.is_empty() && self.column.is_some()
    }

    /// Whether `literal` is a Python docstring, which is ignored like a comment.
    fn is_docstring(&self, literal: &[u8]) -> bool {
        self.starts_statement() && (literal.starts_with(b"\"\"\"") || literal.starts_with(b"'''"))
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
        if self.whitespace == Whitespace::Words {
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

    /// Whether a `(` here starts a value. It does after `=` or `return`, but not after `f`,
    /// `f::<T>` or `m!`.
    fn starts_value(&self) -> bool {
        const KEYWORDS: [&[u8]; 7] = [b"return", b"yield", b"in", b"let", b"or", b"else", b"case"];
        self.starts_statement()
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
            self.write_gap_before(token);
        }
        match token {
            [byte] => self.bytes.push(*byte),
            _ => self.bytes.extend_from_slice(token),
        }
    }

    /// Writes the part of the white space before `token` that counts.
    fn write_gap_before(&mut self, token: &[u8]) {
        let gap = std::mem::take(&mut self.gap);
        if self.gaps == Gaps::Returns
            && self.column.is_some()
            && token != b"}"
            && trailing_word(&self.bytes) == b"return"
        {
            self.bytes.push(b'\n');
        }
        let indentation_counts = self.whitespace != Whitespace::Free && self.open.is_empty();
        match self.column.take() {
            Some(column) if indentation_counts => {
                self.levels.truncate(self.levels.partition_point(|&level| level < column));
                self.levels.push(column);
                self.bytes.push(b'\n');
                self.bytes.extend((self.levels.len() as u32).to_le_bytes());
            }
            _ if gap && self.would_merge(token) => self.bytes.push(b' '),
            _ => {}
        }
    }

    /// Whether leaving out the gap before `token` would change the code, as `int a` would become
    /// `inta`.
    fn would_merge(&self, token: &[u8]) -> bool {
        self.whitespace == Whitespace::Words
            || [self.bytes.last(), token.first()]
                .iter()
                .all(|byte| byte.is_some_and(|&byte| is_word_byte(byte)))
            || (self.gaps >= Gaps::Operators && self.would_change_operator(token))
    }

    fn would_change_operator(&self, token: &[u8]) -> bool {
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
