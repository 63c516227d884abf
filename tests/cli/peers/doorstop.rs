use crate::support::*;

/// A tree with a document `SYS`, and the documents `DES` and `CHK` below it.
fn tree(items: &[(&str, &str)]) -> Project {
    let project = Project::of(items);
    project.write("reqs/.doorstop.yml", "settings: {prefix: SYS}\n");
    project.write("design/.doorstop.yml", "settings: {prefix: DES, parent: SYS}\n");
    project.write("checks/.doorstop.yml", "settings: {prefix: CHK, parent: SYS}\n");
    project.write("kettle.py", "def boil(): pass\n");
    project.write("tests/test_kettle.py", "def test_boil(): pass\n");
    project
}

fn item(parent: &str, file: &str) -> String {
    format!("text: It is so.\nlinks: [{parent}]\nreferences:\n- {{path: {file}, type: file}}\n")
}

// @req SCS-COV-013
#[test]
fn an_item_that_refers_only_to_tests_tests_its_parent_and_its_siblings() {
    let project = tree(&[
        ("reqs/SYS001.yml", "text: It boils.\n"),
        ("checks/CHK001.yml", &item("SYS001", "tests/test_kettle.py")),
    ]);
    assert_eq!(project.standings(""), ["CHK001 covered", "SYS001 missing impl"]);
    project.write("design/DES001.yml", item("SYS001", "kettle.py"));
    assert_eq!(project.standings(""), ["CHK001 covered", "DES001 covered", "SYS001 covered"]);
    assert_eq!(project.standings("--needs impl,test")[1], "DES001 partial test");

    // Once any design has a test item, each design needs a test.
    project.write("design/DES002.yml", item("SYS001", "kettle.py"));
    project.write("checks/CHK002.yml", item("DES002", "tests/test_kettle.py"));
    assert_eq!(project.standings("")[2..4], ["DES001 partial test", "DES002 covered"]);
}

// @req SCS-SPEC-037
#[test]
fn a_picture_must_be_there_and_is_no_code() {
    let project = tree(&[("reqs/SYS001.yml", &item("", "plan.png")), ("plan.png", "\0")]);
    let report = project.scan("--deny links");
    assert_eq!(project.standings(""), ["SYS001 missing impl test"]);
    assert_eq!(report["stats"]["annotations"]["total"], 0);
    assert_eq!(
        pluck(&report["requirements"][0]["records"], &["kind", "file"]),
        ["attachment plan.png"]
    );
    project.perform("rm plan.png");
    project.run("scan --deny links").exits(1).prints(&["refers to plan.png, which is not there"]);
}

// @req SCS-SPEC-035
#[test]
fn an_error_of_doorstop_is_a_broken_link_and_a_warning_is_incomplete() {
    let project = tree(&[
        ("reqs/SYS001.yml", "level: 1\ntext: It boils.\n"),
        ("reqs/SYS002.yml", "level: 1\ntext: ''\n"),
        ("reqs/SYS003.yml", "normative: false\ntext: A heading\n"),
        ("design/DES001.yml", "text: Heat.\nlinks: [SYS001, SYS003]\n"),
        ("design/DES002.yml", "text: Glow.\n"),
        ("design/DES003.yml", "text: Hum.\nderived: true\n"),
    ]);
    project.run("scan --deny links").exits(0);
    project.run("scan --deny incomplete").exits(1).complains(&["(DES001, DES002, SYS001, SYS002)"]).prints(&[
        "has the parent SYS003, which is not normative.",
        "has no link to its parent document SYS.",
        "has no text, and has no link from a child document, such as DES, and has the same level as SYS001.",
    ]);
    project.edit("design/.doorstop.yml", "parent: SYS", "parent: SSY");
    project.run("scan --deny incomplete").exits(1).prints(&["document SSY, which has no items"]);
    project.write("reqs/SYS001.yml", "active: false\ntext: It boils.\n");
    project.run("scan --deny links").exits(1).prints(&["has the parent SYS001, which is inactive"]);
}

// @req SCS-SPEC-040
#[test]
fn a_published_copy_is_no_second_definition() {
    let published = "## SYS001\n\nIt **shall** boil.\n\n*Child links: DES001*\n";
    let project =
        tree(&[("reqs/SYS001.yml", "text: It shall boil.\n"), ("docs/reqs.md", published)]);
    project.run("scan --deny unread").exits(0);
    assert!(!project.run("scan --deny stale").err.contains("nothing to go on"));
    project.edit("docs/reqs.md", "boil", "whistle loudly");
    project.run("scan --deny unread").exits(1).complains(&["SYS001 is also at reqs/SYS001.yml"]);

    // The copy does not stand in for an item that is gone.
    project.perform("rm reqs/SYS001.yml");
    project.write("design/DES001.yml", "text: Heat.\nlinks: [SYS001]\n");
    project
        .run("scan --deny incomplete")
        .exits(1)
        .prints(&["SYS001, which is no item of Doorstop"]);
}
