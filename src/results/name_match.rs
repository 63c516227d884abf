//! Follows a case's name through a file's tests, as far as it goes.

use std::borrow::Cow;
use std::collections::HashSet;

use super::catalog::{Catalog, Place};
use super::interpretation::{BoundaryKind, Certainty, Reading};
use crate::model::{Spelling, TestKind, TestNode};

/// Deeper nesting is generated, and would exhaust the stack.
const MAX_DEPTH: usize = 200;

#[derive(Clone)]
pub struct Fit {
    pub place: Place,
    pub kind: FitKind,
    /// The classes through which the test is inherited.
    pub heirs: Vec<Place>,
    /// How much of the case's name is accounted for.
    pub length: usize,
    /// How much of that the source spells out, rather than leaving to a placeholder.
    pub spelled: usize,
    /// Some of it is left to a placeholder.
    pub is_pattern: bool,
    /// A package in the source is missing from the name.
    pub lacks_package: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FitKind {
    /// The name starts like the group's, which may be chance.
    PerhapsWithin,
    /// It is in the file or group, and is no test known there.
    Within,
    /// As `Within`, but it may be this test, whose title could be anything.
    Unnamed(Place),
    /// It is the group's own name.
    Group,
    Test,
}

/// Every place that `reading` fits. For a failure, a title such as JUnit's `[1] …` is too little to
/// pin it on one test.
pub fn fits(catalog: &Catalog, reading: &Reading, is_failure: bool) -> Vec<Fit> {
    let start = Fit {
        place: Place::whole(reading.file),
        kind: FitKind::Within,
        heirs: Vec::new(),
        length: 0,
        spelled: 0,
        is_pattern: false,
        lacks_package: false,
    };
    let mut search =
        Search { catalog, reading, is_failure, seen: HashSet::new(), fits: Vec::new() };
    if matches!(reading.certainty, Certainty::File | Certainty::Package) {
        search.fits.push(start.clone());
    }
    search.descend(&start, 0, 0);
    search.fits.retain(|fit| !reading.needs_test || fit.kind == FitKind::Test);
    search.fits
}

struct Search<'a> {
    catalog: &'a Catalog<'a>,
    reading: &'a Reading,
    is_failure: bool,
    /// Patterns can reach one point in many ways, and classes can inherit in a circle.
    seen: HashSet<(Place, usize)>,
    fits: Vec<Fit>,
}

impl Search<'_> {
    /// Tries the children of `outer` on the name from `at` on.
    fn descend(&mut self, outer: &Fit, at: usize, depth: usize) {
        if depth > MAX_DEPTH
            || at >= self.reading.name.text.len()
            || !self.seen.insert((outer.place, at))
        {
            return;
        }
        let catalog = self.catalog;
        let found_before = self.fits.len();
        for &place in catalog.children(outer.place) {
            let Some(node) = catalog.node(place) else { continue };
            // A package is given whole or not at all.
            if !(node.kind == TestKind::Namespace && outer.lacks_package) {
                self.try_node(outer, place, node, at, depth);
            }
            let is_optional = match node.kind {
                TestKind::Namespace => at == 0,
                TestKind::Call => true,
                TestKind::Group => self.reading.lacks_groups,
                TestKind::Test | TestKind::Function => false,
            };
            if is_optional {
                let lacks_package = outer.lacks_package || node.kind == TestKind::Namespace;
                self.descend(&Fit { place, lacks_package, ..outer.clone() }, at, depth + 1);
            }
        }
        if !self.fits[found_before..].iter().any(|fit| fit.kind == FitKind::Test) {
            self.inherit(outer, at, depth);
        }
    }

    /// A test that a class does not define may come from its bases, the first that defines it. One
    /// that a base only inherits may still be overridden by a later base.
    fn inherit(&mut self, class: &Fit, at: usize, depth: usize) {
        let found_before = self.fits.len();
        for base in self.catalog.node(class.place).into_iter().flat_map(|node| &node.bases) {
            let heirs = [&class.heirs[..], &[class.place]].concat();
            for place in self.catalog.classes(base, class.place.file) {
                self.descend(&Fit { place, heirs: heirs.clone(), ..class.clone() }, at, depth + 1);
            }
            let is_its_own = |fit: &Fit| fit.kind == FitKind::Test && fit.heirs == heirs;
            if self.fits[found_before..].iter().any(is_its_own) {
                return;
            }
        }
    }

    fn try_node(&mut self, outer: &Fit, place: Place, node: &TestNode, at: usize, depth: usize) {
        let name = &self.reading.name;
        for spelling in &node.spellings {
            let spelling = self.respelled(spelling);
            if !spelling.0.first().is_some_and(|first| name.text[at..].starts_with(first.as_str()))
            {
                continue;
            }
            let part_end = name.part_end(at);
            let boundaries = name
                .boundaries
                .iter()
                .map(|boundary| (boundary.range.clone(), Some(boundary.kind)));
            for (separator, boundary) in
                boundaries.chain([(name.text.len()..name.text.len(), None)])
            {
                let end = separator.start;
                if end <= at || end > part_end || !spelling.matches(&name.text[at..end]) {
                    continue;
                }
                let spelled = outer.spelled + spelling.0.iter().map(String::len).sum::<usize>();
                let is_pattern = outer.is_pattern || spelling.as_literal().is_none();
                let fit = Fit { place, length: end, spelled, is_pattern, ..outer.clone() };
                self.record(outer, &fit, kind(node.kind, boundary), &spelling);
                self.descend(&fit, separator.end, depth + 1);
            }
        }
    }

    fn record(&mut self, outer: &Fit, fit: &Fit, kind: Option<FitKind>, spelling: &Spelling) {
        let Some(kind) = kind else { return };
        let tells =
            |c: char| if self.is_failure { c.is_alphanumeric() } else { !c.is_whitespace() };
        if spelling.as_literal().is_some() || spelling.has(tells) {
            self.fits.push(Fit { kind, ..fit.clone() });
        } else if kind == FitKind::Test
            && (outer.spelled > 0 || self.reading.certainty == Certainty::File)
        {
            self.fits.push(Fit { kind: FitKind::Unnamed(fit.place), ..outer.clone() });
        }
    }

    fn respelled<'s>(&self, spelling: &'s Spelling) -> Cow<'s, Spelling> {
        match self.reading.respell {
            Some(respell) => {
                Cow::Owned(Spelling(spelling.0.iter().map(|piece| respell(piece)).collect()))
            }
            None => Cow::Borrowed(spelling),
        }
    }
}

/// What it means that a node's name is followed by `boundary`, or by nothing.
fn kind(node: TestKind, boundary: Option<BoundaryKind>) -> Option<FitKind> {
    use TestKind::{Call, Function, Group, Namespace, Test};
    match (node, boundary) {
        (Namespace, _) => None,
        (Test | Function | Call, None | Some(BoundaryKind::Test)) => Some(FitKind::Test),
        (Test | Function, _) => None,
        (Group, None) => Some(FitKind::Group),
        (Group | Call, Some(BoundaryKind::Possible)) => Some(FitKind::PerhapsWithin),
        (Group | Call, Some(_)) => Some(FitKind::Within),
    }
}
