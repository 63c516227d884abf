//! The languages that we read. `table` lists them, and `definition` says what one row holds.

mod definition;
mod table;

pub use definition::{CommentSigns, Language};
pub use table::LANGUAGES;
