//! Ranks the units of the code for one query.
//!
//! First all files are ranked, by BM25 and the query's clues. Then the units of the best files are
//! ranked in the same way. A unit's score is its file's and its own together.

use std::mem::discriminant;

use foldhash::HashMap;

use super::corpus::{Corpus, FileWords, UnitWords};
use super::query::{Clue, ClueOrigin, Query, QueryWord};
use super::reasons::{doubt, reasons};
use super::sources::Sources;
use super::words::{Term, rarity, saturated};
use crate::extract::UnitKind;
use crate::model::{Annotation, AnnotationType, LinkCandidate};

/// How many files of each type are parsed for one requirement. Four times as many find no more.
const BEST_FILES: usize = 10;
/// Each further unit of one file keeps this share of its score, so that other files get a place
/// too.
const NEXT_IN_FILE: f32 = 0.9;
const FILE_LENGTH_EFFECT: f32 = 0.75;
/// A long function does more than a short one, so its length counts less against it.
const UNIT_LENGTH_EFFECT: f32 = 0.4;
/// What a word adds for being in a unit's name, however long the unit is.
const NAME_BONUS: f32 = 0.3;

/// The files that may have one type of unit, indexed by the terms of some queries.
pub struct Ranker<'a> {
    corpus: &'a Corpus,
    sources: Sources<'a>,
    annotation_type: AnnotationType,
    file_count: usize,
    /// For each term, the files that have it, with its weight in each.
    postings: HashMap<Term, Vec<(u32, f32)>>,
}

struct RankedFile<'a, 'q> {
    file: &'a FileWords,
    score: f32,
    /// The strongest clue of each kind, strongest first.
    clues: Vec<&'q Clue<'q>>,
}

#[derive(Clone, Copy)]
struct RankedUnit<'r> {
    file: &'r RankedFile<'r, 'r>,
    unit: &'r UnitWords,
    score: f32,
}

impl<'a> Ranker<'a> {
    pub fn new(
        corpus: &'a Corpus,
        sources: Sources<'a>,
        annotation_type: AnnotationType,
        queries: &[Query],
    ) -> Self {
        let mut postings = HashMap::<_, Vec<_>>::default();
        for query in queries.iter().filter(|query| query.wanted.contains(&annotation_type)) {
            let terms = query.words.iter().map(|word| word.term).chain([query.mention.0]);
            postings.extend(terms.map(|term| (term, Vec::new())));
        }
        let files = || (0..).zip(&corpus.files).filter(|(_, file)| file.may_have(annotation_type));
        let file_count = files().count();
        let usual_length = mean(files().map(|(_, file)| file.words.length));
        for (position, file) in files() {
            for (term, count) in file.words.counts() {
                if let Some(holders) = postings.get_mut(&term) {
                    holders.push((
                        position,
                        saturated(count, file.words.length / usual_length, FILE_LENGTH_EFFECT),
                    ));
                }
            }
        }
        Self { corpus, sources, annotation_type, file_count, postings }
    }

    /// The best `limit` units, best first.
    // @req SCS-SUG-001
    pub fn candidates(&self, query: &Query, limit: usize) -> Vec<LinkCandidate> {
        let files = self.best_files(query);
        let mut units = self.scored_units(query, &files);
        for of_one_file in units.chunk_by_mut(|a, b| std::ptr::eq(a.file, b.file)) {
            put_members_first(of_one_file, query);
            of_one_file.sort_by(|a, b| b.score.total_cmp(&a.score));
            for (place, unit) in (0..).zip(of_one_file) {
                unit.score *= NEXT_IN_FILE.powi(place);
            }
        }
        units.sort_by(|a, b| b.score.total_cmp(&a.score));
        let mut words: Vec<_> = query.words.iter().map(|word| (self.worth(word), word)).collect();
        words.sort_by(|a, b| b.0.total_cmp(&a.0));
        let words: Vec<_> = words.into_iter().map(|(_, word)| word).collect();
        units.iter().filter_map(|unit| self.candidate(query, &words, unit)).take(limit).collect()
    }

