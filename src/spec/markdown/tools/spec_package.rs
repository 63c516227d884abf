//! Spec packages: `.specs/**/FEATURE/groups/*.md`. A group's front matter lists its criteria. The
//! feature's `index.md` only summarises them, and is not read.

use crate::spec::entry::{Document, FeaturePlace};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::requirements::definitions;
use crate::spec::parsed::{Parsed, Suspect};

pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    let [above @ .., feature, "groups", name] = parts else { return None };
    (above.contains(&".specs") && name.ends_with(".md"))
        .then(|| FeaturePlace { name: feature.to_string(), home: above.len() })
}

pub fn owned_folder(parts: &[&str]) -> Option<usize> {
    feature(parts).map(|_| parts.len() - 2)
}

// @req SCS-SPEC-017
pub fn read(document: &Document, parsed: &mut Parsed) {
    let markdown = MarkdownDocument::of(document);
    let listed: Vec<_> = markdown
        .front
        .get(&["criteria"])
        .into_iter()
        .flat_map(|list| list.split(','))
        .map(str::trim)
        .collect();
    let mut definitions = definitions::by_id(&markdown.blocks);
    let is_unlisted = |id: &str| !listed.is_empty() && !listed.contains(&id);
    for (at, definition) in definitions
        .iter()
        .filter(|(_, definition)| is_unlisted(&definition.id) && definition.id.starts_with("AC-"))
    {
        let message = format_args!(
            "{} is not listed under `criteria`, and so is not read; add it to the list",
            definition.id
        );
        let warning = document.blind_spot(*markdown.blocks[*at].lines.start(), message);
        parsed.suspects.push(Suspect::new(document, &definition.id, true, warning));
    }
    definitions.retain(|(_, definition)| !is_unlisted(&definition.id));
    for id in
        listed.iter().filter(|&&id| definitions.iter().all(|(_, definition)| definition.id != id))
    {
        let message = format_args!(
            "{id} is listed under `criteria`, but no heading or item starts with it; write it, or take it off the list"
        );
        parsed.warnings.push(document.blind_spot(1, message));
    }
    markdown.add_entries(document, definitions, parsed);
}
