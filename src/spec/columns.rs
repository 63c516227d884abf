//! What the columns of a table of requirements are called.

use crate::text::loose;

const TITLES: [&str; 8] =
    ["summary", "title", "name", "header", "título", "titel", "titre", "名称"];
/// A header may go on after these, as in `Requirement text`.
const TEXTS: [&str; 16] = [
    "description",
    "text",
    "objecttext",
    "requirement",
    "functionalrequirement",
    "statement",
    "userstory",
    "story",
    "requisito",
    "descri",
    "anforderung",
    "beschreibung",
    "exigence",
    "需求",
    "要件",
    "描述",
];

const IDS: [&str; 6] = ["requirementid", "issuekey", "reqid", "uid", "objectidentifier", "id"];

pub fn is_id(header: &str) -> bool {
    IDS.contains(&loose(header).as_str())
}

pub fn title(headers: &[String]) -> Option<usize> {
    TITLES.iter().find_map(|name| headers.iter().position(|header| loose(header) == *name))
}

/// `id` is the column of the ids, which may be headed `Requirement` too.
pub fn text(headers: &[String], id: usize) -> Option<usize> {
    let is_text = |name: &str, at: usize| {
        let header = loose(&headers[at]);
        at != id
            && header.starts_with(name)
            && !["id", "ids", "type", "status", "points"].iter().any(|end| header.ends_with(end))
    };
    TEXTS.iter().find_map(|name| (0..headers.len()).find(|&at| is_text(name, at)))
}

/// Whether the column is part of what is required, so that an edit of it is drift.
pub fn is_criterion(header: &str) -> bool {
    ["acceptance", "criteri", "target", "threshold", "metric"]
        .iter()
        .any(|word| loose(header).contains(word))
}
