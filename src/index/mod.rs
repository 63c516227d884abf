//! The SQLite index: its schema, writes and queries. All SQL lives here. Reads no project file.

mod batch;
mod columns;
mod files;
mod holder;
mod inputs;
mod joins;
mod query;
mod storage;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use rusqlite::config::DbConfig;
use rusqlite::functions::FunctionFlags;
use rusqlite::{Connection, ErrorCode, OpenFlags};
use rusqlite_migration::{M, Migrations};

pub use batch::Batch;
pub use files::{FileRecord, FileState};
pub use inputs::{Dates, Input, StoredBlame};
pub use query::Reader;
pub use storage::{Location, companions};

use storage::Storage;

use crate::model::id::{self, Suggester};
use crate::model::{self, Diagnostic};

/// Released migrations are never edited: add a new one.
const MIGRATIONS: &[M] = &[M::up(include_str!("../../migrations/0001_initial.sql"))];

#[derive(Debug, thiserror::Error)]
#[error("the index failed: {0}")]
pub struct IndexError(#[from] rusqlite::Error);

pub type Result<T> = std::result::Result<T, IndexError>;

impl IndexError {
    /// Whether the file holds something that we cannot have written.
    pub fn is_damage(&self) -> bool {
        use rusqlite::Error::{
            FromSqlConversionFailure, InvalidColumnType, QueryReturnedNoRows, Utf8Error,
        };
        matches!(
            self.0.sqlite_error_code(),
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase)
        ) || matches!(
            self.0,
            FromSqlConversionFailure(..)
                | InvalidColumnType(..)
                | QueryReturnedNoRows
                | Utf8Error(..)
        ) || self.0.to_string().starts_with("no such table")
    }
}

impl From<IndexError> for model::Error {
    fn from(error: IndexError) -> Self {
        Diagnostic::new(error).into()
    }
}

/// The one writer of an index.
pub struct Index {
    connection: Connection,
    /// `None` in memory. Dropped after the connection, which it relies on.
    storage: Option<Storage>,
    /// Built when an orphan first needs it, and kept while the requirements stay the same.
    suggester: Option<Suggester>,
}

impl Index {
    /// Opens or creates the index. What the user should know of that goes to `notices`.
    pub fn open(location: &Location, notices: &mut Vec<Diagnostic>) -> model::Result<Self> {
        let (connection, storage) = match Storage::claim(location, notices)? {
            Some(mut storage) => (storage.connect(notices)?, Some(storage)),
            None => {
                (Connection::open_in_memory().map_err(IndexError).and_then(prepare_writer)?, None)
            }
        };
        Ok(Self { connection, storage, suggester: None })
    }

    /// Starts afresh at the same place, after the file was damaged, deleted or swapped.
    pub fn reopen(
        &mut self,
        location: &Location,
        damage: Option<&IndexError>,
        notices: &mut Vec<Diagnostic>,
    ) -> model::Result<()> {
        if let Some(storage) = &mut self.storage {
            storage.release(damage, notices)?;
        }
        *self = Self::open(location, notices)?;
        Ok(())
    }

    /// Whether our connection no longer leads to the file at the index's path.
    pub fn is_detached(&self) -> bool {
        self.storage.as_ref().is_some_and(Storage::is_detached)
    }

    pub fn path(&self) -> Option<&Path> {
        self.storage.as_ref().map(Storage::path)
    }

    /// Looks for damage on disk, rather than in the pages that we happen to hold.
    pub fn verify(&self) -> Result<()> {
        self.connection.execute_batch("PRAGMA shrink_memory")?;
        verify(&self.connection)
    }

    pub fn batch(&mut self) -> Result<Batch<'_>> {
        Batch::begin(&mut self.connection, &mut self.suggester)
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader::new(&self.connection)
    }

    /// Connections for other threads. Opened all at once, so that they lead to the same file.
    pub fn readers(&self) -> Result<Readers> {
        let path = self.path().unwrap_or(Path::new(""));
        let open = |_| {
            let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
            let connection = configure(Connection::open_with_flags(path, flags)?)?;
            // The first read opens the journal, whose path may be gone later.
            Reader::new(&connection).summary()?;
            Ok(Mutex::new(connection))
        };
        Ok(Readers((0..Readers::COUNT).map(open).collect::<Result<_>>()?))
    }
}

pub struct Readers(Vec<Mutex<Connection>>);

impl Readers {
    pub const COUNT: usize = 3;

    /// Runs `queries` on one snapshot, without waiting for the writer.
    // @req SCS-IDX-002
    pub fn read<T>(&self, queries: impl FnOnce(Reader) -> Result<T>) -> Result<T> {
        let idle = self.0.iter().find_map(|connection| connection.try_lock().ok());
        let mut connection =
            idle.unwrap_or_else(|| self.0[0].lock().unwrap_or_else(PoisonError::into_inner));
        let snapshot = connection.transaction()?;
        queries(Reader::new(&snapshot))
    }
}

/// Our collation and function appear in queries only, so any SQLite tool can read the file.
fn configure(connection: Connection) -> Result<Connection> {
    connection.set_prepared_statement_cache_capacity(64);
    // Otherwise SQLite plans a statement anew whenever one of its parameters changes.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    connection.execute_batch("PRAGMA temp_store = MEMORY")?;
    connection.create_collation("naturally", id::natural_order)?;
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_scalar_function("lowercase", 1, flags, |call| {
        Ok(call.get_raw(0).as_str_or_null()?.map(str::to_lowercase))
    })?;
    Ok(connection)
}

fn prepare_writer(connection: Connection) -> Result<Connection> {
    let mut connection = configure(connection)?;
    Migrations::from_slice(MIGRATIONS).to_latest(&mut connection).map_err(|error| match error {
        rusqlite_migration::Error::RusqliteError { err, .. } => err,
        other => rusqlite::Error::ToSqlConversionFailure(other.into()),
    })?;
    connection.execute_batch("CREATE TEMP TABLE touched (id TEXT PRIMARY KEY) WITHOUT ROWID")?;
    Ok(connection)
}

fn verify(connection: &Connection) -> Result<()> {
    let verdict: String = connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
    let corrupt = rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_CORRUPT);
    if verdict == "ok" {
        Ok(())
    } else {
        Err(rusqlite::Error::SqliteFailure(corrupt, Some(crate::text::unwrapped(&verdict))).into())
    }
}
