//! The profile of `go test -coverprofile`. Each line is a block of statements, such as
//! `example.com/shop/cart.go:4.30,6.31 2 1`: its start, its end, its statements and its count.

use std::io::BufRead;

use super::lines::{Fault, counted_line, each_line, line_number};
use crate::line_coverage::measured::{CoverageReport, PendingLines};
use crate::model::LineRange;

const EXPECTED: &str =
    "expected `file:line.column,line.column statements count`, so the report may be half-written";

// @req SCS-LINE-001
pub fn read(stream: &mut dyn BufRead) -> Result<CoverageReport, Fault> {
    let mut report = CoverageReport::default();
    let mut open: Option<(String, PendingLines)> = None;
    each_line(stream, |line| {
        // Profiles are often joined with `cat`, so this line may come again.
        if line.starts_with("mode:") {
            return Ok(());
        }
        let (path, lines, has_run) = block(line).ok_or(EXPECTED)?;
        if let Some((path, lines)) = open.take_if(|(open, _)| open != path) {
            report.add(&path, lines);
        }
        open.get_or_insert_with(|| (path.into(), PendingLines::default())).1.push(lines, has_run);
        Ok(())
    })?;
    if let Some((path, lines)) = open {
        report.add(&path, lines);
    }
    Ok(report)
}

fn block(line: &str) -> Option<(&str, LineRange, bool)> {
    let (path, numbers) = line.rsplit_once(':')?;
    let [first, _, last, _, _, count] = numbers.split(['.', ',', ' ']).collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let (first, has_run) = counted_line(first, count)?;
    Some((path, LineRange { last_line: line_number(last)?, ..first }, has_run))
}
