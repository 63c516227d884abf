//! The one table of formats.

use std::path::Path;

use super::entry::{Document, Parsed};
use super::markdown::{self, kiro, open_spec, package, spec_kit};
use super::yaml;
use crate::model::EntryKind;

type Reader = fn(&Document, &mut Parsed);

pub struct Format {
    pub name: &'static str,
    extensions: &'static [&'static str],
    pub(super) read: Reader,
    /// Its files hold entries and nothing else, so one without any is merely empty.
    pub is_structured: bool,
    /// Whether the text of a file that nobody named is of this format.
    pub(super) recognises: fn(&str) -> bool,
    pub(super) layout: Option<Layout>,
}

/// Where a tool keeps its documents. Each function takes the parts of a path.
pub(super) struct Layout {
    /// The feature whose requirements are at this path, if any are.
    pub feature: fn(&[&str]) -> Option<String>,
    /// How many parts of this path make a folder in which no other file holds requirements.
    pub territory: fn(&[&str]) -> Option<usize>,
    /// The file beside the requirements that holds the feature's tasks.
    pub tasks: Option<&'static str>,
    /// What the root of a project that uses the tool has.
    pub mark: &'static str,
}

const YAML: Format = Format {
    name: "YAML",
    extensions: &["yaml", "yml"],
    read: yaml::read,
    is_structured: true,
    recognises: yaml::recognises,
    layout: None,
};

const MARKDOWN: Format = Format {
    name: "Markdown",
    extensions: &["md", "markdown", "mdx"],
    read: markdown::read,
    is_structured: false,
    recognises: |_| true,
    layout: None,
};

/// The first that fits a file reads it.
static FORMATS: &[Format] = &[
    Format {
        name: "OpenSpec",
        read: open_spec::read,
        layout: Some(Layout {
            feature: open_spec::feature,
            territory: open_spec::territory,
            tasks: None,
            mark: "openspec/specs",
        }),
        ..MARKDOWN
    },
    Format {
        name: "Kiro",
        read: kiro::read,
        layout: Some(Layout {
            feature: kiro::feature,
            territory: kiro::territory,
            tasks: Some("tasks.md"),
            mark: ".kiro/specs",
        }),
        ..MARKDOWN
    },
    Format {
        name: "Spec Kit",
        read: spec_kit::read,
        layout: Some(Layout {
            feature: spec_kit::feature,
            territory: spec_kit::territory,
            tasks: Some("tasks.md"),
            mark: ".specify",
        }),
        ..MARKDOWN
    },
    Format {
        name: "spec package",
        read: package::read,
        layout: Some(Layout {
            feature: package::feature,
            territory: package::territory,
            tasks: None,
            mark: ".specs",
        }),
        ..MARKDOWN
    },
    MARKDOWN,
    YAML,
];

impl Format {
    /// The format that a file's extension stands for.
    pub fn of(path: &Path) -> Option<&'static Self> {
        let extension = path.extension()?;
        let mut plain = FORMATS.iter().filter(|format| format.layout.is_none());
        plain.find(|format| format.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own)))
    }

    /// For a file that has to be read whatever it is called: its format, and its feature.
    pub(super) fn of_document(file: &str, kind: EntryKind) -> (&'static Self, Option<String>) {
        let parts: Vec<_> = file.split('/').collect();
        let in_layout = layouts().find_map(|(format, layout)| {
            let feature = match kind {
                EntryKind::Requirement => (layout.feature)(&parts)?,
                EntryKind::Task => layout.feature_of_tasks(&parts)?,
            };
            Some((format, Some(feature)))
        });
        in_layout.unwrap_or_else(|| (Self::of(Path::new(file)).unwrap_or(&YAML), None))
    }

    /// What the file of tasks beside a document is called, if the format with this `name` has one.
    pub fn tasks_of(name: &str) -> Option<&'static str> {
        layouts().find(|(format, _)| format.name == name)?.1.tasks
    }
}

impl Layout {
    fn feature_of_tasks(&self, parts: &[&str]) -> Option<String> {
        let [.., feature, name] = parts else { return None };
        (self.tasks == Some(name) && parts.contains(&"specs")).then(|| feature.to_string())
    }
}

pub(super) fn layouts() -> impl Iterator<Item = (&'static Format, &'static Layout)> {
    FORMATS.iter().filter_map(|format| Some((format, format.layout.as_ref()?)))
}

/// The paths that show a folder to be the root of a project.
pub fn project_marks() -> impl Iterator<Item = &'static str> {
    layouts().map(|(_, layout)| layout.mark)
}

/// What the file of this `kind` is called when no option names it, the usual name first.
pub fn default_names(kind: EntryKind) -> [&'static str; 2] {
    match kind {
        EntryKind::Requirement => ["requirements.yaml", "requirements.yml"],
        EntryKind::Task => ["tasks.yaml", "tasks.yml"],
    }
}
