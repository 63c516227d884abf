//! Recognises a line that starts like the entries of its document, but for one keystroke. Beside
//! `**FR-1**: …`, the lines `**F R-2**: …` and `*xFR-2**: …` do.

use std::collections::BTreeSet;

use super::Notation;
use super::lines::{TextLine, line_at};
use super::sentence::line_has_modal;
use crate::spec::entry::Entry;

/// Stands for any number in an opening.
const NUMBER: char = '9';
/// A shorter opening, such as `- R9`, is one keystroke from ordinary text.
const MIN_CHARS: usize = 5;
const MAX_CHARS: usize = 24;
/// An id that stands further right is not part of the opening.
const MAX_ID_OFFSET: usize = 12;
const MAX_OPENINGS: usize = 16;

/// How the defining lines start, up to the first number, dot or tilde of their ids.
pub struct Openings(BTreeSet<Vec<char>>);

impl Openings {
    pub fn new(notation: Notation, lines: &[TextLine], entries: &[Entry]) -> Self {
        if notation != Notation::Markdown {
            return Self(BTreeSet::new());
        }
        let opening = |entry: &Entry| {
            let text = line_at(lines, entry.line())?.text.trim_start();
            let id = entry.local_id();
            let at = text
                .find(id)
                .filter(|&at| at <= MAX_ID_OFFSET && id.starts_with(char::is_alphabetic))?;
            let end = id.find(|c: char| c.is_ascii_digit() || ".~".contains(c))?;
            Some(shape(&text[..=at + end]))
                .filter(|shape| (MIN_CHARS..MAX_CHARS).contains(&shape.len()))
        };
        let all: BTreeSet<_> = entries.iter().filter_map(opening).collect();
        Self(all.into_iter().take(MAX_OPENINGS).collect())
    }

    // @req SCS-SPEC-024
    pub fn fit(&self, line: &TextLine, below: &[TextLine]) -> bool {
        if self.0.is_empty() {
            return false;
        }
        let own = shape(line.text.trim_start().trim_start_matches("<!-- "));
        self.0.iter().any(|opening| {
            let same = opening.iter().zip(&own).take_while(|(a, b)| a == b).count();
            let (wanted, found) = (&opening[same..], &own[same..]);
            match (wanted, found) {
                ([], _) | ([NUMBER], [_, NUMBER, ..]) => true,
                // `**FR-Login` may be the name of a group.
                ([NUMBER], _) => line_has_modal(line, below),
                ([a, b, rest @ ..], [c, d, tail @ ..])
                    if (a, b) == (d, c) && tail.starts_with(rest) =>
                {
                    true
                }
                (_, []) => false,
                // One key is missing, wrong, or too many.
                ([_, rest @ ..], [_, tail @ ..]) => {
                    found.starts_with(rest) || tail.starts_with(rest) || tail.starts_with(wanted)
                }
            }
        })
    }
}

/// The start of `text`, with each number written as `NUMBER`.
fn shape(text: &str) -> Vec<char> {
    let mut shape: Vec<_> = text
        .chars()
        .take(2 * MAX_CHARS)
        .map(|c| if c.is_ascii_digit() { NUMBER } else { c })
        .collect();
    shape.dedup_by(|a, b| *a == NUMBER && *b == NUMBER);
    shape
}
