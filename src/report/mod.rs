//! Query results to text and files, and the gates that judge them. No SQL and no I/O.

mod csv;
mod findings;
pub mod gates;
mod github;
mod html;
pub mod impact;
mod markdown;
mod matrix;
mod sarif;
pub mod text;

use serde::Serialize;

use crate::model::{Extent, Report, ReportFormat};

/// Only the text format holds colour codes. `prefix` leads from the repository to the project's
/// root, for the formats that a forge resolves against its checkout.
// @req SCS-CLI-001, SCS-REP-001, SCS-REP-002
pub fn render(report: &Report, format: ReportFormat, prefix: &str) -> String {
    match format {
        ReportFormat::Text => text::report(report),
        ReportFormat::Json => json(report),
        ReportFormat::Markdown => markdown::report(report),
        ReportFormat::Csv => csv::report(report),
        ReportFormat::Html => html::report(report),
        ReportFormat::Sarif => json(&sarif::log(report, prefix)),
        ReportFormat::Github => github::commands(report, prefix),
    }
}

/// What `render` needs for this format.
pub fn extent(format: ReportFormat) -> Extent {
    match format {
        ReportFormat::Text | ReportFormat::Sarif | ReportFormat::Github => Extent::Findings,
        ReportFormat::Json | ReportFormat::Markdown | ReportFormat::Csv | ReportFormat::Html => {
            Extent::All
        }
    }
}

fn json(value: &impl Serialize) -> String {
    // Our types have text keys and finite numbers, so this cannot fail.
    serde_json::to_string_pretty(value).unwrap_or_default() + "\n"
}

/// `writeln!` to a `String`, which cannot fail.
macro_rules! line_to {
    ($out:expr) => { $out.push('\n') };
    ($out:expr, $($format:tt)+) => {{
        let _ = std::fmt::Write::write_fmt(&mut $out, format_args!($($format)+));
        $out.push('\n');
    }};
}
pub(crate) use line_to;

/// Project text never reaches a report with an escape character in it, so any are our colours.
pub fn uncoloured(report: String) -> String {
    if report.contains('\x1b') { anstream::adapter::strip_str(&report).to_string() } else { report }
}
