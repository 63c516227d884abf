//! Recognises a line that starts with the same word as a document's requirements do, such as
//! `Requirement 2` or `User Story 2`, even if the word is misspelt.

use std::collections::BTreeMap;

use super::Conventions;
use super::lines::{Place, TextLine, line_at};
use super::written_id::lead;
use crate::model::{Suggester, id};
use crate::spec::entry::Entry;
use crate::text::loose;

/// In a shorter word, one wrong letter gives another word.
const MIN_FUZZY_CHARS: usize = 6;
const MAX_WORDS: usize = 3;

pub struct Keywords {
    /// Each keyword, with what stands before the number in its ids: `US` for `User Story`.
    prefixes: BTreeMap<String, String>,
    suggester: Suggester,
    /// The format's headings have a name after the keyword, and no number.
    has_names: bool,
}

pub enum KeywordLine {
    /// The id that the line's number would give.
    Numbered(String),
    Named,
}

impl Keywords {
    /// The format's own keyword, and those in the headings of `entries`.
    pub fn new(conventions: Conventions, lines: &[TextLine], entries: &[Entry]) -> Self {
        let mut prefixes = BTreeMap::new();
        for entry in entries {
            let heading = line_at(lines, entry.line())
                .filter(|line| line.heading_level().is_some() && line.place == Place::Defining);
            if let Some((words, number, _)) = heading.and_then(|line| numbered(lead(line.rest)))
                && let Some(prefix) = entry.local_id().strip_suffix(number)
                && loose(prefix) != words
            {
                prefixes.entry(words).or_insert_with(|| prefix.to_owned());
            }
        }
        let Conventions { keyword, numbers_items, .. } = conventions;
        if !keyword.is_empty() {
            prefixes.entry(loose(keyword)).or_default();
        }
        let long = prefixes.keys().filter(|word| word.chars().count() >= MIN_FUZZY_CHARS);
        Self {
            suggester: Suggester::new(long.cloned().collect()),
            prefixes,
            has_names: !keyword.is_empty() && !numbers_items,
        }
    }

    // @req SCS-SPEC-024
    pub fn find(&self, line: &TextLine) -> Option<KeywordLine> {
        if self.prefixes.is_empty() {
            return None;
        }
        // A lost line break puts a heading at the end of the line above it.
        let joined = line.rest.split_once("##").filter(|(before, _)| !before.contains(['`', '"']));
        let (lead, is_heading) = match joined {
            Some((_, heading)) => (lead(heading), true),
            None if line.place == Place::Defining => return None,
            None => (lead(line.rest), line.heading_level().is_some()),
        };
        if let Some((words, number, after)) = numbered(lead)
            && let Some(prefix) = self.prefix(&words)
        {
            // "Requirement 2 says…" only mentions it.
            let after = after.trim_start_matches(['*', ' ']);
            let is_set_off = after.is_empty() || after.starts_with([':', '：', '-', '–', '—']);
            let is_title = is_heading || (line.opener.is_none() && is_set_off);
            return is_title.then(|| KeywordLine::Numbered(format!("{prefix}{number}")));
        }
        let after = lead.trim_start_matches(char::is_alphabetic);
        let word = loose(&lead[..lead.len() - after.len()]);
        let has_colon = after.starts_with([':', '：']) && after.contains(char::is_alphabetic);
        let is_title = if self.has_names {
            has_colon || (is_heading && line.heading_level() != Some(1))
        } else {
            is_heading && line.is_among_entries
        };
        // `## Requirements` is the heading of a section.
        (is_title && (has_colon || !word.ends_with('s')) && self.prefix(&word).is_some())
            .then_some(KeywordLine::Named)
    }

    fn prefix(&self, words: &str) -> Option<&String> {
        self.prefixes.get(words).or_else(|| self.prefixes.get(self.suggester.suggest(words)?))
    }
}

/// `userstory`, `2` and `: Pay` for `User Story 2: Pay`.
fn numbered(lead: &str) -> Option<(String, &str, &str)> {
    let rest = lead
        .trim_start_matches(|c: char| c.is_alphabetic() || c.is_whitespace() || "-#".contains(c));
    let words = &lead[..lead.len() - rest.len()];
    let number = id::leading_word(rest).split('-').next()?;
    let count = words.split_whitespace().count();
    (number.starts_with(|c: char| c.is_ascii_digit()) && (1..=MAX_WORDS).contains(&count))
        .then(|| (id::slug(words).replace('-', ""), number, &rest[number.len()..]))
}
