//! The cases with their effects, and what they add up to for each marker.

use std::collections::{BTreeSet, HashMap};

use jiff::SignedDuration;

use super::case::Case;
use super::catalog::Catalog;
use super::judge::CaseEffect;
use super::outcome::TestOutcome;
use super::repeats::RepeatedCases;
use super::targets::{Target, TargetKind};
use super::test_tree::{FileId, TestLocation};
use crate::model::{ReportFile, TestScope, Verification};

/// Reports that are closer than this may be from one run, on several systems. A test that one of
/// them skips has then still passed.
const ONE_RUN: SignedDuration = SignedDuration::from_hours(1);

/// What the cases say of one marker.
#[derive(Clone, Default)]
pub struct MarkerOutcome {
    pub tests: TestOutcome,
    /// The numbers of the contexts of line coverage that are the marker's tests.
    pub contexts: BTreeSet<usize>,
    /// The source file of those tests.
    pub test_file: Option<FileId>,
}

impl MarkerOutcome {
    fn merge(&mut self, other: &Self) {
        self.tests.merge(&other.tests);
        self.contexts.extend(&other.contexts);
    }
}

pub struct LinkedCases {
    /// The results, and from `first_context` on the contexts of line coverage.
    pub cases: Vec<Case>,
    pub first_context: usize,
    pub reports: Vec<ReportFile>,
    pub repeats: RepeatedCases,
    /// For each case, the rank of its report and its effect.
    ranks: Vec<usize>,
    effects: Vec<CaseEffect>,
    /// The cases that have each file in their effect.
    by_file: BTreeSet<(FileId, usize)>,
    /// The cases of each marker that a `req` property has made.
    by_marker: HashMap<i64, Vec<usize>>,
}

impl LinkedCases {
    /// No case has an effect yet.
    pub fn new(cases: Vec<Case>, reports: Vec<ReportFile>) -> Self {
        let rank_of: HashMap<&str, usize> = reports.iter().map(|own| &*own.path).zip(0..).collect();
        let rank = |case: &Case| rank_of.get(&*case.report).copied().unwrap_or_default();
        let ranks: Vec<_> = cases.iter().map(rank).collect();
        let mut by_marker = HashMap::<_, Vec<_>>::new();
        for (index, case) in cases.iter().enumerate() {
            for &marker in &case.markers {
                by_marker.entry(marker).or_default().push(index);
            }
        }
        Self {
            effects: cases.iter().map(|_| CaseEffect::default()).collect(),
            repeats: RepeatedCases::new(&cases, &ranks),
            first_context: cases.partition_point(|case| !case.is_context),
            by_file: BTreeSet::new(),
            cases,
            reports,
            ranks,
            by_marker,
        }
    }

    pub fn effect(&self, index: usize) -> &CaseEffect {
        &self.effects[index]
    }

    /// Returns the effect that the case had before.
    pub fn set_effect(&mut self, index: usize, effect: CaseEffect) -> CaseEffect {
        for &file in &self.effects[index].files {
            self.by_file.remove(&(file, index));
        }
        self.by_file.extend(effect.files.iter().map(|&file| (file, index)));
        std::mem::replace(&mut self.effects[index], effect)
    }

    pub fn cases_of(&self, file: FileId) -> impl Iterator<Item = usize> {
        self.by_file.range((file, 0)..=(file, usize::MAX)).map(|&(_, index)| index)
    }

    /// The outcome of each marker in `file`.
    pub fn outcomes_in(&self, file: FileId, catalog: &Catalog) -> Vec<(i64, MarkerOutcome)> {
        let mut by_target = HashMap::<Target, MarkerOutcome>::new();
        for index in self.cases_of(file) {
            let targets = self.effects[index].targets.iter();
            for target in targets.filter(|target| target.location.file == file) {
                by_target.entry(*target).or_default().merge(&self.outcome_of(index));
            }
        }
        let add = |outcome: &mut MarkerOutcome, kind: TargetKind, locations: &[TestLocation]| {
            for other in locations.iter().filter_map(|&own| by_target.get(&kind.of(own))) {
                outcome.merge(other);
            }
        };
        let outcome = |&(marker, ref scope): &(i64, TestScope)| {
            let own = &catalog.file(file).locations(scope);
            let around = catalog.file(file).around(scope).into_iter();
            let outer = &Vec::from_iter(around.flat_map(|around| catalog.lineage(around)));
            let mut outcome = MarkerOutcome { test_file: Some(file), ..MarkerOutcome::default() };
            add(&mut outcome, TargetKind::On, own);
            add(&mut outcome, TargetKind::Inside, outer);
            if outcome.tests.verification == Verification::Unknown {
                add(&mut outcome, TargetKind::Unreported, outer);
            }
            (marker, outcome)
        };
        catalog.file(file).markers.iter().map(outcome).collect()
    }

    /// The outcome of a marker that a `req` property has made.
    // @req SCS-RES-009
    pub fn recorded_outcome(&self, marker: i64, catalog: &Catalog) -> MarkerOutcome {
        let mut outcome = MarkerOutcome::default();
        let mut tests = BTreeSet::new();
        for &index in self.by_marker.get(&marker).into_iter().flatten() {
            outcome.merge(&self.outcome_of(index));
            tests.extend(self.effects[index].test);
        }
        outcome.test_file = tests.iter().map(|test| test.file).min_by_key(|&id| catalog.path(id));
        for test in tests {
            let contexts = (test.file, self.first_context)..=(test.file, usize::MAX);
            for &(_, index) in self.by_file.range(contexts) {
                if self.effects[index].test == Some(test) {
                    outcome.merge(&self.outcome_of(index));
                }
            }
        }
        outcome
    }

    /// What one case adds to a marker. If a later report has the same test, the outcome no longer
    /// rests on this case, unless it failed.
    // @req SCS-RES-010
    fn outcome_of(&self, index: usize) -> MarkerOutcome {
        let case = &self.cases[index];
        if case.is_context {
            let contexts = [index - self.first_context].into();
            return MarkerOutcome { contexts, ..MarkerOutcome::default() };
        }
        let is_same_test = |&other: &usize| match (&self.effects[index], &self.effects[other]) {
            (CaseEffect { test: Some(ours), .. }, CaseEffect { test: Some(theirs), .. }) => {
                ours == theirs
            }
            (ours, theirs) => ours.files == theirs.files,
        };
        let latest = self.repeats.later(index).filter(is_same_test).last();
        let is_overtaken = latest.is_some_and(|latest| {
            let [then, now] =
                [index, latest].map(|own| self.reports[self.ranks[own]].stated_time());
            self.cases[latest].outcome == Verification::Skipped
                && now.duration_since(then) >= ONE_RUN
        });
        let verification = match case.outcome {
            Verification::Passed if is_overtaken => Verification::Skipped,
            outcome => outcome,
        };
        let rank = self.ranks[index];
        let tests = TestOutcome {
            verification,
            failures: case.has_failed().then_some(index).into_iter().collect(),
            is_flaky: case.is_flaky && latest.is_none(),
            oldest_report: (latest.is_none() || case.has_failed()).then_some(rank),
            newest_pass: (verification == Verification::Passed).then_some(rank),
            newest_skip: (verification == Verification::Skipped).then_some(rank),
        };
        MarkerOutcome { tests, ..MarkerOutcome::default() }
    }
}
