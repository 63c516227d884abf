//! Which annotated markers a result at some place bears on.

use std::collections::{HashMap, HashSet};

use super::case::Case;
use super::catalog::{Catalog, Place};
use crate::model::{Ecosystem, Spelling, TestKind, TestScope};

pub struct Markers<'a> {
    catalog: &'a Catalog<'a>,
    on: HashMap<Place, Vec<i64>>,
    /// Those anywhere inside each place.
    inside: HashMap<Place, Vec<i64>>,
}

impl<'a> Markers<'a> {
    pub fn new(catalog: &'a Catalog<'a>) -> Self {
        let mut markers = Self { catalog, on: HashMap::new(), inside: HashMap::new() };
        for (file, source) in catalog.files.iter().enumerate() {
            for &(marker, scope) in &source.markers {
                match scope {
                    TestScope::File => markers.add(marker, Place::whole(file)),
                    TestScope::Node(node) => markers.add(marker, Place { file, node: Some(node) }),
                    TestScope::NoTest => {
                        markers.inside.entry(Place::whole(file)).or_default().push(marker)
                    }
                }
            }
        }
        markers
    }

    fn add(&mut self, marker: i64, place: Place) {
        self.on.entry(place).or_default().push(marker);
        for outer in self.catalog.lineage(place).skip(1) {
            self.inside.entry(outer).or_default().push(marker);
        }
    }

    pub fn on(&self, place: Place) -> &[i64] {
        self.on.get(&place).map_or(&[], Vec::as_slice)
    }

    pub fn inside(&self, place: Place) -> &[i64] {
        self.inside.get(&place).map_or(&[], Vec::as_slice)
    }

    /// Those on `place`, and on every group and the file around it.
    pub fn around(&self, place: Place) -> impl Iterator<Item = i64> {
        self.catalog.lineage(place).flat_map(|outer| self.on(outer)).copied()
    }

    /// Those on and inside `place`, and the classes that any class in it inherits tests from.
    pub fn under(&self, place: Place) -> Vec<i64> {
        let mut markers = self.inside(place).to_vec();
        let mut seen = HashSet::new();
        let mut pending = vec![place];
        while let Some(place) = pending.pop() {
            if seen.insert(place) {
                markers.extend(self.on(place));
                pending.extend(self.catalog.children(place));
                let bases = self.catalog.node(place).into_iter().flat_map(|node| &node.bases);
                pending.extend(bases.flat_map(|base| self.catalog.classes(base, place.file)));
            }
        }
        markers
    }

    /// Those on or around any test, wherever it is, that is called as the case's name ends.
    pub fn of_namesakes(&self, case: &Case, ecosystem: Option<Ecosystem>) -> Vec<i64> {
        const MAX_CUTS: usize = 8;
        // Parameters or a subtest may follow the test's own name.
        let cuts = case.name.match_indices(['[', '(', '{', '/']).take(MAX_CUTS).map(|(at, _)| at);
        let ends = cuts.chain(case.name.find(" with data set")).chain([case.name.len()]);
        let names: Vec<_> = ends.map(|end| case.name[..end].trim_end()).collect();
        let is_akin =
            |place: &Place| ecosystem.is_none() || self.catalog.ecosystem(place.file) == ecosystem;
        let places = self
            .on
            .iter()
            .filter(|(place, _)| is_akin(place) && self.holds_test_called(**place, &names));
        places.flat_map(|(_, markers)| markers).copied().collect()
    }

    fn holds_test_called(&self, place: Place, names: &[&str]) -> bool {
        let mut pending = vec![place];
        while let Some(place) = pending.pop() {
            let test = self
                .catalog
                .node(place)
                .filter(|node| !matches!(node.kind, TestKind::Namespace | TestKind::Group));
            let mut spellings = test.into_iter().flat_map(|node| &node.spellings);
            if spellings.any(|spelling| names.iter().any(|name| ends_with_words(name, spelling))) {
                return true;
            }
            pending.extend(self.catalog.children(place));
        }
        false
    }
}

/// `cart holds 2 items` ends with `holds %i items`, and `carts` does not end with `arts`.
fn ends_with_words(name: &str, spelling: &Spelling) -> bool {
    let mut starts = name
        .char_indices()
        .map(|(at, _)| at)
        .filter(|&at| !name[..at].ends_with(char::is_alphanumeric));
    spelling.has(char::is_alphanumeric) && starts.any(|at| spelling.matches(&name[at..]))
}
