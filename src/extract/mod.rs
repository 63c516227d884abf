//! A file's bytes to its markers and its tests.
//!
//! `lex` tells code from comments and literals. A `grammar`, where there is one, gives the file's
//! `outline`: its comments and its items. `marker` finds the markers in the comments, `subject`
//! the item that each describes, and `snippet` and `fingerprint` describe that item. `listing`
//! names the file's tests. This module knows nothing of disks, SQL or which requirements exist.

mod attachments;
mod attributes;
mod blocks;
mod brackets;
mod conventions;
mod features;
mod file;
mod fingerprint;
mod grammar;
mod language;
mod languages;
mod lead_in;
mod lex;
mod limits;
mod listing;
mod lock_v1;
mod loose_blocks;
mod marker;
mod outline;
mod paragraph;
mod preamble;
mod request;
mod shell_items;
mod skim;
mod snippet;
mod source;
mod sql_items;
mod statement;
mod strays;
mod subject;
#[cfg(test)]
mod tests;
mod zig_items;

pub use attachments::{Attached, of_other_file};
pub use conventions::is_test_path;
pub use language::Language;
pub use languages::LANGUAGES;
pub use limits::{MAX_MARKERS, MAX_TIME, TooSlow};
pub use marker::Markers;
pub use request::{Extracted, Parse, Request, named_items};
pub use strays::{is_prose_or_data, strays};
