//! Scripts with JSX, for the shortcut. The usual rules only notice that there is some, and leave it
//! to the parser. These read each element, and give up on any that is not plainly one.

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
    let mut reader = Reader { cursor, lexed: Lexed::default() };
    Some(match reader.element() {
        Some(end) if !reader.lexed.doubtful => Token::Element { spans: reader.lexed.spans, end },
        _ => unclosed(cursor.text),
    })
}

/// Each method says where what it reads ends.
struct Reader<'a> {
    cursor: &'a Cursor<'a>,
    lexed: Lexed,
}

impl Reader<'_> {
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
                // There are no escapes here.
                [mark @ (b'"' | b'\''), ..] => {
                    self.span(at, past(text, at + 1, &[mark])?, Class::Literal)
                }
                [b'/', b'/', ..] => self.span(at, line_end(text, at), Class::Comment),
                [b'/', b'*', ..] => self.span(at, past(text, at + 2, b"*/")?, Class::Comment),
                // Type arguments, or no tag at all.
                [] | [b'<' | b'(' | b',' | b';' | b'}' | b'`', ..] => return None,
                _ => at + 1,
            };
        }
    }

    /// Up to the next tag. Text cannot hold a `>`, though what follows `<T>` in a type does.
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
