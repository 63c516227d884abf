//! What the type and the link options of a need mean.
//!
//! A project declares its own link options in `conf.py`, which we never run. So the direction of a
//! link is known by the option's name.

use crate::model::{EvidenceKind, Reference, ReferenceForm, RequirementState};
use crate::spec::attributes::Attribute;
use crate::spec::entry::RequirementBody;
use crate::spec::needs::given_by_type;
use crate::spec::tool::{ExportedNeed, Tool};
use crate::text::loose;

/// The options that lead to a parent, besides those of every format.
#[rustfmt::skip]
const TO_PARENTS: [&str; 13] = [
    "parentneed", "satisfies", "fulfils", "fulfills", "realizes", "realises", "specifies",
    "derives", "covers", "verifies", "validates", "tests", "tracesto",
];
const TO_CHILDREN: [&str; 6] =
    ["satisfiedby", "implementedby", "refinedby", "verifiedby", "validatedby", "testedby"];
const INFORMATIVE_TYPES: [&str; 6] = ["person", "people", "team", "release", "milestone", "sprint"];
/// The usual types, from the top down. A plain link between two of them leads to the higher one.
const LEVELS: [&str; 3] = ["req", "spec", "impl"];

impl RequirementBody {
    /// Applies the option `name`, if it is a link whose direction is known. Returns whether it is.
    // @req SCS-SPEC-023, SCS-SPEC-038
    pub fn add_need_links(&mut self, name: &str, value: &str) -> bool {
        let links = match loose(name).as_str() {
            "links" => &mut self.plain_links,
            own if TO_PARENTS.contains(&own)
                || Attribute::named(own) == Some(Attribute::Parents) =>
            {
                &mut self.parents
            }
            own if TO_CHILDREN.contains(&own) => &mut self.children,
            _ => return false,
        };
        links.extend(linked_ids(value).map(|id| Reference::new(id, ReferenceForm::Id)));
        true
    }

    // @req SCS-SPEC-038, SCS-COV-013
    pub fn make_need(&mut self, kind: &str, exported: Option<ExportedNeed>) {
        self.gives = given_by_type(kind);
        self.tool = Some(Tool::SphinxNeeds(exported));
        if INFORMATIVE_TYPES.contains(&loose(kind).as_str()) {
            self.state.get_or_insert(RequirementState::Informative);
        }
    }
}

/// The ids in the value of a link option. `REQ_1.a` names a part of `REQ_1`, and
/// `REQ_1[version==1]` has a condition. `[[copy("id")]]` is computed, and names nothing.
// @req SCS-SPEC-038
pub fn linked_ids(value: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let items = value.split(move |c| {
        depth += i32::from(c == '[') - i32::from(c == ']');
        depth == 0 && matches!(c, ',' | ';' | '|')
    });
    let ids = items.filter_map(|item| item.split(['[', '.']).next()).map(str::trim);
    ids.filter(|id| !id.is_empty() && !id.starts_with(['<', '{']))
}

/// How far down a need of this type is. `None` if the type does not say.
pub fn level(kind: &EvidenceKind) -> Option<usize> {
    let usual = LEVELS.iter().position(|own| kind.as_str().starts_with(own));
    if kind.is_test() { Some(LEVELS.len()) } else { usual }
}
