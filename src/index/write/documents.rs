//! Keeps what each file of requirements or tasks said, and its blame.

use std::collections::{HashMap, HashSet};

use rusqlite::Row;

use super::batch::Batch;
use crate::git::Blame;
use crate::index::db::{Json, Result};
use crate::model::{EntryKind, Fingerprint};
use crate::paths::RelPath;
use crate::spec::Parsed;

pub struct DocumentRecord {
    pub digest: Fingerprint,
    /// `None` if it was passed over.
    pub format: Option<String>,
    pub parsed: Parsed,
    /// The state of the history at which it was blamed.
    pub history: Option<String>,
    pub blame: Option<Blame>,
}

impl DocumentRecord {
    pub fn new(digest: Fingerprint, format: Option<&str>, parsed: Parsed) -> Self {
        Self { digest, format: format.map(String::from), parsed, history: None, blame: None }
    }

    pub fn is_undated(&self) -> bool {
        self.parsed
            .entries
            .iter()
            .any(|entry| entry.created_at.is_none() || entry.updated_at.is_none())
    }
}

impl Batch<'_> {
    /// Less any that another build wrote in a form that this one does not know.
    pub fn documents(&self, kind: EntryKind) -> Result<HashMap<RelPath, DocumentRecord>> {
        let read = |row: &Row| -> rusqlite::Result<_> {
            let blame = row.get::<_, Option<Json<_>>>(5)?.map(|json| json.0);
            let parsed = row.get::<_, Json<_>>(3)?.0;
            Ok((
                row.get(0)?,
                DocumentRecord {
                    digest: row.get(1)?,
                    format: row.get(2)?,
                    parsed,
                    history: row.get(4)?,
                    blame,
                },
            ))
        };
        let query =
            "SELECT file, digest, format, parsed, history, blame FROM documents WHERE input = ?";
        let records: Vec<_> = self.sql().all(query, [kind], |row| Ok(read(row).ok()))?;
        Ok(records.into_iter().flatten().collect())
    }

    pub fn document_formats(&self, kind: EntryKind) -> Result<HashMap<RelPath, String>> {
        let query = "SELECT file, format FROM documents WHERE input = ? AND format IS NOT NULL";
        self.sql().all(query, [kind], |row| row.try_into())
    }

    /// For each file that needs a blame, the state of the history at which it had one.
    pub fn blamed_histories(&self, kind: EntryKind) -> Result<HashMap<RelPath, Option<String>>> {
        self.sql().all(
            "SELECT file, history FROM documents WHERE input = ? AND is_undated",
            [kind],
            |row| row.try_into(),
        )
    }

    pub fn put_document(
        &self,
        kind: EntryKind,
        file: &RelPath,
        record: &DocumentRecord,
    ) -> Result<()> {
        let DocumentRecord { digest, format, parsed, history, blame } = record;
        let row = (
            kind,
            file,
            digest,
            format,
            record.is_undated(),
            history,
            blame.as_ref().map(Json),
            Json(parsed),
        );
        self.sql().run("INSERT OR REPLACE INTO documents VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
    }

    /// Forgets all others.
    pub fn keep_documents(&self, kind: EntryKind, files: &HashSet<&RelPath>) -> Result<()> {
        let stored: Vec<RelPath> =
            self.sql()
                .all("SELECT file FROM documents WHERE input = ?", [kind], |row| row.get(0))?;
        for gone in stored.iter().filter(|file| !files.contains(file)) {
            self.sql().run("DELETE FROM documents WHERE input = ? AND file = ?", (kind, gone))?;
        }
        Ok(())
    }

    pub fn set_found(&self, found: Option<&str>) -> Result<()> {
        self.sql().run("UPDATE state SET found = ?1 WHERE found IS NOT ?1", [found])
    }
}
