//! Adds up the evidence of each requirement that a batch has touched: its test results, whether
//! its code ran, and whether either is outdated.

use std::collections::BTreeSet;

use rusqlite::Row;

use super::batch::Batch;
use super::coverage::TOUCH_ANCESTORS;
use crate::index::db::{
    Json, Result, columns, insert, json_or_default, json_unless_default, needs,
};
use crate::line_coverage::{AnnotatedLines, execution};
use crate::model::{
    AnnotationType, Demands, EvidenceKind, Execution, Need, OutdatedReport, Verification, roll_up,
};
use crate::paths::RelPath;
use crate::results::{FileId, Linker, TestOutcome};

columns!(const ANNOTATION_COLUMNS, mod annotation {
    TYPE = "m.type",
    KIND = "m.kind",
    PATH = "f.path",
    OUTDATES = "f.outdates",
    OUTCOME = "r.outcome",
    LINES_RUN = "coalesce(l.lines_run, 0)",
    LINES_TOTAL = "coalesce(l.lines_total, 0)",
    CONTEXTS = "l.contexts",
    OUTDATED_LINES = "l.outdated_report",
});

/// The annotations of one requirement. The file of a `req` property is that of its test.
const ANNOTATION_TABLES: &str = "
    FROM annotations a CROSS JOIN markers m ON m.id = a.marker
    LEFT JOIN marker_results r USING (marker) LEFT JOIN marker_lines l USING (marker)
    CROSS JOIN files f ON f.id = coalesce(r.test_file, m.file)
    WHERE a.req_id = ?";

/// The contexts that are tests of a requirement or of any below it.
const OWN_CONTEXTS: &str = "
    WITH RECURSIVE below (id) AS (
        SELECT ? UNION SELECT child FROM below CROSS JOIN links ON parent = id
    )
    SELECT value FROM below CROSS JOIN annotations ON req_id = below.id
    CROSS JOIN marker_results r USING (marker), json_each(r.contexts)";

const CHILDREN: &str = "
    FROM links CROSS JOIN requirements e ON e.id = child CROSS JOIN verifications v USING (id)
    WHERE parent = ?";

struct TouchedRequirement {
    id: String,
    needs: Vec<Need>,
    demands: Demands,
    has_children: bool,
    rolls_up: bool,
}

/// What is known of one annotation. Reports are given by their ranks.
struct AnnotationEvidence {
    kind: AnnotationType,
    stated_kind: Option<EvidenceKind>,
    file: String,
    /// The newest report that the file has changed since.
    outdates: Option<usize>,
    tests: TestOutcome,
    lines: AnnotatedLines,
    /// The report of line coverage that would measure it, were that not outdated.
    outdated_lines: Option<usize>,
}

