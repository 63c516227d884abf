//! The options that say what the project is, which every command shares.

use std::path::{Component, Path, PathBuf};

use super::flags::ProjectFlags;
use super::layers::{Layers, absolute};
use super::values::LanguageOverride;
use crate::extract::Language;
use crate::model::{Diagnostic, Result};
use crate::paths::AbsPath;

/// What to scan. Paths are absolute, with their symlinks unresolved.
#[derive(Clone, Debug, PartialEq)]
pub struct Project {
    pub root: PathBuf,
    pub requirements: Option<PathBuf>,
    pub tasks: Option<PathBuf>,
    pub sources: Vec<PathBuf>,
    pub tests: Vec<PathBuf>,
    pub exclude: Vec<String>,
    pub test_globs: Vec<String>,
    pub languages: Vec<(String, &'static Language)>,
    /// Globs, which start at the root if they are relative.
    pub results: Vec<PathBuf>,
    pub index: Option<PathBuf>,
}

impl Project {
    // @req SCS-CLI-002
    pub fn load(flags: &ProjectFlags) -> Result<Self> {
        let root = root(flags)?;
        let mut layers = Layers::load(&root)?;
        let languages = layers.many("language", &flags.language)?;
        Ok(Self {
            requirements: layers.path("requirements", &flags.requirements)?,
            tasks: layers.path("tasks", &flags.tasks)?,
            sources: layers.paths("source", &flags.source)?,
            tests: layers.paths("tests", &flags.tests)?,
            exclude: layers.many("exclude", &flags.exclude)?,
            test_globs: layers.many("test-glob", &flags.test_glob)?,
            languages: languages
                .into_iter()
                .map(|LanguageOverride(extension, language)| (extension, language))
                .collect(),
            results: layers
                .many("results", &flags.results)?
                .into_iter()
                .map(|glob| anchor_glob(&root, glob))
                .collect(),
            index: layers.destination("index", &flags.index)?,
            root,
        })
    }
}

/// The folder that an option names, else that of requirements which lie outside the current one,
/// else the current one.
pub fn root(flags: &ProjectFlags) -> Result<PathBuf> {
    let mut layers = Layers::default();
    if let Some(root) = layers.one("root", flags.root.clone())? {
        return Ok(absolute(&root));
    }
    let current = std::env::current_dir()
        .map_err(|error| Diagnostic::new(format_args!("no current folder: {error}")))?;
    let requirements =
        layers.one("requirements", flags.requirements.clone())?.map(|path| absolute(&path));
    let is_outside =
        |folder: &&Path| AbsPath::resolve(folder).is_ok_and(|real| !real.starts_with(&current));
    Ok(requirements
        .as_deref()
        .and_then(Path::parent)
        .filter(is_outside)
        .map_or(current.clone(), Path::to_owned))
}

/// A glob starts at the root, unless its first part exists only in the current folder.
fn anchor_glob(root: &Path, glob: PathBuf) -> PathBuf {
    let start = glob.components().find(|part| matches!(part, Component::Normal(_)));
    let first: PathBuf =
        glob.components().take_while(|&part| Some(part) != start).chain(start).collect();
    if first.exists() && !root.join(&first).exists() { absolute(&glob) } else { glob }
}
