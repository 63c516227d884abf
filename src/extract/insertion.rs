//! Adds a comment above an item, and checks that the comment changes nothing else.

use std::fmt;

use super::language::CommentStyle;
use super::parsed_file::ParsedFile;
use super::request::{Parse, Request};
use super::subject::{Subjects, file_header};
use super::units;
use crate::model::{AnnotationType, Fingerprint, LineRange, Marker};
use crate::text::indent;

/// A comment with one of these tells a linter or a compiler something about the next line, so it
/// must stay directly above that line.
const DIRECTIVES: [&str; 14] = [
    "next-line",
    "nextline",
    ":next",
    "-ignore",
    "-expect-error",
    " ignore next",
    "ignore:",
    "//go:",
    "//export ",
    "nolint",
    "noinspection",
    "nosemgrep",
    "shellcheck ",
    "disable once",
];

/// The item at some line, and where a comment about it goes.
pub struct CommentSite {
    /// The comment goes above this line.
    pub line: u32,
    pub symbol: Option<String>,
    pub item: LineRange,
    pub annotation_type: AnnotationType,
    /// The item is test code, but no test that runs: a helper, a hook or a skipped test.
    pub is_idle_test: bool,
    margin: String,
    /// The kinds of comment to try, in order.
    comments: Vec<CommentStyle>,
    /// The fingerprint of the whole file.
    fingerprint: Fingerprint,
}

/// A file with one more line.
pub struct Insertion {
    /// The number of the new line.
    pub line: u32,
    /// The new line, with its indentation.
    pub comment: String,
    pub text: String,
    /// The markers of the new text.
    pub markers: Vec<Marker>,
}

impl Insertion {
    /// The number that `line` of the old text has in the new text.
    pub fn moved(&self, line: u32) -> u32 {
        line + u32::from(line >= self.line)
    }
}

/// Why a comment cannot be added.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    NoSuchLine,
    NoItem,
    SharedLine,
    Unparsed,
    UnsafeWords,
    ChangesCode,
    ChangesMarkers,
    Misses,
}

impl Request<'_> {
    /// The item at `line`. A blank line or a comment stands for the item below it.
    // @req SCS-SUG-005
    pub fn site(self, text: &str, line: u32) -> Result<CommentSite, Obstacle> {
        self.start(text).with_whole_parse(|file| site(file, line, self.kind))
    }

    /// The first item after the file's header.
    pub fn first_site(self, text: &str) -> Result<CommentSite, Obstacle> {
        self.start(text).with_whole_parse(|file| {
            site(file, file.lines.number(file_header::end(text, file.lexed)), self.kind)
        })
    }

    /// Adds a comment with these `words`. It must be a comment there, and must leave each marker
    /// and each fingerprint as it was.
    // @req SCS-SUG-005
    pub fn insert(
        self,
        text: &str,
        site: &CommentSite,
        words: &str,
    ) -> Result<Insertion, Obstacle> {
        // Java reads `\u000a` as a line end even in a comment. The backslash that starts Doxygen's
        // `\req FR-1` is safe.
        if words.strip_prefix('\\').unwrap_or(words).contains(|c: char| c.is_control() || c == '\\')
        {
            return Err(Obstacle::UnsafeWords);
        }
        let at = text.split_inclusive('\n').take(site.line as usize - 1).map(str::len).sum();
        let (above, below) = text.split_at(at);
        let next_line = below.lines().next().unwrap_or_default().trim();
        let fitting = site.comments.iter().filter(|style| (style.fits)(above, next_line));
        for CommentStyle { open, close, .. } in fitting {
            let comment = format!("{}{open} {words} {close}", site.margin).trim_end().to_owned();
            let new = format!("{above}{comment}\n{below}");
            let print = self.start(&new).with_whole_parse(|file| file.fingerprint(0..new.len()));
            // XML allows no `--` in a comment.
            if print != site.fingerprint || (*close == "-->" && words.contains("--")) {
                continue;
            }
            let (before, markers) = (self.all_markers(text)?, self.all_markers(&new)?);
            let others = markers.iter().filter(|marker| marker.line != site.line);
            if !before.iter().map(meaning).eq(others.map(meaning)) {
                return Err(Obstacle::ChangesMarkers);
            }
            return Ok(Insertion { line: site.line, comment, text: new, markers });
        }
        Err(Obstacle::ChangesCode)
    }

    /// As `insert`, for `words` that must be one marker on the site's item.
    // @req SCS-SUG-005
    pub fn annotate(
        self,
        text: &str,
        site: &CommentSite,
        words: &str,
    ) -> Result<Insertion, Obstacle> {
        let insertion = self.insert(text, site, words)?;
        let mut new = insertion.markers.iter().filter(|marker| marker.line == site.line);
        let item = LineRange {
            first_line: insertion.moved(site.item.first_line),
            last_line: insertion.moved(site.item.last_line),
        };
        let is_on_item =
            |marker: &Marker| marker.symbol == site.symbol && marker.lines == Some(item);
        let hits = new.next().is_some_and(is_on_item) && new.all(is_on_item);
        if hits { Ok(insertion) } else { Err(Obstacle::Misses) }
    }

    fn all_markers(self, text: &str) -> Result<Vec<Marker>, Obstacle> {
        let extracted = self.extract(text.as_bytes()).ok().filter(|own| own.parse == Parse::Done);
        Ok(extracted.ok_or(Obstacle::Unparsed)?.markers)
    }
}

