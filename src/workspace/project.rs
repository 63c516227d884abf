//! The project's options with their paths resolved, and what those options say about a file.

use std::collections::HashSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::index_files::index_files;
use super::located::{Located, Visit};
use super::matchers::Matchers;
use super::named::Named;
use super::spec_paths::spec_paths;
use super::symlinks::visit_link_folders;
use crate::config::{CONFIG_FILE, Project, RepositoryBounds};
use crate::extract::{Language, is_prose_or_data, is_test_path};
use crate::lock::LOCK_FILE;
use crate::model::{AnnotationType, Diagnostic, EntryKind, ReportKind, Result, Vocabulary};
use crate::paths::{AbsPath, RelPath};
use crate::spec::{Format, discovery};

/// A project, with its symlinks resolved as they are now.
#[derive(Clone)]
pub struct Workspace {
    pub project: Project,
    pub(super) root: AbsPath,
    pub(super) bounds: RepositoryBounds,
    /// What flags and variables name.
    pub(super) trusted: Vec<Named>,
    /// The paths of `--source` and of `--tests`.
    sources: Vec<Located>,
    test_sources: Vec<Located>,
    /// The requirements, the tasks and the config file. A comment in these files implements
    /// nothing.
    inputs: Vec<AbsPath>,
    /// The walk skips these. An index without an extension would otherwise be opened as a possible
    /// script.
    index_files: Vec<AbsPath>,
    pub matchers: Matchers,
    /// What `--requirements` names, or else the default file.
    pub(super) requirements: Vec<Named>,
    /// No option names the requirements and there is no default file, so discovery looks for them.
    pub discovers: bool,
    pub(super) listed: Listed,
}

/// The files that a walk of a workspace lists.
#[derive(Clone)]
pub enum Listed {
    Sources,
    /// The files that discovery looks at.
    Documents,
    /// Also the documents in archives, examples and the like.
    AnyDocuments,
    /// The files that have one of these names.
    Named(Arc<HashSet<String>>),
}

impl Workspace {
    /// Resolves the project's paths. First visits each folder in which a change could make them
    /// lead elsewhere.
    pub fn open(project: Project, visit: Visit) -> Result<Self> {
        let specs: Vec<_> =
            EntryKind::ALL.iter().flat_map(|&kind| spec_paths(&project, kind)).collect();
        let lock = project.root.join(LOCK_FILE);
        for path in specs.iter().chain(&project.sources).chain(&project.tests).chain([&lock]) {
            visit_link_folders(path, visit);
        }
        let root = resolve(&project.root, "the project's folder")?;
        check_root(&project.root)?;
        let requirements = spec_paths(&project, EntryKind::Requirement);
        let inputs = specs.into_iter().chain([root.join(CONFIG_FILE)]);
        let mut workspace = Self {
            inputs: inputs.filter_map(|path| AbsPath::resolve(&path).ok()).collect(),
            index_files: project.index.as_deref().map(index_files).unwrap_or_default(),
            matchers: Matchers::new(&project)?,
            discovers: project.requirements.is_empty()
                && requirements.iter().all(|path| path.symlink_metadata().is_err()),
            requirements: requirements.iter().map(|path| Named::new(path)).collect(),
            listed: Listed::Sources,
            bounds: RepositoryBounds::around(&root),
            trusted: project.trusted.iter().map(|path| Named::new(path)).collect(),
            sources: Vec::new(),
            test_sources: Vec::new(),
            root,
            project,
        };
        let tests = workspace.resolve_sources(&workspace.project.tests, "this --tests path")?;
        let mut sources =
            workspace.resolve_sources(&workspace.project.sources, "this --source path")?;
        if sources.is_empty() {
            sources.push(workspace.everything());
        }
        sources.extend(tests.iter().cloned());
        // With `--source ..`, the files in the root keep their plain names, such as `src/a.rs`.
        if sources.iter().any(|source| workspace.is_above_root(&source.path)) {
            sources.push(workspace.everything());
        }
        sources.sort();
        sources.dedup();
        workspace.sources = sources;
        workspace.test_sources = tests;
        Ok(workspace)
    }

