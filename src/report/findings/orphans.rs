//! Findings for the references that name no requirement.

use std::collections::HashMap;

use super::finding::{Finding, explanation};
use crate::model::{Annotation, Doubt, FindingKind, Report, Stats, Task};
use crate::text::{counted, first_few};

/// The finding for an ambiguous id names at most this many candidates.
const MAX_CANDIDATES: usize = 3;
pub const AMBIGUITY_ADVICE: &str = "Put `Feature: NAME` in a comment in the file, write the id as FEATURE/ID, or use --scope GLOB=FEATURE.";

/// Each annotation that names no requirement is one orphan, and so is each task with such an id.
// @req SCS-REP-006
pub fn orphan_count(stats: &Stats) -> u64 {
    stats.annotations.orphans + stats.tasks.orphans
}

/// One finding for each reference.
// @req SCS-COV-002
pub fn orphans(report: &Report) -> Vec<Finding<'_>> {
    orphans_among(&report.annotations, &report.tasks)
}

pub fn orphans_among<'r>(annotations: &'r [Annotation], tasks: &'r [Task]) -> Vec<Finding<'r>> {
    let annotations = annotations.iter().filter(|annotation| annotation.link.orphan);
    annotations.map(of_annotation).chain(tasks.iter().flat_map(of_task)).collect()
}

/// As `orphans`, but the references in one file that have one cause are one finding, because they
/// have one fix.
// @req SCS-COV-005, SCS-REP-006
pub fn orphans_to_list(report: &Report) -> Vec<Finding<'_>> {
    let mut findings: Vec<Finding> = Vec::new();
    let mut positions = HashMap::new();
    for annotation in report.annotations.iter().filter(|annotation| annotation.link.orphan) {
        let has_cause = !annotation.candidates.is_empty() || annotation.doubt.is_some();
        let position = if has_cause {
            *positions.entry((&annotation.file, &annotation.doubt)).or_insert(findings.len())
        } else {
            findings.len()
        };
        match findings.get_mut(position) {
            Some(first) => first.count += 1,
            None => findings.push(of_annotation(annotation)),
        }
    }
    for finding in findings.iter_mut().filter(|finding| finding.count > 1) {
        finding.problem += &format!(" This file has {}.", counted(finding.count, "such reference"));
    }
    findings.extend(report.tasks.iter().flat_map(of_task));
    findings
}

fn of_annotation(annotation: &Annotation) -> Finding<'_> {
    let Annotation { req_id: id, file, line, link, candidates, doubt, .. } = annotation;
    let mut finding = unknown("An annotation", id, file, *line, link.suggestion.as_deref());
    let (cause, advice) = match doubt {
        Some(Doubt::UnknownFeature(name)) => (
            format!("of the feature `{name}`, which has no spec"),
            "Restore the spec, or correct the feature's name.",
        ),
        Some(Doubt::NoCommonFeature) => (
            "in a list of numbers that no one feature has".into(),
            "Correct the numbers, or write each as FEATURE/ID.",
        ),
        None if candidates.is_empty() => return finding,
        None => (
            format!("which is ambiguous ({})", first_few(candidates, MAX_CANDIDATES)),
            AMBIGUITY_ADVICE,
        ),
    };
    finding.problem = format!("An annotation names {id}, {cause}, and credits nothing.");
    finding.advice = advice.into();
    finding.replacements = candidates.iter().map(String::as_str).collect();
    finding.is_ambiguous = doubt.is_none();
    finding.doubt = doubt.as_ref();
    finding
}

/// A task with several unknown ids is still one orphan.
fn of_task(task: &Task) -> impl Iterator<Item = Finding<'_>> {
    task.unknown_ids.iter().enumerate().map(|(at, (id, meant))| Finding {
        count: u64::from(at == 0),
        ..unknown(&format!("Task {}", task.id), id, &task.file, task.line, meant.as_deref())
    })
}

fn unknown<'r>(
    who: &str,
    id: &'r str,
    file: &'r str,
    line: u32,
    meant: Option<&'r str>,
) -> Finding<'r> {
    let problem = format!("{who} names {id}, which is not a requirement.");
    let advice = meant.map_or(explanation(FindingKind::Orphans).1.into(), |meant| {
        format!("Did you mean {meant}?")
    });
    Finding {
        replacements: meant.into_iter().collect(),
        ..Finding::new(FindingKind::Orphans, id, (file, Some(line)), problem, advice)
    }
}
