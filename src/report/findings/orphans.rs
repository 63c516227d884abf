//! Findings for the references that name no requirement.

use std::collections::HashMap;

use super::finding::{Finding, explanation};
use crate::model::{Annotation, FindingKind, Report};
use crate::text::counted;

/// The finding for an ambiguous id names at most this many candidates.
const MAX_CANDIDATES: usize = 3;

/// One finding for each reference. The gates count these.
// @req SCS-COV-002
pub fn orphans(report: &Report) -> Vec<Finding<'_>> {
    let annotations = report.annotations.iter().filter(|annotation| annotation.link.orphan);
    annotations.map(of_annotation).chain(of_tasks(report)).collect()
}

/// As `orphans`, but all ambiguous references in one file are one finding, because they have one
/// fix.
// @req SCS-COV-005
pub fn orphans_to_list(report: &Report) -> Vec<Finding<'_>> {
    let annotations = || report.annotations.iter().filter(|annotation| annotation.link.orphan);
    let mut ambiguous = HashMap::<_, u64>::new();
    for annotation in annotations().filter(|annotation| !annotation.candidates.is_empty()) {
        *ambiguous.entry(&annotation.file).or_default() += 1;
    }
    let mut findings = Vec::new();
    for annotation in annotations() {
        let mut finding = of_annotation(annotation);
        if !annotation.candidates.is_empty() {
            let Some(count) = ambiguous.remove(&annotation.file) else { continue };
            if count > 1 {
                finding.problem += &format!(" This file has {}.", counted(count, "such reference"));
            }
        }
        findings.push(finding);
    }
    findings.extend(of_tasks(report));
    findings
}

fn of_annotation(annotation: &Annotation) -> Finding<'_> {
    let Annotation { req_id: id, file, line, link, candidates, .. } = annotation;
    let mut finding = unknown("An annotation", id, file, *line, link.suggestion.as_deref());
    if !candidates.is_empty() {
        let more = if candidates.len() > MAX_CANDIDATES { ", ..." } else { "" };
        let meanings = candidates[..candidates.len().min(MAX_CANDIDATES)].join(", ");
        finding.problem = format!(
            "An annotation names {id}, which is ambiguous ({meanings}{more}) and credits none."
        );
        finding.replacements = candidates.iter().map(String::as_str).collect();
        finding.advice = "Put `Feature: NAME` in a comment in this file, write the id as FEATURE/ID, or use --scope GLOB=FEATURE.".into();
    }
    finding
}

fn of_tasks(report: &Report) -> Vec<Finding<'_>> {
    let mut findings = Vec::new();
    for task in &report.tasks {
        for (id, meant) in &task.unknown_ids {
            findings.push(unknown(
                &format!("Task {}", task.id),
                id,
                &task.file,
                task.line,
                meant.as_deref(),
            ));
        }
    }
    findings
}

fn unknown<'r>(
    who: &str,
    id: &'r str,
    file: &'r str,
    line: u32,
    meant: Option<&'r str>,
) -> Finding<'r> {
    Finding {
        kind: FindingKind::Orphans,
        id,
        file,
        line: Some(line),
        details: Vec::new(),
        replacements: meant.into_iter().collect(),
        problem: format!("{who} names {id}, which is not a requirement."),
        advice: meant.map_or(explanation(FindingKind::Orphans).1.into(), |meant| {
            format!("Did you mean {meant}?")
        }),
    }
}
