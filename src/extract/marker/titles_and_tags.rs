//! Reads the references that a test has outside comments: in its title, attributes and tags.
//!
//! A string in its body, or in the data that it is run with, is never one.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;
use memchr::{memchr2_iter, memchr3_iter};

use super::FoundMarker;
use super::comments::{self, within};
use super::search::Hit;
use crate::extract::lex::{Class, is_word_byte, last_non_blank, trailing_word};
use crate::extract::limits::MAX_MARKERS;
use crate::extract::outline::Name;
use crate::extract::parsed_file::Source;
use crate::extract::test_code::is_titled_macro;
use crate::model::{Ecosystem, Reference, ReferenceForm, id};

pub const ATTRIBUTE: &str = "attribute";
pub const TAG: &str = "tag";
const MAX_ATTRIBUTE_BYTES: usize = 1000;
const MAX_ID_BYTES: usize = 120;
/// Parts of the names of attributes whose arguments are data, or say why a test does not run.
const NOT_TAGS: [&str; 24] = [
    "param", "data", "source", "case", "value", "with", "argument", "row", "each", "example",
    "given", "when", "then", "patch", "mock", "fixture", "skip", "xfail", "disable", "ignore",
    "suppress", "sql", "setting", "panic",
];

/// What a test's title follows, where no grammar says so.
const TITLED: [&str; 9] =
    ["test", "it", "describe", "context", "test_that", "def", "scenario", "property", "it should"];
/// What a tag follows in RSpec, ExUnit and Pester.
const TAG_KEYS: [&str; 4] = ["req: ", "requirement: ", "-Tag ", "-Tags "];

/// A string that is an argument of an attribute.
pub struct Argument {
    /// Without its quotes.
    pub content: Range<usize>,
    /// The attribute is called `req` or the like, so that `1.1` is no version.
    names_requirement: bool,
}

/// The arguments of attributes that could be ids. Cheap, and blind to comments and strings.
// @req SCS-EXT-010
pub fn arguments(bytes: &[u8], ecosystem: Option<Ecosystem>) -> Vec<Argument> {
    let mut found = Vec::new();
    let mut read_until = 0;
    for start in attribute_starts(bytes, ecosystem) {
        if start >= read_until && found.len() < MAX_MARKERS {
            let near = &bytes[..bytes.len().min(start + MAX_ATTRIBUTE_BYTES)];
            read_until = read_attributes(near, start, &mut found);
        }
    }
    found
}

/// Where an attribute leads its line, in order. Every test file is searched for these.
fn attribute_starts(bytes: &[u8], ecosystem: Option<Ecosystem>) -> Vec<usize> {
    static PYTEST_MARK: LazyLock<Finder> = LazyLock::new(|| Finder::new("pytestmark"));
    let sign = if ecosystem == Some(Ecosystem::DotNet) { b'[' } else { b'@' };
    let signs = memchr3_iter(b'@', b'#', sign, bytes);
    let signs = signs.filter(|&at| bytes[at] != b'#' || bytes[at..].starts_with(b"#["));
    let leads_line = |&at: &usize| last_non_blank(&bytes[..at]).is_none_or(|byte| byte == b'\n');
    let mut starts: Vec<_> = signs.chain(PYTEST_MARK.find_iter(bytes)).filter(leads_line).collect();
    starts.sort_unstable();
    starts
}

/// Reads on to the first end of a line outside brackets, and says where that is.
fn read_attributes(bytes: &[u8], mut at: usize, found: &mut Vec<Argument>) -> usize {
    // The name before each open parenthesis. Other brackets have none.
    let mut open: Vec<Option<String>> = Vec::new();
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\n' if open.is_empty() => break,
            b'(' => {
                open.push(Some(String::from_utf8_lossy(trailing_word(&bytes[..at])).to_lowercase()))
            }
            b'{' if open.is_empty() => break,
            b'[' | b'{' => open.push(None),
            b')' | b']' | b'}' => drop(open.pop()),
            b'"' | b'\'' => {
                let Some(length) =
                    bytes[at + 1..].iter().position(|&end| end == byte || end == b'\n')
                else {
                    break;
                };
                let content = at + 1..at + 1 + length;
                at = content.end;
                let names: Vec<_> = open.iter().flatten().collect();
                let names_requirement = names.iter().any(|name| is_about_requirements(name));
                let is_data = |name: &&String| {
                    !is_about_requirements(name) && NOT_TAGS.iter().any(|part| name.contains(part))
                };
                let is_tag = !names.is_empty() && !names.iter().any(is_data);
                let may_cite = bytes[content.clone()]
                    .iter()
                    .any(|byte| byte.is_ascii_digit() || b"-._@".contains(byte));
                if is_tag && (names_requirement || may_cite) {
                    found.push(Argument { content, names_requirement });
                }
            }
            _ => {}
        }
        at += 1;
    }
    at
}

