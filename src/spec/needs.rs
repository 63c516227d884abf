//! Reads what a requirement needs, and what kind of evidence it is itself.

use crate::model::{EvidenceKind, id};
use crate::text::loose;

/// The words that fill an empty cell. They are no kinds of evidence.
const NO_ANSWER: [&str; 7] = ["none", "nothing", "no", "yes", "n-a", "tbd", "todo"];
/// The types that make a requirement a test item.
const TEST_TYPES: [&str; 5] = ["test", "testcase", "testspec", "testspecification", "tc"];

/// The kinds in a list of only code, tests and reviews, such as `impl and utest`.
pub fn familiar(list: &str) -> Option<Vec<EvidenceKind>> {
    all_words(list, is_familiar)
}

/// A kind for each word of `list`, if all are `wanted`.
fn all_words(list: &str, wanted: fn(&EvidenceKind) -> bool) -> Option<Vec<EvidenceKind>> {
    let kind = |word: &str| word.parse().ok().filter(wanted);
    id::slug(list).split('-').filter(|&word| word != "and").map(kind).collect()
}

fn is_familiar(kind: &EvidenceKind) -> bool {
    kind.is_basic() || matches!(kind.as_str(), "utest" | "itest" | "stest")
}

fn is_known(kind: &EvidenceKind) -> bool {
    is_familiar(kind) || *kind == EvidenceKind::DESIGN
}

/// The kinds in any list, such as `design, impl` or `user manual`. `None` if each item only names a
/// dependency, because some projects list those under the same key.
// @req SCS-COV-012
pub fn kinds(list: &str) -> Option<Vec<EvidenceKind>> {
    if let Some(kinds) = all_words(list, is_known) {
        return Some(kinds);
    }
    // A note in brackets, as in `design (ADR)`, is no part of the kind.
    let list: String = list.split(['(', ')']).step_by(2).collect();
    let items = list.split([',', ';', '+', '&', '\n']).flat_map(|item| item.split(" and "));
    let items = items.filter(|item| !is_no_answer(item)).flat_map(|item| item.split('/'));
    let items: Vec<_> = items.map(str::trim).filter(|item| !item.is_empty()).collect();
    let kinds = items.iter().filter_map(|item| item.parse().ok()).collect::<Vec<_>>();
    (!kinds.is_empty() && !items.into_iter().all(is_dependency)).then_some(kinds)
}

/// Whether `item` starts with a numbered id such as `FR-2`, or is prose such as `a fast disk`.
fn is_dependency(item: &str) -> bool {
    const PROSE_STARTS: [&str; 4] = ["a", "an", "the", "to"];
    const MAX_WORDS: usize = 3;
    let words: Vec<_> = item.split_whitespace().collect();
    let [first, last] = [words.first(), words.last()].map(|word| word.copied().unwrap_or_default());
    let number = first.rsplit_once(['-', '_', '.']).map(|(_, number)| number);
    let is_prose = words.len() > MAX_WORDS || PROSE_STARTS.contains(&first.to_lowercase().as_str());
    number.is_some_and(|number| number.parse::<u32>().is_ok())
        || (is_prose && all_words(last, is_known).is_none())
}

pub fn is_no_answer(item: &str) -> bool {
    NO_ANSWER.contains(&id::slug(item).as_str())
}

/// The kind of evidence that a requirement of this type is: `test` for `Test case`.
// @req SCS-COV-013
pub fn given_by_type(word: &str) -> Option<EvidenceKind> {
    if TEST_TYPES.contains(&loose(word).as_str()) {
        return Some(EvidenceKind::TEST);
    }
    word.parse().ok()
}
