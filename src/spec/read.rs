//! One file to its entries, whatever its format.

use super::entry::{Choice, Document, Parsed, blind_spot, is_normative};
use super::format::Format;
use crate::model::{Diagnostic, EntryKind};
use crate::text::{Bytes, classify, decode};

pub const MAX_SPEC_BYTES: u64 = 64 << 20;

pub struct Read {
    /// The name of its format. `None` if it is evidently not of any, and is passed over.
    pub format: Option<&'static str>,
    /// If there are errors, the entries serve only to find duplicates.
    pub parsed: Parsed,
}

// @req SCS-SPEC-001, SCS-SPEC-010
pub fn read(file: &str, bytes: &[u8], kind: EntryKind, choice: Choice) -> Read {
    let (format, feature) = Format::of_document(file, kind);
    if !format.is_structured && classify(bytes) == Bytes::Binary {
        return unreadable(file, kind, choice, "it is not text");
    }
    let decoded = decode(bytes);
    let passed_over = || Read { format: None, parsed: Parsed::default() };
    if choice == Choice::Found
        && kind == EntryKind::Requirement
        && !(format.recognises)(&decoded.text)
    {
        return passed_over();
    }
    let document =
        Document { file, text: &decoded.text, kind, choice, feature: feature.as_deref() };
    let mut parsed = Parsed::default();
    if let Some(encoding) = decoded.guess {
        let message =
            format_args!("not valid UTF-8, so read as {encoding}; save it as UTF-8 to be sure");
        parsed.warnings.push(Diagnostic::in_file(file, message));
    }
    (format.read)(&document, &mut parsed);
    let has_blind_spot = parsed.warnings.iter().any(|warning| warning.blind_spot.is_some());
    if parsed.entries.is_empty() && parsed.errors.is_empty() {
        if format.is_structured {
            parsed.warnings.push(Diagnostic::in_file(file, format_args!("holds no {kind}")));
        } else if choice == Choice::Named {
            parsed.errors.push(Diagnostic::in_file(
                file,
                format_args!("holds no {kind}; {}", how_to_write(kind)),
            ));
        } else if format.layout.is_some() && kind == EntryKind::Requirement {
            parsed.warnings.push(without_ids(&document));
        } else if !has_blind_spot {
            return passed_over();
        }
    }
    if choice == Choice::Found {
        // Nobody asked for this file, so it does not stop the scan.
        let errors = parsed.errors.drain(..).map(|error| skipped(error, kind));
        parsed.warnings.extend(errors);
        parsed.entries.retain(|entry| !entry.id.is_empty());
    }
    let is_plain = parsed.entries.first().is_some_and(|entry| entry.feature.is_none());
    let format = if is_plain { Format::of(file.as_ref()).unwrap_or(format) } else { format };
    Read { format: Some(format.name), parsed }
}

/// What becomes of a file whose bytes cannot be had.
// @req SCS-SPEC-011
pub fn unreadable(file: &str, kind: EntryKind, choice: Choice, cause: &str) -> Read {
    let format = Format::of_document(file, kind).0;
    let mut parsed = Parsed::default();
    let problem = Diagnostic::in_file(file, cause);
    if choice == Choice::Named || (choice == Choice::Included && format.is_structured) {
        parsed.errors.push(problem);
    } else {
        parsed.warnings.push(skipped(problem, kind));
    }
    Read { format: Some(format.name), parsed }
}

fn skipped(problem: Diagnostic, kind: EntryKind) -> Diagnostic {
    let message = format!("skipped: {}; mend it, or leave it out with --exclude", problem.message);
    Diagnostic { message, ..problem }.marking(blind_spot(kind))
}

pub fn how_to_write(kind: EntryKind) -> &'static str {
    match kind {
        EntryKind::Requirement => {
            "in Markdown, start a heading, list item or table row with an id such as `FR-1:`"
        }
        EntryKind::Task => "in Markdown, write each as `- [ ] text`",
    }
}

/// A feature that has no ids yet is fine, unless it already says what must be.
fn without_ids(document: &Document) -> Diagnostic {
    let message =
        "this feature has no requirement with an id; number them, or leave it out with --exclude";
    let warning = Diagnostic::in_file(document.file, message);
    if is_normative(document.text) { warning.marking(blind_spot(document.kind)) } else { warning }
}
