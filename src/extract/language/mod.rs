//! The languages that we read. `table` lists them, and `definition` says what one row holds.

mod comments;
mod definition;
mod table;

pub use comments::CommentStyle;
pub use definition::Language;
pub use table::LANGUAGES;
