//! Suggests the id that a mistyped word was meant to be.

use std::collections::{BTreeSet, HashMap};

use super::id::{is_letter_or_digit, natural_order, runs, significant};

/// Finds the defined id that a mistyped one most likely meant, at a cost that does not grow with
/// the number of ids.
// @req SCS-COV-002
pub struct Suggester {
    by_loose_form: HashMap<Vec<char>, String>,
    alphabet: BTreeSet<char>,
    lengths: BTreeSet<usize>,
}

impl Suggester {
    /// Longer words get no suggestion, because they have too many possible edits to try.
    const LONGEST: usize = 64;

    pub fn new(mut ids: Vec<String>) -> Self {
        // If two ids have the same loose form, the map keeps the later one. Sort in reverse, so
        // that the first id in natural order is kept.
        ids.sort_by(|a, b| natural_order(b, a));
        let by_loose_form: HashMap<_, _> =
            ids.into_iter().map(|id| (loose_form(&id), id)).collect();
        let alphabet = by_loose_form.keys().flatten().copied().collect();
        let lengths = by_loose_form.keys().map(Vec::len).collect();
        Self { by_loose_form, alphabet, lengths }
    }

    /// An id that differs from `word` only in case, joiners, leading zeros and at most one
    /// keystroke. `fr_auth_2` and `FR-ATUH-002` both give `FR-AUTH-002`.
    pub fn suggest(&self, word: &str) -> Option<&str> {
        let form = loose_form(word);
        if let Some(id) = self.by_loose_form.get(&form) {
            return Some(id);
        }
        let mut near_lengths = self.lengths.range(form.len().saturating_sub(1)..=form.len() + 1);
        if form.len() > Self::LONGEST || near_lengths.next().is_none() {
            return None;
        }
        self.one_keystroke_from(&form).into_iter().min_by(|a, b| natural_order(a, b))
    }

    /// Tries every deletion, swap, insertion and replacement of one letter.
    fn one_keystroke_from(&self, form: &[char]) -> Vec<&str> {
        let mut close = Vec::new();
        let mut edited = Vec::new();
        let mut try_edit = |at: usize, removed: usize, inserted: &[char]| {
            if let Some(tail) = form.get(at + removed..) {
                edited.clear();
                edited.extend(form[..at].iter().chain(inserted).chain(tail));
                close.extend(self.by_loose_form.get(&edited).map(String::as_str));
            }
        };
        for at in 0..=form.len() {
            try_edit(at, 1, &[]);
            if let Some(&[first, second]) = form.get(at..at + 2) {
                try_edit(at, 2, &[second, first]);
            }
            for &letter in &self.alphabet {
                try_edit(at, 0, &[letter]);
                try_edit(at, 1, &[letter]);
            }
        }
        close
    }
}

fn loose_form(id: &str) -> Vec<char> {
    let bytes: Vec<u8> = runs(id.as_bytes()).flat_map(significant).copied().collect();
    let text = String::from_utf8_lossy(&bytes);
    text.chars().filter(|&c| is_letter_or_digit(c)).flat_map(char::to_lowercase).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-COV-002
    #[test]
    fn suggests_only_what_is_close() {
        let suggester =
            Suggester::new(["FR-AUTH-001", "FR-AUTH-002", "FR-PAY-010"].map(String::from).into());
        for (typo, meant) in [
            ("fr_auth_2", Some("FR-AUTH-002")),
            ("FR-ATUH-002", Some("FR-AUTH-002")),
            ("FR-AUTHH-001", Some("FR-AUTH-001")),
            ("FR-PY-010", Some("FR-PAY-010")),
            ("FR-AUTH-003", Some("FR-AUTH-001")),
            ("FR-LEGACY-001", None),
        ] {
            assert_eq!(suggester.suggest(typo), meant, "{typo}");
        }
    }
}
