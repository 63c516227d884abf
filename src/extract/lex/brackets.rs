//! The brackets, semicolons and directives of a file, matched with no grammar.
//!
//! Each branch of an `#if` starts from the brackets that were open at the `#if`, and what follows
//! the `#endif` goes on from the first branch. So this has one function, and not two nested ones:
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

use super::{ByteSet, Class, Lexed, last_non_blank, leading_word};
use crate::text::{indent, line_end};

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Open(u8),
    Close(u8),
    /// A `}` that closes nothing.
    Stray,
    Semicolon,
    If,
    Else,
    EndIf,
    /// Any other, such as `#define`. Brackets within a directive do not count.
    Directive,
}

pub struct Token {
    pub kind: Kind,
    pub range: Range<usize>,
    /// The innermost bracket that is open after this token.
    pub inside: Option<usize>,
    /// How many are open after it.
    pub depth: usize,
    /// For an opener, the bracket that is open around it.
    pub outer: Option<usize>,
    /// For an opener, where its last closer ends.
    pub closed_at: Option<usize>,
}

impl Token {
    pub fn is_directive(&self) -> bool {
        matches!(self.kind, Kind::If | Kind::Else | Kind::EndIf | Kind::Directive)
    }
}

#[derive(Default)]
pub struct Brackets {
    pub tokens: Vec<Token>,
}

/// An `#if` that has not ended yet.
struct Conditional {
    open_before: Option<usize>,
    /// What was open at the end of the first live branch, once that has ended.
    open_after: Option<Option<usize>>,
    /// The present branch is `#if 0`, whose brackets need not balance.
    is_dead: bool,
}

impl Brackets {
    // @req SCS-EXT-007
    pub fn new(text: &[u8], lexed: &Lexed) -> Self {
        static WANTED: ByteSet = ByteSet::EMPTY.with(b"()[]{};#");
        let mut brackets = Self::default();
        let mut conditionals = Vec::new();
        for (at, byte) in lexed.find_in_code(text, 0, &WANTED) {
            if brackets.tokens.last().is_some_and(|last| at < last.range.end) {
                continue;
            }
            match byte {
                b'(' | b'[' | b'{' => brackets.open(at, byte),
                b')' | b']' | b'}' => brackets.close(at, byte),
                b';' => brackets.push(Kind::Semicolon, at..at + 1, brackets.innermost()),
                _ => brackets.directive(text, lexed, at, &mut conditionals),
            }
        }
        brackets
    }

    /// The index of the first token that starts at `offset` or later.
    pub fn index_from(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.range.start < offset)
    }

    pub fn from(&self, offset: usize) -> &[Token] {
        &self.tokens[self.index_from(offset)..]
    }

    pub fn before(&self, offset: usize) -> &[Token] {
        &self.tokens[..self.index_from(offset)]
    }

    pub fn depth_at(&self, offset: usize) -> usize {
        self.before(offset).last().map_or(0, |token| token.depth)
    }

    /// The openers around `offset`, innermost first.
    pub fn around(&self, offset: usize) -> impl Iterator<Item = &Token> {
        let innermost = self.before(offset).last().and_then(|token| token.inside);
        self.openers_from(innermost).map(|index| &self.tokens[index])
    }

    fn openers_from(&self, innermost: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(innermost, |&index| self.tokens[index].outer)
    }

    fn innermost(&self) -> Option<usize> {
        self.tokens.last()?.inside
    }

    fn push(&mut self, kind: Kind, range: Range<usize>, inside: Option<usize>) {
        let depth = inside.map_or(0, |opener| self.tokens[opener].depth);
        self.tokens.push(Token { kind, range, inside, depth, outer: None, closed_at: None });
    }

    fn open(&mut self, at: usize, byte: u8) {
        self.tokens.push(Token {
            kind: Kind::Open(byte),
            range: at..at + 1,
            inside: Some(self.tokens.len()),
            depth: self.tokens.last().map_or(0, |last| last.depth) + 1,
            outer: self.innermost(),
            closed_at: None,
        });
    }

    /// A `}` also closes a few parentheses left open within it. Any other closer needs its own opener.
    fn close(&mut self, at: usize, byte: u8) {
        const MAX_LEFT_OPEN: usize = 8;
        let (opener, reach) = match byte {
            b')' => (b'(', 1),
            b']' => (b'[', 1),
            _ => (b'{', MAX_LEFT_OPEN),
        };
        let is_partner = |&index: &usize| self.tokens[index].kind == Kind::Open(opener);
        let partner = self.openers_from(self.innermost()).take(reach).find(is_partner);
        if let Some(partner) = partner {
            self.tokens[partner].closed_at = Some(at + 1);
            self.push(Kind::Close(byte), at..at + 1, self.tokens[partner].outer);
        } else if byte == b'}' {
            self.push(Kind::Stray, at..at + 1, self.innermost());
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
        if kind == Kind::If {
            let is_dead = leading_word(argument) == b"0";
            conditionals.push(Conditional { open_before: inside, open_after: None, is_dead });
        } else if kind != Kind::Directive
            && let Some(conditional) = conditionals.last_mut()
        {
            if !std::mem::take(&mut conditional.is_dead) {
                conditional.open_after.get_or_insert(inside);
            }
            inside = conditional.open_before;
            if kind == Kind::EndIf {
                inside = conditional.open_after.unwrap_or(inside);
                conditionals.pop();
            }
        }
        self.push(kind, at..directive_end(text, lexed, at), inside);
    }
}

/// The kind of the directive whose `#` is at `at`, and the text after its name.
pub fn directive_at(text: &[u8], at: usize) -> Option<(Kind, &[u8])> {
    let starts_line = last_non_blank(&text[..at]).is_none_or(|byte| byte == b'\n');
    let rest = text[at..].strip_prefix(b"#").filter(|_| starts_line)?;
    let rest = &rest[indent(rest)..];
    let name = leading_word(rest);
    let kind = match name {
        b"if" | b"ifdef" | b"ifndef" => Kind::If,
        b"else" | b"elif" | b"elseif" | b"elifdef" | b"elifndef" => Kind::Else,
        b"endif" => Kind::EndIf,
        b"define" | b"undef" | b"include" | b"import" | b"pragma" | b"error" | b"warning"
        | b"line" | b"region" | b"endregion" | b"nullable" => Kind::Directive,
        _ => return None,
    };
    let argument = &rest[name.len()..];
    Some((kind, &argument[indent(argument)..]))
}

/// The end of its line, or of the last that a backslash or a comment joins to it.
pub fn directive_end(text: &[u8], lexed: &Lexed, at: usize) -> usize {
    let mut end = line_end(text, at);
    while end < text.len()
        && (text[..end].ends_with(b"\\") || lexed.class_at(end) == Some(Class::Comment))
    {
        end = line_end(text, end + 1);
    }
    end
}
