//! Matches the brackets of a file, using only the lexer, and lists them with its semicolons and
//! directives.
//!
//! Each branch of an `#if` starts with the brackets that were open at the `#if`. After the
//! `#endif`, we continue from the first branch. So this is one function, and not two nested ones:
//!
//! ```text
//! #if WIDE
//! void f(long x) {
//! #else
//! void f(int x) {
//! #endif
//! }
//! ```

use std::ops::Range;

use super::{ByteSet, Class, Lexed, leading_word, starts_line};
use crate::text::{indent, line_end};

#[derive(Clone, Copy, PartialEq)]
pub enum DelimiterKind {
    Open(u8),
    Close(u8),
    /// A `}` that closes nothing.
    Unmatched,
    Semicolon,
    If,
    Else,
    EndIf,
    /// Any other directive, such as `#define`. Brackets inside a directive are ignored.
    Directive,
}

/// A bracket, a semicolon or a preprocessor directive.
pub struct Delimiter {
    pub kind: DelimiterKind,
    pub range: Range<usize>,
    /// The index of the innermost bracket that is open after this delimiter.
    pub inside: Option<usize>,
    /// How many brackets are open after this delimiter.
    pub depth: usize,
    /// For an opening bracket, the index of the bracket around it.
    pub outer: Option<usize>,
    /// For an opening bracket, where its closing bracket ends. With one in each branch of an `#if`,
    /// the last.
    pub closed_at: Option<usize>,
}

impl Delimiter {
    pub fn is_directive(&self) -> bool {
        matches!(
            self.kind,
            DelimiterKind::If
                | DelimiterKind::Else
                | DelimiterKind::EndIf
                | DelimiterKind::Directive
        )
    }
}

#[derive(Default)]
pub struct Brackets {
    pub delimiters: Vec<Delimiter>,
}

/// An `#if` that has not ended yet.
struct Conditional {
    open_before: Option<usize>,
    /// The bracket that was open at the end of the first branch that is not `#if 0`. `None` until
    /// that branch ends.
    open_after: Option<Option<usize>>,
    /// The current branch is `#if 0`, so its brackets need not balance.
    is_dead: bool,
}

impl Brackets {
    // @req SCS-EXT-007
    pub fn new(text: &[u8], lexed: &Lexed) -> Self {
        static WANTED: ByteSet = ByteSet::EMPTY.with(b"()[]{};#");
        let mut brackets = Self::default();
        let mut conditionals = Vec::new();
        for (at, byte) in lexed.find_in_code(text, 0, &WANTED) {
            if brackets.delimiters.last().is_some_and(|last| at < last.range.end) {
                continue;
            }
            match byte {
                b'(' | b'[' | b'{' => brackets.open(at, byte),
                b')' | b']' | b'}' => brackets.close(at, byte),
                b';' => brackets.push(DelimiterKind::Semicolon, at..at + 1, brackets.innermost()),
                _ => brackets.directive(text, lexed, at, &mut conditionals),
            }
        }
        brackets
    }

    /// The index of the first delimiter that starts at `offset` or later.
    pub fn index_from(&self, offset: usize) -> usize {
        self.delimiters.partition_point(|delimiter| delimiter.range.start < offset)
    }

    pub fn from(&self, offset: usize) -> &[Delimiter] {
        &self.delimiters[self.index_from(offset)..]
    }

    pub fn before(&self, offset: usize) -> &[Delimiter] {
        &self.delimiters[..self.index_from(offset)]
    }

    pub fn depth_at(&self, offset: usize) -> usize {
        self.before(offset).last().map_or(0, |delimiter| delimiter.depth)
    }

    /// The opening brackets around `offset`, innermost first.
    pub fn around(&self, offset: usize) -> impl Iterator<Item = &Delimiter> {
        let innermost = self.before(offset).last().and_then(|delimiter| delimiter.inside);
        self.openers_from(innermost).map(|index| &self.delimiters[index])
    }

    fn openers_from(&self, innermost: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(innermost, |&index| self.delimiters[index].outer)
    }

