//! The items of a shell script.

use crate::extract::lex::brackets::{Brackets, Delimiter, DelimiterKind};
use crate::extract::lex::{Lexed, is_word_byte};
use crate::extract::outline::{Item, Name, NameKind};
use crate::extract::test_code::attributes::leading_string;
use crate::text::{line_end, line_start};

/// The outermost functions, and the tests of Bats.
// @req SCS-EXT-014
pub fn items(text: &str, lexed: &Lexed) -> Vec<Item> {
    let brackets = Brackets::new(text.as_bytes(), lexed);
    let function = |open: &Delimiter| {
        let (start, name) = function_header(text, open.range.start)?;
        let name = Name::new(name, NameKind::Function, start);
        Some(Item::plain(start..open.closed_at.unwrap_or(text.len()), Some(name)))
    };
    let bodies = brackets
        .delimiters
        .iter()
        .filter(|delimiter| matches!(delimiter.kind, DelimiterKind::Open(b'{' | b'(')));
    let mut items = bats_tests(text, &brackets);
    items.extend(bodies.filter_map(function));
    items.sort_by_key(|item| item.range.start);
    items.dedup_by(|later, earlier| later.range.start < earlier.range.end);
    items
}

/// The start and the name of the `name()` or `function name` in front of the bracket at `body`.
fn function_header(text: &str, body: usize) -> Option<(usize, &str)> {
    const LONGEST: usize = 200;
    let before = text[..body].trim_end();
    let near = &before[before.floor_char_boundary(before.len().saturating_sub(LONGEST))..];
    let header = near.rsplit(['\n', ';', '&', '|']).next()?.trim_start();
    let after_keyword = header.strip_prefix("function ");
    let rest = after_keyword.unwrap_or(header);
    let before_brackets = rest.strip_suffix(')').and_then(|rest| rest.trim_end().strip_suffix('('));
    let has_braces = text[body..].starts_with('{');
    let name = match before_brackets {
        Some(name) => name.trim(),
        None if has_braces => after_keyword?.trim(),
        None => return None,
    };
    let is_name = name.bytes().all(|byte| is_word_byte(byte) || b":.-".contains(&byte));
    (is_name && !name.is_empty()).then(|| (before.len() - header.len(), name))
}

/// The tests of Bats: each `@test "title" { … }`, and each function with `# @test` after its brace.
// @req SCS-EXT-003
fn bats_tests(text: &str, brackets: &Brackets) -> Vec<Item> {
    if !text.contains("@test") {
        return Vec::new();
    }
    let bodies = brackets
        .delimiters
        .iter()
        .filter(|delimiter| delimiter.kind == DelimiterKind::Open(b'{') && delimiter.depth == 1);
    bodies.filter_map(|open| bats_test(text, open)).collect()
}

// @req SCS-EXT-003
fn bats_test(text: &str, open: &Delimiter) -> Option<Item> {
    let start = line_start(text.as_bytes(), open.range.start);
    let header = text[start..open.range.start].trim();
    let after = text[open.range.end..line_end(text.as_bytes(), open.range.end)].trim();
    let title = match header.strip_prefix("@test ").map(str::trim) {
        Some(title) => leading_string(title).unwrap_or_else(|| title.trim_matches('\'').into()),
        None if after.trim_start_matches(['#', ' ']) == "@test" => {
            header.trim_start_matches("function ").trim_end_matches("()").trim().into()
        }
        None => return None,
    };
    Some(Item::test(start..open.closed_at?, Name::new(title, NameKind::Test, start)))
}
