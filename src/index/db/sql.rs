//! Runs statements from the connection's cache.

use rusqlite::types::FromSql;
use rusqlite::{Connection, OptionalExtension, Params, Row};

use super::error::Result;

#[derive(Clone, Copy)]
pub struct Sql<'c>(pub &'c Connection);

impl Sql<'_> {
    pub fn run(self, sql: &str, parameters: impl Params) -> Result<()> {
        self.0.prepare_cached(sql)?.execute(parameters)?;
        Ok(())
    }

    pub fn optional<T>(
        self,
        sql: &str,
        parameters: impl Params,
        read: impl FnOnce(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.0.prepare_cached(sql)?.query_row(parameters, read).optional()?)
    }

    /// Hands each row to `take`.
    pub fn each(
        self,
        sql: &str,
        parameters: impl Params,
        take: impl FnMut(&Row) -> rusqlite::Result<()>,
    ) -> Result<()> {
        self.all(sql, parameters, take)
    }

    pub fn one<T>(
        self,
        sql: &str,
        parameters: impl Params,
        read: impl FnOnce(&Row) -> rusqlite::Result<T>,
    ) -> Result<T> {
        Ok(self.0.prepare_cached(sql)?.query_row(parameters, read)?)
    }

    pub fn value<T: FromSql>(self, sql: &str, parameters: impl Params) -> Result<T> {
        self.one(sql, parameters, |row| row.get(0))
    }

    pub fn all<T, C: FromIterator<T>>(
        self,
        sql: &str,
        parameters: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<C> {
        Ok(self
            .0
            .prepare_cached(sql)?
            .query_map(parameters, read)?
            .collect::<rusqlite::Result<_>>()?)
    }
}
