//! Reads which Gherkin scenarios a Python file runs through pytest-bdd.
//!
//! `scenarios("loans.feature")` makes a test of each scenario in a file or folder.
//! `@scenario("loans.feature", "Lends a book")` gives one scenario to the function below it.

use crate::text::{line_start, unwrapped};

/// A call's arguments are read up to this length.
const MAX_CALL_BYTES: usize = 2000;

/// The feature files and folders that `text` names. A path that is computed is given as empty.
// @req SCS-RES-006
pub fn bound_features(text: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for (name, takes_folders) in [("scenarios(", true), ("scenario(", false)] {
        for arguments in calls(text, name) {
            let mut named = strings(arguments);
            named.retain(|path| takes_folders || path.ends_with(".feature"));
            if named.is_empty() || !arguments.trim_start().starts_with(['"', '\'']) {
                named = vec![""];
            }
            paths.extend(named.into_iter().map(String::from));
        }
    }
    paths.sort();
    paths.dedup();
    paths
}

/// The title in the `@scenario(…)` among the decorators in `header`.
// @req SCS-RES-006
pub fn scenario_title(header: &str) -> Option<String> {
    let arguments = strings(calls(header, "scenario(").next()?);
    arguments.into_iter().find(|argument| !argument.ends_with(".feature")).map(unwrapped)
}

/// The text after each `name` that starts a statement or a decorator.
fn calls<'t>(text: &'t str, name: &'static str) -> impl Iterator<Item = &'t str> {
    text.match_indices(name).filter_map(move |(at, _)| {
        let line = &text[line_start(text.as_bytes(), at)..at];
        let before = line.rsplit(';').next().unwrap_or(line).trim_start().trim_start_matches('@');
        let is_call = before.is_empty() || (before.ends_with("bdd.") && !before.contains(' '));
        is_call.then(|| &text[at + name.len()..text.floor_char_boundary(at + MAX_CALL_BYTES)])
    })
}

/// The strings in `arguments`, up to the first closing bracket outside them.
fn strings(mut arguments: &str) -> Vec<&str> {
    let mut found = Vec::new();
    while let Some(at) = arguments.find(['"', '\'', ')']) {
        let (sign, rest) = arguments[at..].split_at(1);
        let Some((string, after)) = rest.split_once(sign).filter(|_| sign != ")") else { break };
        found.push(string);
        arguments = after;
    }
    found
}
