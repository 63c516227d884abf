//! Finds the entries in a YAML document. They may be under a key, in a bare list, in a map by id,
//! or the document may be one entry.

use super::tree::{Node, Pair, Value};
use crate::model::{EntryKind, Vocabulary};
use crate::text::loose;

pub const TITLE_KEYS: &[&str] = &["title", "name", "header"];
pub const DESCRIPTION_KEYS: &[&str] = &["description", "text"];

/// An entry that has been found but not read yet.
pub struct Slot<'n, 'a> {
    pub node: &'n Node<'a>,
    pub form: Form<'n>,
    pub line: u32,
    /// The line of whatever follows the entry in its document.
    pub next_line: Option<u32>,
    /// The index of the slot that this one is nested in.
    pub outer: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form<'n> {
    Listed,
    Keyed(&'n str),
    Alone,
    /// In a list within another entry, or under a key such as `nfrs`.
    Further,
}

/// The entries of `document`. The error is the line of something that is no entry.
// @req SCS-SPEC-001, SCS-SPEC-007
pub fn slots<'n, 'a>(document: &'n Node<'a>, kind: EntryKind) -> Result<Vec<Slot<'n, 'a>>, u32> {
    let mut slots = Vec::new();
    for slot in outer_slots(document, kind)? {
        add_with_nested(slot, kind, &mut slots);
    }
    Ok(slots)
}

fn outer_slots<'n, 'a>(document: &'n Node<'a>, kind: EntryKind) -> Result<Vec<Slot<'n, 'a>>, u32> {
    let pairs = document.pairs().unwrap_or_default();
    if is_one_entry(pairs, kind) {
        return Ok(vec![Slot {
            node: document,
            form: Form::Alone,
            line: document.line,
            next_line: None,
            outer: None,
        }]);
    }
    let mut slots = Vec::new();
    let mut is_keyed = false;
    // A repeated key is not valid YAML, but we accept it, because concatenating two files gives
    // one.
    for (index, (key, value)) in pairs.iter().enumerate() {
        let end = pairs.get(index + 1).map(|(next, _)| next.line);
        if is_named(key, &[kind.as_str()]) {
            slots.extend(collection(value, end)?);
        } else if kind == EntryKind::Requirement && lists_requirements(key, value) {
            slots.extend(further(value, end));
        } else {
            continue;
        }
        is_keyed = true;
    }
    match pairs.iter().find(|(_, value)| value.pairs().is_none()) {
        _ if is_keyed => Ok(slots),
        Some((other, _)) => Err(other.line),
        None => collection(document, None),
    }
}

fn add_with_nested<'n, 'a>(slot: Slot<'n, 'a>, kind: EntryKind, slots: &mut Vec<Slot<'n, 'a>>) {
    let Slot { node, next_line, .. } = slot;
    let outer = Some(slots.len());
    slots.push(slot);
    for (key, value) in node.pairs().unwrap_or_default() {
        if kind == EntryKind::Requirement && nests_entries(key.text().unwrap_or_default(), value) {
            for nested in further(value, next_line) {
                add_with_nested(Slot { outer, ..nested }, kind, slots);
            }
        }
    }
}

/// Whether this key of a requirement holds further requirements.
pub fn nests_entries(key: &str, value: &Node) -> bool {
    ["children", EntryKind::Requirement.as_str()].contains(&loose(key).as_str())
        && holds_entries(value)
}

/// Whether the key is like `security_requirements`, `non_functional` or `nfrs`.
pub fn names_requirements(key: &str) -> bool {
    let key = loose(key);
    key.ends_with("requirements")
        || ["functional", "nonfunctional", "fr", "frs", "nfr", "nfrs"].contains(&key.as_str())
}

/// Whether this top-level key and its value are a list of requirements.
pub fn lists_requirements(key: &Node, value: &Node) -> bool {
    key.text().is_some_and(names_requirements) && holds_entries(value)
}

/// Whether `node` holds whole entries, and not references such as `children: [A-1]` or
/// `children: [{id: A-1}]`.
fn holds_entries(node: &Node) -> bool {
    match &node.value {
        Value::List(items) => items.iter().any(|item| has_key(item, &["id"]) && has_words(item)),
        Value::Map(pairs) => !pairs.is_empty() && pairs.iter().all(|(_, entry)| has_words(entry)),
        _ => false,
    }
}

pub fn has_words(entry: &Node) -> bool {
    has_key(entry, TITLE_KEYS) || has_key(entry, DESCRIPTION_KEYS)
}

fn further<'n, 'a>(node: &'n Node<'a>, end: Option<u32>) -> Vec<Slot<'n, 'a>> {
    let mut slots = collection(node, end).unwrap_or_default();
    for slot in slots.iter_mut().filter(|slot| slot.form == Form::Listed) {
        slot.form = Form::Further;
    }
    slots
}

/// A list of items with ids that were not read as entries.
pub struct OtherList<'n> {
    pub key: &'n str,
    pub line: u32,
    pub count: usize,
}

