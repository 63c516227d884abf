//! The one table of languages.

use memchr::memmem;

use super::fingerprint::{self, Gaps, Layout, TrailingComma};
use super::grammar::{self, Grammar};
use super::lex::Syntax::{Custom, Rules};
use super::lex::{Lexed, Syntax, markup, rows, sql, v1, yaml};
use super::outline::Item;
use super::{blocks, conventions, shell_items, sql_items};
use crate::model::Ecosystem;
use crate::text::line_end;

type FindBlocks = fn(&str, &Lexed) -> Vec<Item>;

pub struct Language {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Whole file names, which may also be followed by a dot and anything else.
    pub file_names: &'static [&'static str],
    /// What the `#!` line of a file without an extension may run.
    pub interpreters: &'static [&'static str],
    pub(super) syntax: Syntax,
    pub(super) grammar: Option<&'static Grammar>,
    pub(super) layout: Layout,
    trailing_comma: TrailingComma,
    pub(super) ecosystem: Option<Ecosystem>,
    /// Finds the items that no grammar does.
    pub(super) blocks: Option<FindBlocks>,
    /// What a file holds if it has tests, for languages that keep them in any file.
    test_signs: &'static [&'static str],
    /// The lexer of version 1 of the lock file, where that was another.
    pub(super) lexer_v1: Option<fn(&[u8]) -> Lexed>,
}

// @req SCS-EXT-005
pub static LANGUAGES: &[Language] = &[
    Language::new("Rust", &["rs"], Rules(rows::RUST))
        .parsed_by(&grammar::RUST, Ecosystem::Rust)
        .with_tuples()
        .with_test_signs(&["test]", "test("]),
    Language::new("TypeScript", &["ts", "mts", "cts"], Rules(rows::TYPESCRIPT))
        .parsed_by(&grammar::TYPESCRIPT, Ecosystem::JavaScript),
    Language::new("TSX", &["tsx"], Rules(rows::JSX))
        .parsed_by(&grammar::TSX, Ecosystem::JavaScript),
    Language::new("JavaScript", &["js", "jsx", "mjs", "cjs"], Rules(rows::JSX))
        .parsed_by(&grammar::JAVASCRIPT, Ecosystem::JavaScript)
        .run_by(&["node"]),
    Language::new("Python", &["py", "pyi"], Rules(rows::PYTHON))
        .parsed_by(&grammar::PYTHON, Ecosystem::Python)
        .laid_out(Layout::Indented)
        .with_tuples()
        .run_by(&["python"]),
    Language::new("Go", &["go"], Rules(rows::GO)).parsed_by(&grammar::GO, Ecosystem::Go),
    Language::new("Dart", &["dart"], Rules(rows::DART))
        .parsed_by(&grammar::DART, Ecosystem::Dart)
        .with_tuples(),
    Language::new("C", &["c"], Rules(rows::C))
        .parsed_by(&grammar::C, Ecosystem::C)
        .with_test_macros(),
    // A header may be in either language, and this grammar reads both.
    Language::new("C++", &["cpp", "cc", "cxx", "h", "hpp", "hh", "hxx"], Rules(rows::C))
        .parsed_by(&grammar::CPP, Ecosystem::C)
        .with_test_macros(),
    Language::new("Java", &["java"], Rules(rows::JAVA))
        .parsed_by(&grammar::JAVA, Ecosystem::Jvm)
        .with_test_signs(&["@Test"]),
    Language::new("Kotlin", &["kt", "kts"], Rules(rows::KOTLIN))
        .parsed_by(&grammar::KOTLIN, Ecosystem::Jvm)
        .with_test_signs(&["@Test"]),
    Language::new("Swift", &["swift"], Rules(rows::SWIFT))
        .parsed_by(&grammar::SWIFT, Ecosystem::Swift),
    Language::new("C#", &["cs"], Rules(rows::CSHARP))
        .parsed_by(&grammar::CSHARP, Ecosystem::DotNet)
        .with_test_signs(&["[Fact", "[Theory", "[Test"])
        .once_lexed_by(v1::csharp),
    Language::new("Ruby", &["rb", "rake"], Rules(rows::RUBY))
        .parsed_by(&grammar::RUBY, Ecosystem::Ruby)
        .run_by(&["ruby"]),
    Language::new("PHP", &["php"], Custom(markup::php))
        .parsed_by(&grammar::PHP, Ecosystem::Php)
        .run_by(&["php"])
        .once_lexed_by(v1::php),
    Language::new("YAML", &["yaml", "yml"], Custom(yaml::lex))
        .laid_out(Layout::Words)
        .once_lexed_by(v1::yaml),
    Language::new("Helm", &["tpl", "gotmpl"], Custom(yaml::lex))
        .laid_out(Layout::Words)
        .once_lexed_by(v1::yaml),
    Language {
        ecosystem: Some(Ecosystem::Shell),
        blocks: Some(shell_items::items),
        ..Language::new("Shell", &["sh", "bash", "zsh", "ksh", "bats"], Rules(rows::SHELL))
            .laid_out(Layout::Words)
            .run_by(&["sh", "bash", "zsh", "ksh", "dash", "ash"])
            .once_lexed_by(v1::shell)
    },
    Language::new("Dockerfile", &["dockerfile"], Rules(rows::DOCKERFILE))
        .laid_out(Layout::Words)
        .named(&["Dockerfile", "Containerfile"]),
    Language::new("Makefile", &["mk"], Rules(rows::MAKEFILE))
        .laid_out(Layout::Words)
        .named(&["Makefile", "GNUmakefile"]),
    Language::new("TOML", &["toml"], Rules(rows::TOML)),
    Language::new("Terraform", &["tf", "tfvars", "hcl"], Rules(rows::TERRAFORM)),
    Language {
        blocks: Some(sql_items::items),
        ..Language::new("SQL", &["sql"], Custom(sql::lex)).once_lexed_by(v1::sql)
    },
    Language::new("CSS", &["css"], Rules(rows::CSS)),
    Language::new("SCSS", &["scss"], Rules(rows::SCSS)),
    Language::new("HTML", &["html", "htm"], Custom(markup::html)).once_lexed_by(v1::html),
    Language::new("Vue", &["vue"], Custom(markup::vue)),
    Language::new("Svelte", &["svelte"], Custom(markup::svelte)),
    Language::new("Protobuf", &["proto"], Rules(rows::PROTOBUF)),
];

