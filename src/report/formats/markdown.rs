//! The matrix as GitHub-flavoured Markdown.

use super::matrix::{TITLE, Table, tables};
use super::overview::introduction;
use crate::model::Report;
use crate::text::{line_to, printable};

pub fn report(report: &Report) -> String {
    let sections: String = tables(report).iter().map(section).collect();
    format!("# {TITLE}\n\n{}\n{sections}", introduction(report, escape))
}

pub fn section(Table { heading, columns, rows }: &Table) -> String {
    let mut out = format!("\n## {}\n\n", escape(heading));
    if rows.is_empty() {
        return out + "None.\n";
    }
    let names: Vec<_> = columns.iter().map(|name| escape(name)).collect();
    line_to!(out, "| {} |\n|{}", names.join(" | "), "---|".repeat(columns.len()));
    for row in rows {
        let cells: Vec<_> = row
            .iter()
            .map(|lines| lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("<br>"))
            .collect();
        line_to!(out, "| {} |", cells.join(" | "));
    }
    out
}

// @req SCS-REP-003
pub fn escape(text: &str) -> String {
    let text = printable(text);
    let mut out = String::new();
    for (at, c) in text.char_indices() {
        match c {
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '&' => out.push_str("&amp;"),
            // Within a word, `_` is not markup. File names are full of them, so leave it unescaped.
            '_' if text[..at].ends_with(char::is_alphanumeric)
                && text[at + 1..].starts_with(char::is_alphanumeric) =>
            {
                out.push(c)
            }
            '\\' | '|' | '`' | '*' | '_' | '[' | ']' | '~' | '$' => out.extend(['\\', c]),
            _ => out.push(c),
        }
    }
    out
}
