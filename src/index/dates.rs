//! What the index remembers in order to date entries: when it first saw each, and git's blames.

use std::collections::HashMap;

use jiff::Timestamp;
use rusqlite::Row;

use super::batch::Batch;
use super::columns::{Json, Time};
use super::error::Result;
use crate::git::Blame;
use crate::model::{EntryKind, Fingerprint};
use crate::spec::Entry;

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
    /// When the index first saw `entry`, and when it last saw it change. Records that it has now.
    // @req SCS-SPEC-005
    pub fn first_seen_dates(
        &self,
        kind: EntryKind,
        entry: &Entry,
        now: Timestamp,
    ) -> Result<Dates> {
        let query =
            "SELECT digest, first_seen, last_changed FROM sightings WHERE input = ? AND id = ?";
        let stored = self.sql().optional(query, (kind, &entry.id), |row| {
            let dates =
                Dates { created: row.get::<_, Time>(1)?.0, updated: row.get::<_, Time>(2)?.0 };
            Ok((row.get::<_, Fingerprint>(0)?, dates))
        })?;
        let digest = entry.body.digest();
        let created = match stored {
            Some((stored, dates)) if stored == digest => return Ok(dates),
            Some((_, dates)) => dates.created,
            None => now,
        };
        self.sql().run(
            "INSERT OR REPLACE INTO sightings VALUES (?, ?, ?, ?, ?)",
            (kind, &entry.id, digest, Time(created), Time(now)),
        )?;
        Ok(Dates { created, updated: now })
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
        for (file, StoredBlame { content, head, blame }) in blames {
            self.sql().run(
                "INSERT INTO blames VALUES (?, ?, ?, ?, ?)",
                (kind, file, content, head, Json(blame)),
            )?;
        }
        Ok(())
    }
}
