//! Writes the test cases, and what they say of annotations and requirements.

use std::collections::BTreeMap;

use rusqlite::Row;

use super::batch::Batch;
use super::columns::Json;
use super::error::Result;
use crate::model::Verification;
use crate::results::{Case, Test};

impl Batch<'_> {
    pub fn set_cases(&mut self, cases: &[Case]) -> Result<()> {
        self.changes.results = true;
        self.sql().run("DELETE FROM cases", [])?;
        cases
            .iter()
            .try_for_each(|case| self.sql().run("INSERT INTO cases VALUES (?)", [Json(case)]))
    }

    /// Whether this batch changed anything that the links from cases to tests depend on.
    pub fn needs_relinking(&self) -> bool {
        self.changes.results || self.changes.markers || self.changes.entries
    }

    pub fn cases(&self) -> Result<Vec<Case>> {
        self.sql().all("SELECT detail FROM cases ORDER BY rowid", [], |row| {
            Ok(row.get::<_, Json<_>>(0)?.0)
        })
    }

    pub fn file_names(&self) -> Result<Vec<String>> {
        self.sql().all("SELECT path FROM files ORDER BY path", [], |row| row.get(0))
    }

    pub fn tests(&self) -> Result<Vec<Test>> {
        let query = "SELECT m.id, f.path, m.scopes FROM markers m JOIN files f ON f.id = m.file
            WHERE m.scopes IS NOT NULL AND m.id IN (SELECT marker FROM annotations) ORDER BY f.path, m.id";
        self.sql().all(query, [], |row| {
            Ok(Test { marker: row.get(0)?, file: row.get(1)?, scopes: row.get::<_, Json<_>>(2)?.0 })
        })
    }

    pub fn is_requirement(&self, id: &str) -> Result<bool> {
        self.sql().value("SELECT EXISTS (SELECT 1 FROM requirements WHERE id = ?)", [id])
    }

    /// Stores each marker's outcome, and each requirement's from those and from `direct` links.
    // @req SCS-RES-002
    pub fn set_results(
        &mut self,
        outcomes: &BTreeMap<i64, Verification>,
        direct: Vec<(String, Verification)>,
    ) -> Result<()> {
        let read = |row: &Row| Ok((row.get(0)?, row.get(1)?));
        if self.sql().all::<_, BTreeMap<_, _>>(
            "SELECT marker, verification FROM marker_results",
            [],
            read,
        )? != *outcomes
        {
            self.changes.other = true;
        }
        self.sql().run("DELETE FROM marker_results", [])?;
        self.sql().run("DELETE FROM verifications", [])?;
        outcomes
            .iter()
            .try_for_each(|row| self.sql().run("INSERT INTO marker_results VALUES (?, ?)", row))?;
        let query =
            "SELECT req_id, verification FROM marker_results CROSS JOIN annotations USING (marker)";
        let mut verdicts: Vec<(String, Verification)> =
            self.sql().all(query, [], |row| Ok((row.get(0)?, row.get(1)?)))?;
        verdicts.extend(direct);
        // The weightiest verdict is written last, and so stays.
        verdicts.sort();
        verdicts.into_iter().try_for_each(|row| {
            self.sql().run("INSERT OR REPLACE INTO verifications VALUES (?, ?)", row)
        })
    }
}
