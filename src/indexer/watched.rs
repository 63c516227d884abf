//! Keeps track of the folders that need a watch.
//!
//! There is no fixed list of them. All code that reads the disk calls `visit` on each folder before
//! it reads that folder. The folders that the latest read visited are the ones that are watched.

use std::collections::BTreeSet;
use std::ops::Bound;
use std::path::{Path, PathBuf};

use crate::model::Diagnostic;
use crate::workspace::{Located, Visit, Workspace};

pub enum WatchRequest<'a> {
    Start(&'a Path),
    Stop(&'a Path),
    /// Most subfolders of these folders will be asked for, so one watch of each tree may be cheaper.
    ExpectTrees(&'a [&'a Path]),
}

/// A message from the watcher.
pub enum Signal {
    /// The paths that may have changed. `None` means that anything may have changed.
    Hint(Option<Vec<PathBuf>>),
    /// A watch has failed, so some changes will bring no event.
    Failure(Diagnostic),
}

/// Starts or stops a watch, and returns whether that worked.
pub type Watcher = Box<dyn FnMut(WatchRequest) -> bool + Send>;

/// Why a folder is watched. A folder may have several purposes, and is watched as long as it has
/// any.
#[derive(Clone, Copy)]
pub enum Purpose {
    Settings,
    Baseline,
    Requirements,
    Discovery,
    Tasks,
    TaskFiles,
    Results,
    LineCoverage,
    Attachments,
    Sources,
}

/// What to do about a folder that is watched already.
#[derive(Clone, Copy, PartialEq)]
pub enum ExistingWatches {
    /// Ask for the watch again. A watch is lost when its folder is moved or recreated, so this is
    /// done after each event.
    Renew,
    Keep,
}

pub struct WatchedFolders {
    /// `None` in a one-shot command.
    watcher: Option<Watcher>,
    by_purpose: [BTreeSet<PathBuf>; Purpose::Sources as usize + 1],
    pub existing: ExistingWatches,
}

impl WatchedFolders {
    pub fn new(watcher: Option<Watcher>) -> Self {
        Self { watcher, by_purpose: Default::default(), existing: ExistingWatches::Renew }
    }

    pub fn is_live(&self) -> bool {
        self.watcher.is_some()
    }

    pub fn contains(&self, purpose: Purpose, folder: &Path) -> bool {
        self.by_purpose[purpose as usize].contains(folder)
    }

    // @req SCS-LIVE-006
    pub fn expect_trees(&mut self, workspace: &Workspace) {
        if self.is_live() {
            self.request(WatchRequest::ExpectTrees(&workspace.trees()));
        }
    }

    /// Runs `look`. The folders that it visits replace all folders that were watched for `purpose`.
    pub fn replace<T>(&mut self, purpose: Purpose, look: impl FnOnce(Visit) -> T) -> T {
        self.replace_below(purpose, Path::new(""), look)
    }

    /// As `replace_below`, for a `region` of a walk of the whole root.
    pub fn replace_in<T>(
        &mut self,
        purpose: Purpose,
        region: &Located,
        look: impl FnOnce(Visit) -> T,
    ) -> T {
        let top = if region.name.is_empty() { Path::new("") } else { &region.path };
        self.replace_below(purpose, top, look)
    }

    /// As `replace`, but the watched folders outside `top` stay.
    // @req SCS-LIVE-002
    pub fn replace_below<T>(
        &mut self,
        purpose: Purpose,
        top: &Path,
        look: impl FnOnce(Visit) -> T,
    ) -> T {
        if !self.is_live() {
            return look(&mut |_| {});
        }
        let mut unvisited = self.below(purpose, top);
        let mut previous = PathBuf::new();
        let found = look(&mut |folder| {
            let is_kept = unvisited.remove(folder) && self.existing == ExistingWatches::Keep;
            if is_kept || folder == previous || self.start(purpose, folder) {
                folder.clone_into(&mut previous);
            }
        });
        for folder in &unvisited {
            self.stop(purpose, folder);
        }
        found
    }

    fn below(&self, purpose: Purpose, top: &Path) -> BTreeSet<PathBuf> {
        let from_top = (Bound::Included(top), Bound::Unbounded);
        let folders = self.by_purpose[purpose as usize].range::<Path, _>(from_top);
        folders.take_while(|folder| folder.starts_with(top)).cloned().collect()
    }

    fn start(&mut self, purpose: Purpose, folder: &Path) -> bool {
        let started = self.request(WatchRequest::Start(folder));
        let folders = &mut self.by_purpose[purpose as usize];
        if started {
            folders.insert(folder.into());
        } else {
            folders.remove(folder);
        }
        started
    }

    fn stop(&mut self, purpose: Purpose, folder: &Path) {
        self.by_purpose[purpose as usize].remove(folder);
        if !self.by_purpose.iter().any(|folders| folders.contains(folder)) {
            self.request(WatchRequest::Stop(folder));
        }
    }

    fn request(&mut self, request: WatchRequest) -> bool {
        self.watcher.as_mut().is_some_and(|watcher| watcher(request))
    }
}
