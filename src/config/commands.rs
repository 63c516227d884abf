//! The options of `scan` and of `serve`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use tracing::level_filters::LevelFilter;

use super::flags::{ScanFlags, ServeFlags};
use super::layers::Layers;
use super::project::root;
use crate::model::{Diagnostic, FindingKind, LogFormat, ReportFormat, Result};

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
    pub deny: BTreeSet<FindingKind>,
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
                strict: layers.switch("strict", flags.strict)?,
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
            open: layers.switch("open", flags.open)?,
            warnings: layers.warnings,
        })
    }
}
