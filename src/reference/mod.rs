//! Works out which requirements a piece of text refers to.
//!
//! A marker, a task and a `Parent:` line all keep their text as it was written, because its meaning
//! depends on which ids are defined. A `Resolver` is built from the defined ids. `list` finds the
//! words in the text, and `defined` says which id each word stands for. `feature_names` knows what
//! a comment may call a feature, and `numbers` keeps a list of bare numbers in one feature. `rules`
//! knows tracey's prefixes and versions. `candidates` lists what an ambiguous word could mean.
//! Nothing here does I/O.

mod candidates;
mod change;
mod defined;
mod feature_names;
mod list;
mod numbers;
mod range;
mod rules;
mod shape;
#[cfg(test)]
mod tests;

pub use candidates::{CandidateList, shortlists};
pub use change::IdChange;
pub use defined::{Citation, FeatureContext};
pub use feature_names::FeatureNames;

use std::sync::OnceLock;

use defined::DefinedIds;
use rules::{DefinedRules, TagMeaning};

use crate::model::{Reference, ReferenceForm, Suggester, TraceyRule, id};

pub struct Resolver {
    ids: DefinedIds,
    rules: DefinedRules,
    /// Built on first use, because most projects have no orphans.
    suggester: OnceLock<Suggester>,
}

impl Resolver {
    /// Each id comes with its feature, if it has one.
    pub fn new<'a>(ids: impl IntoIterator<Item = (&'a str, Option<&'a str>)>) -> Self {
        Self {
            ids: DefinedIds::new(ids),
            rules: DefinedRules::default(),
            suggester: OnceLock::new(),
        }
    }

    /// Adds ids that were not defined before, without going through those that were.
    // @req SCS-PERF-006
    pub fn extend<'a>(&mut self, ids: impl Iterator<Item = (&'a str, Option<&'a str>)> + Clone) {
        if let Some(suggester) = self.suggester.get_mut() {
            suggester.extend(ids.clone().map(|(id, _)| id.into()));
        }
        self.ids.extend(ids);
    }

    /// Adds tracey's rules, each with its id.
    pub fn with_rules(self, rules: Vec<(String, TraceyRule)>) -> Self {
        Self { rules: DefinedRules::new(rules), ..self }
    }

    /// The ids that `reference` names, in the order written, including orphans.
    pub fn citations(&self, reference: &Reference, context: FeatureContext) -> Vec<Citation> {
        if !matches!(reference.form, ReferenceForm::Rule | ReferenceForm::FixtureRule) {
            return numbers::resolve_list(&self.ids, &self.words(reference, context), context);
        }
        match self.rules.meaning(&reference.text, &self.ids) {
            TagMeaning::Cites(citation) => vec![citation],
            TagMeaning::Unknown(name) if reference.form == ReferenceForm::Rule => {
                vec![Citation::of(name)]
            }
            TagMeaning::Name(name) | TagMeaning::Unknown(name) => {
                self.citations(&Reference::new(name, ReferenceForm::List), context)
            }
            TagMeaning::Nothing => Vec::new(),
        }
    }

    /// Whether `word` has the first part and the shape of a defined id.
    pub fn resembles(&self, word: &str) -> bool {
        self.ids.resembles(word)
    }

    /// As `citations`, for several references that make one list. Each citation comes with the
    /// position of its reference.
    pub fn citations_of_list(
        &self,
        references: &[&Reference],
        context: FeatureContext,
    ) -> Vec<(usize, Citation)> {
        if let [only] = references {
            return self.citations(only, context).into_iter().map(|own| (0, own)).collect();
        }
        let numbered = |(at, reference): (usize, &&Reference)| {
            self.words(reference, context).into_iter().map(move |word| (at, word))
        };
        let (positions, words): (Vec<usize>, Vec<_>) =
            references.iter().enumerate().flat_map(numbered).unzip();
        positions.into_iter().zip(numbers::resolve_list(&self.ids, &words, context)).collect()
    }

    fn words(&self, reference: &Reference, context: FeatureContext) -> Vec<String> {
        let text = id::with_plain_hyphens(&reference.text);
        let mut words = match reference.form {
            ReferenceForm::Id => vec![text.into()],
            ReferenceForm::Hashed => vec![self.ids.without_hash(&text).into()],
            ReferenceForm::Number => vec![self.ids.with_number(&text)],
            form => list::words(&self.ids, &text, form),
        };
        // A task's `A-13` is not an orphan just because another feature has an `A-1`.
        if let (ReferenceForm::Prose, Some(feature)) = (reference.form, context.within) {
            words.retain(|word| self.ids.could_be_in(feature, word));
        }
        words.into_iter().map(|word| self.ids.in_own_sub_project(word, context)).collect()
    }

    /// Whether `reference` names a defined id, even ambiguously.
    pub fn finds_any(&self, reference: &Reference) -> bool {
        self.citations(reference, FeatureContext::default())
            .iter()
            .any(|citation| self.ids.knows(&citation.id))
    }

    /// The defined id that an orphan most likely meant.
    pub fn suggest(&self, orphan: &str) -> Option<&str> {
        // An ambiguous id already has its candidates, and suggesting one of them would be a guess.
        if self.ids.knows(orphan) {
            return None;
        }
        self.suggester.get_or_init(|| Suggester::new(self.ids.all())).suggest(orphan)
    }
}
