//! Runners that name a case by its titles. The examples are of `it("adds")` in `describe("cart")`.

use crate::model::Ecosystem;
use crate::results::case::Case;
use crate::results::catalog::Catalog;
use crate::results::interpretation::BoundaryKind::{Group, Possible, Test};
use crate::results::interpretation::{CaseName, Certainty, Interpretation};

/// Separators that a runner can be configured to put between titles, instead of a space.
const ARROWS: [&str; 2] = [" > ", " › "];

/// Interprets `name` in the file that the case names, or else in every file that could hold it.
pub fn in_any_file(
    name: CaseName,
    ecosystem: Ecosystem,
    case: &Case,
    catalog: &Catalog,
) -> Vec<Interpretation> {
    let mut files = catalog.named_by(case);
    let mut certainty = Certainty::File;
    if files.is_empty() {
        files = catalog.may_hold(&name.text, ecosystem);
        certainty = if case.file.is_some() || is_path(&case.class) {
            Certainty::Elsewhere
        } else {
            Certainty::Unsaid
        };
    }
    files.retain(|&file| catalog.ecosystem(file) == Some(ecosystem));
    files.into_iter().map(|file| Interpretation::new(file, name.clone(), certainty)).collect()
}

pub fn is_path(class: &str) -> bool {
    let extension = class.rsplit_once('.').map_or("", |(_, extension)| extension);
    !class.contains(' ')
        && ["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"].contains(&extension)
}

fn in_scripts(name: CaseName, case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if is_root_hook(case) {
        Vec::new()
    } else {
        in_any_file(name, Ecosystem::JavaScript, case, catalog)
    }
}

fn is_root_hook(case: &Case) -> bool {
    case.has_failed() && case.name.ends_with(r#" in "{root}""#)
}

/// Mocha's `"after all" hook in "{root}"` affects every file, although the report puts it in the
/// last file's suite.
pub fn mocha_root_hook(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if !is_root_hook(case) {
        return Vec::new();
    }
    let files = catalog.all(Ecosystem::JavaScript).into_iter();
    files.map(|file| Interpretation::new(file, CaseName::default(), Certainty::File)).collect()
}

fn spaced(titles: &str) -> CaseName {
    CaseName::new(titles).split(&[" "], Possible).split(&ARROWS, Group)
}

/// Class and name `cart adds`, in the suite `cart`.
pub fn jest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if case.class != case.name {
        return Vec::new();
    }
    let mut name = spaced(&case.name);
    let after_suite = name
        .boundaries
        .iter_mut()
        .filter(|boundary| case.name[..boundary.range.start] == *case.suite());
    for boundary in after_suite {
        boundary.kind = Group;
    }
    in_scripts(name, case, catalog)
}

/// The class is the file, and the name is `cart > adds`. Playwright does the same, and Jest can be
/// configured to.
pub fn vitest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if !is_path(&case.class) {
        return Vec::new();
    }
    let is_jest = case.suite() != case.class;
    let name =
        if is_jest { spaced(&case.name) } else { CaseName::new(&case.name).split(&ARROWS, Group) };
    in_scripts(name, case, catalog)
}

/// Class `cart`, name `adds`. Jasmine does the same, with dots between groups.
pub fn mocha_xunit(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let groups = spaced(&case.class).split(&["."], Possible);
    in_scripts(groups.then(Group, CaseName::new(&case.name)), case, catalog)
}

/// Class `adds`, name `cart adds`. Cypress uses this reporter too.
pub fn mocha_junit_reporter(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let Some(groups) =
        case.name.strip_suffix(&case.class).and_then(|start| start.strip_suffix(' '))
    else {
        return Vec::new();
    };
    in_scripts(spaced(groups).then(Group, CaseName::new(&case.class)), case, catalog)
}

/// Class `Chrome.cart`, name `cart adds`.
pub fn karma(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let first_word = case.name.split_once(' ').map(|(word, _)| word);
    if case.class == case.name || !first_word.is_some_and(|word| case.class.contains(word)) {
        return Vec::new();
    }
    in_scripts(spaced(&case.name), case, catalog)
}

/// Name `adds`, in a suite for each group or parent test. Quotes are dropped, or escaped twice.
pub fn node(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if case.class != "test" && case.class != case.suites.join(".") {
        return Vec::new();
    }
    let titles: Vec<_> = case
        .suites
        .iter()
        .chain([&case.name])
        .map(|title| unquoted(&title.replace("&quot;", "")))
        .collect();
    let name = CaseName::of(titles.iter().map(String::as_str), Test);
    in_scripts(name, case, catalog)
        .into_iter()
        .map(|interpretation| interpretation.respelled(unquoted))
        .collect()
}

fn unquoted(title: &str) -> String {
    title.replace('"', "")
}

/// Class `cart.bats`, name `adds`, with any quotes dropped.
pub fn bats(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if !case.class.ends_with(".bats") {
        return Vec::new();
    }
    let interpretations =
        in_any_file(CaseName::new(&unquoted(&case.name)), Ecosystem::Shell, case, catalog);
    interpretations.into_iter().map(|interpretation| interpretation.respelled(unquoted)).collect()
}

/// Class `spec.cart_spec`, name `Cart adds`, with no space in `Cart#total` or `Cart.empty`.
pub fn rspec(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let name = CaseName::new(&case.name)
        .split(&[" ", "::"], Possible)
        .split_before(&["#", ".", "::"], Possible);
    match case.file {
        Some(_) => in_any_file(name, Ecosystem::Ruby, case, catalog),
        None => in_dotted_path(name, ".rb", case, catalog),
    }
}

/// Class `test.cart` for `test/cart_test.dart`, name `cart adds`.
pub fn dart(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let name = CaseName::new(&case.name).split(&[" "], Possible);
    let interpretations =
        ["_test.dart", ".dart"].map(|ending| in_dotted_path(name.clone(), ending, case, catalog));
    let by_file = in_any_file(name, Ecosystem::Dart, case, catalog)
        .into_iter()
        .filter(|interpretation| interpretation.certainty == Certainty::File);
    interpretations.into_iter().flatten().chain(by_file).collect()
}

/// Interprets `name` in the file that the class names with dots: `spec.cart_spec` is
/// `spec/cart_spec.rb` if `ending` is `.rb`.
fn in_dotted_path(
    name: CaseName,
    ending: &str,
    case: &Case,
    catalog: &Catalog,
) -> Vec<Interpretation> {
    let path = format!("{}{ending}", case.class.replace('.', "/"));
    let files = catalog.at_path(&path, &case.report).into_iter();
    files
        .filter(|&file| catalog.ecosystem(file).is_some())
        .map(|file| Interpretation::new(file, name.clone(), Certainty::File))
        .collect()
}

/// The case has a file, and a name such as `` `cart` → it adds ``.
pub fn pest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if !case.file.as_ref().is_some_and(|file| file.contains(".php")) {
        return Vec::new();
    }
    let name = CaseName::new(&case.name.replace('`', ""))
        .split(&[" → "], Group)
        .split(&[" with data set "], Test);
    in_any_file(name, Ecosystem::Php, case, catalog)
}
