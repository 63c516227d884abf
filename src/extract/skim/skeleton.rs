//! A file's text with parts cut out, and a map from its offsets back to those of the file.

use std::ops::Range;

use super::plan::Cut;
use crate::extract::outline::Outline;

pub struct Skeleton {
    pub text: String,
    /// For each part that was kept, its offset in the skeleton and its offset in the file.
    stretches: Vec<(usize, usize)>,
}

impl Skeleton {
    /// `cuts` must be in source order, and must not overlap.
    pub fn new(text: &str, cuts: Vec<Cut>) -> Option<Self> {
        let mut skeleton = Self { text: String::new(), stretches: vec![(0, 0)] };
        let mut kept = 0;
        for Cut { range, filler } in cuts {
            skeleton.text.push_str(text.get(kept..range.start)?);
            skeleton.stretches.push((skeleton.text.len(), range.end - filler.len()));
            skeleton.text.push_str(filler);
            kept = range.end;
        }
        skeleton.text.push_str(text.get(kept..)?);
        Some(skeleton)
    }

    /// Changes the offsets in `outline` from those of the skeleton to those of the file.
    pub fn restore(&self, outline: &mut Outline) {
        let comments = outline.comments.iter_mut().map(|comment| &mut comment.range);
        for range in comments.chain(outline.errors.iter_mut().flatten()) {
            *range = self.original_range(range);
        }
        for item in &mut outline.items {
            item.range = self.original_range(&item.range);
            if let Some(name) = &mut item.name {
                name.at = self.original(name.at);
            }
        }
    }

    fn original(&self, offset: usize) -> usize {
        let (here, there) =
            self.stretches[self.stretches.partition_point(|&(here, _)| here <= offset) - 1];
        there + offset - here
    }

    fn original_range(&self, range: &Range<usize>) -> Range<usize> {
        let start = self.original(range.start);
        start..if range.is_empty() { start } else { self.original(range.end - 1) + 1 }
    }
}
