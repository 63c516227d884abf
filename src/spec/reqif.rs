//! ReqIF, as DOORS, Polarion and similar tools export it, alone or zipped as `.reqifz`.
//!
//! Values refer to their attributes by identifier, and relations refer to objects in the same way.
//! The definitions may come in any order, so we gather everything first and resolve it afterwards.

use std::collections::HashMap;

use super::archive::Archive;
use super::columns::Roles;
use super::entry::{Body, Document, Entry, RequirementBody};
use super::leftovers::rows;
use super::parsed::Parsed;
use crate::model::{Diagnostic, Reference, ReferenceForm, RequirementState};
use crate::text::xml::{self, Element, Event};
use crate::text::{decode, loose, unwrapped};

/// If the name of a relation's type contains one of these, the relation's source is the child. If
/// the name also contains `child` or ends with `by`, as `satisfied by` does, the target is the
/// child.
const UPWARDS: [&str; 5] = ["parent", "deriv", "reali", "refin", "satisf"];
const HEADING_TYPES: [&str; 5] = ["heading", "chapter", "section", "folder", "document"];
const INFORMATIVE_TYPES: [&str; 4] = ["text", "information", "info", "comment"];
/// The elements of XHTML that end a line.
const BLOCKS: [&str; 12] =
    ["p", "div", "br", "li", "tr", "h1", "h2", "h3", "h4", "h5", "h6", "pre"];

/// An object or a relation.
#[derive(Default)]
struct SpecElement {
    identifier: String,
    long_name: String,
    description: String,
    kind: String,
    source: String,
    target: String,
    values: Vec<AttributeValue>,
    first_line: u32,
    last_line: u32,
}

#[derive(Default)]
struct AttributeValue {
    definition: String,
    text: String,
    choices: Vec<String>,
    /// What the text does not show: where it is struck through, and what it links to.
    marks: String,
    /// The depth of the element that strikes the text through, while that is open.
    struck_at: Option<usize>,
}

#[derive(Default)]
struct ReqifContent {
    /// The `LONG-NAME` of each type, attribute and choice.
    names: HashMap<String, String>,
    objects: Vec<SpecElement>,
    relations: Vec<SpecElement>,
    /// The names of the open elements.
    path: Vec<String>,
    item: Option<SpecElement>,
    /// The file comes from StrictDoc, which writes its texts with Python's backslash escapes.
    is_escaped: bool,
}

// @req SCS-SPEC-022
pub fn read(document: &Document, parsed: &mut Parsed) {
    let mut content = ReqifContent::default();
    match content.add(document.text) {
        Ok(()) => parsed.entries = content.entries(document, parsed),
        Err((line, cause)) => parsed.errors.push(Diagnostic::at(
            document.file,
            line,
            format_args!("not valid XML: {cause}"),
        )),
    }
}

pub fn read_archive(document: &Document, parsed: &mut Parsed) {
    let is_reqif = |name: &str| name.to_lowercase().ends_with(".reqif");
    let mut content = ReqifContent::default();
    let read = Archive::open(document.bytes, is_reqif).and_then(|mut archive| {
        archive.names(is_reqif).iter().try_for_each(|name| {
            content
                .add(&decode(&archive.read(name)?).text)
                .map_err(|(line, cause)| format!("{name}:{line} in it is not valid XML: {cause}"))
        })
    });
    match read {
        Ok(()) => {
            parsed.entries =
                content.entries(document, parsed).into_iter().map(Entry::packed).collect()
        }
        Err(cause) => parsed.errors.push(Diagnostic::in_file(document.file, cause)),
    }
}

// @req SCS-DRIFT-006
impl AttributeValue {
    fn note_markup(&mut self, element: &Element, depth: usize) {
        let is_struck = matches!(element.name.as_str(), "del" | "s" | "strike")
            || element.get("style").is_some_and(|style| style.contains("line-through"));
        if is_struck && self.struck_at.is_none() {
            self.struck_at = Some(depth);
            self.mark("struck");
        }
        for target in ["href", "src", "data"].iter().filter_map(|key| element.get(key)) {
            self.mark(target);
        }
    }

    /// Records `what` with the last words before it, so that moving the mark is a change too.
    fn mark(&mut self, what: &str) {
        self.marks.extend(
            self.text.split_whitespace().rev().take(3).chain([what]).flat_map(|word| [word, " "]),
        );
    }
}

