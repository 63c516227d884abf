//! What is wrong with a project, in words: the one list that every format and gate draws on.

use std::borrow::Cow;

use super::rows::{Row, place, rows};
use crate::model::{CoverageStatus, Drift, FindingKind, Link, Report, Requirement, Verification};
use crate::text::unwrapped;

pub struct Finding<'r> {
    pub kind: FindingKind,
    /// Of the requirement, or what an orphan takes for one.
    pub id: &'r str,
    pub file: &'r str,
    pub line: u32,
    pub problem: String,
    pub advice: String,
}

impl Finding<'_> {
    pub fn place(&self) -> String {
        format!("{}:{}", self.file, self.line)
    }

    /// As SARIF and GitHub both spell it.
    pub fn level(&self) -> &'static str {
        if self.is_severe() { "error" } else { "warning" }
    }

    pub fn is_severe(&self) -> bool {
        matches!(self.kind, FindingKind::Missing | FindingKind::Orphans | FindingKind::Failed)
    }

    pub fn sentences(&self) -> String {
        format!("{} {}", self.problem, self.advice)
    }
}

pub fn heading(kind: FindingKind) -> &'static str {
    match kind {
        FindingKind::Missing => "Not implemented",
        FindingKind::Partial => "Needs tests",
        FindingKind::Orphans => "Orphan",
        FindingKind::Stale => "Requirement changed since it was accepted",
        FindingKind::Changed => "Code changed since it was accepted",
        FindingKind::Failed => "Tests failed",
        FindingKind::Unverified => "No passing test",
    }
}

pub fn has_finding(requirement: &Requirement, kind: FindingKind) -> bool {
    match kind {
        FindingKind::Missing => requirement.status == CoverageStatus::Missing,
        FindingKind::Partial => requirement.status == CoverageStatus::Partial,
        FindingKind::Orphans => false,
        FindingKind::Stale => requirement.drift == Some(Drift::Stale),
        FindingKind::Changed => requirement.code_changed,
        FindingKind::Failed => requirement.verification == Some(Verification::Failed),
        FindingKind::Unverified => requirement.verification != Some(Verification::Passed),
    }
}

/// All findings, grouped by kind.
pub fn findings(report: &Report) -> Vec<Finding<'_>> {
    let mut all = gaps(report);
    all.extend(orphans(report));
    all.sort_by_key(|finding| finding.kind);
    all
}

/// What the requirements lack.
pub fn gaps(report: &Report) -> Vec<Finding<'_>> {
    const KINDS: [FindingKind; 6] = [
        FindingKind::Missing,
        FindingKind::Partial,
        FindingKind::Stale,
        FindingKind::Changed,
        FindingKind::Failed,
        FindingKind::Unverified,
    ];
    rows(report)
        .iter()
        .flat_map(|row| KINDS.into_iter().filter_map(|kind| gap(row, kind)))
        .collect()
}

fn gap<'r>(row: &Row<'r>, kind: FindingKind) -> Option<Finding<'r>> {
    let requirement = Some(row.requirement).filter(|requirement| has_finding(requirement, kind))?;
    let id = &requirement.id;
    let accept = || format!("Review it, then run: sdd-coverage accept {}", shell_word(id));
    let (problem, advice) = match kind {
        FindingKind::Missing if row.tests.is_empty() => (
            "is not implemented".into(),
            format!("Put `@req {id}` in a comment on its code and on a test."),
        ),
        FindingKind::Missing => (
            "has tests but no implementation".into(),
            format!("Put `@req {id}` in a comment on the code that they test."),
        ),
        FindingKind::Partial => (
            format!("is implemented at {} but has no test", place(row.code.first()?)),
            format!("Put `@req {id}` in a comment on a test."),
        ),
        FindingKind::Stale => ("is stale: its text has changed".into(), accept()),
        FindingKind::Changed => ("has changed code".into(), accept()),
        FindingKind::Failed => {
            let test = row.tests.iter().find(|test| test.result == Some(Verification::Failed));
            (
                test.map_or("has a failed test".into(), |test| {
                    format!("has a failed test at {}", place(test))
                }),
                "Make it pass.".into(),
            )
        }
        // Without results, or without tests, this would only repeat another finding.
        FindingKind::Unverified => {
            match requirement.verification.filter(|_| !row.tests.is_empty())? {
                Verification::Skipped => ("has only skipped tests".into(), "Run them.".into()),
                Verification::Unknown => (
                    "has no test in the results".into(),
                    "Run its tests, and pass their report to --results.".into(),
                ),
                _ => return None,
            }
        }
        FindingKind::Orphans => return None,
    };
    let problem = format!("{id} ({}) {problem}.", unwrapped(&requirement.title));
    Some(Finding { kind, id, file: &requirement.file, line: requirement.line, problem, advice })
}

// @req SCS-COV-002
pub fn orphans(report: &Report) -> Vec<Finding<'_>> {
    let orphan = |who: &str, id, file, line, link: &Link| Finding {
        kind: FindingKind::Orphans,
        id,
        file,
        line,
        problem: format!("{who} names {id}, which is not a requirement."),
        advice: link
            .suggestion
            .as_ref()
            .map_or("Correct the id, or define the requirement.".into(), |meant| {
                format!("Did you mean {meant}?")
            }),
    };
    let annotations = report.annotations.iter().filter(|annotation| annotation.link.orphan);
    let annotations = annotations
        .map(|found| orphan("An annotation", &found.req_id, &found.file, found.line, &found.link));
    let tasks = report.tasks.iter().filter(|task| task.link.orphan);
    let tasks = tasks.map(|task| {
        orphan(
            &format!("Task {}", task.id),
            &task.requirement_id,
            &task.file,
            task.line,
            &task.link,
        )
    });
    annotations.chain(tasks).collect()
}

/// `word` as a shell must be given it.
// @req SCS-REP-003
fn shell_word(word: &str) -> Cow<'_, str> {
    if crate::model::id::leading_word(word) == word {
        return word.into();
    }
    format!("-- '{}'", word.replace('\'', r"'\''")).into()
}
