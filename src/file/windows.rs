//! Asks Windows for the facts of a file.

use std::fs::{File, Metadata};
use std::os::windows::fs::OpenOptionsExt;
use std::path::Path;

use super::facts::{FileFacts, FileIdentity, since_1970};

/// Without this flag, Windows does not open a folder.
const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000;

pub fn facts_of(file: &File, metadata: &Metadata) -> Option<FileFacts> {
    let modified = since_1970(metadata.modified().ok()?);
    let id = FileIdentity(winapi_util::file::information(file).ok()?.file_index());
    Some(FileFacts { bytes: metadata.len(), modified, changed: modified, id })
}

/// Asks for no right to read, so this also works on a file that another program has locked.
pub fn facts_at(path: &Path) -> Option<FileFacts> {
    let mut options = File::options();
    let file = options.access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path).ok()?;
    facts_of(&file, &file.metadata().ok()?)
}
