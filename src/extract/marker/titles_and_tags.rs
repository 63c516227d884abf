//! Reads the markers that a test has outside comments: in its title, its attributes and its tags.
//!
//! `@Tag("FR-1")` and `it("adds @FR-1", …)` both refer to `FR-1`. A string in the test's body, or
//! in the data that the test runs with, is never a marker.

use std::ops::Range;
use std::sync::LazyLock;

use memchr::memchr2_iter;
use memchr::memmem::Finder;

use super::FoundMarker;
use super::attributes::{self, Argument, ArgumentRole, is_about_requirements};
use super::comments::{self, within};
use super::ids_in_titles::{self, MAX_ID_BYTES};
use super::search::Hit;
use crate::extract::language::Language;
use crate::extract::lex::{Class, is_word_byte};
use crate::extract::limits::MAX_MARKERS;
use crate::extract::outline::{Item, Name};
use crate::extract::parsed_file::ParsedFile;
use crate::extract::test_code::macros::is_titled_macro;
use crate::extract::test_code::robot;
use crate::model::{Reference, ReferenceForm, id};

pub const ATTRIBUTE: &str = "attribute";
pub const TAG: &str = "tag";
pub const TITLE: &str = "title";

/// In a language without a grammar, a string after one of these words is a test's title.
const TITLED: [&str; 10] = [
    "test",
    "@test",
    "it",
    "describe",
    "context",
    "test_that",
    "def",
    "scenario",
    "property",
    "it should",
];
/// In RSpec, ExUnit and Pester, a string after one of these is a tag.
const TAG_KEYS: [&str; 4] = ["req: ", "requirement: ", "-Tag ", "-Tags "];

/// The ranges of ids that are written as tags: `@FR-1` in a string, `"[FR-1]"`, or `req: "FR-1"`.
fn tags(bytes: &[u8]) -> impl Iterator<Item = Range<usize>> {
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

/// The offsets at which a string may hold a marker that has no marker word. Outside test code, only
/// an attribute can.
pub fn candidates<'b>(
    bytes: &'b [u8],
    language: &Language,
    may_hold_tests: bool,
) -> impl Iterator<Item = usize> + use<'b> {
    let arguments = attributes::arguments(bytes, language.ecosystem, may_hold_tests);
    let in_tests =
        may_hold_tests.then(|| tags(bytes).chain(ids_in_titles::candidates(bytes, language)));
    let ranges = arguments.into_iter().map(|argument| argument.content);
    ranges.chain(in_tests.into_iter().flatten()).map(|range| range.start)
}

/// The markers in attributes, titles and tags. The caller checks those that need a test.
// @req SCS-EXT-010
pub fn find(file: &ParsedFile, hits: &[Hit], may_hold_tests: bool) -> Vec<FoundMarker> {
    let mut found = in_attributes(file, hits, may_hold_tests);
    if may_hold_tests {
        found.extend(in_titles(file, hits).into_iter().map(on_test));
        let room = MAX_MARKERS.saturating_sub(found.len());
        found.extend(in_tags(file).chain(leading_titles(file)).take(room).map(on_test));
    }
    found
}

fn on_test(marker: FoundMarker) -> FoundMarker {
    FoundMarker { needs_test: true, ..marker }
}

/// `@Tag("FR-1")`, or a whole marker such as `@DisplayName("@req FR-1")`.
// @req SCS-EXT-010, SCS-EXT-015
fn in_attributes(file: &ParsedFile, hits: &[Hit], may_hold_tests: bool) -> Vec<FoundMarker> {
    let ParsedFile { text, language, .. } = *file;
    let mut found = Vec::new();
    let arguments = attributes::arguments(text.as_bytes(), language.ecosystem, may_hold_tests);
    for Argument { content, role, is_marker } in arguments {
        let is_whole_string = literal_at(file, content.start)
            .is_some_and(|literal| content.start - literal.start <= "r\"".len());
        if !is_whole_string || file.outline.comment_at(content.start).is_some() {
            continue;
        }
        let Some(argument) = text.get(content.clone()) else { continue };
        found
            .extend(comments::in_line(&[(content.start, argument)], hits).into_iter().map(on_test));
        if role == ArgumentRole::Title {
            let ids = ids_in_titles::in_title(text.as_bytes(), content.clone());
            found.extend(ids.map(|ids| on_test(in_title(text, ids))));
        }
        // `"FR-1, FR-2"` may be a list of ids. `"adds two items"` is not.
        let is_list =
            argument.split([',', ' ']).all(|word| word.is_empty() || id::looks_like_id(word))
                || !argument.contains(' ');
        if role == ArgumentRole::Requirement || (is_list && argument.contains(char::is_alphabetic))
        {
            let reference = Reference::new(argument, ReferenceForm::List);
            found.push(FoundMarker {
                needs_test: !is_marker,
                ..FoundMarker::new(content.start, ATTRIBUTE, reference)
            });
        }
    }
    found
}

