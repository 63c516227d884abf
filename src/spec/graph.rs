//! Links parents and children, and finds the links that are broken.
//!
//! Nothing here is recursive, because a chain of parents may be as long as the list of
//! requirements.

use std::collections::HashMap;

use super::entry::{Entry, Rank, Remark, RequirementBody};
use super::merge::summarised;
use crate::model::{
    BrokenLink, Diagnostic, LinkProblem, Reference, RequirementState, TextFingerprint, Traits, id,
};
use crate::reference::{Citation, FeatureContext, Resolver};

/// A requirement's place among the others.
#[derive(Debug, Default, Hash)]
pub struct GraphNode {
    pub traits: Traits,
    /// The sum of the fingerprints of the parents' texts.
    pub parents_wording: Option<TextFingerprint>,
    /// Zero without children. Otherwise greater than the level of every child that is not in a
    /// cycle with it.
    pub level: u32,
    /// Whether the requirement's parents need it to be covered. They do if it is counted, or is an
    /// informative heading above counted requirements.
    pub counts_for_parents: bool,
    /// Whether the requirement's children can cover it. They cannot if a child is unknown, or is in
    /// a cycle with it.
    pub rolls_up: bool,
    /// The requirement cites a revision of its parent that is not the defined one.
    pub is_outdated: bool,
}

impl GraphNode {
    /// The positions of the cited requirements. An undefined id becomes a broken link instead.
    fn follow(
        &mut self,
        citations: impl Iterator<Item = Citation>,
        positions: &HashMap<&str, usize>,
        problem: LinkProblem,
    ) -> Vec<usize> {
        let mut found = Vec::new();
        for citation in citations {
            self.is_outdated |= citation.is_outdated;
            match positions.get(citation.id.as_str()) {
                Some(&position) => found.push(position),
                None => self.traits.broken_links.push(BrokenLink { id: citation.id, problem }),
            }
        }
        found
    }
}

struct Graph<'e> {
    requirements: Vec<(&'e Entry, &'e RequirementBody)>,
    parents: Vec<Vec<usize>>,
    children: Vec<Vec<usize>>,
    nodes: Vec<GraphNode>,
}

/// Links `entries`, which are all requirements. Returns a node for each, and the warnings.
// @req SCS-COV-003, SCS-COV-006
pub fn link(entries: &[Entry]) -> (Vec<GraphNode>, Vec<Diagnostic>) {
    let mut graph = Graph::new(entries);
    graph.add_links();
    let (order, components) = graph.components();
    for at in order {
        graph.describe(at, &components);
    }
    let warnings = summarised(graph.remarks());
    (graph.nodes, warnings)
}

impl<'e> Graph<'e> {
    fn new(entries: &'e [Entry]) -> Self {
        let with_body = |entry: &'e Entry| Some((entry, entry.as_requirement()?));
        let requirements: Vec<_> = entries.iter().filter_map(with_body).collect();
        let empty = vec![Vec::new(); requirements.len()];
        let nodes = requirements.iter().map(|_| GraphNode::default()).collect();
        Self { requirements, parents: empty.clone(), children: empty, nodes }
    }

    fn add_links(&mut self) {
        let ids = || {
            self.requirements.iter().map(|(entry, _)| (entry.id.as_str(), entry.feature.as_deref()))
        };
        let positions: HashMap<_, usize> = ids().map(|(id, _)| id).zip(0..).collect();
        let resolver = std::cell::LazyCell::new(|| Resolver::new(ids()));
        let mut edges = Vec::new();
        for (at, (entry, body)) in self.requirements.iter().enumerate() {
            let context =
                FeatureContext { within: entry.feature.as_deref(), ..FeatureContext::default() };
            let mut resolve = |references: &[Reference], problem| {
                let citations =
                    references.iter().flat_map(|reference| resolver.citations(reference, context));
                self.nodes[at].follow(citations, &positions, problem)
            };
            let parents = resolve(&body.parents, LinkProblem::UnknownParent);
            let children = resolve(&body.children, LinkProblem::UnknownChild);
            edges.extend(parents.into_iter().map(|parent| (at, parent)));
            edges.extend(children.into_iter().map(|child| (child, at)));
            edges.extend(
                implied_parents(entry)
                    .find_map(|parent_id| positions.get(parent_id))
                    .map(|&parent| (at, parent)),
            );
        }
        edges.sort_unstable();
        edges.dedup();
        for (child, parent) in edges {
            self.parents[child].push(parent);
            self.children[parent].push(child);
        }
    }

