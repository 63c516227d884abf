//! Edits a file of the user's, and keeps all that the edit does not concern.

use std::io::ErrorKind;
use std::path::Path;

use super::output;
use crate::config::RepositoryBounds;
use crate::file::read_whole;
use crate::indexer::MAX_SOURCE_BYTES;
use crate::model::{Diagnostic, Result};
use crate::paths::AbsPath;
use crate::text::{decode, splice};

/// A file as it was read. One that does not exist is empty.
pub struct EditedFile {
    name: String,
    path: AbsPath,
    bytes: Vec<u8>,
    /// The text, with `\n` for each line end.
    pub text: String,
}

impl EditedFile {
    /// `name` is what messages call the file.
    pub fn open(name: &str, path: AbsPath) -> Result<Self> {
        let bytes = read(name, &path)?;
        Ok(Self { name: name.into(), path, text: decode(&bytes).text.into(), bytes })
    }

    /// The file `name` in a project's `root`. A link may not lead out of the repository.
    // @req SCS-GUARD-001
    pub fn in_project(root: &Path, name: &str) -> Result<Self> {
        Self::open(name, RepositoryBounds::own_file(root, name)?)
    }

    /// Writes `text`, unless the file has changed since it was read.
    // @req SCS-SUG-006
    pub fn save(&self, text: &str) -> Result<()> {
        let refusal = |cause| Diagnostic::in_file(&self.name, format_args!("not written: {cause}"));
        let bytes = splice(&self.bytes, text)
            .ok_or_else(|| refusal("its encoding cannot hold the new text; save it as UTF-8"))?;
        if read(&self.name, &self.path)? != self.bytes {
            return Err(refusal("it has just been changed by something else; try again").into());
        }
        output::replace(&self.path, &bytes)
    }
}

fn read(name: &str, path: &Path) -> Result<Vec<u8>> {
    match read_whole(path, MAX_SOURCE_BYTES) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        read => Ok(read.map_err(|error| Diagnostic::in_file(name, error))?),
    }
}
