//! Cases that have a name and no class, whatever their runner.

use super::by_title::is_path;
use crate::results::case::Case;
use crate::results::catalog::Catalog;
use crate::results::interpretation::BoundaryKind::Group;
use crate::results::interpretation::{CaseName, Certainty, Interpretation};

/// The case with its class taken from a fully qualified name, such as `shop.CartTest.sums`,
/// `CartTest#sums`, `tests/test_cart.py::test_sums[1]` or `cart.test.js > sums`.
// @req SCS-RES-002
pub fn with_class(case: &Case) -> Option<Case> {
    if !case.class.is_empty() {
        return None;
    }
    let name = &case.name;
    let mut after_file = ["::", " > ", " › "].into_iter().filter_map(|sign| name.split_once(sign));
    let (class, own) = after_file.find(|(file, _)| is_path(file)).or_else(|| {
        let head = name.split(['(', '[', ' ', '@']).next()?;
        let sign = head.rfind(['.', '#', ':'])?;
        Some((name[..sign].trim_end_matches(':'), &name[sign + 1..]))
    })?;
    // pytest's own ids have the module's path, where its reports have the dotted name.
    let class = match class.split_once(".py") {
        Some((path, rest)) if rest.is_empty() || rest.starts_with("::") => {
            path.replace(['/', '\\'], ".") + rest
        }
        _ => class.into(),
    };
    Some(Case { class, name: own.into(), ..case.clone() })
}

/// The name of a test in LCOV, which may leave out the file and the groups. lcov turns every sign
/// into `_`, so `Cart.Adds` is `Cart_Adds`.
// @req SCS-LINE-004
pub fn bare(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let name = CaseName::new(&without_signs(&case.name)).split(&["_"], Group);
    let interpretation = |file| Interpretation {
        lacks_groups: true,
        needs_test: true,
        ..Interpretation::new(file, name.clone(), Certainty::Unsaid).respelled(without_signs)
    };
    let files = catalog.ecosystems().flat_map(|ecosystem| catalog.may_hold(&case.name, ecosystem));
    files.map(interpretation).collect()
}

fn without_signs(name: &str) -> String {
    name.replace(|c: char| !c.is_alphanumeric(), "_")
}
