//! What other requirements tools keep. Doorstop, StrictDoc and LibreOffice wrote the fixtures.

use std::io::Write;

use crate::support::*;

fn described(project: &Project, options: &str) -> Vec<String> {
    pluck(&project.scan(options)["requirements"], &["id", "description", "parents"])
}

// @req SCS-SPEC-019, SCS-SPEC-021, SCS-SPEC-022, SCS-SPEC-013
#[test]
fn a_tools_tree_and_its_exports_give_the_same_entries() {
    let entries = |[sum, refund, sell]: [&str; 3]| {
        [
            format!("{sum} The cart shall sum its lines. [\"{sell}\"]"),
            format!("{refund} The café shall refund. [\"{sell}\"]"),
            format!("{sell} The shop shall sell.\nIt shall say so, \"in words\". null"),
        ]
    };
    let doorstop = Project::fixture("formats/doorstop");
    for options in
        ["", "--requirements reqs", "--requirements exports/*.csv", "--requirements exports/*.xlsx"]
    {
        assert_eq!(
            described(&doorstop, options),
            entries(["SW001", "SW002", "SYS001"]),
            "{options}"
        );
    }
    let strictdoc = Project::fixture("formats/strictdoc");
    for path in ["docs", "exports/shop.xlsx", "exports/shop.reqif", "exports/shop.reqifz"] {
        assert_eq!(
            described(&strictdoc, &format!("--requirements {path}")),
            entries(["SW-1", "SW-2", "SYS-1"]),
            "{path}"
        );
    }
}

// @req SCS-SPEC-013
#[test]
fn a_sheet_is_read_as_it_is_saved() {
    let project = Project::fixture("formats/sheets");
    for file in ["shop.csv", "shop.xlsx", "shop.ods"] {
        let report = project.scan(&format!("--requirements {file} --deny unread"));
        assert_eq!(
            pluck(&report["requirements"], &["line", "id", "title", "parents"]),
            ["9 2 Ship [\"R-1\"]", "11 2.1 Post [\"2\"]", "7 R-1 Café null"],
            "{file}"
        );
    }
    project
        .run("scan --requirements date.xlsx")
        .exits(2)
        .complains(&["date.xlsx:2: the id in sheet \"Sheet\" has become a date", "--column"]);
}

// @req SCS-SPEC-013
#[test]
fn a_row_that_may_be_lost_is_named() {
    let project = Project::bare();
    for (text, code, message) in [
        ("Nr\tSatz\n1\tEs summiert.\n", 2, "--column id=HEADER"),
        ("ID,Title,Text\nR-1,A,B\n,C,D\n", 1, "r.csv:3: this row has no id"),
        ("ID,Title\nR-1,\"A\nR-2,B\n", 2, "r.csv:2: a quote is never closed"),
        ("ID,Title\nR-1,\"A\nR-2,B\nR-3,C\"\n", 1, "seems to hold further rows"),
        ("ID,Title\n1.1,A\n1.1,B\n", 2, "1.1 may be 1.10"),
        ("ID;Title\n01.Feb;A\n", 2, "has become a date"),
        ("Issue key,Summary,Created\nS-1,A,03/04/2026\n", 0, "a date that cannot be read"),
    ] {
        project.write("r.csv", text);
        project.run("scan --requirements r.csv --deny unread").exits(code).complains(&[message]);
    }
    project.write("r.csv", "Nr\tSatz\n1\tEs summiert.\n");
    assert_eq!(
        described(&project, "--requirements r.csv --column id=Nr --column text=Satz"),
        ["1 Es summiert. null"]
    );
}

