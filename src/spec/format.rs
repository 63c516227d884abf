//! The one table of formats.

use std::ffi::OsStr;
use std::path::Path;

use super::entry::{Document, Origin, Parsed};
use super::leftovers::{Conventions, Notation};
use super::markdown::tools::{kiro, open_fast_trace, open_spec, spec_kit, spec_package};
use super::yaml::{self, doorstop, rtems, sphinx_needs};
use super::{markdown, reqif, sheet, strictdoc};
use crate::model::EntryKind;

type ReadDocument = fn(&Document, &mut Parsed);

pub struct Format {
    pub name: &'static str,
    extensions: &'static [&'static str],
    pub(super) read: ReadDocument,
    pub(super) conventions: Conventions,
    pub(super) claim: Claim,
    /// Whether a file that no option names is of this format. A zip archive is given as empty text.
    pub(super) recognises: fn(&str) -> bool,
    pub(super) if_empty: IfEmpty,
    pub(super) has_tasks: bool,
    /// The files are zip archives.
    pub(super) is_packed: bool,
    /// The extension can mean nothing else, so discovery finds the files whatever their names are.
    pub(super) is_unmistakable: bool,
    pub max_bytes: u64,
}

/// Which of the files with a format's extensions that format reads.
pub(super) enum Claim {
    /// All files that no other format claims.
    Rest,
    Layout(ToolLayout),
    /// The files whose text it `recognises`.
    Content,
    /// The files in and below a folder that has the config file (`.doorstop.yml`). A folder that
    /// has the skip file (`.doorstop.skip`) is left out.
    ConfigFile(&'static str, &'static str),
}

/// What to do about a file that has no entries.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IfEmpty {
    /// Warn, because the file is meant to have entries.
    Warn,
    /// Accept it, because it holds some other kind of item.
    Accept,
    /// Ignore it, because it is no document. If an option names the file, this is the advice in the
    /// error.
    Ignore(&'static str),
}

/// Where a tool keeps its documents. Each function takes the parts of a path.
pub(super) struct ToolLayout {
    /// The feature whose requirements are at this path. `None` if the path is not in this layout.
    pub feature: fn(&[&str]) -> Option<String>,
    /// The number of parts of this path that make a folder which the tool owns. No other file in
    /// that folder holds requirements.
    pub owned_folder: fn(&[&str]) -> Option<usize>,
    /// The name of the file beside the requirements that holds the feature's tasks.
    pub tasks: Option<&'static str>,
    /// A path that the root of a project has if it uses the tool, such as `.kiro/specs`.
    pub mark: &'static str,
}

pub const MAX_SPEC_BYTES: u64 = 64 << 20;

