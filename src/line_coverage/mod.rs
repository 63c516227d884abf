//! Reads reports of line coverage, and says what they show of annotated code.
//!
//! `formats` streams a report into the `measured` lines of each path. `paths` finds the scanned
//! file that a path means, unless it means an `unscanned` one. `execution` is the rule for an
//! annotation and for a requirement.

mod execution;
mod formats;
mod measured;
mod paths;
#[cfg(test)]
mod tests;
mod unscanned;

pub use execution::{AnnotatedLines, execution};
pub use formats::{MAX_LINE_COVERAGE_BYTES, read};
pub use measured::{CoverageReport, MeasuredFile};
pub use paths::{Mapping, ScannedPaths};
pub use unscanned::named_files;
