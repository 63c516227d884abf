//! `init`: writes the two files that a project starts with.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::agents::init_agents;
use super::output;
use crate::answers::Scanned;
use crate::config::flags::ProjectFlags;
use crate::config::{self, Project};
use crate::model::{EntryKind, Result};
use crate::text::{line_to, printable};
use crate::workspace::default_spec_path;

const REQUIREMENTS: &str = "\
# Put `@req FR-APP-001` in a comment on the code that implements a requirement, and on its tests.
requirements:
  - id: FR-APP-001
    title: Replace this example
    description: The application MUST do something that a test can check.
";

const TASKS: &str = "\
# A task's status is open, in_progress or done.
tasks:
  - id: TASK-001
    requirementId: FR-APP-001
    title: Implement the first requirement
    status: open
";

// @req SCS-CLI-003
pub fn init(root: Option<PathBuf>, for_agents: bool) -> Result<()> {
    let root = config::new_root(root)?;
    fs::create_dir_all(&root).map_err(|error| output::unwritable(&root, &error))?;
    if for_agents {
        return init_agents(&root);
    }
    // If the user has requirements already, the example task would be an orphan, so it is commented
    // out.
    let has_requirements = default_spec_path(&root, EntryKind::Requirement).exists();
    // A `requirements.yaml` would switch discovery off, and so hide the documents that it finds.
    if !has_requirements && let Some(found) = existing_specs(&root) {
        return output::print(format!(
            "Wrote nothing, since this project has specs already ({}).\nNext: sdd-coverage doctor\n",
            printable(&found)
        ));
    }
    let tasks = if has_requirements { TASKS.replace("\n  ", "\n  # ") } else { TASKS.into() };
    let mut said = String::new();
    for (kind, text) in [(EntryKind::Requirement, REQUIREMENTS), (EntryKind::Task, &tasks)] {
        let path = default_spec_path(&root, kind);
        let name = path.file_name().unwrap_or_default().display();
        match File::create_new(&path).and_then(|mut file| file.write_all(text.as_bytes())) {
            Ok(()) => line_to!(said, "Wrote {name}."),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                line_to!(said, "Kept {name}, which already exists.")
            }
            Err(error) => return Err(output::unwritable(&path, &error)),
        }
    }
    output::print(said + "Next: sdd-coverage scan\n")
}

fn existing_specs(root: &Path) -> Option<String> {
    let project =
        Project::load(&ProjectFlags { root: Some(root.into()), ..ProjectFlags::default() }).ok()?;
    let scanned = Scanned::new(
        Project { wants_dates: false, index: None, reports: Vec::new(), ..project },
        &mut output::progress(),
    )
    .ok()?;
    let documents = scanned.reader().inventory().ok()?.documents;
    let first = documents.into_iter().find(|document| !document.ids.is_empty())?;
    Some(format!("such as {}", first.file))
}
