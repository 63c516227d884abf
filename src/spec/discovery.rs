//! Decides which files are documents of requirements, by their paths alone.
//!
//! `docs/specs/cart.md` is one, because of the word `specs`. `tests/fixtures/spec.md` and
//! `specs/archive/cart.md` are not.

use std::collections::{HashMap, HashSet};
use std::ffi::OsStr;
use std::path::Path;

use super::foreign::{ForeignFormat, Giveaway};
use super::format::{Format, config_files, layouts};
use super::leftovers::is_licence;
use super::markdown::tools::open_spec;
use crate::model::id::slug;

const WORDS: [&str; 12] = [
    "requirement",
    "requirements",
    "reqs",
    "srs",
    "prd",
    "prds",
    "spec",
    "specs",
    "specification",
    "specifications",
    "stories",
    "userstories",
];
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
/// The other documents of a feature. They cite its requirements, and define none.
const COMPANIONS: [&str; 4] = ["design.md", "plan.md", "research.md", "tasks.md"];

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

pub fn is_tool_config(name: &str) -> bool {
    config_files().any(|(config, skip)| name == config || name.starts_with(skip))
}

/// Whether discovery looks at `file` at all. Discovery runs when no option names the requirements.
pub fn is_searched(file: &str) -> bool {
    let parts: Vec<_> = file.split('/').collect();
    is_relevant(Path::new(file)) && (!is_avoided(&parts) || may_specify_tests(&parts))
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

fn is_avoided(parts: &[&str]) -> bool {
    let folders = &parts[..parts.len() - 1];
    // A feature may be called `templates` or `tests`, so check only the folders above `specs`.
    let above_features = if is_in_layout(parts) {
        folders.iter().rposition(|part| part.ends_with("specs"))
    } else {
        None
    };
    folders[..above_features.unwrap_or(folders.len())]
        .iter()
        .any(|folder| is_one_of(folder, &FOREIGN))
        || is_set_aside_below(parts, 0)
}

/// Whether the path of `file` alone is enough for discovery to read it.
// @req SCS-SPEC-010
pub fn is_candidate(file: &str) -> bool {
    let parts: Vec<_> = file.split('/').collect();
    if !is_relevant(Path::new(file)) || is_avoided(&parts) {
        return false;
    }
    let folders = &parts[..parts.len() - 1];
    // Look for one of `WORDS` in the path. If the path has a hidden folder, only that folder and
    // the folders below it count: `.x/specs/a.md` is found, but `specs/.x/a.md` and `.x/spec.md`
    // are not. Instructions for agents, such as `.claude/commands/spec.md` or BMAD's in
    // `_bmad/bmm`, are skipped.
    let visible = match folders.iter().rposition(|folder| folder.starts_with('.')) {
        Some(hidden) if folders[hidden..].iter().any(|folder| INSTRUCTIONS.contains(folder)) => &[],
        Some(hidden) => &folders[hidden..],
        None if folders.windows(2).any(|pair| pair == ["_bmad", "bmm"]) => &[],
        None if folders.contains(&"skills") && folders.contains(&"references") => &[],
        None => &parts[..],
    };
    visible.iter().any(|part| has_word(part))
        || is_in_layout(&parts)
        || Format::of(Path::new(file)).is_some_and(|format| format.is_unmistakable)
        || ForeignFormat::of(Path::new(file))
            .is_some_and(|format| format.giveaway == Giveaway::Extension)
        || parts.ends_with(&["needs.json"])
}

fn has_word(name: &str) -> bool {
    words(name).iter().any(|word| WORDS.contains(&word.as_str()))
}

/// The folders that belong to a tool, as shown by its config file, such as `.doorstop.yml`.
pub struct ToolFolders<'f> {
    /// The config file of each folder. `None` for a folder that is skipped, as by `.doorstop.skip`.
    by_folder: HashMap<&'f str, Option<&'static str>>,
    /// The folders that are skipped with everything below them, as by `.doorstop.skip-all`.
    pruned: Vec<&'f str>,
}

