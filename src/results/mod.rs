//! Reads JUnit XML, and works out which tests each case belongs to.
//!
//! A report does not say which runner wrote it. So each entry of `runners` that knows the shape of
//! a case offers an `interpretation`: a file, and a name within that file. `name_match` follows
//! that name through the file's tests. `judge` decides which markers the best matches affect, and
//! `link` adds up all cases.
//!
//! Passes and failures are treated differently. A pass counts only if exactly one test surely
//! matches. A failure counts for every match. If it matches no test, it fails the whole group, and
//! if it matches nothing, it is reported.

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
pub use catalog::FileTests;
pub use junit::{MAX_RESULTS_BYTES, parse};
pub use link::{LinkedResults, TestOutcome, link};
