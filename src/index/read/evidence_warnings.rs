//! The warnings about evidence that is weaker than it looks.

use std::collections::BTreeMap;

use super::reader::Reader;
use crate::index::db::{Json, Result};
use crate::model::{BlindSpot, Diagnostic, NoTestReason, OutdatedReport};
use crate::text::counted;

/// Of more outdated reports than this, the others are only counted.
const MAX_REPORTS: usize = 5;

impl Reader<'_> {
    // @req SCS-RES-005
    pub(super) fn no_test_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT f.path, m.line, no_test, group_concat(req_id, ', ' ORDER BY req_id)
            FROM markers m INDEXED BY markers_on_no_test CROSS JOIN annotations a ON a.marker = m.id
            CROSS JOIN requirements e ON e.id = req_id CROSS JOIN files f ON f.id = m.file
            WHERE no_test IS NOT NULL GROUP BY 1, 2 ORDER BY 1, 2";
        self.0.all(query, [], |row| {
            let (file, line, reason, ids): (String, u32, _, String) = row.try_into()?;
            let (place, remedy) = match reason {
                NoTestReason::CommentedOut => ("in commented-out code", "restore the test"),
                NoTestReason::Todo => ("in a TODO", "write the test"),
                NoTestReason::AtEnd => ("at the end of its file or group", "move it above a test"),
            };
            let message = format_args!(
                "the marker for {ids} is {place}, so it stands on no test and earns no pass; {remedy}, or remove the marker"
            );
            Ok(Diagnostic::at(file, line, message))
        })
    }

    /// A failed case whose `req` property is an orphan was meant to fail some requirement.
    // @req SCS-RES-009
    pub(super) fn orphan_failure_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT f.path, m.line, m.symbol, req_id
            FROM files f INDEXED BY report_files CROSS JOIN markers m ON m.file = f.id
            CROSS JOIN marker_results r ON r.marker = m.id CROSS JOIN annotations USING (marker)
            WHERE is_report AND verification = 'failed'
                AND req_id NOT IN (SELECT id FROM requirements)
            ORDER BY 1, 2, 3, 4";
        self.0.all(query, [], |row| {
            let (file, line, case, id): (String, u32, String, String) = row.try_into()?;
            let message = format_args!(
                "`{case}` failed, and names {id}, which is not a requirement; make it pass, and correct its `req` property"
            );
            Ok(Diagnostic::at(file, line, message).marking(BlindSpot::Failure))
        })
    }

    /// One warning for each outdated report.
    // @req SCS-RES-010
    pub(super) fn outdated_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT outdated_reports, count(*), min(id)
            FROM verifications INDEXED BY outdated_evidence CROSS JOIN requirements USING (id)
            WHERE outdated_reports IS NOT NULL AND state IS NULL GROUP BY 1 ORDER BY 3";
        let mut by_report = BTreeMap::new();
        self.0.each(query, [], |row| {
            let (Json::<Vec<OutdatedReport>>(reports), count, id): (_, u64, String) =
                row.try_into()?;
            for OutdatedReport { report, file, .. } in reports {
                by_report.entry(report).or_insert((0, id.clone(), file)).0 += count;
            }
            Ok(())
        })?;
        let others = by_report.len().saturating_sub(MAX_REPORTS);
        let warning = |(report, (count, id, file))| {
            let message = format_args!(
                "this report is outdated for {}, such as {id}, because {file} has changed since; run the tests again",
                counted(count, "requirement")
            );
            Diagnostic::in_file(report, message)
        };
        let mut warnings: Vec<_> = by_report.into_iter().take(MAX_REPORTS).map(warning).collect();
        if others > 0 {
            let others = counted(others, "other report");
            warnings.push(Diagnostic::new(format_args!(
                "the code or the tests are also newer than {others}"
            )));
        }
        Ok(warnings)
    }
}
