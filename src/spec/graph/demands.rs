//! Works out what each requirement needs, from its own words, its place and the project's default.

use std::collections::HashSet;

use super::edges::Graph;
use crate::model::{Demands, EvidenceKind, RequirementState};
use crate::spec::tool::Tool;

/// A function from a requirement's position to its demands. `order` has children before their
/// parents. An empty `default` means code and a test.
// @req SCS-COV-007, SCS-COV-012, SCS-COV-013
pub fn by_position(
    graph: &Graph,
    order: &[usize],
    default: &[EvidenceKind],
) -> impl Fn(usize) -> Demands {
    let tested_above = tested_above(graph, order);
    let usual = in_working_order(if default.is_empty() {
        Demands::default().kinds
    } else {
        default.into()
    });
    move |at| {
        let body = graph.body(at);
        let kinds = match &body.needs {
            Some(stated) => in_working_order(stated.clone()),
            None if is_test_item(graph, at) => vec![EvidenceKind::TEST],
            None if default.is_empty() && tested_above.contains(&at) => vec![EvidenceKind::IMPL],
            None => usual.clone(),
        };
        let is_exact = body.tool == Some(Tool::OpenFastTrace);
        Demands { kinds, is_exact, gives: given(graph, at).cloned() }
    }
}

/// Each of `kinds` once, in the order of the work: design and the like, code, tests, review.
fn in_working_order(mut kinds: Vec<EvidenceKind>) -> Vec<EvidenceKind> {
    let mut seen = HashSet::new();
    kinds.retain(|kind| seen.insert(kind.clone()));
    kinds.sort_by_key(EvidenceKind::need);
    kinds
}

/// The kind of evidence that a requirement is. In a spreadsheet, `Type: Test` may only say how a
/// requirement is verified. So one without a parent is no test item, unless its tool has types.
fn given<'e>(graph: &Graph<'e>, at: usize) -> Option<&'e EvidenceKind> {
    let body = graph.body(at);
    let has_types = body.tool.is_some() && body.doorstop_item().is_none();
    body.gives.as_ref().filter(|_| has_types || !graph.parents[at].is_empty())
}

fn is_test_item(graph: &Graph, at: usize) -> bool {
    given(graph, at).is_some_and(EvidenceKind::is_test)
}

/// The items of Doorstop that need no test of their own. If `DES` and `TST` are both below `SYS`,
/// the tree says that tests are written for `SYS`, and not for `DES`. That does not hold for a
/// document in which any item has a test item.
// @req SCS-COV-013
fn tested_above(graph: &Graph, order: &[usize]) -> HashSet<usize> {
    let document = |at: usize| Some(&graph.body(at).doorstop_item()?.document.prefix);
    let is_in_force =
        |at| matches!(graph.body(at).state, None | Some(RequirementState::Unselected));
    let is_counted_test = |&at: &usize| is_test_item(graph, at) && is_in_force(at);
    let has_test_item = |&at: &usize| graph.children[at].iter().any(is_counted_test);
    let with_test_items: HashSet<_> = order.iter().copied().filter(has_test_item).collect();
    let tested_documents: HashSet<_> = with_test_items.iter().map(|&at| document(at)).collect();
    let mut found = HashSet::new();
    if with_test_items.is_empty() {
        return found;
    }
    for &at in order.iter().rev() {
        let is_tested = |parent| with_test_items.contains(parent) || found.contains(parent);
        if document(at).is_some()
            && !tested_documents.contains(&document(at))
            && !graph.parents[at].is_empty()
            && graph.parents[at].iter().all(is_tested)
        {
            found.insert(at);
        }
    }
    found
}
