//! Runners that name a case by its class and its method.

use std::collections::BTreeSet;

use crate::model::{Ecosystem, Spelling, TestKind};
use crate::results::case::Case;
use crate::results::catalog::Catalog;
use crate::results::interpretation::BoundaryKind::{Group, Test};
use crate::results::interpretation::{CaseName, Certainty, Interpretation};
use crate::results::test_tree::FileId;

const CLASS_SEPARATORS: [&str; 5] = [".", "$", "+", "\\", "::"];

/// Surefire, Gradle and JUnit's own launcher. The class is `shop.CartTest$Empty`. The name is
/// `sums`, `sums()`, `sums(int)[1]`, `sums{int}[1]` or a display name. Kotlin calls an internal
/// function `sums$shop()`, and Kotest joins titles with dashes.
pub fn junit(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let name = CaseName::new(&case.name)
        .split_before(&["(", "[", "{", "$"], Test)
        .split(&[" -- ", " - "], Group);
    in_class(case.class_or_suite(), name, Ecosystem::Jvm, case, catalog)
}

/// Class `Shop.CartTests+Empty` and name `Sums(n: 1)`. Some runners put both in the name.
pub fn dotnet(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let head = case.name.split(['(', '<', ' ']).next().unwrap_or_default();
    let (class, method) = match head.rfind('.') {
        Some(dot) => (&case.name[..dot], &case.name[dot + 1..]),
        None => (case.class_or_suite(), case.name.as_str()),
    };
    // NUnit puts a fixture's arguments after its class.
    let class = class.split(['(', '<', '`']).next().unwrap_or_default();
    let method = CaseName::new(method).split_before(&["(", " (", "<"], Test);
    let mut interpretations = in_class(class, method, Ecosystem::DotNet, case, catalog);
    if head.contains('.') {
        // Only the dots suggest that the name includes a class. It may also be a display name with
        // a dot.
        for interpretation in &mut interpretations {
            interpretation.needs_test = true;
        }
        interpretations.extend(in_class(
            &case.class,
            CaseName::new(&case.name),
            Ecosystem::DotNet,
            case,
            catalog,
        ));
    }
    interpretations
}

/// Class `Shop.CartTest`, name `testSums with data set #0`.
pub fn phpunit(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let name = CaseName::new(&case.name).split(&[" with data set "], Test);
    in_class(case.class_or_suite(), name, Ecosystem::Php, case, catalog)
}

/// Class `ShopTests.CartTests`, name `testSums` or `sums()`. For a function outside any type, Swift
/// Testing gives only the module as the class.
pub fn xctest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let name = CaseName::new(&case.name).split_before(&["("], Test);
    let mut interpretations = in_class(&case.class, name.clone(), Ecosystem::Swift, case, catalog);
    let in_module =
        |file: &FileId| catalog.path(*file).split('/').any(|folder| folder == case.class);
    let files = catalog.may_hold(&case.name, Ecosystem::Swift).into_iter().filter(in_module);
    interpretations
        .extend(files.map(|file| Interpretation::new(file, name.clone(), Certainty::Unsaid)));
    interpretations
}

/// Class `Shop::CartTest`, name `test_sums`; `test_0001_sums up` for a spec; `test_sums_up` for
/// Rails' `test "sums up"`. Old reporters give every case the class `Minitest::Result`.
pub fn minitest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let Some(rest) = case.name.strip_prefix("test_") else { return Vec::new() };
    let read = |name: &str| {
        if case.class != "Minitest::Result" {
            return in_class(&case.class, CaseName::new(name), Ecosystem::Ruby, case, catalog);
        }
        let interpretation = |file| Interpretation {
            lacks_groups: true,
            ..Interpretation::new(file, CaseName::new(name), Certainty::Unsaid)
        };
        catalog.may_hold(name, Ecosystem::Ruby).into_iter().map(interpretation).collect()
    };
    let mut interpretations = read(&case.name);
    match rest.split_once('_') {
        Some((number, title)) if number.len() == 4 && number.parse::<u16>().is_ok() => {
            interpretations.extend(read(title))
        }
        _ => interpretations.extend(
            read(rest)
                .into_iter()
                .map(|interpretation| interpretation.respelled(|title| title.replace(' ', "_"))),
        ),
    }
    interpretations
}

/// An interpretation of `method` for each file that declares a class named in `class`.
fn in_class(
    class: &str,
    method: CaseName,
    ecosystem: Ecosystem,
    case: &Case,
    catalog: &Catalog,
) -> Vec<Interpretation> {
    let path = CaseName::new(class).split(&CLASS_SEPARATORS, Group);
    let mut starts: Vec<_> = path.boundaries.iter().map(|boundary| boundary.range.end).collect();
    starts.push(0);
    starts.sort_unstable();
    let mut files: Vec<_> =
        starts.iter().flat_map(|&start| catalog.starting(&class[start..], ecosystem)).collect();
    files.sort_unstable_by_key(|&file| catalog.path(file));
    files.dedup();
    let named: BTreeSet<_> = catalog.named_by(case).into_iter().collect();
    let interpretation = |file: FileId| {
        let start = class_start(catalog, file, class, &starts);
        let name = CaseName::new(&class[start..])
            .split(&CLASS_SEPARATORS, Group)
            .then(Group, method.clone());
        Interpretation::new(
            file,
            name,
            if named.contains(&file) { Certainty::File } else { Certainty::Unsaid },
        )
    };
    files.into_iter().map(interpretation).collect()
}

/// Whether `path` starts with one of the file's outermost classes.
fn declares(catalog: &Catalog, file: FileId, path: &str) -> bool {
    let outermost = catalog.nodes(file).iter().filter(|node| node.parent.is_none());
    let mut rests = outermost
        .flat_map(|node| &node.spellings)
        .filter_map(Spelling::as_literal)
        .filter_map(|name| path.strip_prefix(name));
    rests.any(|rest| {
        rest.is_empty() || CLASS_SEPARATORS.iter().any(|separator| rest.starts_with(separator))
    })
}

/// The offset in `class` at which the file's own class name begins. It is one of `starts`. For a
/// file that declares no package, it is after the `shop.` of `shop.CartTest`.
fn class_start(catalog: &Catalog, file: FileId, class: &str, starts: &[usize]) -> usize {
    if catalog.nodes(file).iter().any(|node| node.kind == TestKind::Namespace) {
        return 0;
    }
    starts.iter().copied().find(|&start| declares(catalog, file, &class[start..])).unwrap_or(0)
}
