//! Turns prose and code into terms that can be compared.
//!
//! `validatesCartTotal`, `validate_cart_totals` and "the cart's total is validated" all have the
//! terms of `valid`, `cart` and `total`.

use xxhash_rust::xxh3::xxh3_64;

use crate::model::id;
use crate::text::is_unspaced;

/// A word is compared by at most this many letters, so that `configure` matches `configuration`.
const MAX_STEM: usize = 6;
/// A longer run of letters is data, such as a key.
const MAX_WORD_BYTES: usize = 40;
/// No ending is cut that would leave fewer letters than this.
const MIN_STEM: usize = 3;

/// The hash of a word's stem, or of an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

impl Term {
    // @req SCS-SUG-002
    pub fn of_word(word: &str) -> Self {
        if !word.is_ascii() {
            let start: String = word.to_lowercase().chars().take(MAX_STEM).collect();
            return Self::of_bytes(start.as_bytes());
        }
        let mut buffer = [0; MAX_WORD_BYTES];
        let lower = &mut buffer[..word.len().min(MAX_WORD_BYTES)];
        lower.copy_from_slice(&word.as_bytes()[..lower.len()]);
        lower.make_ascii_lowercase();
        Self::of_bytes(stem(lower))
    }

    /// The term of an id, which no word has.
    pub fn of_id(id: &str) -> Self {
        Self(!Self::of_bytes(id.as_bytes()).0)
    }

    fn of_bytes(bytes: &[u8]) -> Self {
        Self(xxh3_64(bytes) as u32)
    }
}

/// `valid` for `validated`, `entr` for `entries` and `entry`, and `stop` for `stopping`.
fn stem(word: &[u8]) -> &[u8] {
    let word = without_ending(word, ["ings", "ing", "ies", "ied", "ed", "s"]);
    let word = without_ending(word, ["e", "y"]);
    let word = without_ending(word, ["ation", "ator", "at", "ion", "er"]);
    let is_doubled = word.len() > MIN_STEM && matches!(word, [.., before, last] if before == last);
    &word[..(word.len() - usize::from(is_doubled)).min(MAX_STEM)]
}

/// `word` without the first of `endings` that fits.
fn without_ending<'w, const N: usize>(word: &'w [u8], endings: [&str; N]) -> &'w [u8] {
    let cut =
        |ending: &str| word.strip_suffix(ending.as_bytes()).filter(|rest| rest.len() >= MIN_STEM);
    endings.into_iter().find_map(cut).unwrap_or(word)
}

#[derive(Clone, Copy, PartialEq)]
enum Letter {
    Lower,
    Upper,
    Digit,
    /// Chinese, Japanese, Korean or Thai.
    Unspaced,
    None,
}

impl Letter {
    #[inline]
    fn of(c: char) -> Self {
        match c {
            'a'..='z' => Self::Lower,
            'A'..='Z' => Self::Upper,
            '0'..='9' => Self::Digit,
            _ if c.is_ascii() => Self::None,
            _ => Self::beyond_ascii(c),
        }
    }

    fn beyond_ascii(c: char) -> Self {
        match c {
            // Hiragana spells the particles and endings between Japanese words. Unicode counts the
            // dot between foreign words as a letter.
            '\u{3040}'..='\u{309f}' | '・' => Self::None,
            _ if !id::is_letter_or_digit(c) => Self::None,
            _ if is_unspaced(c) => Self::Unspaced,
            _ if c.is_uppercase() => Self::Upper,
            _ => Self::Lower,
        }
    }
}

/// Gives `take` each word of `text`. `parseHTTPHeader_v2` has `parse`, `HTTP` and `Header`. Text
/// without spaces gives each pair of neighbouring letters: `购物车` has `购物` and `物车`.
// @req SCS-SUG-002
pub fn each_word<'t>(text: &'t str, mut take: impl FnMut(&'t str)) {
    let mut start = 0;
    let mut before = (0, Letter::None);
    for (at, c) in text.char_indices().chain([(text.len(), ' ')]) {
        let letter = Letter::of(c);
        // Where the current word ends, if it does.
        let end = match (before.1, letter) {
            // The last capital of `HTTPHeader` starts the next word.
            (Letter::Upper, Letter::Lower) => Some(before.0).filter(|&capital| capital > start),
            (last, next) => (last != next).then_some(at),
        };
        if let Some(end) = end {
            take_run(&text[start..end], before.1, &mut take);
            start = end;
        }
        before = (at, letter);
    }
}

