//! Writes which file each path of the line coverage is, and how many lines of each marker ran.

use std::collections::{HashMap, HashSet};

use super::batch::Batch;
use crate::index::db::{Json, Result, insert, json_or_default};
use crate::line_coverage::{AnnotatedLines, MeasuredFile};
use crate::model::{LineSet, ReportFile, ReportKind};
use crate::paths::RelPath;
use crate::results::FileId;

impl Batch<'_> {
    /// Whether the line coverage has a file with the name of one of `paths`. Adding or removing
    /// such a file can change what the report's paths mean.
    pub fn may_be_measured(&self, paths: &[RelPath]) -> Result<bool> {
        let query = "SELECT EXISTS (SELECT 1 FROM measured_files WHERE name = ?)";
        for path in paths {
            if self.sql().value(query, [path.file_name()])? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The files whose names are in the line coverage, sorted by path.
    pub fn files_with_measured_names(&self) -> Result<Vec<(FileId, RelPath)>> {
        let query = "SELECT DISTINCT name FROM measured_files";
        let names: HashSet<String> = self.sql().all(query, [], |row| row.get(0))?;
        if names.is_empty() {
            return Ok(Vec::new());
        }
        let query = "SELECT id, path FROM files ORDER BY path";
        let mut files: Vec<(_, RelPath)> = self.sql().all(query, [], |row| row.try_into())?;
        files.retain(|(_, path)| names.contains(path.file_name()));
        Ok(files)
    }

    /// The paths that `report` writes, and the folders at which they may start.
    pub fn measured_paths(&self, report: &str) -> Result<(Vec<String>, Vec<String>)> {
        let paths = "SELECT path FROM measured_files WHERE report = ? ORDER BY path";
        let folders = "SELECT source_folders FROM reports WHERE kind = ? AND path = ?";
        Ok((
            self.sql().all(paths, [report], |row| row.get(0))?,
            self.sql()
                .one(folders, (ReportKind::LineCoverage, report), |row| json_or_default(row, 0))?,
        ))
    }

    pub fn set_measured_file(&self, report: &str, path: &str, file: Option<FileId>) -> Result<()> {
        let update = "UPDATE measured_files SET file = ?3
            WHERE report = ?1 AND path = ?2 AND file IS NOT ?3";
        self.sql().run(update, (report, path, file))
    }

    /// Counts the lines that ran for each marker in `files`, or else in all files.
    // @req SCS-LINE-003
    pub fn measure(&self, files: Option<&Vec<FileId>>, reports: &[ReportFile]) -> Result<()> {
        let ranks = reports.iter().zip(0..).filter(|(own, _)| own.kind == ReportKind::LineCoverage);
        let ranks: HashMap<_, usize> = ranks.map(|(own, rank)| (&*own.path, rank)).collect();
        if ranks.is_empty() {
            return Ok(());
        }
        let files = match files {
            Some(files) => files.clone(),
            None => {
                self.sql().run("DELETE FROM marker_lines", [])?;
                self.touch_all()?;
                let query = "SELECT DISTINCT file FROM measured_files WHERE file IS NOT NULL";
                self.sql().all(query, [], |row| row.get(0))?
            }
        };
        files.into_iter().try_for_each(|file| self.measure_file(file, &ranks))
    }

    /// The line numbers of a report that is older than the file may be those of other code, so such
    /// a report does not count.
    // @req SCS-RES-010
    fn measure_file(&self, file: FileId, ranks: &HashMap<&str, usize>) -> Result<()> {
        let sql = self.sql();
        let query = "SELECT id, body FROM markers WHERE file = ? AND body IS NOT NULL";
        let markers: Vec<(i64, Json<LineSet>)> = sql.all(query, [file], |row| row.try_into())?;
        if markers.is_empty() {
            return Ok(());
        }
        let mut current: Vec<MeasuredFile> = Vec::new();
        let mut outdated_report = None;
        let query = "SELECT report, lines, outdates FROM measured_files
            CROSS JOIN files f ON f.id = file WHERE file = ?";
        sql.each(query, [file], |row| {
            let rank = ranks.get(row.get_ref("report")?.as_str()?).copied();
            if rank > row.get("outdates")? {
                current.push(row.get::<_, Json<_>>("lines")?.0);
            } else {
                outdated_report = outdated_report.max(rank);
            }
            Ok(())
        })?;
        if current.is_empty() && outdated_report.is_none() {
            return Ok(());
        }
        for (marker, Json(body)) in markers {
            let AnnotatedLines { run, total, contexts } = AnnotatedLines::new(&body, &current);
            self.touch_requirements_of(marker)?;
            insert!(sql, "INSERT OR REPLACE INTO marker_lines", {
                marker: marker,
                lines_run: run,
                lines_total: total,
                contexts: contexts.map(Json),
                outdated_report: outdated_report.filter(|_| current.is_empty()),
            })?;
        }
        Ok(())
    }
}
