//! Reports for a person at a terminal. The caller removes the colours if they are not wanted.

use super::matrix::{linked_cases, summary};
use crate::extract::LANGUAGES;
use crate::model::{FindingKind, Report, Requirement, Stats, Verification, Vocabulary};
use crate::report::findings::{findings, heading};
use crate::report::gates::Verdict;
use crate::report::styles::{BAD, BOLD, DIM, GOOD, PLACE, WARNING};
use crate::text::{counted, line_to, printable};

/// A report with more lines than this repeats its summary at the end.
const SCREEN_LINES: usize = 20;

// @req SCS-CLI-001
pub fn report(report: &Report, verdict: &Verdict) -> String {
    let mut out = String::new();
    let Stats { annotations, tasks, .. } = &report.stats;
    line_to!(out, "{BOLD}{}{BOLD:#}", summary(&report.stats));
    let orphans = |count| counted(count, "orphan");
    line_to!(
        out,
        "{}: {} impl, {} test, {}",
        counted(annotations.total, "annotation"),
        annotations.r#impl,
        annotations.test,
        orphans(annotations.orphans)
    );
    let by_status: String = tasks
        .by_status
        .iter()
        .map(|(status, count)| format!("{count} {}, ", status.as_str().replace('_', " ")))
        .collect();
    line_to!(out, "{}: {by_status}{}", counted(tasks.total, "task"), orphans(tasks.orphans));
    if let Some(results) = &report.stats.results {
        line_to!(out, "{}", linked_cases(results));
        let count = |verdict| {
            report
                .requirements
                .iter()
                .filter(|requirement| requirement.verification == Some(verdict))
                .count()
        };
        let counts: Vec<_> = Verification::ALL
            .iter()
            .rev()
            .map(|&verdict| format!("{} {verdict}", count(verdict)))
            .collect();
        line_to!(out, "Requirements by test result: {}", counts.join(", "));
    }
    let findings = findings(report);
    for group in findings.chunk_by(|a, b| a.kind == b.kind) {
        let title =
            if group[0].kind == FindingKind::Orphans { "Orphans" } else { heading(group[0].kind) };
        let style = if group[0].is_severe() { BAD } else { WARNING };
        line_to!(out, "\n{style}{} ({}){style:#}", title, group.len());
        for finding in group {
            line_to!(
                out,
                "  {PLACE}{}{PLACE:#}: {}",
                printable(&finding.place()),
                printable(&finding.problem)
            );
            for detail in &finding.details {
                line_to!(out, "    {}", printable(detail));
            }
            line_to!(out, "    {DIM}{}{DIM:#}", printable(&finding.advice));
        }
    }
    if report.requirements.is_empty() {
        line_to!(
            out,
            "\nThere are no requirements yet. Give each an `id` and a `title` in the requirements file."
        );
    } else if findings.is_empty() {
        let is_usual =
            report.requirements.iter().all(|requirement| requirement.traits.needs.is_empty());
        let verdict = if is_usual { "is implemented and tested" } else { "has what it needs" };
        line_to!(out, "\n{GOOD}Every requirement {verdict}.{GOOD:#}");
    }
    if out.lines().count() > SCREEN_LINES {
        let counts: Vec<_> = findings
            .chunk_by(|a, b| a.kind == b.kind)
            .map(|group| format!("{} {}", group.len(), group[0].kind))
            .collect();
        line_to!(
            out,
            "\n{BOLD}{}{BOLD:#}\nFindings: {}",
            summary(&report.stats),
            counts.join(", ")
        );
    }
    if verdict.is_gated {
        let (style, word) =
            if verdict.failures.is_empty() { (GOOD, "pass") } else { (BAD, "fail") };
        line_to!(out, "\n{style}The gates {word}.{style:#}");
    }
    out
}

/// The requirement's type, status and problems, such as `FR, covered, stale, tests failed`.
pub fn standing(requirement: &Requirement) -> String {
    let result = requirement.verification.map(|verdict| format!("tests {verdict}"));
    let facts = [
        Some(requirement.kind.as_str()),
        Some(requirement.state.map_or(requirement.status.as_str(), Vocabulary::as_str)),
        requirement.overclaimed.then_some(FindingKind::Overclaimed.as_str()),
        requirement.drift.map(Vocabulary::as_str),
        requirement.unreviewed.then_some(FindingKind::Unreviewed.as_str()),
        (!requirement.traits.broken_links.is_empty()).then_some("broken link"),
        result.as_deref(),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

// @req SCS-EXT-005
pub fn languages() -> String {
    let mut out = format!("{BOLD}{:<12}{:<13}Files{BOLD:#}\n", "Language", "Read by");
    for language in LANGUAGES {
        let extensions = language.extensions.iter().map(|extension| format!("*.{extension}"));
        let names = language.file_names.iter().map(|name| format!("{name} {name}.*"));
        let scripts = language.interpreters.iter().map(|program| format!("#!{program}"));
        let reader = if language.has_grammar() { "tree-sitter" } else { "syntax rules" };
        line_to!(
            out,
            "{:<12}{reader:<13}{}",
            language.name,
            extensions.chain(names).chain(scripts).collect::<Vec<_>>().join(" ")
        );
    }
    out
}
