//! `impact`: lists what differs from a past revision.

use std::path::Path;

use super::output;
use crate::answers::Comparison;
use crate::config::Project;
use crate::config::flags::ProjectFlags;
use crate::model::{ImpactFormat, Result};

// @req SCS-GATE-003
pub fn impact(
    since: &str,
    format: ImpactFormat,
    file: Option<&Path>,
    flags: &ProjectFlags,
) -> Result<()> {
    let comparison = Comparison::new(&Project::load(flags)?, since, &mut output::progress())?;
    let impact = comparison.impact();
    output::print_diagnostics(&impact.warnings);
    output::deliver(impact.render(format), file)
}
