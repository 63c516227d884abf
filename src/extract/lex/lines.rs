//! Special rules that depend on what starts a line, and the long brackets of Lua and CMake.

use super::bytes::{past, run_of, starts_line};
use super::rule::{Cursor, Token, unclosed};
use super::special::literal_until;
use crate::text::line_end;

fn to_line_end(cursor: &Cursor) -> Token {
    Token::Comment { end: line_end(cursor.text, cursor.at) }
}

/// A comment, but only if its sign is the first thing on the line.
pub fn whole_line(cursor: &Cursor) -> Option<Token> {
    starts_line(cursor.text, cursor.at).then(|| to_line_end(cursor))
}

/// A comment in a batch file: `REM`, `@REM` or `::` where a command could start.
pub fn batch_remark(cursor: &Cursor) -> Option<Token> {
    let rest = cursor.rest();
    let command = rest.strip_prefix(b"@").unwrap_or(rest);
    let is_remark = rest.starts_with(b"::")
        || command.get(..4).is_some_and(|word| word.eq_ignore_ascii_case(b"rem "));
    (is_remark && (starts_line(cursor.text, cursor.at) || cursor.code_before().ends_with(b"&")))
        .then(|| to_line_end(cursor))
}

/// Robot Framework's tags and documentation. They describe a test, so we treat them as comments.
pub fn robot_setting(cursor: &Cursor) -> Option<Token> {
    const SETTINGS: [&[u8]; 6] = [
        b"[Tags]",
        b"[Documentation]",
        b"Test Tags",
        b"Force Tags",
        b"Default Tags",
        b"Documentation",
    ];
    let comment = whole_line(cursor)?;
    SETTINGS.iter().any(|setting| cursor.rest().starts_with(setting)).then_some(comment)
}

/// `--`, unless it is part of an operator such as `-->`.
pub fn haskell_comment(cursor: &Cursor) -> Option<Token> {
    let is_operator_byte = |byte: &u8| b"!#$%&*+./<=>?\\^|~:".contains(byte);
    let dashes = run_of(cursor.rest(), b'-');
    let is_operator = cursor.rest().get(dashes).is_some_and(is_operator_byte)
        || cursor.previous().as_ref().is_some_and(is_operator_byte);
    (dashes >= 2 && !is_operator).then(|| to_line_end(cursor))
}

/// Zig's `\\`, which starts a line of a string.
pub fn zig_string(cursor: &Cursor) -> Option<Token> {
    cursor
        .rest()
        .starts_with(br"\\")
        .then(|| Token::Literal { end: line_end(cursor.text, cursor.at) })
}

/// `[[…]]` or `[==[…]==]`. This is a string, or a comment if `--` or `#` comes before it.
pub fn long_bracket(cursor: &Cursor) -> Option<Token> {
    let rest = cursor.rest();
    let bracket = rest.strip_prefix(b"--").or(rest.strip_prefix(b"#")).unwrap_or(rest);
    let level = run_of(bracket.strip_prefix(b"[")?, b'=');
    if bracket.get(level + 1) != Some(&b'[') {
        return None;
    }
    let close = [&b"]"[..], &bracket[1..=level], b"]"].concat();
    Some(match past(cursor.text, cursor.at, &close) {
        None => unclosed(cursor.text),
        Some(end) if bracket.len() < rest.len() => Token::Comment { end },
        Some(end) => Token::Literal { end },
    })
}

/// Elixir's `?#`, which is a character.
pub fn elixir_character(cursor: &Cursor) -> Option<Token> {
    let is_character = !cursor.previous().is_some_and(|byte| byte.is_ascii_alphanumeric())
        && matches!(cursor.rest(), [_, b'#' | b'"' | b'\'', ..]);
    is_character.then(|| Token::Literal { end: cursor.at + 2 })
}

/// Elixir's `~s(…)`, `~r/…/` and similar sigils. A sigil in quotes is lexed as an ordinary string.
pub fn elixir_sigil(cursor: &Cursor) -> Option<Token> {
    let [_, letter, open, ..] = *cursor.rest() else { return None };
    let close = b"()[]{}<>//||".as_chunks().0.iter().find(|[own, _]| *own == open)?[1];
    letter.is_ascii_alphabetic().then(|| literal_until(cursor, 3, &[close]))?
}
