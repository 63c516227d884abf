//! Turns findings, warnings and errors into diagnostics, and offers fixes for them.

use std::collections::BTreeMap;

use serde::Serialize;
use serde_json::{Value, json};

use super::ids;
use super::position::Range;
use super::session::Session;
use super::transport::notify;
use crate::index;
use crate::indexer::now;
use crate::model::{
    Diagnostic, FindingKind, Page, ReportDetail, RequirementFilter, RequirementState, Sort,
    Vocabulary,
};
use crate::report::{self, Finding};

const ERROR: u8 = 1;
const WARNING: u8 = 2;
const INFORMATION: u8 = 3;
const RETIRED: &str = "retired";

#[derive(Clone, Default, PartialEq, Serialize)]
struct Problem {
    range: Range,
    severity: u8,
    source: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<&'static str>,
    message: String,
    #[serde(skip)]
    line: u32,
    /// The id to underline.
    #[serde(skip)]
    id: String,
    #[serde(skip)]
    replacements: Vec<String>,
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
            new.add_diagnostic(session, error, ERROR);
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
            let diagnostics = new.by_file.get(file).map_or(&[][..], Vec::as_slice);
            notify(
                "textDocument/publishDiagnostics",
                &json!({ "uri": session.uri(file), "diagnostics": diagnostics }),
            );
        }
        for message in new.general.iter().filter(|message| !self.general.contains(message)) {
            notify(
                "window/showMessage",
                &json!({ "type": WARNING, "message": format!("sdd-coverage: {message}") }),
            );
        }
        *self = new;
    }

    pub fn fixes(&self, uri: &str, file: &str, range: Range) -> Vec<Value> {
        let is_near = |problem: &&Problem| {
            (range.start.line..=range.end.line).contains(&problem.range.start.line)
        };
        let mut actions = Vec::new();
        for problem in self.by_file.get(file).into_iter().flatten().filter(is_near) {
            actions.extend(problem.replacements.iter().map(|id| {
                json!({
                    "title": format!("Change {} to {id}", problem.id),
                    "kind": "quickfix",
                    "diagnostics": [problem],
                    "isPreferred": problem.replacements.len() == 1,
                    "edit": { "changes": { uri: [{ "range": problem.range, "newText": id }] } },
                })
            }));
        }
        actions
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
                    severity: WARNING,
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
            self.add_diagnostic(session, warning, WARNING);
        }
        Ok(())
    }

    fn add_diagnostic(&mut self, session: &Session, diagnostic: &Diagnostic, severity: u8) {
        match diagnostic.file.as_ref().filter(|file| session.is_file(file)) {
            Some(file) => {
                let line = diagnostic.line.unwrap_or(1);
                self.add(
                    file,
                    Problem {
                        severity,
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
        self.by_file
            .entry(file.into())
            .or_default()
            .push(Problem { source: env!("CARGO_PKG_NAME"), ..problem });
    }
}

fn of_finding(finding: &Finding) -> Problem {
    let severity = match finding.kind {
        FindingKind::Orphans | FindingKind::Failed | FindingKind::Links => ERROR,
        FindingKind::Changed | FindingKind::Unverified => INFORMATION,
        _ => WARNING,
    };
    Problem {
        severity,
        code: Some(finding.kind.as_str()),
        message: finding.sentences(),
        line: finding.line.unwrap_or(1),
        id: finding.id.into(),
        replacements: finding.replacements.iter().map(|&id| id.into()).collect(),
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
