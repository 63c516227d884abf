//! The answer of each tool. An answer must fit a model's context, so long lists and texts are cut,
//! and the answer says so.

use std::path::Path;

use serde_json::{Value, json};

use crate::answers::{self, BadParameter, Comparison, Gating, Parameters, Scanned};
use crate::config::flags::{GateFlags, ProjectFlags};
use crate::config::{self, Gates};
use crate::index::{IndexError, Location};
use crate::indexer::Settings;
use crate::model::{
    self, Annotation, AnnotationType, Diagnostic, Error, Page, ReportDetail, Requirement,
    RequirementFilter, Sort,
};
use crate::paths::{AbsPath, RelPath};
use crate::report::{self, Finding, describe};
use crate::text::{shortened, unwrapped};

pub const PAGE: u32 = 25;
pub const MAX_PAGE: u32 = 100;
const MAX_ITEMS: usize = 20;
const MAX_PROBLEMS: usize = 10;
const MAX_LINE_BYTES: usize = 400;
const MAX_TEXT_BYTES: usize = 6000;
const LEAVE_ACCEPTING: &str =
    "Only a person may run `sdd-coverage accept`: tell them what to review.";

pub type ToolAnswer = Result<Value, ToolError>;

/// Why a call has no answer, in words that the model can act on.
pub struct ToolError(pub String);

pub struct Tools {
    scanned: Scanned,
    gates: GateFlags,
}

// @req SCS-AGENT-001
impl Tools {
    pub fn new(mut flags: ProjectFlags, gates: GateFlags) -> model::Result<Self> {
        flags.root = Some(config::root(&flags)?);
        Ok(Self { scanned: Scanned::empty(Settings::Flags(flags), Location::Memory)?, gates })
    }

    pub fn refresh(&mut self) -> Result<(), ToolError> {
        self.scanned.refresh(&mut |_| {}).map_err(|error| {
            ToolError(format!(
                "The project cannot be scanned, so no gate passes. Mend this first:\n{}",
                ToolError::from(error).0
            ))
        })
    }

    pub fn status(&self, _: &Parameters) -> ToolAnswer {
        let root = &self.scanned.workspace()?.project.root;
        let gates = Some(Gates::load(root, &self.gates)?).filter(|gates| !gates.is_empty());
        let mut report = self.scanned.report(ReportDetail::Findings)?;
        let verdict = Gating::load(gates.unwrap_or_else(Gates::strict))?.judge(&mut report);
        let mut findings = report::findings(&report);
        findings.sort_by_cached_key(|finding| (!verdict.is_due_to(finding), !finding.is_severe()));
        let verdict = answers::project_verdict(root, verdict.reasons());
        let next = match (verdict.passes, findings.is_empty()) {
            (true, true) => "Nothing is left to do.",
            (true, false) => "The gates pass. The findings are open work, which they allow.",
            (false, _) => {
                "Mend the findings, then call status again. get_requirement tells more of one, and list_requirements lists them all."
            }
        };
        Ok(json!({
            "project": verdict.project,
            "passes": verdict.passes,
            "reasons": some(verdict.reasons.iter().map(|reason| line(reason)), MAX_PROBLEMS),
            "stats": report.stats,
            "findings": some(findings.iter().map(finding), MAX_PROBLEMS),
            "warnings": warnings(&report.warnings),
            "next": next,
        }))
    }

    pub fn list_requirements(&self, parameters: &Parameters) -> ToolAnswer {
        let Page { limit, offset } = parameters.page()?;
        let page = Page { limit: Some(limit.unwrap_or(PAGE).clamp(1, MAX_PAGE)), offset };
        let mut listed = Vec::new();
        let filter = parameters.requirement_filter()?;
        let take = |found| listed.push(brief(&found));
        let total = self.scanned.reader().requirements(&filter, parameters.sort()?, page, take)?;
        let next_offset =
            Some(u64::from(offset) + listed.len() as u64).filter(|&next| next < total);
        let next = match next_offset {
            Some(offset) => {
                format!("Call again with offset {offset} for more, or get_requirement for one.")
            }
            None if total == 0 => "Nothing matches. Try fewer filters.".into(),
            None => "Call get_requirement for the text, code and tests of one.".into(),
        };
        Ok(
            json!({ "total": total, "requirements": listed, "nextOffset": next_offset, "next": next }),
        )
    }

