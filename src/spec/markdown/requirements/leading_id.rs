//! Recognises an id at the start of a line, or at the end of a heading.
//!
//! Prose is full of words like `UTF-8`, `OAuth2` and `P1`. So an id must have the form of an id,
//! and must be set off from the text after it. `FR-1: Sum the cart` starts with an id, and
//! `FR-1 is done` does not.

use std::ops::Range;

use crate::model::id::{self, prefix};
use crate::spec::markdown::syntax::{Inline, Style};

/// Known prefixes. An id with one of them counts even if there are no other ids like it. With a
/// number, any letter case works: `fr-4`. In capitals, no number is needed: `FR-LOGIN`.
const PREFIXES: [&str; 20] = [
    "AC", "AR", "BR", "CON", "FEAT", "FR", "HLR", "LLR", "NFR", "PRD", "REQ", "RF", "RNF", "SPEC",
    "SR", "SRS", "SWR", "SYS", "UC", "US",
];
/// The names of standards, algorithms and models, which look like ids: `UTF-8`, `ISO-26262`.
const NAMES: [&str; 47] = [
    "DO", "PHASE", "STEP", "AES", "ASCII", "BASE", "BCP", "CVE", "CWE", "DIN", "ECMA", "ED",
    "FIPS", "GPT", "HMAC", "HS", "HTML", "HTTP", "IEC", "IEEE", "IPV", "ISO", "JSR", "MD", "MIL",
    "NIST", "OAUTH", "OWASP", "PEP", "PKCS", "RFC", "RSA", "SHA", "SOC", "TLS", "USB", "UTC",
    "UTF", "WCAG", "X", "BY", "CHACHA", "DHE", "ECDHE", "ECDSA", "GCM", "POLY",
];
/// With a bare number, these are priorities, versions, quarters, phases and levels: `P1`, `V2`.
const COUNTERS: [&str; 9] = ["P", "V", "Q", "H", "L", "M", "W", "ES", "EC"];
/// With a number, these count something other than requirements: `Phase 2`, `Day-1`.
#[rustfmt::skip]
pub const COUNTING_WORDS: [&str; 27] = [
    "phase", "fase", "step", "property", "appendix", "option", "section", "sprint", "version", "v",
    "scenario", "example", "tier", "level", "day", "week", "month", "year", "stage", "round",
    "task", "test", "epic", "milestone", "figure", "table", "flow",
];
const SEPARATORS: [char; 9] = [':', '：', '—', '–', '-', '.', '|', '·', '｜'];

#[derive(Debug)]
pub struct IdInLine {
    pub id: String,
    /// The range of the id in the line.
    pub range: Range<usize>,
    /// The offset of the text after the id and its separator.
    pub rest: usize,
    /// The text in brackets after the id: `deprecated` in `FR-1 (deprecated): …`.
    pub note: String,
    /// Bold, backticks, brackets or a sign such as a colon set the id off.
    pub is_label: bool,
}

impl IdInLine {
    /// The prefix of a doubtful id, which counts only if there are others like it: `R` for `R1`,
    /// `CART` for `CART-SUM`, and `Rule` for `Rule-1`. `None` for `FR1` and `CART-1`.
    pub fn doubtful_family(&self) -> Option<&str> {
        let prefix = prefix(&self.id);
        let is_numbered = self.id[prefix.len()..].starts_with(['-', '_', '.'])
            && self.id.contains(char::is_numeric)
            && !prefix.contains(char::is_lowercase);
        (!is_known(prefix) && !is_numbered).then_some(prefix)
    }
}

/// The id that `line` starts with, after any emoji or section number.
// @req SCS-SPEC-008
pub fn at_start(line: &Inline) -> Option<IdInLine> {
    let text = without_preface(&line.text);
    let start = line.text.len() - text.len();
    let (id, length) = if line.is_vouched { with_form_of_id(text) } else { parse(text) }?;
    let range = start..start + length;
    let after = &line.text[range.end..];
    let closed = after.trim_start_matches([']', ')', '】']);
    let (note, noted) = note(closed.trim_start());
    let rest = without_separators(noted);
    let is_styled = [Style::Bold, Style::Code].into_iter().any(|style| line.has(start, style));
    let is_separated = rest.len() < noted.trim_start().len();
    // A line such as `FR-1, FR-2: both are done`, `FR-1..FR-3` or `FR-1's total` talks about ids,
    // and defines none.
    let goes_on =
        closed.trim_start().starts_with([',', '/', '&', '~', '〜', '、', '\'', '’', '→', '+'])
            || closed.starts_with("..");
    let is_range = parse(rest).is_some_and(|(next, _)| prefix(&next) == prefix(&id))
        && !noted.trim_start().starts_with([':', '：']);
    let is_subject = !is_separated
        && rest.starts_with(char::is_lowercase)
        && !(is_styled && is_known(prefix(&id)));
    let is_label = is_styled || is_separated || closed.len() < after.len();
    let is_link = line.has(start, Style::Link);
    (!goes_on && !is_range && !is_subject && !is_link).then(|| IdInLine {
        id,
        range,
        rest: line.text.len() - rest.len(),
        note: note.into(),
        is_label,
    })
}

/// The id in the brackets at the end of `heading`, as in `Storage (FR-2)`, and the offset of those
/// brackets.
pub fn at_end(heading: &Inline) -> Option<(IdInLine, usize)> {
    let text = heading
        .text
        .trim_end_matches(|c: char| !c.is_ascii() && !c.is_alphanumeric() && c != '）' || c == ' ');
    let inner = text.strip_suffix([')', ']', '）', '}'])?;
    let (open, bracket) = inner.rmatch_indices(['(', '[', '（', '{']).next()?;
    let start = open + bracket.len();
    let (id, length) =
        parse(&inner[start..]).filter(|&(_, length)| is_alone(&inner[start + length..]))?;
    let leading = IdInLine {
        id,
        range: start..start + length,
        rest: heading.text.len(),
        note: String::new(),
        is_label: true,
    };
    (!heading.has(start, Style::Link)).then_some((leading, open))
}

