//! Words a new annotation as the project's own are worded.

use super::search::MarkerSearch;
use super::table::{ARROW, MarkerDefinition, MarkerSyntax};
use crate::model::{AnnotationType, EvidenceKind, MarkerHabit, Requirement, TraceyRule};

/// The starts of the marker words that would read wrongly on the other type of code.
const FOR_CODE: [&str; 2] = ["impl", "satisf"];
const FOR_TESTS: [&str; 3] = ["test", "verif", "validat"];

impl MarkerSearch {
    /// The ways to annotate code of this `kind` with `id`, the most usual first: `@req FR-1`, or
    /// `[impl->dsn~cart~1]`. An earlier one of the `habits` comes first.
    // @req SCS-SUG-005
    pub fn wordings<'h>(
        &self,
        habits: impl Iterator<Item = &'h MarkerHabit>,
        kind: AnnotationType,
        id: &str,
    ) -> Vec<String> {
        let definition =
            |habit: &MarkerHabit| self.definitions.iter().find(|own| own.name() == habit.name);
        let (same, other): (Vec<_>, Vec<_>) = habits.partition(|habit| habit.kind == kind);
        let mut wordings = Vec::new();
        for habit in same {
            wordings.extend(definition(habit).and_then(|own| wording(own, Some(habit), id)));
        }
        let suitable = || self.definitions.iter().filter(|own| suits(own, kind));
        for (habit, used) in other.into_iter().filter_map(|habit| Some((habit, definition(habit)?)))
        {
            // A project that has only `[impl->…]` so far gets `[utest->…]` on a test.
            let is_like = |own: &&MarkerDefinition| match used.kind {
                Some(_) => own.syntax == used.syntax,
                None => own.start == used.start,
            };
            wordings.extend(suitable().find(is_like).and_then(|own| wording(own, Some(habit), id)));
        }
        // OpenFastTrace's ids are for its own tags.
        let is_native =
            |own: &&MarkerDefinition| own.syntax == MarkerSyntax::Arrow && id.contains('~');
        let is_ours = |own: &&MarkerDefinition| own.is_ours();
        let defaults = [
            suitable().find(is_native),
            suitable().find(is_ours),
            suitable().next(),
            self.definitions.first(),
        ];
        wordings.extend(defaults.into_iter().flatten().filter_map(|own| wording(own, None, id)));
        wordings.dedup();
        wordings
    }
}

/// The annotation that the requirement's own tool expects on code of this `kind`. `None` if the
/// usual wordings will do. `habits` are those of the file.
// @req SCS-SPEC-033, SCS-SPEC-034
pub fn expected_wording(
    requirement: &Requirement,
    kind: AnnotationType,
    habits: &[MarkerHabit],
) -> Option<String> {
    let Requirement { id, rule, demands, lacking_kinds, .. } = requirement;
    if let Some(rule) = rule {
        let is_usual = rule.prefix == TraceyRule::USUAL_PREFIX && rule.version == 1;
        return (!is_usual).then(|| rule.tag(kind));
    }
    let needs_tag = |needed: &&EvidenceKind| {
        needed.annotation_type() == Some(kind)
            && (demands.is_exact || demands.plain_need(needed).is_none())
    };
    // A file of `[itest->…]` gets no `[utest->…]`, if the requirement needs both.
    let is_habit = |needed: &&EvidenceKind| {
        habits.iter().any(|habit| habit.name == format!("[{needed}{ARROW}]"))
    };
    let mut choices = lacking_kinds.iter().chain(&demands.kinds).filter(needs_tag);
    let needed = choices.clone().find(is_habit).or_else(|| choices.next())?;
    Some(format!("[{needed}{ARROW}{id}]"))
}

fn suits(definition: &MarkerDefinition, kind: AnnotationType) -> bool {
    let word = definition.start.trim_start_matches(['@', '\\']).to_lowercase();
    let unsuitable: &[&str] = if kind == AnnotationType::Test { &FOR_CODE } else { &FOR_TESTS };
    match definition.kind {
        Some(stated) => stated == kind,
        None => !unsuitable.iter().any(|start| word.starts_with(start)),
    }
}

fn wording(definition: &MarkerDefinition, habit: Option<&MarkerHabit>, id: &str) -> Option<String> {
    let start = &definition.start;
    // StrictDoc needs a scope: `@relation(A-1, scope=function)`.
    let scope = if habit.is_some_and(|habit| habit.has_scope) { ", scope=function" } else { "" };
    Some(match (definition.syntax, habit.and_then(|habit| habit.opener)) {
        (MarkerSyntax::Tag, Some('(')) => format!("{start}({id}{scope})"),
        (MarkerSyntax::Tag, Some('{')) => format!("{start}{{{id}{scope}}}"),
        (MarkerSyntax::Tag, Some('[')) => format!("{start}[{id}]"),
        (MarkerSyntax::Tag, Some(':')) | (MarkerSyntax::Label, _) => format!("{start}: {id}"),
        (MarkerSyntax::Tag, _) => format!("{start} {id}"),
        (MarkerSyntax::Arrow, _) => format!("{start}->{id}]"),
        (MarkerSyntax::Verb, _) => format!("{start} {id}]"),
        (MarkerSyntax::Mention | MarkerSyntax::AnyArrow | MarkerSyntax::NoVerb, _) => return None,
    })
}
