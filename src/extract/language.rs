//! The one table of languages.

use super::fingerprint::Layout;
use super::grammar::{self, Grammar};
use super::lex::Syntax::{Custom, Rules};
use super::lex::{Syntax, markup, rows, yaml};
use crate::model::Naming;
use crate::text::line_end;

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
    /// Test files are called `*Test` or `*Tests`.
    pub(super) test_classes: bool,
}

// @req SCS-EXT-005
pub static LANGUAGES: &[Language] = &[
    Language::new("Rust", &["rs"], Rules(rows::RUST)).parsed_by(&grammar::RUST),
    Language::new("TypeScript", &["ts", "mts", "cts"], Rules(rows::TYPESCRIPT))
        .parsed_by(&grammar::TYPESCRIPT),
    Language::new("TSX", &["tsx"], Rules(rows::JSX)).parsed_by(&grammar::TSX),
    Language::new("JavaScript", &["js", "jsx", "mjs", "cjs"], Rules(rows::JSX))
        .parsed_by(&grammar::JAVASCRIPT)
        .run_by(&["node"]),
    Language::new("Python", &["py", "pyi"], Rules(rows::PYTHON))
        .parsed_by(&grammar::PYTHON)
        .laid_out(Layout::Indented)
        .run_by(&["python"]),
    Language::new("Go", &["go"], Rules(rows::GO)).parsed_by(&grammar::GO),
    Language::new("Dart", &["dart"], Rules(rows::DART)).parsed_by(&grammar::DART),
    Language::new("YAML", &["yaml", "yml"], Custom(yaml::lex)).laid_out(Layout::Words),
    Language::new("Helm", &["tpl", "gotmpl"], Custom(yaml::lex)).laid_out(Layout::Words),
    Language::new("Shell", &["sh", "bash", "zsh", "ksh", "bats"], Rules(rows::SHELL))
        .laid_out(Layout::Words)
        .run_by(&["sh", "bash", "zsh", "ksh", "dash", "ash"]),
    Language::new("Dockerfile", &["dockerfile"], Rules(rows::DOCKERFILE))
        .laid_out(Layout::Words)
        .named(&["Dockerfile", "Containerfile"]),
    Language::new("Makefile", &["mk"], Rules(rows::MAKEFILE))
        .laid_out(Layout::Words)
        .named(&["Makefile", "GNUmakefile"]),
    Language::new("TOML", &["toml"], Rules(rows::TOML)),
    Language::new("Terraform", &["tf", "tfvars", "hcl"], Rules(rows::TERRAFORM)),
    Language::new("SQL", &["sql"], Rules(rows::SQL)),
    Language::new("CSS", &["css"], Rules(rows::CSS)),
    Language::new("SCSS", &["scss"], Rules(rows::SCSS)),
    Language::new("HTML", &["html", "htm"], Custom(markup::html)),
    Language::new("Vue", &["vue"], Custom(markup::html)),
    Language::new("Svelte", &["svelte"], Custom(markup::svelte)),
    Language::new("Protobuf", &["proto"], Rules(rows::PROTOBUF)),
    Language::new("C", &["c", "h"], Rules(rows::C)),
    Language::new("C++", &["cpp", "cc", "cxx", "hpp", "hh", "hxx"], Rules(rows::C)),
    Language::new("Java", &["java"], Rules(rows::JAVA)).with_test_classes(),
    Language::new("Kotlin", &["kt", "kts"], Rules(rows::KOTLIN)).with_test_classes(),
    Language::new("Swift", &["swift"], Rules(rows::SWIFT)).with_test_classes(),
    Language::new("C#", &["cs"], Rules(rows::CSHARP)).with_test_classes(),
    Language::new("Ruby", &["rb", "rake"], Rules(rows::RUBY)).run_by(&["ruby"]),
    Language::new("PHP", &["php"], Custom(markup::php)).with_test_classes().run_by(&["php"]),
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
            test_classes: false,
        }
    }

    const fn parsed_by(self, grammar: &'static Grammar) -> Self {
        Self { grammar: Some(grammar), ..self }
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

    const fn with_test_classes(self) -> Self {
        Self { test_classes: true, ..self }
    }

    pub fn has_grammar(&self) -> bool {
        self.grammar.is_some()
    }

    pub fn naming(&self) -> Naming {
        self.grammar.map_or(Naming::Member, |grammar| grammar.naming)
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
    // @req SCS-EXT-003
    pub fn is_test_path(&self, path: &str) -> bool {
        let (folders, file) = path.rsplit_once('/').unwrap_or(("", path));
        folders.split('/').any(|folder| {
            ["test", "tests", "__tests__", "e2e", "integration_test"].contains(&folder)
        }) || ["test_", "test-", "tests."].iter().any(|start| file.starts_with(start))
            || ["_test.", "_tests.", ".test.", ".spec."].iter().any(|part| file.contains(part))
            || file == "conftest.py"
            || (self.test_classes && (file.contains("Test.") || file.contains("Tests.")))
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
