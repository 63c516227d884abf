//! Finds the references whose meaning may have changed, after a few ids were added or removed.
//!
//! The meaning of a word depends on whether it is defined, and on the shapes and features of all
//! ids. Adding `FR-3` beside `FR-1` changes no shape or feature. So it can only affect a text that
//! contains `FR-3`, or a range that reaches it, such as `FR-1..5`.

use std::collections::HashSet;

use super::defined::{local_shape, without_revision};
use super::shape::shape;
use crate::model::id;

/// With more changed ids than this, it is as fast to resolve all references again.
const MAX_IDS: usize = 64;

pub struct IdChange {
    /// The changed ids, without their features.
    local_ids: Vec<String>,
}

impl IdChange {
    /// Each id comes with its feature. Returns `None` if any reference could be affected.
    // @req SCS-PERF-003
    pub fn new<'a>(
        changed: impl Iterator<Item = (&'a str, Option<&'a str>)>,
        defined: impl Iterator<Item = (&'a str, Option<&'a str>)>,
    ) -> Option<Self> {
        let changed: HashSet<_> = changed.take(MAX_IDS + 1).collect();
        let has_revision = changed.iter().any(|(id, _)| without_revision(id).is_some());
        if !(1..=MAX_IDS).contains(&changed.len()) || has_revision {
            return None;
        }
        let mut new_families: HashSet<_> = changed.iter().copied().map(family).collect();
        for kept in defined.filter(|id| !changed.contains(id)) {
            new_families.remove(&family(kept));
            if new_families.is_empty() {
                let plain = |&id| id::with_plain_hyphens(local(id)).into();
                return Some(Self { local_ids: changed.iter().map(plain).collect() });
            }
        }
        None
    }

    pub fn may_affect(&self, reference: &str) -> bool {
        let text = id::with_plain_hyphens(reference);
        self.local_ids.iter().any(|id| text.contains(id.as_str()) || may_count_up_to(&text, id))
    }
}

/// Whether `text` may reach `id` without containing it. `FR-1..5` and `FR-1, 3` both reach `FR-3`.
fn may_count_up_to(text: &str, id: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let stem = id.trim_end_matches(is_digit);
    let after_stem = || text.find(stem).map_or("", |at| &text[at + stem.len()..]);
    stem != id
        && text.contains(stem)
        && after_stem().trim_start_matches(is_digit).contains(is_digit)
}

/// An id's feature and shapes. Only through these can it affect references to other ids.
fn family<'a>(defined: (&'a str, Option<&'a str>)) -> (Option<&'a str>, String, String) {
    (defined.1, shape(defined.0), local_shape(local(defined)))
}

fn local<'a>((id, feature): (&'a str, Option<&str>)) -> &'a str {
    feature.map_or(id, |feature| id::local(id, feature))
}
