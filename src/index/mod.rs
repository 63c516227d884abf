//! The SQLite index: its schema, writes and queries. All SQL lives here.
//!
//! An `Index` is the one writer, and all that it writes goes through a `Batch`, which is one
//! transaction. `files`, `entries`, `lock` and `results` each write one kind of input, and `joins`
//! then works out coverage from them. A `Reader` answers every question, in `overview`,
//! `lists`, `sources`, `attention` and `warnings`. It reads no project file.

mod attachments;
mod attention;
mod batch;
mod columns;
mod connection;
mod coverage;
mod dates;
mod digests;
mod documents;
mod entries;
mod error;
mod files;
mod handles;
mod holder;
mod inventory;
mod joins;
mod lists;
mod location;
mod lock;
mod overview;
mod query;
mod results;
mod rows;
mod sources;
mod sql;
mod storage;
mod strays;
#[cfg(test)]
mod tests;
mod warnings;

pub use batch::Batch;
pub use dates::Dates;
pub use digests::StoredDigest;
pub use documents::DocumentRecord;
pub use error::{IndexError, Result};
pub use files::{FileRecord, FileRecords, FileState};
pub use handles::{Index, Readers};
pub use location::Location;
pub use query::Reader;