impl<'f> ToolFolders<'f> {
    pub fn new(files: impl Iterator<Item = &'f str>) -> Self {
        let mut found = Self { by_folder: HashMap::new(), pruned: Vec::new() };
        for (folder, name) in files.map(|file| file.rsplit_once('/').unwrap_or(("", file))) {
            for (config, skip) in config_files() {
                match name.strip_prefix(skip) {
                    Some("") => drop(found.by_folder.insert(folder, None)),
                    Some(_) => found.pruned.push(folder),
                    None if name == config => {
                        found.by_folder.entry(folder).or_insert(Some(config));
                    }
                    None => {}
                }
            }
        }
        found
    }

    pub fn of(&self, file: &str) -> Option<&'static str> {
        folders_of(file).find_map(|folder| self.by_folder.get(folder)).copied()?
    }

    fn set_aside(&self, file: &str) -> bool {
        folders_of(file).any(|folder| self.pruned.contains(&folder))
            || folders_of(file).find_map(|folder| self.by_folder.get(folder)) == Some(&None)
    }
}

/// The folders around `file`, innermost first: `a/b`, `a` and the root for `a/b/c.md`.
pub fn folders_of(file: &str) -> impl Iterator<Item = &str> {
    file.rmatch_indices('/').map(|(at, _)| &file[..at]).chain([""])
}

/// The documents that discovery finds among `files`, which have all passed `is_searched`.
pub fn found<'f>(files: &[&'f str]) -> HashSet<&'f str> {
    let tool_folders = ToolFolders::new(files.iter().copied());
    let has_config = |file: &str| {
        tool_folders.of(file).is_some()
            || is_tool_config(file.rsplit('/').next().unwrap_or_default())
    };
    let is_among_tests = |file: &str| is_avoided(&file.split('/').collect::<Vec<_>>());
    // A Doorstop folder under `tests` counts only if the project also has one elsewhere.
    let has_tree = files.iter().any(|file| has_config(file) && !is_among_tests(file));
    let has_own_config = |file: &str| {
        folders_of(file).next().is_some_and(|folder| tool_folders.by_folder.contains_key(folder))
    };
    let is_chosen = |file: &&&str| {
        is_candidate(file)
            || (has_config(file)
                && !is_foreign(Path::new(file))
                && (!is_among_tests(file) || (has_tree && has_own_config(file))))
    };
    documents(&files.iter().filter(is_chosen).map(|&file| (file, 0)).collect::<Vec<_>>())
}

/// The `files` that hold requirements. Each file comes with the number of parts of its path that an
/// option gave. Those parts are not judged, so `--requirements archive` reads that folder.
// @req SCS-SPEC-009
pub fn documents<'f>(files: &[(&'f str, usize)]) -> HashSet<&'f str> {
    let paths: Vec<Vec<_>> = files.iter().map(|(file, _)| file.split('/').collect()).collect();
    let tool_folders = ToolFolders::new(files.iter().map(|&(file, _)| file));
    let mut owned_folders = HashMap::new();
    for (_, layout) in layouts() {
        for parts in &paths {
            if let Some(length) = (layout.owned_folder)(parts) {
                owned_folders.entry(&parts[..length]).or_insert(layout);
            }
        }
    }
    let feature_folders: HashSet<_> = paths
        .iter()
        .filter(|parts| is_in_layout(parts))
        .map(|parts| &parts[..parts.len() - 1])
        .collect();
    let readable: HashSet<_> = files
        .iter()
        .filter(|(file, _)| Format::of(Path::new(file)).is_some())
        .filter_map(|(file, _)| Path::new(file).file_stem())
        .collect();
    let is_document = |&(&(file, given), parts): &(&(&str, usize), &Vec<&str>)| {
        let (folders, name) = parts.split_at(parts.len() - 1);
        let format = Format::of(Path::new(file));
        let is_expected = format.is_some_and(Format::is_expected_in_folders);
        let owner = (1..parts.len()).find_map(|length| owned_folders.get(&parts[..length]));
        let is_in_a_feature =
            || (1..parts.len()).any(|length| feature_folders.contains(&parts[..length]));
        let is_own = owner.is_none_or(|layout| (layout.feature)(parts).is_some())
            || (open_spec::is_among_specs(parts)
                && !is_in_a_feature()
                && format.is_some_and(Format::is_markdown));
        let is_companion = COMPANIONS.contains(&name[0]) && feature_folders.contains(folders);
        is_own
            && !is_companion
            && !is_foreign_and_harmless(Path::new(file), &readable)
            && !tool_folders.set_aside(file)
            && (is_expected || !is_set_aside_below(parts, given))
    };
    files.iter().zip(&paths).filter(is_document).map(|(&(file, _), _)| file).collect()
}

