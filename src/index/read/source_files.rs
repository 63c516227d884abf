//! Queries about the source files.

use rusqlite::params_from_iter;

use super::reader::Reader;
use super::rows::List;
use crate::file::Stamp;
use crate::index::db::{Json, Result, json_or_default, within};
use crate::line_coverage::MeasuredFile;
use crate::model::{ExtraMarkers, FileFilter, Folder, LineSet, MarkerHabit, Page, SourceFile};
use crate::paths::RelPath;

const IN_FILE: &str = "m.file = (SELECT id FROM files WHERE path = ?)";
const IS_TRACED: &str = "(f.markers IS NOT NULL AND EXISTS (
    SELECT 1 FROM markers m CROSS JOIN annotations a ON a.marker = m.id WHERE m.file = f.id
))";
/// The part of `path` after folder `?1`: `pay/card.py` for `src/pay/card.py` and `src`.
const BELOW: &str = "substr(path, length(?1) + 1 + (?1 != ''))";

const FILES: List<SourceFile> = List {
    columns: "path, is_source, (
        SELECT json_array(
            count(*), count(*) FILTER (WHERE m.type = 'test'), count(*) FILTER (WHERE c.type = '')
        )
        FROM markers m CROSS JOIN annotations a ON a.marker = m.id
        CROSS JOIN coverage c ON c.id = a.req_id WHERE m.file = f.id
    )",
    tables: "files f",
    read: |row| {
        let (path, is_source, Json::<[u64; 3]>([annotations, test, orphans])) = row.try_into()?;
        Ok(SourceFile { path, is_source, annotations, r#impl: annotations - test, test, orphans })
    },
};

// @req SCS-API-009
impl Reader<'_> {
    pub fn files(
        self,
        filter: &FileFilter,
        page: Page,
        take: impl FnMut(SourceFile),
    ) -> Result<u64> {
        let folder = RelPath::parse(filter.folder.as_deref().unwrap_or_default());
        let condition = format!(
            "({}) AND (NOT ?2 OR instr({BELOW}, '/') = 0)
                AND iif(?3, is_source AND NOT {IS_TRACED}, is_source OR {IS_TRACED})",
            within(&folder)
        );
        let values = rusqlite::params![folder, filter.folder.is_some(), filter.untraced];
        self.list(&FILES, &condition, values, "path", page, take)
    }

    /// Each source file with its stamp, sorted by path. A file without a stamp may have changed.
    pub fn source_stamps(self) -> Result<Vec<(RelPath, Option<Stamp>)>> {
        let query = "SELECT path, stamp FROM files WHERE is_source ORDER BY path";
        self.0.all(query, [], |row| row.try_into())
    }

    /// The ways in which `file`, or else the whole project, writes its markers. The commonest is
    /// first. Markers that name no requirement count only where the others do not decide.
    // @req SCS-SUG-005
    pub fn marker_habits(self, file: Option<&str>) -> Result<Vec<MarkerHabit>> {
        let within = if file.is_some() { IN_FILE } else { "true" };
        let query = format!(
            "SELECT name, m.type,
            iif(substr(reference, 1, 1) IN ('(', '{{', '[', ':'), substr(reference, 1, 1), ''),
            instr(reference, 'scope=') > 0
            FROM markers m CROSS JOIN annotations a ON a.marker = m.id
            CROSS JOIN coverage c ON c.id = a.req_id
            WHERE attachment IS NULL AND {within} GROUP BY 1, 2, 3, 4
            ORDER BY sum(c.type != '' OR candidates IS NOT NULL) DESC, count(*) DESC, 1, 2, 3, 4"
        );
        self.0.all(&query, params_from_iter(file), |row| {
            let (name, kind, opener, has_scope): (_, _, String, _) = row.try_into()?;
            Ok(MarkerHabit { name, kind, opener: opener.chars().next(), has_scope })
        })
    }

    pub fn extra_markers(self) -> Result<ExtraMarkers> {
        self.0.one("SELECT extra_markers FROM state", [], |row| json_or_default(row, 0))
    }

    /// What the comments of `file` call its features, as in `Feature: checkout`.
    pub fn feature_names_in(self, file: &str) -> Result<Vec<String>> {
        let query =
            format!("SELECT DISTINCT value FROM markers m, json_each(m.features) WHERE {IN_FILE}");
        self.0.all(&query, [file], |row| row.get("value"))
    }

    pub fn file(self, path: &str) -> Result<Option<SourceFile>> {
        let condition = format!("path = ? AND (is_source OR {IS_TRACED})");
        Ok(self.rows(&FILES, &condition, &[&path], "path")?.pop())
    }

    /// The lines of `path` that were measured and never ran. `None` if no report measures the file,
    /// or if it has changed since all that do.
    // @req SCS-LINE-005
    pub fn unrun_lines(self, path: &str) -> Result<Option<LineSet>> {
        let query = "
            WITH ranked AS (
                SELECT kind, path, row_number() OVER (ORDER BY ran, kind, path) - 1 AS rank
                FROM reports
            )
            SELECT lines FROM files f CROSS JOIN measured_files m ON m.file = f.id
            JOIN ranked r ON r.kind = 'line-coverage' AND r.path = m.report
            WHERE f.path = ? AND rank > coalesce(f.outdates, -1)";
        let files: Vec<Json<MeasuredFile>> = self.0.all(query, [path], |row| row.get(0))?;
        let [mut measured, mut ran] = [LineSet::default(), LineSet::default()];
        for Json(file) in &files {
            measured.extend(&file.measured);
            ran.extend(&file.ran);
        }
        Ok((!files.is_empty()).then(|| measured.without(&ran)))
    }

    /// The folders directly inside `folder`.
    pub fn folders(self, folder: &RelPath) -> Result<Vec<Folder>> {
        let query = format!(
            "SELECT substr(path, 1, length(path) - length({BELOW}) + instr({BELOW}, '/') - 1),
            count(*), sum({IS_TRACED})
            FROM files f WHERE ({}) AND instr({BELOW}, '/') AND (is_source OR {IS_TRACED})
            GROUP BY 1 ORDER BY 1",
            within(folder)
        );
        self.0.all(&query, [folder], |row| {
            let (path, files, traced) = row.try_into()?;
            Ok(Folder { path, files, traced })
        })
    }
}
