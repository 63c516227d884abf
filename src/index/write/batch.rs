//! One transaction of the writer. If it is dropped without `commit`, the index stays as it was.

use jiff::Timestamp;
use rusqlite::{Connection, Transaction};

use super::memory::WriterMemory;
use crate::index::db::{Result, Sql, Time, diagnostic, insert};
use crate::model::Diagnostic;
use crate::paths::RelPath;
use crate::results::FileId;

/// A requirement's id and its feature.
pub(super) type DefinedId = (String, Option<String>);

#[derive(Default)]
pub(super) struct ChangedIds {
    pub added: Vec<DefinedId>,
    pub removed: Vec<DefinedId>,
}

pub struct Batch<'i> {
    transaction: Transaction<'i>,
    pub(super) memory: WriterMemory,
    /// Where `memory` goes after the commit.
    memory_home: &'i mut WriterMemory,
    /// Markers with this id or a higher one are new in this batch.
    pub(super) first_marker: i64,
    pub(super) next_marker: i64,
    pub(super) changes: Changes,
    pub(super) evidence_changes: EvidenceChanges,
    /// `None` if every reference must be resolved again.
    pub(super) changed_ids: Option<ChangedIds>,
    rows_changed_before: u64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Changes {
    /// The set of ids has changed, or the rules by which references are resolved.
    pub ids: bool,
    /// Something else about the requirements has changed.
    pub requirements: bool,
    pub tasks: bool,
    /// What we search the files for has changed, so some files must be read again.
    pub search_terms: bool,
    pub markers: bool,
    /// Something else that a query can see has changed.
    pub other: bool,
}

/// What a batch has changed that bears on test results and line coverage.
#[derive(Default)]
pub struct EvidenceChanges {
    pub reports: bool,
    /// The set of ids, and so which markers have annotations.
    pub ids: bool,
    /// The files that were added or removed, or whose markers or tests have changed.
    pub extracted: Vec<FileId>,
    /// The files that were read, whether or not they have changed.
    pub read: Vec<FileId>,
    /// The paths of the files that were added or removed.
    pub names: Vec<RelPath>,
}

impl<'i> Batch<'i> {
    pub(crate) fn begin(
        connection: &'i mut Connection,
        memory_home: &'i mut WriterMemory,
    ) -> Result<Self> {
        let rows_changed_before = connection.total_changes();
        let transaction = connection.transaction()?;
        let first_marker =
            Sql(&transaction).value("SELECT coalesce(max(id), 0) + 1 FROM markers", [])?;
        Ok(Self {
            transaction,
            memory: std::mem::take(memory_home),
            memory_home,
            first_marker,
            next_marker: first_marker,
            changes: Changes::default(),
            evidence_changes: EvidenceChanges::default(),
            changed_ids: Some(ChangedIds::default()),
            rows_changed_before,
        })
    }

    pub(super) fn sql(&self) -> Sql<'_> {
        Sql(&self.transaction)
    }

    /// Marks `id`, so that its coverage and its evidence are computed again.
    pub(super) fn touch(&self, id: &str) -> Result<()> {
        self.sql().run("INSERT OR IGNORE INTO touched (id) VALUES (?)", [id])
    }

    pub fn touch_all(&self) -> Result<()> {
        self.sql().run("INSERT OR IGNORE INTO touched SELECT id FROM requirements", [])
    }

    pub fn take_evidence_changes(&mut self) -> EvidenceChanges {
        EvidenceChanges { ids: self.changes.ids, ..std::mem::take(&mut self.evidence_changes) }
    }

    pub(super) fn remove_annotations(&self, file: i64) -> Result<()> {
        for table in ["annotations", "records"] {
            let of_file =
                format!("FROM {table} WHERE marker IN (SELECT id FROM markers WHERE file = ?)");
            self.sql()
                .run(&format!("INSERT OR IGNORE INTO touched SELECT req_id {of_file}"), [file])?;
            self.sql().run(&format!("DELETE {of_file}"), [file])?;
        }
        Ok(())
    }

    /// Replaces the warnings about `topic`.
    pub fn set_warnings(&mut self, topic: &str, warnings: &[Diagnostic]) -> Result<()> {
        let stored: Vec<_> = self.sql().all(
            "SELECT file, line, message, blind_spot FROM warnings WHERE topic = ? ORDER BY rowid",
            [topic],
            diagnostic,
        )?;
        if stored != warnings {
            self.changes.other = true;
            self.sql().run("DELETE FROM warnings WHERE topic = ?", [topic])?;
            for Diagnostic { file, line, message, blind_spot } in warnings {
                insert!(self.sql(), "INSERT INTO warnings", {
                    topic: topic,
                    file: file,
                    line: line,
                    message: message,
                    blind_spot: blind_spot,
                })?;
            }
        }
        Ok(())
    }

    /// Commits the batch and returns the new revision. The revision is at least `floor`, so it
    /// never goes back when an index is rebuilt.
    // @req SCS-IDX-002
    pub fn commit(self, floor: u64, now: Timestamp) -> Result<u64> {
        let Changes { ids, requirements, tasks, markers, other, .. } = self.changes;
        let revision = floor.max(self.sql().value("SELECT revision FROM state", [])?)
            + u64::from(ids || requirements || tasks || markers || other);
        self.sql().run("DELETE FROM touched", [])?;
        // An idle daemon must not write to the disk.
        if self.transaction.total_changes() != self.rows_changed_before {
            self.sql()
                .run("UPDATE state SET revision = ?, scanned_at = ?", (revision, Time(now)))?;
        }
        self.transaction.commit()?;
        *self.memory_home = self.memory;
        Ok(revision)
    }
}
