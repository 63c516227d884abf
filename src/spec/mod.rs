//! YAML text to requirements and tasks, with line numbers. Knows nothing of disks, SQL or HTTP.

mod date;
mod entry;
mod fields;
mod layout;
#[cfg(test)]
mod tests;
pub mod yaml;

use std::collections::HashMap;
use std::ops::RangeInclusive;

use jiff::Timestamp;

pub use entry::{Body, text_fingerprint};
use fields::Fields;
use layout::{Form, Slot};

use crate::model::{Diagnostic, EntryKind, Error, Result};
use crate::text::{Lines, decode};

pub const MAX_YAML_BYTES: u64 = 64 << 20;

/// A requirement or a task, as its file gives it.
#[derive(Debug, PartialEq)]
pub struct Entry {
    pub id: String,
    pub file: String,
    pub lines: RangeInclusive<u32>,
    pub created_at: Option<Timestamp>,
    pub updated_at: Option<Timestamp>,
    pub body: Body,
}

#[derive(Debug, Default)]
pub struct Spec {
    pub entries: Vec<Entry>,
    pub warnings: Vec<Diagnostic>,
}

#[derive(Default)]
struct Findings {
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
}

/// Reads the entries of one or more files, which share one set of ids.
pub struct SpecReader {
    kind: EntryKind,
    entries: Vec<Entry>,
    first_uses: HashMap<String, (String, u32)>,
    findings: Findings,
}

impl SpecReader {
    pub fn new(kind: EntryKind) -> Self {
        Self {
            kind,
            entries: Vec::new(),
            first_uses: HashMap::new(),
            findings: Findings::default(),
        }
    }

    /// Adds a file. If it holds one entry and no id, the entry is called `default_id`.
    // @req SCS-SPEC-001, SCS-SPEC-003
    pub fn read(&mut self, file: &str, bytes: &[u8], default_id: Option<&str>) {
        let decoded = decode(bytes);
        if let Some(encoding) = decoded.guess {
            let message =
                format_args!("not valid UTF-8, so read as {encoding}; save it as UTF-8 to be sure");
            self.findings.warnings.push(Diagnostic::in_file(file, message));
        }
        let documents = match yaml::parse(file, &decoded.text) {
            Ok(documents) => documents,
            Err(error) => return self.findings.errors.push(error),
        };
        let (kind, before) = (self.kind, self.entries.len());
        let lines = Lines::new(&decoded.text);
        for document in &documents {
            match layout::slots(document, kind) {
                Ok(slots) => {
                    slots.iter().for_each(|slot| self.entry(file, &lines, slot, default_id))
                }
                Err(line) => {
                    let message = format_args!(
                        "expected entries under `{kind}:`, as a list or as a mapping by id"
                    );
                    self.findings.errors.push(Diagnostic::at(file, line, message));
                }
            }
        }
        if self.entries.len() == before {
            self.findings.warnings.push(Diagnostic::in_file(file, format_args!("holds no {kind}")));
        }
    }

    pub fn finish(mut self) -> Result<Spec> {
        self.findings.errors.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        Error::unless_any(
            self.findings.errors,
            Spec { entries: self.entries, warnings: self.findings.warnings },
        )
    }

    fn entry(&mut self, file: &str, lines: &Lines, slot: &Slot, default_id: Option<&str>) {
        let Some(pairs) = slot.node.pairs() else {
            let message = "an entry must be a mapping, with keys such as `id` and `title`";
            return self.findings.errors.push(Diagnostic::at(file, slot.line, message));
        };
        let mut fields = Fields::new(file, slot.line, pairs, &mut self.findings);
        let id = match (fields.text(&["id"]), slot.form) {
            (Some((id, line)), Form::Keyed(key)) if id != key => {
                return fields
                    .error(line, format_args!("its id `{id}` differs from its key `{key}`"));
            }
            (Some((id, _)), _) | (None, Form::Keyed(id)) => id,
            (None, Form::Alone) => default_id.unwrap_or_default(),
            (None, Form::Listed) => "",
        };
        if id.is_empty() {
            fields.lacks("id");
        } else if id.contains(char::is_control) {
            fields.error(slot.line, "its id must be one line of text");
        } else {
            fields.label = id.into();
            let first = self.first_uses.insert(id.into(), (file.into(), slot.line));
            if let Some((first_file, first_line)) = first {
                fields.error(
                    slot.line,
                    format_args!("duplicate id; it is also at {first_file}:{first_line}"),
                );
            }
        }
        let (created_at, updated_at) = (fields.date("createdAt"), fields.date("updatedAt"));
        let body = match self.kind {
            EntryKind::Requirement => entry::requirement(&mut fields, id, slot.form == Form::Alone),
            EntryKind::Task => entry::task(&mut fields),
        };
        let (id, file, lines) = (id.into(), file.into(), slot.line..=last_line(lines, slot));
        self.entries.extend(body.map(|body| Entry {
            id,
            file,
            lines,
            created_at,
            updated_at,
            body,
        }));
    }
}

/// Blank lines and comments between two entries belong to neither.
fn last_line(lines: &Lines, slot: &Slot) -> u32 {
    let following = (slot.line + 1..slot.next_line.unwrap_or(u32::MAX))
        .map_while(|number| Some((number, lines.get(number)?)))
        .take_while(|(_, line)| !line.starts_with("---"));
    let content =
        following.filter(|(_, line)| !matches!(line.trim().as_bytes(), [] | [b'-'] | [b'#', ..]));
    content.last().map_or(slot.line, |(number, _)| number)
}

/// Whether a file named like ours really lists requirements.
pub fn defines_requirements(bytes: &[u8]) -> bool {
    let text = decode(bytes).text;
    match yaml::parse("", &text) {
        Ok(documents) => documents.iter().any(layout::defines_requirements),
        // A fixture that is broken on purpose is a project all the same.
        Err(_) => {
            text.lines().any(|line| line.starts_with("requirements:") || line.starts_with("- id:"))
        }
    }
}
