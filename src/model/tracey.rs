//! tracey's brackets. `r[cart.sum+2]` defines a rule, and `r[verify cart.sum+2]` refers to it.

use serde::{Deserialize, Serialize};

use super::id;
use super::vocabulary::AnnotationType;

/// The verbs that claim something. `depends` and `related` do not.
pub const TRACEY_VERBS: [(&str, AnnotationType); 2] =
    [("impl", AnnotationType::Impl), ("verify", AnnotationType::Test)];

#[derive(Clone, Debug, PartialEq, Hash, Serialize, Deserialize)]
pub struct TraceyRule {
    /// Says which spec the rule belongs to.
    pub prefix: String,
    pub name: String,
    pub version: u32,
}

/// One pair of brackets.
pub struct TraceyTag<'t> {
    pub rule: TraceyRule,
    pub verb: Option<&'t str>,
    /// The pairs in `r[cart.sum status=draft]`.
    pub attributes: Vec<(&'t str, &'t str)>,
    /// The tag as it is written.
    pub text: &'t str,
}

impl TraceyRule {
    pub const USUAL_PREFIX: &str = "r";

    /// The tag that claims the rule for code of this `kind`.
    pub fn tag(&self, kind: AnnotationType) -> String {
        let Self { prefix, name, version } = self;
        let verb = TRACEY_VERBS.iter().find(|(_, own)| *own == kind).map_or("", |(verb, _)| verb);
        let version = if *version > 1 { format!("+{version}") } else { String::new() };
        format!("{prefix}[{verb} {name}{version}]")
    }
}

impl<'t> TraceyTag<'t> {
    /// The tag that `text` starts with.
    // @req SCS-SPEC-034
    pub fn parse(text: &'t str) -> Option<Self> {
        let open = text.find(|c: char| !c.is_ascii_lowercase() && !c.is_ascii_digit())?;
        let (inside, _) = text[open..].strip_prefix('[')?.split_once(']')?;
        let (attributes, words): (Vec<_>, Vec<_>) =
            inside.split(' ').filter(|word| !word.is_empty()).partition(|word| word.contains('='));
        let (verb, id) = match words[..] {
            [id] => (None, id),
            [verb, id] => (Some(verb), id),
            _ => return None,
        };
        let (name, version) = id.split_once('+').unwrap_or((id, "1"));
        let is_name = name.starts_with(id::is_letter_or_digit)
            && name.split('.').all(|part| !part.is_empty())
            && name.chars().all(|c| id::is_letter_or_digit(c) || "._-/".contains(c));
        let rule = TraceyRule {
            prefix: text[..open].into(),
            name: name.into(),
            version: version.parse().ok()?,
        };
        (is_name && text.starts_with(char::is_lowercase)).then(|| Self {
            rule,
            verb,
            attributes: attributes.iter().filter_map(|pair| pair.split_once('=')).collect(),
            text: &text[..open + inside.len() + "[]".len()],
        })
    }
}
