//! Finds the tests of C and C++. They are macros such as `TEST(Cart, Adds)`, which no grammar
//! knows.

use std::cell::LazyCell;

use super::attributes::leading_string;
use crate::extract::lex::brackets::{Brackets, DelimiterKind};
use crate::extract::lex::{ByteSet, Lexed, trailing_word};
use crate::extract::outline::{Item, Name, NameKind};
use crate::model::Spelling;

/// Which of a macro's arguments name its test.
#[derive(Clone, Copy)]
enum Arguments {
    /// `TEST(Cart, Adds)`
    GroupAndName,
    /// `BOOST_AUTO_TEST_CASE(adds)`
    Name,
    /// `TEST_CASE("adds")`. The runner reports the title with this prefix in front.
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

/// A file with one of these texts may have test macros.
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
pub fn items(text: &str, lexed: &Lexed) -> Vec<Item> {
    static PARENTHESIS: ByteSet = ByteSet::EMPTY.with(b"(");
    // Most files have no such macro, so the brackets are found only on first use.
    let brackets = LazyCell::new(|| Brackets::new(text.as_bytes(), lexed));
    let parentheses = lexed.find_in_code(text.as_bytes(), 0, &PARENTHESIS);
    parentheses.filter_map(|(at, _)| test_at(text, lexed, &brackets, at)).collect()
}

/// The test whose macro has its `(` at `at`, if there is one.
// @req SCS-EXT-003
fn test_at(
    text: &str,
    lexed: &Lexed,
    brackets: &LazyCell<Brackets, impl FnOnce() -> Brackets>,
    at: usize,
) -> Option<Item> {
    let before = text.as_bytes()[..at].trim_ascii_end();
    let word = trailing_word(before);
    forms(word).next()?;
    let start = before.len() - word.len();
    let arguments_end =
        brackets.from(at).first().filter(|open| open.range.start == at)?.closed_at?;
    let body = brackets
        .from(arguments_end)
        .first()
        .filter(|next| next.kind == DelimiterKind::Open(b'{'))?;
    if lexed.next_code(text.as_bytes(), arguments_end) != Some(body.range.start) {
        return None;
    }
    let arguments = text.get(at + 1..arguments_end - 1)?;
    let name = forms(word).find_map(|form| macro_name(form, arguments, start))?;
    Some(Item::test(start..body.closed_at.unwrap_or(text.len()), name))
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
            // GoogleTest reports `DISABLED_Adds`, and CTest reports the same test as `Adds`.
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
