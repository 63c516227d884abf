//! The language server.

use serde_json::{Value, json};

use crate::suggest::{SHOP, kiro};
use crate::support::{AUTOMATIC, Editor, INVOKED, Peer, Project, assert_holds, pluck, span};

// @req SCS-EDIT-001
#[test]
fn unsaved_text_is_judged_at_utf16_positions_and_never_stored() {
    let project = Project::new(&[("a.rs", "// @req FR-1\nfn a() {}\n")]);
    let daemon = project.serve("");
    let mut editor = Editor::start(&project, "--index .sdd-coverage/index.db");
    editor.shows("requirements.yaml", &["1:10-14 partial", "2:10-14 missing"]);
    editor.open("a.rs", "fn z() {}\r\n/* 🛒é */ // @req FR-22\r\nfn a() {}\r\n");
    editor.shows("a.rs", &["1:18-23 orphans"]);
    editor.shows("requirements.yaml", &["1:10-14 missing"]);
    let fix =
        editor.at("codeAction", "a.rs", [1, 0])[0]["edit"]["changes"][editor.uri("a.rs")][0].take();
    assert_eq!((span(&fix["range"]).as_str(), &fix["newText"]), ("1:18-23", &json!("FR-2")));
    assert_eq!(pluck(&daemon.get("/annotations?fresh=true"), &["reqId"]), ["FR-1"]);

    editor
        .peer
        .notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("a.rs") } }));
    editor.shows("a.rs", &[]);
    project.write("new/b.rs", "// @req FR-9\nfn b() {}\n");
    editor.shows("new/b.rs", &["0:8-12 orphans"]);
}

// @req SCS-EDIT-001
#[test]
fn errors_and_retired_ids_are_shown_as_they_are_typed() {
    let project = Project::new(&[("a.rs", "// @req FR-1\nfn a() {}\n// @req FR-1\nfn b() {}\n")]);
    let mut editor = Editor::start(&project, "");
    editor
        .open("requirements.yaml", "- { id: FR-1, title: One, description: D, status: retired }\n");
    editor.shows("a.rs", &["0:8-12 retired"]);
    editor.open("requirements.yaml", "- id: FR-1\n  title: [\n");
    let uri = editor.uri("requirements.yaml");
    let message = editor.peer.receive(|message| {
        message["params"]["uri"] == uri && message["params"]["diagnostics"][0]["severity"] == 1
    });
    assert_holds(&message.to_string(), &["YAML"]);
}

fn two_features() -> Project {
    let project = Project::bare();
    for feature in ["001-cart", "002-pay"] {
        project.write(
            &format!("specs/{feature}/spec.md"),
            format!("- **FR-001**: The {feature} MUST work.\n"),
        );
    }
    project.write(".specify/keep", "");
    project
}

// @req SCS-EDIT-001, SCS-EDIT-005
#[test]
fn the_fixes_are_for_the_id_under_the_cursor_with_the_likeliest_first() {
    let project = kiro();
    project.write("a.py", "# Requirements: 1.1, 1.2\n\ndef sign_letters(): pass\n");
    let mut editor = Editor::start(&project, "");
    let actions = editor.actions("a.py", [0, 22], AUTOMATIC);
    assert_eq!(
        pluck(&actions, &["title"]),
        [
            "Change 1.2 to mail/1.2 (THE mailer SHALL sign letters)",
            "Change 1.2 to cart/1.2 (THE cart SHALL apply coupons)",
            "Set the feature of this file to mail",
            "Set the feature of this file to cart",
        ]
    );
    editor.apply(&actions[2]["edit"]);
    assert_eq!(project.found(""), ["a.py mail/1.1 impl", "a.py mail/1.2 impl"]);
}

// @req SCS-EDIT-005
#[test]
fn no_action_moves_a_reference_that_counts_or_claims_a_whole_parent() {
    let project = kiro();
    project.write("range.py", "# Requirements: 1.1-1.2\ndef sign_letters(): pass\n");
    project.write("two.py", "# Requirements: 1.1\ndef a(): pass\n# @req cart/1.2\ndef b(): pass\n");
    project.write("typo.py", "# @req cart/1.4\ndef c(): pass\n\ndef total_prices(): pass\n");
    let mut editor = Editor::start(&project, "");
    let mut titles = |file, position| pluck(&editor.actions(file, position, INVOKED), &["title"]);
    assert_eq!(titles("range.py", [0, 17])[0], "Set the feature of this file to mail");
    assert_eq!(titles("two.py", [0, 17])[2..], ["Set the feature of this file to cart"]);
    assert_eq!(
        titles("typo.py", [3, 0]),
        ["Link total_prices to cart/1.1 (THE cart SHALL total prices)"]
    );
    let fixes = editor.actions("typo.py", [0, 9], INVOKED);
    assert_eq!(pluck(&fixes, &["title", "isPreferred"]), ["Change cart/1.4 to cart/1 (1) false"]);
}