// @req SCS-SPEC-013
#[test]
fn an_archive_that_unpacks_past_the_limit_is_refused() {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("a.reqif", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(b"<a/>").unwrap();
    let mut bytes = archive.finish().unwrap().into_inner();
    // The size that the central directory declares.
    let size = bytes.windows(4).position(|signature| signature == b"PK\x01\x02").unwrap() + 24;
    bytes[size..size + 4].copy_from_slice(&(1u32 << 30).to_le_bytes());
    let project = Project::bare();
    project.write("a.reqifz", bytes);
    project
        .run("scan --requirements a.reqifz")
        .exits(2)
        .complains(&["a.reqifz: it unpacks to more than the limit of 512 MiB"]);
}

// @req SCS-SPEC-013, SCS-LIVE-004
#[test]
fn a_half_written_workbook_loses_nothing() {
    let project = Project::fixture("formats/sheets");
    let whole = std::fs::read(project.path("shop.xlsx")).unwrap();
    project.write("requirements.xlsx", &whole);
    project.write("~$requirements.xlsx", "a lock");
    let daemon = project.serve("");
    project.write("requirements.xlsx", &whole[..whole.len() / 2]);
    let scan = daemon.scan_until(|scan| scan["warnings"].to_string().contains("half written"));
    assert_eq!(pluck(&scan["warnings"], &["file"]), [".", "requirements.xlsx"]);
    assert_eq!(daemon.get("/stats")["requirements"]["total"], 3);
}

// @req SCS-SPEC-014
#[test]
fn a_named_file_is_an_annotation_with_drift_and_results() {
    let project = Project::fixture("formats/doorstop");
    project.edit(
        "reqs/sw/SW001.md",
        "references:\n",
        "references:\n- {path: test_cart.py, keyword: test_total}\n- {path: plan.png}\n",
    );
    project.edit("reqs/sw/SW002.md", "ref: ''", "ref: refund");
    project.write("test_cart.py", "def test_other(): refund()\ndef test_total(): pass\n");
    project.write("plan.png", b"\x89PNG\0\0\0\0");
    project.write(
        "r.xml",
        "<testsuite><testcase classname='test_cart' name='test_total'/></testsuite>",
    );
    let report = project.scan("--results r.xml --deny links");
    assert_eq!(
        pluck(&report["annotations"], &["file", "line", "reqId", "symbol"]),
        [
            "src/cart.py 1 SW001 total",
            "src/cart.py 5 SW002 refund",
            "test_cart.py 2 SW001 test_total"
        ]
    );
    assert_eq!(report["requirements"][0]["verification"], "passed");
    project.run("accept --all").exits(0);
    project.commit("2020-01-01");
    project.run("impact").prints(&["0 requirements affected"]);
    let daemon = project.serve("");
    project.edit("src/cart.py", "sum(", "max(");
    project.run("scan --deny changed").exits(1).complains(&["1 requirement changed (SW001)"]);
    project.run("impact").prints(&["1 requirement affected"]);
    for change in [
        "rm plan.png",
        "sed s/refund/repay/ src/cart.py",
        "sed s/test_total/test_other/ reqs/sw/SW001.md",
        "echo x > plan.png",
        "rm test_cart.py",
    ] {
        project.perform(change);
        daemon.settles(&project, "");
    }
    project.run("scan --deny links").exits(1).prints(&[
        "refers to `test_other` in test_cart.py, which is not there",
        "refers to `refund`",
    ]);
}

// @req SCS-SPEC-018
#[test]
fn open_fast_trace_links_another_revision_as_stale() {
    let project = Project::bare();
    let items = "### Sum\n`req~sum~2`\n\nNeeds: dsn\n\n### Adder\n`dsn~add~3`\n\nCovers:\n* [`req~sum~1`](a.md)\n\nNeeds:\n- impl\n\n<!-- oft:off -->\n### Example\n`req~example~1`\n<!-- oft:on -->\n";
    project.write("doc/spec/a.md", items);
    project.write("A.java", "// [impl->dsn~add~3]\nclass A {}\n");
    let statuses = || pluck(&project.scan("")["requirements"], &["id", "title", "status", "drift"]);
    assert_eq!(statuses(), ["dsn~add~3 Adder covered stale", "req~sum~2 Sum covered null"]);
    project.edit("doc/spec/a.md", "sum~1", "sum~2");
    project.run("scan --strict").exits(0);
    project.edit("A.java", "add~3", "add~2");
    project.run("scan --strict").exits(1).prints(&["names another revision"]);
    project.edit("doc/spec/a.md", "Needs: dsn", "Needs: dsn, uman");
    assert_eq!(statuses()[1], "req~sum~2 Sum partial null");
}

// @req SCS-SPEC-020, SCS-SPEC-014
#[test]
fn rtems_items_are_named_by_their_paths() {
    let project = Project::bare();
    let item = |kind: &str, enabled: bool, rest: &str| {
        format!("enabled-by: {enabled}\ntype: {kind}\n{rest}\n")
    };
    project.write(
        "spec/a/req/group.yml",
        item(
            "requirement",
            true,
            "links: [{role: requirement-refinement, uid: ../if/x}]\ntext: ${.:text-template}",
        ),
    );
    project.write("spec/a/req/sum.yml", item("requirement", true, "links: [{role: requirement-refinement, uid: group}]\ntext: |\n  It shall\n  sum. Always."));
    project.write("spec/a/req/old.yml", item("requirement", false, "links: []"));
    project.write("spec/a/if/x.yml", item("interface", true, "links: []"));
    project.write("spec/a/val/t.yml", item("test-case", true, "links: []\ntest-actions:\n- checks:\n  - links: [{role: validation, uid: ../req/sum}, {role: validation, uid: /a/if/x}]"));
    project.write("a.c", "/** @satisfy{/a/req/sum} */\nint a;\n");
    let report = project.scan("--strict --deny links");
    assert_eq!(
        pluck(&report["requirements"], &["id", "title"]),
        ["a/req/group a/req/group", "a/req/sum It shall sum."]
    );
    assert_eq!(
        pluck(&report["annotations"], &["file", "line", "type"]),
        ["a.c 1 impl", "spec/a/val/t.yml 6 test"]
    );
}

// @req SCS-SPEC-023
#[test]
fn json_is_read_as_yaml_or_as_sphinx_needs() {
    let project = Project::bare();
    project.write(
        "docs/requirements.json",
        r#"{"requirements": [{"id": "A-1", "title": "\ud83d\uded2", "text": "D"}]}"#,
    );
    project.write("docs/api-spec.json", r#"{"openapi": "3.0.0", "id": 1}"#);
    project.write("needs.json", r#"{"current_version": "1", "versions": {"1": {"needs": {
        "R_1": {"id": "R_1", "title": "T", "content": "C", "links": ["X_1.a"]}, "X_1": {"id": "X_1", "title": "T", "is_external": true}}}}}"#);
    assert_eq!(described(&project, "--deny links,unread"), ["A-1 D null", "R_1 C [\"X_1\"]"]);
}

