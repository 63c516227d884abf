//! Which inputs have been read without error, and from which files.

use super::batch::Batch;
use crate::index::db::Result;
use crate::model::{Fingerprint, InputKind};

#[derive(PartialEq)]
pub struct StoredDigest {
    /// Where the input was looked for.
    pub origin: String,
    /// A hash of its files' names and contents.
    pub digest: Fingerprint,
}

impl Batch<'_> {
    pub fn digest(&self, input: InputKind) -> Result<Option<StoredDigest>> {
        self.sql().optional(
            "SELECT origin, digest FROM inputs WHERE name = ?",
            [input.name()],
            |row| Ok(StoredDigest { origin: row.get(0)?, digest: row.get(1)? }),
        )
    }

    pub fn set_digest(&mut self, input: InputKind, stored: &StoredDigest) -> Result<()> {
        self.changes.other |= self.digest(input)?.as_ref() != Some(stored);
        let row = (input.name(), &stored.origin, stored.digest);
        self.sql().run("INSERT OR REPLACE INTO inputs VALUES (?, ?, ?)", row)
    }

    pub fn remove_digest(&mut self, input: InputKind) -> Result<()> {
        self.changes.other = true;
        self.sql().run("DELETE FROM inputs WHERE name = ?", [input.name()])
    }
}
