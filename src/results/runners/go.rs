//! Go.

use crate::model::Ecosystem;
use crate::paths::{endings, ends_with};
use crate::results::case::Case;
use crate::results::catalog::{Catalog, all_best};
use crate::results::interpretation::BoundaryKind::Test;
use crate::results::interpretation::{CaseName, Certainty, Interpretation};

const PREFIXES: [&str; 4] = ["Test", "Example", "Fuzz", "Benchmark"];

/// The class is the package's import path, which ends like its folder. The name is
/// `TestAdds/two_items`, with `#01` after a repeated name. A package that does not build or start
/// is reported as one case: `TestMain`, or `[build failed]` from go-junit-report.
pub fn gotestsum(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    // Some converters put the whole import path only in the suite.
    let mut interpretations = in_package(case.suite(), case, catalog);
    if !case.class.is_empty() && !ends_with(case.suite(), &case.class) {
        if !case.has_failed() {
            interpretations.clear();
        }
        interpretations.extend(in_package(&case.class, case, catalog));
    }
    interpretations
}

fn in_package(package: &str, case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let is_test = PREFIXES.iter().any(|prefix| case.name.starts_with(prefix));
    let may_be_package = case.has_failed() && package.contains('/');
    if !is_test && !may_be_package {
        return Vec::new();
    }
    let name = if case.name == "TestMain" { "" } else { &case.name };
    let in_folder = |ending| catalog.in_folder(ending, Ecosystem::Go);
    let mut folders = endings(package).filter(|ending| !ending.is_empty()).map(in_folder);
    let (files, certainty) = match (folders.find(|files| !files.is_empty()), in_folder("")) {
        (Some(files), _) => {
            let is_whole = |&file: &_| ends_with(package, catalog.path(file).folder());
            (all_best(files, is_whole), Certainty::Package)
        }
        // A module's top package may be in a folder of any name.
        (None, top) if top.is_empty() => (catalog.may_hold(name, Ecosystem::Go), Certainty::Unsaid),
        (None, top) => (top, Certainty::Unsaid),
    };
    let name = CaseName::new(name).split(&["/"], Test).split_before(&["#"], Test);
    let interpretation = |file| {
        Interpretation::new(file, name.clone(), certainty)
            .respelled(|title| title.replace(' ', "_"))
    };
    files.into_iter().map(interpretation).collect()
}