    /// A source in the root is named by where it really is, so that two paths to the same folder
    /// count once.
    fn resolve_sources(&self, paths: &[PathBuf], what: &str) -> Result<Vec<Located>> {
        let mut sources = Vec::new();
        for given in paths {
            let path = resolve(given, what)?;
            let name = if path.starts_with(&self.root)
                || self.root.starts_with(&path)
                || given.ends_with("..")
            {
                RelPath::between(&self.root, &path)
            } else {
                self.locate(given).name
            };
            sources.push(Located { name, path });
        }
        Ok(sources)
    }

    /// The name and the path of `given`. A path that is written as below the root keeps that name,
    /// wherever its links lead.
    pub fn locate(&self, given: &Path) -> Located {
        self.locate_at(given, AbsPath::of_entry(given))
    }

    /// As `locate`, if `given` is known to be at `path`.
    pub(super) fn locate_at(&self, given: &Path, path: AbsPath) -> Located {
        let roots = [&*self.project.root, &*self.root];
        let below = roots.into_iter().find_map(|root| given.strip_prefix(root).ok());
        let name = match below.filter(|below| below.iter().all(|part| part != "..")) {
            Some(below) => RelPath::default().join(below),
            None => RelPath::between(&self.root, &path),
        };
        Located { name, path }
    }

    /// Whether both workspaces have the same settings and resolved paths, so that the index of one
    /// is valid for the other.
    pub fn is_like(&self, other: &Self) -> bool {
        (&self.project, &self.root, &self.sources, &self.inputs, self.discovers)
            == (&other.project, &other.root, &other.sources, &other.inputs, other.discovers)
            && self.bounds == other.bounds
    }

    /// The same project, for a walk that looks for other files in the whole root.
    pub(super) fn listing(&self, listed: Listed) -> Self {
        Self { sources: vec![self.everything()], listed, ..self.clone() }
    }

    /// The settings that affect what is extracted from a file. If they change, every file is read
    /// again.
    pub fn extraction_settings(&self) -> String {
        let project = &self.project;
        let test_sources: Vec<_> = self.test_sources.iter().map(|source| &source.name).collect();
        let trusted = self.trusted.iter().map(|named| &named.real);
        let shown_outside: Vec<_> = trusted.filter(|real| !self.bounds.holds(real)).collect();
        format!(
            "{:?}",
            (
                shown_outside,
                &project.languages,
                &project.test_globs,
                test_sources,
                (self.has_reports(), self.has_line_coverage()),
                (&project.ids, &project.filter, &project.shown_fields, &project.waivers),
                &project.needs,
                &project.scopes,
                &project.markers,
                project.mentions,
                &project.columns,
                &project.sheets
            )
        )
    }

    /// Whether there are test results or line coverage. Both name tests.
    pub fn has_reports(&self) -> bool {
        !self.project.reports.is_empty()
    }

    pub fn has_line_coverage(&self) -> bool {
        self.project.reports.iter().any(|(kind, _)| *kind == ReportKind::LineCoverage)
    }

    /// The project's folder, with its symlinks resolved.
    pub fn real_root(&self) -> &AbsPath {
        &self.root
    }

    pub fn is_above_root(&self, path: &AbsPath) -> bool {
        self.root.starts_with(path) && !self.root.is(path)
    }

    /// The entry `name` in `folder`. On the way down from above the root, the name is shortened:
    /// for the root `a/b`, `../../a` is `..`.
    pub(super) fn entry(&self, folder: &Located, name: &OsStr) -> Located {
        let entry = folder.child(name);
        if folder.name.ends_with("..") && self.root.starts_with(&entry.path) {
            return Located { name: RelPath::between(&self.root, &entry.path), ..entry };
        }
        entry
    }

    pub fn sources(&self) -> &[Located] {
        &self.sources
    }

    /// The folders that are read with their subfolders: the root, and the sources and folders of
    /// requirements or tasks, which may be outside it.
    pub fn trees(&self) -> Vec<&Path> {
        let named = self.sources.iter().map(|source| &source.path).chain(&self.inputs);
        let outside = named.filter(|path| !path.starts_with(&self.root) && path.is_dir());
        outside.chain([&self.root]).map(|path| &**path).collect()
    }

    pub fn everything(&self) -> Located {
        Located { name: RelPath::default(), path: self.root.clone() }
    }

