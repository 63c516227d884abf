//! Reads several files, of any format, as one set of entries.

use std::collections::HashMap;

use super::entry::{Definition, Document, Spec};
use super::format::Format;
use crate::model::{Diagnostic, EntryKind, Error, Result};
use crate::text::decode;

pub const MAX_SPEC_BYTES: u64 = 64 << 20;

pub struct SpecReader {
    kind: EntryKind,
    spec: Spec,
}

impl SpecReader {
    pub fn new(kind: EntryKind) -> Self {
        Self { kind, spec: Spec::default() }
    }

    /// Adds a file. If it holds one entry and no id, the entry is called `default_id`.
    // @req SCS-SPEC-001
    pub fn read(&mut self, file: &str, bytes: &[u8], default_id: Option<&str>) {
        let Self { kind, ref mut spec } = *self;
        let decoded = decode(bytes);
        if let Some(encoding) = decoded.guess {
            let message =
                format_args!("not valid UTF-8, so read as {encoding}; save it as UTF-8 to be sure");
            spec.warnings.push(Diagnostic::in_file(file, message));
        }
        let entries_before = spec.entries.len();
        (Format::of_named(file).read)(
            &Document { file, text: &decoded.text, kind, default_id },
            spec,
        );
        if spec.entries.len() == entries_before {
            spec.warnings.push(Diagnostic::in_file(file, format_args!("holds no {kind}")));
        }
    }

    /// The entries, or else every error in every file.
    // @req SCS-SPEC-003
    pub fn finish(mut self) -> Result<Spec> {
        let mut errors = duplicates(&self.spec.ids);
        errors.append(&mut self.spec.errors);
        errors.sort_by(|a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        Error::unless_any(errors, self.spec)
    }
}

fn duplicates(definitions: &[Definition]) -> Vec<Diagnostic> {
    let mut latest = HashMap::new();
    let mut errors = Vec::new();
    for definition @ Definition { id, file, line } in definitions {
        if let Some(earlier) = latest.insert(id, definition) {
            let message =
                format_args!("{id}: duplicate id; it is also at {}:{}", earlier.file, earlier.line);
            errors.push(Diagnostic::at(file, *line, message));
        }
    }
    errors
}
