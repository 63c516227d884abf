//! The inputs that are not source code: requirements and tasks (`entries`, with `documents`,
//! `found` and `dates`), the `lock` file, and test results and line coverage (`reports`).
//! `tracked` has the logic that all of them share.

mod dates;
mod documents;
mod entries;
mod exported;
mod found;
mod lock;
mod origins;
mod reports;
mod requirements;
mod source_roots;
mod tracked;

pub use entries::Entries;
pub use lock::LockFile;
pub use reports::Reports;
pub use tracked::Tracked;
