//! The messages for an id that no requirement has.

use crate::index::Reader;
use crate::model::{Diagnostic, Page, RequirementFilter, Result, Sort, Suggester};
use crate::text::{counted, unwrapped};

const MAX_LISTED: usize = 10;

/// The error, then the requirements that may have been meant, then the places that cite the id.
// @req SCS-CLI-008
pub fn unknown(reader: Reader, id: &str) -> Result<Vec<Diagnostic>> {
    let in_features: Vec<_> =
        reader.requirements_called(id)?.into_iter().map(|found| found.id).collect();
    if !in_features.is_empty() {
        let choices = in_features.join(" or ");
        return Ok(vec![Diagnostic::new(format_args!("{id} needs its feature: {choices}"))]);
    }
    let mut ids = Vec::new();
    let everything = RequirementFilter::default();
    reader
        .requirements(&everything, Sort::default(), Page::default(), |found| ids.push(found.id))?;
    let suggester = Suggester::new(ids);
    let hint =
        suggester.suggest(id).map_or(String::new(), |meant| format!("; did you mean {meant}?"));
    let mut lines = vec![Diagnostic::new(format_args!("there is no requirement {id}{hint}"))];

    for found in reader.matches(id, MAX_LISTED as u32)? {
        let message = format_args!("{} ({}) matches", found.id, unwrapped(&found.title));
        lines.push(Diagnostic::at(&found.file, found.line, message));
    }
    let mut citing = Vec::new();
    for found in reader.annotations_of(id)? {
        citing.push(Diagnostic::at(
            found.file,
            found.line,
            format_args!("an annotation cites {id}"),
        ));
    }
    for task in reader.tasks_of(id)? {
        citing.push(Diagnostic::at(
            &task.file,
            task.line,
            format_args!("task {} cites {id}", task.id),
        ));
    }
    let more = citing.len().saturating_sub(MAX_LISTED);
    lines.extend(citing.into_iter().take(MAX_LISTED));
    lines.extend(
        (more > 0).then(|| Diagnostic::new(format_args!("and {}", counted(more, "more place")))),
    );
    Ok(lines)
}
