//! What the index remembers in order to date entries: when it first saw each.

use jiff::Timestamp;

use super::batch::Batch;
use super::columns::Time;
use super::error::Result;
use crate::model::{EntryKind, Fingerprint};
use crate::spec::Entry;

#[derive(Hash)]
pub struct Dates {
    pub created: Timestamp,
    pub updated: Timestamp,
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
        let digest = entry.digest();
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
}
