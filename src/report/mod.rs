//! Turns query results into text and files, and judges them by the gates.
//!
//! `findings` says what is wrong, `formats` writes a scan's report, and `gates` decides whether the
//! scan fails. `summary` is the report on one screen. `doctor`, `impact`, `lists`, `show`,
//! `suggestions`, `questions` and `task_evidence` write the output of the other commands.
//! `revision` is the part of `impact` that compares texts and fields. `layout` fits text to a
//! terminal. Nothing here uses SQL or does I/O.

mod baseline;
pub mod doctor;
mod findings;
mod formats;
pub mod gates;
pub mod impact;
mod layout;
pub mod lists;
pub mod questions;
mod revision;
pub mod show;
mod styles;
pub mod suggestions;
pub mod summary;
pub mod task_evidence;

pub use baseline::Baseline;
pub use findings::{Finding, describe, findings, gaps, gaps_of, orphans, orphans_among};
pub use formats::{Checkout, badge, escape as escape_markdown, text};

use formats::{csv, github, html, markdown, mermaid, sarif};
use gates::Verdict;

use crate::model::{Report, ReportDetail, ReportFormat};
use crate::text::json;

/// Writes the report. Only the text and the summary have colour codes. `arguments` are the user's
/// options for the project, each with a space in front.
// @req SCS-CLI-001, SCS-REP-001, SCS-REP-002
pub fn render(
    report: &Report,
    format: ReportFormat,
    checkout: &Checkout,
    verdict: &Verdict,
    arguments: &str,
) -> String {
    match format {
        ReportFormat::Text => {
            let findings = findings(report);
            text::report(report, &findings)
                + &summary::render(report, &findings, verdict, arguments)
        }
        ReportFormat::Summary => summary::render(report, &findings(report), verdict, arguments),
        ReportFormat::Baseline => baseline::text::render(report),
        ReportFormat::Badge => badge::badge(report, verdict),
        ReportFormat::Json => json(report),
        ReportFormat::Markdown => markdown::report(report),
        ReportFormat::Csv => csv::report(report),
        ReportFormat::Html => html::report(report),
        ReportFormat::Mermaid => mermaid::graph(report),
        ReportFormat::Sarif => json(&sarif::log(report, checkout, verdict)),
        ReportFormat::Github => github::commands(report, checkout, verdict),
    }
}

/// What `render` needs for this format.
pub fn detail(format: ReportFormat) -> ReportDetail {
    match format {
        ReportFormat::Text | ReportFormat::Summary => ReportDetail::Tasks,
        ReportFormat::Baseline
        | ReportFormat::Sarif
        | ReportFormat::Github
        | ReportFormat::Mermaid
        | ReportFormat::Badge => ReportDetail::Findings,
        ReportFormat::Json | ReportFormat::Markdown | ReportFormat::Csv | ReportFormat::Html => {
            ReportDetail::All
        }
    }
}

pub fn has_dates(format: ReportFormat) -> bool {
    format == ReportFormat::Json
}

/// Removes the colours. Escape characters in project text are never printed, so every one in
/// `report` is ours.
pub fn uncoloured(report: String) -> String {
    if report.contains('\x1b') { anstream::adapter::strip_str(&report).to_string() } else { report }
}
