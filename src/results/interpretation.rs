//! One way to understand a case: which file it is in, and what it is called there.

use std::ops::Range;

use super::test_tree::FileId;

/// Joins the parts of a name that a report gives separately, such as class and method. No title
/// contains this character.
const JOINT: char = '\u{1f}';

#[derive(Clone)]
pub struct Interpretation {
    pub file: FileId,
    pub name: CaseName,
    pub certainty: Certainty,
    /// Changes a name from the source as the runner does. Go, for example, turns spaces into `_`.
    pub respell: Option<fn(&str) -> String>,
    /// The runner leaves out the groups around a test.
    pub lacks_groups: bool,
    /// The interpretation is a guess, and counts only if the file has a test of exactly this name.
    pub needs_test: bool,
    /// The same case as seen from other files whose markers apply to it: the Rust modules around
    /// this file, or the Python module that runs this scenario.
    pub enclosing: Vec<Interpretation>,
}

/// How surely the case is in the file.
#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    /// The case names the file.
    File,
    /// The case names a package that the file is in.
    Package,
    /// The case names no file, so only the test's name can tell.
    Unsaid,
    /// The case names a file that is not in the project, such as a compiled copy.
    Elsewhere,
}

impl Interpretation {
    pub fn new(file: FileId, name: CaseName, certainty: Certainty) -> Self {
        Self {
            file,
            name,
            certainty,
            respell: None,
            lacks_groups: false,
            needs_test: false,
            enclosing: Vec::new(),
        }
    }

    pub fn respelled(self, respell: fn(&str) -> String) -> Self {
        Self { respell: Some(respell), ..self }
    }
}

/// A case's full name, and the places at which one title in it may end.
///
/// A title may run across any of those places. Vitest puts ` > ` between titles, but `it("a > b")`
/// is one test.
#[derive(Clone, Default)]
pub struct CaseName {
    pub text: String,
    pub boundaries: Vec<Boundary>,
}

#[derive(Clone)]
pub struct Boundary {
    /// The separator, which may be empty.
    pub range: Range<usize>,
    pub kind: BoundaryKind,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum BoundaryKind {
    /// The separator is just as often inside a title, as a space is.
    Possible,
    /// The text before the separator is a group.
    Group,
    /// The text before the separator may also be a test. The rest is then its subtest or its
    /// parameters.
    Test,
}

impl CaseName {
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), boundaries: Vec::new() }
    }

    /// Joins `parts`, with a boundary of `kind` between each two.
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a str>, kind: BoundaryKind) -> Self {
        parts.into_iter().fold(Self::default(), |name, part| name.then(kind, Self::new(part)))
    }

    /// Adds a boundary at each of `separators`.
    pub fn split(mut self, separators: &[&str], kind: BoundaryKind) -> Self {
        for separator in separators {
            let ranges = self.text.match_indices(separator).map(|(at, _)| at..at + separator.len());
            self.boundaries.extend(ranges.map(|range| Boundary { range, kind }));
        }
        self
    }

    /// Adds a boundary before each of `starts`. Unlike a separator, such text belongs to the next
    /// part, as the `(` of `adds(1)` does.
    pub fn split_before(mut self, starts: &[&str], kind: BoundaryKind) -> Self {
        for start in starts {
            let ranges = self.text.match_indices(start).map(|(at, _)| at..at);
            self.boundaries.extend(ranges.map(|range| Boundary { range, kind }));
        }
        self
    }

    /// This name, a boundary of `kind`, and `next`.
    pub fn then(mut self, kind: BoundaryKind, next: Self) -> Self {
        if !self.text.is_empty() && !next.text.is_empty() {
            self.boundaries.push(Boundary { range: self.text.len()..self.text.len() + 1, kind });
            self.text.push(JOINT);
        }
        let shift = self.text.len();
        let shifted = |Boundary { range, kind }| Boundary {
            range: range.start + shift..range.end + shift,
            kind,
        };
        self.boundaries.extend(next.boundaries.into_iter().map(shifted));
        self.text.push_str(&next.text);
        self
    }

    /// The latest offset at which a title that begins at `start` can end.
    pub fn part_end(&self, start: usize) -> usize {
        self.text[start..].find(JOINT).map_or(self.text.len(), |length| start + length)
    }
}
