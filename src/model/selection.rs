//! What the options say about requirements by their fields: which count, and which are shown.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::vocabulary::{RequirementType, Vocabulary};
use crate::text::loose;

/// What a requirement can be selected and grouped by.
#[derive(Clone, Copy)]
pub struct FieldValues<'r> {
    pub fields: &'r BTreeMap<String, String>,
    pub kind: RequirementType,
    /// The feature, or the middle part of the id. May be empty.
    pub area: &'r str,
}

impl<'r> FieldValues<'r> {
    /// The value of the field `name`, in any letter case. `type` and `area` need not be fields.
    // @req SCS-COV-017
    pub fn get(self, name: &str) -> Option<&'r str> {
        let name = loose(name);
        let own = self.fields.iter().find(|(own, _)| loose(own) == name);
        match (own, name.as_str()) {
            (Some((_, value)), _) => Some(value),
            (None, "type") => Some(self.kind.as_str()),
            (None, "area" | "feature") => Some(self.area).filter(|area| !area.is_empty()),
            (None, _) => None,
        }
    }

    /// Whether the field `name` is `wanted`, or is a list that has it. A symbol may come first, and
    /// a note may follow: `🔴 High (blocks the launch)`.
    pub fn has(self, name: &str, wanted: &str) -> bool {
        let wanted = wanted.to_lowercase();
        let is_ornament = |c: char| c == ' ' || !(c.is_ascii() || c.is_alphanumeric());
        let is_note = |rest: &str| {
            let rest = rest.strip_prefix(['.', '!']).unwrap_or(rest);
            rest.is_empty()
                || rest.starts_with(": ")
                || (rest.starts_with(' ') && !rest.trim_start().starts_with(char::is_alphanumeric))
        };
        let is_wanted = |item: &str| {
            // GitHub shows `:red_circle:` as a symbol.
            let coded = item.trim().strip_prefix(':').and_then(|rest| rest.split_once(':'));
            let plain = coded.map_or(item, |(_, rest)| rest).trim_start_matches(is_ornament);
            let forms = [item.trim(), plain.trim_end()];
            forms.iter().any(|form| form.strip_prefix(&wanted).is_some_and(is_note))
        };
        self.get(name)
            .map(str::to_lowercase)
            .is_some_and(|value| value == wanted || value.split([',', ';']).any(is_wanted))
    }
}

/// The value of `--where`. `priority=high,medium,safety=B` needs one of two priorities, and that
/// safety.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FieldFilter(pub Vec<(String, Vec<String>)>);

impl FieldFilter {
    /// Lets the field `name` have these `values` too.
    pub fn add(&mut self, name: &str, mut values: Vec<String>) {
        match self.0.iter_mut().find(|(own, _)| loose(own) == loose(name)) {
            Some((_, known)) => known.append(&mut values),
            None => self.0.push((name.into(), values)),
        }
    }

    // @req SCS-COV-017
    pub fn matches(&self, values: FieldValues) -> bool {
        self.0.iter().all(|(name, wanted)| wanted.iter().any(|own| values.has(name, own)))
    }
}

impl FromStr for FieldFilter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut filter = Self::default();
        let mut name = "";
        for item in text.split(',') {
            let value;
            (name, value) = item.split_once('=').unwrap_or((name, item));
            if name.trim().is_empty() || value.trim().is_empty() {
                return Err("expected FIELD=VALUE, such as priority=high");
            }
            filter.add(name.trim(), vec![value.trim().into()]);
        }
        Ok(filter)
    }
}

impl std::fmt::Display for FieldFilter {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let fields = self.0.iter().map(|(name, values)| format!("{name}={}", values.join(",")));
        f.write_str(&fields.collect::<Vec<_>>().join(","))
    }
}

/// The fields that the reports show.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ShownFields {
    /// The field of `--by`.
    pub grouping: Option<String>,
    /// Each gets a column of the matrix. They are those of `--by`, `--where` and `--field`.
    pub columns: Vec<String>,
    /// The text of `--where`. Empty if all requirements are selected.
    pub filter: String,
}

/// A requirement that is not counted, for a reason that someone has given.
#[derive(Clone, Debug, Serialize)]
pub struct Waiver {
    pub id: String,
    pub title: String,
    pub reason: String,
    /// Where the requirement is defined.
    pub file: String,
    pub line: u32,
}
