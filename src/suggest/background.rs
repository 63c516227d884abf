//! What the index knows of requirements, tasks and links, arranged for quick lookups.

use std::collections::{BTreeMap, HashMap};

use super::words::{Bag, Term, rarity};
use crate::index::{Reader, Result};
use crate::model::{
    Annotation, AnnotationFilter, Page, Requirement, RequirementFilter, RequirementState, Sort,
    SortKey, Task, TaskFilter, id,
};

#[derive(Default)]
pub struct Background {
    /// The revision of the index that this was read from.
    pub revision: u64,
    /// The requirements that are not retired. The counted ones come first, in the order of their
    /// documents.
    pub requirements: Vec<Requirement>,
    positions: HashMap<String, usize>,
    /// For each term, how many requirements have it.
    holders: HashMap<Term, usize>,
    /// For each id without its feature, how many requirements have it.
    namesakes: HashMap<String, usize>,
    /// Each task with the words of its title.
    tasks: Vec<(Task, Bag)>,
    tasks_by_requirement: HashMap<String, Vec<usize>>,
    tasks_by_feature: HashMap<String, Vec<usize>>,
    /// The annotations that name a requirement, or that are ambiguous. Sorted by their places.
    annotations: Vec<Annotation>,
    /// For each id, the annotations that name it or could mean it.
    annotations_by_id: HashMap<String, Vec<usize>>,
}

impl Background {
    pub fn read(reader: Reader, revision: u64) -> Result<Self> {
        let mut new = Self { revision, ..Self::default() };
        let in_order = Sort { key: SortKey::Place, ..Sort::default() };
        for states in [vec![], vec![RequirementState::Informative]] {
            let filter = RequirementFilter { states, ..RequirementFilter::default() };
            reader
                .requirements(&filter, in_order, Page::default(), |own| new.add_requirement(own))?;
        }
        reader
            .tasks(&TaskFilter::default(), in_order, Page::default(), |task| new.add_task(task))?;
        let mut annotations = Vec::new();
        reader.annotations(&AnnotationFilter::default(), Page::default(), |annotation| {
            annotations.push(Annotation { snippet: String::new(), ..annotation })
        })?;
        reader.complete_candidates(&mut annotations)?;
        for annotation in annotations {
            new.add_annotation(annotation);
        }
        Ok(new)
    }

    fn add_requirement(&mut self, requirement: Requirement) {
        for (term, _) in Bag::of(&requirement.wording()).counts() {
            *self.holders.entry(term).or_default() += 1;
        }
        *self.namesakes.entry(id::unqualified(&requirement.id).into()).or_default() += 1;
        self.positions.insert(requirement.id.clone(), self.requirements.len());
        self.requirements.push(requirement);
    }

    fn add_task(&mut self, task: Task) {
        for id in &task.requirement_ids {
            self.tasks_by_requirement.entry(id.clone()).or_default().push(self.tasks.len());
        }
        if let Some(feature) = &task.feature {
            self.tasks_by_feature.entry(feature.clone()).or_default().push(self.tasks.len());
        }
        let words = Bag::of(&task.title);
        self.tasks.push((task, words));
    }

    fn add_annotation(&mut self, annotation: Annotation) {
        let named = (!annotation.link.orphan).then_some(&annotation.req_id);
        for id in named.into_iter().chain(&*annotation.candidates) {
            self.annotations_by_id.entry(id.clone()).or_default().push(self.annotations.len());
        }
        if named.is_some() || !annotation.candidates.is_empty() {
            self.annotations.push(annotation);
        }
    }

    pub fn position(&self, id: &str) -> Option<usize> {
        self.positions.get(id).copied()
    }

    pub fn requirement(&self, id: &str) -> Option<&Requirement> {
        Some(&self.requirements[self.position(id)?])
    }

    /// From 0 for a term that every requirement has, to 1 for a term that only one has.
    pub fn distinctness(&self, term: Term) -> f32 {
        let total = self.requirements.len();
        rarity(self.holders.get(&term).copied().unwrap_or(1), total) / rarity(1, total)
    }

    /// Whether another feature has an id like this one, as every feature of Spec Kit has `FR-001`.
    pub fn has_namesake(&self, id: &str) -> bool {
        self.namesakes.get(id::unqualified(id)).is_some_and(|&count| count > 1)
    }

    pub fn tasks_of(&self, id: &str) -> impl Iterator<Item = &Task> {
        self.tasks_by_requirement.get(id).into_iter().flatten().map(|&at| &self.tasks[at].0)
    }

    pub fn tasks_in(&self, feature: &str) -> impl Iterator<Item = &(Task, Bag)> {
        self.tasks_by_feature.get(feature).into_iter().flatten().map(|&at| &self.tasks[at])
    }

    /// The annotations that name `id`.
    pub fn links_of(&self, id: &str) -> impl Iterator<Item = &Annotation> {
        self.citing(id).filter(|annotation| !annotation.link.orphan)
    }

    /// The ambiguous references that could mean `id`.
    pub fn ambiguous_for(&self, id: &str) -> impl Iterator<Item = &Annotation> {
        self.citing(id).filter(|annotation| annotation.link.orphan)
    }

    fn citing(&self, id: &str) -> impl Iterator<Item = &Annotation> {
        self.annotations_by_id.get(id).into_iter().flatten().map(|&at| &self.annotations[at])
    }

    /// The annotations of each file that has an ambiguous one.
    pub fn ambiguous_files(&self) -> BTreeMap<&str, &[Annotation]> {
        let files = self.annotations.chunk_by(|a, b| a.file == b.file);
        let ambiguous = files.filter(|own| own.iter().any(|annotation| annotation.link.orphan));
        ambiguous.map(|own| (own[0].file.as_str(), own)).collect()
    }
}
