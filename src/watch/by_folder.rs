//! Watches each folder by itself, as suits inotify.

use std::path::Path;

use super::strategy::Strategy;
use super::system::{Depth, SystemWatches, WatchBackend, WatchError};

pub struct FolderWatches(pub SystemWatches);

// @req SCS-LIVE-002
impl Strategy for FolderWatches {
    /// inotify keeps its pending events when a watch is set again, so we need not ask whether the
    /// old watch is still good.
    fn start(&mut self, folder: &Path) -> Result<(), WatchError> {
        self.0.watch(folder, Depth::Folder)
    }

    fn stop(&mut self, folder: &Path) {
        self.0.unwatch(folder, Depth::Folder);
    }
}
