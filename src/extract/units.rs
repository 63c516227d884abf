//! Lists the units of a file: the items that a new annotation could stand on.

use std::ops::Range;

use super::outline::{Item, NameKind};
use super::parsed_file::ParsedFile;
use super::subject::{Anchor, Gap, Subjects, file_header};
use super::test_code::{is_switched_off, seems_a_test};
use crate::model::{AnnotationType, LineRange};
use crate::text::line_end;

/// Items that are nested deeper than this are part of the item around them.
const MAX_DEPTH: usize = 6;
/// A longer block is searched for the blocks inside it, such as the functions of a `<script>`.
const MAX_BLOCK_LINES: u32 = 60;
const NO_BLOCK_STARTS: [&str; 7] = [")", "]", "}", ">", "/>", "</", "<?"];

pub struct Unit {
    /// The symbol that an annotation on the unit would have.
    pub symbol: Option<String>,
    pub annotation_type: AnnotationType,
    pub kind: UnitKind,
    pub lines: LineRange,
    /// The unit's own name or title. For a block, its first line.
    pub name: String,
    /// The names and titles of the items around the unit.
    pub outer_names: String,
    /// The unit's text, with the comments above it.
    pub range: Range<usize>,
    /// The comments in `range`. A comment inside a smaller unit belongs to that unit alone.
    pub comments: Vec<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum UnitKind {
    /// A function or a test.
    Routine,
    /// A class or a group of tests.
    Container,
    /// A constant, a field or a type without functions.
    Declaration,
    /// A run of lines in a language whose items have no names.
    Block,
}

/// `file_type` is `Test` if the file's path says that it is test code.
// @req SCS-SUG-001
pub fn find(file: ParsedFile, file_type: AnnotationType) -> Vec<Unit> {
    if file.outline.is_unparsed {
        return Vec::new();
    }
    let subjects = Subjects::new(file);
    let items = file.outline.items.iter().enumerate();
    let mut units: Vec<_> =
        items.filter_map(|(index, _)| of_item(file, &subjects, index, file_type)).collect();
    let is_test_data = file.language.is_data && file_type == AnnotationType::Test;
    if units.is_empty() && !file.language.has_grammar() && !is_test_data {
        units = blocks(file, &subjects, file_type);
    }
    share_out_comments(file, &mut units);
    units
}

fn of_item(
    file: ParsedFile,
    subjects: &Subjects,
    index: usize,
    file_type: AnnotationType,
) -> Option<Unit> {
    let item = &file.outline.items[index];
    let name = item.name.as_ref()?;
    let around: Vec<_> = file.outline.items_at(name.at).skip(1).take(MAX_DEPTH).collect();
    if around.len() == MAX_DEPTH || !file.starts_line(item.range.start) {
        return None;
    }
    let subject = subjects.at(Anchor::Around(name.at));
    let annotation_type = if subject.test { AnnotationType::Test } else { file_type };
    let mut within =
        file.outline.items[index + 1..].iter().take_while(|next| next.range.start < item.range.end);
    let is_a_test = |item: &Item| runs(file, item);
    let kind = match (annotation_type, name.kind) {
        (_, NameKind::Namespace | NameKind::Call) => return None,
        (AnnotationType::Test, _) if is_a_test(item) => UnitKind::Routine,
        (AnnotationType::Test, NameKind::Type | NameKind::Group) if within.any(is_a_test) => {
            UnitKind::Container
        }
        (AnnotationType::Test, _) => return None,
        _ if item.has_statements() || is_function_value(file, item) => UnitKind::Routine,
        _ if within.any(Item::has_statements) => UnitKind::Container,
        _ => UnitKind::Declaration,
    };
    let outer_names: Vec<_> =
        around.iter().filter_map(|outer| Some(outer.name.as_ref()?.text.as_str())).collect();
    Some(Unit {
        symbol: subject.symbol,
        annotation_type,
        kind,
        lines: file.line_range(&item.range),
        name: name.text.clone(),
        outer_names: outer_names.join(" "),
        range: with_comments_above(file, &item.range),
        comments: Vec::new(),
    })
}

/// Whether a test runner runs the item as one test. A helper that is named `testUser` is none in
/// JavaScript, where only titles are.
fn runs(file: ParsedFile, item: &Item) -> bool {
    let Some(name) = &item.name else { return false };
    let is_off =
        |item: &Item| item.name.as_ref().is_some_and(|name| is_switched_off(file.text, item, name));
    let by_name = file.language.grammar.is_none_or(|grammar| grammar.functions_are_tests);
    let may_be_one = name.kind == NameKind::Test || (by_name && name.kind == NameKind::Function);
    may_be_one && seems_a_test(file.text, item, name) && !file.outline.items_at(name.at).any(is_off)
}

/// True for `const total = (cart) => …`, which the outline has as a variable.
fn is_function_value(file: ParsedFile, item: &Item) -> bool {
    file.text[item.range.clone()].contains("=>") && item.kind() == Some(NameKind::Other)
}

fn blocks(file: ParsedFile, subjects: &Subjects, annotation_type: AnnotationType) -> Vec<Unit> {
    let bytes = file.text.as_bytes();
    let mut units = Vec::new();
    let mut at = file_header::end(file.text, file.lexed);
    while let Some(start) = file.lexed.next_code(bytes, at) {
        at = line_end(bytes, start);
        if !may_start_block(file, start) {
            continue;
        }
        let Some(range) = subjects.at(Anchor::Next(start)).range else { continue };
        let range = start..range.end.max(at);
        let lines = file.line_range(&range);
        if lines.last_line - lines.first_line >= MAX_BLOCK_LINES {
            continue;
        }
        let name = file.text[start..at].into();
        at = range.end;
        units.push(Unit {
            symbol: None,
            annotation_type,
            kind: UnitKind::Block,
            lines,
            name,
            outer_names: String::new(),
            range: with_comments_above(file, &range),
            comments: Vec::new(),
        });
    }
    units
}

/// False in the middle of a line or a string, and for a line that only closes something.
fn may_start_block(file: ParsedFile, at: usize) -> bool {
    file.starts_line(at)
        && !file.lexed.is_mid_span(at)
        && !NO_BLOCK_STARTS.iter().any(|sign| file.text[at..].starts_with(sign))
}

fn with_comments_above(file: ParsedFile, range: &Range<usize>) -> Range<usize> {
    let comments = &file.outline.comments;
    let above = comments.partition_point(|comment| comment.range.end <= range.start);
    let mut gap = Gap::default();
    let describes_it = |&index: &usize| {
        let placement = file.place(index, &mut gap);
        placement.anchor == Anchor::Next(range.start) && !placement.is_detached
    };
    let first = (0..above).rev().take_while(describes_it).last();
    first.map_or(range.start, |index| comments[index].range.start)..range.end
}

/// Gives each comment to the smallest unit that holds it. The units are sorted by their starts.
fn share_out_comments(file: ParsedFile, units: &mut [Unit]) {
    let mut open: Vec<usize> = Vec::new();
    let mut next = 0;
    for comment in &file.outline.comments {
        let at = comment.range.start;
        while units.get(next).is_some_and(|unit| unit.range.start <= at) {
            open.push(next);
            next += 1;
        }
        while open.pop_if(|index| units[*index].range.end <= at).is_some() {}
        if let Some(&index) = open.last() {
            units[index].comments.push(comment.range.clone());
        }
    }
}
