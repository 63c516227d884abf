//! Skimming: saves time by showing tree-sitter only a skeleton of the file.
//!
//! The skeleton lacks the parameters, bodies and statements that have no marker. So
//! `fn a(x: u8) { … }` is parsed as `fn a() {}`, or not at all. `braces`, `indentation` or
//! `c_family` makes a `plan` of what to cut, and `skeleton` makes the cuts. In any doubt there is
//! no skeleton, and the caller parses the whole file. `definitions` chooses what to keep when the
//! items are wanted, and not the markers.

mod braces;
mod c_family;
mod definitions;
mod indentation;
mod plan;
mod skeleton;

use std::ops::Range;

use super::grammar::{BlockStyle, Grammar};
use super::lex::{Class, Lexed};
use super::limits::Deadlines;
use super::outline::Outline;
use plan::Plan;
use skeleton::Skeleton;

/// An outline of `text` that is right for the offsets in `markers`, but lacks other items. `None`
/// if the caller must parse the whole file.
// @req SCS-PERF-001
pub fn outline(
    grammar: &Grammar,
    text: &str,
    lexed: &Lexed,
    markers: &[usize],
    deadlines: Deadlines,
) -> Option<Outline> {
    let (outline, cut_code) = parse_skeleton(grammar, text, lexed, markers, deadlines)?;
    if grammar.items_need_checking() {
        let code_after = |&marker: &usize| lexed.next_code(text.as_bytes(), marker);
        let mut places = markers.iter().filter_map(code_after).chain(markers.iter().copied());
        let is_sure =
            cut_code.is_empty() || places.all(|at| c_family::is_sure_of(&outline, &cut_code, at));
        return is_sure.then_some(outline);
    }
    // For every marker, the grammar and the lexer must agree on whether it is in a comment.
    let agree = |&marker: &usize| match (outline.comment_at(marker), lexed.class_at(marker)) {
        (Some(index), Some(Class::Literal)) => {
            grammar.block_style == BlockStyle::Indentation && outline.comments[index].inner
        }
        (Some(_), class) => class == Some(Class::Comment),
        (None, Some(class)) => class == Class::Literal,
        (None, None) => lexed.is_in_element(marker),
    };
    (outline.errors.is_none() && markers.iter().all(agree)).then_some(outline)
}

/// An outline with nearly all named items of `text`, and all its comments. `None` if the caller
/// must parse the whole file.
// @req SCS-SUG-009
pub fn outline_of_definitions(
    grammar: &Grammar,
    text: &str,
    lexed: &Lexed,
    deadlines: Deadlines,
) -> Option<Outline> {
    if !grammar.is_reliable_on_skeleton() {
        return None;
    }
    let (mut outline, _) =
        parse_skeleton(grammar, text, lexed, &definitions::starts(text, lexed), deadlines)?;
    // The lexer has the comments that were cut. Only the grammar knows the docstrings.
    outline.comments.extend(Outline::of_comments(lexed).comments);
    outline.comments.sort_by_key(|comment| comment.range.start);
    outline.comments.dedup_by(|later, earlier| later.range.start < earlier.range.end);
    outline.errors.is_none().then_some(outline)
}

/// The outline of a skeleton that keeps the offsets in `kept`, and the code that was cut.
fn parse_skeleton(
    grammar: &Grammar,
    text: &str,
    lexed: &Lexed,
    kept: &[usize],
    deadlines: Deadlines,
) -> Option<(Outline, Vec<Range<usize>>)> {
    if lexed.is_ambiguous {
        return None;
    }
    let make_plan = planner(grammar)?;
    let mut plan = Plan::new(text, lexed, kept);
    make_plan(&mut plan)?;
    let cut_code: Vec<_> = plan.cut_ranges().collect();
    let skeleton = Skeleton::new(text, plan.into_cuts())?;
    let mut outline = grammar.parse(&skeleton.text, deadlines)?;
    skeleton.restore(&mut outline);
    Some((outline, cut_code))
}

/// The function that plans a skeleton for this grammar. `None` if its files are always parsed
/// whole.
pub fn planner(grammar: &Grammar) -> Option<fn(&mut Plan) -> Option<()>> {
    match grammar.block_style {
        BlockStyle::BracesAndMacros => Some(c_family::plan),
        _ if !grammar.is_reliable_on_skeleton() => None,
        BlockStyle::Indentation => Some(indentation::plan),
        BlockStyle::Braces => Some(braces::plan),
    }
}
