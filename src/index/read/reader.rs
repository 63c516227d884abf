//! `Reader`, and the helpers that its queries share.

use jiff::Timestamp;
use rusqlite::{Connection, ToSql};

use super::rows::List;
use crate::index::db::{Result, Sql, Time};
use crate::model::{EntryKind, InputKind, Page};

#[derive(Clone, Copy)]
pub struct Reader<'c>(pub(super) Sql<'c>);

/// The state of the index as a whole.
pub struct Summary {
    pub revision: u64,
    /// `None` until the requirements, the tasks and the source have all been read once.
    pub scanned_at: Option<Timestamp>,
    /// A line that says which documents were found, if no option named any.
    pub found: Option<String>,
}

impl<'c> Reader<'c> {
    pub(crate) fn new(connection: &'c Connection) -> Self {
        Self(Sql(connection))
    }

    pub fn summary(self) -> Result<Summary> {
        let query = "SELECT revision, found,
            iif((SELECT count(*) FROM inputs WHERE name IN (?, ?)) = 2, scanned_at, NULL) AS scanned_at
            FROM state";
        self.0.one(query, [EntryKind::Requirement, EntryKind::Task], |row| {
            Ok(Summary {
                revision: row.get("revision")?,
                scanned_at: row.get::<_, Option<Time>>("scanned_at")?.map(|time| time.0),
                found: row.get("found")?,
            })
        })
    }

    pub fn has(self, input: InputKind) -> Result<bool> {
        self.0.value("SELECT EXISTS (SELECT 1 FROM inputs WHERE name = ?)", [input.name()])
    }

    pub(super) fn rows<T>(
        self,
        list: &List<T>,
        condition: &str,
        values: &[&dyn ToSql],
        order: &str,
    ) -> Result<Vec<T>> {
        let mut rows = Vec::new();
        self.list(list, condition, values, order, Page::default(), |row| rows.push(row))?;
        Ok(rows)
    }

    /// Hands each row of `page` to `take`, and returns how many match in all.
    pub(super) fn list<T>(
        self,
        list: &List<T>,
        condition: &str,
        values: &[&dyn ToSql],
        order: &str,
        page: Page,
        mut take: impl FnMut(T),
    ) -> Result<u64> {
        let List { columns, tables, read } = list;
        let limit = page.limit.map_or(-1, i64::from);
        let mut taken = 0;
        let query = format!(
            "SELECT {columns} FROM {tables} WHERE {condition} ORDER BY {order} LIMIT ? OFFSET ?"
        );
        self.0.each(&query, &*[values, &[&limit, &page.offset]].concat(), |row| {
            taken += 1;
            read(row).map(&mut take)
        })?;
        if page.limit.is_none() && page.offset == 0 {
            return Ok(taken);
        }
        self.0.value(&format!("SELECT count(*) FROM {tables} WHERE {condition}"), values)
    }
}
