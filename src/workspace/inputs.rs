//! Finds the files that are not source: requirements, tasks, the lock and test results.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Component, Path, PathBuf};

use globset::{Glob, GlobMatcher};

use super::trail::trail;
use super::{Located, NEVER_ENTERED, Visit, Workspace};
use crate::config::Project;
use crate::lock::LOCK_FILE;
use crate::model::{Diagnostic, EntryKind, Result};

const YAML_EXTENSIONS: [&str; 2] = ["yaml", "yml"];

pub fn is_yaml(path: &Path) -> bool {
    path.extension()
        .is_some_and(|found| YAML_EXTENSIONS.iter().any(|ours| found.eq_ignore_ascii_case(ours)))
}

/// Where the entries of `kind` are, or are expected.
pub fn spec_path(project: &Project, kind: EntryKind) -> PathBuf {
    match (kind, &project.requirements, &project.tasks) {
        (EntryKind::Requirement, Some(named), _) | (EntryKind::Task, _, Some(named)) => {
            named.clone()
        }
        (_, requirements, _) => default_spec_path(
            requirements.as_deref().and_then(Path::parent).unwrap_or(&project.root),
            kind,
        ),
    }
}

pub fn default_spec_path(folder: &Path, kind: EntryKind) -> PathBuf {
    let [first, second] =
        YAML_EXTENSIONS.map(|extension| folder.join(format!("{kind}.{extension}")));
    if first.symlink_metadata().is_err() && second.symlink_metadata().is_ok() {
        second
    } else {
        first
    }
}

impl Workspace {
    /// The YAML files that hold the entries of `kind`. None only if it is fine for there to be none.
    // @req SCS-SPEC-001, SCS-SPEC-003
    pub fn spec_files(&self, kind: EntryKind, visit: Visit) -> Result<Vec<Located>> {
        let path = spec_path(&self.project, kind);
        let mut files = Vec::new();
        if path.is_dir() {
            self.gather_yaml(&path, &mut files, visit)?;
        } else if path.symlink_metadata().is_ok() {
            files.push(self.locate(&path));
        } else if kind == EntryKind::Requirement || self.project.tasks.is_some() {
            let advice = format_args!(
                "no such file; create it with `sdd-coverage init`, or name another with --{kind}"
            );
            return Err(Diagnostic::in_file(path.display(), advice).into());
        }
        files.sort();
        Ok(files)
    }

    fn gather_yaml(&self, folder: &Path, files: &mut Vec<Located>, visit: Visit) -> Result<()> {
        let unreadable = |error| Diagnostic::in_file(self.locate(folder).name, error);
        visit(&folder.canonicalize().map_err(unreadable)?);
        for entry in folder.read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            let kind = entry.file_type().map_err(unreadable)?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if kind.is_dir() {
                self.gather_yaml(&path, files, visit)?;
            } else if is_yaml(&path)
                && path.is_file()
                && Some(&path)
                    != self.project.tasks.as_ref().filter(|tasks| !folder.starts_with(tasks))
            {
                if kind.is_symlink() {
                    trail(&path, visit);
                }
                files.push(self.locate(&path));
            }
        }
        Ok(())
    }

    pub fn lock_file(&self) -> Located {
        self.locate(&self.project.root.join(LOCK_FILE))
    }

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
        trail(&base, visit);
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
    let Some(folder) = path.canonicalize().ok().filter(|real| real.is_dir()) else { return };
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
