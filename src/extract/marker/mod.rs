//! Finds markers: the text that refers to a requirement, such as `@req FR-1`.
//!
//! `table` lists the kinds of marker. `search` finds possible markers in bytes, quickly and without
//! context. `comments` and `titles_and_tags` then read the hits that are real markers, with the
//! help of `placement`, `attributes` and `ids_in_titles`. `repeats` drops the titles that add
//! nothing. `arrows` knows OpenFastTrace's tags, and `directives` the lines that tracey skips.
//! `attachments` makes markers for code that a document points to, and `unknown_language` reports
//! markers in files that we cannot read. `ranges` pairs StrictDoc's markers, and `wording` writes a
//! new marker.

pub mod arrows;
pub mod attachments;
pub mod attributes;
pub mod comments;
mod directives;
pub mod features;
mod finder;
mod ids_in_titles;
mod placement;
mod quotations;
pub mod ranges;
pub mod repeats;
mod search;
mod table;
pub mod titles_and_tags;
pub mod unknown_language;
mod wording;

pub use search::{Hit, MarkerSearch};
pub use wording::expected_wording;

use std::ops::Range;

use crate::model::{AnnotationType, EvidenceKind, Reference, TagItem};

pub struct FoundMarker {
    pub offset: usize,
    /// The kind of marker, as `doctor` lists it: `@req`.
    pub name: String,
    pub reference: Reference,
    /// The type that the marker itself states. `[test->…]` and `r[verify …]` state `Test`.
    pub kind: Option<AnnotationType>,
    pub stated_kind: Option<EvidenceKind>,
    pub defines: Option<TagItem>,
    /// The run of comments, or the title, that the marker is in.
    pub block: Range<usize>,
    /// The marker is in a title, a tag or a test's attribute, and counts only in test code.
    pub needs_test: bool,
}

impl FoundMarker {
    fn new(offset: usize, name: &str, reference: Reference) -> Self {
        Self {
            offset,
            name: name.into(),
            reference,
            kind: None,
            stated_kind: None,
            defines: None,
            block: 0..0,
            needs_test: false,
        }
    }
}
