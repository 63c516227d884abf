//! Proposes the feature that a file's ambiguous references mean.
//!
//! Each kind of evidence votes for one feature, or for none. A feature is sure if two kinds vote
//! for it and nothing points elsewhere. Words that only fit best are not enough: if the right spec
//! was deleted, some other spec still fits best. So by themselves they must fit well, and by far.

use std::collections::{BTreeMap, HashMap};

use super::background::Background;
use super::feature_documents::FeatureDocuments;
use super::query::{QueryWord, words};
use super::words::{Bag, BagBuilder};
use crate::model::{Annotation, FeatureSuggestion, id};
use crate::paths::RelPath;
use crate::text::{Lines, first_few};

const SURE_VOTES: usize = 2;
/// The words of the best feature get a vote if they score this many times those of the next.
const MARGIN: f32 = 1.5;
/// With this margin and a `GOOD_FIT`, the words are enough by themselves.
const WIDE_MARGIN: f32 = 4.0;
/// The `similarity` of code that has nearly a third of a requirement's words.
const GOOD_FIT: f32 = 0.08;
/// This many lines above a reference count as its surroundings, besides its item.
const LINES_ABOVE: u32 = 4;

/// One file with ambiguous references.
pub struct AmbiguousFile<'a, 't> {
    pub name: &'a str,
    pub text: &'t str,
    /// All its annotations that are linked or ambiguous.
    pub annotations: &'a [Annotation],
    /// For each ambiguous reference whose commit changed only one feature's documents, that
    /// feature.
    pub committed_with: &'t [String],
}

struct Vote<'a> {
    feature: &'a str,
    reason: String,
    count: usize,
}

/// For each feature, how well some code fits its requirements.
type Fits<'a> = BTreeMap<&'a str, f32>;

impl<'a> Vote<'a> {
    fn new(feature: &'a str, reason: String) -> Self {
        Self { feature, reason, count: 1 }
    }
}

/// The words of each requirement that a reference could mean, made on first use.
pub type WordsById<'a> = HashMap<&'a str, Vec<QueryWord>>;

// @req SCS-SUG-003
pub fn propose<'a>(
    file: &AmbiguousFile<'a, '_>,
    background: &Background,
    documents: &FeatureDocuments,
    known_words: &mut WordsById<'a>,
) -> Option<FeatureSuggestion> {
    let (ambiguous, linked): (Vec<_>, Vec<_>) =
        file.annotations.iter().partition(|own| own.link.orphan);
    let first = ambiguous.first()?;
    let fits_by_item = fits_by_item(file, &ambiguous, background, known_words);
    let scores = totals(&fits_by_item);
    let is_in_all = |feature: &str| {
        ambiguous
            .iter()
            .all(|own| own.candidates.iter().any(|candidate| id::feature(candidate) == feature))
    };
    let votes = [
        by_commits(file),
        by_documents(file, documents),
        by_links(&linked, background),
        by_folder(file.name, &scores),
        by_words(&scores, ambiguous.len()),
    ];
    let votes: Vec<_> = votes.into_iter().flatten().collect();
    let votes_for = |feature: &str| -> usize {
        votes.iter().filter(|vote| vote.feature == feature).map(|vote| vote.count).sum()
    };
    let mut ranked: Vec<_> = scores.iter().map(|&(feature, _)| feature).collect();
    ranked.sort_by_cached_key(|feature| (usize::MAX - votes_for(feature), !is_in_all(feature)));
    let (&feature, others) = ranked.split_first()?;

    let (agreeing, against): (Vec<_>, Vec<_>) =
        votes.iter().partition(|vote| vote.feature == feature);
    let mut reasons: Vec<_> = agreeing.iter().map(|vote| vote.reason.clone()).collect();
    if reasons.is_empty() {
        let close: Vec<_> = ranked.iter().copied().take(3).collect();
        reasons.push(format!("little sets {} apart", first_few(&close, close.len())));
    }
    let mut doubts: Vec<_> = against.iter().map(|vote| vote.reason.clone()).collect();
    if !is_in_all(feature) {
        doubts.push(format!("{feature} does not define every id that the file cites"));
    }
    if let Some(rival) = rival(feature, &fits_by_item) {
        doubts.push(format!("a part of the file fits {rival} far better"));
    }
    reasons.extend(doubts.iter().map(|doubt| format!("but {doubt}")));
    Some(FeatureSuggestion {
        file: file.name.into(),
        feature: feature.into(),
        sure: votes_for(feature) >= SURE_VOTES && doubts.is_empty(),
        references: ambiguous.len(),
        reasons,
        others: others.iter().map(|&other| other.into()).collect(),
        line: first.line,
        example: id::qualified(feature, id::unqualified(&first.req_id)),
    })
}

