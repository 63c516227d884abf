//! Finds the cases that share their class and name, in one report or in several.

use crate::results::case::Case;

/// Whether a case's own report has another case of its class and name.
#[derive(Clone, Copy, PartialEq)]
pub enum Twins {
    None,
    InSameSuite,
    InOtherSuite,
}

pub struct RepeatedCases {
    /// One for each case.
    pub twins: Vec<Twins>,
    /// For each case, the next one of its class and name that is in another report. The cases of
    /// one name are chained from the oldest report to the newest.
    next: Vec<Option<u32>>,
}

impl RepeatedCases {
    /// `ranks` has the rank of each case's report.
    pub fn new(cases: &[Case], ranks: &[usize]) -> Self {
        let name = |index: usize| (&cases[index].class, &cases[index].name);
        let mut order: Vec<_> =
            (0..cases.len()).filter(|&index| !cases[index].is_context).collect();
        order.sort_by_key(|&index| (name(index), ranks[index]));
        let mut repeats =
            Self { twins: vec![Twins::None; cases.len()], next: vec![None; cases.len()] };
        for same_name in order.chunk_by(|&a, &b| name(a) == name(b)) {
            let mut by_report = same_name.chunk_by(|&a, &b| ranks[a] == ranks[b]).peekable();
            while let Some(same_report) = by_report.next() {
                let twins = twins(same_report, cases);
                let next = by_report.peek().map(|later| later[0] as u32);
                for &index in same_report {
                    (repeats.twins[index], repeats.next[index]) = (twins, next);
                }
            }
        }
        repeats
    }

    /// One case of the same name from each later report.
    pub fn later(&self, case: usize) -> impl Iterator<Item = usize> {
        let next = |case: &usize| Some(self.next[*case]? as usize);
        std::iter::successors(next(&case), next)
    }
}

fn twins(same_report: &[usize], cases: &[Case]) -> Twins {
    let suite = |index: usize| cases[index].suite_offset;
    match same_report {
        [first, rest @ ..] if rest.iter().any(|&other| suite(other) != suite(*first)) => {
            Twins::InOtherSuite
        }
        [_, _, ..] => Twins::InSameSuite,
        _ => Twins::None,
    }
}
