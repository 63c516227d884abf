//! Which files are documents of requirements, going by their paths alone.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::format::{Format, layouts, signs};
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
/// What these hold is no longer, or not yet, a requirement.
const SET_ASIDE: [&str; 5] = ["archive", "archives", "archived", "template", "templates"];
/// What these hold is some other project's.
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
/// Where coding agents keep their instructions, in a hidden folder.
const INSTRUCTIONS: [&str; 6] = ["agents", "commands", "prompts", "rules", "skills", "workflows"];
/// The other documents of a feature, which cite its requirements and define none.
const COMPANIONS: [&str; 4] = ["design.md", "plan.md", "research.md", "tasks.md"];

/// Whether `file` has a bearing on which documents there are.
pub fn is_relevant(file: &Path) -> bool {
    let name = file.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    // Excel keeps `~$name.xlsx` beside a workbook that is open.
    is_sign(name)
        || (Format::of(file).is_some() && !name.starts_with('.') && !name.starts_with("~$"))
}

pub fn is_sign(name: &str) -> bool {
    signs().any(|(sign, skip)| name == sign || name.starts_with(skip))
}

/// Whether the tool looks at `file` at all, when it looks for itself.
pub fn is_searched(file: &str) -> bool {
    let parts: Vec<_> = file.split('/').collect();
    is_relevant(Path::new(file)) && (!is_avoided(&parts) || may_specify_tests(&parts))
}

/// Doorstop trees keep their document of test cases in `reqs/tests` or `tests/docs`.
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
    // A feature may well be called `templates` or `tests`.
    let above_features =
        folders.iter().rposition(|part| part.ends_with("specs")).filter(|_| is_in_layout(parts));
    folders[..above_features.unwrap_or(folders.len())]
        .iter()
        .any(|folder| is_one_of(folder, &FOREIGN))
        || is_set_aside_below(parts, 0)
}

/// Whether the path of `file` is enough for the tool to read it, when it looks for itself.
// @req SCS-SPEC-010
pub fn is_candidate(file: &str) -> bool {
    let parts: Vec<_> = file.split('/').collect();
    let Some(format) =
        Format::of(Path::new(file)).filter(|_| is_relevant(Path::new(file)) && !is_avoided(&parts))
    else {
        return false;
    };
    let folders = &parts[..parts.len() - 1];
    let visible = match folders.iter().rposition(|folder| folder.starts_with('.')) {
        Some(hidden) if folders[hidden..].iter().any(|folder| INSTRUCTIONS.contains(folder)) => &[],
        Some(hidden) => &folders[hidden..],
        None if folders.contains(&"skills") && folders.contains(&"references") => &[],
        None => &parts[..],
    };
    let has_word =
        visible.iter().any(|part| words(part).iter().any(|word| WORDS.contains(&word.as_str())));
    has_word || is_in_layout(&parts) || format.is_unmistakable || parts.ends_with(&["needs.json"])
}

/// The folders whose documents are some tool's, by a file that it keeps there.
pub struct Signs<'f> {
    /// `None` for a folder that is set aside.
    by_folder: HashMap<&'f str, Option<&'static str>>,
    /// Those that are set aside with all below them.
    pruned: Vec<&'f str>,
}

impl<'f> Signs<'f> {
    pub fn new(files: impl Iterator<Item = &'f str>) -> Self {
        let mut found = Self { by_folder: HashMap::new(), pruned: Vec::new() };
        for (folder, name) in files.map(|file| file.rsplit_once('/').unwrap_or(("", file))) {
            for (sign, skip) in signs() {
                match name.strip_prefix(skip) {
                    Some("") => drop(found.by_folder.insert(folder, None)),
                    Some(_) => found.pruned.push(folder),
                    None if name == sign => {
                        found.by_folder.entry(folder).or_insert(Some(sign));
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

/// The innermost first.
fn folders_of(file: &str) -> impl Iterator<Item = &str> {
    file.rmatch_indices('/').map(|(at, _)| &file[..at]).chain([""])
}

/// Those of the `files` that are searched which the tool takes for documents.
pub fn found<'f>(files: &[&'f str]) -> HashSet<&'f str> {
    let signs = Signs::new(files.iter().copied());
    let is_signed = |file: &str| {
        signs.of(file).is_some() || is_sign(file.rsplit('/').next().unwrap_or_default())
    };
    let is_among_tests = |file: &str| is_avoided(&file.split('/').collect::<Vec<_>>());
    let has_tree = files.iter().any(|file| is_signed(file) && !is_among_tests(file));
    let has_own_sign = |file: &str| {
        folders_of(file).next().is_some_and(|folder| signs.by_folder.contains_key(folder))
    };
    let is_chosen = |file: &&&str| {
        is_candidate(file)
            || (is_signed(file) && (!is_among_tests(file) || (has_tree && has_own_sign(file))))
    };
    documents(&files.iter().filter(is_chosen).map(|&file| (file, 0)).collect::<Vec<_>>())
}

/// Those of `files` that hold requirements. Each comes with how many parts of its path an option
/// gave, which are not judged.
// @req SCS-SPEC-009
pub fn documents<'f>(files: &[(&'f str, usize)]) -> HashSet<&'f str> {
    let paths: Vec<Vec<_>> = files.iter().map(|(file, _)| file.split('/').collect()).collect();
    let signs = Signs::new(files.iter().map(|&(file, _)| file));
    let mut territories = HashMap::new();
    for (_, layout) in layouts() {
        for parts in &paths {
            if let Some(length) = (layout.territory)(parts) {
                territories.entry(&parts[..length]).or_insert(layout);
            }
        }
    }
    let feature_folders: HashSet<_> = paths
        .iter()
        .filter(|parts| is_in_layout(parts))
        .map(|parts| &parts[..parts.len() - 1])
        .collect();
    let is_document = |&(&(file, given), parts): &(&(&str, usize), &Vec<&str>)| {
        let (folders, name) = parts.split_at(parts.len() - 1);
        let is_expected = Format::of(Path::new(file)).is_some_and(Format::is_expected_in_folders);
        let owner = (1..parts.len()).find_map(|length| territories.get(&parts[..length]));
        let is_own = owner.is_none_or(|layout| (layout.feature)(parts).is_some());
        let is_companion = COMPANIONS.contains(&name[0]) && feature_folders.contains(folders);
        is_own
            && !is_companion
            && !signs.set_aside(file)
            && (is_expected || !is_set_aside_below(parts, given))
    };
    files.iter().zip(&paths).filter(is_document).map(|(&(file, _), _)| file).collect()
}

/// A glob for `file`, and for the documents that will come to stand beside it.
pub fn pattern(file: &str, signs: &Signs) -> String {
    if let Some(folder) =
        folders_of(file).find(|folder| !folder.is_empty() && signs.by_folder.contains_key(folder))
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
    // `spec-template.md` is one, and `email-template.md` is about one.
    let mut name = words(name.rsplit_once('.').map_or(name, |(stem, _)| stem));
    name.retain(|word| !WORDS.contains(&word.as_str()));
    name == ["template"] || folders.iter().any(|folder| is_one_of(folder, &SET_ASIDE))
}

fn is_one_of(folder: &str, names: &[&str]) -> bool {
    names.contains(&slug(folder).as_str())
}

/// `cfe`, `functional`, `requirements` and `csv` for `cFE_FunctionalRequirements.csv`.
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
