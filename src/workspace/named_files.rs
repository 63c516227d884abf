//! Looks in the tree for the files that tasks name.
//!
//! A task often gives only the end of a path, such as `models/user.py` for
//! `backend/app/models/user.py`. So we keep the path of every file that has one of the wanted
//! names.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use super::located::{Located, Visit};
use super::project::{Listed, Workspace};
use super::walk::Listing;
use crate::model::TaskFile;
use crate::paths::{AbsPath, RelPath, ends_with, file_name};

#[derive(Default)]
pub struct NamedFiles {
    names: Arc<HashSet<String>>,
    by_name: HashMap<String, BTreeSet<RelPath>>,
}

impl NamedFiles {
    /// Sets the `paths` to look for. Returns whether the whole tree must be walked again for them.
    pub fn want<'p>(&mut self, paths: impl Iterator<Item = &'p str>) -> bool {
        let names: HashSet<_> = paths.flat_map(|path| spellings(file_name(path))).collect();
        let has_new = !names.is_subset(&self.names);
        self.by_name.retain(|name, _| names.contains(name));
        self.names = names.into();
        has_new
    }

    pub fn wants_any(&self) -> bool {
        !self.names.is_empty()
    }

    /// Walks `region` again. Returns whether a wanted file has come or gone.
    // @req SCS-COV-010
    pub fn look_again(&mut self, workspace: &Workspace, region: &Located, visit: Visit) -> bool {
        let mut listing = Listing::default();
        workspace.listing(Listed::Named(self.names.clone())).list(region, &mut listing, visit);
        let mut before = BTreeSet::new();
        for files in self.by_name.values_mut() {
            before.extend(files.extract_if(.., |file| file.is_within(&region.name)));
        }
        let now: BTreeSet<_> = listing.files.into_iter().map(|file| file.name).collect();
        for file in &now {
            self.by_name.entry(file.file_name().into()).or_default().insert(file.clone());
        }
        before != now
    }

    /// The file that a task means by `path`. An ending fits only a file that `is_near` the task.
    /// `None` if we cannot tell whether it was made: git ignores it, so no checkout has it.
    // @req SCS-COV-010
    pub fn find(
        &self,
        workspace: &Workspace,
        path: &str,
        is_near: impl Fn(&RelPath) -> bool,
    ) -> Option<TaskFile> {
        let file =
            |path: &str, exists| Some(TaskFile { path: path.into(), exists, namesake: None });
        let namesakes = self.by_name.get(file_name(path)).into_iter().flatten();
        let endings: Vec<_> =
            namesakes.filter(|real| ends_with(real, path) && is_near(real)).take(2).collect();
        match endings[..] {
            [only] => return file(only, true),
            // Several files end like this, so the task has delivered one, but we cannot say which.
            [_, _] => return file(path, true),
            _ => {}
        }
        // The walk leaves out what is excluded, ignored or another project.
        let place = workspace.root.join(path);
        let real = AbsPath::resolve_or_guess(&place);
        if workspace.is_outside(&real) {
            None
        } else if place.exists() {
            file(path, true)
        } else if workspace.is_hidden_from_git(&real) {
            None
        } else {
            let alike = spellings(file_name(path)).filter_map(|name| self.by_name.get(&name));
            let namesake = likeliest(path, alike.flatten().collect()).map(ToString::to_string);
            Some(TaskFile { path: path.into(), exists: false, namesake })
        }
    }
}

/// The `name`, and the other names that the same file could have: `a.ts` for `a.js`.
fn spellings(name: &str) -> impl Iterator<Item = String> {
    const KINDS: [&[&str]; 2] =
        [&["js", "jsx", "mjs", "cjs", "ts", "tsx", "mts", "cts"], &["yml", "yaml"]];
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    let kin = KINDS.into_iter().find(|kind| kind.contains(&extension)).unwrap_or_default();
    let others = kin.iter().filter(move |other| **other != extension);
    [name.to_owned()].into_iter().chain(others.map(move |other| format!("{stem}.{other}")))
}

/// The one of `namesakes` that the file at `path` has most likely been moved to.
fn likeliest<'n>(path: &str, mut namesakes: Vec<&'n RelPath>) -> Option<&'n RelPath> {
    // Every folder may have one of these, so the name alone says nothing.
    const COMMON: [&str; 9] =
        ["index", "mod", "main", "__init__", "page", "+page", "route", "layout", "README"];
    if namesakes.len() > 1 || COMMON.contains(&namesakes.first()?.stem()) {
        namesakes.retain(|real| real.rsplit('/').nth(1) == path.rsplit('/').nth(1));
    }
    if let [only] = namesakes[..] { Some(only) } else { None }
}
