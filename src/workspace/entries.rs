//! Finds the files of requirements and of tasks.

use std::path::Path;

use super::links::visit_link_folders;
use super::located::{Located, Visit};
use super::project::Workspace;
use super::spec_paths::spec_path;
use crate::model::{Diagnostic, EntryKind, Result};
use crate::paths::AbsPath;
use crate::spec::Format;

impl Workspace {
    /// The files that hold the entries of `kind`. None only if it is fine for there to be none.
    // @req SCS-SPEC-001, SCS-SPEC-003
    pub fn spec_files(&self, kind: EntryKind, visit: Visit) -> Result<Vec<Located>> {
        let path = spec_path(&self.project, kind);
        let mut files = Vec::new();
        if path.is_dir() {
            self.gather_specs(&path, &mut files, visit)?;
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

    fn gather_specs(&self, folder: &Path, files: &mut Vec<Located>, visit: Visit) -> Result<()> {
        let unreadable = |error| Diagnostic::in_file(self.locate(folder).name, error);
        visit(&AbsPath::resolve(folder).map_err(unreadable)?);
        for entry in folder.read_dir().map_err(unreadable)? {
            let entry = entry.map_err(unreadable)?;
            let path = entry.path();
            let kind = entry.file_type().map_err(unreadable)?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if kind.is_dir() {
                self.gather_specs(&path, files, visit)?;
            } else if Format::of(&path).is_some()
                && path.is_file()
                && Some(&path)
                    != self.project.tasks.as_ref().filter(|tasks| !folder.starts_with(tasks))
            {
                if kind.is_symlink() {
                    visit_link_folders(&path, visit);
                }
                files.push(self.locate(&path));
            }
        }
        Ok(())
    }
}
