//! The output of `suggest` and `link`, and the suggestions in `show`.

use super::findings::{argument, describe};
use super::layout::paragraph;
use super::styles::{BOLD, DIM, GOOD, PLACE};
use crate::config::CONFIG_FILE;
use crate::extract::{CommentSite, Insertion};
use crate::model::{
    Annotation, AnnotationType, FeatureSuggestion, LinkCandidate, LinkSuggestion, NextStep,
    Suggestions,
};
use crate::text::{counted, line_to, printable, shell_word, shortened, unwrapped};

const MAX_TITLE_BYTES: usize = 160;
const MAX_REASON_LINES: usize = 8;

/// `arguments` are the user's options that say what the project is.
// @req SCS-SUG-001, SCS-SUG-003
pub fn render(Suggestions { links, features }: &Suggestions, arguments: &str) -> String {
    let mut out = String::new();
    for own in links {
        let title = shortened(&unwrapped(&own.title), MAX_TITLE_BYTES);
        line_to!(out, "{BOLD}{}{BOLD:#}  {}", printable(&own.req_id), printable(&title));
        line_to!(out, "{}", candidates(own));
    }
    if !features.is_empty() {
        line_to!(out, "{BOLD}The features of files with ambiguous references{BOLD:#}");
        out.extend(features.iter().map(feature_lines));
        line_to!(out);
    }
    let sure = features.iter().filter(|own| own.sure).count();
    let next = match (sure, links.len() + features.len()) {
        (_, 0) => return "Nothing to suggest: no requirement lacks code or a test.\n".into(),
        (0, _) => NextStep::interactive(),
        _ => NextStep::new("suggest --write", "records the sure features in the config file"),
    };
    line_to!(out, "These are guesses, and count for nothing until they are written down.");
    out + &next.render(arguments)
}

/// The suggestions as a part of `show`.
// @req SCS-SUG-008
pub fn section(own: &LinkSuggestion, arguments: &str) -> String {
    let mut out = format!("\n{BOLD}Suggestions{BOLD:#}\n{}", candidates(own));
    if let Some(LinkCandidate { file, line, .. }) = own.candidates.first() {
        let start = if file.starts_with('-') { "./" } else { "" };
        let place = shell_word(&format!("{start}{file}:{line}"));
        let command = format!("sdd-coverage link{arguments} {} {place}", argument(&own.req_id));
        line_to!(out, "  These are guesses. If one is right, link it:\n  {}", printable(&command));
    }
    out
}

fn candidates(own: &LinkSuggestion) -> String {
    let mut out = String::new();
    for &kind in &own.wanted {
        let mut of_type =
            own.candidates.iter().filter(|candidate| candidate.kind == kind).peekable();
        if of_type.peek().is_none() {
            line_to!(out, "  {}  {DIM}none found{DIM:#}", label(kind));
        }
        out.extend(of_type.map(candidate_lines));
    }
    if own.wanted.is_empty() {
        line_to!(out, "  It needs neither code nor a test.");
    }
    out
}

fn label(kind: AnnotationType) -> &'static str {
    match kind {
        AnnotationType::Impl => "code",
        AnnotationType::Test => "test",
    }
}

pub(super) fn candidate_lines(
    LinkCandidate { file, line, symbol, kind, reasons, .. }: &LinkCandidate,
) -> String {
    let symbol = symbol.as_ref().map_or(String::new(), |symbol| format!("  {}", unwrapped(symbol)));
    format!(
        "  {}  {PLACE}{}:{line}{PLACE:#}{}\n{}",
        label(*kind),
        printable(file),
        printable(&shortened(&symbol, MAX_TITLE_BYTES)),
        reason_lines("        ", reasons)
    )
}

fn reason_lines(margin: &str, reasons: &[String]) -> String {
    let lines = paragraph(margin, &reasons.join("; "), MAX_REASON_LINES);
    format!("{DIM}{}{DIM:#}\n", lines.trim_end())
}

pub(super) fn feature_lines(own: &FeatureSuggestion) -> String {
    let certainty = match own {
        FeatureSuggestion { sure: true, .. } => format!("{GOOD}sure{GOOD:#}   "),
        FeatureSuggestion { likely: true, .. } => "likely ".into(),
        _ => "unclear".into(),
    };
    format!(
        "  {certainty}  {PLACE}{}{PLACE:#}  {} ({})\n{}",
        printable(&own.file),
        printable(&own.feature),
        counted(own.references, "reference"),
        reason_lines("           ", &own.reasons)
    )
}

/// What `suggest --write` has done. `gained` references now name a requirement.
// @req SCS-SUG-004
pub fn recorded(features: &[FeatureSuggestion], gained: u64, arguments: &str) -> String {
    let (sure, unsure): (Vec<_>, Vec<_>) = features.iter().partition(|own| own.sure);
    let mut out = String::new();
    if sure.is_empty() {
        let cause =
            if unsure.is_empty() { "no reference is ambiguous" } else { "no feature is sure" };
        line_to!(
            out,
            "Wrote nothing, because {cause}. --write records features, and never a link."
        );
    } else {
        line_to!(out, "Added {} to `scope` in {CONFIG_FILE}:", counted(sure.len(), "file"));
        for FeatureSuggestion { file, feature, .. } in sure {
            line_to!(out, "  {PLACE}{}{PLACE:#}  {}", printable(file), printable(feature));
        }
        line_to!(out, "That settles {}.", counted(gained, "reference"));
    }
    if !unsure.is_empty() {
        line_to!(out, "Left {} whose feature is not sure.", counted(unsure.len(), "file"));
    }
    out + &NextStep::interactive().render(arguments)
}

// @req SCS-SUG-005
pub fn linked(id: &str, file: &str, site: &CommentSite, insertion: &Insertion) -> String {
    let block = || format!("the block at line {}", site.item.first_line + 1);
    let item = site.symbol.as_deref().map_or_else(block, unwrapped);
    format!(
        "Linked {} to {} ({}).\n  {PLACE}{}:{}{PLACE:#}  {}\n",
        printable(id),
        printable(&item),
        label(site.annotation_type),
        printable(file),
        site.line,
        printable(insertion.comment.trim())
    )
}

pub fn already_linked(annotation: &Annotation) -> String {
    format!(
        "{} is linked already: {}\n",
        printable(&annotation.req_id),
        printable(&describe(annotation))
    )
}
