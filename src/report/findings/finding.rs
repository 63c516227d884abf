//! One thing that is wrong with a project, and what each kind means.

use crate::model::{Doubt, FindingKind, TaskFile};

pub struct Finding<'r> {
    pub kind: FindingKind,
    pub heading: &'static str,
    /// The id of the requirement or task, or the id that an orphan names. Empty for a blind spot.
    pub id: &'r str,
    pub file: &'r str,
    pub line: Option<u32>,
    pub problem: String,
    /// The problem without the requirement's title, which may be long. `None` if it has no title.
    pub brief: Option<String>,
    /// The gap is in the requirement's children.
    pub is_inherited: bool,
    /// One line for each failed case, or for each file that may have been moved.
    pub details: Vec<String>,
    pub advice: String,
    /// The ids that an orphan may have meant.
    pub replacements: Vec<&'r str>,
    /// The files that a task has not delivered.
    pub absent_files: Vec<&'r TaskFile>,
    pub is_ambiguous: bool,
    /// Why a bare number credits no feature.
    pub doubt: Option<&'r Doubt>,
    /// How many the finding counts for. Many with one cause are listed as one.
    pub count: u64,
}

impl<'r> Finding<'r> {
    pub fn new(
        kind: FindingKind,
        id: &'r str,
        (file, line): (&'r str, Option<u32>),
        problem: String,
        advice: String,
    ) -> Self {
        Self {
            kind,
            heading: heading(kind),
            id,
            file,
            line,
            problem,
            brief: None,
            is_inherited: false,
            details: Vec::new(),
            advice,
            replacements: Vec::new(),
            absent_files: Vec::new(),
            is_ambiguous: false,
            doubt: None,
            count: 1,
        }
    }

    /// The heading of a list of such findings.
    pub fn group_heading(&self) -> &'static str {
        if self.kind == FindingKind::Orphans { "Orphans" } else { self.heading }
    }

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

/// How many gaps, orphans and the like the `findings` stand for.
pub fn total<'f>(findings: impl IntoIterator<Item = &'f Finding<'f>>) -> u64 {
    findings.into_iter().map(|finding| finding.count).sum()
}

/// The heading of a missing requirement that has test annotations.
pub const TESTED_ONLY: &str = "Tested only";
/// The heading of a requirement that lacks no code and no test, but a review, a design or the like.
pub const OTHER_EVIDENCE: &str = "Needs other evidence";

// @req SCS-REP-006
pub fn heading(kind: FindingKind) -> &'static str {
    match kind {
        FindingKind::Missing => "Not linked to code",
        FindingKind::Partial => "Needs tests",
        FindingKind::Orphans => "Orphan",
        FindingKind::Stale => "Requirement changed since it was accepted",
        FindingKind::Changed => "Code changed since it was accepted",
        FindingKind::Failed => "Tests failed",
        FindingKind::Unverified => "No passing test",
        FindingKind::Unread => "Not read",
        FindingKind::Links => "Broken link",
        FindingKind::Overclaimed => "Marked done, but not linked to code",
        FindingKind::Unreviewed => "Never reviewed",
        FindingKind::Removed => "No longer a requirement",
        FindingKind::Undelivered => "Ticked, but a file is not there",
        FindingKind::Outdated => "Changed since the tests ran",
        FindingKind::Unrun => "Not run by its own tests",
        FindingKind::Incomplete => "Doorstop would warn",
    }
}

/// What a kind of finding means, and what to do about it.
pub fn explanation(kind: FindingKind) -> (&'static str, &'static str) {
    match kind {
        FindingKind::Missing => (
            "No code is annotated with the requirement, though it may well be built.",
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
        FindingKind::Links => (
            "The requirement names a parent, child or file that does not exist, is its own ancestor, or has coverage that it does not need.",
            "Correct the link.",
        ),
        FindingKind::Overclaimed => (
            "A task for the requirement is done, or its box is ticked, but no code is annotated with it.",
            "Annotate its code, or take the claim back.",
        ),
        FindingKind::Unreviewed => (
            "The requirement is not in the lock, so no edit of it is drift. Or its own tool has never reviewed it.",
            "Review it, then run `sdd-coverage accept` with its id.",
        ),
        FindingKind::Removed => (
            "The lock or the baseline has the requirement, and the project no longer defines or counts it.",
            "If that is meant, run `sdd-coverage accept` with its id, or write a new baseline.",
        ),
        FindingKind::Undelivered => (
            "A ticked task names a file that is not in the tree.",
            "Write the file, correct the task's path, or untick the task.",
        ),
        FindingKind::Outdated => (
            "The requirement's annotated code or test has changed since the test results or the line coverage were written.",
            "Run the tests again.",
        ),
        FindingKind::Unrun => (
            "Line coverage shows that none of the requirement's code ran, or that none of its own tests ran it.",
            "Annotate a test that calls the code, and run it.",
        ),
        FindingKind::Incomplete => (
            "The item has no text, lacks a link that its tree of documents calls for, or shares its level.",
            "Complete the item, or mark it as derived or not normative.",
        ),
    }
}
