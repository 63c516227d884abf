//! Writes what the lock file says.

use super::batch::Batch;
use super::columns::Needs;
use super::error::Result;
use crate::lock::{AcceptedCode, Lock};
use crate::model::Need;

impl Batch<'_> {
    pub fn set_lock(&mut self, lock: &Lock) -> Result<()> {
        self.sql().run("DELETE FROM locks", [])?;
        for (id, accepted) in lock {
            let (AcceptedCode::Current(code) | AcceptedCode::V1(code)) = accepted.code;
            let is_v1 = matches!(accepted.code, AcceptedCode::V1(_));
            self.sql().run(
                "INSERT INTO locks VALUES (?, ?, ?, ?, ?)",
                (id, accepted.text, code, is_v1, accepted.parents),
            )?;
        }
        self.changes.requirements = true;
        let reviewed = "INSERT OR IGNORE INTO touched SELECT id FROM requirements WHERE needs & ?";
        self.sql().run(reviewed, [Needs(&[Need::Review][..])])
    }
}
