//! Weighs the documents against each other, before their entries are merged.
//!
//! An epic or a plan repeats a requirement in its own words. That is no second definition, and it
//! never overrides the first.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::entry::{Entry, Rank, is_normative};
use super::parsed::{Authority, Parsed};
use super::shared_entry::SharedEntry;
use crate::model::{RequirementState, TraceyRule, id};

/// A document is copied only if it has to change.
pub type WeighedDocument<'p> = Cow<'p, Parsed<SharedEntry>>;

pub fn weigh(documents: &mut [WeighedDocument]) {
    set_proposals_aside(documents);
    tell_rules_apart(documents);
    if documents.iter().all(|document| document.authority == Authority::Primary) {
        return;
    }
    documents.sort_by_key(|document| document.authority);
    let mut ids = HashSet::new();
    let mut local_ids = HashSet::new();
    for peers in documents.chunk_by_mut(|a, b| a.authority == b.authority) {
        for document in peers.iter_mut() {
            match document.authority {
                Authority::Primary => {}
                Authority::Secondary => {
                    let document = document.to_mut();
                    document.entries.retain(|entry| !ids.contains(&entry.id));
                    // An epic lists what it covers under labels such as `UX-DRs:`.
                    document
                        .suspects
                        .retain(|own| own.id.is_empty() || own.id.contains(char::is_numeric));
                }
                Authority::Doubtful => drop_remarks(document.to_mut(), &local_ids),
            }
        }
        for entry in peers.iter().flat_map(|document| &document.entries) {
            ids.insert(entry.id.clone());
            local_ids.insert(entry.local_id().to_owned());
        }
    }
}

/// Two of tracey's specs may have rules of the same name. Each such rule then gets its prefix in
/// front, as in `w/cart.sum`, unless that is the usual `r`.
// @req SCS-SPEC-034
fn tell_rules_apart(documents: &mut [WeighedDocument]) {
    let rule_of = |entry: &SharedEntry| entry.as_requirement()?.tracey_rule().cloned();
    let mut prefixes = HashMap::<_, HashSet<_>>::new();
    for rule in documents.iter().flat_map(|document| &document.entries).filter_map(rule_of) {
        prefixes.entry(rule.name).or_default().insert(rule.prefix);
    }
    if prefixes.values().all(|own| own.len() == 1) {
        return;
    }
    for entry in documents.iter_mut().flat_map(|document| &mut document.to_mut().entries) {
        if let Some(rule) = rule_of(entry)
            && prefixes[&rule.name].len() > 1
            && rule.prefix != TraceyRule::USUAL_PREFIX
            && entry.feature.is_none()
        {
            entry.edit().id = id::qualified(&rule.prefix, &rule.name);
        }
    }
}

/// Makes what a change adds informative, while the change has an open box. A proposal cannot fail
/// a gate, so neither can a slip in it.
// @req SCS-SPEC-029
fn set_proposals_aside(documents: &mut [WeighedDocument]) {
    let changes = documents.iter().filter_map(|document| document.change.as_ref());
    let open: HashSet<_> =
        changes.filter(|change| change.has_open_box).map(|change| change.folder.clone()).collect();
    for document in documents {
        if document.change.as_ref().is_some_and(|change| open.contains(&change.folder)) {
            let document = document.to_mut();
            document.suspects.clear();
            document.remarks.clear();
            for entry in &mut document.entries {
                entry.leave_uncounted(RequirementState::Informative);
            }
        }
    }
}

/// Drops the entries of a doubtful document that only remark on requirements. If at least half of
/// its ids are `defined` elsewhere, the document is a review or a plan, and its ids of other kinds,
/// such as `NOTE-1` beside `FR-1`, are remarks too.
///
/// An entry that says MUST always stays, but at the lowest rank. If it differs from the definition,
/// the two are then reported as a clash.
// @req SCS-SPEC-032
fn drop_remarks(document: &mut Parsed<SharedEntry>, defined: &HashSet<String>) {
    let is_repeat = |entry: &Entry| defined.contains(&entry.id);
    let repeats = document.entries.iter().filter(|entry| is_repeat(entry)).count();
    let is_aside = repeats * 2 >= document.entries.len();
    let is_rule = |entry: &Entry| {
        entry.rank == Rank::Record
            || entry.as_requirement().is_some_and(|body| is_normative(&body.description))
    };
    let kind = |entry: &Entry| id::prefix(&entry.id).to_owned();
    let kinds: HashSet<_> =
        document.entries.iter().filter(|entry| is_repeat(entry)).map(|entry| kind(entry)).collect();
    let is_remark = |entry: &Entry| is_repeat(entry) || (is_aside && !kinds.contains(&kind(entry)));
    document.entries.retain(|entry| is_rule(entry) || !is_remark(entry));
    for entry in document.entries.iter_mut().filter(|entry| is_repeat(entry)) {
        entry.edit().rank = Rank::Loose;
    }
    if is_aside && repeats > 0 {
        document.suspects.retain(|suspect| suspect.id.is_empty());
    }
}
