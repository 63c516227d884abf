//! The items of shell, which has no grammar here.

use crate::extract::lex::brackets::{Brackets, Kind, Token};
use crate::extract::lex::{Lexed, is_word_byte};
use crate::extract::outline::{Item, Name, NameKind};
use crate::extract::test_code::macros;

/// The outermost functions, and the tests of Bats.
// @req SCS-EXT-014
pub fn items(text: &str, lexed: &Lexed) -> Vec<Item> {
    let brackets = Brackets::new(text.as_bytes(), lexed);
    let function = |open: &Token| {
        let (start, name) = function_header(text, open.range.start)?;
        let name = Name::new(name, NameKind::Function, start);
        Some(Item::plain(start..open.closed_at.unwrap_or(text.len()), Some(name)))
    };
    let bodies =
        brackets.tokens.iter().filter(|token| matches!(token.kind, Kind::Open(b'{' | b'(')));
    let mut items = macros::bats(text, &brackets);
    items.extend(bodies.filter_map(function));
    items.sort_by_key(|item| item.range.start);
    items.dedup_by(|later, earlier| later.range.start < earlier.range.end);
    items
}

/// Where the `name()` or `function name` before a body starts, and the name.
fn function_header(text: &str, body: usize) -> Option<(usize, &str)> {
    const LONGEST: usize = 200;
    let before = text[..body].trim_end();
    let near = &before[before.floor_char_boundary(before.len().saturating_sub(LONGEST))..];
    let header = near.rsplit(['\n', ';', '&', '|']).next()?.trim_start();
    let after_keyword = header.strip_prefix("function ");
    let rest = after_keyword.unwrap_or(header);
    let before_brackets = rest.strip_suffix(')').and_then(|rest| rest.trim_end().strip_suffix('('));
    let has_braces = text[body..].starts_with('{');
    let name = before_brackets.or(after_keyword.filter(|_| has_braces))?.trim();
    let is_name = name.bytes().all(|byte| is_word_byte(byte) || b":.-".contains(&byte));
    (is_name && !name.is_empty()).then(|| (before.len() - header.len(), name))
}
