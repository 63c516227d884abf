//! The tools about one requirement, one file or one change, and what all tools share.

use std::path::Path;

use serde_json::{Value, json};

use super::paging::MAX_TEXT_BYTES;
use super::values::{advice, brief, feature, finding, place, warnings, without_nulls};
use crate::answers::{self, BadParameter, Comparison, Parameters, Scanned};
use crate::config;
use crate::config::flags::{GateFlags, ProjectFlags};
use crate::index::{IndexError, Location};
use crate::indexer::Settings;
use crate::model::{
    self, Annotation, AnnotationType, Error, FeatureSuggestion, Page, RequirementFilter, Sort,
};
use crate::paths::{AbsPath, RelPath};
use crate::report::{self, describe};
use crate::suggest::Adviser;
use crate::text::{shortened, unwrapped};

pub const PAGE: u32 = 25;
pub const MAX_PAGE: u32 = 100;

pub type ToolAnswer = Result<Value, ToolError>;

/// Why a call has no answer, in words that the model can act on.
pub struct ToolError(pub String);

pub struct Tools {
    pub(super) scanned: Scanned,
    pub(super) gates: GateFlags,
    pub(super) adviser: Adviser,
}

// @req SCS-AGENT-001
impl Tools {
    pub fn new(mut flags: ProjectFlags, gates: GateFlags) -> model::Result<Self> {
        flags.root = Some(config::root(&flags)?);
        let scanned = Scanned::empty(Settings::Flags(flags), Location::Memory)?;
        Ok(Self { scanned, gates, adviser: Adviser::default() })
    }

    pub fn refresh(&mut self) -> Result<(), ToolError> {
        self.scanned.refresh(&mut |_| {}).map_err(|error| {
            ToolError(format!(
                "The project cannot be scanned, so no gate passes. Mend this first:\n{}",
                ToolError::from(error).0
            ))
        })
    }

    pub fn list_requirements(&mut self, parameters: &Parameters) -> ToolAnswer {
        let (limit, offset) = page_of(parameters)?;
        let page = Page { limit: Some(limit), offset };
        let mut listed = Vec::new();
        let filter = parameters.requirement_filter()?;
        let take = |found| listed.push(brief(&found));
        let total = self.scanned.reader().requirements(&filter, parameters.sort()?, page, take)?;
        let next_offset = next_offset(offset, listed.len(), total);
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

    pub fn get_requirement(&mut self, parameters: &Parameters) -> ToolAnswer {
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
            annotations.map(place).collect()
        };
        let failures = own.failures.iter().map(
            |failure| json!({ "name": unwrapped(&failure.name), "message": unwrapped(&failure.message) }),
        );
        let tasks = detail.tasks.iter().map(
            |task| json!({ "id": task.id, "title": unwrapped(&task.title), "status": task.status }),
        );
        let fields =
            own.traits.fields.iter().map(|(name, value)| unwrapped(&format!("{name}: {value}")));
        let findings = report::gaps_of(&detail, &children);
        let next = match findings.first() {
            Some(first) if own.lacks_a_link() => {
                format!("{} suggest finds the likely places.", advice(first))
            }
            Some(first) => advice(first),
            None if own.state.is_some() => "It is not counted, so nothing is to be done.".into(),
            None => "It has what it needs. Keep its annotations on the code when you change that."
                .into(),
        };
        let mut answer = brief(own);
        let rest = [
            ("text", own.description.as_str().into()),
            ("definedAt", format!("{}:{}", own.file, own.line).into()),
            ("needs", json!(own.traits.needs())),
            ("neededKinds", json!(own.traits.needed_kinds)),
            ("lackingKinds", json!(own.lacking_kinds)),
            ("waived", json!(own.traits.waived)),
            ("fields", fields.collect()),
            ("parents", parents.into()),
            ("children", children.iter().map(brief).collect()),
            ("code", places(AnnotationType::Impl)),
            ("tests", places(AnnotationType::Test)),
            ("failures", failures.collect()),
            ("tasks", tasks.collect()),
            ("findings", findings.iter().map(finding).collect()),
            ("next", next.into()),
        ];
        for (key, value) in rest {
            answer[key] = value;
        }
        Ok(answer)
    }

