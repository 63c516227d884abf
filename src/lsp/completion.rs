//! Offers ids after a marker.

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, Position, Range, TextEdit,
};

use super::ids;
use super::position::line_number;
use super::session::Session;
use crate::extract::MarkerSearch;
use crate::index::Result;
use crate::model::{Requirement, id};
use crate::report::text::standing;
use crate::text::{shortened, unwrapped};

/// At most this many ids are offered. The editor asks again as the word grows.
const MAX_ITEMS: u32 = 100;
const MAX_DOCUMENTATION_BYTES: usize = 1000;

// @req SCS-EDIT-002
pub fn complete(
    session: &Session,
    file: &str,
    position: Position,
) -> Result<Option<CompletionList>> {
    let text = session.text(file);
    let line = text.line(line_number(position));
    let cursor = line.byte(position);
    let words = session.workspace().map_or(&[][..], |workspace| &workspace.project.markers);
    let Some(start) = id_start(&MarkerSearch::new(words, &[]), &line.text[..cursor]) else {
        return Ok(None);
    };
    let typed = &line.text[start..cursor];
    let range = line.range(start..cursor);
    let found = session.reader().matches(typed, MAX_ITEMS)?;
    Ok(Some(CompletionList {
        is_incomplete: found.len() == MAX_ITEMS as usize,
        items: found.iter().enumerate().map(|(rank, found)| item(found, rank, range)).collect(),
        ..CompletionList::default()
    }))
}

/// The item that puts the requirement's id in `range`. The editor sorts the items by `rank`.
fn item(requirement: &Requirement, rank: usize, range: Range) -> CompletionItem {
    let Requirement { id, description, .. } = requirement;
    let title = unwrapped(&requirement.title);
    CompletionItem {
        label: id.clone(),
        kind: Some(CompletionItemKind::Reference),
        detail: Some(format!("{title} ({})", standing(requirement))),
        documentation: Some(shortened(description, MAX_DOCUMENTATION_BYTES).into()),
        sort_text: Some(format!("{rank:03}")),
        filter_text: Some(format!("{id} {title}")),
        text_edit: Some(TextEdit { range, new_text: id.clone() }.into()),
        ..CompletionItem::default()
    }
}

/// If an id is being typed at the end of `line`, where it starts. Only other ids may be between it
/// and the marker: `// @req FR-1, FR` gives the offset of the last `FR`.
fn id_start(markers: &MarkerSearch, line: &str) -> Option<usize> {
    // Some markers are recognised only if an id follows, so add a digit.
    let hits = markers.all_hits(&format!("{line}1")).into_iter();
    let after_marker = hits.map(|hit| hit.end).rfind(|&end| end <= line.len())?;
    let list = line.get(after_marker..)?;
    let earlier = list.trim_end_matches(ids::may_be_in_id);
    let typed = list[earlier.len()..].trim_start_matches(|c| !id::is_letter_or_digit(c));
    let opening = earlier.trim_end().chars().next_back();
    let follows_id = || earlier.split_whitespace().next_back().is_some_and(id::looks_like_id);
    (opening.is_none_or(|last| ",:({[\"'*".contains(last)) || follows_id())
        .then_some(line.len() - typed.len())
}
