//! Turns findings, warnings and errors into diagnostics.

use std::collections::{BTreeMap, HashSet};

use gen_lsp_types::{
    self as lsp, DiagnosticSeverity, MessageType, PublishDiagnosticsNotification,
    PublishDiagnosticsParams, Range, ShowMessageNotification, ShowMessageParams,
};

use super::ids;
use super::session::Session;
use super::transport::notify;
use crate::index;
use crate::indexer::now;
use crate::model::{
    Diagnostic, FindingKind, Page, Report, ReportDetail, RequirementFilter, RequirementState, Sort,
    Vocabulary,
};
use crate::report::{self, Finding};

const RETIRED: &str = "retired";

#[derive(Clone, Default, PartialEq)]
struct Problem {
    range: Range,
    severity: Option<DiagnosticSeverity>,
    code: Option<&'static str>,
    message: String,
    line: u32,
    /// The id to underline.
    id: String,
    replacements: Vec<String>,
    is_ambiguous: bool,
}

/// An id that names no requirement, and the ids that it may have meant.
pub struct Fixable<'p> {
    pub id: &'p str,
    pub replacements: &'p [String],
    pub diagnostic: lsp::Diagnostic,
    pub is_ambiguous: bool,
    pub is_under_cursor: bool,
}

impl Problem {
    fn diagnostic(&self) -> lsp::Diagnostic {
        lsp::Diagnostic {
            range: self.range,
            severity: self.severity,
            code: self.code.map(|code| code.to_owned().into()),
            source: Some(env!("CARGO_PKG_NAME").into()),
            message: self.message.clone().into(),
            ..lsp::Diagnostic::default()
        }
    }
}

/// The problems that have been sent to the editor.
#[derive(Default)]
pub struct Problems {
    by_file: BTreeMap<String, Vec<Problem>>,
    /// The problems that belong to no file.
    general: Vec<String>,
}

