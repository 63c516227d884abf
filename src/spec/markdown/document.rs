//! What every reader of Markdown starts from, and ends with.

use super::requirements::{Reach, Start, sections};
use super::syntax::{Block, FrontMatter, blocks};
use super::unread;
use crate::spec::entry::{Document, Parsed};

/// A document's blocks, and its front matter.
pub struct Outline {
    pub front: FrontMatter,
    pub blocks: Vec<Block>,
}

impl Outline {
    pub fn of(document: &Document) -> Self {
        let front = FrontMatter::of(document.text);
        Self { blocks: blocks::parse(document.text, front.end), front }
    }

    /// Adds the requirements that begin at `starts`.
    pub fn add_entries(
        &self,
        document: &Document,
        mut starts: Vec<(usize, Start)>,
        parsed: &mut Parsed,
    ) {
        starts.sort_by_key(|(at, start)| (*at, start.reach != Reach::Document));
        starts.dedup_by(|later, earlier| later.0 == earlier.0 && later.1.reach == earlier.1.reach);
        parsed.entries = sections::entries(document, &self.blocks, starts);
        parsed.suspects.extend(unread::suspects(document, &self.blocks, &parsed.entries));
        parsed.warnings.extend(unread::warnings(document, &self.blocks, &parsed.entries));
    }
}
