//! Spec packages: `.specs/**/FEATURE/groups/*.md`. A group's front matter lists its criteria, and
//! the feature's `index.md` only summarises them.

use crate::spec::entry::{Document, Parsed, Suspect};
use crate::spec::markdown::document::Outline;
use crate::spec::markdown::requirements::definitions;

pub fn feature(parts: &[&str]) -> Option<String> {
    let [above @ .., feature, "groups", name] = parts else { return None };
    (above.contains(&".specs") && name.ends_with(".md")).then(|| feature.to_string())
}

pub fn territory(parts: &[&str]) -> Option<usize> {
    feature(parts).map(|_| parts.len() - 2)
}

// @req SCS-SPEC-017
pub fn read(document: &Document, parsed: &mut Parsed) {
    let outline = Outline::of(document);
    let listed: Vec<_> = outline
        .front
        .get(&["criteria"])
        .into_iter()
        .flat_map(|list| list.split(','))
        .map(str::trim)
        .collect();
    let mut starts = definitions::by_id(&outline.blocks);
    let is_unlisted = |id: &str| !listed.is_empty() && !listed.contains(&id);
    for (at, start) in
        starts.iter().filter(|(_, start)| is_unlisted(&start.id) && start.id.starts_with("AC-"))
    {
        let message = format_args!(
            "{} is not listed under `criteria`, and so is not read; add it to the list",
            start.id
        );
        let warning = document.blind_spot(*outline.blocks[*at].lines.start(), message);
        parsed.suspects.push(Suspect { id: document.qualified(&start.id), warning });
    }
    starts.retain(|(_, start)| !is_unlisted(&start.id));
    for id in listed.iter().filter(|&&id| starts.iter().all(|(_, start)| start.id != id)) {
        let message = format_args!(
            "{id} is listed under `criteria`, but no heading or item starts with it; write it, or take it off the list"
        );
        parsed.warnings.push(document.blind_spot(1, message));
    }
    outline.add_entries(document, starts, parsed);
}
