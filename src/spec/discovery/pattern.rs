//! The globs that `doctor --write` pins.

use super::candidates::{is_candidate, is_in_feature};
use super::tool_folders::ToolFolders;
use crate::paths::folders_of;
use crate::spec::markdown::tools::{open_spec, open_spec_change};

/// A glob that matches `file` and the documents that will later be added beside it:
/// `specs/*/spec.md` for `specs/001-cart/spec.md`.
/// `is_announced` means that the file is known by its text, so its neighbours may have any names.
pub fn pattern(file: &str, is_announced: bool, tool_folders: &ToolFolders) -> String {
    if let Some(folder) =
        folders_of(file).find(|folder| !folder.is_empty() && tool_folders.is_marked(folder))
    {
        return folder.into();
    }
    let parts: Vec<_> = file.split('/').collect();
    // A change is read with its tasks, and its folder goes when it is archived.
    if let Some(home) = open_spec::owned_folder(&parts)
        && open_spec_change::feature(&parts).is_some()
    {
        return parts[..home].join("/");
    }
    let (folder, name) = file.rsplit_once('/').unwrap_or(("", file));
    let extension = name.rsplit('.').next().unwrap_or_default();
    match parts.iter().rposition(|part| part.ends_with("specs")) {
        Some(top) if is_in_feature(&parts) && parts.len() == top + 3 => {
            format!("{}/*/{name}", parts[..=top].join("/"))
        }
        Some(top) if is_in_feature(&parts) => parts[..=top].join("/"),
        _ if !folder.is_empty()
            && (is_announced || is_candidate(&format!("{folder}/any.{extension}"))) =>
        {
            format!("{folder}/*.{extension}")
        }
        _ => file.into(),
    }
}
