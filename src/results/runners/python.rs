//! Python.

use crate::model::{Ecosystem, Verification};
use crate::results::case::Case;
use crate::results::catalog::Catalog;
use crate::results::interpretation::BoundaryKind::{Group, Test};
use crate::results::interpretation::{CaseName, Certainty, Interpretation};
use crate::results::test_tree::FileId;

/// Class `tests.test_cart.TestEmpty`, name `test_adds[1]`, `test_adds (n=1)` for a subtest, or
/// `test_adds@db` in a group of pytest-xdist. A module or package that fails to load has no class,
/// and its dotted path as the name.
pub fn pytest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if case.class.is_empty() {
        return in_module(&case.name, "", case, catalog);
    }
    in_module(&case.class, &case.name, case, catalog)
}

/// The two cases in which unittest differs from pytest. A failed set-up is called
/// `setUpClass (tests.test_cart.TestEmpty)`. A module that fails to load is a test in the class
/// `unittest.loader._FailedTest.tests`.
pub fn xmlrunner(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if let Some(package) = case.class.strip_prefix("unittest.loader._FailedTest") {
        return in_module(&format!("{package}.{}", case.name), "", case, catalog);
    }
    match case.name.strip_suffix(')').and_then(|name| name.split_once(" (")) {
        Some((hook, path)) if hook.starts_with("setUp") || hook.starts_with("tearDown") => {
            in_module(path, "", case, catalog)
        }
        _ => Vec::new(),
    }
}

/// `path` is a dotted module path, followed by any classes: `tests.test_cart.TestEmpty`.
fn in_module(path: &str, function: &str, case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let parts: Vec<_> = path.split(['.', ':']).filter(|part| !part.is_empty()).collect();
    let in_files = |files: Vec<FileId>, classes: &[&str], certainty| {
        let function = CaseName::new(function).split_before(&["[", " [", " (", "@"], Test);
        let name = CaseName::of(classes.iter().copied(), Group).then(Group, function);
        files.into_iter().map(|file| Interpretation::new(file, name.clone(), certainty)).collect()
    };
    let is_python = |file: &FileId| catalog.ecosystem(*file) == Some(Ecosystem::Python);
    for length in (1..=parts.len()).rev() {
        let module = format!("{}.py", parts[..length].join("/"));
        let files = catalog.at_path(&module, &case.report);
        if !files.is_empty() {
            return in_files(files, &parts[length..], Certainty::File);
        }
    }
    let named: Vec<_> = catalog.named_by(case).into_iter().filter(is_python).collect();
    if !named.is_empty() {
        return in_files(named, &parts, Certainty::File);
    }
    if !function.is_empty() || parts.is_empty() || case.outcome == Verification::Passed {
        return Vec::new();
    }
    let package = format!("/{}/", parts.join("/"));
    let mut files = catalog.all(Ecosystem::Python);
    files.retain(|&file| format!("/{}", catalog.path(file)).contains(&package));
    in_files(files, &[], Certainty::Package)
}
