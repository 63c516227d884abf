//! Writes what the requirements, tasks, lock file and test results say.

use std::collections::{BTreeMap, HashMap};

use jiff::Timestamp;
use rusqlite::Row;

use super::columns::{Json, Time};
use super::{Batch, Result};
use crate::git::Blame;
use crate::lock::Lock;
use crate::model::{EntryKind, Fingerprint, Verification, Vocabulary, id};
use crate::results::{Case, Test};
use crate::spec::{Body, Entry, text_fingerprint};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Input {
    Entries(EntryKind),
    Lock,
    Results,
}

impl Input {
    pub fn name(self) -> &'static str {
        match self {
            Self::Entries(kind) => kind.as_str(),
            Self::Lock => "lock",
            Self::Results => "results",
        }
    }
}

pub struct Dates {
    pub created: Timestamp,
    pub updated: Timestamp,
}

pub struct StoredBlame {
    pub content: Fingerprint,
    /// The commit that it holds for, unless it holds for all.
    pub head: Option<String>,
    pub blame: Blame,
}

impl Batch<'_> {
    /// A hash of the files that `input` was last read from. If those were somewhere other than
    /// `origin`, what they said does not count as the last good state of this project.
    pub fn input_digest(&mut self, input: Input, origin: &str) -> Result<Option<Fingerprint>> {
        let query = "SELECT digest, origin = ? FROM inputs WHERE name = ?";
        let rows: Vec<_> =
            self.sql().all(query, (origin, input.name()), |row| Ok((row.get(0)?, row.get(1)?)))?;
        match rows[..] {
            [(digest, true)] => Ok(Some(digest)),
            [] => Ok(None),
            _ => self.forget(input).map(|()| None),
        }
    }

    pub fn set_input_digest(
        &mut self,
        input: Input,
        origin: &str,
        digest: Fingerprint,
    ) -> Result<()> {
        self.changes.other = true;
        self.sql()
            .run("INSERT OR REPLACE INTO inputs VALUES (?, ?, ?)", (input.name(), origin, digest))
            .map(drop)
    }

    pub fn forget(&mut self, input: Input) -> Result<()> {
        if self
            .sql()
            .value("SELECT EXISTS (SELECT 1 FROM inputs WHERE name = ?)", [input.name()])?
        {
            self.changes.other = true;
            self.sql().run("DELETE FROM inputs WHERE name = ?", [input.name()])?;
            self.set_warnings(input.name(), &[])?;
            self.clear(input)?;
        }
        Ok(())
    }

    pub fn clear(&mut self, input: Input) -> Result<()> {
        let statement = match input {
            Input::Entries(EntryKind::Requirement) => "DELETE FROM requirements",
            Input::Entries(EntryKind::Task) => "DELETE FROM tasks",
            Input::Lock => "DELETE FROM locks",
            Input::Results => "DELETE FROM cases",
        };
        self.changes.entries |= matches!(input, Input::Entries(_));
        self.changes.results |= input == Input::Results;
        self.sql().run(statement, []).map(drop)
    }

    /// When the index first saw `entry`, and when it last saw it change.
    // @req SCS-SPEC-005
    pub fn sight(&self, kind: EntryKind, entry: &Entry, now: Timestamp) -> Result<Dates> {
        let query =
            "SELECT digest = ?, first_seen, last_changed FROM sightings WHERE input = ? AND id = ?";
        let digest = entry.body.digest();
        let read =
            |row: &Row| Ok((row.get(0)?, row.get::<_, Time>(1)?.0, row.get::<_, Time>(2)?.0));
        let created = match self.sql().all::<_, Vec<_>>(query, (digest, kind, &entry.id), read)?[..]
        {
            [(true, created, updated)] => return Ok(Dates { created, updated }),
            [(false, created, _)] => created,
            _ => now,
        };
        self.sql().run(
            "INSERT OR REPLACE INTO sightings VALUES (?, ?, ?, ?, ?)",
            (kind, &entry.id, digest, Time(created), Time(now)),
        )?;
        Ok(Dates { created, updated: now })
    }

    pub fn add_entry(&self, entry: &Entry, dates: &Dates) -> Result<()> {
        let (id, file, line) = (&entry.id, &entry.file, entry.lines.start());
        let (created, updated) = (Time(dates.created), Time(dates.updated));
        match &entry.body {
            Body::Requirement { kind, title, description } => self.sql().run(
                "INSERT INTO requirements VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (
                    id,
                    file,
                    line,
                    created,
                    updated,
                    title,
                    kind,
                    description,
                    id::area(id),
                    text_fingerprint(title, description),
                ),
            ),
            Body::Task { requirement_id, title, status, assignee } => self.sql().run(
                "INSERT INTO tasks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (id, file, line, created, updated, title, requirement_id, status, assignee),
            ),
        }
        .map(drop)
    }

    pub fn blames(&self, kind: EntryKind) -> Result<HashMap<String, StoredBlame>> {
        let read = |row: &Row| {
            Ok((
                row.get(0)?,
                StoredBlame {
                    content: row.get(1)?,
                    head: row.get(2)?,
                    blame: row.get::<_, Json<_>>(3)?.0,
                },
            ))
        };
        self.sql().all(
            "SELECT file, content, head, blame FROM blames WHERE input = ?",
            [kind],
            read,
        )
    }

    /// The commit at which some blame was taken that a later commit could change.
    pub fn unsettled_head(&self, kind: EntryKind) -> Result<Option<String>> {
        self.sql().value("SELECT max(head) FROM blames WHERE input = ?", [kind])
    }

    pub fn set_blames(&self, kind: EntryKind, blames: &HashMap<String, StoredBlame>) -> Result<()> {
        self.sql().run("DELETE FROM blames WHERE input = ?", [kind])?;
        blames.iter().try_for_each(|(file, StoredBlame { content, head, blame })| {
            self.sql()
                .run(
                    "INSERT INTO blames VALUES (?, ?, ?, ?, ?)",
                    (kind, file, content, head, Json(blame)),
                )
                .map(drop)
        })
    }

    pub fn add_locks(&self, lock: &Lock) -> Result<()> {
        lock.iter().try_for_each(|(id, prints)| {
            self.sql()
                .run("INSERT INTO locks VALUES (?, ?, ?)", (id, prints.text, prints.code))
                .map(drop)
        })
    }

    pub fn add_cases(&self, cases: &[Case]) -> Result<()> {
        cases.iter().try_for_each(|case| {
            self.sql().run("INSERT INTO cases VALUES (?)", [Json(case)]).map(drop)
        })
    }

    /// Whether this batch changed anything that the links from cases to tests depend on.
    pub fn unsettles_results(&self) -> bool {
        self.changes.results || self.changes.markers || self.changes.entries
    }

    pub fn cases(&self) -> Result<Vec<Case>> {
        self.sql().all("SELECT detail FROM cases ORDER BY rowid", [], |row| {
            Ok(row.get::<_, Json<_>>(0)?.0)
        })
    }

    pub fn file_names(&self) -> Result<Vec<String>> {
        self.sql().all("SELECT path FROM files ORDER BY path", [], |row| row.get(0))
    }

    pub fn tests(&self) -> Result<Vec<Test>> {
        let query = "SELECT m.id, f.path, m.scopes FROM markers m JOIN files f ON f.id = m.file
            WHERE m.scopes IS NOT NULL AND m.id IN (SELECT marker FROM annotations) ORDER BY f.path, m.id";
        self.sql().all(query, [], |row| {
            Ok(Test { marker: row.get(0)?, file: row.get(1)?, scopes: row.get::<_, Json<_>>(2)?.0 })
        })
    }

    pub fn is_requirement(&self, id: &str) -> Result<bool> {
        self.sql().value("SELECT EXISTS (SELECT 1 FROM requirements WHERE id = ?)", [id])
    }

    /// Stores each marker's outcome, and each requirement's from those and from `direct` links.
    // @req SCS-RES-002
    pub fn set_results(
        &mut self,
        outcomes: &BTreeMap<i64, Verification>,
        direct: Vec<(String, Verification)>,
    ) -> Result<()> {
        let read = |row: &Row| Ok((row.get(0)?, row.get(1)?));
        if self.sql().all::<_, BTreeMap<_, _>>(
            "SELECT marker, verification FROM marker_results",
            [],
            read,
        )? != *outcomes
        {
            self.changes.other = true;
        }
        self.sql().run("DELETE FROM marker_results", [])?;
        self.sql().run("DELETE FROM verifications", [])?;
        outcomes.iter().try_for_each(|row| {
            self.sql().run("INSERT INTO marker_results VALUES (?, ?)", row).map(drop)
        })?;
        let query =
            "SELECT req_id, verification FROM marker_results CROSS JOIN annotations USING (marker)";
        let mut verdicts: Vec<(String, Verification)> =
            self.sql().all(query, [], |row| Ok((row.get(0)?, row.get(1)?)))?;
        verdicts.extend(direct);
        // The weightiest verdict is written last, and so stays.
        verdicts.sort();
        verdicts.into_iter().try_for_each(|row| {
            self.sql().run("INSERT OR REPLACE INTO verifications VALUES (?, ?)", row).map(drop)
        })
    }
}
