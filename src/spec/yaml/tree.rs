//! Parses YAML into a tree of texts with line numbers. Only this module uses `serde_yaml`.
//!
//! `serde_yaml` has two gaps. It gives no positions, so we compute lines from the addresses of the
//! slices that it borrows from the input. And it turns `1.10` into the number 1.1, so a second pass
//! asks for those scalars as text.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, VariantAccess, Visitor};

use crate::model::Diagnostic;
use crate::text::{Lines, indent};

/// How much aliases may add to a document, in bytes of text and tree.
const MAX_ALIAS_BYTES: usize = 64 << 20;
/// Each value costs the parser a few hundred bytes.
const MAX_VALUES: usize = 2_500_000;
/// The parser's time grows with the square of the depth of `[` and `{`.
const MAX_FLOW_DEPTH: usize = 1000;

#[derive(Debug)]
pub struct Node<'a> {
    pub line: u32,
    pub value: Value<'a>,
}

#[derive(Debug)]
pub enum Value<'a> {
    Null,
    Text(Cow<'a, str>),
    List(Vec<Node<'a>>),
    /// In the order written, duplicate keys included.
    Map(Vec<Pair<'a>>),
}

pub type Pair<'a> = (Node<'a>, Node<'a>);

impl<'a> Node<'a> {
    pub fn text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text.trim()),
            _ => None,
        }
    }

    /// The id that an item in a list of links names. `A-1`, `{id: A-1}` and `{A-1: HASH}` all give
    /// `A-1`.
    pub fn text_or_id(&self) -> Option<&str> {
        let Some(pairs) = self.pairs() else { return self.text() };
        let named = pairs.iter().find(|(key, _)| matches!(key.text(), Some("id" | "uid" | "ID")));
        match (named, pairs) {
            (Some((_, id)), _) => id.text(),
            (None, [(key, _)]) => key.text().filter(|key| crate::model::id::looks_like_id(key)),
            (None, _) => None,
        }
    }

    /// The value of `key`, which must match exactly.
    pub fn get(&self, key: &str) -> Option<&Node<'a>> {
        self.pairs()?.iter().find(|(own, _)| own.text() == Some(key)).map(|(_, value)| value)
    }

    /// The text under `key`. Empty if there is none.
    pub fn text_of(&self, key: &str) -> &str {
        self.get(key).and_then(Node::text).unwrap_or_default()
    }

    pub fn items_of(&self, key: &str) -> &[Node<'a>] {
        self.get(key).map_or(&[], Node::items)
    }

    /// Each key that is text, with its value.
    pub fn named_pairs(&self) -> impl Iterator<Item = (&str, &Node<'a>)> {
        let pairs = self.pairs().unwrap_or_default().iter();
        pairs.filter_map(|(key, value)| Some((key.text()?, value)))
    }

    /// The value as text. A list of texts is joined with commas.
    pub fn joined(&self) -> String {
        self.items().iter().filter_map(Node::text).collect::<Vec<_>>().join(", ")
    }

    /// All keys and texts at any depth, as in `{limit: [1, 2]}`. Empty for an empty value.
    pub fn flattened(&self) -> String {
        let (parts, brackets): (Vec<_>, _) = match &self.value {
            Value::Null => return String::new(),
            Value::Text(text) => return text.trim().into(),
            Value::List(items) => (items.iter().map(Node::flattened).collect(), ["[", "]"]),
            Value::Map(pairs) => {
                let pair =
                    |(key, value): &Pair| format!("{}: {}", key.flattened(), value.flattened());
                // The order of keys means nothing, and some tools sort them when they save.
                let mut pairs: Vec<_> = pairs.iter().map(pair).collect();
                pairs.sort();
                (pairs, ["{", "}"])
            }
        };
        if parts.is_empty() { String::new() } else { brackets.join(&parts.join(", ")) }
    }

    /// Whether `joined` gives all of the value.
    pub fn is_plain(&self) -> bool {
        self.items().iter().all(|item| matches!(item.value, Value::Null | Value::Text(_)))
    }

    pub fn pairs(&self) -> Option<&[Pair<'a>]> {
        match &self.value {
            Value::Map(pairs) => Some(pairs),
            _ => None,
        }
    }

    /// The items of a list. Any other value counts as a list of one item, and null as an empty
    /// list.
    pub fn items(&self) -> &[Node<'a>] {
        match &self.value {
            Value::Null => &[],
            Value::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }
}

