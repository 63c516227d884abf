//! `link`: writes one annotation.

use std::path::Path;

use super::edit::EditedFile;
use super::output;
use crate::answers::{self, LinkPlan, Scanned, SourcePlace};
use crate::config::flags::ProjectFlags;
use crate::config::{FileLine, Project};
use crate::extract::is_generated;
use crate::model::{Diagnostic, Result};
use crate::paths::{AbsPath, RelPath};
use crate::report::suggestions;

// @req SCS-SUG-005
pub fn link(id: &str, FileLine { file, line }: &FileLine, flags: &ProjectFlags) -> Result<()> {
    let mut scanned = Scanned::new(for_editing(flags)?, &mut output::progress())?;
    answers::linkable(scanned.reader(), id)?;
    let name = name_of(&scanned, file)?;
    let source = open_source(&scanned, &name)?;
    write_link(&mut scanned, id, &name, &source, *line)
}

/// The project's settings for a command that tries edits on its index, which must be in memory.
pub fn for_editing(flags: &ProjectFlags) -> Result<Project> {
    Ok(Project { index: None, reports: Vec::new(), wants_dates: false, ..Project::load(flags)? })
}

/// A path starts at the current folder, unless it exists only under the root. A symbolic link that
/// is not scanned itself stands for its target.
fn name_of(scanned: &Scanned, given: &Path) -> Result<RelPath> {
    let Some(path) = std::path::absolute(given).ok().filter(|path| path.exists()) else {
        return Ok(RelPath::parse(&given.to_string_lossy()));
    };
    let workspace = scanned.workspace()?;
    let name = workspace.locate(&AbsPath::of_entry(&path)).name;
    Ok(match scanned.reader().file(&name)? {
        Some(_) => name,
        None => workspace.locate(&AbsPath::resolve_or_guess(&path)).name,
    })
}

// @req SCS-GUARD-001
pub fn open_source(scanned: &Scanned, name: &RelPath) -> Result<EditedFile> {
    let workspace = scanned.workspace()?;
    let file = workspace.file(name);
    let cause = if !file.path.exists() {
        "there is no such file"
    } else if !scanned.reader().file(name)?.is_some_and(|own| own.is_source) {
        "a scan does not read this file: it is ignored, excluded, a document, binary, or in no known language"
    } else if workspace.is_private_source(&file) {
        "it is outside the repository or is ignored, and no flag or variable names it; name it with --source"
    } else {
        return EditedFile::open(name, file.path);
    };
    Err(Diagnostic::in_file(name, format_args!("cannot link: {cause}")).into())
}

/// Links `id` to the item at `line` of `source`, and says what was done.
// @req SCS-SUG-005
pub fn write_link(
    scanned: &mut Scanned,
    id: &str,
    file: &RelPath,
    source: &EditedFile,
    line: u32,
) -> Result<()> {
    let plan = answers::plan_link(scanned, id, SourcePlace { file, text: &source.text, line })?;
    let (site, insertion) = match plan {
        LinkPlan::Exists(annotation) => {
            return output::print(suggestions::already_linked(&annotation));
        }
        LinkPlan::Insert(site, insertion) => (site, insertion),
    };
    source.save(&insertion.text)?;
    output::print(suggestions::linked(id, file, &site, &insertion))?;
    let warn = |message| output::print_diagnostics(&[Diagnostic::at(file, site.line, message)]);
    if site.is_idle_test {
        warn("this seems to be a helper or a skipped test, but it now counts as a test");
    }
    if is_generated(&source.text) {
        warn("this file seems to be generated, so the next build may remove the annotation");
    }
    Ok(())
}
