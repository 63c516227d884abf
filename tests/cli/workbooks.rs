//! Spreadsheets as people keep them. Each test runs on the same workbook as xlsx and as ods.

use std::io::{Cursor, Write};

use crate::support::*;

/// Each sheet is its name and its rows, with `|` between cells. A name that starts with `.` is
/// hidden. In a cell, `~` starts and ends struck text, `=` starts a formula with no value, `@`
/// starts a link's target, and `^` says that the cell is merged with the one above.
type Book<'b> = &'b [(&'b str, &'b [&'b str])];

const HEAD: &str = "ID|Title|Description";

fn zipped(files: Vec<(String, String)>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// How many cells below this one are merged with it.
fn merged_below(rows: &[&str], row: usize, column: usize) -> usize {
    rows[row + 1..].iter().take_while(|row| row.split('|').nth(column) == Some("^")).count()
}

fn xlsx_sheet(rows: &[&str]) -> (String, String) {
    let [mut data, mut merges, mut links, mut targets] = [const { String::new() }; 4];
    for (at, row) in rows.iter().enumerate() {
        data += &format!("<row r='{}'>", at + 1);
        for ((column, cell), letter) in row.split('|').enumerate().zip('A'..) {
            let name = format!("{letter}{}", at + 1);
            let (text, target) = cell.split_once('@').unwrap_or((cell, ""));
            let run = |(nth, text)| {
                format!(
                    "<r><rPr><strike val='{}'/></rPr><t xml:space='preserve'>{text}</t></r>",
                    nth % 2
                )
            };
            data += &match text.strip_prefix('~').and_then(|rest| rest.strip_suffix('~')) {
                _ if text.is_empty() || text == "^" => continue,
                _ if text.starts_with("2026-") => format!("<c r='{name}' t='d'><v>{text}</v></c>"),
                _ if text.starts_with('=') => {
                    format!("<c r='{name}'><f>A1</f><v>{}</v></c>", &text[1..])
                }
                Some(whole) => {
                    format!("<c r='{name}' s='1' t='inlineStr'><is><t>{whole}</t></is></c>")
                }
                None => format!(
                    "<c r='{name}' t='inlineStr'><is>{}</is></c>",
                    text.split('~').enumerate().map(run).collect::<String>()
                ),
            };
            merges += &format!(
                "<mergeCell ref='{name}:{letter}{}'/>",
                at + 1 + merged_below(rows, at, column)
            );
            links += &format!("<hyperlink ref='{name}' r:id='{name}'/>");
            targets += &format!("<Relationship Id='{name}' Target='{target}'/>");
        }
        data += "</row>";
    }
    let sheet = format!(
        "<worksheet><sheetData>{data}</sheetData><mergeCells>{merges}</mergeCells><hyperlinks>{links}</hyperlinks></worksheet>"
    );
    (sheet, format!("<Relationships>{targets}</Relationships>"))
}

fn xlsx(book: Book) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let styles = "<styleSheet><fonts><font/><font><strike/></font></fonts><cellXfs><xf fontId='0'/><xf fontId='1'/></cellXfs></styleSheet>";
    let root = format!(
        "<Relationships><Relationship Id='r' Type='{TYPES}/officeDocument' Target='xl/workbook.xml'/></Relationships>"
    );
    let mut files = vec![("xl/styles.xml".into(), styles.into()), ("_rels/.rels".into(), root)];
    let [mut sheets, mut targets] = [const { String::new() }; 2];
    for (at, (name, rows)) in book.iter().enumerate() {
        let state = if name.starts_with('.') { "hidden" } else { "visible" };
        sheets += &format!("<sheet name='{name}' state='{state}' r:id='s{at}'/>");
        targets += &format!(
            "<Relationship Id='s{at}' Type='{TYPES}/worksheet' Target='worksheets/{at}.xml'/>"
        );
        let (sheet, links) = xlsx_sheet(rows);
        files.push((format!("xl/worksheets/{at}.xml"), sheet));
        files.push((format!("xl/worksheets/_rels/{at}.xml.rels"), links));
    }
    files.push((
        "xl/workbook.xml".into(),
        format!("<workbook xmlns:r='{TYPES}'><sheets>{sheets}</sheets><calcPr fullCalcOnLoad='1'/></workbook>"),
    ));
    files.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{targets}</Relationships>"),
    ));
    zipped(files)
}

fn ods(book: Book) -> Vec<u8> {
    let mut xml = String::from(
        "<document><style name='.'><table-properties display='false'/></style><style name='1'><text-properties text-line-through-style='solid'/></style>",
    );
    for (name, rows) in book {
        xml += &format!("<table name='{name}' style-name='{}'>", &name[..1]);
        for (at, row) in rows.iter().enumerate() {
            xml += "<table-row>";
            for (column, cell) in row.split('|').enumerate() {
                let (text, target) = cell.split_once('@').unwrap_or((cell, ""));
                let span = |(nth, text)| format!("<span style-name='{}'>{text}</span>", nth % 2);
                let spans: String = text.split('~').enumerate().map(span).collect();
                let rows = 1 + merged_below(rows, at, column);
                xml += &match text {
                    "" | "^" => "<covered-table-cell/>".into(),
                    _ if text.starts_with('=') => "<table-cell formula='of:=A1'/>".into(),
                    _ => format!(
                        "<table-cell number-rows-spanned='{rows}'><p><a href='{target}'>{spans}</a></p></table-cell>"
                    ),
                };
            }
            xml += "</table-row>";
        }
        xml += "</table>";
    }
    zipped(vec![("content.xml".into(), xml + "</document>")])
}

/// A project for each format, with the workbook named in its config file.
fn projects(book: Book) -> [Project; 2] {
    [("r.xlsx", xlsx(book)), ("r.ods", ods(book))].map(|(file, bytes)| {
        let project = Project::bare();
        project.write(file, bytes);
        project.write(".sdd-coverage.yaml", format!("requirements: [{file}]"));
        project
    })
}

fn rows(project: &Project, options: &str, fields: &[&str]) -> Vec<String> {
    pluck(&project.scan(options)["requirements"], fields)
}

// @req SCS-SPEC-027
#[test]
fn a_merged_cell_belongs_to_each_of_its_rows() {
    let sheet = [
        "ID|Requirement||Parent",
        "^|Title|Description|^",
        "S-1|Sell|It sells.|",
        "R-1|Pay|It pays.|S-1",
        "^||In cash too.|^",
        "R-2|Ship|It ships.|^",
    ];
    for project in projects(&[("Shop", &sheet)]) {
        assert_eq!(
            rows(&project, "--deny unread", &["id", "title", "description", "parents"]),
            [
                "R-1 Pay It pays.\nIn cash too. [\"S-1\"]",
                "R-2 Ship It ships. [\"S-1\"]",
                "S-1 Sell It sells. null"
            ]
        );
    }
}

// @req SCS-SPEC-027
#[test]
fn struck_words_are_left_out_and_a_struck_row_is_retired() {
    let sheet = [
        HEAD,
        "~R-0~ R-1|Pay|It pays ~twice ~now.",
        "~R-2~|Ship|It ships.",
        "R-3|Post|~It posts.~",
    ];
    for project in projects(&[("Shop", &sheet)]) {
        assert_eq!(rows(&project, "", &["id", "description"]), ["R-1 It pays now."]);
        assert_eq!(project.scan("")["stats"]["requirements"]["uncounted"]["retired"], 2);
    }
}

// @req SCS-SPEC-027, SCS-DRIFT-006
#[test]
fn any_change_of_a_cell_is_drift() {
    let original = [
        "ID|Description|Description|",
        "R-1|It pays soon.|See@https://a.example|200 ms",
        "^|In cash.||",
    ];
    for (from, to) in [
        ("soon", "~soon~"),
        ("a.example", "b.example"),
        ("200", "900"),
        ("cash", "gold"),
        ("See", "Not"),
    ] {
        let edited = original.map(|row| row.replace(from, to));
        let edited = edited.each_ref().map(String::as_str);
        for (before, after) in
            projects(&[("Shop", &original)]).iter().zip(projects(&[("Shop", &edited)]))
        {
            before.run("accept --all").exits(0);
            before.run("scan --deny stale").exits(0);
            after.write("sdd-coverage.lock", before.read("sdd-coverage.lock"));
            after.run("scan --deny stale").exits(1).complains(&["R-1"]);
        }
    }
}

// @req SCS-SPEC-027
#[test]
fn hidden_change_log_and_test_sheets_count_only_if_picked() {
    let book: Book = &[
        (".Old", &[HEAD, "R-1|Pay|It paid."]),
        ("Shop", &[HEAD, "R-1|Pay|It pays."]),
        ("Notes", &["Version|Date|ID|Description", "2|2026-01-02|R-7|Removed"]),
        ("Test cases", &["ID|Description", "TC-1|Pay twice"]),
    ];
    for project in projects(book) {
        assert_eq!(rows(&project, "--deny unread", &["id", "description"]), ["R-1 It pays."]);
        project.run("scan").complains(&[
            "sheet \"Notes\" is a change log",
            "\".Old\" is hidden",
            "--sheet",
        ]);
        assert_eq!(
            rows(&project, "--sheet .old --sheet test-cases", &["description"]),
            ["It paid.", "Pay twice"]
        );
        project
            .run("scan --sheet Shp")
            .exits(2)
            .complains(&["--sheet Shp fits no sheet", "`Shop`"]);
        project
            .run("scan --column parent=Above")
            .exits(2)
            .complains(&["--column parent=Above fits no header", "`Title`"]);
    }
}

// @req SCS-SPEC-027, SCS-SPEC-024
#[test]
fn what_a_sheet_may_hide_is_unread_and_names_the_sheet() {
    for (name, sheet, message) in [
        (".Old", [HEAD, "R-2|Ship|Soon"], "R-2 is only in sheet \".Old\""),
        (
            "History",
            [HEAD, "H-2|Filter|It must filter (see R-1)."],
            "H-2 is only in sheet \"History\"",
        ),
        ("More", [HEAD, "R-1|Ship|It shall ship."], "R-1 in sheet \"More\" is also at r."),
        ("More", [HEAD, "R-2|Ship|=0"], "no stored value, or with an error, in column 3"),
        ("Tests", [HEAD, "R-2|Test|It shall test itself."], "R-2 is only in sheet \"Tests\""),
        ("More", [HEAD, "=|=|="], "row in sheet \"More\" has a formula with no stored value"),
        ("More", [HEAD, "R-2|Ship|="], "row in sheet \"More\" has a formula with no stored value"),
        ("More", ["Ref|Target", "R-2|200 ms"], "row in sheet \"More\" reads as a requirement"),
    ] {
        for project in projects(&[("Shop", &[HEAD, "R-1|Pay|It pays."]), (name, &sheet)]) {
            project.run("scan --deny unread").exits(1).complains(&[message]);
        }
    }
}

// @req SCS-SPEC-027
#[test]
fn an_export_may_repeat_a_column_or_spread_its_titles() {
    let project = Project::bare();
    project.write(
        "r.csv",
        "ID,Title 2,Title 1,Description,Description\n11,,Loans,,All\n12,Lend,,A,B\n13,,Fines,,\n",
    );
    assert_eq!(
        rows(&project, "--requirements r.csv", &["id", "title", "description", "parents"]),
        ["11 Loans All null", "12 Lend A\nB [\"11\"]", "13 Fines  null"]
    );
}

// @req SCS-SPEC-027
#[test]
fn a_formula_with_no_value_gives_no_text_even_after_a_date() {
    let sheet = ["ID|Created|Title|Description", "R-1|2026-01-02|=0|It pays."];
    for project in projects(&[("Shop", &sheet)]) {
        assert_eq!(rows(&project, "", &["title"]), ["It pays."]);
    }
}