const YAML: Format = Format {
    name: "YAML",
    extensions: &["yaml", "yml"],
    read: yaml::read,
    conventions: Conventions::of(Notation::Yaml),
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
    conventions: Conventions::of(Notation::Markdown),
    recognises: |_| true,
    if_empty: IfEmpty::Ignore(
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
    conventions: Conventions::of(Notation::Records),
    has_tasks: false,
    if_empty: IfEmpty::Ignore(
        "no row has headers such as `ID` and `Title`; name yours with --column id=HEADER and --column text=HEADER",
    ),
    ..MARKDOWN
};

const REQIF: Format = Format {
    name: "ReqIF",
    extensions: &["reqif"],
    read: reqif::read,
    conventions: Conventions::of(Notation::Records),
    has_tasks: false,
    if_empty: IfEmpty::Ignore(
        "no object has a `ReqIF.Text`; name that attribute with --column text=NAME",
    ),
    is_unmistakable: true,
    max_bytes: 256 << 20,
    ..MARKDOWN
};

const fn in_layout(
    name: &'static str,
    read: ReadDocument,
    conventions: Conventions,
    layout: ToolLayout,
) -> Format {
    Format { name, read, conventions, claim: Claim::Layout(layout), ..MARKDOWN }
}

const HEADED: Conventions = Conventions { keyword: "Requirement", ..MARKDOWN.conventions };
const NUMBERED: Conventions = Conventions { numbers_items: true, ..HEADED };

/// The first format that claims a file reads it.
#[rustfmt::skip]
static FORMATS: &[Format] = &[
    Format { name: "Doorstop", extensions: &["yml", "yaml", "md"], read: doorstop::read, claim: Claim::ConfigFile(".doorstop.yml", ".doorstop.skip"), recognises: |_| true, if_empty: IfEmpty::Accept, ..YAML },
    in_layout("OpenSpec", open_spec::read, HEADED, ToolLayout { feature: open_spec::feature, owned_folder: open_spec::owned_folder, tasks: None, mark: "openspec/specs" }),
    in_layout("Kiro", kiro::read, NUMBERED, ToolLayout { feature: kiro::feature, owned_folder: kiro::owned_folder, tasks: Some("tasks.md"), mark: ".kiro/specs" }),
    in_layout("Spec Kit", spec_kit::read, MARKDOWN.conventions, ToolLayout { feature: spec_kit::feature, owned_folder: spec_kit::owned_folder, tasks: Some("tasks.md"), mark: ".specify" }),
    in_layout("spec package", spec_package::read, MARKDOWN.conventions, ToolLayout { feature: spec_package::feature, owned_folder: spec_package::owned_folder, tasks: None, mark: ".specs" }),
    Format { name: "OpenFastTrace", read: open_fast_trace::read, claim: Claim::Content, recognises: open_fast_trace::recognises, ..MARKDOWN },
    Format { name: "RTEMS", read: rtems::read, conventions: Conventions::of(Notation::Records), claim: Claim::Content, recognises: rtems::recognises, if_empty: IfEmpty::Accept, ..YAML },
    Format { name: "sphinx-needs", read: sphinx_needs::read, conventions: Conventions::of(Notation::Records), claim: Claim::Content, recognises: sphinx_needs::recognises, ..JSON },
    Format { name: "StrictDoc", extensions: &["sdoc"], read: strictdoc::read, conventions: Conventions::of(Notation::StrictDoc), has_tasks: false, if_empty: IfEmpty::Ignore("give each requirement a `UID`"), is_unmistakable: true, ..MARKDOWN },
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

    /// The format of a file that must be read whatever its name is. An unknown extension means
    /// YAML.
    pub fn of_named(file: &str) -> &'static Self {
        Self::of(Path::new(file)).unwrap_or(&YAML)
    }

    /// The error for a file whose extension stands for no format.
    pub(super) fn unknown() -> String {
        let plain = FORMATS.iter().filter(|format| matches!(format.claim, Claim::Rest));
        let extensions: Vec<_> = plain.rev().map(|format| format.extensions[0]).collect();
        format!("this is no format that is read, such as .{}", extensions.join(", ."))
    }

    fn has_extension(&self, extension: &OsStr) -> bool {
        self.extensions.iter().any(|own| extension.eq_ignore_ascii_case(own))
    }

    /// Whether every file with this extension in a named folder must be a valid document. Released
    /// versions required that of YAML files.
    pub fn is_expected_in_folders(&self) -> bool {
        self.extensions == YAML.extensions
    }

    pub(super) fn is_markdown(&self) -> bool {
        self.extensions == MARKDOWN.extensions
    }

    /// The format that claims a file, and the feature that the file's path gives.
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
            (Claim::ConfigFile(config, _), EntryKind::Requirement)
                if origin.tool_config == Some(config) =>
            {
                Some((format, None))
            }
            (Claim::Content, EntryKind::Requirement) if (format.recognises)(text) => {
                Some((format, None))
            }
            _ => None,
        };
        FORMATS.iter().find_map(claim).unwrap_or((Self::of_named(file), None))
    }

    /// The name of the file of tasks beside a document, if the format called `name` has one.
    pub fn tasks_of(name: &str) -> Option<&'static str> {
        layouts().find(|(format, _)| format.name == name)?.1.tasks
    }
}

impl ToolLayout {
    fn feature_of_tasks(&self, parts: &[&str]) -> Option<String> {
        let [.., feature, name] = parts else { return None };
        (self.tasks == Some(name) && parts.contains(&"specs")).then(|| feature.to_string())
    }
}

pub(super) fn layouts() -> impl Iterator<Item = (&'static Format, &'static ToolLayout)> {
    FORMATS.iter().filter_map(|format| {
        if let Claim::Layout(layout) = &format.claim { Some((format, layout)) } else { None }
    })
}

/// Each config file that marks a tool's folder, with the file that makes us skip such a folder.
pub(super) fn config_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    FORMATS.iter().filter_map(|format| {
        if let Claim::ConfigFile(config, skip) = format.claim { Some((config, skip)) } else { None }
    })
}

/// The paths that show a folder to be the root of a project.
pub fn project_marks() -> impl Iterator<Item = &'static str> {
    layouts().map(|(_, layout)| layout.mark)
}

/// The file names that are read for this `kind` if no option names any. The usual name is first.
pub fn default_names(kind: EntryKind) -> [&'static str; 2] {
    match kind {
        EntryKind::Requirement => ["requirements.yaml", "requirements.yml"],
        EntryKind::Task => ["tasks.yaml", "tasks.yml"],
    }
}
