//! Finds the place, the severity and the cause of each finding, warning and error.

use std::collections::{BTreeMap, HashSet};

use gen_lsp_types::{DiagnosticSeverity, MessageType, Range};

use super::files::ProjectFiles;
use super::ids;
use crate::index::{Reader, Result};
use crate::model::{
    Diagnostic, FindingKind, Page, Report, RequirementState, Sort, TaskFilter, Vocabulary,
};
use crate::report::{self, Finding};

const RETIRED: &str = "retired";

pub struct Problem {
    pub range: Range,
    pub severity: DiagnosticSeverity,
    pub code: Option<&'static str>,
    pub message: String,
    /// The problems of a file that have the same code and cause have one fix.
    pub cause: String,
    line: u32,
    /// The id to underline.
    pub id: String,
    /// The ids that `id` may have meant.
    pub replacements: Vec<String>,
    pub is_ambiguous: bool,
}

impl Problem {
    /// A problem whose cause is its message. `place` sets its range.
    fn new(severity: DiagnosticSeverity, line: u32, id: &str, message: String) -> Self {
        Self {
            range: Range::default(),
            severity,
            code: None,
            cause: message.clone(),
            message,
            line,
            id: id.into(),
            replacements: Vec::new(),
            is_ambiguous: false,
        }
    }
}

/// The problems of a whole project.
#[derive(Default)]
pub struct Problems {
    pub by_file: BTreeMap<String, Vec<Problem>>,
    /// The problems that belong to no file.
    pub general: Vec<(MessageType, String)>,
}

impl Problems {
    pub fn of_errors(files: &ProjectFiles, errors: &[Diagnostic]) -> Self {
        let mut problems = Self::default();
        for error in errors {
            // A spec is empty for a moment whenever it is written anew. That must not interrupt.
            if files.workspace.as_ref().is_some_and(|own| own.says_no_requirements(error)) {
                problems.general.push((MessageType::Warning, error.to_string()));
            } else {
                problems.add_diagnostic(files, error, DiagnosticSeverity::Error);
            }
        }
        problems
    }

    /// Adds what `report` finds, and gives every problem its range.
    // @req SCS-EDIT-001
    pub fn add_findings(
        &mut self,
        files: &ProjectFiles,
        reader: Reader,
        report: &Report,
    ) -> Result<()> {
        if has_requirements(reader)? {
            let has_links = report.has_links();
            let findings = report::gaps(report).into_iter().chain(report::orphans(report));
            // Skip blind spots, which have no id. They are added with the warnings.
            for finding in findings.filter(|found| !found.id.is_empty()) {
                self.add(finding.file, of_finding(&finding, has_links));
            }
            self.add_unrun_code(report);
            self.add_retired(reader, report)?;
            self.add_warnings(files, reader, report)?;
        }
        for (file, problems) in &mut self.by_file {
            place(files, reader, file, problems)?;
        }
        Ok(())
    }

    /// A finding is shown at its requirement. Code that never ran is marked where it stands too.
    // @req SCS-LINE-005
    fn add_unrun_code(&mut self, report: &Report) {
        let unrun = report.requirements.iter().filter(|requirement| requirement.is_unrun);
        let ids: HashSet<_> = unrun.map(|requirement| &requirement.id).collect();
        for code in report.annotations.iter().filter(|own| ids.contains(&own.req_id)) {
            let id = &code.req_id;
            let message = match code.lines_run {
                Some(0) => format!("No test ran this code of {id}."),
                Some(_) => format!("This code ran, but in no test of {id}."),
                None => continue,
            };
            let problem = Problem::new(DiagnosticSeverity::Information, code.line, id, message);
            self.add(&code.file, Problem { code: Some(FindingKind::Unrun.as_str()), ..problem });
        }
    }

    fn add_retired(&mut self, reader: Reader, report: &Report) -> Result<()> {
        let retired =
            report.set_aside.iter().filter(|own| own.state == Some(RequirementState::Retired));
        for id in retired.map(|requirement| &requirement.id) {
            for found in reader.annotations_of(id)? {
                let message = format!("{id} is retired. Remove this, or cite what took its place.");
                let problem = Problem::new(DiagnosticSeverity::Warning, found.line, id, message);
                self.add(&found.file, Problem { code: Some(RETIRED), ..problem });
            }
        }
        Ok(())
    }

    /// Adds the warnings, except those that only repeat a retired id, an orphan or a broken link.
    fn add_warnings(
        &mut self,
        files: &ProjectFiles,
        reader: Reader,
        report: &Report,
    ) -> Result<()> {
        let mut said: HashSet<_> = reader.retired_warnings()?.into_iter().collect();
        said.extend(reader.unknown_feature_warnings()?);
        for own in &report.requirements {
            let warning = |link| Diagnostic::at(&own.file, own.line, format!("{} {link}", own.id));
            said.extend(own.traits.broken_links.iter().map(warning));
        }
        for warning in report.warnings.iter().filter(|warning| !said.contains(warning)) {
            self.add_diagnostic(files, warning, DiagnosticSeverity::Warning);
        }
        Ok(())
    }

