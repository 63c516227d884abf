//! Checks that the code keeps to the layers that `docs/architecture.md` draws.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::support::*;

/// A module's path below the crate, such as `["index", "read"]`.
type Module = Vec<String>;
/// The paths that each module names, in a `use` or in its code.
type Uses = BTreeMap<Module, Vec<Vec<String>>>;

fn product() -> Uses {
    let mut uses = Uses::new();
    for (name, code) in product_code() {
        if !["lib", "main", "testing", "fuzzing"].contains(&name.as_str()) {
            let module = name.trim_end_matches("/mod").split('/').map(String::from).collect();
            uses.insert(module, paths(&code));
        }
    }
    uses
}

/// Every path in `code`, with braces expanded: `a::{b, c::d}` is `a::b` and `a::c::d`.
fn paths(code: &str) -> Vec<Vec<String>> {
    let lines = code.lines().take_while(|line| !line.starts_with("mod tests {"));
    let code: Vec<_> = lines.map(|line| line.split("//").next().unwrap()).collect();
    let code = code.join(" ").replace("::{", "::\u{1}");
    let mut paths = Vec::new();
    let mut prefixes = vec![String::new()];
    for token in code.split_inclusive(|c: char| !c.is_alphanumeric() && !"_:*".contains(c)) {
        let word = token.trim_end_matches(|c: char| !c.is_alphanumeric() && !"_:*".contains(c));
        let path = format!("{}{word}", prefixes.last().unwrap());
        if token.ends_with('\u{1}') {
            prefixes.push(path);
        } else if !word.is_empty() && path.contains("::") {
            paths.push(path.split("::").map(String::from).collect());
        }
        if token.ends_with('}') && prefixes.len() > 1 {
            prefixes.pop();
        }
    }
    paths
}

/// The module that defines what `from` calls `path`, if it is one of ours.
fn definer(uses: &Uses, from: &Module, path: &[String]) -> Option<Module> {
    let child = |module: &Module, name: &String| {
        Some([&module[..], std::slice::from_ref(name)].concat())
            .filter(|child| uses.contains_key(child))
    };
    let mut module = match path[0].as_str() {
        "crate" => Module::new(),
        "super" => from[..from.len() - 1].to_vec(),
        _ => child(from, &path[0])?,
    };
    for name in &path[1..] {
        if let Some(inner) = child(&module, name) {
            module = inner;
            continue;
        }
        let is_export = |export: &&Vec<String>| {
            export.last() == Some(name) && child(&module, &export[0]).is_some()
        };
        let export = uses.get(&module).and_then(|paths| paths.iter().find(is_export));
        return export.map_or(Some(module.clone()), |export| definer(uses, &module, export));
    }
    Some(module)
}

fn edges(uses: &Uses) -> BTreeSet<(Module, Module)> {
    let mut edges = BTreeSet::new();
    for (from, paths) in uses {
        let targets = paths.iter().filter_map(|path| definer(uses, from, path));
        edges
            .extend(targets.filter(|to| to != from && !to.is_empty()).map(|to| (from.clone(), to)));
    }
    edges
}

/// `layers` has a line for each layer, from the top.
fn upward_uses(uses: &Uses, layers: &str) -> Vec<String> {
    let depth = |module: &Module| {
        let holds =
            |line: &str| line.split("   ").next().unwrap().split(' ').any(|name| name == module[0]);
        layers.lines().position(holds).unwrap_or_else(|| panic!("{} is in no layer", module[0]))
    };
    let upward =
        edges(uses).into_iter().filter(|(from, to)| from[0] != to[0] && depth(to) <= depth(from));
    upward.map(|(from, to)| format!("{} uses {}", from.join("::"), to.join("::"))).collect()
}

/// What is left once every file that uses nothing, or that nothing uses, has been taken away.
fn circles(uses: &Uses) -> Vec<String> {
    let mut edges = edges(uses);
    loop {
        let (users, used): (BTreeSet<_>, BTreeSet<_>) = edges.iter().cloned().unzip();
        if users == used {
            return users.iter().map(|module| module.join("::")).collect();
        }
        edges.retain(|(from, to)| used.contains(from) && users.contains(to));
    }
}

fn sample(files: &[(&str, &str)]) -> Uses {
    files
        .iter()
        .map(|(name, code)| (name.split('/').map(String::from).collect(), paths(code)))
        .collect()
}

// @req SCS-SELF-002
#[test]
fn a_module_uses_only_those_below_it() {
    let wrong = sample(&[("top", "use crate::low::A;"), ("low", "use crate::{top::B, low};")]);
    assert_eq!(upward_uses(&wrong, "top\nlow"), ["low uses top"]);
    let page = fs::read_to_string(repository().join("docs/architecture.md")).unwrap();
    let layers = page.split("## Layers").nth(1).unwrap().split("```").nth(1).unwrap();
    assert_eq!(upward_uses(&product(), layers), [""; 0]);
}

// @req SCS-SELF-002
#[test]
fn files_form_no_circle() {
    let wrong = sample(&[
        ("m", "pub use a::A;"),
        ("m/a", "fn f() { super::b::g() }"),
        ("m/b", "use super::A;"),
    ]);
    assert_eq!(circles(&wrong), ["m::a", "m::b"]);
    assert_eq!(circles(&product()), [""; 0]);
}
