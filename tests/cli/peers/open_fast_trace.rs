use serde_json::json;

use crate::support::*;

const SPEC: &str = "doc/requirements.md";

fn item(id: &str, needs: &str, covers: &str) -> String {
    let covers =
        if covers.is_empty() { String::new() } else { format!("Covers:\n* `{covers}`\n\n") };
    let needs = if needs.is_empty() { String::new() } else { format!("Needs: {needs}\n\n") };
    format!("## A step\n`{id}`\n\nIt happens.\n\n{covers}{needs}")
}

fn tagged(tags: &[&str]) -> String {
    tags.iter().map(|tag| format!("// [{tag}]\nclass C {{}}\n")).collect()
}

// @req SCS-SPEC-033
#[test]
fn each_needed_type_is_its_own_demand() {
    let spec = item("req~boil~1", "dsn, itest", "")
        + &item("dsn~boil~1", "impl, utest, bld", "req~boil~1")
        + &item("const~mains~1", "", "")
        + "# Notes\n\nA kettle must be plugged in, and the user shall fill it.\n";
    let project = Project::of(&[
        (SPEC, &spec),
        ("Kettle.java", &tagged(&[" impl -> dsn~boil~1 ", "itest->dsn~boil~1"])),
    ]);
    assert_eq!(
        project.standings(""),
        ["const~mains~1 covered", "dsn~boil~1 partial bld utest", "req~boil~1 partial dsn itest"]
    );
    project
        .run("scan --deny links")
        .exits(1)
        .prints(&["is covered by [itest->], which it does not"]);

    let tags = ["impl->dsn~boil~1", "utest->dsn~boil~1", "bld->dsn~boil~1"];
    project.write("Kettle.java", tagged(&tags));
    assert_eq!(project.standings("")[1..], ["dsn~boil~1 covered", "req~boil~1 partial itest"]);
    project.write("KettleIT.java", tagged(&["itest->req~boil~1"]));
    project.run("scan --strict --deny links").exits(0);
    let report = project.scan("");
    assert_eq!(pluck(&report["annotations"], &["type", "kind"])[..2], ["impl impl", "test utest"]);
    let needs: Vec<_> = (0..3).map(|at| &report["requirements"][at]["needs"]).collect();
    assert_eq!(needs, [&json!([]), &json!(null), &json!(null)]);
}

// @req SCS-SPEC-033
#[test]
fn a_tag_does_not_make_up_for_an_uncovered_design() {
    let spec = item("req~boil~1", "dsn", "") + &item("dsn~boil~1", "impl", "req~boil~1");
    let project = Project::of(&[(SPEC, &spec), ("doc/boil.puml", "' [dsn->req~boil~1]\n")]);
    assert_eq!(project.standings(""), ["dsn~boil~1 missing impl", "req~boil~1 missing dsn"]);
}

// @req SCS-SPEC-033
#[test]
fn an_unwanted_child_and_a_second_definition_are_faults() {
    let spec = item("req~boil~1", "", "") + &item("dsn~boil~1", "", "req~boil~1");
    let project = Project::of(&[(SPEC, &spec)]);
    project.run("scan --strict").exits(0);
    project.run("scan --deny links").exits(1).complains(&["is covered by dsn~boil~1, which"]);
    project.write(SPEC, item("req~boil~1", "", "").repeat(2));
    project
        .run("scan --strict")
        .exits(1)
        .complains(&["req~boil~1 is also at doc/requirements.md:1"]);
}

// @req SCS-SPEC-033
#[test]
fn a_forward_defines_an_item() {
    let spec = item("req~boil~2", "dsn", "") + "# Design\n\n* `dsn --> impl, utest : req~boil~2`\n";
    let project = Project::of(&[(SPEC, &spec), ("Kettle.java", &tagged(&["impl->dsn~boil~2"]))]);
    assert_eq!(project.standings(""), ["dsn~boil~2 partial utest", "req~boil~2 partial dsn"]);
}