/// Adds the lists below `node` whose items have unread ids. Lists under the same key are counted as
/// one.
// @req SCS-SPEC-007
pub fn other_lists<'n>(
    node: &'n Node,
    is_read: &dyn Fn(&str) -> bool,
    lists: &mut Vec<OtherList<'n>>,
) {
    let is_unread = |item: &&Node| {
        item.pairs().unwrap_or_default().len() > 1 && id_of(item).is_some_and(|id| !is_read(id))
    };
    if let Value::List(items) = &node.value {
        for item in items {
            other_lists(item, is_read, lists);
        }
    }
    // Skip the tasks, which may be in the same file.
    for (key, value) in node
        .pairs()
        .unwrap_or_default()
        .iter()
        .filter(|(key, _)| !is_named(key, &[EntryKind::Task.as_str()]))
    {
        let count = if let Value::List(items) = &value.value {
            items.iter().filter(is_unread).count()
        } else {
            0
        };
        let name = key.text().unwrap_or_default();
        match lists.iter_mut().find(|list| count > 0 && list.key == name) {
            Some(list) => list.count += count,
            None if count > 0 => lists.push(OtherList { key: name, line: key.line, count }),
            None => {}
        }
        other_lists(value, is_read, lists);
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
    let slot = |(&(node, form, line), next_line)| Slot { node, form, line, next_line, outer: None };
    Ok(entries.iter().zip(next_lines).map(slot).collect())
}

fn own_line(entry: &Node) -> u32 {
    entry.pairs().and_then(<[_]>::first).map_or(entry.line, |(key, _)| key.line)
}

fn is_one_entry(pairs: &[Pair], kind: EntryKind) -> bool {
    let has = |names: &[&str]| {
        pairs.iter().any(|(key, value)| is_named(key, names) && value.text().is_some())
    };
    // A `title` beside a list of entries is the title of the file, and not an entry.
    let heads_entries = pairs.iter().any(|(key, value)| {
        is_named(key, &[kind.as_str()])
            || (!has(&["id"]) && value.items().iter().any(has_id_and_title))
    });
    !heads_entries && (has(&["id"]) || has(TITLE_KEYS) || has(DESCRIPTION_KEYS))
}

fn has_id_and_title(node: &Node) -> bool {
    has_key(node, &["id"]) && has_key(node, TITLE_KEYS)
}

pub fn id_of<'n>(entry: &'n Node) -> Option<&'n str> {
    entry.pairs()?.iter().find(|(key, _)| is_named(key, &["id"]))?.1.text()
}

pub fn has_key(node: &Node, names: &[&str]) -> bool {
    node.pairs().is_some_and(|pairs| pairs.iter().any(|(key, _)| is_named(key, names)))
}

fn is_named(key: &Node, names: &[&str]) -> bool {
    key.text().is_some_and(|key| names.contains(&loose(key).as_str()))
}
