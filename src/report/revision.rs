//! How the text and the fields of one requirement differ between two revisions.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use super::formats::Cell;
use crate::model::Requirement;
use crate::text::unwrapped;

#[derive(Serialize)]
pub struct Revision<'r> {
    /// The text as it was. Absent if it is the same, or if the requirement is new.
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<RequirementText<'r>>,
    /// The text as it is. Absent if it is the same, or if the requirement is gone.
    #[serde(skip_serializing_if = "Option::is_none")]
    after: Option<RequirementText<'r>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fields: Vec<FieldChange<'r>>,
}

#[derive(Serialize)]
struct RequirementText<'r> {
    title: &'r str,
    description: &'r str,
    #[serde(skip)]
    wording: String,
}

#[derive(Serialize)]
pub struct FieldChange<'r> {
    name: &'r str,
    /// Absent if there was no such field.
    #[serde(skip_serializing_if = "Option::is_none")]
    before: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    after: Option<String>,
}

impl<'r> Revision<'r> {
    /// `sides` are the requirement before and after, where it is defined.
    // @req SCS-GATE-008
    pub fn between(sides: [Option<&'r Requirement>; 2]) -> Self {
        let text = |own: &'r Requirement| RequirementText {
            title: &own.title,
            description: &own.description,
            wording: own.wording(),
        };
        let [old, new] = sides.map(|side| side.map(|own| unwrapped(&own.wording())));
        let [before, after] = sides.map(|side| side.filter(|_| old != new).map(text));
        let [mut old, mut new] = match sides {
            [Some(before), Some(after)] => [fields(before), fields(after)],
            _ => Default::default(),
        };
        let names: BTreeSet<_> = old.keys().chain(new.keys()).copied().collect();
        let change = |name| FieldChange { name, before: old.remove(name), after: new.remove(name) };
        let fields = names.into_iter().map(change).filter(|own| own.before != own.after).collect();
        Self { before, after, fields }
    }

    /// The text with `-` and `+` before its lines, and then each field as `priority: low -> high`.
    pub fn lines(&self) -> Vec<String> {
        let texts =
            [('-', &self.before), ('+', &self.after)].into_iter().flat_map(|(sign, text)| {
                lines_of(text).into_iter().map(move |line| format!("{sign} {line}"))
            });
        let fields = self.fields.iter().map(|FieldChange { name, before, after }| {
            let [before, after] = [before, after].map(|value| value.as_deref().unwrap_or("(none)"));
            format!("{name}: {before} -> {after}")
        });
        texts.chain(fields).collect()
    }

    /// A row for the text and one for each field: the id, the part, before and after.
    pub fn rows(&self, id: &str) -> Vec<Vec<Cell>> {
        let row =
            |part: &str, before, after| vec![vec![id.into()], vec![part.into()], before, after];
        let has_text = self.before.is_some() || self.after.is_some();
        let text = has_text.then(|| row("text", lines_of(&self.before), lines_of(&self.after)));
        let fields = self.fields.iter().map(|FieldChange { name, before, after }| {
            row(name, Vec::from_iter(before.clone()), Vec::from_iter(after.clone()))
        });
        text.into_iter().chain(fields).collect()
    }
}

/// The fields of a requirement, with its type, its needs and its links.
fn fields(Requirement { kind, traits, .. }: &Requirement) -> BTreeMap<&str, String> {
    let related: Vec<_> = traits.related.iter().map(|link| link.id.as_str()).collect();
    let mut fields = BTreeMap::from([
        ("type", kind.to_string()),
        ("needs", traits.unusual_needs().join(", ")),
        ("parents", traits.parents.join(", ")),
        ("related", related.join(", ")),
        ("waived", traits.waived.clone().unwrap_or_default()),
    ]);
    fields.extend(traits.fields.iter().map(|(name, value)| (name.as_str(), unwrapped(value))));
    fields.retain(|_, value| !value.is_empty());
    fields
}

fn lines_of(text: &Option<RequirementText>) -> Vec<String> {
    let lines = text.iter().flat_map(|text| text.wording.lines());
    lines.filter(|line| !line.trim().is_empty()).map(|line| line.replace('\t', "    ")).collect()
}
