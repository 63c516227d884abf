//! The gates, with the baseline that they may need.

use std::path::Path;
use std::time::SystemTime;

use crate::config::Gates;
use crate::config::flags::GateFlags;
use crate::file::{Stamp, read_whole};
use crate::model::{Diagnostic, Overview, ProjectVerdict, Report, Result};
use crate::report::gates::{self, Verdict};
use crate::report::{Baseline, summary};

const MAX_BASELINE_BYTES: u64 = 1 << 30;

pub struct Gating {
    pub gates: Gates,
    baseline: Option<Baseline>,
}

impl Gating {
    pub fn load(gates: Gates) -> Result<Self> {
        Ok(Self { baseline: gates.baseline.as_deref().map(read_baseline).transpose()?, gates })
    }

    /// Adds to `report` what only the baseline knows, and applies the gates.
    pub fn judge(&self, report: &mut Report) -> Verdict {
        if let Some(baseline) = &self.baseline {
            baseline.add_removed(report);
        }
        gates::judge(report, &self.gates, self.baseline.as_ref())
    }
}

fn read_baseline(path: &Path) -> Result<Baseline> {
    let current = std::env::current_dir().unwrap_or_default();
    let file = path.strip_prefix(current).unwrap_or(path).display().to_string();
    let bytes = read_whole(path, MAX_BASELINE_BYTES).map_err(|error| {
        Diagnostic::in_file(&file, format_args!("cannot read the baseline: {error}"))
    })?;
    Ok(Baseline::parse(&file, &bytes)?)
}

// @req SCS-API-011
pub fn project_verdict(root: &Path, reasons: Vec<String>) -> ProjectVerdict {
    let project = root.file_name().unwrap_or(root.as_os_str()).to_string_lossy().into();
    ProjectVerdict { project, passes: reasons.is_empty(), reasons }
}

/// The gates of `scan --strict` for a live index, including those from variables and the config
/// file. An error says in words what would stop that scan before its gates.
pub struct StrictGates(Result<Gates, String>);

impl StrictGates {
    /// `broken` is the error of an input.
    pub fn load(root: &Path, broken: Option<&str>) -> Self {
        let flags = GateFlags { strict: true, ..GateFlags::default() };
        Self(match broken {
            Some(error) => Err(error.into()),
            None => Gates::load(root, &flags).map_err(|error| error.to_string()),
        })
    }

    /// A value that changes whenever the verdict on one report could. `None` if the baseline is
    /// missing, or too new for its stamp to tell.
    // @req SCS-PERF-005
    pub fn state(&self) -> Option<String> {
        let baseline = match self.0.as_ref().ok().and_then(|gates| gates.baseline.as_ref()) {
            Some(path) => Some(Stamp::at(path, SystemTime::now())?),
            None => None,
        };
        Some(format!("{:?} {baseline:?}", self.0))
    }

    /// Reads the baseline. An error has one reason for each line.
    pub fn gating(self) -> Result<Gating, Vec<String>> {
        let gating =
            self.0.and_then(|gates| Gating::load(gates).map_err(|error| error.to_string()));
        gating.map_err(|error| error.lines().map(String::from).collect())
    }
}

/// The summary of a live index, with its verdict.
// @req SCS-API-013
pub fn overview(report: &mut Report, root: &Path, gates: StrictGates) -> Overview {
    match gates.gating().map(|gating| gating.judge(report)) {
        Ok(verdict) => {
            summary::overview(report, &verdict, project_verdict(root, verdict.reasons()))
        }
        // The error is the cause, and the report is from before it.
        Err(reasons) => Overview {
            headline: "The figures are from before the error.".into(),
            cause: None,
            ..summary::overview(report, &Verdict::default(), project_verdict(root, reasons))
        },
    }
}
