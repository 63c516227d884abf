//! The runners of Gherkin and Robot Framework. The examples are of the scenario `Lends a book` in
//! the feature `Loans`.

use super::python;
use crate::model::Ecosystem::{Gherkin, Robot};
use crate::model::TestKind;
use crate::paths::{RelPath, is_within};
use crate::results::case::Case;
use crate::results::catalog::{Catalog, all_best};
use crate::results::interpretation::BoundaryKind::{Group, Test};
use crate::results::interpretation::{Boundary, CaseName, Certainty, Interpretation};
use crate::results::test_tree::FileId;
use crate::text::loose;

/// What follows the title of a rule, or of an outline whose rows are reported one by one.
const AFTER_TITLE: [&str; 5] = [" - ", " -- @", " #", " (outline", " ["];

/// Class `Loans`, and name `Lends a book` or `A rule - Renews - Examples - #1.2`. behave puts the
/// file before the feature, as in `loans.Loans`. The JUnit Platform can put the feature in the
/// name.
// @req SCS-RES-006
pub fn cucumber(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let name = CaseName::new(&case.name).split(&AFTER_TITLE, Test);
    let in_feature = |file, feature: &str, certainty| Interpretation {
        lacks_groups: true,
        ..Interpretation::new(file, CaseName::new(feature).then(Group, name.clone()), certainty)
    };
    let class = case.class_or_suite();
    let mut interpretations = Vec::new();
    for (dot, _) in class.match_indices('.') {
        let path = format!("{}.feature", class[..dot].replace('.', "/"));
        let files = catalog.at_path(&path, &case.report).into_iter();
        interpretations
            .extend(files.map(|file| in_feature(file, &class[dot + 1..], Certainty::File)));
    }
    if !class.is_empty() {
        let files = catalog.may_hold(class, Gherkin).into_iter();
        interpretations.extend(files.map(|file| in_feature(file, class, Certainty::Unsaid)));
    }
    let files = catalog.may_hold(&case.name, Gherkin).into_iter();
    interpretations.extend(files.map(|file| Interpretation {
        needs_test: true,
        ..Interpretation::new(file, name.clone(), Certainty::Unsaid)
    }));
    interpretations
}

/// The class is the Python module that runs the scenarios. The name is `test_lends_a_book`, or that
/// of the function with `@scenario(…, "Lends a book")`.
// @req SCS-RES-006
pub fn pytest_bdd(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let mut interpretations = Vec::new();
    let function = case.name.split(['[', '@']).next().unwrap_or_default();
    for module in python::pytest(case, catalog) {
        let Some(tests) = &catalog.file(module.file).tests else { continue };
        if tests.bound_features.is_empty() {
            continue;
        }
        let mut nodes = tests.nodes.iter();
        let title = match nodes.find(|node| node.spellings[0].as_literal() == Some(function)) {
            Some(node) if let Some(title) = &node.scenario => python_name(title),
            // This is a plain test beside the scenarios.
            Some(_) => continue,
            None => function.strip_prefix("test_").unwrap_or_default().into(),
        };
        // A failure that is none of the scenarios, such as a module that fails to load, fails all.
        let (mut files, certainty) = if case.has_failed() {
            (catalog.all(Gherkin), Certainty::File)
        } else {
            (catalog.may_hold(&title, Gherkin), Certainty::Unsaid)
        };
        // The second scenario of one title is `test_lends_a_book_1`. A failure counts for both.
        let mut name = CaseName::new(&title);
        if let Some((first, number)) = title.rsplit_once('_')
            && case.has_failed()
            && number.parse::<u8>().is_ok()
        {
            name.boundaries.push(Boundary { range: first.len()..first.len() + 1, kind: Test });
        }
        let paths = &tests.bound_features;
        files.retain(|&file| paths.iter().any(|path| binds(catalog, module.file, path, file)));
        interpretations.extend(files.into_iter().map(|file| Interpretation {
            lacks_groups: true,
            enclosing: vec![module.clone()],
            ..Interpretation::new(file, name.clone(), certainty).respelled(python_name)
        }));
    }
    interpretations
}

/// Whether the `path` in a Python `module` names the `feature` file or a folder above it. The path
/// starts at the module's folder, unless pytest's settings name another.
fn binds(catalog: &Catalog, module: FileId, path: &str, feature: FileId) -> bool {
    let beside = RelPath::parse(&format!("{}/{path}", catalog.path(module).folder()));
    let feature = catalog.path(feature);
    if path.is_empty() || is_within(feature, &beside) {
        return true;
    }
    let tail = RelPath::parse(path);
    let tail = tail.trim_start_matches("../");
    catalog.at(&beside).is_none() && format!("/{feature}/").contains(&format!("/{tail}/"))
}

/// The name that pytest-bdd makes of a title: `lends_2_books` for `1. Lends 2 books!`.
fn python_name(title: &str) -> String {
    let name = title.replace(' ', "_").replace(|c: char| !c.is_alphanumeric() && c != '_', "");
    match name.trim_start_matches(|c: char| c.is_ascii_digit()) {
        rest if rest.len() < name.len() => rest.trim_start_matches('_').to_lowercase(),
        _ => name.to_lowercase(),
    }
}

/// Class `Tests.Desk.Book Loans` for `tests/01__desk/book_loans.robot`, name `Lends A Book`.
// @req SCS-RES-006
pub fn robot(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let suites = loose(case.class_or_suite());
    let shared_suites = |&file: &FileId| {
        let path = catalog.path(file);
        let own = catalog.nodes(file).first().filter(|node| node.kind == TestKind::Group);
        if let Some(name) = own.and_then(|node| node.spellings[0].as_literal()) {
            return usize::from(suites.rsplit('.').next() == Some(&loose(name)));
        }
        let parts = path.strip_suffix(".robot").unwrap_or(path).rsplit('/');
        let names = parts.map(|part| loose(part.split_once("__").map_or(part, |(_, name)| name)));
        let names = names.flat_map(|name| name.rsplit('.').map(String::from).collect::<Vec<_>>());
        names.zip(suites.rsplit('.')).take_while(|(ours, theirs)| ours == theirs).count()
    };
    let mut files = catalog.may_hold(&case.name, Robot);
    files.retain(|file| shared_suites(file) > 0);
    let interpretation = |file| Interpretation {
        needs_test: true,
        lacks_groups: true,
        ..Interpretation::new(file, CaseName::new(&case.name), Certainty::File)
    };
    all_best(files, shared_suites).into_iter().map(interpretation).collect()
}
