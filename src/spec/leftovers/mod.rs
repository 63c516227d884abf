//! The one check of what no entry took.
//!
//! A reader takes what it recognises, so a typing slip can hide a requirement from it. This check
//! looks at the rest. It does not use the readers' parsers or their rules for ids, because it would
//! then miss what they miss.
//!
//! `lines` splits a document, `hidden` says which lines are examples, and `marker` which the user
//! has marked. `mend` has the reader try again where the meaning is plain. `rules` judges what is
//! still left, and `rows` does so for the rows of a sheet. Whether an id is defined depends on the
//! other documents too, so `report` has the last word.

mod conventions;
mod defining;
mod hidden;
mod keyword;
mod lines;
mod marker;
mod mend;
mod neighbours;
mod opening;
mod report;
pub mod rows;
mod rules;
mod sentence;
#[cfg(test)]
mod tests;
mod written_id;

use super::entry::Document;
use super::parsed::Parsed;
pub use conventions::{Conventions, Notation};
use lines::TextLine;
pub use marker::left_out;
pub use report::unread;
pub use sentence::{has_modal, is_licence};
pub use written_id::cited;

/// Reads `document` with `read`, and adds a suspect for each passage that may have been lost.
// @req SCS-SPEC-024
pub fn read_and_check(
    document: &Document,
    conventions: Conventions,
    read: impl Fn(&Document) -> Parsed,
) -> Parsed {
    let first = read(document);
    if conventions.notation == Notation::Records || !first.errors.is_empty() {
        return first;
    }
    let lines = classified(document.text, conventions.notation, &first);
    let Some((text, second)) = mend::read_again(document, conventions, &lines, &first, read) else {
        return checked(document, conventions, &lines, first);
    };
    let lines = classified(&text, conventions.notation, &second);
    checked(document, conventions, &lines, second)
}

fn classified<'t>(text: &'t str, notation: Notation, parsed: &Parsed) -> Vec<TextLine<'t>> {
    let mut lines = lines::split(text, notation, parsed);
    hidden::cover(&mut lines, notation);
    marker::mark(&mut lines, notation);
    if notation == Notation::Markdown {
        lines::find_neighbours(&mut lines);
    }
    lines
}

fn checked(
    document: &Document,
    conventions: Conventions,
    lines: &[TextLine],
    mut parsed: Parsed,
) -> Parsed {
    marker::drop_marked(document.file, lines, &mut parsed);
    let suspects = if parsed.has_plain_ids() {
        let document = Document { feature: None, ..*document };
        let conventions = Conventions { keyword: "", numbers_items: false, ..conventions };
        rules::suspects(&document, conventions, lines, &parsed)
    } else {
        rules::suspects(document, conventions, lines, &parsed)
    };
    parsed.suspects.extend(suspects);
    parsed
}