    pub fn get_requirement(&self, parameters: &Parameters) -> ToolAnswer {
        let id: String = parameters.one("id")?.unwrap_or_default();
        let reader = self.scanned.reader();
        let Some(detail) = reader.requirement(&id)? else {
            return Err(Error(answers::unknown(reader, &id)?).into());
        };
        let own = &detail.requirement;
        let mut parents = Vec::new();
        for parent in &own.traits.parents {
            parents.extend(reader.requirement_alone(parent)?.as_ref().map(brief));
        }
        let mut children = Vec::new();
        let below = RequirementFilter { parent: Some(id), ..RequirementFilter::default() };
        reader
            .requirements(&below, Sort::default(), Page::default(), |child| children.push(child))?;
        let places = |kind| {
            let annotations = detail.annotations.iter().filter(|found| found.kind == kind);
            some(annotations.map(place).collect::<Vec<_>>(), MAX_ITEMS)
        };
        let failures = own.failures.iter().map(
            |failure| json!({ "name": line(&failure.name), "message": line(&failure.message) }),
        );
        let tasks = detail.tasks.iter().map(
            |task| json!({ "id": task.id, "title": line(&task.title), "status": task.status }),
        );
        let fields =
            own.traits.fields.iter().map(|(name, value)| line(&format!("{name}: {value}")));
        let findings = report::gaps_of(&detail, &children);
        let next = match findings.first() {
            Some(first) => advice(first),
            None if own.state.is_some() => "It is not counted, and needs nothing.".into(),
            None => "It has what it needs. Keep its annotations on the code when you change that."
                .into(),
        };
        let mut answer = brief(own);
        let rest = [
            ("text", shortened(&own.description, MAX_TEXT_BYTES).into()),
            ("definedAt", format!("{}:{}", own.file, own.line).into()),
            ("needs", json!(own.traits.needs())),
            ("fields", some(fields, MAX_ITEMS)),
            ("parents", some(parents, MAX_ITEMS)),
            ("children", some(children.iter().map(brief), MAX_ITEMS)),
            ("code", places(AnnotationType::Impl)),
            ("tests", places(AnnotationType::Test)),
            ("failures", some(failures, MAX_PROBLEMS)),
            ("tasks", some(tasks, MAX_ITEMS)),
            ("findings", some(findings.iter().map(finding), MAX_PROBLEMS)),
            ("next", next.into()),
        ];
        for (key, value) in rest {
            answer[key] = value;
        }
        Ok(answer)
    }

    pub fn get_file(&self, parameters: &Parameters) -> ToolAnswer {
        let given: String = parameters.one("path")?.unwrap_or_default();
        let (reader, workspace) = (self.scanned.reader(), self.scanned.workspace()?);
        let name = match Path::new(&given) {
            path if path.is_absolute() => workspace.locate(&AbsPath::of_entry(path)).name,
            _ => RelPath::parse(&given),
        };
        let detail = answers::file_detail(reader, workspace, &name)?.ok_or_else(|| {
            ToolError(format!(
                "{} is not a scanned source file. Give its path from the project's root.",
                line(&given)
            ))
        })?;
        let mut annotations = Vec::new();
        for found in reader.annotations_in(&name)? {
            let requirement = reader.requirement_alone(&found.req_id)?;
            let mut entry = requirement.as_ref().map_or_else(
                || json!({ "id": line(&found.req_id), "orphan": true, "suggestion": found.link.suggestion }),
                brief,
            );
            entry["annotation"] = place(&found);
            entry["type"] = json!(found.kind);
            annotations.push(entry);
        }
        let next = if detail.file.orphans > 0 {
            "Correct the ids of the orphans."
        } else if annotations.is_empty() {
            "No requirement accounts for this file. If it implements one, put `@req` and its id in a comment on that code."
        } else {
            "Call get_requirement before you change an annotated item, and impact afterwards."
        };
        let untraced = detail.untraced.map(|items| {
            let items = items
                .iter()
                .map(|item| json!({ "symbol": line(&item.symbol), "line": item.lines.first_line }));
            some(items, 2 * MAX_ITEMS)
        });
        Ok(
            json!({ "path": detail.file.path, "annotations": some(annotations, 2 * MAX_ITEMS), "untraced": untraced, "next": next }),
        )
    }

