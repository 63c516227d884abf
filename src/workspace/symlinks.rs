//! Follows symlinks, and finds the folders in which a change could make a path lead to another file.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use super::located::{Located, Visit};
use crate::paths::AbsPath;

/// Linux reports a loop after this many links.
const MAX_LINKS: usize = 40;

/// Visits the folder of each symlink on the way to `path`, and the folder of the last part that
/// exists. Each folder is visited before its entry is read, so a watch that is set there misses no
/// change of the link.
// @req SCS-LIVE-001
pub fn visit_link_folders(path: &Path, visit: Visit) {
    let mut reached = PathBuf::new();
    let mut rest = path.to_owned();
    let mut links = 0;
    while let Some(part) = rest.components().next() {
        let mut after: PathBuf = rest.components().skip(1).collect();
        match part {
            Component::Normal(name) => {
                let next = reached.join(name);
                let is_folder = || next.symlink_metadata().is_ok_and(|metadata| metadata.is_dir());
                if after.as_os_str().is_empty() || !is_folder() {
                    visit(&reached);
                }
                match next.read_link() {
                    Ok(target) if links < MAX_LINKS => {
                        after = target.join(after);
                        links += 1;
                    }
                    _ if is_folder() => reached = next,
                    _ => return,
                }
            }
            Component::ParentDir => drop(reached.pop()),
            Component::CurDir => {}
            Component::RootDir | Component::Prefix(_) => reached.push(part),
        }
        rest = after;
    }
}

/// Where the links among some files lead. Most files are no links.
#[derive(Default)]
pub struct LinkTargets(HashMap<AbsPath, AbsPath>);

impl LinkTargets {
    /// Asks the disk about `file`.
    pub fn note(&mut self, file: &AbsPath) {
        if file.is_symlink() {
            self.0.insert(file.clone(), AbsPath::resolve_or_guess(file));
        }
    }

    pub fn extend(&mut self, others: Self) {
        self.0.extend(others.0);
    }

    pub fn real<'a>(&'a self, file: &'a Located) -> &'a AbsPath {
        self.0.get(&file.path).unwrap_or(&file.path)
    }
}
