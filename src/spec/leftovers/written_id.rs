//! Recognises an id as people write it, slips included: `FR-001`, `FR 001` and `fr_1`.

use std::cell::OnceCell;
use std::collections::HashSet;

use crate::model::id;
use crate::spec::entry::Entry;

/// An id of one of these families means a requirement in any project.
pub const COMMON_FAMILIES: [&str; 3] = ["fr", "nfr", "req"];
/// What a slip may put between the letters of an id and its number.
const GAP: [char; 11] = [' ', '\u{a0}', '-', '_', '‐', '‑', '‒', '–', '—', '−', '\u{200b}'];
const MAX_GAP_CHARS: usize = 3;

#[derive(Clone, Copy)]
pub struct WrittenId<'t> {
    pub text: &'t str,
    /// What follows the id.
    pub after: &'t str,
}

impl<'t> WrittenId<'t> {
    /// The word that `text` starts with, whether or not it looks like an id.
    pub fn word(text: &'t str) -> Option<Self> {
        let mut end = first_word(text).len();
        while let Some(more) = continuation(&text[..end], &text[end..]) {
            end += more;
        }
        (end > 0 && !id::is_placeholder(&text[..end]))
            .then(|| Self { text: &text[..end], after: &text[end..] })
    }

    pub fn at_start(text: &'t str) -> Option<Self> {
        Self::word(text).filter(Self::is_evident)
    }

    /// The ids in `text` that start with two capitals, or have a tilde.
    pub fn all_in(text: &'t str) -> impl Iterator<Item = Self> {
        let starts_word = |&(at, c): &(usize, char)| {
            c.is_ascii_alphabetic()
                && !text[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || "-_~".contains(c))
        };
        let ids = text
            .char_indices()
            .filter(starts_word)
            .filter_map(|(at, _)| Self::at_start(&text[at..]));
        ids.filter(|id| id.has_capitals() || id.text.contains('~'))
    }

    fn is_evident(&self) -> bool {
        let has_parts = self.has_capitals() && self.text.contains(['-', ' ']);
        self.text.starts_with(char::is_alphabetic)
            && (self.text.contains(|c: char| c.is_ascii_digit() || c == '~') || has_parts)
    }

    fn has_capitals(&self) -> bool {
        self.text.bytes().take_while(u8::is_ascii_uppercase).count() > 1
    }

    pub fn is_spaced(&self) -> bool {
        self.text.contains(char::is_whitespace)
    }

    /// Whether the first number starts with a zero. `USB-001` is an id, and `USB-3` may be a
    /// standard.
    pub fn is_padded(&self) -> bool {
        let number = self.text.trim_start_matches(|c: char| !c.is_ascii_digit());
        matches!(number.as_bytes(), [b'0', b'0'..=b'9', ..])
    }

    /// Whether a sign sets the id off from the text after it, as in `FR-1: …` or `**FR-1** …`.
    pub fn is_label(&self) -> bool {
        let after = self.after.trim_start();
        after.starts_with([':', '：', '—', '–', '|', '*', '`', '<'])
            || after.starts_with("- ")
            || (after.starts_with([']', ')']) && !self.is_link())
    }

    /// Whether a sentence goes on after the id: `**FR-1** is done`.
    pub fn is_subject(&self) -> bool {
        self.after.trim_start_matches(['*', '`', ' ']).starts_with(char::is_lowercase)
    }

    pub fn is_link(&self) -> bool {
        self.after
            .split_once(']')
            .is_some_and(|(text, rest)| !text.contains('[') && rest.starts_with('('))
    }

    pub fn is_alone(&self) -> bool {
        !self.after.contains(char::is_alphanumeric)
    }
}

/// `FR-2/FR-3` is two ids.
fn first_word(text: &str) -> &str {
    const MAX_BYTES: usize = 256;
    let word = id::leading_word(&text[..text.floor_char_boundary(MAX_BYTES)]);
    word.split('/').next().unwrap_or_default()
}

/// How many bytes of `after` still belong to the id that starts with `head`.
fn continuation(head: &str, after: &str) -> Option<usize> {
    const MAX_HEAD_BYTES: usize = 512;
    if head.is_empty() || head.len() > MAX_HEAD_BYTES {
        return None;
    }
    if let Some(next) = after.strip_prefix('~') {
        return Some(first_word(next).len()).filter(|&length| length > 0).map(|length| length + 1);
    }
    let rest = after.trim_start_matches(GAP);
    let gap = &after[..after.len() - rest.len()];
    let next = first_word(rest);
    let is_prefix =
        head.len() > 1 && head.chars().all(|c| c.is_ascii_uppercase() || GAP.contains(&c));
    let is_tail = next.starts_with(|c: char| c.is_ascii_digit())
        || (next.contains('-') && !next.contains(char::is_lowercase));
    (is_prefix && is_tail && (1..=MAX_GAP_CHARS).contains(&gap.chars().count()))
        .then_some(gap.len() + next.len())
}

