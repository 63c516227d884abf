//! Offers ids after a marker.
//!
//! While the list is open, Enter takes its first item, and that item is a claim. So the list opens
//! only where the user is surely writing an id. If what the user has typed may be meant as it
//! stands, that comes first.

use std::ops::Range as Bytes;

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, Position, Range, TextEdit,
};

use super::ids;
use super::position::{Text, line_number};
use super::session::Session;
use crate::extract::{Attached, MarkerSearch, Request, is_prose_or_data};
use crate::index::Result;
use crate::model::{Requirement, id};
use crate::paths::RelPath;
use crate::report::text::standing;
use crate::text::{shortened, unwrapped};

/// The editor asks for completion by itself after these characters.
pub const TRIGGERS: [&str; 6] = [" ", "-", "/", "(", "{", ">"];
/// At most this many ids are offered. The editor asks again as the word grows.
const MAX_ITEMS: u32 = 100;
const MAX_DOCUMENTATION_BYTES: usize = 1000;

/// A place after a marker where an id can be written.
struct IdSlot<'l> {
    /// The part of the id before the cursor.
    typed: &'l str,
    /// The whole word, which may go on after the cursor.
    bytes: Bytes<usize>,
    /// The text between the marker and the word.
    earlier: &'l str,
    /// Nothing but an id can stand here. That is so right after `@req`, but not after `Tests:`
    /// or in a sentence such as `add @req later`.
    is_sure: bool,
}

/// `is_asked_for` is false if the editor asks by itself, because a trigger was typed or because its
/// list is open.
// @req SCS-EDIT-002, SCS-EDIT-006
pub fn complete(
    session: &Session,
    file: &RelPath,
    position: Position,
    is_asked_for: bool,
) -> Result<Option<CompletionList>> {
    let text = session.files.text(file);
    let line = text.line(line_number(position));
    let words = session.workspace().map_or(&[][..], |workspace| &workspace.project.markers);
    let markers = MarkerSearch::new(words, &[]);
    let slot = IdSlot::at(&markers, line.text, line.byte(position));
    let Some(slot) = slot.filter(|slot| slot.wants_id(is_asked_for)) else { return Ok(None) };
    let range = line.range(slot.bytes.clone());
    let (reader, word) = (session.reader(), &line.text[slot.bytes.clone()]);
    let meant = reader.requirement_alone(word)?;
    // `FR-2` may be whole even if it is not defined: a slip, or a new id.
    let is_whole = meant.is_some()
        || word.ends_with(char::is_numeric)
        || !reader.requirements_called(word)?.is_empty();
    // Close the list at a whole id. A quick Enter takes an item of the list before the last key,
    // and would turn `FR-10` into `FR-1`.
    if is_whole && !is_asked_for {
        return Ok(None);
    }
    let mut found = reader.matches(slot.typed, MAX_ITEMS)?;
    found.retain(|own| slot.takes(&own.id));
    found.sort_by_key(|own| !starts(&own.id, slot.typed));
    let Some(first) = found.first() else { return Ok(None) };
    if !would_count(session, &markers, file, (&text, range), &first.id)? {
        return Ok(None);
    }
    let mut items: Vec<_> = found.iter().map(|own| item(own, slot.typed, range)).collect();
    // Enter must not turn `FR-2` into `FR-21`, or a word into the id whose title has it.
    if is_whole || !starts(&first.id, slot.typed) {
        let as_written = match meant {
            Some(requirement) => item(&requirement, slot.typed, range),
            None => CompletionItem { detail: Some("As written".into()), ..bare_item(word, range) },
        };
        let preselect = session.client.preselects.then_some(true);
        items.retain(|own| own.label != word);
        items.insert(0, CompletionItem { preselect, ..as_written });
    }
    for (rank, item) in items.iter_mut().enumerate() {
        item.sort_text = Some(format!("{rank:03}"));
    }
    // The editor must ask again at each key. If it only narrowed this list, `FR-10` could stay in
    // front of a `FR-1` that has been typed in full.
    Ok(Some(CompletionList { is_incomplete: true, items, ..CompletionList::default() }))
}

