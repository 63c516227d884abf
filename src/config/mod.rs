//! Flags, variables and the config file, merged into one checked value for each purpose.

pub mod flags;
mod layers;
mod values;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tracing::level_filters::LevelFilter;

pub use layers::CONFIG_FILE;

use flags::{ProjectFlags, ScanFlags, ServeFlags};
use layers::{Layers, absolute};
use values::{LanguageOverride, Switch};

use crate::extract::Language;
use crate::model::{Diagnostic, Fault, LogFormat, ReportFormat, Result};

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
        |folder: &&Path| folder.canonicalize().is_ok_and(|real| !real.starts_with(&current));
    Ok(requirements
        .as_deref()
        .and_then(Path::parent)
        .filter(is_outside)
        .map_or(current.clone(), Path::to_owned))
}

/// A glob starts at the root, unless its first part exists only in the current folder.
fn anchor_glob(root: &Path, glob: PathBuf) -> PathBuf {
    let start = glob.components().find(|part| matches!(part, std::path::Component::Normal(_)));
    let first: PathBuf =
        glob.components().take_while(|&part| Some(part) != start).chain(start).collect();
    if first.exists() && !root.join(&first).exists() { absolute(&glob) } else { glob }
}

/// What `scan` does with its result.
pub struct Scan {
    pub format: ReportFormat,
    pub output: Option<PathBuf>,
    pub gates: Gates,
    pub baseline: Option<PathBuf>,
}

#[derive(Default)]
pub struct Gates {
    pub strict: bool,
    pub deny: BTreeSet<Fault>,
    pub min_coverage: Option<f64>,
}

impl Scan {
    pub fn load(flags: &ScanFlags) -> Result<Self> {
        let mut layers = Layers::load(&root(&flags.project.merged())?)?;
        Ok(Self {
            format: layers.one("format", flags.format)?.unwrap_or_default(),
            output: layers.destination("output", &flags.output)?,
            baseline: layers.path("baseline", &flags.baseline)?,
            gates: Gates {
                strict: switch(&mut layers, "strict", flags.strict)?,
                deny: layers.many("deny", &flags.deny)?.into_iter().collect(),
                min_coverage: layers
                    .one("min-coverage", flags.min_coverage)?
                    .map(|percentage| percentage.0),
            },
        })
    }
}

/// How the daemon runs. Unlike the project, this is read once.
pub struct Serve {
    pub host: String,
    pub port: u16,
    pub poll: Option<Duration>,
    pub cors_origins: Vec<String>,
    pub log_format: LogFormat,
    pub log_level: LevelFilter,
    pub open: bool,
    pub warnings: Vec<Diagnostic>,
}

impl Serve {
    pub fn load(flags: &ServeFlags) -> Result<Self> {
        let mut layers = Layers::load(&root(&flags.project.merged())?)?;
        let poll = layers.one("poll", flags.poll)?.unwrap_or(30);
        Ok(Self {
            host: layers.one("host", flags.host.clone())?.unwrap_or_else(|| "127.0.0.1".into()),
            port: layers.one("port", flags.port)?.unwrap_or(4010),
            poll: (poll > 0).then(|| Duration::from_secs(poll.into())),
            cors_origins: layers
                .many("cors-origin", &flags.cors_origin)?
                .into_iter()
                .map(|origin| origin.0)
                .collect(),
            log_format: layers.one("log-format", flags.log_format)?.unwrap_or_default(),
            log_level: layers
                .one("log-level", flags.log_level)?
                .map_or(LevelFilter::INFO, |level| level.0),
            open: switch(&mut layers, "open", flags.open)?,
            warnings: layers.warnings,
        })
    }
}

fn switch(layers: &mut Layers, key: &str, flag: bool) -> Result<bool> {
    Ok(layers.one(key, flag.then_some(Switch(true)))?.is_some_and(|switch| switch.0))
}
