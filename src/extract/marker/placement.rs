//! Says whether a label such as `Requirements:` stands where a marker can.
//!
//! Labels are ordinary words. One counts at the start of a line, or if it is set off from the text
//! before it. A noun also counts after a word or two: `Test Requirements: 1.1`.

use super::table::MarkerDefinition;
use crate::model::id;
use crate::text::is_unspaced;

/// The comment, bullet and emphasis characters that may come before a label on its line.
const DECORATION: &[u8] = b" \t*_-+>!|=";
const COMMENT_SIGNS: &[u8] = b"\n/#;%'\"`{(:";
/// We look at most this many bytes from a hit, for its arrow, its id or the start of its line.
pub const MAX_REACH: usize = 200;
const MAX_WORDS: usize = 2;
/// The length of a word or two in Chinese or Japanese: `验证` in `验证需求：1.1`.
const MAX_UNSPACED_CHARS: usize = 6;

/// The signs and the verbs after which a noun is a marker, however long the text before them is.
#[rustfmt::skip]
const BEFORE_NOUNS: [&str; 14] = [
    " - ", " – ", " — ", ". ", "。", "（", "[",
    "Tests ", "Implements ", "Satisfies ", "Verifies ", "Validates ", "Covers ", "Validates: ",
];
/// After one of these words, the noun is about something else, or is no claim: `System
/// requirements: 2.1`, `PCI Requirement 2.1`, `See Requirement 2.1`.
#[rustfmt::skip]
const NO_CLAIMS: [&str; 34] = [
    "see", "cf", "todo", "not", "no", "unlike", "except", "without", "violates", "breaks", "skip",
    "skips", "missing", "removed", "pending",
    "system", "minimum", "min", "version", "hardware", "software", "memory", "python", "install",
    "pci", "dss", "wcag", "asvs", "nist", "iso", "misra",
    "参见", "参照", "参考",
];

/// Whether a label could be a marker after the bytes `before`. This check is quick, and does not
/// know where comments are.
pub fn may_be_placed(definition: &MarkerDefinition, before: &[u8]) -> bool {
    let may_follow_words =
        definition.is_noun && matches!(before.last(), Some(b' ' | b'[' | b'*' | 0x80..));
    leads_line(before) || before.ends_with(b"(") || may_follow_words
}

/// Whether only comment signs and decoration come before a label, as in `// **Covers:`.
fn leads_line(before: &[u8]) -> bool {
    let near = &before[before.len().saturating_sub(MAX_REACH)..];
    let decoration = near.iter().rev().take_while(|byte| DECORATION.contains(byte)).count();
    let (rest, signs) = near.split_at(near.len() - decoration);
    // In SQL, `--` opens a comment, even after code.
    let is_comment =
        signs.windows(2).any(|pair| pair == b"--") || rest.to_ascii_lowercase().ends_with(b"rem");
    is_comment || rest.last().is_none_or(|byte| COMMENT_SIGNS.contains(byte))
}

/// Whether a label is a marker after the text `before` in its comment's line, as in
/// `Sums the lines (Covers: 1.1)`, `Sums - Requirement 1.1` and `Test for requirement 1.1`.
// @req SCS-EXT-009
pub fn is_set_off(definition: &MarkerDefinition, before: &str, label: &str) -> bool {
    let follows = |sign: &&str| {
        let end = before.get(before.len().saturating_sub(sign.len())..);
        end.is_some_and(|end| end.eq_ignore_ascii_case(sign))
    };
    // In `TLS requirement: 1.2`, the noun is an ordinary word.
    let is_prose = label.starts_with(|c: char| c.is_ascii_lowercase()) && label.ends_with(':');
    before.ends_with('(')
        || (definition.is_noun
            && (BEFORE_NOUNS.iter().any(follows) || (!is_prose && is_a_word_or_two(before))))
}

fn is_a_word_or_two(before: &str) -> bool {
    if before.len() > MAX_REACH {
        return false;
    }
    let words = id::slug(before);
    let denies = |word: &&str| {
        if word.is_ascii() {
            words.split('-').any(|own| own == *word)
        } else {
            words.contains(word)
        }
    };
    // In `user.req: 1.1`, the noun is part of a name.
    let is_apart = before.ends_with([' ', '\t', '*', '：']) || before.ends_with(is_unspaced);
    is_apart
        && words.split('-').count() <= MAX_WORDS
        && words.matches(is_unspaced).count() <= MAX_UNSPACED_CHARS
        && !NO_CLAIMS.iter().any(denies)
}
