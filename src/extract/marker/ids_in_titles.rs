//! Finds the ids that lead a test's title or stand in brackets there, as in `it("FR-1: boils")` and
//! `it("boils (FR-1, FR-2)")`.

use std::ops::Range;

use memchr::{memchr2, memchr3, memmem};

use super::comments;
use crate::extract::language::Language;
use crate::model::{Ecosystem, id};
use crate::text::{line_end, line_start};

pub const MAX_ID_BYTES: usize = 120;

/// The ranges of text that start with an id as in `in_title`, in any string that could be a title.
/// This search is cheap, because it only looks at the first string of each line, and at one after a
/// table.
// @req SCS-EXT-015
pub fn candidates<'b>(
    bytes: &'b [u8],
    language: &Language,
) -> impl Iterator<Item = Range<usize>> + use<'b> {
    // The tests of Python and Rust have only names.
    let has_titles = !matches!(language.ecosystem, Some(Ecosystem::Python | Ecosystem::Rust));
    let bytes = if has_titles { bytes } else { &[] };
    let mut from = 0;
    let first_quotes = std::iter::from_fn(move || {
        let open = from + memchr3(b'"', b'\'', b'`', bytes.get(from..)?)?;
        from = line_end(bytes, open);
        Some(open)
    });
    // `it.each(rows)("…")`, and the same after a table in backticks.
    let after_tables = [")(", "`("].map(|sign| memmem::find_iter(bytes, sign).map(|at| at + 2));
    let opens = first_quotes.filter(|&open| follows_name(bytes, open));
    let titles = opens.chain(after_tables.into_iter().flatten()).filter_map(|at| string(bytes, at));
    titles.flat_map(|title| in_title(bytes, title))
}

/// Whether only the start of a call comes before the quote at `open`: `it(`, `fun ` or
/// `describe Cart, `.
fn follows_name(bytes: &[u8], open: usize) -> bool {
    let before = &bytes[line_start(bytes, open)..open];
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || b" \t._@:,".contains(byte);
    before.strip_suffix(b"(").unwrap_or(before).iter().all(is_in_name)
}

/// The content of the string that opens at `open`, if it closes in its line.
fn string(bytes: &[u8], open: usize) -> Option<Range<usize>> {
    let quote = *bytes.get(open).filter(|byte| b"\"'`".contains(byte))?;
    let end = open + 1 + memchr2(quote, b'\n', &bytes[open + 1..])?;
    (bytes[end] == quote).then_some(open + 1..end)
}

/// The ranges of text in `title` that start with an id, at its start or in brackets.
pub fn in_title(bytes: &[u8], title: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let Range { start, end } = title;
    let is_opener = move |at: usize| {
        let before = &bytes[start.max(at.saturating_sub(MAX_ID_BYTES))..at];
        let is_bracketed =
            || matches!(before.iter().rfind(|byte| b"()[]".contains(byte)), Some(b'(' | b'['));
        matches!(before, [.., b'(' | b'['])
            || before.ends_with("（".as_bytes())
            || (before.ends_with(b", ") && is_bracketed())
    };
    let places = (start..end).filter(move |&at| at == start || is_opener(at));
    places.filter(move |&at| starts_with_id(&bytes[at..end])).map(move |at| at..end)
}

/// `FR-1`, `FR1`, `REQ-FLAT` and `cart/1.2` are worth a look. `adds`, `user1` and `1.2` are not.
fn starts_with_id(bytes: &[u8]) -> bool {
    let is_in_id = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_./".contains(byte);
    let length = bytes.iter().take(MAX_ID_BYTES).take_while(is_in_id).count();
    let word = id::leading_word(str::from_utf8(&bytes[..length]).unwrap_or_default());
    id::looks_like_id(word) && (word.starts_with(char::is_uppercase) || word.contains(['-', '/']))
}

/// The titles of Gherkin's scenarios: `FR-1: boils` in `Scenario: FR-1: boils`.
pub fn scenarios(text: &str) -> impl Iterator<Item = Range<usize>> {
    let lines = comments::lines(text, &(0..text.len()));
    lines.filter_map(|(offset, line)| {
        let (_, title) = line.trim_start().strip_prefix("Scenario")?.split_once(':')?;
        let start = offset + line.len() - title.trim_start().len();
        Some(start..start + title.trim().len())
    })
}
