//! Reads test results, and works out which tests each case belongs to.
//!
//! `formats` reads a report into cases. A report does not say which runner wrote it. So each entry
//! of `runners` that knows the shape of a case offers an `interpretation`: a file, and a name
//! within that file. `name_match` follows that name through the file's tests, which the `catalog`
//! finds by their `keys`. `judge` decides which `targets` the best matches affect. The `linker`
//! keeps these effects up to date from one save to the next. `linked_cases` adds them up to each
//! marker's `outcome`, and `tally` to the totals and the warnings.
//!
//! Passes and failures are treated differently. A pass counts only if exactly one test surely
//! matches. A failure counts for every match. If it matches no test, it fails the whole group, and
//! if it matches nothing, it is reported.

mod case;
mod catalog;
mod formats;
mod interpretation;
mod judge;
mod keys;
mod linked_cases;
mod linker;
#[cfg(test)]
mod mutation_tests;
mod name_match;
mod outcome;
mod recorded;
mod repeats;
mod runners;
mod tally;
mod targets;
mod test_tree;
#[cfg(test)]
mod tests;

pub use case::Case;
pub use formats::{MAX_RESULTS_BYTES, parse};
pub use linked_cases::MarkerOutcome;
pub use linker::Linker;
pub use outcome::TestOutcome;
pub use recorded::recorded_markers;
pub use test_tree::{FileId, FileTests};
