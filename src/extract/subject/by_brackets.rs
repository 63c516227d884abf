//! Finds where a declaration starts and ends from its brackets alone.
//!
//! This checks a grammar's item, and stands in for it where the grammar fails. Classes and
//! namespaces are known by their keywords, and any other block is taken for a function. For a
//! marker above `FUNC(void, X) Init(void) { … }`, the result runs from `FUNC` to the `}`. In doubt,
//! the result is too long rather than too short.

use std::ops::Range;

use crate::extract::lex::brackets::{Brackets, Delimiter, DelimiterKind};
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
/// The words that start a declaration without a semicolon, as in `val a = 1`. The words of
/// `FUNCTIONS` start one too.
const DECLARATIONS: [&[u8]; 6] = [b"val", b"var", b"let", b"import", b"package", b"typealias"];
/// Other words that start a line only if a new declaration starts there.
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
/// After a `}`, these words continue the statement: `} else {`.
const CONTINUATIONS: [&[u8]; 6] = [b"else", b"catch", b"finally", b"while", b"as", b"where"];

pub struct Statement {
    pub range: Range<usize>,
    /// The offset that was asked about is within the statement's parameters or body.
    pub is_inside: bool,
}

pub struct Statements<'a> {
    pub text: &'a [u8],
    pub lexed: &'a Lexed,
    pub brackets: &'a Brackets,
    /// The language is C or C++: every declaration ends with `;` or `}`, and a function may start
    /// with a type such as `struct a`.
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

    /// The word before the last parentheses in front of the body: `Init` in
    /// `FUNC(void, X) Init(void) {`.
    pub fn function_name(&self, statement: &Range<usize>) -> Option<&[u8]> {
        let depth = self.brackets.depth_at(statement.start) + 1;
        let delimiters = self
            .brackets
            .from(statement.start)
            .iter()
            .take_while(|delimiter| delimiter.range.start < statement.end);
        let mut name = None;
        for delimiter in delimiters.filter(|delimiter| delimiter.depth == depth) {
            let before = self.text[statement.start..delimiter.range.start].trim_ascii_end();
            let word = trailing_word(before);
            match delimiter.kind {
                DelimiterKind::Open(b'{') => return name,
                // In `Cart() : total(0) {`, `total` is an initialiser, and the name stays `Cart`.
                DelimiterKind::Open(b'(')
                    if name.is_some()
                        && matches!(
                            before[..before.len() - word.len()].trim_ascii_end(),
                            [.., b':' | b',']
                        ) => {}
                DelimiterKind::Open(b'(') if name.is_some_and(|name| is_suffix(name, word)) => {}
                DelimiterKind::Open(b'(') if !word.is_empty() && !word.starts_with(b"__") => {
                    name = Some(word)
                }
                _ => {}
            }
        }
        None
    }

    /// The statement that holds `point`. Goes back to a place where a statement surely starts, and
    /// then forward one statement at a time.
    fn around(&self, point: usize) -> Range<usize> {
        let previous = self.brackets.before(point + 1).last();
        if let Some(directive) = previous
            .filter(|delimiter| delimiter.is_directive() && delimiter.range.contains(&point))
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

    /// The end of the last `;`, `}` or opening bracket before `point`, at the same depth.
    fn boundary_before(&self, point: usize) -> usize {
        let depth = self.brackets.depth_at(point);
        let is_boundary = |delimiter: &&Delimiter| {
            delimiter.depth == depth
                && matches!(
                    delimiter.kind,
                    DelimiterKind::Semicolon
                        | DelimiterKind::Close(b'}')
                        | DelimiterKind::Open(_)
                        | DelimiterKind::Unmatched
                )
        };
        self.brackets
            .before(point)
            .iter()
            .rfind(is_boundary)
            .map_or(0, |delimiter| delimiter.range.end)
    }

    /// The first code at or after `at` that is not a preprocessor directive.
    fn first_code(&self, mut at: usize) -> usize {
        loop {
            at = self.lexed.next_code(self.text, at).unwrap_or(self.text.len());
            match self.brackets.from(at).first() {
                Some(delimiter) if delimiter.range.start == at && delimiter.is_directive() => {
                    at = delimiter.range.end
                }
                _ => return at,
            }
        }
    }

    /// Where the statement that begins at `start` ends.
    fn end(&self, start: usize) -> usize {
        let depth = self.brackets.depth_at(start);
        let is_typedef = self.text[start..].starts_with(b"typedef");
        let mut conditionals = 0;
        let mut is_complete = false;
        let mut is_constraint = false;
        let old_style_body = self.old_style_body(start).unwrap_or(start);
        let mut line_breaks = LineBreaks { has_declared: false };
        let mut previous = (start, depth);
        for delimiter in self.brackets.from(start) {
            let (gap_start, gap_depth) = previous;
            if gap_depth == depth
                && !self.is_c
                && let Some(end) = line_breaks.end_within(self, gap_start..delimiter.range.start)
            {
                return end;
            }
            previous = (delimiter.range.end, delimiter.depth);
            match delimiter.kind {
                DelimiterKind::Directive | DelimiterKind::Else | DelimiterKind::EndIf
                    if delimiter.range.start == start =>
                {
                    return delimiter.range.end;
                }
                DelimiterKind::If => conditionals += 1,
                DelimiterKind::EndIf if conditionals > 0 => {
                    conditionals -= 1;
                    if conditionals == 0 && is_complete && delimiter.depth <= depth {
                        return self.through_unmatched_brace(delimiter.range.end);
                    }
                }
                DelimiterKind::Directive | DelimiterKind::Else | DelimiterKind::EndIf => {}
                DelimiterKind::Close(_) if delimiter.depth < depth && conditionals == 0 => {
                    return delimiter.range.start;
                }
                DelimiterKind::Close(b'}') if is_typedef => is_complete = false,
                DelimiterKind::Semicolon if delimiter.range.start < old_style_body => {}
                DelimiterKind::Open(_)
                    if delimiter.depth == depth + 1 && self.opens_constraint(delimiter) =>
                {
                    is_constraint = true
                }
                DelimiterKind::Close(b'}') if is_constraint && delimiter.depth == depth => {
                    is_constraint = false
                }
                DelimiterKind::Semicolon
                | DelimiterKind::Close(b'}')
                | DelimiterKind::Unmatched
                    if delimiter.depth <= depth =>
                {
                    is_complete = !self.goes_on_after(delimiter);
                    if is_complete && conditionals == 0 {
                        return delimiter.range.end;
                    }
                }
                _ => is_complete = false,
            }
        }
        self.text.len()
    }

    /// Where the body starts in an old-style C function: the `{` of `f(a, b) char *a; int b; {`.
    /// The semicolons before that `{` do not end the declaration.
    fn old_style_body(&self, start: usize) -> Option<usize> {
        const MAX_HEADER_DELIMITERS: usize = 100;
        if !self.is_c {
            return None;
        }
        let depth = self.brackets.depth_at(start);
        let delimiters = self.brackets.from(start).iter().take(MAX_HEADER_DELIMITERS);
        let mut delimiters = delimiters.filter(|delimiter| !delimiter.is_directive());
        let parameters = delimiters
            .find(|delimiter| delimiter.depth == depth)
            .filter(|delimiter| delimiter.kind == DelimiterKind::Close(b')'))?;
        let declares_more = self
            .text
            .get(self.first_code(parameters.range.end))
            .is_some_and(|&byte| is_word_byte(byte));
        if !declares_more {
            return None;
        }
        let mut previous = parameters;
        for delimiter in delimiters {
            if delimiter.kind == DelimiterKind::Open(b'{') {
                let stands_alone = previous.kind == DelimiterKind::Semicolon
                    && self.first_code(previous.range.end) == delimiter.range.start;
                return stands_alone.then_some(delimiter.range.start);
            }
            previous = delimiter;
        }
        None
    }

    /// Whether `opener` follows the second `requires` of C++'s `requires requires (T t) { … }`.
    /// Those braces are not the function's body.
    fn opens_constraint(&self, opener: &Delimiter) -> bool {
        let before = self.text[..opener.range.start].trim_ascii_end().strip_suffix(b"requires");
        let joins = |before: &[u8]| {
            [&b"requires"[..], b"&&", b"||"].iter().any(|word| before.ends_with(word))
        };
        self.is_c && before.is_some_and(|before| joins(before.trim_ascii_end()))
    }

    /// Extends `end` to the next `}` that closes nothing. A function that seems to end within one
    /// `#if` may have its real `}` in a later one. With `#if A } #endif … #if !A } #endif`, the
    /// function ends at the second `}`.
    fn through_unmatched_brace(&self, end: usize) -> usize {
        let unmatched = self
            .brackets
            .from(end)
            .iter()
            .find(|delimiter| delimiter.kind == DelimiterKind::Unmatched);
        unmatched.map_or(end, |unmatched| unmatched.range.end)
    }

    /// Whether the statement continues after `delimiter`, as in `} else {`, `{1, 2};`, or the
    /// `int a; {` of an old-style C function.
    fn goes_on_after(&self, delimiter: &Delimiter) -> bool {
        let Some(next) = self.lexed.next_code(self.text, delimiter.range.end) else { return false };
        let rest = &self.text[next..];
        let continues_block =
            b";,.=>|&?:".contains(&rest[0]) || CONTINUATIONS.contains(&leading_word(rest));
        rest[0] == b'{' || (delimiter.kind != DelimiterKind::Semicolon && continues_block)
    }

    /// Whether `opener` starts the body of a class or namespace. It does in
    /// `class A(val x: Int) : B() {`, but not in `struct a *f(void) {` or `struct a x = {`.
    fn opens_container(&self, opener: &Delimiter) -> bool {
        if opener.kind != DelimiterKind::Open(b'{') {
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

    /// Where the declaration starts whose body `opener` opens.
    fn header_start(&self, opener: &Delimiter) -> usize {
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

    /// The words and punctuation in `range` that are `depth` brackets deep, without directives.
    fn words(&self, range: Range<usize>, depth: usize) -> Vec<&[u8]> {
        let tokens = self.tokens(range).filter(|&(at, _)| {
            let previous = self.brackets.before(at + 1).last();
            let in_directive = previous
                .is_some_and(|delimiter| delimiter.is_directive() && delimiter.range.contains(&at));
            !in_directive && self.brackets.depth_at(at) == depth
        });
        tokens.map(|(_, word)| word).filter(|word| !word[0].is_ascii_whitespace()).collect()
    }

    /// Each word and each other byte of the code in `range`, with its offset.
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

/// Whether `word(…)` only qualifies the function `name`. In `Reset() LOCKS_EXCLUDED(mu)`, the
/// function is `Reset`.
fn is_suffix(name: &[u8], word: &[u8]) -> bool {
    const KEYWORDS: [&[u8]; 4] = [b"decltype", b"noexcept", b"throw", b"requires"];
    let is_macro = |word: &[u8]| !word.iter().any(u8::is_ascii_lowercase);
    KEYWORDS.contains(&word) || (is_macro(word) && !is_macro(name))
}

/// Finds the end of a declaration that has no semicolon. In `val a = 1\nval b = 2`, the first ends
/// at the line break, because the next line starts a declaration.
struct LineBreaks {
    /// The statement so far has a word such as `val` or `fun`, and not only attributes and
    /// modifiers.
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
