//! Finds the files that a task's text says it creates or edits.
//!
//! `path` says whether a word is a path. `phrase` follows the verbs of a line, because "Create
//! a.py", "Delete a.py" and "See a.py" claim different things.

mod path;
mod phrase;
#[cfg(test)]
mod tests;

use phrase::{Action, Phrase};

use crate::model::{NamedPath, PathRole};
use crate::paths::ends_with;
use crate::text::indent;

/// We keep at most this many paths of one task.
const MAX_PATHS: usize = 200;
/// A title with one of these was ticked off without being done.
const NOT_DONE: [&str; 9] = [
    "skipped",
    "n/a",
    "not needed",
    "not required",
    "not applicable",
    "deferred",
    "cancelled",
    "superseded",
    "won't do",
];
/// The labels of lines that are about the task, and deliver nothing.
const ABOUT_THE_TASK: [&str; 4] = ["leverage", "prompt", "purpose", "depend"];

/// The paths in a task's `lines`, which are as the document has them, markup included.
// @req SCS-COV-010
pub fn named_paths<'t>(lines: impl Iterator<Item = &'t str>) -> Vec<NamedPath> {
    let mut paths: Vec<NamedPath> = Vec::new();
    // The lines that the current line is indented under, each with what it does to its files.
    let mut lead_ins: Vec<(usize, Action)> = Vec::new();
    let mut is_not_done = None;
    for line in lines {
        let lower = line.to_lowercase();
        let is_not_done = *is_not_done.get_or_insert_with(|| says_not_done(&lower));
        let label = lower.trim_start_matches(|c: char| !c.is_alphabetic());
        if ABOUT_THE_TASK.iter().any(|start| label.starts_with(start)) || line.trim().is_empty() {
            continue;
        }
        let depth = indent(line.as_bytes());
        lead_ins.retain(|&(outer, _)| outer < depth);
        let inherited = lead_ins.last().map_or(Action::Delivers, |&(_, action)| action);
        let phrase = Phrase::read(line, inherited);
        lead_ins.push((depth, phrase.for_lines_below()));
        for mut found in phrase.paths {
            if is_not_done && found.role == PathRole::Delivered {
                found.role = PathRole::Possible;
            }
            match paths.iter().position(|known| known.text == found.text) {
                Some(at) => paths[at].role = paths[at].role.max(found.role),
                None if paths.len() < MAX_PATHS => paths.push(found),
                None => {}
            }
        }
    }
    // A task may name one file twice, as `src/a.py` and as `a.py`.
    let whole: Vec<_> = paths.iter().map(|path| path.text.clone()).collect();
    paths.retain(|path| {
        whole.iter().all(|other| *other == path.text || !ends_with(other, &path.text))
    });
    paths
}

/// `(skipped)` and `- skipped` are notes on the task. "Test skipped rows" is its title.
fn says_not_done(title: &str) -> bool {
    let mut places = NOT_DONE.iter().flat_map(|words| title.match_indices(words));
    places.any(|(at, _)| !title[..at].trim_end().ends_with(char::is_alphabetic))
}
