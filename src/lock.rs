//! The lock file: each requirement's fingerprints as they were when someone accepted it.
//!
//! A line is an id and its `key=HASH` fields. Version 2 computes the fingerprint of code by other
//! rules than version 1. A line that could not be converted keeps its old hash as `code-v1`. A line
//! of an earlier release has no `full`, and is judged by its `text`. A field that this release does
//! not know is kept as it is. Nothing here does I/O.

use std::collections::HashMap;

use crate::model::{Diagnostic, Error, Fingerprint, Fingerprints, Result, TextFingerprint, id};
use crate::text::{decode, line_to};

pub const LOCK_FILE: &str = "sdd-coverage.lock";
pub const MAX_LOCK_BYTES: u64 = 64 << 20;
const VERSION: u32 = 2;

pub type Lock = HashMap<String, Accepted>;
pub type LockLines = HashMap<String, (Accepted, u32)>;

#[derive(Clone, Debug, PartialEq)]
pub struct Accepted {
    pub text: AcceptedText,
    pub code: AcceptedCode,
    /// The sum of the parents' text fingerprints. `None` if the requirement had no parent, or an
    /// older release accepted it.
    pub parents: Option<AcceptedText>,
    /// Fields of a later release, as they were written.
    other_fields: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AcceptedText {
    pub words: Fingerprint,
    /// `None` if an earlier release accepted the text.
    pub full: Option<Fingerprint>,
}

impl AcceptedText {
    fn new(now: TextFingerprint) -> Self {
        Self { words: now.words, full: Some(now.full) }
    }

    // @req SCS-DRIFT-006
    pub fn matches(self, now: TextFingerprint) -> bool {
        self.full.map_or(self.words == now.words, |full| full == now.full)
    }

