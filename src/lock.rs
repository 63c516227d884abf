//! The lock file: each requirement's fingerprints as they were when someone accepted it.
//!
//! A line is an id and its `key=HASH` fields. Version 2 computes the fingerprint of code by other
//! rules than version 1. A line that could not be converted keeps its old hash as `code-v1`. A
//! field that this release does not know is kept as it is. Nothing here does I/O.

use std::collections::HashMap;

use crate::model::{Diagnostic, Error, Fingerprint, Fingerprints, Result, id};
use crate::text::{decode, line_to};

pub const LOCK_FILE: &str = "sdd-coverage.lock";
pub const MAX_LOCK_BYTES: u64 = 64 << 20;
const VERSION: u32 = 2;
const PARENTS_KEY: &str = "parents=";

pub type Lock = HashMap<String, Accepted>;

#[derive(Clone, Debug, PartialEq)]
pub struct Accepted {
    pub text: Fingerprint,
    pub code: AcceptedCode,
    /// The sum of the parents' text fingerprints. `None` if the requirement had no parent, or an
    /// older release accepted it.
    pub parents: Option<Fingerprint>,
    /// Fields of a later release, as they were written.
    other_fields: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AcceptedCode {
    Current(Fingerprint),
    V1(Fingerprint),
}

impl Accepted {
    pub fn new(now: Fingerprints) -> Self {
        Self {
            text: now.text,
            code: AcceptedCode::Current(now.code.current),
            parents: now.parents,
            other_fields: Vec::new(),
        }
    }

    /// Adds a `parents=` hash to a line that has none.
    ///
    /// Without one, the line is judged by its parents' own lines, so it would stop being stale when
    /// they are accepted. If it `is_stale`, it gets a hash that matches nothing, and stays stale.
    // @req SCS-DRIFT-004
    pub fn pin_parents(&mut self, now: Fingerprints, is_stale: bool) {
        let pinned =
            now.parents.map(|parents| if is_stale { Fingerprint::default() } else { parents });
        self.parents = self.parents.or(pinned);
    }

    /// Follows a change from `before` to `after` that needs no review, such as a rename. A part
    /// that had already drifted stays drifted.
    // @req SCS-EDIT-003
    pub fn carry_over(&mut self, before: Fingerprints, after: Fingerprints) {
        self.upgrade(before);
        if self.text == before.text {
            self.text = after.text;
        }
        if self.code == AcceptedCode::Current(before.code.current) {
            self.code = AcceptedCode::Current(after.code.current);
        }
        if self.parents == before.parents {
            self.parents = after.parents;
        }
    }

    /// Moves to the current rules, but only if the code is unchanged by the old rules. Otherwise
    /// the upgrade would accept the change.
    // @req SCS-DRIFT-003
    pub fn upgrade(&mut self, now: Fingerprints) {
        if self.code == AcceptedCode::V1(now.code.v1) {
            self.code = AcceptedCode::Current(now.code.current);
        }
    }
}

// @req SCS-DRIFT-001
pub fn render(lock: &Lock) -> String {
    let mut entries: Vec<_> = lock.iter().collect();
    entries.sort_by(|a, b| id::natural_order(a.0, b.0));
    let mut out = format!("# Written by `sdd-coverage accept`. Commit it.\nversion {VERSION}\n");
    for (id, Accepted { text, code, parents, other_fields }) in entries {
        let (key, code) = match code {
            AcceptedCode::Current(code) => ("code", code),
            AcceptedCode::V1(code) => ("code-v1", code),
        };
        let others: String = other_fields.iter().flat_map(|field| [" ", field]).collect();
        let parents =
            parents.map_or(String::new(), |parents| format!(" {PARENTS_KEY}{:016x}", parents.0));
        line_to!(out, "{id} text={:016x} {key}={:016x}{parents}{others}", text.0, code.0);
    }
    out
}

// @req SCS-DRIFT-001, SCS-DRIFT-003
pub fn parse(bytes: &[u8]) -> Result<Lock> {
    let text = decode(bytes).text;
    // A line that starts with `#` is a comment, unless it is an entry whose id starts with `#`.
    let is_content =
        |line: &str| !line.is_empty() && (!line.starts_with('#') || entry(line, VERSION).is_some());
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| is_content(line));
    let (number, header) = lines.next().unwrap_or((1, ""));
    let version = version(header).map_err(|problem| Diagnostic::at(LOCK_FILE, number, problem))?;
    let mut lock = Lock::new();
    let mut errors = Vec::new();
    for (number, line) in lines {
        let problem = match entry(line, version) {
            Some((id, accepted)) if lock.get(id).is_some_and(|earlier| *earlier != accepted) => {
                format!("{id} is here twice; keep one line")
            }
            Some((id, accepted)) => {
                lock.insert(id.into(), accepted);
                continue;
            }
            None if line.starts_with(['<', '=', '>', '|']) => {
                "an unresolved merge conflict; keep one side".into()
            }
            None => "expected `ID text=HASH code=HASH`".into(),
        };
        errors.push(Diagnostic::at(LOCK_FILE, number, problem));
    }
    Error::unless_any(errors, lock)
}

/// The line for `id` in the text of a lock.
pub fn line_of<'t>(text: &'t str, id: &str) -> Option<&'t str> {
    text.lines().map(str::trim).find(|line| entry(line, VERSION).is_some_and(|(own, _)| own == id))
}

fn version(header: &str) -> Result<u32, String> {
    match header.strip_prefix("version ").and_then(|version| version.parse().ok()) {
        Some(known @ 1..=VERSION) => Ok(known),
        Some(1..) => Err("written by a newer release; upgrade sdd-coverage".into()),
        _ => Err(format!("expected `version {VERSION}`; restore the file from git")),
    }
}

fn entry(line: &str, version: u32) -> Option<(&str, Accepted)> {
    let hash = |hex: &str| match u64::from_str_radix(hex, 16) {
        Ok(number) if hex.len() == 16 => Some(Fingerprint(number)),
        _ => None,
    };
    let (id, fields) = line.rsplit_once(" text=")?;
    let mut fields = fields.split(' ');
    let text = hash(fields.next()?)?;
    let code = match fields.next()?.split_once('=')? {
        ("code", hex) if version > 1 => AcceptedCode::Current(hash(hex)?),
        ("code" | "code-v1", hex) => AcceptedCode::V1(hash(hex)?),
        _ => return None,
    };
    let mut accepted = Accepted { text, code, parents: None, other_fields: Vec::new() };
    for field in fields {
        match field.strip_prefix(PARENTS_KEY) {
            Some(hex) => accepted.parents = Some(hash(hex)?),
            None if field.contains('=') => accepted.other_fields.push(field.into()),
            None => return None,
        }
    }
    Some((id, accepted))
}
