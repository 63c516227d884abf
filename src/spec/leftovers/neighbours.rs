//! Recognises a line that has no id, but is shaped like the entries around it.

use std::collections::HashSet;

use super::lines::{LineOpener, Place, TextLine};
use super::sentence::{has_modal, line_has_modal};
use super::written_id::lead;
use crate::model::id;
use crate::spec::entry::is_normative;

/// Follows the numbered list of a requirement whose items are requirements too, as in Kiro.
#[derive(Default)]
pub struct Criteria<'c> {
    /// The latest line at which an entry starts.
    latest: Option<&'c TextLine<'c>>,
    /// The indents of the numbered lists that have started inside that entry.
    inner_lists: HashSet<usize>,
}

impl<'c> Criteria<'c> {
    /// Takes each line in turn, and says whether it seems to be an item that was not read. `below`
    /// holds the lines after it.
    // @req SCS-SPEC-024
    pub fn misses(&mut self, line: &'c TextLine, below: &[TextLine]) -> bool {
        if line.place == Place::Defining {
            *self = Self { latest: Some(line), inner_lists: HashSet::new() };
            return matches!(line.opener, Some(LineOpener::Number(number)) if holds_item(line, number + 1, below));
        }
        let (Some(latest), Place::Inside) = (self.latest, line.place) else { return false };
        let is_deeper = latest.is_item() && line.indent > latest.indent + 1;
        let next_number =
            if let Some(LineOpener::Number(number)) = latest.opener { number + 1 } else { 1 };
        match line.opener {
            Some(LineOpener::Number(number)) if is_deeper => {
                self.inner_lists.extend((number == 1).then_some(line.indent));
                !self.inner_lists.contains(&line.indent)
            }
            Some(LineOpener::Number(_)) => {
                latest.is_item() || line.indent == 0 || has_modal(line.rest)
            }
            Some(LineOpener::Heading(_) | LineOpener::Row) => false,
            _ if latest.is_item() && holds_item(line, next_number, below) => true,
            _ if is_deeper || line.is_blank() => false,
            // The number has lost its full stop, or is missing altogether.
            _ => {
                let next = below.iter().find(|next| !next.is_blank()).and_then(|next| next.opener);
                let fills_gap = next == Some(LineOpener::Number(next_number + 1));
                let follows_whole_rule = latest.is_item() && is_normative(latest.rest);
                // `x. WHEN…` has a letter in place of its number.
                let words = line
                    .rest
                    .split_once(". ")
                    .filter(|(key, _)| key.len() == 1)
                    .map_or(line.rest, |(_, words)| words);
                let starts_in_capitals =
                    id::leading_word(lead(words)).chars().all(char::is_uppercase);
                fills_gap
                    || (latest.is_item() && starts_with_number(line.rest, next_number))
                    || (is_normative(line.rest)
                        && (starts_with_number(line.rest, next_number)
                            || (follows_whole_rule && starts_in_capitals)))
            }
        }
    }
}

/// Whether a lost line break has put the item with this `number` at the end of `line`.
fn holds_item(line: &TextLine, number: u32, below: &[TextLine]) -> bool {
    let Some((before, item)) = line.rest.rsplit_once(&format!("{number}. ")) else { return false };
    // In `OAuth 2. IF…`, the number belongs to the name before it.
    let last_word = before.strip_suffix(' ').and_then(|words| words.rsplit(' ').next());
    let is_named =
        last_word.is_some_and(|word| word.starts_with(char::is_uppercase) && !word.ends_with('.'));
    !is_named
        && !before.ends_with(char::is_numeric)
        && item.starts_with(char::is_uppercase)
        && is_normative(item)
        && below.iter().find_map(|next| next.opener) != Some(LineOpener::Number(number))
}

/// Whether `text` starts with `number`, or with a stray key and then `number`.
fn starts_with_number(text: &str, number: u32) -> bool {
    let starts = |text: &str| {
        let after = text.strip_prefix(&number.to_string());
        after.is_some_and(|after| !after.trim_start_matches('.').starts_with(char::is_numeric))
    };
    let mut keys = text.chars();
    starts(text) || (keys.next().is_some_and(|stray| !stray.is_numeric()) && starts(keys.as_str()))
}

/// Whether a list item, row or heading stands among requirements, and states a rule as they do.
// @req SCS-SPEC-024
pub fn is_like_a_requirement(line: &TextLine, below: &[TextLine]) -> bool {
    if line.heading_level().is_none() {
        return line.is_among_entries && has_modal(line.rest);
    }
    // Notes often stand among the requirements, under a heading of the same level.
    (line.is_among_entries && line.is_tight) || (line.fills_gap && line_has_modal(line, below))
}

/// A line with a box that gave no task, a list item with half a box, or one with a task's number.
// @req SCS-SPEC-024
pub fn is_like_a_task(line: &TextLine) -> bool {
    const BOXES: [&str; 4] = ["[ ] ", "[x] ", "[X] ", "[] "];
    const BROKEN_BOXES: [&str; 10] =
        ["[ ", "[x ", "[X ", "] ", "x] ", "X] ", "( )", "(x)", "( ]", "(x]"];
    // A stray key or a lost line break leaves `- [ ]` in the middle of a line.
    let is_quoted = |at: usize| {
        let is_example = line.rest[..at].ends_with(": ");
        is_example
            || (line.rest[..at].matches('`').count() % 2 == 1 && line.rest[at..].contains('`'))
    };
    let has_inner_box = BOXES
        .iter()
        .any(|sign| line.rest.find(&format!("- {sign}")).is_some_and(|at| !is_quoted(at)));
    if has_inner_box || line.place == Place::Defining {
        return has_inner_box;
    }
    let starts_with = |signs: &[&str]| signs.iter().any(|sign| line.rest.starts_with(sign));
    let number = line.rest.split(' ').next().unwrap_or_default();
    let is_numbered =
        number.contains('.') && number.chars().all(|c| c.is_ascii_digit() || c == '.');
    (starts_with(&BOXES) && line.opener != Some(LineOpener::Row))
        || (line.is_item() && starts_with(&BROKEN_BOXES))
        || (line.is_item() && is_numbered && (line.is_among_entries || line.indent == 0))
}
