//! One row of a sheet, and what a person sees in it beyond the texts that are stored.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

pub const MAX_ROWS: u32 = 1_000_000;
pub const MAX_COLUMNS: usize = 2_000;

#[derive(Clone, Default)]
pub struct Row {
    pub number: u32,
    /// The row's lines, if the file is text.
    pub lines: Option<RangeInclusive<u32>>,
    /// The texts as they are stored.
    pub cells: Vec<String>,
    /// Each mark with its column, sorted by column.
    pub marks: Vec<(usize, CellMark)>,
}

#[derive(Clone, PartialEq)]
pub enum CellMark {
    Date,
    /// Some or all of the cell is struck through, and this text is left.
    Struck(String),
    /// The cell has a formula whose value is not stored, or is an error such as `#REF!`.
    NoValue,
    /// The cell is merged with those below it, down to this row.
    MergedTo(u32),
    /// The cell is a lower part of a merged cell that has this text.
    Covered(String),
    Link(String),
}

impl Row {
    pub fn stored(&self, column: Option<usize>) -> &str {
        column.and_then(|at| self.cells.get(at)).map_or("", String::as_str)
    }

    /// The text that a person sees in the cell.
    pub fn shown(&self, column: usize) -> &str {
        let covering = self.marks_of(column).find_map(|mark| match mark {
            CellMark::Covered(text) => Some(text.as_str()),
            _ => None,
        });
        covering.unwrap_or(self.stored(Some(column)))
    }

    /// As `shown`, but without what is struck through.
    pub fn in_force(&self, column: usize) -> &str {
        let left = self.marks_of(column).find_map(|mark| match mark {
            CellMark::Struck(left) => Some(left.trim()),
            _ => None,
        });
        left.unwrap_or(self.shown(column))
    }

    pub fn is_struck_out(&self, column: usize) -> bool {
        !self.shown(column).is_empty() && self.in_force(column).is_empty()
    }

    pub fn is_covered(&self, column: usize) -> bool {
        self.marks_of(column).any(|mark| matches!(mark, CellMark::Covered(_)))
    }

    pub fn has(&self, column: usize, mark: &CellMark) -> bool {
        self.marks_of(column).any(|own| own == mark)
    }

    pub fn marks_of(&self, column: usize) -> impl Iterator<Item = &CellMark> {
        let from = self.marks.partition_point(|(at, _)| *at < column);
        self.marks[from..].iter().take_while(move |(at, _)| *at == column).map(|(_, mark)| mark)
    }

    pub fn shown_cells(&self) -> Vec<String> {
        (0..self.cells.len()).map(|at| self.shown(at).into()).collect()
    }
}

/// The merged cells that reach below the rows which were read so far. A file stores the text of a
/// merged cell only in its first row.
#[derive(Default)]
pub struct Merges {
    /// For each column, the last row of its merged cell, and the marks of the cells that it covers.
    open: BTreeMap<usize, (u32, Vec<CellMark>)>,
}

impl Merges {
    // @req SCS-SPEC-027
    pub fn fill(&mut self, row: &mut Row) {
        self.open.retain(|_, (last, _)| *last >= row.number);
        for (&at, (_, marks)) in &self.open {
            row.cells.resize(row.cells.len().max(at + 1), String::new());
            row.marks.extend(marks.iter().map(|mark| (at, mark.clone())));
        }
        row.marks.sort_by_key(|(at, _)| *at);
        for (at, mark) in &row.marks {
            if let CellMark::MergedTo(last) = *mark {
                let others = row.marks_of(*at).filter(|own| *own != mark).cloned();
                let text = CellMark::Covered(row.stored(Some(*at)).into());
                self.open.insert(*at, (last, others.chain([text]).collect()));
            }
        }
    }
}
