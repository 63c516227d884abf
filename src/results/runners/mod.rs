//! The one table of test runners.
//!
//! Each entry knows one way of naming cases, and offers interpretations only for a case of that
//! shape. Several entries may interpret the same case. The tests in the files decide between them.

mod by_class;
mod by_name;
mod by_title;
mod go;
mod native;
mod python;
mod rust;
mod scenarios;

use super::case::Case;
use super::catalog::Catalog;
use super::interpretation::{CaseName, Certainty, Interpretation};
use crate::model::Ecosystem::{self, *};

type Runner = fn(&Case, &Catalog) -> Vec<Interpretation>;

/// Each runner, with the ecosystem of its tests. It is asked only if the project has such tests.
// @req SCS-RES-002
const RUNNERS: &[(Ecosystem, Runner)] = &[
    (DotNet, by_class::dotnet),
    (Jvm, by_class::junit),
    (Ruby, by_class::minitest),
    (Php, by_class::phpunit),
    (Swift, by_class::xctest),
    (Shell, by_title::bats),
    (Dart, by_title::dart),
    (JavaScript, by_title::jest),
    (JavaScript, by_title::karma),
    (JavaScript, by_title::mocha_junit_reporter),
    (JavaScript, by_title::mocha_root_hook),
    (JavaScript, by_title::mocha_xunit),
    (JavaScript, by_title::node),
    (Php, by_title::pest),
    (Ruby, by_title::rspec),
    (JavaScript, by_title::vitest),
    (Go, go::gotestsum),
    (C, native::catch2),
    (C, native::ctest),
    (C, native::googletest),
    (Python, python::pytest),
    (Python, python::xmlrunner),
    (Rust, rust::nextest),
    (Gherkin, scenarios::cucumber),
    (Gherkin, scenarios::pytest_bdd),
    (Robot, scenarios::robot),
];

pub fn interpretations(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let mut interpretations = by_runners(case, catalog);
    if let Some(divided) = by_name::with_class(case) {
        // Only the signs in the name suggest that it includes a class.
        let guess = |own| Interpretation { needs_test: true, ..own };
        interpretations.extend(by_runners(&divided, catalog).into_iter().map(guess));
    }
    if case.is_context {
        interpretations.extend(by_name::bare(case, catalog));
    }
    interpretations
}

fn by_runners(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let mut interpretations = any_with_a_path(case, catalog);
    for (_, runner) in RUNNERS.iter().filter(|(ecosystem, _)| catalog.has_tests_of(*ecosystem)) {
        interpretations.extend(runner(case, catalog));
    }
    interpretations
}

/// Whatever the runner, a case that gives a path is in that file.
fn any_with_a_path(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let files = catalog.named_by(case).into_iter();
    files.map(|file| Interpretation::new(file, CaseName::default(), Certainty::File)).collect()
}
