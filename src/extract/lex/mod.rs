//! Splits text into comments, literals and code, by a row of rules.
//!
//! For languages without a grammar this decides what is a comment. For the others it guides the
//! skim and the fingerprint. An opener that is never closed is taken as code, so that a half-typed
//! string does not hide the rest of a file.

pub mod markup;
pub mod rows;
mod special;
pub mod yaml;

use std::ops::Range;

use memchr::memmem;

use crate::text::line_end;

/// Strings within `${…}` within strings: a bound on the recursion.
const MAX_NESTING: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Comment,
    Literal,
}

#[derive(Clone, Debug)]
pub struct Span {
    pub range: Range<usize>,
    pub class: Class,
}

#[derive(Default)]
pub struct Lexed {
    /// In order, and never overlapping.
    pub spans: Vec<Span>,
    /// Something was left open, or could be read in two ways.
    pub doubtful: bool,
}

impl Lexed {
    pub fn class_at(&self, offset: usize) -> Option<Class> {
        self.from(offset).first().filter(|span| span.range.start <= offset).map(|span| span.class)
    }

    /// The spans that end after `offset`.
    pub fn from(&self, offset: usize) -> &[Span] {
        &self.spans[self.spans.partition_point(|span| span.range.end <= offset)..]
    }

    pub fn of(&self, class: Class) -> impl Iterator<Item = Range<usize>> {
        self.spans.iter().filter(move |span| span.class == class).map(|span| span.range.clone())
    }

    /// `range` cut into consecutive pieces. Code has no class.
    pub fn pieces(
        &self,
        range: Range<usize>,
    ) -> impl Iterator<Item = (Range<usize>, Option<Class>)> {
        let (mut at, mut spans) = (range.start, self.from(range.start).iter().peekable());
        std::iter::from_fn(move || {
            let (end, class) = match spans.next_if(|span| span.range.start <= at) {
                Some(span) => (span.range.end, Some(span.class)),
                None => (spans.peek().map_or(range.end, |span| span.range.start), None),
            };
            let piece = at..end.min(range.end);
            at = end;
            (piece.start < range.end).then_some((piece, class))
        })
    }

    fn push(&mut self, range: Range<usize>, class: Class) {
        if !range.is_empty() {
            self.spans.push(Span { range, class });
        }
    }
}

pub enum Syntax {
    Rules(&'static [Rule]),
    /// For languages whose comments depend on more context than a rule has.
    Custom(fn(&[u8]) -> Lexed),
}

impl Syntax {
    // @req SCS-EXT-001
    pub fn lex(&self, text: &[u8]) -> Lexed {
        match self {
            Self::Custom(lex) => lex(text),
            Self::Rules(rules) => {
                let mut lexed = Lexed::default();
                Lexer::new(text, rules, &mut lexed).run(0, None);
                lexed
            }
        }
    }
}

/// The first rule that matches wins, so longer openers go first.
pub enum Rule {
    Line(&'static str),
    Block(&'static str, &'static str),
    NestingBlock(&'static str, &'static str),
    Quoted(Quote),
    /// Tried at any of the bytes given.
    Special(&'static str, fn(&Place) -> Option<Token>),
}

pub struct Quote {
    open: &'static str,
    close: &'static str,
    escapes: bool,
    multiline: bool,
    /// What opens code within the string. Its last byte is the bracket to be closed.
    hole: Option<&'static str>,
}

pub enum Token {
    Comment {
        end: usize,
    },
    Literal {
        end: usize,
    },
    /// The literal starts on the next line, and runs to a line that holds `delimiter`.
    Heredoc {
        end: usize,
        delimiter: Range<usize>,
    },
    Unclosed {
        searched: usize,
    },
    /// Taken as code, though it may not be.
    Doubt,
    /// The embedded language ends here.
    Stop,
}

/// Where a special rule is being tried.
pub struct Place<'a> {
    text: &'a [u8],
    at: usize,
    spans: &'a [Span],
}

impl Place<'_> {
    fn rest(&self) -> &[u8] {
        &self.text[self.at..]
    }

    fn previous(&self) -> Option<u8> {
        self.text[..self.at].last().copied()
    }

    /// The text so far, less any blanks and comments at its end.
    fn code_before(&self) -> &[u8] {
        let mut before = self.text[..self.at].trim_ascii_end();
        for span in self.spans.iter().rev() {
            if span.class != Class::Comment || span.range.end < before.len() {
                break;
            }
            before = self.text[..span.range.start].trim_ascii_end();
        }
        before
    }
}

struct Lexer<'a> {
    text: &'a [u8],
    rules: &'static [Rule],
    lexed: &'a mut Lexed,
    openers: ByteSet,
    /// How far each rule has looked for a closer in vain. Looking again would be quadratic.
    searched: Vec<usize>,
    nesting: usize,
}

impl<'a> Lexer<'a> {
    fn new(text: &'a [u8], rules: &'static [Rule], lexed: &'a mut Lexed) -> Self {
        let openers = rules.iter().map(Rule::first_bytes).fold(ByteSet::EMPTY, ByteSet::with);
        Self { text, rules, lexed, openers, searched: vec![0; rules.len()], nesting: 0 }
    }

