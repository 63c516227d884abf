//! Reads the entries of one file, whatever its format.

use std::path::Path;

use super::discovery::announces;
use super::entry::{Document, Origin, Selection, SideDocument, blind_spot};
use super::foreign::ForeignFormat;
use super::format::{Claim, Format, IfEmpty};
use super::leftovers::{self, Notation};
use super::parsed::{Authority, Parsed};
use super::side_document;
use super::yaml::defines_requirements;
use crate::model::{Diagnostic, EntryKind};
use crate::text::{Bytes, classify, decode};

pub const HOW_TO_NUMBER: &str = "start each with one, as in `- FR-1: The cart MUST add up`";

#[derive(Default)]
pub struct Read {
    /// The name of the file's format. `None` if the file is no document that we can read. `parsed`
    /// then has no entries, but may say that some were lost.
    pub format: Option<&'static str>,
    /// If there are errors, the entries serve only to find duplicates.
    pub parsed: Parsed,
    /// The file has errors, or would have them if an option had named it.
    pub is_broken: bool,
}

impl Read {
    fn passed_over(parsed: Parsed) -> Self {
        Self { parsed, ..Self::default() }
    }
}

// @req SCS-SPEC-001, SCS-SPEC-010, SCS-SPEC-026
pub fn read(file: &str, bytes: &[u8], origin: Origin) -> Read {
    let foreign = ForeignFormat::of_content(Path::new(file), bytes);
    let is_aside = origin.side.is_some_and(|side| side != SideDocument::Perhaps);
    let mut read = match foreign {
        Some(_) if origin.selection != Selection::Named && is_aside => Read::default(),
        Some(foreign) if origin.selection != Selection::Named => {
            Read::passed_over(foreign.check(file, Some(bytes), origin))
        }
        _ => read_known(file, bytes, origin),
    };
    let is_plain_rst = foreign.is_some() && Format::of(Path::new(file)).is_some();
    if origin.selection == Selection::Named
        && (is_plain_rst || is_no_yaml_after_all(file, bytes, origin, &read))
    {
        let refusal = match foreign {
            Some(foreign) => foreign.refusal(file),
            None => Diagnostic::in_file(file, Format::unknown()),
        };
        read.parsed = Parsed { errors: vec![refusal], ..Parsed::default() };
        read.is_broken = true;
    }
    if origin.is_private {
        read.parsed.withhold_text(origin);
    }
    read
}

/// A named file with an unknown extension is tried as YAML. If that gives nothing, a message about
/// YAML would mislead.
fn is_no_yaml_after_all(file: &str, bytes: &[u8], origin: Origin, read: &Read) -> bool {
    let starts_list =
        || decode(bytes).text.lines().any(|line| line.starts_with(&format!("{}:", origin.kind)));
    Format::of(Path::new(file)).is_none()
        && !read.parsed.errors.is_empty()
        && read.parsed.entries.iter().all(|entry| entry.id.is_empty())
        && !starts_list()
        && !defines_requirements(bytes)
}

fn read_known(file: &str, bytes: &[u8], origin: Origin) -> Read {
    let Origin { kind, selection, .. } = origin;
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
    let text = (format.prepare)(&decoded.text);
    let document =
        Document { feature: feature.as_deref(), ..Document::new(file, bytes, &text, origin) };
    let is_recognised = is_expected || (format.recognises)(&decoded.text);
    let mut parsed = leftovers::read_and_check(&document, format.conventions, |document| {
        let mut parsed = Parsed::default();
        if is_recognised {
            (format.read)(document, &mut parsed);
        }
        parsed
    });
    // A tool's own markup outweighs the file's name.
    let is_announced = origin.side.is_some() && announces(file, &decoded.text);
    match side(plain, origin).filter(|_| !is_announced) {
        None => {}
        Some(SideDocument::Perhaps) => parsed.authority = Authority::Doubtful,
        Some(_) => return Read::passed_over(side_document::set_aside(&document, parsed)),
    }
    let is_empty = parsed.entries.is_empty() && parsed.errors.is_empty();
    if !is_recognised || (is_empty && !explain_emptiness(format, &document, &mut parsed)) {
        return Read::passed_over(parsed);
    }
    if let Some(encoding) = decoded.guess {
        let message =
            format_args!("not valid UTF-8, so read as {encoding}; save it as UTF-8 to be sure");
        parsed.warnings.insert(0, Diagnostic::in_file(file, message));
    }
    let is_broken = !parsed.errors.is_empty();
    if selection == Selection::Found {
        // No option named this file, so its errors become warnings and do not stop the scan.
        let errors = parsed.errors.drain(..).map(|error| skipped(error, kind));
        parsed.warnings.extend(errors);
        parsed.entries.retain(|entry| !entry.id.is_empty());
    }
    let has_left_layout = feature.is_some() && parsed.has_plain_ids();
    Read { format: Some(if has_left_layout { plain.name } else { format.name }), parsed, is_broken }
}

/// A file that must be valid, or that a tool's config file claims, is no side document.
fn side(format: &Format, origin: Origin) -> Option<SideDocument> {
    let is_claimed = is_expected(format, origin.selection) || origin.tool_config.is_some();
    if is_claimed || origin.kind == EntryKind::Task { None } else { origin.side }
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
            let message = format_args!(
                "this feature has no requirement with an id; {HOW_TO_NUMBER}, or leave it out with --exclude"
            );
            // A suspect says the same, and where.
            if !parsed.suspects.iter().any(|suspect| suspect.is_sure) {
                parsed.warnings.push(Diagnostic::in_file(file, message))
            }
        }
        IfEmpty::Ignore(_) => {
            // Rows or nodes that read as requirements show a document. A sentence of prose does
            // not.
            let has_lost_records = format.conventions.notation != Notation::Markdown
                && parsed.suspects.iter().any(|suspect| suspect.is_sure);
            return has_lost_records
                || parsed.warnings.iter().any(|warning| warning.blind_spot.is_some());
        }
        IfEmpty::Accept => {}
    }
    true
}

/// The result for a file whose bytes cannot be read.
// @req SCS-SPEC-011
pub fn unreadable(file: &str, origin: Origin, cause: &str) -> Read {
    if let Some(foreign) = ForeignFormat::of(Path::new(file))
        && origin.selection != Selection::Named
    {
        return Read::passed_over(foreign.check(file, None, origin));
    }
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
