//! The ids that are defined, and which of them a word stands for.

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

use super::candidates::{CandidateList, KnownLists};
use super::feature_names::FeatureNames;
use super::shape::shape;
use crate::model::Doubt;
use crate::model::id::{self, qualified};

/// What we know about the feature that a reference belongs to.
#[derive(Clone, Copy, Default)]
pub struct FeatureContext<'a> {
    /// The feature in whose own documents the reference is.
    pub within: Option<&'a str>,
    /// The features that nearby comments name.
    pub named: &'a [String],
    /// The feature that `--scope` gives the file. It is used if the comments do not decide.
    pub scope: Option<&'a str>,
    /// The features of other sub-projects than the file's own. Sorted.
    pub foreign: &'a [String],
}

impl<'a> FeatureContext<'a> {
    /// What the comments and `--scope` call the file's feature.
    pub fn names(self) -> impl Iterator<Item = &'a str> {
        self.named.iter().map(String::as_str).chain(self.scope)
    }

    fn is_foreign(self, feature: &str) -> bool {
        self.foreign.binary_search_by(|other| other.as_str().cmp(feature)).is_ok()
    }
}

#[derive(Debug, PartialEq)]
pub struct Citation {
    /// The id. If the word names none, the word as it was written.
    pub id: String,
    /// If the word is ambiguous, the ids that it could mean.
    pub candidates: CandidateList,
    /// The word names another revision of the id.
    pub is_outdated: bool,
    pub doubt: Option<Doubt>,
}

impl Citation {
    pub fn of(id: String) -> Self {
        Self { id, candidates: CandidateList::default(), is_outdated: false, doubt: None }
    }
}

#[derive(Default)]
pub struct DefinedIds {
    /// Each id, by its spelling with plain hyphens.
    ids: HashMap<String, String>,
    /// For each local id such as `FR-1`, the features that define it.
    definers: HashMap<String, Vec<String>>,
    features: HashSet<String>,
    pub feature_names: FeatureNames,
    shapes: HashSet<String>,
    /// The ids like `dsn~name~2`, by their spelling without the revision.
    revised: HashMap<String, String>,
    /// The ids by `plain_number`. Built on first use, because few projects need it.
    by_number: OnceLock<HashMap<String, String>>,
    /// Each feature with the shapes of its own ids.
    local_shapes: HashSet<(String, String)>,
    candidate_lists: KnownLists,
    pub longest: usize,
}

