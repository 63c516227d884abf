//! Finds possible markers in a file's bytes. Most files have none, and are not looked at again.

use std::collections::BTreeMap;
use std::ops::Range;

use super::arrows::length_before_arrow;
use super::finder::Finder;
use super::placement::{MAX_REACH, may_be_placed};
use super::table::{self, MarkerDefinition, MarkerSyntax};
use crate::extract::lex::is_word_byte;
use crate::extract::limits::MAX_MARKERS;
use crate::model::{ExtraMarkers, ReferenceForm, id};
use crate::text::{indent, is_wide};

/// What may stand between a noun and its ids. French has a space before a colon.
const NOUN_ENDINGS: [&str; 6] =
    [" :", " covered:", " validated:", " tested:", " implemented:", " addressed:"];

/// A search for the kinds of marker that a project uses.
pub struct MarkerSearch {
    pub(super) definitions: Vec<MarkerDefinition>,
    /// With `None`, the search finds nothing.
    finder: Option<Finder>,
    /// Whether a test's attributes and tags count as markers, as in `@Tag("FR-1")`.
    pub reads_tags: bool,
}

/// A place where the text of a marker was found. It may still be in code or in an example.
#[derive(Clone, Copy)]
pub struct Hit<'m> {
    pub at: usize,
    /// Where the marker's own word ends, and its ids start.
    pub end: usize,
    pub definition: &'m MarkerDefinition,
}

impl Hit<'_> {
    /// Whether the hit is almost surely a marker. Only `@req` is.
    pub fn is_sure(&self) -> bool {
        self.definition.form() == ReferenceForm::Claim
    }

    pub fn is_mention(&self) -> bool {
        self.definition.syntax == MarkerSyntax::Mention
    }
}

impl MarkerSearch {
    pub const NONE: Self = Self { definitions: Vec::new(), finder: None, reads_tags: false };

    /// `words` are the values of `--marker`. `stems` are the first letters of the ids whose bare
    /// mentions count: `FR` for `FR-1`.
    pub fn new(words: &[String], stems: &[String]) -> Self {
        Self::with_extras(words, stems, &ExtraMarkers::default())
    }

    pub fn with_extras(words: &[String], stems: &[String], extra: &ExtraMarkers) -> Self {
        let mut definitions = table::select(words);
        definitions.extend(table::extras(&definitions, extra));
        definitions
            .extend(stems.iter().map(|stem| MarkerDefinition::new(stem, MarkerSyntax::Mention)));
        Self {
            finder: Finder::new(definitions.iter().map(|definition| definition.start.as_str())),
            definitions,
            reads_tags: words.is_empty() || words.iter().any(|word| word == table::ALL),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.definitions.iter().any(|definition| definition.name().eq_ignore_ascii_case(name))
    }

    /// The possible markers in `bytes`, in no particular order.
    // @req SCS-EXT-009
    pub fn hits<'m>(&'m self, bytes: &[u8]) -> impl Iterator<Item = Hit<'m>> {
        let found = self.finder.iter().flat_map(move |finder| finder.find(bytes));
        found.filter_map(move |(index, found)| self.hit(index, bytes, found))
    }

    /// The hit for the word of definition number `index` at `found`, if the text around it fits.
    // @req SCS-EXT-009
    fn hit(&self, index: usize, bytes: &[u8], found: Range<usize>) -> Option<Hit<'_>> {
        let definition = &self.definitions[index];
        let (before, after) = (&bytes[..found.start], &bytes[found.end..]);
        let starts_word = !before.last().is_some_and(|&byte| byte.is_ascii() && is_word_byte(byte));
        let opening = match definition.syntax {
            MarkerSyntax::Tag
                if starts_word && !before.ends_with(b"!") || is_doc_comment(before) =>
            {
                tag_opening(definition, after)
            }
            MarkerSyntax::Label if may_be_placed(definition, before) => {
                label_opening(definition, after)
            }
            MarkerSyntax::Arrow => arrow_opening(after),
            MarkerSyntax::AnyArrow => {
                let at = found.start - length_before_arrow(before)?;
                return Some(Hit { at, end: found.end, definition });
            }
            MarkerSyntax::Verb if starts_word => after.starts_with(b" ").then_some(1),
            MarkerSyntax::NoVerb if starts_word => {
                let name = after.iter().take(MAX_REACH).take_while(|byte| !b" ]\n".contains(byte));
                (after.get(name.count()) == Some(&b']')).then_some(0)
            }
            MarkerSyntax::Mention if starts_word => {
                (!after.first().is_some_and(u8::is_ascii_alphabetic)).then_some(0)
            }
            _ => None,
        };
        opening.map(|length| Hit { at: found.start, end: found.end + length, definition })
    }

    /// The hits in source order, with one for each offset, and at most `MAX_MARKERS`.
    pub fn all_hits<'m>(&'m self, text: &str) -> Vec<Hit<'m>> {
        // `é@req` is one word and no marker. After a Japanese letter, `@req` is a marker, because
        // Japanese has no spaces.
        let starts_word = |hit: &Hit| {
            !id::runs_on(&text[..hit.at], "A") || text[..hit.at].ends_with(|c: char| c.is_ascii())
        };
        let mut by_place = BTreeMap::new();
        for hit in self.hits(text.as_bytes()).filter(starts_word) {
            let kept = by_place.entry(hit.at).or_insert(hit);
            if kept.is_mention() && !hit.is_mention() {
                *kept = hit;
            }
            if by_place.len() == MAX_MARKERS {
                break;
            }
        }
        by_place.into_values().collect()
    }

    /// Whether `bytes` could hold a marker. This is a hundred times cheaper than extracting them.
    pub fn may_be_in(&self, bytes: &[u8]) -> bool {
        is_wide(bytes) || self.hits(bytes).next().is_some()
    }

    /// As `may_be_in`, for bare mentions alone. The search ignores letter case, but an id does not:
    /// the `req` of `@req` starts no mention of `REQ-1`.
    pub fn may_have_mention(&self, bytes: &[u8]) -> bool {
        let starts_id = |hit: Hit| {
            let stem = hit.definition.start.as_str();
            hit.is_mention()
                && (id::LABELS.contains(&stem) || bytes[hit.at..].starts_with(stem.as_bytes()))
        };
        is_wide(bytes) || self.hits(bytes).any(starts_id)
    }

    /// A stricter `may_be_in`, for a file that we will not read. The hit must seem to name an id,
    /// so that `@supports (…)` in a CSS bundle fails no gate.
    pub fn seem_to_be_in(&self, bytes: &[u8]) -> bool {
        let names_id = |hit: Hit| {
            let near = &bytes[hit.end..bytes.len().min(hit.end + MAX_REACH)];
            let text = String::from_utf8_lossy(near);
            let word = id::leading_word(text.trim_start_matches([' ', ':', '(', '{', '*']));
            hit.is_sure()
                || hit.is_mention()
                || hit.definition.kind.is_some()
                || word.contains(char::is_numeric)
        };
        is_wide(bytes) || self.hits(bytes).any(names_id)
    }
}

