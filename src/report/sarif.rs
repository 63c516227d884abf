use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::findings::{Finding, findings, heading};
use crate::model::{Fault, Report, Vocabulary};
use crate::text::printable;

const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

// @req SCS-REP-002
pub fn log(report: &Report, prefix: &str) -> Value {
    let rule =
        |&fault: &Fault| json!({ "id": fault, "shortDescription": { "text": heading(fault) } });
    let result = |finding: &Finding| {
        let uri = utf8_percent_encode(&format!("{prefix}{}", finding.file), ENCODED).to_string();
        json!({
            "ruleId": finding.fault,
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
                "rules": Fault::ALL.iter().map(rule).collect::<Vec<_>>(),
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
