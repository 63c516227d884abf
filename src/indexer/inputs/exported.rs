//! Moves each need of a `needs.json` to the document in which it is written.

use std::collections::HashMap;

use crate::paths::{RelPath, folders_of};
use crate::spec::SharedEntry;
use crate::workspace::Workspace;

/// Where Sphinx's source folder may be, seen from a folder around the export.
const SOURCE_FOLDERS: [&str; 5] = ["", "source", "docs", "doc", "docs/source"];

/// The export does not name Sphinx's source folder, so we look for each document around it. If the
/// document is not in the tree, its name stays as the export has it.
// @req SCS-SPEC-038
pub fn place_exported_needs(entries: &mut [SharedEntry], workspace: &Workspace) {
    let mut files = HashMap::new();
    for entry in entries {
        let exported = entry.as_requirement().and_then(|body| body.exported_need());
        let Some((document, line)) = exported.and_then(|need| need.place.clone()) else { continue };
        let file =
            files.entry((entry.file.clone(), document)).or_insert_with_key(|(export, document)| {
                let folders =
                    folders_of(export).flat_map(|folder| SOURCE_FOLDERS.map(|own| (folder, own)));
                let mut names = folders
                    .map(|(folder, own)| RelPath::parse(&format!("./{folder}/{own}/{document}")));
                names
                    .find(|name| workspace.file(name).path.is_file())
                    .map_or(document.clone(), |name| name.to_string())
            });
        let entry = entry.edit();
        (entry.file, entry.lines) = (file.clone(), line..=line);
    }
}
