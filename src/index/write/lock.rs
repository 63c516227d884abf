//! Writes the content of the lock file.

use super::batch::Batch;
use crate::index::db::{Needs, Result, insert};
use crate::lock::{AcceptedCode, LockLines};
use crate::model::Need;

impl Batch<'_> {
    /// Whether the lock has a line of version 1. Only then do we compute fingerprints of that
    /// version.
    // @req SCS-DRIFT-003
    pub fn has_v1_lock(&self) -> Result<bool> {
        self.sql().value("SELECT EXISTS (SELECT 1 FROM locks WHERE is_v1)", [])
    }

    pub fn set_lock(&mut self, lock: &LockLines) -> Result<()> {
        let had_v1 = self.has_v1_lock()?;
        self.sql().run("DELETE FROM locks", [])?;
        for (id, (accepted, line)) in lock {
            let (AcceptedCode::Current(code) | AcceptedCode::V1(code)) = accepted.code;
            let is_v1 = matches!(accepted.code, AcceptedCode::V1(_));
            insert!(self.sql(), "INSERT INTO locks", {
                id: id,
                line: line,
                text_print: accepted.text.words,
                full_print: accepted.text.full,
                code_print: code,
                is_v1: is_v1,
                parents_print: accepted.parents.map(|parents| parents.words),
                parents_full_print: accepted.parents.and_then(|parents| parents.full),
            })?;
        }
        if !had_v1 && self.has_v1_lock()? {
            self.outdate_files()?;
        }
        self.changes.requirements = true;
        let reviewed = "INSERT OR IGNORE INTO touched SELECT id FROM requirements WHERE needs & ?";
        self.sql().run(reviewed, [Needs(&[Need::Review][..])])
    }
}
