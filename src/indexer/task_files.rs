//! Keeps each task's files up to date: which of the paths that it names are in the tree.

use std::collections::{HashMap, HashSet};

use super::context::Context;
use super::watched::{Purpose, WatchedFolders};
use crate::index::{Batch, Result, TaskPaths};
use crate::model::{EntryKind, NamedPath, PathRole, TaskFile, TaskStatus};
use crate::paths::{RelPath, ends_with, file_name, folders_of};
use crate::spec::project_folder;
use crate::workspace::{NamedFiles, Workspace};

#[derive(Default)]
pub struct TaskFiles {
    tasks: Vec<TaskPaths>,
    tree: NamedFiles,
}

impl TaskFiles {
    /// Returns whether any task's files have changed.
    // @req SCS-COV-010
    pub fn refresh(
        &mut self,
        batch: &mut Batch,
        &Context { workspace, mut hints, .. }: &Context,
        watched: &mut WatchedFolders,
    ) -> Result<bool> {
        let mut is_outdated = hints.is_none() || batch.has_changed_tasks_or_ids();
        if is_outdated {
            self.tasks = batch.task_paths()?;
            let paths = self.tasks.iter().flat_map(|task| &task.paths);
            if self.tree.want(paths.map(|path| path.text.as_str())) {
                hints = None;
            }
        }
        if !self.tree.wants_any() {
            watched.replace(Purpose::TaskFiles, |_| {});
            return Ok(false);
        }
        for region in workspace.regions_in_root(hints) {
            is_outdated |= watched.replace_in(Purpose::TaskFiles, &region, |visit| {
                self.tree.look_again(workspace, &region, visit)
            });
            // A change to a folder may be one of its `.gitignore`.
            is_outdated |= region.path.is_dir();
        }
        if is_outdated { self.store(batch, workspace) } else { Ok(false) }
    }

    fn store(&self, batch: &mut Batch, workspace: &Workspace) -> Result<bool> {
        let gone = self.gone_paths();
        let mut found = HashMap::new();
        let mut has_changed = false;
        let documents = batch.document_files(EntryKind::Requirement)?;
        let projects: HashSet<_> = documents.iter().filter_map(|own| project_folder(own)).collect();
        let folder = |file: &RelPath| {
            folders_of(file).find_map(|folder| projects.get(folder)).map_or("", String::as_str)
        };
        for task in &self.tasks {
            // A sub-project's `src/a.py` is not that of the sub-project beside it.
            let home = folder(&task.file);
            let is_near = |file: &RelPath| home.is_empty() || [home, ""].contains(&folder(file));
            let mut files = Vec::new();
            for path @ NamedPath { text, role } in
                task.paths.iter().filter(|path| path.role != PathRole::Gone)
            {
                let file = found
                    .entry((home, text))
                    .or_insert_with(|| self.tree.find(workspace, text, is_near));
                let is_claimed = || *role == PathRole::Delivered && !gone.has(path);
                let counts =
                    |file: &&TaskFile| (file.exists || is_claimed()) && !files.contains(*file);
                files.extend(file.as_ref().filter(counts).cloned());
            }
            has_changed |= batch.set_task_files(&task.id, &files)?;
        }
        Ok(has_changed)
    }

    fn gone_paths(&self) -> GonePaths<'_> {
        let done = self.tasks.iter().filter(|task| task.status == TaskStatus::Done);
        let mut gone = GonePaths::default();
        for path in done.flat_map(|task| &task.paths).filter(|path| path.role == PathRole::Gone) {
            gone.0.entry(file_name(&path.text)).or_default().push(&path.text);
        }
        gone
    }
}

/// The paths that done tasks delete or move away, by their file names. The task that once made such
/// a file did deliver it.
#[derive(Default)]
struct GonePaths<'t>(HashMap<&'t str, Vec<&'t str>>);

impl GonePaths<'_> {
    fn has(&self, path: &NamedPath) -> bool {
        let mut namesakes = self.0.get(file_name(&path.text)).into_iter().flatten();
        namesakes.any(|gone| ends_with(gone, &path.text) || ends_with(&path.text, gone))
    }
}
