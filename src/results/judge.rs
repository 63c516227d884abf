//! Decides which annotated tests get the outcome of one case.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::case::Case;
use super::catalog::{Catalog, all_best};
use super::interpretation::{Certainty, Interpretation};
use super::name_match::{MatchKind, NameMatch, name_matches};
use super::repeats::Twins;
use super::runners::interpretations;
use super::targets::{Target, TargetKind};
use super::test_tree::{FileId, TestLocation};
use crate::model::{TestKind, Verification};
use crate::paths::RelPath;

/// What one case means for the markers.
#[derive(Default)]
pub struct CaseEffect {
    /// The markers that get the case's outcome. Each target has some.
    pub targets: Vec<Target>,
    /// The files that the case may be in, or whose markers it may affect. Sorted.
    pub files: Vec<FileId>,
    /// The test that the case is, if that is sure.
    pub test: Option<TestLocation>,
    /// Some test could have the case's name.
    pub matches_a_test: bool,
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
        let heirs = self.matched.inherited_through.iter().map(|class| class.file);
        enclosing.chain(heirs).chain([self.interpretation.file, self.matched.location.file])
    }
}

pub struct Judge<'a> {
    pub catalog: &'a Catalog,
    pub twins: Twins,
}

impl Judge<'_> {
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
        let candidates = self.in_reports_module(through_scenarios(candidates), case);
        let mut files: BTreeSet<_> = candidates.iter().flat_map(Candidate::files).collect();
        let (tests, groups): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|found| found.matched.kind == MatchKind::Test);
        let matches_a_test = !tests.is_empty();
        let mut effect = match (case.has_failed(), tests.is_empty()) {
            (true, false) => self.fail_tests(tests, &groups),
            (true, true) => self.fail_groups(&best(groups), case),
            (false, false) => self.credit(&best_and_rivals(tests), case),
            (false, true) => self.credit(&best(groups.into_iter().filter(is_sure_group)), case),
        };
        files.extend(effect.targets.iter().map(|target| target.location.file));
        effect.targets.retain(|&target| self.catalog.has_markers(target));
        effect.targets.sort_unstable();
        effect.targets.dedup();
        effect.targets.shrink_to_fit();
        CaseEffect { files: files.into_iter().collect(), matches_a_test, ..effect }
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
        // jest-junit also reports a `todo`, and a test that fails as expected, as a pass.
        // @req SCS-RES-007
        let cannot_pass = case.outcome == Verification::Passed
            && !case.is_context
            && self.catalog.node(first.matched.location).is_some_and(|node| node.cannot_pass);
        if first.interpretation.certainty == Certainty::Elsewhere || is_empty_group || cannot_pass {
            return effect;
        }
        if let Some(doubt) = self.doubt(best, case) {
            let mut targets = best.iter().flat_map(|found| self.markers_around(found));
            let is_annotated = targets.any(|target| self.catalog.has_markers(target));
            effect.doubt = is_annotated.then_some(doubt);
            return effect;
        }
        effect.targets.extend(self.markers_around(first));
        effect.test = (first.matched.kind == MatchKind::Test).then_some(first.matched.location);
        if case.outcome == Verification::Skipped
            && matches!(first.matched.kind, MatchKind::Test | MatchKind::Group)
        {
            effect.targets.push(TargetKind::Unreported.of(first.matched.location));
        }
        let may_be_annotated = |found: &Candidate| match found.matched.kind {
            MatchKind::Unnamed(test) => self.catalog.branch(test).has_markers,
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
        files.sort();
        files.dedup();
        let goes_by_title = case.class == case.name
            && best.iter().all(|found| found.interpretation.certainty == Certainty::Unsaid);
        if files.len() > 1 {
            Some(format!("it could be in {}", files.join(" or ")))
        } else if locations.len() > 1 {
            Some(format!("several tests in {} could have this name", files.concat()))
        } else if goes_by_title && self.twins == Twins::InOtherSuite {
            Some(
                "several suites have a case of this name; have the runner write each case's file"
                    .into(),
            )
        } else {
            None
        }
    }

    /// The effect of a failure that matches tests. If it may be any of several tests, all of them
    /// fail.
    fn fail_tests(&self, tests: Vec<Candidate>, groups: &[Candidate]) -> CaseEffect {
        // An exact title rules out patterns that also match: `adds 1` wins over `adds %i`. But if
        // the report has the name twice, each may have its own case.
        let has_twin = self.twins != Twins::None;
        let closest = best(tests.clone());
        let is_sure = !has_twin && closest.iter().all(|found| !found.matched.is_pattern);
        let tests = if is_sure { closest } else { all_best(tests, |found| found.matched.length) };
        let mut effect = CaseEffect { is_placed: true, ..CaseEffect::default() };
        effect.test = tests.first().map(|found| found.matched.location);
        for found in groups {
            if !is_sure && let MatchKind::Unnamed(test) = found.matched.kind {
                effect.targets.extend(self.catalog.around(test));
            }
        }
        for found in &tests {
            let location = found.matched.location;
            effect.targets.extend(self.markers_around(found));
            effect.targets.push(TargetKind::Unreported.of(location));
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
                effect.targets.extend(groups.flat_map(|group| self.catalog.under(group)));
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
            effect.targets.extend(self.markers_around(found));
            effect.targets.extend(self.catalog.under(found.matched.location));
        }
        // The case may also be a test that is defined in one file and run from another.
        if let Some(found) = groups.first() {
            effect.targets.extend(
                self.catalog
                    .of_namesakes(case, self.catalog.ecosystem(found.matched.location.file)),
            );
        }
        effect
    }

    /// The markers on the matched test, and on every class, module and file that the test is run
    /// through.
    fn markers_around(&self, found: &Candidate) -> impl Iterator<Item = Target> {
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
        locations.into_iter().flat_map(|location| self.catalog.around(location))
    }
}

/// A case of pytest-bdd may match both a function and the scenario that it runs. They are one test,
/// so only the scenario is kept. Its interpretation has the function's file around it.
// @req SCS-RES-006
fn through_scenarios(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    let tests = candidates.iter().filter(|found| found.matched.kind == MatchKind::Test);
    let outer = tests.flat_map(|found| &found.interpretation.enclosing);
    let modules: Vec<_> = outer.map(|module| (module.file, module.name.text.clone())).collect();
    candidates.retain(|Candidate { interpretation: own, .. }| {
        !modules.iter().any(|(file, name)| (own.file, &own.name.text) == (*file, name))
    });
    candidates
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
