//! The inputs that are not source code: requirements and tasks (`entries`, with `documents`,
//! `found` and `dates`), the `lock` file, and test results (`junit`). `tracked` has the logic that
//! all of them share.

mod dates;
mod documents;
mod entries;
mod found;
mod junit;
mod lock;
mod tracked;

pub use entries::Entries;
pub use junit::{TestResults, link_results};
pub use lock::LockFile;
pub use tracked::Tracked;
