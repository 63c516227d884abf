//! Lexes YAML, which may have Go template actions anywhere in it. This works line by line and does
//! not need valid YAML, because Helm templates are not valid YAML.

use super::bytes::past;
use super::lexed::{Class, Lexed};
use super::template::{self, Delimiters, TemplateComments};
use crate::text::{indent, line_end};

pub fn lex(text: &[u8]) -> Lexed {
    lex_with(text, template::IN_YAML)
}

pub(super) fn lex_with(text: &[u8], templates: Delimiters) -> Lexed {
    let mut yaml = YamlLexer {
        text,
        lexed: Lexed::default(),
        open: OpenScalar::Nothing,
        flow: 0,
        parent: None,
        unclosed: Vec::new(),
        templates: TemplateComments::new(templates),
    };
    let mut at = 0;
    while at < text.len() {
        at = yaml.line(at) + 1;
    }
    yaml.lexed
}

/// The kind of scalar that a more deeply indented line would continue.
#[derive(Clone, Copy, PartialEq)]
enum OpenScalar {
    Nothing,
    Plain,
    /// A `|` or `>` block, with the indentation of its content once that is known.
    Block(Option<usize>),
}

struct YamlLexer<'a> {
    text: &'a [u8],
    lexed: Lexed,
    open: OpenScalar,
    /// The depth of `[` and `{`.
    flow: usize,
    /// The column of the latest key or dash.
    parent: Option<usize>,
    /// The openers that the rest of the text never closes.
    unclosed: Vec<u8>,
    templates: TemplateComments,
}

