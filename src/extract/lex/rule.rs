//! The parts from which a language's lexing rules are built.

use std::ops::Range;

use super::lexed::{Class, Span};

/// The first rule that matches wins, so longer openers go first.
pub enum Rule {
    Line(&'static str),
    Block(&'static str, &'static str),
    NestingBlock(&'static str, &'static str),
    Quoted(Quote),
    /// A function that is tried wherever one of the given bytes occurs.
    Special(&'static str, fn(&Cursor) -> Option<Token>),
}

type Measure = fn(&[u8]) -> Option<usize>;

pub struct Quote {
    pub open: &'static str,
    pub close: &'static str,
    pub escapes: bool,
    pub multiline: bool,
    /// The text that opens code inside the string, such as `${`. Its last byte is the bracket that
    /// must be closed.
    pub hole: Option<&'static str>,
    /// Whether a comment in that code is a comment, rather than part of the string.
    pub comments_in_holes: bool,
    /// Gives the length of a part in which a quote does not end the string, such as `${a:-"b"}` in
    /// shell.
    pub protected_length: Option<Measure>,
    /// Whether two quotes stand for one, as in `'it''s'`.
    pub doubled: bool,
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
    /// A literal that holds code in the same language, such as the `$$ … $$` of an SQL function.
    /// Its comments count.
    Body {
        content: Range<usize>,
        end: usize,
    },
    /// An element of JSX, with the comments and literals in it.
    Element {
        spans: Vec<Span>,
        end: usize,
    },
    /// Shell's `case` and `esac`. Between them, a `)` ends a pattern and closes no bracket.
    CaseStart,
    CaseEnd,
    Unclosed {
        searched: usize,
    },
    /// Text that is taken as code, although only a parser could be sure.
    Ambiguous,
    /// The embedded language ends here, as PHP does at `?>`.
    Stop,
}

/// Where a special rule is being tried.
pub struct Cursor<'a> {
    pub text: &'a [u8],
    pub at: usize,
    pub spans: &'a [Span],
    /// How many strings or elements are around this place.
    pub nesting: usize,
}

impl Cursor<'_> {
    pub fn rest(&self) -> &[u8] {
        &self.text[self.at..]
    }

    pub fn previous(&self) -> Option<u8> {
        self.text[..self.at].last().copied()
    }

    /// The text before this place, without the white space and comments at its end.
    pub fn code_before(&self) -> &[u8] {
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

impl Rule {
    pub fn first_bytes(&self) -> &'static [u8] {
        match self {
            Self::Special(bytes, _) => bytes.as_bytes(),
            Self::Line(open)
            | Self::Block(open, _)
            | Self::NestingBlock(open, _)
            | Self::Quoted(Quote { open, .. }) => &open.as_bytes()[..1],
        }
    }
}

pub fn unclosed(text: &[u8]) -> Token {
    Token::Unclosed { searched: text.len() }
}

impl Quote {
    /// A string on one line, with backslash escapes.
    pub const fn new(mark: &'static str) -> Self {
        Self {
            open: mark,
            close: mark,
            escapes: true,
            multiline: false,
            hole: None,
            comments_in_holes: false,
            protected_length: None,
            doubled: false,
        }
    }

    pub const fn long(mark: &'static str) -> Self {
        Self { multiline: true, ..Self::new(mark) }
    }

    pub const fn raw(self) -> Self {
        Self { escapes: false, ..self }
    }

    pub const fn opened_by(self, open: &'static str) -> Self {
        Self { open, ..self }
    }

    pub const fn with_holes(self, hole: &'static str) -> Self {
        Self { hole: Some(hole), ..self }
    }

    pub const fn doubled(self) -> Self {
        Self { doubled: true, ..self }
    }
}
