//! Works out the coverage of the ids that a batch has touched, and of all above them.

use rusqlite::Row;

use super::batch::Batch;
use crate::index::db::{Needs, Result, needs};
use crate::index::read::stale_by_parent;
use crate::model::roll_up::{self, Child, Standing};
use crate::model::{Fingerprint, Need};
use crate::reference::Resolver;

const TOUCH_ANCESTORS: &str = "
    WITH RECURSIVE above (id) AS (
        SELECT parent FROM touched CROSS JOIN links ON child = id
        UNION SELECT parent FROM above CROSS JOIN links ON child = id
    )
    INSERT OR IGNORE INTO touched SELECT id FROM above";

/// Children come before their parents. The code's fingerprint is the sum of its items', so their
/// order and place do not matter. The halves are summed apart, because SQLite's `sum` fails on overflow.
// @req SCS-DRIFT-002
const EVIDENCE: &str = concat!("
    SELECT id, coalesce(e.type, ''), coalesce(e.state, ''), impl, test,
        coalesce((low & 0xffffffff) | (high << 32), 0), coalesce((low_v1 & 0xffffffff) | (high_v1 << 32), 0),
        coalesce(e.needs, 0), coalesce(e.level > 0 AND e.rolls_up, false),
        coalesce(l.text_print = e.text_print AND NOT ", stale_by_parent!(), ", false)
    FROM (
        SELECT t.id, count(*) FILTER (WHERE m.type = 'impl') AS impl, count(*) FILTER (WHERE m.type = 'test') AS test,
            sum(m.fingerprint & 0xffffffff) AS low, sum((m.fingerprint >> 32) & 0xffffffff) AS high,
            sum(m.fingerprint_v1 & 0xffffffff) AS low_v1, sum((m.fingerprint_v1 >> 32) & 0xffffffff) AS high_v1
        FROM touched t LEFT JOIN annotations a ON a.req_id = t.id LEFT JOIN markers m ON m.id = a.marker
        GROUP BY t.id
    ) AS counted LEFT JOIN requirements e USING (id) LEFT JOIN locks l USING (id)
    WHERE e.type IS NOT NULL OR impl + test > 0 OR EXISTS (SELECT 1 FROM task_links WHERE req_id = counted.id)
    ORDER BY e.level");

const CHILDREN: &str = "
    SELECT e.needs, c.status, c.lacks, coalesce(v.verification, 'unknown')
    FROM links CROSS JOIN requirements e ON e.id = child CROSS JOIN coverage c USING (id) LEFT JOIN verifications v USING (id)
    WHERE parent = ? AND e.counts_for_parents";

/// Adds the touched rows of `coverage` to the totals, times the parameter.
const ADJUST_TOTALS: &str = "
    INSERT INTO totals
    SELECT type, state, status, ?1 * count(*), ?1 * sum(impl), ?1 * sum(test) FROM coverage WHERE id IN touched GROUP BY type, state, status
    ON CONFLICT DO UPDATE SET ids = ids + excluded.ids, impl = impl + excluded.impl, test = test + excluded.test";

/// What one id has by itself.
struct Evidence {
    id: String,
    /// Empty for an orphan.
    kind: String,
    state: String,
    r#impl: u64,
    test: u64,
    code: Fingerprint,
    code_v1: Fingerprint,
    needs: Vec<Need>,
    rolls_up: bool,
    is_reviewed: bool,
}

impl Batch<'_> {
    // @req SCS-COV-001, SCS-COV-002, SCS-COV-003
    pub(crate) fn update_coverage(&self, resolver: &Resolver) -> Result<()> {
        let sql = self.sql();
        sql.run(TOUCH_ANCESTORS, [])?;
        sql.run(ADJUST_TOTALS, [-1])?;
        sql.run("DELETE FROM coverage WHERE id IN touched", [])?;
        for own in sql.all::<_, Vec<_>>(EVIDENCE, [], evidence)? {
            let children = if own.rolls_up { self.children(&own.id)? } else { Vec::new() };
            let has = [
                (Need::Impl, own.r#impl > 0),
                (Need::Test, own.test > 0),
                (Need::Review, own.is_reviewed),
            ];
            let met: Vec<_> =
                has.into_iter().filter_map(|(need, has)| has.then_some(need)).collect();
            let Standing { status, lacks } = roll_up::standing(&own.needs, &met, &children);
            let suggestion = own.kind.is_empty().then(|| resolver.suggest(&own.id)).flatten();
            let row = (
                &own.id,
                own.kind,
                status,
                own.r#impl,
                own.test,
                own.code,
                suggestion,
                own.code_v1,
                own.state,
                Needs(&lacks[..]),
            );
            sql.run("INSERT INTO coverage VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)?;
        }
        sql.run(ADJUST_TOTALS, [1])?;
        sql.run("DELETE FROM touched", [])
    }

    /// Those that count for `parent`.
    pub(crate) fn children(&self, parent: &str) -> Result<Vec<Child>> {
        self.sql().all(CHILDREN, [parent], |row| {
            let standing = Standing { status: row.get(1)?, lacks: needs(row, 2)? };
            Ok(Child { needs: needs(row, 0)?, standing, verification: row.get(3)? })
        })
    }
}

fn evidence(row: &Row) -> rusqlite::Result<Evidence> {
    Ok(Evidence {
        id: row.get(0)?,
        kind: row.get(1)?,
        state: row.get(2)?,
        r#impl: row.get(3)?,
        test: row.get(4)?,
        code: row.get(5)?,
        code_v1: row.get(6)?,
        needs: needs(row, 7)?,
        rolls_up: row.get(8)?,
        is_reviewed: row.get(9)?,
    })
}
