//! Test results: reads JUnit XML, and works out which tests each case speaks of.
//!
//! A report does not say which runner wrote it, so every entry of `runners` that finds a case's
//! shape familiar offers a `reading` of it: a file, and a name within that file. `fit` follows each
//! reading through the file's tests, and `judge` decides what the best fits prove.
//!
//! The two outcomes are not treated alike. A pass counts only on one sure fit. A failure counts for
//! every fit, spreads to the whole group if it fits no test, and is reported if it fits nothing.

mod case;
mod catalog;
mod interpretation;
mod judge;
mod junit;
mod link;
mod marker_map;
#[cfg(test)]
mod mutation_tests;
mod name_match;
mod runners;
#[cfg(test)]
mod tests;

pub use case::Case;
pub use catalog::SourceFile;
pub use junit::{MAX_RESULTS_BYTES, parse};
pub use link::{Links, Outcome, link};
