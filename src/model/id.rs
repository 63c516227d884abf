//! The shape of an id, and how ids compare.

use std::borrow::Cow;
use std::cmp::Ordering;

use crate::text::is_unspaced;

const JOINERS: [char; 4] = ['-', '_', '.', '/'];
/// After one of these words, a bare number is an id: `Requirement 1.1`.
pub const LABELS: [&str; 4] = ["req", "reqs", "requirement", "requirements"];
const PLACEHOLDERS: [&str; 2] = ["XXX", "NNN"];

/// Whether `c` is a letter or digit of any script. Combining marks count too, because many scripts
/// need them to spell a word.
pub fn is_letter_or_digit(c: char) -> bool {
    c.is_alphanumeric() || (!c.is_ascii() && c != '·' && unicode_ident::is_xid_continue(c))
}

/// The word at the start of `text`: letters and digits, with single joiners between them.
/// `FR-1.2. Then` gives `FR-1.2`.
pub fn leading_word(text: &str) -> &str {
    let mut end = 0;
    for (at, c) in text.char_indices() {
        if is_letter_or_digit(c) && (at == 0 || at != end || runs_on(&text[..at], &text[at..])) {
            end = at + c.len_utf8();
        } else if at == 0 || at != end || !JOINERS.contains(&c) {
            break;
        }
    }
    &text[..end]
}

/// Whether the end of `before` and the start of `after` are in one word. They are not for `FR-1`
/// and `を`, because Japanese puts no space between words.
pub fn runs_on(before: &str, after: &str) -> bool {
    let (Some(last), Some(next)) = (before.chars().next_back(), after.chars().next()) else {
        return false;
    };
    let changes_script =
        last.is_ascii() && is_unspaced(next) || is_unspaced(last) && next.is_ascii_uppercase();
    is_letter_or_digit(last) && is_letter_or_digit(next) && !changes_script
}

/// Whether `word` is only the start of a longer word. It is for `FR-1` with `.2` after it, and for
/// `cart.sum` with `.@cli`.
pub fn goes_on(word: &str, after: &str) -> bool {
    let starts_part = |rest: &str| {
        rest.strip_prefix(['@', '$', '#', '%', '+', '~', '_', '{'])
            .unwrap_or(rest)
            .starts_with(is_letter_or_digit)
    };
    runs_on(word, after) || after.strip_prefix(JOINERS).is_some_and(starts_part)
}

/// Replaces the special hyphens that word processors and language models write: `FR‑1` and `FR–1`
/// become `FR-1`. An en dash between numbers stays, because it marks a range.
pub fn with_plain_hyphens(text: &str) -> Cow<'_, str> {
    const HYPHENS: [char; 4] = ['\u{2010}', '\u{2011}', '\u{2012}', '\u{2212}'];
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for c in text.chars() {
        let is_hyphen =
            HYPHENS.contains(&c) || (c == '–' && plain.ends_with(|c: char| c.is_ascii_uppercase()));
        plain.push(if is_hyphen { '-' } else { c });
    }
    plain.into()
}

/// The project-wide id of a feature's requirement: `cart/FR-1` for `cart` and `FR-1`.
pub fn qualified(feature: &str, local: &str) -> String {
    format!("{feature}/{local}")
}

/// The name of a feature that may need a prefix: `web/login` for `web` and `login`.
pub fn with_prefix(prefix: &str, name: &str) -> String {
    if prefix.is_empty() { name.into() } else { qualified(prefix, name) }
}

/// `id` without any feature: `FR-1` for `cart/FR-1`.
pub fn unqualified(id: &str) -> &str {
    id.rsplit('/').next().unwrap_or(id)
}

/// The feature of an id that has one: `web/cart` for `web/cart/1.2`.
pub fn feature(id: &str) -> &str {
    id.rsplit_once('/').map_or("", |(feature, _)| feature)
}

/// The id as its feature's own files write it: `FR-1` for `cart/FR-1`.
pub fn local<'a>(id: &'a str, feature: &str) -> &'a str {
    id.strip_prefix(feature).and_then(|rest| rest.strip_prefix('/')).unwrap_or(id)
}

/// `sum-the-lines` for `Sum the lines!`.
pub fn slug(name: &str) -> String {
    let words: Vec<_> =
        name.split(|c| !is_letter_or_digit(c)).filter(|word| !word.is_empty()).collect();
    words.join("-").to_lowercase()
}

/// The letters that `id` starts with: `FR` for `FR-1`, and `dsn` for `dsn~sum~1`.
pub fn prefix(id: &str) -> &str {
    id.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default()
}

