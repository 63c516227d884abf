//! The one table of formats.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::path::Path;

use super::entry::{Document, FeaturePlace, Origin};
use super::leftovers::{Conventions, Notation};
use super::markdown::plain_text;
use super::markdown::tools::{
    bmad, gsd, kiro, open_fast_trace, open_spec, open_spec_change, spec_kit, spec_package,
    spec_workflow, taskmaster,
};
use super::names::{has_spec_word, is_prd};
use super::parsed::Parsed;
use super::sphinx_needs::{myst, rst};
use super::yaml::{self, doorstop, rtems, sphinx_needs};
use super::{markdown, reqif, rmtoo, sheet, strictdoc};
use crate::model::{EntryKind, id};

type ReadDocument = fn(&Document, &mut Parsed);

pub struct Format {
    pub name: &'static str,
    extensions: &'static [&'static str],
    /// Rewrites the text before it is read and checked.
    pub(super) prepare: fn(&str) -> Cow<'_, str>,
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
    /// The format's own tool fails on a broken link.
    checks_links: bool,
    /// The format records revisions or reviews, so a requirement can be stale without a lock.
    has_revisions: bool,
    pub max_bytes: u64,
}

/// Which of the files with a format's extensions that format reads.
pub(super) enum Claim {
    /// All files that no other format claims.
    Rest,
    Layout(ToolLayout),
    /// The files whose text it `recognises`.
    Content,
    /// The files whose path it accepts.
    Path(fn(&Path) -> bool),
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
    pub feature: fn(&[&str]) -> Option<FeaturePlace>,
    /// The number of parts of this path that make a folder which the tool owns. No other file in
    /// that folder holds requirements.
    pub owned_folder: fn(&[&str]) -> Option<usize>,
    /// The names that the file of a feature's tasks may have. It is beside the requirements.
    pub tasks: &'static [&'static str],
    /// A path that the root of a project has if it uses the tool, such as `.kiro/specs`.
    pub mark: &'static str,
}

pub const MAX_SPEC_BYTES: u64 = 64 << 20;

