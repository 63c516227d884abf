//! The matrix as one self-contained HTML file. It has no comments, so the next scan finds no
//! markers in it.

use super::matrix::{TITLE, Table, tables};
use super::overview::introduction;
use crate::model::{Report, id};
use crate::text::{line_to, printable};

const STYLE: &str = include_str!("report.css");

pub fn report(report: &Report) -> String {
    let mut out = format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{TITLE}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{TITLE}</h1>\n<p>{}</p>\n",
        introduction(report, escape)
    );
    for Table { heading, columns, rows } in tables(report) {
        line_to!(out, "<h2>{}</h2>", escape(&heading));
        if rows.is_empty() {
            line_to!(out, "<p>None.</p>");
            continue;
        }
        let headers: String =
            columns.iter().map(|name| format!("<th scope=\"col\">{}</th>", escape(name))).collect();
        line_to!(out, "<table>\n<thead><tr>{headers}</tr></thead>\n<tbody>");
        for row in rows {
            let cell = |(lines, column): (&Vec<String>, &String)| {
                let content =
                    lines.iter().map(|line| escape(line)).collect::<Vec<_>>().join("<br>");
                // A chosen field may have any name, and may even be called `Status`. So only a slug
                // is safe as a class name.
                let is_verdict = matches!(column.as_str(), "Status" | "Drift" | "Result");
                let class = id::slug(if is_verdict { &content } else { column });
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
