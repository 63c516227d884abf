//! Finds words in any letter case, as fast as a case-sensitive search.
//!
//! aho-corasick is fastest with a few short, case-sensitive patterns. So we search a lower-case
//! copy of the text for short keys, such as `requ` for `Requirements`, and compare the whole word
//! afterwards. Many words share one key.

use std::collections::BTreeMap;
use std::ops::Range;

use aho_corasick::{AhoCorasick, Input, MatchKind};

/// The number of bytes that aho-corasick's vector search compares at once.
const KEY_BYTES: usize = 4;

pub struct Finder {
    groups: Vec<KeyGroup>,
}

/// The keys that are searched for together. The vector search compares only as many bytes as its
/// shortest key has. One key such as `req` makes it up to ten times slower, so short keys are
/// apart.
struct KeyGroup {
    searcher: AhoCorasick,
    /// For each key, the words that may be at a place where the key is found.
    words: Vec<Vec<Word>>,
}

type WordsByKey = BTreeMap<Vec<u8>, Vec<Word>>;

#[derive(Clone)]
struct Word {
    index: usize,
    /// In lower case.
    bytes: Vec<u8>,
    /// The offset of the key within the word.
    key_at: usize,
}

impl Finder {
    pub fn new<'w>(words: impl Iterator<Item = &'w str>) -> Option<Self> {
        let mut by_key = WordsByKey::new();
        for (index, word) in words.enumerate() {
            let bytes = word.as_bytes().to_ascii_lowercase();
            let key = key(&bytes);
            let words = by_key.entry(bytes[key.clone()].into()).or_default();
            words.push(Word { index, bytes, key_at: key.start });
        }
        let (full, short) = by_key.into_iter().partition(|(key, _)| key.len() == KEY_BYTES);
        let groups = [full, short].into_iter().filter(|keys: &WordsByKey| !keys.is_empty());
        Some(Self { groups: groups.map(KeyGroup::new).collect::<Option<_>>()? })
    }

    /// The index and the range of each word found in `bytes`, including words that overlap. They
    /// are not in order.
    pub fn find(&self, bytes: &[u8]) -> impl Iterator<Item = (usize, Range<usize>)> {
        let lower = bytes.to_ascii_lowercase();
        let mut groups = self.groups.iter().peekable();
        let mut from = 0;
        let keys = std::iter::from_fn(move || {
            loop {
                let group = groups.peek()?;
                if let Some(found) = group.searcher.find(Input::new(&lower).range(from..)) {
                    from = found.start() + 1;
                    return Some((found.start(), &group.words[found.pattern()]));
                }
                groups.next();
                from = 0;
            }
        });
        keys.flat_map(move |(at, words)| {
            words.iter().filter_map(move |word| Some((word.index, word.place(bytes, at)?)))
        })
    }
}

impl KeyGroup {
    fn new(by_key: WordsByKey) -> Option<Self> {
        // The search reports only the longest key at a place. So a key also gets the words of every
        // shorter key that it starts with.
        let with_shorter = |key: &Vec<u8>| {
            let starts = (1..=key.len()).filter_map(|length| by_key.get(&key[..length]));
            starts.flatten().cloned().collect()
        };
        let searcher = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostLongest)
            .build(by_key.keys())
            .ok()?;
        Some(Self { searcher, words: by_key.keys().map(with_shorter).collect() })
    }
}

impl Word {
    /// The range of this word in `bytes`, if the key found at `key_start` is part of this word.
    fn place(&self, bytes: &[u8], key_start: usize) -> Option<Range<usize>> {
        let start = key_start.checked_sub(self.key_at)?;
        let place = start..start + self.bytes.len();
        bytes.get(place.clone())?.eq_ignore_ascii_case(&self.bytes).then_some(place)
    }
}

/// The range of a word's key: its first `KEY_BYTES` letters in a row, or else its first bytes.
fn key(word: &[u8]) -> Range<usize> {
    let is_letters = |run: &[u8]| run.iter().all(u8::is_ascii_alphabetic);
    let start = word.windows(KEY_BYTES).position(is_letters).unwrap_or(0);
    start..word.len().min(start + KEY_BYTES)
}
