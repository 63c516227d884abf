//! `show`, `list`, `files` and `tasks`: each scans once, and prints part of what it found.

use super::arguments::project_arguments;
use super::output;
use super::scan::scan_with_progress;
use crate::answers::{self, Scanned};
use crate::config::Project;
use crate::config::flags::ProjectFlags;
use crate::model::{
    BlindSpot, Error, FileFilter, ListFormat, Page, RequirementFilter, Result, Sort, SortKey,
    SuggestionFilter, TaskFilter,
};
use crate::report::{lists, show, suggestions, task_evidence};
use crate::suggest::Adviser;
use crate::text::json;

// @req SCS-CLI-004, SCS-SUG-008, SCS-COV-015
pub fn show(id: &str, flags: &ProjectFlags) -> Result<()> {
    let scanned = scan_and_warn(Project::load(flags)?)?;
    let reader = scanned.reader();
    let linking = show::incoming_links(id, &reader.requirements_linking_to(id)?);
    let Some(detail) = reader.requirement(id)? else {
        if linking.is_empty() {
            return Err(Error(answers::unknown(reader, id)?));
        }
        return output::print(show::target(id) + &linking);
    };
    let difference = answers::difference(reader, scanned.workspace()?, &detail)?;
    output::print(show::detail(&detail) + &linking + &show::difference(&difference))?;
    if !detail.requirement.lacks_a_link() {
        return Ok(());
    }
    let (view, limit) = (scanned.view()?, SuggestionFilter::USUAL_LIMIT);
    let links = Adviser::default().links(view, &[id.into()], limit, &mut output::progress())?;
    let arguments = project_arguments::<ProjectFlags>(flags);
    output::print(links.iter().map(|own| suggestions::section(own, &arguments)).collect())
}

// @req SCS-CLI-008
pub fn list(
    filter: &RequirementFilter,
    sort: Sort,
    page: Page,
    format: ListFormat,
    flags: &ProjectFlags,
) -> Result<()> {
    let wants_dates = format == ListFormat::Json || sort.key == SortKey::UpdatedAt;
    let scanned = scan_and_warn(Project { wants_dates, ..Project::load(flags)? })?;
    let mut found = Vec::new();
    let total = scanned.reader().requirements(filter, sort, page, |row| found.push(row))?;
    output::print(match format {
        ListFormat::Text => lists::requirements(&found, total),
        ListFormat::Json => json(&found),
    })
}

// @req SCS-CLI-008
pub fn files(untraced: bool, format: ListFormat, flags: &ProjectFlags) -> Result<()> {
    let scanned = scan_and_warn(Project { wants_dates: false, ..Project::load(flags)? })?;
    let mut found = Vec::new();
    scanned
        .reader()
        .files(&FileFilter { untraced, folder: None }, Page::default(), |row| found.push(row))?;
    output::print(match format {
        ListFormat::Text => lists::files(&found),
        ListFormat::Json => json(&found),
    })
}

// @req SCS-CLI-010
pub fn tasks(
    feature: Option<&str>,
    absent: bool,
    format: ListFormat,
    flags: &ProjectFlags,
) -> Result<()> {
    let scanned = scan_with_progress(Project {
        wants_dates: format == ListFormat::Json,
        ..Project::load(flags)?
    })?;
    // The warnings about requirements would bury the list.
    let mut warnings = scanned.warnings()?;
    warnings.retain(|warning| warning.blind_spot == Some(BlindSpot::Source));
    output::print_diagnostics(&warnings);
    let mut tasks = Vec::new();
    let in_order = Sort { key: SortKey::Place, ..Sort::default() };
    scanned
        .reader()
        .tasks(&TaskFilter::default(), in_order, Page::default(), |task| tasks.push(task))?;
    if let Some(feature) = feature {
        task_evidence::keep_feature(&mut tasks, feature)?;
    }
    output::print(match format {
        ListFormat::Text => task_evidence::render(&tasks, absent),
        ListFormat::Json => {
            tasks.retain(|task| !absent || task.undelivered().next().is_some());
            json(&tasks)
        }
    })
}

fn scan_and_warn(project: Project) -> Result<Scanned> {
    let scanned = scan_with_progress(project)?;
    output::print_diagnostics(&scanned.warnings()?);
    Ok(scanned)
}