/// Whether no second id follows in the brackets. `(FR-2, P1)` has one id, and `(FR-2, FR-3)` has
/// two.
fn is_alone(after: &str) -> bool {
    after.is_empty()
        || after.strip_prefix(',').is_some_and(|rest| {
            parse(rest.trim()).is_none() && !rest.trim().starts_with(char::is_numeric)
        })
}

/// The id that `text` starts with, and its length in bytes in `text`.
pub fn parse(text: &str) -> Option<(String, usize)> {
    with_form_of_id(text).filter(|(id, _)| !is_name(id))
}

/// `UTF-8` starts with a name. `EDH-RSA-AES128` has no number of its own, and is made of names.
fn is_name(word: &str) -> bool {
    let is_listed = |part: &str| NAMES.contains(&prefix(part).to_uppercase().as_str());
    let has_number = id::parts(word).any(|part| part.starts_with(char::is_numeric));
    let is_made_of_names = || id::parts(word).filter(|part| is_listed(part)).count() > 1;
    is_listed(word) || (!has_number && !is_known(prefix(word)) && is_made_of_names())
}

fn with_form_of_id(text: &str) -> Option<(String, usize)> {
    // Replacing the hyphens changes the number of bytes but not of characters, so count characters.
    let head: String = text.chars().take(128).collect();
    let plain = id::with_plain_hyphens(&head);
    let word = id::leading_word(&plain);
    let length = text.chars().take(word.chars().count()).map(char::len_utf8).sum();
    has_form_of_id(word).then(|| (word.into(), length))
}

/// `FR-1`, `FR1` and `CART-SUM` have the form of an id. `P1` and `FR-XXX` do not.
fn has_form_of_id(word: &str) -> bool {
    let prefix = prefix(word);
    let rest = &word[prefix.len()..];
    let capitals = prefix.to_uppercase();
    let has_form = if rest.starts_with(char::is_numeric) {
        let is_number = rest
            .trim_end_matches(char::is_lowercase)
            .chars()
            .all(|c| c.is_numeric() || c == '.' || c == '-');
        // `A11y` and `K8s` are words.
        let is_word = prefix.len() == 1
            && rest.ends_with(char::is_lowercase)
            && !rest.ends_with(['a', 'b', 'c', 'd']);
        is_number && !is_word && !COUNTERS.contains(&capitals.as_str())
    } else if rest.contains(char::is_numeric) {
        // `REQ-1.md` is a file name, and `FR-1-based` is an adjective.
        id::parts(rest)
            .last()
            .is_some_and(|last| last.len() < 2 || !last.chars().all(char::is_lowercase))
            && !rest.contains('/')
    } else {
        rest.starts_with('-')
            && !rest.contains(['/', '.'])
            && (!rest.contains(char::is_lowercase) || prefix == "REQ")
    };
    let is_prefix = !prefix.is_empty()
        && (prefix == capitals && prefix != prefix.to_lowercase()
            || is_known(prefix) && rest.contains(char::is_numeric));
    (is_prefix || is_numbered_word(prefix, rest)) && has_form && !id::is_placeholder(word)
}

/// `Rule-1`, but not `Day-1` or `Python-3.12`.
fn is_numbered_word(prefix: &str, rest: &str) -> bool {
    prefix.starts_with(char::is_uppercase)
        && rest.strip_prefix('-').is_some_and(|number| number.parse::<u32>().is_ok())
        && !COUNTING_WORDS.contains(&prefix.to_lowercase().as_str())
}

pub fn is_known(prefix: &str) -> bool {
    PREFIXES.iter().any(|known| known.eq_ignore_ascii_case(prefix))
}

/// Removes what may come before an id: `✅ 3.1 Requirement [FR-1]` gives `FR-1]`.
fn without_preface(text: &str) -> &str {
    let signs = |c: char| !c.is_alphanumeric() && !"\"'/".contains(c);
    let has_bracket = text.starts_with(['[', '(']);
    let text = text.trim_start_matches(signs);
    let unnumbered = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
    let text =
        if unnumbered.starts_with(' ') { unnumbered.trim_start_matches(signs) } else { text };
    let words = [
        "Requirement",
        "Functional Requirement",
        "Non-Functional Requirement",
        "User Story",
        "Story",
        "Use Case",
        "Requisito",
        "Anforderung",
        "Exigence",
        "需求",
        "要件",
    ];
    let unnamed = words.iter().find_map(|word| {
        text.strip_prefix(word).filter(|rest| !rest.starts_with(char::is_lowercase))
    });
    // Skip a short tag in brackets, such as the priority in `[P1] FR-2`.
    let untagged = || {
        text.split_once([']', ')'])
            .filter(|(tag, _)| tag.len() < 16 && parse(tag).is_none() && has_bracket)
            .map(|(_, rest)| rest)
    };
    unnamed.or_else(untagged).map_or(text, |rest| rest.trim_start_matches(signs))
}

/// The text in the brackets that `text` starts with, and the text after them.
pub fn note(text: &str) -> (&str, &str) {
    let opened = text.strip_prefix(['(', '[', '（']);
    opened.and_then(|inner| inner.split_once([')', ']', '）'])).unwrap_or(("", text))
}

pub fn without_separators(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_whitespace() || SEPARATORS.contains(&c))
}
