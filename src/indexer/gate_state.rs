//! Notices a change of the gates. They are not in the index, but a live verdict depends on them.

use std::path::Path;
use std::time::SystemTime;

use crate::config::Gates;
use crate::config::flags::GateFlags;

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
    pub fn refresh(&mut self, root: &Path) -> bool {
        let gates = Gates::load(root, &GateFlags::default()).ok();
        let baseline = gates.as_ref().and_then(|gates| {
            let metadata = gates.baseline.as_ref()?.metadata().ok()?;
            Some((metadata.len(), metadata.modified().ok()?))
        });
        let earlier = std::mem::replace(self, Self { gates, baseline });
        earlier != *self
    }
}
