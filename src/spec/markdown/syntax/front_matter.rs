//! The front matter: the keys above a document, between two lines of dashes.

use crate::spec::yaml::front_matter::{between_dashes, key_and_value};
use crate::spec::yaml::tree::{self, Node};
use crate::text::loose;

#[derive(Default)]
pub struct FrontMatter {
    /// Each key with its text. A nested key is written `outer.inner`, and a list is joined with
    /// commas. A list that holds more than texts is also given whole, as `outer.`.
    pub pairs: Vec<(String, String)>,
    /// Where the rest of the document starts.
    pub end: usize,
}

impl FrontMatter {
    /// Empty if `text` has no front matter. Prose between two horizontal rules is not front matter.
    // @req SCS-SPEC-008
    pub fn of(text: &str) -> Self {
        let Some((yaml, end)) = between_dashes(text) else { return Self::default() };
        let mut pairs = Vec::new();
        match tree::parse("", yaml) {
            Ok(documents) => {
                for document in &documents {
                    gather("", document, &mut pairs);
                }
            }
            Err(_) => pairs = line_by_line(yaml),
        }
        Self { pairs, end }
    }

    pub fn get(&self, names: &[&str]) -> Option<&str> {
        let named = |name: &&str| {
            self.pairs.iter().find(|(key, value)| loose(key) == *name && !value.is_empty())
        };
        names.iter().find_map(named).map(|(_, value)| value.as_str())
    }
}

fn gather(outer: &str, node: &Node, pairs: &mut Vec<(String, String)>) {
    for (key, value) in node.pairs().unwrap_or_default() {
        let key = format!("{outer}{}", key.text().unwrap_or_default());
        if value.pairs().is_some() {
            gather(&format!("{key}."), value, pairs);
        } else {
            let texts: Vec<_> = value.items().iter().filter_map(Node::text_or_id).collect();
            pairs.push((key.clone(), texts.join(", ")));
            if !value.is_plain() {
                pairs.push((format!("{key}."), value.flattened()));
            }
        }
    }
}

/// Reads front matter that is not valid YAML, because people write `title: REQ-2: Chat`.
fn line_by_line(yaml: &str) -> Vec<(String, String)> {
    let unquoted = |value: &str| value.trim().trim_matches(['"', '\'', '[', ']']).to_owned();
    let mut pairs: Vec<(String, String)> = Vec::new();
    let mut outer = "";
    for line in yaml.lines() {
        if let (Some(item), Some((_, list))) =
            (line.trim_start().strip_prefix("- "), pairs.last_mut())
        {
            let comma = if list.is_empty() { "" } else { ", " };
            list.extend([comma, &unquoted(item)]);
        } else if let Some((key, value)) = key_and_value(line) {
            outer = key;
            pairs.push((key.into(), unquoted(value)));
        } else if let Some((key, value)) = key_and_value(line.trim_start()) {
            pairs.push((format!("{outer}.{key}"), unquoted(value)));
        }
    }
    pairs
}
