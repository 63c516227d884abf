//! A parsed Markdown document, which every Markdown reader starts from.

use super::requirements::{Definition, Reach, asides, sections};
use super::syntax::{Block, FrontMatter, blocks};
use crate::spec::entry::Document;
use crate::spec::parsed::Parsed;

/// A document's blocks, and its front matter.
pub struct MarkdownDocument {
    pub front: FrontMatter,
    pub blocks: Vec<Block>,
}

impl MarkdownDocument {
    pub fn of(document: &Document) -> Self {
        let front = FrontMatter::of(document.text);
        let mut blocks = blocks::parse(document.text, front.end);
        if let Some(vouched) = document.vouched {
            blocks
                .iter_mut()
                .filter(|block| vouched.contains(block.lines.start()))
                .for_each(Block::vouch);
        }
        Self { blocks, front }
    }

    /// Adds a requirement for each definition. Each definition comes with the index of its block.
    pub fn add_entries(
        &self,
        document: &Document,
        mut definitions: Vec<(usize, Definition)>,
        parsed: &mut Parsed,
    ) {
        definitions.sort_by_key(|(at, definition)| (*at, definition.reach != Reach::Document));
        definitions
            .dedup_by(|later, earlier| later.0 == earlier.0 && later.1.reach == earlier.1.reach);
        parsed.entries = sections::entries(document, &self.blocks, definitions);
        asides::set_aside(&self.blocks, &mut parsed.entries);
    }
}
