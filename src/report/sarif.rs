//! The findings as a SARIF 2.1.0 log, for code scanning.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::findings::{Finding, findings, heading};
use crate::model::{FindingKind, Report, Vocabulary};
use crate::text::printable;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

// @req SCS-REP-002
pub fn log(report: &Report, prefix: &str) -> Value {
    let rule =
        |&kind: &FindingKind| json!({ "id": kind, "shortDescription": { "text": heading(kind) } });
    let result = |finding: &Finding| {
        let uri = utf8_percent_encode(&format!("{prefix}{}", finding.file), ENCODED).to_string();
        json!({
            "ruleId": finding.kind,
            "level": finding.level(),
            "message": { "text": escape(&finding.sentences()) },
            "locations": [{ "physicalLocation": { "artifactLocation": { "uri": uri }, "region": { "startLine": finding.line } } }],
        })
    };
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": {
                "name": env!("CARGO_PKG_NAME"),
                "version": env!("CARGO_PKG_VERSION"),
                "rules": FindingKind::ALL.iter().map(rule).collect::<Vec<_>>(),
            } },
            "results": findings(report).iter().map(result).collect::<Vec<_>>(),
        }],
    })
}

/// In a SARIF message, square brackets make a link and braces a placeholder.
// @req SCS-REP-003
fn escape(text: &str) -> String {
    printable(text).replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")
}
