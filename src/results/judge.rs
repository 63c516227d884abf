//! Decides what one case proves of the annotated tests.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use super::case::Case;
use super::catalog::{Catalog, FileId, Place, all_best};
use super::interpretation::{Certainty, Reading};
use super::marker_map::Markers;
use super::name_match::{Fit, FitKind, fits};
use super::runners::readings;
use crate::model::{TestKind, Verification};
use crate::paths::RelPath;

#[derive(Default)]
pub struct Proof {
    /// These get the case's outcome.
    pub markers: BTreeSet<i64>,
    /// These get it only if they have no other.
    pub inner_markers: BTreeSet<i64>,
    /// The files that it may be in.
    pub files: BTreeSet<FileId>,
    /// The case is surely in some file of the project.
    pub is_placed: bool,
    /// Why its pass does not count for an annotated test that it may be.
    pub doubt: Option<String>,
}

/// A fit, and the reading that led to it.
#[derive(Clone)]
struct Candidate<'r> {
    fit: Fit,
    reading: &'r Reading,
}

impl Candidate<'_> {
    fn files(&self) -> impl Iterator<Item = FileId> {
        let enclosing = self.reading.enclosing.iter().map(|outer| outer.file);
        enclosing.chain([self.reading.file, self.fit.place.file])
    }
}

