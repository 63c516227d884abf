//! Recognises reviews, reports, brainstorms and side plans. They repeat a requirement's id to talk
//! about it, and number their own remarks, but they require nothing.
//!
//! A name can mislead. `prd-validation-report.md` is a report, but `sales-report.md` may be the
//! spec of one. A sure side document defines nothing, but warns if it seems to have a requirement
//! of its own. A doubtful one is read, and `authority` judges it by its ids.

use super::entry::{Document, Entry, SideDocument, is_normative};
use super::format::feature_place;
use super::markdown::tools::bmad;
use super::names::{is_one_of, is_prd, is_spec_word, stem, words};
use super::parsed::{Parsed, Suspect};

/// A name that ends with one of these is of a side document, whatever comes before.
const KINDS: [&str; 6] =
    ["brainstorm", "brainstorming", "retro", "retrospective", "postmortem", "changelog"];
/// A name that ends with one of these may also be the name of a feature.
#[rustfmt::skip]
const DOUBTFUL_KINDS: [&str; 13] = [
    "review", "report", "plan", "notes", "findings", "checklist", "audit", "analysis",
    "assessment", "summary", "validation", "comments", "feedback",
];
/// Before a doubtful kind, these words show that the document is about the work on the product.
#[rustfmt::skip]
const WORK: [&str; 24] = [
    "review", "validation", "verification", "readiness", "implementation", "improvement",
    "improvements", "polish", "refactor", "refactoring", "remediation", "fix", "test", "qa", "gap",
    "completion", "design", "architecture", "meeting", "sprint", "rollout", "adversarial",
    "compliance", "consistency",
];
const FOLDERS: [&str; 5] =
    ["brainstorm", "brainstorms", "brainstorming", "retros", "retrospectives"];
const DOUBTFUL_FOLDERS: [&str; 5] = ["review", "reviews", "reports", "plans", "checklists"];

/// Judges each document of a project by its path.
pub struct SideDocuments {
    /// A story only repeats the requirements of a PRD, if there is one.
    has_prd: bool,
}

impl SideDocuments {
    pub fn among<'d>(mut documents: impl Iterator<Item = &'d str>) -> Self {
        Self { has_prd: documents.any(is_prd) }
    }

    /// `None` for an ordinary document. The folder `top`, which an option names, is not judged.
    // @req SCS-SPEC-032
    pub fn of(&self, file: &str, top: &str) -> Option<SideDocument> {
        if feature_place(&file.split('/').collect::<Vec<_>>()).is_some() {
            return None;
        }
        let parts: Vec<_> = file.strip_prefix(top).unwrap_or(file).split('/').collect();
        if self.has_prd && bmad::is_story(&parts) {
            Some(SideDocument::Story)
        } else {
            by_name(&parts)
        }
    }
}

/// What is left of a sure side document that was read as `parsed`. An entry that says MUST is
/// suspect, in case the name has misled us. As any suspect, it is reported only if no document
/// defines its id, and the id is like those of requirements.
// @req SCS-SPEC-032
pub fn set_aside(document: &Document, parsed: Parsed) -> Parsed {
    let rules = parsed.entries.iter().filter(|entry| {
        entry
            .as_requirement()
            .is_some_and(|body| body.state.is_none() && is_normative(&body.description))
    });
    let suspect = |entry: &Entry| {
        let message = format_args!(
            "{} is defined nowhere else, but this file is not read, because its name is that of a review, report, plan, log or story; rename the file, name it with --requirements, or leave it out with --exclude",
            entry.id
        );
        Suspect::new(document, &entry.id, false, document.blind_spot(entry.line(), message))
    };
    Parsed { suspects: rules.map(suspect).collect(), ..Parsed::default() }
}

fn by_name(parts: &[&str]) -> Option<SideDocument> {
    let (name, folders) = parts.split_last()?;
    let is_in = |names: &[&str]| folders.iter().any(|folder| is_one_of(folder, names));
    let mut words = words(stem(name));
    // `report-v2.md` and `report-2026-01-05.md` are reports too.
    words.retain(|word| !matches!(word.as_str(), "" | "v" | "final" | "draft"));
    let (last, before) = words.split_last().map_or(("", &[][..]), |(last, before)| (last, before));
    let is_about_work = |word: &String| WORK.contains(&word.as_str());
    // `spec-review.md` reviews a spec, but `spec-sales-report.md` is one.
    let is_about_a_spec = before.last().is_some_and(|word| is_spec_word(word))
        && !matches!(last, "analysis" | "summary" | "plan" | "validation");
    let has_doubtful_kind = DOUBTFUL_KINDS.contains(&last);
    // `REVIEW.md` is about the folder that it is in, as `README.md` is.
    let is_shouted = before.is_empty() && !stem(name).contains(char::is_lowercase);
    if is_in(&FOLDERS)
        || KINDS.contains(&last)
        || (has_doubtful_kind
            && (is_about_a_spec || is_shouted || before.last().is_some_and(is_about_work)))
    {
        Some(SideDocument::Surely)
    } else {
        let starts_with_kind = before.first().is_some_and(|first| first == "review");
        (has_doubtful_kind || starts_with_kind || is_in(&DOUBTFUL_FOLDERS))
            .then_some(SideDocument::Perhaps)
    }
}