fn is_about_requirements(name: &str) -> bool {
    ["req", "reqs", "satisfies", "verifies", "implements"].contains(&name)
        || name.starts_with("requirement")
}

/// The ids that are written as tags: `@FR-1` in a string, `"[FR-1]"`, or `req: "FR-1"`.
pub fn tags(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
    static KEYS: LazyLock<[Finder; TAG_KEYS.len()]> = LazyLock::new(|| TAG_KEYS.map(Finder::new));
    let id_at = |start: usize| {
        let rest = bytes.get(start..bytes.len().min(start + MAX_ID_BYTES))?;
        let length =
            rest.iter().take_while(|&&byte| is_word_byte(byte) || b"-.".contains(&byte)).count();
        let is_id = rest.first().is_some_and(u8::is_ascii_uppercase)
            && rest[..length].iter().any(u8::is_ascii_digit);
        (is_id && rest.get(length) != Some(&b'(')).then_some(start..start + length)
    };
    let signed = memchr2_iter(b'@', b'[', bytes).filter(|&at| match bytes[at] {
        b'@' => matches!(bytes[..at].last(), Some(b' ' | b'"' | b'\'' | b'`')),
        _ => matches!(bytes[..at].last(), Some(b'"' | b']')),
    });
    let keyed = KEYS.iter().flat_map(|key| key.find_iter(bytes).map(|at| at + key.needle().len()));
    signed.chain(keyed).filter_map(move |at| id_at(at + 1))
}

/// The references of the tests in `source`. Whether each is in test code is for the caller to say.
// @req SCS-EXT-010
pub fn find(source: &Source, hits: &[Hit]) -> Vec<FoundMarker> {
    let Source { text, lexed, language, .. } = *source;
    let mut found = Vec::new();
    for Argument { content, names_requirement } in arguments(text.as_bytes(), language.ecosystem) {
        let is_whole_string = literal_at(source, content.start)
            .is_some_and(|literal| content.start - literal.start <= "r\"".len());
        let Some(argument) = text
            .get(content.clone())
            .filter(|_| is_whole_string && source.outline.comment_at(content.start).is_none())
        else {
            continue;
        };
        found.extend(comments::in_line(&[(content.start, argument)], hits));
        let is_list =
            argument.split([',', ' ']).all(|word| word.is_empty() || id::looks_like_id(word))
                || !argument.contains(' ');
        if names_requirement || (is_list && argument.contains(char::is_alphabetic)) {
            found.push(FoundMarker::new(
                content.start,
                ATTRIBUTE,
                Reference::new(argument, ReferenceForm::List),
            ));
        }
    }
    let mut read_until = 0;
    for hit in hits.iter().filter(|hit| lexed.class_at(hit.at) == Some(Class::Literal)) {
        let Some(title) = literal_at(source, hit.at)
            .filter(|literal| literal.start >= read_until && is_title(source, literal))
        else {
            continue;
        };
        read_until = title.end;
        // Its own quotes mark no example.
        let content = text[title.clone()].trim_matches(['"', '\'', '`']);
        let start = title.start + text[title.clone()].find(content).unwrap_or_default();
        found.extend(comments::in_line(&[(start, content)], within(hits, &title)));
    }
    for tag in tags(text.as_bytes()) {
        if found.len() >= MAX_MARKERS {
            break;
        }
        let is_tag = literal_at(source, tag.start).is_some_and(|literal| {
            (is_title(source, &literal) && text[..tag.start].ends_with('@'))
                || is_in_tag_option(source, &literal)
                || follows_title(source, &literal)
        });
        found.extend(
            text.get(tag.clone()).filter(|_| is_tag).map(|id| {
                FoundMarker::new(tag.start, TAG, Reference::new(id, ReferenceForm::List))
            }),
        );
    }
    found
}

