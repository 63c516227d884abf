//! Reads a report of test results. Its root element says which format it has.

mod junit;
mod nunit;
mod reader;
mod trx;

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

use self::reader::CaseReader;
use super::case::Case;
use crate::model::Diagnostic;
use crate::text::decode;
use crate::text::xml::{self, Element, Event};

pub const MAX_RESULTS_BYTES: u64 = 256 << 20;
/// A runner without a clock writes 1970.
const EARLIEST_YEAR: i16 = 2000;

pub struct TestReport {
    pub cases: Vec<Case>,
    /// The latest time that the report states. One with no zone is taken as UTC.
    pub stated_time: Option<Timestamp>,
}

// @req SCS-RES-001, SCS-RES-008
pub fn parse(report: &str, bytes: &[u8]) -> Result<TestReport, Diagnostic> {
    let mut format = "JUnit XML";
    let mut reader: Option<Box<dyn CaseReader>> = None;
    let mut stated_time = None;
    let walked = xml::walk(&decode(bytes).text, |event| {
        if let Event::Open(element) = event {
            stated_time = stated_time.max(time_of(element));
            if reader.is_none() {
                let (name, chosen) = reader_for(&element.name, report)?;
                (format, reader) = (name, Some(chosen));
            }
        }
        if let Some(reader) = &mut reader {
            reader.take(event);
        }
        Ok(())
    });
    walked.map_err(|(line, cause)| {
        Diagnostic::at(report, line, format_args!("not valid {format}: {cause}"))
    })?;
    Ok(TestReport { cases: reader.map(CaseReader::finish).unwrap_or_default(), stated_time })
}

/// The name of the format whose root element is `root`, and a reader for it.
fn reader_for<'r>(
    root: &str,
    report: &'r str,
) -> Result<(&'static str, Box<dyn CaseReader + 'r>), String> {
    let advice = match root {
        "testsuite" | "testsuites" => {
            return Ok(("JUnit XML", Box::new(junit::JunitReader::new(report))));
        }
        "test-run" | "test-results" | "test-suite" => {
            return Ok(("NUnit XML", Box::new(nunit::NunitReader::new(report))));
        }
        "TestRun" => return Ok(("TRX", Box::new(trx::TrxReader::new(report)))),
        "coverage" | "report" => "give line coverage to --line-coverage",
        "robot" => "have Robot Framework write JUnit XML, with --xunit",
        _ => "TRX and NUnit XML are read too",
    };
    Err(format!("its root is <{root}>, not <testsuites>; {advice}"))
}

// @req SCS-RES-010
fn time_of(element: &Element) -> Option<Timestamp> {
    let text = match element.name.as_str() {
        "testsuite" | "testsuites" => element.get("timestamp")?.into(),
        "test-run" => element.get("end-time")?.into(),
        "test-results" => format!("{} {}", element.get("date")?, element.get("time")?),
        "Times" => element.get("finish")?.into(),
        _ => return None,
    };
    let in_utc = || Offset::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok();
    let time: Timestamp = text.parse().ok().or_else(in_utc)?;
    (Offset::UTC.to_datetime(time).year() >= EARLIEST_YEAR).then_some(time)
}
