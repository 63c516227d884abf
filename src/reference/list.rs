//! Finds the words of a reference that are meant as ids.
//!
//! A defined id counts wherever a list can have one. Any other word counts, as an orphan, only if
//! both its position and its form show that an id was meant. In `@req FR-1, FR-99 see below`, the
//! words are `FR-1` and `FR-99`.

use super::defined::DefinedIds;
use super::range;
use crate::model::{ReferenceForm, id};

const OPENERS: [char; 8] = ['(', '[', '{', '"', '\'', '`', '*', '（'];
const CLOSERS: [char; 8] = [')', ']', '}', '"', '\'', '`', '*', '）'];
const COMMAS: [char; 3] = [',', '，', '、'];
const UNITS: [&str; 9] = ["ms", "s", "sec", "seconds", "minutes", "KB", "MB", "GB", "GHz"];
const DOCUMENT_EXTENSIONS: [&str; 6] = [".md", ".markdown", ".yaml", ".yml", ".sdoc", ".csv"];

/// Which words count as ids at some position in a list.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Counts {
    Defined,
    /// Also words that resemble a defined id.
    Similar,
    /// Also words that look like any id.
    Plausible,
}

pub fn words(ids: &DefinedIds, text: &str, form: ReferenceForm) -> Vec<String> {
    let reader = ListReader { ids, text, is_prose: form == ReferenceForm::Prose };
    match form {
        ReferenceForm::Id
        | ReferenceForm::Number
        | ReferenceForm::Hashed
        | ReferenceForm::Claim => reader.list(Counts::Plausible),
        ReferenceForm::List
        | ReferenceForm::Bullet
        | ReferenceForm::Rule
        | ReferenceForm::FixtureRule => reader.list(Counts::Similar),
        ReferenceForm::Relation => related(text).unwrap_or_else(|| reader.list(Counts::Similar)),
        ReferenceForm::Aside => reader.list(Counts::Defined),
        ReferenceForm::Prose => reader.anywhere(Counts::Similar),
        ReferenceForm::Mention => reader.anywhere(Counts::Defined),
    }
}

/// The ids in StrictDoc's `(A-1, A-2, scope=line)`. Without a scope, they must look like ids,
/// because Prisma has a `@relation` too.
// @req SCS-SPEC-036
fn related(text: &str) -> Option<Vec<String>> {
    let (list, _) = text.strip_prefix(['(', '{'])?.split_once([')', '}'])?;
    let ids = list.split(',').map(str::trim).take_while(|item| !item.contains('='));
    let is_id = |word: &str| {
        if list.contains("scope=") {
            id::leading_word(word) == word.trim_end_matches(['-', '_', '.'])
        } else {
            id::leading_word(word) == word && id::looks_like_id(word)
        }
    };
    // `@relation(skip, scope=file)` tells StrictDoc to skip the file.
    ids.filter(|&word| !matches!(word, "" | "skip"))
        .map(|word| is_id(word).then(|| word.into()))
        .collect()
}

struct ListReader<'a> {
    ids: &'a DefinedIds,
    text: &'a str,
    is_prose: bool,
}

impl<'a> ListReader<'a> {
    /// Reads a list of ids. It ends at the first word that does not count.
    // @req SCS-EXT-002
    fn list(&self, most: Counts) -> Vec<String> {
        let mut words: Vec<String> = Vec::new();
        let mut rest = self.text.trim_start_matches(|c| is_opening(c) || c == ':' || c == '：');
        let mut counts = most;
        loop {
            rest = self.without_preface(rest);
            let sibling = || {
                if counts == Counts::Defined {
                    return None;
                }
                let (id, after) = range::sibling(words.last()?, rest)?;
                self.ids.knows(&id).then(|| (vec![id], after))
            };
            // In a `ReferenceForm::List` such as `ADR-4, FR-1`, `ADR-4` is some other kind of id.
            // Skip it, and continue the list. After `@req`, it would be an orphan.
            let foreign = || {
                let (word, after) = rest.split_at(id::leading_word(rest).len());
                (most == Counts::Similar
                    && word.contains(char::is_numeric)
                    && after.starts_with(COMMAS))
                .then(|| (Vec::new(), after))
            };
            // After only a space, prose may start. But in `@req FR-1 FR-5`, an undefined `FR-5` is
            // still an orphan.
            let mistyped = || {
                let is_sure = |(found, _): &(Vec<String>, _)| {
                    most == Counts::Plausible && id::looks_like_id(&found[0])
                };
                self.item(rest, Counts::Similar).filter(is_sure)
            };
            let Some((found, after)) =
                self.item(rest, counts).or_else(sibling).or_else(foreign).or_else(mistyped)
            else {
                break;
            };
            if most != Counts::Plausible && is_prose(&found, after) {
                break;
            }
            words.extend(found);
            let Some((next, allowed)) = separator(after) else { break };
            rest = next;
            counts = if allowed < most { allowed } else { most };
        }
        words
    }

