//! Markers for code that a document points to. Such code needs no comment of its own.
//!
//! For example, a Doorstop item with `ref: pay_card` gives a marker on the function `pay_card`.

use std::ops::Range;

use regex::Regex;

use crate::extract::lex::is_word_byte;
use crate::extract::outline::Outline;
use crate::model::{
    AnnotationType, Attachment, CodeFingerprint, Digest, EvidenceKind, Fingerprint, Marker, Part,
    Reference, ReferenceForm,
};
use crate::text::{Bytes, Lines, classify, decode, shortened};

pub(super) const MAX_SNIPPET_BYTES: usize = 500;

/// The attachments that may point into one file.
#[derive(Clone, Copy, Default)]
pub struct Attached<'a> {
    pub file_name: &'a str,
    pub attachments: &'a [&'a Attachment],
}

/// The place in a file that an attachment points to.
pub struct Spot<'a> {
    attachment: &'a Attachment,
    pub offset: usize,
    pub extent: Extent,
}

pub enum Extent {
    File,
    Item,
    Range(Range<usize>),
}

impl<'a> Attached<'a> {
    /// Whether any of the attachments may point into a file with these `bytes`.
    pub fn may_be_in(self, bytes: &[u8]) -> bool {
        self.attachments.iter().any(|attachment| match (&attachment.path, &attachment.part) {
            (None, Part::Keyword(word)) => {
                word == self.file_name
                    || (places(bytes, word).next().is_some() && !is_test_report(bytes))
            }
            _ => true,
        })
    }

    // @req SCS-SPEC-014
    pub fn spots(self, text: &str, lines: &Lines, outline: &Outline) -> Vec<Spot<'a>> {
        let spots = |&attachment: &&'a Attachment| match &attachment.part {
            Part::Pattern(pattern) => {
                let spot = |offset| Spot { attachment, offset, extent: Extent::Item };
                matching_names(outline, pattern).into_iter().map(spot).collect()
            }
            _ => Vec::from_iter(self.spot(attachment, text, lines, outline)),
        };
        self.attachments.iter().flat_map(spots).collect()
    }

    // @req SCS-SPEC-014
    fn spot(
        self,
        attachment: &'a Attachment,
        text: &str,
        lines: &Lines,
        outline: &Outline,
    ) -> Option<Spot<'a>> {
        let (offset, extent) = match &attachment.part {
            Part::Whole(line) => (lines.range(*line).unwrap_or_default().start, Extent::File),
            Part::Keyword(word) if attachment.path.is_none() && word == self.file_name => {
                (0, Extent::File)
            }
            Part::Keyword(word) | Part::Definition(word) => {
                // A keyword in a comment counts, unless it looks like a call: `// word(` is
                // commented-out code.
                let counts = |&at: &usize| {
                    outline.comment_at(at).is_none()
                        || (matches!(attachment.part, Part::Keyword(_))
                            && !text[at + word.len()..].starts_with('('))
                };
                (
                    definition(outline, word)
                        .or_else(|| places(text.as_bytes(), word).find(counts))?,
                    Extent::Item,
                )
            }
            Part::Pattern(_) => return None,
            Part::Lines(first, last) => {
                let range = lines.range(*first)?.start..lines.range(*last.max(first))?.end;
                (range.start, Extent::Range(range))
            }
        };
        Some(Spot { attachment, offset, extent })
    }
}

impl Spot<'_> {
    /// `kind` is the type that the marker gets if the attachment states none.
    pub fn marker(&self, lines: &Lines, kind: AnnotationType, print: Fingerprint) -> Marker {
        let line = lines.number(self.offset);
        let name = if self.attachment.path.is_some() { "file reference" } else { "ref" };
        let reference = Reference::new(&self.attachment.requirement, ReferenceForm::Id);
        let marker = Marker {
            snippet: shortened(lines.get(line).unwrap_or_default().trim(), MAX_SNIPPET_BYTES),
            fingerprint: CodeFingerprint { current: print, v1: Fingerprint::default() },
            attachment: Some(Digest::of_value(self.attachment)),
            ..Marker::new(line, name, reference, self.attachment.kind.unwrap_or(kind))
        };
        // @req SCS-SPEC-037
        if self.attachment.is_picture() {
            marker.into_record(EvidenceKind::ATTACHMENT)
        } else {
            marker
        }
    }
}

