//! The tags within a text: `[LINK: KET-1]`, and the `[ANCHOR: lid]` that such a link may lead to.

use crate::model::RelatedLink;
use crate::spec::markdown::unfenced_lines;

/// The links in `text`. One that stands in code is only an example.
// @req SCS-SPEC-036
pub fn links(text: &str) -> impl Iterator<Item = RelatedLink> {
    let prose = unfenced_lines(text).flat_map(|(line, _)| line.split('`').step_by(2));
    prose.flat_map(|part| tagged(part, "[LINK: ")).map(|id| RelatedLink::new("link", id))
}

pub fn anchors(text: &str) -> impl Iterator<Item = String> {
    tagged(text, "[ANCHOR: ").map(String::from)
}

/// The id in each tag that starts with `opening`. A title may follow the id, after a comma.
fn tagged<'t>(text: &'t str, opening: &'static str) -> impl Iterator<Item = &'t str> {
    let ids = text.split(opening).skip(1).filter_map(|rest| Some(rest.split_once([',', ']'])?.0));
    ids.filter(|id| id.starts_with(|first: char| first.is_alphanumeric() || first == '_'))
}
