//! Keeps the bare numbers of one list in one feature.
//!
//! Every feature has a `1.1`, so a number says little by itself. In `Requirements: 7.4, 1.2`, the
//! `1.2` must not count for a feature that has no `7.4`. The list was written for some other spec.

use std::collections::HashSet;

use super::defined::{Citation, DefinedIds, FeatureContext, names};
use crate::model::Doubt;

/// The citation for each of the `words` of one list.
// @req SCS-COV-009
pub fn resolve_list(ids: &DefinedIds, words: &[String], context: FeatureContext) -> Vec<Citation> {
    let is_bare = |word: &&String| context.within.is_none() && ids.is_bare_number(word);
    let numbers: Vec<_> = words.iter().filter(is_bare).collect();
    if numbers.is_empty() {
        return words.iter().map(|word| ids.resolve(word, context, None)).collect();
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
        _ if !is_bare(&word) => ids.resolve(word, context, None),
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
    let named = || context.named.iter().map(String::as_str).chain(context.scope);
    let names_a_feature = named().any(|name| ids.is_feature(name));
    if let Some(name) = named().next()
        && !names_a_feature
    {
        return Some(Doubt::UnknownFeature(name.into()));
    }
    let fits = |feature: &&str| !names_a_feature || named().any(|name| names(name, feature));
    (count > 1 && !common.iter().any(fits)).then_some(Doubt::NoCommonFeature)
}
