//! Finds words in any usual letter case, at the speed of a plain search.
//!
//! aho-corasick uses vector instructions only for at most 64 patterns of exact case. So it looks for
//! a few letters of each word, as people might write them, and the rest is compared afterwards.

use std::collections::BTreeMap;
use std::ops::Range;

use aho_corasick::{AhoCorasick, Input, MatchKind};

const KEY_LETTERS: usize = 4;
/// A word this short is sought in every mix of cases.
const SHORT_KEY: usize = 3;

pub struct Finder {
    searcher: AhoCorasick,
    /// For each pattern, the words that can be where it is.
    words: Vec<Vec<Word>>,
}

#[derive(Clone)]
struct Word {
    index: usize,
    bytes: Vec<u8>,
    /// Where in it the key starts.
    key_at: usize,
}

impl Finder {
    pub fn new<'w>(words: impl Iterator<Item = &'w str>) -> Option<Self> {
        let mut by_pattern = BTreeMap::<Vec<u8>, Vec<Word>>::new();
        for (index, word) in words.map(str::as_bytes).enumerate() {
            let key = key(word);
            for pattern in casings(&word[key.clone()]) {
                by_pattern.entry(pattern).or_default().push(Word {
                    index,
                    bytes: word.into(),
                    key_at: key.start,
                });
            }
        }
        // Only the longest pattern at a place is reported, so it stands for those that it starts with.
        let with_shorter = |pattern: &Vec<u8>| {
            (1..=pattern.len())
                .filter_map(|length| by_pattern.get(&pattern[..length]))
                .flatten()
                .cloned()
                .collect()
        };
        let searcher = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .build(by_pattern.keys())
            .ok()?;
        Some(Self { searcher, words: by_pattern.keys().map(with_shorter).collect() })
    }

    /// The index and the place of each word in `bytes`, overlapping ones too.
    pub fn find(&self, bytes: &[u8]) -> impl Iterator<Item = (usize, Range<usize>)> {
        let mut from = 0;
        let keys = std::iter::from_fn(move || {
            let found = self.searcher.find(Input::new(bytes).range(from.min(bytes.len())..))?;
            from = found.start() + 1;
            Some(found)
        });
        keys.flat_map(move |key| {
            self.words[key.pattern()].iter().filter_map(move |word| {
                let start = key.start().checked_sub(word.key_at)?;
                let place = start..start + word.bytes.len();
                bytes
                    .get(place.clone())?
                    .eq_ignore_ascii_case(&word.bytes)
                    .then_some((word.index, place))
            })
        })
    }
}

/// The start of the first run of letters that is long enough, or else of the word.
fn key(word: &[u8]) -> Range<usize> {
    let start = word
        .windows(SHORT_KEY)
        .position(|run| run.iter().all(u8::is_ascii_alphabetic))
        .unwrap_or(0);
    start..word.len().min(start + KEY_LETTERS)
}

/// `impl`, `Impl`, `IMpl`, `IMPL`, and as it was given.
fn casings(key: &[u8]) -> Vec<Vec<u8>> {
    let capitals: Vec<u8> =
        if key.len() <= SHORT_KEY { (0..8).collect() } else { vec![0, 0b1, 0b11, 0b1111] };
    let spell = |capitals: u8| {
        let letter = |(at, byte): (usize, &u8)| {
            if capitals >> at & 1 == 1 {
                byte.to_ascii_uppercase()
            } else {
                byte.to_ascii_lowercase()
            }
        };
        key.iter().enumerate().map(letter).collect()
    };
    let mut all: Vec<Vec<u8>> = capitals.into_iter().map(spell).chain([key.into()]).collect();
    all.sort();
    all.dedup();
    all
}
