//! Finds the files of requirements and of tasks.

use std::collections::{HashSet, VecDeque};
use std::io;
use std::path::{Path, PathBuf};

use super::links::visit_link_folders;
use super::located::{Found, Visit};
use super::project::Workspace;
use super::spec_paths::spec_path;
use crate::model::{BlindSpot, Diagnostic, EntryKind, Result};
use crate::paths::AbsPath;
use crate::spec::Format;

impl Workspace {
    /// The files that hold the entries of `kind`. None only if it is fine for there to be none.
    // @req SCS-SPEC-001, SCS-SPEC-003
    pub fn spec_files(&self, kind: EntryKind, visit: Visit) -> Result<Found> {
        let path = spec_path(&self.project, kind);
        let mut found = Found::default();
        if path.is_dir() {
            found = self.specs_in(&path, kind, visit)?;
        } else if path.symlink_metadata().is_ok() {
            found.files.push(self.locate(&path));
        } else if kind == EntryKind::Requirement || self.project.tasks.is_some() {
            let advice = format_args!(
                "no such file; create it with `sdd-coverage init`, or name another with --{kind}"
            );
            return Err(Diagnostic::in_file(path.display(), advice).into());
        }
        found.files.sort();
        Ok(found)
    }

    /// Links are followed last, so that a file which can be reached without one has its own name.
    // @req SCS-GATE-004
    fn specs_in(&self, top: &Path, kind: EntryKind, visit: Visit) -> Result<Found> {
        let mut found = Found::default();
        let mut seen = HashSet::new();
        // Tasks may lie in the folder of requirements.
        if let Some(tasks) = self.project.tasks.as_ref().filter(|_| kind == EntryKind::Requirement)
        {
            seen.extend(
                AbsPath::resolve(tasks)
                    .ok()
                    .filter(|tasks| Some(tasks) != AbsPath::resolve(top).ok().as_ref()),
            );
        }
        let mut pending = VecDeque::from([top.to_owned()]);
        while let Some(path) = pending.pop_front() {
            if path.is_symlink() {
                visit_link_folders(&path, visit);
            }
            let is_spec = Format::of(&path).is_some();
            let problem = match AbsPath::resolve(&path) {
                Ok(real) if !(is_spec || real.is_dir()) || !seen.insert(real.clone()) => continue,
                Ok(real) if real.is_dir() => {
                    visit(&real);
                    queue_entries(&path, &mut pending)
                        .map_err(|error| Diagnostic::in_file(self.locate(&path).name, error))?;
                    continue;
                }
                Ok(real) if real.is_file() => {
                    found.files.push(self.locate(&path));
                    continue;
                }
                Ok(_) => "it is not a regular file".into(),
                Err(error) if path.is_symlink() && (is_spec || path.extension().is_none()) => {
                    format!("the link leads nowhere ({error})")
                }
                Err(_) => continue,
            };
            found.warnings.extend(self.skipped_spec(&path, kind, &problem));
        }
        Ok(found)
    }

    fn skipped_spec(&self, path: &Path, kind: EntryKind, problem: &str) -> Option<Diagnostic> {
        let name = Some(self.locate(path).name).filter(|name| !self.is_in_excluded(name))?;
        let warning = Diagnostic::in_file(
            name,
            format_args!("skipped: {problem}; mend it, or leave it out with --exclude"),
        );
        Some(warning.marking(match kind {
            EntryKind::Requirement => BlindSpot::Requirements,
            EntryKind::Task => BlindSpot::Source,
        }))
    }
}

/// Adds all but the dot-files, in order of name: links at the back, and the rest at the front.
fn queue_entries(folder: &Path, pending: &mut VecDeque<PathBuf>) -> io::Result<()> {
    let mut entries = folder.read_dir()?.collect::<io::Result<Vec<_>>>()?;
    entries.retain(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    entries.sort_by_key(|entry| entry.file_name());
    for entry in entries {
        if entry.file_type()?.is_symlink() {
            pending.push_back(entry.path());
        } else {
            pending.push_front(entry.path());
        }
    }
    Ok(())
}
