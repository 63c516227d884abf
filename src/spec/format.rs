//! The one table of formats.

use std::path::Path;

use super::entry::{Document, Spec};
use super::yaml;
use crate::model::EntryKind;

pub struct Format {
    extensions: &'static [&'static str],
    pub(super) read: fn(&Document, &mut Spec),
}

const YAML: Format = Format { extensions: &["yaml", "yml"], read: yaml::read };

static FORMATS: &[Format] = &[YAML];

impl Format {
    /// The format that a file's extension stands for.
    pub fn of(path: &Path) -> Option<&'static Self> {
        let extension = path.extension()?;
        FORMATS
            .iter()
            .find(|format| format.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own)))
    }

    /// For a file that has to be read whatever it is called.
    pub(super) fn of_named(file: &str) -> &'static Self {
        Self::of(Path::new(file)).unwrap_or(&YAML)
    }
}

/// What the file of this `kind` is called when no option names it, the usual name first.
pub fn default_names(kind: EntryKind) -> [&'static str; 2] {
    match kind {
        EntryKind::Requirement => ["requirements.yaml", "requirements.yml"],
        EntryKind::Task => ["tasks.yaml", "tasks.yml"],
    }
}
