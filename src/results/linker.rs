//! Keeps the links from cases to tests up to date, and adds them up for each marker.
//!
//! The linker lives from one batch to the next. After a save it judges again only the cases that
//! the saved file could concern.

use std::collections::{BTreeSet, HashMap};

use jiff::SignedDuration;

use super::case::Case;
use super::catalog::Catalog;
use super::judge::{CaseEffect, Judge};
use super::keys::{Key, KeyIndex};
use super::outcome::TestOutcome;
use super::repeats::RepeatedCases;
use super::tally::CaseTally;
use super::targets::{Target, TargetKind};
use super::test_tree::{FileId, FileTests, TestLocation};
use crate::model::{Diagnostic, ReportFile, ResultStats, TestKind, TestScope, Verification};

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

/// What an update has done.
pub struct Relinked {
    /// How many cases were judged again.
    pub cases: usize,
    /// `is_one_test` may give other answers now.
    pub contexts_changed: bool,
}

pub struct Linker {
    catalog: Catalog,
    /// The results, and from `first_context` on the contexts of line coverage.
    cases: Vec<Case>,
    first_context: usize,
    reports: Vec<ReportFile>,
    /// For each case, the rank of its report and its effect.
    ranks: Vec<usize>,
    effects: Vec<CaseEffect>,
    repeats: RepeatedCases,
    /// The cases that have looked up each key. An entry that no longer holds costs only a little
    /// work, and is kept.
    by_key: KeyIndex,
    /// The cases that have each file in their effect.
    by_file: BTreeSet<(FileId, usize)>,
    /// The cases of each marker that a `req` property has made.
    by_marker: HashMap<i64, Vec<usize>>,
    tally: CaseTally,
    /// The files and the recorded markers whose outcomes have to be added up again.
    pending_files: BTreeSet<FileId>,
    pending_markers: BTreeSet<i64>,
}

impl Linker {
    /// `reports` are sorted from the oldest to the newest.
    // @req SCS-RES-002
    pub fn new(cases: Vec<Case>, reports: Vec<ReportFile>, files: Vec<FileTests>) -> Self {
        let rank_of: HashMap<&str, usize> = reports.iter().map(|own| &*own.path).zip(0..).collect();
        let rank = |case: &Case| rank_of.get(&*case.report).copied().unwrap_or_default();
        let ranks: Vec<_> = cases.iter().map(rank).collect();
        let mut by_marker = HashMap::<_, Vec<_>>::new();
        for (index, case) in cases.iter().enumerate() {
            for &marker in &case.markers {
                by_marker.entry(marker).or_default().push(index);
            }
        }
        let catalog = Catalog::new(files);
        let mut linker = Self {
            effects: cases.iter().map(|_| CaseEffect::default()).collect(),
            repeats: RepeatedCases::new(&cases, &ranks),
            tally: CaseTally::new(&cases),
            by_key: KeyIndex::default(),
            by_file: BTreeSet::new(),
            pending_files: catalog.ids().collect(),
            pending_markers: BTreeSet::new(),
            first_context: cases.partition_point(|case| !case.is_context),
            catalog,
            cases,
            reports,
            ranks,
            by_marker,
        };
        linker.by_key.0 = linker.judge(0..linker.cases.len()).into_iter().collect();
        linker
    }

    /// Takes in the files that have changed. `None` is a file that is gone.
    // @req SCS-PERF-004
    pub fn update(&mut self, changed: Vec<(FileId, Option<FileTests>)>) -> Relinked {
        let ecosystems: Vec<_> = self.catalog.ecosystems().collect();
        let mut affected = BTreeSet::new();
        for (id, file) in changed {
            if let Some(old) = self.catalog.get(id) {
                self.tally.remove_file(id, &old.path);
            }
            self.pending_files.insert(id);
            affected.extend(self.cases_of(id));
            for key in self.catalog.replace(id, file) {
                affected.extend(self.by_key.get(key).map(|index| index as usize));
            }
        }
        // The runners of an ecosystem with no tests look up nothing.
        if !self.catalog.ecosystems().eq(ecosystems) {
            affected.extend(0..self.cases.len());
        }
        let known_contexts = |linker: &Self| -> Vec<_> {
            let contexts = affected.range(linker.first_context..);
            contexts.map(|&index| linker.effects[index].matches_a_test).collect()
        };
        let before = known_contexts(self);
        let lookups = self.judge(affected.iter().copied());
        self.by_key.0.extend(lookups);
        Relinked { cases: affected.len(), contexts_changed: before != known_contexts(self) }
    }

