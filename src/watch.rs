//! Turns file events into hints. An event only says where to look, so its kind and order do not
//! matter, and no file is read here.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use notify::{Config, ErrorKind, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use crate::indexer::{self, Signal, WatchRequest};
use crate::model::Diagnostic;
use crate::workspace::index_files;

/// inotify cannot leave `node_modules` out of a recursive watch. The other systems watch a whole
/// tree for the price of one folder, and many folders dearly.
const BY_FOLDER: bool = cfg!(any(target_os = "linux", target_os = "android"));

struct Watches {
    send: Arc<dyn Fn(Signal) + Send + Sync>,
    index: Option<PathBuf>,
    watcher: Option<RecommendedWatcher>,
    trees: BTreeSet<PathBuf>,
}

/// Sends the changes in the folders that the indexer asks for, except those to the `index`.
// @req SCS-LIVE-002
pub fn watcher(
    send: impl Fn(Signal) + Send + Sync + 'static,
    index: Option<PathBuf>,
) -> indexer::Watcher {
    let mut watches =
        Watches { send: Arc::new(send), index, watcher: None, trees: BTreeSet::new() };
    Box::new(move |request| match request {
        WatchRequest::Start(folder) => {
            watches.add(folder).inspect_err(|error| watches.explain(folder, error)).is_ok()
        }
        WatchRequest::Stop(folder) => {
            watches.remove(folder);
            true
        }
    })
}

impl Watches {
    fn add(&mut self, folder: &Path) -> notify::Result<()> {
        let watcher = match self.watcher.take() {
            Some(watcher) => watcher,
            None => self.start()?,
        };
        let watcher = self.watcher.insert(watcher);
        if BY_FOLDER {
            watcher.watch(folder, RecursiveMode::NonRecursive)?;
        } else if !folder.ancestors().any(|ancestor| self.trees.contains(ancestor)) {
            watcher.watch(folder, RecursiveMode::Recursive)?;
            self.trees.insert(folder.into());
        }
        Ok(())
    }

    fn remove(&mut self, folder: &Path) {
        if BY_FOLDER && let Some(watcher) = &mut self.watcher {
            // The watch may have gone with its folder.
            let _ = watcher.unwatch(folder);
        }
    }

    fn start(&self) -> notify::Result<RecommendedWatcher> {
        let send = self.send.clone();
        let own_files = self.index.as_deref().map(index_files).unwrap_or_default();
        let handle = move |event: notify::Result<Event>| match event {
            Ok(event) if !event.need_rescan() => {
                if !event.paths.iter().all(|path| own_files.iter().any(|own| **own == *path)) {
                    send(Signal::Hint(Some(event.paths)));
                }
            }
            _ => send(Signal::Hint(None)),
        };
        // Without the access events, which our own reads would cause.
        RecommendedWatcher::new(handle, Config::default().with_event_kinds(EventKindMask::CORE))
    }

    // @req SCS-LIVE-003
    fn explain(&self, folder: &Path, error: &notify::Error) {
        let message = match (&error.kind, &self.watcher) {
            (_, None) => format!("cannot watch files ({error}); raise the limit with `sysctl fs.inotify.max_user_instances=1024`"),
            (ErrorKind::MaxFilesWatch, _) => "reached the inotify limit; raise it with `sysctl fs.inotify.max_user_watches=524288`".into(),
            // A folder that is gone or unreadable has nothing to scan either, and its parent is watched.
            _ if folder.read_dir().is_err() => return,
            _ => format!("cannot watch {} ({error})", folder.display()),
        };
        (self.send)(Signal::Failure(Diagnostic::new(format_args!("{message}; polling meanwhile"))));
    }
}
