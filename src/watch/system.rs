//! Sets and removes the system's watches, through the `notify` crate.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use notify::{
    Config, Event, EventKindMask, PollWatcher, RecommendedWatcher, RecursiveMode, Watcher,
};

/// macOS cannot watch a folder without its subfolders: it sends the events of the whole tree, and
/// `notify` drops most of them. The project's parent may be the home folder, whose tree is never
/// quiet. So there a single folder is listed at this interval instead.
const FOLDER_POLL: Option<Duration> =
    if cfg!(target_os = "macos") { Some(Duration::from_millis(500)) } else { None };

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Depth {
    /// Only the entries of the folder itself.
    Folder,
    Tree,
}

#[derive(Debug)]
pub enum WatchError {
    /// The system gives us no watcher, so no folder can be watched.
    NoWatcher(notify::Error),
    OfFolder(notify::Error),
}

/// What sets watches. Tests have their own.
pub trait WatchBackend: Send {
    fn watch(&mut self, folder: &Path, depth: Depth) -> Result<(), WatchError>;
    fn unwatch(&mut self, folder: &Path, depth: Depth);
    /// Whether a watch has reported an error since the last call. Such a watch may have ended.
    fn take_error(&mut self) -> bool;
}

pub struct SystemWatches {
    handle: Arc<dyn Fn(notify::Result<Event>) + Send + Sync>,
    /// One for each `Depth`, so that a folder can have a watch of each. Started on first use.
    watchers: [Option<Box<dyn Watcher + Send>>; 2],
    has_error: Arc<AtomicBool>,
}

impl SystemWatches {
    pub fn new(handle: impl Fn(notify::Result<Event>) + Send + Sync + 'static) -> Self {
        Self { handle: Arc::new(handle), watchers: [None, None], has_error: Arc::default() }
    }

    // @req SCS-LIVE-006
    fn start(&self, depth: Depth) -> notify::Result<Box<dyn Watcher + Send>> {
        // Leave out access events, which our own reads would cause.
        let config = Config::default().with_event_kinds(EventKindMask::CORE);
        let handle = self.handle.clone();
        if let (Depth::Folder, Some(interval)) = (depth, FOLDER_POLL) {
            // An entry that cannot be read gives an error at every poll, and says nothing new.
            let handle = move |event: notify::Result<Event>| {
                if event.is_ok() {
                    handle(event);
                }
            };
            let config = config.with_poll_interval(interval).with_follow_symlinks(false);
            return Ok(Box::new(PollWatcher::new(handle, config)?));
        }
        let has_error = self.has_error.clone();
        let handle = move |event: notify::Result<Event>| {
            has_error.fetch_or(event.is_err(), Ordering::Relaxed);
            handle(event);
        };
        Ok(Box::new(RecommendedWatcher::new(handle, config)?))
    }
}

impl WatchBackend for SystemWatches {
    fn watch(&mut self, folder: &Path, depth: Depth) -> Result<(), WatchError> {
        let watcher = match self.watchers[depth as usize].take() {
            Some(watcher) => watcher,
            None => self.start(depth).map_err(WatchError::NoWatcher)?,
        };
        let mode = match depth {
            Depth::Folder => RecursiveMode::NonRecursive,
            Depth::Tree => RecursiveMode::Recursive,
        };
        self.watchers[depth as usize]
            .insert(watcher)
            .watch(folder, mode)
            .map_err(WatchError::OfFolder)
    }

    fn unwatch(&mut self, folder: &Path, depth: Depth) {
        if let Some(watcher) = &mut self.watchers[depth as usize] {
            // This fails if the watch has gone with its folder, which is fine.
            let _ = watcher.unwatch(folder);
        }
    }

    fn take_error(&mut self) -> bool {
        self.has_error.swap(false, Ordering::Relaxed)
    }
}
