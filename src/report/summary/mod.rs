//! `--format summary`: the answer on one screen.
//!
//! `headline` says what was read and what the verdict is. `groups` is the table, `cause` the main
//! cause with its remedy, and `highlights` the few findings that matter most. Beside a baseline,
//! `changes` replaces all but the headline.

mod cause;
mod changes;
mod groups;
mod headline;
mod highlights;

pub use cause::NextStep;
pub use headline::coverage;

use super::findings::Finding;
use super::gates::Verdict;
use crate::model::{Diagnostic, Report};

/// The summary has at most this many lines, with those on standard error.
const SCREEN_LINES: usize = 40;
/// Standard error gets at most this many lines about the gates.
const MAX_GATE_LINES: usize = 4;

/// `arguments` are the user's options that say what the project is. The next command repeats them.
// @req SCS-REP-005
pub fn render(report: &Report, findings: &[Finding], verdict: &Verdict, arguments: &str) -> String {
    let top = headline::render(report, verdict);
    let (mut bottom, next) = match &verdict.since_baseline {
        Some(since) => changes::render(report, findings, verdict, since),
        None => {
            let cause = cause::main(report, findings, verdict);
            let highlights = highlights::render(report, findings, verdict);
            (cause.render() + &highlights, cause.next)
        }
    };
    bottom += &next.render(arguments);
    let taken =
        top.lines().count() + bottom.lines().count() + verdict.failures.len().min(MAX_GATE_LINES);
    let table = match verdict.since_baseline {
        Some(_) => String::new(),
        None => groups::table(report, SCREEN_LINES.saturating_sub(taken)),
    };
    top + &table + &bottom
}

/// The one cause that explains most of what is wrong. `None` if nothing is.
pub fn main_cause(report: &Report, findings: &[Finding], verdict: &Verdict) -> Option<String> {
    Some(cause::main(report, findings, verdict).text).filter(|text| !text.is_empty())
}

/// The reasons why the gates fail, in as many lines as the summary leaves for them.
pub fn gate_lines(failures: &[Diagnostic]) -> Vec<Diagnostic> {
    at_most(failures, MAX_GATE_LINES)
}

/// The errors that stopped a scan, on one screen.
pub fn error_lines(errors: &[Diagnostic]) -> Vec<Diagnostic> {
    at_most(errors, SCREEN_LINES)
}

fn at_most(problems: &[Diagnostic], lines: usize) -> Vec<Diagnostic> {
    if problems.len() <= lines {
        return problems.into();
    }
    let (shown, rest) = problems.split_at(lines - 1);
    let more = Diagnostic::new(format_args!("and {} more, which --format text lists", rest.len()));
    shown.iter().cloned().chain([more]).collect()
}
