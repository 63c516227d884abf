//! Makes the list of findings from a report, and puts each into words.

use super::advice::{accept_advice, argument};
use super::by_requirement::{RequirementRow, place, rows};
use super::finding::{Finding, OTHER_EVIDENCE, TESTED_ONLY, explanation};
use super::orphans::orphans_to_list;
use super::shortfall::shortfall;
use super::tasks::undelivered;
use crate::lock::LOCK_FILE;
use crate::model::{
    AnnotationType, CoverageStatus, Diagnostic, Drift, EvidenceKind, Execution, Failure,
    FindingKind, FormerId, Need, OutdatedReport, Removed, Report, Requirement, RequirementDetail,
    Staleness, TaskStatus, Verification, Vocabulary,
};
use crate::text::{shortened, unwrapped};

/// A finding lists at most this many failures. `show` and the JSON report have the rest.
const MAX_FAILURES: usize = 3;
const MAX_MESSAGE_BYTES: usize = 300;

pub fn has_finding(requirement: &Requirement, kind: FindingKind) -> bool {
    match kind {
        FindingKind::Missing => requirement.status == CoverageStatus::Missing,
        FindingKind::Partial => requirement.status == CoverageStatus::Partial,
        FindingKind::Orphans
        | FindingKind::Unread
        | FindingKind::Removed
        | FindingKind::Undelivered => false,
        FindingKind::Unreviewed => requirement.unreviewed,
        FindingKind::Stale => requirement.drift == Some(Drift::Stale),
        FindingKind::Changed => requirement.code_changed,
        FindingKind::Failed => requirement.verification == Some(Verification::Failed),
        FindingKind::Unverified => {
            requirement.verification != Some(Verification::Passed)
                && requirement.traits.needs().contains(&Need::Test)
        }
        FindingKind::Links => !requirement.traits.broken_links.is_empty(),
        FindingKind::Overclaimed => requirement.overclaimed,
        FindingKind::Outdated => requirement.outdated,
        FindingKind::Unrun => requirement.is_unrun,
        FindingKind::Incomplete => !requirement.traits.incomplete.is_empty(),
    }
}

/// All findings, grouped by kind.
pub fn findings(report: &Report) -> Vec<Finding<'_>> {
    let mut all = gaps(report);
    all.extend(orphans_to_list(report));
    all.sort_by_key(|finding| (finding.kind, finding.heading));
    all
}

/// The findings other than orphans: what requirements lack, the blind spots, what is gone, and
/// what tasks have not delivered.
pub fn gaps(report: &Report) -> Vec<Finding<'_>> {
    let mut gaps = Vec::new();
    for row in rows(report) {
        gaps.extend(FindingKind::ALL.iter().filter_map(|&kind| gap(&row, kind)));
    }
    if report.requirements.iter().all(|requirement| requirement.annotation_counts.r#impl == 0) {
        join_claims(&mut gaps);
    }
    gaps.extend(report.warnings.iter().filter_map(blind_spot));
    gaps.extend(removed(report));
    gaps.extend(undelivered(report));
    gaps
}

/// In a project that annotates no code, every ticked task is a claim without an annotation. That is
/// one fact, and becomes one finding.
// @req SCS-REP-006
fn join_claims(gaps: &mut Vec<Finding>) {
    let claims: Vec<_> = gaps.extract_if(.., |gap| gap.kind == FindingKind::Overclaimed).collect();
    let count = claims.len() as u64;
    let Some(mut first) = claims.into_iter().next() else { return };
    first.count = count;
    if first.count > 1 {
        first.problem = format!(
            "{} requirements, such as {}, are marked done. No code is annotated, so that cannot be checked.",
            first.count, first.id
        );
        first.brief = None;
        first.advice = explanation(FindingKind::Missing).1.into();
    }
    gaps.push(first);
}