impl DefinedIds {
    pub fn new<'a>(ids: impl IntoIterator<Item = (&'a str, Option<&'a str>)>) -> Self {
        let mut defined = Self::default();
        defined.extend(ids);
        defined
    }

    pub fn extend<'a>(&mut self, ids: impl IntoIterator<Item = (&'a str, Option<&'a str>)>) {
        let known_features = self.features.len();
        for (id, feature) in ids {
            self.add(id, feature);
        }
        if self.features.len() > known_features {
            self.feature_names = FeatureNames::new(&self.features);
        }
    }

    fn add(&mut self, id: &str, feature: Option<&str>) {
        self.by_number.take();
        self.longest = self.longest.max(id.len() + without_revision(id).map_or(0, |_| "999".len()));
        self.ids.insert(id::with_plain_hyphens(id).into(), id.into());
        self.shapes.insert(shape(id));
        self.revised.extend(without_revision(id).map(|name| (name.into(), id.into())));
        let Some(feature) = feature else { return };
        let local = id::local(id, feature);
        self.definers.entry(local.into()).or_default().push(feature.into());
        self.features.insert(feature.into());
        self.shapes.insert(local_shape(local));
        self.local_shapes.insert((feature.into(), local_shape(local)));
    }

    pub fn all(&self) -> Vec<String> {
        self.ids.values().cloned().collect()
    }

    /// Whether `word` stands for a defined id, even if it is ambiguous.
    pub fn knows(&self, word: &str) -> bool {
        self.ids.contains_key(word)
            || self.other_revision(word).is_some()
            || !self.meanings(word).is_empty()
    }

    fn other_revision(&self, word: &str) -> Option<&String> {
        self.revised.get(without_revision(word)?)
    }

    /// The id that equals `word` apart from separators and leading zeros: `REQ001` for `REQ-1`. If
    /// there is none, `word` itself.
    pub fn with_number(&self, word: &str) -> String {
        let by_number = || {
            self.by_number.get_or_init(|| {
                self.ids.values().map(|id| (id::plain_number(id), id.clone())).collect()
            })
        };
        self.ids
            .get(word)
            .or_else(|| by_number().get(&id::plain_number(word)))
            .map_or(word.into(), String::clone)
    }

    /// `KET-1` for `KET-1-9f86d081`, if only the first is an id. Otherwise `word` itself.
    // @req SCS-SPEC-039
    pub fn without_hash<'w>(&self, word: &'w str) -> &'w str {
        const MIN_DIGITS: usize = 6;
        let is_hash =
            |hash: &str| hash.len() >= MIN_DIGITS && hash.chars().all(|c| c.is_ascii_hexdigit());
        match word.rsplit_once('-') {
            Some((id, hash)) if is_hash(hash) && self.knows(id) && !self.knows(word) => id,
            _ => word,
        }
    }

    /// Whether `word` has the first part and the shape of a defined id. `cart.smu` resembles
    /// `cart.sum`.
    // @req SCS-EXT-002
    pub fn resembles(&self, word: &str) -> bool {
        let is_feature =
            |start: &str| self.features.iter().any(|feature| feature.starts_with(start));
        let local = word
            .rsplit_once('/')
            .filter(|(start, _)| is_feature(start))
            .map_or(word, |(_, local)| local);
        let has_local_shape = local != word || word.starts_with(char::is_numeric);
        let is_like_one = self.shapes.contains(&shape(word))
            || (!self.revised.is_empty() && without_revision(word).is_some())
            || (has_local_shape && self.shapes.contains(&local_shape(local)));
        is_like_one && !id::is_placeholder(word)
    }

    /// Whether `word` could be a mistyped id of `feature`, or is an id that needs no feature.
    pub fn could_be_in(&self, feature: &str, word: &str) -> bool {
        self.ids.contains_key(word)
            || word.contains('/')
            || self.local_shapes.contains(&(feature.into(), local_shape(word)))
    }

    /// Whether `word` is a number such as `4.1` that needs a feature to be an id.
    pub fn is_bare_number(&self, word: &str) -> bool {
        !word.contains(|c: char| c.is_alphabetic() || c == '/')
            && !self.features.is_empty()
            && !self.ids.contains_key(word)
    }

    /// The features that `word` could be in, without those of other sub-projects.
    // @req SCS-SPEC-030
    pub fn definers(&self, word: &str, context: FeatureContext) -> Vec<&str> {
        let mut definers = self.meanings(word);
        // `kiosk/login/FR-1` names another sub-project's feature on purpose.
        definers.retain(|feature| word.contains('/') || !context.is_foreign(feature));
        definers
    }

    /// In the sub-project `web`, `login/FR-1` means `web/login/FR-1`, whichever other `login` has
    /// that id.
    // @req SCS-SPEC-030
    pub fn in_own_sub_project(&self, word: String, context: FeatureContext) -> String {
        let Some((start, local)) = word.rsplit_once('/') else { return word };
        if context.foreign.is_empty() || start.contains('/') {
            return word;
        }
        let mut meant = self.feature_names.meant_by([start]);
        meant.retain(|feature| feature.contains('/') && !context.is_foreign(feature));
        match meant[..] {
            [own] => qualified(own, local),
            _ => word,
        }
    }

    /// `among` are the only features that the word may be in, if its list has settled that.
    // @req SCS-COV-005
    pub fn resolve(&self, word: &str, context: FeatureContext, among: Option<&[&str]>) -> Citation {
        let found = Citation::of;
        let local = id::unqualified(word);
        let definers = among.map_or_else(|| self.definers(word, context), <[_]>::to_vec);
        let definers_among = |meant: Vec<&str>| -> Vec<_> {
            definers.iter().copied().filter(|feature| meant.contains(feature)).collect()
        };
        let mut meant = self.feature_names.meant_by(context.named.iter().map(String::as_str));
        meant.extend(context.within);
        let mut named = definers_among(meant);
        if let Some(scope) = context.scope
            && named.len() != 1
        {
            named = definers_among(self.feature_names.meant_by([scope]));
        }
        if let ([feature], true) = (&named[..], local == word) {
            return found(qualified(feature, local));
        }
        if let Some(id) = self.ids.get(word) {
            return found(id.clone());
        }
        // @req SCS-SPEC-018
        if let Some(id) = self.other_revision(word) {
            return Citation { is_outdated: true, ..found(id.clone()) };
        }
        if let ([feature], true) =
            (&definers[..], local != word || !self.belongs_elsewhere(word, context))
        {
            return found(qualified(feature, local));
        }
        if let Some(feature) = context.within
            && !word.contains('/')
        {
            return found(qualified(feature, word));
        }
        let choices = if named.is_empty() { definers } else { named };
        Citation { candidates: self.candidate_lists.of(&choices, local), ..found(word.into()) }
    }

    /// Whether the reference belongs to some particular feature. Many features have a `4.1`. In a
    /// file about `cart`, it must not count for `pay`, even if only `pay` defines it.
    fn belongs_elsewhere(&self, word: &str, context: FeatureContext) -> bool {
        let names_a_feature = || !self.feature_names.meant_by(context.names()).is_empty();
        context.within.is_some() || (!word.contains(char::is_alphabetic) && names_a_feature())
    }

    /// The features that `word` could be in. `FR-1` could be in any feature
    /// that defines it, and `001/FR-1` only in one whose name starts with `001`.
    fn meanings(&self, word: &str) -> Vec<&str> {
        let (start, local) = word.rsplit_once('/').unwrap_or(("", word));
        let definers = self.definers.get(local).into_iter().flatten().map(String::as_str);
        // `1/2.1` means `1-cart` and never `10-pay`, even if `1-cart` has no 2.1.
        let is_whole = |feature: &str| {
            feature
                .strip_prefix(start)
                .is_some_and(|rest| !rest.starts_with(id::is_letter_or_digit))
        };
        let fits: &dyn Fn(&str) -> bool = if start.is_empty() {
            &|_| true
        } else if self.features.contains(start) {
            &|feature| feature == start
        } else if start.ends_with(char::is_numeric)
            || self.features.iter().any(|feature| is_whole(feature))
        {
            &is_whole
        } else {
            &|feature| feature.starts_with(start)
        };
        // `login/FR-1` could also be in `web/login`, unless a feature is called just `login`.
        let has_own_name = |feature: &str| {
            feature.rsplit_once('/').is_some_and(|(_, name)| {
                name == start || (start.ends_with(char::is_numeric) && is_whole(name))
            })
        };
        let is_meant = |feature: &&str| {
            fits(feature) || (!self.features.contains(start) && has_own_name(feature))
        };
        definers.filter(is_meant).collect()
    }
}

pub fn without_revision(id: &str) -> Option<&str> {
    let (name, revision) = id.rsplit_once('~')?;
    (name.contains('~') && revision.parse::<u32>().is_ok()).then_some(name)
}

/// As `shape`, but all numbers are alike: `9.9` has the shape of `1.1`.
pub fn local_shape(word: &str) -> String {
    if word.starts_with(char::is_numeric) { shape(&format!("#{word}")) } else { shape(word) }
}
