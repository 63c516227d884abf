//! The tools that say what is wrong with the project as a whole.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::tools::{ToolAnswer, ToolError, Tools, next_offset, page_of};
use super::values::{finding, for_agent, warnings};
use crate::answers::{self, Gating, Parameters};
use crate::config::Gates;
use crate::model::{Diagnostic, Error, FindingKind, Report, ReportDetail};
use crate::paths::is_within;
use crate::report::gates::Verdict;
use crate::report::{self, Finding, summary};
use crate::text::unwrapped;

// @req SCS-AGENT-002
impl Tools {
    // @req SCS-AGENT-001
    pub fn status(&mut self, _: &Parameters) -> ToolAnswer {
        let (report, verdict) = self.judged()?;
        let findings = most_urgent_first(&report, &verdict);
        let cause = summary::main_cause(&report, &findings, &verdict).map(for_agent);
        let root = &self.scanned.workspace()?.project.root;
        let verdict = answers::project_verdict(root, verdict.reasons());
        let next = match (verdict.passes, findings.iter().any(is_unlinked)) {
            _ if verdict.passes && findings.is_empty() => "Nothing is left to do.",
            (true, _) => "The gates pass. The findings are open work, which they allow.",
            (false, true) => {
                "Call suggest for the likely code and tests of what is not linked, list_findings for the rest, and doctor if the figures look wrong. Then call status again."
            }
            (false, false) => {
                "Mend the findings, then call status again. list_findings lists them by kind or file."
            }
        };
        Ok(json!({
            "cause": cause,
            "kinds": kinds(&findings),
            "project": verdict.project,
            "passes": verdict.passes,
            "reasons": Vec::from_iter(verdict.reasons.iter().map(|reason| unwrapped(reason))),
            "stats": report.stats,
            "waivers": report.waivers,
            "findings": Vec::from_iter(findings.iter().map(finding)),
            "warnings": warnings(&report.warnings),
            "next": next,
        }))
    }

    pub fn list_findings(&mut self, parameters: &Parameters) -> ToolAnswer {
        let kinds: Vec<FindingKind> = parameters.many("kind")?;
        let within =
            parameters.one::<String>("file")?.map(|given| self.name_of(&given)).transpose()?;
        if let Some(name) = &within
            && !self.scanned.workspace()?.file(name).path.exists()
        {
            return Err(Error::from(Diagnostic::in_file(name, "no such file or folder")).into());
        }
        let (limit, offset) = page_of(parameters)?;
        let (report, verdict) = self.judged()?;
        let mut findings = most_urgent_first(&report, &verdict);
        findings.retain(|own| {
            (kinds.is_empty() || kinds.contains(&own.kind))
                && within.as_ref().is_none_or(|within| is_within(own.file, within))
        });
        let listed: Vec<_> =
            findings.iter().skip(offset as usize).take(limit as usize).map(finding).collect();
        let next_offset = next_offset(offset, listed.len(), findings.len() as u64);
        let next = match next_offset {
            Some(offset) => format!("Call again with offset {offset} for more."),
            None if findings.is_empty() => "Nothing matches.".into(),
            None => "That is all. Mend them, then call status.".into(),
        };
        Ok(
            json!({ "total": findings.len(), "findings": listed, "nextOffset": next_offset, "next": next }),
        )
    }

    pub fn doctor(&mut self, _: &Parameters) -> ToolAnswer {
        let (report, diagnosis) = answers::diagnose(&self.scanned, &mut |_| {})?;
        let mut answer = json!(diagnosis);
        answer["warnings"] = warnings(&report.warnings);
        answer["next"] = "Each option that is named here is also a key of .sdd-coverage.yaml. Ask a person before you change what is counted.".into();
        Ok(answer)
    }

    /// The report, and what the project's gates make of it. With no gate set, they are `--strict`.
    fn judged(&self) -> Result<(Report, Verdict), ToolError> {
        let root = &self.scanned.workspace()?.project.root;
        let gates = Some(Gates::load(root, &self.gates)?).filter(|gates| !gates.is_empty());
        let mut report = self.scanned.report(ReportDetail::Findings)?;
        let verdict = Gating::load(gates.unwrap_or_else(Gates::strict))?.judge(&mut report);
        Ok((report, verdict))
    }
}

fn most_urgent_first<'r>(report: &'r Report, verdict: &Verdict) -> Vec<Finding<'r>> {
    let mut findings = report::findings(report);
    findings.sort_by_cached_key(|finding| (!verdict.is_due_to(finding), !finding.is_severe()));
    findings
}

fn is_unlinked(finding: &Finding) -> bool {
    finding.is_ambiguous || matches!(finding.kind, FindingKind::Missing | FindingKind::Partial)
}

/// Each kind of finding, with its count and its first place.
fn kinds(findings: &[Finding]) -> Value {
    let mut by_kind = BTreeMap::new();
    for finding in findings {
        by_kind.entry(finding.kind).or_insert((0, finding)).0 += finding.count;
    }
    let row = |(kind, (count, first)): (_, (u64, &Finding))| {
        let problem = unwrapped(first.brief.as_ref().unwrap_or(&first.problem));
        json!({ "kind": kind, "count": count, "at": first.place(), "problem": problem })
    };
    by_kind.into_iter().map(row).collect()
}