impl<'l> IdSlot<'l> {
    /// Only other ids may be between the marker and the `cursor`, as in `// @req FR-1, FR`.
    fn at(markers: &MarkerSearch, line: &'l str, cursor: usize) -> Option<Self> {
        let (before, after) = line.split_at(cursor);
        // Some markers are recognised only if an id follows, so add a digit.
        let hits = markers.all_hits(&format!("{before}1"));
        let marker = hits.into_iter().rfind(|hit| hit.end <= cursor)?;
        let list = before.get(marker.end..)?;
        let earlier = list.trim_end_matches(ids::may_be_in_id);
        let typed = list[earlier.len()..].trim_start_matches(|c| !id::is_letter_or_digit(c));
        let is_first = !earlier.contains(id::is_letter_or_digit);
        let follows_id = earlier.split_whitespace().next_back().is_some_and(id::looks_like_id);
        let rest = &after[..after.len() - after.trim_start_matches(ids::may_be_in_id).len()];
        let end = cursor + rest.trim_end_matches(|c| !id::is_letter_or_digit(c)).len();
        let is_in_sentence = before[..marker.at].trim_end().ends_with(id::is_letter_or_digit);
        let is_sure =
            is_first && ((marker.is_sure() && !is_in_sentence) || marker.definition.kind.is_some());
        let slot = Self { typed, bytes: cursor - typed.len()..end, earlier, is_sure };
        let is_dash = typed.is_empty() && list.ends_with('-');
        (!is_dash && (slot.follows_separator() || follows_id)).then_some(slot)
    }

    fn follows_separator(&self) -> bool {
        self.earlier.trim_end().chars().next_back().is_none_or(|last| ",:({[\"'*".contains(last))
    }

    /// `@req FR-1 and` and `Tests: the` go on in prose, and `@req FR-1, ` may go on in the next line.
    fn wants_id(&self, is_asked_for: bool) -> bool {
        let is_like_prose = self.typed.chars().skip(1).all(char::is_lowercase)
            && !self.typed.starts_with(char::is_numeric);
        match self.typed {
            _ if self.is_sure => true,
            "" => is_asked_for && self.follows_separator(),
            _ => !is_like_prose,
        }
    }

    /// Where prose may stand too, the typed text must start the id. It is not enough for the text
    /// to be in the title.
    fn takes(&self, id: &str) -> bool {
        (self.is_sure || starts(id, self.typed))
            && ids::occurrences(self.earlier, id).next().is_none()
    }
}

/// Whether `typed` is the start of `id`, with or without its feature.
fn starts(id: &str, typed: &str) -> bool {
    let typed = typed.to_lowercase();
    [id, id::unqualified(id)].iter().any(|own| own.to_lowercase().starts_with(&typed))
}

/// Whether the extractor finds a marker with `id`, once that is written at `range`. So no id is
/// offered in code such as `(req: Request)`, or in a file that is not scanned.
fn would_count(
    session: &Session,
    markers: &MarkerSearch,
    file: &RelPath,
    (text, range): (&Text, Range),
    id: &str,
) -> Result<bool> {
    let Some(workspace) = session.workspace() else { return Ok(false) };
    let text = text.replaced(&[range], id);
    let Some(language) = workspace.language_of(file, text.as_bytes()) else {
        // A task or a design record cites ids in prose.
        return Ok(is_prose_or_data(file.file_name()));
    };
    if session.files.is_file(file) && session.reader().file(file)?.is_none() {
        return Ok(false);
    }
    let request = Request {
        language,
        markers,
        attached: Attached::default(),
        kind: workspace.annotation_type(&workspace.file(file), Some(language)),
        lists_tests: false,
        finds_bodies: false,
        takes_v1_prints: false,
    };
    let found = request.extract(text.as_bytes()).unwrap_or_default().markers;
    Ok(found
        .iter()
        .any(|own| own.line == line_number(range.start) && own.reference.text.contains(id)))
}

/// The item that puts the requirement's id in `range`.
fn item(requirement: &Requirement, typed: &str, range: Range) -> CompletionItem {
    let Requirement { id, description, .. } = requirement;
    let title = unwrapped(&requirement.title);
    CompletionItem {
        detail: Some(format!("{title} ({})", standing(requirement))),
        documentation: Some(shortened(description, MAX_DOCUMENTATION_BYTES).into()),
        // The editor hides an item unless the typed text fits this. With the title here, the list
        // would stay open after `FR-1.` or `FR-1,`, and Enter would take that sign away.
        filter_text: (!id.starts_with(typed)).then(|| typed.into()),
        ..bare_item(id, range)
    }
}

fn bare_item(id: &str, range: Range) -> CompletionItem {
    CompletionItem {
        label: id.into(),
        kind: Some(CompletionItemKind::Reference),
        text_edit: Some(TextEdit { range, new_text: id.into() }.into()),
        ..CompletionItem::default()
    }
}