fn literal_at(source: &Source, offset: usize) -> Option<Range<usize>> {
    let span = source.lexed.from(offset).first()?;
    (span.class == Class::Literal && span.range.start <= offset).then(|| span.range.clone())
}

/// The first string of a titled test, or a function's name in backticks.
fn is_title(source: &Source, literal: &Range<usize>) -> bool {
    if !source.language.has_grammar() {
        return TITLED.iter().any(|word| {
            line_before(source, literal).trim_end_matches(['(', ' ']).eq_ignore_ascii_case(word)
        });
    }
    let Some(item) = source.outline.items_at(literal.start).next() else { return false };
    let Some(name) = item.name.as_ref().filter(|name| !name.is_disabled) else { return false };
    let is_first = || {
        source
            .lexed
            .from(item.range.start)
            .iter()
            .find(|span| span.class == Class::Literal)
            .is_some_and(|span| span.range == *literal)
    };
    literal.contains(&name.at) || (name.is_title() && is_first() && name.at <= literal.start)
}

fn line_before<'a>(source: &Source<'a>, literal: &Range<usize>) -> &'a str {
    source.text[source.lines.around(literal.start).start..literal.start].trim_start()
}

/// `it "adds", req: "FR-1"`, `TEST_CASE("adds", "[FR-1]")`, or ExUnit's `@tag req: "FR-1"`.
fn follows_title(source: &Source, literal: &Range<usize>) -> bool {
    let before = line_before(source, literal);
    let first = id::leading_word(before.trim_start_matches('@'));
    if is_titled_macro(first) {
        return before.trim_end().ends_with(',') && !before.contains('{');
    }
    let opens_test =
        TITLED.iter().chain(&["tag", "moduletag"]).any(|word| word.eq_ignore_ascii_case(first));
    let is_keyed = TAG_KEYS.iter().any(|key| before.ends_with(key));
    opens_test && is_keyed && !before.contains(['{', '>'])
}

/// `test("adds", { tag: ["@FR-1"] }, …)`.
fn is_in_tag_option(source: &Source, literal: &Range<usize>) -> bool {
    let item = source
        .outline
        .items_at(literal.start)
        .next()
        .filter(|item| item.name.as_ref().is_some_and(Name::is_title));
    let before =
        item.and_then(|item| source.text.get(item.range.start..literal.start)).unwrap_or_default();
    let options = before
        .rsplit_once('{')
        .filter(|(call, _)| !call.contains(['{', '>']))
        .map_or("", |(_, options)| options);
    options.contains("tag:") || options.contains("tags:")
}

/// The tags of Gherkin and Robot Framework, whose lines the lexer has taken for comments.
// @req SCS-EXT-010
pub fn in_tag_lines(source: &Source) -> Vec<FoundMarker> {
    let mut found = Vec::new();
    for comment in &source.outline.comments {
        let line = &source.text[comment.range.clone()];
        let end = memchr2_iter(b'#', b'\n', line.as_bytes()).next().unwrap_or(line.len());
        let is_tag_line = line.starts_with('@')
            || line[..end].split("  ").next().is_some_and(|setting| setting.contains("Tags"));
        let room = MAX_MARKERS - found.len();
        for tag in line[..end].split_whitespace().filter(|_| is_tag_line).take(room) {
            // `@requirement:FR-1` and `@req-FR-1` hold theirs after a prefix.
            let id = tag.trim_start_matches('@');
            let unprefixed = id
                .split_once([':', '=', '-', '_'])
                .filter(|(prefix, _)| is_about_requirements(prefix))
                .map(|(_, id)| id);
            let offset = comment.range.start + (tag.as_ptr().addr() - line.as_ptr().addr());
            let reference = Reference::new(unprefixed.unwrap_or(id), ReferenceForm::List);
            found.push(FoundMarker {
                block: comment.range.clone(),
                ..FoundMarker::new(offset, TAG, reference)
            });
        }
    }
    found
}
