//! Works out which requirements a piece of text refers to.
//!
//! A marker, a task and a `Parent:` line all keep their text as it was written, because its meaning
//! depends on which ids are defined. A `Resolver` is built from the defined ids. `list` finds the
//! words in the text, and `defined` says which id each word stands for. `feature_names` knows what
//! a comment may call a feature, and `numbers` keeps a list of bare numbers in one feature. Nothing
//! here does I/O.

mod change;
mod defined;
mod feature_names;
mod list;
mod numbers;
mod range;
mod shape;
#[cfg(test)]
mod tests;

pub use change::IdChange;
pub use defined::{Citation, FeatureContext};
pub use feature_names::FeatureNames;

use std::sync::OnceLock;

use defined::DefinedIds;

use crate::model::{Reference, ReferenceForm, Suggester, id};

pub struct Resolver {
    ids: DefinedIds,
    /// Built on first use, because most projects have no orphans.
    suggester: OnceLock<Suggester>,
}

impl Resolver {
    /// Each id comes with its feature, if it has one.
    pub fn new<'a>(ids: impl IntoIterator<Item = (&'a str, Option<&'a str>)>) -> Self {
        Self { ids: DefinedIds::new(ids), suggester: OnceLock::new() }
    }

    /// The ids that `reference` names, in the order written, including orphans.
    pub fn citations(&self, reference: &Reference, context: FeatureContext) -> Vec<Citation> {
        numbers::resolve_list(&self.ids, &self.words(reference, context), context)
    }

    /// As `citations`, for several references that make one list. Each citation comes with the
    /// position of its reference.
    pub fn citations_of_list<'r>(
        &self,
        references: impl Iterator<Item = &'r Reference>,
        context: FeatureContext,
    ) -> impl Iterator<Item = (usize, Citation)> {
        let numbered = |(at, reference)| {
            self.words(reference, context).into_iter().map(move |word| (at, word))
        };
        let (positions, words): (Vec<usize>, Vec<_>) =
            references.enumerate().flat_map(numbered).unzip();
        positions.into_iter().zip(numbers::resolve_list(&self.ids, &words, context))
    }

    fn words(&self, reference: &Reference, context: FeatureContext) -> Vec<String> {
        let text = id::with_plain_hyphens(&reference.text);
        let mut words = match reference.form {
            ReferenceForm::Id => vec![text.into()],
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
