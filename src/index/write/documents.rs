//! Stores what was parsed from each document of requirements or tasks, and its git blame.

use std::collections::{HashMap, HashSet};

use rusqlite::Row;

use super::batch::Batch;
use crate::git::Blame;
use crate::index::db::{Json, Result, insert};
use crate::model::{Digest, EntryKind};
use crate::paths::RelPath;
use crate::spec::Parsed;

pub struct DocumentRecord {
    pub digest: Digest,
    /// `None` if the file was ignored, because no format recognised it.
    pub format: Option<String>,
    pub parsed: Parsed,
    /// The state of the git history at the time of `blame`.
    pub history: Option<String>,
    pub blame: Option<Blame>,
}

impl DocumentRecord {
    pub fn new(digest: Digest, format: Option<&str>, parsed: Parsed) -> Self {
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
    /// The stored documents. A record that another build wrote in an unknown form is left out, so
    /// its file is parsed again.
    pub fn documents(&self, kind: EntryKind) -> Result<HashMap<RelPath, DocumentRecord>> {
        let query =
            "SELECT file, digest, format, parsed, history, blame FROM documents WHERE input = ?";
        let records: Vec<_> = self.sql().all(query, [kind], |row| Ok(document(row).ok()))?;
        Ok(records.into_iter().flatten().collect())
    }

    pub fn document_formats(&self, kind: EntryKind) -> Result<HashMap<RelPath, String>> {
        let query = "SELECT file, format FROM documents WHERE input = ? AND format IS NOT NULL";
        self.sql().all(query, [kind], |row| row.try_into())
    }

    /// For each file that needs a blame, the state of the git history at its last blame.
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
        insert!(self.sql(), "INSERT OR REPLACE INTO documents", {
            input: kind,
            file: file,
            digest: record.digest,
            format: record.format,
            is_undated: record.is_undated(),
            history: record.history,
            blame: record.blame.as_ref().map(Json),
            parsed: Json(&record.parsed),
        })
    }

    /// Deletes the stored documents that are not in `files`.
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

fn document(row: &Row) -> rusqlite::Result<(RelPath, DocumentRecord)> {
    let record = DocumentRecord {
        digest: row.get("digest")?,
        format: row.get("format")?,
        parsed: row.get::<_, Json<_>>("parsed")?.0,
        history: row.get("history")?,
        blame: row.get::<_, Option<Json<_>>>("blame")?.map(|json| json.0),
    };
    Ok((row.get("file")?, record))
}
