//! Writes what the lock file says.

use super::batch::Batch;
use super::error::Result;
use crate::lock::{AcceptedCode, Lock};

impl Batch<'_> {
    pub fn set_lock(&self, lock: &Lock) -> Result<()> {
        self.sql().run("DELETE FROM locks", [])?;
        for (id, accepted) in lock {
            let (AcceptedCode::Current(code) | AcceptedCode::V1(code)) = accepted.code;
            let is_v1 = matches!(accepted.code, AcceptedCode::V1(_));
            self.sql()
                .run("INSERT INTO locks VALUES (?, ?, ?, ?)", (id, accepted.text, code, is_v1))?;
        }
        Ok(())
    }
}
