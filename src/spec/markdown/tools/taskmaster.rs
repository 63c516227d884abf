//! Taskmaster: a PRD in `.taskmaster/docs`, which is mostly a `.txt` file.

use crate::spec::entry::FeaturePlace;
use crate::spec::names::has_spec_word;

// @req SCS-SPEC-028
pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    let below = &parts[owned_folder(parts)?..];
    let is_document = matches!(below, [_] | ["docs", ..]) && !below.contains(&"research");
    (is_document && below.iter().any(|part| has_spec_word(part))).then_some(FeaturePlace::NONE)
}

pub fn owned_folder(parts: &[&str]) -> Option<usize> {
    parts.iter().position(|&part| part == ".taskmaster").map(|at| at + 1)
}