/// Whether `file` is in a format that we do not read, and needs no warning. `SRS.pdf` is printed
/// from `SRS.md`, and `specs/chip.pdf` and `LICENSE.txt` are none of ours.
// @req SCS-SPEC-026
fn is_foreign_and_harmless(file: &Path, readable_stems: &HashSet<&OsStr>) -> bool {
    let Some((format, stem)) = ForeignFormat::of(file).zip(file.file_stem()) else { return false };
    let name = stem.to_string_lossy();
    let folder = file.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
    let is_of_requirements =
        has_word(&name) || (has_word(&folder) && !slug(&folder).contains("spec"));
    is_licence(&name)
        || (format.giveaway == Giveaway::Name
            && (readable_stems.contains(stem) || !is_of_requirements))
}

/// A glob that matches `file` and the documents that will later be added beside it:
/// `specs/*/spec.md` for `specs/001-cart/spec.md`.
pub fn pattern(file: &str, tool_folders: &ToolFolders) -> String {
    if let Some(folder) = folders_of(file)
        .find(|folder| !folder.is_empty() && tool_folders.by_folder.contains_key(folder))
    {
        return folder.into();
    }
    let parts: Vec<_> = file.split('/').collect();
    let (folder, name) = file.rsplit_once('/').unwrap_or(("", file));
    let extension = name.rsplit('.').next().unwrap_or_default();
    match parts.iter().rposition(|part| part.ends_with("specs")) {
        Some(top) if is_in_layout(&parts) && parts.len() == top + 3 => {
            format!("{}/*/{name}", parts[..=top].join("/"))
        }
        Some(top) if is_in_layout(&parts) => parts[..=top].join("/"),
        _ if !folder.is_empty() && is_candidate(&format!("{folder}/any.{extension}")) => {
            format!("{folder}/*.{extension}")
        }
        _ => file.into(),
    }
}

fn is_in_layout(parts: &[&str]) -> bool {
    layouts().any(|(_, layout)| (layout.feature)(parts).is_some())
}

fn is_set_aside_below(parts: &[&str], given: usize) -> bool {
    let Some((name, mut folders)) = parts.get(given..).unwrap_or_default().split_last() else {
        return false;
    };
    if let (true, [above @ .., _feature]) = (is_in_layout(parts), folders) {
        folders = above;
    }
    // `spec-template.md` is a template. `email-template.md` is a spec about a template.
    let mut name = words(name.rsplit_once('.').map_or(name, |(stem, _)| stem));
    name.retain(|word| !WORDS.contains(&word.as_str()));
    name == ["template"] || folders.iter().any(|folder| is_one_of(folder, &SET_ASIDE))
}

fn is_one_of(folder: &str, names: &[&str]) -> bool {
    names.contains(&slug(folder).as_str())
}

/// The words of a name: `cfe`, `functional`, `requirements` and `csv` for
/// `cFE_FunctionalRequirements.csv`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut letters = name.chars().peekable();
    while let Some(letter) = letters.next() {
        let starts_word = letter.is_uppercase()
            && letters.peek().is_some_and(|next| next.is_lowercase())
            && spaced.ends_with(char::is_lowercase);
        if starts_word {
            spaced.push(' ');
        }
        spaced.push(if letter.is_numeric() { ' ' } else { letter });
    }
    slug(&spaced).split('-').map(String::from).collect()
}
