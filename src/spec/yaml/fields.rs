//! The fields of one entry. Keys match in any case and spelling style, and each error names the
//! entry and its line.

use std::collections::HashSet;
use std::fmt::Display;

use jiff::Timestamp;

use super::tree::{Node, Pair, Value};
use crate::model::Diagnostic;
use crate::spec::date;
use crate::spec::parsed::{Parsed, Remark};
use crate::text::loose;

const MERGE_KEY: &str = "<<";

pub struct Fields<'n, 'a> {
    file: &'n str,
    line: u32,
    /// What to call the entry in a message.
    pub label: String,
    fields: Vec<Field<'n, 'a>>,
    parsed: &'n mut Parsed,
}

struct Field<'n, 'a> {
    key: &'n str,
    name: String,
    line: u32,
    value: &'n Node<'a>,
    merged: bool,
}

/// A field's text and its line.
pub type TextAt<'n> = (&'n str, u32);

impl<'n, 'a> Fields<'n, 'a> {
    pub fn new(file: &'n str, line: u32, pairs: &'n [Pair<'a>], parsed: &'n mut Parsed) -> Self {
        let mut fields = Vec::new();
        gather(pairs, false, &mut fields);
        Self { file, line, label: "this entry".into(), fields, parsed }
    }

    /// The first of `names` that has a value.
    // @req SCS-SPEC-002
    pub fn text(&mut self, names: &[&str]) -> Option<TextAt<'n>> {
        names.iter().find_map(|name| self.named(name))
    }

    fn named(&mut self, name: &str) -> Option<TextAt<'n>> {
        let wanted = loose(name);
        let mut matches = self.fields.iter().filter(|field| field.name == wanted);
        let &Field { line, value, .. } = matches.next()?;
        // A repeated key usually means a forgotten dash, and a whole entry would be lost without
        // this error.
        if let Some(again) = matches.find(|field| !field.merged).map(|field| field.line) {
            self.error(again, format_args!("`{name}` is given twice; the first is on line {line}"));
        }
        if matches!(value.value, Value::List(_) | Value::Map(_)) {
            self.error(line, format_args!("`{name}` must be text; put quotes around it"));
            return Some(("", line));
        }
        value.text().filter(|text| !text.is_empty()).map(|text| (text, line))
    }

    /// As `text`, but a list of texts is allowed too, and any other value is ignored.
    pub fn joined(&self, name: &str) -> Option<String> {
        let field = self.fields.iter().find(|field| field.name == name)?;
        Some(field.value.joined()).filter(|text| !text.is_empty())
    }

    pub fn required(&mut self, names: &[&str]) -> Option<TextAt<'n>> {
        let found = self.text(names);
        if found.is_none() {
            self.lacks(names.first().unwrap_or(&""));
        }
        found.filter(|(text, _)| !text.is_empty())
    }

    pub fn lacks(&mut self, name: &str) {
        self.error(self.line, format_args!("`{name}` is missing"));
    }

    pub fn date(&mut self, name: &str) -> Option<Timestamp> {
        let (text, line) = self.named(name).filter(|(text, _)| !text.is_empty())?;
        date::parse(text)
            .map_err(|why| self.error(line, format_args!("{name} `{text}` {why}")))
            .ok()
    }

    pub fn error(&mut self, line: u32, message: impl Display) {
        self.parsed.errors.push(Diagnostic::at(
            self.file,
            line,
            format_args!("{}: {message}", self.label),
        ));
    }

    pub fn warn(&mut self, line: Option<u32>, message: impl Display) {
        let warning = Diagnostic::at(
            self.file,
            line.unwrap_or(self.line),
            format_args!("{}: {message}", self.label),
        );
        self.parsed.remarks.push(Remark { topic: message.to_string(), warning });
    }

    /// Each key as it was written, with its value. The entry's own keys override those merged in
    /// with `<<`.
    pub fn all(&self) -> impl Iterator<Item = (&'n str, &'n Node<'a>)> {
        let mut seen = HashSet::new();
        self.fields
            .iter()
            .filter(move |field| field.key != MERGE_KEY && seen.insert(&field.name))
            .map(|field| (field.key, field.value))
    }
}

/// The entry's own fields come first, so they override those merged in with `<<`.
fn gather<'n, 'a>(pairs: &'n [Pair<'a>], merged: bool, fields: &mut Vec<Field<'n, 'a>>) {
    let field = |(key, value): &'n Pair<'a>| {
        Some(Field { key: key.text()?, name: loose(key.text()?), line: key.line, value, merged })
    };
    fields.extend(pairs.iter().filter_map(field));
    for (_, sources) in pairs.iter().filter(|(key, _)| key.text() == Some(MERGE_KEY)) {
        for source in sources.items().iter().filter_map(Node::pairs) {
            gather(source, true, fields);
        }
    }
}