impl Batch<'_> {
    /// Removes all that was derived from the reports, and touches every requirement.
    pub fn clear_evidence(&mut self) -> Result<()> {
        for table in ["marker_results", "marker_lines", "verifications"] {
            self.sql().run(&format!("DELETE FROM {table}"), [])?;
        }
        self.sql().run("UPDATE state SET result_stats = NULL, unlinked = NULL", [])?;
        if self.sql().value("SELECT NOT EXISTS (SELECT 1 FROM reports)", [])? {
            self.set_warnings("links", &[])?;
            self.set_warnings("measured paths", &[])?;
        }
        self.touch_all()
    }

    /// Those of `files`, or else of all files, that have markers or tests, or are measured.
    pub fn files_with_evidence(
        &self,
        files: Option<&Vec<FileId>>,
    ) -> Result<Vec<(FileId, RelPath)>> {
        let among =
            if files.is_some() { "id IN (SELECT value FROM json_each(?1))" } else { "?1 IS NULL" };
        let query = format!(
            "SELECT id, path FROM files f WHERE {among} AND NOT is_report
            AND (markers IS NOT NULL OR EXISTS (SELECT 1 FROM measured_files WHERE file = f.id))"
        );
        self.sql().all(&query, [files.map(Json)], |row| row.try_into())
    }

    /// Stores for each file the newest report that it has changed since. Returns the files for
    /// which that is news.
    pub fn set_outdated_reports(
        &mut self,
        files: &[(FileId, Option<usize>)],
    ) -> Result<Vec<FileId>> {
        const TOUCH: &str = "
            INSERT OR IGNORE INTO touched SELECT req_id FROM annotations WHERE marker IN (
                SELECT id FROM markers WHERE file = ?1
                UNION SELECT marker FROM marker_results WHERE test_file = ?1
            )";
        let mut changed = Vec::new();
        for &(file, rank) in files {
            let update = "UPDATE files SET outdates = ?2 WHERE id = ?1 AND outdates IS NOT ?2";
            self.sql().run(update, (file, rank))?;
            if self.sql().0.changes() > 0 {
                self.sql().run(TOUCH, [file])?;
                changed.push(file);
            }
        }
        self.changes.other |= !changed.is_empty();
        Ok(changed)
    }

    /// Children come before their parents.
    pub fn update_evidence(&self, linker: &Linker) -> Result<()> {
        let sql = self.sql();
        sql.run(TOUCH_ANCESTORS, [])?;
        sql.run("DELETE FROM verifications WHERE id IN touched", [])?;
        let query = "SELECT id, needs, demands, level > 0 AS has_children, rolls_up
            FROM touched CROSS JOIN requirements USING (id) ORDER BY level";
        let touched: Vec<_> = sql.all(query, [], |row| {
            Ok(TouchedRequirement {
                id: row.get("id")?,
                needs: needs(row, "needs")?,
                demands: json_or_default(row, "demands")?,
                has_children: row.get("has_children")?,
                rolls_up: row.get("rolls_up")?,
            })
        })?;
        touched.iter().try_for_each(|requirement| self.add_evidence(requirement, linker))
    }

    // @req SCS-RES-002, SCS-RES-010, SCS-LINE-004
    fn add_evidence(&self, requirement: &TouchedRequirement, linker: &Linker) -> Result<()> {
        let query = format!("SELECT {ANNOTATION_COLUMNS} {ANNOTATION_TABLES}");
        let mut all: Vec<_> = self.sql().all(&query, [&requirement.id], annotation_evidence)?;
        all.sort_by(|a, b| a.file.cmp(&b.file));
        let (code, tests): (Vec<_>, Vec<_>) =
            all.iter().partition(|own| own.kind == AnnotationType::Impl);
        let newest_code = code.iter().rev().copied().max_by_key(|own| own.outdates);
        let mut outcome = own_outcome(&tests, newest_code.and_then(|code| code.outdates));
        let mut execution = self.own_execution(&requirement.id, &code, linker)?;
        let mut children = Vec::new();
        if requirement.has_children {
            if requirement.rolls_up {
                children = self.children(&requirement.id)?;
            }
            self.add_children(requirement, &children, &mut outcome, &mut execution)?;
        }
        let results: Vec<_> =
            tests.iter().map(|test| (test.stated_kind.as_ref(), test.tests.verification)).collect();
        outcome.verification = roll_up::verification_by_kind(
            outcome.verification,
            &requirement.demands,
            &results,
            &children,
        );
        let since = |report: Option<usize>, changed: &AnnotationEvidence| {
            let report = &linker.reports()[report.filter(|_| report <= changed.outdates)?];
            let file = changed.file.clone();
            Some(OutdatedReport { report: report.path.clone(), kind: report.kind, file })
        };
        let by_code = newest_code.and_then(|code| since(outcome.oldest_report, code));
        let by_test = || tests.iter().find_map(|test| since(test.tests.oldest_report, test));
        let of_lines = code.iter().find_map(|code| since(code.outdated_lines, code));
        let outdated: Vec<_> = by_code.or_else(by_test).into_iter().chain(of_lines).collect();
        if outcome == TestOutcome::default()
            && execution == Execution::Unknown
            && outdated.is_empty()
        {
            return Ok(());
        }
        insert!(self.sql(), "INSERT INTO verifications", {
            id: requirement.id,
            verification: Some(outcome.verification).filter(|&own| own != Verification::Unknown),
            failed_cases: json_unless_default(&outcome.failures),
            is_flaky: outcome.is_flaky,
            oldest_report: outcome.oldest_report,
            outdated_reports: json_unless_default(&outdated),
            execution: Some(execution).filter(|&own| own != Execution::Unknown),
            is_unrun: matches!(execution, Execution::Unrun | Execution::Others)
                && requirement.needs.contains(&Need::Test),
        })
    }

    fn own_execution(
        &self,
        id: &str,
        code: &[&AnnotationEvidence],
        linker: &Linker,
    ) -> Result<Execution> {
        let lines: Vec<_> = code.iter().map(|own| &own.lines).collect();
        let mut own = BTreeSet::new();
        if lines.iter().any(|lines| lines.contexts.is_some()) {
            own = self.sql().all(OWN_CONTEXTS, [id], |row| row.get::<_, usize>(0))?;
        }
        let known =
            execution(&lines, |context| own.contains(&context) || !linker.is_one_test(context));
        // The code whose line coverage is outdated may be the code that ran.
        let is_open =
            known != Execution::Run && code.iter().any(|own| own.outdated_lines.is_some());
        Ok(if is_open { Execution::Unknown } else { known })
    }

    /// Any failed child fails a parent, but only the children that count can make it pass.
    // @req SCS-COV-003
    fn add_children(
        &self,
        TouchedRequirement { id, rolls_up, .. }: &TouchedRequirement,
        children: &[roll_up::Child],
        outcome: &mut TestOutcome,
        execution: &mut Execution,
    ) -> Result<()> {
        if *rolls_up {
            outcome.verification = roll_up::verification(outcome.verification, children);
            if *execution == Execution::Unknown {
                *execution = roll_up::execution(children);
            }
            let query = format!("SELECT min(oldest_report) {CHILDREN} AND counts_for_parents");
            let oldest_report = self.sql().value(&query, [id])?;
            outcome.merge(&TestOutcome { oldest_report, ..TestOutcome::default() });
        }
        let query = format!(
            "SELECT failed_cases {CHILDREN} AND verification = 'failed'
            AND coalesce(state, '') NOT IN ('retired', 'waived')"
        );
        self.sql().each(&query, [id], |row| {
            let failures = json_or_default(row, 0)?;
            let verification = Verification::Failed;
            outcome.merge(&TestOutcome { verification, failures, ..TestOutcome::default() });
            Ok(())
        })
    }
}

