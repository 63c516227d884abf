//! What marks a reference to a requirement.
//!
//! `table` lists the markers, and `search` finds them in bytes, cheaply and without regard to
//! context. `comments` reads those that stand in comments, less the examples, and `headers` those that
//! stand in a test's title, attributes or tags.

pub mod attachments;
pub mod comments;
pub mod features;
mod finder;
mod quotations;
mod search;
mod table;
pub mod titles_and_tags;
pub mod unknown_language;

pub use search::{Hit, Markers};

use std::ops::Range;

use crate::model::{AnnotationType, Reference};

pub struct FoundMarker {
    pub offset: usize,
    /// As `doctor` lists it.
    pub name: String,
    pub reference: Reference,
    /// What its verb says, if it has one.
    pub kind: Option<AnnotationType>,
    /// The run of comments that it stands in.
    pub block: Range<usize>,
}

impl FoundMarker {
    fn new(offset: usize, name: &str, reference: Reference) -> Self {
        Self { offset, name: name.into(), reference, kind: None, block: 0..0 }
    }
}
