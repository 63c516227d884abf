//! Applies the options that take requirements out of the count: waivers, and `--where`.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::shared_entry::SharedEntry;
use super::waiver::{is_reason, is_yes};
use crate::model::{Diagnostic, FieldFilter, FieldValues, RequirementState, id};
use crate::text::{counted, first_few, loose};

/// A message names at most this many fields or values.
const MAX_CHOICES: usize = 20;

/// Takes the waived requirements out of the count. `waivers` are the reasons that options give, by
/// id. Returns a warning for each waiver that has no effect.
// @req SCS-COV-016
pub fn waive(entries: &mut [SharedEntry], waivers: &BTreeMap<String, String>) -> Vec<Diagnostic> {
    let mut unused: BTreeSet<_> = waivers.keys().collect();
    let mut warnings = Vec::new();
    for entry in entries {
        let Some(body) = entry.as_requirement() else { continue };
        let Some(reason) = waivers.get(&entry.id).or(body.waiver.as_ref()) else { continue };
        unused.remove(&entry.id);
        let is_counted = body.state.is_none();
        let waiver = (is_counted && is_reason(reason)).then(|| reason.clone());
        if waiver.is_none() && is_counted && is_yes(reason) {
            let message = format_args!(
                "{} is waived without a reason, so it still counts; write the reason in place of `{reason}`",
                entry.id
            );
            warnings.push(Diagnostic::at(&entry.file, entry.line(), message));
        }
        if waiver.is_some() {
            entry.leave_uncounted(RequirementState::Waived);
        }
        entry.edit_requirement(|body| body.waiver = waiver);
    }
    let unknown =
        |id| Diagnostic::new(format_args!("--waive names {id}, which is not a requirement"));
    warnings.into_iter().chain(unused.into_iter().map(unknown)).collect()
}

/// Gives each requirement those of the `fields` that it has in effect. A line such as `Safety: B` is
/// only text in Markdown, until an option names it. And `FR-1.2` is part of `FR-1`, so it has the
/// priority of `FR-1` unless it has its own.
// @req SCS-COV-017
pub fn complete_fields(entries: &mut [SharedEntry], fields: &[String]) {
    for name in fields {
        let own = |entry: &SharedEntry| {
            let stated = field_values(entry)?.get(name);
            let mut labels = entry.as_requirement()?.labels.iter();
            let labelled = || Some(&*labels.find(|(own, _)| loose(own) == loose(name))?.1);
            let value = stated.or_else(labelled)?;
            Some((entry.id.clone(), value.to_owned()))
        };
        let values: HashMap<_, _> = entries.iter().filter_map(own).collect();
        for entry in entries.iter_mut() {
            let inherited = || entry.implied_parents().find_map(|id| values.get(id));
            let value = values.get(&entry.id).or_else(inherited);
            if field_values(entry).is_some_and(|values| values.get(name).is_none())
                && let Some(value) = value
            {
                entry.edit_requirement(|body| {
                    body.fields.extend([(name.to_lowercase(), value.clone())])
                });
            }
        }
    }
}

fn field_values(entry: &SharedEntry) -> Option<FieldValues<'_>> {
    let (body, local_id) = (entry.as_requirement()?, entry.local_id());
    let area = entry.feature.as_deref().unwrap_or(id::area(local_id));
    Some(FieldValues { fields: &body.fields, kind: body.kind(local_id), area })
}

/// Takes the requirements that do not match `filter` out of the count.
// @req SCS-COV-017
pub fn select(entries: &mut [SharedEntry], filter: &FieldFilter) {
    if filter.0.is_empty() {
        return;
    }
    for entry in entries {
        if field_values(entry).is_some_and(|values| !filter.matches(values)) {
            entry.leave_uncounted(RequirementState::Unselected);
        }
    }
}

/// The errors and the warnings for the `fields` that options name, and for `filter`. A gate must not
/// pass because a typing slip has left nothing to count.
// @req SCS-COV-017
pub fn check_fields(
    entries: &[SharedEntry],
    fields: &[String],
    filter: &FieldFilter,
) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
    let all = || entries.iter().filter_map(field_values);
    let listed = |choices: BTreeSet<&str>| first_few(&Vec::from_iter(choices), MAX_CHOICES);
    let unknown_field = |name| {
        let names = all().flat_map(|values| values.fields.keys().map(String::as_str));
        let names = listed(names.chain(["type"]).collect());
        Diagnostic::new(format_args!(
            "no requirement has the field `{name}`; the fields are {names}"
        ))
    };
    let is_unknown = |name: &&String| all().all(|values| values.get(name).is_none());
    let mut errors: Vec<_> = fields.iter().filter(is_unknown).map(unknown_field).collect();
    if !errors.is_empty() || filter.0.is_empty() {
        return (errors, Vec::new());
    }
    let is_counted =
        |entry: &&SharedEntry| entry.as_requirement().is_some_and(|body| body.state.is_none());
    let in_force = || entries.iter().filter(is_counted).filter_map(field_values);
    let mut warnings = Vec::new();
    for (name, wanted) in &filter.0 {
        for value in wanted.iter().filter(|value| !all().any(|values| values.has(name, value))) {
            let known = listed(all().filter_map(|values| values.get(name)).collect());
            let message = format_args!("no requirement has {name}={value}; the values are {known}");
            warnings.push(Diagnostic::new(message));
        }
        let without = in_force().filter(|values| values.get(name).is_none()).count();
        if without > 0 {
            let without = counted(without, "requirement");
            let message = format_args!("--where leaves out {without} with no field `{name}`");
            warnings.push(Diagnostic::new(message));
        }
    }
    if !in_force().any(|values| filter.matches(values)) {
        errors
            .push(Diagnostic::new(format_args!("--where {filter} matches no counted requirement")));
        errors.append(&mut warnings);
    }
    (errors, warnings)
}
