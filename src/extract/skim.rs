//! The shortcut: shows tree-sitter a skeleton of the file.
//!
//! The skeleton lacks the parameters, bodies and top-level items that hold no marker, so that
//! `fn a(x: u8) { … }` is parsed as `fn a() {}`, or not at all. tree-sitter still judges every
//! marker. At the least doubt there is no skeleton, and the caller parses the whole file.

use std::ops::Range;

use super::fingerprint::Layout;
use super::grammar::Grammar;
use super::lex::{ByteSet, Class, Lexed, leading_word, trailing_word};
use super::limits::{Deadline, OverLimit};
use super::outline::Outline;
use crate::text::indent;

/// Words with which a line goes on with the statement before it.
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

/// Braces on one line are more often a pattern or a literal, unless the code is minified.
const LONGEST_KEPT_BODY: usize = 120;
/// Deeper brackets are generated, and keeping them all would take more memory than a parse may.
const MAX_DEPTH: usize = 10_000;
/// Words whose brackets cannot be empty.
const CONDITIONS: [&[u8]; 7] = [b"if", b"for", b"while", b"switch", b"catch", b"with", b"await"];

/// The outline of `text` as far as it concerns `markers`, or `None` in case of doubt.
// @req SCS-PERF-001
pub fn outline(
    grammar: &Grammar,
    layout: Layout,
    text: &str,
    lexed: &Lexed,
    markers: &[usize],
    deadline: Deadline,
) -> Result<Option<Outline>, OverLimit> {
    let mut plan = Plan { text: text.as_bytes(), lexed, markers, cuts: Vec::new(), boundary: None };
    if lexed.doubtful {
        return Ok(None);
    }
    let planned = if layout == Layout::Free { plan.braces() } else { plan.indentation() };
    let Some(skeleton) = planned.and_then(|()| plan.finish(text)) else { return Ok(None) };
    let mut outline = grammar.parse(&skeleton.text, deadline)?;
    for comment in &mut outline.comments {
        skeleton.restore(&mut comment.range);
    }
    for item in &mut outline.items {
        skeleton.restore(&mut item.range);
        if let Some(name) = &mut item.name {
            name.at = skeleton.original(name.at);
        }
    }
    let agree = |&marker: &usize| match (outline.comment_at(marker), lexed.class_at(marker)) {
        (Some(index), Some(Class::Literal)) => {
            layout == Layout::Indented && outline.comments[index].inner
        }
        (Some(_), class) => class == Some(Class::Comment),
        (None, class) => class == Some(Class::Literal),
    };
    Ok((outline.errors.is_none() && markers.iter().all(agree)).then_some(outline))
}

struct Skeleton {
    text: String,
    /// Where each kept stretch starts, in the skeleton and in the file.
    stretches: Vec<(usize, usize)>,
}

impl Skeleton {
    fn original(&self, offset: usize) -> usize {
        let (here, there) =
            self.stretches[self.stretches.partition_point(|&(here, _)| here <= offset) - 1];
        there + offset - here
    }

    fn restore(&self, range: &mut Range<usize>) {
        let start = self.original(range.start);
        *range =
            start..if Range::is_empty(range) { start } else { self.original(range.end - 1) + 1 };
    }
}

struct Plan<'a> {
    text: &'a [u8],
    lexed: &'a Lexed,
    markers: &'a [usize],
    /// In order: what to leave out, and what stands for its last bytes.
    cuts: Vec<(Range<usize>, &'static str)>,
    /// Where the current run of top-level items began. The first run has none: it is always kept,
    /// since it may say something about the whole file.
    boundary: Option<usize>,
}

/// A line of Python with all that brackets, strings and backslashes join to it.
struct Line {
    start: usize,
    indent: usize,
    /// `None` if the line is only a comment.
    code_end: Option<usize>,
    end: usize,
}

