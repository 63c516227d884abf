//! The findings as a SARIF 2.1.0 log, for code scanning.

use std::collections::HashMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::forge::{Checkout, ForgeFinding, forge_findings};
use super::overview::waived;
use crate::model::{FindingKind, Fingerprint, Report, Vocabulary};
use crate::report::findings::{explanation, heading};
use crate::report::gates::Verdict;
use crate::text::printable;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
/// GitHub refuses a run with more results than this.
const MAX_RESULTS: usize = 25_000;

// @req SCS-REP-002
pub fn log(report: &Report, checkout: &Checkout, verdict: &Verdict) -> Value {
    let findings = forge_findings(report, checkout, verdict);
    let mut repeats = HashMap::new();
    let results: Vec<_> =
        findings.iter().take(MAX_RESULTS).map(|found| result(found, &mut repeats)).collect();
    let mut run = json!({
        "tool": { "driver": {
            "name": env!("CARGO_PKG_NAME"),
            "version": env!("CARGO_PKG_VERSION"),
            "rules": FindingKind::ALL.iter().copied().map(rule).collect::<Vec<_>>(),
        } },
        "results": results,
    });
    let notification =
        |level, text: &str| json!({ "level": level, "message": { "text": escape(text) } });
    // A waiver is no result, because a forge would open an alert for it.
    // @req SCS-COV-016
    let mut notifications: Vec<_> =
        report.waivers.iter().map(|waiver| notification("note", &waived(waiver))).collect();
    if findings.len() > MAX_RESULTS {
        let text =
            format!("Only the first {MAX_RESULTS} of {} findings are listed.", findings.len());
        notifications.insert(0, notification("warning", &text));
    }
    if !notifications.is_empty() {
        run["invocations"] =
            json!([{ "executionSuccessful": true, "toolExecutionNotifications": notifications }]);
    }
    json!({ "$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run] })
}

fn rule(kind: FindingKind) -> Value {
    let (meaning, help) = explanation(kind);
    json!({
        "id": kind,
        "shortDescription": { "text": heading(kind) },
        "fullDescription": { "text": meaning },
        "help": { "text": help },
    })
}

/// One result. Its fingerprint leaves out the line, so that an alert keeps its identity when code
/// moves.
fn result(
    ForgeFinding { finding, path, level }: &ForgeFinding,
    repeats: &mut HashMap<Fingerprint, u32>,
) -> Value {
    let identity = Fingerprint::of([finding.kind.as_str(), finding.id, path].join("\0"));
    let repeat = repeats.entry(identity).or_default();
    *repeat += 1;
    let uri = utf8_percent_encode(&path.to_string(), ENCODED).to_string();
    let place = json!({ "artifactLocation": { "uri": uri }, "region": { "startLine": finding.line.unwrap_or(1) } });
    json!({
        "ruleId": finding.kind,
        "level": level,
        "message": { "text": escape(&finding.sentences()) },
        "locations": [{ "physicalLocation": place }],
        "partialFingerprints": { "primaryLocationLineHash": format!("{:016x}:{repeat}", identity.0) },
    })
}

/// In a SARIF message, square brackets make a link and braces a placeholder.
// @req SCS-REP-003
fn escape(text: &str) -> String {
    printable(text).replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")
}
