//! Which source files each feature's own documents name.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::background::Background;
use super::sources::Sources;
use crate::paths::{RelPath, ends_with, file_name};

/// The documents beside a feature's requirements that say which files it has.
const DESIGNS: [&str; 3] = ["design.md", "plan.md", "tasks.md"];

pub struct FeatureDocuments {
    /// The folder of each feature.
    pub folders: BTreeMap<String, String>,
    /// For each file name, the paths that end in it as they were written, each with its feature.
    by_file_name: HashMap<String, BTreeSet<(String, String)>>,
    /// How many source files have each name.
    file_names: HashMap<String, usize>,
}

impl FeatureDocuments {
    pub fn read<'p>(
        background: &Background,
        sources: Sources,
        files: impl Iterator<Item = &'p RelPath>,
    ) -> Self {
        let mut new = Self {
            folders: BTreeMap::new(),
            by_file_name: HashMap::new(),
            file_names: HashMap::new(),
        };
        for file in files {
            *new.file_names.entry(file.file_name().into()).or_default() += 1;
        }
        let mut folders = BTreeMap::new();
        for requirement in &background.requirements {
            if let Some(feature) = requirement.feature() {
                let folder = || RelPath::from_stored(requirement.file.clone()).folder().to_owned();
                folders.entry(feature.to_owned()).or_insert_with(folder);
            }
        }
        for (feature, folder) in &folders {
            for file in background.tasks_in(feature).flat_map(|(task, _)| &task.files) {
                new.add(&file.path, feature);
            }
            let designs =
                DESIGNS.iter().filter_map(|name| sources.shown_text(&format!("{folder}/{name}")));
            for text in designs {
                for word in
                    text.split(|c: char| c.is_whitespace() || "`\"'*,:;<>|（）、。".contains(c))
                {
                    new.add(
                        word.trim_matches(['(', ')', '.']).trim_start_matches(['@', '/']),
                        feature,
                    );
                }
            }
        }
        Self { folders, ..new }
    }

    fn add(&mut self, path: &str, feature: &str) {
        let name = file_name(path);
        if name.contains('.') && self.file_names.contains_key(name) {
            self.by_file_name.entry(name.into()).or_default().insert((path.into(), feature.into()));
        }
    }

    /// The features that name `file`. A bare `index.ts` counts only if no other file is called so.
    pub fn naming(&self, file: &str) -> impl Iterator<Item = &str> {
        let name = file_name(file);
        let is_unique = self.file_names.get(name) == Some(&1);
        let means_it = move |path: &str| {
            path == file || (ends_with(file, path) && (is_unique || path != name))
        };
        let written = self.by_file_name.get(name).into_iter().flatten();
        written.filter(move |(path, _)| means_it(path)).map(|(_, feature)| feature.as_str())
    }
}
