//! Finds the earlier blocks that give each block its meaning, in one pass over a document.

use crate::spec::markdown::syntax::{Block, BlockKind};

/// Each field is the index of an earlier block.
#[derive(Clone, Copy)]
pub struct Antecedents {
    /// The nearest heading above.
    pub heading: Option<usize>,
    /// The line that a continuation follows, or else the nearest block that is in fewer lists.
    pub lead_in: Option<usize>,
}

pub fn antecedents(blocks: &[Block]) -> impl Iterator<Item = Antecedents> {
    let mut heading = None;
    let mut outer: Vec<usize> = Vec::new();
    blocks.iter().enumerate().map(move |(at, block)| {
        while outer.pop_if(|earlier| blocks[*earlier].depth >= block.depth).is_some() {}
        let lead_in = match block.kind {
            BlockKind::Continuation => at.checked_sub(1),
            _ => outer.last().copied(),
        };
        let found = Antecedents { heading, lead_in };
        outer.push(at);
        heading = block.level().map(|_| at).or(heading);
        found
    })
}