impl YamlLexer<'_> {
    /// Lexes the line at `start`, and any further lines that a token spans. Returns the end of the
    /// last line.
    fn line(&mut self, start: usize) -> usize {
        let end = line_end(self.text, start);
        let column = indent(&self.text[start..end]);
        let content = &self.text[start + column..end];
        let deeper = Some(column) > self.parent && !self.text[start..end].starts_with(b"---");
        match self.open {
            _ if content.is_empty() => return end,
            OpenScalar::Block(None) if deeper => self.open = OpenScalar::Block(Some(column)),
            OpenScalar::Block(Some(least)) if deeper && column >= least => {}
            // A template action can have any indentation, and does not end the block.
            OpenScalar::Block(_) if content.starts_with(b"{{") => {}
            OpenScalar::Plain if deeper || self.flow > 0 => {}
            _ => self.open = OpenScalar::Nothing,
        }
        if column == 0 && content.first().is_some_and(u8::is_ascii_alphabetic) {
            self.flow = 0;
        }
        match self.open {
            OpenScalar::Block(_) => self.block_line(start + column),
            _ => self.tokens(start, start + column),
        }
    }

    fn block_line(&mut self, mut at: usize) -> usize {
        let mut start = at;
        while self.text.get(at).is_some_and(|&byte| byte != b'\n') {
            match self.template_comment(at) {
                Some(end) => {
                    self.lexed.push(start..at, Class::Literal);
                    self.lexed.push(at..end, Class::Comment);
                    start = end;
                    at = end;
                }
                None => at += 1,
            }
        }
        self.lexed.push(start..at, Class::Literal);
        at
    }

    fn tokens(&mut self, line_start: usize, mut at: usize) -> usize {
        let mut scalar_start = at;
        while let Some(&byte) = self.text.get(at).filter(|&&byte| byte != b'\n') {
            let blank_follows = self.text.get(at + 1).is_none_or(u8::is_ascii_whitespace);
            let fresh = self.open == OpenScalar::Nothing;
            let start = at;
            at += 1;
            match byte {
                b' ' | b'\t' => {}
                b'#' if self.text[..start].last().is_none_or(u8::is_ascii_whitespace) => {
                    at = self.span(start, line_end(self.text, start), Class::Comment);
                    if self.open == OpenScalar::Plain {
                        self.open = OpenScalar::Nothing;
                    }
                }
                b'{' if let Some(end) = self.template_comment(start) => {
                    at = self.span(start, end, Class::Comment)
                }
                b'{' if let Some(end) = self.templates.end(self.text, start) => {
                    at = self.span(start, end, Class::Comment)
                }
                b'{' if let Some(end) = self.action(start) => {
                    at = self.span(start, end, Class::Literal)
                }
                b'"' | b'\'' if fresh && let Some(end) = self.quoted(start, byte) => {
                    at = self.span(start, end, Class::Literal);
                    scalar_start = start;
                }
                b':' if blank_follows || (fresh && self.flow > 0) => {
                    self.parent = Some(scalar_start - line_start);
                    self.open = OpenScalar::Nothing;
                }
                b'-' | b'?' if fresh && blank_follows => self.parent = Some(start - line_start),
                b'-' if start == line_start && self.text[start..].starts_with(b"---") => {
                    at = start + 3;
                    self.parent = None;
                }
                b'&' | b'!' if fresh => at = self.word_end(at),
                b'|' | b'>' if fresh && self.flow == 0 => {
                    let end = self.word_end(at);
                    let stated = self.text[at..end].iter().find(|byte| byte.is_ascii_digit());
                    self.open = OpenScalar::Block(
                        stated.map(|digit| self.parent.unwrap_or(0) + usize::from(digit - b'0')),
                    );
                    at = end;
                }
                b'[' | b'{' if fresh => self.flow += 1,
                b']' | b'}' | b',' if self.flow > 0 => {
                    self.flow -= usize::from(byte != b',');
                    self.open = OpenScalar::Nothing;
                }
                _ if fresh => {
                    self.open = OpenScalar::Plain;
                    scalar_start = start;
                }
                _ => {}
            }
        }
        at
    }

    fn span(&mut self, start: usize, end: usize, class: Class) -> usize {
        self.lexed.push(start..end, class);
        end
    }

    fn word_end(&self, at: usize) -> usize {
        at + self.text[at..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count()
    }

    /// Runs `search`, unless it has already failed for `opener`. This keeps the time linear.
    fn closing(
        &mut self,
        opener: u8,
        search: impl FnOnce(&[u8]) -> Option<usize>,
    ) -> Option<usize> {
        if self.unclosed.contains(&opener) {
            return None;
        }
        let end = search(self.text);
        self.unclosed.extend(end.is_none().then_some(opener));
        end
    }

    fn template_comment(&mut self, at: usize) -> Option<usize> {
        let inside = self.text[at..].strip_prefix(b"{{")?;
        let is_comment =
            inside.strip_prefix(b"-").unwrap_or(inside).trim_ascii_start().starts_with(b"/*");
        is_comment.then(|| self.closing(b'*', |text| past(text, past(text, at, b"*/")?, b"}}")))?
    }

    fn action(&mut self, at: usize) -> Option<usize> {
        self.text[at..]
            .starts_with(b"{{")
            .then(|| self.closing(b'{', |text| past(text, at, b"}}")))?
    }

    fn quoted(&mut self, start: usize, mark: u8) -> Option<usize> {
        self.closing(mark, |text| {
            let mut at = start + 1;
            loop {
                at += match text.get(at..)? {
                    [b'\'', b'\'', ..] if mark == b'\'' => 2,
                    [b'\\', ..] if mark == b'"' => 2,
                    [byte, ..] if *byte == mark => return Some(at + 1),
                    rest @ [b'{', b'{', ..] => quoted_action(rest, mark).unwrap_or(1),
                    _ => 1,
                };
            }
        })
    }
}

/// The length of an action inside quotes. It may have strings of its own: `"{{ include "name" }}"`.
fn quoted_action(text: &[u8], mark: u8) -> Option<usize> {
    const LONGEST: usize = 200;
    let near = &text[..text.len().min(LONGEST)];
    let action = &near[..past(&near[..line_end(near, 0)], 0, b"}}")?];
    action.iter().filter(|&&byte| byte == mark).count().is_multiple_of(2).then_some(action.len())
}
