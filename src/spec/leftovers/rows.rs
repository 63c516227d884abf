//! Judges the rows of a sheet that gave no entry, by the same signs as the lines of a text.

use super::marker::before_marker;
use super::sentence::{has_modal, states_requirement};
use super::written_id::{WrittenId, cited};

/// A cell with fewer words than this is taken for a heading.
const MIN_SENTENCE_WORDS: usize = 5;

/// Whether a row in a table of requirements seems to be one too. The heading of a section is not.
// @req SCS-SPEC-024
pub fn is_like_its_neighbours(cells: &[String], text: &str) -> bool {
    let mut filled = cells.iter().filter(|cell| !cell.is_empty());
    let is_telling = |cell: &String| has_modal(cell) || WrittenId::at_start(cell).is_some();
    filled.clone().count() > 1
        || text.split(' ').count() >= MIN_SENTENCE_WORDS
        || filled.any(is_telling)
}

// @req SCS-SPEC-025
pub fn is_marked(cells: &[String]) -> bool {
    cells.iter().any(|cell| before_marker(cell) == Some(""))
}

/// A row outside any table of requirements that seems to be one.
pub struct StrayRow {
    /// The row is no loss if this id is defined. May be empty.
    pub id: String,
    /// If this is false, the row counts only if the project has ids like its own.
    pub is_sure: bool,
}

// @req SCS-SPEC-024
pub fn stray(cells: &[String]) -> Option<StrayRow> {
    let filled: Vec<_> = cells.iter().filter(|cell| !cell.is_empty()).collect();
    // The id is in the first cell, or in the second if the first numbers the rows.
    let id = match filled[..] {
        [first, second, ..] => [first, second].into_iter().find_map(|cell| whole_id(cell)),
        _ => None,
    };
    match filled.into_iter().find(|cell| states_requirement(cell)) {
        Some(rule) => {
            Some(StrayRow { id: id.or_else(|| cited(rule)).unwrap_or_default(), is_sure: true })
        }
        None => id.map(|id| StrayRow { id, is_sure: false }),
    }
}

/// The id that ends the last of `width` cells, if the cells of a whole further row follow it.
pub fn id_of_joined(cells: &[String], width: usize) -> Option<String> {
    const MAX_ID_BYTES: usize = 40;
    if cells.len() + 1 < 2 * width {
        return None;
    }
    let last = cells.get(width.checked_sub(1)?)?;
    let end = &last[last.floor_char_boundary(last.len().saturating_sub(MAX_ID_BYTES))..];
    end.match_indices(|c: char| c.is_ascii_uppercase()).find_map(|(at, _)| whole_id(&end[at..]))
}

fn whole_id(text: &str) -> Option<String> {
    WrittenId::at_start(text).filter(WrittenId::is_alone).map(|id| id.text.into())
}

/// Among the values of a ReqIF object that gave no entry, the one that seems to be a requirement's
/// text. If we know none of the object's attributes, any sentence does.
// @req SCS-SPEC-024
pub fn text_of_object(values: &[String], is_unknown_kind: bool) -> Option<usize> {
    const MIN_WORDS: usize = 3;
    values.iter().position(|value| {
        states_requirement(value) || (is_unknown_kind && value.split(' ').count() >= MIN_WORDS)
    })
}