/// Whether a `!` before a tag opens a doc comment, as in `//!@req` and `/*!@req`. Otherwise `!@req`
/// means "not implemented".
fn is_doc_comment(before: &[u8]) -> bool {
    before.ends_with(b"/!") || before.ends_with(b"*!")
}

/// Each `…_opening` function checks the bytes `after` a marker's word. It gives the number of bytes
/// between the word and the ids, or `None` if this is no marker.
fn tag_opening(definition: &MarkerDefinition, after: &[u8]) -> Option<usize> {
    let is_own_with_sign = !definition.start.ends_with(char::is_alphanumeric);
    let opens = matches!(after, [b' ' | b'\t' | b':' | b'(' | b'{' | b'[' | 0x80.., ..]);
    (opens || is_own_with_sign).then_some(0)
}

fn label_opening(definition: &MarkerDefinition, after: &[u8]) -> Option<usize> {
    let emphasis = after.iter().take_while(|byte| matches!(byte, b'*' | b'_')).count();
    let opening = match &after[emphasis..] {
        [b':', b':', ..] => return None,
        [b':', ..] => emphasis + 1,
        rest if rest.starts_with("：".as_bytes()) => emphasis + "：".len(),
        _ if !definition.is_noun => return None,
        rest if let Some(end) =
            NOUN_ENDINGS.iter().find(|end| rest.starts_with(end.as_bytes())) =>
        {
            emphasis + end.len()
        }
        [b'.', b' ', b'0'..=b'9', ..] if !definition.takes_whole_numbers() => emphasis + 1,
        // `Requirement 1.1` needs no colon, and `需求1.1` not even a space.
        [b' ', b'0'..=b'9', ..] | [b' ', b'A'..=b'Z', b'A'..=b'Z', ..] => emphasis,
        [b'0'..=b'9', ..] if !definition.start.is_ascii() => emphasis,
        _ => return None,
    };
    (definition.takes_whole_numbers() || !starts_with_whole_number(&after[opening..]))
        .then_some(opening)
}

/// True for `12 passed` and `2.`, and false for `1.2` and `001-cart/FR-1`.
fn starts_with_whole_number(text: &[u8]) -> bool {
    let text = &text[indent(text)..];
    let digits = text.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0
        && !matches!(text[digits..], [b'.', b'0'..=b'9', ..] | [b'-' | b'/', b'a'..=b'z' | b'A'..=b'Z', ..])
}

/// The length of the text up to the end of the `->`. An OpenFastTrace tag may have its own name and
/// revision before the arrow: `[impl~cart~1->dsn~cart~1]`.
fn arrow_opening(after: &[u8]) -> Option<usize> {
    let is_in_name = |byte: &&u8| after.starts_with(b"~") && !b" >]\n".contains(byte);
    let name = after.iter().take(MAX_REACH).take_while(is_in_name).count();
    let name = name - usize::from(after[..name].ends_with(b"-"));
    let arrow = name + indent(&after[name..]);
    after[arrow..].starts_with(b"->").then_some(arrow + "->".len())
}
