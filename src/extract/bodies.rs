//! Finds the lines of an item that run only when one of its functions is called.
//!
//! Line coverage counts `def total():` as run as soon as the file is imported. So only the body of
//! a function is evidence that the function ran.

use super::grammar::Function;
use super::parsed_file::ParsedFile;
use crate::model::{Ecosystem, LineRange, LineSet};

/// The bodies of one file's functions, apart from those in test code.
pub struct Bodies {
    /// The line on which each function starts, and the lines of its body. Sorted.
    functions: Vec<(u32, LineRange)>,
    all: LineSet,
    has_grammar: bool,
}

impl Bodies {
    pub fn new(file: &ParsedFile, functions: &[Function]) -> Self {
        let is_product = |function: &&Function| {
            !file.outline.test && !file.outline.items_at(function.start).any(|item| item.test)
        };
        let place =
            |function: &Function| (file.lines.number(function.start), lines(file, function));
        let functions: Vec<_> = functions.iter().filter(is_product).map(place).collect();
        let all = functions.iter().map(|&(_, lines)| lines).collect();
        Self { functions, all, has_grammar: file.language.has_grammar() }
    }

    /// The lines that count for an `item`, or for the whole file.
    // @req SCS-LINE-003
    pub fn of(&self, item: Option<LineRange>) -> LineSet {
        let Some(item) = item else { return self.all.clone() };
        if !self.has_grammar {
            // The first line of a paragraph is the one that declares its function, if it is one.
            return LineSet::from_iter([LineRange { first_line: item.first_line + 1, ..item }]);
        }
        let first = self.functions.partition_point(|&(start, _)| start < item.first_line);
        let end = self.functions.partition_point(|&(start, _)| start <= item.last_line);
        match &self.functions[first..end] {
            // The item may be a few statements of a function.
            [] => LineSet::from_iter([item]).intersection(&self.all),
            within => within.iter().map(|&(_, lines)| lines).collect(),
        }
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
