//! The plan for languages with braces.
//!
//! The plan cuts the inside of each block that has no marker, unless the block is short and on one
//! line. A function with a body of ten lines becomes `fn a() {}`. In a block with a marker, the
//! plan cuts each run of statements that has none.

use std::ops::Range;

use memchr::memmem;

use super::plan::{OpenBrackets, Opener, Plan};
use crate::extract::grammar::SKIP_OPTIONS;
use crate::extract::lex::{ByteSet, leading_word};
use crate::text::{indent, line_start};

/// A line that starts with one of these words continues the statement before it.
const CONTINUATIONS: [&[u8]; 13] = [
    b"else",
    b"catch",
    b"finally",
    b"while",
    b"on",
    b"as",
    b"in",
    b"instanceof",
    b"satisfies",
    b"from",
    b"where",
    b"extends",
    b"implements",
];
/// Braces on one line are kept up to this length, because they are usually a pattern or a literal.
/// Longer ones are minified code.
const LONGEST_KEPT_BODY: usize = 120;
/// The options of a test are no longer than this.
const LONGEST_OPTIONS: usize = 1000;

/// Adds the cuts to `plan`. `None` if the brackets do not match.
pub fn plan(plan: &mut Plan) -> Option<()> {
    static WANTED: ByteSet = ByteSet::EMPTY.with(b"()[]{};");
    let Plan { text, lexed, .. } = *plan;
    let mut open = OpenBrackets::default();
    let mut top_run_start = None;
    let mut from = 0;
    for element in lexed.elements.iter().cloned().chain(std::iter::once(text.len()..text.len())) {
        for (at, byte) in lexed.find_in_code(&text[..element.start], from, &WANTED) {
            let closed = open.track(at, byte)?;
            match (byte, &closed) {
                (b'}', Some(block)) => close_block(plan, block, at),
                (b')', Some(opener)) => plan.cut_parameters(opener.at, at),
                _ => {}
            }
            let run_start = match open.0.last_mut() {
                None => &mut top_run_start,
                Some(block) if text[block.at] == b'{' => &mut block.run_start,
                Some(_) => continue,
            };
            if ends_statement(plan, closed.map_or(at, |opener| opener.at), at) {
                plan.divide(run_start, at + ";\n".len());
            }
        }
        // A JSX element without a marker becomes `0`. An element inside a template string is part
        // of that literal, and stays.
        if lexed.class_at(element.start).is_none()
            && !element.is_empty()
            && !plan.is_marked(element.clone())
        {
            plan.cut(element.clone(), "0");
        }
        from = element.end;
    }
    plan.divide(&mut top_run_start, text.len());
    open.0.is_empty().then_some(())
}

fn close_block(plan: &mut Plan, block: &Opener, close: usize) {
    let inside = block.at + 1..close;
    if plan.is_marked(inside.clone()) {
        plan.divide(&mut block.run_start.clone(), close);
    } else if (inside.len() >= LONGEST_KEPT_BODY || plan.text[inside.clone()].contains(&b'\n'))
        && !may_switch_test_off(plan.text, inside.clone())
    {
        plan.cut(inside, "");
    }
}

/// Whether the braces around `inside` are an argument that may have an option such as `skip: true`.
fn may_switch_test_off(text: &[u8], inside: Range<usize>) -> bool {
    let has = |key: &&str| memmem::find(&text[inside.clone()], key.as_bytes()).is_some();
    text[..inside.start - 1].trim_ascii_end().ends_with(b",")
        && inside.len() <= LONGEST_OPTIONS
        && SKIP_OPTIONS.iter().any(has)
}

/// Whether a statement surely ends at `end`, and another starts on a later line. If the byte at
/// `end` closes a bracket, `opener` is where that bracket opened.
fn ends_statement(plan: &Plan, opener: usize, end: usize) -> bool {
    let Plan { text, lexed, .. } = *plan;
    let may_end = matches!(text[..=end], [.., b'}' | b';'] | [.., b'}', b')']);
    if !may_end || text.get(end + 1) != Some(&b'\n') {
        return false;
    }
    let Some(next) = lexed.next_code(text, end + 1) else { return false };
    let may_start = text[next].is_ascii_alphabetic() || matches!(text[next], b'#' | b'@');
    if !may_start || CONTINUATIONS.contains(&leading_word(&text[next..])) {
        return false;
    }
    if text[end] != b')' {
        return true;
    }
    // `it("adds", () => {…})` is a whole statement. `@Component({…})` and `if (a === {})` continue
    // on the next line.
    let head = &text[line_start(text, opener)..opener];
    !head.contains(&b'@') && next - line_start(text, next) <= indent(head)
}