    fn holders(&self, term: Term) -> &[(u32, f32)] {
        self.postings.get(&term).map_or(&[], Vec::as_slice)
    }

    /// How much it means to find `word`.
    fn worth(&self, word: &QueryWord) -> f32 {
        word.weight * rarity(self.holders(word.term).len(), self.file_count)
    }

    fn best_files<'q>(&self, query: &'q Query) -> Vec<RankedFile<'a, 'q>> {
        let files = &self.corpus.files;
        let mut scores = vec![0.0; files.len()];
        for word in &query.words {
            let worth = self.worth(word);
            for &(position, weight) in self.holders(word.term) {
                scores[position as usize] += worth * weight;
            }
        }
        for (score, file) in scores.iter_mut().zip(files) {
            *score *= file.share();
        }
        scale_to_one(&mut scores);

        let mut clues = self.clues_by_file(query);
        for (&position, own) in &clues {
            scores[position] = raised(scores[position], own.iter().map(|clue| clue.weight).sum());
        }
        // Here an id counts wherever it is in the file, to get the file parsed. It raises a unit
        // only if it is in a comment or a title.
        let mut order: Vec<_> = scores.iter().copied().zip(0..).collect();
        for &(position, _) in self.holders(query.mention.0) {
            let (score, _) = &mut order[position as usize];
            *score = raised(*score, query.mention.1);
        }
        order.retain(|&(score, _)| score > 0.0);
        let best_first =
            |a: &(f32, usize), b: &(f32, usize)| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1));
        if order.len() > BEST_FILES {
            order.select_nth_unstable_by(BEST_FILES, best_first);
            order.truncate(BEST_FILES);
        }
        order.sort_by(best_first);
        let ranked = |(_, position): (f32, usize)| RankedFile {
            file: &files[position],
            score: scores[position],
            clues: clues.remove(&position).unwrap_or_default(),
        };
        order.into_iter().map(ranked).collect()
    }

    fn clues_by_file<'q>(&self, query: &'q Query) -> HashMap<usize, Vec<&'q Clue<'q>>> {
        let mut strongest_first: Vec<_> = query.clues.iter().collect();
        strongest_first.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        let mut by_file = HashMap::<_, Vec<&Clue>>::default();
        for clue in strongest_first {
            let Some(position) = self.corpus.position(clue.file) else { continue };
            if self.corpus.files[position].may_have(self.annotation_type) {
                let own = by_file.entry(position).or_default();
                if own.iter().all(|known| discriminant(&known.origin) != discriminant(&clue.origin))
                {
                    own.push(clue);
                }
            }
        }
        by_file
    }

    /// The units of `files`, in the same order.
    fn scored_units<'r>(&'r self, query: &Query, files: &'r [RankedFile]) -> Vec<RankedUnit<'r>> {
        let mut units = Vec::new();
        for file in files {
            let is_open = |unit: &&UnitWords| {
                unit.annotation_type == self.annotation_type
                    && !query.links.iter().any(|link| is_on(link, file.file, unit))
            };
            let own = file.file.units(self.sources).iter().filter(is_open);
            units.extend(own.map(|unit| RankedUnit { file, unit, score: 0.0 }));
        }
        let usual_length = mean(units.iter().map(|ranked| ranked.unit.words.length));
        let worths: Vec<_> = query.words.iter().map(|word| (word.term, self.worth(word))).collect();
        let by_words = |RankedUnit { unit, .. }: &RankedUnit| {
            let worth = |&(term, worth): &(Term, f32)| worth * weight_in(unit, term, usual_length);
            share_of(unit.kind) * worths.iter().map(worth).sum::<f32>()
        };
        let mut scores: Vec<f32> = units.iter().map(by_words).collect();
        scale_to_one(&mut scores);
        for (ranked, score) in units.iter_mut().zip(scores) {
            let RankedUnit { file, unit, .. } = *ranked;
            let clues = query.mention_in(unit) + ambiguous_reference_on(file, query, unit);
            ranked.score = file.score + raised(score * file.file.share(), clues);
        }
        units
    }

    /// `None` for a unit with no reason of its own, which is here only for the rest of its file.
    fn candidate(
        &self,
        query: &Query,
        words: &[&QueryWord],
        RankedUnit { file, unit, .. }: &RankedUnit,
    ) -> Option<LinkCandidate> {
        let reasons = reasons(query, &file.clues, words, file.file, unit);
        if reasons.is_empty() {
            return None;
        }
        let doubt = doubt(query, words, file.file);
        Some(LinkCandidate {
            file: file.file.path.to_string(),
            line: unit.lines.first_line,
            last_line: unit.lines.last_line,
            symbol: unit.symbol.clone(),
            kind: self.annotation_type,
            weak: doubt.is_some(),
            reasons: reasons.into_iter().chain(doubt).collect(),
        })
    }
}

