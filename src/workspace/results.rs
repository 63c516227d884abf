//! Finds the files of test results, by glob.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use globset::{Glob, GlobMatcher};

use super::links::visit_link_folders;
use super::located::{Located, Visit};
use super::project::Workspace;
use super::walk::NEVER_ENTERED;
use crate::model::{Diagnostic, Result};
use crate::paths::AbsPath;

impl Workspace {
    /// The files that a glob of test results matches, ignored or not.
    // @req SCS-RES-001
    pub fn result_files(&self, glob: &Path, visit: Visit) -> Result<Vec<Located>> {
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
        let mut matches = BTreeSet::new();
        expand(&base, &steps, &mut matches, visit);
        Ok(matches.iter().map(|path| self.locate(path)).collect())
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

/// Goes part by part, so that it enters, and has watched, only the folders that could match.
fn expand(path: &Path, steps: &[Step], matches: &mut BTreeSet<PathBuf>, visit: Visit) {
    let [step, later @ ..] = steps else {
        return matches.extend(path.is_file().then(|| path.to_owned()));
    };
    let Some(folder) = AbsPath::resolve(path).ok().filter(|real| real.is_dir()) else { return };
    visit(&folder);
    if matches!(step, Step::AnyFolders) {
        expand(path, later, matches, visit);
    }
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let name = entry.file_name();
        let is_kept_folder = || {
            entry.file_type().is_ok_and(|kind| kind.is_dir())
                && !NEVER_ENTERED.iter().any(|never| name == *never)
        };
        match step {
            Step::Name(matcher) if matcher.is_match(&name) => {
                expand(&path.join(name), later, matches, visit)
            }
            Step::AnyFolders if is_kept_folder() => expand(&path.join(name), steps, matches, visit),
            Step::AnyFolders if later.is_empty() => expand(&path.join(name), later, matches, visit),
            _ => {}
        }
    }
}