// @req SCS-SPEC-019
#[test]
fn doorstop_skips_what_it_is_told_to_and_numbers_loosely() {
    let project = Project::fixture("formats/doorstop");
    project.edit("reqs/sw/SW002.md", "SYS001", "SYS-1");
    assert!(described(&project, "--deny links")[1].ends_with("[\"SYS001\"]"));
    project.write("reqs/sw/.doorstop.skip", "");
    assert_eq!(described(&project, "").len(), 1);
}

// @req SCS-SPEC-013
#[test]
fn a_sheet_loses_no_row_in_silence() {
    let project = Project::bare();
    let second_table = "ID,Title,Description,Parent\nR-1,a,x,N/A\n\nPriority,ID,Description,Status\nHigh,R-2,y,Rejected - needs rework\n";
    project.write("reqs/a.csv", second_table);
    assert_eq!(described(&project, "--deny links,unread"), ["R-1 x null", "R-2 y null"]);
    for lost in [
        "ID,Title,Description\nR-3,a,b\n,,Refunds are paid in 3 days\n",
        "ID,Title\nR-3,a\nR-4 Round to cents,\n",
        "Nr,Satz\nR-3,Es rundet.\n",
    ] {
        project.write("reqs/b.csv", lost);
        project.run("scan --requirements reqs --deny unread").exits(1).complains(&["reqs/b.csv:"]);
    }
}

// @req SCS-SPEC-022
#[test]
fn a_reqif_object_is_read_or_named_as_unread() {
    let object = |id: &str, definition: &str| {
        format!(
            r#"<SPEC-OBJECT IDENTIFIER="{id}"><VALUES><ATTRIBUTE-VALUE-STRING THE-VALUE="It shall brake."><DEFINITION><REF>{definition}</REF></DEFINITION></ATTRIBUTE-VALUE-STRING></VALUES></SPEC-OBJECT>"#
        )
    };
    let names = r#"<D IDENTIFIER="t" LONG-NAME="ReqIF.Text"><ALTERNATIVE-ID IDENTIFIER="t"/></D><D IDENTIFIER="s" LONG-NAME="Safety"/>"#;
    let project = Project::bare();
    project.write(
        "a.reqif",
        format!("<REQ-IF>{names}{}{}</REQ-IF>", object("Q-1", "t"), object("Q-2", "s")),
    );
    assert_eq!(described(&project, ""), ["Q-1 It shall brake. null"]);
    project.run("scan --deny unread").exits(1).complains(&["if `Safety` is its text"]);
}

// @req SCS-SPEC-019
#[test]
fn doorstop_items_count_among_tests_and_without_keys() {
    let project = Project::bare();
    for (name, text) in [
        ("reqs/.doorstop.yml", ""),
        ("reqs/REQ001.yml", ""),
        ("reqs/REQ002.md", "## B\nIt shall b.\n"),
        ("reqs/tests/.doorstop.yml", ""),
        ("reqs/tests/TST001.yml", "text: Try it.\n"),
        ("tests/fixtures/.doorstop.yml", ""),
        ("tests/fixtures/OTHER001.yml", "text: No.\n"),
    ] {
        project.write(name, text);
    }
    assert_eq!(pluck(&project.scan("")["requirements"], &["id"]), ["REQ001", "REQ002", "TST001"]);
}

