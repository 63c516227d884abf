//! Finds the markers that a result for some test or group affects.

use std::collections::{HashMap, HashSet};

use super::case::Case;
use super::catalog::{Catalog, TestLocation};
use crate::model::{Ecosystem, Spelling, TestKind, TestScope};

pub struct MarkerMap<'a> {
    catalog: &'a Catalog<'a>,
    on: HashMap<TestLocation, Vec<i64>>,
    /// For each location, the markers anywhere inside it.
    inside: HashMap<TestLocation, Vec<i64>>,
}

impl<'a> MarkerMap<'a> {
    pub fn new(catalog: &'a Catalog<'a>) -> Self {
        let mut markers = Self { catalog, on: HashMap::new(), inside: HashMap::new() };
        for (file, source) in catalog.files.iter().enumerate() {
            for &(marker, scope) in &source.markers {
                match scope {
                    TestScope::File => markers.add(marker, TestLocation::whole(file)),
                    TestScope::Node(node) => {
                        markers.add(marker, TestLocation { file, node: Some(node) })
                    }
                    TestScope::NoTest => {
                        markers.inside.entry(TestLocation::whole(file)).or_default().push(marker)
                    }
                }
            }
        }
        markers
    }

    fn add(&mut self, marker: i64, location: TestLocation) {
        self.on.entry(location).or_default().push(marker);
        for outer in self.catalog.lineage(location).skip(1) {
            self.inside.entry(outer).or_default().push(marker);
        }
    }

    pub fn on(&self, location: TestLocation) -> &[i64] {
        self.on.get(&location).map_or(&[], Vec::as_slice)
    }

    pub fn inside(&self, location: TestLocation) -> &[i64] {
        self.inside.get(&location).map_or(&[], Vec::as_slice)
    }

    /// The markers on `location`, on every group around it, and on its file.
    pub fn around(&self, location: TestLocation) -> impl Iterator<Item = i64> {
        self.catalog.lineage(location).flat_map(|outer| self.on(outer)).copied()
    }

    /// The markers on and inside `location`, and those in the classes from which its classes
    /// inherit tests.
    pub fn under(&self, location: TestLocation) -> Vec<i64> {
        let mut markers = self.inside(location).to_vec();
        let mut seen = HashSet::new();
        let mut pending = vec![location];
        while let Some(location) = pending.pop() {
            if seen.insert(location) {
                markers.extend(self.on(location));
                pending.extend(self.catalog.children(location));
                let bases = self.catalog.node(location).into_iter().flat_map(|node| &node.bases);
                pending.extend(bases.flat_map(|base| self.catalog.classes(base, location.file)));
            }
        }
        markers
    }

    /// The markers on or around any test, in any file, whose name is the end of the case's name.
    pub fn of_namesakes(&self, case: &Case, ecosystem: Option<Ecosystem>) -> Vec<i64> {
        const MAX_CUTS: usize = 8;
        // Parameters or a subtest may follow the test's own name.
        let cuts = case.name.match_indices(['[', '(', '{', '/']).take(MAX_CUTS).map(|(at, _)| at);
        let ends = cuts.chain(case.name.find(" with data set")).chain([case.name.len()]);
        let names: Vec<_> = ends.map(|end| case.name[..end].trim_end()).collect();
        let is_akin = |location: &TestLocation| {
            ecosystem.is_none() || self.catalog.ecosystem(location.file) == ecosystem
        };
        let locations = self.on.iter().filter(|(location, _)| {
            is_akin(location) && self.holds_test_called(**location, &names)
        });
        locations.flat_map(|(_, markers)| markers).copied().collect()
    }

    fn holds_test_called(&self, location: TestLocation, names: &[&str]) -> bool {
        let mut pending = vec![location];
        while let Some(location) = pending.pop() {
            let test = self
                .catalog
                .node(location)
                .filter(|node| !matches!(node.kind, TestKind::Namespace | TestKind::Group));
            let mut spellings = test.into_iter().flat_map(|node| &node.spellings);
            if spellings.any(|spelling| names.iter().any(|name| ends_with_words(name, spelling))) {
                return true;
            }
            pending.extend(self.catalog.children(location));
        }
        false
    }
}

/// Whether `name` ends with `spelling` at a word boundary. `cart holds 2 items` ends with
/// `holds %i items`, but `carts` does not end with `arts`.
fn ends_with_words(name: &str, spelling: &Spelling) -> bool {
    let mut starts = name
        .char_indices()
        .map(|(at, _)| at)
        .filter(|&at| !name[..at].ends_with(char::is_alphanumeric));
    spelling.has(char::is_alphanumeric) && starts.any(|at| spelling.matches(&name[at..]))
}