/// `it("adds @req FR-1", …)`.
// @req SCS-EXT-010
fn in_titles(file: &ParsedFile, hits: &[Hit]) -> Vec<FoundMarker> {
    let ParsedFile { text, lexed, .. } = *file;
    let mut found = Vec::new();
    let mut read_until = 0;
    for hit in hits.iter().filter(|hit| lexed.class_at(hit.at) == Some(Class::Literal)) {
        let Some(title) = literal_at(file, hit.at)
            .filter(|literal| literal.start >= read_until && is_title(file, literal))
        else {
            continue;
        };
        read_until = title.end;
        // Remove the title's own quotes, or the marker would be taken for a quoted example.
        let content = text[title.clone()].trim_matches(['"', '\'', '`']);
        let start = title.start + text[title.clone()].find(content).unwrap_or_default();
        let markers = comments::in_line(&[(start, content)], within(hits, &title));
        found.extend(markers.into_iter().map(|own| FoundMarker { block: title.clone(), ..own }));
    }
    found
}

/// `it("adds @FR-1", …)`, and the forms of `is_in_tag_option` and `follows_title`.
// @req SCS-EXT-010
fn in_tags(file: &ParsedFile) -> impl Iterator<Item = FoundMarker> {
    tags(file.text.as_bytes()).filter(|tag| is_test_tag(file, tag.start)).filter_map(|tag| {
        let id = file.text.get(tag.clone())?;
        Some(FoundMarker::new(tag.start, TAG, Reference::new(id, ReferenceForm::List)))
    })
}

/// `it("FR-1: boils", …)` and `it("boils (FR-1)", …)`.
// @req SCS-EXT-015
fn leading_titles(file: &ParsedFile) -> impl Iterator<Item = FoundMarker> {
    let is_in_title = |ids: &Range<usize>| {
        literal_at(file, ids.start).is_some_and(|literal| is_title(file, &literal))
    };
    ids_in_titles::candidates(file.text.as_bytes(), file.language)
        .filter(is_in_title)
        .map(|ids| in_title(file.text, ids))
}

/// A title is prose, so a word that is no defined id is no orphan.
fn in_title(text: &str, ids: Range<usize>) -> FoundMarker {
    FoundMarker::new(ids.start, TITLE, Reference::new(&text[ids], ReferenceForm::Aside))
}

fn is_test_tag(file: &ParsedFile, offset: usize) -> bool {
    let Some(literal) = literal_at(file, offset) else { return false };
    (is_title(file, &literal) && file.text[..offset].ends_with('@'))
        || is_in_tag_option(file, &literal)
        || (follows_title(file, &literal) && !is_switched_off(file, &literal))
}

fn literal_at(file: &ParsedFile, offset: usize) -> Option<Range<usize>> {
    let span = file.lexed.from(offset).first()?;
    (span.class == Class::Literal && span.range.start <= offset).then(|| span.range.clone())
}

/// Whether `literal` is a test's title: the first string of `it("adds", …)`, or a Kotlin function
/// name in backticks.
fn is_title(file: &ParsedFile, literal: &Range<usize>) -> bool {
    if !file.language.has_grammar() {
        return TITLED.iter().any(|word| {
            line_before(file, literal).trim_end_matches(['(', ' ']).eq_ignore_ascii_case(word)
        });
    }
    let Some(item @ Item { name: Some(name), .. }) = running_item(file, literal) else {
        return false;
    };
    let is_first = || {
        file.lexed
            .from(item.range.start)
            .iter()
            .find(|span| span.class == Class::Literal)
            .is_some_and(|span| span.range == *literal)
    };
    literal.contains(&name.at) || (name.is_title() && is_first() && name.at <= literal.start)
}