// @req SCS-GATE-006
pub fn removed<'r>(report: &'r Report) -> Vec<Finding<'r>> {
    let finding = |Removed { id, file, line, state, renumbered_to }: &'r Removed| {
        let fate = match (renumbered_to, state) {
            (Some(new), _) => format!("seems to have been renumbered to {new}"),
            (None, Some(state)) => format!("is now {state}, and is not counted"),
            (None, None) => "is no longer defined or counted".into(),
        };
        let remedy = if file == LOCK_FILE {
            format!("run: sdd-coverage accept {}", argument(id))
        } else {
            "write a new baseline.".into()
        };
        let advice = format!("If that is meant, {remedy}");
        Finding::new(FindingKind::Removed, id, (file, *line), format!("{id} {fate}."), advice)
    };
    report.removed.iter().map(finding).collect()
}

fn renumbering(requirement: &Requirement) -> Option<String> {
    let FormerId { id, has_same_text } = requirement.former_id.as_ref()?;
    let edit = if *has_same_text { "" } else { ", and its text has changed" };
    Some(format!("seems to have been renumbered from {id}{edit}"))
}

/// The findings of one requirement. `children` are its counted children.
pub fn gaps_of<'r>(detail: &'r RequirementDetail, children: &'r [Requirement]) -> Vec<Finding<'r>> {
    if detail.requirement.state.is_some() {
        return Vec::new();
    }
    let (tests, code) =
        detail.annotations.iter().partition(|found| found.kind == AnnotationType::Test);
    let row = RequirementRow {
        requirement: &detail.requirement,
        code,
        tests,
        tasks: detail.tasks.iter().collect(),
        children: children.iter().collect(),
    };
    FindingKind::ALL.iter().filter_map(|&kind| gap(&row, kind)).collect()
}

// @req SCS-GATE-004, SCS-RES-003
pub fn blind_spot(warning: &Diagnostic) -> Option<Finding<'_>> {
    let kind = warning.blind_spot?.finding();
    let (problem, advice) = warning.message.rsplit_once("; ").unwrap_or((&warning.message, ""));
    let file = warning.file.as_deref().unwrap_or(".");
    Some(Finding::new(kind, "", (file, warning.line), sentence(problem), sentence(advice)))
}

