//! Cuts an answer to fit a model's context, and gives out what was cut.
//!
//! A tool builds its whole answer. A list that is too long then ends in
//! `{"more": 12, "part": "/code", "from": 20}`, and a text in `… [more: part=/text from=6000]`. The
//! same call with that `part` and `from` gives the next page. `part` is a JSON pointer.

use std::ops::Range;

use serde_json::{Value, json};

const USUAL_ITEMS: usize = 20;
const USUAL_BYTES: usize = 400;
/// The size of one page of a text.
pub const MAX_TEXT_BYTES: usize = 6000;
/// The size of one page of a list.
const MAX_ITEMS: usize = 50;
/// The keys whose texts are of no use unless they are whole.
const NEVER_CUT: [&str; 8] = ["id", "reqId", "file", "path", "at", "annotation", "cause", "next"];

/// The most items or bytes of the lists and texts that differ from the usual, by their keys.
pub type Sizes = &'static [(&'static str, usize)];

// @req SCS-AGENT-003
pub fn cut(mut answer: Value, sizes: Sizes) -> Value {
    cut_within(&mut answer, "", "", sizes);
    answer
}

/// One page of the list or text at `part` of `answer`. `None` if there is neither.
// @req SCS-AGENT-003
pub fn page(mut answer: Value, part: &str, from: usize, sizes: Sizes) -> Option<Value> {
    let mut value = answer.pointer_mut(part).map(Value::take).unwrap_or_default();
    match &mut value {
        Value::Array(items) => cut_list(items, part, from..from.saturating_add(MAX_ITEMS), sizes),
        Value::String(text) => cut_text(text, part, from, MAX_TEXT_BYTES),
        _ => return None,
    }
    let next = "If this ends in `more`, call again with that `part` and `from`.";
    Some(json!({ "part": part, "from": from, "value": value, "next": next }))
}

/// `value` is at `pointer`. `key` is its key, or is empty for an item of a list.
fn cut_within(value: &mut Value, key: &str, pointer: &str, sizes: Sizes) {
    let size = sizes.iter().find(|(own, _)| *own == key).map(|&(_, size)| size);
    match value {
        Value::Object(fields) => {
            for (name, field) in fields {
                let step = name.replace('~', "~0").replace('/', "~1");
                // An object that has a size is a table, and the size is that of each of its values.
                let key = if size.is_some() { key } else { name };
                cut_within(field, key, &format!("{pointer}/{step}"), sizes);
            }
        }
        Value::Array(items) => cut_list(items, pointer, 0..size.unwrap_or(USUAL_ITEMS), sizes),
        Value::String(text) if !NEVER_CUT.contains(&key) => {
            cut_text(text, pointer, 0, size.unwrap_or(USUAL_BYTES));
        }
        _ => {}
    }
}

fn cut_list(items: &mut Vec<Value>, pointer: &str, kept: Range<usize>, sizes: Sizes) {
    let more = items.len().saturating_sub(kept.end);
    items.truncate(kept.end);
    items.drain(..kept.start.min(items.len()));
    for (item, index) in items.iter_mut().zip(kept.clone()) {
        cut_within(item, "", &format!("{pointer}/{index}"), sizes);
    }
    items.extend((more > 0).then(|| json!({ "more": more, "part": pointer, "from": kept.end })));
}

fn cut_text(text: &mut String, pointer: &str, from: usize, size: usize) {
    let start = text.floor_char_boundary(from);
    let end = text.floor_char_boundary(start + size);
    if end < text.len() {
        text.replace_range(end.., &format!("… [more: part={pointer} from={end}]"));
    }
    text.drain(..start);
}