/// The offset of the name of the item called `name`, which may be `Class.method` or
/// `Class::method`.
fn definition(outline: &Outline, name: &str) -> Option<usize> {
    // Rust's `<Cart as Sum>::total` is an item of `Cart`.
    let of_trait = name.strip_prefix('<').and_then(|rest| {
        Some(format!("{}{}", rest.split_once(" as ")?.0, rest.rsplit_once('>')?.1))
    });
    let name = of_trait.as_deref().unwrap_or(name);
    let mut parts = name.split('(').next()?.rsplit(['.', ':']).filter(|part| !part.is_empty());
    let (own, outer) = (parts.next()?, parts.next());
    let is_called = |index: usize, wanted: &str| {
        outline.items[index]
            .name
            .as_ref()
            .is_some_and(|name| name.text.rsplit(':').next() == Some(wanted))
    };
    let is_within = |index: usize| {
        outer
            .zip(outline.items[index].parent)
            .is_none_or(|(outer, parent)| is_called(parent, outer))
    };
    let index =
        (0..outline.items.len()).find(|&index| is_called(index, own) && is_within(index))?;
    outline.items[index].name.as_ref().map(|name| name.at)
}

/// The offsets of the names of the items that `pattern` matches, alone or as `Class.method`. An
/// invalid pattern matches nothing, and so is reported as a broken link.
// @req SCS-SPEC-036
fn matching_names(outline: &Outline, pattern: &str) -> Vec<usize> {
    let Ok(pattern) = Regex::new(pattern) else { return Vec::new() };
    let matching = outline.items.iter().filter_map(|item| {
        let name = item.name.as_ref()?;
        let outer = item.parent.and_then(|parent| outline.items[parent].name.as_ref());
        let full = outer.map(|outer| format!("{}.{}", outer.text, name.text));
        (pattern.is_match(&name.text) || full.is_some_and(|full| pattern.is_match(&full)))
            .then_some(name.at)
    });
    matching.collect()
}

/// Whether this is a JUnit report. A report has the name of every test in it, but is not test code.
fn is_test_report(bytes: &[u8]) -> bool {
    bytes.trim_ascii_start().starts_with(b"<")
        && memchr::memmem::find(bytes, b"<testcase").is_some()
}

/// The offsets at which `word` occurs as a whole word: `pay` is in `pay(x)`, but not in `repay(x)`.
fn places<'b>(bytes: &'b [u8], word: &'b str) -> impl Iterator<Item = usize> + 'b {
    let is_apart = |inner: Option<&u8>, outer: Option<&u8>| {
        ![inner, outer].iter().all(|byte| byte.is_some_and(|&byte| is_word_byte(byte)))
    };
    memchr::memmem::find_iter(bytes, word).filter(move |&at| {
        is_apart(bytes.get(at), bytes[..at].last())
            && is_apart(word.as_bytes().last(), bytes.get(at + word.len()))
    })
}

/// The markers of a file that is not source code. Such a file has no items, so each marker
/// describes the whole file.
pub fn of_other_file(attached: Attached, kind: AnnotationType, bytes: &[u8]) -> Vec<Marker> {
    let is_text = classify(bytes) == Bytes::Text;
    let text = decode(if is_text { bytes } else { &[] }).text;
    let print = Fingerprint::of(if is_text { text.as_bytes() } else { bytes });
    let lines = Lines::new(&text);
    attached
        .spots(&text, &lines, &Outline::default())
        .iter()
        .map(|spot| spot.marker(&lines, kind, print))
        .collect()
}