    pub fn impact(&self, parameters: &Parameters) -> ToolAnswer {
        let since = parameters.one("since")?.unwrap_or_else(|| "HEAD".to_owned());
        let comparison = Comparison::new(&self.scanned.workspace()?.project, &since, &mut |_| {})?;
        let impact = comparison.impact();
        let requirements = impact.requirements.iter().map(|affected| {
            let items = some(affected.items().iter().map(|item| line(item)), MAX_PROBLEMS / 2);
            json!({ "id": affected.id, "title": line(affected.title), "changes": affected.changes, "items": items })
        });
        let next = if impact.requirements.is_empty() {
            "No requirement is affected."
        } else {
            "Check each against its text with get_requirement, and run the tests."
        };
        Ok(json!({
            "since": since,
            "total": impact.requirements.len(),
            "requirements": some(requirements, 2 * MAX_ITEMS),
            "tests": some(impact.tests.iter().map(|test| line(&describe(test))), 2 * MAX_ITEMS),
            "warnings": warnings(&impact.warnings),
            "next": next,
        }))
    }
}

/// The first `limit` of `items`, followed by `{"more": N}` if any were left out.
fn some(
    items: impl IntoIterator<Item = Value, IntoIter: ExactSizeIterator>,
    limit: usize,
) -> Value {
    let items = items.into_iter();
    let more = items.len().saturating_sub(limit);
    items.take(limit).chain((more > 0).then(|| json!({ "more": more }))).collect()
}

fn line(text: &str) -> Value {
    shortened(&unwrapped(text), MAX_LINE_BYTES).into()
}

fn warnings(warnings: &[Diagnostic]) -> Value {
    some(warnings.iter().map(|warning| line(&warning.to_string())), MAX_PROBLEMS)
}

fn brief(requirement: &Requirement) -> Value {
    without_nulls(json!({
        "id": requirement.id,
        "title": line(&requirement.title),
        "status": requirement.state.map_or(json!(requirement.status), |state| json!(state)),
        "drift": requirement.drift,
        "verification": requirement.verification,
        "overclaimed": requirement.overclaimed.then_some(true),
        "unreviewed": requirement.unreviewed.then_some(true),
        "brokenLinks": Some(requirement.traits.broken_links.len()).filter(|&count| count > 0),
    }))
}

fn place(Annotation { file, line: number, symbol, result, .. }: &Annotation) -> Value {
    without_nulls(
        json!({ "file": file, "line": number, "symbol": symbol.as_deref().map(line), "result": result }),
    )
}

fn finding(finding: &Finding) -> Value {
    json!({ "kind": finding.kind, "at": finding.place(), "problem": line(&finding.problem), "advice": advice(finding) })
}

fn advice(finding: &Finding) -> String {
    if finding.advice.contains("sdd-coverage accept") {
        format!("Check the code against the text. {LEAVE_ACCEPTING}")
    } else {
        shortened(&finding.advice, MAX_LINE_BYTES)
    }
}

fn without_nulls(mut value: Value) -> Value {
    if let Some(fields) = value.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    value
}

impl From<Error> for ToolError {
    fn from(error: Error) -> Self {
        Self(shortened(&error.to_string(), MAX_TEXT_BYTES))
    }
}

impl From<IndexError> for ToolError {
    fn from(error: IndexError) -> Self {
        Self(error.to_string())
    }
}

impl From<BadParameter> for ToolError {
    fn from(BadParameter(message): BadParameter) -> Self {
        Self(message)
    }
}
