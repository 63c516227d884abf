//! Reads what a requirement needs, and what kind of evidence it is itself.

use crate::model::{EvidenceKind, id};
use crate::text::loose;

/// The words that fill an empty cell. They are no kinds of evidence.
const NO_ANSWER: [&str; 7] = ["none", "nothing", "no", "yes", "n-a", "tbd", "todo"];
/// The types that make a requirement a test item.
const TEST_TYPES: [&str; 5] = ["test", "testcase", "testspec", "testspecification", "tc"];

/// The kinds in a list of only code, tests and reviews, such as `impl and utest`.
pub fn familiar(list: &str) -> Option<Vec<EvidenceKind>> {
    let kind = |word: &str| word.parse().ok().filter(is_familiar);
    id::slug(list).split('-').filter(|&word| word != "and").map(kind).collect()
}

fn is_familiar(kind: &EvidenceKind) -> bool {
    kind.is_basic() || matches!(kind.as_str(), "utest" | "itest" | "stest")
}

/// The kinds in any list, such as `design, impl`. `None` for `FR-2` or `a fast disk`, because some
/// projects list dependencies under the same key.
// @req SCS-COV-012
pub fn kinds(list: &str) -> Option<Vec<EvidenceKind>> {
    if let Some(kinds) = familiar(list) {
        return Some(kinds);
    }
    let items = list.split([',', ';', '+', '&', '\n']).flat_map(|item| item.split(" and "));
    let items: Vec<_> = items.map(str::trim).filter(|item| !item.is_empty()).collect();
    let is_word = |item: &&str| {
        let word = id::slug(item);
        !item.contains(' ') && !id::looks_like_id(item) && !NO_ANSWER.contains(&word.as_str())
    };
    let is_of_kinds = items.iter().all(is_word) || items.iter().any(|own| familiar(own).is_some());
    let kinds = items.iter().map(|item| item.parse().ok()).collect::<Option<Vec<_>>>()?;
    (is_of_kinds && !kinds.is_empty()).then_some(kinds)
}

/// The kind of evidence that a requirement of this type is: `test` for `Test case`.
// @req SCS-COV-013
pub fn given_by_type(word: &str) -> Option<EvidenceKind> {
    if TEST_TYPES.contains(&loose(word).as_str()) {
        return Some(EvidenceKind::TEST);
    }
    word.parse().ok()
}