fn take_run<'t>(run: &'t str, letter: Letter, take: &mut impl FnMut(&'t str)) {
    match letter {
        Letter::None => {}
        Letter::Unspaced if run.chars().nth(1).is_none() => take(run),
        Letter::Unspaced => {
            let seconds = run.char_indices().skip(1);
            for ((first, _), (second, c)) in run.char_indices().zip(seconds) {
                take(&run[first..second + c.len_utf8()]);
            }
        }
        _ if (2..=MAX_WORD_BYTES).contains(&run.len()) => take(run),
        _ => {}
    }
}

/// `words` for a person to read. Pairs of letters that overlap in `text` are joined again, so that
/// `户端` and `客户` are shown as `客户端`.
// @req SCS-SUG-002
pub fn readable<'t>(words: &[&'t str], text: &'t str) -> Vec<&'t str> {
    let pairs = words.iter().filter(|word| word.starts_with(is_unspaced));
    let mut places: Vec<_> =
        pairs.filter_map(|pair| text.find(pair).map(|at| at..at + pair.len())).collect();
    places.sort_by_key(|place| place.start);
    places.dedup_by(|next, joined| {
        let overlaps = next.start < joined.end;
        if overlaps {
            joined.end = joined.end.max(next.end);
        }
        overlaps
    });
    let mut readable = Vec::new();
    for &word in words {
        let mut phrases = places.iter().map(|place| &text[place.clone()]);
        let whole = phrases.find(|phrase| phrase.contains(word)).unwrap_or(word);
        if !readable.contains(&whole) {
            readable.push(whole);
        }
    }
    readable
}

/// Gives `take` each word of `text` that looks like an id. `See cart/FR-1.` has `FR-1`.
fn each_id<'t>(text: &'t str, mut take: impl FnMut(&'t str)) {
    let is_in_id = |byte: &u8| byte.is_ascii_alphanumeric() || b"-_.~".contains(byte);
    // Every id has a digit or a dash, and most words have neither.
    let is_sign = |byte: &u8| byte.is_ascii_digit() || *byte == b'-';
    let (bytes, mut from) = (text.as_bytes(), 0);
    while let Some(found) = bytes[from..].iter().position(is_sign) {
        let (before, after) = bytes.split_at(from + found);
        let start = before.len() - before.iter().rev().take_while(|byte| is_in_id(byte)).count();
        from = before.len() + after.iter().take_while(|byte| is_in_id(byte)).count();
        // `需求-1` and `ТР-1` start with letters beyond ASCII.
        let start = if bytes[start] == b'-' {
            text[..start].trim_end_matches(|c: char| !c.is_ascii() && c.is_alphabetic()).len()
        } else {
            start
        };
        let word = text[start..from].trim_matches(|c: char| !c.is_alphanumeric());
        if id::looks_like_id(word) {
            take(word);
        }
    }
}

/// How often each term occurs in some text.
#[derive(Default)]
pub struct Bag {
    /// Sorted by term.
    counts: Box<[(Term, f32)]>,
    /// The sum of the counts.
    pub length: f32,
}

/// Collects the terms of a `Bag`.
#[derive(Default)]
pub struct BagBuilder(Vec<(Term, f32)>);

impl BagBuilder {
    /// Adds the words of `text`. Each counts `weight` times.
    pub fn words(mut self, text: &str, weight: f32) -> Self {
        each_word(text, |word| self.0.push((Term::of_word(word), weight)));
        self
    }

    pub fn ids(mut self, text: &str) -> Self {
        each_id(text, |id| self.0.push((Term::of_id(id), 1.0)));
        self
    }

    pub fn build(mut self) -> Bag {
        self.0.sort_unstable_by_key(|&(term, _)| term);
        let sum = |same: &[(Term, f32)]| (same[0].0, same.iter().map(|(_, count)| count).sum());
        let counts: Box<[(Term, f32)]> = self.0.chunk_by(|a, b| a.0 == b.0).map(sum).collect();
        Bag { length: counts.iter().map(|(_, count)| count).sum(), counts }
    }
}

impl Bag {
    pub fn of(text: &str) -> Self {
        BagBuilder::default().words(text, 1.0).build()
    }

    pub fn count(&self, term: Term) -> f32 {
        self.counts.binary_search_by_key(&term, |&(own, _)| own).map_or(0.0, |at| self.counts[at].1)
    }

    pub fn has(&self, term: Term) -> bool {
        self.count(term) > 0.0
    }

    pub fn counts(&self) -> impl Iterator<Item = (Term, f32)> {
        self.counts.iter().copied()
    }
}

