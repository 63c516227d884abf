//! Finds what may be markers in a file's bytes. Most files have none, and need no more than this.

use std::collections::BTreeMap;

use super::finder::Finder;
use super::table::{self, Row, Syntax};
use crate::extract::lex::is_word_byte;
use crate::extract::limits::MAX_MARKERS;
use crate::model::{ReferenceForm, id};
use crate::text::{indent, is_wide};

/// What may stand before a label on its line: the signs of comments, bullets and emphasis.
const DECORATION: &[u8] = b" \t*_-+>!|=";
const COMMENT_SIGNS: &[u8] = b"\n/#;%'\"`{(:";
/// No arrow is further from its bracket, and no label from the start of its line.
const MAX_REACH: usize = 200;

/// The markers that a project uses.
pub struct Markers {
    rows: Vec<Row>,
    /// `None` finds nothing.
    finder: Option<Finder>,
    /// Whether a test's attributes and tags count, which need no marker.
    pub reads_tags: bool,
}

#[derive(Clone, Copy)]
pub struct Hit<'m> {
    pub at: usize,
    /// Where the ids start.
    pub end: usize,
    pub row: &'m Row,
}

impl Hit<'_> {
    /// Whether it can hardly be anything but a marker.
    pub fn is_sure(&self) -> bool {
        self.row.form() == ReferenceForm::Claim
    }

    pub fn is_mention(&self) -> bool {
        self.row.syntax == Syntax::Mention
    }
}

impl Markers {
    pub const NONE: Self = Self { rows: Vec::new(), finder: None, reads_tags: false };

    /// `words` are those of `--marker`, and `stems` the first letters of the ids whose mentions count.
    pub fn new(words: &[String], stems: &[String]) -> Self {
        let mut rows = table::rows(words);
        rows.extend(stems.iter().map(|stem| Row::new(stem, Syntax::Mention)));
        Self {
            finder: Finder::new(rows.iter().map(|row| row.start.as_str())),
            rows,
            reads_tags: words.is_empty() || words.iter().any(|word| word == table::ALL),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.rows.iter().any(|row| row.name().eq_ignore_ascii_case(name))
    }

    /// Roughly in order.
    // @req SCS-EXT-009
    pub fn hits<'m>(&'m self, bytes: &[u8]) -> impl Iterator<Item = Hit<'m>> {
        let found = self.finder.iter().flat_map(move |finder| finder.find(bytes));
        found.filter_map(move |(row, found)| {
            let row = &self.rows[row];
            let (before, after) = (&bytes[..found.start], &bytes[found.end..]);
            let starts_word =
                !before.last().is_some_and(|&byte| byte.is_ascii() && is_word_byte(byte));
            let opening = match row.syntax {
                Syntax::Tag if starts_word && !before.ends_with(b"!") || is_doc_comment(before) => {
                    tag_opening(row, after)
                }
                Syntax::Label if leads_line(before) || is_set_off(row, before) => {
                    label_opening(row, after)
                }
                Syntax::Arrow => arrow_opening(after),
                Syntax::Verb if starts_word => after.starts_with(b" ").then_some(1),
                Syntax::Mention if starts_word => {
                    (!after.first().is_some_and(u8::is_ascii_alphabetic)).then_some(0)
                }
                _ => None,
            };
            opening.map(|length| Hit { at: found.start, end: found.end + length, row })
        })
    }

    /// In order, each place once, and no more than the limit.
    pub fn all_hits<'m>(&'m self, text: &str) -> Vec<Hit<'m>> {
        // `é@req` is one word, but Japanese has no spaces.
        let starts_word = |hit: &Hit| {
            !id::runs_on(&text[..hit.at], "A") || text[..hit.at].ends_with(|c: char| c.is_ascii())
        };
        let mut by_place = BTreeMap::new();
        for hit in self.hits(text.as_bytes()).filter(starts_word) {
            let kept = by_place.entry(hit.at).or_insert(hit);
            if kept.is_mention() && !hit.is_mention() {
                *kept = hit;
            }
            if by_place.len() == MAX_MARKERS {
                break;
            }
        }
        by_place.into_values().collect()
    }

    /// Whether `bytes` could hold a marker. A hundred times cheaper than finding out.
    pub fn may_be_in(&self, bytes: &[u8]) -> bool {
        is_wide(bytes) || self.hits(bytes).next().is_some()
    }

    /// As `may_be_in`, for a file that will not be read: `@supports (…)` in a bundle fails no gate.
    pub fn seem_to_be_in(&self, bytes: &[u8]) -> bool {
        let names_id = |hit: Hit| {
            let near = &bytes[hit.end..bytes.len().min(hit.end + MAX_REACH)];
            let text = String::from_utf8_lossy(near);
            let word = id::leading_word(text.trim_start_matches([' ', ':', '(', '{', '*']));
            hit.is_sure()
                || hit.is_mention()
                || hit.row.kind.is_some()
                || word.contains(char::is_numeric)
        };
        is_wide(bytes) || self.hits(bytes).any(names_id)
    }
}

