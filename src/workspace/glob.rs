//! Finds what a glob matches. Ignore rules do not apply here.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

use globset::{Glob, GlobMatcher};

use super::located::{Visit, unreadable};
use super::project::Workspace;
use super::symlinks::visit_link_folders;
use super::walk::NEVER_ENTERED;
use crate::file::is_gone;
use crate::model::{BlindSpot, Diagnostic, Result};
use crate::paths::{AbsPath, glob_base};

impl Workspace {
    /// The files and folders that match the absolute `glob`, and a warning for each place that
    /// could not be read. `option` is for messages.
    // @req SCS-GATE-004
    pub(super) fn matches(
        &self,
        option: &str,
        glob: &Path,
        blind_spot: BlindSpot,
        visit: Visit,
    ) -> Result<(BTreeSet<PathBuf>, Vec<Diagnostic>)> {
        let base = glob_base(glob);
        let steps = glob
            .strip_prefix(&base)
            .unwrap_or(glob)
            .iter()
            .map(Step::new)
            .collect::<Result<Vec<_>, _>>();
        let steps = steps.map_err(|error| Diagnostic::new(format_args!("{option}: {error}")))?;
        visit_link_folders(&base, visit);
        let mut search = GlobSearch { visit, matches: BTreeSet::new(), unread: BTreeMap::new() };
        search.expand(&base, &steps);
        let unread =
            search.unread.into_iter().map(|(path, error)| (self.locate(&path).name, error));
        let unread = unread.filter(|(name, _)| !self.is_in_excluded(name));
        let warning =
            |(name, error)| Diagnostic::in_file(name, unreadable(&error)).marking(blind_spot);
        Ok((search.matches, unread.map(warning).collect()))
    }
}

/// Whether one `part` of a glob, such as `*.xml`, matches the `name` of a file.
pub fn part_matches(part: &OsStr, name: &OsStr) -> bool {
    matches!(Step::new(part), Ok(Step::Name(matcher)) if matcher.is_match(name))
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

struct GlobSearch<'a> {
    visit: Visit<'a>,
    matches: BTreeSet<PathBuf>,
    /// The paths that match, or could hold a match, but cannot be read.
    unread: BTreeMap<PathBuf, io::Error>,
}

impl GlobSearch<'_> {
    fn expand(&mut self, path: &Path, steps: &[Step]) {
        let Err(error) = self.try_expand(path, steps) else { return };
        let is_dangling_match = steps.is_empty() && path.is_symlink();
        if !is_gone(&error) || is_dangling_match {
            self.unread.insert(path.into(), error);
        }
    }

    /// Follows the glob one part at a time, so that only folders that could match are entered and
    /// watched.
    fn try_expand(&mut self, path: &Path, steps: &[Step]) -> io::Result<()> {
        let metadata = path.metadata()?;
        let [step, later @ ..] = steps else {
            self.matches.insert(path.into());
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
