//! Syntax colours, for a page that shows source.

use serde::Serialize;
use utoipa::ToSchema;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, ToSchema)]
#[serde(rename_all = "lowercase")]
pub enum Colour {
    Comment,
    String,
    Keyword,
    Number,
    Function,
}

/// A part of a text. The offsets count UTF-16 units, as JavaScript's strings do.
#[derive(Clone, Debug, PartialEq, Serialize, ToSchema)]
pub struct ColouredSpan {
    pub start: usize,
    pub end: usize,
    pub kind: Colour,
}