/// What a marker says, apart from where it is.
fn meaning(marker: &Marker) -> impl PartialEq {
    (&marker.reference, marker.kind, &marker.symbol, marker.fingerprint)
}

fn site(file: ParsedFile, line: u32, file_type: AnnotationType) -> Result<CommentSite, Obstacle> {
    let ParsedFile { text, lines, outline, .. } = file;
    if outline.is_unparsed {
        return Err(Obstacle::Unparsed);
    }
    let start =
        lines.range(line).filter(|own| own.start < text.len()).ok_or(Obstacle::NoSuchLine)?;
    let at = text.len() - text[start.start..].trim_start().len();
    let mut subjects = Subjects::new(file);
    let subject = match outline.comment_at(at) {
        Some(comment) => subjects.of(comment),
        None if at == text.len() => return Err(Obstacle::NoItem),
        None => subjects.of_item_at(at),
    };
    let range = subject.range.ok_or(Obstacle::NoItem)?;
    let item = file.line_range(&range);
    // The extent of PHP's first statement may start at the `<?php` above it.
    let start = match text[range.clone()].strip_prefix("<?php\n") {
        Some(rest) => {
            file.lexed.next_code(text.as_bytes(), range.end - rest.len()).unwrap_or(range.start)
        }
        None => range.start,
    };
    let first_line = lines.number(start);
    let first = lines.get(first_line).unwrap_or_default();
    let margin = &first[..indent(first.as_bytes())];
    let is_directive = |&number: &u32| is_directive(file, number);
    let line = (1..first_line).rev().take_while(is_directive).last().unwrap_or(first_line);
    if !file.starts_line(start) || first.trim_start().starts_with("<?") || continues(file, line) {
        return Err(Obstacle::SharedLine);
    }
    if lines.range(line).is_some_and(|own| file.lexed.is_mid_span(own.start)) {
        return Err(Obstacle::ChangesCode);
    }
    // A C file that has only `/* … */` may be built by a compiler that knows nothing else.
    let is_used =
        |open: &str| outline.comments.iter().any(|own| text[own.range.clone()].starts_with(open));
    let mut comments = file.language.comments.to_vec();
    comments.sort_by_key(|style| !is_used(style.open));
    let annotation_type = if subject.test { AnnotationType::Test } else { file_type };
    let is_idle_test = annotation_type == AnnotationType::Test
        && file.language.has_grammar()
        && units::find(file, file_type).iter().all(|unit| unit.symbol != subject.symbol);
    Ok(CommentSite {
        line,
        symbol: subject.symbol,
        item,
        annotation_type,
        is_idle_test,
        margin: margin.into(),
        comments,
        fingerprint: file.fingerprint(0..text.len()),
    })
}

/// Whether line `number` is a whole comment such as `// eslint-disable-next-line`.
fn is_directive(file: ParsedFile, number: u32) -> bool {
    let Some(range) = file.lines.range(number) else { return false };
    let line = &file.text[range.clone()];
    let start = range.start + indent(line.as_bytes());
    let comment = file.outline.comment_at(start).map(|index| &file.outline.comments[index]);
    let lower = line.to_lowercase();
    comment.is_some_and(|comment| comment.range.start == start)
        && DIRECTIVES.iter().any(|directive| lower.contains(directive))
}

/// Whether line `number` continues the line above it. A comment between the two would cut the
/// command short, though its words stay the same.
fn continues(file: ParsedFile, number: u32) -> bool {
    let signs: &[char] = if file.language.has_grammar() { &['\\'] } else { &['\\', '`', '^'] };
    file.lines.get(number - 1).is_some_and(|above| above.trim_end().ends_with(signs))
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoSuchLine => "the file has no such line",
            Self::NoItem => "this line is in no function, test or other item",
            Self::SharedLine => "no comment fits above this item, which shares or continues a line",
            Self::Unparsed => "the file is too large or too broken to parse",
            Self::UnsafeWords => {
                "the id has a backslash or a control character, which is not safe in a comment"
            }
            Self::ChangesCode => "a comment above this line would change the code or a string",
            Self::ChangesMarkers => {
                "a comment here would change what another annotation names or covers"
            }
            Self::Misses => "a scan would not find the annotation on this item",
        })
    }
}
