//! The output of `show`: one requirement, and how it differs from what was accepted.

use anstyle::{AnsiColor, Style};

use super::findings::{describe, field_lines};
use super::formats::text::standing;
use super::styles::{BAD, BOLD, PLACE, WARNING};
use super::task_evidence::file_line;
use crate::model::{
    AnnotationType, Change, Difference, EvidenceKind, EvidenceRecord, Failure, Requirement,
    RequirementDetail, Traits,
};
use crate::text::{line_to, printable, unwrapped};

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
    if requirement.state.is_none() && !requirement.other_lacking_kinds().is_empty() {
        line_to!(out, "Lacks: {}", printable(&EvidenceKind::joined(&requirement.lacking_kinds)));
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
    if !requirement.records.is_empty() {
        line_to!(out, "\n{BOLD}Other evidence ({}){BOLD:#}", requirement.records.len());
    }
    for EvidenceRecord { kind, file, line } in &requirement.records {
        line_to!(out, "  {PLACE}{}:{line}{PLACE:#} {kind}", printable(file));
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
        for file in &task.files {
            line_to!(out, "    {}", file_line(file));
        }
    }
    out
}

/// The heading for something that is no requirement, but that documents link to.
pub fn target(id: &str) -> String {
    format!("{BOLD}{}{BOLD:#}\nThis is no requirement, but documents link to it.\n", printable(id))
}

/// The related links to `id` that the `linking` requirements have. Empty if there are none.
// @req SCS-COV-015
pub fn incoming_links(id: &str, linking: &[Requirement]) -> String {
    let mut out = String::new();
    if !linking.is_empty() {
        line_to!(out, "\n{BOLD}Linked from ({}){BOLD:#}", linking.len());
    }
    for Requirement { id: own, title, file, line, traits, .. } in linking {
        let keys = traits.related.iter().filter(|link| link.id == id).map(|link| link.key.as_str());
        let text = format!("{own}  {} ({})", unwrapped(title), keys.collect::<Vec<_>>().join(", "));
        line_to!(out, "  {PLACE}{}:{line}{PLACE:#} {}", printable(file), printable(&text));
    }
    out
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
    let needs = traits.unusual_needs();
    let related = traits.related.iter().map(|link| format!("{} ({})", link.id, link.key)).collect();
    let lists = [
        ("Parents", &traits.parents),
        ("Children", &traits.children),
        ("Related", &related),
        ("Needs", &needs),
    ];
    let lists = lists
        .into_iter()
        .filter(|(_, list)| !list.is_empty())
        .map(|(name, list)| format!("{name}: {}", list.join(", ")));
    let broken = traits.broken_links.iter().map(ToString::to_string);
    let broken = broken.chain(traits.incomplete.clone()).map(|fault| format!("It {fault}."));
    let waiver = traits.waived.iter().map(|reason| format!("It is waived: {reason}"));
    lists.chain(waiver).chain(broken).chain(field_lines(traits)).collect()
}

fn quote(out: &mut String, margin: &str, text: &str) {
    out.extend(
        text.lines().map(|line| format!("{margin}{}\n", printable(&line.replace('\t', "    ")))),
    );
}