impl ReqifContent {
    fn add(&mut self, text: &str) -> Result<(), (u32, String)> {
        xml::walk(text, |event| {
            match event {
                Event::Open(element) => self.open(element),
                Event::Close(name) => self.close(name),
                Event::Text(text) => self.text(text),
                Event::Comment(_) => {}
            }
            Ok(())
        })
    }

    fn open(&mut self, element: &Element) {
        let attribute = |name| element.get(name).unwrap_or_default().to_owned();
        match (element.name.as_str(), &mut self.item) {
            ("SPEC-OBJECT" | "SPEC-RELATION", item) => {
                *item = Some(SpecElement {
                    identifier: attribute("IDENTIFIER"),
                    long_name: attribute("LONG-NAME"),
                    description: attribute("DESC"),
                    first_line: element.line,
                    ..SpecElement::default()
                });
            }
            (name, Some(item)) if name.starts_with("ATTRIBUTE-VALUE-") => item
                .values
                .push(AttributeValue { text: attribute("THE-VALUE"), ..AttributeValue::default() }),
            // This element repeats the identifier of the element around it, but without the name.
            ("ALTERNATIVE-ID", _) => {}
            (_, None) => self.names.extend(
                element
                    .get("IDENTIFIER")
                    .map(|identifier| (identifier.into(), attribute("LONG-NAME"))),
            ),
            _ => {}
        }
        if let Some(item) = &mut self.item {
            item.last_line = element.line;
            if let Some(value) = item.values.last_mut() {
                value.note_markup(element, self.path.len());
            }
        }
        self.path.push(element.name.clone());
    }

    fn close(&mut self, name: &str) {
        self.path.pop();
        if let Some(value) = self.item.as_mut().and_then(|item| item.values.last_mut())
            && value.struck_at.take_if(|depth| *depth == self.path.len()).is_some()
        {
            value.mark("end");
        }
        match name {
            "SPEC-OBJECT" => self.objects.extend(self.item.take()),
            "SPEC-RELATION" => self.relations.extend(self.item.take()),
            "td" | "th" => self.text(" "),
            _ if BLOCKS.contains(&name) && self.is_in_value() => {
                if let Some(value) = self.item.as_mut().and_then(|item| item.values.last_mut()) {
                    value.text.push('\n');
                }
            }
            _ => {}
        }
    }

    fn is_in_value(&self) -> bool {
        const DEEPEST_VALUE: usize = 12;
        self.path.iter().take(DEEPEST_VALUE).any(|name| name == "THE-VALUE")
    }

    fn text(&mut self, text: &str) {
        self.is_escaped |=
            text == "strictdoc" && self.path.last().is_some_and(|name| name.ends_with("TOOL-ID"));
        let is_in_value = self.is_in_value();
        let (Some(item), [.., outer, name]) = (&mut self.item, &self.path[..]) else { return };
        let word = text.trim();
        match (item.values.last_mut(), outer.as_str(), name.as_str()) {
            (Some(value), ..) if is_in_value => value.text.push_str(&text.replace('\n', " ")),
            _ if word.is_empty() => {}
            (Some(value), "DEFINITION", _) => value.definition.push_str(word),
            (Some(value), _, "ENUM-VALUE-REF") => value.choices.push(word.into()),
            (_, "TYPE", _) => item.kind.push_str(word),
            (_, "SOURCE", _) => item.source.push_str(word),
            (_, "TARGET", _) => item.target.push_str(word),
            _ => {}
        }
    }

    fn name<'s>(&'s self, identifier: &'s str) -> &'s str {
        self.names.get(identifier).map_or(identifier, String::as_str)
    }

    fn entries(mut self, document: &Document, parsed: &mut Parsed) -> Vec<Entry> {
        let mut entries = Vec::new();
        let mut positions = HashMap::new();
        for object in std::mem::take(&mut self.objects) {
            let entry = self.entry(document, &object, parsed);
            positions.insert(object.identifier, entry.as_ref().map(|_| entries.len()));
            entries.extend(entry);
        }
        for relation in &self.relations {
            let Some((child, parent)) = self.child_and_parent(relation) else { continue };
            // A link to a heading gives no parent. A link to an object that is not in the file
            // gives an unknown parent.
            let parent = positions
                .get(parent)
                .map_or(Some(parent.clone()), |position| position.map(|at| entries[at].id.clone()));
            if let (Some(parent), Some(&Some(at))) = (parent, positions.get(child))
                && let Body::Requirement(body) = &mut entries[at].body
            {
                body.parents.push(Reference::new(parent, ReferenceForm::Id));
            }
        }
        entries
    }

