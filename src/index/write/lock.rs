//! Writes what the lock file says.

use super::batch::Batch;
use crate::index::db::{Needs, Result};
use crate::lock::{AcceptedCode, Lock};
use crate::model::Need;

impl Batch<'_> {
    /// Files have the fingerprints of version 1 only while the lock has a line of that version.
    // @req SCS-DRIFT-003
    pub fn has_v1_lock(&self) -> Result<bool> {
        self.sql().value("SELECT EXISTS (SELECT 1 FROM locks WHERE is_v1)", [])
    }

    pub fn set_lock(&mut self, lock: &Lock) -> Result<()> {
        let had_v1 = self.has_v1_lock()?;
        self.sql().run("DELETE FROM locks", [])?;
        for (id, accepted) in lock {
            let (AcceptedCode::Current(code) | AcceptedCode::V1(code)) = accepted.code;
            let is_v1 = matches!(accepted.code, AcceptedCode::V1(_));
            self.sql().run(
                "INSERT INTO locks VALUES (?, ?, ?, ?, ?)",
                (id, accepted.text, code, is_v1, accepted.parents),
            )?;
        }
        if !had_v1 && self.has_v1_lock()? {
            self.outdate_files()?;
        }
        self.changes.requirements = true;
        let reviewed = "INSERT OR IGNORE INTO touched SELECT id FROM requirements WHERE needs & ?";
        self.sql().run(reviewed, [Needs(&[Need::Review][..])])
    }
}
