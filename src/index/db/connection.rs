//! Sets up a connection, migrates its schema and checks it for damage.

use rusqlite::Connection;
use rusqlite::config::DbConfig;
use rusqlite::functions::FunctionFlags;
use rusqlite_migration::{M, Migrations};

use super::error::Result;
use crate::model::id;

/// Released migrations are never edited: add a new one.
pub const MIGRATIONS: &[M] = &[
    M::up(include_str!("../../../migrations/0001_initial.sql")),
    M::up(include_str!("../../../migrations/0002_accounting.sql")),
    M::up(include_str!("../../../migrations/0003_documents.sql")),
    M::up(include_str!("../../../migrations/0004_full_text.sql")),
    M::up(include_str!("../../../migrations/0005_task_files.sql")),
    M::up(include_str!("../../../migrations/0006_evidence.sql")),
    M::up(include_str!("../../../migrations/0007_kinds.sql")),
    M::up(include_str!("../../../migrations/0008_candidates.sql")),
];

/// Adds our collation and our functions. Only queries use them, and the schema does not, so any
/// SQLite tool can read the file.
pub fn configure(connection: Connection) -> Result<Connection> {
    connection.set_prepared_statement_cache_capacity(128);
    // Otherwise SQLite plans a statement anew whenever one of its parameters changes.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    connection.execute_batch("PRAGMA temp_store = MEMORY")?;
    connection.create_collation("naturally", id::natural_order)?;
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    connection.create_scalar_function("lowercase", 1, flags, |call| {
        Ok(call.get_raw(0).as_str_or_null()?.map(str::to_lowercase))
    })?;
    connection.create_scalar_function("id_prefix", 1, flags, |call| {
        Ok(id::prefix(call.get_raw(0).as_str()?).to_owned())
    })?;
    Ok(connection)
}

pub fn prepare_writer(connection: Connection) -> Result<Connection> {
    let mut connection = configure(connection)?;
    Migrations::from_slice(MIGRATIONS).to_latest(&mut connection).map_err(|error| match error {
        rusqlite_migration::Error::RusqliteError { err, .. } => err,
        other => rusqlite::Error::ToSqlConversionFailure(other.into()),
    })?;
    connection.execute_batch("CREATE TEMP TABLE touched (id TEXT PRIMARY KEY) WITHOUT ROWID")?;
    Ok(connection)
}

pub fn verify(connection: &Connection) -> Result<()> {
    let verdict: String = connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
    let corrupt = rusqlite::ffi::Error::new(rusqlite::ffi::SQLITE_CORRUPT);
    if verdict == "ok" {
        Ok(())
    } else {
        Err(rusqlite::Error::SqliteFailure(corrupt, Some(crate::text::unwrapped(&verdict))).into())
    }
}
