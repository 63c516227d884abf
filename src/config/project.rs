//! The options that say what the project is, which every command shares.

use std::collections::{BTreeMap, HashSet};
use std::path::{Component, Path, PathBuf};

use super::file::CONFIG_FILE;
use super::flags::ProjectFlags;
use super::layers::Layers;
use super::values::{FeatureScope, LanguageOverride};
use crate::extract::Language;
use crate::file::read_whole;
use crate::git::GIT_ENTRY;
use crate::model::{
    Column, Diagnostic, EntryKind, Error, EvidenceKind, FieldFilter, ReportKind, Result,
    ShownFields, Vocabulary,
};
use crate::paths::AbsPath;
use crate::spec::{MAX_SPEC_BYTES, default_names, defines_requirements, project_marks};
use crate::text::loose;

/// What to scan. Paths are absolute, with their symlinks unresolved.
#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    pub root: PathBuf,
    /// Files, folders and globs.
    pub requirements: Vec<PathBuf>,
    pub ids: Vec<String>,
    pub needs: Vec<EvidenceKind>,
    pub filter: FieldFilter,
    pub shown_fields: ShownFields,
    /// The reason for each id of `--waive`.
    pub waivers: BTreeMap<String, String>,
    pub scopes: Vec<FeatureScope>,
    pub columns: Vec<(Column, String)>,
    pub sheets: Vec<String>,
    pub tasks: Option<PathBuf>,
    pub sources: Vec<PathBuf>,
    pub tests: Vec<PathBuf>,
    pub exclude: Vec<String>,
    pub test_globs: Vec<String>,
    /// The values of `--marker`. Empty means all known markers.
    pub markers: Vec<String>,
    pub mentions: bool,
    /// Only the mentions are wanted, so a file without one need not be parsed for its markers.
    pub wants_only_mentions: bool,
    pub languages: Vec<(String, &'static Language)>,
    /// The globs of test results and of line coverage. A relative one starts at the root.
    pub reports: Vec<(ReportKind, PathBuf)>,
    pub index: Option<PathBuf>,
    /// The paths and globs that a flag or a variable named. Their text is shown even if they are
    /// outside the repository.
    pub trusted: Vec<PathBuf>,
    /// Says why an option of the config file was passed over.
    pub notices: Vec<Diagnostic>,
    /// Dates need git. A report that prints no dates should not have to wait for it.
    pub wants_dates: bool,
    /// False for `impact`, which compares two trees and does not care what has been accepted.
    pub reads_lock: bool,
    /// This is a past revision, which may be from before there were any requirements.
    pub is_past: bool,
    /// Finding no requirement is no error.
    pub may_be_empty: bool,
}

impl Project {
    // @req SCS-CLI-002
    pub fn load(flags: &ProjectFlags) -> Result<Self> {
        let root = root(flags)?;
        let mut layers = Layers::load(&root)?.starting_at(flags.current_folder.as_deref());
        let languages = layers.many("language", &flags.language)?;
        // The index is only a cache, so one that the config file may not name stops nothing.
        let (index, notices) = match layers.destination("index", &flags.index) {
            Ok(index) => (index, Vec::new()),
            Err(Error(mut refusals)) => {
                for refusal in &mut refusals {
                    refusal.message.push_str(". For now, this key is passed over");
                }
                (None, refusals)
            }
        };
        let mut reports = Vec::new();
        for (kind, given) in [
            (ReportKind::Results, &flags.results),
            (ReportKind::LineCoverage, &flags.line_coverage),
        ] {
            for glob in layers.many(kind.as_str(), given)? {
                let glob = anchor_glob(&layers, &root, glob);
                if layers.is_from_user(kind.as_str(), !given.is_empty()) {
                    layers.trusted.push(root.join(&glob));
                }
                reports.push((kind, glob));
            }
        }
        let (filter, shown_fields) = field_options(&mut layers, flags)?;
        let waivers = layers.many_whole("waive", &flags.waive)?;
        Ok(Self {
            filter,
            shown_fields,
            waivers: waivers.into_iter().map(|waiver| (waiver.0, waiver.1)).collect(),
            requirements: layers.paths("requirements", &flags.requirements)?,
            ids: layers.many("ids", &flags.ids)?,
            needs: layers.many("needs", &flags.needs)?,
            scopes: layers.many("scope", &flags.scope)?,
            columns: layers
                .many("column", &flags.column)?
                .into_iter()
                .map(|column| (column.0, column.1))
                .collect(),
            sheets: layers.many("sheet", &flags.sheet)?,
            tasks: layers.path("tasks", &flags.tasks)?,
            sources: layers.paths("source", &flags.source)?,
            tests: layers.paths("tests", &flags.tests)?,
            exclude: layers.many("exclude", &flags.exclude)?,
            test_globs: layers.many("test-glob", &flags.test_glob)?,
            markers: layers.many("marker", &flags.marker)?.into_iter().map(|word| word.0).collect(),
            mentions: layers.switch("mentions", flags.mentions)?,
            languages: languages
                .into_iter()
                .map(|LanguageOverride(extension, language)| (extension, language))
                .collect(),
            reports,
            index,
            notices,
            trusted: layers.trusted,
            wants_dates: true,
            reads_lock: true,
            wants_only_mentions: false,
            is_past: false,
            may_be_empty: false,
            root,
        })
    }
}

