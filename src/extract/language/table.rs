//! The one table of languages.

use super::comments::*;
use super::definition::Language;
use crate::extract::fingerprint::Whitespace;
use crate::extract::lex::Syntax::{Custom, Rules};
use crate::extract::lex::{jsx, markup, sql, syntaxes, v1, yaml};
use crate::extract::test_code::{robot, scenarios};
use crate::extract::{grammar, items};
use crate::model::Ecosystem;
use crate::text::line_end;

// @req SCS-EXT-005
pub static LANGUAGES: &[Language] = &[
    Language::new("Rust", &["rs"], Rules(syntaxes::RUST))
        .parsed_by(&grammar::RUST, Ecosystem::Rust)
        .with_tuples()
        .with_test_signs(&["test]", "test(", "(test"]),
    Language::new("TypeScript", &["ts", "mts", "cts"], Rules(syntaxes::TYPESCRIPT))
        .parsed_by(&grammar::TYPESCRIPT, Ecosystem::JavaScript),
    Language::new("TSX", &["tsx"], Rules(syntaxes::JSX))
        .parsed_by(&grammar::TSX, Ecosystem::JavaScript)
        .with_resolving_lexer(jsx::lex),
    Language::new("JavaScript", &["js", "jsx", "mjs", "cjs"], Rules(syntaxes::JSX))
        .parsed_by(&grammar::JAVASCRIPT, Ecosystem::JavaScript)
        .with_resolving_lexer(jsx::lex)
        .run_by(&["node"]),
    Language::new("Python", &["py", "pyi"], Rules(syntaxes::PYTHON))
        .commented(&[HASH])
        .parsed_by(&grammar::PYTHON, Ecosystem::Python)
        .with_whitespace(Whitespace::Indented)
        .with_tuples()
        .run_by(&["python"]),
    Language::new("Go", &["go"], Rules(syntaxes::GO)).parsed_by(&grammar::GO, Ecosystem::Go),
    Language::new("Dart", &["dart"], Rules(syntaxes::DART))
        .parsed_by(&grammar::DART, Ecosystem::Dart)
        .with_tuples(),
    Language::new("C", &["c"], Rules(syntaxes::C))
        .commented(&[SLASHES, STARS])
        .parsed_by(&grammar::C, Ecosystem::C)
        .with_test_macros(),
    // A `.h` file may be C or C++, and the C++ grammar reads both.
    Language::new(
        "C++",
        &[
            "cpp", "cc", "cxx", "c++", "cppm", "ixx", "h", "hpp", "hh", "hxx", "h++", "inl", "ipp",
            "tpp", "tcc", "cu", "cuh", "ino",
        ],
        Rules(syntaxes::C),
    )
    .commented(&[SLASHES, STARS])
    .parsed_by(&grammar::CPP, Ecosystem::C)
    .with_test_macros(),
    Language::new("Java", &["java"], Rules(syntaxes::JAVA))
        .parsed_by(&grammar::JAVA, Ecosystem::Jvm)
        .with_test_signs(&["@Test"]),
    Language::new("Kotlin", &["kt", "kts"], Rules(syntaxes::KOTLIN))
        .parsed_by(&grammar::KOTLIN, Ecosystem::Jvm)
        .with_test_signs(&["@Test"]),
    Language::new("Swift", &["swift"], Rules(syntaxes::SWIFT))
        .parsed_by(&grammar::SWIFT, Ecosystem::Swift),
    Language::new("C#", &["cs"], Rules(syntaxes::CSHARP))
        .parsed_by(&grammar::CSHARP, Ecosystem::DotNet)
        .with_test_signs(&["[Fact", "[Theory", "[Test"])
        .with_v1_lexer(v1::csharp),
    Language::new("Ruby", &["rb", "rake"], Rules(syntaxes::RUBY))
        .commented(&[HASH])
        .parsed_by(&grammar::RUBY, Ecosystem::Ruby)
        .run_by(&["ruby"]),
    Language::new("PHP", &["php"], Custom(markup::php))
        .parsed_by(&grammar::PHP, Ecosystem::Php)
        .run_by(&["php"])
        .with_v1_lexer(v1::php),
    Language::new("YAML", &["yaml", "yml"], Custom(yaml::lex))
        .commented(&[IN_YAML])
        .for_data()
        .with_whitespace(Whitespace::Words)
        .with_v1_lexer(v1::yaml),
    Language::new("Helm", &["tpl", "gotmpl"], Custom(yaml::lex))
        .commented(&[IN_HELM])
        .for_data()
        .with_whitespace(Whitespace::Words)
        .with_v1_lexer(v1::yaml),
    Language::new("Shell", &["sh", "bash", "zsh", "ksh", "bats"], Rules(syntaxes::SHELL))
        .commented(&[IN_SHELL])
        .with_whitespace(Whitespace::Words)
        .run_by(&["sh", "bash", "zsh", "ksh", "dash", "ash"])
        .with_v1_lexer(v1::shell)
        .with_items(items::shell::items)
        .with_test_signs(&["@test"])
        .within(Ecosystem::Shell),
    Language::new("Dockerfile", &["dockerfile"], Rules(syntaxes::DOCKERFILE))
        .commented(&[HASH])
        .for_data()
        .with_whitespace(Whitespace::Words)
        .named(&["Dockerfile", "Containerfile"]),
    Language::new("Makefile", &["mk"], Rules(syntaxes::MAKEFILE))
        .commented(&[IN_MAKEFILE])
        .for_data()
        .with_whitespace(Whitespace::Words)
        .named(&["Makefile", "GNUmakefile"]),
    Language::new("TOML", &["toml"], Rules(syntaxes::TOML)).commented(&[HASH]).for_data(),
    Language::new("Terraform", &["tf", "tfvars", "hcl"], Rules(syntaxes::TERRAFORM))
        .commented(&[HASH]),
    Language::new("SQL", &["sql"], Custom(sql::lex))
        .commented(&[DASHES])
        .with_v1_lexer(v1::sql)
        .with_items(items::sql::items),
    Language::new("CSS", &["css"], Rules(syntaxes::CSS)).commented(&[IN_CSS]).for_data(),
    Language::new("SCSS", &["scss"], Rules(syntaxes::SCSS)).for_data(),
    Language::new("HTML", &["html", "htm"], Custom(markup::html))
        .commented(&IN_PAGES)
        .for_data()
        .with_v1_lexer(v1::html),
    Language::new("Vue", &["vue"], Custom(markup::vue)).commented(&IN_PAGES),
    Language::new("Svelte", &["svelte"], Custom(markup::svelte)).commented(&IN_PAGES),
    Language::new("Protobuf", &["proto"], Rules(syntaxes::PROTOBUF)),
    Language::new("Prisma", &["prisma"], Rules(syntaxes::PROTOBUF)),
    Language::new("Gherkin", &["feature"], Rules(syntaxes::GHERKIN))
        .commented(&[HASH])
        .with_keyword_blocks()
        .with_tag_lines()
        .with_scenarios(scenarios::gherkin, Ecosystem::Gherkin)
        .tested_in(&["*"]),
    Language::new("Robot", &["robot", "resource"], Rules(syntaxes::ROBOT))
        .commented(&[HASH])
        .with_keyword_blocks()
        .with_tag_lines()
        .with_scenarios(robot::outline, Ecosystem::Robot)
        .tested_in(&["*"]),
    Language::new("PowerShell", &["ps1", "psm1", "psd1"], Rules(syntaxes::POWERSHELL))
        .commented(&[HASH])
        .with_keyword_blocks()
        .with_whitespace(Whitespace::Words)
        .run_by(&["pwsh"])
        .tested_in(&["*.Tests.*", "*.tests.*"]),
    Language::new("Batch", &["bat", "cmd"], Rules(syntaxes::BATCH))
        .commented(&[CommentStyle::new("REM", "")])
        .with_whitespace(Whitespace::Words),
    Language::new("Jinja", &["j2", "jinja", "jinja2"], Rules(syntaxes::JINJA))
        .commented(&[IN_JINJA])
        .for_data()
        .with_keyword_blocks()
        .with_whitespace(Whitespace::Words),
    Language::new("Lua", &["lua"], Rules(syntaxes::LUA))
        .commented(&[DASHES])
        .with_keyword_blocks()
        .run_by(&["lua", "luajit"])
        .tested_in(&["spec/", "*_spec.*"]),
    Language::new("Scala", &["scala", "sc", "sbt"], Rules(syntaxes::SCALA))
        .with_keyword_blocks()
        .tested_in(JVM_TESTS),
    Language::new("Groovy", &["groovy", "gradle"], Rules(syntaxes::GROOVY))
        .with_keyword_blocks()
        .named(&["Jenkinsfile"])
        .run_by(&["groovy"])
        .tested_in(JVM_TESTS),
    Language::new("Elixir", &["ex", "exs"], Rules(syntaxes::ELIXIR))
        .commented(&[HASH])
        .with_keyword_blocks(),
    Language::new("Haskell", &["hs"], Rules(syntaxes::HASKELL))
        .commented(&[DASHES])
        .with_keyword_blocks()
        .with_whitespace(Whitespace::Words)
        .tested_in(&["*Spec.*", "*Test.*", "*Tests.*"]),
    Language::new("Zig", &["zig"], Rules(syntaxes::ZIG))
        .with_keyword_blocks()
        .with_test_signs(&["test \""])
        .with_items(items::zig::items),
    Language::new("Objective-C", &["m", "mm"], Rules(syntaxes::OBJECTIVE_C))
        .commented(&[SLASHES, PERCENT])
        .with_keyword_blocks()
        .tested_in(&["*Tests/", "*Test.*", "*Tests.*", "*Spec.*"]),
    Language::new("Ada", &["adb", "ads", "ada", "gpr"], Rules(syntaxes::ADA))
        .commented(&[DASHES])
        .with_keyword_blocks()
        .tested_in(&["*-test.*", "*-tests.*", "*-test_data*"]),
    Language::new("VHDL", &["vhd", "vhdl"], Rules(syntaxes::VHDL))
        .commented(&[DASHES])
        .with_keyword_blocks()
        .tested_in(TEST_BENCHES),
    Language::new("Verilog", &["v", "vh", "sv", "svh"], Rules(syntaxes::VERILOG))
        .with_keyword_blocks()
        .tested_in(TEST_BENCHES),
    Language::new("CMake", &["cmake"], Rules(syntaxes::CMAKE))
        .commented(&[HASH])
        .for_data()
        .with_whitespace(Whitespace::Words)
        .with_keyword_blocks()
        .named(&["CMakeLists.txt"]),
    Language::new("R", &["r"], Rules(syntaxes::R))
        .commented(&[HASH])
        .with_keyword_blocks()
        .run_by(&["Rscript"]),
    Language::new(
        "XML",
        &["xml", "xsd", "xsl", "xslt", "arxml", "xaml", "wsdl", "csproj", "plist"],
        Rules(syntaxes::XML),
    )
    .commented(&[IN_XML])
    .for_data(),
    // The five languages below have no extensions. `--language` selects one by what opens its
    // comments.
    Language::new("ML", &[], Rules(syntaxes::ML))
        .commented(&[CommentStyle::new("(*", "*)")])
        .with_keyword_blocks(),
    Language::new("Semicolon", &[], Rules(syntaxes::SEMICOLON))
        .commented(&[CommentStyle::new(";", "")])
        .with_keyword_blocks(),
    Language::new("Percent", &[], Rules(syntaxes::PERCENT))
        .commented(&[PERCENT])
        .with_keyword_blocks(),
    Language::new("Apostrophe", &[], Rules(syntaxes::APOSTROPHE))
        .commented(&[CommentStyle::new("'", "")])
        .with_keyword_blocks(),
    Language::new("Bang", &[], Rules(syntaxes::BANG))
        .commented(&[CommentStyle::new("!", "")])
        .with_keyword_blocks(),
];

