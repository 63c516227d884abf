//! Says which markers a result affects, without listing them.
//!
//! A file that fails to load may have a thousand failed cases and a thousand markers. So a case
//! names only places, such as "everything inside this file".

use std::collections::HashSet;

use super::case::Case;
use super::catalog::Catalog;
use super::test_tree::TestLocation;
use crate::model::{Ecosystem, Spelling, TestKind, TestNode};

/// We try at most this many ends of a test's own name, and this many words before each.
const MAX_CUTS: usize = 8;
const MAX_WORDS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Target {
    pub location: TestLocation,
    pub kind: TargetKind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TargetKind {
    /// The markers on the location itself.
    On,
    /// The markers anywhere inside it.
    Inside,
    /// Those of the markers inside it that no other case affects. A subtest without a result of its
    /// own gets the outcome of its test, which stopped before the subtest ran.
    Unreported,
}

impl TargetKind {
    pub fn of(self, location: TestLocation) -> Target {
        Target { location, kind: self }
    }
}

impl Catalog {
    pub fn has_markers(&self, Target { location, kind }: Target) -> bool {
        let branch = self.branch(location);
        if kind == TargetKind::On { branch.has_markers } else { branch.has_markers_inside }
    }

    /// The markers on `location`, on every group around it, and on its file.
    pub fn around(&self, location: TestLocation) -> impl Iterator<Item = Target> {
        self.lineage(location).map(|outer| TargetKind::On.of(outer))
    }

    /// The markers on and inside `location`, and those in the classes from which its classes
    /// inherit tests.
    pub fn under(&self, location: TestLocation) -> Vec<Target> {
        let mut targets = Vec::new();
        let mut seen = HashSet::new();
        let mut pending = vec![location];
        while let Some(location) = pending.pop() {
            if !seen.insert(location) {
                continue;
            }
            targets.extend([TargetKind::On.of(location), TargetKind::Inside.of(location)]);
            if self.branch(location).inherits {
                let children = self.children(location).map(|(child, _)| child);
                pending.extend(children.filter(|&child| self.branch(child).inherits));
                let bases = self.node(location).into_iter().flat_map(|node| &node.bases);
                pending.extend(bases.flat_map(|base| self.classes(base, location.file)));
            }
        }
        targets
    }

    /// The markers on or around any test, in any file, whose name is the end of the case's name:
    /// `cart holds 2 items` ends with `holds %i items`, but `carts` does not end with `arts`.
    pub fn of_namesakes(&self, case: &Case, ecosystem: Option<Ecosystem>) -> Vec<Target> {
        let endings = name_endings(&case.name);
        let mut files = Vec::new();
        for own in self.ecosystems().filter(|&own| ecosystem.is_none_or(|wanted| own == wanted)) {
            files.extend(endings.iter().flat_map(|ending| self.starting(ending, own)));
            files
                .extend([true, false].into_iter().flat_map(|outer| self.with_any_name(own, outer)));
        }
        files.sort_unstable();
        files.dedup();
        let fits = |spelling: &Spelling| {
            spelling.has(char::is_alphanumeric) && endings.iter().any(|end| spelling.matches(end))
        };
        let is_namesake = |node: &TestNode| {
            !matches!(node.kind, TestKind::Namespace | TestKind::Group)
                && node.spellings.iter().any(fits)
        };
        let mut targets = Vec::new();
        for file in files {
            let nodes = self.nodes(file).iter().enumerate();
            for (index, _) in nodes.filter(|(_, node)| is_namesake(node)) {
                targets.extend(self.around(TestLocation { file, node: Some(index) }));
            }
        }
        targets
    }
}

/// The parts of `name` that could be a test's own name. Each starts at a word. Parameters or a
/// subtest may follow it.
fn name_endings(name: &str) -> Vec<&str> {
    let cuts = name.match_indices(['[', '(', '{', '/', '@']).take(MAX_CUTS).map(|(at, _)| at);
    let ends = cuts.chain(name.find(" with data set")).chain([name.len()]);
    let mut endings = Vec::new();
    for own in ends.map(|end| name[..end].trim_end()) {
        let offsets = own.char_indices().rev().map(|(at, _)| at);
        let starts = offsets.filter(|&at| !own[..at].ends_with(char::is_alphanumeric));
        endings.extend(starts.take(MAX_WORDS).chain([0]).map(|at| &own[at..]));
    }
    endings.sort_unstable();
    endings.dedup();
    endings
}
