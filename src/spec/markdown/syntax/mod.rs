//! Reads Markdown itself, and knows nothing of requirements. `blocks` turns a document into a flat
//! list of lines, `inline` removes the markup within a line, and `front_matter` reads the keys
//! above the document.

pub mod blocks;
mod front_matter;
mod inline;

pub use blocks::{Block, BlockKind, Verbatim};
pub use front_matter::FrontMatter;
pub use inline::{Inline, Style};
