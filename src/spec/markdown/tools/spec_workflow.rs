//! spec-workflow: `.spec-workflow/specs/pay/requirements.md`. Its documents are written as Kiro's
//! are. Its `approvals` are records about them.

use crate::spec::entry::FeaturePlace;

pub const FOLDER: &str = ".spec-workflow";

// @req SCS-SPEC-028
pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    let [.., FOLDER, "specs", _, "requirements.md"] = parts else { return None };
    FeaturePlace::of_folder(parts)
}

pub fn owned_folder(parts: &[&str]) -> Option<usize> {
    parts.iter().position(|&part| part == FOLDER).map(|at| at + 1)
}
