//! The keys under which files are found.
//!
//! The catalog lists each file under its keys. While a case is judged, it notes every key that is
//! looked up. So when a file changes, only the cases that looked up one of its keys can be
//! affected.

use std::collections::BTreeSet;

use super::test_tree::FileTests;
use crate::model::{Digest, Ecosystem, Spelling, TestKind, TestNode};
use crate::paths::endings;

/// Names are compared by at most this many bytes of their letters and digits.
const MAX_LETTERS: usize = 48;

#[derive(Hash)]
pub enum Lookup<'a> {
    Path(&'a str),
    /// The last parts of a path.
    PathEnd(&'a str),
    /// The last parts of the folder of a file with tests. Empty for the root.
    FolderEnd(Ecosystem, &'a str),
    /// The letters and digits that the name of a test or a group starts with.
    Name(Ecosystem, &'a str),
    /// A test or group whose name could start with anything, such as `${name} adds`.
    AnyName {
        ecosystem: Ecosystem,
        is_outermost: bool,
    },
    All(Ecosystem),
}

/// A short hash of a `Lookup`. Two may be equal by chance, so a caller checks what it finds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u32);

impl Lookup<'_> {
    pub fn key(&self) -> Key {
        Key(Digest::of_value(self).0 as u32)
    }
}

/// The numbers of the files or cases that are listed under each key.
#[derive(Default)]
pub struct KeyIndex(pub BTreeSet<(Key, u32)>);

impl KeyIndex {
    pub fn get(&self, key: Key) -> impl Iterator<Item = u32> {
        self.0.range((key, 0)..=(key, u32::MAX)).map(|&(_, number)| number)
    }
}

/// Every key under which `file` can be found.
pub fn keys_of(file: &FileTests) -> Vec<Key> {
    let mut keys = vec![Lookup::Path(&file.path).key()];
    keys.extend(endings(&file.path).map(|end| Lookup::PathEnd(end).key()));
    let Some(tests) = &file.tests else { return keys };
    let ecosystem = tests.ecosystem;
    keys.push(Lookup::All(ecosystem).key());
    keys.extend(endings(file.path.folder()).map(|end| Lookup::FolderEnd(ecosystem, end).key()));
    let is_transparent = |node: &TestNode| !matches!(node.kind, TestKind::Group | TestKind::Test);
    for node in tests.nodes.iter().filter(|node| node.kind != TestKind::Namespace) {
        let is_outermost = node.parent.is_none_or(|parent| is_transparent(&tests.nodes[parent]));
        keys.extend(node.spellings.iter().map(|spelling| {
            match word_starts(sure_start(spelling)).pop() {
                Some(start) => Lookup::Name(ecosystem, &start).key(),
                None => Lookup::AnyName { ecosystem, is_outermost }.key(),
            }
        }));
    }
    keys
}

/// The whole words before the first placeholder: `adds ` for `adds item%i`.
fn sure_start(spelling: &Spelling) -> &str {
    let first = spelling.0.first().map_or("", String::as_str);
    spelling.as_literal().unwrap_or(first.trim_end_matches(char::is_alphanumeric))
}

/// The letters and digits of `name` up to the end of each word: `adds`, `addstwo` for `Adds two`.
///
/// Runners change the signs between words, and pytest-bdd also the letter case. It drops leading
/// digits too. So none of these is part of a key.
pub fn word_starts(name: &str) -> Vec<String> {
    let words = name.trim_start_matches(|c: char| !c.is_alphabetic());
    let mut starts = Vec::new();
    let mut letters = String::new();
    for word in words.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()) {
        letters.extend(word.chars().take(MAX_LETTERS).flat_map(char::to_lowercase));
        let is_full = letters.len() >= MAX_LETTERS;
        starts.push(letters[..letters.floor_char_boundary(MAX_LETTERS)].into());
        if is_full {
            break;
        }
    }
    starts
}
