//! Computes the coverage of the ids that a batch has touched, and of their ancestors.

use rusqlite::Row;

use super::batch::Batch;
use crate::index::db::{
    Result, columns, insert, json_or_default, kind_list, kinds, needs, stale_by_parent,
    text_changed,
};
use crate::model::roll_up::{self, Child, OwnEvidence, Standing};
use crate::model::{Demands, Fingerprint, Need};
use crate::reference::Resolver;

pub(super) const TOUCH_ANCESTORS: &str = "
    WITH RECURSIVE above (id) AS (
        SELECT parent FROM touched CROSS JOIN links ON child = id
        UNION SELECT parent FROM above CROSS JOIN links ON child = id
    )
    INSERT OR IGNORE INTO touched SELECT id FROM above";

/// The tables that hold the evidence for each touched id, with children before their parents.
///
/// The fingerprint of a requirement's code is the sum of its items' fingerprints, so moving an item
/// changes nothing. The low and high halves are summed separately, because SQLite's `sum` fails on
/// overflow.
// @req SCS-DRIFT-002
const EVIDENCE_TABLES: &str = "
    FROM (
        SELECT t.id,
            count(*) FILTER (WHERE m.type = 'impl') AS impl,
            count(*) FILTER (WHERE m.type = 'test') AS test,
            sum(m.type = 'impl' AND m.kind IS NULL) AS plain_impl,
            sum(m.type = 'test' AND m.kind IS NULL) AS plain_test,
            group_concat(m.kind) AS stated_kinds,
            sum(m.fingerprint & 0xffffffff) AS low, sum((m.fingerprint >> 32) & 0xffffffff) AS high,
            sum(m.fingerprint_v1 & 0xffffffff) AS low_v1,
            sum((m.fingerprint_v1 >> 32) & 0xffffffff) AS high_v1
        FROM touched t LEFT JOIN annotations a ON a.req_id = t.id
        LEFT JOIN markers m ON m.id = a.marker
        GROUP BY t.id
    ) AS counted LEFT JOIN requirements e USING (id) LEFT JOIN locks l USING (id)
    WHERE e.type IS NOT NULL OR impl + test > 0
        OR EXISTS (SELECT 1 FROM task_links WHERE req_id = counted.id)
    ORDER BY e.level";

// The columns of `EVIDENCE_TABLES`. They join the two halves of each fingerprint again.
// @req SCS-DRIFT-002
columns!(const EVIDENCE_COLUMNS, mod evidence {
    ID = "id",
    TYPE = "coalesce(e.type, '')",
    STATE = "coalesce(e.state, '')",
    IMPL_COUNT = "impl",
    TEST_COUNT = "test",
    CODE_PRINT = "coalesce((low & 0xffffffff) | (high << 32), 0)",
    CODE_PRINT_V1 = "coalesce((low_v1 & 0xffffffff) | (high_v1 << 32), 0)",
    HAS_PLAIN_IMPL = "coalesce(plain_impl, 0) > 0",
    HAS_PLAIN_TEST = "coalesce(plain_test, 0) > 0",
    STATED_KINDS = "stated_kinds",
    RECORDED_KINDS = "iif(e.demands IS NULL, NULL, (
        SELECT group_concat(kind) FROM records CROSS JOIN markers m ON m.id = marker
        WHERE req_id = counted.id
    ))",
    DEMANDS = "e.demands",
    ROLLS_UP = "coalesce(e.level > 0 AND e.rolls_up, false)",
    IS_REVIEWED =
        concat!("coalesce(NOT ", text_changed!("l", "e"), " AND NOT ", stale_by_parent!(), ", false)"),
});

const CHILDREN: &str = "
    SELECT e.needs, e.demands, c.status, c.lacking_kinds,
        coalesce(v.verification, 'unknown') AS verification,
        coalesce(v.execution, 'unknown') AS execution
    FROM links CROSS JOIN requirements e ON e.id = child CROSS JOIN coverage c USING (id)
    LEFT JOIN verifications v USING (id)
    WHERE parent = ? AND e.counts_for_parents";

