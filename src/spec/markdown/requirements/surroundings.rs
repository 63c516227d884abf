//! Text that Markdown puts outside a requirement, but that a person reads as part of it. It is not
//! shown with the requirement, but an edit of it is drift.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::spec::entry::RequirementBody;
use crate::spec::markdown::syntax::{Block, BlockKind, Verbatim};

pub struct Surroundings<'b> {
    blocks: &'b [Block],
    /// The indexes of the blocks at which a requirement starts.
    starts: HashSet<usize>,
    /// The index of the first block of each footnote, by its name.
    footnotes: HashMap<&'b str, usize>,
}

impl<'b> Surroundings<'b> {
    pub fn new(blocks: &'b [Block], starts: HashSet<usize>) -> Self {
        let footnote = |(at, block): (usize, &'b Block)| {
            Some((block.content.text.strip_prefix("[^")?.split_once("]:")?.0, at))
        };
        Self { blocks, starts, footnotes: blocks.iter().enumerate().filter_map(footnote).collect() }
    }

    /// For the requirement that starts at the block `first`, ends at `last_line`, and has this
    /// `text`.
    // @req SCS-DRIFT-006
    pub fn require(&self, first: usize, last_line: u32, text: &str, body: &mut RequirementBody) {
        // `- FR-1: It MUST allow:` goes on in what follows, even if that is not indented.
        if text.ends_with([':', '：']) && matches!(self.blocks[first].kind, BlockKind::Item(_)) {
            let next = self.blocks.partition_point(|block| *block.lines.start() <= last_line);
            let is_own = |&at: &usize| {
                !self.starts.contains(&at)
                    && !matches!(self.blocks[at].kind, BlockKind::Heading(_) | BlockKind::Break)
            };
            body.require("sequel", &self.words((next..self.blocks.len()).take_while(is_own)));
        }
        let names = text.split("[^").skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
        for &start in names.filter_map(|name| self.footnotes.get(name)).collect::<BTreeSet<_>>() {
            let goes_on = |&at: &usize| {
                let Block { kind, content, .. } = &self.blocks[at];
                at == start
                    || (matches!(
                        kind,
                        BlockKind::Continuation | BlockKind::Verbatim(Verbatim::Indented)
                    ) && !content.text.starts_with("[^"))
            };
            body.require("footnote", &self.words((start..self.blocks.len()).take_while(goes_on)));
        }
    }

    fn words(&self, indexes: impl Iterator<Item = usize>) -> String {
        let lines = indexes.flat_map(|at| self.blocks[at].inlines());
        lines
            .flat_map(|line| line.targets.iter().cloned().chain([line.text_in_force(0)]))
            .collect::<Vec<_>>()
            .join(" ")
    }
}
