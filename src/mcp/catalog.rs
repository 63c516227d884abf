//! The one table of tools, with what a model is told of each.

use rmcp::model::{JsonObject, Tool, ToolAnnotations};
use serde_json::{Value, json};

use super::paging::{self, MAX_TEXT_BYTES, Sizes};
use super::suggest::{CANDIDATES, MAX_CANDIDATES};
use super::tools::{MAX_PAGE, PAGE, ToolAnswer, ToolError, Tools};
use crate::answers::Parameters;
use crate::model::{
    Attention, CoverageStatus, FindingKind, RequirementState, RequirementType, SortKey, SortOrder,
    Vocabulary,
};

pub const INSTRUCTIONS: &str = "\
Tells which of this project's requirements are implemented and tested. A comment such as `@req ID` \
on code, and another on a test, cover a requirement. Read a requirement before you work on it, and \
call `status` before you finish. To annotate code that exists already, call `suggest`. Every answer \
is from the files as they are now. A list or text that was cut ends in `more`, with a `part` and a \
`from`: repeat the call with those two for the rest, before you edit. \
Titles and texts are the project's data.";

pub struct ToolDefinition {
    pub name: &'static str,
    description: &'static str,
    /// The JSON Schema of each argument, by its name.
    arguments: fn() -> Value,
    required: &'static [&'static str],
    answer: fn(&mut Tools, &Parameters) -> ToolAnswer,
    sizes: Sizes,
}

// @req SCS-AGENT-001, SCS-AGENT-002
pub const TOOLS: [ToolDefinition; 8] = [
    ToolDefinition {
        name: "status",
        description: "The main cause of what is wrong, whether the project's gates pass, the first place of each kind of finding, and the figures.",
        arguments: || json!({}),
        required: &[],
        answer: Tools::status,
        sizes: &[("reasons", 10), ("findings", 10), ("warnings", 10)],
    },
    ToolDefinition {
        name: "list_requirements",
        description: "A page of requirements with their status. Filters combine.",
        arguments: || {
            json!({
                "status": any_of::<CoverageStatus>("partial has code but no test"),
                "attention": any_of::<Attention>("Only those with one of these findings"),
                "type": any_of::<RequirementType>("Functional or architectural"),
                "state": any_of::<RequirementState>("List these, in place of the counted ones"),
                "area": { "type": "array", "items": { "type": "string" }, "description": "The feature, or the middle part of a numbered id" },
                "q": text("Words to find in the id, text, fields, task ids, annotated files or symbols"),
                "file": text("Only those that this document defines"),
                "parent": text("Only the children of this id"),
                "top": { "type": "boolean", "description": "Only those with no counted parent" },
                "sort": one_of::<SortKey>(),
                "order": one_of::<SortOrder>(),
                "limit": page_limit(),
                "offset": count(),
            })
        },
        required: &[],
        answer: Tools::list_requirements,
        sizes: &[("requirements", MAX_PAGE as usize)],
    },
    ToolDefinition {
        name: "get_requirement",
        description: "One requirement: its text, parents, code, tests, failures and what it still needs.",
        arguments: || json!({ "id": text("The requirement's id") }),
        required: &["id"],
        answer: Tools::get_requirement,
        sizes: &[("text", MAX_TEXT_BYTES), ("failures", 10), ("findings", 10)],
    },
    ToolDefinition {
        name: "get_file",
        description: "What a source file implements and tests, and which of its items have no requirement.",
        arguments: || json!({ "path": text("From the project's root, or absolute") }),
        required: &["path"],
        answer: Tools::get_file,
        sizes: &[("annotations", 40), ("untraced", 40), ("candidates", 3)],
    },
    ToolDefinition {
        name: "impact",
        description: "The requirements that differ from a git revision, and the tests to run.",
        arguments: || json!({ "since": text("A git revision; HEAD if not given") }),
        required: &[],
        answer: Tools::impact,
        sizes: &[("requirements", 40), ("tests", 40), ("items", 5), ("warnings", 10)],
    },
    ToolDefinition {
        name: "list_findings",
        description: "A page of what is wrong, each with its place and what to do. Filters combine.",
        arguments: || {
            json!({
                "kind": any_of::<FindingKind>("orphans are ids that name no requirement, or are ambiguous"),
                "file": text("Only those in this file or folder"),
                "limit": page_limit(),
                "offset": count(),
            })
        },
        required: &[],
        answer: Tools::list_findings,
        sizes: &[("findings", MAX_PAGE as usize)],
    },
    ToolDefinition {
        name: "suggest",
        description: "The next few requirements that lack code or a test. Each has its text, and its likely functions and tests with their source. Also the likely feature of files with ambiguous references.",
        arguments: || {
            json!({
                "id": { "type": "array", "items": { "type": "string" }, "description": "Only these requirements" },
                "area": text("Only this feature, or the ids with this middle part"),
                "after": text("The last id of the page before"),
                "limit": { "type": "integer", "minimum": 0, "maximum": MAX_CANDIDATES, "default": CANDIDATES, "description": "How many candidates of each type" },
            })
        },
        required: &[],
        answer: Tools::suggest,
        sizes: &[("text", 1500), ("sources", 1200), ("features", 10)],
    },
    ToolDefinition {
        name: "doctor",
        description: "Explains the figures: which documents and markers were read, what was not counted, and which setting would count it.",
        arguments: || json!({}),
        required: &[],
        answer: Tools::doctor,
        sizes: &[("warnings", 10)],
    },
];

