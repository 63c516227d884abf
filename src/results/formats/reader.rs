//! What the readers of all formats share.

use crate::results::case::Case;
use crate::text::unwrapped;
use crate::text::xml::{Element, Event};

/// Turns the events of one format into cases.
pub trait CaseReader {
    fn take(&mut self, event: Event);

    fn finish(self: Box<Self>) -> Vec<Case>;
}

/// An attribute's value on one line. Empty if the element has none.
pub fn attribute(element: &Element, key: &str) -> String {
    unwrapped(element.get(key).unwrap_or_default())
}
