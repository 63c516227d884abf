//! Reads the entries of one file, whatever its format.

use super::entry::{Document, Origin, Parsed, Selection, blind_spot, is_normative};
use super::format::{Claim, Format, IfEmpty};
use crate::model::{Diagnostic, EntryKind};
use crate::text::{Bytes, classify, decode};

#[derive(Default)]
pub struct Read {
    /// The name of the file's format. `None` if the file is clearly no document, and is ignored.
    pub format: Option<&'static str>,
    /// If there are errors, the entries serve only to find duplicates.
    pub parsed: Parsed,
    /// The file has errors, or would have them if an option had named it.
    pub is_broken: bool,
}

// @req SCS-SPEC-001, SCS-SPEC-010
pub fn read(file: &str, bytes: &[u8], origin: Origin) -> Read {
    let Origin { kind, selection, top, columns, reviewed_keys, .. } = origin;
    let plain = Format::of_named(file);
    if !plain.is_packed && !plain.is_expected_in_folders() && classify(bytes) == Bytes::Binary {
        return unreadable(file, origin, "it is not text");
    }
    let decoded = decode(if plain.is_packed { &[] } else { bytes });
    let (format, feature) = Format::claiming(file, &decoded.text, origin);
    let is_expected = is_expected(plain, selection) || matches!(format.claim, Claim::Content);
    if kind == EntryKind::Task && !format.has_tasks {
        return if is_expected {
            unreadable(file, origin, "tasks are read from YAML, JSON and Markdown")
        } else {
            Read::default()
        };
    }
    if !is_expected && !(format.recognises)(&decoded.text) {
        return Read::default();
    }
    let document = Document {
        file,
        bytes,
        text: &decoded.text,
        top,
        columns,
        reviewed_keys,
        kind,
        selection,
        feature: feature.as_deref(),
    };
    let mut parsed = Parsed::default();
    (format.read)(&document, &mut parsed);
    if parsed.entries.is_empty()
        && parsed.errors.is_empty()
        && !explain_emptiness(format, &document, &mut parsed)
    {
        return Read::default();
    }
    if let Some(encoding) = decoded.guess {
        let message =
            format_args!("not valid UTF-8, so read as {encoding}; save it as UTF-8 to be sure");
        parsed.warnings.insert(0, Diagnostic::in_file(file, message));
    }
    if origin.is_private {
        parsed.withhold_text();
    }
    let is_broken = !parsed.errors.is_empty();
    if selection == Selection::Found {
        // No option named this file, so its errors become warnings and do not stop the scan.
        let errors = parsed.errors.drain(..).map(|error| skipped(error, kind));
        parsed.warnings.extend(errors);
        parsed.entries.retain(|entry| !entry.id.is_empty());
    }
    let has_left_layout =
        feature.is_some() && parsed.entries.first().is_some_and(|entry| entry.feature.is_none());
    Read { format: Some(if has_left_layout { plain.name } else { format.name }), parsed, is_broken }
}

fn is_expected(format: &Format, selection: Selection) -> bool {
    selection == Selection::Named
        || (selection == Selection::Included && format.is_expected_in_folders())
}

/// Adds a warning or an error for a file with no entries. Returns whether the file still counts as
/// a document.
fn explain_emptiness(format: &Format, document: &Document, parsed: &mut Parsed) -> bool {
    let Document { file, kind, selection, .. } = *document;
    match format.if_empty {
        IfEmpty::Warn => {
            parsed.warnings.push(Diagnostic::in_file(file, format_args!("holds no {kind}")))
        }
        IfEmpty::Ignore(advice) if selection == Selection::Named => {
            parsed.errors.push(Diagnostic::in_file(file, format_args!("holds no {kind}; {advice}")))
        }
        IfEmpty::Ignore(_) if document.feature.is_some() && kind == EntryKind::Requirement => {
            parsed.warnings.push(without_ids(document))
        }
        IfEmpty::Ignore(_) => {
            let mut warnings =
                parsed.warnings.iter().chain(parsed.remarks.iter().map(|remark| &remark.warning));
            return warnings.any(|warning| warning.blind_spot.is_some());
        }
        IfEmpty::Accept => {}
    }
    true
}

/// The result for a file whose bytes cannot be read.
// @req SCS-SPEC-011
pub fn unreadable(file: &str, origin: Origin, cause: &str) -> Read {
    let format = Format::of_named(file);
    let mut parsed = Parsed::default();
    let problem = Diagnostic::in_file(file, cause);
    if is_expected(format, origin.selection) {
        parsed.errors.push(problem);
    } else {
        parsed.warnings.push(skipped(problem, origin.kind));
    }
    Read { format: Some(format.name), parsed, is_broken: true }
}

fn skipped(problem: Diagnostic, kind: EntryKind) -> Diagnostic {
    let message = format!("skipped: {}; mend it, or leave it out with --exclude", problem.message);
    Diagnostic { message, ..problem }.marking(blind_spot(kind))
}

/// The warning for a feature without ids. It is a blind spot only if the text already says MUST or
/// shall.
fn without_ids(document: &Document) -> Diagnostic {
    let message =
        "this feature has no requirement with an id; number them, or leave it out with --exclude";
    let warning = Diagnostic::in_file(document.file, message);
    if is_normative(document.text) { warning.marking(blind_spot(document.kind)) } else { warning }
}
