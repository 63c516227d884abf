//! Works out which requirements a piece of text refers to.
//!
//! A marker, a task and a `Parent:` line all keep their text as it was written, because its meaning
//! depends on which ids are defined. A `Resolver` is built from the defined ids. `list` finds the
//! words in the text, and `defined` says which id each word stands for. Nothing here does I/O.

mod change;
mod defined;
mod list;
mod range;
mod shape;
#[cfg(test)]
mod tests;

pub use change::IdChange;
pub use defined::{Citation, FeatureContext};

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
        words.iter().map(|word| self.ids.resolve(word, context)).collect()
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
