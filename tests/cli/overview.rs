//! What the API has for the page: the summary as data, counts, candidates and colours.

use serde_json::{Value, json};

use crate::suggest::kiro;
use crate::support::{Project, assert_holds, pluck};

// @req SCS-API-013
#[test]
fn the_summary_has_the_verdict_and_the_groups_with_the_worst_first() {
    let project = Project::fixture("shop");
    let daemon = project.serve("");
    let summary = daemon.get("/summary");
    assert_eq!((&summary["passes"], &summary["coverage"]), (&json!(false), &json!(62.5)));
    assert_eq!(summary["reasons"], daemon.get("/verdict")["reasons"]);
    let groups = pluck(&summary["groups"], &["name", "covered", "partial", "missing"]);
    assert_eq!(groups[..4], ["OPS 1 0 1", "PAY 1 1 0", "CART 2 0 1", "SHIP 1 0 0"]);
    assert_eq!(pluck(&daemon.get("/requirements?group=PAY"), &["id"]), ["FR-PAY-1", "FR-PAY-2"]);
}

// @req SCS-API-013
#[test]
fn a_group_whose_covered_requirement_fails_comes_first() {
    let cited = "# @req FR-A-1, FR-B-1\ndef test_a(): pass\n";
    let requirements = "- { id: FR-A-1, title: A }\n- { id: FR-B-1, title: B, parent: FR-9 }\n";
    let project =
        Project::of(&[("requirements.yaml", requirements), ("a.py", cited), ("test_a.py", cited)]);
    project.write(".sdd-coverage.yaml", "deny: [links]\n");
    let groups = project.serve("").get("/summary")["groups"].take();
    assert_eq!(pluck(&groups, &["name", "covered", "failing"]), ["B 1 1", "A 1 0"]);
}

// @req SCS-API-013
#[test]
fn requirements_with_no_area_are_grouped_by_document_or_by_their_first_word() {
    let project = Project::of(&[(
        "specs/a.md",
        "- **FR-1**: A MUST.\n- **FR-2**: B MUST.\n- **NFR-1**: C MUST.\n",
    )]);
    let daemon = project.serve("");
    let listed = || {
        let groups = daemon.get("/summary?fresh=true")["groups"].take();
        let list = |name: String| {
            let ids = pluck(&daemon.get(&format!("/requirements?group={name}")), &["id"]);
            format!("{name}: {}", ids.join(" "))
        };
        pluck(&groups, &["name"]).into_iter().map(list).collect::<Vec<_>>()
    };
    assert_eq!(listed(), ["FR: FR-1 FR-2", "NFR: NFR-1"]);
    project.write("specs/b.md", "- **FR-3**: D MUST.\n");
    assert_eq!(listed(), ["specs/a.md: FR-1 FR-2 NFR-1", "specs/b.md: FR-3"]);
    project.write("specs/b.md", "- **FMT-FR-3**: D MUST.\n");
    assert_eq!(listed(), ["specs/a.md: FR-1 FR-2 NFR-1", "FR: FMT-FR-3"]);
    for (name, id) in [("a", "FR-1"), ("b", "FR-2"), ("c", "NFR-1")] {
        project.write(&format!("specs/{name}.md"), format!("- **{id}**: It MUST.\n"));
    }
    assert_eq!(listed(), ["FR: FR-1 FR-2", "NFR: NFR-1"]);
}

// @req SCS-API-013, SCS-API-014
#[test]
fn with_no_annotations_there_is_evidence_and_a_next_step_but_no_percentage() {
    let tasks =
        "- [x] T001 Write src/cart.py\n- [x] T002 Write tests/test_cart.py\n- [ ] T003 Ship\n";
    let project = Project::of(&[
        ("specs/001-cart/spec.md", "- **FR-001**: The total MUST be right.\n"),
        ("specs/001-cart/tasks.md", tasks),
        ("src/cart.py", "def total(): pass\n"),
    ]);
    let daemon = project.serve("");
    let summary = daemon.get("/summary");
    assert_eq!(summary.get("coverage"), None);
    assert_eq!(
        summary["evidence"],
        json!({ "tasks": 3, "ticked": 2, "files": { "named": 1, "absent": 0 }, "tests": { "named": 1, "absent": 1 } })
    );
    assert_eq!(summary["next"]["command"], "tasks --absent");
    assert_holds(summary["cause"].as_str().unwrap(), &["no annotation says where"]);
    let undelivered = pluck(&daemon.get("/tasks?undelivered=true"), &["id"]);
    assert_eq!(undelivered, ["001-cart/T002"]);
}

// @req SCS-API-014
#[test]
fn a_requirement_has_its_counts_and_the_references_that_could_mean_it() {
    let project = kiro();
    project.write("a.py", "# Requirements: 1.1\ndef a(): pass\n");
    project.write("b.py", "# @req cart/1.1\ndef b(): pass\n");
    let daemon = project.serve("");
    assert_eq!(
        daemon.get("/requirements/cart/1.1")["annotationCounts"],
        json!({ "impl": 1, "test": 0 })
    );
    assert_eq!(pluck(&daemon.get("/annotations?candidate=mail/1.1"), &["file"]), ["a.py"]);
    assert_eq!(daemon.get("/annotations?candidate=mail/1.2"), json!([]));
}

/// Each coloured part of the `field` of `owner`, as `kind text`.
fn coloured(owner: &Value, field: &str) -> Vec<String> {
    let units: Vec<_> = owner[field].as_str().unwrap().encode_utf16().collect();
    let part = |span: &Value| {
        let [start, end] = ["start", "end"].map(|key| span[key].as_u64().unwrap() as usize);
        format!(
            "{} {}",
            span["kind"].as_str().unwrap(),
            String::from_utf16_lossy(&units[start..end])
        )
    };
    owner["colours"].as_array().unwrap().iter().map(part).collect()
}

// @req SCS-API-014
#[test]
fn source_and_snippets_have_colours_when_they_are_asked_for() {
    let code =
        "/* 🛒\n * @req FR-1 if new */\nfunction total() {\n  return cart.default + 'é' + 12;\n}\n";
    let project = Project::new(&[("a.js", code)]);
    let daemon = project.serve("");
    assert_eq!(daemon.get("/files/a.js").get("colours"), None);
    let rest = ["keyword function", "function total", "keyword return", "string 'é'", "number 12"];
    let file = coloured(&daemon.get("/files/a.js?colours=true"), "text");
    assert_eq!(file[0], "comment /* 🛒\n * @req FR-1 if new */");
    assert_eq!(file[1..], rest);
    let snippet =
        coloured(&daemon.get("/requirements/FR-1?colours=true")["annotations"][0], "snippet");
    assert_eq!(snippet[0], "comment  * @req FR-1 if new */");
    assert_eq!(snippet[1..], rest);
}
