//! Which files belong to the project. A walk of one region passes through the same checks as a
//! walk of everything would on its way there, so the two cannot disagree.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};
use std::fs::FileType;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::index_files::STATE_FOLDER;
use super::located::{Located, Visit};
use super::project::Workspace;
use crate::file::{is_gone, read_whole};
use crate::model::EntryKind;
use crate::paths::{AbsPath, RelPath};
use crate::spec::{self, MAX_SPEC_BYTES};
use crate::text::decode;

pub const NEVER_ENTERED: [&str; 3] = [".git", "node_modules", STATE_FOLDER];
const IGNORE_FILE: &str = ".gitignore";
const CACHE_MARKS: [&str; 2] = ["CACHEDIR.TAG", "pyvenv.cfg"];

#[derive(Default)]
pub struct Listing {
    pub files: Vec<Located>,
    /// The names of what could not be listed, and why.
    pub problems: BTreeMap<RelPath, String>,
}

#[derive(Clone)]
struct Folder {
    at: Located,
    rules: Option<Rc<Rules>>,
}

/// A `.gitignore`, and those above it.
struct Rules {
    folder_name_length: usize,
    matcher: Gitignore,
    outer: Option<Rc<Rules>>,
}

struct Walk<'a> {
    workspace: &'a Workspace,
    visit: Visit<'a>,
    region: &'a RelPath,
    listing: &'a mut Listing,
}

impl Workspace {
    /// The regions to look at again after changes at `paths`. None lies within another.
    // @req SCS-LIVE-002
    pub fn regions<'p>(&self, paths: impl IntoIterator<Item = &'p PathBuf>) -> Vec<Located> {
        let mut regions = Vec::new();
        for path in paths {
            let path = self.affected_by(AbsPath::of_entry(path));
            let inner_sources =
                self.sources().iter().filter(|source| source.path.starts_with(&path));
            regions.extend(inner_sources.cloned());
            let top = self.source_around(&path).cloned().unwrap_or_else(|| self.everything());
            if let Ok(below) = path.strip_prefix(&top.path) {
                regions.push(Located { name: top.name.join(below), path });
            }
        }
        regions.sort_by(|a, b| a.name.split('/').cmp(b.name.split('/')));
        regions.dedup_by(|later, earlier| later.name.is_within(&earlier.name));
        regions
    }

    /// A change to `a/.gitignore` or `a/pyvenv.cfg` bears on all of `a`.
    fn affected_by(&self, changed: AbsPath) -> AbsPath {
        let Some(folder) = changed.folder() else { return changed };
        let mut marks = CACHE_MARKS.into_iter().chain(spec::default_names(EntryKind::Requirement));
        let marks_folder =
            marks.any(|mark| changed.ends_with(mark)) && !self.is_own_folder(&folder);
        if marks_folder || changed.ends_with(IGNORE_FILE) { folder } else { changed }
    }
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
        if let Some(source) =
            self.source_around(&region.path).filter(|source| source.path != region.path)
        {
            walk.descend(source, &region.path);
        }
    }
}

