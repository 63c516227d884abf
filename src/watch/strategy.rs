//! What `by_folder` and `by_tree` both offer.

use std::path::Path;

use super::system::WatchError;

/// A way to get the events of single folders.
pub trait Strategy: Send {
    fn start(&mut self, folder: &Path) -> Result<(), WatchError>;
    fn stop(&mut self, folder: &Path);
    /// Names the folders whose subfolders will mostly be asked for too.
    fn expect_trees(&mut self, _tops: &[&Path]) {}
}
