//! The ids that an ambiguous reference could mean.
//!
//! With 600 features that each have a `1.1`, every bare `1.1` has 600 candidates. So references
//! with the same candidates share one list, and each names only its likeliest few.

use std::cmp::Reverse;
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::{HashMap, HashSet};

use crate::model::{Digest, MAX_LISTED_CANDIDATES, id};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct CandidateList {
    /// The same for lists with the same ids.
    pub key: Digest,
    /// In natural order.
    pub ids: Arc<[String]>,
}

/// The lists that have been made, by their features and their local id.
#[derive(Default)]
pub(super) struct KnownLists(Mutex<HashMap<Digest, CandidateList>>);

impl KnownLists {
    /// The id `local` in each of `features`.
    pub fn of(&self, features: &[&str], local: &str) -> CandidateList {
        if features.is_empty() {
            return CandidateList::default();
        }
        let make = || {
            let mut ids: Vec<_> = features.iter().map(|own| id::qualified(own, local)).collect();
            ids.sort_by(|a, b| id::natural_order(a, b));
            CandidateList { key: Digest::of_value(&ids), ids: ids.into() }
        };
        let request = Digest::of_value(&(features, local));
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known.entry(request).or_insert_with(make).clone()
    }
}

/// What one file says about the feature that it belongs to. Earlier fields weigh more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    /// The file has an annotation that counts for the feature.
    is_linked: bool,
    /// How many words of the feature's name are in the file's path.
    words_in_path: usize,
    /// How many of the file's ambiguous ids the feature defines.
    ids_defined: usize,
}

/// The likeliest ids of each list that is too long to show, by the list's key. `cited` has each id
/// that the file at `path` names, with its candidates.
// @req SCS-COV-018
pub fn shortlists<'c>(
    path: &str,
    cited: impl Iterator<Item = (&'c str, &'c CandidateList)> + Clone,
) -> HashMap<Digest, Vec<String>> {
    let is_long = |list: &CandidateList| list.ids.len() > MAX_LISTED_CANDIDATES;
    if !cited.clone().any(|(_, list)| is_long(list)) {
        return HashMap::default();
    }
    let lists: HashMap<_, _> = cited.clone().map(|(_, list)| (list.key, list)).collect();
    let linked: HashSet<_> = cited.map(|(id, _)| id::feature(id)).collect();
    let path_words: Vec<_> = words(path).collect();
    let is_in_path = |word: &&str| path_words.iter().any(|own| own.eq_ignore_ascii_case(word));
    let mut likelihoods = HashMap::<_, Likelihood>::default();
    for candidate in lists.values().flat_map(|list| &*list.ids) {
        let likelihood = likelihoods.entry(id::feature(candidate)).or_insert_with_key(|feature| {
            let words_in_path = words(feature).filter(is_in_path).count();
            Likelihood { is_linked: linked.contains(feature), words_in_path, ids_defined: 0 }
        });
        likelihood.ids_defined += 1;
    }
    let shortlist = |list: &CandidateList| {
        let mut ids = Vec::from_iter(&*list.ids);
        ids.sort_by_cached_key(|own| Reverse(likelihoods.get(id::feature(own)).copied()));
        (list.key, ids.into_iter().take(MAX_LISTED_CANDIDATES).cloned().collect())
    };
    lists.into_values().filter(|list| is_long(list)).map(shortlist).collect()
}

/// `price` and `alerts` for `003-price-alerts`.
fn words(name: &str) -> impl Iterator<Item = &str> {
    name.split(|c: char| !c.is_alphanumeric()).filter(|word| word.contains(char::is_alphabetic))
}
