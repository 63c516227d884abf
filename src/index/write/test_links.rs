//! Gives the linker the files and their tests, and writes the outcome of each marker.

use std::collections::BTreeSet;

use rusqlite::Row;

use super::batch::Batch;
use crate::index::db::{Json, Result, insert, json_or_default, json_unless_default};
use crate::model::Verification;
use crate::results::{FileId, FileTests, Linker, MarkerOutcome, TestOutcome};

/// A keyword's marker is included even if another file has its annotation, because that can change
/// with no change to this file.
const FILE_TESTS: &str = "
    SELECT f.id, path, tests, iif(f.markers IS NULL, NULL, (
        SELECT json_group_array(json_array(m.id, json(m.scope))) FROM markers m
        WHERE m.file = f.id AND m.scope IS NOT NULL AND (
            m.attachment IS NOT NULL OR EXISTS (SELECT 1 FROM annotations WHERE marker = m.id)
        )
    )) AS scopes
    FROM files f LEFT JOIN test_lists t ON t.file = f.id WHERE NOT is_foreign";

impl Batch<'_> {
    pub fn all_file_tests(&self) -> Result<Vec<FileTests>> {
        self.sql().all(FILE_TESTS, [], file_tests)
    }

    /// `None` for a file that is gone, or is no source.
    pub fn file_tests(&self, files: &[FileId]) -> Result<Vec<(FileId, Option<FileTests>)>> {
        let query = format!("{FILE_TESTS} AND f.id = ?");
        let read = |&id: &FileId| Ok((id, self.sql().optional(&query, [id], file_tests)?));
        BTreeSet::from_iter(files).into_iter().map(read).collect()
    }

    /// Stores the outcomes that may have changed, and touches their requirements.
    // @req SCS-RES-002, SCS-RES-004
    pub fn set_links(&mut self, linker: &mut Linker) -> Result<()> {
        self.set_outcomes(linker.take_outcomes())?;
        self.set_warnings("links", &linker.warnings())?;
        self.sql().run(
            "UPDATE state SET result_stats = ?1, unlinked = ?2
            WHERE result_stats IS NOT ?1 OR unlinked IS NOT ?2",
            (Json(linker.stats()), Json(linker.unlinked())),
        )
    }

    fn set_outcomes(&self, outcomes: Vec<(i64, MarkerOutcome)>) -> Result<()> {
        let sql = self.sql();
        for (marker, MarkerOutcome { tests, contexts, test_file }) in outcomes {
            self.touch_requirements_of(marker)?;
            if tests == TestOutcome::default() && contexts.is_empty() {
                sql.run("DELETE FROM marker_results WHERE marker = ?", [marker])?;
                continue;
            }
            insert!(sql, "INSERT OR REPLACE INTO marker_results", {
                marker: marker,
                verification: Some(tests.verification).filter(|&own| own != Verification::Unknown),
                failed_cases: json_unless_default(&tests.failures),
                is_flaky: tests.is_flaky,
                outcome: Json(&tests),
                contexts: json_unless_default(&contexts),
                test_file: test_file,
            })?;
        }
        Ok(())
    }

    pub(super) fn touch_requirements_of(&self, marker: i64) -> Result<()> {
        let touch = "INSERT OR IGNORE INTO touched SELECT req_id FROM annotations WHERE marker = ?";
        self.sql().run(touch, [marker])
    }
}

fn file_tests(row: &Row) -> rusqlite::Result<FileTests> {
    Ok(FileTests {
        id: row.get("id")?,
        path: row.get("path")?,
        tests: json_or_default(row, "tests")?,
        markers: json_or_default(row, "scopes")?,
    })
}
