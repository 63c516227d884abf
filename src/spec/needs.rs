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

/// The kinds in any list, such as `design, impl` or `security review`. `None` for `FR-2` or `a fast
/// disk`, because some projects list dependencies under the same key.
// @req SCS-COV-012
pub fn kinds(list: &str) -> Option<Vec<EvidenceKind>> {
    if let Some(kinds) = all_words(list, is_known) {
        return Some(kinds);
    }
    let items = list.split([',', ';', '+', '&', '\n']).flat_map(|item| item.split(" and "));
    let items = items.filter(|item| !is_no_answer(item)).flat_map(|item| item.split('/'));
    let items: Vec<_> = items.map(str::trim).filter(|item| !item.is_empty()).collect();
    let is_word = |item: &&str| !item.contains(' ') && !id::looks_like_id(item);
    // `impl`, `unit test` and `security review` can only be kinds.
    let is_sure = |item: &&str| {
        let mut words = item.rsplit(' ');
        words.next().is_some_and(|last| all_words(last, is_known).is_some()) && words.count() <= 1
    };
    let is_of_kinds = items.iter().all(is_word) || items.iter().any(is_sure);
    let kinds = items.iter().map(|item| item.parse().ok()).collect::<Option<Vec<_>>>()?;
    (is_of_kinds && !kinds.is_empty()).then_some(kinds)
}

fn is_no_answer(item: &str) -> bool {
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
