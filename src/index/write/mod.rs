//! Writes to the index. Each file adds methods to `Batch`, which is one transaction.
//!
//! A batch first stores its inputs: `documents`, `entries`, `attachments`, `lock`, `reports`,
//! `task_files` and `source_files`. Then `annotations` resolves the markers against the
//! requirements, and `coverage` computes the status of each id that was touched. Last, `test_links`
//! and `measured_lines` store the evidence for each marker, and `evidence` adds it up for each id.

mod annotations;
mod attachments;
mod batch;
mod coverage;
mod documents;
mod entries;
mod evidence;
mod first_seen;
mod input_digests;
mod lock;
mod measured_lines;
mod memory;
mod reports;
mod search_terms;
mod source_files;
mod task_files;
mod test_links;
mod unknown_language;

pub use batch::Batch;
pub use documents::{DocumentRecord, DocumentRecords};
pub use input_digests::StoredDigest;
pub use memory::{Dates, WriterMemory};
pub use source_files::{FileRecord, FileRecords, FileState};
pub use task_files::TaskPaths;