// @req SCS-SPEC-014
#[test]
fn a_named_function_has_to_be_code_and_a_range_has_every_result() {
    let project = Project::bare();
    let node = |id: &str, part: &str| {
        format!(
            "[REQUIREMENT]\nUID: {id}\nSTATEMENT: S\nRELATIONS:\n- TYPE: File\n  VALUE: tests/test_a.py\n  {part}\n\n"
        )
    };
    project.write("a.sdoc", node("A-1", "LINE_RANGE: 1, 4") + &node("A-2", "FUNCTION: test_gone"));
    project.write(
        "tests/test_a.py",
        "def test_a():\n    pass\ndef test_b():\n    pass\n# TODO: test_gone\n",
    );
    project.write("j.xml", r#"<testsuite><testcase classname="tests.test_a" name="test_a"/><testcase classname="tests.test_a" name="test_b"><failure/></testcase></testsuite>"#);
    let report = project.scan("--results j.xml");
    assert_eq!(
        pluck(&report["requirements"], &["id", "verification"]),
        ["A-1 failed", "A-2 unknown"]
    );
    assert_eq!(report["requirements"][1]["brokenLinks"][0]["problem"], "missing_file");
}

// @req SCS-SPEC-026
#[test]
fn a_format_that_is_not_read_is_named() {
    let project = Project::bare();
    project.write("docs/srs.docx", b"PK\x03\x04\0\0");
    project.run("scan").exits(2).complains(&["docs/srs.docx: this is Word, which is not read"]);
    project.write("docs/requirements.md", "- FR-1: Pay\n");
    project.write("docs/requirements_lid.rst", "Lid\n===\n\nIt shall stop.\n");
    project.write("docs/prd.adoc", "= Shop\n\n* It MUST ship: soon: or not.\n");
    // An export, a list of packages, a data sheet and prose hold no requirements to lose.
    project.write("docs/requirements.pdf", "%PDF");
    project.write("requirements-dev.txt", "pytest>=8\n");
    project.write("docs/specs/chip.pdf", "%PDF");
    project.write("docs/specs/index.rst", "Our specs\n=========\n");
    for options in ["", "--requirements docs"] {
        let unread = pluck(&project.scan(options)["warnings"], &["file", "blindSpot"]);
        let unread: Vec<_> =
            unread.iter().filter_map(|file| file.strip_suffix(" requirements")).collect();
        assert_eq!(unread, ["docs/prd.adoc", "docs/requirements_lid.rst", "docs/srs.docx"]);
        project
            .run(&format!(
                "scan {options} --deny unread --exclude *.adoc --exclude *.rst --exclude *.docx"
            ))
            .exits(0);
    }
    project.write("r.xls", b"\xd0\xcf\x11\xe0\0\0");
    project.write("r.wiki", "== Shop ==\n* It MUST ship: soon: or not.\n");
    for (file, message) in [
        ("docs/prd.adoc", "this is AsciiDoc"),
        ("docs/specs/index.rst", "this is reStructuredText"),
        ("r.xls", "save it as xlsx"),
        ("r.wiki", "no format that is read"),
    ] {
        let run =
            project.run(&format!("scan --requirements {file}")).exits(2).complains(&[message]);
        assert!(!run.err.contains("valid YAML"), "{}", run.err);
    }
    project.write("r.txt", "requirements:\n- {id: FR-7, title: Pay}\n");
    assert_eq!(described(&project, "--requirements r.txt"), ["FR-7  null"]);
}

// @req SCS-SPEC-024
#[test]
fn an_open_spec_file_with_a_slip_in_its_name_is_unread() {
    let spec = "### Requirement: Sum\nIt SHALL sum.\n";
    let project = Project::bare();
    for file in
        ["specs/a/spec.md", "specs/a/design.md", "changes/x/specs/a/spec.md", "specs/b/specs.md"]
    {
        project.write(&format!("openspec/{file}"), spec);
    }
    project
        .run("scan --deny unread")
        .exits(1)
        .complains(&["1 path unread (openspec/specs/b/specs.md"]);
}

// @req SCS-SPEC-014
#[test]
fn a_file_may_be_both_a_named_source_and_an_attachment() {
    let project = Project::bare();
    project
        .write("a.sdoc", "[REQUIREMENT]\nUID: A-1\nRELATIONS:\n- TYPE: File\n  VALUE: notes.txt\n");
    project.write("notes.txt", "So.\n");
    project
        .run("scan --source . --source notes.txt")
        .exits(0)
        .complains(&["notes.txt: skipped: not in a known language"]);
}
