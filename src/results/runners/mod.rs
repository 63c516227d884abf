//! The one table of test runners.
//!
//! Each entry knows one way of naming cases, and offers interpretations only for a case of that
//! shape. Several entries may interpret the same case. The tests in the files decide between them.

mod by_class;
mod by_title;
mod go;
mod native;
mod python;
mod rust;

use super::case::Case;
use super::catalog::Catalog;
use super::interpretation::{CaseName, Certainty, Interpretation};

type Runner = fn(&Case, &Catalog) -> Vec<Interpretation>;

// @req SCS-RES-002
const RUNNERS: &[Runner] = &[
    any_with_a_path,
    by_class::dotnet,
    by_class::junit,
    by_class::minitest,
    by_class::phpunit,
    by_class::xctest,
    by_title::bats,
    by_title::dart,
    by_title::jest,
    by_title::karma,
    by_title::mocha_junit_reporter,
    by_title::mocha_root_hook,
    by_title::mocha_xunit,
    by_title::node,
    by_title::pest,
    by_title::rspec,
    by_title::vitest,
    go::gotestsum,
    native::catch2,
    native::ctest,
    native::googletest,
    python::pytest,
    python::xmlrunner,
    rust::nextest,
];

pub fn interpretations(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    RUNNERS.iter().flat_map(|runner| runner(case, catalog)).collect()
}

/// Whatever the runner, a case that gives a path is in that file.
fn any_with_a_path(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let files = catalog.named_by(case).into_iter();
    files.map(|file| Interpretation::new(file, CaseName::default(), Certainty::File)).collect()
}