    /// Finds the cycles, by Kosaraju's algorithm. Returns all nodes with children before their
    /// parents, and a number for each node. Nodes in one cycle have the same number.
    fn components(&self) -> (Vec<usize>, Vec<usize>) {
        let count = self.nodes.len();
        let mut is_seen = vec![false; count];
        let mut finished = Vec::with_capacity(count);
        for start in 0..count {
            if std::mem::replace(&mut is_seen[start], true) {
                continue;
            }
            let mut path = vec![(start, self.parents[start].iter())];
            while let Some((at, parents)) = path.last_mut() {
                match parents.find(|&&parent| !is_seen[parent]) {
                    Some(&parent) => {
                        is_seen[parent] = true;
                        path.push((parent, self.parents[parent].iter()));
                    }
                    None => {
                        finished.push(*at);
                        path.pop();
                    }
                }
            }
        }
        let mut order = Vec::with_capacity(count);
        let mut components = vec![usize::MAX; count];
        for start in finished.into_iter().rev() {
            let mut pending = vec![start];
            while let Some(at) = pending.pop() {
                if components[at] == usize::MAX {
                    components[at] = start;
                    order.push(at);
                    pending.extend(&self.children[at]);
                }
            }
        }
        (order, components)
    }

    /// Fills in the node `at`. Its children must have been described already, unless they are in a
    /// cycle with it.
    fn describe(&mut self, at: usize, components: &[usize]) {
        let body = self.requirements[at].1;
        let id = |other: &usize| self.requirements[*other].0.id.clone();
        let is_in_cycle = |other: &&usize| components[**other] == components[at];
        let below = || {
            self.children[at]
                .iter()
                .filter(|child| !is_in_cycle(child))
                .map(|&child| &self.nodes[child])
        };
        let level = below().map(|child| child.level + 1).max().unwrap_or(0);
        let heads_counted = below().any(|child| child.counts_for_parents);

        let mut broken_links = std::mem::take(&mut self.nodes[at].traits.broken_links);
        let unknown_parents =
            broken_links.iter().filter(|link| link.problem == LinkProblem::UnknownParent);
        let parents = sorted(
            self.parents[at].iter().map(id).chain(unknown_parents.map(|link| link.id.clone())),
        );
        let cycles = self.parents[at].iter().filter(is_in_cycle);
        broken_links.extend(
            cycles.map(|parent| BrokenLink { id: id(parent), problem: LinkProblem::Cycle }),
        );
        let has_child = |start: &&String| {
            self.children[at].iter().any(|&child| self.requirements[child].0.id.starts_with(*start))
        };
        let lacking = body
            .kinds_of_children
            .iter()
            .filter(|start| !self.children[at].is_empty() && !has_child(start));
        broken_links.extend(lacking.map(|start| BrokenLink {
            id: format!("{start}…"),
            problem: LinkProblem::UnknownChild,
        }));
        broken_links.dedup();
        let wordings = self.parents[at].iter().map(|&parent| self.requirements[parent].1.wording);
        self.nodes[at] = GraphNode {
            parents_wording: (wordings.len() > 0).then(|| TextFingerprint::sum(wordings)),
            level,
            is_outdated: self.nodes[at].is_outdated,
            counts_for_parents: body.state.is_none()
                || (body.state == Some(RequirementState::Informative) && heads_counted),
            rolls_up: broken_links.iter().all(|link| link.problem == LinkProblem::UnknownParent),
            traits: Traits {
                parents,
                children: sorted(self.children[at].iter().map(id)),
                broken_links,
                needs: body.needs.clone(),
                fields: body.fields.clone(),
            },
        };
    }

    fn remarks(&self) -> Vec<Remark> {
        let mut remarks = Vec::new();
        for ((entry, body), node) in self.requirements.iter().zip(&self.nodes) {
            if body.state == Some(RequirementState::Retired) {
                continue;
            }
            for link in &node.traits.broken_links {
                let warning =
                    Diagnostic::at(&entry.file, entry.line(), format_args!("{} {link}", entry.id));
                remarks.push(Remark { topic: link.problem.to_string(), warning });
            }
        }
        remarks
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

fn sorted(ids: impl Iterator<Item = String>) -> Vec<String> {
    let mut ids: Vec<_> = ids.collect();
    ids.sort_by(|a, b| id::natural_order(a, b));
    ids.dedup();
    ids
}
