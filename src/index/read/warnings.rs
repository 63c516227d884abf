//! Collects all warnings for the user.

use super::reader::Reader;
use crate::index::db::{Json, Result, diagnostic, is_gone};
use crate::lock::LOCK_FILE;
use crate::model::{BlindSpot, BrokenLink, Diagnostic, Doubt, EvidenceKind, LinkProblem};
use crate::text::counted;

impl Reader<'_> {
    /// The warnings that were stored while files were read. They include all that is unread.
    pub(super) fn stored_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT file, line, message, blind_spot FROM warnings
            UNION ALL SELECT iif(path = '', '.', path), NULL, warning, iif(unread, ?, NULL)
            FROM files INDEXED BY files_with_warnings
            WHERE warning IS NOT NULL ORDER BY 1, 2, 3";
        self.0.all(query, [BlindSpot::Source], diagnostic)
    }

    pub fn warnings(self) -> Result<Vec<Diagnostic>> {
        let mut warnings = self.stored_warnings()?;
        warnings.extend(self.orphan_failure_warnings()?);
        warnings.extend(self.outdated_warnings()?);
        warnings.extend(self.no_test_warnings()?);
        warnings.extend(self.attachment_warnings()?);
        warnings.extend(self.design_warnings()?);
        warnings.extend(self.retired_warnings()?);
        warnings.extend(self.unknown_feature_warnings()?);
        warnings.extend(self.old_lock_warnings()?);
        Ok(warnings)
    }

    fn attachment_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = concat!(
            "SELECT e.id, e.file, e.line, label
            FROM attachments a CROSS JOIN requirements e ON e.id = req_id WHERE ",
            is_gone!(),
            " ORDER BY 2, 3, 4"
        );
        self.0.all(query, [], |row| {
            let (id, file, line, label): (String, String, u32, String) = row.try_into()?;
            Ok(Diagnostic::at(
                file,
                line,
                format_args!(
                    "{id} {}",
                    BrokenLink { id: label, problem: LinkProblem::MissingFile }
                ),
            ))
        })
    }

    /// A warning for each unknown id in a design record, if any requirement needs a design.
    // @req SCS-COV-014
    fn design_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT path, line, req_id FROM records
            CROSS JOIN markers m ON m.id = marker CROSS JOIN files f ON f.id = m.file
            WHERE m.kind = ?1 AND req_id NOT IN (SELECT id FROM requirements) AND EXISTS (
                SELECT 1 FROM requirements, json_each(demands, '$.kinds')
                WHERE takes_any_tag AND value = ?1
            ) ORDER BY 1, 2, 3";
        self.0.all(query, [EvidenceKind::DESIGN], |row| {
            let (file, line, id): (String, u32, String) = row.try_into()?;
            let message = format_args!("this design implements {id}, which is not a requirement");
            Ok(Diagnostic::at(file, line, message))
        })
    }

    /// One warning for each retired requirement that still has annotations, at the first of them.
    // @req SCS-COV-004
    pub fn retired_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT e.id, count(*), f.path, m.line,
            min(f.path || char(1) || printf('%010d', m.line))
            FROM requirements e INDEXED BY retired_requirements
            CROSS JOIN annotations a ON a.req_id = e.id
            CROSS JOIN markers m ON m.id = a.marker CROSS JOIN files f ON f.id = m.file
            WHERE e.state = 'retired' GROUP BY e.id ORDER BY 5";
        self.0.all(query, [], |row| {
            let (id, count, file, line): (String, u64, String, u32) = row.try_into()?;
            let message = format_args!(
                "{id} is retired, and still has {}; remove them, or cite what took its place",
                counted(count, "annotation")
            );
            Ok(Diagnostic::at(file, line, message))
        })
    }

    /// One warning for each feature that comments name and that has no spec, at its first number.
    // @req SCS-COV-009
    pub fn unknown_feature_warnings(self) -> Result<Vec<Diagnostic>> {
        let query = "SELECT doubt, count(*), f.path, m.line,
            min(f.path || char(1) || printf('%010d', m.line))
            FROM annotations a INDEXED BY doubted_annotations
            CROSS JOIN markers m ON m.id = a.marker CROSS JOIN files f ON f.id = m.file
            WHERE doubt IS NOT NULL GROUP BY doubt ORDER BY 5";
        let warnings: Vec<_> = self.0.all(query, [], |row| {
            let (Json(doubt), count, file, line): (_, u64, String, u32) = row.try_into()?;
            let Doubt::UnknownFeature(name) = doubt else { return Ok(None) };
            let message = format_args!(
                "the feature `{name}` has no spec, so nothing is credited with its {}; restore the spec, or correct the name",
                counted(count, "reference")
            );
            Ok(Some(Diagnostic::at(file, line, message)))
        })?;
        Ok(warnings.into_iter().flatten().collect())
    }

    /// Warns if the lock covers less code or text than the current rules do, because an edit could
    /// then go unnoticed.
    // @req SCS-DRIFT-003, SCS-DRIFT-006
    fn old_lock_warnings(self) -> Result<Vec<Diagnostic>> {
        let code = "coverage c USING (id)
            WHERE l.is_v1 AND l.code_print = c.code_print_v1 AND c.code_print != c.code_print_v1";
        let text = "requirements e USING (id)
            WHERE l.full_print IS NULL AND l.text_print = e.text_print AND e.full_print != e.text_print";
        let mut warnings = Vec::new();
        for (rest, what) in [
            (code, "version 1 may not see every edit to the code"),
            (text, "it is from an earlier release, and sees no edit to the fields or links"),
        ] {
            let query = format!("SELECT count(*), min(id) FROM locks l CROSS JOIN {rest}");
            if let (count @ 1u64.., Some::<String>(first)) =
                self.0.one(&query, [], |row| row.try_into())?
            {
                let message = format_args!(
                    "{what} of {}, such as {first}; upgrade it with `sdd-coverage accept --upgrade`",
                    counted(count, "requirement"),
                );
                warnings.push(Diagnostic::in_file(LOCK_FILE, message));
            }
        }
        Ok(warnings)
    }
}