// @req SCS-SPEC-033, SCS-LIVE-001
#[test]
fn a_tag_with_needs_defines_an_item_and_is_followed_live() {
    let project = Project::of(&[
        (SPEC, &item("req~boil~1", "dsn", "")),
        ("Kettle.java", &tagged(&["impl->dsn~boil~0"])),
        ("doc/boil.puml", "' [dsn -> req~boil~1 >> impl]\n' @req req~boil~1\n"),
    ]);
    assert_eq!(project.standings(""), ["dsn~boil~0 covered", "req~boil~1 covered"]);
    assert_eq!(project.found("").len(), 2, "only tags count in a diagram");
    let daemon = project.serve("");
    project.write("doc/boil.puml", "\n' [dsn~heat~3->req~boil~1>>impl,utest]\n");
    daemon.settles(&project, "");
    assert_eq!(project.standings(""), ["dsn~heat~3 missing impl utest", "req~boil~1 missing dsn"]);
    project.write("doc/boil.puml", "");
    project.write("Kettle.java", tagged(&["dsn->req~boil~1>>utest"]));
    daemon.settles(&project, "");
    assert_eq!(project.standings("")[0], "dsn~boil~0 missing utest");
}

// @req SCS-SPEC-033, SCS-SUG-005
#[test]
fn link_writes_the_type_that_the_item_needs() {
    let project = Project::of(&[
        (SPEC, &item("dsn~boil~1", "impl, itest", "")),
        ("test_kettle.py", "def test_boil():\n    pass\n"),
    ]);
    project.run("link dsn~boil~1 test_kettle.py:1").exits(0);
    assert!(project.read("test_kettle.py").starts_with("# [itest->dsn~boil~1]\n"));
}

// @req SCS-SPEC-040
#[test]
fn any_markdown_file_with_items_is_a_document() {
    let example = format!("```\n{}```\n", item("dsn~example~1", "impl", ""));
    let project = Project::of(&[
        ("agent/doc/README.md", &item("dsn~boil~1", "", "")),
        ("doc/design-review.md", &item("dsn~lid~1", "", "")),
        ("README.md", &example),
        ("tests/fixtures/a.md", &item("dsn~other~1", "impl", "")),
    ]);
    assert_eq!(project.standings("--strict"), ["dsn~boil~1 covered", "dsn~lid~1 covered"]);
    project.write("doc/fines.rst", "Fine\n====\n\n`dsn~fine~1`\n\nNeeds: impl\n");
    project.run("scan --strict").exits(1).complains(&["doc/fines.rst:4: this is reStructuredText"]);
}

// @req SCS-SPEC-033, SCS-SPEC-024
#[test]
fn an_item_that_has_lost_its_id_gets_one_warning() {
    let lost = "\n## Lid\n\n`dsn-lid~1`\n\nIt shuts.\n\nCovers:\n\n* req~boil~1\n\nNeeds: impl\n\n## Base\n\nCovers:\n\n* req~boil~1\n\nNeeds: impl\n\n## Parts\n\nNeeds: impl\n";
    let project = Project::of(&[(SPEC, &(item("req~boil~1", "", "") + lost)), ("A.java", "")]);
    let mut warnings = pluck(&project.scan("")["warnings"], &["message"]);
    warnings.retain(|message| message.contains("not read"));
    assert_eq!(warnings.len(), 2, "{warnings:?}");
    assert_holds(&warnings[0], &["dsn-lid~1 is defined nowhere"]);
    assert_holds(&warnings[1], &["this looks like a requirement"]);
}

// @req SCS-SPEC-033
#[test]
fn a_keyword_is_read_by_its_line_and_keeps_the_bullets_below_it() {
    let design = "## Heater\n`dsn~heater~1`\n\n* It heats.\n  Needs: water\n\nCovers:\n\nThese two:\n\n\
        * [`req~boil~1`](#boil)\n  and more\n* req~pour~1\nNeeds:\n* impl\n* utest\n\nComment:\n\n* req~other~1\n";
    let spec = item("req~boil~1", "dsn", "") + &item("req~pour~1", "dsn", "") + design;
    let report = Project::of(&[(SPEC, &spec)]).scan("");
    let heater = &report["requirements"][0];
    assert_eq!(heater["parents"], json!(["req~boil~1", "req~pour~1"]));
    assert_eq!(heater["neededKinds"], json!(["impl", "utest"]));
}
