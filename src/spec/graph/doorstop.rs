//! Doorstop's own checks of an item against the others.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::edges::Graph;
use crate::model::{Staleness, id};
use crate::spec::tool::DoorstopItem;

/// What the items show of a tree of documents. Each document is given by its prefix.
#[derive(Default)]
pub struct DoorstopTree<'e> {
    documents: HashSet<&'e str>,
    /// The documents with no parent. A tree has only one.
    roots: BTreeSet<&'e str>,
    /// One child document of each document that has any.
    child_documents: HashMap<&'e str, &'e str>,
    /// The active items at each level of each document.
    levels: HashMap<(&'e str, &'e str), Vec<usize>>,
}

impl<'e> DoorstopTree<'e> {
    pub fn new(graph: &Graph<'e>) -> Self {
        let mut tree = Self::default();
        for at in 0..graph.requirements.len() {
            let Some(item) = graph.body(at).doorstop_item() else { continue };
            let (prefix, parent) = (item.document.prefix.as_str(), item.document.parent.as_str());
            tree.documents.insert(prefix);
            if parent.is_empty() {
                tree.roots.insert(prefix);
            } else {
                tree.child_documents.entry(parent).or_insert(prefix);
            }
            if !item.is_inactive && !item.level.is_empty() {
                tree.levels.entry((prefix, &item.level)).or_default().push(at);
            }
        }
        tree
    }

    /// What `doorstop` warns of in the item `at`, and `doorstop --error-all` fails on.
    // @req SCS-SPEC-035
    pub fn warnings(&self, graph: &Graph, at: usize) -> Vec<String> {
        let body = graph.body(at);
        let Some(item) = body.doorstop_item() else { return Vec::new() };
        let (prefix, parent) = (item.document.prefix.as_str(), item.document.parent.as_str());
        let mut warnings = Vec::new();
        if body.description.is_empty() {
            warnings.push("has no text".into());
        }
        if parent.is_empty() {
            let other = self.roots.iter().find(|&&root| root != prefix);
            warnings.extend(other.map(|root| {
                format!("is in a root document, and {root} is one too; give one a `parent`")
            }));
        } else if !self.documents.contains(parent) {
            warnings.push(format!("has the parent document {parent}, which has no items"));
        } else if !item.is_derived && body.parents.is_empty() {
            warnings.push(format!("has no link to its parent document {parent}"));
        }
        if let Some(child) = self.child_documents.get(prefix)
            && graph.children[at].is_empty()
        {
            warnings.push(format!("has no link from a child document, such as {child}"));
        }
        for &parent in &graph.parents[at] {
            let fault = match graph.body(parent).doorstop_item() {
                None => "no item of Doorstop",
                Some(parent) if parent.is_informative => "not normative",
                Some(_) => continue,
            };
            warnings.push(format!("has the parent {}, which is {fault}", graph.id(parent)));
        }
        let mut peers = self.levels.get(&(prefix, item.level.as_str())).into_iter().flatten();
        if let Some(&peer) = peers.find(|&&peer| peer != at) {
            warnings.push(format!("has the same level as {}", graph.id(peer)));
        }
        warnings
    }
}

/// The parents of `at` that are items of Doorstop.
pub fn parents<'e>(
    graph: &Graph<'e>,
    at: usize,
) -> impl Iterator<Item = (usize, &'e DoorstopItem)> {
    let with_item = |&parent: &usize| Some((parent, graph.body(parent).doorstop_item()?));
    graph.parents[at].iter().filter_map(with_item)
}

/// Which of the stamps of the item `at` no longer fits, if any.
// @req SCS-SPEC-035
pub fn staleness(graph: &Graph, at: usize) -> Option<Staleness> {
    let item = graph.body(at).doorstop_item()?;
    let is_suspect = |(parent, facts): (usize, &DoorstopItem)| {
        let number = id::plain_number(graph.id(parent));
        let mut stamps = item.link_stamps.iter().filter(|(id, _)| id::plain_number(id) == number);
        stamps.any(|(_, stamp)| !facts.stamps.contains(stamp))
    };
    if item.is_edited {
        Some(Staleness::ReviewStamp)
    } else {
        parents(graph, at).any(is_suspect).then_some(Staleness::LinkStamp)
    }
}
