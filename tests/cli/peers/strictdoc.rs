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
