//! Tells whether an edit of one document can matter to any other.
//!
//! Most documents stand alone: `cart/spec.md` defines `cart/FR-1`, links to nothing, and no other
//! document repeats that id. Merging and linking such a document by itself gives the same entries as
//! doing so with all the others. So a daemon can leave the others alone.
//!
//! Each step that looks across documents must be accounted for here. Any doubt means no, which only
//! costs time.

use foldhash::{HashMap, HashSet};

use super::entry::{Entry, RequirementBody};
use super::parsed::{Authority, Parsed};
use super::shared_entry::SharedEntry;

type SharedDocument = Parsed<SharedEntry>;

/// What ties the documents of a project together, apart from the links that they state.
#[derive(Default)]
pub struct Ties {
    /// For each `stem`, the number of documents that define an id with that stem.
    definers: HashMap<String, usize>,
    /// Some document may change its meaning when any id comes or goes.
    depends_on_ids: bool,
    /// Some document is of a requirements tool, whose rules look at the whole project.
    has_tool: bool,
}

// @req SCS-PERF-007
impl Ties {
    pub fn among<'d>(documents: impl Iterator<Item = &'d SharedDocument>) -> Self {
        let mut ties = Self::default();
        for document in documents {
            for stem in stems(document) {
                *ties.definers.entry(stem.into()).or_default() += 1;
            }
            ties.depends_on_ids |= !document.suspects.is_empty() || looks_at_others(document);
            ties.has_tool |= is_of_a_tool(document);
        }
        ties
    }

    /// Whether the edit from `old` to `new` leaves all other documents as they are, and `new` means
    /// the same without them. The caller must also check that no other document links to this one.
    /// The ties must be those from before the edit.
    pub fn allow(&self, old: &SharedDocument, new: &SharedDocument) -> bool {
        let own = stems(old);
        let is_elsewhere = |stem: &str| {
            self.definers.get(stem).is_some_and(|&count| count > usize::from(own.contains(stem)))
        };
        let has_same_ids = || ids(old).eq(ids(new));
        !self.has_tool
            && (!self.depends_on_ids || has_same_ids())
            && !own.union(&stems(new)).any(|stem| is_elsewhere(stem))
    }

    /// Records an edit that `allow` has allowed.
    pub fn follow(&mut self, old: &SharedDocument, new: &SharedDocument) {
        for stem in stems(old) {
            self.definers.remove(stem);
        }
        self.definers.extend(stems(new).into_iter().map(|stem| (stem.into(), 1)));
    }
}

/// Whether an edit from `old` to `new` changes only entries that need no other document. This is the
/// part of the question that does not take `Ties`.
// @req SCS-PERF-007
pub fn is_plain_edit(old: &SharedDocument, new: &SharedDocument) -> bool {
    let is_plain = |own: &SharedDocument| {
        !own.entries.is_empty() && !looks_at_others(own) && !is_of_a_tool(own)
    };
    let all_but_entries = |own: &SharedDocument| own.clone().map_entries(|_| Vec::<()>::new());
    is_plain(old) && is_plain(new) && all_but_entries(old) == all_but_entries(new)
}

/// Whether what the entries of `document` mean depends on other documents.
fn looks_at_others(document: &SharedDocument) -> bool {
    let names_ids = |body: &RequirementBody| {
        // In a project with an id `login`, `needs: [login]` names a dependency.
        let may_need_an_id = body.needs.iter().flatten().any(|kind| kind.need().is_none());
        may_need_an_id || !body.parents.is_empty() || !body.children.is_empty()
    };
    document.authority != Authority::Primary
        || document.change.is_some()
        || bodies(document).any(names_ids)
}

fn is_of_a_tool(document: &SharedDocument) -> bool {
    !document.attachments.is_empty()
        || !document.other_ids.is_empty()
        || bodies(document).any(|body| body.tool.is_some() || !body.plain_links.is_empty())
}

fn bodies(document: &SharedDocument) -> impl Iterator<Item = &RequirementBody> {
    document.entries.iter().filter_map(|entry| entry.as_requirement())
}

