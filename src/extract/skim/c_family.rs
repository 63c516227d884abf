//! The plan for C and C++: leaves out the body of each function, marked or not, since a marker in
//! one describes the function.
//!
//! Macros make errors usual here, and what a parser skips after one depends on all the text around
//! it. So a body stays if it could have led the parser astray, and an item with an error in it is
//! believed only where the brackets overrule it anyway.

use std::ops::Range;

use super::plan::Plan;
use crate::extract::lex::brackets::{Brackets, Kind, Token};
use crate::extract::lex::leading_word;
use crate::extract::outline::{NameKind, Outline};

pub fn plan(plan: &mut Plan) -> Option<()> {
    let brackets = Brackets::new(plan.text, plan.lexed);
    let mut from = 0;
    for [previous, open] in brackets.tokens.array_windows() {
        let opens_body = (previous.kind, open.kind) == (Kind::Close(b')'), Kind::Open(b'{'))
            && open.range.start >= from
            && are_adjacent(plan, previous, open);
        let Some(end) = open.closed_at.filter(|_| opens_body) else { continue };
        from = end;
        let body =
            &brackets.tokens[brackets.index_from(open.range.start)..brackets.index_from(end - 1)];
        if is_tame(plan, body) && !is_in_marked_class(plan, &brackets, open) {
            plan.cut(open.range.end..end - 1, "");
        }
    }
    Some(())
}

/// Whether the item at `offset` is the same however the parser recovered from errors, those in the
/// `cuts` included.
pub fn is_sure_of(outline: &Outline, cuts: &[Range<usize>], offset: usize) -> bool {
    outline.item_at(offset).is_none_or(|item| {
        let next_cut = cuts.get(cuts.partition_point(|cut| cut.start < item.range.start));
        let holds_cut = next_cut.is_some_and(|cut| cut.start < item.range.end);
        item.kind() == Some(NameKind::Function) || (item.sound && !holds_cut)
    })
}

/// Such a class would fail `is_sure_of`, and cost a second parse.
fn is_in_marked_class(plan: &Plan, brackets: &Brackets, body: &Token) -> bool {
    const MAX_NESTING: usize = 8;
    brackets.around(body.range.start).take(MAX_NESTING).any(|outer| {
        let header = brackets.before(outer.range.start).last().map_or(0, |token| token.range.end);
        plan.is_marked(header..outer.range.start)
    })
}

/// Whether each `#if` in a `body`, which starts with its opener, holds whole statements.
fn is_tame(plan: &Plan, body: &[Token]) -> bool {
    let mut conditionals = Vec::new();
    for [previous, token] in body.array_windows() {
        let is_sound = match token.kind {
            Kind::If => {
                conditionals.push(previous.depth);
                true
            }
            Kind::Else => conditionals.last() == Some(&previous.depth),
            Kind::EndIf => conditionals.pop() == Some(previous.depth),
            _ => continue,
        };
        if !is_sound || !is_between_statements(plan, previous, token) {
            return false;
        }
    }
    conditionals.is_empty()
}

fn is_between_statements(plan: &Plan, previous: &Token, directive: &Token) -> bool {
    let ends_one = previous.is_directive()
        || matches!(previous.kind, Kind::Semicolon | Kind::Open(b'{') | Kind::Close(b'}'));
    let next =
        plan.lexed.next_code(plan.text, directive.range.end).map_or(&[][..], |at| &plan.text[at..]);
    ends_one && are_adjacent(plan, previous, directive) && leading_word(next) != b"else"
}

fn are_adjacent(plan: &Plan, first: &Token, second: &Token) -> bool {
    plan.lexed.next_code(plan.text, first.range.end) == Some(second.range.start)
}