    fn add_diagnostic(
        &mut self,
        files: &ProjectFiles,
        found: &Diagnostic,
        severity: DiagnosticSeverity,
    ) {
        match found.file.as_ref().filter(|file| files.is_file(file)) {
            Some(file) => {
                let mut problem =
                    Problem::new(severity, found.line.unwrap_or(1), "", found.message.clone());
                // A passage that was not read is described as `problem; advice`.
                if let (Some(_), Some((_, advice))) =
                    (found.blind_spot, found.message.rsplit_once("; "))
                {
                    problem.cause = advice.into();
                }
                self.add(file, problem);
            }
            None if severity == DiagnosticSeverity::Error => {
                self.general.push((MessageType::Error, found.to_string()))
            }
            None => self.general.push((MessageType::Warning, found.to_string())),
        }
    }

    fn add(&mut self, file: &str, problem: Problem) {
        self.by_file.entry(file.into()).or_default().push(problem);
    }
}

/// Each reference in one file that names no requirement. This is quick enough for a request.
pub fn orphans_in(files: &ProjectFiles, reader: Reader, file: &str) -> Result<Vec<Problem>> {
    if !has_requirements(reader)? {
        return Ok(Vec::new());
    }
    let mut tasks = Vec::new();
    let filter = TaskFilter { orphans: true, ..TaskFilter::default() };
    reader.tasks(&filter, Sort::default(), Page::default(), |task| tasks.push(task))?;
    tasks.retain(|task| task.file == file);
    let annotations = reader.annotations_in(file)?;
    let findings = report::orphans_among(&annotations, &tasks);
    let mut problems: Vec<_> = findings.iter().map(|finding| of_finding(finding, true)).collect();
    if !problems.is_empty() {
        place(files, reader, file, &mut problems)?;
    }
    Ok(problems)
}

/// Until the requirements have been read once, every annotation would be an orphan.
fn has_requirements(reader: Reader) -> Result<bool> {
    Ok(reader.summary()?.scanned_at.is_some())
}

fn of_finding(finding: &Finding, has_links: bool) -> Problem {
    let line = finding.line.unwrap_or(1);
    Problem {
        code: Some(finding.kind.as_str()),
        cause: cause(finding, has_links),
        replacements: finding.replacements.iter().map(|&id| id.into()).collect(),
        is_ambiguous: finding.is_ambiguous,
        ..Problem::new(severity(finding), line, finding.id, finding.sentences())
    }
}

/// An error is something that is written wrong. What is only not done yet is a hint.
// @req SCS-EDIT-009
fn severity(finding: &Finding) -> DiagnosticSeverity {
    use FindingKind::*;
    match finding.kind {
        Orphans if finding.is_ambiguous || finding.doubt.is_some() => DiagnosticSeverity::Warning,
        Orphans | Failed | Links => DiagnosticSeverity::Error,
        Stale | Unread | Removed | Undelivered | Unrun | Incomplete => DiagnosticSeverity::Warning,
        Changed | Outdated | Unverified | Unreviewed => DiagnosticSeverity::Information,
        Missing | Partial | Overclaimed => DiagnosticSeverity::Hint,
    }
}

/// What findings of one kind must share to have one fix. Empty if their kind is enough, as when one
/// run of the tests mends every `outdated`.
// @req SCS-EDIT-009
fn cause(finding: &Finding, has_links: bool) -> String {
    use FindingKind::*;
    match finding.kind {
        Orphans if finding.is_ambiguous => String::new(),
        Orphans if let Some(doubt) = finding.doubt => format!("{doubt:?}"),
        // Bare numbers that no feature has are left from an earlier spec.
        Orphans if finding.id.chars().all(|c| c.is_ascii_digit() || c == '.') => "numbers".into(),
        Missing if !has_links => String::new(),
        Overclaimed | Outdated | Unverified | Unreviewed => String::new(),
        Undelivered => finding.absent_files.iter().map(|file| format!("{}\n", file.path)).collect(),
        _ => finding.id.into(),
    }
}

/// Sets the range of each problem. A problem keeps its fixes only if we find the id that they would
/// replace.
fn place(files: &ProjectFiles, reader: Reader, file: &str, problems: &mut [Problem]) -> Result<()> {
    let text = files.text(file);
    let annotations = reader.annotations_in(file)?;
    for problem in problems {
        let line = text.line(problem.line);
        let is_reference =
            [Some(FindingKind::Orphans.as_str()), Some(RETIRED)].contains(&problem.code);
        let annotation = annotations
            .iter()
            .find(|found| (found.line, &found.req_id) == (problem.line, &problem.id));
        let written = match annotation {
            Some(annotation) if is_reference => ids::of_annotation(&text, annotation),
            None if is_reference => ids::in_entry(&text, problem.line, &problem.id),
            _ => ids::in_line(line, &problem.id),
        };
        problem.range = written.unwrap_or_else(|| line.whole());
        if written.is_none() {
            problem.replacements.clear();
        }
    }
    Ok(())
}