impl Problems {
    /// Sends the diagnostics of each file whose problems have changed.
    // @req SCS-EDIT-001
    pub fn publish(&mut self, session: &Session) {
        let mut new = Self::default();
        for error in &session.errors {
            new.add_diagnostic(session, error, DiagnosticSeverity::Error);
        }
        if let Err(error) = new.add_findings(session) {
            new.general.push(error.to_string());
        }
        for (file, problems) in &mut new.by_file {
            place(session, file, problems);
        }
        let cleared = self.by_file.keys().filter(|file| !new.by_file.contains_key(*file));
        for file in cleared
            .chain(new.by_file.keys())
            .filter(|file| self.by_file.get(*file) != new.by_file.get(*file))
        {
            let Some(uri) = session.uri(file) else { continue };
            let problems = new.by_file.get(file).into_iter().flatten();
            let diagnostics = problems.map(Problem::diagnostic).collect();
            notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
                uri,
                version: None,
                diagnostics,
            });
        }
        for message in new.general.iter().filter(|message| !self.general.contains(message)) {
            notify::<ShowMessageNotification>(ShowMessageParams {
                kind: MessageType::Warning,
                message: format!("sdd-coverage: {message}"),
            });
        }
        *self = new;
    }

    /// The problems on the lines of `range` that another id or a feature would mend. If the cursor
    /// is on no id and the line has only one, that one counts as under the cursor.
    // @req SCS-EDIT-005
    pub fn fixable(&self, file: &str, range: Range) -> Vec<Fixable<'_>> {
        let is_near = |problem: &&Problem| {
            (problem.is_ambiguous || !problem.replacements.is_empty())
                && (range.start.line..=range.end.line).contains(&problem.range.start.line)
        };
        let near: Vec<_> = self.by_file.get(file).into_iter().flatten().filter(is_near).collect();
        let is_touched = |own: Range| own.start <= range.end && range.start <= own.end;
        let fixable = near.iter().map(|problem| Fixable {
            id: &problem.id,
            replacements: &problem.replacements,
            diagnostic: problem.diagnostic(),
            is_ambiguous: problem.is_ambiguous,
            is_under_cursor: near.len() == 1 || is_touched(problem.range),
        });
        fixable.collect()
    }

    fn add_findings(&mut self, session: &Session) -> index::Result<()> {
        let reader = session.reader();
        // If no requirements have been read, every annotation would be an orphan.
        if reader.summary()?.scanned_at.is_none() {
            return Ok(());
        }
        let report = reader.report(now(), ReportDetail::Findings)?;
        // Skip blind spots, which have no id. They are added with the warnings below.
        for finding in report::gaps(&report)
            .iter()
            .chain(&report::orphans(&report))
            .filter(|found| !found.id.is_empty())
        {
            self.add(finding.file, of_finding(finding));
        }
        self.add_unrun_code(&report);
        let mut retired = Vec::new();
        let filter = RequirementFilter {
            states: vec![RequirementState::Retired],
            ..RequirementFilter::default()
        };
        reader.requirements(&filter, Sort::default(), Page::default(), |found| {
            retired.push(found.id)
        })?;
        for id in &retired {
            for found in reader.annotations_of(id)? {
                let message = format!("{id} is retired. Remove this, or cite what took its place.");
                let problem = Problem {
                    severity: Some(DiagnosticSeverity::Warning),
                    code: Some(RETIRED),
                    message,
                    line: found.line,
                    id: id.clone(),
                    ..Problem::default()
                };
                self.add(&found.file, problem);
            }
        }
        // Skip the warnings about retired ids, because each such annotation was added above.
        let said = reader.retired_warnings()?;
        for warning in report.warnings.iter().filter(|warning| !said.contains(warning)) {
            self.add_diagnostic(session, warning, DiagnosticSeverity::Warning);
        }
        Ok(())
    }

    /// A finding is shown at its requirement. Code that never ran is marked where it stands too.
    // @req SCS-LINE-005
    fn add_unrun_code(&mut self, report: &Report) {
        let unrun = report.requirements.iter().filter(|requirement| requirement.is_unrun);
        let ids: HashSet<_> = unrun.map(|requirement| &requirement.id).collect();
        for code in report.annotations.iter().filter(|own| ids.contains(&own.req_id)) {
            let id = code.req_id.clone();
            let message = match code.lines_run {
                Some(0) => format!("No test ran this code of {id}."),
                Some(_) => format!("This code ran, but in no test of {id}."),
                None => continue,
            };
            let problem = Problem {
                severity: Some(DiagnosticSeverity::Information),
                code: Some(FindingKind::Unrun.as_str()),
                message,
                line: code.line,
                id,
                ..Problem::default()
            };
            self.add(&code.file, problem);
        }
    }

    fn add_diagnostic(
        &mut self,
        session: &Session,
        diagnostic: &Diagnostic,
        severity: DiagnosticSeverity,
    ) {
        match diagnostic.file.as_ref().filter(|file| session.is_file(file)) {
            Some(file) => {
                let line = diagnostic.line.unwrap_or(1);
                self.add(
                    file,
                    Problem {
                        severity: Some(severity),
                        message: diagnostic.message.clone(),
                        line,
                        ..Problem::default()
                    },
                );
            }
            None => self.general.push(diagnostic.to_string()),
        }
    }

    fn add(&mut self, file: &str, problem: Problem) {
        self.by_file.entry(file.into()).or_default().push(problem);
    }
}

fn of_finding(finding: &Finding) -> Problem {
    let severity = match finding.kind {
        FindingKind::Orphans | FindingKind::Failed | FindingKind::Links => {
            DiagnosticSeverity::Error
        }
        FindingKind::Changed
        | FindingKind::Outdated
        | FindingKind::Unverified
        | FindingKind::Unreviewed => DiagnosticSeverity::Information,
        _ => DiagnosticSeverity::Warning,
    };
    Problem {
        severity: Some(severity),
        code: Some(finding.kind.as_str()),
        message: finding.sentences(),
        line: finding.line.unwrap_or(1),
        id: finding.id.into(),
        replacements: finding.replacements.iter().map(|&id| id.into()).collect(),
        is_ambiguous: finding.is_ambiguous,
        ..Problem::default()
    }
}

/// Sets the range of each problem. A problem keeps its fixes only if we find the id that they would
/// replace.
fn place(session: &Session, file: &str, problems: &mut [Problem]) {
    let text = session.text(file);
    let annotations = session.reader().annotations_in(file).unwrap_or_default();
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
}
