//! Chooses the requirements that a request for suggestions is about.

use super::unknown::unknown;
use crate::index::Reader;
use crate::model::{
    Diagnostic, Error, FeatureSuggestion, Page, Requirement, RequirementFilter, RequirementState,
    Result, Sort, SortKey, SuggestionFilter, Suggestions, Work, id,
};
use crate::suggest::{Adviser, ProjectView};
use crate::text::first_few;

const MAX_AREAS_NAMED: usize = 10;

/// `chosen` are the requirements that `to_trace` gives for `filter`.
// @req SCS-SUG-001, SCS-SUG-003
pub fn suggestions(
    adviser: &mut Adviser,
    project: ProjectView,
    chosen: &[Requirement],
    filter: &SuggestionFilter,
    progress: &mut dyn FnMut(Work),
) -> Result<Suggestions> {
    let ids: Vec<_> = chosen.iter().map(|own| own.id.clone()).collect();
    Ok(Suggestions {
        links: adviser.links(project, &ids, filter.limit, progress)?,
        features: feature_suggestions(adviser, project, filter)?,
    })
}

/// A proposal for each file with a reference that could mean one of the filter's requirements,
/// unless the file is likely to be of another feature.
pub fn feature_suggestions(
    adviser: &mut Adviser,
    project: ProjectView,
    SuggestionFilter { ids, area, .. }: &SuggestionFilter,
) -> Result<Vec<FeatureSuggestion>> {
    let is_wanted = |feature: &str| {
        (ids.is_empty() || ids.iter().any(|id| id::feature(id) == feature))
            && area.as_ref().is_none_or(|area| area == feature)
    };
    let is_meant = |candidate: &String| {
        is_wanted(id::feature(candidate)) && (ids.is_empty() || ids.contains(candidate))
    };
    let mut proposals = adviser.features(project, |own| own.candidates.iter().any(is_meant))?;
    proposals.retain(|own| !own.likely || is_wanted(&own.feature));
    Ok(proposals)
}

/// The requirements that `filter` names. If it names none, those that lack code or a test, in the
/// order of their documents.
pub fn to_trace(reader: Reader, filter: &SuggestionFilter) -> Result<Vec<Requirement>> {
    let mut chosen: Vec<Requirement> = Vec::new();
    if filter.ids.is_empty() {
        let areas = Vec::from_iter(filter.area.clone());
        let in_area = RequirementFilter { areas, ..RequirementFilter::default() };
        let in_order = Sort { key: SortKey::Place, ..Sort::default() };
        let total =
            reader.requirements(&in_area, in_order, Page::default(), |own| chosen.push(own))?;
        if let (Some(area), 0) = (&filter.area, total) {
            return Err(no_such_area(reader, area)?.into());
        }
        chosen.retain(Requirement::lacks_a_link);
        return Ok(chosen);
    }
    let mut problems = Vec::new();
    for id in &filter.ids {
        match linkable(reader, id) {
            Ok(own) if chosen.iter().any(|earlier| earlier.id == own.id) => {}
            Ok(own) => chosen.push(own),
            Err(Error(own)) => problems.extend(own),
        }
    }
    Error::unless_any(problems, chosen)
}

/// As `to_trace`, without the parents that were not asked for by id.
pub fn work_queue(reader: Reader, filter: &SuggestionFilter) -> Result<Vec<Requirement>> {
    let chosen = to_trace(reader, filter)?;
    Ok(if filter.ids.is_empty() { Requirement::without_parents(chosen) } else { chosen })
}

/// The requirement with this id, if an annotation may name it.
pub fn linkable(reader: Reader, id: &str) -> Result<Requirement> {
    match reader.requirement_alone(id)? {
        Some(own) if own.state == Some(RequirementState::Retired) => {
            Err(Diagnostic::new(format_args!("{id} is retired, so nothing should cite it")).into())
        }
        Some(own) => Ok(own),
        None => Err(Error(unknown(reader, id)?)),
    }
}

fn no_such_area(reader: Reader, area: &str) -> Result<Diagnostic> {
    let mut known: Vec<_> = reader.areas()?.into_iter().map(|own| own.area).collect();
    known.retain(|own| !own.is_empty());
    let choices = match known[..] {
        [] => "this project has none".into(),
        _ => format!("there are {}", first_few(&known, MAX_AREAS_NAMED)),
    };
    Ok(Diagnostic::new(format_args!("there is no feature or area {area}; {choices}")))
}