/// The values of `--where` as one filter, and the fields that the reports show.
// @req SCS-COV-017, SCS-REP-007
fn field_options(layers: &mut Layers, flags: &ProjectFlags) -> Result<(FieldFilter, ShownFields)> {
    let mut filter = FieldFilter::default();
    for FieldFilter(fields) in layers.many_whole("where", &flags.filter)? {
        for (name, values) in fields {
            filter.add(&name, values);
        }
    }
    let grouping = layers.one("by", flags.by.clone())?;
    let filtered = filter.0.iter().map(|(name, _)| name.clone());
    let mut columns: Vec<_> = grouping.iter().cloned().chain(filtered).collect();
    columns.extend(layers.many("field", &flags.field)?);
    let mut seen = HashSet::new();
    columns.retain(|name| seen.insert(loose(name)));
    let shown = ShownFields { grouping, columns, filter: filter.to_string() };
    Ok((filter, shown))
}

/// The project's folder. It is the first of these that applies:
///
/// - the folder that `--root` names
/// - the folder that holds the only `--requirements` path, if that is outside the current folder.
///   For `--requirements .` or `..`, or a repository, it is that folder itself
/// - the current folder, if `--requirements` is given at all
/// - the nearest project at or above the current folder
// @req SCS-CLI-009
pub fn root(flags: &ProjectFlags) -> Result<PathBuf> {
    let mut layers = Layers::default().starting_at(flags.current_folder.as_deref());
    if let Some(root) = layers.one("root", flags.root.clone())? {
        return Ok(layers.given(&root));
    }
    let current = flags.current_folder.clone().map_or_else(current_folder, Ok)?;
    let requirements = match &layers.paths_as_given("requirements", &flags.requirements)?[..] {
        [] => return Ok(nearest_project(&current).unwrap_or(&current).into()),
        [only] => layers.given(only),
        _ => return Ok(current),
    };
    // A folder that holds the current one is the project itself. So is a repository. Their parents
    // hold other projects.
    let real = AbsPath::resolve_or_guess(&requirements);
    let is_project = current.starts_with(&real) || real.join(GIT_ENTRY).exists();
    let folder = if is_project { Some(&*real) } else { requirements.parent() };
    let is_outside =
        |folder: &&Path| AbsPath::resolve(folder).is_ok_and(|real| !real.starts_with(&current));
    Ok(folder.filter(is_outside).unwrap_or(&current).into())
}

/// The folder in which `init` starts a project. A project above it does not count.
pub fn new_root(flag: Option<PathBuf>) -> Result<PathBuf> {
    let mut layers = Layers::default();
    layers.one("root", flag)?.map_or_else(current_folder, |root| Ok(layers.given(&root)))
}

fn current_folder() -> Result<PathBuf> {
    std::env::current_dir()
        .map_err(|error| Diagnostic::new(format_args!("no current folder: {error}")).into())
}

/// The nearest folder with a config file or requirements, up to the top of the repository. `None`
/// means the current folder.
// @req SCS-CLI-006
fn nearest_project(current: &Path) -> Option<&Path> {
    let repository_depth = current.ancestors().position(|folder| folder.join(".git").exists());
    let folders =
        || current.ancestors().take(repository_depth.map_or(usize::MAX, |depth| depth + 1));
    let has_config = |folder: &&Path| folder.join(CONFIG_FILE).exists();
    let is_marked = |folder: &Path| {
        has_config(&folder) || project_marks().any(|mark| folder.join(mark).is_dir())
    };
    // Parsing the requirements is slow, so first check that there is any other folder to choose.
    let may_be_project = |folder: &Path| {
        let mut names = default_names(EntryKind::Requirement).into_iter();
        is_marked(folder) || names.any(|name| folder.join(name).symlink_metadata().is_ok())
    };
    if !folders().skip(1).any(may_be_project) {
        return None;
    }
    let nearest = folders().find(|folder| is_marked(folder) || has_requirements(folder))?;
    // `docs/requirements.yaml` does not make `docs` a project if a config file above names it.
    let names_nearest = |outer: &&Path| {
        let named = Layers::load(outer).and_then(|mut layers| layers.paths("requirements", &[]));
        named.is_ok_and(|named| {
            named.iter().any(|path| nearest.starts_with(path) || path.parent() == Some(nearest))
        })
    };
    Some(folders().find(has_config).filter(names_nearest).unwrap_or(nearest))
}

/// Whether `folder` has our `requirements.yaml`. Helm charts and Ansible roles have a file of the
/// same name.
pub fn has_requirements(folder: &Path) -> bool {
    default_names(EntryKind::Requirement).iter().any(|name| {
        match read_whole(&folder.join(name), MAX_SPEC_BYTES) {
            Ok(bytes) => bytes.trim_ascii().is_empty() || defines_requirements(&bytes),
            Err(_) => folder.join(name).symlink_metadata().is_ok(),
        }
    })
}

/// A glob starts at the root, unless its first part exists only in the current folder.
fn anchor_glob(layers: &Layers, root: &Path, glob: PathBuf) -> PathBuf {
    let start = glob.components().find(|part| matches!(part, Component::Normal(_)));
    let first: PathBuf =
        glob.components().take_while(|&part| Some(part) != start).chain(start).collect();
    let is_only_here = layers.given(&first).exists() && !root.join(&first).exists();
    if is_only_here { layers.given(&glob) } else { glob }
}
