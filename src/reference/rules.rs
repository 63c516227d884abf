//! Resolves tracey's references, which must have the prefix and the version of their rule.

use std::collections::{HashMap, HashSet};

use super::defined::{Citation, DefinedIds};
use crate::model::{TraceyRule, TraceyTag};

#[derive(Default)]
pub struct DefinedRules {
    /// The id and the version of each rule, by its prefix and its name.
    rules: HashMap<(String, String), (String, u32)>,
    prefixes: HashSet<String>,
    names: HashSet<String>,
}

/// What a tag stands for.
pub enum TagMeaning {
    Cites(Citation),
    /// The tag has the prefix of some rules, and a name that nothing has.
    Unknown(String),
    /// The tag may name a requirement that is no rule, as `r[impl FR-1]` does.
    Name(String),
    /// The brackets are something else, as in `r[i]`.
    Nothing,
}

impl DefinedRules {
    /// Each rule comes with its id.
    pub fn new(defined: Vec<(String, TraceyRule)>) -> Self {
        let mut all = Self::default();
        for (id, TraceyRule { prefix, name, version }) in defined {
            all.prefixes.insert(prefix.clone());
            all.names.insert(name.clone());
            all.rules.insert((prefix, name), (id, version));
        }
        all
    }

    // @req SCS-SPEC-034
    pub fn meaning(&self, text: &str, ids: &DefinedIds) -> TagMeaning {
        let Some(TraceyTag { rule, verb, .. }) = TraceyTag::parse(text) else {
            return TagMeaning::Nothing;
        };
        let TraceyRule { prefix, name, version } = rule;
        if let Some((id, current)) = self.rules.get(&(prefix.clone(), name.clone())) {
            return TagMeaning::Cites(Citation {
                is_outdated: version != *current,
                ..Citation::of(id.clone())
            });
        }
        if verb.is_none() && !name.contains('.') {
            TagMeaning::Nothing
        } else if self.names.contains(&name) {
            // The rule is another spec's, so this is an orphan, and must not look like that rule.
            TagMeaning::Cites(Citation::of(format!("{prefix}[{name}]")))
        } else if self.prefixes.contains(&prefix) && !ids.knows(&name) {
            TagMeaning::Unknown(name)
        } else {
            TagMeaning::Name(name)
        }
    }
}
