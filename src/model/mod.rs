//! The domain and wire types, each defined once. Nothing here does I/O.
//!
//! - `wire`, `overview`, `source`, `colour` and `suggestion` are what the API returns, and `query`
//!   is what it can be asked.
//! - `vocabulary` has the closed sets of words, and `diagnostic` the messages for the user.
//! - `marker` and `test_list` are what the extractor finds. `inventory` is what `doctor` shows.
//! - `selection` is what `--where`, `--by` and waivers mean.
//! - `task_file` is a file that a task names, and `report_file` one of results or line coverage.
//! - `id` says how ids compare, and `suggester` finds the id that a typo was meant to be.
//!   `tracey` is the syntax of that tool's rules and references, and `source_masks` says which
//!   files StrictDoc reads.
//! - `demands` is what a requirement needs. `roll_up` is the rule for its status, and `removed` for
//!   a renumbered id.
//! - `fingerprint`, `digest`, `line_range` and `line_set` are small values that many modules use.

mod colour;
mod demands;
mod diagnostic;
mod digest;
mod fingerprint;
pub mod id;
mod inventory;
mod line_range;
mod line_set;
mod marker;
mod overview;
mod query;
mod removed;
mod report_file;
pub mod roll_up;
mod selection;
mod source;
mod source_masks;
mod suggester;
mod suggestion;
mod task_file;
mod test_list;
mod tracey;
mod vocabulary;
mod wire;

pub use colour::*;
pub use demands::*;
pub use diagnostic::{Diagnostic, Error, Result};
pub use digest::Digest;
pub use fingerprint::*;
pub use inventory::*;
pub use line_range::LineRange;
pub use line_set::LineSet;
pub use marker::*;
pub use overview::*;
pub use query::*;
pub use removed::*;
pub use report_file::*;
pub use selection::*;
pub use source::*;
pub use source_masks::*;
pub use suggester::Suggester;
pub use suggestion::*;
pub use task_file::*;
pub use test_list::*;
pub use tracey::*;
pub use vocabulary::*;
pub use wire::*;
