//! Reports for a person at a terminal. Whoever prints them strips the colour where it is unwanted.

use anstyle::{AnsiColor, Style};

use super::finding::heading;
use super::findings::findings;
use super::gates::Verdict;
use super::matrix::{linked_cases, summary};
use super::rows::{describe, field_lines};
use crate::extract::LANGUAGES;
use crate::model::{
    AnnotationType, Change, Difference, Failure, FindingKind, Report, Requirement,
    RequirementDetail, Stats, Traits, Verification, Vocabulary,
};
use crate::text::line_to;
use crate::text::{counted, printable, unwrapped};

/// A longer report has scrolled its summary away.
const SCREEN_LINES: usize = 20;

pub const BOLD: Style = Style::new().bold();
pub(super) const DIM: Style = Style::new().dimmed();
pub(super) const PLACE: Style = AnsiColor::Cyan.on_default();
pub(super) const GOOD: Style = AnsiColor::Green.on_default().bold();
pub(super) const WARNING: Style = AnsiColor::Yellow.on_default().bold();
pub(super) const BAD: Style = AnsiColor::Red.on_default().bold();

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

// @req SCS-CLI-004
pub fn detail(RequirementDetail { requirement, annotations, tasks }: &RequirementDetail) -> String {
    let mut out = String::new();
    line_to!(
        out,
        "{BOLD}{}  {}{BOLD:#}",
        printable(&requirement.id),
        printable(&unwrapped(&requirement.title))
    );
    line_to!(out, "{}", standing(requirement));
    let [created, updated] =
        [requirement.created_at, requirement.updated_at].map(|at| at.strftime("%F"));
    line_to!(
        out,
        "{PLACE}{}:{}{PLACE:#}, created {created}, updated {updated}",
        printable(&requirement.file),
        requirement.line
    );
    for line in trait_lines(&requirement.traits) {
        line_to!(out, "{}", printable(&line));
    }
    if !requirement.description.is_empty() {
        line_to!(out);
        quote(&mut out, "", &requirement.description);
    }
    for (kind, title) in [(AnnotationType::Impl, "Implementation"), (AnnotationType::Test, "Tests")]
    {
        let listed: Vec<_> =
            annotations.iter().filter(|annotation| annotation.kind == kind).collect();
        line_to!(out, "\n{BOLD}{title} ({}){BOLD:#}", listed.len());
        for annotation in listed {
            line_to!(out, "  {PLACE}{}{PLACE:#}", printable(&describe(annotation)));
            quote(&mut out, "      ", &annotation.snippet);
        }
    }
    if !requirement.failures.is_empty() {
        line_to!(out, "\n{BAD}Failures ({}){BAD:#}", requirement.failures.len());
    }
    for Failure { name, message, file, line } in &requirement.failures {
        line_to!(out, "  {PLACE}{}:{line}{PLACE:#} {}", printable(file), printable(name));
        quote(&mut out, "      ", message);
    }
    line_to!(out, "\n{BOLD}Tasks ({}){BOLD:#}", tasks.len());
    for task in tasks {
        let assignee = task.assignee.as_ref().map_or(String::new(), |name| format!(", {name}"));
        line_to!(
            out,
            "  {}",
            printable(&format!(
                "{}  {} ({}{assignee})",
                task.id,
                unwrapped(&task.title),
                task.status
            ))
        );
    }
    out
}

/// Its type, its status and all that qualifies that, such as `FR, covered, stale, tests failed`.
pub fn standing(requirement: &Requirement) -> String {
    let result = requirement.verification.map(|verdict| format!("tests {verdict}"));
    let facts = [
        Some(requirement.kind.as_str()),
        Some(requirement.state.map_or(requirement.status.as_str(), Vocabulary::as_str)),
        requirement.overclaimed.then_some(FindingKind::Overclaimed.as_str()),
        requirement.drift.map(Vocabulary::as_str),
        (!requirement.traits.broken_links.is_empty()).then_some("broken link"),
        result.as_deref(),
    ];
    facts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

// @req SCS-DRIFT-005
pub fn difference(Difference { changes, notes }: &Difference) -> String {
    let mut out = String::new();
    if !changes.is_empty() || !notes.is_empty() {
        line_to!(out, "\n{WARNING}Since it was accepted{WARNING:#}");
    }
    for Change { kind, name, commit, diff } in changes {
        line_to!(out, "  {PLACE}{}{PLACE:#} ({kind}, against {commit:.10})", printable(name));
        for line in diff.lines() {
            let style = match line.chars().next() {
                Some('-') => AnsiColor::Red.on_default(),
                Some('+') => AnsiColor::Green.on_default(),
                _ => Style::new(),
            };
            line_to!(out, "    {style}{}{style:#}", printable(&line.replace('\t', "    ")));
        }
    }
    for note in notes {
        line_to!(out, "  {}", printable(note));
    }
    out
}

fn trait_lines(traits: &Traits) -> Vec<String> {
    let needs: Vec<_> = traits.needs.iter().map(ToString::to_string).collect();
    let lists = [("Parents", &traits.parents), ("Children", &traits.children), ("Needs", &needs)];
    let lists = lists
        .into_iter()
        .filter(|(_, list)| !list.is_empty())
        .map(|(name, list)| format!("{name}: {}", list.join(", ")));
    let broken = traits.broken_links.iter().map(|link| format!("It {link}."));
    lists.chain(broken).chain(field_lines(traits)).collect()
}

fn quote(out: &mut String, margin: &str, text: &str) {
    out.extend(
        text.lines().map(|line| format!("{margin}{}\n", printable(&line.replace('\t', "    ")))),
    );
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
