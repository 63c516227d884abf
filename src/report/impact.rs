//! Finds the requirements that differ between two scans, by comparing their text and their items.

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use super::findings::{RequirementRow, describe, rows};
use super::formats::{Table, markdown};
use super::revision::Revision;
use super::styles::BOLD;
use crate::model::{
    Annotation, CoverageStatus, Diagnostic, ImpactFormat, Report, Requirement, RequirementState, id,
};
use crate::text::{counted, json, line_to, printable, unwrapped};

#[derive(Serialize)]
pub struct Impact<'r> {
    since: &'r str,
    pub requirements: Vec<Affected<'r>>,
    /// The tests of all affected requirements, without repeats.
    pub tests: Vec<&'r Annotation>,
    /// Today's warnings, and the blind spots that only the old revision has.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Diagnostic>,
}

#[derive(Serialize)]
pub struct Affected<'r> {
    pub id: &'r str,
    pub title: &'r str,
    /// Absent if the requirement was removed.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<CoverageStatus>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    parents: &'r [String],
    /// What has changed: one of `added`, `removed` and `text`, then `parent` and `code`. If none of
    /// those applies, `status`. Then `fields`, if any have changed.
    pub changes: Vec<&'static str>,
    #[serde(flatten)]
    pub revision: Revision<'r>,
    /// Annotated items that are new or different.
    changed: Vec<&'r Annotation>,
    /// Annotations that are gone, at their old places.
    deleted: Vec<&'r Annotation>,
    tests: Vec<&'r Annotation>,
}

/// A requirement in one revision. A row is there only if the requirement is counted.
#[derive(Default)]
struct RequirementSide<'r> {
    requirement: Option<&'r Requirement>,
    row: Option<RequirementRow<'r>>,
}

// @req SCS-GATE-003, SCS-GATE-008
pub fn compare<'r>(since: &'r str, before: &'r Report, now: &'r Report) -> Impact<'r> {
    let mut pairs = HashMap::<&str, [RequirementSide; 2]>::new();
    for (side, report) in [before, now].into_iter().enumerate() {
        let counted = rows(report).into_iter().map(|row| (row.requirement, Some(row)));
        for (requirement, row) in counted.chain(report.set_aside.iter().map(|own| (own, None))) {
            pairs.entry(&requirement.id).or_default()[side] =
                RequirementSide { requirement: Some(requirement), row };
        }
    }
    let of_pair = |pair| if is_outside_the_count(pair) { uncounted(pair) } else { affected(pair) };
    let mut requirements: Vec<_> = pairs.values().filter_map(of_pair).collect();
    requirements.sort_by(|a, b| id::natural_order(a.id, b.id));
    let mut tests: Vec<_> =
        requirements.iter().flat_map(|affected| affected.tests.iter().copied()).collect();
    tests.sort_by_key(|test| (&test.file, test.line));
    tests.dedup_by_key(|test| (&test.file, &test.symbol, test.fingerprint));
    Impact { since, requirements, tests, warnings: warnings(since, before, now) }
}

/// Today's warnings, followed by the blind spots that only the revision `since` has.
fn warnings(since: &str, before: &Report, now: &Report) -> Vec<Diagnostic> {
    let unread_then = before
        .warnings
        .iter()
        .filter(|warning| warning.blind_spot.is_some() && !now.warnings.contains(warning));
    let dated = |warning: &Diagnostic| Diagnostic {
        message: format!("as of {since}, {}", warning.message),
        ..warning.clone()
    };
    now.warnings.iter().cloned().chain(unread_then.map(dated)).collect()
}

/// Whether the requirement is waived or unselected in either revision.
fn is_outside_the_count(pair: &[RequirementSide; 2]) -> bool {
    let mut states = pair.iter().filter_map(|side| side.requirement?.state);
    states.any(|state| state != RequirementState::Retired)
}

/// The change of such a requirement. Only its text and its fields are compared.
// @req SCS-GATE-008
fn uncounted<'r>(pair: &[RequirementSide<'r>; 2]) -> Option<Affected<'r>> {
    let sides = pair.each_ref().map(|side| side.requirement);
    let requirement = sides[1].or(sides[0])?;
    let revision = Revision::between(sides);
    let text = text_change(sides);
    let fields = (!revision.fields.is_empty()).then_some("fields");
    let changes: Vec<_> = text.into_iter().chain(fields).collect();
    let is_selected = |own: &&Requirement| own.state != Some(RequirementState::Unselected);
    (!changes.is_empty() && sides.iter().flatten().any(is_selected)).then(|| Affected {
        id: &requirement.id,
        title: &requirement.title,
        status: sides[1].map(|now| now.status),
        parents: &requirement.traits.parents,
        changes,
        revision,
        changed: Vec::new(),
        deleted: Vec::new(),
        tests: Vec::new(),
    })
}

fn text_change(sides: [Option<&Requirement>; 2]) -> Option<&'static str> {
    match sides {
        [None, _] => Some("added"),
        [_, None] => Some("removed"),
        [Some(before), Some(now)] => {
            (before.fingerprints.text != now.fingerprints.text).then_some("text")
        }
    }
}

