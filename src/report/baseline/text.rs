//! `--format baseline`: one line for each requirement, orphan and undelivered file.
//!
//! ```text
//! FR-1 covered
//!
//! FR-9 orphan src/cart.py 2
//!
//! T3 undelivered tests/test_cart.py
//! ```
//!
//! No line has a time or a line number, so a line changes only when its own fact does. Git merges
//! two changed lines only if an unchanged one lies between them, so every second line is empty.

use std::collections::{BTreeMap, HashMap};

use super::earlier::{Baseline, BaselineFault, EarlierRequirement};
use crate::model::{CoverageStatus, Report, TaskFile, id};
use crate::report::findings::orphans;
use crate::text::line_to;

const HEADER: &str = "# Written by `sdd-coverage scan --format baseline`. Commit it.";
const VERSION: &str = "baseline 1";
const ORPHAN: &str = "orphan";
const UNDELIVERED: &str = "undelivered";
/// A higher count of orphans in one file is damage, and would cost that much memory.
const MAX_COUNT: usize = 100_000;

// @req SCS-GATE-007
pub fn render(report: &Report) -> String {
    let mut lines = Vec::new();
    for requirement in &report.requirements {
        lines.push(format!("{} {}", word(&requirement.id), requirement.status));
    }
    let mut counts = BTreeMap::<_, u64>::new();
    for orphan in orphans(report) {
        *counts.entry((orphan.id, orphan.file)).or_default() += 1;
    }
    for ((id, file), count) in counts {
        lines.push(format!("{} {ORPHAN} {} {count}", word(id), word(file)));
    }
    for task in &report.tasks {
        let line =
            |file: &TaskFile| format!("{} {UNDELIVERED} {}", word(&task.id), word(&file.path));
        lines.extend(task.undelivered().map(line));
    }
    lines.sort_by(|a, b| id::natural_order(a, b));
    let mut out = format!("{HEADER}\n{VERSION}\n");
    for line in lines {
        line_to!(out, "\n{line}");
    }
    out
}

/// `text` as it is if it is one plain word, and otherwise as a JSON string.
fn word(text: &str) -> String {
    let is_plain = text.starts_with(|c: char| c.is_alphanumeric() || c == '.')
        && text.chars().all(|c| c.is_alphanumeric() || "-_./~@+()".contains(c));
    if is_plain { text.into() } else { serde_json::Value::from(text).to_string() }
}

/// A merge that keeps both sides repeats a line. The stricter one then counts.
// @req SCS-GATE-007
pub fn parse(content: &str) -> Result<Baseline, BaselineFault> {
    let is_content = |(_, line): &(u32, &str)| !line.is_empty() && !line.starts_with('#');
    let mut lines = (1..).zip(content.lines().map(str::trim)).filter(is_content);
    match lines.next().unwrap_or((1, "")) {
        (_, VERSION) => {}
        (number, line) if line.starts_with("baseline ") => {
            return Err((number, "written by a newer release; upgrade sdd-coverage".into()));
        }
        (number, _) => {
            let problem = "not a baseline; write one with `scan --format baseline`";
            return Err((number, problem.into()));
        }
    }
    let mut baseline = Baseline::default();
    let mut statuses = BTreeMap::<String, CoverageStatus>::new();
    let mut counts = HashMap::new();
    for (number, line) in lines {
        let fault = || (number, problem(line).to_owned());
        let words = words(line).ok_or_else(fault)?;
        match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
            [id, ORPHAN, file, count] => {
                let count =
                    count.parse().ok().filter(|&count| count <= MAX_COUNT).ok_or_else(fault)?;
                let least: &mut usize =
                    counts.entry((id.to_owned(), file.to_owned())).or_insert(count);
                *least = count.min(*least);
            }
            [task, UNDELIVERED, path] => {
                baseline.undelivered.insert((task.into(), path.into()));
            }
            [id, status] => {
                let status: CoverageStatus = status.parse().map_err(|_| fault())?;
                let best = statuses.entry(id.into()).or_insert(status);
                *best = status.max(*best);
            }
            _ => return Err(fault()),
        }
    }
    for ((id, file), count) in counts {
        baseline.orphans.entry(id).or_default().extend(vec![Some(file); count]);
    }
    let requirement = |(id, status)| EarlierRequirement { id, status, text: None };
    baseline.requirements = statuses.into_iter().map(requirement).collect();
    Ok(baseline)
}

fn problem(line: &str) -> &'static str {
    if line.starts_with(['<', '=', '>', '|']) {
        "an unresolved merge conflict; keep both sides, or write the baseline again"
    } else {
        "expected `ID STATUS`, `ID orphan FILE COUNT` or `TASK undelivered FILE`"
    }
}

/// The words of a line, which undoes `word`. `None` if a string is not closed.
fn words(mut line: &str) -> Option<Vec<String>> {
    let mut words = Vec::new();
    while !line.is_empty() {
        let mut length = line.find(char::is_whitespace).unwrap_or(line.len());
        if line.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(line).into_iter();
            words.push(strings.next()?.ok()?);
            length = strings.byte_offset();
        } else {
            words.push(line[..length].to_owned());
        }
        line = line[length..].trim_start();
    }
    Some(words)
}
