//! Workflow commands, which GitHub Actions shows as annotations on a pull request.

use super::forge::{Checkout, ForgeFinding, forge_findings};
use super::overview::{overview, waived};
use crate::model::Report;
use crate::report::gates::Verdict;
use crate::text::{inert, line_to, printable};

// @req SCS-REP-002
pub fn commands(report: &Report, checkout: &Checkout, verdict: &Verdict) -> String {
    let mut out = String::new();
    for failure in verdict.failures_without_findings() {
        line_to!(out, "::error title=Requirements::{}", message(&failure.message));
    }
    for ForgeFinding { finding, path, level } in forge_findings(report, checkout, verdict) {
        let file = property(&path.to_string());
        let line = finding.line.unwrap_or(1);
        let title = finding.heading;
        line_to!(
            out,
            "::{level} file={file},line={line},title={title}::{}",
            message(&finding.sentences())
        );
    }
    // @req SCS-COV-016
    for waiver in &report.waivers {
        line_to!(out, "::notice title=Waived::{}", message(&waived(waiver)));
    }
    line_to!(
        out,
        "::notice title=Requirements::{}",
        message(overview(&report.stats).trim_end_matches('.'))
    );
    out
}

/// Escapes a command's message. A command ends at the line end, so line breaks must be escaped, but
/// `::` is harmless.
// @req SCS-REP-003
fn message(text: &str) -> String {
    inert(&printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")))
}

fn property(text: &str) -> String {
    message(text).replace(':', "%3A").replace(',', "%2C")
}
