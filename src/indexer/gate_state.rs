//! Notices a change of the gates. They are not in the index, but a live verdict depends on them.

use std::path::Path;
use std::time::SystemTime;

use super::watched::{Purpose, WatchedFolders};
use crate::config::Gates;
use crate::config::flags::GateFlags;
use crate::workspace::visit_link_folders;

#[derive(Default, PartialEq)]
pub struct GateState {
    /// `None` if the config file is broken.
    gates: Option<Gates>,
    /// The size and the time of the baseline.
    baseline: Option<(u64, SystemTime)>,
}

impl GateState {
    /// Looks again, and returns whether anything has changed.
    // @req SCS-API-011
    pub fn refresh(&mut self, root: &Path, watched: &mut WatchedFolders) -> bool {
        let gates = Gates::load(root, &GateFlags::default()).ok();
        let path = gates.as_ref().and_then(|gates| gates.baseline.as_ref());
        // The baseline may be in a folder that git ignores, and that has no other watch.
        watched
            .replace(Purpose::Baseline, |visit| path.map(|path| visit_link_folders(path, visit)));
        let baseline = path.and_then(|path| {
            let metadata = path.metadata().ok()?;
            Some((metadata.len(), metadata.modified().ok()?))
        });
        let earlier = std::mem::replace(self, Self { gates, baseline });
        earlier != *self
    }
}
