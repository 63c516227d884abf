//! Stores what was parsed from each document of requirements or tasks, and its git blame.

use std::collections::{HashMap, HashSet};

use rusqlite::Row;

use super::batch::Batch;
use crate::git::Blame;
use crate::index::db::{Json, Result, insert, json_or_default, json_unless_default};
use crate::model::{Digest, EntryKind, ShownFields, SubProject};
use crate::paths::RelPath;
use crate::spec::{Parsed, SharedEntry};

pub type DocumentRecords = foldhash::HashMap<RelPath, DocumentRecord>;

pub struct DocumentRecord {
    pub digest: Digest,
    /// `None` if the file was ignored, because no format recognised it.
    pub format: Option<String>,
    pub parsed: Parsed<SharedEntry>,
    /// The state of the git history at the time of `blame`.
    pub history: Option<String>,
    pub blame: Option<Blame>,
}

impl DocumentRecord {
    pub fn new(digest: Digest, format: Option<&str>, parsed: Parsed) -> Self {
        Self {
            digest,
            format: format.map(String::from),
            parsed: parsed.shared(),
            history: None,
            blame: None,
        }
    }

    pub fn is_undated(&self) -> bool {
        self.parsed
            .entries
            .iter()
            .any(|entry| entry.created_at.is_none() || entry.updated_at.is_none())
    }
}

impl Batch<'_> {
    pub fn document_digests(&self, kind: EntryKind) -> Result<foldhash::HashMap<RelPath, Digest>> {
        self.sql()
            .all("SELECT file, digest FROM documents WHERE input = ?", [kind], |row| row.try_into())
    }

    /// `None` also if another build wrote the record, in a form that this one cannot read.
    pub fn document(&self, kind: EntryKind, file: &RelPath) -> Result<Option<DocumentRecord>> {
        let query = "SELECT digest, format, parsed, history, blame FROM documents
            WHERE input = ? AND file = ?";
        Ok(self.sql().optional(query, (kind, file), |row| Ok(document(row).ok()))?.flatten())
    }

    pub fn document_formats(&self, kind: EntryKind) -> Result<HashMap<RelPath, String>> {
        let query = "SELECT file, format FROM documents WHERE input = ? AND format IS NOT NULL";
        self.sql().all(query, [kind], |row| row.try_into())
    }

    /// The documents' paths, including those that no format recognised.
    pub fn document_files(&self, kind: EntryKind) -> Result<Vec<RelPath>> {
        self.sql().all("SELECT file FROM documents WHERE input = ?", [kind], |row| row.get(0))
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
        for gone in self.document_files(kind)?.iter().filter(|file| !files.contains(file)) {
            self.sql().run("DELETE FROM documents WHERE input = ? AND file = ?", (kind, gone))?;
        }
        Ok(())
    }

    // @req SCS-SPEC-030
    pub fn set_sub_projects(&mut self, sub_projects: Vec<SubProject>) -> Result<()> {
        if self.sub_projects()? != sub_projects {
            (self.changes.ids, self.changed_ids) = (true, None);
            self.sql().run("UPDATE state SET sub_projects = ?", [Json(sub_projects)])?;
        }
        Ok(())
    }

    pub(super) fn sub_projects(&self) -> Result<Vec<SubProject>> {
        self.sql().one("SELECT sub_projects FROM state", [], |row| json_or_default(row, 0))
    }

    pub fn set_shown_fields(&self, fields: &ShownFields) -> Result<()> {
        let query = "UPDATE state SET shown_fields = ?1 WHERE shown_fields IS NOT ?1";
        self.sql().run(query, [json_unless_default(fields)])
    }

    /// `found` is the line that says so if discovery has chosen the `documents`.
    pub fn set_found(&self, documents: &str, found: Option<&str>) -> Result<()> {
        let query =
            "UPDATE state SET documents = ?1, found = ?2 WHERE (documents, found) IS NOT (?1, ?2)";
        self.sql().run(query, (documents, found))
    }
}

fn document(row: &Row) -> rusqlite::Result<DocumentRecord> {
    Ok(DocumentRecord {
        digest: row.get("digest")?,
        format: row.get("format")?,
        parsed: row.get::<_, Json<_>>("parsed")?.0,
        history: row.get("history")?,
        blame: row.get::<_, Option<Json<_>>>("blame")?.map(|json| json.0),
    })
}
