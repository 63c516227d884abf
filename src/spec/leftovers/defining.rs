//! Finds an id that stands where a definition would have it.

use super::Notation;
use super::lines::{Cover, LineOpener, Place, TextLine};
use super::sentence::has_modal;
use super::written_id::{
    OwnIds, WrittenId, bracketed, bracketed_otherwise, family, labelled, lead,
};
use crate::model::EntryKind;

/// An id that a line seems to define.
pub struct SeemingDefinition<'t> {
    pub id: WrittenId<'t>,
    /// If this is false, the id counts only if the project has others like it.
    pub is_sure: bool,
}

/// The first id that `line` seems to define, and that its document does not.
// @req SCS-SPEC-024
pub fn undefined<'t>(
    line: &TextLine<'t>,
    notation: Notation,
    kind: EntryKind,
    own: &OwnIds,
) -> Option<SeemingDefinition<'t>> {
    // Inside an entry, an id of another family names a part of that entry, such as its `AC-1`.
    let counts = |found: &SeemingDefinition| {
        (found.is_sure || line.place == Place::Outside) && !own.has(found.id.text)
    };
    if line.place == Place::Defining {
        let joined =
            if notation == Notation::Markdown { inner_labels(line.rest, own) } else { Vec::new() };
        return joined.into_iter().map(|id| judged(id, line, own)).find(counts);
    }
    let label = match line.rest.split_once(']') {
        Some((_, joined)) if notation == Notation::StrictDoc => joined.trim_start(),
        _ => lead(line.rest),
    };
    if let Some(id) = labelled(label) {
        // An id may have signs at which a word ends, as `SYS/1` has.
        if own.has(&[id.text, id.after.trim_end()].concat()) {
            return None;
        }
        let is_sure = match notation {
            Notation::StrictDoc => true,
            Notation::Yaml => own.has_family(&family(id.text)),
            // sphinx-needs writes `:id: REQ_1`.
            _ => own.has_kin(id) || line.rest.starts_with(":id:"),
        };
        return Some(SeemingDefinition { id, is_sure }).filter(counts);
    }
    let ids = match notation {
        Notation::StrictDoc | Notation::Rst | Notation::Myst | Notation::Records => Vec::new(),
        // A key of a mapping by id.
        Notation::Yaml => {
            let is_key = |id: &WrittenId| line.opener.is_none() && id.after.starts_with(':');
            Vec::from_iter(WrittenId::at_start(line.rest).filter(is_key))
        }
        _ if kind == EntryKind::Task => Vec::from_iter(task_id(line)),
        _ if let Some(id) = bracketed(line.rest)
            .filter(|id| line.opener.is_none() || id.is_alone() || own.has_rules) =>
        {
            return Some(SeemingDefinition { id, is_sure: true }).filter(counts);
        }
        _ if let Some(id) = bracketed_otherwise(line.rest).filter(|_| own.has_rules) => {
            return Some(SeemingDefinition { id, is_sure: true }).filter(counts);
        }
        Notation::Markdown | Notation::Prose => {
            [leading_ids(line, own), inner_labels(line.rest, own)].concat()
        }
    };
    ids.into_iter().map(|id| judged(id, line, own)).find(counts)
}

fn judged<'t>(id: WrittenId<'t>, line: &TextLine, own: &OwnIds) -> SeemingDefinition<'t> {
    // In `SC 001` the space can only be a slip, and `dsn~pay~1` can only be an id.
    let is_slip = id.is_spaced() && (id.is_padded() || (line.is_among_entries && id.is_label()));
    let is_buried = matches!(line.cover, Some(Cover::Unclosed | Cover::Html))
        && id.is_padded()
        && id.is_label();
    SeemingDefinition {
        id,
        is_sure: own.has_kin(id) || is_slip || is_buried || id.text.contains('~'),
    }
}

fn leading_ids<'t>(line: &TextLine<'t>, own: &OwnIds) -> Vec<WrittenId<'t>> {
    let first = WrittenId::at_start(lead(line.rest));
    let is_like_an_entry = || line.is_among_entries || has_modal(line.rest);
    match line.opener {
        _ if line.rest.starts_with("<!--") => WrittenId::all_in(line.rest).collect(),
        // The title of a document may mention a ticket.
        Some(LineOpener::Heading(1)) => Vec::from_iter(first),
        Some(LineOpener::Heading(_)) => {
            first.into_iter().chain(WrittenId::all_in(line.rest)).collect()
        }
        Some(LineOpener::Row) if is_like_an_entry() => {
            line.rest.split('|').filter_map(|cell| WrittenId::at_start(lead(cell))).collect()
        }
        opener => {
            // A list of bare ids refers to requirements.
            let stands_out = |id: &WrittenId| {
                if id.is_alone() {
                    opener.is_none()
                } else if line.is_wrapped && id.is_subject() {
                    has_modal(line.rest)
                } else {
                    id.is_label() || is_like_an_entry() || (!line.is_wrapped && own.has_kin(*id))
                }
            };
            Vec::from_iter(first.filter(|id| !id.is_link() && stands_out(id)))
        }
    }
}

/// A lost line break puts `**FR-2**: …`, `| FR-2 | …` or `r[cart.sum]` in the middle of a line.
fn inner_labels<'t>(text: &'t str, own: &OwnIds) -> Vec<WrittenId<'t>> {
    let ids = text.contains(':').then(|| WrittenId::all_in(text)).into_iter().flatten();
    let labels = ids.filter(|id| id.after.trim_start_matches('*').starts_with(':'));
    let rows =
        text.split("||").skip(1).chain(text.split("| |").skip(1).filter(|row| has_modal(row)));
    let name = text.rfind("r[").filter(|&at| at > 0).and_then(|at| bracketed(&text[at..]));
    labels
        .chain(rows.filter_map(|row| WrittenId::at_start(lead(row))))
        .chain(name.filter(|id| id.after == "]"))
        .filter(|id| own.has_kin(*id))
        .collect()
}

fn task_id<'t>(line: &TextLine<'t>) -> Option<WrittenId<'t>> {
    // `T004-T007` is a range.
    let is_one = |id: &WrittenId| {
        id.text.split('-').filter(|part| part.contains(char::is_numeric)).count() < 2
    };
    let id = WrittenId::at_start(lead(line.rest)).filter(is_one)?;
    let stands_out = match line.opener {
        // `- T004, T005 run at once` and `- T004 comes last` only speak of tasks.
        Some(LineOpener::Bullet | LineOpener::Number(_)) => {
            line.is_among_entries || !(id.is_subject() || id.after.starts_with(','))
        }
        // A heading or a row may group the tasks below it.
        Some(_) => line.is_among_entries,
        None => id.is_label() || !(id.is_alone() || id.is_subject() || id.after.starts_with(',')),
    };
    stands_out.then_some(id)
}
