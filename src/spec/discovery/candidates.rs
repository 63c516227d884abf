//! Judges a path by itself: whether discovery looks at it, and whether it may be a document.

use std::path::Path;

use super::tool_folders::is_tool_config;
use crate::paths::file_name;
use crate::spec::foreign::{ForeignFormat, Giveaway};
use crate::spec::format::{Format, layouts};
use crate::spec::markdown::tools::bmad;
use crate::spec::markdown::{has_doc_id, has_tracey_rule};
use crate::spec::names::{has_spec_word, is_one_of, is_spec_word, stem, words};

/// Folders whose documents are no longer requirements, or not yet.
const SET_ASIDE: [&str; 5] = ["archive", "archives", "archived", "template", "templates"];

/// Folders whose documents belong to some other project.
const FOREIGN: [&str; 12] = [
    "test",
    "tests",
    "testdata",
    "test-data",
    "fixture",
    "fixtures",
    "example",
    "examples",
    "samples",
    "vendor",
    "third-party",
    "site-packages",
];
/// Folders in which coding agents keep their instructions, as in `.claude/commands`.
const INSTRUCTIONS: [&str; 6] = ["agents", "commands", "prompts", "rules", "skills", "workflows"];

/// Whether `file` can affect which documents there are: it has the extension of a format, or is a
/// tool's config file.
pub fn is_relevant(file: &Path) -> bool {
    let name = file.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    // Excel keeps a file `~$name.xlsx` beside a workbook that is open.
    is_tool_config(name)
        || ((Format::of(file).is_some() || is_foreign(file))
            && !name.starts_with('.')
            && !name.starts_with("~$"))
}

/// Whether `file` is in a format that we do not read, but look out for.
pub fn is_foreign(file: &Path) -> bool {
    ForeignFormat::of(file).is_some_and(|format| format.giveaway != Giveaway::Nothing)
}

/// Whether discovery looks at `file` at all. Discovery runs when no option names the requirements.
pub fn is_searched(file: &str) -> bool {
    let parts: Vec<_> = file.split('/').collect();
    is_relevant(Path::new(file))
        && (!is_avoided(&parts) || may_specify_tests(&parts) || may_announce(file))
}

/// Whether the path is avoided only for a folder such as `docs/tests`. Among the documents, such a
/// folder has the specifications of tests, and no samples.
fn is_in_documents_of_tests(parts: &[&str]) -> bool {
    let others: Vec<_> =
        parts.iter().copied().filter(|part| !is_one_of(part, &["test", "tests"])).collect();
    (is_one_of(parts[0], &["doc", "docs", "documentation"]) || has_spec_word(parts[0]))
        && !is_avoided(&others)
}

/// Whether the path may be a Doorstop document of test cases, as in `reqs/tests` or `tests/docs`.
fn may_specify_tests(parts: &[&str]) -> bool {
    let is_tests = |folder: &str| matches!(folder, "test" | "tests");
    match parts {
        [.., tests, _] if is_tests(tests) => !is_avoided(&parts[..parts.len() - 1]),
        [.., tests, _, _] if is_tests(tests) => {
            !is_avoided(&parts[..parts.len() - 2]) && !is_avoided(&parts[parts.len() - 2..])
        }
        _ => false,
    }
}

pub fn is_avoided(parts: &[&str]) -> bool {
    is_in_other_project(parts) || is_set_aside_below(parts, 0)
}

pub fn is_in_other_project(parts: &[&str]) -> bool {
    let folders = &parts[..parts.len() - 1];
    // A feature may be called `templates` or `tests`, so check only the folders above `specs`.
    let above_features = if is_in_feature(parts) {
        folders.iter().rposition(|&part| part.ends_with("specs") || part == "changes")
    } else {
        None
    };
    folders[..above_features.unwrap_or(folders.len())]
        .iter()
        .any(|folder| is_one_of(folder, &FOREIGN))
}

/// Whether the extension of `file` can mean nothing but requirements.
pub fn is_unmistakable(file: &str) -> bool {
    Format::of(Path::new(file)).is_some_and(|format| format.is_unmistakable)
}

/// Whether `file` is in a folder such as `fixtures` or `fixtures-broken`.
pub fn is_in_fixtures(file: &str) -> bool {
    let is_fixtures = |folder| {
        words(folder)
            .iter()
            .any(|word| matches!(word.as_str(), "fixture" | "fixtures" | "testdata"))
    };
    file.split('/').rev().skip(1).any(is_fixtures)
}

