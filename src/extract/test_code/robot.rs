//! Finds the tests of a Robot Framework file, and says which of them have a tag of the suite.

use super::scenarios::{lines, titled};
use crate::extract::lex::Lexed;
use crate::extract::outline::{Item, Name, NameKind, Outline};
use crate::extract::parsed_file::ParsedFile;
use crate::model::{Ecosystem, NoTestReason};

/// What a header such as `*** Test Cases ***` starts.
#[derive(Clone, Copy, PartialEq)]
enum RobotSection {
    /// The text before the first header counts as settings too.
    Settings,
    Tests,
    Comments,
    /// Keywords and variables.
    Other,
}

impl RobotSection {
    fn of_header(header: &str) -> Self {
        let name = header.trim_start_matches(['*', ' ']).as_bytes();
        let is = |start: &str| {
            name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start.as_bytes()))
        };
        if is("setting") {
            Self::Settings
        } else if is("test case") || is("task") {
            Self::Tests
        } else if is("comment") {
            Self::Comments
        } else {
            Self::Other
        }
    }
}

/// Where each section of a file starts. There are none in a file of another language.
pub struct RobotSections(Vec<(usize, RobotSection)>);

impl RobotSections {
    pub fn new(file: &ParsedFile) -> Self {
        if file.language.ecosystem != Some(Ecosystem::Robot) {
            return Self(Vec::new());
        }
        let headers = lines(file.text).filter(|(_, line)| line.starts_with('*'));
        Self(headers.map(|(range, line)| (range.start, RobotSection::of_header(line))).collect())
    }

    /// Why the marker at `offset` stands on no test, if its section says so. A section of comments
    /// may hold old tests. With nothing but `#` lines, it may be the file's header.
    // @req SCS-RES-005
    pub fn no_test_reason(&self, file: &ParsedFile, offset: usize) -> Option<NoTestReason> {
        let next = self.0.partition_point(|&(start, _)| start <= offset);
        let (_, section) = self.0[next.checked_sub(1)?];
        let is_last = file.text[file.lines.around(offset)].starts_with('#')
            && file.lexed.next_code(file.text.as_bytes(), offset)
                == self.0.get(next).map(|&(start, _)| start);
        match section {
            RobotSection::Comments if !is_last => Some(NoTestReason::CommentedOut),
            RobotSection::Tests if is_last => Some(NoTestReason::AtEnd),
            _ => None,
        }
    }
}

/// The test cases and tasks, in a group if the suite gives itself a `Name`. Anything else but a
/// setting, such as a keyword, is an item with no name, which is no test.
// @req SCS-RES-006
pub fn outline(text: &str, _: &Lexed) -> Outline {
    let mut items: Vec<Item> = Vec::new();
    let mut section = RobotSection::Settings;
    let mut suite = None;
    let mut is_in_test = false;
    let mut lead = None;
    for (range, line) in lines(text) {
        if line.starts_with('#') {
            lead.get_or_insert(range.start);
            continue;
        }
        let start = lead.take().unwrap_or(range.start);
        let is_indented = line.starts_with([' ', '\t']) || line.starts_with("...");
        if line.starts_with('*') {
            items.extend(is_in_test.then(|| Item::plain(start..range.end, None)));
            section = RobotSection::of_header(line);
            is_in_test = false;
        } else if section == RobotSection::Settings {
            if let Some(name) = line.strip_prefix("Name  ").filter(|_| items.is_empty()) {
                suite = Some(0);
                let name = Name::new(name.trim(), NameKind::Group, text.len());
                items.push(Item::plain(0..text.len(), Some(name)));
            }
        } else if section == RobotSection::Tests && !is_indented {
            let title = line.split("  ").flat_map(|cell| cell.split('\t')).next().unwrap_or(line);
            let name = titled(title, NameKind::Test, range.start, ["${", "}"]);
            items.push(Item { parent: suite, ..Item::test(start..range.end, name) });
            is_in_test = true;
        } else if is_in_test && let Some(test) = items.last_mut() {
            test.range.end = range.end;
        } else {
            items.push(Item::plain(start..range.end, None));
        }
    }
    Outline { items, ..Outline::default() }
}

/// The tags of the setting at the start of `text`, such as `[Tags]` or `Test Tags`. A setting goes
/// on over the lines that start with `...`.
pub fn tags(text: &str) -> impl Iterator<Item = &str> {
    let mut lines = text.lines().map(|line| line.split_once('#').map_or(line, |(tags, _)| tags));
    let first = lines.next().and_then(|line| split_at_word(line, "tags"));
    let first = first.filter(|(start, _)| ["[", "Test ", "Force ", "Default "].contains(start));
    let filled = lines.take_while(move |_| first.is_some()).filter(|line| !line.trim().is_empty());
    let continued = filled.map_while(|line| line.trim_start().strip_prefix("..."));
    let first = first.map(|(_, rest)| rest.trim_start_matches(']'));
    first.into_iter().chain(continued).flat_map(str::split_whitespace)
}

/// The indexes of the items that get the suite's `tag`, which is written at `offset`. `None` if all
/// tests get it. A test's own `[Tags]` replace the `Default Tags`, and `-FR-1` removes any tag.
// @req SCS-RES-006
pub fn tests_with(tag: &str, offset: usize, text: &str, outline: &Outline) -> Option<Vec<usize>> {
    let mut above = text[..offset].rsplit('\n').map(str::trim_start);
    let setting = above.find(|line| !line.is_empty() && !line.starts_with(['.', '#']))?;
    let removes = |own: &str| match own.strip_prefix('-') {
        Some(pattern) if let Some((start, _)) = pattern.split_once('*') => tag.starts_with(start),
        Some(name) => name.eq_ignore_ascii_case(tag),
        None => false,
    };
    let gets_it = |&(test, _): &(&Item, usize)| {
        let test = &text[test.range.clone()];
        let Some((above, _)) = split_at_word(test, "[tags]") else { return true };
        let own = &test[above.len()..];
        !setting.starts_with("Default") && !tags(own).any(removes)
    };
    let tests = outline.items.iter().zip(0..).filter(|(item, _)| item.test);
    let (with, without): (Vec<_>, Vec<_>) = tests.partition(gets_it);
    (!without.is_empty()).then(|| with.into_iter().map(|(_, index)| index).collect())
}

/// The text before and after the first `word`. Robot Framework reads its settings in any case.
fn split_at_word<'t>(text: &'t str, word: &str) -> Option<(&'t str, &'t str)> {
    let mut windows = text.as_bytes().windows(word.len());
    let at = windows.position(|own| own.eq_ignore_ascii_case(word.as_bytes()))?;
    Some((&text[..at], &text[at + word.len()..]))
}
