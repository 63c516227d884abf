//! The folders that a tool marks as its own with a config file.

use std::collections::HashMap;

use crate::paths::folders_of;
use crate::spec::format::config_files;

/// The folders that belong to a tool, as shown by its config file, such as `.doorstop.yml`.
pub struct ToolFolders<'f> {
    /// The config file of each folder. `None` for a folder that is skipped, as by `.doorstop.skip`.
    by_folder: HashMap<&'f str, Option<&'static str>>,
    /// The folders that are skipped with everything below them, as by `.doorstop.skip-all`.
    pruned: Vec<&'f str>,
}

impl<'f> ToolFolders<'f> {
    pub fn new(files: impl Iterator<Item = &'f str>) -> Self {
        let mut found = Self { by_folder: HashMap::new(), pruned: Vec::new() };
        for (folder, name) in files.map(|file| file.rsplit_once('/').unwrap_or(("", file))) {
            for (config, skip) in config_files() {
                match name.strip_prefix(skip) {
                    Some("") => drop(found.by_folder.insert(folder, None)),
                    Some(_) => found.pruned.push(folder),
                    None if name == config => {
                        found.by_folder.entry(folder).or_insert(Some(config));
                    }
                    None => {}
                }
            }
        }
        found
    }

    pub fn of(&self, file: &str) -> Option<&'static str> {
        folders_of(file).find_map(|folder| self.by_folder.get(folder)).copied()?
    }

    /// Whether `folder` itself has a config file, or a file that has it skipped.
    pub fn is_marked(&self, folder: &str) -> bool {
        self.by_folder.contains_key(folder)
    }

    pub(super) fn set_aside(&self, file: &str) -> bool {
        folders_of(file).any(|folder| self.pruned.contains(&folder))
            || folders_of(file).find_map(|folder| self.by_folder.get(folder)) == Some(&None)
    }
}

pub fn is_tool_config(name: &str) -> bool {
    config_files().any(|(config, skip)| name == config || name.starts_with(skip))
}
