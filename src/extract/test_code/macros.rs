//! Tests that no grammar sees as such: the macros of C and C++, and the blocks of Bats.

use std::cell::LazyCell;
use std::ops::Range;

use super::attributes::leading_string;
use crate::extract::lex::brackets::{Brackets, Kind, Token};
use crate::extract::lex::{ByteSet, Lexed, trailing_word};
use crate::extract::outline::{Item, Name, NameKind};
use crate::model::Spelling;
use crate::text::line_end;

/// Which of a macro's arguments name its test.
#[derive(Clone, Copy)]
enum Arguments {
    /// `TEST(Cart, Adds)`
    GroupAndName,
    /// `BOOST_AUTO_TEST_CASE(adds)`
    Name,
    /// `TEST_CASE("adds")`, which the runner reports after this prefix.
    Title(&'static str),
}

#[rustfmt::skip]
const MACROS: &[(&[&str], Arguments)] = &[
    (&["TEST", "TEST_F", "TEST_P", "TYPED_TEST", "TYPED_TEST_P", "GTEST_TEST", "IGNORE_TEST", "ZTEST", "ZTEST_F", "Test"], Arguments::GroupAndName),
    (&["BOOST_AUTO_TEST_CASE", "BOOST_FIXTURE_TEST_CASE", "BOOST_DATA_TEST_CASE", "START_TEST", "TEST", "TEST_METHOD"], Arguments::Name),
    (&["TEST_CASE", "TEST_CASE_METHOD", "TEST_CASE_FIXTURE", "SECTION", "DYNAMIC_SECTION", "SUBCASE"], Arguments::Title("")),
    (&["TEMPLATE_TEST_CASE", "TEMPLATE_TEST_CASE_METHOD", "TEMPLATE_LIST_TEST_CASE", "TEMPLATE_PRODUCT_TEST_CASE"], Arguments::Title("")),
    (&["SCENARIO", "SCENARIO_METHOD"], Arguments::Title("Scenario: ")),
    (&["GIVEN"], Arguments::Title("Given: ")),
    (&["WHEN"], Arguments::Title("When: ")),
    (&["THEN"], Arguments::Title("Then: ")),
    (&["AND_GIVEN"], Arguments::Title("And given: ")),
    (&["AND_WHEN"], Arguments::Title("And when: ")),
    (&["AND_THEN"], Arguments::Title("And: ")),
];

/// What shows that a file may hold such tests.
pub const SIGNS_OF_MACROS: &[&str] = &[
    "gtest",
    "gmock",
    "TEST(",
    "TEST (",
    "TEST_F(",
    "TEST_F (",
    "TEST_P(",
    "TEST_P (",
    "TEST_CASE",
    "TEST_METHOD(",
    "SCENARIO",
    "\nTest(",
];

/// Each `MACRO(…) { … }` that defines a test.
// @req SCS-EXT-003
pub fn macros(text: &str, lexed: &Lexed) -> Vec<Item> {
    static PARENTHESIS: ByteSet = ByteSet::EMPTY.with(b"(");
    // Most files have no such macro.
    let brackets = LazyCell::new(|| Brackets::new(text.as_bytes(), lexed));
    let test = |(at, _)| {
        let before = text.as_bytes()[..at].trim_ascii_end();
        let word = trailing_word(before);
        forms(word).next()?;
        let start = before.len() - word.len();
        let arguments_end =
            brackets.from(at).first().filter(|open| open.range.start == at)?.closed_at?;
        let body =
            brackets.from(arguments_end).first().filter(|next| next.kind == Kind::Open(b'{'))?;
        if lexed.next_code(text.as_bytes(), arguments_end) != Some(body.range.start) {
            return None;
        }
        let arguments = text.get(at + 1..arguments_end - 1)?;
        let name = forms(word).find_map(|form| macro_name(form, arguments, start))?;
        Some(test_item(start..body.closed_at.unwrap_or(text.len()), name))
    };
    lexed.find_in_code(text.as_bytes(), 0, &PARENTHESIS).filter_map(test).collect()
}

/// Whether `word` is a macro such as `SCENARIO`, whose title may be followed by tags.
pub fn is_titled_macro(word: &str) -> bool {
    forms(word.as_bytes()).any(|form| matches!(form, Arguments::Title(_)))
}

fn forms(word: &[u8]) -> impl Iterator<Item = Arguments> {
    let rows =
        MACROS.iter().filter(move |(names, _)| names.iter().any(|name| name.as_bytes() == word));
    rows.map(|&(_, form)| form)
}

fn macro_name(form: Arguments, arguments: &str, at: usize) -> Option<Name> {
    let mut words = arguments.split(',').map(str::trim);
    let mut word =
        || words.next().filter(|word| word.chars().all(|c| c.is_alphanumeric() || c == '_'));
    Some(match form {
        Arguments::Name => Name::new(word()?, NameKind::Test, at),
        Arguments::GroupAndName => {
            let group = word()?;
            let own = word()?;
            // CTest drops the prefix that GoogleTest keeps.
            let spellings =
                [own, own.trim_start_matches("DISABLED_")].map(Spelling::literal).into();
            Name {
                spellings,
                group: Some(group.into()),
                ..Name::new(format!("{group}.{own}"), NameKind::Test, at)
            }
        }
        Arguments::Title(prefix) => {
            let title = leading_string(&arguments[arguments.find('"')?..])?;
            let mut pieces = vec![format!("{prefix}{title}")];
            if arguments.contains("<<") {
                pieces.push(String::new());
            }
            Name { spellings: vec![Spelling(pieces)], ..Name::new(title, NameKind::Test, at) }
        }
    })
}

/// Each `@test "title" { … }`, and each function with `# @test` after its brace.
// @req SCS-EXT-003
pub fn bats(text: &str, brackets: &Brackets) -> Vec<Item> {
    if !text.contains("@test") {
        return Vec::new();
    }
    let test = |open: &Token| {
        let line_start = text[..open.range.start].rfind('\n').map_or(0, |at| at + 1);
        let header = text[line_start..open.range.start].trim();
        let after = text[open.range.end..line_end(text.as_bytes(), open.range.end)].trim();
        let title = match header.strip_prefix("@test ").map(str::trim) {
            Some(title) => leading_string(title).unwrap_or_else(|| title.trim_matches('\'').into()),
            None if after.trim_start_matches(['#', ' ']) == "@test" => {
                header.trim_start_matches("function ").trim_end_matches("()").trim().into()
            }
            None => return None,
        };
        Some(test_item(line_start..open.closed_at?, Name::new(title, NameKind::Test, line_start)))
    };
    brackets
        .tokens
        .iter()
        .filter(|token| token.kind == Kind::Open(b'{') && token.depth == 1)
        .filter_map(test)
        .collect()
}

fn test_item(range: Range<usize>, name: Name) -> Item {
    Item { test: true, ..Item::plain(range, Some(name)) }
}
