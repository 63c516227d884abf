//! Reads a report as a stream. Its first bytes say which format it has.

mod coverage_py;
mod go;
mod lcov;
mod lines;
mod xml;

use std::io::{BufRead, Read};

use self::lines::Fault;
use super::measured::CoverageReport;
use crate::model::Diagnostic;
use crate::text::{decode, is_wide};

pub const MAX_LINE_COVERAGE_BYTES: u64 = 1 << 30;
const HEAD_BYTES: u64 = 1024;
const BOM: &[u8] = "\u{feff}".as_bytes();

type ReadFormat = fn(&mut dyn BufRead) -> Result<CoverageReport, Fault>;

/// What each format starts with, its name for a message, and its reader.
const FORMATS: [(&[&str], &str, ReadFormat); 4] = [
    (&["TN:", "SF:", "KF:", "#"], "LCOV", lcov::read),
    (&["<"], "Cobertura or JaCoCo XML", xml::read),
    (&["mode:"], "Go coverage", go::read),
    (&["{"], "JSON of coverage.py", coverage_py::read),
];

// @req SCS-LINE-001
pub fn read(report: &str, mut stream: impl BufRead) -> Result<CoverageReport, Diagnostic> {
    let unreadable = |error| Diagnostic::in_file(report, error);
    let mut head = Vec::new();
    stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head).map_err(unreadable)?;
    // No tool writes UTF-16, but PowerShell's `>` turns a tool's output into it.
    if is_wide(&head) {
        stream.read_to_end(&mut head).map_err(unreadable)?;
        head = decode(&head).text.into_owned().into();
    }
    let head = head.strip_prefix(BOM).unwrap_or(&head);
    let starts_with = |start: &&str| head.trim_ascii_start().starts_with(start.as_bytes());
    let Some((_, name, read)) = FORMATS.iter().find(|(starts, ..)| starts.iter().any(starts_with))
    else {
        let message = if head.trim_ascii().is_empty() {
            "it is empty, so it may be half-written; run the tests again"
        } else {
            "it is not LCOV, Cobertura, JaCoCo's XML, a Go profile or coverage.py's JSON"
        };
        return Err(Diagnostic::at(report, 1, message));
    };
    read(&mut head.chain(stream)).map(CoverageReport::finished).map_err(|(line, cause)| {
        Diagnostic::at(report, line, format_args!("not valid {name}: {cause}"))
    })
}
