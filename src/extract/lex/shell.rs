//! Special rules for shell: expansions, which have quotes of their own, and braces.

use super::bytes::{last_non_blank, past, trailing_word};
use super::rule::{Cursor, Token};
use super::special::{self, literal};
use crate::text::line_end;

const LONGEST: usize = 500;

/// `${…}` or `((…))`, outside any string.
pub fn expansion(cursor: &Cursor) -> Option<Token> {
    match parameter_length(cursor.rest()) {
        Some(length) => literal(cursor, length),
        None => special::expansion(cursor),
    }
}

/// A brace that is only text, as in `echo }`, `{a,b}` or the pattern `{)`.
pub fn plain_brace(cursor: &Cursor) -> Option<Token> {
    let before = last_non_blank(&cursor.text[..cursor.at]);
    let is_syntax = match (cursor.rest(), before) {
        ([b'{', next, ..], _) => next.is_ascii_whitespace() || *next == b'(',
        ([b'}', b')' | b'|', ..], None | Some(b'\n')) => cursor.rest().starts_with(b"}||"),
        (_, None | Some(b'\n' | b';' | b'&' | b')' | b'}')) => true,
        _ => matches!(trailing_word(cursor.code_before()), b"fi" | b"done" | b"esac"),
    };
    if is_syntax { None } else { literal(cursor, 1) }
}

/// The length of the `${…}` or the command in backticks that `rest` starts with. A quote in there
/// does not end the string around it.
pub fn protected_length(rest: &[u8]) -> Option<usize> {
    if rest.starts_with(b"`") { past(first_line(rest), 1, b"`") } else { parameter_length(rest) }
}

/// The length of a `${…}` on one line. Quotes and expansions can nest in it: `${d%"${d##*/}"}`.
fn parameter_length(rest: &[u8]) -> Option<usize> {
    let line = rest.starts_with(b"${").then(|| first_line(rest))?;
    let mut closers = Vec::new();
    let mut at = 0;
    loop {
        let in_string = closers.last() == Some(&b'"');
        let mut length = 1;
        match line.get(at..)? {
            [] => return None,
            [b'\\', ..] => length = 2,
            [b'$', b'{', ..] => closers.push(b'}'),
            [byte, ..] if closers.last() == Some(byte) => drop(closers.pop()),
            [b'"', ..] => closers.push(b'"'),
            [b'\'', _, b'\'', ..] if !in_string => length = 3,
            _ => {}
        }
        at += length;
        if closers.is_empty() {
            return Some(at);
        }
    }
}

fn first_line(rest: &[u8]) -> &[u8] {
    let near = &rest[..rest.len().min(LONGEST)];
    &near[..line_end(near, 0)]
}
