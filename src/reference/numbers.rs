//! Keeps the bare numbers of one list in one feature.
//!
//! Every feature has a `1.1`, so a number says little by itself. In `Requirements: 7.4, 1.2`, the
//! `1.2` must not count for a feature that has no `7.4`. The list was written for some other spec.

use std::collections::HashSet;

use super::defined::{Citation, DefinedIds, FeatureContext};
use crate::model::Doubt;

const MAX_TITLE_WORDS: usize = 4;

/// The citation for each of the `words` of one list.
// @req SCS-COV-009
pub fn resolve_list(ids: &DefinedIds, words: &[String], context: FeatureContext) -> Vec<Citation> {
    let is_bare = |word: &&String| context.within.is_none() && ids.is_bare_number(word);
    let numbers: Vec<_> = words.iter().filter(is_bare).collect();
    if numbers.is_empty() {
        return words.iter().map(|word| resolve_other(ids, word, context)).collect();
    }
    // In `cart/1.1, 1.2`, the first id names the feature of the second.
    let qualified = words.iter().filter_map(|word| word.rsplit_once('/'));
    let features = qualified
        .filter(|(_, local)| ids.is_bare_number(local))
        .map(|(feature, _)| feature.to_owned());
    let qualifier: Vec<_> = features.take(1).collect();
    let context = if qualifier.is_empty() {
        context
    } else {
        FeatureContext { named: &qualifier, ..context }
    };
    let mut common = ids.definers(numbers[0], context);
    for number in &numbers[1..] {
        let own: HashSet<_> = ids.definers(number, context).into_iter().collect();
        common.retain(|feature| own.contains(feature));
    }
    let doubt = doubt(ids, numbers.len(), &common, context);
    let resolve = |word: &String| match &doubt {
        _ if !is_bare(&word) => resolve_other(ids, word, context),
        None => ids.resolve(word, context, Some(&common)),
        // A number that no feature has is an ordinary orphan.
        Some(Doubt::NoCommonFeature) if !ids.knows(word) => Citation::of(word.clone()),
        Some(doubt) => Citation { doubt: Some(doubt.clone()), ..Citation::of(word.clone()) },
    };
    words.iter().map(resolve).collect()
}

/// Why a list of `count` numbers credits nothing. `common` are the features that define them all.
fn doubt(
    ids: &DefinedIds,
    count: usize,
    common: &[&str],
    context: FeatureContext,
) -> Option<Doubt> {
    if let Some(name) = unknown_feature(ids, context) {
        return Some(Doubt::UnknownFeature(name.into()));
    }
    let meant = ids.feature_names.meant_by(context.names());
    let fits = |feature: &&str| meant.is_empty() || meant.contains(feature);
    (count > 1 && !common.iter().any(fits)).then_some(Doubt::NoCommonFeature)
}

/// Every feature of Spec Kit has an `FR-001`, so under `Feature: 002-gone` that is as bare as a
/// number.
fn resolve_other(ids: &DefinedIds, word: &str, context: FeatureContext) -> Citation {
    let citation = ids.resolve(word, context, None);
    let is_local = citation.id != word && !word.contains('/') && !citation.is_outdated;
    match is_local.then(|| unknown_feature(ids, context)).flatten() {
        Some(name) if is_numbered(name) => Citation {
            doubt: Some(Doubt::UnknownFeature(name.into())),
            ..Citation::of(word.into())
        },
        _ => citation,
    }
}

/// Spec Kit numbers its features as `002-gone`. `404 page` is no such name.
fn is_numbered(name: &str) -> bool {
    name.chars().take_while(char::is_ascii_digit).count() == 3
        && (name.starts_with('0') || !name.contains(' '))
}

/// The feature that the file names, if it names only features that have no spec. `Shopping Cart`
/// may be the title of `cart`, and `adds up the lines` is no name at all.
fn unknown_feature<'c>(ids: &DefinedIds, context: FeatureContext<'c>) -> Option<&'c str> {
    let known = &ids.feature_names;
    let may_be_known = |name: &str| {
        !known.meant_by([name]).is_empty() || (name.contains(' ') && known.has_title(name))
    };
    let is_name = |name: &&str| {
        !name.contains(' ')
            || !name.split(' ').all(|word| word.starts_with(char::is_lowercase))
                && name.split(' ').count() <= MAX_TITLE_WORDS
    };
    if context.names().any(may_be_known) { None } else { context.names().find(is_name) }
}
