//! The links that give no parent and no child.

use std::collections::{HashMap, HashSet};

use crate::model::RelatedLink;
use crate::spec::entry::RequirementBody;
use crate::spec::sphinx_needs::links::linked_ids;

/// The options of needs that are links, though we do not know their names: `blocks`, `owner`. Such
/// an option is known by its values, of which at least half start with a defined id, or with a word
/// that resembles one.
pub struct LinkOptions<'e>(HashSet<&'e str>);

impl<'e> LinkOptions<'e> {
    // @req SCS-SPEC-038
    pub fn new(
        bodies: impl Iterator<Item = &'e RequirementBody>,
        is_like_an_id: impl Fn(&str) -> bool,
    ) -> Self {
        let mut balances = HashMap::<&str, i64>::new();
        for (name, value) in bodies.filter(|body| body.is_need()).flat_map(|body| &body.fields) {
            let is_link = linked_ids(value).next().is_some_and(&is_like_an_id);
            *balances.entry(name).or_default() += if is_link { 1 } else { -1 };
        }
        balances
            .retain(|&name, balance| *balance >= 0 && !matches!(name, "tags" | "status" | "type"));
        Self(balances.into_keys().collect())
    }

    /// The links that `body` states, and those in its link options.
    pub fn links(&self, body: &RequirementBody) -> Vec<RelatedLink> {
        let mut links = body.related.clone();
        for (name, value) in body.fields.iter().filter(|_| body.is_need()) {
            if self.0.contains(name.as_str()) {
                let ids = linked_ids(value).filter(|id| !id.contains(char::is_whitespace));
                links.extend(ids.map(|id| RelatedLink::new(name, id)));
            }
        }
        links
    }
}
