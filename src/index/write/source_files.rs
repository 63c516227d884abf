//! Writes what the source files say.

use std::collections::BTreeSet;

use super::batch::Batch;
use crate::extract::Extracted;
use crate::index::db::{Json, Result, json_unless_default};
use crate::model::{Fingerprint, Marker, UnknownLanguageMarker, id};
use crate::paths::RelPath;

/// With a quicker hash than the usual one, since a scan looks up every file.
pub type FileRecords = foldhash::HashMap<RelPath, FileRecord>;

/// What the index knows of a file.
pub struct FileRecord {
    pub id: i64,
    pub state: FileState,
    /// A digest of its markers and tests, if it has any.
    extracted: Option<Fingerprint>,
}

#[derive(Clone, Default, PartialEq)]
pub struct FileState {
    pub stamp: Option<Fingerprint>,
    pub content: Option<Fingerprint>,
    pub warning: Option<String>,
    /// It was skipped, and may hold markers.
    pub unread: bool,
    /// Its extension is of no known language.
    pub is_foreign: bool,
    /// It is text in a known language.
    pub is_source: bool,
}

impl Batch<'_> {
    /// If files were extracted in another way so far, none counts as up to date.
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

    /// Every file has to be read again, since something new is sought in it.
    pub(crate) fn outdate_files(&mut self) -> Result<()> {
        self.changes.sought = true;
        self.sql().run("UPDATE files SET stamp = NULL, content = NULL", [])
    }

    /// Whether some files are out of date that no hint names.
    pub fn has_outdated_files(&self) -> bool {
        self.changes.sought
    }

    /// The first letters of the ids, if their mentions are `wanted`. If any is new, no file counts as
    /// up to date.
    // @req SCS-EXT-011
    pub fn adopt_stems(&mut self, wanted: bool) -> Result<Vec<String>> {
        if !wanted {
            return Ok(Vec::new());
        }
        let Json(mut stems): Json<BTreeSet<String>> =
            self.sql().value("SELECT stems FROM state", [])?;
        let known = stems.len();
        if self.changes.ids {
            self.sql().each("SELECT id, coalesce(feature, '') FROM requirements", [], |row| {
                let id = id::local(row.get_ref(0)?.as_str()?, row.get_ref(1)?.as_str()?);
                match id.split(|c: char| !c.is_alphabetic()).find(|letters| !letters.is_empty()) {
                    Some(letters) => stems.extend([letters.into()]),
                    None => stems.extend(id::LABELS.map(String::from)),
                }
                Ok(())
            })?;
        }
        if stems.len() > known {
            self.sql().run("UPDATE state SET stems = ?", [Json(&stems)])?;
            self.outdate_files()?;
        }
        Ok(stems.into_iter().collect())
    }

    /// The files at or below `regions`, by name.
    pub fn files_in<'r>(
        &self,
        regions: impl IntoIterator<Item = &'r RelPath>,
    ) -> Result<FileRecords> {
        let mut files = FileRecords::default();
        for region in regions {
            if region.is_empty() {
                // Growing would hash every name again, several times.
                files.reserve(self.sql().value("SELECT count(*) FROM files", [])?);
            }
            let query = format!(
                "SELECT path, id, stamp, content, warning, markers, unread, is_foreign, is_source FROM files WHERE {}",
                within(region)
            );
            self.sql().each(&query, [region], |row| {
                let state = FileState {
                    stamp: row.get(2)?,
                    content: row.get(3)?,
                    warning: row.get(4)?,
                    unread: row.get(6)?,
                    is_foreign: row.get(7)?,
                    is_source: row.get(8)?,
                };
                files.insert(
                    row.get(0)?,
                    FileRecord { id: row.get(1)?, state, extracted: row.get(5)? },
                );
                Ok(())
            })?;
        }
        Ok(files)
    }

    /// Records a file. `extracted` is `None` if it is known to be as before.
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
        let id = match known {
            Some(known) if known.state == *state && digest == stored => return Ok(()),
            Some(known) => {
                let update = "UPDATE files SET stamp = ?, content = ?, markers = ?, warning = ?, unread = ?, is_foreign = ?, is_source = ? WHERE id = ?";
                self.sql().run(
                    update,
                    (stamp, content, digest, warning, unread, is_foreign, is_source, known.id),
                )?;
                known.id
            }
            None => {
                self.changes.results = true;
                self.sql().run(
                    "INSERT INTO files VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)",
                    (name, stamp, content, digest, warning, unread, is_foreign, is_source),
                )?;
                self.sql().0.last_insert_rowid()
            }
        };
        let earlier_warning =
            known.map_or((&None, false), |known| (&known.state.warning, known.state.unread));
        self.changes.other |= earlier_warning != (warning, *unread);
        self.changes.other |= known.is_some_and(|known| known.state.is_source) != *is_source;
        match (extracted.filter(|_| digest != stored), known) {
            (None, _) => Ok(()),
            (Some(extracted), None) => self.add_extracted(id, extracted),
            (Some(extracted), Some(known)) => self.keeping_links(id, |batch| {
                batch.remove_extracted(known)?;
                batch.add_extracted(id, extracted)
            }),
        }
    }

    pub fn remove_file(&mut self, file: &FileRecord) -> Result<()> {
        self.changes.results = true;
        self.changes.other |= file.state.warning.is_some() || file.state.is_source;
        self.remove_extracted(file)?;
        self.sql().run("DELETE FROM files WHERE id = ?", [file.id])
    }

    pub fn has_files_in(&self, region: &RelPath) -> Result<bool> {
        self.sql().value(
            &format!(
                "SELECT EXISTS (SELECT 1 FROM files WHERE NOT is_foreign AND ({}))",
                within(region)
            ),
            [region],
        )
    }

    fn add_extracted(&mut self, file: i64, extracted: &Extracted) -> Result<()> {
        for marker in &extracted.markers {
            self.add_marker(file, marker)?;
        }
        for UnknownLanguageMarker { line, reference, language } in &extracted.strays {
            self.changes.markers = true;
            self.sql().run(
                "INSERT INTO strays VALUES (?, ?, ?, ?, ?)",
                (file, line, &reference.text, reference.form, language),
            )?;
        }
        if let Some(tests) = &extracted.tests {
            self.sql().run("INSERT INTO test_lists VALUES (?, ?)", (file, Json(tests)))?;
        }
        Ok(())
    }

    fn add_marker(&mut self, file: i64, marker: &Marker) -> Result<()> {
        let Marker {
            line,
            column,
            name,
            reference,
            features,
            kind,
            snippet,
            symbol,
            lines,
            scope,
            fingerprint,
            attachment,
        } = marker;
        let id = self.next_marker;
        self.next_marker += 1;
        self.changes.markers = true;
        let row = rusqlite::params![
            id,
            file,
            line,
            kind,
            fingerprint.current,
            fingerprint.v1,
            &reference.text,
            reference.form,
            json_unless_default(features),
            snippet,
            symbol,
            scope.map(Json),
            name,
            attachment,
            lines.map(|lines| lines.first_line),
            lines.map(|lines| lines.last_line),
            column,
        ];
        self.sql().run(
            "INSERT INTO markers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            row,
        )
    }

    fn remove_extracted(&mut self, file: &FileRecord) -> Result<()> {
        if file.extracted.is_some() {
            self.changes.markers = true;
            self.remove_annotations(file.id)?;
            for table in ["markers", "strays", "test_lists"] {
                self.sql().run(&format!("DELETE FROM {table} WHERE file = ?"), [file.id])?;
            }
        }
        Ok(())
    }
}

/// The condition on `path`, with the region as its parameter. A range rather than LIKE, so that no
/// character of a name is special: `0` follows `/`.
pub fn within(region: &RelPath) -> &'static str {
    if region.is_empty() {
        "?1 = ''"
    } else {
        "path = ?1 OR (path > ?1 || '/' AND path < ?1 || '0')"
    }
}

fn digest(extracted: &Extracted) -> Option<Fingerprint> {
    (!extracted.markers.is_empty() || !extracted.strays.is_empty() || extracted.tests.is_some())
        .then(|| Fingerprint::of_value(extracted))
}
