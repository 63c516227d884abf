//! The lock file: each requirement's fingerprints as they were when someone accepted it. No I/O.

use std::collections::HashMap;

use crate::model::{Diagnostic, Error, Fingerprint, Fingerprints, Result, id};
use crate::text::decode;

pub const LOCK_FILE: &str = "sdd-coverage.lock";
pub const MAX_LOCK_BYTES: u64 = 64 << 20;
const VERSION: u32 = 1;

pub type Lock = HashMap<String, Fingerprints>;

// @req SCS-DRIFT-001
pub fn render(lock: &Lock) -> String {
    let mut entries: Vec<_> = lock.iter().collect();
    entries.sort_by(|a, b| id::natural_order(a.0, b.0));
    let line = |(id, prints): (&String, &Fingerprints)| {
        format!("{id} text={:016x} code={:016x}\n", prints.text.0, prints.code.0)
    };
    let lines: String = entries.into_iter().map(line).collect();
    format!("# Written by `sdd-coverage accept`. Commit it.\nversion {VERSION}\n{lines}")
}

// @req SCS-DRIFT-001
pub fn parse(bytes: &[u8]) -> Result<Lock> {
    let text = decode(bytes).text;
    let is_content =
        |line: &str| !line.is_empty() && (!line.starts_with('#') || entry(line).is_some());
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| is_content(line));
    let problem = |line, message: &str| Diagnostic::at(LOCK_FILE, line, message);
    let (number, header) = lines.next().unwrap_or((1, ""));
    match header.strip_prefix("version ").and_then(|version| version.parse::<u32>().ok()) {
        Some(VERSION) => {}
        Some(newer) if newer > VERSION => {
            return Err(problem(number, "written by a newer release; upgrade sdd-coverage").into());
        }
        _ => {
            return Err(problem(
                number,
                &format!("expected `version {VERSION}`; restore the file from git"),
            )
            .into());
        }
    }
    let (mut lock, mut errors) = (Lock::new(), Vec::new());
    for (number, line) in lines {
        match entry(line) {
            Some((id, prints))
                if lock.insert(id.into(), prints).is_some_and(|earlier| earlier != prints) =>
            {
                errors.push(problem(number, &format!("{id} is here twice; keep one line")));
            }
            Some(_) => {}
            None if line.starts_with(['<', '=', '>', '|']) => {
                errors.push(problem(number, "an unresolved merge conflict; keep one side"))
            }
            None => errors.push(problem(number, "expected `ID text=HASH code=HASH`")),
        }
    }
    Error::unless_any(errors, lock)
}

fn entry(line: &str) -> Option<(&str, Fingerprints)> {
    let (rest, code) = line.rsplit_once(" code=")?;
    let (id, text) = rest.rsplit_once(" text=")?;
    let print =
        |hex: &str| u64::from_str_radix(hex, 16).ok().filter(|_| hex.len() == 16).map(Fingerprint);
    Some((id, Fingerprints { text: print(text)?, code: print(code)? }))
}