/// Each document of `text`.
// @req SCS-SPEC-003, SCS-SPEC-006
pub fn parse<'a>(file: &str, text: &'a str) -> Result<Vec<Node<'a>>, Diagnostic> {
    let lines = Lines::new(text);
    if let Some((at, message)) = over_limit(text.as_bytes()) {
        return Err(Diagnostic::at(file, lines.number(at), message));
    }
    let explain = |error| explain(file, text, &lines, &error);
    let mut first = TreeBuilder::new(text, &lines, Vec::new());
    let documents = first.documents().map_err(explain)?;
    if first.retyped.is_empty() {
        return Ok(documents);
    }
    drop(documents);
    TreeBuilder::new(text, &lines, first.retyped).documents().map_err(explain)
}

/// Rewrites JSON's surrogate pairs, which the parser rejects: `\ud83d\uded2` becomes `\U0001f6d2`.
/// `None` if `text` has none.
pub fn join_surrogates(text: &str) -> Option<String> {
    let unit = |escape: Option<&str>| u16::from_str_radix(escape?.strip_prefix("\\u")?, 16).ok();
    let mut joined = String::new();
    let mut rest = text;
    while let Some(at) = rest.find('\\') {
        joined.push_str(&rest[..at]);
        rest = &rest[at..];
        let pair = unit(rest.get(..6)).zip(unit(rest.get(6..12)));
        let character =
            pair.and_then(|pair| char::decode_utf16(<[u16; 2]>::from(pair)).next()?.ok());
        let length = if let Some(character) = character.filter(|c| c.len_utf16() == 2) {
            joined.push_str(&format!("\\U{:08x}", u32::from(character)));
            12
        } else {
            let length = if rest.starts_with(r"\\") { 2 } else { 1 };
            joined.push_str(&rest[..length]);
            length
        };
        rest = &rest[length..];
    }
    joined.push_str(rest);
    (joined != text).then_some(joined)
}

/// The offset at which `text` goes over a limit, and a message that names the limit.
///
/// The parser holds a whole document in memory before we see any of it, so this must estimate from
/// the bytes. It also counts the punctuation in prose, and resets the depth at each item of a block
/// list.
fn over_limit(text: &[u8]) -> Option<(usize, String)> {
    let mut depth = 0usize;
    let mut values = 0;
    for (at, byte) in text.iter().enumerate() {
        let rest = &text[at + 1..];
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'\n' if rest[indent(rest)..].starts_with(b"- ") => depth = 0,
            _ => {}
        }
        if matches!(text[at..], [b',' | b'[' | b'{', ..] | [b':' | b'-' | b'?', b' ' | b'\n', ..]) {
            values += 1;
        }
        if depth > MAX_FLOW_DEPTH {
            return Some((at, format!("brackets nest deeper than the limit of {MAX_FLOW_DEPTH}")));
        }
        if values > MAX_VALUES {
            return Some((at, format!("more values than the limit of {MAX_VALUES}")));
        }
    }
    None
}

fn explain(file: &str, text: &str, lines: &Lines, error: &serde_yaml::Error) -> Diagnostic {
    let cause = error.to_string();
    let cause = match cause.as_str() {
        "repetition limit exceeded" => alias_limit(),
        _ if cause.starts_with("recursion limit exceeded") => {
            "nests deeper than the limit of 128 levels".into()
        }
        _ if cause.contains(&alias_limit()) => alias_limit(),
        _ => format!("invalid YAML: {cause}"),
    };
    // For a forbidden character, `serde_yaml` gives only an offset.
    let offset = cause.rsplit_once(" at position ").and_then(|(_, at)| at.parse().ok());
    let line = match (offset, error.location()) {
        (Some(offset), _) => Some(lines.number(offset)),
        (None, place) => place.map(|place| (place.line() as u32).min(lines.number(text.len()))),
    };
    let hint = line.and_then(|line| invisible_cause(lines, line)).unwrap_or_default();
    Diagnostic { line, ..Diagnostic::in_file(file, format!("{cause}{hint}")) }
}

/// A hint about a tab or a no-break space, which an editor does not show. The parser may report the
/// line after it.
fn invisible_cause(lines: &Lines, number: u32) -> Option<String> {
    if lines.get(number)?.trim_start_matches(' ').starts_with('\t') {
        return Some("; indent with spaces, not tabs".into());
    }
    let has_hard_space = |&number: &u32| {
        lines.get(number).is_some_and(|line| {
            line.trim_start_matches([' ', '-']).starts_with('\u{a0}') || line.contains(":\u{a0}")
        })
    };
    let number = [number.saturating_sub(1), number].into_iter().find(has_hard_space)?;
    Some(format!("; line {number} has a no-break space where YAML needs a plain one"))
}

