//! Says why a unit is a candidate.

use super::corpus::{FileWords, UnitWords};
use super::query::{Clue, ClueOrigin, Query, QueryWord};
use super::words::{Bag, readable};
use crate::model::{Annotation, id};
use crate::text::first_few;

/// A reason names at most this many words.
const MAX_WORDS_NAMED: usize = 4;

/// `clues` are those of the file, and `words` those of the query. Both have the strongest first.
// @req SCS-SUG-001
pub fn reasons(
    query: &Query,
    clues: &[&Clue],
    words: &[&QueryWord],
    file: &FileWords,
    unit: &UnitWords,
) -> Vec<String> {
    let mut reasons = Vec::new();
    if query.mention_in(unit) > 0.0 {
        reasons.push(format!("it mentions {}", id::unqualified(&query.requirement.id)));
    }
    // Several tasks may name the file. The strongest is reason enough.
    let (of_tasks, others): (Vec<&Clue>, Vec<_>) = clues.iter().partition(|clue| is_of_task(clue));
    reasons.extend(of_tasks.first().into_iter().chain(&others).map(|clue| describe(clue)));
    let mut unnamed = words.to_vec();
    let mut name_words = |place: &str, bag: &Bag| {
        let found: Vec<_> = unnamed.extract_if(.., |word| bag.has(word.term)).collect();
        (!found.is_empty()).then(|| format!("its {place} has {}", listed(&found, query)))
    };
    reasons.extend(name_words("name", &unit.name));
    reasons.extend(name_words(
        "path",
        &Bag::of(&format!("{} {}", file.path.folder(), file.path.stem())),
    ));
    reasons.extend(name_words("text", &unit.words));
    reasons
}

/// Something always ranks first, even for a requirement that nobody has built. So we say if the
/// file lacks most of what the requirement itself speaks of.
pub fn doubt(query: &Query, words: &[&QueryWord], file: &FileWords) -> Option<String> {
    let own = words.iter().filter(|word| word.is_own);
    let (found, lacking): (Vec<&QueryWord>, Vec<_>) =
        own.partition(|word| file.words.has(word.term));
    let weight = |words: &[&QueryWord]| words.iter().map(|word| word.weight).sum::<f32>();
    (weight(&lacking) > 2.0 * weight(&found))
        .then(|| format!("but its file lacks most words: {}", listed(&lacking, query)))
}

fn listed(words: &[&QueryWord], query: &Query) -> String {
    let texts: Vec<_> = words.iter().map(|word| &*word.text).collect();
    first_few(&readable(&texts, &query.wording), MAX_WORDS_NAMED)
}

fn is_of_task(clue: &Clue) -> bool {
    matches!(clue.origin, ClueOrigin::Task(_) | ClueOrigin::SimilarTask(_) | ClueOrigin::Feature(_))
}

fn describe(clue: &Clue) -> String {
    match clue.origin {
        ClueOrigin::Task(task) => format!("task {} names this file", id::unqualified(&task.id)),
        ClueOrigin::SimilarTask(task) => {
            format!("task {} has similar words, and names this file", id::unqualified(&task.id))
        }
        ClueOrigin::Feature(feature) => format!("the tasks of {feature} name this file"),
        ClueOrigin::Neighbour(Annotation { req_id, line, .. }) => {
            format!("{req_id} is linked to this file, at line {line}")
        }
        ClueOrigin::Ambiguous(Annotation { req_id, line, .. }) => {
            format!("line {line} cites {req_id}, which may mean this requirement")
        }
    }
}