    /// Returns the keys that each of the cases has looked up.
    fn judge(&mut self, cases: impl IntoIterator<Item = usize>) -> Vec<(Key, u32)> {
        let mut lookups = Vec::new();
        for index in cases {
            let case = &self.cases[index];
            let effect =
                Judge { catalog: &self.catalog, twins: self.repeats.twins[index] }.case(case);
            let keys: BTreeSet<_> = self.catalog.take_lookups().into_iter().collect();
            lookups.extend(keys.into_iter().map(|key| (key, index as u32)));
            if !case.is_context {
                self.tally.set_case(index, case, &effect);
            }
            for &file in &self.effects[index].files {
                self.by_file.remove(&(file, index));
            }
            self.by_file.extend(effect.files.iter().map(|&file| (file, index)));
            self.pending_files.extend(self.effects[index].files.iter().chain(&effect.files));
            self.pending_markers.extend(&case.markers);
            self.effects[index] = effect;
        }
        lookups
    }

    fn cases_of(&self, file: FileId) -> impl Iterator<Item = usize> {
        self.by_file.range((file, 0)..=(file, usize::MAX)).map(|&(_, index)| index)
    }

    /// The outcome of every marker for which it may have changed since the last call.
    pub fn take_outcomes(&mut self) -> Vec<(i64, MarkerOutcome)> {
        let mut outcomes = Vec::new();
        let mut recorded = std::mem::take(&mut self.pending_markers);
        for file in std::mem::take(&mut self.pending_files) {
            if self.catalog.get(file).is_some() {
                recorded.extend(self.cases_of(file).flat_map(|index| &self.cases[index].markers));
                outcomes.extend(self.outcomes_in(file));
                self.tally_file(file);
            }
        }
        outcomes.extend(recorded.into_iter().map(|marker| (marker, self.recorded_outcome(marker))));
        outcomes
    }

    fn tally_file(&mut self, id: FileId) {
        let file = self.catalog.file(id);
        let Some(tests) = &file.tests else { return };
        let was_run = self.cases_of(id).any(|index| !self.cases[index].is_context);
        self.tally.remove_file(id, &file.path);
        if was_run {
            self.tally.add_file_run(tests.ecosystem, id);
        } else if tests.nodes.iter().any(|node| node.kind == TestKind::Test)
            && file.markers.iter().any(|(_, scope)| matches!(scope, TestScope::Node(_)))
        {
            self.tally.add_file_left_out(tests.ecosystem, &file.path);
        }
    }

    fn outcomes_in(&self, file: FileId) -> Vec<(i64, MarkerOutcome)> {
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
        let outcome = |&(marker, scope): &(i64, TestScope)| {
            let node = if let TestScope::Node(node) = scope { Some(node) } else { None };
            let lineage: Vec<_> = self.catalog.lineage(TestLocation { file, node }).collect();
            let (own, outer) = lineage.split_at(usize::from(scope != TestScope::NoTest));
            let mut outcome = MarkerOutcome { test_file: Some(file), ..MarkerOutcome::default() };
            add(&mut outcome, TargetKind::On, own);
            add(&mut outcome, TargetKind::Inside, outer);
            if outcome.tests.verification == Verification::Unknown {
                add(&mut outcome, TargetKind::Unreported, outer);
            }
            (marker, outcome)
        };
        self.catalog.file(file).markers.iter().map(outcome).collect()
    }

    /// The outcome of a marker that a `req` property has made.
    // @req SCS-RES-009
    fn recorded_outcome(&self, marker: i64) -> MarkerOutcome {
        let mut outcome = MarkerOutcome::default();
        let mut tests = BTreeSet::new();
        for &index in self.by_marker.get(&marker).into_iter().flatten() {
            outcome.merge(&self.outcome_of(index));
            tests.extend(self.effects[index].test);
        }
        outcome.test_file =
            tests.iter().map(|test| test.file).min_by_key(|&id| self.catalog.path(id));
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
        let is_same_test = |&other: &usize| self.effects[other].files == self.effects[index].files;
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

    pub fn reports(&self) -> &[ReportFile] {
        &self.reports
    }

    /// Whether a context of line coverage is one test, and not a whole suite such as `unit`.
    pub fn is_one_test(&self, context: usize) -> bool {
        let index = self.first_context + context;
        self.effects[index].matches_a_test || self.cases[index].name.contains("::")
    }

    pub fn stats(&self) -> ResultStats {
        self.tally.stats()
    }

    pub fn unlinked(&self) -> Vec<String> {
        self.tally.unlinked(&self.cases)
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.tally.warnings(&self.cases)
    }
}
