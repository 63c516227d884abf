//! Turns file events into hints. A hint only says where to look, so the order of events does not
//! matter. No file is read here.
//!
//! The indexer asks for single folders. On Linux, `by_folder` gives each of them its own watch,
//! because a recursive watch there cannot leave out `node_modules`. On the other systems, one watch
//! of a whole tree is cheap and many watches are expensive. There `by_tree` chooses a few watches,
//! and `filter` drops the events of the folders that the indexer did not ask for. `system` sets the
//! watches.

mod by_folder;
mod by_tree;
mod filter;
mod strategy;
mod system;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use notify::{ErrorKind, Event};

use crate::indexer::{self, Signal, WatchRequest};
use crate::model::Diagnostic;
use crate::workspace::index_files;
use by_folder::FolderWatches;
use by_tree::TreeWatches;
use filter::EventFilter;
use strategy::Strategy;
use system::{SystemWatches, WatchError};

const HAS_INOTIFY: bool = cfg!(any(target_os = "linux", target_os = "android"));
const AT_THE_LIMIT: &str = if HAS_INOTIFY {
    "reached the inotify limit; raise it with `sysctl fs.inotify.max_user_watches=524288`"
} else {
    // macOS allows one watch for about ten open files.
    "reached the limit on watches; raise it with `ulimit -n 4096`"
};

/// A watcher that sends the changes in the folders that the indexer asks for, except changes to the
/// `index`.
// @req SCS-LIVE-002
pub fn watcher(
    send: impl Fn(Signal) + Send + Sync + 'static,
    root: &Path,
    index: Option<PathBuf>,
) -> indexer::Watcher {
    let send = Arc::new(send);
    let filter = (!HAS_INOTIFY).then(Arc::<EventFilter>::default);
    let system = SystemWatches::new(handler(send.clone(), filter.clone(), index));
    let mut strategy: Box<dyn Strategy> = match filter {
        Some(filter) => Box::new(TreeWatches::new(system, filter, root)),
        None => Box::new(FolderWatches(system)),
    };
    Box::new(move |request| {
        match request {
            WatchRequest::Start(folder) => {
                let Err(error) = strategy.start(folder) else { return true };
                if let Some(why) = explain(folder, &error) {
                    send(Signal::Failure(why));
                }
                return false;
            }
            WatchRequest::Stop(folder) => strategy.stop(folder),
            WatchRequest::ExpectTrees(tops) => strategy.expect_trees(tops),
        }
        true
    })
}

/// What to do with each event.
fn handler(
    send: Arc<impl Fn(Signal) + Send + Sync + 'static>,
    filter: Option<Arc<EventFilter>>,
    index: Option<PathBuf>,
) -> impl Fn(notify::Result<Event>) + Send + Sync + 'static {
    let own_files = index.as_deref().map(index_files).unwrap_or_default();
    let is_own = move |path: &PathBuf| own_files.iter().any(|own| **own == *path);
    move |event| match event {
        Ok(event) if event.need_rescan() => send(Signal::Hint(None)),
        Ok(event) if event.paths.iter().all(&is_own) => {}
        Ok(event) => {
            let hints = match &filter {
                Some(filter) => filter.hints(event),
                None => event.paths,
            };
            if !hints.is_empty() {
                send(Signal::Hint(Some(hints)));
            }
        }
        Err(_) => send(Signal::Hint(None)),
    }
}

/// The warning for a watch that could not be set. A folder that is gone or unreadable gets none,
/// because it has nothing to scan and its parent is watched.
// @req SCS-LIVE-003
fn explain(folder: &Path, error: &WatchError) -> Option<Diagnostic> {
    let message = match error {
        WatchError::NoWatcher(cause) if HAS_INOTIFY => format!(
            "cannot watch files ({cause}); raise the limit with `sysctl fs.inotify.max_user_instances=1024`"
        ),
        WatchError::NoWatcher(cause) => format!("cannot watch files ({cause})"),
        WatchError::OfFolder(cause) => match cause.kind {
            ErrorKind::MaxFilesWatch => AT_THE_LIMIT.into(),
            _ if folder.read_dir().is_err() => return None,
            _ => format!("cannot watch {} ({cause})", folder.display()),
        },
    };
    Some(Diagnostic::new(format_args!("{message}; polling meanwhile")))
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-LIVE-003
    #[test]
    fn a_watcher_that_cannot_start_is_reported_with_its_cause() {
        let cause = || notify::Error::generic("too many open files");
        let gone = Path::new("no/such/folder");
        let warning = explain(gone, &WatchError::NoWatcher(cause())).unwrap();
        assert!(warning.message.starts_with("cannot watch files (too many open files)"));
        assert_eq!(explain(gone, &WatchError::OfFolder(cause())), None);
    }
}
