//! Recognises a line that has no id, but is shaped like the entries around it.

use std::collections::HashSet;

use super::lines::{LineOpener, Place, TextLine};
use super::sentence::has_modal;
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
            return holds_next_item(line);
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
            _ if is_deeper || line.is_blank() => false,
            // The number has lost its full stop, or is missing altogether.
            _ => {
                let next = below.iter().find(|next| !next.is_blank()).and_then(|next| next.opener);
                let fills_gap = next == Some(LineOpener::Number(next_number + 1));
                let follows_whole_rule = latest.is_item() && is_normative(latest.rest);
                let starts_in_capitals =
                    id::leading_word(lead(line.rest)).chars().all(char::is_uppercase);
                fills_gap
                    || (latest.is_item() && starts_with_number(line.rest, next_number))
                    || (is_normative(line.rest)
                        && (starts_with_number(line.rest, next_number)
                            || (follows_whole_rule && starts_in_capitals)))
            }
        }
    }
}

/// Whether a lost line break has put the next item at the end of this one.
fn holds_next_item(line: &TextLine) -> bool {
    let Some(LineOpener::Number(number)) = line.opener else { return false };
    let halves = line.rest.rsplit_once(&format!("{}. ", number + 1));
    halves.is_some_and(|(own, next)| is_normative(own) && is_normative(next) && !own.ends_with(' '))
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

/// Whether a list item or row stands among requirements, and states a rule as they do. For a
/// heading among requirements, it is enough that Markdown does not see it.
// @req SCS-SPEC-024
pub fn is_like_a_requirement(line: &TextLine) -> bool {
    line.is_among_entries
        && if line.heading_level().is_some() { line.is_tight } else { has_modal(line.rest) }
}

/// A line with a box, a list item with half a box, or one with a number among tasks.
// @req SCS-SPEC-024
pub fn is_like_a_task(line: &TextLine) -> bool {
    const BOXES: [&str; 4] = ["[ ] ", "[x] ", "[X] ", "[] "];
    const BROKEN_BOXES: [&str; 8] = ["[ ", "[x ", "[X ", "] ", "x] ", "X] ", "( )", "(x)"];
    let starts_with = |signs: &[&str]| signs.iter().any(|sign| line.rest.starts_with(sign));
    let number = line.rest.split(' ').next().unwrap_or_default();
    let is_numbered =
        number.contains('.') && number.chars().all(|c| c.is_ascii_digit() || c == '.');
    (starts_with(&BOXES) && line.opener != Some(LineOpener::Row))
        || (line.is_item()
            && (starts_with(&BROKEN_BOXES) || (line.is_among_entries && is_numbered)))
}
