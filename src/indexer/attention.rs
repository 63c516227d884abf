//! Which folders the answer depends on, and so need watching.

use std::collections::BTreeSet;
use std::ops::Bound;
use std::path::{Path, PathBuf};

use crate::workspace::Visit;

/// Called with `true` to start heeding a folder and `false` to stop. Says whether that worked.
pub type Heed = Box<dyn FnMut(&Path, bool) -> bool + Send>;

#[derive(Clone, Copy)]
pub enum Purpose {
    Settings,
    Requirements,
    Tasks,
    Results,
    Sources,
}

pub struct Attention {
    heed: Option<Heed>,
    by_purpose: [BTreeSet<PathBuf>; 5],
    trusting: bool,
}

impl Attention {
    pub fn new(heed: Option<Heed>) -> Self {
        Self { heed, by_purpose: Default::default(), trusting: false }
    }

    pub fn is_heeded(&self) -> bool {
        self.heed.is_some()
    }

    /// A watch dies when its folder is moved or remade, so after an event each is set again. A
    /// routine poll can spare itself that.
    pub fn trust_watches(&mut self, trusting: bool) {
        self.trusting = trusting;
    }

    pub fn is_on(&self, purpose: Purpose, folder: &Path) -> bool {
        self.by_purpose[purpose as usize].contains(folder)
    }

    /// Runs `look`. The folders it visits replace those kept for `purpose`, or those of them `within` a folder.
    // @req SCS-LIVE-002
    pub fn review<T>(
        &mut self,
        purpose: Purpose,
        within: Option<&Path>,
        look: impl FnOnce(Visit) -> T,
    ) -> T {
        let Some(heed) = &mut self.heed else { return look(&mut |_| {}) };
        let (folders, within) =
            (&mut self.by_purpose[purpose as usize], within.unwrap_or(Path::new("")));
        let below = folders.range::<Path, _>((Bound::Included(within), Bound::Unbounded));
        let mut unseen: BTreeSet<_> =
            below.take_while(|folder| folder.starts_with(within)).cloned().collect();
        let mut last = PathBuf::new();
        let found = look(&mut |folder| {
            let is_trusted = (unseen.remove(folder) && self.trusting) || folder == last;
            if is_trusted || heed(folder, true) {
                folders.insert(folder.into());
                folder.clone_into(&mut last);
            } else {
                folders.remove(folder);
            }
        });
        unseen.iter().for_each(|folder| drop(folders.take(folder)));
        for folder in unseen
            .iter()
            .filter(|folder| !self.by_purpose.iter().any(|kept| kept.contains(*folder)))
        {
            heed(folder, false);
        }
        found
    }
}
