//! Decides which annotated tests get the outcome of one case.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use super::case::Case;
use super::catalog::{Catalog, FileId, TestLocation, all_best};
use super::interpretation::{Certainty, Interpretation};
use super::marker_map::MarkerMap;
use super::name_match::{MatchKind, NameMatch, name_matches};
use super::runners::interpretations;
use crate::model::{TestKind, Verification};
use crate::paths::RelPath;

/// What one case means for the markers.
#[derive(Default)]
pub struct CaseEffect {
    /// The markers that get the case's outcome.
    pub markers: BTreeSet<i64>,
    /// The markers inside the test, such as those of subtests. They get the outcome only if they
    /// have no other.
    pub inner_markers: BTreeSet<i64>,
    /// The files that the case may be in.
    pub files: BTreeSet<FileId>,
    /// The case is surely in some file of the project.
    pub is_placed: bool,
    /// If the case may be an annotated test but its pass does not count, the reason.
    pub doubt: Option<String>,
}

/// A match, and the interpretation that led to it.
#[derive(Clone)]
struct Candidate<'r> {
    matched: NameMatch,
    interpretation: &'r Interpretation,
}

impl Candidate<'_> {
    fn files(&self) -> impl Iterator<Item = FileId> {
        let enclosing = self.interpretation.enclosing.iter().map(|outer| outer.file);
        enclosing.chain([self.interpretation.file, self.matched.location.file])
    }
}

pub struct Judge<'a> {
    catalog: &'a Catalog<'a>,
    markers: MarkerMap<'a>,
    /// For each report, class and name, the suite of every case with that class and name.
    suites: HashMap<[&'a str; 3], Vec<u64>>,
}

impl<'a> Judge<'a> {
    pub fn new(cases: &'a [Case], catalog: &'a Catalog<'a>) -> Self {
        let mut suites = HashMap::<_, Vec<_>>::new();
        for case in cases {
            suites
                .entry([&*case.report, &case.class, &case.name])
                .or_default()
                .push(case.suite_offset);
        }
        Self { catalog, markers: MarkerMap::new(catalog), suites }
    }