    fn innermost(&self) -> Option<usize> {
        self.delimiters.last()?.inside
    }

    fn push(&mut self, kind: DelimiterKind, range: Range<usize>, inside: Option<usize>) {
        let depth = inside.map_or(0, |opener| self.delimiters[opener].depth);
        self.delimiters.push(Delimiter {
            kind,
            range,
            inside,
            depth,
            outer: None,
            closed_at: None,
        });
    }

    fn open(&mut self, at: usize, byte: u8) {
        self.delimiters.push(Delimiter {
            kind: DelimiterKind::Open(byte),
            range: at..at + 1,
            inside: Some(self.delimiters.len()),
            depth: self.delimiters.last().map_or(0, |last| last.depth) + 1,
            outer: self.innermost(),
            closed_at: None,
        });
    }

    /// A `}` also closes a few parentheses that were left open inside it, as in `{ f( }`. A `)` or
    /// `]` is ignored unless it matches the innermost bracket.
    fn close(&mut self, at: usize, byte: u8) {
        const MAX_LEFT_OPEN: usize = 8;
        let (opener, reach) = match byte {
            b')' => (b'(', 1),
            b']' => (b'[', 1),
            _ => (b'{', MAX_LEFT_OPEN),
        };
        let is_partner =
            |&index: &usize| self.delimiters[index].kind == DelimiterKind::Open(opener);
        let partner = self.openers_from(self.innermost()).take(reach).find(is_partner);
        if let Some(partner) = partner {
            self.delimiters[partner].closed_at = Some(at + 1);
            self.push(DelimiterKind::Close(byte), at..at + 1, self.delimiters[partner].outer);
        } else if byte == b'}' {
            self.push(DelimiterKind::Unmatched, at..at + 1, self.innermost());
        }
    }

    fn directive(
        &mut self,
        text: &[u8],
        lexed: &Lexed,
        at: usize,
        conditionals: &mut Vec<Conditional>,
    ) {
        let Some((kind, argument)) = directive_at(text, at) else { return };
        let mut inside = self.innermost();
        if kind == DelimiterKind::If {
            let is_dead = leading_word(argument) == b"0";
            conditionals.push(Conditional { open_before: inside, open_after: None, is_dead });
        } else if kind != DelimiterKind::Directive
            && let Some(conditional) = conditionals.last_mut()
        {
            if !std::mem::take(&mut conditional.is_dead) {
                conditional.open_after.get_or_insert(inside);
            }
            inside = conditional.open_before;
            if kind == DelimiterKind::EndIf {
                inside = conditional.open_after.unwrap_or(inside);
                conditionals.pop();
            }
        }
        self.push(kind, at..directive_end(text, lexed, at), inside);
    }
}

/// The kind of the directive whose `#` is at `at`, and the text after its name.
pub fn directive_at(text: &[u8], at: usize) -> Option<(DelimiterKind, &[u8])> {
    if !starts_line(text, at) {
        return None;
    }
    let rest = text[at..].strip_prefix(b"#")?;
    let rest = &rest[indent(rest)..];
    let name = leading_word(rest);
    let kind = match name {
        b"if" | b"ifdef" | b"ifndef" => DelimiterKind::If,
        b"else" | b"elif" | b"elseif" | b"elifdef" | b"elifndef" => DelimiterKind::Else,
        b"endif" => DelimiterKind::EndIf,
        b"define" | b"undef" | b"include" | b"import" | b"pragma" | b"error" | b"warning"
        | b"line" | b"region" | b"endregion" | b"nullable" => DelimiterKind::Directive,
        _ => return None,
    };
    let argument = &rest[name.len()..];
    Some((kind, &argument[indent(argument)..]))
}

/// The end of the directive at `at`: its line, and the lines that a backslash or a comment joins to
/// it.
pub fn directive_end(text: &[u8], lexed: &Lexed, at: usize) -> usize {
    let mut end = line_end(text, at);
    while end < text.len()
        && (text[..end].ends_with(b"\\") || lexed.class_at(end) == Some(Class::Comment))
    {
        end = line_end(text, end + 1);
    }
    end
}
