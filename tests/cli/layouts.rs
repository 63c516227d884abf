//! Which documents are found in each tool's layout, and which of their ids are counted.

use crate::support::*;

fn ids(files: &[(&str, &str)]) -> String {
    pluck(&Project::of(files).scan("")["requirements"], &["id"]).join(" ")
}

// @req SCS-SPEC-028, SCS-SPEC-031
#[test]
fn gsd_counts_the_current_version_and_its_boxes_are_claims() {
    let text = "# Shop\n\n## v1.1 Requirements\n\n### Goals (SAVE-UP)\n\n- [x] **SAVE-UP-01**: Set a goal\n\
        - [ ] **SAVE-UP-02**: Reach it\n\n## v2 Requirements\n\n- **MAIL-01**: Remind\n\n\
        ## Traceability\n\n| Requirement | Phase |\n|---|---|\n| MAIL-01 | 9 |\n";
    let old = "- [x] **OLD-01**: Done long ago\n";
    let project = Project::of(&[
        (".planning/REQUIREMENTS.md", text),
        (".planning/milestones/v1.0-REQUIREMENTS.md", old),
    ]);
    let report = project.scan("--deny unread");
    assert_eq!(pluck(&report["requirements"], &["id"]), ["SAVE-UP-01", "SAVE-UP-02"]);
    assert_eq!(report["stats"]["attention"]["overclaimed"], 1);
    assert_eq!(report["stats"]["requirements"]["uncounted"]["informative"], 1);
}

// @req SCS-SPEC-028, SCS-SPEC-032
#[test]
fn bmad_takes_the_prd_and_what_only_the_epics_define() {
    let epics = "## Inventory\n\n### FR1: Lend, in other words\n\nNFR1: Be quick\n\n\
        ### FR Coverage Map\n\nFR1: Epic 1\n\n### Story 1.1\n\n- **AC1**: A button lends\n";
    for folder in ["_bmad-output/planning-artifacts", "docs"] {
        let project = Project::of(&[
            (&format!("{folder}/prd.md"), "- FR1: A member can borrow a book\n"),
            (&format!("{folder}/epics.md"), epics),
            (
                &format!("{folder}/prd-validation-report-v2.md"),
                "## FR1: Shorten it\n\n## FR9: Add it\n",
            ),
            (&format!("{folder}/stories/1.1.lend.md"), "- SEC-001: A risk that QA saw\n"),
        ]);
        let found = pluck(&project.scan("--deny unread")["requirements"], &["id", "file"]);
        assert_eq!(found, [format!("FR1 {folder}/prd.md"), format!("NFR1 {folder}/epics.md")]);
    }
}

// @req SCS-SPEC-028
#[test]
fn a_prd_in_a_text_file_is_read_as_markdown() {
    let saved = "1. Features\n1.1 Search (FR-001)\nIt finds.\n    • FR-002: It sorts.\n\n2. Risks\n    • RISK-1: It is slow.\n";
    for (name, text, expected) in [
        (".taskmaster/docs/prd.txt", "# Shop\n\n- **FR1**: It MUST sum.\n", "FR1"),
        ("scripts/shop-PRD.txt", saved, "FR-001 FR-002"),
    ] {
        let others = [
            (".taskmaster/templates/example_prd.txt", "- FR-8: It MUST be an example.\n"),
            ("scripts/example_prd.txt", "- FR-9: It MUST be an example.\n"),
            ("requirements.txt", "FR-7==1.0\n"),
        ];
        assert_eq!(ids(&[&[(name, text)], &others[..]].concat()), expected);
    }
}

