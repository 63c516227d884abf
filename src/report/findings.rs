//! What is wrong with a project, in words: the one list that every format and gate draws on.

use std::borrow::Cow;

use super::rows::{Row, place, rows};
use crate::model::{
    CoverageStatus, Diagnostic, Drift, Failure, FindingKind, Link, Report, Requirement,
    Verification, Vocabulary,
};
use crate::text::{shortened, unwrapped};

/// More would bury the finding. `show` and the JSON have the rest.
const MAX_FAILURES: usize = 3;
const MAX_MESSAGE_BYTES: usize = 300;

pub struct Finding<'r> {
    pub kind: FindingKind,
    /// Of the requirement, or what an orphan takes for one. Empty for a blind spot.
    pub id: &'r str,
    pub file: &'r str,
    pub line: Option<u32>,
    pub problem: String,
    /// The failed cases, a line each.
    pub details: Vec<String>,
    pub advice: String,
}

impl Finding<'_> {
    pub fn place(&self) -> String {
        self.line.map_or(self.file.into(), |line| format!("{}:{line}", self.file))
    }

    pub fn is_severe(&self) -> bool {
        use FindingKind::{Failed, Missing, Orphans, Unread};
        matches!(self.kind, Missing | Orphans | Failed | Unread)
    }

    pub fn sentences(&self) -> String {
        let details: String = self
            .details
            .iter()
            .map(|detail| format!(" {}.", detail.trim_end_matches('.')))
            .collect();
        format!("{}{details} {}", self.problem, self.advice)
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
        FindingKind::Unread => "Not read",
    }
}

/// What a kind of finding means, and what to do about it.
pub fn explanation(kind: FindingKind) -> (&'static str, &'static str) {
    match kind {
        FindingKind::Missing => (
            "No code is annotated with this requirement.",
            "Put `@req` and its id in a comment on the code that implements it.",
        ),
        FindingKind::Partial => (
            "The requirement is implemented, but no test is annotated with it.",
            "Put `@req` and its id in a comment on a test.",
        ),
        FindingKind::Orphans => (
            "An annotation or a task names an id that no requirement has.",
            "Correct the id, or define the requirement.",
        ),
        FindingKind::Stale => (
            "The requirement's text has changed since it was accepted.",
            "Check its code against the new text, then run `sdd-coverage accept` with its id.",
        ),
        FindingKind::Changed => (
            "The requirement's annotated code has changed since it was accepted.",
            "Check the code against the text, then run `sdd-coverage accept` with its id.",
        ),
        FindingKind::Failed => (
            "A test of the requirement failed, or a test failed that could be any requirement's.",
            "Make the test pass.",
        ),
        FindingKind::Unverified => (
            "The test results hold no pass for the requirement.",
            "Run its tests, and pass their report to `--results`.",
        ),
        FindingKind::Unread => (
            "A file or folder was skipped, and could have changed the verdict.",
            "Mend what the message names, or leave it out with `--exclude`.",
        ),
    }
}

pub fn has_finding(requirement: &Requirement, kind: FindingKind) -> bool {
    match kind {
        FindingKind::Missing => requirement.status == CoverageStatus::Missing,
        FindingKind::Partial => requirement.status == CoverageStatus::Partial,
        FindingKind::Orphans | FindingKind::Unread => false,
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

/// What the requirements lack, and what kept the tool from seeing all.
pub fn gaps(report: &Report) -> Vec<Finding<'_>> {
    let mut gaps = Vec::new();
    for row in rows(report) {
        gaps.extend(FindingKind::ALL.iter().filter_map(|&kind| gap(&row, kind)));
    }
    gaps.extend(report.warnings.iter().filter_map(blind_spot));
    gaps
}

// @req SCS-GATE-004, SCS-RES-003
pub fn blind_spot(warning: &Diagnostic) -> Option<Finding<'_>> {
    let kind = warning.blind_spot?.finding();
    let (problem, advice) = warning.message.rsplit_once("; ").unwrap_or((&warning.message, ""));
    let file = warning.file.as_deref().unwrap_or(".");
    Some(Finding {
        kind,
        id: "",
        file,
        line: warning.line,
        problem: sentence(problem),
        details: Vec::new(),
        advice: sentence(advice),
    })
}

fn sentence(words: &str) -> String {
    let mut letters = words.chars();
    letters
        .next()
        .map_or(String::new(), |first| format!("{}{}.", first.to_uppercase(), letters.as_str()))
}

// @req SCS-RES-004
fn failure_lines(failures: &[Failure]) -> Vec<String> {
    let line = |Failure { name, message, .. }: &Failure| {
        format!("{name}: {}", shortened(&unwrapped(message), MAX_MESSAGE_BYTES))
    };
    let mut lines: Vec<_> = failures.iter().take(MAX_FAILURES).map(line).collect();
    if failures.len() > MAX_FAILURES {
        lines.push("And more, which `sdd-coverage show` lists".into());
    }
    lines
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
        FindingKind::Orphans | FindingKind::Unread => return None,
    };
    let problem = format!("{id} ({}) {problem}.", unwrapped(&requirement.title));
    let details =
        if kind == FindingKind::Failed { failure_lines(&requirement.failures) } else { Vec::new() };
    Some(Finding {
        kind,
        id,
        file: &requirement.file,
        line: Some(requirement.line),
        problem,
        details,
        advice,
    })
}

// @req SCS-COV-002
pub fn orphans(report: &Report) -> Vec<Finding<'_>> {
    let orphan = |who: &str, id, file, line, link: &Link| Finding {
        kind: FindingKind::Orphans,
        id,
        file,
        line: Some(line),
        details: Vec::new(),
        problem: format!("{who} names {id}, which is not a requirement."),
        advice: link
            .suggestion
            .as_ref()
            .map_or(explanation(FindingKind::Orphans).1.into(), |meant| {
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
