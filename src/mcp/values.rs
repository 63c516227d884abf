//! The parts that several answers share.

use serde_json::{Value, json};

use crate::answers::feature_comment;
use crate::model::{Annotation, Diagnostic, FeatureSuggestion, Requirement};
use crate::report::Finding;
use crate::text::unwrapped;

const LEAVE_ACCEPTING: &str =
    "Only a person may run `sdd-coverage accept`: tell them what to review.";

pub fn warnings(warnings: &[Diagnostic]) -> Value {
    warnings.iter().map(|warning| unwrapped(&warning.to_string())).collect()
}

pub fn brief(requirement: &Requirement) -> Value {
    without_nulls(json!({
        "id": requirement.id,
        "title": unwrapped(&requirement.title),
        "status": requirement.state.map_or(json!(requirement.status), |state| json!(state)),
        "drift": requirement.drift,
        "verification": requirement.verification,
        "flaky": requirement.flaky.then_some(true),
        "execution": requirement.execution,
        "outdated": requirement.outdated.then_some(true),
        "overclaimed": requirement.overclaimed.then_some(true),
        "unreviewed": requirement.unreviewed.then_some(true),
        "brokenLinks": Some(requirement.traits.broken_links.len()).filter(|&count| count > 0),
    }))
}

// @req SCS-LINE-005
pub fn place(annotation: &Annotation) -> Value {
    without_nulls(json!({
        "file": annotation.file,
        "line": annotation.line,
        "symbol": annotation.symbol.as_deref().map(unwrapped),
        "result": annotation.result,
        "flaky": annotation.flaky.then_some(true),
        "linesRun": annotation.lines_run,
        "linesTotal": annotation.lines_total,
    }))
}

/// A proposal, with what an agent needs to judge it. Only a likely feature comes with the `comment`
/// that would set it.
pub fn feature(own: &FeatureSuggestion) -> Value {
    let mut value = json!(own);
    value["examples"] = json!(own.examples);
    if own.likely {
        value["comment"] = feature_comment(&own.feature).into();
    }
    value
}

pub fn finding(finding: &Finding) -> Value {
    without_nulls(json!({
        "kind": finding.kind,
        "at": finding.place(),
        "problem": unwrapped(&finding.problem),
        "advice": advice(finding),
        "count": Some(finding.count).filter(|&count| count > 1),
    }))
}

pub fn advice(finding: &Finding) -> String {
    if asks_to_accept(&finding.advice) {
        format!("Check the code against the text. {LEAVE_ACCEPTING}")
    } else {
        finding.advice.clone()
    }
}

/// `words`, which were written for a person, with a warning if an agent must not follow them.
pub fn for_agent(words: String) -> String {
    if asks_to_accept(&words) { format!("{words} {LEAVE_ACCEPTING}") } else { words }
}

fn asks_to_accept(words: &str) -> bool {
    words.contains("sdd-coverage accept")
}

pub fn without_nulls(mut value: Value) -> Value {
    if let Some(fields) = value.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    value
}
