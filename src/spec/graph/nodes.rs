//! Describes each requirement's place among the others, and what it needs there.

use foldhash::HashSet;

use super::doorstop::{self, DoorstopTree};
use super::edges::Graph;
use super::{cycles, demands};
use crate::model::{
    BrokenLink, Demands, EvidenceKind, LinkProblem, Need, RequirementState, Staleness,
    TextFingerprint, Traits, id,
};

/// A requirement's place among the others.
#[derive(Debug, Default, Hash)]
pub struct GraphNode {
    pub traits: Traits,
    pub demands: Demands,
    /// The sum of the fingerprints of the parents' texts.
    pub parents_wording: Option<TextFingerprint>,
    /// Zero without children. Otherwise greater than the level of every child that is not in a
    /// cycle with it.
    pub level: u32,
    /// Whether the requirement's parents need it to be covered. They do if it is counted, or is an
    /// informative heading above counted requirements. `--where` changes no status, so they also do
    /// if it is only unselected.
    pub counts_for_parents: bool,
    /// Whether the requirement's children can cover it. They cannot if a child is unknown, or is in
    /// a cycle with it.
    pub rolls_up: bool,
    /// Why the requirement is stale by the rules of its own tool.
    pub staleness: Option<Staleness>,
}

/// A node for each requirement of `graph`.
pub fn describe(graph: &Graph, default_needs: &[EvidenceKind]) -> Vec<GraphNode> {
    let (order, components) = cycles::components(&graph.parents, &graph.children);
    let mut nodes: Vec<_> = order.iter().map(|_| None).collect();
    let demands_of = demands::by_position(graph, &order, default_needs);
    let doorstop = DoorstopTree::new(graph);
    // Children come first, so the nodes below each one are ready.
    for &at in &order {
        let is_in_cycle = |other: &&usize| components[**other] == components[at];
        let below = graph.children[at].iter().filter(|child| !is_in_cycle(child));
        let below: Vec<_> = below.flat_map(|&child| &nodes[child]).collect();
        let cycles = graph.parents[at].iter().filter(is_in_cycle).copied();
        let mut own = node(graph, at, demands_of(at), &below, cycles);
        own.traits.incomplete = doorstop.warnings(graph, at);
        nodes[at] = Some(own);
    }
    nodes.into_iter().map(Option::unwrap_or_default).collect()
}

/// `cycles` are the parents that are in a cycle with the requirement.
fn node(
    graph: &Graph,
    at: usize,
    demands: Demands,
    below: &[&GraphNode],
    cycles: impl Iterator<Item = usize>,
) -> GraphNode {
    let body = graph.body(at);
    let broken_links = broken_links(graph, at, &demands, cycles);
    let has = |problem| broken_links.iter().filter(move |link| link.problem == problem);
    let unknown_parents = has(LinkProblem::UnknownParent).map(|link| link.id.as_str());
    let ids = |positions: &[usize]| Vec::from_iter(positions.iter().map(|&own| graph.id(own)));
    let wordings = graph.parents[at].iter().map(|&parent| graph.body(parent).wording);
    let heads_counted = below.iter().any(|child| child.counts_for_parents);
    let parents = sorted(ids(&graph.parents[at]).into_iter().chain(unknown_parents));
    let mut related = graph.loose_ends[at].related.clone();
    let known_parents: HashSet<_> = ids(&graph.parents[at]).into_iter().collect();
    related.retain(|link| !known_parents.contains(link.id.as_str()));
    related.dedup();
    let needs = needs(&demands, below);
    let is_basic = demands.kinds.iter().all(EvidenceKind::is_basic);
    GraphNode {
        parents_wording: (wordings.len() > 0).then(|| TextFingerprint::sum(wordings)),
        level: below.iter().map(|child| child.level + 1).max().unwrap_or(0),
        staleness: match graph.loose_ends[at].is_outdated {
            true => Some(Staleness::Revision),
            false => doorstop::staleness(graph, at),
        },
        counts_for_parents: match body.state {
            None | Some(RequirementState::Unselected) => true,
            Some(RequirementState::Informative) => heads_counted,
            Some(RequirementState::Retired | RequirementState::Waived) => false,
        },
        rolls_up: has(LinkProblem::UnknownChild).chain(has(LinkProblem::Cycle)).next().is_none(),
        traits: Traits {
            parents,
            related,
            waived: body.waiver.clone(),
            children: sorted(ids(&graph.children[at]).into_iter()),
            needs: (needs != Need::USUAL).then_some(needs),
            needed_kinds: if is_basic { Vec::new() } else { demands.kinds.clone() },
            fields: body.fields.clone(),
            broken_links,
            ..Traits::default()
        },
        demands,
    }
}

/// Whether a requirement needs code, tests and a review. An item with `Needs: dsn` needs the code
/// and the tests that its designs need.
fn needs(demands: &Demands, below: &[&GraphNode]) -> Vec<Need> {
    let mut needs = EvidenceKind::needs_of(&demands.kinds);
    if demands.is_exact {
        let is_below = |need: &Need| below.iter().any(|child| child.traits.needs().contains(need));
        needs.extend(Need::USUAL.into_iter().filter(is_below));
        needs.sort();
        needs.dedup();
    }
    needs
}

// @req SCS-COV-006, SCS-SPEC-033, SCS-SPEC-035
fn broken_links(
    graph: &Graph,
    at: usize,
    demands: &Demands,
    cycles: impl Iterator<Item = usize>,
) -> Vec<BrokenLink> {
    let link = |problem| move |other| BrokenLink { id: graph.id(other).into(), problem };
    let is_unwanted = |&child: &usize| {
        graph.body(child).gives.as_ref().is_some_and(|given| demands.rejects(given))
    };
    let unwanted = graph.children[at].iter().copied().filter(is_unwanted);
    let mut links = graph.loose_ends[at].broken.clone();
    links.extend(cycles.map(link(LinkProblem::Cycle)));
    links.extend(unwanted.map(link(LinkProblem::Unwanted)));
    let inactive = doorstop::parents(graph, at).filter(|(_, parent)| parent.is_inactive);
    links.extend(inactive.map(|(parent, _)| parent).map(link(LinkProblem::InactiveParent)));
    links.dedup();
    links
}

fn sorted<'i>(ids: impl Iterator<Item = &'i str>) -> Vec<String> {
    let mut ids: Vec<_> = ids.map(String::from).collect();
    ids.sort_by(|a, b| id::natural_order(a, b));
    ids.dedup();
    ids
}
