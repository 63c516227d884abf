//! Finds the files of test results, by glob.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::io;
use std::path::{Component, Path, PathBuf};

use globset::{Glob, GlobMatcher};

use super::links::visit_link_folders;
use super::located::{Found, Visit, unreadable};
use super::project::Workspace;
use super::walk::NEVER_ENTERED;
use crate::file::is_gone;
use crate::model::{BlindSpot, Diagnostic, Result};
use crate::paths::AbsPath;

impl Workspace {
    /// The files that a glob of test results matches, ignored or not.
    // @req SCS-RES-001, SCS-GATE-004
    pub fn result_files(&self, glob: &Path, visit: Visit) -> Result<Found> {
        let is_literal =
            |part: &Component| !part.as_os_str().to_string_lossy().contains(['*', '?', '[', '{']);
        let literal = if self.root.join(glob).is_file() {
            usize::MAX
        } else {
            glob.components().take_while(is_literal).count()
        };
        let base = self.root.join(glob.components().take(literal).collect::<PathBuf>());
        let steps = glob.iter().skip(literal).map(Step::new).collect::<Result<Vec<_>, _>>();
        let steps = steps.map_err(|error| Diagnostic::new(format_args!("--results: {error}")))?;
        visit_link_folders(&base, visit);
        let mut search = Search { visit, matches: BTreeSet::new(), unread: BTreeMap::new() };
        search.expand(&base, &steps);
        let files = search.matches.iter().map(|path| self.locate(path)).collect();
        let unread =
            search.unread.into_iter().map(|(path, error)| (self.locate(&path).name, error));
        let unread = unread.filter(|(name, _)| !self.is_in_excluded(name));
        let warning = |(name, error)| {
            Diagnostic::in_file(name, unreadable(&error)).marking(BlindSpot::Results)
        };
        Ok(Found { files, warnings: unread.map(warning).collect() })
    }

    /// Whether a change at `path`, in a folder that the globs look into, could change what they find.
    pub fn may_be_results(&self, path: &Path) -> bool {
        let name = path.file_name().unwrap_or_default();
        let matches = |part: &OsStr| matches!(Step::new(part), Ok(Step::Name(matcher)) if matcher.is_match(name));
        let concerns = |glob: &PathBuf| {
            glob.ends_with("**")
                || glob.file_name().is_some_and(matches)
                || glob.iter().any(|part| part == name)
        };
        path.is_dir() || self.project.results.iter().any(concerns)
    }
}

/// One part of a glob.
enum Step {
    AnyFolders,
    Name(GlobMatcher),
}

impl Step {
    fn new(part: &OsStr) -> Result<Self, globset::Error> {
        Ok(if part == "**" {
            Self::AnyFolders
        } else {
            Self::Name(Glob::new(&part.to_string_lossy())?.compile_matcher())
        })
    }
}

struct Search<'a> {
    visit: Visit<'a>,
    matches: BTreeSet<PathBuf>,
    /// What matches, or could hold a match, and cannot be read.
    unread: BTreeMap<PathBuf, io::Error>,
}

impl Search<'_> {
    fn expand(&mut self, path: &Path, steps: &[Step]) {
        let Err(error) = self.try_expand(path, steps) else { return };
        let is_dangling_match = steps.is_empty() && path.is_symlink();
        if !is_gone(&error) || is_dangling_match {
            self.unread.insert(path.into(), error);
        }
    }

    /// Goes part by part, so that it enters, and has watched, only the folders that could match.
    fn try_expand(&mut self, path: &Path, steps: &[Step]) -> io::Result<()> {
        let metadata = path.metadata()?;
        let [step, later @ ..] = steps else {
            self.matches.extend(metadata.is_file().then(|| path.to_owned()));
            return Ok(());
        };
        if !metadata.is_dir() {
            return Ok(());
        }
        (self.visit)(&AbsPath::resolve(path)?);
        if matches!(step, Step::AnyFolders) {
            self.expand(path, later);
        }
        for entry in path.read_dir()? {
            let entry = entry?;
            let name = entry.file_name();
            let is_entered = || {
                entry.file_type().is_ok_and(|kind| kind.is_dir())
                    && !NEVER_ENTERED.iter().any(|never| name == *never)
            };
            match step {
                Step::Name(matcher) if matcher.is_match(&name) => self.expand(&entry.path(), later),
                Step::AnyFolders if is_entered() => self.expand(&entry.path(), steps),
                Step::AnyFolders if later.is_empty() => self.expand(&entry.path(), later),
                _ => {}
            }
        }
        Ok(())
    }
}