/// Whether the path of `file` alone is enough for discovery to read it.
// @req SCS-SPEC-010
pub fn is_candidate(file: &str) -> bool {
    let parts: Vec<_> = file.split('/').collect();
    if !is_relevant(Path::new(file)) || is_avoided(&parts) {
        return false;
    }
    let folders = &parts[..parts.len() - 1];
    // Look for a word such as `spec` in the path. If the path has a hidden folder, only that folder
    // and the folders below it count: `.x/specs/a.md` is found, but `specs/.x/a.md` and
    // `.x/spec.md` are not. Instructions for agents, such as `.claude/commands/spec.md` or BMAD's
    // in `_bmad/bmm`, are skipped.
    let visible = match folders.iter().rposition(|folder| folder.starts_with('.')) {
        Some(hidden) if folders[hidden..].iter().any(|folder| INSTRUCTIONS.contains(folder)) => &[],
        Some(hidden) => &folders[hidden..],
        None if folders
            .windows(2)
            .any(|pair| matches!(pair, ["_bmad" | "src" | "modules", "bmm"])) =>
        {
            &[]
        }
        None if folders.contains(&"skills") && folders.contains(&"references") => &[],
        None => &parts[..],
    };
    visible.iter().any(|part| has_spec_word(part) || bmad::is_epics(Path::new(part)))
        || is_in_layout(&parts)
        || is_unmistakable(file)
        || ForeignFormat::of(Path::new(file))
            .is_some_and(|format| format.giveaway == Giveaway::Extension)
        || parts.ends_with(&["needs.json"])
}

/// Whether discovery reads `file` to see if it `announces` itself, though its path says nothing.
pub fn may_announce(file: &str) -> bool {
    let parts: Vec<_> = file.split('/').collect();
    can_announce(file)
        && (!is_avoided(&parts) || is_in_documents_of_tests(&parts))
        && !parts.iter().any(|part| part.starts_with('.'))
        && !is_candidate(file)
}

/// Whether `file` is of a format whose text can show that it is a document.
pub fn can_announce(file: &str) -> bool {
    Format::of(Path::new(file))
        .is_some_and(|format| format.is_markdown() || format.is_rst() || format.is_unmistakable)
}

/// Whether `text` shows its file to be a document: it has a tool's own markup, or it is a plan or a
/// handoff with a `doc_id`.
// @req SCS-SPEC-040
pub fn announces(file: &str, text: &str) -> bool {
    const FOLDERS: [&str; 4] = ["plan", "plans", "handoff", "handoffs"];
    is_unmistakable(file)
        || Format::is_announced(file, text)
        || has_tracey_rule(text)
        || (file.split('/').any(|part| is_one_of(part, &FOLDERS)) && has_doc_id(text))
}

/// Whether `file` could be a design record. A list of tasks, a change log, a plan and a story also
/// say what they implement, but are no designs.
// @req SCS-COV-014
pub fn may_be_design_record(file: &str) -> bool {
    const OTHERS: [&str; 8] =
        ["task", "tasks", "todo", "changelog", "changes", "plan", "story", "report"];
    const OTHER_FOLDERS: [&str; 8] =
        ["tasks", "plans", "stories", "handoff", "changes", "superseded", "rejected", "deprecated"];
    const DECISIONS: [&str; 3] = ["adr", "adrs", "decisions"];
    if !Format::of(Path::new(file)).is_some_and(Format::is_markdown) {
        return false;
    }
    let parts: Vec<_> = file.split('/').collect();
    let name = words(stem(file_name(file)));
    let is_in = |names: &[&str]| parts.iter().rev().nth(1).is_some_and(|own| is_one_of(own, names));
    // `adr/0004-floor-plan.md` is a decision about a plan. A template has the number 0, or none.
    let is_decision = (is_in(&DECISIONS) || name.first().is_some_and(|word| word == "adr"))
        && file_name(file).contains(|c| matches!(c, '1'..='9'));
    let is_named_otherwise = name.iter().any(|word| word == "template")
        || name.last().is_some_and(|word| OTHERS.contains(&word.as_str()));
    let is_other = (is_named_otherwise && !is_decision) || is_in(&OTHER_FOLDERS);
    !is_other && !is_avoided(&parts) && !parts.iter().any(|part| INSTRUCTIONS.contains(part))
}

/// Whether the file's own name has a word such as `requirements`.
pub fn is_named_as_spec(file: &str) -> bool {
    has_spec_word(file_name(file))
}

pub fn is_in_layout(parts: &[&str]) -> bool {
    layouts().any(|(_, layout)| (layout.feature)(parts).is_some())
}

pub fn is_in_feature(parts: &[&str]) -> bool {
    layouts().any(|(_, layout)| (layout.feature)(parts).is_some_and(|place| !place.name.is_empty()))
}

pub fn is_set_aside_below(parts: &[&str], given: usize) -> bool {
    let Some((name, mut folders)) = parts.get(given..).unwrap_or_default().split_last() else {
        return false;
    };
    if let (true, [above @ .., _feature]) = (is_in_feature(parts), folders) {
        folders = above;
    }
    // `spec-template.md` is a template. `email-template.md` is a spec about a template.
    let mut own = words(stem(name));
    own.retain(|word| !is_spec_word(word));
    // StrictDoc reads an `example.sdoc` like any other document.
    own == ["template"]
        || (own == ["example"] && !is_unmistakable(name))
        || folders.iter().any(|folder| is_one_of(folder, &SET_ASIDE))
}