/// Adds the touched rows of `coverage` to the totals if the parameter is 1, and subtracts them if
/// it is -1.
const ADJUST_TOTALS: &str = "
    INSERT INTO totals (type, state, status, ids, impl, test)
    SELECT type, state, status, ?1 * count(*), ?1 * sum(impl), ?1 * sum(test) FROM coverage
    WHERE id IN touched GROUP BY type, state, status
    ON CONFLICT DO UPDATE
    SET ids = ids + excluded.ids, impl = impl + excluded.impl, test = test + excluded.test";

/// What one id has by itself, without its children.
struct Evidence {
    id: String,
    /// Empty for an orphan.
    kind: String,
    state: String,
    r#impl: u64,
    test: u64,
    code: Fingerprint,
    code_v1: Fingerprint,
    demands: Demands,
    offered: OwnEvidence,
    rolls_up: bool,
}

impl Batch<'_> {
    // @req SCS-COV-001, SCS-COV-002, SCS-COV-003
    pub(super) fn update_coverage(&self, resolver: &Resolver) -> Result<()> {
        let sql = self.sql();
        sql.run(TOUCH_ANCESTORS, [])?;
        sql.run(ADJUST_TOTALS, [-1])?;
        sql.run("DELETE FROM coverage WHERE id IN touched", [])?;
        let query = format!("SELECT {EVIDENCE_COLUMNS} {EVIDENCE_TABLES}");
        for own in sql.all::<_, Vec<_>>(&query, [], evidence)? {
            let children = if own.rolls_up { self.children(&own.id)? } else { Vec::new() };
            let Standing { status, lacks } =
                roll_up::standing(&own.demands, &own.offered, &children);
            let mut unwanted = own.offered.stated;
            unwanted.retain(|kind| own.demands.rejects(kind));
            let suggestion = own.kind.is_empty().then(|| resolver.suggest(&own.id)).flatten();
            insert!(sql, "INSERT INTO coverage", {
                id: own.id,
                type: own.kind,
                state: own.state,
                status: status,
                lacking_kinds: kind_list(&lacks),
                unwanted_kinds: kind_list(&unwanted),
                impl: own.r#impl,
                test: own.test,
                code_print: own.code,
                code_print_v1: own.code_v1,
                suggestion: suggestion,
            })?;
        }
        sql.run(ADJUST_TOTALS, [1])
    }

    /// The children that count for `parent`.
    pub(super) fn children(&self, parent: &str) -> Result<Vec<Child>> {
        self.sql().all(CHILDREN, [parent], |row| {
            Ok(Child {
                needs: needs(row, "needs")?,
                demands: json_or_default(row, "demands")?,
                standing: Standing {
                    status: row.get("status")?,
                    lacks: kinds(row, "lacking_kinds")?,
                },
                verification: row.get("verification")?,
                execution: row.get("execution")?,
            })
        })
    }
}

fn evidence(row: &Row) -> rusqlite::Result<Evidence> {
    use evidence::*;
    let mut plain = Vec::new();
    for (need, column) in
        [(Need::Impl, HAS_PLAIN_IMPL), (Need::Test, HAS_PLAIN_TEST), (Need::Review, IS_REVIEWED)]
    {
        plain.extend(row.get::<_, bool>(column)?.then_some(need));
    }
    let mut stated = kinds(row, STATED_KINDS)?;
    stated.sort();
    stated.dedup();
    Ok(Evidence {
        id: row.get(ID)?,
        kind: row.get(TYPE)?,
        state: row.get(STATE)?,
        r#impl: row.get(IMPL_COUNT)?,
        test: row.get(TEST_COUNT)?,
        code: row.get(CODE_PRINT)?,
        code_v1: row.get(CODE_PRINT_V1)?,
        demands: json_or_default(row, DEMANDS)?,
        offered: OwnEvidence { plain, stated, recorded: kinds(row, RECORDED_KINDS)? },
        rolls_up: row.get(ROLLS_UP)?,
    })
}