const YAML: Format = Format {
    name: "YAML",
    extensions: &["yaml", "yml"],
    prepare: |text| text.into(),
    read: yaml::read,
    conventions: Conventions::of(Notation::Yaml),
    claim: Claim::Rest,
    recognises: yaml::recognises,
    if_empty: IfEmpty::Warn,
    has_tasks: true,
    is_packed: false,
    is_unmistakable: false,
    checks_links: false,
    has_revisions: false,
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

/// Most `.txt` files are no documents, and `requirements.txt` is a list of packages.
const TEXT: Format = Format {
    name: "plain text",
    extensions: &["txt"],
    prepare: plain_text::to_markdown,
    claim: Claim::Path(is_text_prd),
    ..MARKDOWN
};

// @req SCS-SPEC-028
fn is_text_prd(path: &Path) -> bool {
    let mut names = path.iter().rev().map(|name| name.to_str().unwrap_or_default());
    let [name, folder, above] = [(); 3].map(|()| names.next().unwrap_or_default());
    is_prd(name) || ((above, folder) == (".taskmaster", "docs") && has_spec_word(name))
}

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

pub(super) const TASK_FILES: [&str; 2] = ["tasks.md", "task.md"];
const HEADED: Conventions = Conventions { keyword: "Requirement", ..MARKDOWN.conventions };
const TYPED: Conventions =
    Conventions { own_labels: &["Needs:", "Covers:"], id_sign: Some('~'), ..MARKDOWN.conventions };
const WITH_UIDS: Conventions =
    Conventions { own_labels: &["**UID", "**Relations"], ..MARKDOWN.conventions };
const NUMBERED: Conventions = Conventions { numbers_items: true, ..HEADED };

/// The first format that claims a file reads it.
#[rustfmt::skip]
static FORMATS: &[Format] = &[
    Format { name: "Doorstop", extensions: &["yml", "yaml", "md"], read: doorstop::read, claim: Claim::ConfigFile(".doorstop.yml", ".doorstop.skip"), recognises: |_| true, if_empty: IfEmpty::Accept, checks_links: true, has_revisions: true, ..YAML },
    in_layout("OpenSpec", open_spec::read, HEADED, ToolLayout { feature: open_spec::feature, owned_folder: open_spec::owned_folder, tasks: &[], mark: "openspec/specs" }),
    Format { if_empty: IfEmpty::Accept, ..in_layout("OpenSpec change", open_spec_change::read, HEADED, ToolLayout { feature: open_spec_change::feature, owned_folder: open_spec::owned_folder, tasks: &["tasks.md"], mark: "openspec/changes" }) },
    in_layout("spec-workflow", kiro::read, NUMBERED, ToolLayout { feature: spec_workflow::feature, owned_folder: spec_workflow::owned_folder, tasks: &TASK_FILES, mark: ".spec-workflow/specs" }),
    in_layout("GSD", markdown::read, MARKDOWN.conventions, ToolLayout { feature: gsd::feature, owned_folder: gsd::owned_folder, tasks: &[], mark: ".planning/REQUIREMENTS.md" }),
    in_layout("BMAD", bmad::read, MARKDOWN.conventions, ToolLayout { feature: bmad::feature, owned_folder: bmad::owned_folder, tasks: &[], mark: "_bmad-output" }),
    Format { name: "BMAD", read: bmad::read, claim: Claim::Path(bmad::is_epics), ..MARKDOWN },
    Format { extensions: &["txt", "md"], prepare: TEXT.prepare, ..in_layout("Taskmaster", markdown::read, MARKDOWN.conventions, ToolLayout { feature: taskmaster::feature, owned_folder: taskmaster::owned_folder, tasks: &[], mark: ".taskmaster" }) },
    in_layout("Kiro", kiro::read, NUMBERED, ToolLayout { feature: kiro::feature, owned_folder: kiro::owned_folder, tasks: &TASK_FILES, mark: ".kiro/specs" }),
    in_layout("Agent OS", spec_kit::read, MARKDOWN.conventions, ToolLayout { feature: spec_kit::agent_os_feature, owned_folder: spec_kit::owned_folder, tasks: &TASK_FILES, mark: "agent-os/specs" }),
    in_layout("Spec Kit", spec_kit::read, MARKDOWN.conventions, ToolLayout { feature: spec_kit::feature, owned_folder: spec_kit::owned_folder, tasks: &TASK_FILES, mark: ".specify" }),
    in_layout("spec package", spec_package::read, MARKDOWN.conventions, ToolLayout { feature: spec_package::feature, owned_folder: spec_package::owned_folder, tasks: &[], mark: ".specs" }),
    Format { name: "OpenFastTrace", read: open_fast_trace::read, conventions: TYPED, claim: Claim::Content, recognises: open_fast_trace::recognises, checks_links: true, has_revisions: true, ..MARKDOWN },
    Format { name: "StrictDoc", read: strictdoc::markdown::read, conventions: WITH_UIDS, claim: Claim::Content, recognises: strictdoc::markdown::recognises, checks_links: true, ..MARKDOWN },
    Format { name: "RTEMS", read: rtems::read, conventions: Conventions::of(Notation::Records), claim: Claim::Content, recognises: rtems::recognises, if_empty: IfEmpty::Accept, ..YAML },
    Format { name: "sphinx-needs", read: sphinx_needs::read, conventions: Conventions::of(Notation::Records), claim: Claim::Content, recognises: sphinx_needs::recognises, checks_links: true, ..JSON },
    Format { name: "StrictDoc", extensions: &["sdoc"], read: strictdoc::sdoc::read, conventions: Conventions::of(Notation::StrictDoc), has_tasks: false, if_empty: IfEmpty::Ignore("give each requirement a `UID`"), is_unmistakable: true, checks_links: true, ..MARKDOWN },
    Format { name: "sphinx-needs", read: myst::read, conventions: Conventions::of_needs(Notation::Myst), claim: Claim::Content, recognises: myst::recognises, checks_links: true, ..MARKDOWN },
    Format { name: "sphinx-needs", extensions: &["rst"], read: rst::read, conventions: Conventions::of_needs(Notation::Rst), recognises: rst::recognises, has_tasks: false, if_empty: IfEmpty::Ignore("give each need an `:id:`"), checks_links: true, ..MARKDOWN },
    Format { name: "rmtoo", extensions: &["req"], read: rmtoo::read, conventions: Conventions::of(Notation::Records), recognises: rmtoo::recognises, has_tasks: false, is_unmistakable: true, checks_links: true, ..MARKDOWN },
    Format { name: "Excel", extensions: &["xlsx", "xlsm"], read: sheet::xlsx::read, is_packed: true, ..CSV },
    Format { name: "OpenDocument", extensions: &["ods"], read: sheet::ods::read, is_packed: true, ..CSV },
    Format { extensions: &["reqifz"], read: reqif::read_archive, is_packed: true, ..REQIF },
    TEXT, REQIF, CSV, JSON, MARKDOWN, YAML,
];

impl Format {
    /// The format that a file's extension stands for. For `.txt`, the name counts too.
    pub fn of(path: &Path) -> Option<&'static Self> {
        let extension = path.extension()?;
        if TEXT.has_extension(extension) {
            return is_text_prd(path).then_some(&TEXT);
        }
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

    /// Whether people write such a file as running text, in which they may not have used any ids.
    pub fn is_prose(&self) -> bool {
        self.conventions.notation == Notation::Markdown
    }

    pub fn is_markdown(&self) -> bool {
        self.extensions == MARKDOWN.extensions
    }

    /// Whether `text` is marked as a tool's document, so that discovery finds it whatever its path.
    // @req SCS-SPEC-040
    pub(super) fn is_announced(file: &str, text: &str) -> bool {
        let extension = Path::new(file).extension().unwrap_or_default();
        let is_own = |format: &&Self| {
            format.has_extension(extension)
                && (matches!(format.claim, Claim::Content) || format.is_rst())
        };
        FORMATS.iter().filter(is_own).any(|format| (format.recognises)(text))
            // OpenFastTrace also reads reStructuredText, which is then named as unread.
            || open_fast_trace::recognises(text)
    }

    pub(super) fn is_rst(&self) -> bool {
        self.conventions.notation == Notation::Rst
    }

    /// The format that claims a file, and the feature that the file's path gives.
    pub(super) fn claiming(
        file: &str,
        text: &str,
        origin: Origin,
    ) -> (&'static Self, Option<String>) {
        let parts: Vec<_> = file.split('/').collect();
        let name = |FeaturePlace { name, .. }| {
            (!name.is_empty()).then(|| id::with_prefix(origin.feature_prefix, &name))
        };
        let claim = |format: &'static Self| match (&format.claim, origin.kind) {
            _ if !format.has_extension(Path::new(file).extension().unwrap_or_default()) => None,
            (Claim::Layout(layout), EntryKind::Requirement) => {
                Some((format, name((layout.feature)(&parts)?)))
            }
            (Claim::Layout(layout), EntryKind::Task) => {
                Some((format, name(layout.feature_of_tasks(&parts)?)))
            }
            (Claim::Path(accepts), EntryKind::Requirement) if accepts(Path::new(file)) => {
                Some((format, None))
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

    /// Whether the tool of the format called `name` fails on a broken link.
    // @req SCS-CLI-012
    pub fn rejects_broken_links(name: &str) -> bool {
        FORMATS.iter().any(|format| format.name == name && format.checks_links)
    }

    pub fn records_revisions(name: &str) -> bool {
        FORMATS.iter().any(|format| format.name == name && format.has_revisions)
    }

    /// The names that a file of tasks may have beside a document of the format called `name`.
    pub fn tasks_of(name: &str) -> &'static [&'static str] {
        layouts().find(|(format, _)| format.name == name).map_or(&[], |(_, layout)| layout.tasks)
    }
}

impl ToolLayout {
    fn feature_of_tasks(&self, parts: &[&str]) -> Option<FeaturePlace> {
        if !self.tasks.contains(parts.last()?) {
            return None;
        }
        match (self.feature)(parts) {
            None if parts.contains(&"specs") => FeaturePlace::of_folder(parts),
            own => own,
        }
    }
}

/// The feature that a document of requirements or of tasks belongs to, by its path.
pub(super) fn feature_place(parts: &[&str]) -> Option<FeaturePlace> {
    let mut places = layouts().filter_map(|(_, layout)| {
        (layout.feature)(parts).or_else(|| layout.feature_of_tasks(parts))
    });
    places.next().filter(|place| !place.name.is_empty())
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
