//! Recognises a title that only repeats a marker around it, as `describe("FR-1 adds")` does in a
//! file whose header says `@req FR-1`.
//!
//! Such a title adds no evidence. As a second annotation it would count the same tests twice.

use std::collections::HashMap;

use super::FoundMarker;
use super::titles_and_tags::TITLE;
use crate::model::id;

/// For each id that a test's marker has named so far, the end of the code that it describes.
#[derive(Default)]
pub struct Repeats<'m>(HashMap<&'m str, usize>);

impl<'m> Repeats<'m> {
    /// Whether `marker` is such a title. The markers of tests come here in source order, each with
    /// the `end` of its code.
    // @req SCS-EXT-015
    pub fn is_repeat(&mut self, marker: &'m FoundMarker, end: usize) -> bool {
        let is_gap = |c: char| c.is_whitespace() || ",;:()[]".contains(c);
        let words = marker.reference.text.split(is_gap).filter(|word| !word.is_empty());
        if marker.name == TITLE {
            let is_named = |word| self.0.get(word).is_some_and(|&end| marker.offset < end);
            let mut ids = words.filter(|word| id::looks_like_id(word)).peekable();
            return ids.peek().is_some() && ids.all(is_named);
        }
        for word in words.take_while(|word| id::looks_like_id(word)) {
            let known = self.0.entry(word).or_default();
            *known = end.max(*known);
        }
        false
    }
}
