//! Reads the entries of a YAML file.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::body;
use super::fields::Fields;
use super::layout::{self, Form, OtherList, Slot};
use super::tree::{self, Node};
use crate::model::{Diagnostic, EntryKind, Reference, ReferenceForm};
use crate::spec::entry::{Body, Document, Entry, Selection};
use crate::spec::parsed::Parsed;
use crate::text::{Lines, counted};

// @req SCS-SPEC-001, SCS-SPEC-003
pub fn read(document: &Document, parsed: &mut Parsed) {
    with_roots(document.file, document.text, parsed, |roots, parsed| {
        read_roots(document, roots, parsed)
    });
}

/// Parses `text`, and gives its documents to `read`. If it is not valid, adds an error instead.
pub fn with_roots(
    file: &str,
    text: &str,
    parsed: &mut Parsed,
    read: impl FnOnce(&[Node], &mut Parsed),
) {
    let joined = OnceCell::new();
    let tree = tree::parse(file, text).or_else(|error| match tree::join_surrogates(text) {
        Some(other) => tree::parse(file, joined.get_or_init(|| other)),
        None => Err(error),
    });
    match tree {
        Ok(roots) => read(&roots, parsed),
        Err(error) => parsed.errors.push(error),
    }
}

fn read_roots(document: &Document, roots: &[Node], parsed: &mut Parsed) {
    let Document { file, text, kind, .. } = *document;
    let lines = Lines::new(text);
    for root in roots {
        match layout::slots(root, kind) {
            Ok(slots) => {
                let mut ids = Vec::new();
                for slot in &slots {
                    let outer = slot.outer.and_then(|outer| Option::as_deref(&ids[outer]));
                    let entry = entry(document, &lines, slot, outer, parsed);
                    ids.push(entry.as_ref().map(|entry| entry.id.clone()));
                    parsed.entries.extend(entry);
                }
            }
            Err(line) => {
                let message = format_args!(
                    "expected entries under `{kind}:`, as a list or as a mapping by id"
                );
                parsed.errors.push(Diagnostic::at(file, line, message));
            }
        }
    }
    if kind == EntryKind::Requirement {
        let read: HashSet<_> = parsed.entries.iter().map(|entry| entry.id.as_str()).collect();
        let mut lists = Vec::new();
        for root in roots {
            layout::other_lists(root, &|id| read.contains(id), &mut lists);
        }
        for OtherList { key, line, count } in lists {
            let message = format_args!(
                "`{key}` has {} that no requirement has; if these are requirements, move them under `requirements:`",
                counted(count, "id")
            );
            parsed.warnings.push(Diagnostic::at(file, line, message));
        }
    }
}

fn entry(
    document: &Document,
    lines: &Lines,
    slot: &Slot,
    outer: Option<&str>,
    parsed: &mut Parsed,
) -> Option<Entry> {
    let file = document.file;
    let Some(pairs) = slot.node.pairs() else {
        let message = "an entry must be a mapping, with keys such as `id` and `title`";
        parsed.errors.push(Diagnostic::at(file, slot.line, message));
        return None;
    };
    let mut fields = Fields::new(file, slot.line, pairs, parsed);
    let default_id = (document.selection != Selection::Named).then(|| document.stem());
    let id = id(&mut fields, slot, default_id)?;
    let created_at = fields.date("createdAt");
    let updated_at = fields.date("updatedAt");
    let body = match document.kind {
        EntryKind::Requirement => {
            let mut body = body::requirement(&mut fields, id, slot.form);
            body.parents.extend(outer.map(|id| Reference::new(id, ReferenceForm::Id)));
            Body::Requirement(body)
        }
        EntryKind::Task => Body::Task(body::task(&mut fields)),
    };
    Some(Entry {
        created_at,
        updated_at,
        ..document.entry(id, slot.line..=last_line(lines, slot), body)
    })
}

/// The entry's id. It is empty if the id is missing or bad, so that the entry's other errors are
/// still found.
fn id<'n>(
    fields: &mut Fields<'n, '_>,
    slot: &Slot<'n, '_>,
    default: Option<&'n str>,
) -> Option<&'n str> {
    let id = match (fields.text(&["id"]), slot.form) {
        (Some((id, line)), Form::Keyed(key)) if id != key => {
            fields.error(line, format_args!("its id `{id}` differs from its key `{key}`"));
            return None;
        }
        (Some((id, _)), _) | (None, Form::Keyed(id)) => id,
        (None, Form::Alone) => default.unwrap_or_default(),
        (None, Form::Listed | Form::Further) => "",
    };
    if id.is_empty() {
        fields.lacks("id");
    } else if id.contains(char::is_control) {
        fields.error(slot.line, "its id must be one line of text");
        return Some("");
    } else {
        fields.label = id.into();
    }
    Some(id)
}

/// The entry's last line. Blank lines and comments between two entries belong to neither.
fn last_line(lines: &Lines, slot: &Slot) -> u32 {
    let following = (slot.line + 1..slot.next_line.unwrap_or(u32::MAX))
        .map_while(|number| Some((number, lines.get(number)?)))
        .take_while(|(_, line)| !line.starts_with("---"));
    let content =
        following.filter(|(_, line)| !matches!(line.trim().as_bytes(), [] | [b'-'] | [b'#', ..]));
    content.last().map_or(slot.line, |(number, _)| number)
}