/// `words` with a capital and a full stop. An id or a path at the start keeps its letter case.
pub fn sentence(words: &str) -> String {
    let is_name = words.split(' ').next().is_some_and(|word| word.contains(['~', '/', '.', '_']));
    let mut letters = words.chars();
    match letters.next() {
        None => String::new(),
        Some(_) if is_name => format!("{words}."),
        Some(first) => format!("{}{}.", first.to_uppercase(), letters.as_str()),
    }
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

fn gap<'r>(row: &RequirementRow<'r>, kind: FindingKind) -> Option<Finding<'r>> {
    let requirement = Some(row.requirement).filter(|requirement| has_finding(requirement, kind))?;
    let id = &requirement.id;
    let accept = || accept_advice(id);
    let doorstop = |command| format!("Review it, then run: doorstop {command} {}", argument(id));
    let (problem, advice) = match kind {
        FindingKind::Missing | FindingKind::Partial => shortfall(row),
        FindingKind::Stale if requirement.staleness == Some(Staleness::Revision) => (
            "is stale: an annotation or link names another revision".into(),
            "Review it, then put the current revision in each.".into(),
        ),
        FindingKind::Stale if requirement.staleness == Some(Staleness::ReviewStamp) => {
            ("is stale: it has changed since its review in Doorstop".into(), doorstop("review"))
        }
        FindingKind::Stale if requirement.staleness == Some(Staleness::LinkStamp) => {
            ("is stale: a parent has changed since its link was cleared".into(), doorstop("clear"))
        }
        FindingKind::Incomplete => {
            (requirement.traits.incomplete.join(", and "), explanation(kind).1.into())
        }
        FindingKind::Stale if requirement.staleness == Some(Staleness::Parent) => {
            ("is stale: the text of a parent has changed".into(), accept())
        }
        FindingKind::Stale => {
            let how = renumbering(requirement)
                .map_or("its text has changed".into(), |how| format!("it {how}"));
            (format!("is stale: {how}"), accept())
        }
        FindingKind::Links => {
            let links: Vec<_> =
                requirement.traits.broken_links.iter().map(ToString::to_string).collect();
            (links.join(", and "), explanation(kind).1.into())
        }
        FindingKind::Overclaimed => {
            let done = row.tasks.iter().find(|task| task.status == TaskStatus::Done);
            let claim = done.map_or("its box is ticked".into(), |task| {
                format!("task {} is done at {}:{}", task.id, task.file, task.line)
            });
            (format!("is not linked to code, but {claim}"), explanation(kind).1.into())
        }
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
        FindingKind::Unverified if row.tests.is_empty() => return None,
        FindingKind::Unverified => match requirement.verification? {
            Verification::Skipped => ("has only skipped tests".into(), "Run them.".into()),
            Verification::Unknown => (
                "has no test in the results".into(),
                "Run its tests, and pass their report to --results.".into(),
            ),
            _ => return None,
        },
        FindingKind::Outdated => {
            let OutdatedReport { report, kind: what, file } =
                requirement.outdated_reports.first()?;
            let problem =
                format!("has outdated {}: {file} has changed since {report}", what.noun());
            (problem, explanation(kind).1.into())
        }
        FindingKind::Unrun => not_run(row),
        FindingKind::Unreviewed if requirement.is_not_in_lock => {
            (renumbering(requirement).unwrap_or("has never been accepted".into()), accept())
        }
        FindingKind::Unreviewed => {
            ("has never been reviewed in Doorstop".into(), doorstop("review"))
        }
        FindingKind::Orphans
        | FindingKind::Unread
        | FindingKind::Removed
        | FindingKind::Undelivered => return None,
    };
    let is_inherited = match kind {
        FindingKind::Missing | FindingKind::Partial => !row.children.is_empty(),
        FindingKind::Unrun => row.code.iter().all(|code| code.lines_total.is_none()),
        _ => false,
    };
    let brief = match kind {
        FindingKind::Partial
            if !is_inherited && requirement.lacking_kinds == [EvidenceKind::TEST] =>
        {
            Some(format!("{id} is linked to code, but not to a test."))
        }
        _ => Some(format!("{id} {problem}.")),
    };
    let problem = format!("{id} ({}) {problem}.", unwrapped(&requirement.title));
    let details =
        if kind == FindingKind::Failed { failure_lines(&requirement.failures) } else { Vec::new() };
    let mut finding =
        Finding::new(kind, id, (&requirement.file, Some(requirement.line)), problem, advice);
    if kind == FindingKind::Missing && requirement.is_tested_only() {
        finding.heading = TESTED_ONLY;
    }
    let is_gap = matches!(kind, FindingKind::Missing | FindingKind::Partial);
    if is_gap && requirement.lacks.iter().all(|&need| need == Need::Review) {
        finding.heading = OTHER_EVIDENCE;
    }
    Some(Finding { brief, is_inherited, details, ..finding })
}

/// Why a requirement is `unrun`, and what to do about it.
// @req SCS-LINE-005
fn not_run(row: &RequirementRow) -> (String, String) {
    let is_by_others = row.requirement.execution == Some(Execution::Others);
    let measured = row.code.iter().filter(|code| code.lines_total.is_some());
    let Some(code) = measured.rev().max_by_key(|code| code.lines_run) else {
        return ("has no child whose own tests ran its code".into(), "See its children.".into());
    };
    let problem = if is_by_others {
        format!("has code at {} that ran, but in none of its own tests", place(code))
    } else {
        format!("has code at {} that never ran", place(code))
    };
    let advice = match row.requirement.verification {
        _ if row.tests.is_empty() => {
            format!("Put `@req {}` in a comment on a test that calls the code.", row.requirement.id)
        }
        Some(Verification::Unknown | Verification::Skipped) => {
            "Run its tests too: the results show that none of them ran.".into()
        }
        _ => "Have one of its tests call the code, or move the annotation to what is meant.".into(),
    };
    (problem, advice)
}
