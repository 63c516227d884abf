//! What is known of one requirement before any code is looked at: its words, and clues about files.

use std::collections::BTreeMap;

use super::background::Background;
use super::corpus::UnitWords;
use super::words::{Bag, Term, each_word, is_filler};
use crate::model::{Annotation, AnnotationType, Requirement, Task, TaskStatus, id};
use crate::paths::RelPath;

/// How many requirements above and below one in its document are its neighbours.
const NEIGHBOURS_EACH_WAY: usize = 3;
/// How many of a feature's tasks are taken to be about a requirement, judging by their words.
const SIMILAR_TASKS: usize = 3;
/// Only this many tasks, children or links of one requirement are used.
const MAX_OF_A_KIND: usize = 30;
const MAX_WORDS: usize = 60;
/// A word that a requirement has four times weighs 4 to this power.
const REPEAT_EXPONENT: f32 = 0.7;
/// The weight of a word of the parent, or of the feature's name.
const SURROUNDING_WORD: f32 = 0.4;

/// The weight of each kind of clue. The file whose words fit best has a score of 1.
mod weight {
    pub const MENTION: f32 = 2.0;
    /// The mentioned id may be that of another feature.
    pub const SHARED_MENTION: f32 = 0.6;
    pub const TASK: f32 = 1.0;
    pub const PARENTS_TASK: f32 = 0.5;
    pub const AMBIGUOUS: f32 = 0.4;
    pub const NEIGHBOUR: f32 = 0.3;
    pub const SIMILAR_TASK: f32 = 0.3;
    pub const FEATURE: f32 = 0.25;
    /// A task that is not ticked keeps this share of its weight.
    pub const OPEN_TASK: f32 = 0.7;
}

pub struct Query<'b> {
    pub requirement: &'b Requirement,
    pub wording: String,
    pub wanted: Vec<AnnotationType>,
    /// The heaviest first.
    pub words: Vec<QueryWord>,
    /// The term of a bare mention of the id, and the weight of one.
    pub mention: (Term, f32),
    pub clues: Vec<Clue<'b>>,
    /// The requirement's own annotations, whose items need no suggestion.
    pub links: Vec<&'b Annotation>,
}

pub struct QueryWord {
    pub term: Term,
    /// As it was first written.
    pub text: String,
    /// The requirement's own text has the word.
    pub is_own: bool,
    pub weight: f32,
}

/// A reason to look in one file.
pub struct Clue<'b> {
    pub file: &'b str,
    pub weight: f32,
    pub origin: ClueOrigin<'b>,
}

