//! Ranges of ids: `FR-1..FR-3`, `FR-1..3`, `FR-1 – FR-3` and `9.1-9.3`.

use crate::model::id;

/// A longer range is a typo, or two unrelated numbers.
const MAX_LENGTH: u64 = 1000;
/// The signs of a range, each with whether a bare number may follow it. `FR-1..3` is a range, but
/// `FR-1-3` is more likely an id.
const SIGNS: [(&str, bool); 11] = [
    ("...", true),
    ("..", true),
    ("…", true),
    ("–", true),
    ("〜", true),
    ("～", true),
    ("-", false),
    (" .. ", false),
    (" – ", false),
    (" to ", false),
    (" through ", false),
];

/// If `text` continues `first` as a range, the other ids of the range and the text after it. `FR-1`
/// and `..3` give `FR-2` and `FR-3`.
pub fn after<'t>(first: &str, text: &'t str) -> Option<(Vec<String>, &'t str)> {
    let (stem, digits) = split_number(first)?;
    let (sign, takes_number) = SIGNS.iter().find(|(sign, _)| text.starts_with(sign))?;
    let text = &text[sign.len()..];
    let last = id::leading_word(text);
    let (last_stem, last_digits) = split_number(last)?;
    // The last id need not repeat the feature: `cart/2.1-2.4`.
    let local_stem = id::unqualified(stem);
    if last_stem != stem && last_stem != local_stem && !(last_stem.is_empty() && *takes_number) {
        return None;
    }
    let [from, to] = [digits, last_digits].map(|digits| digits.parse::<u64>().ok());
    let (from, to) = from.zip(to).filter(|(from, to)| from < to && to - from <= MAX_LENGTH)?;
    let width = digits.len();
    let ids = (from + 1..=to).map(|number| format!("{stem}{number:0width$}"));
    Some((ids.collect(), &text[last.len()..]))
}

/// The id that a bare number stands for after `previous`, and the text after the number. In
/// `FR-15, 16`, that id is `FR-16`.
pub fn sibling<'t>(previous: &str, text: &'t str) -> Option<(String, &'t str)> {
    let (stem, _) =
        split_number(previous).filter(|(stem, _)| stem.contains(char::is_alphabetic))?;
    let (number, after) = text.split_at(id::leading_word(text).len());
    let ends_item = !after.trim_start().starts_with(char::is_alphanumeric);
    (number.parse::<u32>().is_ok() && ends_item).then(|| (format!("{stem}{number}"), after))
}

/// `FR-` and `12` for `FR-12`.
fn split_number(id: &str) -> Option<(&str, &str)> {
    let stem = id.trim_end_matches(|c: char| c.is_ascii_digit());
    (stem != id).then(|| id.split_at(stem.len()))
}
