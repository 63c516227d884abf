//! Keeps the events of a tree that a watch of each wanted folder would have given. So a build in
//! `target/` starts no batch.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use notify::event::{MetadataKind, ModifyKind};
use notify::{Event, EventKind};

use crate::paths::normalised_name;

#[derive(Default)]
pub struct EventFilter {
    /// The `key` of each wanted folder, with the number of its spellings that are wanted.
    wanted: Mutex<HashMap<String, usize>>,
}

// @req SCS-LIVE-006
impl EventFilter {
    pub fn add(&self, folder: &Path) {
        *self.wanted().entry(key(folder)).or_default() += 1;
    }

    pub fn remove(&self, folder: &Path) {
        let (mut wanted, key) = (self.wanted(), key(folder));
        if let Some(count @ 2..) = wanted.remove(&key) {
            wanted.insert(key, count - 1);
        }
    }

    /// The paths to look at because of `event`.
    pub fn hints(&self, Event { kind, paths, .. }: Event) -> Vec<PathBuf> {
        let wanted = paths.iter().filter(|path| self.is_wanted(path, cfg!(windows)));
        let hints = wanted.filter_map(|path| hint(kind, path));
        hints.map(|path| normalised_name(path.as_os_str()).into_owned().into()).collect()
    }

    /// With `has_short_names`, an event may name a wanted folder as `PAYMEN~1`.
    fn is_wanted(&self, path: &Path, has_short_names: bool) -> bool {
        let wanted = self.wanted();
        let is_listed = |path: &Path| wanted.contains_key(&key(path));
        let mut unlisted_folders = path.ancestors().skip(1).take_while(|own| !is_listed(own));
        path.ancestors().take(2).any(is_listed)
            || (has_short_names && unlisted_folders.any(may_be_short_name))
    }

    fn wanted(&self) -> MutexGuard<'_, HashMap<String, usize>> {
        self.wanted.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Where to look after an event of this `kind` at `path`.
fn hint(kind: EventKind, path: &Path) -> Option<&Path> {
    use ModifyKind::{Any, Metadata, Name};
    let is_folder = || path.symlink_metadata().is_ok_and(|metadata| metadata.is_dir());
    match kind {
        // After `a.rs` is renamed to `A.rs`, the old name still opens the file. Only a new listing
        // of the folder shows the change. That would be the whole project for a file in the root, so
        // do it only if the name is in doubt.
        EventKind::Modify(Name(_)) if has_other_spelling(path) => path.parent(),
        // A folder's time changes with its entries, which have events of their own.
        EventKind::Modify(Any | Metadata(MetadataKind::WriteTime)) if is_folder() => None,
        _ => Some(path),
    }
}

fn may_be_short_name(folder: &Path) -> bool {
    folder.file_name().is_some_and(|name| name.as_encoded_bytes().contains(&b'~'))
}

/// The same for all spellings of a path, on a file system that ignores case.
fn key(path: &Path) -> String {
    normalised_name(path.as_os_str()).to_string_lossy().to_lowercase()
}

/// Whether `path` opens a file, though its folder lists no entry of exactly that name.
fn has_other_spelling(path: &Path) -> bool {
    let (Some(folder), Some(name)) = (path.parent(), path.file_name()) else { return false };
    path.symlink_metadata().is_ok()
        && !folder.read_dir().into_iter().flatten().flatten().any(|entry| entry.file_name() == name)
}

#[cfg(test)]
mod tests {
    use notify::event::{CreateKind, RenameMode};

    use super::*;

    fn hints(filter: &EventFilter, kind: EventKind, path: &Path) -> Vec<PathBuf> {
        filter.hints(Event::new(kind).add_path(path.into()))
    }

    // @req SCS-LIVE-006
    #[test]
    fn only_a_wanted_folder_and_its_entries_give_hints() {
        let filter = EventFilter::default();
        let passes = |path: &str| {
            hints(&filter, EventKind::Create(CreateKind::Any), path.as_ref()) == [Path::new(path)]
        };
        for folder in ["/shop", "/shop/src", "/shop/SRC"] {
            filter.add(folder.as_ref());
        }
        let paths = ["/shop", "/shop/target", "/Shop/Src/a.rs", "/shop/target/debug/a.o", "/other"];
        assert_eq!(paths.map(passes), [true, true, true, false, false]);
        filter.remove("/shop/SRC".as_ref());
        assert!(passes("/shop/src/a.rs"));
        filter.remove("/shop/src".as_ref());
        assert!(!passes("/shop/src/a.rs"));
    }

    // @req SCS-LIVE-006
    #[test]
    fn a_short_name_passes_only_below_the_wanted_folders() {
        let filter = EventFilter::default();
        filter.add("/RUNNER~1/shop".as_ref());
        let paths = ["/RUNNER~1/shop/PAYMEN~1/in/a.rs", "/RUNNER~1/shop/target/debug/a.o"];
        assert_eq!(paths.map(|path| filter.is_wanted(path.as_ref(), true)), [true, false]);
    }

    // @req SCS-LIVE-006
    #[test]
    fn a_save_names_its_file_and_not_its_folder() {
        let scratch = tempfile::tempdir().unwrap();
        let (folder, file) = (scratch.path(), scratch.path().join("a.rs"));
        std::fs::write(&file, "").unwrap();
        let filter = EventFilter::default();
        filter.add(folder);
        let [written, renamed] =
            [ModifyKind::Any, ModifyKind::Name(RenameMode::Any)].map(EventKind::Modify);
        assert_eq!(hints(&filter, written, &file), [file.as_path()]);
        assert_eq!(hints(&filter, renamed, &file), [file.as_path()]);
        assert_eq!(hints(&filter, written, folder), [folder; 0]);
    }
}
