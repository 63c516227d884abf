//! The comment and string syntax of each language family.

use super::rule::Quote;
use super::rule::Rule::{self, Block, Line, NestingBlock, Quoted, Special};
use super::{lines, shell, special};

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

pub const PYTHON: &[Rule] = &[HASH, TRIPLE_DOUBLE, TRIPLE_SINGLE, DOUBLE, SINGLE];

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
        protected_length: Some(shell::protected_length),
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

const DASHES: Rule = Line("--");
const TRIPLE_SINGLE: Rule = Quoted(Quote::long("'''"));
/// A string in which the only escape is a second quote.
const DOUBLED: Rule = Quoted(Quote::new("\"").raw().doubled());
const XML_COMMENT: Rule = Block("<!--", "-->");

pub const GHERKIN: &[Rule] = &[
    Special("#@", lines::whole_line),
    Quoted(Quote::long("\"\"\"").raw()),
    Quoted(Quote::long("```").raw()),
];

pub const ROBOT: &[Rule] = &[HASH_WORD, Special("[TFD", lines::robot_setting)];

pub const POWERSHELL: &[Rule] = &[
    Block("<#", "#>"),
    HASH_WORD,
    Quoted(Quote::long("\n\"@").raw().opened_by("@\"")),
    Quoted(Quote::long("\n'@").raw().opened_by("@'")),
    Quoted(Quote {
        protected_length: Some(|rest| rest.starts_with(b"`").then_some(2)),
        ..Quote::long("\"").raw().doubled().with_holes("$(")
    }),
    Quoted(Quote::long("'").raw().doubled()),
];

pub const BATCH: &[Rule] = &[Special("rR@:", lines::batch_remark)];

/// Jinja's own comments, and the most common comments of the files that it generates.
pub const JINJA: &[Rule] = &[
    Block("{#", "#}"),
    Quoted(Quote::new("}}").raw().opened_by("{{")),
    Quoted(Quote::long("endraw").raw().opened_by("{% raw")),
    XML_COMMENT,
    Special("#", lines::whole_line),
];

pub const LUA: &[Rule] = &[Special("-[", lines::long_bracket), DASHES, DOUBLE, SINGLE];

pub const SCALA: &[Rule] = &[
    SLASHES,
    NESTING_STARS,
    Quoted(Quote::long("\"\"\"").raw()),
    Quoted(Quote::new("\"").opened_by("s\"").with_holes("${")),
    DOUBLE,
    CHARACTER,
];

pub const GROOVY: &[Rule] = &[
    SLASHES,
    STARS,
    TRIPLE_DOUBLE,
    TRIPLE_SINGLE,
    Quoted(Quote::new("\"").with_holes("${")),
    SINGLE,
    REGEX,
];

pub const ELIXIR: &[Rule] = &[
    HASH,
    Block("@doc \"\"\"", "\"\"\""),
    Block("@moduledoc \"\"\"", "\"\"\""),
    Special("?", lines::elixir_character),
    TRIPLE_DOUBLE,
    TRIPLE_SINGLE,
    Special("~", lines::elixir_sigil),
    Quoted(Quote::long("\"").with_holes("#{")),
    SINGLE,
];

pub const HASKELL: &[Rule] =
    &[NestingBlock("{-", "-}"), Special("-", lines::haskell_comment), DOUBLE, CHARACTER];

pub const ZIG: &[Rule] = &[SLASHES, Special("\\", lines::zig_string), DOUBLE, CHARACTER];

/// MATLAB files end in `.m` too. No line of Objective-C starts with `%`, so such a line is a MATLAB
/// comment.
pub const OBJECTIVE_C: &[Rule] =
    &[SLASHES, STARS, DOUBLE, CHARACTER, Special("%", lines::whole_line)];

pub const ADA: &[Rule] = &[DASHES, DOUBLED, CHARACTER];

pub const VHDL: &[Rule] = &[DASHES, STARS, DOUBLED, CHARACTER];

pub const VERILOG: &[Rule] = &[SLASHES, STARS, DOUBLE];

pub const CMAKE: &[Rule] =
    &[Special("#[", lines::long_bracket), HASH, ESCAPE, Quoted(Quote::long("\""))];

pub const R: &[Rule] = &[
    HASH,
    Quoted(Quote::long(")\"").raw().opened_by("r\"(")),
    Quoted(Quote::long("\"")),
    Quoted(Quote::long("'")),
    Quoted(Quote::new("`")),
];

pub const XML: &[Rule] = &[XML_COMMENT, Quoted(Quote::long("]]>").raw().opened_by("<![CDATA["))];

pub const ML: &[Rule] = &[NestingBlock("(*", "*)"), SLASHES, DOUBLE];

pub const SEMICOLON: &[Rule] = &[Line(";"), DOUBLE];

pub const PERCENT: &[Rule] = &[Line("%"), DOUBLE];

pub const APOSTROPHE: &[Rule] = &[Line("'"), DOUBLED];

pub const BANG: &[Rule] = &[Line("!"), DOUBLED, Quoted(Quote::new("'").raw().doubled())];
