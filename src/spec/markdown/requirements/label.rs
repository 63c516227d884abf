//! Reads a label: a name with a value, such as `Parent: FR-1`.

use super::leading_id;
use crate::spec::markdown::syntax::{Block, BlockKind};

pub const MAX_NAME_BYTES: usize = 24;

/// The name and the value of the label at `at`, and the index of the block after it. A label is a
/// line with a colon, a table row of two cells, or a heading or line with its value below it.
pub fn label(blocks: &[Block], at: usize) -> Option<(String, String, usize)> {
    let block = &blocks[at];
    let text = block.content.text_in_force(0);
    let (name, mut value) = match &block.kind {
        BlockKind::Row(cells) | BlockKind::Header(cells) if let [name, value] = &cells[..] => {
            (name.text.clone(), value.text_in_force(0))
        }
        BlockKind::Heading(_) => (text, String::new()),
        BlockKind::Item(_) | BlockKind::Paragraph | BlockKind::Continuation => {
            text.split_once([':', '：']).map(|(name, value)| (name.into(), value.into()))?
        }
        _ => return None,
    };
    if name.len() > MAX_NAME_BYTES {
        return None;
    }
    let mut end = at + 1;
    let is_list = value.trim().is_empty()
        && blocks.get(end).is_some_and(|next| {
            matches!(next.kind, BlockKind::Item(_)) && next.depth > block.depth
        });
    while let Some(next) = blocks.get(end) {
        let goes_on = match next.kind {
            BlockKind::Item(_) => is_list && next.depth > block.depth,
            BlockKind::Continuation => value.trim().is_empty() || value.trim_end().ends_with(','),
            BlockKind::Paragraph => value.is_empty() && matches!(block.kind, BlockKind::Heading(_)),
            _ => false,
        };
        if !goes_on {
            break;
        }
        // In a list of parents, a title may follow the id: `- FR-1 Sum the cart` gives `FR-1`.
        let text = next.content.text_in_force(0);
        let listed = match leading_id::parse(&text) {
            Some((id, _)) if is_list => id,
            _ => text,
        };
        value = format!(
            "{}{}{listed}",
            value.trim(),
            if is_list && !value.trim().is_empty() { ", " } else { " " }
        );
        end += 1;
    }
    Some((
        name.trim().trim_end_matches([':', '：']).into(),
        value.trim().trim_end_matches(['|', '·', ' ']).into(),
        end,
    ))
}
