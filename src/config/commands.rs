//! The options of `scan` and of `serve`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tracing::level_filters::LevelFilter;

use super::flags::{GateFlags, ScanFlags, ServeFlags};
use super::layers::Layers;
use super::project::root;
use super::token::AccessToken;
use crate::model::{Diagnostic, FindingKind, LogFormat, ReportFormat, Result};

/// What `scan` does with its result.
pub struct Scan {
    pub format: ReportFormat,
    pub output: Option<PathBuf>,
    pub gates: Gates,
}

#[derive(Debug, Default, PartialEq)]
pub struct Gates {
    pub strict: bool,
    pub deny: BTreeSet<FindingKind>,
    pub min_coverage: Option<f64>,
    pub baseline: Option<PathBuf>,
}

impl Scan {
    /// `is_terminal` says whether standard output is one.
    // @req SCS-REP-005
    pub fn load(flags: &ScanFlags, is_terminal: bool) -> Result<Self> {
        let root = root(&flags.project.merged())?;
        let mut layers = Layers::load(&root)?;
        let output = layers.destination("output", &flags.output)?;
        let usual = if is_terminal && output.is_none() {
            ReportFormat::Summary
        } else {
            ReportFormat::Text
        };
        Ok(Self {
            format: layers.one("format", flags.format)?.unwrap_or(usual),
            output,
            gates: Gates::load(&root, &flags.gates)?,
        })
    }
}

impl Gates {
    pub fn load(root: &Path, flags: &GateFlags) -> Result<Self> {
        let mut layers = Layers::load(root)?;
        Ok(Self {
            strict: layers.switch("strict", flags.strict)?,
            deny: layers.many("deny", &flags.deny)?.into_iter().collect(),
            min_coverage: layers
                .one("min-coverage", flags.min_coverage)?
                .map(|percentage| percentage.0),
            baseline: layers.path("baseline", &flags.baseline)?,
        })
    }

    pub fn strict() -> Self {
        Self { strict: true, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// How the daemon runs. Unlike the project's options, these are read only once.
pub struct Serve {
    pub host: String,
    pub port: u16,
    pub poll: Option<Duration>,
    pub cors_origins: Vec<String>,
    pub token: Option<AccessToken>,
    pub allowed_hosts: Vec<String>,
    /// Those of `cors_origins` and `allowed_hosts` that the config file gave.
    pub admitted_by_project: Vec<String>,
    pub log_format: LogFormat,
    pub log_level: LevelFilter,
    pub open: bool,
    pub warnings: Vec<Diagnostic>,
}

impl Serve {
    pub fn load(flags: &ServeFlags) -> Result<Self> {
        let mut layers = Layers::load(&root(&flags.project.merged())?)?;
        let poll = layers.one("poll", flags.poll)?.unwrap_or(30);
        let origins = layers.many("cors-origin", &flags.cors_origin)?;
        let cors_origins: Vec<_> = origins.into_iter().map(|origin| origin.0).collect();
        let allowed_hosts = layers.many("allow-host", &flags.allow_host)?;
        let mut admitted_by_project = Vec::new();
        if !layers.is_from_user("cors-origin", !flags.cors_origin.is_empty()) {
            admitted_by_project.extend_from_slice(&cors_origins);
        }
        if !layers.is_from_user("allow-host", !flags.allow_host.is_empty()) {
            admitted_by_project.extend_from_slice(&allowed_hosts);
        }
        Ok(Self {
            host: layers.one("host", flags.host.clone())?.unwrap_or_else(|| "127.0.0.1".into()),
            port: layers.one("port", flags.port)?.unwrap_or(4010),
            poll: (poll > 0).then(|| Duration::from_secs(poll.into())),
            cors_origins,
            token: AccessToken::load(&mut layers, &flags.token_file)?,
            allowed_hosts,
            admitted_by_project,
            log_format: layers.one("log-format", flags.log_format)?.unwrap_or_default(),
            log_level: layers
                .one("log-level", flags.log_level)?
                .map_or(LevelFilter::INFO, |level| level.0),
            open: layers.switch("open", flags.open)?,
            warnings: layers.warnings,
        })
    }
}
