//! Joins markers with requirements. Only the ids that a batch touched are joined again, so a save
//! costs the same in a project of any size, and `/stats` is a read of a few rows.

use super::batch::Batch;
use super::error::Result;
use crate::model::id::Suggester;

/// A marker's list of ids ends at the first word that is neither defined nor plausible.
// @req SCS-EXT-002
const ADD_ANNOTATIONS: &str = "
    WITH RECURSIVE listed AS (
        SELECT marker, position, word FROM words
        WHERE marker >= ? AND position = 0 AND (plausible OR word IN (SELECT id FROM requirements))
        UNION ALL
        SELECT w.marker, w.position, w.word
        FROM listed l JOIN words w ON w.marker = l.marker AND w.position = l.position + 1
        WHERE w.plausible OR w.word IN (SELECT id FROM requirements)
    )
    INSERT OR IGNORE INTO annotations SELECT marker, word FROM listed";

/// The code's fingerprint is the sum of its items', so their order and place do not matter. The
/// halves are summed apart, because SQLite's `sum` fails on overflow.
// @req SCS-COV-001, SCS-DRIFT-002
const ADD_COVERAGE: &str = "
    INSERT INTO coverage
    SELECT id, coalesce(type, ''), CASE WHEN impl = 0 THEN 'missing' WHEN test = 0 THEN 'partial' ELSE 'covered' END,
        impl, test, coalesce((low & 0xffffffff) | (high << 32), 0), NULL,
        coalesce((low_v1 & 0xffffffff) | (high_v1 << 32), 0)
    FROM (
        SELECT t.id, count(*) FILTER (WHERE m.type = 'impl') AS impl, count(*) FILTER (WHERE m.type = 'test') AS test,
            sum(m.fingerprint & 0xffffffff) AS low, sum((m.fingerprint >> 32) & 0xffffffff) AS high,
            sum(m.fingerprint_v1 & 0xffffffff) AS low_v1, sum((m.fingerprint_v1 >> 32) & 0xffffffff) AS high_v1
        FROM touched t LEFT JOIN annotations a ON a.req_id = t.id LEFT JOIN markers m ON m.id = a.marker
        GROUP BY t.id
    ) AS counted LEFT JOIN requirements USING (id)
    WHERE type IS NOT NULL OR impl + test > 0 OR EXISTS (SELECT 1 FROM tasks WHERE req_id = counted.id)";

/// Adds the touched rows of `coverage` to the totals, times the parameter.
const ADJUST_TOTALS: &str = "
    INSERT INTO totals
    SELECT type, status, ?1 * count(*), ?1 * sum(impl), ?1 * sum(test) FROM coverage WHERE id IN touched GROUP BY type, status
    ON CONFLICT DO UPDATE SET ids = ids + excluded.ids, impl = impl + excluded.impl, test = test + excluded.test";

const START_OVER: &str = "
    DELETE FROM annotations; DELETE FROM coverage; DELETE FROM totals; DELETE FROM task_totals;
    INSERT OR IGNORE INTO touched SELECT id FROM requirements UNION ALL SELECT req_id FROM tasks;
    INSERT INTO task_totals
    SELECT status, count(*), sum(req_id NOT IN (SELECT id FROM requirements)) FROM tasks GROUP BY status";

impl Batch<'_> {
    /// Brings annotations, coverage and totals in line with what the batch has written.
    pub fn join(&mut self) -> Result<()> {
        let first_marker = if self.changes.entries {
            *self.suggester = None;
            self.sql().0.execute_batch(START_OVER)?;
            0
        } else if self.changes.markers {
            self.first_marker
        } else {
            return Ok(());
        };
        let sql = self.sql();
        sql.run(ADD_ANNOTATIONS, [first_marker])?;
        sql.run("INSERT OR IGNORE INTO touched SELECT req_id FROM annotations NOT INDEXED WHERE marker >= ?", [first_marker])?;
        sql.run(ADJUST_TOTALS, [-1])?;
        sql.run("DELETE FROM coverage WHERE id IN touched", [])?;
        sql.run(ADD_COVERAGE, [])?;
        sql.run(ADJUST_TOTALS, [1])?;
        self.suggest()?;
        self.sql().run("DELETE FROM touched", [])
    }

    // @req SCS-COV-002
    fn suggest(&mut self) -> Result<()> {
        let orphans: Vec<String> = self.sql().all(
            "SELECT id FROM coverage WHERE id IN touched AND type = ''",
            [],
            |row| row.get(0),
        )?;
        if orphans.is_empty() {
            return Ok(());
        }
        let suggester = match self.suggester.take() {
            Some(suggester) => suggester,
            None => {
                Suggester::new(self.sql().all("SELECT id FROM requirements", [], |row| row.get(0))?)
            }
        };
        for orphan in &orphans {
            if let Some(suggestion) = suggester.suggest(orphan) {
                self.sql()
                    .run("UPDATE coverage SET suggestion = ? WHERE id = ?", (suggestion, orphan))?;
            }
        }
        // Requirements written by this batch may yet be rolled back.
        *self.suggester = Some(suggester).filter(|_| !self.changes.entries);
        Ok(())
    }
}
