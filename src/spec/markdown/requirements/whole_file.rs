//! A Markdown file that is one requirement.

use super::definitions::{ID_KEYS, id_label};
use super::leading_id;
use super::sections::{Reach, Start};
use crate::model::id;
use crate::spec::attributes::Attribute;
use crate::spec::entry::{Document, Rank};
use crate::spec::markdown::document::Outline;
use crate::spec::markdown::syntax::{Block, FrontMatter, Inline, Kind};
use crate::text::loose;

/// The requirement that the whole file is, if it is one. Its start is taken out of `starts`.
// @req SCS-SPEC-008
pub fn start(
    document: &Document,
    outline: &Outline,
    starts: &mut Vec<(usize, Start)>,
) -> Option<Start> {
    let Outline { front, blocks } = outline;
    let is_top = |block: &Block| matches!(block.kind, Kind::Heading(1));
    let first_heading = blocks.iter().position(|block| matches!(block.kind, Kind::Heading(_)));
    let title_at =
        first_heading.filter(|&at| is_top(&blocks[at]) && !blocks[at + 1..].iter().any(is_top));
    let titled = title_at.and_then(|at| {
        starts.iter().position(|(own, start)| *own == at && start.rank == Rank::Heading)
    });

    let is_id = |word: &&str| {
        id::looks_like_id(word)
            && id::leading_word(word) == *word
            && !word.starts_with(char::is_lowercase)
            || leading_id::leading_id(word).is_some_and(|(id, _)| id == *word)
    };
    let by_key = front.get(&ID_KEYS).filter(is_id).map(String::from);
    let by_line = || id_label(blocks, 0).map(|lead| lead.id);
    let by_heading = || titled.map(|position| starts[position].1.id.clone());
    let by_name = || {
        id_in_name(document.stem()).filter(|_| {
            starts
                .iter()
                .all(|(_, start)| start.rank < Rank::Row || leading_id::prefix(&start.id) == "AC")
        })
    };
    let id = by_key.or_else(by_line).or_else(by_heading).or_else(by_name)?;

    let mut whole = Start { reach: Reach::Document, ..Start::new(id, Rank::File) };
    if let Some(position) = titled {
        let (_, start) = starts.remove(position);
        whole = Start { id: whole.id, rank: Rank::File, reach: Reach::Document, ..start };
    } else if let Some(at) = title_at {
        whole.heading = blocks[at].content.standing(0);
    }
    add_keys(&mut whole, front);
    Some(whole)
}

/// `REQ-001` of `REQ-001-login`.
fn id_in_name(stem: &str) -> Option<String> {
    let digits = stem.find(|c: char| c.is_ascii_digit())?;
    let length = stem[digits..]
        .find(|c: char| !c.is_ascii_digit() && c != '.')
        .map_or(stem.len(), |end| digits + end);
    let lead = leading_id::at_start(&Inline::plain(&stem[..length]))?;
    (lead.doubtful_family().is_none() || length - digits > 2).then_some(lead.id)
}

fn add_keys(whole: &mut Start, front: &FrontMatter) {
    for (key, value) in &front.pairs {
        let name = loose(key);
        match key.split_once('.') {
            // Of what is related, the documents above this one are its parents.
            Some((outer, inner)) if loose(outer) == "related" && is_above(inner, &whole.id) => {
                whole.body.set("parents", value)
            }
            Some(_) => {}
            None if name == "title" => {
                whole.heading =
                    leading_id::without_separators(value.strip_prefix(&whole.id).unwrap_or(value))
                        .into()
            }
            None if name == "description" => whole.texts.push(value.clone()),
            None if ID_KEYS.contains(&name.as_str()) => {}
            None => whole.body.set(key, value),
        }
    }
}

/// Whether the documents under this key of `related` are of a kind that `id` derives from. Both
/// ends list each other, so the other way would make a cycle.
fn is_above(key: &str, id: &str) -> bool {
    const FROM_THE_TOP: [&str; 10] =
        ["vision", "brd", "prd", "epic", "feature", "story", "srs", "req", "spec", "design"];
    let level = |name: &str| FROM_THE_TOP.iter().position(|kind| loose(name).starts_with(kind));
    let is_higher = level(key).is_some_and(|theirs| level(id).is_none_or(|ours| theirs < ours));
    is_higher || Attribute::named(key) == Some(Attribute::Parents)
}