impl Line {
    /// Those of the lines `below` that are indented under this one, and the comments among them.
    fn body<'l>(&self, below: &'l [Line]) -> &'l [Line] {
        let is_deeper = |line: &Line| line.indent > self.indent;
        let reach =
            below.iter().take_while(|line| line.code_end.is_none() || is_deeper(line)).count();
        let length = below[..reach].iter().rposition(is_deeper).map_or(0, |last| last + 1);
        &below[..length]
    }
}

impl Plan<'_> {
    fn is_marked(&self, range: Range<usize>) -> bool {
        self.markers
            .get(self.markers.partition_point(|&at| at < range.start))
            .is_some_and(|&at| at < range.end)
    }

    fn cut(&mut self, range: Range<usize>, filler: &'static str) {
        self.cuts.truncate(self.cuts.partition_point(|(inner, _)| inner.start < range.start));
        self.cuts.push((range, filler));
    }

    /// Top-level items end at `at`.
    fn divide(&mut self, at: usize) {
        if let Some(start) = self.boundary.replace(at).filter(|&start| !self.is_marked(start..at)) {
            self.cut(start..at, "");
        }
    }

    fn finish(mut self, text: &str) -> Option<Skeleton> {
        self.divide(text.len());
        let mut skeleton = Skeleton { text: String::new(), stretches: vec![(0, 0)] };
        let mut kept = 0;
        for (cut, filler) in self.cuts {
            skeleton.text.push_str(text.get(kept..cut.start)?);
            skeleton.stretches.push((skeleton.text.len(), cut.end - filler.len()));
            skeleton.text.push_str(filler);
            kept = cut.end;
        }
        skeleton.text.push_str(text.get(kept..)?);
        Some(skeleton)
    }

    /// Plans for a language of braces. `None` if the brackets do not match.
    fn braces(&mut self) -> Option<()> {
        let Self { text, lexed, .. } = *self;
        let mut open = OpenBrackets::default();
        for (at, byte) in punctuation(text, lexed, 0) {
            let opener = open.track(at, byte)?;
            if let Some(start) = opener.filter(|_| byte == b'}')
                && !self.is_marked(start..at)
                && (at - start > LONGEST_KEPT_BODY || text[start..at].contains(&b'\n'))
            {
                self.cut(start + 1..at, "");
            }
            self.cut_parameters(opener, at);
            let ends_item = matches!(text[..=at], [.., b'}' | b';'] | [.., b'}', b')']);
            if open.0.is_empty()
                && ends_item
                && text[at + 1..].starts_with(b"\n\n")
                && self.starts_item(at + 1)
            {
                self.divide(at + 2);
            }
        }
        open.0.is_empty().then_some(())
    }

    /// Empties the brackets of `name(…)` where a body or a return type follows.
    fn cut_parameters(&mut self, opener: Option<usize>, close: usize) {
        let Some(open) = opener.filter(|&open| self.text[open] == b'(') else { return };
        let name = trailing_word(&self.text[..open]);
        let is_header = [&b" {"[..], b" ->", b" (", b":"]
            .iter()
            .any(|next| self.text[close + 1..].starts_with(next));
        // A literal may be the title of a test.
        let is_plain = || {
            self.lexed.from(open).first().is_none_or(|span| span.range.start > close)
                && !self.is_marked(open..close)
        };
        if is_header && !name.is_empty() && !CONDITIONS.contains(&name) && is_plain() {
            self.cut(open + 1..close, "");
        }
    }

    fn starts_item(&self, from: usize) -> bool {
        let Some(at) = self.lexed.next_code(self.text, from) else { return false };
        let code = &self.text[at..];
        let first = code[0];
        let may_start = first.is_ascii_alphabetic() || matches!(first, b'#' | b'@');
        may_start && !CONTINUATIONS.contains(&leading_word(code))
    }

    /// Plans for Python. `None` if the brackets do not match, or tabs blur the indentation.
    fn indentation(&mut self) -> Option<()> {
        let lines = self.logical_lines()?;
        let mut next = 0;
        let mut is_decorated = false;
        let mut previous_end = 0;
        while let Some(line) = lines.get(next) {
            next += 1;
            let Some(code_end) = line.code_end else {
                // An indented comment belongs to the item above, and any other to the one below.
                if line.indent > 0 {
                    previous_end = line.end;
                }
                continue;
            };
            let code = &self.text[line.start + line.indent..code_end];
            let is_function = code.starts_with(b"def ") || code.starts_with(b"async def ");
            let starts_item = is_function || code.starts_with(b"class ") || code.starts_with(b"@");
            if line.indent == 0 && starts_item && !is_decorated {
                self.divide(previous_end);
            }
            is_decorated = code.starts_with(b"@");
            previous_end = line.end;
            if !is_function || !code.ends_with(b":") {
                continue;
            }
            let body = line.body(&lines[next..]);
            if let Some(last) = body.last()
                && !self.is_marked(line.end..last.end)
            {
                let open = line.start + line.indent + code.iter().position(|&byte| byte == b'(')?;
                self.cut_function(open, body)?;
                next += body.len();
                previous_end = last.end;
            }
        }
        Some(())
    }

    /// Leaves `def name():` with `0` for a body. `open` is where its parameters start.
    fn cut_function(&mut self, open: usize, body: &[Line]) -> Option<()> {
        self.cut_parameters(Some(open), self.closer(open)?);
        let first = body.iter().find(|line| line.code_end.is_some())?;
        let end = body.iter().rev().find_map(|line| line.code_end)?;
        self.cut(first.start + first.indent..end, "0");
        Some(())
    }

    fn closer(&self, open: usize) -> Option<usize> {
        let mut brackets = OpenBrackets::default();
        let mut rest = punctuation(self.text, self.lexed, open);
        rest.find(|&(at, byte)| brackets.track(at, byte) == Some(Some(open))).map(|(at, _)| at)
    }

    fn logical_lines(&self) -> Option<Vec<Line>> {
        let text = self.text;
        let mut lines = Vec::new();
        let mut open = OpenBrackets::default();
        let mut start = 0;
        for (at, byte) in punctuation(text, self.lexed, 0).chain([(text.len(), b'\n')]) {
            open.track(at, byte)?;
            if byte != b'\n' || !open.0.is_empty() {
                continue;
            }
            let comment = self.lexed.from(at.saturating_sub(1)).first();
            let comment =
                comment.filter(|span| span.class == Class::Comment && span.range.end == at);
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
                lines.push(Line {
                    start,
                    indent,
                    code_end: (!code.is_empty()).then_some(start + code.len()),
                    end,
                });
            }
            start = end;
        }
        (start == text.len()).then_some(lines)
    }
}

/// The brackets, semicolons and newlines outside comments and literals.
fn punctuation(text: &[u8], lexed: &Lexed, from: usize) -> impl Iterator<Item = (usize, u8)> {
    static WANTED: ByteSet = ByteSet::EMPTY.with(b"()[]{};\n");
    lexed.find_in_code(text, from, &WANTED)
}

/// The brackets open so far: where each stands, and what closes it.
#[derive(Default)]
struct OpenBrackets(Vec<(usize, u8)>);

impl OpenBrackets {
    /// `None` at a mismatch or too deep; otherwise the place of the opener, if `byte` closes one.
    fn track(&mut self, at: usize, byte: u8) -> Option<Option<usize>> {
        match byte {
            _ if self.0.len() > MAX_DEPTH => return None,
            b'(' => self.0.push((at, b')')),
            b'[' => self.0.push((at, b']')),
            b'{' => self.0.push((at, b'}')),
            b')' | b']' | b'}' => {
                return self
                    .0
                    .pop()
                    .filter(|&(_, closer)| closer == byte)
                    .map(|(start, _)| Some(start));
            }
            _ => {}
        }
        Some(None)
    }
}
