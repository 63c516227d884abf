//! The shortcut: shows tree-sitter a skeleton of the file, without the parameters, bodies and
//! top-level items that hold no marker. tree-sitter still judges every marker. At the least doubt there is no
//! skeleton, and the caller parses the whole file.

use std::ops::Range;

use super::fingerprint::Layout;
use super::grammar::Grammar;
use super::lex::{ByteSet, Class, Lexed, leading_word, trailing_word};
use super::outline::Outline;
use super::{Deadline, OverLimit};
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
    let planned = !lexed.doubtful
        && if layout == Layout::Free { plan.braces() } else { plan.indentation() }.is_some();
    let Some(skeleton) = planned.then(|| plan.finish(text)).flatten() else { return Ok(None) };
    let parsed = grammar.parse(&skeleton.text, deadline)?;
    let mut outline = parsed.outline;
    outline.comments.iter_mut().for_each(|comment| skeleton.restore(&mut comment.range));
    outline.items.iter_mut().for_each(|item| skeleton.restore(&mut item.range));
    let agree = |&marker: &usize| match (outline.comment_at(marker), lexed.class_at(marker)) {
        (Some(index), Some(Class::Literal)) => {
            layout == Layout::Indented && outline.comments[index].inner
        }
        (Some(_), class) => class == Some(Class::Comment),
        (None, class) => class == Some(Class::Literal),
    };
    Ok((parsed.errors.is_none() && markers.iter().all(agree)).then_some(outline))
}

struct Skeleton {
    text: String,
    /// Where each kept stretch starts, in the skeleton and in the file.
    stretches: Vec<(usize, usize)>,
}

impl Skeleton {
    fn restore(&self, range: &mut Range<usize>) {
        let original = |offset: usize| {
            let (here, there) =
                self.stretches[self.stretches.partition_point(|&(here, _)| here <= offset) - 1];
            there + offset - here
        };
        let start = original(range.start);
        *range = start..if Range::is_empty(range) { start } else { original(range.end - 1) + 1 };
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
        let (text, lexed) = (self.text, self.lexed);
        let mut open = Brackets::default();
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
        let mut pieces = self
            .lexed
            .pieces(from..self.text.len())
            .filter(|(_, class)| *class != Some(Class::Comment));
        let code = pieces.find_map(|(piece, _)| {
            Some(self.text[piece].trim_ascii_start()).filter(|code| !code.is_empty())
        });
        matches!(code, Some(code @ [b'a'..=b'z' | b'A'..=b'Z' | b'#' | b'@', ..]) if !CONTINUATIONS.contains(&leading_word(code)))
    }

    /// Plans for Python. `None` if the brackets do not match, or tabs blur the indentation.
    fn indentation(&mut self) -> Option<()> {
        let lines = self.logical_lines()?;
        let (mut next, mut decorated, mut previous_end) = (0, false, 0);
        while let Some(line) = lines.get(next) {
            next += 1;
            let Some(code_end) = line.code_end else {
                previous_end = if line.indent > 0 { line.end } else { previous_end };
                continue;
            };
            let code = &self.text[line.start + line.indent..code_end];
            let is_function = code.starts_with(b"def ") || code.starts_with(b"async def ");
            if line.indent == 0
                && !decorated
                && (is_function || code.starts_with(b"class ") || code.starts_with(b"@"))
            {
                self.divide(previous_end);
            }
            (decorated, previous_end) = (code.starts_with(b"@"), line.end);
            let after = &lines[next..];
            let length = |body: &[Line]| {
                body.iter()
                    .take_while(|below| below.code_end.is_none() || below.indent > line.indent)
                    .count()
            };
            let body = if is_function && code.ends_with(b":") {
                &after[..length(after)]
            } else {
                continue;
            };
            let Some(last) = body.iter().rposition(|below| below.indent > line.indent) else {
                continue;
            };
            if !self.is_marked(line.end..body[last].end) {
                let open = line.start + line.indent + code.iter().position(|&byte| byte == b'(')?;
                self.cut_parameters(Some(open), self.closer(open)?);
                let first = body.iter().find(|below| below.code_end.is_some())?;
                self.cut(
                    first.start + first.indent
                        ..body.iter().rev().find_map(|below| below.code_end)?,
                    "0",
                );
                (next, previous_end) = (next + last + 1, body[last].end);
            }
        }
        Some(())
    }

    fn closer(&self, open: usize) -> Option<usize> {
        let mut brackets = Brackets::default();
        let mut rest = punctuation(self.text, self.lexed, open);
        rest.find(|&(at, byte)| brackets.track(at, byte) == Some(Some(open))).map(|(at, _)| at)
    }

    fn logical_lines(&self) -> Option<Vec<Line>> {
        let text = self.text;
        let (mut lines, mut open, mut start) = (Vec::new(), Brackets::default(), 0);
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
            let (indent, end) = (indent(&text[start..at]), text.len().min(at + 1));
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
    let code = lexed.pieces(from..text.len()).filter(|(_, class)| class.is_none());
    code.flat_map(move |(piece, _)| {
        let next = move |from| WANTED.find(&text[..piece.end], from);
        std::iter::successors(next(piece.start), move |at| next(at + 1)).map(|at| (at, text[at]))
    })
}

/// The brackets open so far: where each stands, and what closes it.
#[derive(Default)]
struct Brackets(Vec<(usize, u8)>);

impl Brackets {
    /// `None` at a mismatch; otherwise the place of the opener, if `byte` closes one.
    fn track(&mut self, at: usize, byte: u8) -> Option<Option<usize>> {
        match byte {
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
