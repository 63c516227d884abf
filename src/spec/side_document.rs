//! Recognises reviews, reports, brainstorms and side plans. They repeat a requirement's id to talk
//! about it, and number their own remarks, but they require nothing.
//!
//! A name can mislead. `prd-validation-report.md` is a report, but `sales-report.md` may be the
//! spec of one. A sure side document is not read. A doubtful one is read, and `merge` judges it by
//! its ids.

use super::names::{is_one_of, is_spec_word, stem, words};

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
const WORK: [&str; 22] = [
    "review", "validation", "verification", "readiness", "implementation", "improvement",
    "improvements", "polish", "refactor", "refactoring", "remediation", "fix", "test", "qa", "gap",
    "completion", "design", "architecture", "meeting", "sprint", "rollout", "adversarial",
];
const FOLDERS: [&str; 5] =
    ["brainstorm", "brainstorms", "brainstorming", "retros", "retrospectives"];
const DOUBTFUL_FOLDERS: [&str; 5] = ["review", "reviews", "reports", "plans", "checklists"];

#[derive(Clone, Copy, PartialEq)]
pub enum SideDocument {
    Surely,
    Perhaps,
}

impl SideDocument {
    /// Judges the parts of a path. `None` for an ordinary document.
    // @req SCS-SPEC-032
    pub fn of(parts: &[&str]) -> Option<Self> {
        let (name, folders) = parts.split_last()?;
        let is_in = |names: &[&str]| folders.iter().any(|folder| is_one_of(folder, names));
        let mut words = words(stem(name));
        // `report-v2.md` and `report-2026-01-05.md` are reports too.
        words.retain(|word| !matches!(word.as_str(), "" | "v" | "final" | "draft"));
        let (last, before) =
            words.split_last().map_or(("", &[][..]), |(last, before)| (last, before));
        let is_about_work = |word: &String| WORK.contains(&word.as_str());
        // `spec-review.md` reviews a spec, but `spec-sales-report.md` is one.
        let is_about_a_spec = before.last().is_some_and(|word| is_spec_word(word))
            && !matches!(last, "analysis" | "summary" | "plan" | "validation");
        let has_doubtful_kind = DOUBTFUL_KINDS.contains(&last);
        if is_in(&FOLDERS)
            || KINDS.contains(&last)
            || (has_doubtful_kind && (is_about_a_spec || before.last().is_some_and(is_about_work)))
        {
            Some(Self::Surely)
        } else {
            let starts_with_kind = before.first().is_some_and(|first| first == "review");
            (has_doubtful_kind || starts_with_kind || is_in(&DOUBTFUL_FOLDERS))
                .then_some(Self::Perhaps)
        }
    }
}
