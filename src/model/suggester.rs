//! Suggests the id that a mistyped word was meant to be.

use std::collections::BTreeSet;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::id::{is_letter_or_digit, natural_order, runs, significant};

/// The letters before and after a place in a word. `None` at its ends.
type LettersAround = (Option<char>, Option<char>);

/// Finds the defined id that a mistyped one most likely meant, at a cost that does not grow with
/// the number of ids.
// @req SCS-COV-002
#[derive(Default)]
pub struct Suggester {
    by_loose_form: HashMap<Vec<char>, String>,
    /// Each letter of each id, after its two neighbours. A missing letter can only be one that some
    /// id has between the same neighbours. Chinese ids have thousands of letters, too many to try.
    letters_between: BTreeSet<(LettersAround, char)>,
    lengths: BTreeSet<usize>,
}

impl Suggester {
    /// Longer words get no suggestion, because they have too many possible edits to try.
    const LONGEST: usize = 64;

    pub fn new(ids: Vec<String>) -> Self {
        let mut suggester = Self::default();
        suggester.extend(ids);
        suggester
    }

    pub fn extend(&mut self, ids: impl IntoIterator<Item = String>) {
        // Most letters are repeats, and a hash set drops those faster than the sorted set would.
        let mut letters = HashSet::default();
        for id in ids {
            let form = loose_form(&id);
            let placed = |(at, &letter)| (neighbours(&form, at..at + 1), letter);
            letters.extend(form.iter().enumerate().map(placed));
            self.lengths.insert(form.len());
            // If two ids have the same loose form, the first in natural order is kept.
            let kept = self.by_loose_form.entry(form).or_default();
            if kept.is_empty() || natural_order(&id, kept).is_lt() {
                *kept = id;
            }
        }
        self.letters_between.extend(letters);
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
            for removed in [0, 1] {
                let around = neighbours(form, at..at + removed);
                for &(_, letter) in self.letters_between.range((around, '\0')..=(around, char::MAX))
                {
                    try_edit(at, removed, &[letter]);
                }
            }
        }
        close
    }
}

fn neighbours(form: &[char], gap: Range<usize>) -> LettersAround {
    (form[..gap.start].last().copied(), form.get(gap.end).copied())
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
    fn a_letter_of_any_script_may_be_missing_or_wrong() {
        let suggester =
            Suggester::new(["cart/计算总价", "cart/清空购物车"].map(String::from).into());
        for typo in ["cart/计总价", "cart/计算总", "cart/计算物价"] {
            assert_eq!(suggester.suggest(typo), Some("cart/计算总价"), "{typo}");
        }
    }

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
            ("R-PAY-010", Some("FR-PAY-010")),
            ("FR-PAY-01", Some("FR-PAY-010")),
            ("FR-PEY-010", Some("FR-PAY-010")),
            ("FR-AUTH-003", Some("FR-AUTH-001")),
            ("FR-LEGACY-001", None),
        ] {
            assert_eq!(suggester.suggest(typo), meant, "{typo}");
        }
    }
}