impl Walk<'_> {
    fn named_file(&mut self, source: &Located) {
        if self.workspace.may_be_source(&source.name) {
            self.listing.files.push(source.clone());
        } else {
            self.problem(
                source,
                &io::Error::other("not in a known language; name one with --language"),
            );
        }
    }

    /// Gathers the ignore rules from the root down to a source. They apply to what is in the source,
    /// though never to the source itself.
    fn approach(&mut self, source: &Located) -> Folder {
        let mut folder = Folder { at: self.workspace.everything(), rules: None };
        for part in source.path.strip_prefix(&self.workspace.root).unwrap_or(Path::new("")) {
            (self.visit)(&folder.at.path);
            self.add_rules(&mut folder);
            folder.at = folder.at.child(part);
        }
        Folder { at: source.clone(), rules: folder.rules }
    }

    fn descend(&mut self, source: &Located, target: &Path) -> Option<()> {
        let mut folder = self.approach(source);
        for part in target.strip_prefix(&source.path).ok()? {
            folder.at.path.read_dir().ok()?;
            let inside = self.enter(folder.clone(), |name| {
                folder.at.path.join(name).symlink_metadata().is_ok()
            })?;
            let kind = inside.at.path.join(part).symlink_metadata().ok()?.file_type();
            if kind.is_dir() || inside.at.path.join(part) == *target {
                folder = self.admit(&inside, part, kind)?;
            } else {
                return None;
            }
        }
        self.tree(folder);
        Some(())
    }

    fn tree(&mut self, top: Folder) {
        let mut pending = vec![top];
        while let Some(folder) = pending.pop() {
            (self.visit)(&folder.at.path);
            let entries = match entries(&folder.at.path) {
                Ok(entries) => entries,
                Err(error) => {
                    self.problem(&folder.at, &error);
                    continue;
                }
            };
            if let Some(folder) =
                self.enter(folder, |name| entries.iter().any(|(entry, _)| entry == name))
            {
                pending.extend(
                    entries.iter().filter_map(|(name, kind)| self.admit(&folder, name, *kind)),
                );
            }
        }
    }

    /// `folder` with its own rules, or `None` if what it holds marks it as foreign.
    fn enter(&mut self, mut folder: Folder, holds: impl Fn(&str) -> bool) -> Option<Folder> {
        let is_project = |name: &&str| {
            holds(name)
                && read_whole(&folder.at.path.join(name), MAX_SPEC_BYTES)
                    .is_ok_and(|bytes| spec::defines_requirements(&bytes))
        };
        let is_foreign = || {
            CACHE_MARKS.iter().any(|name| holds(name))
                || spec::default_names(EntryKind::Requirement).iter().any(is_project)
        };
        if !self.workspace.is_own_folder(&folder.at.path) && is_foreign() {
            return None;
        }
        if holds(IGNORE_FILE) {
            self.add_rules(&mut folder);
        }
        Some(folder)
    }

    fn add_rules(&mut self, folder: &mut Folder) {
        let file = folder.at.child(IGNORE_FILE.as_ref());
        let bytes = match read_whole(&file.path, MAX_SPEC_BYTES) {
            Ok(bytes) => bytes,
            Err(error) => return self.problem(&file, &error),
        };
        let mut builder = GitignoreBuilder::new(".");
        for line in decode(&bytes).text.lines() {
            // Git takes braces literally, and passes over a line that it cannot read.
            let _ = builder.add_line(None, &line.replace('{', "[{]").replace('}', "[}]"));
        }
        match builder.build() {
            Ok(matcher) => {
                let outer = folder.rules.take();
                folder.rules = Some(Rc::new(Rules {
                    folder_name_length: folder.at.name.len(),
                    matcher,
                    outer,
                }));
            }
            Err(error) => self.problem(&file, &io::Error::other(error)),
        }
    }

    /// Lists an entry if it is a source file, and returns it if it is a folder to go into.
    fn admit(&mut self, folder: &Folder, name: &OsStr, kind: FileType) -> Option<Folder> {
        let workspace = self.workspace;
        let entry = folder.at.child(name);
        let is_wanted = match kind {
            _ if kind.is_dir() => !NEVER_ENTERED.iter().any(|never| name == *never),
            _ => kind.is_file() && workspace.may_be_source(&entry.name),
        };
        // A source within a source is walked from its own top.
        let is_left_out = || {
            workspace.is_source(&entry.path)
                || (kind.is_file() && workspace.is_own_file(&entry.path))
                || workspace.is_excluded(&entry.name, kind.is_dir())
                || folder.ignores(&entry.name, kind.is_dir())
        };
        if !is_wanted || is_left_out() {
            return None;
        }
        if kind.is_dir() {
            return Some(Folder { at: entry, rules: folder.rules.clone() });
        }
        self.listing.files.push(entry);
        None
    }

    // @req SCS-FILE-003
    fn problem(&mut self, at: &Located, error: &io::Error) {
        if !is_gone(error) && at.name.is_within(self.region) {
            self.listing.problems.insert(at.name.clone(), format!("skipped: {error}"));
        }
    }
}

impl Folder {
    /// The nearest rule that mentions a name decides.
    fn ignores(&self, name: &str, is_folder: bool) -> bool {
        let mut verdicts =
            std::iter::successors(self.rules.as_deref(), |rules| rules.outer.as_deref()).map(
                |rules| {
                    rules.matcher.matched(
                        name[rules.folder_name_length..].trim_start_matches('/'),
                        is_folder,
                    )
                },
            );
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}

fn entries(folder: &Path) -> io::Result<Vec<(OsString, FileType)>> {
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
