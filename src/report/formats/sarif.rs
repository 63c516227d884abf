//! The findings as a SARIF 2.1.0 log, for code scanning.

use std::collections::HashMap;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Serialize, Serializer};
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

#[derive(Serialize)]
struct SarifLog<'r> {
    #[serde(rename = "$schema")]
    schema: &'static str,
    runs: [SarifRun<'r>; 1],
    version: &'static str,
}

#[derive(Serialize)]
struct SarifRun<'r> {
    #[serde(skip_serializing_if = "Option::is_none")]
    invocations: Option<[Value; 1]>,
    #[serde(serialize_with = "results")]
    results: Vec<ForgeFinding<'r>>,
    tool: Value,
}

// @req SCS-REP-002
pub fn log<'r>(report: &'r Report, checkout: &Checkout, verdict: &Verdict) -> impl Serialize + 'r {
    let findings = forge_findings(report, checkout, verdict);
    let tool = json!({ "driver": {
        "name": env!("CARGO_PKG_NAME"),
        "version": env!("CARGO_PKG_VERSION"),
        "rules": FindingKind::ALL.iter().copied().map(rule).collect::<Vec<_>>(),
    } });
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
    let invocations = (!notifications.is_empty()).then(|| {
        [json!({ "executionSuccessful": true, "toolExecutionNotifications": notifications })]
    });
    SarifLog {
        schema: "https://json.schemastore.org/sarif-2.1.0.json",
        runs: [SarifRun { invocations, results: findings, tool }],
        version: "2.1.0",
    }
}

/// Writes one result at a time, because a `Value` takes many times the memory of its text.
fn results<S: Serializer>(findings: &[ForgeFinding], serializer: S) -> Result<S::Ok, S::Error> {
    let mut repeats = HashMap::new();
    let listed = findings.iter().take(MAX_RESULTS);
    serializer.collect_seq(listed.map(|found| result(found, &mut repeats)))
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
