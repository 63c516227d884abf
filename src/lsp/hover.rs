//! Hovers: a requirement with links to its spec, code and tests, or why an id names none.

use gen_lsp_types::{Hover, MarkupContent, MarkupKind, Position, Range};

use super::position::holds;
use super::session::Session;
use super::{navigation, problems};
use crate::index::Result;
use crate::model::{AnnotationType, Requirement, id};
use crate::paths::RelPath;
use crate::report::text::standing;
use crate::report::{describe, escape_markdown};
use crate::text::{shortened, unwrapped};

/// A list has at most this many items.
const MAX_ITEMS: usize = 8;
const MAX_TEXT_BYTES: usize = 4000;
const MAX_ITEM_BYTES: usize = 500;

// @req SCS-EDIT-002
pub fn hover(session: &Session, file: &RelPath, position: Position) -> Result<Option<Hover>> {
    let mut card = Card { session, paragraphs: Vec::new() };
    if let Some((requirement, range)) = navigation::target(session, file, position)? {
        card.describe(&requirement)?;
        return Ok(Some(card.into_hover(range)));
    }
    // Only the first ambiguous reference of a file has a diagnostic, so each explains itself here.
    let orphans = problems::orphans_in(&session.files, session.reader(), file)?;
    let is_here = |own: &problems::Problem| own.is_ambiguous && holds(own.range, position);
    let Some(ambiguous) = orphans.into_iter().find(is_here) else { return Ok(None) };
    card.add_text(&format!("{} is ambiguous, and credits nothing.", ambiguous.id));
    card.add_requirements("It could be", &ambiguous.replacements)?;
    Ok(Some(card.into_hover(ambiguous.range)))
}

/// The text of a hover. It is Markdown if the editor can show that, and otherwise plain.
struct Card<'s> {
    session: &'s Session,
    paragraphs: Vec<String>,
}

impl Card<'_> {
    fn describe(&mut self, requirement: &Requirement) -> Result<()> {
        let Requirement { id, file, line, traits, failures, .. } = requirement;
        let standing = self.text(&standing(requirement));
        self.paragraphs.push(format!("{} ({standing})", self.link(id, file, *line)));
        let wording = shortened(&requirement.wording(), MAX_TEXT_BYTES);
        // Kiro's requirement `2` may have no other title than `2`.
        let is_telling = |line: &&str| !line.is_empty() && *line != id::unqualified(id);
        for paragraph in wording.lines().map(str::trim).filter(is_telling) {
            self.add_text(paragraph);
        }
        self.add_requirements("Parents", &traits.parents)?;
        self.add_requirements("Children", &traits.children)?;
        let annotations = self.session.reader().annotations_of(id)?;
        for (kind, heading) in [(AnnotationType::Impl, "Code"), (AnnotationType::Test, "Tests")] {
            let own = annotations.iter().filter(|found| found.kind == kind);
            let items =
                own.clone().map(|found| self.link(&describe(found), &found.file, found.line));
            self.paragraphs.extend(list(heading, own.count(), items));
        }
        let items = failures.iter().map(|own| self.item(&format!("{}: {}", own.name, own.message)));
        self.paragraphs.extend(list("Failed", failures.len(), items));
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        self.paragraphs.push(self.text(text));
    }

    fn add_requirements(&mut self, heading: &str, ids: &[String]) -> Result<()> {
        let mut items = Vec::new();
        for id in ids.iter().take(MAX_ITEMS) {
            items.push(match self.session.reader().requirement_alone(id)? {
                Some(Requirement { file, line, title, .. }) => {
                    format!("{} {}", self.link(id, &file, line), self.item(&title))
                }
                None => self.item(id),
            });
        }
        self.paragraphs.extend(list(heading, ids.len(), items.into_iter()));
        Ok(())
    }

    fn text(&self, text: &str) -> String {
        if self.session.client.markdown_hovers { escape_markdown(text) } else { text.into() }
    }

    fn item(&self, text: &str) -> String {
        self.text(&shortened(&unwrapped(text), MAX_ITEM_BYTES))
    }

    fn link(&self, label: &str, file: &str, line: u32) -> String {
        if !self.session.client.markdown_hovers {
            return self.item(label);
        }
        // An editor may leave brackets in the URI of an open file, and they would end the link.
        let address = self.session.files.uri(file).as_ref().replace('(', "%28").replace(')', "%29");
        format!("[{}]({address}#L{line})", self.item(label))
    }

    fn into_hover(self, range: Range) -> Hover {
        let is_markdown = self.session.client.markdown_hovers;
        let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        let contents = MarkupContent { kind, value: self.paragraphs.join("\n\n") };
        Hover { contents: contents.into(), range: Some(range) }
    }
}

/// A heading and the first of `total` items. `None` if there are none.
fn list(heading: &str, total: usize, items: impl Iterator<Item = String>) -> Option<String> {
    let more = (total > MAX_ITEMS).then(|| format!("and {} more", total - MAX_ITEMS));
    let lines: Vec<_> = items.take(MAX_ITEMS).chain(more).collect();
    (total > 0).then(|| format!("{heading}:\n- {}", lines.join("\n- ")))
}
