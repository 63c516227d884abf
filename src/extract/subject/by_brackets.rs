//! Where a declaration starts and ends, by its brackets alone.
//!
//! This is what is left when a grammar fails. It knows classes and namespaces by their keywords,
//! and takes any other block for a function. In doubt it takes too much.

use std::ops::Range;

use crate::extract::lex::brackets::{Brackets, Kind, Token};
use crate::extract::lex::{Lexed, is_word_byte, leading_word, trailing_word, words_and_signs};

/// Words that open a block of declarations, rather than of statements.
const CONTAINERS: [&[u8]; 16] = [
    b"class",
    b"record",
    b"object",
    b"interface",
    b"struct",
    b"union",
    b"enum",
    b"namespace",
    b"extension",
    b"protocol",
    b"actor",
    b"impl",
    b"trait",
    b"mod",
    b"mixin",
    b"extern",
];
const FUNCTIONS: [&[u8]; 4] = [b"fn", b"fun", b"func", b"function"];
/// With `FUNCTIONS`, the words that declare something which needs no semicolon to end it.
const DECLARATIONS: [&[u8]; 6] = [b"val", b"var", b"let", b"import", b"package", b"typealias"];
/// Other words that only the first line of a declaration starts with.
const MODIFIERS: [&[u8]; 12] = [
    b"public",
    b"private",
    b"protected",
    b"internal",
    b"override",
    b"static",
    b"export",
    b"class",
    b"struct",
    b"enum",
    b"object",
    b"type",
];
/// Words with which a statement goes on after a `}`.
const CONTINUATIONS: [&[u8]; 6] = [b"else", b"catch", b"finally", b"while", b"as", b"where"];

pub struct Statement {
    pub range: Range<usize>,
    /// The place asked about is within its parameters or its body.
    pub is_inside: bool,
}

pub struct Statements<'a> {
    pub text: &'a [u8],
    pub lexed: &'a Lexed,
    pub brackets: &'a Brackets,
    /// Whether every declaration ends with `;` or `}`, and a type such as `struct a` may start one.
    pub is_c: bool,
}