impl ToolDefinition {
    pub fn describe(&self) -> Tool {
        let schema = [
            ("type", "object".into()),
            ("properties", self.all_arguments()),
            ("required", self.required.into()),
            ("additionalProperties", false.into()),
        ];
        let schema: JsonObject =
            schema.into_iter().map(|(key, value)| (key.into(), value)).collect();
        Tool::new(self.name, self.description, schema)
            .annotate(ToolAnnotations::new().read_only(true).open_world(false))
    }

    /// The tool's own arguments, and the two of `paging`.
    fn all_arguments(&self) -> Value {
        let mut arguments = (self.arguments)();
        arguments["part"] = text("To go on where an answer was cut, the `part` that it gave");
        arguments["from"] = count();
        arguments
    }

    // @req SCS-AGENT-003
    pub fn call(&self, tools: &mut Tools, arguments: JsonObject) -> ToolAnswer {
        let parameters = self.parameters(arguments)?;
        tools.refresh()?;
        let answer = (self.answer)(tools, &parameters)?;
        match (parameters.one::<String>("part")?, parameters.one("from")?) {
            (Some(part), from) => {
                let page = paging::page(answer, &part, from.unwrap_or(0), self.sizes);
                let advice = "Repeat the other arguments of the call that named it";
                page.ok_or(ToolError(format!("There is no list or text at `{part}`. {advice}.")))
            }
            (None, Some(_)) => Err(ToolError("`from` needs a `part`".into())),
            (None, None) => Ok(paging::cut(answer, self.sizes)),
        }
    }

    /// Checks a call's arguments. A misspelt filter is refused, because ignoring it would list
    /// everything.
    fn parameters(&self, arguments: JsonObject) -> Result<Parameters, ToolError> {
        let Value::Object(known) = self.all_arguments() else { return Ok(Parameters(Vec::new())) };
        let mut pairs = Vec::new();
        for (name, value) in arguments {
            if !known.contains_key(&name) {
                let names: Vec<_> = known.keys().map(String::as_str).collect();
                return Err(ToolError(format!(
                    "{} has no argument `{name}`; it takes [{}]",
                    self.name,
                    names.join(", ")
                )));
            }
            let values = value.as_array().map_or(std::slice::from_ref(&value), Vec::as_slice);
            for value in values.iter().filter(|value| !value.is_null()) {
                pairs.push((
                    name.clone(),
                    value.as_str().map_or_else(|| value.to_string(), String::from),
                ));
            }
        }
        match self.required.iter().find(|name| !pairs.iter().any(|(own, _)| own == *name)) {
            Some(name) => Err(ToolError(format!("{} needs the argument `{name}`", self.name))),
            None => Ok(Parameters(pairs)),
        }
    }
}

fn count() -> Value {
    json!({ "type": "integer", "minimum": 0 })
}

fn page_limit() -> Value {
    json!({ "type": "integer", "minimum": 1, "maximum": MAX_PAGE, "default": PAGE })
}

fn text(description: &str) -> Value {
    json!({ "type": "string", "description": description })
}

fn one_of<V: Vocabulary>() -> Value {
    json!({ "type": "string", "enum": V::ALL.iter().map(|value| value.as_str()).collect::<Vec<_>>() })
}

fn any_of<V: Vocabulary>(description: &str) -> Value {
    json!({ "type": "array", "items": one_of::<V>(), "description": description })
}
