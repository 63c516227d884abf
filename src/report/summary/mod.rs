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

pub use headline::coverage;

use super::findings::{Finding, findings};
use super::gates::Verdict;
use super::task_evidence::TaskTally;
use crate::model::{Diagnostic, Overview, ProjectVerdict, Report};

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

/// The summary as data. The report must hold all tasks. `outcome` is `verdict` in words.
// @req SCS-API-013
pub fn overview(report: &Report, verdict: &Verdict, outcome: ProjectVerdict) -> Overview {
    let findings = findings(report);
    let cause = cause::main(report, &findings, verdict);
    let failing = findings.iter().filter(|finding| verdict.is_due_to(finding));
    let (grouped_by, groups) = groups::all(report, &failing.map(|finding| finding.id).collect());
    Overview {
        verdict: outcome,
        headline: coverage(report),
        coverage: report.has_links().then_some(report.stats.coverage),
        cause: Some(cause.text).filter(|text| !text.is_empty()),
        next: cause.next,
        evidence: TaskTally::of(&report.tasks).evidence(),
        grouped_by,
        groups,
    }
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
