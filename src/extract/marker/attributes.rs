//! Finds the strings in attributes, decorators and annotations, as in `@Tag("FR-1")`.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;
use memchr::{memchr_iter, memchr3_iter};

use super::table;
use crate::extract::lex::{starts_line, trailing_word};
use crate::extract::limits::MAX_MARKERS;
use crate::model::Ecosystem;
use crate::text::line_end;

const MAX_ATTRIBUTE_BYTES: usize = 1000;

/// If an attribute's name contains one of these, its arguments are test data or a reason to skip
/// the test. `@ValueSource("FR-1")` is no marker.
const NOT_TAGS: [&str; 24] = [
    "param", "data", "source", "case", "value", "with", "argument", "row", "each", "example",
    "given", "when", "then", "patch", "mock", "fixture", "skip", "xfail", "disable", "ignore",
    "suppress", "sql", "setting", "panic",
];

/// The attributes whose first string is a test's title.
const TITLES: [&str; 4] = ["displayname", "test", "testdox", "description"];
/// In any attribute of a test, the string after one of these is its title.
const TITLE_KEYS: [&[u8]; 2] = [b"DisplayName = ", b"Test(name = "];

/// A string that is an argument of an attribute.
pub struct Argument {
    /// The string without its quotes.
    pub content: Range<usize>,
    pub role: ArgumentRole,
    /// The attribute's name is a marker word, so the attribute counts on any code.
    pub is_marker: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ArgumentRole {
    /// The attribute has a name such as `req`, so `"1.1"` is an id and not a version.
    Requirement,
    /// The attribute gives a test its title, as `@DisplayName` does.
    Title,
    Tag,
}

/// The attribute arguments that could be ids. This search is cheap, because it does not know what
/// is in a comment or a string. Unless the file `may_hold_tests`, only marker words count.
// @req SCS-EXT-010
pub fn arguments(
    bytes: &[u8],
    ecosystem: Option<Ecosystem>,
    may_hold_tests: bool,
) -> Vec<Argument> {
    let mut found = Vec::new();
    let mut read_until = 0;
    for start in attribute_starts(bytes, ecosystem) {
        let is_wanted = may_hold_tests || has_marker_word(&bytes[start..]);
        if start >= read_until && found.len() < MAX_MARKERS && is_wanted {
            let near = &bytes[..bytes.len().min(start + MAX_ATTRIBUTE_BYTES)];
            read_until = read_attributes(near, start, &mut found);
        }
    }
    found.retain(|argument| may_hold_tests || argument.is_marker);
    found
}

/// Whether a marker word comes before a parenthesis in the first line of `text`, as in
/// `@Override @spec.implements(…)`.
fn has_marker_word(text: &[u8]) -> bool {
    let near = &text[..text.len().min(MAX_ATTRIBUTE_BYTES)];
    let line = &near[..line_end(near, 0)];
    memchr_iter(b'(', line).any(|at| table::is_attribute(trailing_word(&line[..at])))
}

/// The offsets of the attributes that start a line, in order. This runs on every source file, so it
/// must be fast.
fn attribute_starts(bytes: &[u8], ecosystem: Option<Ecosystem>) -> Vec<usize> {
    static PYTEST_MARK: LazyLock<Finder> = LazyLock::new(|| Finder::new("pytestmark"));
    let sign = if ecosystem == Some(Ecosystem::DotNet) { b'[' } else { b'@' };
    let signs = memchr3_iter(b'@', b'#', sign, bytes);
    let signs = signs.filter(|&at| bytes[at] != b'#' || bytes[at..].starts_with(b"#["));
    let leads_line = |&at: &usize| starts_line(bytes, at);
    let mut starts: Vec<_> = signs.chain(PYTEST_MARK.find_iter(bytes)).filter(leads_line).collect();
    starts.sort_unstable();
    starts
}

/// Adds the arguments of the attributes that start at `at` to `found`. Stops at the first line end
/// outside brackets, and returns its offset.
fn read_attributes(bytes: &[u8], mut at: usize, found: &mut Vec<Argument>) -> usize {
    // The name before each open parenthesis. `None` for another kind of bracket.
    let mut open: Vec<Option<String>> = Vec::new();
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\n' if open.is_empty() => break,
            b'(' => {
                open.push(Some(String::from_utf8_lossy(trailing_word(&bytes[..at])).to_lowercase()))
            }
            b'{' if open.is_empty() => break,
            b'[' | b'{' => open.push(None),
            b')' | b']' | b'}' => drop(open.pop()),
            b'"' | b'\'' => {
                let Some(length) =
                    bytes[at + 1..].iter().position(|&end| end == byte || end == b'\n')
                else {
                    break;
                };
                let content = at + 1..at + 1 + length;
                at = content.end;
                let names: Vec<_> = open.iter().flatten().collect();
                let names_requirement = names.iter().any(|name| is_about_requirements(name));
                let is_data = |name: &&String| {
                    !is_about_requirements(name) && NOT_TAGS.iter().any(|part| name.contains(part))
                };
                let has_title_key =
                    TITLE_KEYS.iter().any(|key| bytes[..content.start - 1].ends_with(key));
                let is_tag = !names.is_empty() && (has_title_key || !names.iter().any(is_data));
                let may_cite = bytes[content.clone()]
                    .iter()
                    .any(|byte| byte.is_ascii_digit() || b"-._@".contains(byte));
                let role = match names[..] {
                    _ if names_requirement => ArgumentRole::Requirement,
                    [name] if TITLES.contains(&name.as_str()) => ArgumentRole::Title,
                    _ if has_title_key => ArgumentRole::Title,
                    _ => ArgumentRole::Tag,
                };
                let is_marker =
                    names.first().is_some_and(|name| table::is_attribute(name.as_bytes()));
                if is_tag && (names_requirement || may_cite) {
                    found.push(Argument { content, role, is_marker });
                }
            }
            _ => {}
        }
        at += 1;
    }
    at
}

pub fn is_about_requirements(name: &str) -> bool {
    ["req", "reqs", "satisfies", "verifies", "implements"].contains(&name)
        || name.starts_with("requirement")
}
