//! The one table of test runners.
//!
//! Each entry knows one way of naming cases. It offers readings of a case that has that shape, and
//! none of any other. Several entries may read one case; the tests in the files decide between them.

mod by_class;
mod by_title;
mod go;
mod native;
mod python;
mod rust;

use super::case::Case;
use super::catalog::Catalog;
use super::interpretation::{CaseName, Certainty, Reading};

type Runner = fn(&Case, &Catalog) -> Vec<Reading>;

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

pub fn readings(case: &Case, catalog: &Catalog) -> Vec<Reading> {
    RUNNERS.iter().flat_map(|runner| runner(case, catalog)).collect()
}

/// Whatever the runner, a case that gives a path is in that file.
fn any_with_a_path(case: &Case, catalog: &Catalog) -> Vec<Reading> {
    let files = catalog.named_by(case).into_iter();
    files.map(|file| Reading::new(file, CaseName::default(), Certainty::File)).collect()
}
