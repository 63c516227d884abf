//! The source files. `refresh` lists them and records what has changed. `check_file` checks one
//! file, for the `search_terms` of the batch.

mod check_file;
mod designs;
mod refresh;
mod search_terms;

pub use check_file::MAX_SOURCE_BYTES;
pub use refresh::refresh_sources;
