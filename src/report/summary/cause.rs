//! Finds the one cause that explains most of what is wrong, and the command that helps with it.

use std::collections::HashSet;

use super::headline::count;
use crate::config::CONFIG_FILE;
use crate::model::{
    Annotation, Attention, FindingKind, NextStep, Report, Requirement, RequirementState,
};
use crate::report::findings::{
    AMBIGUITY_ADVICE, Finding, OTHER_EVIDENCE, argument, explanation, total,
};
use crate::report::gates::Verdict;
use crate::report::layout::paragraph;
use crate::report::styles::{BOLD, DIM};
use crate::spec::HOW_TO_NUMBER;
use crate::text::{counted, printable};

const MAX_LINES: usize = 5;
/// A project marks only its tests if this many requirements are tested only, for each that is
/// linked to code.
const TESTS_PER_CODE: u64 = 3;

pub struct Cause {
    /// Empty if nothing is wrong.
    pub text: String,
    pub next: NextStep,
}

impl NextStep {
    pub fn new(command: impl Into<String>, purpose: &'static str) -> Self {
        Self { command: command.into(), purpose }
    }

    /// `arguments` are the user's options that say what the project is.
    pub fn render(&self, arguments: &str) -> String {
        let command = format!("sdd-coverage {}{arguments}", self.command);
        format!(
            "\n{BOLD}Next:{BOLD:#} {}\n      {DIM}{}{DIM:#}\n",
            printable(&command),
            self.purpose
        )
    }

    pub fn interactive() -> Self {
        Self::new(
            "suggest --interactive",
            "shows the likely code and tests of each, and links those you accept",
        )
    }

    pub fn list_all() -> Self {
        Self::new("scan --format text", "lists every finding, with its place and what to do")
    }

    /// The step that helps most with findings like this one.
    pub fn for_finding(finding: &Finding) -> Self {
        match finding.kind {
            FindingKind::Undelivered => Self::absent_files(),
            FindingKind::Orphans | FindingKind::Removed => Self::list_all(),
            _ if finding.id.is_empty() => Self::list_all(),
            _ => Self::new(
                format!("show {}", argument(finding.id)),
                "prints that requirement, with its code, tests and tasks",
            ),
        }
    }

    fn absent_files() -> Self {
        Self::new(
            "tasks --absent",
            "lists the files that ticked tasks name, and that are not there",
        )
    }
}

impl Cause {
    pub fn render(&self) -> String {
        if self.text.is_empty() {
            return String::new();
        }
        format!("\n{BOLD}Main cause{BOLD:#}\n{}", paragraph("  ", &self.text, MAX_LINES))
    }
}

/// A failed test comes first, and so does whatever alone fails a gate. Then come the causes that
/// explain many gaps at once.
// @req SCS-REP-005, SCS-REP-006
pub fn main(report: &Report, findings: &[Finding], verdict: &Verdict) -> Cause {
    let is_gap = |finding: &&Finding| {
        use FindingKind::{Missing, Orphans, Overclaimed, Partial};
        matches!(finding.kind, Missing | Partial | Orphans | Overclaimed)
    };
    let due: Vec<_> = findings.iter().filter(|finding| verdict.is_due_to(finding)).collect();
    let failed = findings.iter().filter(|finding| finding.kind == FindingKind::Failed).collect();
    let is_other_gate = !due.iter().any(is_gap);
    nothing_counted(report)
        .or_else(|| commonest(failed))
        .or_else(|| if is_other_gate { commonest(due.clone()) } else { None })
        .or_else(|| of_annotations(report))
        .or_else(|| no_annotations(report))
        .or_else(|| commonest(due))
        .or_else(|| commonest(findings.iter().collect()))
        .unwrap_or_else(|| all_is_well(verdict))
}

// @req SCS-CLI-011
fn nothing_counted(report: &Report) -> Option<Cause> {
    let requirements = Some(&report.stats.requirements).filter(|all| all.total == 0)?;
    let has_informative = requirements.uncounted.contains_key(&RequirementState::Informative);
    let (text, next) = if has_informative {
        let text = "All that has an id is informative: stories, goals, or what an open change proposes. What a change adds is counted once all its tasks are ticked.";
        (text.into(), NextStep::new("list --state informative", "lists what is not counted"))
    } else if requirements.uncounted.is_empty() {
        let text = format!(
            "No requirement has an id, so code cannot refer to one. To number them, {HOW_TO_NUMBER}."
        );
        (
            text,
            NextStep::new("doctor", "names the documents that were read or passed over, and why"),
        )
    } else if !report.waivers.is_empty() {
        ("Every requirement is waived or retired.".into(), NextStep::list_all())
    } else {
        (
            "Every requirement is retired.".into(),
            NextStep::new("list --state retired", "lists them"),
        )
    };
    Some(Cause {
        text,
        next: if has_undelivered(report) { NextStep::absent_files() } else { next },
    })
}

/// A habit of annotating that keeps requirements from being covered. If the project has several,
/// the one that concerns the most is chosen.
fn of_annotations(report: &Report) -> Option<Cause> {
    let tests_only = tests_only(report);
    let marks_tests = tests_only.is_some();
    let causes = [without_specs(report), ambiguous(report)].into_iter().flatten();
    match (causes.max_by_key(|&(count, _)| count), tests_only) {
        (Some((count, mut cause)), others)
            if others.as_ref().is_none_or(|&(own, _)| own < count) =>
        {
            if marks_tests {
                cause.text += " And since this project marks its tests rather than its code, try --needs test.";
            }
            Some(cause)
        }
        (_, tests_only) => tests_only.map(|(_, cause)| cause),
    }
}

