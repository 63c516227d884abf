//! Keeps the links from cases to tests up to date.
//!
//! The linker lives from one batch to the next. After a save it judges again only the cases that
//! the saved file could concern.

use std::collections::BTreeSet;

use super::case::Case;
use super::catalog::Catalog;
use super::judge::Judge;
use super::keys::{Key, KeyIndex};
use super::linked_cases::{LinkedCases, MarkerOutcome};
use super::tally::CaseTally;
use super::test_tree::{FileId, FileTests};
use crate::model::{Diagnostic, ReportFile, ResultStats, TestKind, TestScope};

/// What an update has done.
pub struct Relinked {
    /// How many cases were judged again.
    pub cases: usize,
    /// `is_one_test` may give other answers now.
    pub contexts_changed: bool,
}

pub struct Linker {
    catalog: Catalog,
    linked: LinkedCases,
    /// The cases that have looked up each key. An entry that no longer holds costs only a little
    /// work, and is kept.
    by_key: KeyIndex,
    tally: CaseTally,
    /// The files and the recorded markers whose outcomes have to be added up again.
    pending_files: BTreeSet<FileId>,
    pending_markers: BTreeSet<i64>,
}

impl Linker {
    /// `reports` are sorted from the oldest to the newest.
    // @req SCS-RES-002
    pub fn new(cases: Vec<Case>, reports: Vec<ReportFile>, files: Vec<FileTests>) -> Self {
        let catalog = Catalog::new(files);
        let count = cases.len();
        let mut linker = Self {
            tally: CaseTally::new(&cases),
            linked: LinkedCases::new(cases, reports),
            by_key: KeyIndex::default(),
            pending_files: catalog.ids().collect(),
            pending_markers: BTreeSet::new(),
            catalog,
        };
        linker.by_key.0 = linker.judge(0..count).into_iter().collect();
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
            affected.extend(self.linked.cases_of(id));
            for key in self.catalog.replace(id, file) {
                affected.extend(self.by_key.get(key).map(|index| index as usize));
            }
        }
        // The runners of an ecosystem with no tests look up nothing.
        if !self.catalog.ecosystems().eq(ecosystems) {
            affected.extend(0..self.linked.cases.len());
        }
        let known_contexts = |linker: &Self| -> Vec<_> {
            let contexts = affected.range(linker.linked.first_context..);
            contexts.map(|&index| linker.linked.effect(index).matches_a_test).collect()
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
            let case = &self.linked.cases[index];
            let effect = Judge { catalog: &self.catalog, twins: self.linked.repeats.twins[index] }
                .case(case);
            let keys: BTreeSet<_> = self.catalog.take_lookups().into_iter().collect();
            lookups.extend(keys.into_iter().map(|key| (key, index as u32)));
            if !case.is_context {
                self.tally.set_case(index, case, &effect);
            }
            self.pending_markers.extend(&case.markers);
            self.pending_files.extend(&effect.files);
            self.pending_files.extend(self.linked.set_effect(index, effect).files);
        }
        lookups
    }

    /// The outcome of every marker for which it may have changed since the last call.
    pub fn take_outcomes(&mut self) -> Vec<(i64, MarkerOutcome)> {
        let mut outcomes = Vec::new();
        let mut recorded = std::mem::take(&mut self.pending_markers);
        for file in std::mem::take(&mut self.pending_files) {
            if self.catalog.get(file).is_some() {
                recorded.extend(
                    self.linked.cases_of(file).flat_map(|index| &self.linked.cases[index].markers),
                );
                outcomes.extend(self.linked.outcomes_in(file, &self.catalog));
                self.tally_file(file);
            }
        }
        outcomes.extend(
            recorded
                .into_iter()
                .map(|marker| (marker, self.linked.recorded_outcome(marker, &self.catalog))),
        );
        outcomes
    }

    fn tally_file(&mut self, id: FileId) {
        let file = self.catalog.file(id);
        let Some(tests) = &file.tests else { return };
        let was_run = self.linked.cases_of(id).any(|index| !self.linked.cases[index].is_context);
        self.tally.remove_file(id, &file.path);
        if was_run {
            self.tally.add_file_run(tests.ecosystem, id);
        } else if tests.nodes.iter().any(|node| node.kind == TestKind::Test)
            && file
                .markers
                .iter()
                .any(|(_, scope)| matches!(scope, TestScope::Node(_) | TestScope::Siblings(..)))
        {
            self.tally.add_file_left_out(tests.ecosystem, &file.path);
        }
    }

    pub fn reports(&self) -> &[ReportFile] {
        &self.linked.reports
    }

    /// Whether a context of line coverage is one test, and not a whole suite such as `unit`.
    pub fn is_one_test(&self, context: usize) -> bool {
        let index = self.linked.first_context + context;
        self.linked.effect(index).matches_a_test || self.linked.cases[index].name.contains("::")
    }

    pub fn stats(&self) -> ResultStats {
        self.tally.stats()
    }

    pub fn unlinked(&self) -> Vec<String> {
        self.tally.unlinked(&self.linked.cases)
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.tally.warnings(&self.linked.cases)
    }
}
