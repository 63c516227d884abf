//! A set of line numbers, kept as ranges.

use serde::{Deserialize, Serialize};

use super::line_range::LineRange;

/// The first and the last line of each range. The ranges are sorted, and no two touch.
#[derive(Clone, Debug, Default, PartialEq, Hash, Serialize, Deserialize)]
pub struct LineSet(Vec<(u32, u32)>);

impl LineSet {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn holds(&self, line: u32) -> bool {
        let next = self.0.get(self.0.partition_point(|&(_, last)| last < line));
        next.is_some_and(|&(first, _)| first <= line)
    }

    pub fn count(&self) -> u32 {
        self.0.iter().map(|(first, last)| last - first + 1).sum()
    }

    pub fn ranges(&self) -> impl Iterator<Item = LineRange> {
        self.0.iter().map(|&(first_line, last_line)| LineRange { first_line, last_line })
    }

    pub fn extend(&mut self, other: &Self) {
        *self = self.ranges().chain(other.ranges()).collect();
    }

    /// The lines that are also in `other`. This is quickest if `self` is the smaller set.
    pub fn intersection(&self, other: &Self) -> Self {
        let mut shared = Vec::new();
        for &(first, last) in &self.0 {
            let reaching = &other.0[other.0.partition_point(|&(_, end)| end < first)..];
            let overlapping = reaching.iter().take_while(|&&(start, _)| start <= last);
            shared.extend(overlapping.map(|&(start, end)| (start.max(first), end.min(last))));
        }
        Self(shared)
    }

    /// The lines that are not in `other`.
    pub fn without(&self, other: &Self) -> Self {
        let starts = [1].into_iter().chain(other.0.iter().map(|(_, last)| last.saturating_add(1)));
        let ends = other.0.iter().map(|(first, _)| first - 1).chain([u32::MAX - 1]);
        let gaps = starts.zip(ends).filter(|(first, last)| first <= last);
        self.intersection(&Self(gaps.collect()))
    }
}

/// The ranges may overlap, and come in any order. Line 0 and empty ranges are left out.
impl FromIterator<LineRange> for LineSet {
    fn from_iter<I: IntoIterator<Item = LineRange>>(ranges: I) -> Self {
        let mut ranges: Vec<_> =
            ranges.into_iter().map(|range| (range.first_line.max(1), range.last_line)).collect();
        ranges.retain(|(first, last)| first <= last);
        ranges.sort();
        ranges.dedup_by(|(first, last), (_, end)| {
            let touches = *first - 1 <= *end;
            if touches {
                *end = (*end).max(*last);
            }
            touches
        });
        ranges.shrink_to_fit();
        Self(ranges)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::collection::vec;

    use super::*;

    fn lines(set: &LineSet) -> BTreeSet<u32> {
        set.ranges().flat_map(|range| range.first_line..=range.last_line).collect()
    }

    // @req SCS-LINE-003
    #[test]
    fn ranges_behave_as_a_plain_set_of_lines() {
        let ranges = || vec((0..20u32, 0..20u32), 0..5);
        crate::testing::seeded(500, [ranges(), ranges()], |both| {
            let [(a, plain_a), (b, plain_b)] = both.map(|ranges| {
                let range = |&(first_line, last_line)| LineRange { first_line, last_line };
                let plain = ranges.iter().flat_map(|&(first, last)| first.max(1)..=last);
                (ranges.iter().map(range).collect::<LineSet>(), plain.collect::<BTreeSet<_>>())
            });
            assert_eq!((lines(&a), a.count() as usize), (plain_a.clone(), plain_a.len()));
            assert!((0..21).all(|line| a.holds(line) == plain_a.contains(&line)));
            assert_eq!(lines(&a.intersection(&b)), &plain_a & &plain_b);
            assert_eq!(lines(&a.without(&b)), &plain_a - &plain_b);
        });
    }
}
