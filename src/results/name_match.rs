//! Follows a case's name through the tests of a file, as far as the name matches.

use std::borrow::Cow;
use std::collections::HashSet;

use super::catalog::Catalog;
use super::interpretation::{BoundaryKind, Certainty, Interpretation};
use super::test_tree::TestLocation;
use crate::model::{Spelling, TestKind, TestNode};

/// Deeper nesting is generated code, and would overflow the stack.
const MAX_DEPTH: usize = 200;

#[derive(Clone)]
pub struct NameMatch {
    pub location: TestLocation,
    pub kind: MatchKind,
    /// The classes through which the test is inherited.
    pub inherited_through: Vec<TestLocation>,
    /// How many bytes of the case's name are matched.
    pub length: usize,
    /// How many of those bytes are written in the source, and not matched by a placeholder.
    pub spelled: usize,
    /// A placeholder matches part of the name.
    pub is_pattern: bool,
    /// The source declares a package that the case's name leaves out.
    pub lacks_package: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum MatchKind {
    /// The case's name starts with the group's name, which may be chance.
    PerhapsWithin,
    /// The case is in this file or group, but is none of the tests that we know there.
    Within,
    /// As `Within`, but the case may be this test, whose title is computed and could be anything.
    Unnamed(TestLocation),
    /// The case has the group's own name.
    Group,
    Test,
}

/// Every location that `interpretation` matches. A title with no words, such as JUnit's `[1] …`, is
/// enough to match a pass, but not to pin a failure on one test.
pub fn name_matches(
    catalog: &Catalog,
    interpretation: &Interpretation,
    is_failure: bool,
) -> Vec<NameMatch> {
    let start = NameMatch {
        location: TestLocation::whole(interpretation.file),
        kind: MatchKind::Within,
        inherited_through: Vec::new(),
        length: 0,
        spelled: 0,
        is_pattern: false,
        lacks_package: false,
    };
    let mut search = NameSearch {
        catalog,
        interpretation,
        is_failure,
        seen: HashSet::new(),
        name_matches: Vec::new(),
    };
    if matches!(interpretation.certainty, Certainty::File | Certainty::Package) {
        search.name_matches.push(start.clone());
    }
    search.descend(&start, 0, 0);
    search
        .name_matches
        .retain(|matched| !interpretation.needs_test || matched.kind == MatchKind::Test);
    search.name_matches
}

struct NameSearch<'a> {
    catalog: &'a Catalog,
    interpretation: &'a Interpretation,
    is_failure: bool,
    /// The points that have been tried. Patterns can reach one point in many ways, and classes can
    /// inherit in a circle.
    seen: HashSet<(TestLocation, usize)>,
    name_matches: Vec<NameMatch>,
}

impl NameSearch<'_> {
    /// Tries each child of `outer` against the case's name from the offset `at` on.
    fn descend(&mut self, outer: &NameMatch, at: usize, depth: usize) {
        if depth > MAX_DEPTH
            || at >= self.interpretation.name.text.len()
            || !self.seen.insert((outer.location, at))
        {
            return;
        }
        let catalog = self.catalog;
        let found_before = self.name_matches.len();
        for (location, node) in catalog.children(outer.location) {
            // A name has the whole package or none of it.
            if !(node.kind == TestKind::Namespace && outer.lacks_package) {
                self.try_node(outer, location, node, at, depth);
            }
            let is_optional = match node.kind {
                TestKind::Namespace => at == 0,
                TestKind::Call => true,
                TestKind::Group => self.interpretation.lacks_groups,
                TestKind::Test | TestKind::Function => false,
            };
            if is_optional {
                let lacks_package = outer.lacks_package || node.kind == TestKind::Namespace;
                self.descend(
                    &NameMatch { location, lacks_package, ..outer.clone() },
                    at,
                    depth + 1,
                );
            }
        }
        if !self.name_matches[found_before..].iter().any(|matched| matched.kind == MatchKind::Test)
        {
            self.inherit(outer, at, depth);
        }
    }

    /// Looks for the test in the bases of `class`. The first base that defines the test wins. If a
    /// base only inherits the test, a later base may still override it.
    fn inherit(&mut self, class: &NameMatch, at: usize, depth: usize) {
        let found_before = self.name_matches.len();
        for base in self.catalog.node(class.location).into_iter().flat_map(|node| &node.bases) {
            let inherited_through = [&class.inherited_through[..], &[class.location]].concat();
            for location in self.catalog.classes(base, class.location.file) {
                self.descend(
                    &NameMatch {
                        location,
                        inherited_through: inherited_through.clone(),
                        ..class.clone()
                    },
                    at,
                    depth + 1,
                );
            }
            let is_its_own = |matched: &NameMatch| {
                matched.kind == MatchKind::Test && matched.inherited_through == inherited_through
            };
            if self.name_matches[found_before..].iter().any(is_its_own) {
                return;
            }
        }
    }

    fn try_node(
        &mut self,
        outer: &NameMatch,
        location: TestLocation,
        node: &TestNode,
        at: usize,
        depth: usize,
    ) {
        let name = &self.interpretation.name;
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
                let matched =
                    NameMatch { location, length: end, spelled, is_pattern, ..outer.clone() };
                self.record(outer, &matched, kind(node.kind, boundary), &spelling);
                self.descend(&matched, separator.end, depth + 1);
            }
        }
    }

    fn record(
        &mut self,
        outer: &NameMatch,
        matched: &NameMatch,
        kind: Option<MatchKind>,
        spelling: &Spelling,
    ) {
        let Some(kind) = kind else { return };
        let tells =
            |c: char| if self.is_failure { c.is_alphanumeric() } else { !c.is_whitespace() };
        if spelling.as_literal().is_some() || spelling.has(tells) {
            self.name_matches.push(NameMatch { kind, ..matched.clone() });
        } else if kind == MatchKind::Test
            && (outer.spelled > 0 || self.interpretation.certainty == Certainty::File)
        {
            self.name_matches
                .push(NameMatch { kind: MatchKind::Unnamed(matched.location), ..outer.clone() });
        }
    }

    fn respelled<'s>(&self, spelling: &'s Spelling) -> Cow<'s, Spelling> {
        match self.interpretation.respell {
            Some(respell) => {
                Cow::Owned(Spelling(spelling.0.iter().map(|piece| respell(piece)).collect()))
            }
            None => Cow::Borrowed(spelling),
        }
    }
}

/// The kind of match if a node's name is followed by `boundary`, or by the end of the case's name.
fn kind(node: TestKind, boundary: Option<BoundaryKind>) -> Option<MatchKind> {
    use TestKind::{Call, Function, Group, Namespace, Test};
    match (node, boundary) {
        (Namespace, _) => None,
        (Test | Function | Call, None | Some(BoundaryKind::Test)) => Some(MatchKind::Test),
        (Test | Function, _) => None,
        (Group, None) => Some(MatchKind::Group),
        (Group | Call, Some(BoundaryKind::Possible)) => Some(MatchKind::PerhapsWithin),
        (Group | Call, Some(_)) => Some(MatchKind::Within),
    }
}
