//! The keys, labels and columns that say something about a requirement, such as `Parent` or
//! `Status`. They have the same names in every format.

use super::entry::{RequirementBody, is_normative};
use super::needs;
use crate::model::{Fingerprint, Reference, ReferenceForm, RequirementState, RequirementType, id};
use crate::text::{loose, unwrapped};

pub(super) const RETIRED: [&str; 6] =
    ["deprecated", "retired", "rejected", "obsolete", "superseded", "withdrawn"];

/// The fields that say how a requirement is managed, and not what it requires. An edit of any other
/// field is drift. `docs/drift.md` has the same list.
#[rustfmt::skip]
const ADMINISTRATIVE: [&str; 28] = [
    "id", "status", "state", "resolution", "resolved", "active", "normative", "type",
    "priority", "moscow", "estimate", "story points", "sprint", "iteration", "due date",
    "owner", "assignee", "assigned to", "author", "reporter", "creator",
    "date", "created", "updated", "modified", "viewed", "tags", "labels",
];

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
    Waived,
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
            "waived" => Self::Waived,
            _ => return None,
        })
    }
}

/// `Owner: the owner MUST sign` is required after all. So is `Resolution: 12 bit`, unlike Jira's
/// `Resolution: Fixed`.
fn is_administrative_value(name: &str, value: &str) -> bool {
    let is_measure = loose(name) == "resolution" && value.contains(char::is_numeric);
    is_administrative(name) && !is_normative(value) && !is_measure
}

/// Whether `name` is an administrative field. `Last updated`, `created_at` and `Issue Type` are.
// @req SCS-DRIFT-006
pub fn is_administrative(name: &str) -> bool {
    const BEFORE: [&str; 5] = ["last", "date", "issue", "workitem", "requirement"];
    const AFTER: [&str; 6] = ["at", "on", "by", "date", "path", "category"];
    let name = loose(name);
    let is_listed = |name: &str| {
        ADMINISTRATIVE
            .iter()
            .any(|listed| listed.bytes().filter(|&byte| byte != b' ').eq(name.bytes()))
    };
    let cores = BEFORE.iter().filter_map(|word| name.strip_prefix(word)).chain([name.as_str()]);
    cores.into_iter().any(|core| {
        is_listed(core) || AFTER.iter().filter_map(|word| core.strip_suffix(word)).any(is_listed)
    })
}

impl RequirementBody {
    /// Makes `value` part of what is required, so that an edit of it is drift. The order of the
    /// calls does not matter.
    // @req SCS-DRIFT-006
    pub fn require(&mut self, name: &str, value: &str) {
        if !value.trim().is_empty() {
            let print = Fingerprint::of(format!("{}\n{}", loose(name), unwrapped(value)));
            self.wording.full = Fingerprint::sum([self.wording.full, print]);
        }
    }

    /// As `require`, unless the field is administrative.
    pub fn require_field(&mut self, name: &str, value: &str) {
        let is_link =
            matches!(Attribute::named(name), Some(Attribute::Parents | Attribute::Children));
        if is_link {
            // A link to another requirement has a fingerprint of its own. A web address has none.
            for address in value.split([',', ';', ' ', '\n']).filter(|word| word.contains("://")) {
                self.require(name, address);
            }
        } else if !is_administrative_value(name, value) {
            self.require(name, value);
        }
    }

    /// Applies one key and its value. A key that means nothing to us is kept as a field.
    // @req SCS-COV-004
    pub fn set(&mut self, name: &str, value: &str) {
        self.require_field(name, value);
        let is_no = matches!(loose(value).as_str(), "false" | "no");
        let reference = || Reference::new(value, ReferenceForm::Claim);
        match Attribute::named(name) {
            Some(Attribute::Parents) => return self.parents.push(reference()),
            Some(Attribute::Children) => return self.children.push(reference()),
            Some(Attribute::Needs) if let Some(kinds) = needs::familiar(value) => {
                return self.needs.get_or_insert_default().extend(kinds);
            }
            Some(Attribute::Type) if let Some(kind) = requirement_type(value) => {
                return self.kind = Some(kind);
            }
            Some(Attribute::Needs | Attribute::Type | Attribute::Waived) => {
                self.take_note(name, value)
            }
            Some(Attribute::Status) => self.state = self.state.max(state(value)),
            Some(Attribute::Active) if is_no => self.state = Some(RequirementState::Retired),
            Some(Attribute::Normative) if is_no => {
                self.state = self.state.max(Some(RequirementState::Informative))
            }
            _ => {}
        }
        if !value.is_empty() {
            // Jira repeats a column for each of its values.
            let field = self.fields.entry(name.into()).or_default();
            field.extend([if field.is_empty() { "" } else { ", " }, value]);
        }
    }

    /// Applies a value in the project's own words: `Needs: uman`, `Type: test` or a waiver. The
    /// words also stay in the text or the fields, where a lock has their fingerprint.
    // @req SCS-COV-012, SCS-COV-013, SCS-COV-016
    pub fn take_note(&mut self, name: &str, value: &str) {
        match Attribute::named(name) {
            Some(Attribute::Needs) if let Some(kinds) = needs::kinds(value) => {
                self.needs.get_or_insert_default().extend(kinds);
            }
            Some(Attribute::Type) => self.gives = needs::given_by_type(value),
            Some(Attribute::Waived) => self.waiver = Some(unwrapped(value)),
            _ => {}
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

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-DRIFT-006
    #[test]
    fn the_administrative_fields_are_those_of_the_manual() {
        let manual = include_str!("../../docs/drift.md");
        let list =
            manual.split_once("The administrative fields:").unwrap().1.split_once(". ").unwrap().0;
        assert_eq!(list.split('`').skip(1).step_by(2).collect::<Vec<_>>(), ADMINISTRATIVE);
        let names = [
            "Last updated",
            "created_by",
            "Issue Type",
            "Iteration Path",
            "Acceptance criteria",
            "Data type",
            "At",
        ];
        assert_eq!(names.map(is_administrative), [true, true, true, true, false, false, false]);
    }
}
