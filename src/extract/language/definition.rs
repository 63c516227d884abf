//! What a row of the table of languages says.

use memchr::memmem;

use crate::extract::fingerprint::{self, Gaps, Layout, TrailingComma};
use crate::extract::grammar::Grammar;
use crate::extract::lex::{Lexed, Syntax};
use crate::extract::outline::Item;
use crate::extract::test_code::{macros, paths};
use crate::model::{AnnotationType, Ecosystem};

type FindBlocks = fn(&str, &Lexed) -> Vec<Item>;

pub struct Language {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Whole file names, which may also be followed by a dot and anything else.
    pub file_names: &'static [&'static str],
    /// What the `#!` line of a file without an extension may run.
    pub interpreters: &'static [&'static str],
    pub(crate) syntax: Syntax,
    pub(crate) grammar: Option<&'static Grammar>,
    pub(crate) layout: Layout,
    trailing_comma: TrailingComma,
    pub(crate) ecosystem: Option<Ecosystem>,
    /// Finds the items that no grammar does.
    pub(crate) blocks: Option<FindBlocks>,
    /// What a file holds if it has tests, for languages that keep them in any file.
    test_signs: &'static [&'static str],
    /// Its own folders, with a `/` after them, and files of tests. See `conventions` for the rest.
    test_paths: &'static [&'static str],
    /// Its tests are tagged on lines of their own.
    pub(crate) has_tag_lines: bool,
    /// Its items are paragraphs, widened by `loose_blocks`.
    pub(crate) has_loose_blocks: bool,
    /// Lets the shortcut read what `syntax` leaves to a parser.
    pub(crate) settling_lexer: Option<fn(&[u8]) -> Lexed>,
    /// The lexer of version 1 of the lock file, where that was another.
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
            grammar: None,
            layout: Layout::Free,
            trailing_comma: TrailingComma::Ignored,
            ecosystem: None,
            blocks: None,
            test_signs: &[],
            test_paths: &[],
            has_tag_lines: false,
            has_loose_blocks: false,
            settling_lexer: None,
            lexer_v1: None,
        }
    }

    pub(crate) const fn parsed_by(self, grammar: &'static Grammar, ecosystem: Ecosystem) -> Self {
        Self { grammar: Some(grammar), ecosystem: Some(ecosystem), ..self }
    }

    pub(crate) const fn laid_out(self, layout: Layout) -> Self {
        Self { layout, ..self }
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
        Self { blocks: Some(macros::macros), ..self }.with_test_signs(macros::SIGNS_OF_MACROS)
    }

    pub(crate) const fn tested_in(self, test_paths: &'static [&'static str]) -> Self {
        Self { test_paths, ..self }
    }

    pub(crate) const fn with_tag_lines(self) -> Self {
        Self { has_tag_lines: true, ..self }
    }

    pub(crate) const fn with_loose_blocks(self) -> Self {
        Self { has_loose_blocks: true, ..self }
    }

    pub(crate) const fn with_items(self, find: FindBlocks) -> Self {
        Self { blocks: Some(find), ..self }
    }

    pub(crate) const fn within(self, ecosystem: Ecosystem) -> Self {
        Self { ecosystem: Some(ecosystem), ..self }
    }

    pub(crate) const fn settled_by(self, lexer: fn(&[u8]) -> Lexed) -> Self {
        Self { settling_lexer: Some(lexer), ..self }
    }

    pub(crate) const fn once_lexed_by(self, lexer: fn(&[u8]) -> Lexed) -> Self {
        Self { lexer_v1: Some(lexer), ..self }
    }

    pub(crate) fn fingerprint_rules(&self) -> fingerprint::Rules {
        use Ecosystem::{Go, JavaScript, Jvm, Ruby};
        let gaps = if matches!(self.ecosystem, Some(Go | JavaScript | Jvm | Ruby)) {
            Gaps::Returns
        } else {
            Gaps::Signs
        };
        fingerprint::Rules { layout: self.layout, comma: self.trailing_comma, gaps }
    }

    pub fn has_grammar(&self) -> bool {
        self.grammar.is_some()
    }

    /// `kind` is what the file's path says of it.
    pub(crate) fn may_hold_tests(&self, kind: AnnotationType, bytes: &[u8]) -> bool {
        kind == AnnotationType::Test
            || self.test_signs.iter().any(|sign| memmem::find(bytes, sign.as_bytes()).is_some())
    }

    /// Whether a path below the root says, by convention, that it holds tests.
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
