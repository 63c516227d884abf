//! Workflow commands, which GitHub Actions shows as annotations on a pull request.

use super::findings::{findings, heading};
use super::matrix::summary;
use crate::model::Report;
use crate::text::line_to;
use crate::text::printable;

// @req SCS-REP-002
pub fn commands(report: &Report, prefix: &str) -> String {
    let mut out = String::new();
    for finding in findings(report) {
        let (file, title) = (property(&format!("{prefix}{}", finding.file)), heading(finding.kind));
        line_to!(
            out,
            "::{} file={file},line={},title={title}::{}",
            finding.level(),
            finding.line,
            message(&finding.sentences())
        );
    }
    line_to!(out, "::notice title=Requirements::{}", message(&summary(&report.stats)));
    out
}

/// A command runs to the end of its line, so within one `::` is only text.
// @req SCS-REP-003
fn message(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}

fn property(text: &str) -> String {
    message(text).replace(':', "%3A").replace(',', "%2C")
}
