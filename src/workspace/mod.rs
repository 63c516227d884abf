//! Which files belong to the project, and reading them. Parses no source and knows no SQL.

mod file;
mod inputs;
pub mod names;
mod trail;
mod walk;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

pub use file::{Opened, Stamp, inode, is_gone, read_whole};
pub use inputs::{default_spec_path, spec_path};
pub use trail::trail;
pub use walk::Listing;

use crate::config::{CONFIG_FILE, Project};
use crate::extract::Language;
use crate::index::companions;
use crate::lock::LOCK_FILE;
use crate::model::{AnnotationType, Diagnostic, EntryKind, Result, Vocabulary};

/// Where the daemon keeps its index, in the root.
pub const STATE_FOLDER: &str = ".sdd-coverage";
const NEVER_ENTERED: [&str; 3] = [".git", "node_modules", STATE_FOLDER];

/// Told of each folder before it is read, so that a watch can be in place first.
pub type Visit<'a> = &'a mut dyn FnMut(&Path);

/// A file or folder: what it is reported as, and where it is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Located {
    pub name: String,
    pub path: PathBuf,
}

impl Located {
    fn child(&self, part: &OsStr) -> Self {
        // `join` would leave as much again unused, for every file in the project.
        let mut path = PathBuf::with_capacity(self.path.as_os_str().len() + 1 + part.len());
        path.extend([self.path.as_os_str(), part]);
        Self { name: names::join(&self.name, part), path }
    }
}

/// A project, with its symlinks resolved as they stand now.
pub struct Workspace {
    pub project: Project,
    root: PathBuf,
    /// Those of `--tests` too. Paths are real.
    sources: Vec<Located>,
    test_sources: Vec<String>,
    /// The real paths of our own YAML files. A comment there implements nothing.
    inputs: Vec<PathBuf>,
    /// An index without an extension would otherwise be opened as a possible script.
    index_files: Vec<PathBuf>,
    exclude: Gitignore,
    test_globs: Gitignore,
}

impl Workspace {
    /// Visits the folders in which a change could alter what the project's paths mean, then resolves them.
    pub fn open(project: Project, visit: Visit) -> Result<Self> {
        let specs: Vec<_> = EntryKind::ALL.iter().map(|&kind| spec_path(&project, kind)).collect();
        let lock = project.root.join(LOCK_FILE);
        specs
            .iter()
            .chain(&project.sources)
            .chain(&project.tests)
            .chain([&lock])
            .for_each(|path| trail(path, visit));
        let root = real_path(&project.root, "the project's folder")?;
        if let Err(error) = root.read_dir() {
            return Err(Diagnostic::in_file(
                project.root.display(),
                format_args!("cannot read the project's folder: {error}"),
            )
            .into());
        }
        let inputs = specs.into_iter().chain([root.join(CONFIG_FILE)]);
        let mut workspace = Self {
            inputs: inputs.filter_map(|path| path.canonicalize().ok()).collect(),
            index_files: project
                .index
                .iter()
                .filter_map(|index| index.canonicalize().ok())
                .flat_map(|index| companions(&index))
                .collect(),
            exclude: matcher("--exclude", &project.exclude)?,
            test_globs: matcher("--test-glob", &project.test_globs)?,
            sources: Vec::new(),
            test_sources: Vec::new(),
            root,
            project,
        };
        let resolve = |paths: &[PathBuf], option| {
            paths.iter().map(|path| workspace.source(path, option)).collect::<Result<Vec<_>>>()
        };
        let tests = resolve(&workspace.project.tests, "this --tests path")?;
        let mut sources = resolve(&workspace.project.sources, "this --source path")?;
        if sources.is_empty() {
            sources.push(workspace.everything());
        }
        sources.extend(tests.iter().cloned());
        sources.sort();
        sources.dedup();
        workspace.sources = sources;
        workspace.test_sources = tests.into_iter().map(|source| source.name).collect();
        Ok(workspace)
    }

    /// Named by where it really is if that is in the root, so that two ways to it count once.
    fn source(&self, given: &Path, what: &str) -> Result<Located> {
        let path = real_path(given, what)?;
        let named =
            if path.starts_with(&self.root) || given.ends_with("..") { &path } else { given };
        Ok(Located { name: self.locate(named).name, path })
    }

