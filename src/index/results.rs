//! Writes the test cases, and what they say of annotations and requirements.

use std::collections::{BTreeMap, HashSet};

use super::batch::Batch;
use super::columns::{Json, json_or_default};
use super::error::Result;
use crate::model::{Failure, Verification};
use crate::results::{Case, Links, Outcome, SourceFile};

/// For each annotation and requirement. A set-up that fails can give thousands the same failures.
const MAX_FAILURES: usize = 100;

impl Batch<'_> {
    pub fn set_cases(&mut self, cases: &[Case]) -> Result<()> {
        self.changes.results = true;
        self.sql().run("DELETE FROM cases", [])?;
        for case in cases {
            self.sql().run("INSERT INTO cases VALUES (?)", [Json(case)])?;
        }
        Ok(())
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

    pub fn source_files(&self) -> Result<Vec<SourceFile>> {
        let query = "SELECT path, tests, (
                SELECT json_group_array(json_array(m.id, json(m.scope))) FROM markers m
                WHERE m.file = f.id AND m.scope IS NOT NULL AND m.id IN (SELECT marker FROM annotations)
            ) FROM files f LEFT JOIN test_lists t ON t.file = f.id ORDER BY path";
        self.sql().all(query, [], |row| {
            Ok(SourceFile {
                path: row.get(0)?,
                tests: json_or_default(row, 1)?,
                markers: json_or_default(row, 2)?,
            })
        })
    }

    pub fn requirement_ids(&self) -> Result<HashSet<String>> {
        self.sql().all("SELECT id FROM requirements", [], |row| row.get(0))
    }

    /// Stores each marker's outcome, and each requirement's from those and from its own cases.
    // @req SCS-RES-002, SCS-RES-004
    pub fn set_links(&mut self, links: Links, cases: &[Case]) -> Result<()> {
        let before = self.links_summary()?;
        let row = |outcome: &Outcome| -> (Verification, Option<Json<Vec<Failure>>>) {
            let failures =
                outcome.failures.iter().take(MAX_FAILURES).map(|&case| cases[case].as_failure());
            (outcome.verification, (!outcome.failures.is_empty()).then(|| Json(failures.collect())))
        };
        let sql = self.sql();
        sql.run("DELETE FROM marker_results", [])?;
        sql.run("DELETE FROM verifications", [])?;
        for (marker, outcome) in &links.by_marker {
            let (verification, failures) = row(outcome);
            sql.run(
                "INSERT INTO marker_results VALUES (?, ?, ?)",
                (marker, verification, failures),
            )?;
        }
        let mut by_requirement: BTreeMap<String, Outcome> = links.by_requirement;
        sql.each(
            "SELECT req_id, marker FROM marker_results CROSS JOIN annotations USING (marker)",
            [],
            |row| {
                if let Some(outcome) = links.by_marker.get(&row.get(1)?) {
                    by_requirement.entry(row.get(0)?).or_default().merge(outcome);
                }
                Ok(())
            },
        )?;
        for (id, outcome) in &by_requirement {
            let (verification, failures) = row(outcome);
            sql.run("INSERT INTO verifications VALUES (?, ?, ?)", (id, verification, failures))?;
        }
        sql.run(
            "UPDATE state SET result_stats = ?1 WHERE result_stats IS NOT ?1",
            [Json(links.stats)],
        )?;
        self.changes.other |= self.links_summary()? != before;
        Ok(())
    }

    fn links_summary(&self) -> Result<String> {
        let query = "SELECT concat(result_stats, (SELECT group_concat(concat(marker, verification, length(failures))) FROM marker_results)) FROM state";
        self.sql().value(query, [])
    }
}
