//! Rust.

use crate::paths::RelPath;
use crate::results::case::Case;
use crate::results::catalog::{Catalog, all_best};
use crate::results::interpretation::BoundaryKind::Test;
use crate::results::interpretation::{CaseName, Certainty, Interpretation};
use crate::results::test_tree::FileId;

/// The root file of a crate, and the folder of its package.
struct Root<'a> {
    file: FileId,
    package_folder: &'a str,
}

/// The class is a binary: `shop`, `shop::api` for `tests/api.rs`, or `shop::bin/cli`. The name is a
/// module path, `cart::tests::adds`. cargo2junit puts the modules in the class instead.
pub fn nextest(case: &Case, catalog: &Catalog) -> Vec<Interpretation> {
    let (package, target) = case.class.split_once("::").unwrap_or((&case.class, ""));
    let mut path: Vec<_> = case.name.split("::").collect();
    let first_found = |targets: &[(&str, &str)]| {
        targets
            .iter()
            .map(|(folder, name)| roots(catalog, folder, name))
            .find(|roots| !roots.is_empty())
            .unwrap_or_default()
    };
    let mut found = match target.split_once('/') {
        Some(("bin", name)) => first_found(&[("src/bin", name), ("src", "main")]),
        Some(("bench", name)) => first_found(&[("benches", name)]),
        Some((_, name)) => first_found(&[("examples", name)]),
        None => first_found(&[("tests", target)]),
    };
    let names_its_target = !found.is_empty();
    if !names_its_target && !case.name.contains(' ') && !case.class.contains(['.', '/', ' ']) {
        found = first_found(&[("src", "lib"), ("src", "main")]);
        path.splice(..0, target.split("::").filter(|module| !module.is_empty()));
    }
    let best_roots = all_best(found, |root| likeness(root, package));
    best_roots
        .iter()
        .filter_map(|root| in_modules(catalog, root.file, &path, names_its_target))
        .collect()
}

/// Each `folder/name.rs` and `folder/name/main.rs`.
fn roots<'a>(catalog: &'a Catalog, folder: &str, name: &str) -> Vec<Root<'a>> {
    let mut roots = Vec::new();
    for ending in [format!("{folder}/{name}.rs"), format!("{folder}/{name}/main.rs")] {
        for file in catalog.ending_with(&ending) {
            let path = catalog.path(file);
            roots.push(Root {
                file,
                package_folder: path[..path.len() - ending.len()].trim_end_matches('/'),
            });
        }
    }
    roots
}

/// How well a crate's folder fits the name of `package`. A folder is usually named after its
/// package, as `crates/web` is for `app-web`. If no name fits, the project's root wins.
fn likeness(root: &Root, package: &str) -> (usize, bool) {
    let dashed = |name: &str| format!("-{}", name.replace('_', "-"));
    let folder = dashed(RelPath::parse(root.package_folder).file_name());
    (
        if dashed(package).ends_with(&folder) { folder.len() } else { 0 },
        root.package_folder.is_empty(),
    )
}

/// An interpretation in the file of the innermost module of `path` that has its own file.
fn in_modules(
    catalog: &Catalog,
    root: FileId,
    path: &[&str],
    names_its_target: bool,
) -> Option<Interpretation> {
    let interpretation = |file, depth: usize| {
        Interpretation::new(
            file,
            CaseName::of(path[depth..].iter().copied(), Test),
            Certainty::File,
        )
    };
    let mut interpretations = vec![interpretation(root, 0)];
    for depth in 1..path.len() {
        let module = format!("{}/{}", catalog.path(root).folder(), path[..depth].join("/"));
        let file = [".rs", "/mod.rs"].iter().find_map(|end| catalog.at(&format!("{module}{end}")));
        interpretations.extend(file.map(|file| interpretation(file, depth)));
    }
    let innermost = interpretations.pop()?;
    // Any class could be the name of a package. So the file is certain only if the case names a
    // target or a module file.
    let certainty = if interpretations.is_empty() && !names_its_target {
        Certainty::Unsaid
    } else {
        Certainty::File
    };
    Some(Interpretation { certainty, enclosing: interpretations, ..innermost })
}
