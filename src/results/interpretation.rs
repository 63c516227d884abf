//! What a runner's entry makes of a case: which file it is in, and what it is called there.

use std::ops::Range;

use super::catalog::FileId;

/// Joins the parts of a name that a report gives apart. No title holds it.
const JOINT: char = '\u{1f}';

pub struct Reading {
    pub file: FileId,
    pub name: CaseName,
    pub certainty: Certainty,
    /// How the runner spells a name from the source.
    pub respell: Option<fn(&str) -> String>,
    /// The runner leaves out the groups around a test.
    pub lacks_groups: bool,
    /// It is a guess that only a test of that very name can bear out.
    pub needs_test: bool,
    /// The same case as seen from files whose modules enclose this one.
    pub enclosing: Vec<Reading>,
}

/// What the case says of being in the file.
#[derive(Clone, Copy, PartialEq)]
pub enum Certainty {
    /// It names the file.
    File,
    /// It names a package that the file is in.
    Package,
    /// Nothing, so only its name can tell.
    Unsaid,
    /// It names a file that is not in the project, such as a compiled copy.
    Elsewhere,
}

impl Reading {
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

/// A case's full name, with the places where one name within it may end. A title may run across
/// any of them: `it("a > b")` is one test, though Vitest also puts ` > ` between titles.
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
    /// It as often stands within a title, as a space does.
    Possible,
    /// What comes before it is a group.
    Group,
    /// What comes before it may also be a test, and the rest its subtest or its parameters.
    Test,
}

impl CaseName {
    pub fn new(text: &str) -> Self {
        Self { text: text.into(), boundaries: Vec::new() }
    }

    /// `parts`, with a boundary of `kind` between each two.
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

    /// Adds a boundary before each of `starts`, which belong to what follows.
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

    /// Where a name that starts at `start` must end at the latest.
    pub fn part_end(&self, start: usize) -> usize {
        self.text[start..].find(JOINT).map_or(self.text.len(), |length| start + length)
    }
}