/// The feature, if all of `features` are the same one.
fn only<'a>(features: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let mut features = features.into_iter();
    let first = features.next()?;
    features.all(|other| other == first).then_some(first)
}

fn by_commits<'a>(file: &AmbiguousFile<'_, 'a>) -> Option<Vote<'a>> {
    let feature = only(file.committed_with.iter().map(String::as_str))?;
    Some(Vote::new(feature, format!("the references were committed with the spec of {feature}")))
}

fn by_documents<'a>(file: &AmbiguousFile, documents: &'a FeatureDocuments) -> Option<Vote<'a>> {
    let feature = only(documents.naming(file.name))?;
    Some(Vote::new(feature, format!("only the tasks or design of {feature} name this file")))
}

fn by_links<'a>(linked: &[&Annotation], background: &'a Background) -> Option<Vote<'a>> {
    let feature =
        only(linked.iter().filter_map(|own| background.requirement(&own.req_id)?.feature()))?;
    Some(Vote::new(feature, format!("its other annotations are all of {feature}")))
}

/// `src/price_alerts/send.py` is in a folder with the name of `003-price-alerts`. The file's own
/// name is no more than its words, which have their vote.
fn by_folder<'a>(path: &str, scores: &[(&'a str, f32)]) -> Option<Vote<'a>> {
    let folder = Bag::of(RelPath::from_stored(path.into()).folder());
    let is_in_folder = |feature: &&str| {
        let name = Bag::of(id::unqualified(feature).trim_start_matches(char::is_numeric));
        name.length > 0.0 && name.counts().all(|(term, _)| folder.has(term))
    };
    let feature = only(scores.iter().map(|&(feature, _)| feature).filter(is_in_folder))?;
    Some(Vote::new(feature, format!("its folder has the name of {feature}")))
}

fn by_words<'a>(scores: &[(&'a str, f32)], references: usize) -> Option<Vote<'a>> {
    let (&(feature, best), others) = scores.split_first()?;
    let next = others.first().map_or(0.0, |&(_, score)| score);
    let vote = Vote::new(feature, format!("its words fit the requirements of {feature} best"));
    if best > WIDE_MARGIN * next && best / references as f32 >= GOOD_FIT {
        return Some(Vote { reason: vote.reason + ", by far", count: SURE_VOTES, ..vote });
    }
    (best > MARGIN * next).then_some(vote)
}

/// For each annotated item, how well it fits the requirements that it would cite in each feature.
fn fits_by_item<'a>(
    file: &AmbiguousFile,
    ambiguous: &[&'a Annotation],
    background: &Background,
    known_words: &mut WordsById<'a>,
) -> Vec<Fits<'a>> {
    let lines = Lines::new(file.text);
    let mut fits_by_item = Vec::new();
    for references in ambiguous.chunk_by(|a, b| a.lines == b.lines) {
        let text = surroundings(references[0], file.text, &lines);
        let around = BagBuilder::default().words(file.name, 2.0).words(text, 1.0).build();
        let mut fits = Fits::new();
        for id in references.iter().flat_map(|own| &own.candidates) {
            let words = known_words.entry(id).or_insert_with(|| {
                background.requirement(id).map_or(Vec::new(), |own| words(own, background))
            });
            *fits.entry(id::feature(id)).or_default() += similarity(words, &around);
        }
        fits_by_item.push(fits);
    }
    fits_by_item
}

/// The sum for each feature, best first.
fn totals<'a>(fits_by_item: &[Fits<'a>]) -> Vec<(&'a str, f32)> {
    let mut totals = Fits::new();
    for (feature, fit) in fits_by_item.iter().flatten() {
        *totals.entry(feature).or_default() += fit;
    }
    let mut totals = Vec::from_iter(totals);
    totals.sort_by(|a, b| b.1.total_cmp(&a.1));
    totals
}

/// Another feature that one item of the file clearly fits better than `feature`. A file that
/// several features have added to has no feature of its own.
fn rival<'a>(feature: &str, fits_by_item: &[Fits<'a>]) -> Option<&'a str> {
    fits_by_item.iter().find_map(|fits| {
        let bar = (fits.get(feature).copied().unwrap_or_default() * WIDE_MARGIN).max(GOOD_FIT);
        fits.iter().find(|&(_, &fit)| fit > bar).map(|(&other, _)| other)
    })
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