// @req SCS-EDIT-005
#[test]
fn links_are_offered_on_an_item_and_on_a_requirement_when_they_are_asked_for() {
    let project = Project::of(&SHOP);
    let mut editor = Editor::start(&project, "");
    assert_eq!(editor.actions("src/cart.py", [5, 8], AUTOMATIC), json!([]));
    let actions = editor.actions("src/cart.py", [5, 8], INVOKED);
    assert_eq!(pluck(&actions, &["title"]), ["Link Cart.total to FR-1 (Total)"]);
    editor.apply(&actions[0]["edit"]);
    assert_eq!(project.found(""), ["src/cart.py FR-1 impl"]);

    editor.open("src/pay.ts", "\r\nfunction refundUnsaved() {}\r\n");
    let action = &editor.actions("requirements.yaml", [1, 0], INVOKED)[0];
    assert_eq!(action["title"], "Link FR-2 to refundUnsaved at src/pay.ts:2");
    let edit = &action["edit"]["changes"][editor.uri("src/pay.ts")][0];
    assert_eq!(
        (span(&edit["range"]).as_str(), &edit["newText"]),
        ("1:0-0", &json!("// @req FR-2\r\n"))
    );
}

// @req SCS-EDIT-002
#[test]
fn an_id_leads_to_its_requirement_and_back() {
    let project = Project::new(&[
        ("a.rs", "// @req FR-2, FR-1\nfn a() {}\n// @req FR-\n// @req FR-1 and so on\nfn b() {}\n"),
        ("tests/a.rs", "// @req FR-1\nfn t() {}\n"),
    ]);
    let mut editor = Editor::start(&project, "");
    assert_holds(
        editor.at("hover", "a.rs", [0, 16])["contents"]["value"].as_str().unwrap(),
        &["One", "covered", "It MUST work", "tests/a"],
    );
    assert_eq!(editor.at("hover", "a.rs", [1, 3]), Value::Null);
    let definition = editor.at("definition", "a.rs", [0, 9]);
    assert_eq!(
        (definition["uri"].clone(), span(&definition["range"])),
        (json!(editor.uri("requirements.yaml")), "2:10-14".into())
    );
    let references = editor.at("references", "requirements.yaml", [1, 11]);
    let spans: Vec<_> =
        references.as_array().unwrap().iter().map(|found| span(&found["range"])).collect();
    assert_eq!(spans, ["1:10-14", "0:14-18", "3:8-12", "0:8-12"]);
    assert_eq!(
        pluck(
            &editor.peer.request("workspace/symbol", json!({ "query": "two" }))["result"],
            &["name"]
        ),
        ["FR-2 Two"]
    );

    let items = editor.at("completion", "a.rs", [2, 11])["items"].take();
    assert_eq!(
        pluck(&items, &["label", "detail"]),
        ["FR-2 Two (FR, partial)", "FR-1 One (FR, covered)"]
    );
    assert_eq!(span(&items[0]["textEdit"]["range"]), "2:8-11");
    for outside in [[1, 3], [3, 20]] {
        assert_eq!(editor.at("completion", "a.rs", outside), Value::Null);
    }
    assert_eq!(pluck(&editor.at("inlayHint", "tests/a.rs", [0, 0]), &["label"]), ["One"]);
    assert_eq!(
        pluck(&editor.at("inlayHint", "requirements.yaml", [0, 0]), &["label"])[0],
        "2 impl, 1 test (FR, covered)"
    );
}