    pub fn locate(&self, path: &Path) -> Located {
        let below = [&self.project.root, &self.root]
            .into_iter()
            .find_map(|root| path.strip_prefix(root).ok());
        let name = match below.filter(|below| below.iter().all(|part| part != "..")) {
            Some(below) => names::join_all("", below),
            None => {
                let real = path
                    .parent()
                    .and_then(|folder| Some(folder.canonicalize().ok()?.join(path.file_name()?)));
                names::relative(&self.root, real.as_deref().unwrap_or(path))
            }
        };
        Located { name, path: path.into() }
    }

    /// Whether both make the same files mean the same.
    pub fn is_like(&self, other: &Self) -> bool {
        (&self.project, &self.root, &self.sources, &self.inputs)
            == (&other.project, &other.root, &other.sources, &other.inputs)
    }

    /// The settings that shape what is extracted from a file.
    pub fn extraction_settings(&self) -> String {
        format!("{:?}", (&self.project.languages, &self.project.test_globs, &self.test_sources))
    }

    pub fn sources(&self) -> &[Located] {
        &self.sources
    }

    pub fn everything(&self) -> Located {
        Located { name: String::new(), path: self.root.clone() }
    }

    /// The regions to look at again after changes at `paths`. None lies within another.
    // @req SCS-LIVE-002
    pub fn regions<'p>(&self, paths: impl IntoIterator<Item = &'p PathBuf>) -> Vec<Located> {
        let mut regions = Vec::new();
        for path in paths {
            let is_named = |names: &[&str]| names.iter().any(|name| path.ends_with(name));
            let marks = |folder: &Path| {
                (is_named(&walk::CACHE_MARKS) || is_named(&walk::PROJECT_MARKS))
                    && !self.is_exempt(folder)
            };
            let path = path
                .parent()
                .filter(|folder| is_named(&[walk::IGNORE_FILE]) || marks(folder))
                .unwrap_or(path);
            let top = self.source_around(path).cloned().unwrap_or_else(|| self.everything());
            let name = path.strip_prefix(&top.path).map(|below| names::join_all(&top.name, below));
            regions.extend(name.map(|name| Located { name, path: path.into() }));
            regions.extend(
                self.sources.iter().filter(|source| source.path.starts_with(path)).cloned(),
            );
        }
        regions.sort_by(|a, b| a.name.split('/').cmp(b.name.split('/')));
        regions.dedup_by(|later, earlier| names::is_within(&later.name, &earlier.name));
        regions
    }

    /// The innermost source that holds `path`.
    fn source_around(&self, path: &Path) -> Option<&Located> {
        self.sources
            .iter()
            .filter(|source| path.starts_with(&source.path))
            .max_by_key(|source| source.path.as_os_str().len())
    }

    /// A folder that an option names, or that holds our own requirements, is no foreign project.
    fn is_exempt(&self, folder: &Path) -> bool {
        folder == self.root
            || self.sources.iter().any(|source| source.path == folder)
            || self.inputs.iter().any(|input| input.parent() == Some(folder) || input == folder)
    }

    /// A folder of requirements may hold code too.
    fn is_input(&self, file: &Path) -> bool {
        let holds = |input: &PathBuf| {
            input.as_os_str() == file.as_os_str()
                || (inputs::is_yaml(file) && file.starts_with(input))
        };
        self.inputs.iter().any(holds)
    }

    /// A file without an extension may yet turn out to be a script.
    pub fn may_be_source(&self, name: &str) -> bool {
        self.language(name).is_some() || !names::file_name(name).contains('.')
    }

    pub fn language(&self, name: &str) -> Option<&'static Language> {
        Language::of_file(names::file_name(name), &self.project.languages)
    }

    // @req SCS-EXT-003
    pub fn annotation_type(&self, name: &str, language: &Language) -> AnnotationType {
        let is_test = language.is_test_path(name)
            || self.test_sources.iter().any(|source| names::is_within(name, source))
            || self.test_globs.matched_path_or_any_parents(name, false).is_ignore();
        if is_test { AnnotationType::Test } else { AnnotationType::Impl }
    }
}

fn real_path(path: &Path, what: &str) -> Result<PathBuf> {
    path.canonicalize().map_err(|error| {
        Diagnostic::in_file(path.display(), format_args!("cannot find {what}: {error}")).into()
    })
}

fn matcher(option: &str, globs: &[String]) -> Result<Gitignore> {
    let invalid = |error| Diagnostic::new(format_args!("{option}: {error}"));
    let mut builder = GitignoreBuilder::new(".");
    builder.allow_unclosed_class(false);
    for glob in globs {
        builder
            .add_line(
                None,
                glob.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(glob),
            )
            .map_err(invalid)?;
    }
    Ok(builder.build().map_err(invalid)?)
}