/// `Dockerfile.md` is about a Dockerfile, and is not one.
const PROSE_EXTENSIONS: [&str; 4] = ["md", "txt", "json", "dockerignore"];

impl Language {
    const fn new(name: &'static str, extensions: &'static [&'static str], syntax: Syntax) -> Self {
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
            lexer_v1: None,
        }
    }

    const fn parsed_by(self, grammar: &'static Grammar, ecosystem: Ecosystem) -> Self {
        Self { grammar: Some(grammar), ecosystem: Some(ecosystem), ..self }
    }

    const fn laid_out(self, layout: Layout) -> Self {
        Self { layout, ..self }
    }

    const fn named(self, file_names: &'static [&'static str]) -> Self {
        Self { file_names, ..self }
    }

    const fn run_by(self, interpreters: &'static [&'static str]) -> Self {
        Self { interpreters, ..self }
    }

    const fn with_tuples(self) -> Self {
        Self { trailing_comma: TrailingComma::MakesTuple, ..self }
    }

    const fn with_test_signs(self, test_signs: &'static [&'static str]) -> Self {
        Self { test_signs, ..self }
    }

    const fn with_test_macros(self) -> Self {
        Self { blocks: Some(blocks::macros), ..self }.with_test_signs(&[
            "gtest",
            "gmock",
            "TEST_CASE",
        ])
    }

    const fn once_lexed_by(self, lexer: fn(&[u8]) -> Lexed) -> Self {
        Self { lexer_v1: Some(lexer), ..self }
    }

    pub(super) fn fingerprint_rules(&self) -> fingerprint::Rules {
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

    pub(super) fn shows_tests(&self, bytes: &[u8]) -> bool {
        self.test_signs.iter().any(|sign| memmem::find(bytes, sign.as_bytes()).is_some())
    }

    /// By name or by one of its extensions, in any letter case.
    pub fn called(name: &str) -> Option<&'static Self> {
        let by_name = LANGUAGES.iter().find(|language| language.name.eq_ignore_ascii_case(name));
        by_name.or_else(|| Self::listing(name, |language| language.extensions))
    }

    /// `overrides` pairs an extension, or a whole file name, with a language.
    pub fn of_file(
        file_name: &str,
        overrides: &[(String, &'static Self)],
    ) -> Option<&'static Self> {
        let overridden = overrides.iter().rev().find(|(ending, _)| {
            file_name
                .strip_suffix(ending.as_str())
                .is_some_and(|stem| stem.is_empty() || stem.ends_with('.'))
        });
        let stem = file_name.split_once('.').map_or(file_name, |(stem, _)| stem);
        let extension = file_name.rsplit_once('.').map_or("", |(_, extension)| extension);
        overridden
            .map(|(_, language)| *language)
            .or_else(|| Self::listing(extension, |language| language.extensions))
            .or_else(|| {
                Self::listing(stem, |language| language.file_names)
                    .filter(|_| !PROSE_EXTENSIONS.contains(&extension))
            })
    }

    pub fn of_script(bytes: &[u8]) -> Option<&'static Self> {
        let command = str::from_utf8(bytes[..line_end(bytes, 0)].strip_prefix(b"#!")?).ok()?;
        command.split_whitespace().filter_map(|word| word.rsplit('/').next()).find_map(|program| {
            let unversioned = program.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
            Self::listing(unversioned, |language| language.interpreters)
        })
    }

    fn listing(word: &str, list: fn(&Self) -> &'static [&'static str]) -> Option<&'static Self> {
        LANGUAGES
            .iter()
            .find(|language| list(language).iter().any(|entry| entry.eq_ignore_ascii_case(word)))
    }

    /// Whether a path below the root says, by convention, that it holds tests.
    pub fn is_test_path(&self, path: &str) -> bool {
        conventions::is_test_path(path, self.ecosystem)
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
