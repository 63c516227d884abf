//! Resolves the links that requirements state, and those that their ids imply.

use std::cell::LazyCell;
use std::collections::HashMap;

use crate::model::{BrokenLink, LinkProblem, Reference};
use crate::reference::{FeatureContext, Resolver};
use crate::spec::entry::{Entry, Rank, RequirementBody};

/// The requirements and their links. Each list has one element for each requirement.
pub struct Graph<'e> {
    pub requirements: Vec<(&'e Entry, &'e RequirementBody)>,
    pub parents: Vec<Vec<usize>>,
    pub children: Vec<Vec<usize>>,
    pub loose_ends: Vec<LooseEnds>,
}

/// What a requirement's links say, besides which are its parents and its children.
#[derive(Default)]
pub struct LooseEnds {
    pub broken: Vec<BrokenLink>,
    /// A link names another revision than the defined one.
    pub is_outdated: bool,
}

/// The positions of a child and of its parent.
type Edge = (usize, usize);

impl<'e> Graph<'e> {
    pub fn new(entries: &'e [Entry]) -> Self {
        let with_body = |entry: &'e Entry| Some((entry, entry.as_requirement()?));
        let requirements: Vec<_> = entries.iter().filter_map(with_body).collect();
        let mut graph = Self {
            requirements,
            parents: Vec::new(),
            children: Vec::new(),
            loose_ends: Vec::new(),
        };
        let edges = graph.resolve();
        graph.set_edges(edges);
        graph
    }

    pub fn id(&self, at: usize) -> &'e str {
        &self.requirements[at].0.id
    }

    pub fn body(&self, at: usize) -> &'e RequirementBody {
        self.requirements[at].1
    }

    fn resolve(&mut self) -> Vec<Edge> {
        let ids = || {
            self.requirements.iter().map(|(entry, _)| (entry.id.as_str(), entry.feature.as_deref()))
        };
        let positions: HashMap<_, usize> = ids().map(|(id, _)| id).zip(0..).collect();
        let resolver = LazyCell::new(|| Resolver::new(ids()));
        let mut edges = Vec::new();
        for (at, (entry, body)) in self.requirements.iter().enumerate() {
            let context =
                FeatureContext { within: entry.feature.as_deref(), ..FeatureContext::default() };
            let mut ends = LooseEnds::default();
            let mut follow = |references: &[Reference], problem| {
                let mut found = Vec::new();
                for citation in references.iter().flat_map(|own| resolver.citations(own, context)) {
                    ends.is_outdated |= citation.is_outdated;
                    match positions.get(citation.id.as_str()) {
                        Some(&position) => found.push(position),
                        None => ends.broken.push(BrokenLink { id: citation.id, problem }),
                    }
                }
                found
            };
            let mut parents = follow(&body.parents, LinkProblem::UnknownParent);
            parents.extend(implied_parents(entry).find_map(|id| positions.get(id)));
            let children = follow(&body.children, LinkProblem::UnknownChild);
            edges.extend(parents.into_iter().map(|parent| (at, parent)));
            edges.extend(children.into_iter().map(|child| (child, at)));
            self.loose_ends.push(ends);
        }
        edges
    }

    fn set_edges(&mut self, mut edges: Vec<Edge>) {
        edges.sort_unstable();
        edges.dedup();
        self.parents = vec![Vec::new(); self.requirements.len()];
        self.children = self.parents.clone();
        for (child, parent) in edges {
            self.parents[child].push(parent);
            self.children[parent].push(child);
        }
    }
}

/// The ids that a dotted id implies as its parent, nearest first: `FR-1.2` and `FR-1` for
/// `FR-1.2.3`. A structured format gets none, because it states its links.
fn implied_parents(entry: &Entry) -> impl Iterator<Item = &str> {
    let local_start = entry.id.len() - entry.local_id().len();
    let dots = entry
        .id
        .rmatch_indices('.')
        .filter(move |&(at, _)| entry.rank < Rank::Record && at > local_start);
    dots.map(|(at, _)| &entry.id[..at]).filter(|stem| {
        stem.rsplit('/').next().is_some_and(|local| local.contains(char::is_numeric))
    })
}
