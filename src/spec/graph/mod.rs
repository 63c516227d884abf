//! Links parents and children, and finds the links that are broken.
//!
//! `edges` resolves the links that requirements state, and `cycles` finds the circles among them.
//! `related` has the links that are not between a parent and a child.
//! `nodes` then describes each requirement's place, with its `demands` and the checks of
//! `doorstop`. Nothing here is recursive, because a chain of parents may be as long as the list of
//! requirements.

mod cycles;
mod demands;
mod doorstop;
mod edges;
mod nodes;
mod related;

pub use nodes::GraphNode;

use super::merge::summarised;
use super::parsed::Remark;
use super::shared_entry::SharedEntry;
use crate::model::{Diagnostic, EvidenceKind, RequirementState};
use edges::Graph;

/// Links `entries`, which are all requirements. Returns a node for each, and the warnings.
/// `default_needs` are those of `--needs`.
// @req SCS-COV-003, SCS-COV-006
pub fn link(
    entries: &[SharedEntry],
    default_needs: &[EvidenceKind],
) -> (Vec<GraphNode>, Vec<Diagnostic>) {
    let graph = Graph::new(entries);
    let nodes = nodes::describe(&graph, default_needs);
    let warnings = summarised(remarks(&graph, &nodes));
    (nodes, warnings)
}

fn remarks(graph: &Graph, nodes: &[GraphNode]) -> Vec<Remark> {
    let mut remarks = Vec::new();
    for ((entry, body), node) in graph.requirements.iter().zip(nodes) {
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