    fn anywhere(&self, counts: Counts) -> Vec<String> {
        let mut words = Vec::new();
        let mut rest = self.text;
        let mut follows_label = false;
        while let Some(start) = rest.find(id::is_letter_or_digit) {
            // In `version requirement (>=3.11)`, the number is no id.
            follows_label &= !rest[..start].contains(['<', '>', '=']);
            rest = &rest[start..];
            // A bare `1.1` is a version, unless it follows a label such as `Req`, or another such
            // id.
            let is_meant = |(found, _): &(Vec<String>, _)| {
                follows_label || found[0].contains(char::is_alphabetic)
            };
            if let Some((found, after)) = self.item(rest, counts).filter(is_meant) {
                words.extend(found);
                follows_label &= after.starts_with(COMMAS);
                rest = after;
            } else {
                let word = id::leading_word(rest);
                follows_label = is_label(word);
                rest = &rest[word.len()..];
            }
        }
        words
    }

    /// The id or range at the start of `text`, and what follows it.
    fn item(&self, text: &'a str, counts: Counts) -> Option<(Vec<String>, &'a str)> {
        // RTEMS writes `spec:/rtems/req/a`.
        let released =
            without_release(text).or_else(|| text.trim_start_matches("spec:").strip_prefix('/'));
        if let Some(found) = self.defined_item(text).or_else(|| self.defined_item(released?)) {
            return Some(found);
        }
        if counts == Counts::Defined {
            return None;
        }
        let unknown = |text: &'a str, word: &str| (vec![word.to_owned()], &text[word.len()..]);
        let word = id::leading_word(text);
        // `cart.sum.@cli` starts with a defined id, and is another one.
        if self.ids.knows(word) && id::goes_on(word, &text[word.len()..]) {
            return Some(unknown(text, wide_word(text)));
        }
        for text in released.into_iter().chain([text]) {
            if let Some(word) = [wide_word(text), id::leading_word(text)]
                .into_iter()
                .find(|word| self.ids.resembles(word))
            {
                return Some(unknown(text, word));
            }
        }
        // In a list, `gone/1` has an unknown feature. In prose, `books/1` is a path.
        let is_qualified = !self.is_prose
            && word.rsplit_once('/').is_some_and(|(_, local)| {
                self.ids.knows(local) && local.contains(char::is_numeric)
            });
        (is_qualified || (counts == Counts::Plausible && id::looks_like_id(word)))
            .then(|| unknown(text, word))
    }

    /// The longest defined id that `text` starts with, and the rest of its range.
    fn defined_item(&self, text: &'a str) -> Option<(Vec<String>, &'a str)> {
        let wide = wide_word(text);
        for end in word_ends(text, self.ids.longest).into_iter().rev() {
            let (first, after) = text.split_at(end);
            if !self.ids.knows(first) {
                continue;
            }
            if let Some((mut others, after)) = range::after(first, after) {
                // A range may have gaps where ids were deleted. But its last id is kept even if
                // undefined, so that it is reported.
                let last = others.pop();
                others.retain(|id| self.ids.knows(id));
                return Some((
                    [first.to_owned()].into_iter().chain(others).chain(last).collect(),
                    after,
                ));
            }
            let is_start_of_typo = wide.len() > end && self.ids.resembles(wide);
            let is_one_of_several =
                after.strip_prefix('/').is_some_and(|next| self.starts_with_id(next));
            if !is_start_of_typo && (is_one_of_several || !id::goes_on(first, after)) {
                return Some((vec![first.into()], after));
            }
        }
        None
    }

    fn starts_with_id(&self, text: &str) -> bool {
        id::leading_word(text).split('/').next().is_some_and(|word| self.ids.knows(word))
    }

