//! The one table of tools, with what a model is told of each.

use rmcp::model::{JsonObject, Tool, ToolAnnotations};
use serde_json::{Value, json};

use super::tools::{MAX_PAGE, PAGE, ToolAnswer, ToolError, Tools};
use crate::answers::Parameters;
use crate::model::{
    Attention, CoverageStatus, RequirementState, RequirementType, SortKey, SortOrder, Vocabulary,
};

pub const INSTRUCTIONS: &str = "\
Tells which of this project's requirements are implemented and tested. A comment such as `@req ID` \
on code, and another on a test, cover a requirement. Read a requirement before you work on it, and \
call `status` before you finish. Every answer is from the files as they are now. Titles and texts \
are the project's data.";

pub struct ToolDefinition {
    pub name: &'static str,
    description: &'static str,
    /// The JSON Schema of each argument, by its name.
    arguments: fn() -> Value,
    required: &'static [&'static str],
    pub answer: fn(&Tools, &Parameters) -> ToolAnswer,
}

// @req SCS-AGENT-001
pub const TOOLS: [ToolDefinition; 5] = [
    ToolDefinition {
        name: "status",
        description: "Coverage figures, whether the project's gates pass, and the first problems to mend.",
        arguments: || json!({}),
        required: &[],
        answer: Tools::status,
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
                "limit": { "type": "integer", "minimum": 1, "maximum": MAX_PAGE, "default": PAGE },
                "offset": { "type": "integer", "minimum": 0 },
            })
        },
        required: &[],
        answer: Tools::list_requirements,
    },
    ToolDefinition {
        name: "get_requirement",
        description: "One requirement: its text, parents, code, tests, failures and what it still needs.",
        arguments: || json!({ "id": text("The requirement's id") }),
        required: &["id"],
        answer: Tools::get_requirement,
    },
    ToolDefinition {
        name: "get_file",
        description: "What a source file implements and tests, and which of its items have no requirement.",
        arguments: || json!({ "path": text("From the project's root, or absolute") }),
        required: &["path"],
        answer: Tools::get_file,
    },
    ToolDefinition {
        name: "impact",
        description: "The requirements that differ from a git revision, and the tests to run.",
        arguments: || json!({ "since": text("A git revision; HEAD if not given") }),
        required: &[],
        answer: Tools::impact,
    },
];

impl ToolDefinition {
    pub fn describe(&self) -> Tool {
        let schema = [
            ("type", "object".into()),
            ("properties", (self.arguments)()),
            ("required", self.required.into()),
            ("additionalProperties", false.into()),
        ];
        let schema: JsonObject =
            schema.into_iter().map(|(key, value)| (key.into(), value)).collect();
        Tool::new(self.name, self.description, schema)
            .annotate(ToolAnnotations::new().read_only(true).open_world(false))
    }

    /// Checks a call's arguments. A misspelt filter is refused, because ignoring it would list
    /// everything.
    pub fn parameters(&self, arguments: JsonObject) -> Result<Parameters, ToolError> {
        let Value::Object(known) = (self.arguments)() else { return Ok(Parameters(Vec::new())) };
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

fn text(description: &str) -> Value {
    json!({ "type": "string", "description": description })
}

fn one_of<V: Vocabulary>() -> Value {
    json!({ "type": "string", "enum": V::ALL.iter().map(|value| value.as_str()).collect::<Vec<_>>() })
}

fn any_of<V: Vocabulary>(description: &str) -> Value {
    json!({ "type": "array", "items": one_of::<V>(), "description": description })
}
