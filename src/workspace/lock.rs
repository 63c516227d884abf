//! Finds the lock file.

use super::located::Located;
use super::project::Workspace;
use crate::lock::LOCK_FILE;

impl Workspace {
    /// `None` if nothing has been accepted yet.
    pub fn lock_file(&self) -> Option<Located> {
        let lock = self.everything().child(LOCK_FILE.as_ref());
        (self.project.reads_lock && lock.path.symlink_metadata().is_ok()).then_some(lock)
    }
}
