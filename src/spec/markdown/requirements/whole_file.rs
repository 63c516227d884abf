//! A Markdown file that is one requirement.

use super::definitions::{ID_KEYS, id_label};
use super::leading_id;
use super::sections::{Definition, Reach};
use crate::model::{RelatedLink, id};
use crate::spec::attributes::{Attribute, is_administrative};
use crate::spec::entry::{Document, Rank};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::syntax::{Block, BlockKind, FrontMatter, Inline};
use crate::text::loose;

pub const DOC_ID: &str = "docid";

/// The definition, if the whole file is one requirement. Its id comes from the front matter, an
/// `ID:` line, the title or the file's name. A definition in the title is removed from
/// `definitions`.
// @req SCS-SPEC-008
pub fn definition(
    document: &Document,
    markdown: &MarkdownDocument,
    definitions: &mut Vec<(usize, Definition)>,
) -> Option<Definition> {
    let MarkdownDocument { front, blocks } = markdown;
    let is_top = |block: &Block| matches!(block.kind, BlockKind::Heading(1));
    let first_heading = blocks.iter().position(|block| matches!(block.kind, BlockKind::Heading(_)));
    let title_at =
        first_heading.filter(|&at| is_top(&blocks[at]) && !blocks[at + 1..].iter().any(is_top));
    let titled = title_at.and_then(|at| {
        definitions
            .iter()
            .position(|(own, definition)| *own == at && definition.rank == Rank::Heading)
    });

    let is_id = |word: &&str| {
        id::looks_like_id(word)
            && id::leading_word(word) == *word
            && !word.starts_with(char::is_lowercase)
            || leading_id::parse(word).is_some_and(|(id, _)| id == *word)
    };
    let by_key = front.get(&ID_KEYS).filter(is_id).map(String::from);
    let by_line = || id_label(blocks, 0).map(|leading| leading.id);
    let by_heading = || titled.map(|position| definitions[position].1.id.clone());
    let by_name = || {
        let is_minor = |definition: &Definition| {
            definition.rank < Rank::Row || id::prefix(&definition.id) == "AC"
        };
        let defines_no_other = definitions.iter().all(|(_, definition)| is_minor(definition));
        if defines_no_other { id_in_name(document.stem()) } else { None }
    };
    let id = by_key.or_else(by_line).or_else(by_heading).or_else(by_name)?;

    let mut whole = Definition { reach: Reach::Document, ..Definition::new(id, Rank::File) };
    if let Some(position) = titled {
        let (_, definition) = definitions.remove(position);
        whole = Definition { id: whole.id, rank: Rank::File, reach: Reach::Document, ..definition };
    } else if let Some(at) = title_at {
        whole.heading = blocks[at].content.text_in_force(0);
    }
    add_keys(&mut whole, front);
    Some(whole)
}

/// The id in a file's name: `REQ-001` for `REQ-001-login`.
fn id_in_name(stem: &str) -> Option<String> {
    let digits = stem.find(|c: char| c.is_ascii_digit())?;
    let length = stem[digits..]
        .find(|c: char| !c.is_ascii_digit() && c != '.')
        .map_or(stem.len(), |end| digits + end);
    let leading = leading_id::at_start(&Inline::plain(&stem[..length]))?;
    (leading.doubtful_family().is_none() || length - digits > 2).then_some(leading.id)
}

fn add_keys(whole: &mut Definition, front: &FrontMatter) {
    whole.body.has_doc_id = front.get(&[DOC_ID]).is_some();
    whole.body.related = related_links(front);
    for (key, value) in &front.pairs {
        let name = loose(key);
        match key.split_once('.') {
            // Under `related`, the documents of a higher kind are parents.
            Some((outer, inner)) if loose(outer) == "related" && is_above(inner, &whole.id) => {
                whole.body.set("parents", value)
            }
            Some((outer, _)) if loose(outer) == "related" || is_administrative(outer) => {}
            Some((outer, "")) => whole.body.require_field(outer, value),
            Some(_) => whole.body.require(key, value),
            None if name == "title" => {
                let title =
                    leading_id::without_separators(value.strip_prefix(&whole.id).unwrap_or(value));
                let heading = std::mem::replace(&mut whole.heading, title.into());
                if heading != title {
                    whole.body.require("heading", &heading);
                }
            }
            None if name == "description" => whole.texts.push(value.clone()),
            None if ID_KEYS.contains(&name.as_str()) => {}
            None => whole.body.set(key, value),
        }
    }
}

/// A link for each value under `related`, at any depth.
// @req SCS-COV-015
fn related_links(front: &FrontMatter) -> Vec<RelatedLink> {
    let mut links = Vec::new();
    for (key, values) in front.pairs.iter().filter(|(key, _)| !key.ends_with('.')) {
        let (outer, inner) = key.split_once('.').unwrap_or((key, key));
        if loose(outer) == "related" {
            let targets = values.split(',').map(str::trim).filter(|target| !target.is_empty());
            links.extend(targets.map(|target| RelatedLink::new(inner, target)));
        }
    }
    links
}

/// Whether the documents under this key of `related` are of a higher kind than `id`: `prd` is above
/// `SRS-1`. Related documents list each other, so a link in both directions would make a cycle.
fn is_above(key: &str, id: &str) -> bool {
    const FROM_THE_TOP: [&str; 10] =
        ["vision", "brd", "prd", "epic", "feature", "story", "srs", "req", "spec", "design"];
    let level = |name: &str| FROM_THE_TOP.iter().position(|kind| loose(name).starts_with(kind));
    let is_higher = level(key).is_some_and(|theirs| level(id).is_none_or(|ours| theirs < ours));
    is_higher || Attribute::named(key) == Some(Attribute::Parents)
}
