//! Applies a language's list of rules to a text.

use std::ops::Range;

use super::bytes::{ByteSet, past, past_nested, run_of};
use super::lexed::{Class, Lexed};
use super::rule::{Cursor, Quote, Rule, Token, unclosed};
use crate::text::line_end;

/// Limits the recursion for strings inside `${…}` inside strings.
const MAX_NESTING: usize = 32;

pub struct Lexer<'a> {
    text: &'a [u8],
    rules: &'static [Rule],
    lexed: &'a mut Lexed,
    openers: ByteSet,
    /// For each rule, how far it has searched for a closer without finding one. Searching there
    /// again would take quadratic time.
    searched: Vec<usize>,
    nesting: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8], rules: &'static [Rule], lexed: &'a mut Lexed) -> Self {
        let openers = rules.iter().map(Rule::first_bytes).fold(ByteSet::EMPTY, ByteSet::with);
        Self { text, rules, lexed, openers, searched: vec![0; rules.len()], nesting: 0 }
    }

    /// A lexer for the code inside a token that a special rule is reading. `None` if tokens nest
    /// too deep.
    pub fn within(
        cursor: &Cursor<'a>,
        rules: &'static [Rule],
        lexed: &'a mut Lexed,
    ) -> Option<Self> {
        let nesting = cursor.nesting + 1;
        (nesting < MAX_NESTING).then(|| Self { nesting, ..Self::new(cursor.text, rules, lexed) })
    }

    pub fn lex(text: &[u8], rules: &'static [Rule]) -> Lexed {
        let mut lexed = Lexed::default();
        Lexer::new(text, rules, &mut lexed).run(0, None);
        lexed
    }

    /// Lexes from `at`, and returns where it stopped: at a `Token::Stop`, or after the bracket that
    /// closes `brackets`. `None` at the end of the text.
    pub fn run(&mut self, mut at: usize, brackets: Option<(u8, u8)>) -> Option<usize> {
        let mut depth = 1;
        let mut open_cases = 0usize;
        let mut heredocs: Vec<(usize, Range<usize>)> = Vec::new();
        loop {
            if brackets.is_none() && heredocs.is_empty() {
                at = self.openers.find(self.text, at)?;
            }
            let byte = *self.text.get(at)?;
            let start = at;
            at += 1;
            match self.token(start) {
                Some((_, Token::Comment { end })) => at = self.emit(start..end, Class::Comment),
                Some((_, Token::Literal { end })) => at = self.emit(start..end, Class::Literal),
                Some((rule, Token::Heredoc { end, delimiter })) => {
                    heredocs.push((rule, delimiter));
                    at = end;
                }
                Some((_, Token::Body { content, end })) => {
                    self.body(content);
                    at = self.emit(start..end, Class::Literal);
                }
                Some((_, Token::Element { spans, end })) => {
                    self.lexed.push_element(start..end, spans);
                    at = end;
                }
                Some((_, Token::CaseStart)) => open_cases += 1,
                Some((_, Token::CaseEnd)) => open_cases = open_cases.saturating_sub(1),
                Some((rule, Token::Unclosed { searched })) => self.give_up(rule, searched),
                Some((_, Token::Ambiguous)) => self.lexed.is_ambiguous = true,
                Some((_, Token::Stop)) => return Some(start),
                None if byte == b'\n' => {
                    at = heredocs.drain(..).fold(at, |at, heredoc| self.heredoc(at, heredoc))
                }
                None => match brackets {
                    Some((open, _)) if byte == open => depth += 1,
                    Some((_, close)) if byte == close && depth == 1 && open_cases > 0 => {}
                    Some((_, close)) if byte == close && depth == 1 => return Some(at),
                    Some((_, close)) if byte == close => depth -= 1,
                    _ => {}
                },
            }
        }
    }

    /// Adds `range` as a span of `class`, but keeps the comments that were already found inside it.
    /// Returns the end of the range.
    fn emit(&mut self, range: Range<usize>, class: Class) -> usize {
        let end = range.end.min(self.text.len());
        let mut start = range.start;
        for comment in self.take_comments_from(range.start) {
            self.lexed.push(start..comment.start, class);
            start = comment.end;
            self.lexed.push(comment, Class::Comment);
        }
        self.lexed.push(start..end, class);
        end
    }

    /// Removes the spans from `at` on, and returns the comments among them.
    fn take_comments_from(&mut self, at: usize) -> Vec<Range<usize>> {
        let later = self.lexed.spans.iter().rev().take_while(|span| span.range.start >= at).count();
        let taken = self.lexed.spans.drain(self.lexed.spans.len() - later..);
        taken.filter(|span| span.class == Class::Comment).map(|span| span.range).collect()
    }

    fn body(&mut self, content: Range<usize>) {
        if self.nesting < MAX_NESTING {
            let mut inner = Lexer::new(&self.text[..content.end], self.rules, self.lexed);
            inner.nesting = self.nesting + 1;
            inner.run(content.start, None);
        }
    }

    fn give_up(&mut self, rule: usize, searched: usize) {
        self.searched[rule] = searched;
        self.lexed.is_ambiguous = true;
    }

    /// The token at `at`, with the index of the first rule that matches there.
    fn token(&mut self, at: usize) -> Option<(usize, Token)> {
        let Self { text, rules, .. } = *self;
        if !self.openers.has(text[at]) {
            return None;
        }
        rules.iter().enumerate().find_map(|(index, rule)| {
            let is_worth_trying =
                rule.first_bytes().contains(&text[at]) && at >= self.searched[index];
            if is_worth_trying { Some((index, self.apply(rule, at)?)) } else { None }
        })
    }

    /// The token that `rule` reads at `at`, if the rule matches there.
    fn apply(&mut self, rule: &Rule, at: usize) -> Option<Token> {
        let text = self.text;
        let opens = |open: &str| text[at..].starts_with(open.as_bytes());
        let comment = |end: Option<usize>| end.map_or(unclosed(text), |end| Token::Comment { end });
        let token = match *rule {
            Rule::Line(open) if opens(open) => Token::Comment { end: line_end(text, at) },
            Rule::Block(open, close) if opens(open) => {
                comment(past(text, at + open.len(), close.as_bytes()))
            }
            Rule::NestingBlock(open, close) if opens(open) => {
                comment(past_nested(text, at, open, close))
            }
            Rule::Quoted(ref quote) if opens(quote.open) => {
                let token = self.quoted(at + quote.open.len(), quote);
                if !(quote.comments_in_holes && matches!(token, Token::Literal { .. })) {
                    self.take_comments_from(at);
                }
                token
            }
            Rule::Special(_, scan) => {
                scan(&Cursor { text, at, spans: &self.lexed.spans, nesting: self.nesting })?
            }
            _ => return None,
        };
        Some(token)
    }

    fn quoted(&mut self, mut at: usize, quote: &Quote) -> Token {
        let close = quote.close.as_bytes();
        let hole = quote.hole.unwrap_or_default().as_bytes();
        while let Some(rest @ [byte, ..]) = self.text.get(at..) {
            if quote.doubled && Some(byte) == close.first() && rest.get(1) == Some(byte) {
                at += 2;
            } else if let Some(length) = quote.protected_length.and_then(|measure| measure(rest)) {
                at += length;
            } else if Some(byte) == close.first() && rest.starts_with(close) {
                // In a raw string that ends with `""""`, the first quote is content.
                let extra =
                    if close.len() == 3 && !quote.escapes { run_of(&rest[3..], *byte) } else { 0 };
                return Token::Literal { end: at + close.len() + extra };
            } else if Some(byte) == hole.first() && rest.get(1) == Some(byte) {
                at += 2;
            } else if Some(byte) == hole.first() && rest.starts_with(hole) {
                let Some(end) = self.hole(at + hole.len()) else { break };
                at = end;
            } else if *byte == b'\n' && !quote.multiline {
                return Token::Unclosed { searched: at };
            } else {
                at += if *byte == b'\\' && quote.escapes { 2 } else { 1 };
            }
        }
        unclosed(self.text)
    }

    /// The end of a hole that starts at `at`. A hole is the code inside a string, such as `${…}`.
    fn hole(&mut self, at: usize) -> Option<usize> {
        if self.nesting == MAX_NESTING {
            return None;
        }
        let brackets = if self.text[..at].ends_with(b"(") { (b'(', b')') } else { (b'{', b'}') };
        self.nesting += 1;
        let end = self.run(at, Some(brackets));
        self.nesting -= 1;
        end
    }

    fn heredoc(&mut self, start: usize, (rule, delimiter): (usize, Range<usize>)) -> usize {
        let delimiter = &self.text[delimiter];
        let mut at = start.max(self.searched[rule]);
        while at < self.text.len() {
            let end = line_end(self.text, at);
            let line = self.text[at..end].trim_ascii_start();
            // PHP lets the statement continue after the delimiter: `EOT;`.
            if let Some(after) = line.strip_prefix(delimiter)
                && matches!(after.trim_ascii_end(), [] | [b';' | b',' | b')', ..])
            {
                return self.emit(start..end - after.len(), Class::Literal);
            }
            at = end + 1;
        }
        self.give_up(rule, self.text.len());
        start
    }
}
