//! Reports for a person at a terminal. The caller removes the colours if they are not wanted.

use super::overview::{summary, waived};
use crate::extract::LANGUAGES;
use crate::model::{Execution, FindingKind, Report, Requirement, Vocabulary};
use crate::report::findings::{AMBIGUITY_ADVICE, Finding, explanation, total};
use crate::report::styles::{BAD, BOLD, DIM, PLACE, WARNING};
use crate::report::task_evidence::{ListedFiles, by_feature_and_story};
use crate::text::{counted, line_to, printable};

/// Every finding, and what the tasks say. The summary follows this.
// @req SCS-CLI-001
pub fn report(report: &Report, findings: &[Finding]) -> String {
    let mut out = String::new();
    let has_links = report.has_links();
    if has_links {
        line_to!(out, "{BOLD}{}{BOLD:#}\n", summary(&report.stats));
    }
    for group in findings.chunk_by(|a, b| a.heading == b.heading) {
        let kind = group[0].kind;
        let title = group[0].group_heading();
        let style = if group[0].is_severe() { BAD } else { WARNING };
        line_to!(out, "{style}{title} ({}){style:#}", total(group));
        // Advice that is the same for all is given once.
        let is_alike =
            kind == FindingKind::Undelivered || (kind == FindingKind::Missing && !has_links);
        let (ambiguous, others): (Vec<_>, Vec<_>) =
            group.iter().partition(|finding| finding.is_ambiguous);
        list_ambiguous(&mut out, &ambiguous);
        for finding in others {
            line_to!(
                out,
                "  {PLACE}{}{PLACE:#}: {}",
                printable(&finding.place()),
                printable(&finding.problem)
            );
            for detail in &finding.details {
                line_to!(out, "    {}", printable(detail));
            }
            if !is_alike {
                line_to!(out, "    {DIM}{}{DIM:#}", printable(&finding.advice));
            }
        }
        if is_alike {
            line_to!(out, "  {DIM}{}{DIM:#}", explanation(kind).1);
        }
        line_to!(out);
    }
    // @req SCS-COV-016
    if !report.waivers.is_empty() {
        line_to!(out, "{BOLD}Waived ({}){BOLD:#}", report.waivers.len());
        for waiver in &report.waivers {
            let place = format!("{}:{}", waiver.file, waiver.line);
            line_to!(
                out,
                "  {PLACE}{}{PLACE:#}: {}",
                printable(&place),
                printable(&waived(waiver))
            );
        }
        line_to!(out);
    }
    if report.tasks.iter().any(|task| task.feature.is_some() || !task.files.is_empty()) {
        line_to!(out, "{BOLD}What the tasks say{BOLD:#}");
        for line in by_feature_and_story(&report.tasks, ListedFiles::None).lines() {
            line_to!(out, "  {line}");
        }
        line_to!(out);
    }
    out
}

/// All ambiguous references as one finding with one remedy, and a line for each file.
// @req SCS-REP-006
fn list_ambiguous(mut out: &mut String, by_file: &[&Finding]) {
    if by_file.is_empty() {
        return;
    }
    let references = counted(total(by_file.iter().copied()), "ambiguous reference");
    line_to!(
        out,
        "  {references} in {}. Several features have such an id, so it credits none.",
        counted(by_file.len(), "file")
    );
    line_to!(out, "    {DIM}{AMBIGUITY_ADVICE}{DIM:#}");
    for finding in by_file {
        let meanings =
            finding.replacements.iter().take(2).copied().collect::<Vec<_>>().join(" or ");
        let more = if finding.replacements.len() > 2 { " or others" } else { "" };
        let others = if finding.count > 1 {
            format!(", and {} more", finding.count - 1)
        } else {
            String::new()
        };
        let text = format!("{} ({meanings}{more}){others}", finding.id);
        line_to!(out, "    {PLACE}{}{PLACE:#}: {}", printable(&finding.place()), printable(&text));
    }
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
        requirement.flaky.then_some("flaky"),
        requirement.execution.map(|execution| match execution {
            Execution::Run => "code run",
            Execution::Others => "code run, but not by its own tests",
            Execution::Unrun => "code unrun",
            Execution::Unknown => "code not measured",
        }),
        requirement.outdated.then_some(FindingKind::Outdated.as_str()),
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
