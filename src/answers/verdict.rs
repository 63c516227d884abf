//! The gates, with the baseline that they may need.

use std::path::Path;

use crate::config::Gates;
use crate::config::flags::GateFlags;
use crate::file::read_whole;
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

    /// The gates of `scan --strict` in `root`, including those from variables and the config file.
    pub fn strict(root: &Path) -> Result<Self> {
        Self::load(Gates::load(root, &GateFlags { strict: true, ..GateFlags::default() })?)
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

/// Applies the gates of `scan --strict` to the report of a live index. `broken` is the error of an
/// input, which would stop that scan before its gates. An error gives the reasons in words.
pub fn judge_strictly(
    report: &mut Report,
    root: &Path,
    broken: Option<&str>,
) -> Result<Verdict, Vec<String>> {
    let gating = match broken {
        Some(error) => Err(error.to_owned()),
        None => Gating::strict(root).map_err(|error| error.to_string()),
    };
    Ok(gating.map_err(|error| Vec::from_iter(error.lines().map(String::from)))?.judge(report))
}

/// The summary of a live index, with the verdict of `judge_strictly`.
// @req SCS-API-013
pub fn overview(report: &mut Report, root: &Path, broken: Option<&str>) -> Overview {
    match judge_strictly(report, root, broken) {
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