    /// The innermost source that holds `path`.
    pub(super) fn source_around(&self, path: &Path) -> Option<&Located> {
        self.sources
            .iter()
            .filter(|source| path.starts_with(&source.path))
            .max_by_key(|source| source.path.as_os_str().len())
    }

    /// Whether `folder` is the root, is named by an option, or holds our own requirements. Such a
    /// folder is never skipped as another project.
    pub(super) fn is_own_folder(&self, folder: &AbsPath) -> bool {
        let holds_input = |input: &AbsPath| input.is(folder) || input.parent() == Some(folder);
        folder.is(&self.root) || self.is_source(folder) || self.inputs.iter().any(holds_input)
    }

    /// Whether any requirements in `file` would belong to this project.
    pub(super) fn reads_requirements_at(&self, file: &Located) -> bool {
        if self.discovers {
            discovery::is_candidate(&file.name)
        } else {
            self.requirements.iter().any(|named| named.holds(&file.path))
        }
    }

    pub(super) fn is_source(&self, path: &AbsPath) -> bool {
        self.sources.iter().any(|source| source.path.is(path))
    }

    /// Whether `file` is an input or part of the index, and so is not source.
    pub(super) fn is_own_file(&self, file: &AbsPath) -> bool {
        // A folder of requirements may also hold code and design records.
        let may_be_document = Format::of(file).is_some_and(|format| !format.is_markdown());
        let is_input =
            |input: &AbsPath| input.is(file) || (may_be_document && file.starts_with(input));
        self.inputs.iter().any(is_input) || self.index_files.iter().any(|own| own.is(file))
    }

    pub(super) fn is_excluded(&self, name: &RelPath, is_folder: bool) -> bool {
        self.matchers.exclude.matched(&**name, is_folder).is_ignore()
    }

    /// Whether `--exclude` covers `name`, or a folder that it is in.
    pub fn is_in_excluded(&self, name: &RelPath) -> bool {
        self.matchers.exclude.matched_path_or_any_parents(&**name, true).is_ignore()
    }

    /// Whether the file may be source in a known language. A file without an extension may be a
    /// script.
    pub fn may_be_source(&self, name: &RelPath) -> bool {
        self.language(name).is_some() || !name.file_name().contains('.')
    }

    /// Whether the file is worth searching for markers, even if only to warn that its language is
    /// not known.
    pub(super) fn may_be_code(&self, name: &RelPath) -> bool {
        self.may_be_source(name) || !is_prose_or_data(name.file_name())
    }

    pub fn may_be_design_record(&self, name: &RelPath) -> bool {
        discovery::may_be_design_record(name) && self.language(name).is_none()
    }

    /// Whether a file with this name can only be source, and never a document.
    pub fn is_code(&self, path: &Path) -> bool {
        let name = RelPath::default().child(path.file_name().unwrap_or_default());
        name.contains('.') && self.language(&name).is_some() && !discovery::is_relevant(path)
    }

    pub fn language(&self, name: &RelPath) -> Option<&'static Language> {
        Language::of_file(name.file_name(), &self.project.languages)
    }

    /// As `language`, but a file without an extension is judged by its `#!` line.
    pub fn language_of(&self, name: &RelPath, bytes: &[u8]) -> Option<&'static Language> {
        match self.language(name) {
            None if !name.file_name().contains('.') => Language::of_script(bytes),
            language => language,
        }
    }

    // @req SCS-EXT-003
    pub fn annotation_type(&self, file: &Located, language: Option<&Language>) -> AnnotationType {
        let name = &file.name;
        let is_test = language
            .map_or_else(|| is_test_path(name, None), |language| language.is_test_path(name))
            || self.test_sources.iter().any(|source| file.path.starts_with(&source.path))
            || self.matchers.tests.matched_path_or_any_parents(&**name, false).is_ignore();
        if is_test { AnnotationType::Test } else { AnnotationType::Impl }
    }
}

pub fn check_root(root: &Path) -> Result<()> {
    root.read_dir().map(drop).map_err(|error| {
        let message = format_args!("cannot read the project's folder: {error}");
        Diagnostic::in_file(root.display(), message).into()
    })
}

fn resolve(path: &Path, what: &str) -> Result<AbsPath> {
    AbsPath::resolve(path).map_err(|error| {
        Diagnostic::in_file(path.display(), format_args!("cannot find {what}: {error}")).into()
    })
}
