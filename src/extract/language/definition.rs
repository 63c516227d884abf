//! The definition of one language: how to recognise its files, lex them, and find their items.

use memchr::memmem;

use super::comments::{CommentStyle, SLASHES};
use crate::extract::fingerprint::{self, Gaps, TrailingComma, Whitespace};
use crate::extract::grammar::Grammar;
use crate::extract::lex::{Lexed, Syntax};
use crate::extract::outline::{Item, Outline};
use crate::extract::test_code::{macros, paths};
use crate::model::{AnnotationType, Ecosystem};

type FindItems = fn(&str, &Lexed) -> Vec<Item>;
type FindScenarios = fn(&str, &Lexed) -> Outline;

pub struct Language {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Whole file names. A suffix is allowed: `Dockerfile` also matches `Dockerfile.dev`.
    pub file_names: &'static [&'static str],
    /// The programs that the `#!` line of a file without an extension may name.
    pub interpreters: &'static [&'static str],
    pub(crate) syntax: Syntax,
    /// The kinds of comment that `link` may write, the usual one first.
    pub(crate) comments: &'static [CommentStyle],
    /// The language is for settings, markup or styles. Such a file is rarely what implements a
    /// requirement, and is never a test.
    pub is_data: bool,
    pub(crate) grammar: Option<&'static Grammar>,
    pub(crate) whitespace: Whitespace,
    trailing_comma: TrailingComma,
    pub(crate) ecosystem: Option<Ecosystem>,
    /// Finds the items that no grammar finds, such as shell functions or `TEST(…)` macros.
    pub(crate) find_items: Option<FindItems>,
    /// Finds the tests of a language in which they are no items, such as Gherkin's scenarios.
    pub(crate) find_scenarios: Option<FindScenarios>,
    /// For languages that allow tests in any file: text that shows that a file may have tests, such
    /// as `@Test`.
    test_signs: &'static [&'static str],
    /// More patterns for test paths, besides those of `test_code::paths`. A pattern that ends in
    /// `/` matches a folder.
    test_paths: &'static [&'static str],
    /// Tests have their tags on separate lines, as in Gherkin.
    pub(crate) has_tag_lines: bool,
    /// An item is a paragraph, widened by `subject::by_keywords`.
    pub(crate) has_keyword_blocks: bool,
    /// A slower lexer that resolves what `syntax` finds ambiguous, so that the file can still be
    /// skimmed.
    pub(crate) resolving_lexer: Option<fn(&[u8]) -> Lexed>,
    /// The lexer that version 1 of the lock file used, if that was a different one.
    pub(crate) lexer_v1: Option<fn(&[u8]) -> Lexed>,
}

impl Language {
    pub(crate) const fn new(
        name: &'static str,
        extensions: &'static [&'static str],
        syntax: Syntax,
    ) -> Self {
        Self {
            name,
            extensions,
            file_names: &[],
            interpreters: &[],
            syntax,
            comments: &[SLASHES],
            is_data: false,
            grammar: None,
            whitespace: Whitespace::Free,
            trailing_comma: TrailingComma::Ignored,
            ecosystem: None,
            find_items: None,
            find_scenarios: None,
            test_signs: &[],
            test_paths: &[],
            has_tag_lines: false,
            has_keyword_blocks: false,
            resolving_lexer: None,
            lexer_v1: None,
        }
    }

    pub(crate) const fn parsed_by(self, grammar: &'static Grammar, ecosystem: Ecosystem) -> Self {
        Self { grammar: Some(grammar), ecosystem: Some(ecosystem), ..self }
    }

    pub(crate) const fn commented(self, comments: &'static [CommentStyle]) -> Self {
        Self { comments, ..self }
    }

    pub(crate) const fn for_data(self) -> Self {
        Self { is_data: true, ..self }
    }

    pub(crate) const fn with_whitespace(self, whitespace: Whitespace) -> Self {
        Self { whitespace, ..self }
    }

    pub(crate) const fn named(self, file_names: &'static [&'static str]) -> Self {
        Self { file_names, ..self }
    }

    pub(crate) const fn run_by(self, interpreters: &'static [&'static str]) -> Self {
        Self { interpreters, ..self }
    }

    pub(crate) const fn with_tuples(self) -> Self {
        Self { trailing_comma: TrailingComma::MakesTuple, ..self }
    }

    pub(crate) const fn with_test_signs(self, test_signs: &'static [&'static str]) -> Self {
        Self { test_signs, ..self }
    }

    pub(crate) const fn with_test_macros(self) -> Self {
        Self { find_items: Some(macros::items), ..self }.with_test_signs(macros::SIGNS_OF_MACROS)
    }

    pub(crate) const fn tested_in(self, test_paths: &'static [&'static str]) -> Self {
        Self { test_paths, ..self }
    }

    pub(crate) const fn with_tag_lines(self) -> Self {
        Self { has_tag_lines: true, ..self }
    }

    pub(crate) const fn with_keyword_blocks(self) -> Self {
        Self { has_keyword_blocks: true, ..self }
    }

    pub(crate) const fn with_items(self, find: FindItems) -> Self {
        Self { find_items: Some(find), ..self }
    }

    pub(crate) const fn with_scenarios(self, find: FindScenarios, ecosystem: Ecosystem) -> Self {
        Self { find_scenarios: Some(find), ecosystem: Some(ecosystem), ..self }
    }

    pub(crate) const fn within(self, ecosystem: Ecosystem) -> Self {
        Self { ecosystem: Some(ecosystem), ..self }
    }

    pub(crate) const fn with_resolving_lexer(self, lexer: fn(&[u8]) -> Lexed) -> Self {
        Self { resolving_lexer: Some(lexer), ..self }
    }

    pub(crate) const fn with_v1_lexer(self, lexer: fn(&[u8]) -> Lexed) -> Self {
        Self { lexer_v1: Some(lexer), ..self }
    }

    pub(crate) fn fingerprint_rules(&self) -> fingerprint::Rules {
        use Ecosystem::{Go, JavaScript, Jvm, Ruby};
        let gaps = if matches!(self.ecosystem, Some(Go | JavaScript | Jvm | Ruby)) {
            Gaps::Returns
        } else {
            Gaps::Operators
        };
        fingerprint::Rules { whitespace: self.whitespace, comma: self.trailing_comma, gaps }
    }

    pub fn has_grammar(&self) -> bool {
        self.grammar.is_some()
    }

    /// Whether a file may have tests. `kind` is `Test` if the file's path says that it is test
    /// code.
    pub fn may_hold_tests(&self, kind: AnnotationType, bytes: &[u8]) -> bool {
        kind == AnnotationType::Test
            || self.test_signs.iter().any(|sign| memmem::find(bytes, sign.as_bytes()).is_some())
    }

    /// Whether a file at `path`, relative to the root, is test code by this language's conventions.
    pub fn is_test_path(&self, path: &str) -> bool {
        paths::is_test_path(path, self.ecosystem) || paths::fits_any(path, self.test_paths)
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl std::fmt::Debug for Language {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}