/// A form that all ways to write one id share: `fr-1` for `FR-001` and `FR 1`.
pub fn key(id: &str) -> String {
    let mut key = String::new();
    for word in id.split(|c: char| !id::is_letter_or_digit(c)) {
        for run in word.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
            let run = String::from_utf8_lossy(run).to_lowercase();
            key.extend([if key.is_empty() { "" } else { "-" }, run.trim_start_matches('0')]);
        }
    }
    key
}

/// The first letters of an id: `fr` for `FR-AUTH-1`. Empty for a number, and for a name in
/// lower-case words such as `sum-the-lines`.
pub fn family(id: &str) -> String {
    let letters = id.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    let is_name = !id.contains(|c: char| c.is_uppercase() || "~.".contains(c))
        && !id.ends_with(|c: char| c.is_ascii_digit());
    if is_name { String::new() } else { letters.to_lowercase() }
}

/// The ids that one document defines. Most documents need neither set, so each is made on first
/// use.
pub struct OwnIds<'e> {
    entries: &'e [Entry],
    keys: OnceCell<HashSet<String>>,
    families: OnceCell<HashSet<String>>,
    /// Some entries are tracey's rules.
    pub has_rules: bool,
}

impl<'e> OwnIds<'e> {
    pub fn new(entries: &'e [Entry]) -> Self {
        let is_rule =
            |entry: &Entry| entry.as_requirement().is_some_and(|body| body.tracey_rule().is_some());
        let has_rules = entries.iter().any(is_rule);
        Self { entries, keys: OnceCell::new(), families: OnceCell::new(), has_rules }
    }

    pub fn has(&self, id: &str) -> bool {
        let keys = self.keys.get_or_init(|| {
            let groups = self.entries.iter().filter_map(|entry| id::group(entry.local_id()));
            self.each(key).into_iter().chain(groups.map(key)).collect()
        });
        keys.contains(&key(id))
    }

    /// Whether `text` starts with one of the ids, or has one as the first id that it mentions.
    pub fn is_cited_in(&self, text: &str) -> bool {
        WrittenId::word(lead(text))
            .into_iter()
            .chain(WrittenId::all_in(text).next())
            .any(|id| self.has(id.text))
    }

    pub fn has_kin(&self, id: WrittenId) -> bool {
        let family = family(id.text);
        !family.is_empty() && self.has_family(&family)
    }

    pub fn has_family(&self, name: &str) -> bool {
        self.families.get_or_init(|| self.each(family)).contains(name)
    }

    fn each(&self, form: fn(&str) -> String) -> HashSet<String> {
        self.entries.iter().map(|entry| form(entry.local_id())).collect()
    }
}

/// The text of a line from its first word on. `**[x] 3.1 <a id="a"></a>FR-1**` gives `FR-1**`.
pub fn lead(text: &str) -> &str {
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|c: char| !c.is_alphanumeric() && !"<[".contains(c));
        let unnumbered = rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        rest = match rest.as_bytes() {
            [b'[', _, b']', ..] => &rest[3..],
            [b'<', ..] if let Some((_, after)) = rest.split_once('>') => after,
            [b'[', ..] => &rest[1..],
            [b'0'..=b'9', ..] if unnumbered.starts_with(char::is_whitespace) => unnumbered,
            _ => return rest,
        };
    }
}

/// The value of a line such as `id: FR-1`, `UID: FR-1` or `"id": "FR-1"`.
pub fn labelled(lead: &str) -> Option<WrittenId<'_>> {
    let label = id::leading_word(lead.get(..lead.len().min(8))?);
    if !["id", "uid", "doc_id"].iter().any(|name| label.eq_ignore_ascii_case(name)) {
        return None;
    }
    let value = lead[label.len()..].trim_start_matches(|c: char| !c.is_alphanumeric());
    let has_colon = lead[..lead.len() - value.len()].contains([':', '|']);
    WrittenId::word(value).filter(|id| has_colon || (id.is_evident() && id.is_alone()))
}

/// The name in tracey's `r[cart.sum]`, even if a bracket is wrong or missing.
pub fn bracketed(text: &str) -> Option<WrittenId<'_>> {
    let name = text.strip_prefix(['r', 'R'])?.trim_start().strip_prefix(['[', '(', '{'])?;
    // `r[impl cart.sum]` is an annotation.
    WrittenId::word(name.trim_start())
        .filter(|id| id.text.contains('.') || id.after.starts_with([']', '+']) || id.is_alone())
}

/// The dotted name in a rule with another prefix than `r`, as in `web[cart.sum]`.
pub fn bracketed_otherwise(text: &str) -> Option<WrittenId<'_>> {
    let name = text.trim_start_matches(|c: char| c.is_ascii_lowercase() || c.is_ascii_digit());
    let inside =
        name.trim_start().strip_prefix(['[', '(', '{']).filter(|_| name.len() < text.len())?;
    WrittenId::word(inside.trim_start()).filter(|id| id.text.contains('.') && id.is_alone())
}

/// The first id that `text` mentions.
pub fn cited(text: &str) -> Option<String> {
    WrittenId::all_in(text).find(|id| !id.is_spaced()).map(|id| id.text.into())
}
