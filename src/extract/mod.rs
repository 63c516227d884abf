//! Turns the bytes of a source file into its markers and its tests.
//!
//! Each stage uses only the stages below it:
//!
//! - `request` is the way in, and `pipeline` runs the stages for one file.
//! - `units` lists the items that could be annotated, and `insertion` says where a new comment
//!   goes. `generated` knows the files that should get none.
//! - `no_test` finds the markers that stand on no test, and `bodies` the lines of functions.
//! - `colours` gives the syntax colours that the page shows.
//! - `subject` finds the code that a marker describes.
//! - `marker` finds markers such as `@req FR-1` in comments, test titles and tags.
//! - `language` is the table of languages.
//! - `skim` saves time by parsing only the parts of a file that have markers.
//! - `grammar` (with tree-sitter) and `items` (without) build a file's `outline`: its comments and
//!   its items. `test_code` says which items are tests.
//! - `fingerprint` hashes code, ignoring its comments and formatting.
//! - `lex` tells code from comments and literals.
//!
//! This module knows nothing of disks, SQL or which requirements exist.

mod bodies;
mod colours;
mod fingerprint;
mod generated;
mod grammar;
mod insertion;
mod items;
mod language;
mod lex;
mod limits;
mod lock_v1;
mod marker;
mod no_test;
mod outline;
mod parsed_file;
mod pipeline;
mod request;
mod skim;
mod subject;
mod test_code;
#[cfg(test)]
mod tests;
mod units;

pub use colours::colours;
pub use generated::is_generated;
pub use insertion::{CommentSite, Insertion, Obstacle};
pub use language::{LANGUAGES, Language};
pub use limits::{MAX_MARKERS, MAX_TIME, TooSlow};
pub use marker::arrows::{is_diagram, markers_of_diagram};
pub use marker::attachments::{Attached, of_other_file};
pub use marker::ranges::half_range;
pub use marker::unknown_language::{is_prose_or_data, markers_in_unknown_language};
pub use marker::{MarkerSearch, expected_wording};
pub use request::{Extracted, Parse, Request, named_items, units};
pub use test_code::paths::is_test_path;
pub use units::{Unit, UnitKind};
