//! Makes a copy of the project as it was at a git revision.
//!
//! Every path in today's options must be changed to lead into that copy. Otherwise we would compare
//! the present with itself, and find no change.

use std::collections::HashSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::project::Workspace;
use super::spec_paths::spec_paths;
use super::walk::{NEVER_ENTERED, foreign_marks};
use crate::config::Project;
use crate::git::{self, ExportPaths, Repository};
use crate::model::EntryKind;
use crate::paths::{AbsPath, RelPath, glob_base};
use crate::spec::{STRICTDOC_CONFIGS, default_names, discovery};

impl Workspace {
    /// Writes the project as of `revision` into `scratch`. A source that did not exist then becomes
    /// an empty folder. The `annotated` files are written whatever their type, because a document
    /// may point to any file.
    // @req SCS-GATE-005
    pub fn past(
        &self,
        revision: &str,
        annotated: &HashSet<PathBuf>,
        scratch: &AbsPath,
    ) -> io::Result<Project> {
        let repository = self.repository()?;
        for source in self.sources() {
            git::check_has_history(&repository, &source.path)?;
        }
        for place in self.requirement_places() {
            git::check_has_history(&repository, &AbsPath::resolve(&place)?)?;
        }
        self.check_specs_are_in(&repository.top)?;

        let copy = scratch.child("tree");
        self.export(&repository, revision, annotated, &copy)?;
        let moved = |path: &Path| moved(path, &repository.top, &copy);
        let all_moved =
            |paths: &[PathBuf]| paths.iter().map(|path| moved(path)).collect::<io::Result<_>>();
        let past = Project {
            root: moved(&self.root)?,
            requirements: all_moved(&self.project.requirements)?,
            // Tasks do not affect the comparison, so a broken task file of that time must not stop
            // it.
            tasks: Some(scratch.join("no-tasks")),
            sources: all_moved(&self.project.sources)?,
            tests: all_moved(&self.project.tests)?,
            // The copy holds only committed files, but is itself no repository.
            trusted: vec![copy.to_path_buf()],
            is_past: true,
            may_be_empty: true,
            ..self.project.clone()
        };
        for path in past.sources.iter().chain(&past.tests).chain(&past.tasks).chain([&past.root]) {
            if path.symlink_metadata().is_err() {
                fs::create_dir_all(path)?;
            }
        }
        let opened = Self::open(past.clone(), &mut |_| {})
            .map_err(|error| io::Error::other(error.to_string()))?;
        for source in opened.sources() {
            check_is_in(&source.name, &source.path, &copy)?;
        }
        opened.check_specs_are_in(&copy)?;
        Ok(past)
    }

    /// The files and folders that hold the requirements.
    fn requirement_places(&self) -> Vec<PathBuf> {
        if self.discovers {
            return vec![self.root.to_path_buf()];
        }
        spec_paths(&self.project, EntryKind::Requirement)
            .iter()
            .map(|path| glob_base(path))
            .collect()
    }

    /// The root's repository. If a source is outside it, the nearest outer repository that holds
    /// every source.
    fn repository(&self) -> io::Result<Repository> {
        let own = Repository::around(&self.root).ok_or_else(|| {
            io::Error::other(format!("{} is not a git repository, nor in one", self.root.display()))
        })?;
        let outer = |inner: &Repository| Repository::around(&inner.top.folder()?);
        let holds_all = |repository: &Repository| {
            self.sources().iter().all(|source| source.path.starts_with(&repository.top))
        };
        Ok(std::iter::successors(Some(own.clone()), outer).find(holds_all).unwrap_or(own))
    }

    fn check_specs_are_in(&self, top: &AbsPath) -> io::Result<()> {
        // Discovery only finds files in the root, and follows no links.
        if self.discovers {
            return Ok(());
        }
        let found = self.spec_files(EntryKind::Requirement, &mut |_| {});
        for file in found.map_err(|error| io::Error::other(error.to_string()))?.files {
            check_is_in(&file.name, &AbsPath::resolve_or_guess(&file.path), top)?;
        }
        Ok(())
    }

    /// Whether `path` is in a source, but is excluded or in a folder such as `node_modules`.
    fn is_skipped_by_walk(&self, path: &Path) -> bool {
        let Some(source) = self.source_around(path) else { return false };
        let below = path.strip_prefix(&source.path).unwrap_or(path);
        let is_excluded =
            self.is_in_excluded(&source.name.join(below)) && !self.is_in_excluded(&source.name);
        is_excluded || below.iter().any(|name| NEVER_ENTERED.iter().any(|never| name == *never))
    }

    fn export(
        &self,
        repository: &Repository,
        revision: &str,
        annotated: &HashSet<PathBuf>,
        copy: &Path,
    ) -> io::Result<()> {
        // A path may have been a link then, or may be one now, so export both the link and its
        // target.
        let spellings = |path: &PathBuf| {
            [AbsPath::of_entry(path), AbsPath::resolve_or_guess(path)]
                .map(|path| path.to_path_buf())
        };
        let mut paths: Vec<_> =
            self.project.sources.iter().chain(&self.project.tests).flat_map(spellings).collect();
        paths.extend(self.sources().iter().map(|source| source.path.to_path_buf()));
        let named = if self.discovers { Vec::new() } else { self.requirement_places() };
        let mut linking_folders: Vec<_> = named.iter().flat_map(spellings).collect();
        if self.project.requirements.is_empty() {
            linking_folders
                .extend(default_names(EntryKind::Requirement).map(|name| self.root.join(name)));
        }
        paths.extend(STRICTDOC_CONFIGS.map(|name| self.root.join(name)));
        if self.discovers {
            paths.push(self.root.to_path_buf());
        }
        paths.extend(annotated.iter().filter(|file| self.source_around(file).is_none()).cloned());
        let tasks = AbsPath::of_entry(&spec_paths(&self.project, EntryKind::Task)[0]);
        let is_read = |path: &Path| {
            let name = RelPath::default().child(path.file_name().unwrap_or_default());
            self.may_be_source(&name)
                || discovery::is_relevant(path)
                || annotated.contains(path)
                || foreign_marks().any(|mark| *name == *mark)
        };
        let spec_folders = linking_folders.clone();
        let is_left_out = |path: &Path| {
            let is_spec = spec_folders.iter().any(|folder| path.starts_with(folder));
            let is_skipped_source = self.is_skipped_by_walk(path);
            path.starts_with(&tasks)
                || (is_skipped_source
                    && !is_spec
                    && !annotated.iter().any(|file| file.starts_with(path)))
        };
        git::export(
            repository,
            revision,
            copy,
            ExportPaths { paths, linking_folders, is_read: &is_read, is_left_out: &is_left_out },
        )
    }
}

/// Maps `path` from the repository at `top` into `copy`, which holds the old revision. If that
/// revision has no such entry, maps today's symlink target instead.
fn moved(path: &Path, top: &AbsPath, copy: &Path) -> io::Result<PathBuf> {
    let in_copy = |path: AbsPath| Some(copy.join(path.strip_prefix(top).ok()?));
    let own_entry =
        in_copy(AbsPath::of_entry(path)).filter(|entry| entry.symlink_metadata().is_ok());
    own_entry
        .or_else(|| in_copy(AbsPath::resolve_or_guess(path)))
        .ok_or_else(|| outside(path.display()))
}

fn check_is_in(name: &RelPath, real: &AbsPath, top: &AbsPath) -> io::Result<()> {
    if real.starts_with(top) { Ok(()) } else { Err(outside(name)) }
}

fn outside(name: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{name} leads out of the repository, so git has no history of it"))
}