    // @req SCS-RES-002, SCS-RES-003
    pub fn case(&self, case: &Case) -> CaseEffect {
        let interpretations = interpretations(case, self.catalog);
        let mut candidates = Vec::new();
        for interpretation in &interpretations {
            let name_matches = name_matches(self.catalog, interpretation, case.has_failed());
            candidates.extend(
                name_matches.into_iter().map(|matched| Candidate { matched, interpretation }),
            );
        }
        let candidates = self.in_reports_module(candidates, case);
        let files = candidates.iter().flat_map(Candidate::files).collect();
        let (tests, groups): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|found| found.matched.kind == MatchKind::Test);
        let effect = match (case.has_failed(), tests.is_empty()) {
            (true, false) => self.fail_tests(tests, &groups, case),
            (true, true) => self.fail_groups(&best(groups), case),
            (false, false) => self.credit(&best_and_rivals(tests), case),
            (false, true) => self.credit(&best(groups.into_iter().filter(is_sure_group)), case),
        };
        CaseEffect { files, ..effect }
    }

    /// Keeps the candidates in the build module that the report belongs to.
    ///
    /// Two modules may have a class of the same name. Each module writes its reports below its own
    /// folder, and the top module writes them in `target` or `build`.
    fn in_reports_module<'r>(
        &self,
        candidates: Vec<Candidate<'r>>,
        case: &Case,
    ) -> Vec<Candidate<'r>> {
        let report = RelPath::parse(&case.report);
        let nearness = |found: &Candidate| {
            let module = module(self.catalog.path(found.interpretation.file));
            let report_folders: &[&str] =
                if module.is_empty() { &["target", "build"] } else { &[&module] };
            report_folders.iter().any(|folder| report.is_within(folder)).then_some(module.len())
        };
        let goes_by_name = |found: &Candidate| {
            found.interpretation.certainty == Certainty::Unsaid
                && found.matched.kind != MatchKind::PerhapsWithin
        };
        let (by_name, others): (Vec<_>, Vec<_>) = candidates.into_iter().partition(goes_by_name);
        [others, all_best(by_name, nearness)].concat()
    }

    /// The effect of a pass or a skip. It counts only if exactly one test surely matches.
    fn credit(&self, best: &[Candidate], case: &Case) -> CaseEffect {
        let mut effect = CaseEffect::default();
        let Some(first) = best.first() else { return effect };
        // Node reports a group with no tests in it as a case that passes.
        let is_empty_group =
            first.matched.kind == MatchKind::Group && case.outcome == Verification::Passed;
        // jest-junit also reports a `todo` as a case that passes.
        let cannot_pass = case.outcome == Verification::Passed
            && self.catalog.node(first.matched.location).is_some_and(|node| node.is_disabled);
        if first.interpretation.certainty == Certainty::Elsewhere || is_empty_group || cannot_pass {
            return effect;
        }
        if let Some(doubt) = self.doubt(best, case) {
            let is_annotated = best.iter().any(|found| self.markers_around(found).next().is_some());
            effect.doubt = is_annotated.then_some(doubt);
            return effect;
        }
        effect.markers.extend(self.markers_around(first));
        if case.outcome == Verification::Skipped
            && matches!(first.matched.kind, MatchKind::Test | MatchKind::Group)
        {
            effect.inner_markers.extend(self.markers.inside(first.matched.location));
        }
        let may_be_annotated = |found: &Candidate| match found.matched.kind {
            MatchKind::Unnamed(test) => !self.markers.on(test).is_empty(),
            _ => false,
        };
        if best.iter().any(may_be_annotated) {
            let file = self.catalog.path(first.matched.location.file);
            effect.doubt = Some(format!("a test in {file} has a title that could be anything"));
        }
        effect
    }

    fn doubt(&self, best: &[Candidate], case: &Case) -> Option<String> {
        let locations: BTreeSet<_> = best.iter().map(|found| found.matched.location).collect();
        let mut files: Vec<_> =
            locations.iter().map(|location| self.catalog.path(location.file).to_string()).collect();
        files.dedup();
        let goes_by_title = case.class == case.name
            && best.iter().all(|found| found.interpretation.certainty == Certainty::Unsaid);
        if files.len() > 1 {
            Some(format!("it could be in {}", files.join(" or ")))
        } else if locations.len() > 1 {
            Some(format!("several tests in {} could have this name", files.concat()))
        } else if goes_by_title
            && self.suites_of_twins(case).iter().any(|&suite| suite != case.suite_offset)
        {
            Some(
                "several suites have a case of this name; have the runner write each case's file"
                    .into(),
            )
        } else {
            None
        }
    }

    /// The suite of each case in the same report that has the class and name of `case`, including
    /// `case` itself.
    fn suites_of_twins(&self, case: &'a Case) -> &[u64] {
        self.suites.get(&[&*case.report, &case.class, &case.name]).map_or(&[], Vec::as_slice)
    }

    /// The effect of a failure that matches tests. If it may be any of several tests, all of them
    /// fail.
    fn fail_tests(&self, tests: Vec<Candidate>, groups: &[Candidate], case: &Case) -> CaseEffect {
        // An exact title rules out patterns that also match: `adds 1` wins over `adds %i`. But if
        // the report has the name twice, each may have its own case.
        let has_twin = self.suites_of_twins(case).len() > 1;
        let closest = best(tests.clone());
        let is_sure = !has_twin && closest.iter().all(|found| !found.matched.is_pattern);
        let tests = if is_sure { closest } else { all_best(tests, |found| found.matched.length) };
        let mut effect = CaseEffect { is_placed: true, ..CaseEffect::default() };
        for found in groups {
            if !is_sure && let MatchKind::Unnamed(test) = found.matched.kind {
                effect.markers.extend(self.markers.around(test));
            }
        }
        for found in &tests {
            let location = found.matched.location;
            effect.markers.extend(self.markers_around(found));
            effect.inner_markers.extend(self.markers.inside(location));
            // A function that is not clearly a test may be a hook such as `setUp`, so its whole
            // group fails.
            if let Some(node) =
                self.catalog.node(location).filter(|node| node.kind == TestKind::Function)
            {
                let groups = found
                    .matched
                    .inherited_through
                    .iter()
                    .copied()
                    .chain([TestLocation { node: node.parent, ..location }]);
                effect.markers.extend(groups.flat_map(|group| self.markers.under(group)));
            }
        }
        effect
    }

    /// The effect of a failure that matches no test, such as a hook, a file that does not load, or
    /// a name made at run time. Everything in the matching groups fails.
    fn fail_groups(&self, groups: &[Candidate], case: &Case) -> CaseEffect {
        let mut effect = CaseEffect::default();
        for found in groups {
            effect.is_placed |= found.matched.kind != MatchKind::PerhapsWithin;
            effect.markers.extend(self.markers_around(found));
            effect.markers.extend(self.markers.under(found.matched.location));
        }
        // The case may also be a test that is defined in one file and run from another.
        if let Some(found) = groups.first() {
            effect.markers.extend(
                self.markers
                    .of_namesakes(case, self.catalog.ecosystem(found.matched.location.file)),
            );
        }
        effect
    }

    /// The markers on the matched test, and on every class, module and file that the test is run
    /// through.
    fn markers_around(&self, found: &Candidate) -> impl Iterator<Item = i64> {
        let innermost = |interpretation| {
            name_matches(self.catalog, interpretation, false)
                .into_iter()
                .max_by_key(|matched| matched.length)
        };
        let mut locations = vec![found.matched.location];
        locations.extend(&found.matched.inherited_through);
        locations.extend(
            found
                .interpretation
                .enclosing
                .iter()
                .filter_map(innermost)
                .map(|matched| matched.location),
        );
        locations.into_iter().flat_map(|location| self.markers.around(location))
    }
}