fn affected<'r>(pair: &[RequirementSide<'r>; 2]) -> Option<Affected<'r>> {
    let [before, now] = pair.each_ref().map(|side| side.row.as_ref());
    let requirement = now.or(before)?.requirement;
    let annotations = |row: Option<&RequirementRow<'r>>| {
        row.map_or(Vec::new(), |row| [&row.code[..], &row.tests].concat())
    };
    let [old, new] = [before, now].map(annotations);
    let changed = unmatched(&new, &old);
    let mut deleted = unmatched(&old, &new);
    let text = text_change([before, now].map(|row| row.map(|row| row.requirement)));
    let code = (!changed.is_empty() || !deleted.is_empty()).then_some("code");
    let both = before.zip(now).map(|(before, now)| (before.requirement, now.requirement));
    let parent = both
        .filter(|(before, now)| before.fingerprints.parents != now.fingerprints.parents)
        .map(|_| "parent");
    let mut changes: Vec<_> = [text, parent, code].into_iter().flatten().collect();
    // Only the status differs, because the requirement's children or needs have changed.
    if changes.is_empty() && both.is_some_and(|(before, now)| before.status != now.status) {
        changes.push("status");
    }
    // An edited item is listed as changed, so do not list its old form as deleted.
    let edited: HashSet<_> =
        changed.iter().map(|annotation| (&annotation.file, &annotation.symbol)).collect();
    deleted.retain(|annotation| !edited.contains(&(&annotation.file, &annotation.symbol)));
    let revision = Revision::between(pair.each_ref().map(|side| side.requirement));
    // A new priority calls for no test run.
    let tests = now.filter(|_| !changes.is_empty()).map_or(Vec::new(), |row| row.tests.clone());
    changes.extend((both.is_some() && !revision.fields.is_empty()).then_some("fields"));
    if changes.is_empty() {
        return None;
    }
    let status = now.map(|row| row.requirement.status);
    Some(Affected {
        id: &requirement.id,
        title: &requirement.title,
        status,
        parents: &requirement.traits.parents,
        changes,
        revision,
        changed,
        deleted,
        tests,
    })
}

/// The annotations in `ours` that have no identical item in `theirs`. Each item there is matched
/// only once.
pub fn unmatched<'r>(ours: &[&'r Annotation], theirs: &[&Annotation]) -> Vec<&'r Annotation> {
    let mut spare = HashMap::<_, i64>::new();
    for annotation in theirs {
        *spare.entry((annotation.kind, annotation.fingerprint)).or_default() += 1;
    }
    let lacks_twin = |annotation: &&Annotation| {
        let left = spare.entry((annotation.kind, annotation.fingerprint)).or_default();
        *left -= 1;
        *left < 0
    };
    ours.iter().copied().filter(lacks_twin).collect()
}

impl Impact<'_> {
    pub fn render(&self, format: ImpactFormat) -> String {
        match format {
            ImpactFormat::Json => json(self),
            ImpactFormat::Text => self.text(),
            ImpactFormat::Markdown => self.markdown(),
        }
    }

    fn headline(&self) -> String {
        format!("{} affected since {}", counted(self.requirements.len(), "requirement"), self.since)
    }

    fn text(&self) -> String {
        let mut out = format!("{BOLD}{}{BOLD:#}\n", printable(&self.headline()));
        for affected in &self.requirements {
            line_to!(
                out,
                "\n{BOLD}{}{BOLD:#}  {} [{}]",
                printable(affected.id),
                printable(&unwrapped(affected.title)),
                affected.changes.join(", ")
            );
            for item in affected.revision.lines().into_iter().chain(affected.items()) {
                line_to!(out, "  {}", printable(&item));
            }
        }
        if !self.requirements.is_empty() {
            line_to!(out, "\n{BOLD}Tests to run ({}){BOLD:#}", self.tests.len());
            for test in &self.tests {
                line_to!(out, "  {}", printable(&describe(test)));
            }
        }
        out
    }

    fn markdown(&self) -> String {
        let row = |affected: &Affected| {
            let tests = affected.tests.iter().map(|test| describe(test)).collect();
            vec![
                vec![affected.id.into()],
                vec![unwrapped(affected.title)],
                vec![affected.changes.join(", ")],
                affected.items(),
                tests,
            ]
        };
        let columns = ["Requirement", "Title", "Changes", "Code", "Tests to run"];
        let table =
            Table::new("Requirements", &columns, self.requirements.iter().map(row).collect());
        let revised = self.requirements.iter().flat_map(|own| own.revision.rows(own.id)).collect();
        let revised =
            Table::new("Text and fields", &["Requirement", "Part", "Before", "After"], revised);
        let tables = [Some(table), Some(revised).filter(|table| !table.rows.is_empty())];
        let sections: String = tables.iter().flatten().map(markdown::section).collect();
        format!("# Impact\n\n{}.\n{sections}", markdown::escape(&self.headline()))
    }
}

impl Affected<'_> {
    pub fn items(&self) -> Vec<String> {
        let changed =
            self.changed.iter().map(|annotation| format!("changed {}", describe(annotation)));
        changed
            .chain(
                self.deleted.iter().map(|annotation| format!("deleted {}", describe(annotation))),
            )
            .collect()
    }
}
