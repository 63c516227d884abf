//! Go.

use crate::model::Ecosystem;
use crate::results::case::Case;
use crate::results::catalog::{Catalog, FileId, all_best, ends_with_path, shared_end};
use crate::results::interpretation::BoundaryKind::Test;
use crate::results::interpretation::{CaseName, Certainty, Interpretation};

const PREFIXES: [&str; 4] = ["Test", "Example", "Fuzz", "Benchmark"];

/// The class is the package's import path, which ends like its folder. The name is
/// `TestAdds/two_items`, with `#01` after a repeated name. A package that does not build or start
/// is reported as one case: `TestMain`, or `[build failed]` from go-junit-report.
pub fn gotestsum(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    // Some converters put the whole import path only in the suite.
    let mut interpretations = in_package(case.suite(), case, catalog);
    if !case.class.is_empty() && !ends_with_path(case.suite(), &case.class) {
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
    let is_go = |file: &FileId| catalog.ecosystem(*file) == Some(Ecosystem::Go);
    let folders = catalog.by_folder.iter().filter(|(_, files)| files.iter().any(is_go));
    let nearness = |folder: &str| {
        (shared_end(folder, package), folder.is_empty() || ends_with_path(package, folder))
    };
    let name = if case.name == "TestMain" { "" } else { &case.name };
    let name = CaseName::new(name).split(&["/"], Test).split_before(&["#"], Test);
    let mut interpretations = Vec::new();
    for (folder, files) in all_best(folders, |(folder, _)| nearness(folder)) {
        // A module's top package may be in a folder of any name.
        let certainty = if nearness(folder).0 > 0 { Certainty::Package } else { Certainty::Unsaid };
        let interpretation = |file| {
            Interpretation::new(file, name.clone(), certainty)
                .respelled(|title| title.replace(' ', "_"))
        };
        interpretations.extend(files.iter().copied().filter(is_go).map(interpretation));
    }
    interpretations
}
