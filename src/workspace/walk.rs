//! Walks the folders, and lists the files that belong to the project.
//!
//! A walk of one region makes the same checks on its way there as a walk of everything, so the two
//! cannot disagree.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs::FileType;
use std::io;
use std::path::Path;

use super::index_files::STATE_FOLDER;
use super::located::{Located, Visit, unreadable};
use super::project::{Listed, Workspace};
use crate::file::{is_gone, read_whole};
use crate::git::{GIT_ENTRY, IGNORE_FILE, IgnoreRules, Repository};
use crate::model::EntryKind;
use crate::paths::{AbsPath, RelPath};
use crate::spec::{self, MAX_SPEC_BYTES};

pub const NEVER_ENTERED: [&str; 3] = [GIT_ENTRY, "node_modules", STATE_FOLDER];
const CACHE_MARKS: [&str; 2] = ["CACHEDIR.TAG", "pyvenv.cfg"];

/// The names of the files that can mark their folder as a cache or as another project.
pub fn foreign_marks() -> impl Iterator<Item = &'static str> {
    CACHE_MARKS.into_iter().chain(spec::default_names(EntryKind::Requirement))
}

#[derive(Default)]
pub struct Listing {
    pub files: Vec<Located>,
    /// The paths that could not be listed, each with its warning.
    pub unread: BTreeMap<RelPath, String>,
}

#[derive(Clone)]
struct OpenFolder {
    at: Located,
    rules: IgnoreRules,
}

struct Walk<'a> {
    workspace: &'a Workspace,
    visit: Visit<'a>,
    region: &'a RelPath,
    listing: &'a mut Listing,
}

impl Workspace {
    /// Adds to `listing` the source files in `region`, visiting each folder before it is read.
    // @req SCS-FILE-001
    pub fn list(&self, region: &Located, listing: &mut Listing, visit: Visit) {
        let mut walk = Walk { workspace: self, visit, region: &region.name, listing };
        for source in self.sources().iter().filter(|source| source.name.is_within(&region.name)) {
            if source.path.is_file() {
                walk.named_file(source);
            } else {
                let top = walk.approach(source);
                walk.tree(top);
            }
        }
        let outer_source =
            self.source_around(&region.path).filter(|source| source.path != region.path);
        if let Some(source) = outer_source
            && !region.name.is_empty()
        {
            walk.descend(source, &region.path);
        }
    }
}

impl Workspace {
    /// Whether a walk lists `file`, unless it is ignored or excluded.
    fn lists(&self, file: &Located, kind: FileType) -> bool {
        match &self.listed {
            Listed::Sources => {
                kind.is_file()
                    && (self.may_be_code(&file.name) || self.may_be_design_record(&file.name))
                    && file.name.file_name() != GIT_ENTRY
                    && !self.is_own_file(&file.path)
            }
            Listed::Documents if kind.is_symlink() => self.links_to_documents(file),
            Listed::Documents => kind.is_file() && spec::discovery::is_searched(&file.name),
            Listed::AnyDocuments => kind.is_file() && spec::discovery::is_relevant(&file.path),
            Listed::Named(names) => names.contains(file.name.file_name()),
        }
    }

    /// Whether git ignores `real`, or it is part of `.git`.
    pub(super) fn is_hidden_from_git(&self, real: &AbsPath) -> bool {
        let (region, listing) = (&RelPath::default(), &mut Listing::default());
        let mut walk = Walk { workspace: self, visit: &mut |_| {}, region, listing };
        walk.rules_above(real).1 || real.iter().any(|name| name.eq_ignore_ascii_case(GIT_ENTRY))
    }
}

