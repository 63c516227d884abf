//! Bytes to text, lines in text, and text made safe to print.
//!
//! Every file of a user's passes through `decode`, so the rest of the code sees only UTF-8 with
//! `\n` line ends. Nothing here does I/O.

mod decode;
mod splice;
pub mod xml;

use std::borrow::{Borrow, Cow};
use std::ops::Range;

pub use decode::{Bytes, classify, decode, is_wide};
pub use splice::splice;

/// Finds the line of an offset quickly, however long the lines are.
pub struct Lines<'a> {
    text: &'a str,
    /// `u32` is enough, because our size limits are far below 4 GiB. It saves memory for a text of
    /// only line ends.
    starts: Vec<u32>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        let later = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1);
        Self { text, starts: std::iter::once(0).chain(later).collect() }
    }

    /// The line that holds `offset`, counted from one.
    pub fn number(&self, offset: usize) -> u32 {
        self.starts.partition_point(|&start| start as usize <= offset) as u32
    }

    /// The range of line `number`, without its newline.
    pub fn range(&self, number: u32) -> Option<Range<usize>> {
        let start = *self.starts.get((number as usize).checked_sub(1)?)? as usize;
        Some(
            start
                ..self
                    .starts
                    .get(number as usize)
                    .map_or(self.text.len(), |&next| next as usize - 1),
        )
    }

    pub fn around(&self, offset: usize) -> Range<usize> {
        self.range(self.number(offset)).unwrap_or_default()
    }

    pub fn get(&self, number: u32) -> Option<&'a str> {
        self.text.get(self.range(number)?)
    }
}

/// The offset at which the line holding `at` starts.
pub fn line_start(text: &[u8], at: usize) -> usize {
    memchr::memrchr(b'\n', &text[..at]).map_or(0, |end| end + 1)
}

/// The offset of the newline that ends the line holding `from`, or the end of the text.
pub fn line_end(text: &[u8], from: usize) -> usize {
    let rest = text.get(from..).unwrap_or_default();
    memchr::memchr(b'\n', rest).map_or(text.len(), |at| from + at)
}

pub fn indent(line: &[u8]) -> usize {
    line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
}

/// `text` on one line, with single spaces.
pub fn unwrapped(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Whether `c` is in a script that puts no space before a word or a particle: Thai, Chinese,
/// Japanese or Korean.
pub fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{e7f}' | '\u{3000}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' | '\u{ff00}'..='\u{ffef}')
}

/// At most `max_bytes` of `text`, and an ellipsis if there was more.
pub fn shortened(text: &str, max_bytes: usize) -> String {
    let end = text.floor_char_boundary(max_bytes);
    if end < text.len() { format!("{}…", &text[..end]) } else { text.into() }
}

/// Lowercase and without separators, so that `requirement_id` and `Requirement ID` are one name.
// @req SCS-SPEC-002
pub fn loose(name: &str) -> String {
    let mut loose = String::with_capacity(name.len());
    for c in name.chars() {
        match c {
            '_' | '-' | ' ' => {}
            _ if c.is_ascii() => loose.push(c.to_ascii_lowercase()),
            _ => loose.extend(c.to_lowercase()),
        }
    }
    loose
}

/// Escapes the characters that a terminal would obey, or that reorder a line. The escape character
/// becomes `\u{1b}`.
// @req SCS-REP-003
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_active =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(is_active) {
        return text.into();
    }
    let spell = |c: char| if is_active(c) { c.escape_default().collect() } else { c.to_string() };
    text.chars().map(spell).collect::<String>().into()
}

/// `text` with nothing that a CI runner would obey in a log. GitHub Actions obeys a line such as
/// `::error::…`, and `##[error]` anywhere. Azure Pipelines obeys `##vso[…]` anywhere.
///
/// One sign of each is written as JSON would escape it, so a JSON document keeps its value.
// @req SCS-GUARD-004
pub fn inert(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        let is_command =
            line.trim_start().strip_prefix("::").is_some_and(|rest| rest.contains("::"));
        let line =
            if is_command { line.replacen(':', r"\u003a", 1).into() } else { Cow::from(line) };
        for piece in line.split_inclusive('[') {
            let opens = |opener: &str| {
                let end = piece.get(piece.len().saturating_sub(opener.len())..);
                end.is_some_and(|end| end.eq_ignore_ascii_case(opener))
            };
            if opens("##[") || opens("##vso[") {
                out.extend([&piece[..piece.len() - 1], r"\u005b"]);
            } else {
                out.push_str(piece);
            }
        }
    }
    out
}

/// `word`, quoted for a shell if it needs that.
// @req SCS-REP-003
pub fn shell_word(word: &str) -> String {
    let is_plain =
        !word.starts_with('-') && word.chars().all(|c| c.is_alphanumeric() || "-_./=:".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// `value` as indented JSON, with a line end.
pub fn json(value: &impl serde::Serialize) -> String {
    // Our types have text keys and finite numbers, so this cannot fail.
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

/// `1 task`, `2 tasks`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or(u64::MAX);
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// At most `most` of the `items`: `a, b, ...`.
pub fn first_few(items: &[impl Borrow<str>], most: usize) -> String {
    let more = if items.len() > most { ", ..." } else { "" };
    items[..items.len().min(most)].join(", ") + more
}

/// `writeln!` to a `String`, which cannot fail.
macro_rules! line_to {
    ($out:expr) => { $out.push('\n') };
    ($out:expr, $($format:tt)+) => {{
        let _ = std::fmt::Write::write_fmt(&mut $out, format_args!($($format)+));
        $out.push('\n');
    }};
}
pub(crate) use line_to;