/// The build module of a file, which is the folder above its sources: `cart` for
/// `cart/src/test/java/CartTest.java`.
fn module(file: &RelPath) -> String {
    const SOURCE_FOLDERS: [&str; 6] = ["src", "test", "tests", "Tests", "spec", "__tests__"];
    let folders = file.folder().split('/').take_while(|folder| !SOURCE_FOLDERS.contains(folder));
    folders.collect::<Vec<_>>().join("/")
}

/// The candidates that match most of the case's name. Among those, the ones that need placeholders
/// least.
fn best<'r>(candidates: impl IntoIterator<Item = Candidate<'r>>) -> Vec<Candidate<'r>> {
    let mut best = all_best(candidates, |Candidate { matched, interpretation }| {
        (
            matched.length,
            matched.spelled,
            !matched.lacks_package,
            interpretation.certainty == Certainty::File,
        )
    });
    best.sort_by_key(|found| Reverse(found.matched.kind));
    best
}

/// The best candidates, and any pattern in another file that also matches the whole name. If the
/// case names no file, perhaps only that other file was run.
fn best_and_rivals(tests: Vec<Candidate>) -> Vec<Candidate> {
    let mut best = best(tests.clone());
    let Some(first) = best.first().cloned() else { return best };
    let is_rival = |found: &Candidate| {
        first.interpretation.certainty == Certainty::Unsaid
            && found.matched.is_pattern
            && found.matched.length == first.matched.length
            && found.matched.location.file != first.matched.location.file
    };
    best.extend(tests.into_iter().filter(is_rival));
    best
}

/// Whether the case is surely in the group. Naming a package does not show that it is in any one
/// file of it.
fn is_sure_group(found: &Candidate) -> bool {
    found.matched.kind != MatchKind::PerhapsWithin
        && found.interpretation.certainty != Certainty::Package
}
