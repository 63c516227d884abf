//! Which requirements a piece of text refers to.
//!
//! A marker, a task and a `Parent:` line all keep their text as it was written, since what it means
//! depends on the ids that are defined. A `Resolver` is built from those. `list` finds the words in
//! the text, and `defined` says which id each word stands for. Nothing here does I/O.

mod change;
mod defined;
mod list;
mod range;
mod shape;
#[cfg(test)]
mod tests;

pub use change::IdChange;
pub use defined::{Citation, Place};

use std::sync::OnceLock;

use defined::DefinedIds;

use crate::model::{Reference, ReferenceForm, Suggester, id};

pub struct Resolver {
    ids: DefinedIds,
    /// Most projects have no orphans, and never need one.
    suggester: OnceLock<Suggester>,
}

impl Resolver {
    /// Each id comes with its feature, if it has one.
    pub fn new<'a>(ids: impl IntoIterator<Item = (&'a str, Option<&'a str>)>) -> Self {
        Self { ids: DefinedIds::new(ids), suggester: OnceLock::new() }
    }

    /// In the order written, orphans included.
    pub fn citations(&self, reference: &Reference, place: Place) -> Vec<Citation> {
        let text = id::with_plain_hyphens(&reference.text);
        let mut words = match reference.form {
            ReferenceForm::Id => vec![text.into()],
            ReferenceForm::Number => vec![self.ids.with_number(&text)],
            form => list::words(&self.ids, &text, form),
        };
        // A task's `A-13` is nothing, just because another feature has an `A-1`.
        if let (ReferenceForm::Prose, Some(feature)) = (reference.form, place.within) {
            words.retain(|word| self.ids.could_be_in(feature, word));
        }
        words.iter().map(|word| self.ids.resolve(word, place)).collect()
    }

    /// Whether `reference` names a defined id, even ambiguously.
    pub fn finds_any(&self, reference: &Reference) -> bool {
        self.citations(reference, Place::default())
            .iter()
            .any(|citation| self.ids.knows(&citation.id))
    }

    /// The defined id that an orphan most likely meant.
    pub fn suggest(&self, orphan: &str) -> Option<&str> {
        // An ambiguous one has its candidates, and any one of them would be a guess.
        let suggester = (!self.ids.knows(orphan))
            .then(|| self.suggester.get_or_init(|| Suggester::new(self.ids.all())));
        suggester?.suggest(orphan)
    }
}