/// How telling a term is that `holders` of `total` texts have. This is BM25's inverse document
/// frequency.
pub fn rarity(holders: usize, total: usize) -> f32 {
    (1.0 + (total.saturating_sub(holders) as f32 + 0.5) / (holders as f32 + 0.5)).ln()
}

/// BM25's weight, from 0 to 1, for a term that occurs `count` times. Each repeat adds less. A text
/// that is longer than usual needs more repeats, by as much of its length as `length_effect` says.
pub fn saturated(count: f32, relative_length: f32, length_effect: f32) -> f32 {
    const COUNT_FOR_HALF: f32 = 2.0;
    count / (count + COUNT_FOR_HALF * (1.0 - length_effect + length_effect * relative_length))
}

/// The words that say nothing of a requirement's subject. Sorted.
#[rustfmt::skip]
const FILLERS: [&str; 93] = [
    "able", "about", "after", "all", "allow", "also", "an", "and", "any", "are", "as", "at", "be",
    "been", "before", "being", "both", "but", "by", "can", "cannot", "could", "do", "does", "each",
    "either", "ensure", "every", "for", "from", "given", "had", "has", "have", "how", "if", "in",
    "into", "is", "it", "its", "may", "me", "must", "my", "no", "nor", "not", "of", "on", "only",
    "or", "other", "per", "provide", "shall", "should", "so", "src", "such", "system", "than", "that",
    "the", "their", "them", "then", "there", "these", "they", "this", "those", "through", "to",
    "upon", "use", "used", "using", "via", "want", "was", "we", "were", "what", "when", "where",
    "whether", "which", "while", "will", "with", "within", "would",
];

/// The words of the labels in the templates of spec tools, such as `User Story` and `验收标准`.
const LABELS: [&str; 9] =
    ["acceptance", "criteria", "rationale", "scenario", "story", "验收", "收标", "户故", "故事"];

pub fn is_filler(word: &str) -> bool {
    let word = word.to_ascii_lowercase();
    FILLERS.binary_search(&word.as_str()).is_ok() || LABELS.contains(&word.as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words(text: &str) -> Vec<&str> {
        let mut words = Vec::new();
        each_word(text, |word| words.push(word));
        words
    }

    // @req SCS-SUG-002
    #[test]
    fn identifiers_of_any_style_and_unspaced_text_are_split() {
        assert_eq!(words("parseHTTPHeader_v2"), ["parse", "HTTP", "Header"]);
        assert_eq!(
            words("MAX_RETRY kebab-case Über404"),
            ["MAX", "RETRY", "kebab", "case", "Über", "404"]
        );
        assert_eq!(words("购物车，total"), ["购物", "物车", "total"]);
        assert_eq!(words("カートの合計を表示"), ["カー", "ート", "合計", "表示"]);
    }

    // @req SCS-SUG-002
    #[test]
    fn the_forms_of_one_word_are_one_term() {
        for forms in [
            &["validate", "Validated", "VALIDATION", "validates", "validator", "valid"][..],
            &["entry", "entries"],
            &["stop", "stopping", "stopped", "stops"],
            &["address", "addresses"],
            &["class", "classes"],
            &["box", "boxes"],
            &["create", "created", "creation", "creating", "creates"],
            &["order", "orders", "ordered", "ordering"],
            &["configure", "configuration"],
            &["Корзина", "корзины"],
        ] {
            for form in forms {
                assert_eq!(Term::of_word(form), Term::of_word(forms[0]), "{form}");
            }
        }
        assert_ne!(Term::of_word("cart"), Term::of_word("card"));
    }

    // @req SCS-SUG-002
    #[test]
    fn pairs_are_joined_for_the_reader() {
        let shown = readable(&["户端", "api", "订单", "客户"], "客户端调用 API 的订单");
        assert_eq!(shown, ["客户端", "api", "订单"]);
        assert_eq!(words("作成・管理"), ["作成", "管理"]);
    }

    // @req SCS-SUG-001
    #[test]
    fn ids_of_any_script_are_found() {
        let mut ids = Vec::new();
        each_id("See cart/FR-1. 实现FR-2的功能，需求-3 и ТР-4, not 1.5 or a-b", |id| {
            ids.push(id)
        });
        assert_eq!(ids, ["FR-1", "FR-2", "需求-3", "ТР-4"]);
    }

    // @req SCS-SUG-002
    #[test]
    fn every_filler_is_found() {
        assert!(FILLERS.iter().all(|word| is_filler(&word.to_uppercase())) && !is_filler("cart"));
    }
}