const JVM_TESTS: &[&str] =
    &["it/", "*Test/", "*Test.*", "*Tests.*", "*Spec.*", "*Suite.*", "*IT.*"];
const TEST_BENCHES: &[&str] =
    &["tb/", "testbench/", "testbenches/", "tb_*", "*_tb.*", "*_testbench.*"];

/// `Dockerfile.md` is a document about a Dockerfile, and not a Dockerfile.
const PROSE_EXTENSIONS: [&str; 4] = ["md", "txt", "json", "dockerignore"];

impl Language {
    /// The language with this name or this extension, in any letter case.
    pub fn called(name: &str) -> Option<&'static Self> {
        let by_name = LANGUAGES.iter().find(|language| language.name.eq_ignore_ascii_case(name));
        by_name.or_else(|| Self::find_by(name, |language| language.extensions))
    }

    /// The language of a file, by its name. Each of `overrides` pairs an extension, or a whole file
    /// name, with a language.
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
            .or_else(|| Self::find_by(extension, |language| language.extensions))
            .or_else(|| Self::find_by(file_name, |language| language.file_names))
            .or_else(|| {
                if PROSE_EXTENSIONS.contains(&extension) {
                    return None;
                }
                Self::find_by(stem, |language| language.file_names)
            })
    }

    /// The language of a file, by its `#!` line: Python for `#!/usr/bin/env python3.12`.
    pub fn of_script(bytes: &[u8]) -> Option<&'static Self> {
        let command = str::from_utf8(bytes[..line_end(bytes, 0)].strip_prefix(b"#!")?).ok()?;
        command.split_whitespace().filter_map(|word| word.rsplit('/').next()).find_map(|program| {
            let unversioned = program.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
            Self::find_by(unversioned, |language| language.interpreters)
        })
    }

    fn find_by(word: &str, list: fn(&Self) -> &'static [&'static str]) -> Option<&'static Self> {
        LANGUAGES
            .iter()
            .find(|language| list(language).iter().any(|entry| entry.eq_ignore_ascii_case(word)))
    }
}
