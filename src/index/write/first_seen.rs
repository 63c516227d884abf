//! Remembers when the index first saw each entry. This dates the entries that have no other date.
//! The table `sightings` holds these times.

use jiff::Timestamp;

use super::batch::Batch;
use crate::index::db::{Result, Time, insert};
use crate::model::{EntryKind, Fingerprint};
use crate::spec::Entry;

#[derive(Hash)]
pub struct Dates {
    pub created: Timestamp,
    pub updated: Timestamp,
}

impl Batch<'_> {
    /// For each entry, when the index first saw it and when it last changed. A new or changed entry
    /// is recorded with the time `now`.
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
                let (id, digest, Time(created), Time(updated)) = row.try_into()?;
                Ok((id, (digest, Dates { created, updated })))
            })?;
        entries
            .iter()
            .map(|entry| self.note_entry(kind, entry, stored.remove(&entry.id), now))
            .collect()
    }

    /// The dates of `entry`, given its `stored` fingerprint and dates. Records it if it has changed.
    // @req SCS-SPEC-005
    fn note_entry(
        &self,
        kind: EntryKind,
        entry: &Entry,
        stored: Option<(Fingerprint, Dates)>,
        now: Timestamp,
    ) -> Result<Dates> {
        let fingerprint = entry.content_fingerprint();
        let created = match stored {
            Some((stored, dates)) if stored == fingerprint => return Ok(dates),
            Some((_, dates)) => dates.created,
            None => now,
        };
        insert!(self.sql(), "INSERT OR REPLACE INTO sightings", {
            input: kind,
            id: entry.id,
            digest: fingerprint,
            first_seen: Time(created),
            last_changed: Time(now),
        })?;
        Ok(Dates { created, updated: now })
    }
}
