//! Finds the blocks that define a requirement by its id.

use std::collections::{HashMap, HashSet};

use super::label::label;
use super::leading_id::{self, IdInLine};
use super::sections::Definition;
use super::table::RequirementTable;
use crate::model::{TraceyRule, TraceyTag, id};
use crate::spec::entry::{Rank, is_normative};
use crate::spec::markdown::syntax::{Block, BlockKind, Inline, Style};
use crate::spec::tool::Tool;
use crate::text::loose;

/// Under a heading that starts with one of these, an id is only mentioned and not defined. The
/// exceptions are an id in a heading, tracey's `r[…]`, and an id whose text has a word such as
/// MUST.
const MENTIONING: [&str; 17] = [
    "fr-coverage",
    "coverage-map",
    "related-req",
    "related-doc",
    "related-spec",
    "related-stor",
    "see-also",
    "references",
    "traceability-matrix",
    "requirements-traceability",
    "changelog",
    "change-log",
    "change-history",
    "revision-history",
    "version-history",
    "clarifications",
    "table-of-contents",
];
pub const ID_KEYS: [&str; 4] = ["id", "docid", "requirementid", "reqid"];

/// Every block that defines a requirement by its id, with the block's index.
// @req SCS-SPEC-008
pub fn by_id(blocks: &[Block]) -> Vec<(usize, Definition)> {
    let mut found = Vec::new();
    let mut table = RequirementTable::default();
    // While we are under a heading such as "See also", its level.
    let mut mentioning = None;
    for (at, block) in blocks.iter().enumerate() {
        let definition = match &block.kind {
            BlockKind::Heading(level) => {
                let definition = in_heading(blocks, at);
                mentioning = mentioning
                    .filter(|outer| outer < level)
                    .or((definition.is_none() && is_mentioning(block)).then_some(*level));
                definition
            }
            BlockKind::Header(cells) => {
                table = RequirementTable::new(cells, &blocks[at + 1..]);
                None
            }
            BlockKind::Row(cells) => table.definition(cells),
            BlockKind::Item(_) | BlockKind::Paragraph | BlockKind::Continuation => in_line(block),
            BlockKind::Verbatim(_) | BlockKind::Break => None,
        };
        let is_rule = |definition: &Definition| {
            definition.rank >= Rank::HeadingEnd
                || block.content.is_vouched
                || is_normative(&block.content.text)
                || definition.texts.iter().any(|text| is_normative(text))
        };
        if let Some((leading, definition)) =
            definition.filter(|(_, definition)| mentioning.is_none() || is_rule(definition))
        {
            found.push((at, leading.doubtful_family().map(String::from), definition));
        }
    }
    // `### Storage (KB-DATA)` only names the group of `KB-DATA-01`.
    let groups: HashSet<_> =
        found.iter().filter_map(|(.., own)| id::group(&own.id).map(String::from)).collect();
    found.retain(|(.., own)| own.rank != Rank::HeadingEnd || !groups.contains(&own.id));
    without_local_criteria(blocks, without_lone_doubtful_ids(found))
}

fn is_mentioning(heading: &Block) -> bool {
    let words = id::slug(&heading.content.text);
    let words = words.trim_start_matches(|c: char| c.is_numeric() || c == '-');
    matches!(words, "related" | "traceability")
        || MENTIONING.iter().any(|opening| words.starts_with(opening))
}

fn in_heading(blocks: &[Block], at: usize) -> Option<(IdInLine, Definition)> {
    let block = &blocks[at];
    if let Some(leading) = leading_id::at_start(&block.content) {
        let mut definition = Definition::in_block(
            &leading.id,
            Rank::Heading,
            block,
            leading.range.start,
            leading.rest,
        );
        definition.note(&leading.note);
        return Some((leading, definition));
    }
    let title_from = block.content.text.len()
        - block
            .content
            .text
            .trim_start_matches(|c: char| c.is_numeric() || c == '.' || c == ' ')
            .len();
    if let Some(leading) = id_label(blocks, at + 1) {
        let definition =
            Definition::in_block(&leading.id, Rank::Heading, block, title_from, title_from);
        return Some((leading, definition));
    }
    let (leading, bracket) = leading_id::at_end(&block.content)?;
    let mut definition =
        Definition::in_block(&leading.id, Rank::HeadingEnd, block, leading.range.start, title_from);
    definition.heading = block.content.text.get(title_from..bracket)?.into();
    Some((leading, definition))
}

/// The id in a line such as `ID: FR-1`, among the first few blocks from `from` on, before any
/// heading.
pub fn id_label(blocks: &[Block], from: usize) -> Option<IdInLine> {
    const MAX_BLOCKS: usize = 8;
    let mut below = (from..blocks.len())
        .take(MAX_BLOCKS)
        .take_while(|&at| !matches!(blocks[at].kind, BlockKind::Heading(_)));
    below.find_map(|at| {
        let (_, value, _) =
            label(blocks, at).filter(|(name, ..)| ID_KEYS.contains(&loose(name).as_str()))?;
        leading_id::at_start(&Inline::plain(&value))
    })
}

