//! Turns file events into hints. An event only says where to look, so its kind and order do not
//! matter. No file is read here.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use notify::event::ModifyKind;
use notify::{
    Config, ErrorKind, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher,
};

use crate::indexer::{self, Signal, WatchRequest};
use crate::model::Diagnostic;
use crate::paths::AbsPath;
use crate::workspace::index_files;

/// Whether each folder gets its own watch. With inotify it does, because a recursive watch cannot
/// leave out `node_modules`. On the other systems, one watch of the whole tree is cheap and many
/// watches are expensive.
const BY_FOLDER: bool = cfg!(any(target_os = "linux", target_os = "android"));

struct Watches {
    send: Arc<dyn Fn(Signal) + Send + Sync>,
    index: Option<PathBuf>,
    watcher: Option<RecommendedWatcher>,
    root: AbsPath,
}

/// A watcher that sends the changes in the folders that the indexer asks for, except changes to the
/// `index`.
// @req SCS-LIVE-002
pub fn watcher(
    send: impl Fn(Signal) + Send + Sync + 'static,
    root: &Path,
    index: Option<PathBuf>,
) -> indexer::Watcher {
    let mut watches = Watches {
        send: Arc::new(send),
        index,
        watcher: None,
        root: AbsPath::resolve_or_guess(root),
    };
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
        } else if let Some(mode) = tree_mode(&self.root, folder) {
            watcher.watch(folder, mode)?;
        }
        Ok(())
    }

    fn remove(&mut self, folder: &Path) {
        if (BY_FOLDER || tree_mode(&self.root, folder).is_some())
            && let Some(watcher) = &mut self.watcher
        {
            // This fails if the watch has gone with its folder, which is fine.
            let _ = watcher.unwatch(folder);
        }
    }

    fn start(&self) -> notify::Result<RecommendedWatcher> {
        let send = self.send.clone();
        let own_files = self.index.as_deref().map(index_files).unwrap_or_default();
        let handle = move |event: notify::Result<Event>| match event {
            Ok(event) if !event.need_rescan() => {
                if !event.paths.iter().all(|path| own_files.iter().any(|own| **own == *path)) {
                    send(Signal::Hint(Some(if BY_FOLDER {
                        event.paths
                    } else {
                        hints_ignoring_case(event)
                    })));
                }
            }
            _ => send(Signal::Hint(None)),
        };
        // Leave out access events, which our own reads would cause.
        RecommendedWatcher::new(handle, Config::default().with_event_kinds(EventKindMask::CORE))
    }

    // @req SCS-LIVE-003
    fn explain(&self, folder: &Path, error: &notify::Error) {
        let message = match (&error.kind, &self.watcher) {
            (_, None) => format!("cannot watch files ({error}); raise the limit with `sysctl fs.inotify.max_user_instances=1024`"),
            (ErrorKind::MaxFilesWatch, _) => "reached the inotify limit; raise it with `sysctl fs.inotify.max_user_watches=524288`".into(),
            // A folder that is gone or unreadable has nothing to scan, and its parent is watched.
            // So say nothing.
            _ if folder.read_dir().is_err() => return,
            _ => format!("cannot watch {} ({error})", folder.display()),
        };
        (self.send)(Signal::Failure(Diagnostic::new(format_args!("{message}; polling meanwhile"))));
    }
}

/// How to watch `folder` on a system that watches the root as a whole. `None` if the root's watch
/// covers it. A folder outside the root is watched without its subfolders, because it may be the
/// home folder.
// @req SCS-LIVE-002
fn tree_mode(root: &Path, folder: &Path) -> Option<RecursiveMode> {
    match folder.strip_prefix(root) {
        Ok(below) => below.as_os_str().is_empty().then_some(RecursiveMode::Recursive),
        Err(_) => Some(RecursiveMode::NonRecursive),
    }
}

/// The hints for an event on a file system that ignores case. After `a.rs` is renamed to `A.rs`,
/// the old name still opens the file, so the whole folder must be listed again.
// @req SCS-LIVE-002
fn hints_ignoring_case(event: Event) -> Vec<PathBuf> {
    if !matches!(event.kind, EventKind::Modify(ModifyKind::Name(_))) {
        return event.paths;
    }
    event.paths.iter().filter_map(|path| path.parent()).map(PathBuf::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-LIVE-002
    #[test]
    fn only_the_root_is_watched_as_a_tree() {
        let modes = ["/home/a", "/home/a/shop", "/home/a/shop/src"]
            .map(|folder| tree_mode("/home/a/shop".as_ref(), folder.as_ref()));
        assert_eq!(
            modes,
            [Some(RecursiveMode::NonRecursive), Some(RecursiveMode::Recursive), None]
        );
    }

    // @req SCS-LIVE-002
    #[test]
    fn a_rename_has_its_folder_listed_again() {
        let hints = |kind| {
            hints_ignoring_case(
                Event::new(EventKind::Modify(kind)).add_path("/shop/src/A.rs".into()),
            )
        };
        assert_eq!(
            hints(ModifyKind::Name(notify::event::RenameMode::Any)),
            [Path::new("/shop/src")]
        );
        assert_eq!(hints(ModifyKind::Any), [Path::new("/shop/src/A.rs")]);
    }
}