impl Statements<'_> {
    /// The member of a file, class or namespace that holds `offset`.
    // @req SCS-EXT-007
    pub fn at(&self, offset: usize) -> Statement {
        let openers: Vec<_> = self.brackets.around(offset).collect();
        let body = openers.iter().rev().find(|opener| !self.opens_container(opener));
        let point = body.map_or(offset, |opener| opener.range.start);
        Statement { range: self.around(point), is_inside: body.is_some() }
    }

    /// The word before the last parentheses ahead of the body: `Init` in `FUNC(void, X) Init(void) {`.
    pub fn function_name(&self, statement: &Range<usize>) -> Option<&[u8]> {
        let depth = self.brackets.depth_at(statement.start) + 1;
        let tokens = self
            .brackets
            .from(statement.start)
            .iter()
            .take_while(|token| token.range.start < statement.end);
        let mut name = None;
        for token in tokens.filter(|token| token.depth == depth) {
            let before = self.text[statement.start..token.range.start].trim_ascii_end();
            let word = trailing_word(before);
            match token.kind {
                Kind::Open(b'{') => return name,
                // A constructor's initialisers come after its name.
                Kind::Open(b'(')
                    if name.is_some()
                        && matches!(
                            before[..before.len() - word.len()].trim_ascii_end(),
                            [.., b':' | b',']
                        ) => {}
                Kind::Open(b'(') if name.is_some_and(|name| is_suffix(name, word)) => {}
                Kind::Open(b'(') if !word.is_empty() && !word.starts_with(b"__") => {
                    name = Some(word)
                }
                _ => {}
            }
        }
        None
    }

    /// Goes back to a place where a statement surely starts, and from there statement by statement.
    fn around(&self, point: usize) -> Range<usize> {
        let previous = self.brackets.before(point + 1).last();
        if let Some(directive) =
            previous.filter(|token| token.is_directive() && token.range.contains(&point))
        {
            return directive.range.start..self.end(directive.range.start);
        }
        let mut start = self.first_code(self.boundary_before(point)).min(point);
        loop {
            let end = self.end(start);
            if end > point || end <= start {
                return start..end.max(point + 1).min(self.text.len());
            }
            start = self.first_code(end).min(point);
        }
    }

    fn boundary_before(&self, point: usize) -> usize {
        let depth = self.brackets.depth_at(point);
        let is_boundary = |token: &&Token| {
            token.depth == depth
                && matches!(
                    token.kind,
                    Kind::Semicolon | Kind::Close(b'}') | Kind::Open(_) | Kind::Stray
                )
        };
        self.brackets.before(point).iter().rfind(is_boundary).map_or(0, |token| token.range.end)
    }

    /// The first code from `at` on that is no directive.
    fn first_code(&self, mut at: usize) -> usize {
        loop {
            at = self.lexed.next_code(self.text, at).unwrap_or(self.text.len());
            match self.brackets.from(at).first() {
                Some(token) if token.range.start == at && token.is_directive() => {
                    at = token.range.end
                }
                _ => return at,
            }
        }
    }

    fn end(&self, start: usize) -> usize {
        let depth = self.brackets.depth_at(start);
        let is_typedef = self.text[start..].starts_with(b"typedef");
        let mut conditionals = 0;
        let mut is_complete = false;
        let mut is_constraint = false;
        let old_style_body = self.old_style_body(start).unwrap_or(start);
        let mut line_breaks = LineBreaks { has_declared: false };
        let mut previous = (start, depth);
        for token in self.brackets.from(start) {
            let (gap_start, gap_depth) = previous;
            if gap_depth == depth
                && !self.is_c
                && let Some(end) = line_breaks.end_within(self, gap_start..token.range.start)
            {
                return end;
            }
            previous = (token.range.end, token.depth);
            match token.kind {
                Kind::Directive | Kind::Else | Kind::EndIf if token.range.start == start => {
                    return token.range.end;
                }
                Kind::If => conditionals += 1,
                Kind::EndIf if conditionals > 0 => {
                    conditionals -= 1;
                    if conditionals == 0 && is_complete && token.depth <= depth {
                        return self.through_stray(token.range.end);
                    }
                }
                Kind::Directive | Kind::Else | Kind::EndIf => {}
                Kind::Close(_) if token.depth < depth && conditionals == 0 => {
                    return token.range.start;
                }
                Kind::Close(b'}') if is_typedef => is_complete = false,
                Kind::Semicolon if token.range.start < old_style_body => {}
                Kind::Open(_) if token.depth == depth + 1 && self.opens_constraint(token) => {
                    is_constraint = true
                }
                Kind::Close(b'}') if is_constraint && token.depth == depth => is_constraint = false,
                Kind::Semicolon | Kind::Close(b'}') | Kind::Stray if token.depth <= depth => {
                    is_complete = !self.goes_on_after(token);
                    if is_complete && conditionals == 0 {
                        return token.range.end;
                    }
                }
                _ => is_complete = false,
            }
        }
        self.text.len()
    }

    /// Where the body starts in `f(a, b) char *a; int b; {`, whose semicolons end nothing.
    fn old_style_body(&self, start: usize) -> Option<usize> {
        const MAX_HEADER_TOKENS: usize = 100;
        let depth = self.brackets.depth_at(start);
        let tokens = self.brackets.from(start).iter().take(MAX_HEADER_TOKENS);
        let mut tokens = tokens.filter(|token| self.is_c && !token.is_directive());
        let parameters = tokens
            .find(|token| token.depth == depth)
            .filter(|token| token.kind == Kind::Close(b')'))?;
        let declares_more = self
            .text
            .get(self.first_code(parameters.range.end))
            .is_some_and(|&byte| is_word_byte(byte));
        let mut previous = parameters;
        for token in tokens.filter(|_| declares_more) {
            if token.kind == Kind::Open(b'{') {
                let stands_alone = previous.kind == Kind::Semicolon
                    && self.first_code(previous.range.end) == token.range.start;
                return stands_alone.then_some(token.range.start);
            }
            previous = token;
        }
        None
    }

    /// The second `requires` of C++'s `requires requires (T t) { … }`, whose braces are no body.
    fn opens_constraint(&self, opener: &Token) -> bool {
        let before = self.text[..opener.range.start].trim_ascii_end().strip_suffix(b"requires");
        let joins = |before: &[u8]| {
            [&b"requires"[..], b"&&", b"||"].iter().any(|word| before.ends_with(word))
        };
        self.is_c && before.is_some_and(|before| joins(before.trim_ascii_end()))
    }

    /// A function that seemed to end within one `#if` may really end in a later one.
    fn through_stray(&self, end: usize) -> usize {
        let stray = self.brackets.from(end).iter().find(|token| token.kind == Kind::Stray);
        stray.map_or(end, |stray| stray.range.end)
    }

    /// As in `} else {`, `{1, 2};`, or the `int a; {` of an old-style C function.
    fn goes_on_after(&self, token: &Token) -> bool {
        let Some(next) = self.lexed.next_code(self.text, token.range.end) else { return false };
        let rest = &self.text[next..];
        let continues_block =
            b";,.=>|&?:".contains(&rest[0]) || CONTINUATIONS.contains(&leading_word(rest));
        rest[0] == b'{' || (token.kind != Kind::Semicolon && continues_block)
    }

    /// `class A(val x: Int) : B() {` does; `struct a *f(void) {` and `struct a x = {` do not.
    fn opens_container(&self, opener: &Token) -> bool {
        if opener.kind != Kind::Open(b'{') {
            return false;
        }
        let header = self.words(self.header_start(opener)..opener.range.start, opener.depth - 1);
        let is_keyword = |at: &usize| {
            let is_a_bound = *at > 0 && matches!(header[at - 1], b":" | b"," | b"<" | b".");
            CONTAINERS.contains(&header[*at])
                && !is_a_bound
                && header.get(at + 1).is_none_or(|next| *next != b"(")
        };
        let Some(keyword) = (0..header.len()).rfind(is_keyword) else { return false };
        let rest = &header[keyword..];
        let takes_parameters = !self.is_c && matches!(rest[0], b"class" | b"record" | b"object");
        let has = |word: &[u8]| rest.contains(&word);
        !header.iter().any(|word| FUNCTIONS.contains(word))
            && !has(b"=")
            && (takes_parameters || !has(b"("))
    }

    fn header_start(&self, opener: &Token) -> usize {
        let mut start =
            self.first_code(self.boundary_before(opener.range.start)).min(opener.range.start);
        let mut line_breaks = LineBreaks { has_declared: false };
        while !self.is_c
            && let Some(end) = line_breaks.end_within(self, start..opener.range.start)
        {
            start = self.first_code(end);
            line_breaks.has_declared = false;
        }
        start
    }

    /// The words and signs of the code in `range` that stands at `depth`.
    fn words(&self, range: Range<usize>, depth: usize) -> Vec<&[u8]> {
        let tokens = self.tokens(range).filter(|&(at, _)| {
            let previous = self.brackets.before(at + 1).last();
            let in_directive =
                previous.is_some_and(|token| token.is_directive() && token.range.contains(&at));
            !in_directive && self.brackets.depth_at(at) == depth
        });
        tokens.map(|(_, word)| word).filter(|word| !word[0].is_ascii_whitespace()).collect()
    }

    /// Each word, and each other byte, of the code in `range`.
    fn tokens(&self, range: Range<usize>) -> impl Iterator<Item = (usize, &[u8])> {
        let code = self.lexed.pieces(range).filter(|(_, class)| class.is_none());
        code.flat_map(|(piece, _)| {
            let mut at = piece.start;
            words_and_signs(&self.text[piece]).map(move |word| {
                at += word.len();
                (at - word.len(), word)
            })
        })
    }
}

