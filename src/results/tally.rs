//! Counts the cases, and makes sure that no failure goes unreported.
//!
//! Each case and each file is added when it is linked, and removed before it is linked again. So a
//! save does not have to look at the others.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::case::Case;
use super::judge::CaseEffect;
use super::test_tree::FileId;
use crate::model::{BlindSpot, Diagnostic, Ecosystem, ResultStats};
use crate::paths::RelPath;
use crate::text::{counted, unwrapped};

const MAX_UNLINKED: usize = 5;

/// The cases are given by their indexes.
#[derive(Default)]
pub struct CaseTally {
    cases: u64,
    failed: u64,
    flaky: BTreeSet<usize>,
    unlinked: BTreeSet<usize>,
    unplaced: BTreeSet<usize>,
    doubts: BTreeMap<usize, String>,
    files_run: BTreeMap<Ecosystem, HashSet<FileId>>,
    /// The files that have annotated tests, but no case at all.
    files_left_out: BTreeMap<Ecosystem, BTreeSet<RelPath>>,
}

impl CaseTally {
    pub fn new(cases: &[Case]) -> Self {
        let results = || cases.iter().enumerate().filter(|(_, case)| !case.is_context);
        Self {
            cases: results().count() as u64,
            failed: results().filter(|(_, case)| case.has_failed()).count() as u64,
            flaky: results().filter(|(_, case)| case.is_flaky).map(|(index, _)| index).collect(),
            ..Self::default()
        }
    }

    // @req SCS-RES-003
    pub fn set_case(&mut self, index: usize, case: &Case, effect: &CaseEffect) {
        let is_unlinked = effect.targets.is_empty() && case.requirements.is_empty();
        let is_unplaced = is_unlinked && case.has_failed() && !effect.is_placed;
        for (set, is_in) in [(&mut self.unlinked, is_unlinked), (&mut self.unplaced, is_unplaced)] {
            set.remove(&index);
            set.extend(is_in.then_some(index));
        }
        self.doubts.remove(&index);
        self.doubts.extend(effect.doubt.clone().map(|doubt| (index, doubt)));
    }

    pub fn add_file_run(&mut self, ecosystem: Ecosystem, file: FileId) {
        self.files_run.entry(ecosystem).or_default().insert(file);
    }

    pub fn add_file_left_out(&mut self, ecosystem: Ecosystem, path: &RelPath) {
        self.files_left_out.entry(ecosystem).or_default().insert(path.clone());
    }

    pub fn remove_file(&mut self, file: FileId, path: &RelPath) {
        for files in self.files_run.values_mut() {
            files.remove(&file);
        }
        for paths in self.files_left_out.values_mut() {
            paths.remove(path);
        }
    }

    // @req SCS-RES-004
    pub fn stats(&self) -> ResultStats {
        ResultStats {
            cases: self.cases,
            linked: self.cases - self.unlinked.len() as u64,
            failed: self.failed,
            unplaced: self.unplaced.len() as u64,
            flaky: self.flaky.len() as u64,
        }
    }

    /// The names of the first few cases that are linked to nothing.
    pub fn unlinked(&self, cases: &[Case]) -> Vec<String> {
        self.unlinked.iter().take(MAX_UNLINKED).map(|&index| cases[index].label()).collect()
    }

    pub fn warnings(&self, cases: &[Case]) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        let mut said = HashSet::new();
        for (&index, doubt) in &self.doubts {
            let Case { report, line, name, .. } = &cases[index];
            if said.insert((report, doubt)) {
                let message =
                    format_args!("`{name}` is ambiguous, so it counts as no pass: {doubt}");
                warnings.push(Diagnostic::at(report, *line, message));
            }
        }
        warnings.extend(self.unplaced.iter().map(|&index| unplaced(&cases[index])));
        warnings.extend(self.flaky.difference(&self.unlinked).map(|&index| flaky(&cases[index])));
        warnings.extend(self.left_out());
        warnings
    }

    /// A warning about annotated test files that have no case at all. By default, Jest does not
    /// report a file that fails to load. There is no warning for a language that has no results at
    /// all, because its tests were clearly not part of the run.
    // @req SCS-RES-003
    fn left_out(&self) -> Option<Diagnostic> {
        let was_run = |ecosystem| self.files_run.get(ecosystem).is_some_and(|run| !run.is_empty());
        let paths = || self.files_left_out.iter().filter(|(own, _)| was_run(own)).map(|own| own.1);
        let first = paths().filter_map(BTreeSet::first).min()?;
        let others = match paths().map(BTreeSet::len).sum::<usize>() - 1 {
            0 => String::new(),
            more => format!(", nor of {} with annotated tests", counted(more, "other file")),
        };
        let message = format_args!(
            "the results have no case of this file{others}; it was not run, or did not load"
        );
        Some(Diagnostic::in_file(first, message))
    }
}

fn unplaced(case: &Case) -> Diagnostic {
    let message = format_args!(
        "`{}` failed ({}), and fits no test that was scanned, so it could be any requirement's; make it pass, or bring its file in with --tests",
        case.label(),
        unwrapped(case.message.lines().next().unwrap_or_default()),
    );
    Diagnostic::at(&case.report, case.line, message).marking(BlindSpot::Failure)
}

// @req SCS-RES-007
fn flaky(case: &Case) -> Diagnostic {
    let message = format_args!("`{}` is flaky: it passed only after a failed try", case.label());
    Diagnostic::at(&case.report, case.line, message)
}
