//! Finds quotations and code fences in a comment. A marker inside one is only an example.

use std::ops::Range;

/// The backticks or tildes that open or close a code fence on this line. More than three tildes are
/// only decoration.
pub fn fence_mark(line: &str) -> Option<&str> {
    let content = line.trim_start_matches([' ', '\t', '/', '*', '!', '#', '-']);
    let mark = content.chars().next().filter(|c| matches!(c, '`' | '~'))?;
    let (run, after) = content.split_at(content.len() - content.trim_start_matches(mark).len());
    let is_fence = if mark == '`' { run.len() >= 3 } else { run.len() == 3 };
    (is_fence && !after.contains(mark) && !after.contains('@')).then_some(run)
}

/// The parts of `line` in backticks or double quotes. A quote without a partner quotes nothing, and
/// neither does the `"` of `5" disk`.
pub fn quotations(line: &str) -> Vec<Range<usize>> {
    let mut quotations = Vec::new();
    let mut unpaired = Vec::new();
    let mut at = 0;
    while let Some(start) = line[at..].find(['`', '"', '“']).map(|found| at + found) {
        let rest = &line[start..];
        let ticks = &rest[..rest.len() - rest.trim_start_matches('`').len()];
        let (open, close) = match ticks {
            "" if rest.starts_with('"') => ("\"", "\""),
            "" => ("“", "”"),
            _ => (ticks, ticks),
        };
        at = start + open.len();
        let is_inches = open == "\"" && line[..start].ends_with(|c: char| c.is_ascii_digit());
        if is_inches || unpaired.contains(&open) {
            continue;
        }
        match line[at..].find(close) {
            Some(length) => {
                at += length + close.len();
                quotations.push(start..at);
            }
            None => unpaired.push(open),
        }
    }
    quotations
}
