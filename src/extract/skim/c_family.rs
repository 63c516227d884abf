//! The plan for C and C++. It cuts the body of every function, even one with a marker, because a
//! marker in a body describes the whole function anyway.
//!
//! Macros often cause syntax errors here, and what the parser skips after an error depends on all
//! the text around it. So a body that could confuse the parser is not cut. An item with an error in
//! it is accepted only if it is a function, whose extent the brackets decide anyway.

use std::ops::Range;

use super::plan::Plan;
use crate::extract::lex::brackets::{Brackets, Delimiter, DelimiterKind};
use crate::extract::lex::leading_word;
use crate::extract::outline::{NameKind, Outline};

pub fn plan(plan: &mut Plan) -> Option<()> {
    let brackets = Brackets::new(plan.text, plan.lexed);
    let mut from = 0;
    for [previous, open] in brackets.delimiters.array_windows() {
        let opens_body = (previous.kind, open.kind)
            == (DelimiterKind::Close(b')'), DelimiterKind::Open(b'{'))
            && open.range.start >= from
            && are_adjacent(plan, previous, open);
        if !opens_body {
            continue;
        }
        let Some(end) = open.closed_at else { continue };
        from = end;
        let body = &brackets.delimiters
            [brackets.index_from(open.range.start)..brackets.index_from(end - 1)];
        if has_only_simple_conditionals(plan, body) && !is_in_marked_class(plan, &brackets, open) {
            plan.cut(open.range.end..end - 1, "");
        }
    }
    Some(())
}

/// Whether the item at `offset` would be the same in a parse of the whole file, whatever syntax
/// errors the `cuts` hide.
pub fn is_sure_of(outline: &Outline, cuts: &[Range<usize>], offset: usize) -> bool {
    outline.item_at(offset).is_none_or(|item| {
        let next_cut = cuts.get(cuts.partition_point(|cut| cut.start < item.range.start));
        let holds_cut = next_cut.is_some_and(|cut| cut.start < item.range.end);
        item.kind() == Some(NameKind::Function) || (item.is_error_free && !holds_cut)
    })
}

/// Whether `body` is inside a class that has a marker on it. Cutting the body would make that class
/// fail `is_sure_of`, and the file would be parsed twice.
fn is_in_marked_class(plan: &Plan, brackets: &Brackets, body: &Delimiter) -> bool {
    const MAX_NESTING: usize = 8;
    brackets.around(body.range.start).take(MAX_NESTING).any(|outer| {
        let header =
            brackets.before(outer.range.start).last().map_or(0, |delimiter| delimiter.range.end);
        plan.is_marked(header..outer.range.start)
    })
}

/// Whether each `#if` in `body` holds only whole statements. `body` starts with its `{`.
fn has_only_simple_conditionals(plan: &Plan, body: &[Delimiter]) -> bool {
    let mut conditionals = Vec::new();
    for [previous, delimiter] in body.array_windows() {
        let is_balanced = match delimiter.kind {
            DelimiterKind::If => {
                conditionals.push(previous.depth);
                true
            }
            DelimiterKind::Else => conditionals.last() == Some(&previous.depth),
            DelimiterKind::EndIf => conditionals.pop() == Some(previous.depth),
            _ => continue,
        };
        if !is_balanced || !is_between_statements(plan, previous, delimiter) {
            return false;
        }
    }
    conditionals.is_empty()
}

fn is_between_statements(plan: &Plan, previous: &Delimiter, directive: &Delimiter) -> bool {
    let ends_one = previous.is_directive()
        || matches!(
            previous.kind,
            DelimiterKind::Semicolon | DelimiterKind::Open(b'{') | DelimiterKind::Close(b'}')
        );
    let next =
        plan.lexed.next_code(plan.text, directive.range.end).map_or(&[][..], |at| &plan.text[at..]);
    ends_one && are_adjacent(plan, previous, directive) && leading_word(next) != b"else"
}

fn are_adjacent(plan: &Plan, first: &Delimiter, second: &Delimiter) -> bool {
    plan.lexed.next_code(plan.text, first.range.end) == Some(second.range.start)
}
