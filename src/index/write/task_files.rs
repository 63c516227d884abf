//! Stores which of the files that each task names are in the tree.

use super::batch::Batch;
use crate::index::db::{Json, Result, json_unless_default};
use crate::model::{NamedPath, TaskFile, TaskStatus};
use crate::paths::RelPath;

/// A task that names some paths.
pub struct TaskPaths {
    pub id: String,
    pub file: RelPath,
    pub status: TaskStatus,
    pub paths: Vec<NamedPath>,
}

impl Batch<'_> {
    pub fn has_changed_tasks_or_ids(&self) -> bool {
        self.changes.tasks || self.changes.ids
    }

    pub fn task_paths(&self) -> Result<Vec<TaskPaths>> {
        let query = "SELECT id, file, status, named_paths FROM tasks WHERE named_paths IS NOT NULL";
        self.sql().all(query, [], |row| {
            let (id, file, status, Json(paths)) = row.try_into()?;
            Ok(TaskPaths { id, file, status, paths })
        })
    }

    /// Returns whether the task had other files.
    // @req SCS-COV-010
    pub fn set_task_files(&mut self, task: &str, files: &[TaskFile]) -> Result<bool> {
        let query = "UPDATE tasks SET files = ?1, is_undelivered = ?2 AND status = 'done'
            WHERE id = ?3 AND files IS NOT ?1 RETURNING 1";
        let has_absent = files.iter().any(|file| !file.exists);
        let rows: Vec<_> =
            files.iter().map(|file| (&file.path, file.exists, &file.namesake)).collect();
        let values = (json_unless_default(&rows), has_absent, task);
        let has_changed = self.sql().optional(query, values, |_| Ok(()))?.is_some();
        self.changes.other |= has_changed;
        Ok(has_changed)
    }
}
