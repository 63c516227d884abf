//! Finds the files that documents point to. StrictDoc's config file can say where its paths start.

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::file::read_whole;
use crate::model::{Attachment, SourceMasks};
use crate::paths::folders_of;
use crate::spec::{
    MAX_SPEC_BYTES, STRICTDOC_CONFIGS, SharedEntry, Tool, source_masks, source_root,
};
use crate::text::decode;
use crate::workspace::{Located, Workspace};

#[derive(Default, Hash)]
pub struct SourceRoots {
    /// For each folder with StrictDoc's config file, the folder at which its paths start.
    by_folder: BTreeMap<String, String>,
    /// The source masks of the config file in the project's root.
    pub masks: SourceMasks,
}

impl SourceRoots {
    /// Looks in the root, and in the folders around the `.sdoc` files among `documents`.
    // @req SCS-SPEC-036
    pub fn around(documents: &[Located], workspace: &Workspace) -> Self {
        let own = documents.iter().filter(|document| document.name.ends_with(".sdoc"));
        let folders: BTreeSet<_> = own.flat_map(|own| folders_of(&own.name)).chain([""]).collect();
        let mut found = Self::default();
        for folder in folders {
            let read =
                |name| read_whole(&workspace.real_root().join(folder).join(name), MAX_SPEC_BYTES);
            let Some(bytes) = STRICTDOC_CONFIGS.into_iter().find_map(|name| read(name).ok()) else {
                continue;
            };
            let config = decode(&bytes).text;
            if let Some(root) = source_root(&config) {
                found.by_folder.insert(folder.into(), format!("./{folder}/{root}"));
            }
            if folder.is_empty() {
                found.masks = source_masks(&config);
            }
        }
        found
    }

    /// Replaces the path of each attachment by the name of its file.
    // @req SCS-SPEC-014, SCS-SPEC-036
    pub fn locate(
        &self,
        attachments: &mut [Attachment],
        entries: &[SharedEntry],
        workspace: &Workspace,
    ) {
        let with_root = entries.iter().filter_map(|entry| {
            entry.as_requirement().filter(|body| body.tool == Some(Tool::StrictDoc))?;
            Some((
                &entry.id,
                folders_of(&entry.file).find_map(|folder| self.by_folder.get(folder))?,
            ))
        });
        let roots = LazyCell::new(|| with_root.collect::<HashMap<_, _>>());
        for Attachment { requirement, path, .. } in attachments {
            let Some(path) = path else { continue };
            if let Some(root) = roots.get(requirement) {
                *path = format!("{root}/{path}");
            }
            *path = String::from(&*workspace.attached(path).name);
        }
    }
}
