//! What the writer and the readers share: the file, its connections, and helpers for SQL.
//!
//! `location` chooses the file. `storage` checks that it is ours and sound, and `writer_lock` keeps
//! a second writer out. `connection` migrates the schema. `sql`, `columns` and `predicates` are the
//! parts that statements are built from.

mod columns;
mod connection;
mod error;
mod location;
mod predicates;
mod sql;
mod storage;
mod writer_lock;

pub use columns::{
    Json, Needs, Time, diagnostic, json_or_default, json_unless_default, kind_list, kinds, needs,
};
pub use connection::{configure, prepare_writer, verify};
pub use error::{IndexError, Result};
pub use location::Location;
pub use predicates::within;
pub(super) use predicates::{
    code_changed, is_gone, is_removed, not_in_lock, overclaimed, stale_by_parent, text_changed,
};
pub use sql::Sql;
pub(super) use sql::{columns, insert};
pub use storage::Storage;
#[cfg(test)]
pub(super) use storage::copy_and_empty;