pub struct Judge<'a> {
    catalog: &'a Catalog<'a>,
    markers: Markers<'a>,
    /// For each report, class and name, the suite of every case that has them.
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
        Self { catalog, markers: Markers::new(catalog), suites }
    }

    // @req SCS-RES-002, SCS-RES-003
    pub fn case(&self, case: &Case) -> Proof {
        let readings = readings(case, self.catalog);
        let mut candidates = Vec::new();
        for reading in &readings {
            let fits = fits(self.catalog, reading, case.has_failed());
            candidates.extend(fits.into_iter().map(|fit| Candidate { fit, reading }));
        }
        let candidates = self.in_reports_module(candidates, case);
        let files = candidates.iter().flat_map(Candidate::files).collect();
        let (tests, groups): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|found| found.fit.kind == FitKind::Test);
        let proof = match (case.has_failed(), tests.is_empty()) {
            (true, false) => self.fail_tests(tests, &groups, case),
            (true, true) => self.fail_groups(&best(groups), case),
            (false, false) => self.credit(&best_and_rivals(tests), case),
            (false, true) => self.credit(&best(groups.into_iter().filter(is_sure_group)), case),
        };
        Proof { files, ..proof }
    }

    /// Two modules of one build may have a class of the same name. Each writes its reports below
    /// its own folder, and the top one in `target` or `build`.
    fn in_reports_module<'r>(
        &self,
        candidates: Vec<Candidate<'r>>,
        case: &Case,
    ) -> Vec<Candidate<'r>> {
        let report = RelPath::parse(&case.report);
        let nearness = |found: &Candidate| {
            let module = module(self.catalog.path(found.reading.file));
            let report_folders: &[&str] =
                if module.is_empty() { &["target", "build"] } else { &[&module] };
            report_folders.iter().any(|folder| report.is_within(folder)).then_some(module.len())
        };
        let goes_by_name = |found: &Candidate| {
            found.reading.certainty == Certainty::Unsaid && found.fit.kind != FitKind::PerhapsWithin
        };
        let (by_name, others): (Vec<_>, Vec<_>) = candidates.into_iter().partition(goes_by_name);
        [others, all_best(by_name, nearness)].concat()
    }

    /// A pass or a skip, which needs one sure fit.
    fn credit(&self, best: &[Candidate], case: &Case) -> Proof {
        let mut proof = Proof::default();
        let Some(first) = best.first() else { return proof };
        // Node reports a group with no tests in it as a case that passes.
        let is_empty_group =
            first.fit.kind == FitKind::Group && case.outcome == Verification::Passed;
        // jest-junit reports a `todo` as one, too.
        let cannot_pass = case.outcome == Verification::Passed
            && self.catalog.node(first.fit.place).is_some_and(|node| node.is_disabled);
        if first.reading.certainty == Certainty::Elsewhere || is_empty_group || cannot_pass {
            return proof;
        }
        if let Some(doubt) = self.doubt(best, case) {
            let is_annotated = best.iter().any(|found| self.markers_around(found).next().is_some());
            proof.doubt = is_annotated.then_some(doubt);
            return proof;
        }
        proof.markers.extend(self.markers_around(first));
        if case.outcome == Verification::Skipped
            && matches!(first.fit.kind, FitKind::Test | FitKind::Group)
        {
            proof.inner_markers.extend(self.markers.inside(first.fit.place));
        }
        let may_be_annotated = |found: &Candidate| matches!(found.fit.kind, FitKind::Unnamed(test) if !self.markers.on(test).is_empty());
        if best.iter().any(may_be_annotated) {
            let file = self.catalog.path(first.fit.place.file);
            proof.doubt = Some(format!("a test in {file} has a title that could be anything"));
        }
        proof
    }

    fn doubt(&self, best: &[Candidate], case: &Case) -> Option<String> {
        let places: BTreeSet<_> = best.iter().map(|found| found.fit.place).collect();
        let mut files: Vec<_> =
            places.iter().map(|place| self.catalog.path(place.file).to_string()).collect();
        files.dedup();
        let goes_by_title = case.class == case.name
            && best.iter().all(|found| found.reading.certainty == Certainty::Unsaid);
        if files.len() > 1 {
            Some(format!("it could be in {}", files.join(" or ")))
        } else if places.len() > 1 {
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

    /// The suites of the cases in its report that are called as `case` is, itself included.
    fn suites_of_twins(&self, case: &'a Case) -> &[u64] {
        self.suites.get(&[&*case.report, &case.class, &case.name]).map_or(&[], Vec::as_slice)
    }

    /// A failure that may be any of several tests fails them all.
    fn fail_tests(&self, tests: Vec<Candidate>, groups: &[Candidate], case: &Case) -> Proof {
        // A title that fits exactly rules out the patterns that fit too, unless each has a case.
        let has_twin = self.suites_of_twins(case).len() > 1;
        let closest = best(tests.clone());
        let is_sure = !has_twin && closest.iter().all(|found| !found.fit.is_pattern);
        let tests = if is_sure { closest } else { all_best(tests, |found| found.fit.length) };
        let mut proof = Proof { is_placed: true, ..Proof::default() };
        for found in groups.iter().filter(|_| !is_sure) {
            if let FitKind::Unnamed(test) = found.fit.kind {
                proof.markers.extend(self.markers.around(test));
            }
        }
        for found in &tests {
            let place = found.fit.place;
            proof.markers.extend(self.markers_around(found));
            proof.inner_markers.extend(self.markers.inside(place));
            // It may be a hook, such as `setUp`.
            if let Some(node) =
                self.catalog.node(place).filter(|node| node.kind == TestKind::Function)
            {
                let groups =
                    found.fit.heirs.iter().copied().chain([Place { node: node.parent, ..place }]);
                proof.markers.extend(groups.flat_map(|group| self.markers.under(group)));
            }
        }
        proof
    }

    /// A failure that fits no test: a hook, a file that does not load, a name made up at run time.
    fn fail_groups(&self, groups: &[Candidate], case: &Case) -> Proof {
        let mut proof = Proof::default();
        for found in groups {
            proof.is_placed |= found.fit.kind != FitKind::PerhapsWithin;
            proof.markers.extend(self.markers_around(found));
            proof.markers.extend(self.markers.under(found.fit.place));
        }
        // It may also be a test that is defined in one place and run from another.
        if let Some(found) = groups.first() {
            proof.markers.extend(
                self.markers.of_namesakes(case, self.catalog.ecosystem(found.fit.place.file)),
            );
        }
        proof
    }

    /// The markers on the fit's place, and on every class, module and file that it is run through.
    fn markers_around(&self, found: &Candidate) -> impl Iterator<Item = i64> {
        let innermost =
            |reading| fits(self.catalog, reading, false).into_iter().max_by_key(|fit| fit.length);
        let mut places = vec![found.fit.place];
        places.extend(&found.fit.heirs);
        places.extend(found.reading.enclosing.iter().filter_map(innermost).map(|fit| fit.place));
        places.into_iter().flat_map(|place| self.markers.around(place))
    }
}

/// The folder above its sources: `cart` for `cart/src/test/java/CartTest.java`.
fn module(file: &RelPath) -> String {
    const SOURCE_FOLDERS: [&str; 6] = ["src", "test", "tests", "Tests", "spec", "__tests__"];
    let folders = file.folder().split('/').take_while(|folder| !SOURCE_FOLDERS.contains(folder));
    folders.collect::<Vec<_>>().join("/")
}

/// Those that account for most of the name, and of them the ones that spell most of it out.
fn best<'r>(candidates: impl IntoIterator<Item = Candidate<'r>>) -> Vec<Candidate<'r>> {
    let mut best = all_best(candidates, |Candidate { fit, reading }| {
        (fit.length, fit.spelled, !fit.lacks_package, reading.certainty == Certainty::File)
    });
    best.sort_by_key(|found| Reverse(found.fit.kind));
    best
}

/// The best, and any pattern in another file that fits the whole name too. Where the case names no
/// file, it may be that only the other one was run.
fn best_and_rivals(tests: Vec<Candidate>) -> Vec<Candidate> {
    let mut best = best(tests.clone());
    let Some(first) = best.first().cloned() else { return best };
    let is_rival = |found: &Candidate| {
        first.reading.certainty == Certainty::Unsaid
            && found.fit.is_pattern
            && found.fit.length == first.fit.length
            && found.fit.place.file != first.fit.place.file
    };
    best.extend(tests.into_iter().filter(is_rival));
    best
}

/// Being in a package says nothing of any one file of it.
fn is_sure_group(found: &Candidate) -> bool {
    found.fit.kind != FitKind::PerhapsWithin && found.reading.certainty != Certainty::Package
}
