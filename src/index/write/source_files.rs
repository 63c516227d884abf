//! Writes the source files, with their markers and tests.

use rusqlite::Row;

use super::batch::Batch;
use crate::extract::Extracted;
use crate::file::Stamp;
use crate::index::db::{Json, Result, columns, insert, json_unless_default, within};
use crate::model::{Digest, Marker, UnknownLanguageMarker};
use crate::paths::RelPath;
use crate::results::FileId;

/// Uses a faster hash than the default, because a scan looks up every file.
pub type FileRecords = foldhash::HashMap<RelPath, FileRecord>;

/// What the index knows of a file.
pub struct FileRecord {
    pub id: i64,
    pub state: FileState,
    /// The file holds test results, and its markers come from their `req` properties.
    pub is_report: bool,
    /// A digest of the file's markers and tests. `None` if it has neither.
    extracted: Option<Digest>,
}

#[derive(Clone, Default, PartialEq)]
pub struct FileState {
    pub stamp: Option<Stamp>,
    pub content: Option<Digest>,
    pub warning: Option<String>,
    /// The file was skipped, and may have markers.
    pub unread: bool,
    /// The file's name belongs to no language that we know, or the file is read only because a
    /// document points to it.
    pub is_foreign: bool,
    /// The file is text in a language that we know.
    pub is_source: bool,
}

columns!(const FILE_COLUMNS, mod file {
    PATH = "path",
    ID = "id",
    STAMP = "stamp",
    CONTENT = "content",
    EXTRACTED = "markers",
    WARNING = "warning",
    UNREAD = "unread",
    IS_FOREIGN = "is_foreign",
    IS_SOURCE = "is_source",
    IS_REPORT = "is_report",
});

fn file_record(row: &Row) -> rusqlite::Result<FileRecord> {
    let state = FileState {
        stamp: row.get(file::STAMP)?,
        content: row.get(file::CONTENT)?,
        warning: row.get(file::WARNING)?,
        unread: row.get(file::UNREAD)?,
        is_foreign: row.get(file::IS_FOREIGN)?,
        is_source: row.get(file::IS_SOURCE)?,
    };
    Ok(FileRecord {
        id: row.get(file::ID)?,
        state,
        is_report: row.get(file::IS_REPORT)?,
        extracted: row.get(file::EXTRACTED)?,
    })
}