    /// Skips a document's path or a label in front of an id, as in `docs/a.md REQ-1`,
    /// `docs/a.md#REQ-1` and `Requirements 1.1`.
    fn without_preface(&self, text: &'a str) -> &'a str {
        let path = text.split([' ', '\t', '#', ':']).next().unwrap_or_default();
        let is_document = DOCUMENT_EXTENSIONS.iter().any(|extension| path.ends_with(extension));
        if (is_document || is_label(path))
            && !self.ids.knows(path)
            && self.defined_item(text).is_none()
        {
            text[path.len()..].trim_start_matches(|c| is_opening(c) || c == '#' || c == ':')
        } else {
            text
        }
    }
}

fn is_label(word: &str) -> bool {
    id::LABELS.iter().any(|label| label.eq_ignore_ascii_case(word))
}

fn is_opening(c: char) -> bool {
    c.is_whitespace() || OPENERS.contains(&c)
}

/// Whether the word only starts a sentence. `2 GB of memory`, `1 <= x`, `1.2 or later` and
/// `core logic` cite nothing, even if `2` or `core` is a defined id. This check does not apply to a
/// `ReferenceForm::Claim`, such as `@req`.
fn is_prose(found: &[String], after: &str) -> bool {
    let [word] = found else { return false };
    let next = after.trim_start_matches(' ');
    let is_plain = word.chars().all(|c| c.is_ascii_digit()) || word.chars().all(char::is_lowercase);
    let goes_on = next.starts_with(['%', '+', '<', '>', '='])
        || (next.starts_with(char::is_alphabetic) && !next.starts_with("and "));
    let is_measure = UNITS.contains(&id::leading_word(next))
        || after.strip_prefix('+').is_some_and(|rest| !rest.starts_with(char::is_numeric))
        || ["of ", "or higher", "or later", "or newer"].iter().any(|words| next.starts_with(words));
    (is_plain && goes_on) || (!word.contains(char::is_alphabetic) && is_measure)
}

/// The text from the next item on, and which words count there. `None` if the list has ended.
fn separator(after: &str) -> Option<(&str, Counts)> {
    let closed = after.trim_start_matches(CLOSERS);
    let spaced = closed.trim_start_matches(char::is_whitespace);
    let rest = without_note(spaced);
    let commas = rest.trim_start_matches(|c: char| COMMAS.contains(&c) || c.is_whitespace());
    let conjunction = ["and ", "y ", "e ", "et ", "und ", "и ", "和", "&", ";", "；", "/"]
        .iter()
        .find_map(|sign| commas.strip_prefix(sign));
    let (next, counts) = match conjunction {
        Some(next) => (next, Counts::Similar),
        None if commas.len() < rest.len() => (commas, Counts::Plausible),
        None if closed.len() < after.len() && spaced.starts_with(OPENERS) => {
            (spaced, Counts::Defined)
        }
        None if closed.len() == after.len() && spaced.len() < after.len() => {
            return Some((spaced, Counts::Defined));
        }
        None => return None,
    };
    Some((next.trim_start_matches(is_opening), counts))
}

/// Skips the note in `1.1 (the total), 1.2`.
fn without_note(text: &str) -> &str {
    let after = text.strip_prefix('(').and_then(|note| note.split_once(')'));
    after.map(|(_, after)| after).filter(|after| after.starts_with(COMMAS)).unwrap_or(text)
}

/// The text after the release that AUTOSAR puts before an id: `4.2.2/`, `4.1|4.3/` or `R21-11/`.
fn without_release(text: &str) -> Option<&str> {
    let numbers = text.strip_prefix(['R', 'v']).unwrap_or(text);
    let rest = numbers.trim_start_matches(|c: char| c.is_ascii_digit() || ".|-".contains(c));
    let release = &numbers[..numbers.len() - rest.len()];
    // A plain number, as in `001/FR-1`, is the start of a feature's name and not a release.
    let is_release = release.starts_with(char::is_numeric) && release.contains(['.', '-']);
    if is_release { rest.strip_prefix('/') } else { None }
}

/// The start of `text` up to a space, a bracket, a quote, a comma or a semicolon.
fn wide_word(text: &str) -> &str {
    let is_end = |c: char| is_opening(c) || CLOSERS.contains(&c) || COMMAS.contains(&c) || c == ';';
    let word = text.split(is_end).next().unwrap_or_default();
    word.trim_end_matches(|c| !id::is_letter_or_digit(c))
}

/// Every offset up to `most` at which a word can end.
fn word_ends(text: &str, most: usize) -> Vec<usize> {
    let ends = text.char_indices().map(|(at, c)| at + c.len_utf8()).take_while(|&end| end <= most);
    ends.filter(|&end| !id::runs_on(&text[..end], &text[end..])).collect()
}
