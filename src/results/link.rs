//! Adds up the effects of all cases, and makes sure that no failure goes unreported.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::case::Case;
use super::catalog::{Catalog, FileId, FileTests};
use super::judge::Judge;
use crate::model::{BlindSpot, Diagnostic, ResultStats, TestKind, TestScope, Verification};
use crate::text::{counted, unwrapped};

const MAX_UNLINKED: usize = 5;

#[derive(Default)]
pub struct LinkedResults {
    pub by_marker: BTreeMap<i64, TestOutcome>,
    /// The outcomes that come from the cases' `req` properties.
    pub by_requirement: BTreeMap<String, TestOutcome>,
    pub warnings: Vec<Diagnostic>,
    pub stats: ResultStats,
    /// The names of the first few cases that are linked to nothing.
    pub unlinked: Vec<String>,
}

#[derive(Clone, Default)]
pub struct TestOutcome {
    pub verification: Verification,
    /// The indexes of the failed cases.
    pub failures: BTreeSet<usize>,
}

impl TestOutcome {
    fn add(&mut self, index: usize, case: &Case) {
        self.verification = self.verification.max(case.outcome);
        if case.has_failed() {
            self.failures.insert(index);
        }
    }

    pub fn merge(&mut self, other: &Self) {
        self.verification = self.verification.max(other.verification);
        self.failures.extend(&other.failures);
    }
}

/// Links `cases` to markers and requirements. `files` must have every source file, annotated or
/// not. Otherwise a test of the same name in another file could be taken for an annotated one.
// @req SCS-RES-002, SCS-RES-003
pub fn link(cases: &[Case], files: &[FileTests], requirements: &HashSet<String>) -> LinkedResults {
    let catalog = Catalog::new(files);
    let judge = Judge::new(cases, &catalog);
    let mut links = LinkedResults::default();
    let mut doubts = HashSet::new();
    let mut inherited = Vec::new();
    let mut files_run = HashSet::new();
    for (index, case) in cases.iter().enumerate() {
        let effect = judge.case(case);
        files_run.extend(&effect.files);
        let is_named = links.add_by_property(index, case, requirements);
        for &marker in &effect.markers {
            links.by_marker.entry(marker).or_default().add(index, case);
        }
        inherited.extend(effect.inner_markers.iter().map(|&marker| (marker, index)));
        if let Some(doubt) =
            effect.doubt.filter(|doubt| doubts.insert((&case.report, doubt.clone())))
        {
            let message =
                format_args!("`{}` is ambiguous, so it counts as no pass: {doubt}", case.name);
            links.warnings.push(Diagnostic::at(&case.report, case.line, message));
        }
        let is_linked = is_named || !effect.markers.is_empty() || !effect.inner_markers.is_empty();
        let is_unplaced = case.has_failed() && !is_linked && !effect.is_placed;
        if is_unplaced {
            links.warnings.push(unplaced(case));
        }
        if !is_linked && links.unlinked.len() < MAX_UNLINKED {
            links.unlinked.push(case.label());
        }
        links.stats.cases += 1;
        links.stats.linked += u64::from(is_linked);
        links.stats.failed += u64::from(case.has_failed());
        links.stats.unplaced += u64::from(is_unplaced);
    }
    // A subtest without a result of its own gets the outcome of its test, which stopped before the
    // subtest ran.
    inherited.retain(|(marker, _)| !links.by_marker.contains_key(marker));
    for (marker, index) in inherited {
        links.by_marker.entry(marker).or_default().add(index, &cases[index]);
    }
    links.warnings.extend(left_out(&catalog, &files_run, &links.by_marker));
    links
}

/// A warning about annotated test files that have no case at all. By default, Jest does not report
/// a file that fails to load. There is no warning for a language that has no results at all,
/// because its tests were clearly not part of the run.
// @req SCS-RES-003
fn left_out(
    catalog: &Catalog,
    files_run: &HashSet<FileId>,
    outcomes: &BTreeMap<i64, TestOutcome>,
) -> Option<Diagnostic> {
    let ecosystems: HashSet<_> =
        files_run.iter().filter_map(|&file| catalog.ecosystem(file)).collect();
    let lacks_outcome = |(marker, scope): &(i64, TestScope)| {
        matches!(scope, TestScope::Node(_)) && !outcomes.contains_key(marker)
    };
    let is_left_out = |file: &FileId| {
        !files_run.contains(file)
            && catalog.ecosystem(*file).is_some_and(|ecosystem| ecosystems.contains(&ecosystem))
            && catalog.nodes(*file).iter().any(|node| node.kind == TestKind::Test)
            && catalog.files[*file].markers.iter().any(lacks_outcome)
    };
    let paths: Vec<_> =
        (0..catalog.files.len()).filter(is_left_out).map(|file| catalog.path(file)).collect();
    let first = paths.iter().min()?;
    let others = match paths.len() - 1 {
        0 => String::new(),
        more => format!(", nor of {} with annotated tests", counted(more as u64, "other file")),
    };
    Some(Diagnostic::in_file(
        first,
        format_args!(
            "the results have no case of this file{others}; it was not run, or did not load"
        ),
    ))
}

fn unplaced(case: &Case) -> Diagnostic {
    let message = format_args!(
        "`{}` failed ({}), and fits no test that was scanned, so it could be any requirement's; make it pass, or bring its file in with --tests",
        case.label(),
        unwrapped(case.message.lines().next().unwrap_or_default()),
    );
    Diagnostic::at(&case.report, case.line, message).marking(BlindSpot::Failure)
}

impl LinkedResults {
    /// Adds the case to the requirements in its `req` properties. Returns whether any of them is
    /// defined.
    fn add_by_property(
        &mut self,
        index: usize,
        case: &Case,
        requirements: &HashSet<String>,
    ) -> bool {
        for id in &case.requirements {
            if requirements.contains(id) {
                self.by_requirement.entry(id.clone()).or_default().add(index, case);
            } else {
                let message =
                    format_args!("`{}` names {id}, which is not a requirement", case.name);
                self.warnings.push(Diagnostic::at(&case.report, case.line, message));
            }
        }
        case.requirements.iter().any(|id| requirements.contains(id))
    }
}