    // @req SCS-AGENT-002
    pub fn get_file(&mut self, parameters: &Parameters) -> ToolAnswer {
        let given: String = parameters.one("path")?.unwrap_or_default();
        let name = self.name_of(&given)?;
        let project = self.scanned.view()?;
        let detail = answers::file_detail(project.reader, project.sources.workspace, &name)?
            .ok_or_else(|| {
                ToolError(format!(
                    "{} is not a scanned source file. Give its path from the project's root.",
                    shortened(&unwrapped(&given), MAX_TEXT_BYTES)
                ))
            })?;
        let found = project.reader.annotations_in(&name)?;
        let proposal = if found.iter().any(|own| !own.candidates.is_empty()) {
            self.adviser.features(project, |own| own.file == *name)?.pop()
        } else {
            None
        };
        let annotations = found.iter().map(|own| self.annotation(own, proposal.as_ref()));
        let annotations = annotations.collect::<Result<Vec<_>, _>>()?;
        let next = if proposal.as_ref().is_some_and(|own| own.likely) {
            "Some references are ambiguous. If `feature` is right, put its `comment` in a comment in the file. Otherwise write each as one of its `candidates`."
        } else if proposal.is_some() {
            "Some references are ambiguous, and no one feature fits the file. Write each as one of its `candidates`, but only if that one is right."
        } else if detail.file.orphans > 0 {
            "Correct the ids of the orphans."
        } else if annotations.is_empty() {
            "No requirement accounts for this file. If it implements one, put `@req` and its id in a comment on that code."
        } else {
            "Call get_requirement before you change an annotated item, and impact afterwards."
        };
        let untraced = detail.untraced.map(|items| {
            Vec::from_iter(items.iter().map(
                |item| json!({ "symbol": unwrapped(&item.symbol), "line": item.lines.first_line }),
            ))
        });
        let mut answer = json!({ "path": detail.file.path, "annotations": annotations, "untraced": untraced, "next": next });
        if let Some(lines) = detail.unrun_lines {
            answer["unrunLines"] = json!(lines);
        }
        if let Some(proposal) = &proposal {
            answer["feature"] = feature(proposal);
        }
        Ok(answer)
    }

    /// An annotation with its requirement. An ambiguous one has its candidates instead, with those
    /// of the likeliest feature first.
    fn annotation(&self, found: &Annotation, proposal: Option<&FeatureSuggestion>) -> ToolAnswer {
        let reader = self.scanned.reader();
        let mut entry = match reader.requirement_alone(&found.req_id)? {
            Some(requirement) => brief(&requirement),
            None => {
                json!({ "id": found.req_id, "orphan": true, "suggestion": found.link.suggestion })
            }
        };
        if let Some(proposal) = proposal
            && !found.candidates.is_empty()
        {
            let mut candidates = Vec::new();
            for id in proposal.likeliest_first(&found.candidates) {
                let title = reader.requirement_alone(id)?.map(|own| unwrapped(&own.title));
                candidates.push(without_nulls(json!({ "id": id, "title": title })));
            }
            entry["ambiguous"] = true.into();
            entry["candidates"] = candidates.into();
        }
        entry["annotation"] = place(found);
        entry["type"] = json!(found.kind);
        Ok(entry)
    }

    /// What the index calls a path that starts at the root, or is absolute.
    pub(super) fn name_of(&self, given: &str) -> Result<RelPath, ToolError> {
        Ok(match Path::new(given) {
            path if path.is_absolute() => {
                self.scanned.workspace()?.locate(&AbsPath::of_entry(path)).name
            }
            _ => RelPath::parse(given),
        })
    }

    pub fn impact(&mut self, parameters: &Parameters) -> ToolAnswer {
        let since = parameters.one("since")?.unwrap_or_else(|| "HEAD".to_owned());
        let comparison = Comparison::new(&self.scanned.workspace()?.project, &since, &mut |_| {})?;
        let impact = comparison.impact();
        let requirements = impact.requirements.iter().map(|affected| {
            let items = Vec::from_iter(affected.items().iter().map(|item| unwrapped(item)));
            json!({ "id": affected.id, "title": unwrapped(affected.title), "changes": affected.changes, "differences": affected.revision.lines(), "items": items })
        });
        let next = if impact.requirements.is_empty() {
            "No requirement is affected."
        } else {
            "Check each against its text with get_requirement, and run the tests."
        };
        Ok(json!({
            "since": since,
            "total": impact.requirements.len(),
            "requirements": Vec::from_iter(requirements),
            "tests": Vec::from_iter(impact.tests.iter().map(|test| unwrapped(&describe(test)))),
            "warnings": warnings(&impact.warnings),
            "next": next,
        }))
    }
}

/// The `limit` and the `offset` of a tool that lists.
pub fn page_of(parameters: &Parameters) -> Result<(u32, u32), ToolError> {
    let Page { limit, offset } = parameters.page()?;
    Ok((limit.unwrap_or(PAGE).clamp(1, MAX_PAGE), offset))
}

pub fn next_offset(offset: u32, listed: usize, total: u64) -> Option<u64> {
    Some(u64::from(offset) + listed as u64).filter(|&next| next < total)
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
