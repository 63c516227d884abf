//! The plan for Python.
//!
//! The plan cuts each top-level function and class that has no marker. In a function that stays,
//! the statements after the last marker become `0`.

use std::ops::Range;

use super::plan::{OpenBrackets, Plan};
use crate::extract::lex::{ByteSet, Class, leading_word};
use crate::text::indent;

/// A line that starts with one of these words continues the statement before it.
const CONTINUATIONS: [&[u8]; 4] = [b"else", b"elif", b"except", b"finally"];
static PUNCTUATION: ByteSet = ByteSet::EMPTY.with(b"()[]{}\n");

/// A line, together with the lines that brackets, strings and backslashes join to it.
struct LogicalLine<'t> {
    start: usize,
    indent: usize,
    /// The line without its indentation and its comment. Empty if the line is only a comment.
    code: &'t [u8],
    end: usize,
}

/// Adds the cuts to `plan`. `None` if the brackets do not match, or the indentation is unclear or
/// wrong.
pub fn plan(plan: &mut Plan) -> Option<()> {
    let lines = logical_lines(plan).filter(|lines| is_well_indented(lines))?;
    // For each enclosing function, the range of lines at its end that will be cut.
    let mut tails: Vec<Range<usize>> = Vec::new();
    let mut run_start = None;
    let mut is_decorated = false;
    let mut previous_end = 0;
    let mut next = 0;
    while let Some(line) = lines.get(next) {
        if let Some(tail) = tails.pop_if(|tail| tail.start == next) {
            cut_statements(plan, &lines[tail.clone()])?;
            previous_end = lines[tail.end - 1].end;
            next = tail.end;
            continue;
        }
        next += 1;
        if line.is_comment() {
            // An indented comment belongs to the item above it. Any other comment belongs to the
            // item below.
            if line.indent > 0 {
                previous_end = line.end;
            }
            continue;
        }
        let is_function = line.code.starts_with(b"def ") || line.code.starts_with(b"async def ");
        let starts_item = is_function || line.code.starts_with(b"class ") || line.is_decorator();
        if line.indent == 0 && starts_item && !is_decorated {
            plan.divide(&mut run_start, previous_end);
        }
        is_decorated = line.is_decorator();
        previous_end = line.end;
        if is_function && line.code.ends_with(b":") {
            cut_parameters(plan, line)?;
            let body = line.body(&lines[next..]);
            tails.extend(needless_from(plan, body).map(|first| next + first..next + body.len()));
        }
    }
    plan.divide(&mut run_start, plan.text.len());
    Some(())
}

/// Whether Python would accept the indentation. The grammar accepts more, and may then end a block
/// at another line than the plan does.
fn is_well_indented(lines: &[LogicalLine]) -> bool {
    let mut levels = vec![0];
    let mut opens_block = false;
    for line in lines.iter().filter(|line| !line.is_comment()) {
        if opens_block && levels.last() < Some(&line.indent) {
            levels.push(line.indent);
        }
        while levels.pop_if(|level| *level > line.indent).is_some() {}
        if levels.last() != Some(&line.indent) {
            return false;
        }
        opens_block = line.code.ends_with(b":");
    }
    true
}

/// The index of the first line of a function's `body` that can be cut. No marker needs that line or
/// any line below it.
fn needless_from(plan: &Plan, body: &[LogicalLine]) -> Option<usize> {
    let code_from = |from: usize| (from..body.len()).find(|&at| !body[at].is_comment());
    let first = code_from(0)?;
    let Some(marked) = body.iter().rposition(|line| plan.is_marked(line.start..line.end)) else {
        return Some(first);
    };
    let mut previous = code_from(marked)?;
    while let Some(at) = code_from(previous + 1) {
        let goes_on =
            body[previous].is_decorator() || CONTINUATIONS.contains(&leading_word(body[at].code));
        if body[at].indent == body[first].indent && !goes_on {
            return Some(at);
        }
        previous = at;
    }
    None
}

/// Replaces `lines` with the statement `0`.
fn cut_statements(plan: &mut Plan, lines: &[LogicalLine]) -> Option<()> {
    let last = lines.iter().rfind(|line| !line.is_comment())?;
    plan.cut(lines[0].code_start()..last.code_start() + last.code.len(), "0");
    Some(())
}

fn cut_parameters(plan: &mut Plan, header: &LogicalLine) -> Option<()> {
    let open = header.code_start() + header.code.iter().position(|&byte| byte == b'(')?;
    let mut brackets = OpenBrackets::default();
    let mut rest = plan.lexed.find_in_code(plan.text, open, &PUNCTUATION);
    let is_closer = |&(at, byte): &(usize, u8)| {
        brackets.track(at, byte).flatten().is_some_and(|opener| opener.at == open)
    };
    let (close, _) = rest.find(is_closer)?;
    plan.cut_parameters(open, close);
    Some(())
}

fn logical_lines<'t>(plan: &Plan<'t>) -> Option<Vec<LogicalLine<'t>>> {
    let Plan { text, lexed, .. } = *plan;
    let mut lines = Vec::new();
    let mut open = OpenBrackets::default();
    let mut start = 0;
    for (at, byte) in lexed.find_in_code(text, 0, &PUNCTUATION).chain([(text.len(), b'\n')]) {
        open.track(at, byte)?;
        if byte != b'\n' || !open.0.is_empty() {
            continue;
        }
        let comment = lexed.from(at.saturating_sub(1)).first();
        let comment = comment.filter(|span| span.class == Class::Comment && span.range.end == at);
        let code = text[start..comment.map_or(at, |span| span.range.start)].trim_ascii_end();
        if code.ends_with(b"\\") {
            continue;
        }
        let indent = indent(&text[start..at]);
        let end = text.len().min(at + 1);
        if text[start..start + indent].contains(&b'\t')
            || text.get(start + indent) == Some(&b'\x0c')
        {
            return None;
        }
        if !code.is_empty() || comment.is_some() {
            lines.push(LogicalLine {
                start,
                indent,
                code: code.get(indent..).unwrap_or_default(),
                end,
            });
        }
        start = end;
    }
    (start == text.len()).then_some(lines)
}

impl LogicalLine<'_> {
    fn code_start(&self) -> usize {
        self.start + self.indent
    }

    fn is_comment(&self) -> bool {
        self.code.is_empty()
    }

    fn is_decorator(&self) -> bool {
        self.code.starts_with(b"@")
    }

    /// The lines of `below` that are indented under this line, with the comments between them.
    fn body<'l>(&self, below: &'l [Self]) -> &'l [Self] {
        let is_deeper = |line: &LogicalLine| line.indent > self.indent;
        let reach = below.iter().take_while(|line| line.is_comment() || is_deeper(line)).count();
        let length = below[..reach].iter().rposition(is_deeper).map_or(0, |last| last + 1);
        &below[..length]
    }
}
