//! Runs SQL statements, and gives names to their columns.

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

/// Runs an insert in which each column stands beside its value.
///
/// `insert!(sql, "INSERT INTO links", { parent: id, child: other })` runs
/// `INSERT INTO links (parent, child) VALUES (?, ?)`.
macro_rules! insert {
    ($sql:expr, $into:literal, {
        $first:ident: $value:expr, $($column:ident: $rest:expr),+ $(,)?
    }) => {
        $sql.run(
            concat!(
                $into, " (", stringify!($first), $(", ", stringify!($column),)+
                ") VALUES (?", $(insert!(@placeholder $column),)+ ")"
            ),
            rusqlite::params![$value, $($rest),+],
        )
    };
    (@placeholder $column:ident) => { ", ?" };
}
pub(crate) use insert;

/// Names the columns of a query, without the search by name that `row.get("id")` does on each row.
///
/// `columns!(const FILE_COLUMNS, mod file { ID = "f.id", PATH = "f.path" })` defines `FILE_COLUMNS`
/// as `"f.id, f.path"`, `file::ID` as 0 and `file::PATH` as 1.
macro_rules! columns {
    (const $list:ident, mod $module:ident {
        $first:ident = $sql:expr, $($name:ident = $rest:expr),+ $(,)?
    }) => {
        const $list: &str = concat!($sql, $(", ", $rest),+);

        mod $module {
            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Position { $first, $($name),+ }

            pub const $first: usize = Position::$first as usize;
            $(pub const $name: usize = Position::$name as usize;)+
        }
    };
}
pub(crate) use columns;
