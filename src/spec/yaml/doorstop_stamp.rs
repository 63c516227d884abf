//! Doorstop's stamps. A stamp is the SHA-256 of an item's id, text, references, links and reviewed
//! attributes, each as Python prints it.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE;
use sha2::{Digest, Sha256};

use super::tree::{Node, Value};

/// Each attribute whose type is in doubt doubles the number of stamps. More are taken as unquoted.
const MAX_STAMPS: usize = 32;
/// Doorstop before version 2 wrote MD5 sums of this length, which we cannot check.
const MD5_DIGITS: usize = 32;

pub struct StampedItem {
    /// What comes before the links.
    start: String,
    /// The ways in which what comes after the links may be printed.
    ends: Vec<String>,
}

impl StampedItem {
    /// `markdown` is the text below the front matter, if the item is a Markdown file.
    // @req SCS-SPEC-035
    pub fn new(id: &str, item: &Node, markdown: Option<&str>, reviewed_keys: &[String]) -> Self {
        let raw = |key| item.get(key).map_or("", untrimmed);
        let (header, text) = markdown.map_or((raw("header"), raw("text")), header_and_text);
        let start = [id, &normalised(text), item.text_of("ref"), &references(item)].concat();
        let mut ends = vec![String::new()];
        for key in reviewed_keys {
            let mut forms = match (key.as_str(), item.get(key)) {
                ("text", _) => vec![printed("doorstop.core.types.Text", &normalised(text))],
                ("header", _) => vec![printed("doorstop.core.types.Text", &normalised(header))],
                ("level", _) => vec![printed("doorstop.core.types.Level", item.text_of(key))],
                ("active" | "normative", None) => vec![printed("bool", "True")],
                ("derived", None) => vec![printed("bool", "False")],
                (_, None) => continue,
                (_, Some(value)) => vec![attribute(value, plain_scalar), attribute(value, quoted)],
            };
            forms.dedup();
            forms.truncate(MAX_STAMPS / ends.len());
            ends = ends
                .iter()
                .flat_map(|end| forms.iter().map(move |own| [end, own.as_str()].concat()))
                .collect();
        }
        Self { start, ends }
    }

    /// The stamps that fit the item with these `links`. Our YAML tree does not say whether `1` was
    /// in quotes, and Python prints the number and the text differently. So both fit.
    pub fn stamps(&self, links: &[&str]) -> Vec<String> {
        let mut links = links.to_vec();
        links.sort_by_cached_key(|link| sort_key(link));
        links.dedup_by_key(|link| sort_key(link));
        let stamp = |end: &String| {
            URL_SAFE.encode(Sha256::digest(
                [&self.start, &links.concat(), end].map(String::as_str).concat(),
            ))
        };
        self.ends.iter().map(stamp).collect()
    }
}

/// Whether `value` is a stamp that can be checked. `true` means "reviewed as it is now".
pub fn is_stamp(value: &str) -> bool {
    let is_md5 = value.len() == MD5_DIGITS && value.chars().all(|c| c.is_ascii_hexdigit());
    !value.is_empty() && boolean(value).is_none() && !is_md5
}

/// A yes or a no, as Doorstop's YAML 1.1 spells them.
pub fn boolean(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" => Some(true),
        "false" | "no" | "off" => Some(false),
        _ => None,
    }
}

fn untrimmed<'n>(node: &'n Node) -> &'n str {
    if let Value::Text(text) = &node.value { text } else { "" }
}

/// Only a heading of the first level is the header of a Markdown item.
fn header_and_text(markdown: &str) -> (&str, &str) {
    let markdown = markdown.trim();
    let (first, rest) = markdown.split_once('\n').unwrap_or((markdown, ""));
    match first.strip_prefix('#').filter(|header| header.starts_with(char::is_whitespace)) {
        Some(header) => {
            let blank = rest.split_inclusive('\n').take_while(|line| line.trim().is_empty());
            (header.trim(), &rest[blank.map(str::len).sum()..])
        }
        None => ("", markdown),
    }
}

fn normalised(text: &str) -> String {
    text.trim_matches('\n').split('\n').map(str::trim_end).collect::<Vec<_>>().join("\n")
}

/// Doorstop sorts links by their prefix in lower case, and then by their number or name.
fn sort_key(link: &str) -> (String, Option<u64>, String) {
    let (prefix, own) = link.rsplit_once(['-', '_', '.']).unwrap_or_else(|| {
        link.split_at(link.trim_end_matches(|c: char| c.is_ascii_digit()).len())
    });
    let number = own.parse().ok();
    (prefix.to_lowercase(), number, if number.is_some() { "" } else { own }.into())
}

/// The list under `references`, as in `[{'type': 'file', 'path': 'a.py'}]`.
fn references(item: &Node) -> String {
    let reference = |node: &Node| {
        let pair = |key| {
            let value = untrimmed(node.get(key)?);
            Some(format!("'{key}': {}", literal(if key == "path" { value.trim() } else { value })))
        };
        let pairs: Vec<_> =
            ["type", "path", "keyword", "sha"].into_iter().filter_map(pair).collect();
        format!("{{{}}}", pairs.join(", "))
    };
    let all: Vec<_> = item.items_of("references").iter().map(reference).collect();
    if all.is_empty() { String::new() } else { format!("[{}]", all.join(", ")) }
}

/// `text` as a string literal of Python.
fn literal(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('\n', r"\n").replace('\t', r"\t");
    if text.contains('\'') && !text.contains('"') {
        format!("\"{escaped}\"")
    } else {
        format!("'{}'", escaped.replace('\'', r"\'"))
    }
}

/// The value of a reviewed attribute. `scalar` prints each text in it.
fn attribute(node: &Node, scalar: fn(&str) -> String) -> String {
    let each = |node| attribute(node, scalar);
    match &node.value {
        Value::Null => printed("NoneType", "None"),
        Value::Text(text) => scalar(text),
        Value::List(items) => format!(r"\L{}", items.iter().map(each).collect::<String>()),
        Value::Map(pairs) => {
            let mut pairs = Vec::from_iter(pairs);
            pairs.sort_by_key(|(key, _)| key.text());
            format!(r"\D{}", pairs.into_iter().map(|(_, value)| each(value)).collect::<String>())
        }
    }
}

fn quoted(text: &str) -> String {
    printed("str", text)
}

/// A text without quotes, with the type that YAML gives it.
fn plain_scalar(text: &str) -> String {
    let is_date = text.len() == "2026-01-31".len() && text.parse::<jiff::civil::Date>().is_ok();
    match (boolean(text), text.parse::<i64>(), text.parse::<f64>()) {
        (Some(is_true), ..) => printed("bool", if is_true { "True" } else { "False" }),
        (_, Ok(number), _) => printed("int", &number.to_string()),
        (.., Ok(number)) if text.contains('.') => printed("float", &format!("{number:?}")),
        _ if is_date => printed("datetime.date", text),
        _ => quoted(text),
    }
}

fn printed(class: &str, value: &str) -> String {
    format!(r"\T<class '{class}'>\V{}", value.replace('\\', r"\\"))
}