// @req SCS-SPEC-028
#[test]
fn spec_workflow_has_features_whatever_their_headings() {
    let text = "### REQ-1: Lend\n\n1. WHEN asked THEN it SHALL lend\n";
    let project = Project::of(&[
        (".spec-workflow/specs/lend/requirements.md", text),
        (
            ".spec-workflow/specs/lend/task.md",
            "- [x] 1. Serve GET /books/1\n  - _Requirements: REQ-1_\n",
        ),
        (".spec-workflow/specs/fine/requirements.md", text),
        (".spec-workflow/approvals/lend/spec.json", r#"{"id": "REQ-7", "title": "Approved"}"#),
    ]);
    let report = project.scan("--deny orphans");
    assert_eq!(
        pluck(&report["requirements"], &["id"]),
        ["fine/REQ-1", "fine/REQ-1.1", "lend/REQ-1", "lend/REQ-1.1"]
    );
    assert_eq!(pluck(&report["tasks"], &["id", "requirementId"]), ["lend/T1 lend/REQ-1"]);
}

// @req SCS-SPEC-029
#[test]
fn a_change_counts_once_its_tasks_are_ticked() {
    let delta = "## ADDED Requirements\n\n### Requirement: Add tax\nIt SHALL add.\n\n\
        ## MODIFIED Requirements\n\n### Requirement: Sum\nIt SHALL sum well.\n\n### Requirement: Round\nIt SHALL.\n";
    let tasks = "openspec/changes/tax/tasks.md";
    let project = Project::of(&[
        ("openspec/specs/cart/spec.md", "### Requirement: Sum\nIt SHALL sum.\n"),
        ("openspec/changes/tax/specs/cart/spec.md", delta),
        (tasks, "- [x] 1.1 Add it\n- [ ] 1.2 Test it\n"),
        (
            "openspec/changes/archive/2025-old/specs/cart/spec.md",
            "## ADDED Requirements\n### Requirement: Old\n",
        ),
    ]);
    let daemon = project.serve("");
    let counted = || pluck(&daemon.get("/requirements"), &["id", "description"]);
    assert_eq!(counted(), ["cart/sum It SHALL sum."]);
    assert_eq!(pluck(&daemon.get("/requirements?state=informative"), &["id"]), ["cart/add-tax"]);
    assert_eq!(pluck(&daemon.get("/tasks"), &["id"]), ["tax/T1.1", "tax/T1.2"]);
    project.edit(tasks, "[ ]", "[x]");
    until(counted, |found| found == &["cart/add-tax It SHALL add.", "cart/sum It SHALL sum."]);
    project.scan("--deny unread");
    project.run("doctor --write").exits(0);
    project.edit(tasks, "[x] 1.2", "[ ] 1.2");
    assert_eq!(pluck(&project.scan("")["requirements"], &["id"]), ["cart/sum"]);
}

// @req SCS-SPEC-030
#[test]
fn features_of_one_name_are_told_apart_by_their_folders() {
    let spec = "- **FR-1**: It MUST ask.\n";
    let project = Project::of(&[
        ("apps/web/specs/001-login/spec.md", spec),
        ("apps/web/specs/001-login/tasks.md", "- [ ] T001 Ask (FR-1)\n"),
        (
            "apps/web/a.py",
            "# @req FR-1\n# @req 001-login/FR-1\n# @req FR-2\n# @req kiosk/001-login/FR-2\n# @req 001/FR-2\n",
        ),
        ("specs/002-pay/spec.md", "- **FR-3**: It MUST pay.\n"),
    ]);
    let daemon = project.serve("");
    assert_eq!(pluck(&daemon.get("/tasks"), &["id"]), ["001-login/T001"]);
    project
        .write("apps/kiosk/specs/001-login/spec.md", format!("{spec}- **FR-2**: It MUST lock.\n"));
    daemon.settles(&project, "");
    let report = project.scan("");
    assert_eq!(
        pluck(&report["requirements"], &["id"]),
        ["002-pay/FR-3", "kiosk/001-login/FR-1", "kiosk/001-login/FR-2", "web/001-login/FR-1"]
    );
    assert_eq!(
        pluck(&report["tasks"], &["id", "requirementId"]),
        ["web/001-login/T001 web/001-login/FR-1"]
    );
    assert_eq!(
        pluck(&report["annotations"], &["reqId", "orphan"]),
        [
            "web/001-login/FR-1 false",
            "web/001-login/FR-1 false",
            "FR-2 true",
            "kiosk/001-login/FR-2 false",
            "web/001-login/FR-2 true"
        ]
    );
}

// @req SCS-SPEC-030
#[test]
fn code_in_a_sub_project_never_means_the_namesake_above_it() {
    let spec = "### Requirement 1\n\n1. It SHALL ask\n";
    let project = Project::of(&[
        (".kiro/specs/login/requirements.md", spec),
        ("kiosk/.kiro/specs/login/requirements.md", spec),
        ("kiosk/a.py", "# @req login/1.1\n# Requirements: 1\n"),
        ("b.py", "# Requirements: 1.1\n"),
        ("kiosk/.kiro/specs/login/tasks.md", "- [x] 1. Edit src/c.py\n"),
        ("shop/.kiro/specs/login/requirements.md", spec),
        ("shop/src/c.py", ""),
    ]);
    assert_eq!(
        project.found(""),
        ["b.py login/1.1 impl", "kiosk/a.py kiosk/login/1.1 impl", "kiosk/a.py kiosk/login/1 impl"]
    );
    assert_eq!(project.scan("")["stats"]["attention"]["undelivered"], 1);
}

// @req SCS-SPEC-031
#[test]
fn risks_goals_codes_and_later_versions_are_not_counted() {
    for (section, expected) in [
        (
            "## 3. Known Risks & Mitigations\n\n- RISK-1: Slow\n- RISK-2: It MUST be backed up\n",
            "FR-1 RISK-2",
        ),
        ("## Open Questions\n\n### OQ-1: Who pays?\n", "FR-1"),
        ("## 專案目標\n\n| ID | Text |\n|---|---|\n| G1 | Grow |\n| G2 | Win |\n", "FR-1"),
        ("## Out of Scope (v1)\n\n- FR-2: Fax\n- FR-1: not on paper\n", "FR-1"),
        ("## Reports (deferred)\n\n- FR-2: Print\n\n## Mail\n\n- FR-3: Send\n", "FR-1 FR-3"),
        ("## Errors\n\n| Code | Message |\n|---|---|\n| E001 | Out |\n| E002 | Late |\n", "FR-1"),
        ("## TLS\n\n- `EDH-RSA-AES128-SHA256` (old)\n- `EDH-RSA-AES256-SHA384` (new)\n", "FR-1"),
        // In the cases below, the section describes the product, so its ids count.
        ("## Risk management\n\n- LIMIT-1: Cap the loss\n", "FR-1 LIMIT-1"),
        ("## Requirements\n\n### Goals\n\n- SAVE-1: Set a goal\n", "FR-1 SAVE-1"),
        ("## Goals\n\n- FR-2: Set a goal\n", "FR-1 FR-2"),
        ("## Deferred payments\n\n- FR-2: Pay later\n", "FR-1 FR-2"),
        ("## In scope and out of scope\n\n- FR-2: Print\n", "FR-1 FR-2"),
        ("## v2 Requirements\n\n- FR-2: Print\n", "FR-1 FR-2"),
        ("## v1 Requirements (shipped)\n\n## v2 Requirements\n\n- FR-2: Print\n", "FR-1 FR-2"),
        ("## v1 Requirements\n\n## v2 Requirements (active)\n\n- FR-2: Print\n", "FR-1 FR-2"),
        (
            "## v1 Requirements\n\n- [x] FR-3: Send\n\n## v2 Requirements\n\n- [ ] FR-2: Print\n",
            "FR-1 FR-2 FR-3",
        ),
        ("## Goals\n\n- SAVE-1: It must save\n", "FR-1 SAVE-1"),
        ("## Risks\n\n### Mitigation requirements\n\n- SEC-1: Hash it\n", "FR-1 SEC-1"),
        ("## Login\n\n| Code | Description |\n|---|---|\n| AUTH-01 | Log in |\n", "AUTH-01 FR-1"),
        ("## Liste\n\n| Code | Exigence |\n|---|---|\n| EX-1 | Payer |\n", "EX-1 FR-1"),
        (
            "## Rules\n\n- **Rule-1**: Five books\n- **Rule-2**: Adults\n- Day-1: Plan\n- Day-2: Build\n",
            "FR-1 Rule-1 Rule-2",
        ),
    ] {
        let text =
            format!("# Shop\n\n{section}\n## Lending\n\n- FR-1: Lend a book, not on paper\n");
        assert_eq!(ids(&[("docs/prd.md", &text)]), expected, "{section}");
    }
}

// @req SCS-SPEC-031
#[test]
fn a_criterion_is_local_unless_the_numbers_run_through_the_document() {
    for (text, expected) in [
        ("## KET-1: Boil\n\n- **AC1**: Hot\n- **AC2**: Off\n\n## KET-2: Lid\n", "KET-1 KET-2"),
        (
            "## KET-1: Boil\n\n- **AC1**: Hot\n\n## KET-2: Lid\n\n- **AC2**: Shut\n",
            "AC1 AC2 KET-1 KET-2",
        ),
        ("## KET-1: Boil\n\n## Criteria\n\n- **AC1**: Hot\n", "AC1 KET-1"),
    ] {
        assert_eq!(ids(&[("docs/requirements.md", text)]), expected, "{text}");
    }
}

// @req SCS-SPEC-032
#[test]
fn a_side_document_defines_nothing_but_a_spec_with_such_a_name_does() {
    let spec = ("specs/cart.md", "- FR-1: Sum the lines\n");
    for (name, text, expected) in [
        (
            "specs/ux-improvement-plan.md",
            "## FR-1: Still broken\n\n## FIX-1: It MUST be mended\n",
            "FR-1",
        ),
        ("docs/brainstorms/cart-requirements.md", "- R-1: It MUST fly\n", "FR-1"),
        ("specs/notes.md", "## FR-1: Still broken\n\n## NOTE-1: Ask Ann\n", "FR-1"),
        ("specs/tasks.yaml", "- {id: TASK-1, title: Sum, description: Do it}\n", "FR-1"),
        ("specs/state.json", r#"{"id": "run_17", "title": "A run"}"#, "FR-1"),
        ("specs/notes.md", "## FR-1: Sum\n\n## FR-2: Write notes\n", "FR-1 FR-2"),
        (".planning/specs/api.md", "- WEB-1: Serve\n", "FR-1 WEB-1"),
        ("specs/meal-plan.md", "- MEAL-1: Plan a week\n", "FR-1 MEAL-1"),
        ("specs/reports/sales.md", "- SALE-1: Export them\n", "FR-1 SALE-1"),
    ] {
        let report = Project::of(&[spec, (name, text)]).scan("--deny unread");
        assert_eq!(pluck(&report["requirements"], &["id"]).join(" "), expected, "{name}");
        assert_eq!(report["requirements"][0]["file"], spec.0, "{name}");
    }
    // A name can mislead, so a rule that no other document has is never dropped in silence.
    for name in ["specs/prd-test-report.md", "docs/stories/2.3-pay.md"] {
        let misnamed = Project::of(&[("docs/prd.md", spec.1), (name, "- FR-2: It MUST export.\n")]);
        misnamed
            .run("scan --deny unread")
            .exits(1)
            .complains(&[&format!("{name}:1: FR-2 is defined nowhere else")]);
    }
    // The same id for another rule is a clash, whatever the document is called.
    let clashing = Project::of(&[
        spec,
        ("specs/meal-plan.md", "## FR-1: Meals\n\nA week MUST have seven dinners.\n"),
    ]);
    clashing.run("scan --deny unread").exits(1).complains(&["specs/meal-plan.md:1"]);
}

// @req SCS-CLI-011
#[test]
fn doctor_names_what_it_passed_over_when_nothing_is_found() {
    let project = Project::of(&[
        ("docs/prd.md", "# Shop\n\nIt sells books.\n"),
        ("docs/spec-review.md", "- FR-1: Too vague\n"),
        ("specs/archive/cart.md", "- FR-2: It MUST sum.\n"),
        (".kiro/specs/pay/requirements.md", "### Requirement 1\n"),
        (".gitignore", ".kiro/\n"),
        ("examples/spec.md", "- FR-3: It MUST show.\n"),
    ]);
    project.run("scan").exits(2).complains(&[
        "docs/prd.md: no requirement here has an id",
        "`- FR-1: ",
        ".kiro/specs: git ignores this",
        "doctor",
    ]);
    let run = project.run("doctor --write").exits(0).prints(&[
        "no requirement is counted",
        "so not searched\n    .kiro/specs\n",
        "has an id; start each with one, as in `- FR-1: The cart MUST add up`\n    docs/prd.md\n",
        "which defines nothing\n    docs/spec-review.md\n",
        "skipped\n    specs/archive/cart.md\n",
        "third-party code\n    examples/spec.md\n",
        "Wrote no .sdd-coverage.yaml",
    ]);
    assert!(!run.out.contains("0.0%"));
    Project::bare().run("doctor").exits(0).prints(&["Discovery looks for a word such as `spec`"]);
}

// @req SCS-CLI-011
#[test]
fn specs_with_no_ids_are_told_how_to_number_them() {
    let project =
        Project::of(&[("agent-os/specs/2026-01-05-cart/spec.md", "# Cart\n\n- Sum the lines\n")]);
    for format in ["summary", "text", "markdown"] {
        let run = project.run(&format!("scan --format {format}")).exits(0);
        assert!(!run.out.contains("0.0%"), "{}", run.out);
        assert_holds(&(run.out + &run.err), &["FR-1:"]);
    }
}

// @req SCS-CLI-011
#[test]
fn between_two_milestones_of_gsd_the_finished_one_is_named() {
    let file = ".planning/milestones/v1.0-REQUIREMENTS.md";
    let project = Project::of(&[(file, "- [x] **LOAN-01**: A member can borrow\n")]);
    project.run("scan").exits(2).complains(&[&format!("{file}: its tool keeps")]);
    for named in [file, ".planning/milestones", ".planning/milestones/*.md"] {
        project.run(&format!("list --requirements {named}")).exits(0).prints(&["LOAN-01"]);
    }
}

// @req SCS-SPEC-016
#[test]
fn a_kiro_requirement_under_another_word_is_unread() {
    let spec = "### Requirement 1\n\n1. It SHALL lend\n\n### NFR 1\n\n1. WHEN asked THEN it exports\n\n\
        ### OAuth 2 flow\n\n1. Redirect\n";
    let project = Project::of(&[(".kiro/specs/a/requirements.md", spec), ("a.py", "")]);
    project.run("scan --deny unread").exits(1).complains(&["1 path unread", "requirements.md:5"]);
}

// @req SCS-SPEC-031
#[test]
fn a_box_among_the_requirements_is_counted_and_a_dropped_one_holds_no_version_back() {
    let spec = "# Shop\n\n## v1 Requirements\n\n- [ ] ~~**CART-01**: Dropped~~\n\n\
        ### Error codes\n\n- [x] **CART-02**: Sums\n\n## v2 Requirements\n\n\
        ### Error codes\n\n- [ ] **ERR-01**: Has a stable code\n";
    let listed = |spec| Project::of(&[(".planning/REQUIREMENTS.md", spec)]).run("list").exits(0);
    listed(spec).prints(&["CART-02", "ERR-01", "2 requirements"]);
    listed("## v1 Requirements\n\n### Error codes\n\n- [ ] **ERR-01**: Has a stable code\n")
        .prints(&["ERR-01"]);
}