// @req SCS-EDIT-003
#[test]
fn a_rename_changes_no_status_and_accepts_nothing() {
    let project = Project::new(&[
        (
            "requirements.yaml",
            "- { id: FR-1, title: One }\n- { id: FR-10, title: Like FR-1, parent: FR-1 }\n- { id: FR-3, title: Three }\n",
        ),
        ("tasks.yaml", "- { id: T-1, requirementId: FR-1, title: Do, status: open }\n"),
        ("a.js", "// @req FR-1, FR-10\r\nfunction a() {}\r\n"),
        ("a.test.js", "test('adds @req FR-1', () => {});\n"),
    ]);
    project.run("accept --all").exits(0);
    project.edit("requirements.yaml", "Three", "Three unlike FR-1");
    let mut editor = Editor::start(&project, "");
    let edit = editor.ask("rename", "a.js", [0, 9], "FR-7")["result"].take();
    editor.apply(&edit);
    let report = project.scan("--deny orphans,links,changed");
    assert_eq!(
        pluck(&report["requirements"], &["id", "status", "drift"]),
        ["FR-3 missing stale", "FR-7 covered null", "FR-10 partial null"]
    );
    assert_eq!(pluck(&report["annotations"], &["reqId"]), ["FR-7", "FR-10", "FR-7"]);
    assert_holds(&project.read("sdd-coverage.lock"), &["FR-7 text="]);
}

// @req SCS-EDIT-003
#[test]
fn a_rename_that_cannot_be_whole_is_refused() {
    let project = two_features();
    project.write(
        "specs/001-cart/spec.md",
        "- **FR-001**: A MUST.\n- **FR-002**: B MUST.\n- **FR-003**: C MUST.\n",
    );
    project.write("a.py", "# @req 001-cart/FR-002\ndef a(): pass\n# @req FR-001\ndef b(): pass\n");
    let mut editor = Editor::start(&project, "");
    for (line, name, reason) in
        [(1, "FR-003", "already defined"), (1, "a b", "is no id"), (0, "FR-009", "a.py:3")]
    {
        let reply = editor.ask("rename", "specs/001-cart/spec.md", [line, 6], name);
        assert_holds(reply["error"]["message"].as_str().unwrap(), &["Cannot rename", reason]);
    }
    let edit = editor.ask("rename", "a.py", [0, 9], "FR-009")["result"].take();
    editor.apply(&edit);
    assert_eq!(project.found("")[0], "a.py 001-cart/FR-009 impl");
}

// @req SCS-EDIT-001, SCS-EDIT-003
#[test]
fn edits_touch_the_reference_and_no_code_beside_it() {
    let requirements = "- { id: FR-1, title: A, url: 'https://example.com/FR-1' }\n- { id: FR-2, title: B }\n- { id: 3, title: C, priority: 3 }\n- { id: FR-4, title: D }\n";
    let code = "a = get('FR-1')  # @req FR-1\nb = get('FR-11')  # @req FR-2 FR-11\n# @req FR-2..FR-4\nc = 1\n";
    let project = Project::new(&[("requirements.yaml", requirements), ("a.py", code)]);
    let mut editor = Editor::start(&project, "");
    editor.shows("a.py", &["1:30-35 orphans"]);
    for (line, reason) in [(2, "may mean something else"), (3, "ends a range at a.py:3")] {
        let reply = editor.ask("rename", "requirements.yaml", [line, 8], "FR-7");
        assert_holds(reply["error"]["message"].as_str().unwrap(), &[reason]);
    }
    let edit = editor.ask("rename", "a.py", [0, 25], "FR-9")["result"].take();
    editor.apply(&edit);
    assert_holds(&project.read("a.py"), &["a = get('FR-1')  # @req FR-9"]);
    assert_holds(&project.read("requirements.yaml"), &["id: FR-9", "example.com/FR-1"]);
}

