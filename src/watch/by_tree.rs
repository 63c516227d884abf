//! Serves many folders with a few watches, as suits Windows and macOS.
//!
//! The root is watched as a tree, and so is each source outside it. Any other folder, such as the
//! root's parent, is watched without its subfolders.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::filter::EventFilter;
use super::strategy::Strategy;
use super::system::{Depth, WatchBackend, WatchError};
use crate::file::FileIdentity;
use crate::paths::AbsPath;

/// The folder that a watch is on, and how deep the watch goes.
type WatchPlace = (AbsPath, Depth);

pub struct TreeWatches<B> {
    backend: B,
    filter: Arc<EventFilter>,
    tops: Vec<AbsPath>,
    /// The wanted folders, as the indexer spells them.
    served: HashMap<PathBuf, ServedFolder>,
    watches: HashMap<WatchPlace, SharedWatch>,
}

struct ServedFolder {
    /// The folder as events spell it.
    real: AbsPath,
    by: WatchPlace,
}

#[derive(Default)]
struct SharedWatch {
    /// The folder that had this path when the watch was set. `None` if the watch may have ended.
    set_on: Option<FileIdentity>,
    /// How many wanted folders the watch serves.
    users: usize,
}

impl<B: WatchBackend> TreeWatches<B> {
    pub fn new(backend: B, filter: Arc<EventFilter>, root: &Path) -> Self {
        let tops = vec![AbsPath::resolve_or_guess(root)];
        Self { backend, filter, tops, served: HashMap::new(), watches: HashMap::new() }
    }

    /// With `--source ..`, the root is in two trees. It keeps the watch that it got first.
    fn place_for(&self, real: &AbsPath) -> WatchPlace {
        let tops = self.tops.iter().filter(|top| real.starts_with(top));
        let innermost = tops.max_by_key(|top| top.as_os_str().len());
        innermost.map_or_else(|| (real.clone(), Depth::Folder), |top| (top.clone(), Depth::Tree))
    }

    /// Adds a user to the watch at `place`. A watch that is still good is left alone, because
    /// Windows discards the pending events of a watch that is set again.
    fn acquire(&mut self, place @ (folder, depth): &WatchPlace) -> Result<(), WatchError> {
        if self.backend.take_error() {
            for watch in self.watches.values_mut() {
                watch.set_on = None;
            }
        }
        let id = FileIdentity::at(folder);
        if id.is_none() || self.watches.get(place).is_none_or(|watch| watch.set_on != id) {
            self.backend.watch(folder, *depth)?;
        }
        let watch = self.watches.entry(place.clone()).or_default();
        watch.set_on = id;
        watch.users += 1;
        Ok(())
    }

    fn release(&mut self, ServedFolder { real, by }: ServedFolder) {
        self.filter.remove(&real);
        let Some(watch) = self.watches.get_mut(&by) else { return };
        watch.users -= 1;
        if watch.users == 0 {
            self.watches.remove(&by);
            self.backend.unwatch(&by.0, by.1);
        }
    }
}

// @req SCS-LIVE-006
impl<B: WatchBackend> Strategy for TreeWatches<B> {
    fn start(&mut self, folder: &Path) -> Result<(), WatchError> {
        // The user may have typed the path in another letter case, or through a link.
        let real = AbsPath::resolve_or_guess(folder);
        let by = self.place_for(&real);
        self.acquire(&by)?;
        self.filter.add(&real);
        if let Some(earlier) = self.served.insert(folder.into(), ServedFolder { real, by }) {
            self.release(earlier);
        }
        Ok(())
    }

    fn stop(&mut self, folder: &Path) {
        if let Some(served) = self.served.remove(folder) {
            self.release(served);
        }
    }

    fn expect_trees(&mut self, tops: &[&Path]) {
        self.tops = tops.iter().map(|top| AbsPath::resolve_or_guess(top)).collect();
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use tempfile::TempDir;

    use super::*;

    /// Writes down what it is asked for, such as `+shop Tree`.
    #[derive(Default)]
    struct Recorder {
        calls: Vec<String>,
        has_error: bool,
    }

    impl WatchBackend for Recorder {
        fn watch(&mut self, folder: &Path, depth: Depth) -> Result<(), WatchError> {
            self.calls.push(format!("+{} {depth:?}", folder.file_name().unwrap().display()));
            Ok(())
        }

        fn unwatch(&mut self, folder: &Path, depth: Depth) {
            self.calls.push(format!("-{} {depth:?}", folder.file_name().unwrap().display()));
        }

        fn take_error(&mut self) -> bool {
            std::mem::take(&mut self.has_error)
        }
    }

    struct Home {
        scratch: TempDir,
        watches: TreeWatches<Recorder>,
    }

    impl Home {
        /// The root is `home/shop`.
        fn new() -> Self {
            let scratch = tempfile::tempdir().unwrap();
            for folder in ["home/shop/src", "home/lib/src"] {
                fs::create_dir_all(scratch.path().join(folder)).unwrap();
            }
            let root = scratch.path().join("home/shop");
            Self { watches: TreeWatches::new(Recorder::default(), Arc::default(), &root), scratch }
        }

        fn path(&self, name: &str) -> PathBuf {
            self.scratch.path().join(name)
        }

        /// Asks for `folders`, and returns the calls that this causes.
        fn start(&mut self, folders: &[&str]) -> Vec<String> {
            for folder in folders {
                self.watches.start(&self.path(folder)).unwrap();
            }
            std::mem::take(&mut self.watches.backend.calls)
        }
    }

    // @req SCS-LIVE-006
    #[test]
    fn the_root_and_each_outer_source_take_one_watch() {
        let mut home = Home::new();
        let tops = ["home/shop", "home/lib"].map(|top| home.path(top));
        home.watches.expect_trees(&tops.each_ref().map(PathBuf::as_path));
        let folders = ["home", "home/shop", "home/shop/src", "home/lib", "home/lib/src"];
        assert_eq!(home.start(&folders), ["+home Folder", "+shop Tree", "+lib Tree"]);
        home.watches.stop(&home.path("home/lib"));
        assert_eq!(home.start(&[]), [""; 0]);
        home.watches.stop(&home.path("home/lib/src"));
        assert_eq!(home.start(&[]), ["-lib Tree"]);
    }

    // @req SCS-LIVE-006
    #[test]
    fn a_watch_is_set_again_only_if_it_may_have_ended() {
        let mut home = Home::new();
        assert_eq!(home.start(&["home/shop", "home/shop", "home/lib/../shop"]), ["+shop Tree"]);
        fs::rename(home.path("home/shop"), home.path("home/old")).unwrap();
        fs::create_dir(home.path("home/shop")).unwrap();
        assert_eq!(home.start(&["home/shop", "home/shop"]), ["+shop Tree"]);
        home.watches.backend.has_error = true;
        assert_eq!(home.start(&["home/shop", "home/shop"]), ["+shop Tree"]);
    }
}
