//! How well the code at a file's ambiguous references fits the requirements of each feature.

use std::collections::{BTreeMap, HashMap};

use super::background::Background;
use super::query::{QueryWord, words};
use super::words::{Bag, BagBuilder};
use crate::model::{Annotation, id};
use crate::text::Lines;

/// One feature fits better than another if it scores this many times as much.
const MARGIN: f32 = 1.5;
const WIDE_MARGIN: f32 = 4.0;
/// The `similarity` of code that has nearly a third of a requirement's words.
const GOOD_FIT: f32 = 0.08;
/// A `similarity` below this may be chance.
const SOME_FIT: f32 = 0.03;
/// This many lines above a reference count as its surroundings, besides its item.
const LINES_ABOVE: u32 = 4;

/// The words of each requirement that a reference could mean, made on first use.
pub type WordsById<'a> = HashMap<&'a str, Vec<QueryWord>>;

/// For each feature, how well some code fits its requirements.
type Scores<'a> = BTreeMap<&'a str, f32>;

pub struct FeatureFit<'a> {
    /// One for each annotated item.
    by_item: Vec<Scores<'a>>,
    /// The sum for each feature, best first.
    totals: Vec<(&'a str, f32)>,
    references: usize,
}

/// How far the best feature is ahead of the next.
pub enum Lead<'a> {
    /// By `WIDE_MARGIN`, and with a `GOOD_FIT`.
    Wide(&'a str),
    /// By `MARGIN`.
    Clear(&'a str),
    None,
}

impl<'a> FeatureFit<'a> {
    // @req SCS-SUG-003
    pub fn measure(
        file: &str,
        text: &str,
        ambiguous: &[&'a Annotation],
        background: &Background,
        known_words: &mut WordsById<'a>,
    ) -> Self {
        let lines = Lines::new(text);
        let (mut by_item, mut totals) = (Vec::new(), Scores::new());
        for references in ambiguous.chunk_by(|a, b| a.lines == b.lines) {
            let code = surroundings(references[0], text, &lines);
            let around = BagBuilder::default().words(file, 2.0).words(code, 1.0).build();
            let mut scores = Scores::new();
            for id in references.iter().flat_map(|own| &*own.candidates) {
                let words = known_words.entry(id).or_insert_with(|| {
                    background.requirement(id).map_or(Vec::new(), |own| words(own, background))
                });
                let score = similarity(words, &around);
                *scores.entry(id::feature(id)).or_default() += score;
                *totals.entry(id::feature(id)).or_default() += score;
            }
            by_item.push(scores);
        }
        let mut totals = Vec::from_iter(totals);
        totals.sort_by(|a, b| b.1.total_cmp(&a.1));
        Self { by_item, totals, references: ambiguous.len() }
    }

    /// Each feature that some reference could mean, best first.
    pub fn ranking(&self) -> Vec<&'a str> {
        self.totals.iter().map(|&(feature, _)| feature).collect()
    }

    pub fn lead(&self) -> Lead<'a> {
        let Some(&(feature, best)) = self.totals.first() else { return Lead::None };
        let next = self.totals.get(1).map_or(0.0, |&(_, score)| score);
        if best > WIDE_MARGIN * next && best / self.references as f32 >= GOOD_FIT {
            Lead::Wide(feature)
        } else if best > MARGIN * next {
            Lead::Clear(feature)
        } else {
            Lead::None
        }
    }

    /// The features that some item fits better than `feature`.
    pub fn rivals(&self, feature: &str) -> Vec<&'a str> {
        let mut rivals = Vec::new();
        for scores in &self.by_item {
            let bar = (scores.get(feature).copied().unwrap_or_default() * MARGIN).max(SOME_FIT);
            rivals.extend(scores.iter().filter(|&(_, &score)| score > bar).map(|(&own, _)| own));
        }
        rivals
    }
}

/// The reference's item with the comments above it, or else the whole file.
fn surroundings<'t>(reference: &Annotation, text: &'t str, lines: &Lines) -> &'t str {
    let Some(item) = reference.lines else { return text };
    let first = item.first_line.min(reference.line.saturating_sub(LINES_ABOVE).max(1));
    let start = lines.range(first).map_or(0, |line| line.start);
    let end = lines.range(item.last_line).map_or(text.len(), |line| line.end);
    text.get(start..end).unwrap_or(text)
}

/// From 0 to 1: the share of the words' weight that `around` has, squared so that one good fit
/// outweighs several chance ones.
fn similarity(words: &[QueryWord], around: &Bag) -> f32 {
    let found = |word: &QueryWord| {
        let count = around.count(word.term);
        word.weight * count / (count + 0.5)
    };
    let total: f32 = words.iter().map(|word| word.weight).sum();
    (words.iter().map(found).sum::<f32>() / total.max(f32::MIN_POSITIVE)).powi(2)
}
