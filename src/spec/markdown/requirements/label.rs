//! A name with its value, such as `Parent: FR-1`, in each way that people write one.

use super::leading_id;
use crate::spec::markdown::syntax::{Block, Kind};

pub const MAX_NAME_BYTES: usize = 24;

/// The name and value of the label at `at`, and the index of the block after it. It may be a line
/// with a colon, a row of two cells, or a heading or line with its value below.
pub fn label(blocks: &[Block], at: usize) -> Option<(String, String, usize)> {
    let block = &blocks[at];
    let text = block.content.standing(0);
    let (name, mut value) = match &block.kind {
        Kind::Row(cells) | Kind::Header(cells) if let [name, value] = &cells[..] => {
            (name.text.clone(), value.standing(0))
        }
        Kind::Heading(_) => (text, String::new()),
        Kind::Item(_) | Kind::Paragraph | Kind::Continuation => {
            text.split_once([':', '：']).map(|(name, value)| (name.into(), value.into()))?
        }
        _ => return None,
    };
    if name.len() > MAX_NAME_BYTES {
        return None;
    }
    let mut end = at + 1;
    let is_list = value.trim().is_empty()
        && blocks
            .get(end)
            .is_some_and(|next| matches!(next.kind, Kind::Item(_)) && next.depth > block.depth);
    while let Some(next) = blocks.get(end) {
        let goes_on = match next.kind {
            Kind::Item(_) => is_list && next.depth > block.depth,
            Kind::Continuation => value.trim().is_empty() || value.trim_end().ends_with(','),
            Kind::Paragraph => value.is_empty() && matches!(block.kind, Kind::Heading(_)),
            _ => false,
        };
        if !goes_on {
            break;
        }
        // An item of a list of parents may go on with that parent's title.
        let text = next.content.standing(0);
        let listed = leading_id::leading_id(&text).filter(|_| is_list).map_or(text, |(id, _)| id);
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
