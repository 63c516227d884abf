//! Recognises the columns of a table of requirements by their headers. The attributes of a ReqIF
//! object have the same names.

use crate::model::{Column, Vocabulary};
use crate::text::loose;

/// In each of these lists, the first name that the table has wins.
const IDS: [&str; 10] = [
    "foreignid",
    "requirementid",
    "issuekey",
    "reqid",
    "req#",
    "uid",
    "objectidentifier",
    "id",
    "identifier",
    "key",
];
const TITLES: [&str; 9] =
    ["summary", "title", "name", "header", "chaptername", "título", "titel", "titre", "名称"];
/// A header may have more words after one of these, as `Requirement text` does.
const TEXTS: [&str; 16] = [
    "text",
    "objecttext",
    "statement",
    "description",
    "requirement",
    "functionalrequirement",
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

/// The positions of the columns that hold the id, the title and the text.
#[derive(Default)]
pub struct Roles {
    pub id: Option<usize>,
    pub title: Option<usize>,
    pub text: Option<usize>,
    /// The columns that `--column` names.
    named: Vec<(Column, usize)>,
}

impl Roles {
    // @req SCS-SPEC-013
    pub fn new(headers: &[String], overrides: &[(Column, String)]) -> Self {
        let position = |name: &str| headers.iter().position(|header| names_header(name, header));
        let named: Vec<_> = overrides
            .iter()
            .filter_map(|(column, header)| Some((*column, position(header)?)))
            .collect();
        let given = |column| named.iter().find(|&&(own, _)| own == column).map(|&(_, at)| at);
        let is_free = |at: &usize| named.iter().all(|(_, taken)| taken != at);
        let id = given(Column::Id)
            .or_else(|| IDS.iter().find_map(|name| position(name).filter(is_free)));
        let text =
            given(Column::Text).or_else(|| text(headers, id.unwrap_or(usize::MAX)).filter(is_free));
        // If another column has the text, a column `Requirement` is the title.
        let short = || position("requirement").filter(|&at| Some(at) != text && Some(at) != id);
        let title = given(Column::Title).or_else(|| title(headers).or_else(short).filter(is_free));
        Self { id, title, text, named }
    }

    /// The attribute name of the column at `position`. `None` if the column is the id, the title or
    /// the text.
    pub fn attribute<'h>(&self, position: usize, header: &'h str) -> Option<&'h str> {
        let named =
            self.named.iter().find(|&&(_, at)| at == position).map(|(column, _)| column.as_str());
        let is_taken = [self.id, self.title, self.text].contains(&Some(position));
        Some(named.unwrap_or(bare(header))).filter(|name| !is_taken && !name.is_empty())
    }
}

/// `Priority` for Jira's `Custom field (Priority)`, and `Text` for `ReqIF.Text`.
fn bare(header: &str) -> &str {
    let header = header.trim();
    let custom = header.strip_prefix("Custom field (").and_then(|name| name.strip_suffix(')'));
    custom.or(header.strip_prefix("ReqIF.")).unwrap_or(header)
}

pub fn plain(header: &str) -> String {
    loose(bare(header)).replace(['.', '\n', '\u{a0}'], "")
}

pub fn is_id(header: &str) -> bool {
    IDS.contains(&plain(header).as_str())
}

pub fn title(headers: &[String]) -> Option<usize> {
    TITLES.iter().find_map(|name| headers.iter().position(|header| plain(header) == *name))
}

/// The column that holds the text. The column `id` is skipped, because its header may be
/// `Requirement` too.
pub fn text(headers: &[String], id: usize) -> Option<usize> {
    let headers: Vec<_> = headers.iter().map(|header| plain(header)).collect();
    let is_other = |header: &str| {
        ["id", "ids", "type", "status", "points", "rationale"]
            .iter()
            .any(|end| header.ends_with(end))
    };
    let find = |fits: &dyn Fn(&str, &str) -> bool| {
        TEXTS.iter().find_map(|name| {
            (0..headers.len())
                .find(|&at| at != id && fits(&headers[at], name) && !is_other(&headers[at]))
        })
    };
    find(&|header, name| header == name).or_else(|| find(&|header, name| header.starts_with(name)))
}

/// Whether the column of a Markdown table belongs in the description, as `Acceptance criteria`
/// does.
pub fn is_criterion(header: &str) -> bool {
    ["acceptance", "criteri", "target", "threshold", "metric"]
        .iter()
        .any(|word| loose(header).contains(word))
}

/// Whether `name`, as `--column` gives it, means this header.
pub fn names_header(name: &str, header: &str) -> bool {
    loose(header) == loose(name) || plain(header) == loose(name)
}