/// The innermost item around `literal`, unless that is switched off.
fn running_item<'a>(file: &ParsedFile<'a>, literal: &Range<usize>) -> Option<&'a Item> {
    if is_switched_off(file, literal) { None } else { file.outline.items_at(literal.start).next() }
}

/// The title and the tags of a test or group that is switched off claim nothing.
fn is_switched_off(file: &ParsedFile, literal: &Range<usize>) -> bool {
    file.outline.items_at(literal.start).flat_map(|item| &item.name).any(|name| name.is_disabled)
}

fn line_before<'a>(file: &ParsedFile<'a>, literal: &Range<usize>) -> &'a str {
    file.text[file.lines.around(literal.start).start..literal.start].trim_start()
}

/// Whether `literal` is a tag after a title: `it "adds", req: "FR-1"`,
/// `TEST_CASE("adds", "[FR-1]")`, or ExUnit's `@tag req: "FR-1"`.
fn follows_title(file: &ParsedFile, literal: &Range<usize>) -> bool {
    let before = line_before(file, literal);
    let first = id::leading_word(before.trim_start_matches('@'));
    if is_titled_macro(first) {
        return before.trim_end().ends_with(',') && !before.contains('{');
    }
    let opens_test =
        TITLED.iter().chain(&["tag", "moduletag"]).any(|word| word.eq_ignore_ascii_case(first));
    let is_keyed = TAG_KEYS.iter().any(|key| before.ends_with(key));
    opens_test && is_keyed && !before.contains(['{', '>'])
}

/// Whether `literal` is in a `tag` option, as in `test("adds", { tag: ["@FR-1"] }, …)`.
fn is_in_tag_option(file: &ParsedFile, literal: &Range<usize>) -> bool {
    let item =
        running_item(file, literal).filter(|item| item.name.as_ref().is_some_and(Name::is_title));
    let before =
        item.and_then(|item| file.text.get(item.range.start..literal.start)).unwrap_or_default();
    let options = before
        .rsplit_once('{')
        .filter(|(call, _)| !call.contains(['{', '>']))
        .map_or("", |(_, options)| options);
    options.contains("tag:") || options.contains("tags:")
}

/// The tags of Gherkin (`@FR-1`) and Robot Framework (`[Tags] FR-1`). The lexer gives their lines
/// as comments. An id in the title of a scenario counts too.
// @req SCS-EXT-010, SCS-EXT-015
pub fn in_tag_lines(file: &ParsedFile) -> Vec<FoundMarker> {
    let titles = ids_in_titles::scenarios(file.text);
    let ids = titles.flat_map(|title| ids_in_titles::in_title(file.text.as_bytes(), title));
    let mut found: Vec<_> = ids.map(|ids| in_title(file.text, ids)).take(MAX_MARKERS).collect();
    for comment in &file.outline.comments {
        let room = MAX_MARKERS - found.len();
        for tag in tags_at(&file.text[comment.range.start..]).into_iter().take(room) {
            // In `@requirement:FR-1` and `@req-FR-1`, the id follows a prefix.
            let id = tag.trim_start_matches('@');
            let unprefixed = id
                .split_once([':', '=', '-', '_'])
                .filter(|(prefix, _)| is_about_requirements(prefix))
                .map(|(_, id)| id);
            let offset = tag.as_ptr().addr() - file.text.as_ptr().addr();
            let reference = Reference::new(unprefixed.unwrap_or(id), ReferenceForm::List);
            found.push(FoundMarker {
                block: comment.range.clone(),
                ..FoundMarker::new(offset, TAG, reference)
            });
        }
    }
    found
}

/// The tags that the comment at the start of `text` gives. In Robot Framework, `-FR-1` takes a tag
/// away.
fn tags_at(text: &str) -> Vec<&str> {
    if text.starts_with('@') {
        return text.split(['#', '\n']).take(1).flat_map(str::split_whitespace).collect();
    }
    robot::tags(text).filter(|tag| !tag.starts_with('-')).collect()
}