fn alias_limit() -> String {
    format!("aliases expand past the limit of {} MiB or 100 uses per node", MAX_ALIAS_BYTES >> 20)
}

struct TreeBuilder<'a, 'l> {
    text: &'a str,
    lines: &'l Lines<'a>,
    /// The line of the latest scalar whose position is known.
    line: u32,
    nodes_read: usize,
    /// The numbers, in reading order, of the nodes that the parser gave as numbers or booleans.
    retyped: Vec<usize>,
    bytes_left: usize,
}

impl<'a, 'l> TreeBuilder<'a, 'l> {
    fn new(text: &'a str, lines: &'l Lines<'a>, retyped: Vec<usize>) -> Self {
        // An upper bound for the tree without aliases. Real files have far fewer than one node for
        // every four bytes.
        let unexpanded = text.len() + text.len() / 4 * size_of::<Node>();
        Self {
            text,
            lines,
            line: 1,
            nodes_read: 0,
            retyped,
            bytes_left: unexpanded + MAX_ALIAS_BYTES,
        }
    }

    fn documents(&mut self) -> Result<Vec<Node<'a>>, serde_yaml::Error> {
        let documents = serde_yaml::Deserializer::from_str(self.text);
        documents.map(|document| self.deserialize(document)).collect()
    }

    fn node<E: de::Error>(&mut self, line: Option<u32>, value: Value<'a>) -> Result<Node<'a>, E> {
        let text = if let Value::Text(text) = &value { text.len() } else { 0 };
        let left = self.bytes_left.checked_sub(size_of::<Node>() + text);
        self.bytes_left = left.ok_or_else(|| E::custom(alias_limit()))?;
        Ok(Node { line: line.unwrap_or(self.line), value })
    }

    fn retype<E: de::Error>(&mut self) -> Result<Node<'a>, E> {
        self.retyped.push(self.nodes_read);
        self.node(None, Value::Null)
    }
}

impl<'a> DeserializeSeed<'a> for &mut TreeBuilder<'a, '_> {
    type Value = Node<'a>;

    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Node<'a>, D::Error> {
        self.nodes_read += 1;
        match self.retyped.binary_search(&self.nodes_read) {
            Ok(_) => deserializer.deserialize_str(self),
            Err(_) => deserializer.deserialize_any(self),
        }
    }
}

macro_rules! retype {
    ($($visit:ident($scalar:ty))+) => {$(
        fn $visit<E: de::Error>(self, _: $scalar) -> Result<Node<'a>, E> {
            self.retype()
        }
    )+};
}

impl<'a> Visitor<'a> for &mut TreeBuilder<'a, '_> {
    type Value = Node<'a>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any YAML value")
    }

    retype!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_u128(u128) visit_f64(f64));

    fn visit_unit<E: de::Error>(self) -> Result<Node<'a>, E> {
        self.node(None, Value::Null)
    }

    fn visit_none<E: de::Error>(self) -> Result<Node<'a>, E> {
        self.visit_unit()
    }

    fn visit_borrowed_str<E: de::Error>(self, text: &'a str) -> Result<Node<'a>, E> {
        let offset = text.as_ptr().addr().wrapping_sub(self.text.as_ptr().addr());
        if offset < self.text.len() {
            self.line = self.lines.number(offset);
        }
        self.node(None, Value::Text(text.into()))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Node<'a>, E> {
        self.node(None, Value::Text(text.to_owned().into()))
    }

    fn visit_seq<A: de::SeqAccess<'a>>(self, mut list: A) -> Result<Node<'a>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(&mut *self)? {
            items.push(item);
        }
        self.node(items.first().map(|item| item.line), Value::List(items))
    }

    fn visit_map<A: de::MapAccess<'a>>(self, mut map: A) -> Result<Node<'a>, A::Error> {
        let mut pairs = Vec::new();
        while let Some(key) = map.next_key_seed(&mut *self)? {
            pairs.push((key, map.next_value_seed(&mut *self)?));
        }
        self.node(pairs.first().map(|(key, _)| key.line), Value::Map(pairs))
    }

    /// A `!tag` is ignored, and its value is read.
    fn visit_enum<A: de::EnumAccess<'a>>(self, tagged: A) -> Result<Node<'a>, A::Error> {
        tagged.variant::<de::IgnoredAny>()?.1.newtype_variant_seed(self)
    }
}
