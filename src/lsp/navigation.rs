//! Hover, go to definition, references, symbols and inlay hints.

use std::collections::HashMap;

use gen_lsp_types::{
    BaseSymbolInformation, Hover, InlayHint, Location, MarkupContent, MarkupKind, Position, Range,
    SymbolInformation, SymbolKind,
};

use super::ids;
use super::position::{Text, holds, line_number};
use super::session::Session;
use crate::index::Result;
use crate::model::{AnnotationType, LineRange, Requirement};
use crate::paths::RelPath;
use crate::report::text::standing;
use crate::report::{describe, escape_markdown};
use crate::text::{counted, line_to, shortened, unwrapped};

const MAX_SYMBOLS: u32 = 200;
const MAX_HOVER_PLACES: usize = 8;
const MAX_HOVER_BYTES: usize = 4000;
const MAX_HINT_BYTES: usize = 60;

/// The requirement that the text at `position` names or defines, and the range of that text.
// @req SCS-EDIT-002
pub fn target(
    session: &Session,
    file: &RelPath,
    position: Position,
) -> Result<Option<(Requirement, Range)>> {
    let reader = session.reader();
    let text = session.text(file);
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

pub fn hover(session: &Session, requirement: &Requirement, range: Range) -> Result<Hover> {
    let [id, title] =
        [&requirement.id, &requirement.title].map(|text| escape_markdown(&unwrapped(text)));
    let mut out = format!("**{id}** {title}\n\n{}\n", standing(requirement));
    for paragraph in shortened(&requirement.description, MAX_HOVER_BYTES)
        .lines()
        .filter(|line| !line.trim().is_empty())
    {
        line_to!(out, "\n{}", escape_markdown(paragraph.trim()));
    }
    let annotations = session.reader().annotations_of(&requirement.id)?;
    for (kind, heading) in [(AnnotationType::Impl, "Code"), (AnnotationType::Test, "Tests")] {
        let listed: Vec<_> = annotations.iter().filter(|found| found.kind == kind).collect();
        line_to!(out, "\n{heading} ({})", listed.len());
        for annotation in listed.into_iter().take(MAX_HOVER_PLACES) {
            line_to!(out, "- {}", escape_markdown(&describe(annotation)));
        }
    }
    for failure in requirement.failures.iter().take(MAX_HOVER_PLACES) {
        let message = shortened(&unwrapped(&failure.message), MAX_HOVER_BYTES / MAX_HOVER_PLACES);
        line_to!(out, "\nFailed: {}", escape_markdown(&format!("{}: {message}", failure.name)));
    }
    let contents = MarkupContent { kind: MarkupKind::Markdown, value: out };
    Ok(Hover { contents: contents.into(), range: Some(range) })
}

/// Makes locations, and reads each file only once.
struct Locator<'s> {
    session: &'s Session,
    texts: HashMap<String, Text>,
}

impl<'s> Locator<'s> {
    fn new(session: &'s Session) -> Self {
        Self { session, texts: HashMap::new() }
    }

    /// The location that `find` gives in the file's text, or else the whole `line`.
    fn locate(
        &mut self,
        file: &str,
        line: u32,
        find: impl Fn(&Text) -> Option<Range>,
    ) -> Option<Location> {
        let text = self.texts.entry(file.into()).or_insert_with(|| self.session.text(file));
        let range = find(text).unwrap_or_else(|| text.line(line).whole());
        Some(Location { uri: self.session.uri(file)?, range })
    }

    fn in_entry(&mut self, file: &str, line: u32, id: &str) -> Option<Location> {
        self.locate(file, line, |text| ids::in_entry(text, line, id))
    }

    fn definition(&mut self, Requirement { file, line, id, .. }: &Requirement) -> Option<Location> {
        self.locate(file, *line, |text| ids::in_line(text.line(*line), id))
    }
}

pub fn definition(session: &Session, requirement: &Requirement) -> Option<Location> {
    Locator::new(session).definition(requirement)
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
    places.extend(reader.annotations_of(id)?.iter().map(|found| {
        locator.locate(&found.file, found.line, |text| ids::of_annotation(text, found))
    }));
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
    Ok(places.into_iter().flatten().collect())
}

pub fn symbols(session: &Session, query: &str) -> Result<Vec<SymbolInformation>> {
    let mut locator = Locator::new(session);
    let found = session.reader().matches(query, MAX_SYMBOLS)?;
    Ok(found.iter().filter_map(|found| Some(symbol(found, locator.definition(found)?))).collect())
}

#[expect(deprecated, reason = "`SymbolInformation` cannot be built without its old field")]
fn symbol(requirement: &Requirement, location: Location) -> SymbolInformation {
    let base_symbol_information = BaseSymbolInformation {
        name: format!("{} {}", requirement.id, unwrapped(&requirement.title)),
        // Of the protocol's kinds, this one is nearest to a requirement.
        kind: SymbolKind::Key,
        tags: None,
        container_name: Some(standing(requirement)),
    };
    SymbolInformation { base_symbol_information, location, deprecated: None }
}

/// The title beside each id, and the counts beside each requirement.
pub fn inlay_hints(session: &Session, file: &str, range: Range) -> Result<Vec<InlayHint>> {
    let reader = session.reader();
    let text = session.text(file);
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
        let crate::model::AnnotationCounts { r#impl: code, test: tests } = found.annotation_counts;
        let label = format!("{code} impl, {} ({})", counted(tests, "test"), standing(&found));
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
