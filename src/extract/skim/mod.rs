//! The shortcut: shows tree-sitter a skeleton of the file.
//!
//! The skeleton lacks the parameters, bodies and statements that hold no marker, so that
//! `fn a(x: u8) { … }` is parsed as `fn a() {}`, or not at all. `braces`, `indentation` or `macros`
//! makes a `plan` of what to leave out, and `skeleton` carries it out. At the least doubt there is no
//! skeleton, and the caller parses the whole file.

mod braces;
mod c_family;
mod indentation;
mod plan;
mod skeleton;

use super::grammar::{Blocks, Grammar, Trust};
use super::lex::{Class, Lexed};
use super::limits::Deadlines;
use super::outline::Outline;
use plan::Plan;
use skeleton::Skeleton;

/// The outline of `text` as far as it concerns `markers`, or `None` in case of doubt.
// @req SCS-PERF-001
pub fn outline(
    grammar: &Grammar,
    text: &str,
    lexed: &Lexed,
    markers: &[usize],
    deadlines: Deadlines,
) -> Option<Outline> {
    let make_plan = planner(grammar).filter(|_| !lexed.doubtful)?;
    let mut plan = Plan::new(text, lexed, markers);
    make_plan(&mut plan)?;
    let cut_code: Vec<_> = plan.cut_ranges().collect();
    let skeleton = Skeleton::new(text, plan.into_cuts())?;
    let mut outline = grammar.parse(&skeleton.text, deadlines)?;
    skeleton.restore(&mut outline);
    if grammar.trust == Trust::Items {
        let code_after = |&marker: &usize| lexed.next_code(text.as_bytes(), marker);
        let mut places = markers.iter().filter_map(code_after).chain(markers.iter().copied());
        let is_sure =
            cut_code.is_empty() || places.all(|at| c_family::is_sure_of(&outline, &cut_code, at));
        return is_sure.then_some(outline);
    }
    // The grammar still judges every marker, and has to agree with the lexer.
    let agree = |&marker: &usize| match (outline.comment_at(marker), lexed.class_at(marker)) {
        (Some(index), Some(Class::Literal)) => {
            grammar.blocks == Blocks::Indentation && outline.comments[index].inner
        }
        (Some(_), class) => class == Some(Class::Comment),
        (None, Some(class)) => class == Class::Literal,
        (None, None) => lexed.is_in_element(marker),
    };
    (outline.errors.is_none() && markers.iter().all(agree)).then_some(outline)
}

/// `None` for a language that is always parsed whole.
pub fn planner(grammar: &Grammar) -> Option<fn(&mut Plan) -> Option<()>> {
    match (grammar.trust, grammar.blocks) {
        (Trust::Skeleton, Blocks::Indentation) => Some(indentation::plan),
        (Trust::Skeleton, _) => Some(braces::plan),
        (_, Blocks::BracesAndMacros) => Some(c_family::plan),
        _ => None,
    }
}
