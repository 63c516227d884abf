//! Tells features of one name apart.
//!
//! `apps/web/specs/001-login` and `apps/kiosk/specs/001-login` become `web/001-login` and
//! `kiosk/001-login`. A feature whose name is its own keeps that name.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::entry::FeaturePlace;
use super::format::feature_place;
use crate::model::{SubProject, id};
use crate::paths::is_within;

/// For each feature's name, the folders that hold a feature of that name. Each folder comes with
/// what goes in front of the name there.
#[derive(Default, Hash)]
pub struct Namesakes(BTreeMap<String, BTreeMap<String, String>>);

impl Namesakes {
    /// `documents` are the paths of all documents of requirements.
    // @req SCS-SPEC-030
    pub fn among<'d>(documents: impl Iterator<Item = &'d str>) -> Self {
        let mut homes = BTreeMap::<_, BTreeSet<_>>::new();
        for (name, home) in documents.filter_map(name_and_home) {
            homes.entry(name).or_default().insert(home);
        }
        let with_prefixes = |homes: BTreeSet<String>| {
            let prefixes = prefixes(&homes);
            homes.into_iter().zip(prefixes).collect()
        };
        Self(homes.into_iter().map(|(name, homes)| (name, with_prefixes(homes))).collect())
    }

    /// What goes in front of the name of the feature that `file` belongs to. Mostly nothing.
    pub fn prefix(&self, file: &str) -> &str {
        let find = |(name, home)| self.0.get::<String>(&name)?.get::<String>(&home);
        name_and_home(file).and_then(find).map_or("", String::as_str)
    }

    /// The folders of the namesakes, each with the features that its code cannot mean: those of
    /// the other sub-projects, and the namesakes of its own features.
    // @req SCS-SPEC-030
    pub fn sub_projects(&self) -> Vec<SubProject> {
        let shared = self.0.values().filter(|homes| homes.len() > 1);
        let folders: BTreeSet<_> = shared.flat_map(BTreeMap::keys).map(|home| top(home)).collect();
        let sub_project = |folder: &&str| {
            let mut foreign_features = Vec::new();
            for (name, homes) in &self.0 {
                let has_own = homes.keys().any(|home| top(home) == *folder);
                for (home, prefix) in homes {
                    let is_beside = !folder.is_empty()
                        && folders.contains(top(home))
                        && !is_within(folder, top(home));
                    if top(home) != *folder && (has_own || is_beside) {
                        foreign_features.push(id::with_prefix(prefix, name));
                    }
                }
            }
            foreign_features.sort();
            SubProject { folder: folder.to_string(), foreign_features }
        };
        folders.iter().map(sub_project).collect()
    }
}

/// The folder of the project that a feature's `document` belongs to. It is empty for the root.
pub fn project_folder(document: &str) -> Option<String> {
    name_and_home(document).map(|(_, home)| top(&home).into())
}

fn name_and_home(file: &str) -> Option<(String, String)> {
    let parts: Vec<_> = file.split('/').collect();
    let FeaturePlace { name, home } = feature_place(&parts)?;
    Some((name, parts[..home].join("/")))
}

/// For each of `homes`, the fewest folders that tell it from the others.
fn prefixes(homes: &BTreeSet<String>) -> Vec<String> {
    let mut paths: Vec<Vec<_>> = homes.iter().map(|home| home.split('/').collect()).collect();
    // The folders that all paths end with, such as `.kiro/specs`, tell nothing.
    while paths.iter().all(|path| !path.is_empty() && path.last() == paths[0].last()) {
        for path in &mut paths {
            path.pop();
        }
    }
    let endings = |length: usize| -> Vec<_> {
        paths.iter().map(|path| path[path.len().saturating_sub(length)..].join("/")).collect()
    };
    let longest = paths.iter().map(Vec::len).max().unwrap_or_default();
    let are_distinct =
        |endings: &Vec<String>| endings.iter().collect::<HashSet<_>>().len() == endings.len();
    let shortest = (1..longest).map(endings).find(are_distinct).unwrap_or_else(|| endings(longest));
    // An id cannot start with the dot of `.kiro`.
    let undotted: Vec<_> = shortest.iter().map(|ending| without_dots(ending)).collect();
    if are_distinct(&undotted) { undotted } else { shortest }
}

fn without_dots(path: &str) -> String {
    let parts = path.split('/').map(|part| part.trim_start_matches('.'));
    parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("/")
}

/// The folder of the project that keeps its features in `home`: `apps/web` for
/// `apps/web/.kiro/specs`.
fn top(home: &str) -> &str {
    let is_own = |part: &&str| {
        !part.starts_with('.') && !matches!(*part, "specs" | "openspec" | "docs" | "agent-os")
    };
    let length: usize = home.split('/').take_while(is_own).map(|part| part.len() + 1).sum();
    &home[..length.saturating_sub(1)]
}
