//! What the index remembers in order to date entries: when it first saw each.

use jiff::Timestamp;

use super::batch::Batch;
use crate::index::db::{Result, Time};
use crate::model::{EntryKind, Fingerprint};
use crate::spec::Entry;

#[derive(Hash)]
pub struct Dates {
    pub created: Timestamp,
    pub updated: Timestamp,
}

impl Batch<'_> {
    /// When the index first saw each of `entries`, and when it last saw it change. Records that it
    /// has now.
    // @req SCS-SPEC-005
    pub fn first_seen_dates(
        &self,
        kind: EntryKind,
        entries: &[Entry],
        now: Timestamp,
    ) -> Result<Vec<Dates>> {
        let query = "SELECT id, digest, first_seen, last_changed FROM sightings WHERE input = ?";
        let mut stored: foldhash::HashMap<String, (Fingerprint, Dates)> =
            self.sql().all(query, [kind], |row| {
                let dates =
                    Dates { created: row.get::<_, Time>(2)?.0, updated: row.get::<_, Time>(3)?.0 };
                Ok((row.get(0)?, (row.get(1)?, dates)))
            })?;
        let dates = |entry: &Entry| {
            let digest = entry.digest();
            let created = match stored.remove(&entry.id) {
                Some((stored, dates)) if stored == digest => return Ok(dates),
                Some((_, dates)) => dates.created,
                None => now,
            };
            let row = (kind, &entry.id, digest, Time(created), Time(now));
            self.sql().run("INSERT OR REPLACE INTO sightings VALUES (?, ?, ?, ?, ?)", row)?;
            Ok(Dates { created, updated: now })
        };
        entries.iter().map(dates).collect()
    }
}
