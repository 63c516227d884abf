//! Reads the attributes in front of a function or class, to see whether it is a test and what
//! runners call it.
//!
//! We read the text and not the syntax tree. `@Test`, `[Fact]` and `#[test]` look alike, but every
//! grammar has different nodes for them.

use crate::model::Spelling;

const TEST_ENDINGS: [&str; 9] = [
    "test",
    "fact",
    "theory",
    "testcase",
    "test_case",
    "testcasesource",
    "testmethod",
    "testfactory",
    "testtemplate",
];
const HOOK_STARTS: [&str; 2] = ["before", "after"];
const HOOK_PARTS: [&str; 5] = ["setup", "teardown", "initialize", "cleanup", "fixture"];

/// Whether the attributes in `header` mark a test. `@ParameterizedTest` and `[Theory]` do.
/// `@BeforeTest` and `@VisibleForTesting` do not.
pub fn mark_test(header: &str) -> bool {
    !mark_hook(header)
        && names(header).any(|name| TEST_ENDINGS.iter().any(|ending| name.ends_with(ending)))
}

/// `@AfterEach` and `[OneTimeSetUp]` mark a hook. NUnit's time limit `[CancelAfter]` does not.
pub fn mark_hook(header: &str) -> bool {
    names(header).any(|name| {
        HOOK_STARTS.iter().any(|start| name.starts_with(start))
            || HOOK_PARTS.iter().any(|part| name.contains(part))
    })
}

/// Whether the attributes switch a test off, as `#[ignore]` and `@pytest.mark.skip` do.
pub fn mark_skipped(header: &str) -> bool {
    names(header).any(|name| ["ignore", "disabled", "skip"].contains(&name.as_str()))
}

/// The names of the attributes, in lower case and without their paths: `test` for
/// `@org.junit.Test`.
fn names(header: &str) -> impl Iterator<Item = String> {
    header.split(['@', '[']).skip(1).filter_map(|rest| {
        let path = rest.split(|c: char| !c.is_alphanumeric() && !"_.:\\".contains(c)).next()?;
        Some(path.rsplit(['.', ':', '\\']).next()?.to_lowercase())
    })
}

/// The names that a runner may report instead of the item's own: `adds two` for
/// `@DisplayName("adds two")`.
pub fn display_names(header: &str) -> Vec<Spelling> {
    let given = ["DisplayName", "TestName"].into_iter().flat_map(|key| strings_after(header, key));
    let mut names: Vec<_> = given.map(Spelling::literal).collect();
    // JUnit names each run of these tests by a template. The second string is the default template.
    let templates = [
        ("ParameterizedTest", "[{index}] {arguments}"),
        ("RepeatedTest", "repetition {n} of {total}"),
    ];
    for (attribute, default) in templates {
        if let Some((_, rest)) = header.split_once(attribute) {
            let given = strings_after(rest, "name").next();
            names.push(template(given.as_deref().unwrap_or(default)));
        }
    }
    names
}

/// The string in each `key("…")`, `key = "…"` or `key: "…"`.
fn strings_after(header: &str, key: &str) -> impl Iterator<Item = String> {
    header.split(key).skip(1).filter_map(|rest| {
        leading_string(rest.trim_start_matches(|c: char| c.is_whitespace() || "(=:".contains(c)))
    })
}

/// The content of the double-quoted string that `text` starts with.
pub fn leading_string(text: &str) -> Option<String> {
    let content = text.strip_prefix('"')?;
    let mut is_escaped = false;
    let length = content.find(|c| {
        let closes = c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        closes
    })?;
    Some(unescape(&content[..length]))
}

fn template(text: &str) -> Spelling {
    let pieces =
        text.split('{').map(|piece| piece.split_once('}').map_or(piece, |(_, after)| after));
    Spelling(pieces.map(|piece| piece.replace("''", "'")).collect())
}

/// Resolves the backslash escapes that most languages share: `\"` becomes `"`, and `\n` a space.
pub fn unescape(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        plain.push_str(before);
        let unicode = after
            .strip_prefix('u')
            .and_then(|digits| u32::from_str_radix(digits.get(..4)?, 16).ok());
        let (meaning, length) = match (unicode.and_then(char::from_u32), after.chars().next()) {
            (Some(c), _) => (c, "u0000".len()),
            (_, Some('n' | 'r' | 't')) => (' ', 1),
            (_, Some(c @ ('"' | '\'' | '`' | '\\' | '$' | '#'))) => (c, 1),
            _ => ('\\', 0),
        };
        plain.push(meaning);
        rest = &after[length..];
    }
    plain + rest
}
