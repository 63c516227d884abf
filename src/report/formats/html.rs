//! The matrix as one self-contained HTML file. It has no comments, so the next scan finds no
//! markers in it.

use super::matrix::{TITLE, Table, overview, tables};
use crate::model::Report;
use crate::text::{line_to, printable};

const STYLE: &str = include_str!("report.css");

pub fn report(report: &Report) -> String {
    let mut out = format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{TITLE}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{TITLE}</h1>\n<p>{}</p>\n",
        overview(&report.stats)
    );
    for Table { heading, columns, rows } in tables(report) {
        line_to!(out, "<h2>{heading}</h2>");
        if rows.is_empty() {
            line_to!(out, "<p>None.</p>");
            continue;
        }
        let headers: String =
            columns.iter().map(|name| format!("<th scope=\"col\">{name}</th>")).collect();
        line_to!(out, "<table>\n<thead><tr>{headers}</tr></thead>\n<tbody>");
        for row in rows {
            let cell = |(lines, column): (&Vec<String>, &&str)| {
                let content =
                    lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("<br>");
                // A status, a drift or a result is one of our own words, so it is safe as a class
                // name.
                let class = if matches!(*column, "Status" | "Drift" | "Result") {
                    content.clone()
                } else {
                    column.to_lowercase()
                };
                format!("<td class=\"{class}\">{content}</td>")
            };
            line_to!(out, "<tr>{}</tr>", row.iter().zip(&columns).map(cell).collect::<String>());
        }
        line_to!(out, "</tbody>\n</table>");
    }
    out + "</body>\n</html>\n"
}

// @req SCS-REP-003
fn escape(text: &str) -> String {
    quick_xml::escape::escape(printable(text)).into_owned()
}