/// How many annotations pass `test`, and that in words. `None` unless they are a fifth of all.
fn widespread(report: &Report, test: fn(&Annotation) -> bool) -> Option<(u64, String)> {
    let found: Vec<_> = report.annotations.iter().filter(|annotation| test(annotation)).collect();
    let files: HashSet<_> = found.iter().map(|annotation| &annotation.file).collect();
    let count = found.len() as u64;
    let words = format!("{} in {}", counted(count, "reference"), counted(files.len(), "file"));
    (count > 0 && count * 5 >= report.stats.annotations.total).then_some((count, words))
}

fn ambiguous(report: &Report) -> Option<(u64, Cause)> {
    let (count, references) = widespread(report, |annotation| !annotation.candidates.is_empty())?;
    let text = format!(
        "{references} cannot count, because several features have that id. {AMBIGUITY_ADVICE}"
    );
    let next = NextStep::new(
        "suggest --write",
        "records each file's feature, where the evidence is strong",
    );
    Some((count, Cause { text, next }))
}

fn without_specs(report: &Report) -> Option<(u64, Cause)> {
    let (count, references) = widespread(report, |annotation| annotation.doubt.is_some())?;
    let text = format!(
        "{references} cannot count, because no spec here fits: the file names a feature that has none, or no feature has all numbers of the list. The spec may have been deleted or renamed."
    );
    Some((count, Cause { text, next: NextStep::list_all() }))
}

fn tests_only(report: &Report) -> Option<(u64, Cause)> {
    let tested_only = count(report, Requirement::is_tested_only);
    let with_code = count(report, |own| own.annotation_counts.r#impl > 0);
    let text = format!(
        "This project marks {} its tests, and a requirement is covered once its code is marked too. If a test is evidence enough for you, set `needs: [test]` in {CONFIG_FILE}.",
        if with_code == 0 { "only" } else { "mostly" }
    );
    let next =
        NextStep::new("scan --needs test", "counts a requirement as covered once a test names it");
    // One annotated test in a large project is no habit.
    let is_habit = tested_only > 2 || tested_only * 10 >= report.stats.requirements.total.max(1);
    (is_habit && tested_only >= with_code * TESTS_PER_CODE)
        .then_some((tested_only, Cause { text, next }))
}

fn no_annotations(report: &Report) -> Option<Cause> {
    if report.has_links() {
        return None;
    }
    let is_leaf = |requirement: &&Requirement| requirement.traits.children.is_empty();
    let example = report.requirements.iter().find(is_leaf).or(report.requirements.first())?;
    let how = format!(
        "To link one, put `@req {}` in a comment on its code and on a test. `sdd-coverage suggest` finds the places.",
        example.id
    );
    let mentions = match report.mentioned {
        None => String::new(),
        Some(0) => " No comment mentions one by id.".into(),
        Some(count) => format!(" Comments mention {count} by id, without a marker such as `@req`."),
    };
    let next = match report.mentioned {
        Some(count) if count * 10 >= report.requirements.len() => {
            NextStep::new("scan --mentions", "counts those mentions as links, even a TODO")
        }
        _ if has_undelivered(report) => NextStep::absent_files(),
        _ => NextStep::interactive(),
    };
    let text = format!(
        "The requirements may well be built, but no annotation says where.{mentions} {how}"
    );
    Some(Cause { text, next })
}

/// The kind that most of `findings` have.
fn commonest(mut findings: Vec<&Finding>) -> Option<Cause> {
    findings.sort_by_key(|finding| (finding.kind, finding.heading, finding.is_inherited));
    let groups = findings.chunk_by(|a, b| a.heading == b.heading);
    // A requirement that is marked done is also missing, so `overclaimed` explains nothing more.
    let group = groups.rev().max_by_key(|group| {
        (group[0].kind != FindingKind::Overclaimed, total(group.iter().copied()))
    })?;
    let (meaning, advice) = match group[0] {
        // What is lacking depends on the requirement's needs.
        first @ Finding { kind: FindingKind::Missing, .. } => {
            ("Such a requirement may well be built.", first.advice.as_str())
        }
        first if first.heading == OTHER_EVIDENCE => (first.problem.as_str(), first.advice.as_str()),
        first => explanation(first.kind),
    };
    let text = format!(
        "{} ({}). {meaning} {advice}",
        group[0].group_heading(),
        total(group.iter().copied())
    );
    Some(Cause { text, next: NextStep::for_finding(group[0]) })
}

fn all_is_well(verdict: &Verdict) -> Cause {
    let next = if verdict.is_gated {
        NextStep::new("serve --open", "shows this in a browser, as you work")
    } else {
        NextStep::new("scan --strict", "keeps it this way, as a gate in CI")
    };
    Cause { text: String::new(), next }
}

fn has_undelivered(report: &Report) -> bool {
    report.stats.attention.get(&Attention::Undelivered).is_some_and(|&count| count > 0)
}