/// The type, the name and the revision of an id of OpenFastTrace, such as `dsn~sum~1`.
pub fn typed(id: &str) -> Option<[&str; 3]> {
    let is_name = |name: &str| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || "._-".contains(c))
    };
    let (kind, rest) = id.split_once('~')?;
    let (name, revision) = rest.split_once('~')?;
    (is_name(kind) && is_name(name) && revision.parse::<u32>().is_ok())
        .then_some([kind, name, revision])
}

/// A form that `REQ1`, `REQ-1` and `req001` share.
pub fn plain_number(id: &str) -> String {
    let prefix = id.trim_end_matches(|c: char| c.is_ascii_digit());
    format!(
        "{} {}",
        prefix.trim_end_matches(['-', '_', '.']).to_lowercase(),
        id[prefix.len()..].trim_start_matches('0')
    )
}

pub fn parts(id: &str) -> impl Iterator<Item = &str> {
    id.split(JOINERS)
}

/// `FR-1` and `REQ-AUTOFIX` look like ids. `notes`, `1.10` and the placeholder `FR-XXX-1` do not.
// @req SCS-EXT-002
pub fn looks_like_id(word: &str) -> bool {
    let letter_and_digit = word.contains(char::is_alphabetic) && word.contains(char::is_numeric);
    let capitals = word.contains('-') && word.chars().all(|c| c == '-' || c.is_uppercase());
    (letter_and_digit || capitals) && !is_placeholder(word)
}

pub fn is_placeholder(word: &str) -> bool {
    parts(word).any(|part| PLACEHOLDERS.contains(&part))
}

/// `AUTH` in `FR-AUTH-001`. `FR-1` has no area, and neither has an id that is a name, such as
/// `dsn~cart-adds-tax~1` or `REQ-FLAT-CONFIG`.
// @req SCS-COV-011
pub fn area(id: &str) -> &str {
    let mut rest = parts(id).skip(1);
    let is_numbered = |last: &str| last.contains(char::is_numeric) && !id.contains('~');
    match (rest.next(), rest.last()) {
        (Some(middle), Some(last)) if middle.contains(char::is_alphabetic) && is_numbered(last) => {
            middle
        }
        _ => "",
    }
}

/// `KB-DATA` for `KB-DATA-01`. A heading may name the group of its requirements like that. `FR-1`
/// and `KB-DATA-1.2` have no group.
pub fn group(id: &str) -> Option<&str> {
    let (group, number) = id.rsplit_once('-')?;
    let is_group = group.contains('-') && !group.contains(char::is_numeric);
    (is_group && number.parse::<u32>().is_ok()).then_some(group)
}

/// Compares runs of digits by value, so that `FR-2` comes before `FR-10`.
// @req SCS-API-002
pub fn natural_order(left: &str, right: &str) -> Ordering {
    fn keys(id: &[u8]) -> impl Iterator<Item = (u8, usize, &[u8])> {
        runs(id).map(|run| match run {
            [b'0'..=b'9', ..] => (b'0', significant(run).len(), significant(run)),
            other => (other.first().map_or(0, u8::to_ascii_uppercase), 0, &[][..]),
        })
    }
    let (left, right) = (left.as_bytes(), right.as_bytes());
    // Skip the start that both ids share, but not the digits at its end, which belong to a number
    // that differs.
    let shared = left.iter().zip(right).take_while(|(a, b)| a == b).count();
    let from =
        left[..shared].iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |at| at + 1);
    keys(&left[from..]).cmp(keys(&right[from..])).then_with(|| left.cmp(right))
}

/// Splits `id` into runs of digits and single other bytes.
pub(super) fn runs(id: &[u8]) -> impl Iterator<Item = &[u8]> {
    id.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit())
}

pub(super) fn significant(run: &[u8]) -> &[u8] {
    &run[run.iter().take_while(|&&byte| byte == b'0').count()..]
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-API-002
    #[test]
    fn ids_sort_naturally() {
        let sorted = ["1.2", "1.10", "AR-9", "FR-02", "FR-2", "fr-3", "FR-10", "FR-10a", "FR-A"];
        let mut ids = sorted;
        ids.reverse();
        ids.sort_by(|a, b| natural_order(a, b));
        assert_eq!(ids, sorted);
    }

    // @req SCS-COV-011
    #[test]
    fn the_area_is_a_middle_part_with_letters() {
        assert_eq!(
            ["FR-AUTH-001", "SR.AB.1.1", "FR-1", "FR-1.2", "x"].map(area),
            ["AUTH", "AB", "", "", ""]
        );
        assert_eq!(["dsn~cart-adds-tax~1", "REQ-FLAT-CONFIG", "cart.sum.tax"].map(area), [""; 3]);
    }
}