fn in_line(block: &Block) -> Option<(IdInLine, Definition)> {
    if let Some(found) = bracketed(block) {
        return Some(found);
    }
    let leading = leading_id::at_start(&block.content)?;
    let between = &block.content.text[leading.range.end..leading.rest];
    let is_bold = block.content.has(leading.range.start, Style::Bold);
    let has_colon = between.contains([':', '：']);
    let rank = match block.kind {
        BlockKind::Item(_) if leading.is_label => Rank::Item,
        BlockKind::Item(_) if leading.doubtful_family().is_none() => Rank::Loose,
        BlockKind::Paragraph if is_bold || has_colon => Rank::Item,
        // Line wrapping can put any id at the start of a line, so here it needs a colon, or bold
        // and a dash.
        BlockKind::Continuation
            if leading.range.start == 0
                && (has_colon || (is_bold && between.contains(['—', '–']))) =>
        {
            Rank::Item
        }
        _ => return None,
    };
    let mut definition =
        Definition::in_block(&leading.id, rank, block, leading.range.start, leading.rest);
    definition.note(&leading.note);
    Some((leading, definition))
}

/// tracey's `r[cart.sum]` at the start of a paragraph. With another prefix, the name must have a
/// dot or the tag must stand alone, because `row[i] is empty` is no rule.
// @req SCS-SPEC-034
fn bracketed(block: &Block) -> Option<(IdInLine, Definition)> {
    let text = &block.content.text;
    let TraceyTag { rule, verb, attributes, text: tag } = TraceyTag::parse(text)?;
    let rest = text.len() - text[tag.len()..].trim_start().len();
    let is_alone = rest == text.len();
    let starts_paragraph = matches!(block.kind, BlockKind::Paragraph);
    let is_rule = match () {
        _ if rule.prefix == TraceyRule::USUAL_PREFIX => starts_paragraph || is_alone,
        _ if rule.name.contains('.') => starts_paragraph || is_alone,
        _ => starts_paragraph && is_alone && rule.name.len() > 1,
    };
    if !is_rule || verb.is_some() || block.content.has(0, Style::Code) {
        return None;
    }
    // A tag is always a definition. The stand-in id `REQ` is a known prefix, so
    // `without_lone_doubtful_ids` keeps it.
    let leading =
        IdInLine { id: "REQ".into(), range: 0..rest, rest, note: String::new(), is_label: true };
    let mut definition = Definition::in_block(&rule.name, Rank::Heading, block, 0, rest);
    for (name, value) in attributes {
        definition.body.fields.insert(name.into(), value.into());
        if name == "status" {
            definition.note(if value == "removed" { "retired" } else { value });
        }
    }
    definition.body.tool = Some(Tool::Tracey(rule));
    Some((leading, definition))
}

/// Drops a doubtful id unless the document has others like it. `S3: storage` alone is no
/// requirement, but `R1`, `R2` and `R3` are.
fn without_lone_doubtful_ids(
    found: Vec<(usize, Option<String>, Definition)>,
) -> Vec<(usize, Definition)> {
    let mut families = HashMap::<_, HashSet<_>>::new();
    for (_, family, definition) in &found {
        families.entry(family.clone()).or_default().insert(definition.id.clone());
    }
    // Two ids with numbers are enough (`R1`, `R2`), or three without numbers. A heading with three
    // digits (`## R001`) counts alone.
    let is_among_others = |family: &Option<String>, definition: &Definition| {
        let least = if definition.id.contains(char::is_numeric) { 2 } else { 3 };
        family.is_none()
            || families[family].len() >= least
            || (definition.rank == Rank::Heading
                && definition.id.matches(char::is_numeric).count() > 2)
    };
    found
        .into_iter()
        .filter(|(_, family, definition)| is_among_others(family, definition))
        .map(|(at, _, definition)| (at, definition))
        .collect()
}

/// `AC1` or `AC-2`, which many stories may each have. `AC-CART-1` is not short.
pub fn is_short_criterion(id: &str) -> bool {
    id::prefix(id) == "AC" && id::parts(id).count() < 3
}

/// Drops the short `AC` ids if they belong to one story or requirement, whose text they then are.
/// The ids stay if their numbers run through the whole document.
// @req SCS-SPEC-031
fn without_local_criteria(
    blocks: &[Block],
    mut definitions: Vec<(usize, Definition)>,
) -> Vec<(usize, Definition)> {
    let is_criterion = |definition: &Definition| is_short_criterion(&definition.id);
    // For each criterion, the requirement above it, and whether it is in that one's section.
    let mut owners = Vec::new();
    let mut owner: Option<usize> = None;
    let mut is_inside = false;
    let mut next = definitions.iter().peekable();
    for (at, block) in blocks.iter().enumerate() {
        if block.level().is_some_and(|own| owner.is_some_and(|at| Some(own) <= blocks[at].level()))
        {
            is_inside = false;
        }
        match next.next_if(|(own, _)| *own == at) {
            Some((_, own)) if is_criterion(own) => owners.push((own, owner, is_inside)),
            Some((_, own)) if own.rank > Rank::Item => (owner, is_inside) = (Some(at), true),
            _ => {}
        }
    }
    let mut seen = HashMap::new();
    let starts_again = owners.iter().any(|&(own, owner, _)| {
        own.rank == Rank::Item
            && owner.is_some()
            && seen.insert(&own.id, owner).is_some_and(|earlier| earlier != owner)
    });
    // `AC-001` is padded because it is one of many in the document.
    let have_one_owner = owners.iter().all(|&(own, owner, is_inside)| {
        is_inside
            && owner == owners[0].1
            && !own.id.trim_start_matches(['A', 'C', '-']).starts_with('0')
    });
    let is_story = blocks.iter().find(|block| block.level().is_some()).is_some_and(|title| {
        let words = id::slug(&title.content.text);
        words.strip_prefix("story-").is_some_and(|rest| rest.starts_with(char::is_numeric))
    });
    if starts_again || have_one_owner || is_story {
        definitions.retain(|(_, definition)| !is_criterion(definition));
    }
    definitions
}
