//! Turns the directives of a document into entries, whichever notation they were written in.

use std::collections::HashSet;

use super::links::linked_ids;
use crate::model::RelatedLink;
use crate::spec::entry::{Body, Document, RequirementBody};
use crate::spec::parsed::Parsed;

/// The directives whose content is not Sphinx's own markup.
#[rustfmt::skip]
pub const CODE_DIRECTIVES: [&str; 14] = [
    "code", "code-block", "code-cell", "sourcecode", "parsed-literal", "raw", "math", "doctest",
    "testcode", "uml", "needuml", "needarch", "mermaid", "graphviz",
];
/// The options that say how a need is drawn.
const LOOKS: [&str; 7] =
    ["layout", "style", "collapse", "hide", "template", "pre_template", "post_template"];
/// The directive of a requirement, unless the project has changed the types.
const USUAL_TYPE: &str = "req";
/// The other types that sphinx-needs has by default. Another extension may have such directives too.
const OTHER_TYPES: [&str; 4] = ["spec", "impl", "test", "need"];

#[derive(Default)]
pub struct Directive {
    pub name: String,
    pub title: String,
    pub options: Vec<(String, String)>,
    /// The lines of its content, without the needs within it.
    pub content: Vec<String>,
    /// The ids that the roles in its content cite.
    pub cited: Vec<String>,
    /// The id of the need that it stands in.
    pub outer: Option<String>,
    /// A line for which Sphinx would drop the whole directive, and the reason.
    pub fault: Option<(u32, String)>,
    pub first_line: u32,
    pub last_line: u32,
}

impl Directive {
    pub fn new(name: &str, title: &str, line: u32) -> Self {
        let (name, title) = (name.into(), title.trim().into());
        Self { name, title, first_line: line, last_line: line, ..Self::default() }
    }

    fn option(&self, wanted: &str) -> &str {
        self.options.iter().find(|(name, _)| name == wanted).map_or("", |(_, value)| value.trim())
    }

    /// The id. Only a need has one.
    pub fn id(&self) -> Option<&str> {
        Some(self.option("id")).filter(|id| !id.is_empty())
    }

    /// Whether this is surely a need, with an id or without one.
    pub fn is_sure(&self) -> bool {
        self.id().is_some() || self.name == USUAL_TYPE
    }

    /// Adds a line of content. In `markup`, roles such as :need:`REQ_1` count.
    pub fn add_line(&mut self, line: &str, number: u32, is_markup: bool) {
        self.content.push(line.trim_end().into());
        if !line.trim().is_empty() {
            self.last_line = number;
        }
        let openings = [":need:`", "{need}`"].into_iter().filter(|_| is_markup);
        for (at, opening) in openings.flat_map(|opening| line.match_indices(opening)) {
            let target =
                line[at + opening.len()..].split_once('`').filter(|_| !line[..at].ends_with('`'));
            // A role may have a title: `the lid <REQ_1>`.
            let id = target.and_then(|(target, _)| target.trim_end_matches('>').rsplit('<').next());
            self.cited.extend(id.into_iter().flat_map(linked_ids).map(String::from));
        }
    }

    // @req SCS-SPEC-038, SCS-DRIFT-006
    fn body(&self, id: &str) -> RequirementBody {
        let mut body = RequirementBody::titled(id, &self.title, &self.content.join("\n"));
        body.set("type", &self.name);
        for (name, value) in &self.options {
            if name != "id" && !LOOKS.contains(&name.as_str()) && !body.add_need_links(name, value)
            {
                body.set(name, value.trim());
            }
        }
        body.add_need_links("parent_need", self.outer.as_deref().unwrap_or_default());
        body.related.extend(self.cited.iter().map(|id| RelatedLink::new("need", id)));
        body.make_need(&self.name, None);
        body
    }
}

/// Adds an entry for each directive with an id. One without an id is lost if it is of the same type
/// as a need: sphinx-needs would make an id up, but no annotation could name that.
// @req SCS-SPEC-038, SCS-SPEC-024
pub fn add_needs(document: &Document, directives: &[Directive], parsed: &mut Parsed) {
    let used = directives.iter().filter(|own| own.is_sure()).map(|own| own.name.as_str());
    let types: HashSet<_> = used.chain(OTHER_TYPES).collect();
    let unread = |line, message: &str| document.lost_passage(line, message);
    for directive in directives {
        let lines = directive.first_line..=directive.last_line;
        match directive.id() {
            Some(_) if directive.option("delete").eq_ignore_ascii_case("true") => {
                parsed.accounted_lines.extend(lines.map(|line| line..=line));
            }
            Some(id) => {
                let body = Body::Requirement(directive.body(id));
                parsed.entries.push(document.entry(id, lines, body));
                let fault = directive.fault.as_ref();
                parsed.suspects.extend(fault.map(|(line, message)| unread(*line, message)));
            }
            None if types.contains(directive.name.as_str()) => {
                let message = "this need has no `:id:`, and is not read; give it one";
                parsed.suspects.push(unread(directive.first_line, message));
            }
            None => {}
        }
    }
}

/// The name and the value in `:name: value`.
pub fn option(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.trim().strip_prefix(':')?.split_once(':')?;
    let is_name = !name.is_empty() && !name.contains(char::is_whitespace);
    (is_name && (value.is_empty() || value.starts_with([' ', '\t']))).then(|| (name, value.trim()))
}
