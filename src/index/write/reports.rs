//! Writes what the reports of test results and of line coverage hold.

use std::collections::BTreeMap;

use super::batch::Batch;
use super::source_files::FileState;
use crate::extract::Extracted;
use crate::index::db::{Json, Result, insert, json_unless_default};
use crate::line_coverage::CoverageReport;
use crate::model::{ReportFile, ReportKind};
use crate::paths::RelPath;
use crate::results::{Case, recorded_markers};

impl Batch<'_> {
    pub fn set_results(&mut self, reports: Vec<(ReportFile, Vec<Case>)>) -> Result<()> {
        self.remove_reports(ReportKind::Results)?;
        self.sql().run("DELETE FROM cases", [])?;
        let query = "SELECT path FROM files WHERE is_report";
        let earlier: Vec<RelPath> = self.sql().all(query, [], |row| row.get(0))?;
        for (name, record) in &self.files_in(&earlier)? {
            self.remove_file(name, record)?;
        }
        let mut count = 0;
        for (file, mut cases) in reports {
            self.add_report(&file, &[])?;
            self.add_recorded_markers(&RelPath::from_stored(file.path), &mut cases)?;
            for case in &cases {
                insert!(self.sql(), "INSERT INTO cases", {
                    rowid: count,
                    detail: Json(case),
                    failure: case.has_failed().then(|| Json(case.as_failure())),
                })?;
                count += 1;
            }
        }
        // A report that has lost its properties may be a source file again.
        self.changes.search_terms |= self.files_in(&earlier)?.len() < earlier.len();
        Ok(())
    }

    /// Stores the markers that the `req` properties make, in a file called `report`. Each case is
    /// given the ids of its markers.
    // @req SCS-RES-009
    fn add_recorded_markers(&mut self, report: &RelPath, cases: &mut [Case]) -> Result<()> {
        let (markers, owners): (Vec<_>, Vec<_>) = recorded_markers(cases).into_iter().unzip();
        if markers.is_empty() {
            return Ok(());
        }
        for (name, source) in &self.files_in([report])? {
            self.remove_file(name, source)?;
        }
        for (marker, indexes) in (self.next_marker..).zip(owners) {
            for index in indexes {
                cases[index].markers.push(marker);
            }
        }
        let state = FileState { is_foreign: true, ..FileState::default() };
        self.put_file(report, None, &state, Some(&Extracted { markers, ..Extracted::default() }))?;
        self.sql().run("UPDATE files SET is_report = true WHERE path = ?", [report])
    }

    pub fn set_line_coverage(&mut self, reports: Vec<(ReportFile, CoverageReport)>) -> Result<()> {
        self.remove_reports(ReportKind::LineCoverage)?;
        let sql = self.sql();
        sql.run("DELETE FROM contexts", [])?;
        sql.run("DELETE FROM measured_files", [])?;
        // Each report numbers its contexts from zero. Here they go on from one report to the next.
        let mut first = 0;
        for (file, CoverageReport { files, source_folders, contexts }) in reports {
            self.add_report(&file, &source_folders)?;
            for (name, number) in &contexts {
                let number = first + number;
                insert!(sql, "INSERT INTO contexts", { number: number, report: file.path, name: name })?;
            }
            for (path, mut lines) in files {
                lines.by_context = lines.by_context.map(|by_context| -> BTreeMap<_, _> {
                    by_context.into_iter().map(|(number, ran)| (first + number, ran)).collect()
                });
                insert!(sql, "INSERT INTO measured_files", {
                    report: file.path,
                    path: path,
                    name: RelPath::parse(&path).file_name(),
                    lines: Json(lines),
                })?;
            }
            first += contexts.len();
        }
        Ok(())
    }

    fn remove_reports(&mut self, kind: ReportKind) -> Result<()> {
        self.evidence_changes.reports = true;
        self.sql().run("DELETE FROM reports WHERE kind = ?", [kind])
    }

    fn add_report(&self, file: &ReportFile, source_folders: &[String]) -> Result<()> {
        insert!(self.sql(), "INSERT OR REPLACE INTO reports", {
            kind: file.kind,
            path: file.path,
            ran: i64::try_from(file.ran().as_nanosecond()).unwrap_or(i64::MAX),
            source_folders: json_unless_default(&source_folders),
            detail: Json(file),
        })
    }

    /// All reports, from the oldest to the newest. A report's place in this list is its rank.
    pub fn reports(&self) -> Result<Vec<ReportFile>> {
        let query = "SELECT detail FROM reports ORDER BY ran, kind, path";
        self.sql().all(query, [], |row| Ok(row.get::<_, Json<_>>(0)?.0))
    }

    /// The cases of the results, and then the contexts of the line coverage.
    pub fn cases(&self) -> Result<Vec<Case>> {
        let query = "SELECT detail FROM cases ORDER BY rowid";
        let mut cases: Vec<_> = self.sql().all(query, [], |row| Ok(row.get::<_, Json<_>>(0)?.0))?;
        self.sql().each("SELECT report, name FROM contexts ORDER BY number", [], |row| {
            cases.push(Case::context(row.get_ref("report")?.as_str()?, row.get("name")?));
            Ok(())
        })?;
        Ok(cases)
    }
}
