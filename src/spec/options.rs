//! Matches `--column` and `--sheet` with the headers and sheets of the documents.

use std::collections::BTreeSet;

use super::columns::names_header;
use super::parsed::Parsed;
use super::shared_entry::SharedEntry;
use crate::model::{Column, Diagnostic};
use crate::text::{loose, shortened};

const MAX_LIST_BYTES: usize = 400;

pub(super) fn names_sheet(name: &str, sheet: &str) -> bool {
    loose(name) == loose(sheet)
}

/// An error for each option that fits nothing in any of `documents`. The option is a typo, or the
/// column has been renamed, and some other column would be read in its place.
// @req SCS-SPEC-027
pub fn unfitted(
    columns: &[(Column, String)],
    sheets: &[String],
    documents: &[&Parsed<SharedEntry>],
) -> Vec<Diagnostic> {
    let headers: BTreeSet<_> = documents.iter().flat_map(|parsed| &parsed.headers).collect();
    let tabs: BTreeSet<_> = documents.iter().flat_map(|parsed| &parsed.sheets).collect();
    let bad_columns = columns
        .iter()
        .filter(|(_, name)| !headers.iter().any(|header| names_header(name, header)))
        .map(|(column, name)| error(&format!("--column {column}={name}"), "header", &headers));
    let bad_sheets = sheets
        .iter()
        .filter(|name| !tabs.iter().any(|sheet| names_sheet(name, sheet)))
        .map(|name| error(&format!("--sheet {name}"), "sheet", &tabs));
    // With a wrong sheet there are no headers either.
    let bad_sheets: Vec<_> = bad_sheets.collect();
    if bad_sheets.is_empty() { bad_columns.collect() } else { bad_sheets }
}

fn error(option: &str, noun: &str, choices: &BTreeSet<&String>) -> Diagnostic {
    let quoted: Vec<_> = choices.iter().map(|choice| format!("`{choice}`")).collect();
    let advice = if quoted.is_empty() {
        format!("no document that was read has {noun}s, so drop the option")
    } else {
        format!("the {noun}s are {}", shortened(&quoted.join(", "), MAX_LIST_BYTES))
    };
    Diagnostic::new(format_args!("{option} fits no {noun}; {advice}"))
}
