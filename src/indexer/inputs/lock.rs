//! The lock file as an input.

use super::tracked::{Input, InputFile, StoreOutcome};
use crate::index::Batch;
use crate::indexer::context::{BatchError, Context};
use crate::indexer::watched::WatchedFolders;
use crate::lock::{self, MAX_LOCK_BYTES};
use crate::model::{InputKind, Result};
use crate::workspace::{Found, Located};

pub struct LockFile;

impl Input for LockFile {
    fn kind(&self) -> InputKind {
        InputKind::Lock
    }

    fn max_file_bytes(&self, _: &Located) -> u64 {
        MAX_LOCK_BYTES
    }

    fn find(
        &mut self,
        _: &Batch,
        context: &Context,
        _: &mut WatchedFolders,
    ) -> Result<Option<Found>, BatchError> {
        Ok(context
            .workspace
            .lock_file()
            .map(|file| Found { files: vec![file], ..Found::default() }))
    }

    fn store(
        &mut self,
        batch: &mut Batch,
        _: &Context,
        contents: Option<&[InputFile]>,
    ) -> Result<StoreOutcome, BatchError> {
        let lock = contents
            .and_then(<[_]>::first)
            .map(|content| lock::parse_lines(&content.bytes()?))
            .transpose()?;
        batch.set_lock(&lock.unwrap_or_default())?;
        Ok(StoreOutcome::default())
    }
}
