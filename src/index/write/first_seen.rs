//! Remembers when the index first saw each entry. This dates the entries that have no other date.
//! The table `sightings` holds these times.

use jiff::Timestamp;

use super::batch::Batch;
use super::memory::{Dates, Sightings};
use crate::index::db::{Result, Time, insert};
use crate::model::EntryKind;
use crate::spec::SharedEntry;

// @req SCS-SPEC-005
impl Batch<'_> {
    /// For each entry, when the index first saw it and when it last changed. A new or changed entry
    /// is recorded with the time `now`.
    pub fn first_seen_dates(
        &mut self,
        kind: EntryKind,
        entries: &[SharedEntry],
        now: Timestamp,
    ) -> Result<Vec<Dates>> {
        let mut sightings = match self.memory.sightings[kind as usize].take() {
            Some(sightings) => sightings,
            None => self.stored_sightings(kind)?,
        };
        let dates = entries.iter().map(|entry| self.note_entry(kind, entry, &mut sightings, now));
        let dates = dates.collect::<Result<_>>()?;
        self.memory.sightings[kind as usize] = Some(sightings);
        Ok(dates)
    }

    fn stored_sightings(&self, kind: EntryKind) -> Result<Sightings> {
        let query = "SELECT id, digest, first_seen, last_changed FROM sightings WHERE input = ?";
        self.sql().all(query, [kind], |row| {
            let (id, digest, Time(created), Time(updated)) = row.try_into()?;
            Ok((id, (digest, Dates { created, updated })))
        })
    }

    /// The dates of `entry`. Records the entry if it is new or has changed.
    fn note_entry(
        &self,
        kind: EntryKind,
        entry: &SharedEntry,
        sightings: &mut Sightings,
        now: Timestamp,
    ) -> Result<Dates> {
        let fingerprint = entry.hashes().content;
        let created = match sightings.get(&entry.id) {
            Some(&(stored, dates)) if stored == fingerprint => return Ok(dates),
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
        let dates = Dates { created, updated: now };
        sightings.insert(entry.id.clone(), (fingerprint, dates));
        Ok(dates)
    }
}
