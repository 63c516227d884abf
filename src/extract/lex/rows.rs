//! The comment and string syntax of each language family.

use super::rule::Rule::{Block, Line, NestingBlock, Quoted, Special};
use super::rule::{Quote, Rule};
use super::{shell, special};

pub const SLASHES: Rule = Line("//");
pub const HASH: Rule = Line("#");
pub const STARS: Rule = Block("/*", "*/");
pub const NESTING_STARS: Rule = NestingBlock("/*", "*/");
pub const DOUBLE: Rule = Quoted(Quote::new("\""));
pub const SINGLE: Rule = Quoted(Quote::new("'"));
pub const TRIPLE_DOUBLE: Rule = Quoted(Quote::long("\"\"\""));
pub const CHARACTER: Rule = Special("'", special::character);
pub const ESCAPE: Rule = Special("\\", special::escape);
pub const HASH_WORD: Rule = Special("#", special::hash_word);
pub const HEREDOC: Rule = Special("<", special::heredoc);
pub const URL: Rule = Special("(", special::url);
pub const TEMPLATE: Rule = Quoted(Quote::long("`").with_holes("${"));
pub const REGEX: Rule = Special("/", special::regex);

pub const RUST: &[Rule] = &[
    SLASHES,
    NESTING_STARS,
    Special("\"", special::rust_raw),
    Quoted(Quote::long("\"")),
    CHARACTER,
];

pub const TYPESCRIPT: &[Rule] = &[SLASHES, STARS, DOUBLE, SINGLE, TEMPLATE, REGEX];

pub const JSX: &[Rule] =
    &[SLASHES, STARS, DOUBLE, SINGLE, TEMPLATE, REGEX, Special("<", special::jsx)];

pub const PYTHON: &[Rule] = &[HASH, TRIPLE_DOUBLE, Quoted(Quote::long("'''")), DOUBLE, SINGLE];

pub const GO: &[Rule] = &[SLASHES, STARS, DOUBLE, SINGLE, Quoted(Quote::long("`").raw())];

pub const DART: &[Rule] = &[
    SLASHES,
    NESTING_STARS,
    Special("\"'", special::dart_raw),
    Quoted(Quote::long("\"\"\"").with_holes("${")),
    Quoted(Quote::long("'''").with_holes("${")),
    Quoted(Quote::new("\"").with_holes("${")),
    Quoted(Quote::new("'").with_holes("${")),
];

pub const EXPANSION: Rule = Special("$(", special::expansion);

pub const SHELL: &[Rule] = &[
    HASH_WORD,
    ESCAPE,
    Quoted(Quote::long("'").opened_by("$'")),
    Quoted(Quote::long("'").raw()),
    Quoted(Quote {
        comments_in_holes: true,
        shelter: Some(shell::sheltered_length),
        ..Quote::long("\"").with_holes("$(")
    }),
    Special("$(", shell::expansion),
    Special("{}", shell::plain_brace),
    Special("<", special::shell_heredoc),
    Special("ce", special::shell_case),
];

pub const DOCKERFILE: &[Rule] =
    &[HASH_WORD, ESCAPE, DOUBLE, Quoted(Quote::new("'").raw()), EXPANSION, HEREDOC];

pub const MAKEFILE: &[Rule] = &[HASH, ESCAPE, DOUBLE, Quoted(Quote::new("'").raw()), EXPANSION];

pub const TOML: &[Rule] =
    &[HASH, TRIPLE_DOUBLE, Quoted(Quote::long("'''").raw()), DOUBLE, Quoted(Quote::new("'").raw())];

pub const TERRAFORM: &[Rule] =
    &[HASH, SLASHES, STARS, Quoted(Quote::new("\"").with_holes("${")), HEREDOC];

pub const CSS: &[Rule] = &[STARS, DOUBLE, SINGLE, ESCAPE, URL];

pub const SCSS: &[Rule] = &[SLASHES, STARS, DOUBLE, SINGLE, ESCAPE, URL];

pub const PROTOBUF: &[Rule] = &[SLASHES, STARS, DOUBLE, SINGLE];

pub const C: &[Rule] = &[SLASHES, STARS, Special("\"", special::cpp_raw), DOUBLE, CHARACTER];

pub const JAVA: &[Rule] = &[SLASHES, STARS, TRIPLE_DOUBLE, DOUBLE, CHARACTER];

pub const KOTLIN: &[Rule] = &[
    SLASHES,
    NESTING_STARS,
    Quoted(Quote::long("\"\"\"").raw().with_holes("${")),
    Quoted(Quote::new("\"").with_holes("${")),
    Quoted(Quote::new("`").raw()),
    CHARACTER,
];

pub const SWIFT: &[Rule] = &[
    SLASHES,
    NESTING_STARS,
    Special("#", special::swift_raw),
    Quoted(Quote::long("\"\"\"").with_holes("\\(")),
    Quoted(Quote::new("\"").with_holes("\\(")),
];

pub const CSHARP: &[Rule] = &[
    SLASHES,
    STARS,
    Quoted(Quote::long("\"").opened_by("$@\"").raw().doubled().with_holes("{")),
    Quoted(Quote::long("\"").opened_by("@$\"").raw().doubled().with_holes("{")),
    Special("\"", special::csharp_raw),
    Special("$", special::csharp_prefix),
    Quoted(Quote::new("\"").opened_by("$\"").with_holes("{")),
    DOUBLE,
    CHARACTER,
];

pub const RUBY: &[Rule] = &[
    HASH,
    Special("=_", special::ruby_section),
    Special("?$", special::ruby_character),
    Special("%", special::ruby_percent),
    Quoted(Quote::long("\"").with_holes("#{")),
    Quoted(Quote::long("`").with_holes("#{")),
    Quoted(Quote::long("'")),
    Special("<", special::ruby_heredoc),
    REGEX,
];

pub const PHP: &[Rule] = &[
    Special("?#/", special::php),
    STARS,
    Quoted(Quote::long("\"")),
    Quoted(Quote::long("'")),
    Special("<", special::php_heredoc),
];