/// Whether `word(…)` qualifies the function `name`, as in `Reset() LOCKS_EXCLUDED(mu)`.
fn is_suffix(name: &[u8], word: &[u8]) -> bool {
    const KEYWORDS: [&[u8]; 4] = [b"decltype", b"noexcept", b"throw", b"requires"];
    let is_macro = |word: &[u8]| !word.iter().any(u8::is_ascii_lowercase);
    KEYWORDS.contains(&word) || (is_macro(word) && !is_macro(name))
}

/// Finds where a declaration without a semicolon ends: at a line that starts the next one.
struct LineBreaks {
    /// The statement so far is more than attributes and modifiers.
    has_declared: bool,
}

impl LineBreaks {
    fn end_within(&mut self, statements: &Statements, range: Range<usize>) -> Option<usize> {
        let mut line_break = None;
        for (at, word) in statements.tokens(range) {
            let declares = FUNCTIONS.contains(&word) || DECLARATIONS.contains(&word);
            match word {
                b"\n" => drop(line_break.get_or_insert(at)),
                b" " | b"\t" => {}
                _ if self.has_declared
                    && line_break.is_some()
                    && (declares || word == b"@" || MODIFIERS.contains(&word)) =>
                {
                    return line_break;
                }
                _ => {
                    self.has_declared |= declares;
                    line_break = None;
                }
            }
        }
        None
    }
}
