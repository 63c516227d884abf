//! Go to definition, references, symbols and inlay hints.

use std::collections::HashMap;

use gen_lsp_types::{
    BaseSymbolInformation, InlayHint, Location, Position, Range, SymbolInformation, SymbolKind,
};

use super::ids;
use super::position::{Text, holds, line_number};
use super::session::Session;
use crate::index::Result;
use crate::model::{Annotation, AnnotationCounts, LineRange, Requirement};
use crate::paths::RelPath;
use crate::report::text::standing;
use crate::text::{counted, shortened, unwrapped};

const MAX_SYMBOLS: u32 = 200;
const MAX_HINT_BYTES: usize = 60;

/// The requirement that the text at `position` names or defines, and the range of that text.
// @req SCS-EDIT-002
pub fn target(
    session: &Session,
    file: &RelPath,
    position: Position,
) -> Result<Option<(Requirement, Range)>> {
    let reader = session.reader();
    let text = session.files.text(file);
    let line = text.line(line_number(position));
    let annotations = reader.annotations_in(file)?;
    for annotation in annotations.iter().rev().filter(|found| found.line <= line.number) {
        if let Some(range) =
            ids::of_annotation(&text, annotation).filter(|range| holds(*range, position))
        {
            return Ok(reader.requirement_alone(&annotation.req_id)?.map(|found| (found, range)));
        }
    }
    let bytes = ids::word_at(line, position);
    let word = &line.text[bytes.clone()];
    let is_beside =
        |found: &Requirement| RelPath::from_stored(found.file.clone()).folder() == file.folder();
    let in_feature = reader.requirements_called(word)?.into_iter().find(is_beside);
    if let Some(found) = in_feature.or(reader.requirement_alone(word)?) {
        return Ok(Some((found, line.range(bytes))));
    }
    let here = LineRange { first_line: line.number, last_line: line.number };
    Ok(reader.requirements_in(file, here)?.pop().map(|found| (found, line.whole())))
}

/// Makes locations, and reads each file only once.
pub struct Locator<'s> {
    session: &'s Session,
    texts: HashMap<String, Text>,
}

impl<'s> Locator<'s> {
    pub fn new(session: &'s Session) -> Self {
        Self { session, texts: HashMap::new() }
    }

    /// The location that `find` gives in the file's text, or else the whole `line`.
    fn locate(&mut self, file: &str, line: u32, find: impl Fn(&Text) -> Option<Range>) -> Location {
        let files = &self.session.files;
        let text = self.texts.entry(file.into()).or_insert_with(|| files.text(file));
        let range = find(text).unwrap_or_else(|| text.line(line).whole());
        Location { uri: files.uri(file), range }
    }

    fn in_entry(&mut self, file: &str, line: u32, id: &str) -> Location {
        self.locate(file, line, |text| ids::in_entry(text, line, id))
    }

    pub fn definition(&mut self, Requirement { file, line, id, .. }: &Requirement) -> Location {
        self.locate(file, *line, |text| ids::in_line(text.line(*line), id))
    }

    pub fn annotation(&mut self, found: &Annotation) -> Location {
        self.locate(&found.file, found.line, |text| ids::of_annotation(text, found))
    }
}

/// The locations of the requirement's annotations, tasks and children.
pub fn references(
    session: &Session,
    requirement: &Requirement,
    with_definition: bool,
) -> Result<Vec<Location>> {
    let (reader, id) = (session.reader(), &requirement.id);
    let mut locator = Locator::new(session);
    let mut places = Vec::from_iter(with_definition.then(|| locator.definition(requirement)));
    places.extend(reader.annotations_of(id)?.iter().map(|found| locator.annotation(found)));
    places.extend(
        reader.tasks_of(id)?.iter().map(|task| locator.in_entry(&task.file, task.line, id)),
    );
    for child in &requirement.traits.children {
        places.extend(
            reader
                .requirement_alone(child)?
                .map(|child| locator.in_entry(&child.file, child.line, id)),
        );
    }
    Ok(places)
}

pub fn symbols(session: &Session, query: &str) -> Result<Vec<SymbolInformation>> {
    let mut locator = Locator::new(session);
    let found = session.reader().matches(query, MAX_SYMBOLS)?;
    let kind = session.client.symbol_kind();
    Ok(found.iter().map(|found| symbol(found, kind, locator.definition(found))).collect())
}

#[expect(deprecated, reason = "`SymbolInformation` cannot be built without its old field")]
fn symbol(requirement: &Requirement, kind: SymbolKind, location: Location) -> SymbolInformation {
    let base_symbol_information = BaseSymbolInformation {
        name: format!("{} {}", requirement.id, unwrapped(&requirement.title)),
        kind,
        tags: None,
        container_name: Some(standing(requirement)),
    };
    SymbolInformation { base_symbol_information, location, deprecated: None }
}

/// The title beside each id, and the counts beside each requirement.
pub fn inlay_hints(session: &Session, file: &str, range: Range) -> Result<Vec<InlayHint>> {
    let reader = session.reader();
    let text = session.files.text(file);
    let lines =
        LineRange { first_line: line_number(range.start), last_line: line_number(range.end) };
    let mut hints = Vec::new();
    for annotation in reader.annotations_in(file)?.iter().filter(|found| lines.holds(found.line)) {
        let place = ids::of_annotation(&text, annotation);
        if let Some((place, found)) = place.zip(reader.requirement_alone(&annotation.req_id)?) {
            hints.push(hint(place.end, shortened(&unwrapped(&found.title), MAX_HINT_BYTES)));
        }
    }
    for found in reader.requirements_in(file, lines)? {
        let AnnotationCounts { r#impl: code, test: tests } = found.annotation_counts;
        let counts = match found.traits.children.len() {
            1 if code + tests == 0 => "1 child".into(),
            children @ 2.. if code + tests == 0 => format!("{children} children"),
            _ => format!("{code} impl, {}", counted(tests, "test")),
        };
        let label = format!("{counts} ({})", standing(&found));
        hints.push(hint(text.line(found.line).whole().end, label));
    }
    Ok(hints)
}

fn hint(position: Position, label: String) -> InlayHint {
    InlayHint {
        position,
        label: label.into(),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        tooltip: None,
        data: None,
    }
}
