//! Decides which sheets of a workbook hold its requirements.
//!
//! People keep old versions in hidden sheets, and a change log or test cases beside the
//! requirements. Those sheets have ids and descriptions too, but only cite the requirements.

use std::collections::HashSet;

use super::rows::{Sheet, SheetContent};
use crate::model::{Diagnostic, id};
use crate::spec::columns;
use crate::spec::entry::{Document, Entry, Rank};
use crate::spec::leftovers::{cited, has_modal};
use crate::spec::options::names_sheet;
use crate::spec::parsed::{Parsed, Suspect};
use crate::text::loose;

const LOG_NAMES: [&str; 10] = [
    "changelog",
    "changes",
    "changehistory",
    "history",
    "revisions",
    "revisionhistory",
    "revisionlog",
    "versions",
    "versionhistory",
    "documenthistory",
];
const TEST_NAMES: [&str; 7] =
    ["test", "tests", "testcases", "testplan", "testresults", "testmatrix", "testlog"];
/// A change log starts with two of these columns.
const LOG_HEADERS: [&str; 6] = ["version", "revision", "rev", "date", "author", "changedby"];
const TEST_HEADERS: [&str; 5] = ["testid", "testcaseid", "testcase", "tcid", "test"];

pub struct Tab {
    pub name: String,
    pub is_hidden: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum SheetPurpose {
    Hidden,
    ChangeLog,
    Tests,
}

/// Reads a workbook. `fill` gives the rows of the tab at an index to a sheet.
// @req SCS-SPEC-027
pub fn read(
    document: &Document,
    tabs: &[Tab],
    parsed: &mut Parsed,
    mut fill: impl FnMut(usize, &mut Sheet) -> Result<(), String>,
) -> Result<(), String> {
    parsed.sheets.extend(tabs.iter().map(|tab| tab.name.clone()));
    let is_picked = |tab: &Tab| document.sheets.iter().any(|name| names_sheet(name, &tab.name));
    // `--sheet` may be meant for another workbook. This one is then read as usual.
    let has_picks = tabs.iter().any(is_picked);
    let mut contents = Vec::new();
    for (at, tab) in tabs.iter().enumerate().filter(|(_, tab)| !has_picks || is_picked(tab)) {
        let mut sheet = Sheet::new(document, Some(&tab.name));
        fill(at, &mut sheet)?;
        let mut content = sheet.finish();
        for entry in &mut content.parsed.entries {
            entry.sheet = Some(tab.name.clone());
        }
        contents.push((tab, content));
    }
    let has_main = contents.iter().any(|(tab, content)| {
        other_purpose(tab, content).is_none() && !content.parsed.entries.is_empty()
    });
    for (tab, content) in contents {
        match other_purpose(tab, &content) {
            Some(purpose) if !has_picks && (has_main || tab.is_hidden) => {
                set_aside(document, tab, purpose, &content.parsed.entries, parsed)
            }
            _ => append(content.parsed, parsed),
        }
    }
    Ok(())
}

/// What a sheet is, if it is not meant to define requirements.
fn other_purpose(tab: &Tab, content: &SheetContent) -> Option<SheetPurpose> {
    let name = id::slug(&tab.name).replace(|c: char| !c.is_alphabetic(), "");
    let headers: Vec<_> = content.headers.iter().map(|header| columns::plain(header)).collect();
    let starts_with = |count: usize, names: &[&str]| {
        headers
            .get(..count)
            .is_some_and(|first| first.iter().all(|header| names.contains(&header.as_str())))
    };
    if tab.is_hidden {
        Some(SheetPurpose::Hidden)
    } else if loose(&tab.name).contains("req") {
        None
    } else if LOG_NAMES.contains(&name.as_str())
        || (starts_with(2, &LOG_HEADERS) && columns::title(&content.headers).is_none())
    {
        Some(SheetPurpose::ChangeLog)
    } else if TEST_NAMES.contains(&name.as_str()) || starts_with(1, &TEST_HEADERS) {
        Some(SheetPurpose::Tests)
    } else {
        None
    }
}

/// A row of such a sheet is still unread if no other sheet has its id, and it reads as a
/// requirement. Any row of a hidden sheet does.
fn set_aside(
    document: &Document,
    tab: &Tab,
    purpose: SheetPurpose,
    entries: &[Entry],
    parsed: &mut Parsed,
) {
    // A test has an id of its own, and may well say what "should" happen.
    let is_sure = purpose != SheetPurpose::Tests;
    let name = &tab.name;
    let purpose = match purpose {
        SheetPurpose::Hidden => "hidden",
        SheetPurpose::ChangeLog => "a change log",
        SheetPurpose::Tests => "a list of tests",
    };
    let advice = "pick the sheets that count with --sheet";
    if !entries.is_empty() {
        let message = format_args!("sheet \"{name}\" is {purpose}, and is not read; {advice}");
        parsed.warnings.push(Diagnostic::in_file(document.file, message));
    }
    for entry in entries {
        let Some(body) = entry.as_requirement().filter(|body| body.state.is_none()) else {
            continue;
        };
        if tab.is_hidden || has_modal(&body.description) {
            let message = format_args!(
                "{} is only in sheet \"{name}\", which is {purpose} and is not read; {advice}",
                entry.id
            );
            let warning = document.blind_spot(entry.line(), message);
            // "FR-2 must now be fast" is about FR-2, whatever id its own row has.
            let subject = cited(&body.description)
                .filter(|id| !tab.is_hidden && body.description.starts_with(id));
            parsed.suspects.push(Suspect::new(
                document,
                subject.as_ref().unwrap_or(&entry.id),
                is_sure,
                warning,
            ));
        }
    }
}

fn append(mut sheet: Parsed, parsed: &mut Parsed) {
    let earlier: HashSet<_> = parsed.entries.iter().map(|entry| &entry.id).collect();
    // A later sheet that repeats an id probably traces or summarises the first, so this is no
    // duplicate.
    for entry in sheet.entries.iter_mut().filter(|entry| earlier.contains(&entry.id)) {
        entry.rank = Rank::Row;
    }
    parsed.entries.append(&mut sheet.entries);
    parsed.errors.append(&mut sheet.errors);
    parsed.warnings.append(&mut sheet.warnings);
    parsed.remarks.append(&mut sheet.remarks);
    parsed.suspects.append(&mut sheet.suspects);
    parsed.headers.append(&mut sheet.headers);
}
