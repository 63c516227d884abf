//! Writes the test cases of JUnit reports, and their outcomes for annotations and requirements.

use std::collections::{BTreeMap, HashSet};

use super::batch::Batch;
use crate::index::db::{Json, Result, insert, json_or_default};
use crate::model::{Failure, Verification, roll_up};
use crate::results::{Case, FileTests, LinkedResults, TestOutcome};

/// The most failures that one annotation or requirement lists. A failed set-up can give thousands
/// of tests the same failures.
const MAX_FAILURES: usize = 100;

/// Everything in one file that the links from test cases depend on.
struct LinkedParts {
    tests: Option<String>,
    /// One JSON string for each line that has a marker in test code or from an attachment. Lines
    /// are compared whole, because an id counts once on each line.
    lines: Vec<String>,
    /// The ids of the markers on those lines.
    markers: Vec<i64>,
}

impl Batch<'_> {
    pub fn set_cases(&mut self, cases: &[Case]) -> Result<()> {
        self.changes.results = true;
        self.sql().run("DELETE FROM cases", [])?;
        for case in cases {
            self.sql().run("INSERT INTO cases (detail) VALUES (?)", [Json(case)])?;
        }
        Ok(())
    }

    /// Whether this batch changed anything that the links from cases to tests depend on.
    pub fn needs_relinking(&self) -> bool {
        self.changes.results || self.changes.ids || self.changes.requirements
    }

    /// Calls `replace`, which gives a file new markers.
    ///
    /// Most saves change neither the file's tests nor the ids that they name. Then the new markers
    /// take over the results of the old ones, and no case has to be linked again.
    // @req SCS-PERF-004
    pub(super) fn keeping_links(
        &mut self,
        file: i64,
        replace: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.needs_relinking() || !self.sql().value("SELECT EXISTS (SELECT 1 FROM cases)", [])? {
            return replace(self);
        }
        let before = self.linked_parts(file)?;
        replace(self)?;
        let after = self.linked_parts(file)?;
        if (before.tests, before.lines) != (after.tests, after.lines) {
            self.changes.results = true;
            return Ok(());
        }
        for (old, new) in before.markers.into_iter().zip(after.markers) {
            self.sql().run("UPDATE marker_results SET marker = ? WHERE marker = ?", [new, old])?;
        }
        Ok(())
    }

    fn linked_parts(&self, file: i64) -> Result<LinkedParts> {
        const MARKERS: &str = "
            SELECT json_group_array(id ORDER BY id),
                json_group_array(
                    json_array(reference, form, features, scope, attachment) ORDER BY id
                )
            FROM markers WHERE file = ? GROUP BY line HAVING count(scope) + count(attachment) > 0
            ORDER BY line";
        let query = "SELECT tests FROM test_lists WHERE file = ?";
        let tests = self.sql().optional(query, [file], |row| row.get(0))?;
        let mut parts = LinkedParts { tests, lines: Vec::new(), markers: Vec::new() };
        self.sql().each(MARKERS, [file], |row| {
            let (Json::<Vec<i64>>(markers), line) = row.try_into()?;
            parts.markers.extend(markers);
            parts.lines.push(line);
            Ok(())
        })?;
        Ok(parts)
    }

    pub fn cases(&self) -> Result<Vec<Case>> {
        self.sql().all("SELECT detail FROM cases ORDER BY rowid", [], |row| {
            Ok(row.get::<_, Json<_>>(0)?.0)
        })
    }

    pub fn source_files(&self) -> Result<Vec<FileTests>> {
        let query = "SELECT path, tests, (
                SELECT json_group_array(json_array(m.id, json(m.scope))) FROM markers m
                WHERE m.file = f.id AND m.scope IS NOT NULL
                    AND m.id IN (SELECT marker FROM annotations)
            ) AS scopes FROM files f LEFT JOIN test_lists t ON t.file = f.id WHERE NOT is_foreign
            ORDER BY path";
        self.sql().all(query, [], |row| {
            Ok(FileTests {
                path: row.get("path")?,
                tests: json_or_default(row, "tests")?,
                markers: json_or_default(row, "scopes")?,
            })
        })
    }

    pub fn requirement_ids(&self) -> Result<HashSet<String>> {
        self.sql().all("SELECT id FROM requirements", [], |row| row.get(0))
    }

    /// Stores the outcome of each marker. Then stores the outcome of each requirement, from its
    /// markers and from the cases that name it directly.
    // @req SCS-RES-002, SCS-RES-004
    pub fn set_links(&mut self, links: LinkedResults, cases: &[Case]) -> Result<()> {
        let before = self.links_summary()?;
        let sql = self.sql();
        sql.run("DELETE FROM marker_results", [])?;
        sql.run("DELETE FROM verifications", [])?;
        for (marker, outcome) in &links.by_marker {
            insert!(sql, "INSERT INTO marker_results", {
                marker: marker,
                verification: outcome.verification,
                failures: failures(outcome, cases),
            })?;
        }
        let mut by_requirement: BTreeMap<String, TestOutcome> = links.by_requirement;
        sql.each(
            "SELECT req_id, marker FROM marker_results CROSS JOIN annotations USING (marker)",
            [],
            |row| {
                let (id, marker) = row.try_into()?;
                if let Some(outcome) = links.by_marker.get(&marker) {
                    by_requirement.entry(id).or_default().merge(outcome);
                }
                Ok(())
            },
        )?;
        let put = |id: &str, outcome: &TestOutcome| {
            insert!(sql, "INSERT OR REPLACE INTO verifications", {
                id: id,
                verification: outcome.verification,
                failures: failures(outcome, cases),
            })
        };
        for (id, outcome) in &by_requirement {
            put(id, outcome)?;
        }
        if !by_requirement.is_empty() {
            let query = "SELECT id, rolls_up FROM requirements WHERE level > 0 ORDER BY level";
            for (parent, rolls_up) in
                sql.all::<(String, bool), Vec<_>>(query, [], |row| row.try_into())?
            {
                let outcome = self.parents_outcome(&parent, rolls_up, &by_requirement)?;
                put(&parent, &outcome)?;
                by_requirement.insert(parent, outcome);
            }
        }
        sql.run(
            "UPDATE state SET result_stats = ?1, unlinked = ?2
            WHERE result_stats IS NOT ?1 OR unlinked IS NOT ?2",
            (Json(links.stats), Json(links.unlinked)),
        )?;
        self.changes.other |= self.links_summary()? != before;
        Ok(())
    }

    /// The outcome of a parent. Any failed child fails it, but only the children that count can
    /// make it pass.
    // @req SCS-COV-003
    fn parents_outcome(
        &self,
        parent: &str,
        rolls_up: bool,
        outcomes: &BTreeMap<String, TestOutcome>,
    ) -> Result<TestOutcome> {
        let mut outcome = outcomes.get(parent).cloned().unwrap_or_default();
        if rolls_up {
            outcome.verification =
                roll_up::verification(outcome.verification, &self.children(parent)?);
        }
        let query = "SELECT child FROM links CROSS JOIN requirements ON id = child
            WHERE parent = ? AND state IS NOT 'retired'";
        let children: Vec<String> = self.sql().all(query, [parent], |row| row.get(0))?;
        for below in children
            .iter()
            .filter_map(|child| outcomes.get(child))
            .filter(|below| below.verification == Verification::Failed)
        {
            outcome.verification = Verification::Failed;
            outcome.failures.extend(
                below.failures.iter().take(MAX_FAILURES.saturating_sub(outcome.failures.len())),
            );
        }
        Ok(outcome)
    }

    fn links_summary(&self) -> Result<String> {
        let query = "SELECT concat(result_stats, (
            SELECT group_concat(concat(marker, verification, length(failures))) FROM marker_results
        )) FROM state";
        self.sql().value(query, [])
    }
}

/// The value of a `failures` column: the failed cases of `outcome`, or NULL if there are none.
fn failures(outcome: &TestOutcome, cases: &[Case]) -> Option<Json<Vec<Failure>>> {
    let failed = outcome.failures.iter().take(MAX_FAILURES).map(|&case| cases[case].as_failure());
    (!outcome.failures.is_empty()).then(|| Json(failed.collect()))
}