fn ids(document: &SharedDocument) -> impl Iterator<Item = (&str, Option<&str>)> {
    document.entries.iter().map(|entry| (entry.id.as_str(), entry.feature.as_deref()))
}

fn stems(document: &SharedDocument) -> HashSet<&str> {
    document.entries.iter().map(|entry| stem(entry)).collect()
}

/// `cart/FR-1` for `cart/FR-1.2.3`. An id has the same stem as its repeats, and as the parents and
/// children that its dots imply.
fn stem(entry: &Entry) -> &str {
    entry.id.split('.').next().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::collections::BTreeMap;

    use proptest::prelude::*;
    use proptest::sample::select;

    use super::*;
    use crate::model::{Diagnostic, EntryKind};
    use crate::spec::entry::SideDocument;
    use crate::spec::{Defaults, Origin, Selection, link, merge, read};

    /// Entries that repeat, imply, name or lose each other's ids.
    const PASSAGES: [&str; 14] = [
        "- FR-1: It MUST sum.",
        "- FR-1: It MUST pay.",
        "## FR-1: Sum",
        "- FR-1.1: Tax",
        "- FR-2: Ship",
        "- ~~FR-2~~: Ship",
        "- FR-2.1.1: Pack",
        "- FR-3: Log in",
        "- FR-3: Sign in\n  - Needs: test",
        "- FR-4: Print\n  - Parent: FR-3",
        "- FR-5: Mail\n  - Needs: fr-3",
        "- FR 3: It MUST be read.",
        "- FR-6: Save",
        "- FR-7: Load",
    ];

    fn document(file: &str, passages: &[&str], side: Option<SideDocument>) -> SharedDocument {
        let origin = Origin { side, ..Origin::new(EntryKind::Requirement, Selection::Included) };
        read(file, passages.join("\n").as_bytes(), origin).parsed.shared()
    }

    /// Each requirement by its id, each link as a parent and a child, and the warnings.
    type Outcome = (BTreeMap<String, String>, Vec<[String; 2]>, Vec<Diagnostic>);

    fn outcome(documents: &[&SharedDocument]) -> Outcome {
        let spec = merge(documents.iter().copied(), &Defaults::PLAIN);
        let (nodes, link_warnings) = link(&spec.entries, &[]);
        let (mut rows, mut links) = (BTreeMap::new(), Vec::new());
        for (entry, node) in spec.entries.iter().zip(nodes) {
            rows.insert(entry.id.clone(), format!("{:?} {node:?}", **entry));
            links.extend(node.traits.children.into_iter().map(|child| [entry.id.clone(), child]));
        }
        (rows, links, [spec.warnings, link_warnings].concat())
    }

    // @req SCS-PERF-007
    #[test]
    fn an_allowed_edit_gives_what_a_merge_of_all_documents_gives() {
        let passages = || prop::collection::vec(select(&PASSAGES[..]), 1..3);
        let sides = select(&[None, None, Some(SideDocument::Perhaps)][..]);
        let allowed = Cell::new(0);
        let inputs = (passages(), passages(), passages(), sides);
        crate::testing::seeded(6000, inputs, |(old, new, other, side)| {
            let [old, new] = [old, new].map(|passages| document("a.md", &passages, None));
            let other = document("b.md", &other, side);
            let (mut rows, links, warnings) = outcome(&[&old, &other]);
            let [(old_rows, _, old_warnings), (new_rows, _, new_warnings)] =
                [&old, &new].map(|alone| outcome(&[alone]));
            let leads_out = |[parent, child]: &[String; 2]| {
                old_rows.contains_key(parent) != old_rows.contains_key(child)
            };
            if is_plain_edit(&old, &new)
                && Ties::among([&old, &other].into_iter()).allow(&old, &new)
                && !links.iter().any(leads_out)
                && old_warnings == new_warnings
            {
                allowed.set(allowed.get() + 1);
                rows.retain(|id, _| !old_rows.contains_key(id));
                rows.extend(new_rows);
                let (all_rows, _, all_warnings) = outcome(&[&new, &other]);
                assert_eq!((rows, warnings), (all_rows, all_warnings));
            }
        });
        assert!(allowed.get() > 200, "only {} edits were allowed", allowed.get());
    }
}
