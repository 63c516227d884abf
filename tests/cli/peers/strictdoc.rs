use crate::support::*;

fn sdoc(relations: &str) -> String {
    format!(
        "[DOCUMENT]\nTITLE: Kettle\n\n[REQUIREMENT]\nUID: KET-1\nSTATEMENT: It boils.\nRELATIONS:\n{relations}"
    )
}

// @req SCS-SPEC-036, SCS-LIVE-001
#[test]
fn a_file_relation_starts_at_the_source_root_and_may_be_a_pattern() {
    let config =
        "# source_root_path='old'\nconfig = ProjectConfig(source_root_path=\"firmware\")\n";
    let project = Project::of(&[
        ("k.sdoc", &sdoc("- TYPE: File\n  VALUE: heat.py\n  FUNCTION: /^heat_(on|off)$/\n")),
        ("strictdoc_config.py", config),
        ("firmware/heat.py", "def heat_on(): pass\ndef heat_off(): pass\ndef reheat_on(): pass\n"),
    ]);
    let annotations = &project.scan("--deny links")["annotations"];
    assert_eq!(
        pluck(annotations, &["file", "symbol"]),
        ["firmware/heat.py heat_on", "firmware/heat.py heat_off"]
    );
    let daemon = project.serve("");
    project.edit("strictdoc_config.py", "firmware", "src");
    daemon.settles(&project, "");
    project.run("scan --deny links").exits(1).prints(&["`/^heat_(on|off)$/` in src/heat.py"]);
}

// @req SCS-SPEC-036
#[test]
fn half_a_range_and_an_unknown_id_fail_the_gate() {
    let test = "# @relation(KET-1, scope=function)\ndef test_heat(): pass\n";
    let project = Project::of(&[("k.sdoc", &sdoc("")), ("test_heat.py", test)]);
    let range = |start, end| format!("# @relation({start})\nheat = 1\n# @relation({end})\n");
    for (code, complaint) in [
        (range("KET-1, scope=range_start", "KET-1, scope=line"), "starts on line 1 has no end"),
        (range("KET-1, scope=line", "KET-1, scope=range_end"), "ends on line 3 has no start"),
        (range("KET-1, scope=line", "KET-1, lid, scope=line"), "1 orphan (lid)"),
        (range("KET-1, scope=line", "KET-, scope=line"), "1 orphan (KET-)"),
        ("# The lid @relation(LID, scope=file)\n".into(), "1 orphan (LID)"),
    ] {
        project.write("heat.py", code);
        project.run("scan --strict").exits(1).complains(&[complaint]);
    }
    let prisma = "# Maps @relation(fields: [owner])\n# @relation(owner)\n";
    project.write("heat.py", range("KET-1, scope=range_start", "KET-1, scope=range_end") + prisma);
    project.run("scan --strict").exits(0);
}

// @req SCS-SPEC-036
#[test]
fn its_markdown_has_fields_and_relations() {
    let markdown = "# Kettle\n\n**UID**: DOC-1\n\nA user must read this.\n\n\
        ## Heating\n\n**UID**: SEC-1\n\n\
        ### Boil\n\n**MID**: 1f \\\n**UID**: KET-1\n**Status**: Active\n\nIt shall boil.\n\n```\n## No heading\n```\n\n**Rationale**: Tea.\n\n\
        ### Heater\n\n**UID**: `KET-2`\n**Relations**:\n- **Type**: Parent\n  **ID**: KET-1\n- **Type**: File\n  **Path**: heat.py\n  **Element**: function\n  **ID**: heat\n\n\
        **Statement**:\n\nIt shall heat.\n";
    let project =
        Project::of(&[("docs/requirements.md", markdown), ("heat.py", "def heat(): pass\n")]);
    let report = project.scan("--deny unread,links");
    assert_eq!(
        pluck(&report["requirements"], &["id", "title", "description", "parents", "fields"]),
        [
            "KET-1 Boil It shall boil.\n\n```\n## No heading\n``` null {\"rationale\":\"Tea.\",\"status\":\"Active\"}",
            "KET-2 Heater It shall heat. [\"KET-1\"] null"
        ]
    );
    assert_eq!(project.found(""), ["heat.py KET-2 impl"]);
}

