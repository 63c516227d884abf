//! Proposes the feature that a file's ambiguous references mean.
//!
//! Each kind of evidence points to some features. It votes for a feature if it points to that one
//! alone, and it is a doubt if it points to any other. A feature is sure with two votes and no
//! doubt. So a file that several features have added to is never sure.
//!
//! Words that only fit best are not enough: if the right spec was deleted, some other spec still
//! fits best. So by themselves they must fit well, and by far.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::background::Background;
use super::feature_documents::FeatureDocuments;
use super::feature_fit::{FeatureFit, Lead, WordsById};
use super::words::Bag;
use crate::model::{Annotation, ExampleReference, FeatureSuggestion, id};
use crate::paths::RelPath;
use crate::text::{Lines, first_few};

const SURE_VOTES: usize = 2;
const MAX_FEATURES_NAMED: usize = 3;

/// One file with ambiguous references.
pub struct AmbiguousFile<'a, 't> {
    pub name: &'a str,
    pub text: &'t str,
    /// All its annotations that are linked or ambiguous.
    pub annotations: &'a [Annotation],
    /// For each ambiguous reference whose commit changed only one feature's documents, that
    /// feature.
    pub committed_with: &'t [String],
    /// The features that its comments or a scope name.
    pub named: &'t [&'t str],
}

struct Indication<'f> {
    /// The start of a reason, which the names of features complete.
    words: &'static str,
    features: BTreeSet<&'f str>,
    /// An indication with no votes can only be a doubt.
    votes: usize,
}

impl<'f> Indication<'f> {
    fn new(votes: usize, words: &'static str, features: impl IntoIterator<Item = &'f str>) -> Self {
        Self { words, features: features.into_iter().collect(), votes }
    }

    fn votes_for(&self, feature: &str) -> usize {
        if self.features.iter().eq([&feature]) { self.votes } else { 0 }
    }

    fn reason_for(&self, feature: &str) -> Option<String> {
        (self.votes_for(feature) > 0).then(|| format!("{} {feature}", self.words))
    }

    fn doubt_of(&self, feature: &str) -> Option<String> {
        let others: Vec<_> = self.features.iter().copied().filter(|own| *own != feature).collect();
        let names = first_few(&others, MAX_FEATURES_NAMED);
        (!others.is_empty()).then(|| format!("but {} {names}", self.words))
    }
}

// @req SCS-SUG-003
pub fn propose<'a>(
    file: &AmbiguousFile<'a, '_>,
    background: &Background,
    documents: &FeatureDocuments,
    known_words: &mut WordsById<'a>,
) -> Option<FeatureSuggestion> {
    let (ambiguous, linked): (Vec<_>, Vec<_>) =
        file.annotations.iter().partition(|own| own.link.orphan);
    let fit = FeatureFit::measure(file.name, file.text, &ambiguous, background, known_words);
    let mut ranking = fit.ranking();
    let links = by_links(&linked, background);
    let present: Vec<_> = file.named.iter().chain(&links.features).map(|&own| own.into()).collect();
    let commits = file.committed_with.iter().map(String::as_str);
    let evidence = [
        Indication::new(0, "a comment or a scope gives the file to", file.named.iter().copied()),
        Indication::new(1, "the references were committed with the spec of", commits),
        Indication::new(
            1,
            "the file is named in the tasks or design of",
            documents.naming(file.name),
        ),
        links,
        by_lines(file.text, &ambiguous, &ranking),
        by_folder(file.name, &ranking),
        by_words(&fit),
    ];
    let votes_for =
        |feature: &str| evidence.iter().map(|own| own.votes_for(feature)).sum::<usize>();
    let complete = defining_all(&ambiguous);
    ranking.sort_by_cached_key(|own| (Reverse(votes_for(own)), !complete.contains(own)));
    let &feature = ranking.first()?;

    let mut reasons: Vec<_> = evidence.iter().filter_map(|own| own.reason_for(feature)).collect();
    if reasons.is_empty() {
        let names = first_few(&ranking, MAX_FEATURES_NAMED);
        reasons.push(format!("no evidence decides between {names}, and all may be wrong"));
    }
    let rivals = Indication::new(0, "a part of the file is a better fit for", fit.rivals(feature));
    let mut doubts: Vec<_> =
        evidence.iter().chain([&rivals]).filter_map(|own| own.doubt_of(feature)).collect();
    if !complete.contains(feature) {
        doubts.push(format!("but {feature} does not define every id that the file cites"));
    }
    Some(FeatureSuggestion {
        file: file.name.into(),
        feature: feature.into(),
        sure: votes_for(feature) >= SURE_VOTES && doubts.is_empty(),
        likely: votes_for(feature) > doubts.len() && present.iter().all(|own| own == feature),
        references: ambiguous.len(),
        reasons: [reasons, doubts].concat(),
        ranking: ranking.iter().map(|&own| own.into()).collect(),
        present,
        examples: examples(feature, &ambiguous, background),
    })
}

