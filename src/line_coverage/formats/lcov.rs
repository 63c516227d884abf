//! LCOV: `SF:path`, a `DA:line,count` for each line, and `end_of_record`. A `TN:name` names the
//! test of the records after it.

use std::io::BufRead;

use super::lines::{Fault, counted_line, each_line};
use crate::line_coverage::measured::{CoverageReport, PendingLines};
use crate::model::LineRange;

const UNCLOSED: &str = "a file has no `end_of_record`, so the report may be half-written";

// @req SCS-LINE-001
pub fn read(stream: &mut dyn BufRead) -> Result<CoverageReport, Fault> {
    let mut report = CoverageReport::default();
    let mut test = String::new();
    let mut record: Option<(String, PendingLines)> = None;
    let last = each_line(stream, |line| {
        match (line.split_once(':'), &mut record) {
            (Some(("TN", name)), _) => test = name.trim().into(),
            (Some(("SF" | "KF", path)), None) => {
                record = Some((path.trim().into(), PendingLines::default()));
            }
            (Some(("SF" | "KF", _)), Some(_)) => return Err(UNCLOSED.into()),
            (Some(("DA", values)), Some((_, lines))) => {
                let (line, has_run) = counts(values).ok_or("expected `DA:line,count`")?;
                lines.push(line, has_run);
            }
            (Some(("DA", _)), None) => return Err("no `SF:` says which file this is in".into()),
            _ if line == "end_of_record" => {
                if let Some((path, lines)) = record.take() {
                    let ran = report.add(&path, lines);
                    report.add_context(&path, &test, &ran);
                }
            }
            // Functions, branches and totals.
            (Some((key, _)), _) if key.bytes().all(|byte| byte.is_ascii_uppercase()) => {}
            _ if line.starts_with('#') => {}
            _ => return Err("expected a line such as `DA:line,count`".into()),
        }
        Ok(())
    })?;
    if record.is_some() { Err((last, UNCLOSED.into())) } else { Ok(report) }
}

/// A checksum may follow the count.
fn counts(values: &str) -> Option<(LineRange, bool)> {
    let mut values = values.split(',');
    counted_line(values.next()?, values.next()?)
}
