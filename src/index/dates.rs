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
    /// The state of the history that it holds for.
    pub history: String,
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
                    history: row.get(2)?,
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

    /// For each file, the state of the history at which it was blamed.
    pub fn blamed_histories(&self, kind: EntryKind) -> Result<HashMap<String, String>> {
        self.sql()
            .all("SELECT file, head FROM blames WHERE input = ?", [kind], |row| row.try_into())
    }

    pub fn set_blames(&self, kind: EntryKind, blames: &HashMap<String, StoredBlame>) -> Result<()> {
        self.sql().run("DELETE FROM blames WHERE input = ?", [kind])?;
        for (file, StoredBlame { content, history, blame }) in blames {
            self.sql().run(
                "INSERT INTO blames VALUES (?, ?, ?, ?, ?)",
                (kind, file, content, history, Json(blame)),
            )?;
        }
        Ok(())
    }
}
