//! Test results: reads JUnit XML, and works out which annotated test each case ran. No I/O.

mod case;
mod junit;
mod naming;
mod place;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet, HashMap};

pub use case::Case;

pub use junit::parse;
use naming::Match;
use place::{Candidate, Files};

use crate::model::{Diagnostic, Scope, Verification};

pub const MAX_RESULTS_BYTES: u64 = 256 << 20;

/// A marker in test code.
pub struct Test {
    pub marker: i64,
    pub file: String,
    pub scopes: Vec<Scope>,
}

#[derive(Default)]
pub struct Links {
    pub outcomes: BTreeMap<i64, Verification>,
    pub warnings: Vec<Diagnostic>,
}

/// Links `cases` to `tests`. `files` is every source file, annotated or not: a case of the same
/// name in another file must not be taken for an annotated one.
// @req SCS-RES-002
pub fn link(cases: &[Case], tests: &[Test], files: &[String]) -> Links {
    let mut linker = Linker {
        files: Files::new(files),
        tests,
        by_file: HashMap::new(),
        suites_by_name: HashMap::new(),
    };
    for test in tests {
        linker.by_file.entry(&test.file).or_default().push(test);
    }
    for case in cases {
        linker
            .suites_by_name
            .entry((&case.report, &case.class, &case.name))
            .or_default()
            .insert(case.suite_offset);
    }
    let mut links = Links::default();
    for case in cases {
        let Found { tests, doubt } = linker.find(case);
        if let Some(doubt) = &doubt {
            let message =
                format_args!("`{}` is ambiguous, so it counts as no pass: {doubt}", case.name);
            links.warnings.push(Diagnostic::at(&case.report, case.line, message));
        }
        // A failure that may be ours is not to be lost either.
        for test in tests.iter().filter(|_| doubt.is_none() || case.outcome == Verification::Failed)
        {
            let outcome = links.outcomes.entry(test.marker).or_insert(case.outcome);
            *outcome = case.outcome.max(*outcome);
        }
    }
    links
}

struct Linker<'a> {
    files: Files<'a>,
    tests: &'a [Test],
    by_file: HashMap<&'a str, Vec<&'a Test>>,
    suites_by_name: HashMap<(&'a str, &'a str, &'a str), BTreeSet<u64>>,
}

struct Found<'a> {
    tests: Vec<&'a Test>,
    doubt: Option<String>,
}

impl<'a> Linker<'a> {
    fn find(&self, case: &Case) -> Found<'a> {
        if let Some(candidates) = self.files.by_path(case) {
            return self.among(case, &candidates);
        }
        let guesses = [Files::by_rust_module, Files::by_go_package, Files::by_class];
        let mut found = guesses.iter().map(|guess| self.among(case, &guess(&self.files, case)));
        found.find(|found| !found.tests.is_empty()).unwrap_or_else(|| self.by_title(case))
    }

    fn among(&self, case: &Case, candidates: &[Candidate]) -> Found<'a> {
        let sites = candidates.iter().flatten();
        let tests = sites.flat_map(|site| {
            self.by_file.get(site.file).into_iter().flatten().map(move |&test| (site, test))
        });
        let mut found =
            best(tests.map(|(site, test)| (test, naming::matches(case, Some(site), &test.scopes))));
        if candidates.len() > 1 && !found.tests.is_empty() {
            found.doubt =
                Some(could_be(candidates.iter().filter_map(|sites| Some(sites.last()?.file))));
        }
        found
    }

    /// For runners that do not say where a case is.
    fn by_title(&self, case: &Case) -> Found<'a> {
        let mut found =
            best(self.tests.iter().map(|test| (test, naming::matches(case, None, &test.scopes))));
        let files: BTreeSet<_> = found.tests.iter().map(|test| test.file.as_str()).collect();
        let suites = self
            .suites_by_name
            .get(&(&case.report, &case.class, &case.name))
            .map_or(0, BTreeSet::len);
        if files.len() > 1 {
            found.doubt = Some(could_be(files));
        } else if suites > 1 && !files.is_empty() {
            found.doubt = Some(
                "several suites have a case of this name; have the runner write each case's file"
                    .into(),
            );
        }
        found
    }
}

/// A title that fits exactly rules out the patterns that fit too.
fn best<'a>(matches: impl Iterator<Item = (&'a Test, Match)>) -> Found<'a> {
    let mut matches: Vec<_> = matches.filter(|(_, fit)| *fit != Match::No).collect();
    if matches.iter().any(|(_, fit)| *fit == Match::Exactly) {
        matches.retain(|(_, fit)| matches!(fit, Match::Exactly | Match::Within));
    }
    let computed = matches.iter().find(|(_, fit)| *fit == Match::Anything);
    let doubt = computed
        .map(|(test, _)| format!("a test in {} has a title that could be anything", test.file));
    Found { tests: matches.into_iter().map(|(test, _)| test).collect(), doubt }
}

fn could_be<'f>(files: impl IntoIterator<Item = &'f str>) -> String {
    format!("it could be in {}", files.into_iter().collect::<Vec<_>>().join(" or "))
}