#[derive(Clone, Copy)]
pub enum ClueOrigin<'b> {
    /// The task cites the requirement or its parent, and names the file.
    Task(&'b Task),
    /// The task is in the requirement's feature, has similar words, and names the file.
    SimilarTask(&'b Task),
    /// Some task of the requirement's feature names the file.
    Feature(&'b str),
    /// The requirement itself, or one near it, is linked to the file.
    Neighbour(&'b Annotation),
    Ambiguous(&'b Annotation),
}

impl<'b> Query<'b> {
    // @req SCS-SUG-001
    pub fn new(
        requirement: &'b Requirement,
        wanted: Vec<AnnotationType>,
        background: &'b Background,
    ) -> Self {
        let id = &requirement.id;
        let mention =
            if background.has_namesake(id) { weight::SHARED_MENTION } else { weight::MENTION };
        let mut query = Self {
            requirement,
            wording: requirement.wording(),
            wanted,
            words: words(requirement, background),
            mention: (Term::of_id(id::unqualified(id)), mention),
            clues: Vec::new(),
            links: background.links_of(id).collect(),
        };
        query.add_task_clues(background);
        query.add_feature_clues(background);
        query.add_link_clues(background);
        query
    }

    /// The weight of a mention of the id in `unit`, or 0.
    pub fn mention_in(&self, unit: &UnitWords) -> f32 {
        let (term, weight) = self.mention;
        if unit.words.has(term) { weight } else { 0.0 }
    }

    fn add_task_clues(&mut self, background: &'b Background) {
        let Requirement { id, traits, .. } = self.requirement;
        let parents = traits.parents.iter().map(|parent| (parent, weight::PARENTS_TASK));
        for (id, weight) in parents.chain([(id, weight::TASK)]) {
            for task in background.tasks_of(id).take(MAX_OF_A_KIND) {
                self.add_files_of(task, weight, ClueOrigin::Task(task));
            }
        }
    }

    /// Spec Kit's tasks cite stories and not requirements, so we go by their words.
    fn add_feature_clues(&mut self, background: &'b Background) {
        let Some(feature) = self.requirement.feature() else { return };
        let mut similar = Vec::new();
        for (task, words) in background.tasks_in(feature).filter(|(task, _)| !task.files.is_empty())
        {
            let shared = self.words.iter().filter(|word| words.has(word.term));
            similar.push((shared.map(|word| word.weight).sum::<f32>(), task));
            let (weight, origin) = (weight::FEATURE, ClueOrigin::Feature(feature));
            self.clues.extend(present_files(task).map(|file| Clue { file, weight, origin }));
        }
        similar.retain(|&(score, _)| score > 0.0);
        similar.sort_by(|a, b| b.0.total_cmp(&a.0));
        for &(score, task) in similar.iter().take(SIMILAR_TASKS) {
            let weight = weight::SIMILAR_TASK * score / similar[0].0;
            self.add_files_of(task, weight, ClueOrigin::SimilarTask(task));
        }
    }

    /// A task with many files says less about each, and so does a task that is still open.
    fn add_files_of(&mut self, task: &'b Task, weight: f32, origin: ClueOrigin<'b>) {
        let progress = if task.status == TaskStatus::Done { 1.0 } else { weight::OPEN_TASK };
        let weight = weight * progress / (task.files.len().max(2) as f32 / 2.0).sqrt();
        self.clues.extend(present_files(task).map(|file| Clue { file, weight, origin }));
    }

    fn add_link_clues(&mut self, background: &'b Background) {
        for id in neighbours(self.requirement, background) {
            self.clues.extend(background.links_of(id).take(MAX_OF_A_KIND).map(|link| Clue {
                file: &link.file,
                weight: weight::NEIGHBOUR,
                origin: ClueOrigin::Neighbour(link),
            }));
        }
        self.clues.extend(background.ambiguous_for(&self.requirement.id).map(|reference| Clue {
            file: &reference.file,
            weight: weight::AMBIGUOUS,
            origin: ClueOrigin::Ambiguous(reference),
        }));
    }
}

fn present_files(task: &Task) -> impl Iterator<Item = &str> {
    task.files.iter().filter(|file| file.exists).map(|file| file.path.as_str())
}

/// The ids of the requirement itself, its parents, its children, and those beside it in its
/// document that have the same parents.
fn neighbours<'b>(requirement: &'b Requirement, background: &'b Background) -> Vec<&'b String> {
    let Requirement { id, file, traits, .. } = requirement;
    let at = background.position(id).unwrap_or_default();
    let around = background.requirements.iter().take(at + 1 + NEIGHBOURS_EACH_WAY);
    let beside = around
        .skip(at.saturating_sub(NEIGHBOURS_EACH_WAY))
        .filter(|other| other.file == *file && other.traits.parents == traits.parents);
    let family = traits.parents.iter().chain(traits.children.iter().take(MAX_OF_A_KIND));
    beside.map(|other| &other.id).chain(family).collect()
}

/// The words of the requirement and of what is around it. A word that many requirements have
/// weighs less.
pub fn words(requirement: &Requirement, background: &Background) -> Vec<QueryWord> {
    let Requirement { id, traits, area, .. } = requirement;
    let mut words = BTreeMap::<Term, QueryWord>::new();
    let own_text = requirement.wording();
    let own_words = Bag::of(&own_text);
    let mut add = |text: &str, weight: f32| {
        let mut own = BTreeMap::new();
        each_word(text, |word| {
            if !is_filler(word) {
                own.entry(Term::of_word(word)).or_insert((word, 0.0)).1 += 1.0;
            }
        });
        for (term, (text, count)) in own {
            let new = || QueryWord {
                term,
                text: text.to_lowercase(),
                weight: 0.0,
                is_own: own_words.has(term),
            };
            words.entry(term).or_insert_with(new).weight +=
                weight * f32::powf(count, REPEAT_EXPONENT);
        }
    };
    add(&own_text, 1.0);
    add(name_in(id), 1.0);
    if requirement.feature().is_some() {
        add(area, SURROUNDING_WORD);
    }
    for parent in traits.parents.iter().filter_map(|parent| background.requirement(parent)) {
        add(&parent.wording(), SURROUNDING_WORD);
    }
    let tasks: Vec<_> = background.tasks_of(id).take(MAX_OF_A_KIND).collect();
    for task in &tasks {
        add(&task.title, 1.0 / (tasks.len() as f32).sqrt());
    }
    // Code and its tests are usually named alike.
    let links: Vec<_> = background.links_of(id).take(MAX_OF_A_KIND).collect();
    for Annotation { file, symbol, .. } in &links {
        let file = RelPath::from_stored(file.clone());
        let names = format!("{} {}", file.stem(), symbol.as_deref().unwrap_or_default());
        add(&names, 1.0 / links.len() as f32);
    }
    let mut words: Vec<_> = words.into_values().collect();
    for word in &mut words {
        word.weight *= background.distinctness(word.term).sqrt();
    }
    words.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    words.truncate(MAX_WORDS);
    words
}

/// The part of an id that may be words: `~cart-adds-tax` for `dsn~cart-adds-tax~1`, `-AUTH` for
/// `FR-AUTH-1`, and all of `cart.sum`.
fn name_in(id: &str) -> &str {
    let local = id::unqualified(id);
    let has_prefix = local.contains('~') || local.starts_with(char::is_uppercase);
    let name = if has_prefix { &local[id::prefix(local).len()..] } else { local };
    name.trim_end_matches(|c: char| !c.is_alphabetic())
}
