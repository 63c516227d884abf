//! Writes what the lock file says.

use super::batch::Batch;
use super::error::Result;
use crate::lock::Lock;

impl Batch<'_> {
    pub fn set_lock(&self, lock: &Lock) -> Result<()> {
        self.sql().run("DELETE FROM locks", [])?;
        for (id, prints) in lock {
            self.sql().run("INSERT INTO locks VALUES (?, ?, ?)", (id, prints.text, prints.code))?;
        }
        Ok(())
    }
}
