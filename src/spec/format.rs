//! The one table of formats.

use std::ffi::OsStr;
use std::path::Path;

use super::entry::{Document, Origin, Parsed};
use super::markdown::tools::{kiro, open_fast_trace, open_spec, spec_kit, spec_package};
use super::yaml::{self, doorstop, rtems, sphinx_needs};
use super::{markdown, reqif, sheet, strictdoc};
use crate::model::EntryKind;

type Reader = fn(&Document, &mut Parsed);

pub struct Format {
    pub name: &'static str,
    extensions: &'static [&'static str],
    pub(super) read: Reader,
    pub(super) claim: Claim,
    /// Whether a file that nobody named is of this format. Its text is empty if it is packed.
    pub(super) recognises: fn(&str) -> bool,
    pub(super) if_empty: IfEmpty,
    pub(super) has_tasks: bool,
    /// It is a zip archive.
    pub(super) is_packed: bool,
    /// Its files can be nothing else, so the tool finds them whatever they are called.
    pub(super) is_unmistakable: bool,
    pub max_bytes: u64,
}

/// Which of the files with its extensions a format reads.
pub(super) enum Claim {
    /// All that no other format claims.
    Rest,
    Layout(Layout),
    /// Those that it recognises.
    Content,
    /// Those in and below a folder that holds the first of these files, and not the second.
    Sign(&'static str, &'static str),
}

