//! Records which inputs have been read, and a digest of their files.

use super::batch::Batch;
use crate::index::db::{Result, insert};
use crate::model::{Digest, InputKind};

#[derive(PartialEq)]
pub struct StoredDigest {
    /// Where the input was looked for.
    pub origin: String,
    /// A digest of the names and contents of the input's files.
    pub digest: Digest,
}

impl Batch<'_> {
    pub fn digest(&self, input: InputKind) -> Result<Option<StoredDigest>> {
        self.sql().optional(
            "SELECT origin, digest FROM inputs WHERE name = ?",
            [input.name()],
            |row| Ok(StoredDigest { origin: row.get("origin")?, digest: row.get("digest")? }),
        )
    }

    pub fn set_digest(&mut self, input: InputKind, stored: &StoredDigest) -> Result<()> {
        self.changes.other |= self.digest(input)?.as_ref() != Some(stored);
        insert!(self.sql(), "INSERT OR REPLACE INTO inputs", {
            name: input.name(),
            origin: stored.origin,
            digest: stored.digest,
        })
    }

    pub fn remove_digest(&mut self, input: InputKind) -> Result<()> {
        self.changes.other = true;
        self.sql().run("DELETE FROM inputs WHERE name = ?", [input.name()])
    }
}