/// An id that only one feature has is linked to that feature by default, and so gives it no vote.
fn by_links<'b>(linked: &[&Annotation], background: &'b Background) -> Indication<'b> {
    let was_chosen = linked.iter().any(|own| background.has_namesake(&own.req_id));
    let features = linked.iter().filter_map(|own| background.requirement(&own.req_id)?.feature());
    Indication::new(usize::from(was_chosen), "the file has links to", features)
}

/// `Requirements: 1.2 (cart)` names a feature, though not in a way that a scan reads.
fn by_lines<'f>(text: &str, references: &[&Annotation], features: &[&'f str]) -> Indication<'f> {
    let lines = Lines::new(text);
    let numbers: BTreeSet<_> = references.iter().map(|own| own.line).collect();
    let written: Vec<_> = numbers.into_iter().filter_map(|number| lines.get(number)).collect();
    let words = format!("-{}-", id::slug(&written.join(" ")));
    let is_named = |feature: &&str| words.contains(&format!("-{}-", id::slug(feature)));
    Indication::new(
        0,
        "the line of a reference mentions",
        features.iter().copied().filter(is_named),
    )
}

/// `src/price_alerts/send.py` is in a folder with the name of `003-price-alerts`. The file's own
/// name is no more than its words, which have their vote.
fn by_folder<'f>(path: &str, features: &[&'f str]) -> Indication<'f> {
    let folder = Bag::of(RelPath::from_stored(path.into()).folder());
    let is_in_folder = |feature: &&str| {
        let name = Bag::of(id::unqualified(feature).trim_start_matches(char::is_numeric));
        name.length > 0.0 && name.counts().all(|(term, _)| folder.has(term))
    };
    Indication::new(1, "its folder has the name of", features.iter().copied().filter(is_in_folder))
}

fn by_words<'f>(fit: &FeatureFit<'f>) -> Indication<'f> {
    match fit.lead() {
        Lead::Wide(feature) => {
            Indication::new(SURE_VOTES, "by far the best fit for its words is", [feature])
        }
        Lead::Clear(feature) => Indication::new(1, "the best fit for its words is", [feature]),
        Lead::None => Indication::new(0, "", []),
    }
}

/// The features that define the id of every one of the `references`.
fn defining_all<'a>(references: &[&'a Annotation]) -> BTreeSet<&'a str> {
    let features = |own: &&'a Annotation| own.candidates.iter().map(|id| id::feature(id)).collect();
    references.iter().map(features).reduce(|all, own| &all & &own).unwrap_or_default()
}

/// The first, the middle and the last line with a reference.
fn examples(
    feature: &str,
    references: &[&Annotation],
    background: &Background,
) -> Vec<ExampleReference> {
    let lines: Vec<_> = references.chunk_by(|a, b| a.line == b.line).collect();
    let example = |at: usize| {
        let Annotation { line, symbol, req_id, .. } = lines[at][0];
        let id = id::qualified(feature, id::unqualified(req_id));
        let title = background.requirement(&id).map(|own| own.title.clone());
        ExampleReference { line: *line, symbol: symbol.clone(), id, title }
    };
    BTreeSet::from([0, lines.len() / 2, lines.len() - 1]).into_iter().map(example).collect()
}
