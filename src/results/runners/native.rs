//! The runners of C and C++.

use super::by_title::in_any_file;
use crate::model::Ecosystem;
use crate::results::case::Case;
use crate::results::catalog::Catalog;
use crate::results::interpretation::BoundaryKind::{Group, Test};
use crate::results::interpretation::{CaseName, Interpretation};

/// Class `Cart`, name `Adds`. With parameters they are `Small/Cart` and `Adds/0`, and with types
/// the class is `Cart/0`. A failed `SetUpTestSuite` has no class and no name, only a suite.
pub fn googletest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    case.class_or_suite()
        .split('/')
        .flat_map(|group| in_group(group, &case.name, case, catalog))
        .collect()
}

/// Class and name `Cart.Adds`, `Small/Cart.Adds/5` or `Cart.Adds<int>`, after any prefix.
pub fn ctest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    if case.class != case.name {
        return Vec::new();
    }
    let splits =
        case.name.match_indices('.').map(|(dot, _)| (&case.name[..dot], &case.name[dot + 1..]));
    let groups = splits.flat_map(|(before, test)| {
        before.rsplit('.').next().unwrap_or_default().split('/').map(move |group| (group, test))
    });
    groups.flat_map(|(group, test)| in_group(group, test, case, catalog)).collect()
}

fn in_group(group: &str, test: &str, case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let test = CaseName::new(test).split(&["/"], Test).split_before(&["<"], Test);
    in_any_file(CaseName::new(group).then(Group, test), Ecosystem::C, case, catalog)
}

/// Name `adds`, `adds/a section` or `adds - int`. The class does not appear in the source, so it is
/// ignored. doctest, Boost.Test, Unity and cmocka do the same.
pub fn catch2(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let name = CaseName::new(&case.name).split(&["/", " - "], Test);
    in_any_file(name, Ecosystem::C, case, catalog)
}
