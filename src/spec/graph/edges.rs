//! Resolves the links that requirements state, and those that their ids imply.

use std::cell::LazyCell;

use foldhash::HashMap;

use super::cycles;
use super::related::LinkOptions;
use crate::model::{BrokenLink, EvidenceKind, LinkProblem, Reference, RelatedLink};
use crate::reference::{FeatureContext, Resolver};
use crate::spec::entry::{Entry, RequirementBody};
use crate::spec::shared_entry::SharedEntry;
use crate::spec::sphinx_needs::links::level;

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
    pub related: Vec<RelatedLink>,
    pub broken: Vec<BrokenLink>,
    /// A link names another revision than the defined one.
    pub is_outdated: bool,
}

/// The positions of a child and of its parent.
type Edge = (usize, usize);

impl<'e> Graph<'e> {
    pub fn new(entries: &'e [SharedEntry]) -> Self {
        let with_body = |entry: &'e SharedEntry| Some((&**entry, entry.as_requirement()?));
        let requirements: Vec<_> = entries.iter().filter_map(with_body).collect();
        let mut graph = Self {
            loose_ends: Vec::with_capacity(requirements.len()),
            requirements,
            parents: Vec::new(),
            children: Vec::new(),
        };
        let (mut edges, plain_links) = graph.resolve();
        edges.extend(graph.directed(&edges, plain_links));
        graph.set_edges(edges);
        graph
    }

    pub fn id(&self, at: usize) -> &'e str {
        &self.requirements[at].0.id
    }

    pub fn body(&self, at: usize) -> &'e RequirementBody {
        self.requirements[at].1
    }

    /// Returns the links between parents and children, and the plain links, each from the
    /// requirement that states it.
    fn resolve(&mut self) -> (Vec<Edge>, Vec<Edge>) {
        let ids = || {
            self.requirements.iter().map(|(entry, _)| (entry.id.as_str(), entry.feature.as_deref()))
        };
        // Many projects have no links, and need neither of these.
        let positions =
            LazyCell::new(|| ids().map(|(id, _)| id).zip(0..).collect::<HashMap<_, usize>>());
        let resolver = LazyCell::new(|| Resolver::new(ids()));
        let bodies = self.requirements.iter().map(|&(_, body)| body);
        let is_like_an_id = |word: &str| positions.contains_key(word) || resolver.resembles(word);
        let link_options = LinkOptions::new(bodies, is_like_an_id);
        let (mut edges, mut plain_links) = (Vec::new(), Vec::new());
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
            parents.extend(entry.implied_parents().find_map(|id| positions.get(id)));
            let children = follow(&body.children, LinkProblem::UnknownChild);
            let targets = follow(&body.plain_links, LinkProblem::UnknownParent);
            plain_links.extend(targets.into_iter().map(|target| (at, target)));
            ends.related = link_options.links(body);
            // A document may be related to anything, but a tool's item only to other items.
            let unknown = ends
                .related
                .iter()
                .filter(|link| body.tool.is_some() && !positions.contains_key(link.id.as_str()));
            let broken = |link: &RelatedLink| BrokenLink {
                id: link.id.clone(),
                problem: LinkProblem::UnknownTarget,
            };
            ends.broken.extend(unknown.map(broken));
            edges.extend(parents.into_iter().map(|parent| (at, parent)));
            edges.extend(children.into_iter().map(|child| (child, at)));
            self.loose_ends.push(ends);
        }
        (edges, plain_links)
    }

    /// The `plain_links` that give parents. A link leads from the lower type to the higher one, and
    /// else as it is written. One that would close a cycle with others, or with `edges`, is only a
    /// related link.
    // @req SCS-SPEC-038
    fn directed(&mut self, edges: &[Edge], plain_links: Vec<Edge>) -> Vec<Edge> {
        if plain_links.is_empty() {
            return plain_links;
        }
        let level = |at: usize| self.body(at).gives.as_ref().and_then(level);
        let is_test = |at: usize| self.body(at).gives.as_ref().is_some_and(EvidenceKind::is_test);
        let upwards = |&(from, to): &Edge| match (level(from), level(to)) {
            (Some(own), Some(other)) if own < other => (to, from),
            _ if is_test(to) && !is_test(from) => (to, from),
            _ => (from, to),
        };
        let mut directed: Vec<_> = plain_links.iter().map(upwards).collect();
        self.set_edges([edges, &directed].concat());
        let (_, components) = cycles::components(&self.parents, &self.children);
        let is_in_cycle = |&(a, b): &Edge| components[a] == components[b];
        for (from, to) in plain_links.into_iter().filter(is_in_cycle) {
            let link = RelatedLink::new("links", self.id(to));
            self.loose_ends[from].related.push(link);
        }
        directed.retain(|edge| !is_in_cycle(edge));
        directed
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
