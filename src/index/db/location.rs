//! Chooses where the index is stored.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::git::IGNORE_FILE;
use crate::model::{Diagnostic, Fingerprint, Result};
use crate::workspace::STATE_FOLDER;

const FILE_NAME: &str = "index.db";

#[derive(Clone)]
pub enum Location {
    Memory,
    Named(PathBuf),
    /// As `Named`. But if another process has locked the file, work on a copy of it in memory.
    Borrowed(PathBuf),
    /// In `.sdd-coverage` below this root. If that is not writable, in a cache or temporary folder.
    Project(PathBuf),
}

// @req SCS-IDX-004
pub fn default_path(root: &Path, notices: &mut Vec<Diagnostic>) -> Result<PathBuf> {
    let own = root.join(STATE_FOLDER);
    let Err(cause) = make_own_folder(&own) else { return Ok(own.join(FILE_NAME)) };
    let variable =
        |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let cache = variable("XDG_CACHE_HOME").or_else(|| Some(variable("HOME")?.join(".cache")));
    let name =
        format!("sdd-coverage-{:016x}", Fingerprint::of(root.as_os_str().as_encoded_bytes()).0);
    let mut folders = cache.into_iter().chain([std::env::temp_dir()]).map(|base| base.join(&name));
    let message = |outcome| {
        Diagnostic::new(format_args!("cannot write in {} ({cause}), {outcome}", root.display()))
    };
    let folder = folders.find(|folder| make_private_folder(folder).is_ok());
    let path = folder
        .ok_or_else(|| {
            message("nor in a cache or temporary folder; name a file with --index".into())
        })?
        .join(FILE_NAME);
    notices.push(message(format!("so the index is at {}", path.display())));
    Ok(path)
}

// @req SCS-GUARD-001
fn make_own_folder(folder: &Path) -> io::Result<()> {
    if folder.symlink_metadata().is_err() {
        fs::create_dir(folder)?;
    }
    // A project can commit links here, which would send our writes anywhere.
    if folder.is_symlink() || folder.read_dir()?.flatten().any(|entry| entry.path().is_symlink()) {
        return Err(io::Error::other(format!("{STATE_FOLDER} is or holds a symlink")));
    }
    // Write the file every time, because that also shows whether the folder is writable.
    fs::write(folder.join(IGNORE_FILE), "*\n")
}

/// Makes a folder that only this user can read. The index holds source code, and other users share
/// the temporary folder.
fn make_private_folder(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    if folder.is_symlink() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // This fails if another user made the folder.
    #[cfg(unix)]
    fs::set_permissions(folder, std::os::unix::fs::PermissionsExt::from_mode(0o700))?;
    tempfile::tempfile_in(folder).map(drop)
}
