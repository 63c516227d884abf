//! Finds the lines of an item that run only when one of its functions is called.
//!
//! Line coverage counts `def total():` as run as soon as the file is imported. So only the body of
//! a function is evidence that the function ran.

use std::ops::Range;

use super::grammar::{Function, Functions};
use super::parsed_file::ParsedFile;
use super::subject::by_paragraph::SourceLine;
use crate::model::{Ecosystem, LineRange, LineSet, Marker};

/// The bodies of one file's functions, apart from those of tests and abstract methods.
pub struct Bodies<'a> {
    file: ParsedFile<'a>,
    /// In source order.
    functions: Vec<FunctionBody>,
    all: LineSet,
    /// The comments between statements.
    comments: Vec<Range<usize>>,
}

struct FunctionBody {
    /// The line on which the function starts.
    start: u32,
    bytes: Range<usize>,
    /// The lines that count.
    lines: LineRange,
}

impl<'a> Bodies<'a> {
    pub fn new(file: ParsedFile<'a>, Functions { all: functions, comments }: Functions) -> Self {
        let is_meant_to_run = |function: &&Function| {
            let items = || file.outline.items_at(function.start);
            let own =
                items().next().and_then(|item| file.text.get(item.range.start..function.start));
            let is_abstract =
                own.is_some_and(|decorators| decorators.trim_end().ends_with("abstractmethod"));
            !file.outline.test && !items().any(|item| item.test) && !is_abstract
        };
        let place = |function: &Function| FunctionBody {
            start: file.lines.number(function.start),
            bytes: function.body.clone(),
            lines: lines(&file, function),
        };
        let functions: Vec<_> = functions.iter().filter(is_meant_to_run).map(place).collect();
        let all = functions.iter().map(|own| own.lines).collect();
        Self { file, functions, all, comments }
    }

    /// The lines that count for `marker`.
    // @req SCS-LINE-003
    pub fn of(&self, marker: &Marker) -> LineSet {
        let Some(item) = marker.lines else { return self.all.clone() };
        let body = self.of_function_around(marker, item).unwrap_or_else(|| self.of_item(item));
        let block = self.block_from(marker, item).map(|block| LineSet::from_iter([block]));
        block.map(|block| block.intersection(&body)).filter(|own| !own.is_empty()).unwrap_or(body)
    }

    /// For a marker inside its `item`, the body of the innermost function around it. That may be a
    /// callback, which does not run whenever the item does.
    fn of_function_around(&self, marker: &Marker, item: LineRange) -> Option<LineSet> {
        let offset = self.offset(marker)?;
        let above =
            &self.functions[..self.functions.partition_point(|own| own.start <= marker.line)];
        let mut in_item = above.iter().rev().take_while(|own| own.start >= item.first_line);
        Some(LineSet::from_iter([in_item.find(|own| own.bytes.contains(&offset))?.lines]))
    }

    fn offset(&self, marker: &Marker) -> Option<usize> {
        Some(self.file.lines.range(marker.line)?.start + marker.column as usize)
    }

    fn of_item(&self, item: LineRange) -> LineSet {
        if !self.file.language.has_grammar() {
            // The first line of a paragraph is the one that declares its function, if it is one.
            return LineSet::from_iter([LineRange { first_line: item.first_line + 1, ..item }]);
        }
        let first = self.functions.partition_point(|own| own.start < item.first_line);
        let end = self.functions.partition_point(|own| own.start <= item.last_line);
        match &self.functions[first..end] {
            // The item may be a few statements of a function.
            [] => LineSet::from_iter([item]).intersection(&self.all),
            within => within.iter().map(|own| own.lines).collect(),
        }
    }

    /// For a comment among a function's statements, the lines from there to the end of its block.
    /// A marker in a branch that never ran must not count as run because its function did.
    fn block_from(&self, marker: &Marker, item: LineRange) -> Option<LineRange> {
        let file = &self.file;
        let offset = self.offset(marker)?;
        let comment = self.comments.get(self.comments.partition_point(|own| own.end <= offset))?;
        if !comment.contains(&offset)
            || marker.line <= item.first_line
            || !self.all.holds(marker.line)
        {
            return None;
        }
        let column = SourceLine::new(file, file.lines.around(comment.start)).column;
        let ends_block = |&number: &u32| {
            let line = file.lines.range(number).map(|range| SourceLine::new(file, range));
            line.is_none_or(|line| line.is_code() && line.column < column)
        };
        let end = (marker.line + 1..=item.last_line).find(ends_block);
        let block = LineRange {
            first_line: marker.line,
            last_line: end.map_or(item.last_line, |end| end - 1),
        };
        // A comment with no code after it in its block describes the whole function.
        let is_code = |number| {
            file.lines.range(number).is_some_and(|range| SourceLine::new(file, range).is_code())
        };
        (block.first_line..=block.last_line).any(is_code).then_some(block)
    }
}

/// The lines of the function's statements. The range may be empty.
///
/// A lambda is part of a statement that runs without it, and so is any function in Python, Ruby and
/// JavaScript. A line that has both shows nothing: `def tax(price): return price / 5`.
fn lines(file: &ParsedFile, function: &Function) -> LineRange {
    use Ecosystem::{JavaScript, Python, Ruby};
    let body = file.text.get(function.body.clone()).unwrap_or_default();
    let inside = body.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let statements = inside.unwrap_or(body).trim_start();
    let end = function.body.end - usize::from(inside.is_some());
    let start = end - statements.len();
    let end = start + statements.trim_end().len();
    let runs_when_declared =
        function.is_lambda || matches!(file.language.ecosystem, Some(JavaScript | Python | Ruby));
    if !runs_when_declared {
        return file.line_range(&if start < end { start..end } else { function.body.clone() });
    }
    let LineRange { first_line, last_line } = file.line_range(&(start..end));
    let next_code = file.lexed.next_code(file.text.as_bytes(), end);
    let shares_last = next_code.is_some_and(|at| file.lines.number(at) == last_line);
    LineRange {
        first_line: first_line + u32::from(!file.starts_line(start)),
        last_line: last_line - u32::from(shares_last),
    }
}
