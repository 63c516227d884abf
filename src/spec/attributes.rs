//! The keys, labels and columns that say something about a requirement, such as `Parent` or
//! `Status`. They have the same names in every format.

use super::entry::RequirementBody;
use crate::model::{Need, Reference, ReferenceForm, RequirementState, RequirementType, id};
use crate::text::loose;

const RETIRED: [&str; 6] =
    ["deprecated", "retired", "rejected", "obsolete", "superseded", "withdrawn"];

const UNFINISHED: [&str; 6] = ["rework", "revise", "redo", "resubmit", "reopened", "needs"];

#[derive(Clone, Copy, PartialEq)]
pub enum Attribute {
    Parents,
    Children,
    Status,
    Active,
    Normative,
    Needs,
    Type,
}

impl Attribute {
    pub fn named(name: &str) -> Option<Self> {
        Some(match loose(name).as_str() {
            "parent" | "parents" | "parentid" | "parentkey" | "parentrequirement"
            | "parentrequirements" | "links" | "refines" | "derivesfrom" | "derivedfrom"
            | "implements" => Self::Parents,
            "children" => Self::Children,
            "status" | "state" => Self::Status,
            "active" => Self::Active,
            "normative" => Self::Normative,
            "needs" => Self::Needs,
            "type" => Self::Type,
            _ => return None,
        })
    }
}

impl RequirementBody {
    /// Applies one key and its value. A key that means nothing to us is kept as a field.
    // @req SCS-COV-004
    pub fn set(&mut self, name: &str, value: &str) {
        let is_no = matches!(loose(value).as_str(), "false" | "no");
        let reference = || Reference::new(value, ReferenceForm::Claim);
        match Attribute::named(name) {
            Some(Attribute::Parents) => return self.parents.push(reference()),
            Some(Attribute::Children) => return self.children.push(reference()),
            Some(Attribute::Needs) if let Some(needs) = needs(value) => return self.needs = needs,
            Some(Attribute::Type) if let Some(kind) = requirement_type(value) => {
                return self.kind = Some(kind);
            }
            Some(Attribute::Status) => self.state = self.state.max(state(value)),
            Some(Attribute::Active) if is_no => self.state = Some(RequirementState::Retired),
            Some(Attribute::Normative) if is_no => {
                self.state = self.state.max(Some(RequirementState::Informative))
            }
            _ => {}
        }
        if !value.is_empty() {
            self.fields.entry(name.into()).or_insert_with(|| value.into());
        }
    }
}

/// The state that a status gives, by its first word. `❌ Superseded by FR-9` gives `Retired`.
pub fn state(status: &str) -> Option<RequirementState> {
    let words = id::slug(status);
    match words.split('-').next()? {
        "informative" => Some(RequirementState::Informative),
        // `Rejected, needs rework` is the verdict of a review. The requirement still holds.
        _ if words.split('-').any(|word| UNFINISHED.contains(&word)) => None,
        word => RETIRED.contains(&word).then_some(RequirementState::Retired),
    }
}

// @req SCS-SPEC-002
pub fn requirement_type(word: &str) -> Option<RequirementType> {
    match loose(word).as_str() {
        "fr" | "functional" => Some(RequirementType::Functional),
        "ar" | "architectural" | "nfr" | "nonfunctional" => Some(RequirementType::Architectural),
        _ => None,
    }
}

/// The needs in a list such as `impl and test`. `None` unless every word is a need, because some
/// projects list dependencies under the same key.
pub fn needs(list: &str) -> Option<Vec<Need>> {
    let need = |word: &str| match word {
        "impl" | "implementation" | "code" => Some(Need::Impl),
        "test" | "tests" | "utest" | "itest" | "stest" => Some(Need::Test),
        "review" => Some(Need::Review),
        _ => None,
    };
    id::slug(list).split('-').filter(|&word| word != "and").map(need).collect()
}