// @req SCS-SPEC-036, SCS-LIVE-001
#[test]
fn a_file_that_its_config_leaves_out_may_have_other_ids() {
    let sample = "# @relation(OTHER-7, scope=range_start)\nx = 1\n";
    let project = Project::of(&[
        ("a.sdoc", "[DOCUMENT]\nTITLE: A\n\n[REQUIREMENT]\nUID: KET-1\nSTATEMENT: Boil.\n"),
        ("lib/deep/a.py", sample),
        ("lib/deep/b.sample.py", sample),
        ("lib/samples/c.py", sample),
        ("tools/d.py", "# @relation(OTHER-7, scope=file)\n# @relation(KET-9, scope=file)\n"),
    ]);
    let daemon = project.serve("");
    let config = "config = ProjectConfig(\n  # include_source_paths=['/tools/'],\n  include_source_paths=[\n    '/lib/**.py', # ours\n  ],\n  exclude_source_paths=['samples/', \"**.sample.py\"],\n)\n";
    project.write("strictdoc_config.py", config);
    daemon.settles(&project, "");
    assert_eq!(project.found(""), ["lib/deep/a.py OTHER-7 impl", "tools/d.py KET-9 impl"]);
    assert_eq!(pluck(&project.scan("")["warnings"], &["file"]), ["lib/deep/a.py"]);

    // A list that is computed is not read, so it hides nothing.
    project.write("strictdoc_config.py", "include_source_paths = ['/lib/'] + MORE\n");
    daemon.settles(&project, "");
    assert_eq!(project.found("").len(), 5);
}

// @req SCS-SPEC-036
#[test]
fn an_included_document_must_be_read() {
    let index = "[DOCUMENT]\nTITLE: All\n\n[DOCUMENT_FROM_FILE]\nFILE: parts/lid.sdoc\n";
    let lid = sdoc("").replace("KET-1", "KET-2");
    let project = Project::of(&[
        ("docs/index.sdoc", index),
        ("docs/k.sdoc", &sdoc("")),
        ("docs/parts/lid.sdoc", &lid),
    ]);
    project.run("scan --deny unread").exits(0);
    let complaint = "docs/index.sdoc:5: this includes docs/parts/lid.sdoc";
    project.run("scan --deny unread --requirements docs/*.sdoc").exits(1).complains(&[complaint]);
    project.perform("rm docs/parts/lid.sdoc");
    project.run("scan --deny unread").exits(1).complains(&[complaint]);
    project.run("scan --deny unread --exclude parts").exits(0);
}

// @req SCS-SPEC-036
#[test]
fn a_function_may_be_named_by_its_path_in_rust() {
    let relation = "- TYPE: File\n  VALUE: k.rs\n  FUNCTION: <k::Kettle as k::Heat>::on\n";
    let code = "impl Lamp {\n    fn on() {}\n}\nimpl Heat for Kettle {\n    fn on() {}\n}\n";
    let project = Project::of(&[("k.sdoc", &sdoc(relation)), ("k.rs", code)]);
    assert_eq!(pluck(&project.scan("")["annotations"], &["line"]), ["5"]);
}

// @req SCS-SPEC-036, SCS-CLI-011
#[test]
fn a_folder_of_examples_is_read_once_it_is_named() {
    let project = Project::of(&[("examples/example_01.sdoc", &sdoc(""))]);
    project.run("doctor").prints(&["examples/example_01.sdoc"]);
    assert_eq!(project.standings("--requirements examples"), ["KET-1 missing impl test"]);
}

// @req SCS-SPEC-036
#[test]
fn a_parent_may_be_a_section_and_a_uid_may_have_a_slash() {
    let more = "\n[[SECTION]]\nUID: SEC-1\nTITLE: Lid\n\n[REQUIREMENT]\nUID: SYS/1\nSTATEMENT: It shuts.\n\n[[/SECTION]]\n";
    let project = Project::of(&[("k.sdoc", &(sdoc("- TYPE: Parent\n  VALUE: SEC-1\n") + more))]);
    assert_eq!(
        pluck(&project.scan("--deny links,unread")["requirements"], &["id"]),
        ["KET-1", "SYS/1"]
    );
}

// @req SCS-SPEC-036
#[test]
fn a_fixture_may_have_the_markers_of_another_project() {
    let code = "# @relation(OTHER-1, scope=range_start)\ndef boil(): pass\n";
    let project = Project::of(&[("k.sdoc", &sdoc("")), ("fixtures/a.py", code)]);
    project.run("scan --deny orphans,unread").exits(0);
    project.rename("fixtures/a.py", "a.py");
    project.run("scan --deny orphans").exits(1).prints(&["OTHER-1"]);
}