/// The outcome of a requirement's own `tests`. Its code has changed since the report
/// `code_outdates`. If every pass is outdated and a skip is not, the skip wins.
// @req SCS-RES-010
fn own_outcome(tests: &[&AnnotationEvidence], code_outdates: Option<usize>) -> TestOutcome {
    let mut outcome = TestOutcome::default();
    let [mut has_current_pass, mut has_current_skip] = [false; 2];
    for AnnotationEvidence { tests, outdates, .. } in tests {
        outcome.merge(tests);
        has_current_pass |= tests.newest_pass > code_outdates.max(*outdates);
        has_current_skip |= tests.newest_skip > code_outdates.max(*outdates);
    }
    if outcome.verification == Verification::Passed && !has_current_pass && has_current_skip {
        outcome.verification = Verification::Skipped;
    }
    outcome
}

fn annotation_evidence(row: &Row) -> rusqlite::Result<AnnotationEvidence> {
    use annotation::*;
    Ok(AnnotationEvidence {
        kind: row.get(TYPE)?,
        stated_kind: row.get(KIND)?,
        file: row.get(PATH)?,
        outdates: row.get(OUTDATES)?,
        tests: json_or_default(row, OUTCOME)?,
        lines: AnnotatedLines {
            run: row.get(LINES_RUN)?,
            total: row.get(LINES_TOTAL)?,
            contexts: json_or_default(row, CONTEXTS)?,
        },
        outdated_lines: row.get(OUTDATED_LINES)?,
    })
}
