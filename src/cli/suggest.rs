//! `suggest`: prints the proposals, and records the sure features if it is asked to.

use super::arguments::project_arguments;
use super::interactive::interact;
use super::link::for_editing;
use super::scan::scan_with_progress;
use super::{output, scopes};
use crate::answers::{self, Scanned};
use crate::config::Project;
use crate::config::flags::SuggestFlags;
use crate::indexer::now;
use crate::model::{ListFormat, Result, Suggestions};
use crate::report::suggestions;
use crate::suggest::Adviser;
use crate::text::json;

// @req SCS-SUG-001, SCS-SUG-003
pub fn suggest(flags: &SuggestFlags) -> Result<()> {
    if flags.interactive {
        return interact(scan_with_progress(for_editing(&flags.project)?)?, flags);
    }
    let project = Project::load(&flags.project)?;
    let scanned =
        scan_with_progress(Project { wants_dates: false, reports: Vec::new(), ..project })?;
    let chosen = answers::to_trace(scanned.reader(), &flags.filter)?;
    if flags.write {
        return write(&scanned, flags);
    }
    let mut adviser = Adviser::default();
    let found = answers::suggestions(
        &mut adviser,
        scanned.view()?,
        &chosen,
        &flags.filter,
        &mut output::progress(),
    )?;
    output::print(match flags.format {
        ListFormat::Text => suggestions::render(&found, &arguments(flags)),
        ListFormat::Json => json(&found),
    })
}

// @req SCS-SUG-004
fn write(scanned: &Scanned, flags: &SuggestFlags) -> Result<()> {
    let mut adviser = Adviser::default();
    let features = answers::feature_suggestions(&mut adviser, scanned.view()?, &flags.filter)?;
    let sure: Vec<_> = features.iter().filter(|own| own.sure).collect();
    let mut gained = 0;
    if !sure.is_empty() {
        gained = linked(&scopes::record(&sure, &flags.project)?)?.saturating_sub(linked(scanned)?);
    }
    match flags.format {
        ListFormat::Text => {
            output::print(suggestions::recorded(&features, gained, &arguments(flags)))
        }
        ListFormat::Json => output::print(json(&Suggestions { links: Vec::new(), features })),
    }
}

/// How many annotations name a requirement.
fn linked(scanned: &Scanned) -> Result<u64> {
    let annotations = scanned.reader().stats(now())?.annotations;
    Ok(annotations.total - annotations.orphans)
}

fn arguments(flags: &SuggestFlags) -> String {
    project_arguments::<SuggestFlags>(&flags.project)
}