/// `!@req` says that something is not implemented, but `//!@req` and `/*!@req` open a comment.
fn is_doc_comment(before: &[u8]) -> bool {
    before.ends_with(b"/!") || before.ends_with(b"*!")
}

fn tag_opening(row: &Row, after: &[u8]) -> Option<usize> {
    let is_own_with_sign = !row.start.ends_with(char::is_alphanumeric);
    let opens = matches!(after, [b' ' | b'\t' | b':' | b'(' | b'{' | b'[' | 0x80.., ..]);
    (opens || is_own_with_sign).then_some(0)
}

fn leads_line(before: &[u8]) -> bool {
    let near = &before[before.len().saturating_sub(MAX_REACH)..];
    let decoration = near.iter().rev().take_while(|byte| DECORATION.contains(byte)).count();
    let (rest, signs) = near.split_at(near.len() - decoration);
    // A dash opens a comment in SQL, after code too.
    let is_comment =
        signs.windows(2).any(|pair| pair == b"--") || rest.to_ascii_lowercase().ends_with(b"rem");
    is_comment || rest.last().is_none_or(|byte| COMMENT_SIGNS.contains(byte))
}

/// `Sums the lines (Covers: 1.1)`, `… - Requirement 1.1`, or `Tests Requirement 1.1`.
pub fn is_set_off(row: &Row, before: &[u8]) -> bool {
    const BEFORE_NOUNS: [&str; 9] = [
        " - ",
        " – ",
        " — ",
        "Tests ",
        "Implements ",
        "Satisfies ",
        "Verifies ",
        "Validates ",
        "Covers ",
    ];
    before.ends_with(b"(")
        || (row.is_noun() && BEFORE_NOUNS.iter().any(|sign| before.ends_with(sign.as_bytes())))
}

fn label_opening(row: &Row, after: &[u8]) -> Option<usize> {
    let emphasis = after.iter().take_while(|byte| matches!(byte, b'*' | b'_')).count();
    match &after[emphasis..] {
        [b':', b':', ..] => None,
        [b':', ..] => Some(emphasis + 1),
        rest if rest.starts_with("：".as_bytes()) => Some(emphasis + "：".len()),
        // `Requirement 1.1` needs no colon.
        [b' ', b'0'..=b'9', ..] | [b' ', b'A'..=b'Z', b'A'..=b'Z', ..] if row.is_noun() => {
            Some(emphasis)
        }
        _ => None,
    }
}

/// The tag may have a name and a revision of its own before the arrow.
fn arrow_opening(after: &[u8]) -> Option<usize> {
    let is_in_name = |byte: &&u8| after.starts_with(b"~") && !b" >]\n".contains(byte);
    let name = after.iter().take(MAX_REACH).take_while(is_in_name).count();
    let name = name - usize::from(after[..name].ends_with(b"-"));
    let arrow = name + indent(&after[name..]);
    after[arrow..].starts_with(b"->").then_some(arrow + "->".len())
}