/// What it means that a file has no entries.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IfEmpty {
    /// It is meant to hold some one day.
    Warn,
    /// It holds some other kind of item.
    Accept,
    /// It is no document at all, and has to be written in this way to be one.
    PassOver(&'static str),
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

pub const MAX_SPEC_BYTES: u64 = 64 << 20;

const YAML: Format = Format {
    name: "YAML",
    extensions: &["yaml", "yml"],
    read: yaml::read,
    claim: Claim::Rest,
    recognises: yaml::recognises,
    if_empty: IfEmpty::Warn,
    has_tasks: true,
    is_packed: false,
    is_unmistakable: false,
    max_bytes: MAX_SPEC_BYTES,
};

const MARKDOWN: Format = Format {
    name: "Markdown",
    extensions: &["md", "markdown", "mdx"],
    read: markdown::read,
    recognises: |_| true,
    if_empty: IfEmpty::PassOver(
        "start a heading, list item or table row with an id such as `FR-1:`, and a task with `- [ ]`",
    ),
    ..YAML
};

const JSON: Format = Format {
    name: "JSON",
    extensions: &["json"],
    recognises: |text| text.contains("\"id\"") && yaml::recognises(text),
    ..YAML
};

const CSV: Format = Format {
    name: "CSV",
    extensions: &["csv", "tsv"],
    read: sheet::csv::read,
    has_tasks: false,
    if_empty: IfEmpty::PassOver(
        "no row has headers such as `ID` and `Title`; name yours with --column id=HEADER and --column text=HEADER",
    ),
    ..MARKDOWN
};

const REQIF: Format = Format {
    name: "ReqIF",
    extensions: &["reqif"],
    read: reqif::read,
    has_tasks: false,
    if_empty: IfEmpty::PassOver(
        "no object has a `ReqIF.Text`; name that attribute with --column text=NAME",
    ),
    is_unmistakable: true,
    max_bytes: 256 << 20,
    ..MARKDOWN
};

const fn in_layout(name: &'static str, read: Reader, layout: Layout) -> Format {
    Format { name, read, claim: Claim::Layout(layout), ..MARKDOWN }
}

/// The first that claims a file reads it.
#[rustfmt::skip]
static FORMATS: &[Format] = &[
    Format { name: "Doorstop", extensions: &["yml", "yaml", "md"], read: doorstop::read, claim: Claim::Sign(".doorstop.yml", ".doorstop.skip"), recognises: |_| true, if_empty: IfEmpty::Accept, ..YAML },
    in_layout("OpenSpec", open_spec::read, Layout { feature: open_spec::feature, territory: open_spec::territory, tasks: None, mark: "openspec/specs" }),
    in_layout("Kiro", kiro::read, Layout { feature: kiro::feature, territory: kiro::territory, tasks: Some("tasks.md"), mark: ".kiro/specs" }),
    in_layout("Spec Kit", spec_kit::read, Layout { feature: spec_kit::feature, territory: spec_kit::territory, tasks: Some("tasks.md"), mark: ".specify" }),
    in_layout("spec package", spec_package::read, Layout { feature: spec_package::feature, territory: spec_package::territory, tasks: None, mark: ".specs" }),
    Format { name: "OpenFastTrace", read: open_fast_trace::read, claim: Claim::Content, recognises: open_fast_trace::recognises, ..MARKDOWN },
    Format { name: "RTEMS", read: rtems::read, claim: Claim::Content, recognises: rtems::recognises, if_empty: IfEmpty::Accept, ..YAML },
    Format { name: "sphinx-needs", read: sphinx_needs::read, claim: Claim::Content, recognises: sphinx_needs::recognises, ..JSON },
    Format { name: "StrictDoc", extensions: &["sdoc"], read: strictdoc::read, has_tasks: false, if_empty: IfEmpty::PassOver("give each requirement a `UID`"), is_unmistakable: true, ..MARKDOWN },
    Format { name: "Excel", extensions: &["xlsx", "xlsm"], read: sheet::xlsx::read, is_packed: true, ..CSV },
    Format { name: "OpenDocument", extensions: &["ods"], read: sheet::ods::read, is_packed: true, ..CSV },
    Format { extensions: &["reqifz"], read: reqif::read_archive, is_packed: true, ..REQIF },
    REQIF, CSV, JSON, MARKDOWN, YAML,
];

impl Format {
    /// The format that a file's extension stands for.
    pub fn of(path: &Path) -> Option<&'static Self> {
        let extension = path.extension()?;
        FORMATS
            .iter()
            .find(|format| matches!(format.claim, Claim::Rest) && format.has_extension(extension))
    }

    /// For a file that has to be read whatever it is called.
    pub fn of_named(file: &str) -> &'static Self {
        Self::of(Path::new(file)).unwrap_or(&YAML)
    }

    fn has_extension(&self, extension: &OsStr) -> bool {
        self.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own))
    }

    /// Every such file in a named folder has to be of this format, as released versions had it.
    pub fn is_expected_in_folders(&self) -> bool {
        self.extensions == YAML.extensions
    }

    /// The format that claims a file, and the feature that its path puts it in.
    pub(super) fn claiming(
        file: &str,
        text: &str,
        origin: Origin,
    ) -> (&'static Self, Option<String>) {
        let parts: Vec<_> = file.split('/').collect();
        let claim = |format: &'static Self| match (&format.claim, origin.kind) {
            _ if !format.has_extension(Path::new(file).extension().unwrap_or_default()) => None,
            (Claim::Layout(layout), EntryKind::Requirement) => {
                Some((format, Some((layout.feature)(&parts)?)))
            }
            (Claim::Layout(layout), EntryKind::Task) => {
                Some((format, Some(layout.feature_of_tasks(&parts)?)))
            }
            (Claim::Sign(sign, _), EntryKind::Requirement) if origin.sign == Some(sign) => {
                Some((format, None))
            }
            (Claim::Content, EntryKind::Requirement) if (format.recognises)(text) => {
                Some((format, None))
            }
            _ => None,
        };
        FORMATS.iter().find_map(claim).unwrap_or((Self::of_named(file), None))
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
    FORMATS.iter().filter_map(|format| {
        if let Claim::Layout(layout) = &format.claim { Some((format, layout)) } else { None }
    })
}

/// Each file that marks a tool's folder, with the one that sets such a folder aside.
pub(super) fn signs() -> impl Iterator<Item = (&'static str, &'static str)> {
    FORMATS.iter().filter_map(|format| {
        if let Claim::Sign(sign, skip) = format.claim { Some((sign, skip)) } else { None }
    })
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