impl Walk<'_> {
    fn named_file(&mut self, source: &Located) {
        if self.workspace.may_be_source(&source.name) {
            self.listing.files.push(source.clone());
        } else {
            let warning = "skipped: not in a known language; name one with --language";
            self.listing.unread.insert(source.name.clone(), warning.into());
        }
    }

    /// The ignore rules above `source` apply to the files in it, but never to the source itself.
    fn approach(&mut self, source: &Located) -> OpenFolder {
        OpenFolder { at: source.clone(), rules: self.rules_above(&source.path).0 }
    }

    /// Gathers the ignore rules on the way down to `target`, from the top of the repository or else
    /// from the root. Also returns whether they ignore `target`.
    // @req SCS-FILE-005
    fn rules_above(&mut self, target: &AbsPath) -> (IgnoreRules, bool) {
        let root = &self.workspace.root;
        let top =
            Repository::around(target).map_or_else(|| root.clone(), |repository| repository.top);
        let mut rules = IgnoreRules::NONE;
        let mut path = top.clone();
        let mut is_ignored = false;
        for name in target.strip_prefix(&top).unwrap_or(Path::new("")) {
            (self.visit)(&path);
            let repository = Repository::at(&path);
            self.add_rules(&mut rules, &path, repository.as_ref());
            path = path.child(name);
            is_ignored |= rules.ignores(&path, true);
            // If the repository ignores the whole project, its rules do not apply. A repository of
            // dotfiles in the home folder often ignores everything.
            if is_ignored && path.is(root) {
                (rules, is_ignored) = (IgnoreRules::NONE, false);
            }
        }
        (rules, is_ignored)
    }

    /// Goes from `source` down to `target` with the checks of a whole walk, and then walks
    /// `target`.
    fn descend(&mut self, source: &Located, target: &AbsPath) -> Option<()> {
        let mut folder = self.approach(source);
        for name in target.strip_prefix(&source.path).ok()? {
            let path = folder.at.path.clone();
            path.read_dir().ok()?;
            let inside = self.enter(folder, |name| path.join(name).symlink_metadata().is_ok())?;
            let next = path.child(name);
            let kind = next.symlink_metadata().ok()?.file_type();
            if !kind.is_dir() && !next.is(target) {
                return None;
            }
            folder = self.admit(&inside, name, kind)?;
        }
        self.tree(folder);
        Some(())
    }

    fn tree(&mut self, top: OpenFolder) {
        let mut pending = vec![top];
        while let Some(folder) = pending.pop() {
            (self.visit)(&folder.at.path);
            let entries = match entries(&folder.at.path) {
                Ok(entries) => entries,
                Err(error) => {
                    self.note_unread(&folder.at.name, &error);
                    continue;
                }
            };
            if Repository::is_absent_submodule(
                &folder.at.path,
                entries.iter().map(|(name, _)| name),
            ) {
                let warning = "skipped: a submodule that is not checked out; run `git submodule update --init`, or leave it out with --exclude";
                self.listing.unread.insert(folder.at.name.clone(), warning.into());
            }
            let holds = |name: &str| entries.iter().any(|(entry, _)| entry == name);
            if let Some(folder) = self.enter(folder, holds) {
                pending.extend(
                    entries.iter().filter_map(|(name, kind)| self.admit(&folder, name, *kind)),
                );
            }
        }
    }

    /// Adds the ignore rules of `folder`. Returns `None` if a file in it marks it as a cache or as
    /// another project. `holds` says whether the folder has an entry with some name.
    // @req SCS-FILE-005
    fn enter(
        &mut self,
        mut folder: OpenFolder,
        holds: impl Fn(&str) -> bool,
    ) -> Option<OpenFolder> {
        let path = &folder.at.path;
        let repository = if holds(GIT_ENTRY) { Repository::at(path) } else { None };
        let marks_as_foreign = |name: &'static str| {
            let is_project = || {
                read_whole(&path.join(name), MAX_SPEC_BYTES)
                    .is_ok_and(|bytes| spec::defines_requirements(&bytes))
            };
            let is_own = || self.workspace.reads_requirements_at(&folder.at.child(name.as_ref()));
            holds(name) && (CACHE_MARKS.contains(&name) || (!is_own() && is_project()))
        };
        let is_foreign = || {
            repository.as_ref().is_some_and(Repository::is_linked_worktree)
                || foreign_marks().any(marks_as_foreign)
        };
        if !self.workspace.is_own_folder(path) && is_foreign() {
            return None;
        }
        if repository.is_some() || holds(IGNORE_FILE) {
            self.add_rules(&mut folder.rules, path, repository.as_ref());
        }
        Some(folder)
    }

    /// Adds the ignore files of `folder`. `repository` is given if `folder` is the top of one.
    fn add_rules(
        &mut self,
        rules: &mut IgnoreRules,
        folder: &AbsPath,
        repository: Option<&Repository>,
    ) {
        let mut files = Vec::new();
        if let Some(repository) = repository {
            *rules = IgnoreRules::for_repository(repository);
            let exclude = repository.exclude_file();
            if let Some(info) = exclude.parent().filter(|info| info.is_dir()) {
                (self.visit)(info);
            }
            files.push(exclude);
        }
        // Git does not read a `.gitignore` that is a symlink.
        files.extend(Some(folder.child(IGNORE_FILE)).filter(|file| !file.is_symlink()));
        for file in files {
            match read_whole(&file, MAX_SPEC_BYTES) {
                Ok(bytes) => rules.add(folder, &bytes),
                Err(error) => {
                    self.note_unread(&RelPath::between(&self.workspace.root, &file), &error)
                }
            }
        }
    }

    /// Handles one entry of a folder. A source file is added to the listing, and a folder to enter
    /// is returned.
    fn admit(&mut self, folder: &OpenFolder, name: &OsStr, kind: FileType) -> Option<OpenFolder> {
        let workspace = self.workspace;
        let entry = workspace.entry(&folder.at, name);
        let is_wanted = if kind.is_dir() {
            !NEVER_ENTERED.iter().any(|never| name == *never)
        } else {
            workspace.lists(&entry, kind)
        };
        // A source inside another source is skipped here, because it gets a walk of its own.
        let is_left_out = || {
            workspace.is_source(&entry.path)
                || workspace.is_excluded(&entry.name, kind.is_dir())
                || folder.rules.ignores(&entry.path, kind.is_dir())
        };
        if !is_wanted || is_left_out() {
            return None;
        }
        if kind.is_dir() {
            return Some(OpenFolder { at: entry, rules: folder.rules.clone() });
        }
        self.listing.files.push(entry);
        None
    }

    // @req SCS-FILE-003, SCS-GATE-004
    fn note_unread(&mut self, name: &RelPath, error: &io::Error) {
        if !is_gone(error) && name.is_within(self.region) && !self.workspace.is_in_excluded(name) {
            self.listing.unread.insert(name.clone(), unreadable(error));
        }
    }
}

pub(super) fn entries(folder: &Path) -> io::Result<Vec<(OsString, FileType)>> {
    let mut entries = Vec::new();
    for entry in folder.read_dir()? {
        let entry = entry?;
        match entry.file_type() {
            Ok(kind) => entries.push((entry.file_name(), kind)),
            Err(error) if is_gone(&error) => {}
            Err(error) => return Err(error),
        }
    }
    Ok(entries)
}
