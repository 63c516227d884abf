//! A lexer for JavaScript with JSX, so that such files can be skimmed.
//!
//! The usual rules only notice that there may be JSX, and leave the file to the parser. These rules
//! read each element, and give up on anything that is not clearly an element.

use super::bytes::{ByteSet, past};
use super::lexed::{Class, Lexed};
use super::lexer::Lexer;
use super::rule::{Cursor, Rule, Token, unclosed};
use super::special;
use super::syntaxes::{DOUBLE, REGEX, SINGLE, SLASHES, STARS, TEMPLATE};
use crate::text::line_end;

const RULES: &[Rule] =
    &[SLASHES, STARS, DOUBLE, SINGLE, TEMPLATE, REGEX, Rule::Special("<", element)];

// @req SCS-PERF-001
pub fn lex(text: &[u8]) -> Lexed {
    Lexer::lex(text, RULES)
}

fn element(cursor: &Cursor) -> Option<Token> {
    let doubt = special::jsx(cursor)?;
    if special::expects_operand(cursor).is_none() {
        return Some(doubt);
    }
    let mut reader = ElementReader { cursor, lexed: Lexed::default() };
    Some(match reader.element() {
        Some(end) if !reader.lexed.is_ambiguous => {
            Token::Element { spans: reader.lexed.spans, end }
        }
        _ => unclosed(cursor.text),
    })
}

/// Reads one element. Each method returns the offset at which the part that it reads ends.
struct ElementReader<'a> {
    cursor: &'a Cursor<'a>,
    lexed: Lexed,
}

impl ElementReader<'_> {
    fn element(&mut self) -> Option<usize> {
        let text = self.cursor.text;
        let mut at = self.cursor.at;
        let mut depth = 0usize;
        loop {
            let is_closing = text[at..].starts_with(b"</");
            at = self.tag(at + 1)?;
            if is_closing {
                depth = depth.checked_sub(1)?;
            } else if !text[..at].ends_with(b"/>") {
                depth += 1;
            }
            if depth == 0 {
                return Some(at);
            }
            at = self.children(at)?;
        }
    }

    fn tag(&mut self, mut at: usize) -> Option<usize> {
        let text = self.cursor.text;
        loop {
            at = match *text.get(at..)? {
                [b'>', ..] => return Some(at + 1),
                [b'{', ..] => self.hole(at)?,
                // The value of a JSX attribute has no backslash escapes.
                [mark @ (b'"' | b'\''), ..] => {
                    self.span(at, past(text, at + 1, &[mark])?, Class::Literal)
                }
                [b'/', b'/', ..] => self.span(at, line_end(text, at), Class::Comment),
                [b'/', b'*', ..] => self.span(at, past(text, at + 2, b"*/")?, Class::Comment),
                // A tag cannot have `<`, `(` or `,` here. So this is a comparison, or type
                // arguments such as `<A, B>`.
                [] | [b'<' | b'(' | b',' | b';' | b'}' | b'`', ..] => return None,
                _ => at + 1,
            };
        }
    }

    /// Reads the text up to the next tag. JSX text cannot contain `>`. If we meet one, as in the
    /// type `<T>(a: T) => T`, this was no element.
    fn children(&mut self, mut at: usize) -> Option<usize> {
        static SIGNS: ByteSet = ByteSet::EMPTY.with(b"<>{}");
        loop {
            at = SIGNS.find(self.cursor.text, at)?;
            match self.cursor.text[at] {
                b'<' => return Some(at),
                b'{' => at = self.hole(at)?,
                _ => return None,
            }
        }
    }

    fn hole(&mut self, open: usize) -> Option<usize> {
        Lexer::within(self.cursor, RULES, &mut self.lexed)?.run(open + 1, Some((b'{', b'}')))
    }

    fn span(&mut self, start: usize, end: usize, class: Class) -> usize {
        self.lexed.push(start..end, class);
        end
    }
}
