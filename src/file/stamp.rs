//! A `Stamp` stands in for a file's content, so that an unchanged file costs only one `stat`.

use std::fs::{File, Metadata};
use std::path::Path;
use std::time::{Duration, SystemTime};

use jiff::Timestamp;

use super::facts::{FileFacts, FileIdentity, since_1970};
#[cfg(unix)]
use super::unix as system;
#[cfg(windows)]
use super::windows as system;
use crate::model::Digest;

/// A hash of a file's size, times and `FileIdentity`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stamp(pub u64);

impl Stamp {
    /// `None` if the file changed just before `now`. It could then change again within the same
    /// tick of the file system's clock, and keep its stamp.
    // @req SCS-IDX-001
    fn new(FileFacts { bytes, modified, changed, id }: FileFacts, now: SystemTime) -> Option<Self> {
        // Whole seconds suggest a file system with a coarse clock, such as FAT.
        let tick = if changed.subsec_nanos() == 0 {
            Duration::from_secs(2)
        } else {
            Duration::from_millis(50)
        };
        let parts = [bytes, modified.as_nanos() as u64, changed.as_nanos() as u64, id.0];
        let stamp = Self(Digest::of(parts.map(u64::to_le_bytes).as_flattened()).0);
        (changed + tick < since_1970(now)).then_some(stamp)
    }

    pub(super) fn of(file: &File, metadata: &Metadata, now: SystemTime) -> Option<Self> {
        Self::new(system::facts_of(file, metadata)?, now)
    }

    pub fn at(path: &Path, now: SystemTime) -> Option<Self> {
        Self::new(system::facts_at(path)?, now)
    }
}

impl FileIdentity {
    pub fn at(path: &Path) -> Option<Self> {
        system::facts_at(path).map(|facts| facts.id)
    }
}

/// Takes the stamps of many files. It keeps the last file's folder open, so that the kernel looks
/// up one name for the next file there, and not a whole path. Use it for one batch only.
pub struct Stamper {
    now: SystemTime,
    /// On Windows, Rust cannot open a file relative to a folder.
    #[cfg(unix)]
    folder: system::LastFolder,
}

impl Stamper {
    pub fn new(now: SystemTime) -> Self {
        Self {
            now,
            #[cfg(unix)]
            folder: system::LastFolder::default(),
        }
    }

    /// The same as `Stamp::at`.
    // @req SCS-IDX-001
    pub fn stamp(&mut self, path: &Path) -> Option<Stamp> {
        cfg_select! {
            unix => { Stamp::new(self.folder.facts_at(path)?, self.now) }
            _ => { Stamp::at(path, self.now) }
        }
    }
}

/// When a file was last written, and when it came to its place. Unpacking an archive keeps the
/// first time and not the second.
pub fn times(path: &Path) -> Option<[Timestamp; 2]> {
    let metadata = path.metadata().ok()?;
    let modified = metadata.modified().ok()?;
    let changed = SystemTime::UNIX_EPOCH.checked_add(system::facts_at(path)?.changed);
    let arrived = changed.max(metadata.created().ok()).unwrap_or(modified).max(modified);
    Some([modified.try_into().ok()?, arrived.try_into().ok()?])
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::file::Opened;

    fn later() -> SystemTime {
        SystemTime::now() + Duration::from_secs(3)
    }

    // @req SCS-IDX-001
    #[test]
    fn a_stamp_as_recent_as_its_scan_is_not_trusted() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let written = file.path().metadata().unwrap().modified().unwrap();
        assert_eq!(Stamp::at(file.path(), written), None);
        assert!(Stamp::at(file.path(), later()).is_some());
    }

    // @req SCS-IDX-001
    #[test]
    fn every_way_to_take_a_stamp_gives_the_same() {
        let scratch = tempfile::tempdir().unwrap();
        let mut stamper = Stamper::new(later());
        for name in ["a/x", "a/y", "b/x"] {
            let path = scratch.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, name).unwrap();
            let stamp = Stamp::at(&path, later());
            assert!(stamp.is_some());
            assert_eq!(
                [stamper.stamp(&path), Opened::new(&path).unwrap().stamp(later())],
                [stamp; 2]
            );
        }
        assert_eq!(stamper.stamp(&scratch.path().join("gone/x")), None);
    }

    // @req SCS-IDX-001, SCS-FILE-007
    #[test]
    fn another_file_of_equal_size_and_time_has_another_stamp() {
        let scratch = tempfile::tempdir().unwrap();
        let [old, new] = ["old", "new"].map(|name| {
            let path = scratch.path().join(name);
            let time = SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000);
            File::create(&path).unwrap().set_modified(time).unwrap();
            path
        });
        let before = Stamp::at(&old, later());
        fs::rename(&new, &old).unwrap();
        assert_ne!(Stamp::at(&old, later()), before);
    }
}