    /// Changes to `after`, but only if the text is `before`. Otherwise that would accept a change.
    fn follow(&mut self, before: TextFingerprint, after: TextFingerprint) {
        if self.matches(before) {
            *self = Self::new(after);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AcceptedCode {
    Current(Fingerprint),
    V1(Fingerprint),
}

impl Accepted {
    pub fn new(now: Fingerprints) -> Self {
        Self {
            text: AcceptedText::new(now.text),
            code: AcceptedCode::Current(now.code.current),
            parents: now.parents.map(AcceptedText::new),
            other_fields: Vec::new(),
        }
    }

    /// Adds a `parents=` hash to a line that has none.
    ///
    /// Without one, the line is judged by its parents' own lines, so it would stop being stale when
    /// they are accepted. If it `is_stale`, it gets a hash that matches nothing, and stays stale.
    // @req SCS-DRIFT-004
    pub fn pin_parents(&mut self, now: Fingerprints, is_stale: bool) {
        let pin = |parents: TextFingerprint| AcceptedText {
            words: if is_stale { Fingerprint::default() } else { parents.words },
            full: None,
        };
        let pinned = now.parents.map(pin);
        self.parents = self.parents.or(pinned);
    }

    /// Follows a change from `before` to `after` that needs no review, such as a rename. A part
    /// that had already drifted stays drifted.
    // @req SCS-EDIT-003
    pub fn carry_over(&mut self, before: Fingerprints, after: Fingerprints) {
        self.upgrade(before);
        self.text.follow(before.text, after.text);
        if self.code == AcceptedCode::Current(before.code.current) {
            self.code = AcceptedCode::Current(after.code.current);
        }
        if self.has_parents(before) {
            self.parents = after.parents.map(AcceptedText::new);
        }
    }

    /// Whether the parents' texts are as they were accepted.
    pub fn has_parents(&self, now: Fingerprints) -> bool {
        match (self.parents, now.parents) {
            (Some(accepted), Some(now)) => accepted.matches(now),
            (accepted, now) => accepted.is_none() && now.is_none(),
        }
    }

    /// Adds `full` to a line of an earlier release, unless the line is stale.
    // @req SCS-DRIFT-006
    pub fn add_full_text(&mut self, now: Fingerprints) {
        self.text.follow(now.text, now.text);
        if let Some((accepted, now)) = self.parents.as_mut().zip(now.parents) {
            accepted.follow(now, now);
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

// @req SCS-DRIFT-001, SCS-DRIFT-008
pub fn render(lock: &Lock) -> String {
    let mut entries: Vec<_> = lock.iter().collect();
    entries.sort_by(|a, b| id::natural_order(a.0, b.0));
    let mut out = format!("# Written by `sdd-coverage accept`. Commit it.\nversion {VERSION}\n");
    let mut follows_new_line = false;
    for (id, accepted) in entries {
        // Git merges two changed lines only if an unchanged one lies between them. The lines of an
        // earlier release stay as they are, because every branch would otherwise change them all.
        let is_new = accepted.text.full.is_some();
        if is_new || follows_new_line {
            line_to!(out);
        }
        follows_new_line = is_new;
        line_to!(out, "{id} {}", fields(accepted).join(" "));
    }
    out
}

fn fields(Accepted { text, code, parents, other_fields }: &Accepted) -> Vec<String> {
    let hashes = [
        ("text", Some(text.words)),
        match *code {
            AcceptedCode::Current(code) => ("code", Some(code)),
            AcceptedCode::V1(code) => ("code-v1", Some(code)),
        },
        ("parents", parents.map(|parents| parents.words)),
        ("full", text.full),
        ("parents-full", parents.and_then(|parents| parents.full)),
    ];
    let own = hashes.into_iter().filter_map(|(key, hash)| Some(format!("{key}={:016x}", hash?.0)));
    own.chain(other_fields.iter().cloned()).collect()
}

pub fn parse(bytes: &[u8]) -> Result<Lock> {
    Ok(parse_lines(bytes)?.into_iter().map(|(id, (accepted, _))| (id, accepted)).collect())
}

/// As `parse`, with the number of each entry's line.
// @req SCS-DRIFT-001, SCS-DRIFT-003
pub fn parse_lines(bytes: &[u8]) -> Result<LockLines> {
    let text = decode(bytes).text;
    // A line that starts with `#` is a comment, unless it is an entry whose id starts with `#`.
    let is_content =
        |line: &str| !line.is_empty() && (!line.starts_with('#') || entry(line, VERSION).is_some());
    let mut lines = (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| is_content(line));
    let (number, header) = lines.next().unwrap_or((1, ""));
    let version = version(header).map_err(|problem| Diagnostic::at(LOCK_FILE, number, problem))?;
    let mut lock = LockLines::new();
    let mut errors = Vec::new();
    for (number, line) in lines {
        let problem = match entry(line, version) {
            Some((id, accepted))
                if lock.get(id).is_some_and(|(earlier, _)| *earlier != accepted) =>
            {
                format!("{id} is here twice; keep one line")
            }
            Some((id, accepted)) => {
                lock.insert(id.into(), (accepted, number));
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
    let text = AcceptedText { words: hash(fields.next()?)?, full: None };
    let code = match fields.next()?.split_once('=')? {
        ("code", hex) if version > 1 => AcceptedCode::Current(hash(hex)?),
        ("code" | "code-v1", hex) => AcceptedCode::V1(hash(hex)?),
        _ => return None,
    };
    let mut accepted = Accepted { text, code, parents: None, other_fields: Vec::new() };
    for field in fields {
        match (field.split_once('=')?, &mut accepted.parents) {
            (("parents", hex), parents) => {
                *parents = Some(AcceptedText { words: hash(hex)?, full: None })
            }
            (("full", hex), _) => accepted.text.full = Some(hash(hex)?),
            (("parents-full", hex), Some(parents)) => parents.full = Some(hash(hex)?),
            _ => accepted.other_fields.push(field.into()),
        }
    }
    Some((id, accepted))
}
