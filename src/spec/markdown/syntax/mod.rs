//! Reads Markdown itself, and knows nothing of requirements. `blocks` turns a document into a flat
//! list of lines without markup, `inline` holds one such line with its styles, and `front_matter`
//! reads the keys above the document.

pub mod blocks;
mod fences;
mod front_matter;
mod inline;

pub use blocks::{Block, BlockKind, Verbatim};
pub use fences::{fence, unfenced_lines};
pub use front_matter::FrontMatter;
pub use inline::{Inline, Style};
