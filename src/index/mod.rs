//! The SQLite index. All SQL is in this module.
//!
//! - `handles` has `Index`, the one writer, and `Readers`, the connections for other threads.
//! - `write` has `Batch`, one transaction of the writer.
//! - `read` has `Reader`, which answers every query and reads no project file.
//! - `db` has what both sides share: the file, its schema, and helpers for SQL.

mod db;
mod handles;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use db::{IndexError, Location, Result};
pub use handles::{Index, IndexCopy, Readers};
pub use read::Reader;
pub use write::{
    Batch, Dates, DocumentRecord, DocumentRecords, FileRecord, FileRecords, FileState,
    StoredDigest, TaskPaths,
};
