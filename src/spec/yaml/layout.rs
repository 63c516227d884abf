//! Where the entries stand in a document: under a key, in a bare list, by id, or alone.

use super::tree::{Node, Pair, Value};
use crate::model::{EntryKind, Vocabulary};
use crate::text::loose;

pub const TITLE_KEYS: &[&str] = &["title", "name", "header"];
pub const DESCRIPTION_KEYS: &[&str] = &["description", "text"];

/// An entry not yet read.
pub struct Slot<'n, 'a> {
    pub node: &'n Node<'a>,
    pub form: Form<'n>,
    pub line: u32,
    /// The line of whatever follows the entry in its document.
    pub next_line: Option<u32>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form<'n> {
    Listed,
    Keyed(&'n str),
    Alone,
}

/// The entries of `document`, or the line that holds something else.
// @req SCS-SPEC-001
pub fn slots<'n, 'a>(document: &'n Node<'a>, kind: EntryKind) -> Result<Vec<Slot<'n, 'a>>, u32> {
    let pairs = document.pairs().unwrap_or_default();
    if is_one_entry(pairs, kind) {
        return Ok(vec![Slot {
            node: document,
            form: Form::Alone,
            line: document.line,
            next_line: None,
        }]);
    }
    let mut slots = Vec::new();
    let mut keyed = false;
    // A repeated key is not valid YAML, but it is what concatenating two files gives.
    for (index, (key, value)) in pairs.iter().enumerate() {
        if is_named(key, &[kind.as_str()]) {
            keyed = true;
            slots.extend(collection(value, pairs.get(index + 1).map(|(next, _)| next.line))?);
        }
    }
    match pairs.iter().find(|(_, value)| value.pairs().is_none()) {
        _ if keyed => Ok(slots),
        Some((stray, _)) => Err(stray.line),
        None => collection(document, None),
    }
}

fn collection<'n, 'a>(node: &'n Node<'a>, end: Option<u32>) -> Result<Vec<Slot<'n, 'a>>, u32> {
    let entries: Vec<_> = match &node.value {
        Value::Null => Vec::new(),
        Value::Text(_) => return Err(node.line),
        Value::List(items) => {
            items.iter().map(|item| (item, Form::Listed, own_line(item))).collect()
        }
        Value::Map(pairs) => {
            let by_id = |(key, value): &'n Pair<'a>| {
                (value, Form::Keyed(key.text().unwrap_or_default()), key.line)
            };
            pairs.iter().map(by_id).collect()
        }
    };
    let next_lines = entries.iter().skip(1).map(|&(.., line)| Some(line)).chain([end]);
    let slot = |(&(node, form, line), next_line)| Slot { node, form, line, next_line };
    Ok(entries.iter().zip(next_lines).map(slot).collect())
}

fn own_line(entry: &Node) -> u32 {
    entry.pairs().and_then(<[_]>::first).map_or(entry.line, |(key, _)| key.line)
}

fn is_one_entry(pairs: &[Pair], kind: EntryKind) -> bool {
    let has = |names: &[&str]| {
        pairs.iter().any(|(key, value)| is_named(key, names) && value.text().is_some())
    };
    // A title beside lists of entries under some other key heads the file, and is no entry.
    let holds_entries = pairs.iter().any(|(key, value)| {
        is_named(key, &[kind.as_str()])
            || (!has(&["id"]) && value.items().iter().any(has_id_and_title))
    });
    !holds_entries && (has(&["id"]) || has(TITLE_KEYS) || has(DESCRIPTION_KEYS))
}

fn has_id_and_title(node: &Node) -> bool {
    has_key(node, &["id"]) && has_key(node, TITLE_KEYS)
}

/// Whether `document` is a list of requirements, rather than Helm's or Ansible's of the same name.
// @req SCS-FILE-001
pub fn defines_requirements(document: &Node) -> bool {
    let by_id = |pairs: &[Pair]| pairs.iter().any(|(_, entry)| has_key(entry, &["id", "title"]));
    has_key(document, &[EntryKind::Requirement.as_str()])
        || document.items().iter().any(|entry| has_key(entry, &["id"]))
        || document.pairs().is_some_and(by_id)
}

fn has_key(node: &Node, names: &[&str]) -> bool {
    node.pairs().is_some_and(|pairs| pairs.iter().any(|(key, _)| is_named(key, names)))
}

fn is_named(key: &Node, names: &[&str]) -> bool {
    key.text().is_some_and(|key| names.contains(&loose(key).as_str()))
}