// @req SCS-EDIT-004
#[test]
fn a_bad_message_ends_nothing_and_a_closed_input_does() {
    let project = Project::new(&[]);
    let mut peer = Peer::start(&mut project.command("lsp"), true);
    assert_eq!(peer.request("textDocument/hover", json!({}))["error"]["code"], -32002);
    for (body, code) in [("{oops", -32700), ("[]", -32600)] {
        peer.send(body);
        assert_eq!(peer.receive(|_| true)["error"]["code"], code);
    }
    assert_eq!(
        peer.request("initialize", json!({}))["result"]["capabilities"]["hoverProvider"],
        true
    );
    assert_eq!(peer.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(peer.request("nonsense", json!({}))["error"]["code"], -32601);
    assert_eq!(peer.hang_up(), Some(0));
}

// @req SCS-LINE-005, SCS-RES-010
#[test]
fn code_that_never_ran_is_a_diagnostic_until_the_text_changes() {
    let project = crate::line_coverage::project();
    let mut editor = Editor::start(&project, "--line-coverage out/lcov.info");
    let text = project.read("src/cart.py");
    editor.open("src/cart.py", &text);
    editor.shows("requirements.yaml", &["2:10-14 unrun"]);
    editor.shows("src/cart.py", &["6:7-11 unrun"]);
    let hover = editor.at("hover", "src/cart.py", [6, 8]);
    assert_holds(&hover.to_string(), &["code unrun", "0 of 1 line ran"]);
    editor.open("src/cart.py", &format!("\n{text}"));
    editor.shows("requirements.yaml", &["1:10-14 outdated"]);
}

// @req SCS-EDIT-009
#[test]
fn each_cause_in_a_file_is_one_diagnostic_and_a_gap_is_a_hint() {
    let project = kiro();
    let code = "# Requirements: 1.1, 1.2\ndef a(): pass\n# @req cart/9.9\ndef b(): pass\n# Requirements: 1.2\ndef c(): pass\n# @req cart/9.9 cart/8.8\ndef d(): pass\n";
    project.write("a.py", code);
    let mut editor = Editor::start(&project, "");
    let shown = editor.shows("a.py", &["0:16-19 orphans", "2:7-15 orphans", "6:16-24 orphans"]);
    assert_eq!(pluck(&shown["diagnostics"], &["severity"]), ["2", "1", "1"]);
    let ambiguous = &shown["diagnostics"][0];
    assert_holds(ambiguous["message"].as_str().unwrap(), &["ambiguous", "2 more places"]);
    assert_eq!(span(&ambiguous["relatedInformation"][1]["location"]["range"]), "4:16-19");
    // A place with no diagnostic of its own still has its fixes, and explains itself.
    assert_holds(&editor.actions("a.py", [4, 17], AUTOMATIC).to_string(), &["to mail/1.2"]);
    assert_holds(&editor.at("hover", "a.py", [4, 17]).to_string(), &["ambiguous", "[cart/1.2]("]);

    let project = Project::new(&[("a.rs", "// @req FR-1\nfn a() {}\n")]);
    let mut editor = Editor::start(&project, "");
    let shown = editor.shows("requirements.yaml", &["1:10-14 partial", "2:10-14 missing"]);
    assert_eq!(pluck(&shown["diagnostics"], &["severity"]), ["4", "4"]);
}

// @req SCS-EDIT-009
#[test]
fn a_broken_link_or_a_feature_with_no_spec_is_said_once() {
    let project = kiro();
    project.write("a.py", "# Feature: gone\n# Requirements: 1.1, 1.2\ndef a(): pass\n");
    Editor::start(&project, "").shows("a.py", &["1:16-19 orphans"]);

    let requirements = "- { id: FR-1, title: A, description: D, parent: FR-9, needs: [review] }\n";
    let project = Project::new(&[("requirements.yaml", requirements)]);
    Editor::start(&project, "").shows("requirements.yaml", &["0:8-12 missing", "0:8-12 links"]);
}

// @req SCS-EDIT-009
#[test]
fn passages_that_are_unread_for_one_reason_are_one_diagnostic() {
    let spec = "### Sum\n`req~sum~1`\n\nIt sums.\n\n# More\n\nText.\n\n    `req~a~1`\n\nText.\n\n    `req~b~1`\n";
    let project = Project::of(&[("specs/spec.md", spec)]);
    let shown = Editor::start(&project, "").shows("specs/spec.md", &["9:4-13 -"]);
    assert_holds(&shown.to_string(), &[". The same goes for 1 more place", "req~b~1"]);
}

// @req SCS-EDIT-002
#[test]
fn a_hover_has_links_and_says_the_title_once() {
    let project = kiro();
    project.write("a (1).py", "# @req cart/1.1\ndef total(): pass\n");
    let mut editor = Editor::start(&project, "");
    editor.open("a (1).py", &project.read("a (1).py"));
    let hover = editor.at("hover", "a (1).py", [0, 9])["contents"]["value"].take();
    let hover = hover.as_str().unwrap().replace(&editor.uri(""), "/");
    assert_eq!(hover.matches("SHALL total prices").count(), 1, "{hover}");
    assert_holds(
        &hover,
        &["[cart/1.1](/.kiro/specs/cart/requirements.md#L", "Parents:\n- [cart/1](", "total](/a"],
    );
    assert_holds(&hover, &["%281%29.py#L1)"]);
}