    /// Lexes from `at` to a `Stop`, or past the bracket that closes `brackets`, and says where that is.
    fn run(&mut self, mut at: usize, brackets: Option<(u8, u8)>) -> Option<usize> {
        let mut depth = 1;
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
                Some((rule, Token::Unclosed { searched })) => self.give_up(rule, searched),
                Some((_, Token::Doubt)) => self.lexed.doubtful = true,
                Some((_, Token::Stop)) => return Some(start),
                None if byte == b'\n' => {
                    at = heredocs.drain(..).fold(at, |at, heredoc| self.heredoc(at, heredoc))
                }
                None => match brackets {
                    Some((open, _)) if byte == open => depth += 1,
                    Some((_, close)) if byte == close && depth == 1 => return Some(at),
                    Some((_, close)) if byte == close => depth -= 1,
                    _ => {}
                },
            }
        }
    }

    fn emit(&mut self, range: Range<usize>, class: Class) -> usize {
        let end = range.end.min(self.text.len());
        self.lexed.push(range.start..end, class);
        end
    }

    fn give_up(&mut self, rule: usize, searched: usize) {
        self.searched[rule] = searched;
        self.lexed.doubtful = true;
    }

    fn token(&mut self, at: usize) -> Option<(usize, Token)> {
        let (text, rules) = (self.text, self.rules);
        let opens = |open: &str| text[at..].starts_with(open.as_bytes());
        rules.iter().enumerate().find_map(|(index, rule)| {
            if !rule.first_bytes().contains(&text[at]) || at < self.searched[index] {
                return None;
            }
            let comment =
                |end: Option<usize>| end.map_or(unclosed(text), |end| Token::Comment { end });
            let token = match *rule {
                Rule::Line(open) if opens(open) => Token::Comment { end: line_end(text, at) },
                Rule::Block(open, close) if opens(open) => {
                    comment(past(text, at + open.len(), close.as_bytes()))
                }
                Rule::NestingBlock(open, close) if opens(open) => {
                    comment(past_nested(text, at, open, close))
                }
                Rule::Quoted(ref quote) if opens(quote.open) => {
                    self.quoted(at + quote.open.len(), quote)
                }
                Rule::Special(_, scan) => scan(&Place { text, at, spans: &self.lexed.spans })?,
                _ => return None,
            };
            Some((index, token))
        })
    }

    fn quoted(&mut self, mut at: usize, quote: &Quote) -> Token {
        let (close, hole) = (quote.close.as_bytes(), quote.hole.unwrap_or_default().as_bytes());
        while let Some(rest @ [byte, ..]) = self.text.get(at..) {
            if Some(byte) == close.first() && rest.starts_with(close) {
                // In `""""` the first quote is content.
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

    /// The end of the code that starts at `at`, within a string. It counts as part of the string.
    fn hole(&mut self, at: usize) -> Option<usize> {
        if self.nesting == MAX_NESTING {
            return None;
        }
        let brackets = if self.text[..at].ends_with(b"(") { (b'(', b')') } else { (b'{', b'}') };
        let spans = self.lexed.spans.len();
        self.nesting += 1;
        let end = self.run(at, Some(brackets));
        self.nesting -= 1;
        self.lexed.spans.truncate(spans);
        end
    }

    fn heredoc(&mut self, start: usize, (rule, delimiter): (usize, Range<usize>)) -> usize {
        let delimiter = &self.text[delimiter];
        let mut at = start.max(self.searched[rule]);
        while at < self.text.len() {
            let end = line_end(self.text, at);
            let line = self.text[at..end].trim_ascii_start();
            // PHP lets the statement go on after the delimiter.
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

impl Rule {
    fn first_bytes(&self) -> &'static [u8] {
        match self {
            Self::Special(bytes, _) => bytes.as_bytes(),
            Self::Line(open)
            | Self::Block(open, _)
            | Self::NestingBlock(open, _)
            | Self::Quoted(Quote { open, .. }) => &open.as_bytes()[..1],
        }
    }
}

pub struct ByteSet([bool; 256]);

impl ByteSet {
    pub const EMPTY: Self = Self([false; 256]);

    pub const fn with(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            (self.0[*byte as usize], bytes) = (true, rest);
        }
        self
    }

    pub fn find(&self, text: &[u8], from: usize) -> Option<usize> {
        text.get(from..)?.iter().position(|&byte| self.0[usize::from(byte)]).map(|at| from + at)
    }
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

pub fn leading_word(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|&&byte| is_word_byte(byte)).count()]
}

pub fn trailing_word(text: &[u8]) -> &[u8] {
    &text[text.len() - text.iter().rev().take_while(|&&byte| is_word_byte(byte)).count()..]
}

fn run_of(text: &[u8], repeated: u8) -> usize {
    text.iter().take_while(|&&byte| byte == repeated).count()
}

fn unclosed(text: &[u8]) -> Token {
    Token::Unclosed { searched: text.len() }
}

/// The offset just past the next `close`.
fn past(text: &[u8], from: usize, close: &[u8]) -> Option<usize> {
    memmem::find(text.get(from..)?, close).map(|at| from + at + close.len())
}

fn past_nested(text: &[u8], mut at: usize, open: &str, close: &str) -> Option<usize> {
    let mut depth = 0;
    loop {
        let rest = text.get(at..)?;
        if rest.starts_with(open.as_bytes()) {
            (depth, at) = (depth + 1, at + open.len());
        } else if rest.starts_with(close.as_bytes()) {
            (depth, at) = (depth - 1, at + close.len());
            if depth == 0 {
                return Some(at);
            }
        } else {
            at += 1;
        }
    }
}