    fn child_and_parent<'r>(&self, relation: &'r SpecElement) -> Option<(&'r String, &'r String)> {
        let name = loose(self.name(&relation.kind));
        let is_upwards = UPWARDS.iter().any(|word| name.contains(word));
        match (is_upwards, name.contains("child") || name.ends_with("by")) {
            (true, false) => Some((&relation.source, &relation.target)),
            (true, true) => Some((&relation.target, &relation.source)),
            (false, _) => (name == "child").then_some((&relation.target, &relation.source)),
        }
    }

    fn entry(
        &self,
        document: &Document,
        object: &SpecElement,
        parsed: &mut Parsed,
    ) -> Option<Entry> {
        let names: Vec<_> =
            object.values.iter().map(|value| self.name(&value.definition).to_owned()).collect();
        let texts: Vec<_> = object.values.iter().map(|value| self.flattened(value)).collect();
        let roles = Roles::new(&names, document.columns);
        let at = |position: Option<usize>| position.map_or("", |at| texts[at].as_str());
        let kind = loose(self.name(&object.kind));
        let text = at(roles.text);
        let is_heading = HEADING_TYPES.contains(&kind.trim_end_matches("type"));
        parsed.headers.extend(names.iter().cloned());
        if is_heading || text.is_empty() {
            let is_unknown_kind = !is_heading && roles.text.or(roles.title).is_none();
            let name = &names[rows::text_of_object(&texts, is_unknown_kind)?];
            parsed
                .suspects
                .push(document.lost_passage(object.first_line, why_unread(is_heading, name)));
            return None;
        }
        let id = Some(at(roles.id)).filter(|id| !id.is_empty()).unwrap_or(&object.identifier);
        let title =
            Some(at(roles.title)).filter(|title| !title.is_empty()).unwrap_or(&object.long_name);
        let mut body = RequirementBody::titled(id, title, text);
        for (position, (name, text)) in names.iter().zip(&texts).enumerate() {
            if let Some(name) = roles.attribute(position, name) {
                body.set(name, text);
            }
            body.require_field(name, &object.values[position].marks);
        }
        body.require("DESC", &object.description);
        if object.long_name != title {
            body.require("LONG-NAME", &object.long_name);
        }
        if INFORMATIVE_TYPES.contains(&kind.trim_end_matches("type")) {
            body.state.get_or_insert(RequirementState::Informative);
        }
        Some(document.entry(id, object.first_line..=object.last_line, Body::Requirement(body)))
    }

    fn flattened(&self, value: &AttributeValue) -> String {
        let text = if self.is_escaped { unescaped(&value.text) } else { value.text.clone() };
        let lines = text.lines().map(unwrapped).filter(|line| !line.is_empty());
        let choices = value.choices.iter().map(|choice| self.name(choice).to_owned());
        lines.chain(choices).collect::<Vec<_>>().join("\n")
    }
}

/// The message for an object that gave no entry, although its `attribute` reads as a requirement.
fn why_unread(is_heading: bool, attribute: &str) -> String {
    if is_heading {
        return "this object is a heading, and is not read, but reads as a requirement; give it another type".into();
    }
    format!(
        "this object has no `ReqIF.Text`, and is not read; if `{attribute}` is its text, name that with --column text=NAME"
    )
}

fn unescaped(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        let coded = |digits: usize| {
            Some((
                char::from_u32(u32::from_str_radix(after.get(1..=digits)?, 16).ok()?)?,
                1 + digits,
            ))
        };
        let meaning = match after.chars().next() {
            Some('n') => Some(('\n', 1)),
            Some('t') => Some(('\t', 1)),
            Some('\\') => Some(('\\', 1)),
            Some('x') => coded(2),
            Some('u') => coded(4),
            Some('U') => coded(8),
            _ => None,
        };
        let (character, length) = meaning.unwrap_or(('\\', 0));
        plain.push_str(before);
        plain.push(character);
        rest = &after[length..];
    }
    plain + rest
}
