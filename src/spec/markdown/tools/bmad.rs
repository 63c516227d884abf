//! BMAD: a PRD, an `epics.md` that repeats its requirements and may add some, and a file for each
//! story.

use std::path::Path;

use crate::model::{RequirementState, id};
use crate::spec::entry::{Document, FeaturePlace, Rank};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::plain;
use crate::spec::markdown::requirements::definitions;
use crate::spec::names::{is_prd, stem, words};
use crate::spec::parsed::{Authority, Parsed};

const OUTPUT_FOLDER: &str = "_bmad-output";

/// BMAD's own folder also holds designs and reports, so only the PRD and the epics are read there.
/// A PRD may be split into the files of a folder `prd`.
pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    let below = &parts[owned_folder(parts)?..];
    let is_of_requirements = |part: &&str| is_prd(part) || part.contains("requirements");
    (below.iter().any(is_of_requirements) || is_epics(Path::new(parts.last()?)))
        .then_some(FeaturePlace::NONE)
}

pub fn owned_folder(parts: &[&str]) -> Option<usize> {
    parts.iter().position(|&part| part == OUTPUT_FOLDER).map(|at| at + 1)
}

/// `epics.md`, `epics-and-stories.md`, or the list of requirements in a folder `epics`.
pub fn is_epics(file: &Path) -> bool {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    file.ends_with("epics/requirements-inventory.md")
        || (name.ends_with(".md") && words(&name)[0] == "epics")
}

/// `stories/1.2.renew.md`, `stories/1-2-renew.md` or `renew.story.md`.
pub fn is_story(parts: &[&str]) -> bool {
    let [.., folder, name] = parts else { return false };
    let mut numbers = name.trim_start_matches("story-").split(['.', '-']);
    let mut is_number = || numbers.next().is_some_and(|part| part.parse::<u32>().is_ok());
    stem(name).ends_with(".story") || (*folder == "stories" && is_number() && is_number())
}

// @req SCS-SPEC-028
pub fn read(document: &Document, parsed: &mut Parsed) {
    if !is_epics(Path::new(document.file)) {
        return plain::read(document, parsed);
    }
    parsed.authority = Authority::Secondary;
    let markdown = MarkdownDocument::of(document);
    let mut definitions = definitions::by_id(&markdown.blocks);
    // The other headings are epics and stories, and `AC1` is part of a story.
    definitions.retain(|(_, definition)| {
        let is_requirement = matches!(id::prefix(&definition.id), "FR" | "NFR");
        (definition.rank < Rank::HeadingEnd || is_requirement)
            && !definitions::is_short_criterion(&definition.id)
    });
    // The epics also repeat the architect's decisions.
    for (_, decision) in definitions.iter_mut().filter(|(_, own)| id::prefix(&own.id) == "ADR") {
        decision.body.state.get_or_insert(RequirementState::Informative);
    }
    markdown.add_entries(document, definitions, parsed);
}