impl Batch<'_> {
    /// Records the version and the settings of the extractor. If they have changed, every file and
    /// input is read again.
    // @req SCS-IDX-001
    pub fn adopt_extractor(&mut self, extractor: &str) -> Result<()> {
        if self.sql().value("SELECT extractor != ? FROM state", [extractor])? {
            self.sql().run("UPDATE state SET extractor = ?", [extractor])?;
            self.outdate_files()?;
            self.sql().run("UPDATE inputs SET digest = 0", [])?;
            self.changes.ids = true;
            self.changed_ids = None;
        }
        Ok(())
    }

    /// Marks every file to be read again, because we now search for something new.
    pub(super) fn outdate_files(&mut self) -> Result<()> {
        self.changes.search_terms = true;
        self.sql().run("UPDATE files SET stamp = NULL, content = NULL", [])
    }

    /// Whether this batch has marked files to be read again. The watcher's hints do not name those
    /// files.
    pub fn has_outdated_files(&self) -> bool {
        self.changes.search_terms
    }

    /// The files at or below `regions`, by path.
    pub fn files_in<'r>(
        &self,
        regions: impl IntoIterator<Item = &'r RelPath>,
    ) -> Result<FileRecords> {
        let mut files = FileRecords::default();
        for region in regions {
            if region.is_empty() {
                // Reserve now, because a growing map would hash every path several times.
                files.reserve(self.sql().value("SELECT count(*) FROM files", [])?);
            }
            let query = format!("SELECT {FILE_COLUMNS} FROM files WHERE {}", within(region));
            self.sql().each(&query, [region], |row| {
                files.insert(row.get(file::PATH)?, file_record(row)?);
                Ok(())
            })?;
        }
        Ok(files)
    }

    /// Records a file. `extracted` is `None` if the file's markers and tests are known to be
    /// unchanged.
    pub fn put_file(
        &mut self,
        name: &RelPath,
        known: Option<&FileRecord>,
        state: &FileState,
        extracted: Option<&Extracted>,
    ) -> Result<()> {
        let stored = known.and_then(|known| known.extracted);
        let digest = extracted.map_or(stored, digest);
        let FileState { stamp, content, warning, unread, is_foreign, is_source } = state;
        self.evidence_changes.read.extend(known.map(|known| known.id as FileId));
        let id = match known {
            Some(known) if known.state == *state && digest == stored => return Ok(()),
            Some(known) => {
                let update = "UPDATE files SET stamp = ?, content = ?, markers = ?, warning = ?,
                    unread = ?, is_foreign = ?, is_source = ? WHERE id = ?";
                self.sql().run(
                    update,
                    (stamp, content, digest, warning, unread, is_foreign, is_source, known.id),
                )?;
                known.id
            }
            None => {
                insert!(self.sql(), "INSERT INTO files", {
                    path: name,
                    stamp: stamp,
                    content: content,
                    markers: digest,
                    warning: warning,
                    unread: unread,
                    is_foreign: is_foreign,
                    is_source: is_source,
                })?;
                let id = self.sql().0.last_insert_rowid();
                self.evidence_changes.read.push(id as FileId);
                self.evidence_changes.names.push(name.clone());
                id
            }
        };
        let earlier_warning =
            known.map_or((&None, false), |known| (&known.state.warning, known.state.unread));
        self.changes.other |= earlier_warning != (warning, *unread);
        self.changes.other |= known.is_some_and(|known| known.state.is_source) != *is_source;
        if known.is_none_or(|known| digest != stored || known.state.is_foreign != *is_foreign) {
            self.evidence_changes.extracted.push(id as FileId);
        }
        let Some(extracted) = extracted.filter(|_| digest != stored) else { return Ok(()) };
        if let Some(known) = known {
            self.remove_extracted(known)?;
        }
        self.add_extracted(id, extracted)
    }

    pub fn remove_file(&mut self, name: &RelPath, file: &FileRecord) -> Result<()> {
        self.evidence_changes.extracted.push(file.id as FileId);
        self.evidence_changes.names.push(name.clone());
        self.changes.other |= file.state.warning.is_some() || file.state.is_source;
        self.remove_extracted(file)?;
        self.sql().run("DELETE FROM files WHERE id = ?", [file.id])
    }

    pub fn has_files_in(&self, region: &RelPath) -> Result<bool> {
        self.sql().value(
            &format!(
                "SELECT EXISTS (SELECT 1 FROM files WHERE ({})
                AND (NOT is_foreign OR id IN (SELECT file FROM markers WHERE is_record)))",
                within(region)
            ),
            [region],
        )
    }

    fn add_extracted(&mut self, file: i64, extracted: &Extracted) -> Result<()> {
        for marker in &extracted.markers {
            self.add_marker(file, marker)?;
        }
        for UnknownLanguageMarker { line, reference, language } in
            &extracted.unknown_language_markers
        {
            self.changes.markers = true;
            insert!(self.sql(), "INSERT INTO strays", {
                file: file,
                line: line,
                reference: reference.text,
                form: reference.form,
                language: language,
            })?;
        }
        if let Some(tests) = &extracted.tests {
            self.changes.other = true;
            insert!(self.sql(), "INSERT INTO test_lists", { file: file, tests: Json(tests) })?;
        }
        Ok(())
    }

    fn add_marker(&mut self, file: i64, marker: &Marker) -> Result<()> {
        let id = self.next_marker;
        self.next_marker += 1;
        self.changes.markers = true;
        insert!(self.sql(), "INSERT INTO markers", {
            id: id,
            file: file,
            line: marker.line,
            line_offset: marker.column,
            name: marker.name,
            type: marker.kind,
            kind: marker.stated_kind,
            is_record: marker.is_record,
            defines: marker.defines.as_ref().map(Json),
            reference: marker.reference.text,
            form: marker.reference.form,
            features: json_unless_default(&marker.features),
            snippet: marker.snippet,
            symbol: marker.symbol,
            first_line: marker.lines.map(|lines| lines.first_line),
            last_line: marker.lines.map(|lines| lines.last_line),
            fingerprint: marker.fingerprint.current,
            fingerprint_v1: marker.fingerprint.v1,
            scope: marker.scope.as_ref().map(Json),
            no_test: marker.no_test,
            body: json_unless_default(&marker.body),
            attachment: marker.attachment,
        })
    }

    fn remove_extracted(&mut self, file: &FileRecord) -> Result<()> {
        if file.extracted.is_some() {
            self.changes.markers = true;
            self.remove_annotations(file.id)?;
            for table in ["marker_results", "marker_lines"] {
                let of_file = "marker IN (SELECT id FROM markers WHERE file = ?)";
                self.sql().run(&format!("DELETE FROM {table} WHERE {of_file}"), [file.id])?;
            }
            for table in ["markers", "strays", "test_lists"] {
                self.sql().run(&format!("DELETE FROM {table} WHERE file = ?"), [file.id])?;
            }
        }
        Ok(())
    }
}

fn digest(extracted: &Extracted) -> Option<Digest> {
    (!extracted.markers.is_empty()
        || !extracted.unknown_language_markers.is_empty()
        || extracted.tests.is_some())
    .then(|| Digest::of_value(extracted))
}