/// A quick measure of how well `unit` fits `query`, which compares queries and needs no other file.
pub fn affinity(query: &Query, file: &str, unit: &UnitWords) -> f32 {
    let found = |word: &QueryWord| word.weight * saturated(unit.words.count(word.term), 1.0, 0.0);
    let length = query.words.iter().map(|word| word.weight.powi(2)).sum::<f32>().sqrt();
    let clue = query
        .clues
        .iter()
        .filter(|clue| clue.file == file)
        .map(|clue| clue.weight)
        .fold(0.0, f32::max);
    raised(
        query.words.iter().map(found).sum::<f32>() / length.max(1.0),
        clue + query.mention_in(unit),
    )
}

/// A class has all words of its methods, but an annotation on a method says more. So a container
/// comes just after its best member, unless the container itself mentions the id.
fn put_members_first(of_one_file: &mut [RankedUnit], query: &Query) {
    for at in (0..of_one_file.len()).rev() {
        let (RankedUnit { unit, score, .. }, later) = (of_one_file[at], &of_one_file[at + 1..]);
        if unit.kind == UnitKind::Container && query.mention_in(unit) == 0.0 {
            let members =
                later.iter().take_while(|own| unit.lines.holds(own.unit.lines.first_line));
            let best = members.map(|own| own.score).reduce(f32::max);
            of_one_file[at].score = best.map_or(score, |best| score.min(best.next_down()));
        }
    }
}

fn share_of(kind: UnitKind) -> f32 {
    match kind {
        UnitKind::Routine | UnitKind::Block => 1.0,
        UnitKind::Container => 0.9,
        UnitKind::Declaration => 0.6,
    }
}

fn weight_in(unit: &UnitWords, term: Term, usual_length: f32) -> f32 {
    let count = unit.words.count(term);
    if count == 0.0 {
        return 0.0;
    }
    let bonus = if unit.name.has(term) { NAME_BONUS } else { 0.0 };
    saturated(count, unit.words.length / usual_length, UNIT_LENGTH_EFFECT) + bonus
}

/// The weight of an ambiguous reference on the unit that could mean the requirement, or 0.
fn ambiguous_reference_on(file: &RankedFile, query: &Query, unit: &UnitWords) -> f32 {
    let is_ambiguous = |clue: &&Clue| matches!(clue.origin, ClueOrigin::Ambiguous(_));
    if !file.clues.iter().any(is_ambiguous) {
        return 0.0;
    }
    let is_on_unit = |clue: &&Clue| match clue.origin {
        ClueOrigin::Ambiguous(reference) => is_on(reference, file.file, unit),
        _ => false,
    };
    query.clues.iter().find(is_on_unit).map_or(0.0, |clue| clue.weight)
}

fn is_on(annotation: &Annotation, file: &FileWords, unit: &UnitWords) -> bool {
    annotation.lines.is_some_and(|lines| lines.holds(unit.lines.first_line))
        && annotation.symbol == unit.symbol
        && annotation.file == *file.path
}

/// A score from words, raised by clues of this total `weight`. A clue helps even without any word.
fn raised(score: f32, weight: f32) -> f32 {
    score + weight * (1.0 + score) / 2.0
}

fn scale_to_one(scores: &mut [f32]) {
    let best = scores.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
    for score in scores {
        *score /= best;
    }
}

fn mean(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    f32::max(sum / count, 1.0)
}
