//! The tables of `list` and `files`.

use super::formats::text::standing;
use super::styles::{BAD, BOLD, DIM, GOOD, PLACE, WARNING};
use crate::model::{CoverageStatus, Requirement, SourceFile, Verification};
use crate::text::{counted, line_to, printable, unwrapped};

/// The widest that a column gets, so that one long id does not push every title off the screen.
const MAX_COLUMN: usize = 48;

// @req SCS-CLI-008
pub fn requirements(requirements: &[Requirement], total: u64) -> String {
    let standings: Vec<_> = requirements.iter().map(standing).collect();
    let ids = width(requirements.iter().map(|requirement| &requirement.id));
    let facts = width(standings.iter());
    let mut out = String::new();
    for (requirement, standing) in requirements.iter().zip(&standings) {
        let has_doubts = requirement.drift.is_some() || !requirement.traits.broken_links.is_empty();
        let style = match requirement.status {
            _ if requirement.state.is_some() => DIM,
            _ if requirement.verification == Some(Verification::Failed) => BAD,
            CoverageStatus::Missing => BAD,
            CoverageStatus::Covered if !has_doubts => GOOD,
            _ => WARNING,
        };
        let title = unwrapped(&requirement.title);
        let [id, title] = [&requirement.id, &title].map(|text| printable(text));
        line_to!(out, "{BOLD}{id:ids$}{BOLD:#}  {style}{standing:facts$}{style:#}  {title}");
    }
    let shown = requirements.len();
    let part = if shown as u64 == total { String::new() } else { format!("{shown} of ") };
    line_to!(out, "{DIM}{part}{}{DIM:#}", counted(total, "requirement"));
    out
}

// @req SCS-CLI-008
pub fn files(files: &[SourceFile]) -> String {
    let mut out = format!("{BOLD} Impl  Test Orphan  File{BOLD:#}\n");
    for SourceFile { path, r#impl: code, test, orphans, .. } in files {
        line_to!(out, "{code:5} {test:5} {orphans:6}  {PLACE}{}{PLACE:#}", printable(path));
    }
    let untraced = files.iter().filter(|file| file.annotations == 0).count();
    line_to!(out, "{DIM}{}, {untraced} with no annotation{DIM:#}", counted(files.len(), "file"));
    out
}

fn width<'t>(texts: impl Iterator<Item = &'t String>) -> usize {
    texts.map(|text| text.chars().count()).max().unwrap_or_default().min(MAX_COLUMN)
}
