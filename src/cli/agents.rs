//! `init --agents`: tells a project's coding agents about the tool.

use std::collections::HashMap;
use std::path::Path;

use serde_json::value::RawValue;

use super::edit::EditedFile;
use super::output;
use crate::model::{Diagnostic, Result};
use crate::text::line_to;

const INSTRUCTIONS_FILE: &str = "AGENTS.md";
const SERVERS_FILE: &str = ".mcp.json";
const SERVERS_KEY: &str = "mcpServers";
const SERVER_NAME: &str = env!("CARGO_PKG_NAME");
const SERVER: &str = r#"{ "command": "sdd-coverage", "args": ["mcp"] }"#;

/// A file that has the first sentence is left alone, so that users can reword the rest.
const PARAGRAPH: &str = "\
Requirements are traced with sdd-coverage. Before you change code, read its requirements with
`get_file` and `get_requirement`. Put `@req ID` in a comment on the code that implements a requirement
and on each test that checks it, and only where that is true. For code that exists already, `suggest`
gives candidates: read each before you annotate it. Before you finish, call `impact`, run the tests
that it lists, and call `status`. Never run `sdd-coverage accept` or edit `sdd-coverage.lock`: a
person does that after review.
";

/// Both files are checked before either is written.
// @req SCS-AGENT-004
pub fn init_agents(root: &Path) -> Result<()> {
    let instructions = EditedFile::in_project(root, INSTRUCTIONS_FILE)?;
    let servers = EditedFile::in_project(root, SERVERS_FILE)?;
    let edits = [
        (INSTRUCTIONS_FILE, "paragraph", &instructions, with_paragraph(&instructions.text)),
        (SERVERS_FILE, "server", &servers, with_server(&servers.text)?),
    ];
    let mut said = String::new();
    for (name, part, file, edited) in edits {
        match edited {
            Some(text) => {
                file.save(&text)?;
                line_to!(said, "Added our {part} to {name}.");
            }
            None => line_to!(said, "Kept {name}, which has our {part} already."),
        }
    }
    output::print(said)
}

fn with_paragraph(text: &str) -> Option<String> {
    let (first_sentence, _) = PARAGRAPH.split_once(". ")?;
    let gap = match text {
        _ if text.contains(first_sentence) => return None,
        _ if text.is_empty() || text.ends_with("\n\n") => "",
        _ if text.ends_with('\n') => "\n",
        _ => "\n\n",
    };
    Some(format!("{text}{gap}## Tracing requirements\n\n{PARAGRAPH}"))
}

/// Inserts our entry as text, so that the order and the layout of the others stay.
fn with_server(text: &str) -> Result<Option<String>> {
    let text = if text.trim().is_empty() { "{}\n" } else { text };
    let entry = format!("\"{SERVER_NAME}\": {SERVER}");
    Ok(match members(text, text)?.get(SERVERS_KEY).map(|servers| servers.get()) {
        Some(servers) if members(text, servers)?.contains_key(SERVER_NAME) => None,
        Some(servers) => Some(with_member(text, servers, &entry, "  ")),
        None => {
            let servers = format!("\"{SERVERS_KEY}\": {{\n    {entry}\n  }}");
            Some(with_member(text, text.trim(), &servers, ""))
        }
    })
}

/// The members of `object`, which is a part of `text`.
fn members<'t>(text: &str, object: &'t str) -> Result<HashMap<String, &'t RawValue>> {
    serde_json::from_str(object).map_err(|error| {
        let line = text[..offset(text, object)].matches('\n').count() + error.line();
        let message =
            format_args!("not written, because it is not the JSON that we expect: {error}");
        Diagnostic::at(SERVERS_FILE, line as u32, message).into()
    })
}

fn offset(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// `text` with `member` at the end of `object`. An empty object is taken to be indented by
/// `margin`.
fn with_member(text: &str, object: &str, member: &str, margin: &str) -> String {
    let content = &object[1..object.len() - 1];
    let (before, after) = text.split_at(offset(text, content) + content.trim_end().len());
    if content.trim().is_empty() {
        return format!("{before}\n{margin}  {member}\n{margin}{}", after.trim_start());
    }
    let lead = &content[..content.len() - content.trim_start().len()];
    format!("{before},{lead}{member}{after}")
}
