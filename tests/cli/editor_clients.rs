//! The language server with different clients: their folders, capabilities and processes.

use std::process::Stdio;

use serde_json::{Value, json};

use crate::support::{Editor, INVOKED, Project, assert_holds, file_uri, pluck, span};

const ORPHAN: (&str, &str) = ("a.rs", "// @req FR-22\nfn a() {}\n// @req FR-1\nfn b() {}\n");

fn folders(project: &Project, names: &[&str]) -> Value {
    let folder = |name| json!({ "uri": file_uri(&project.path(name)) });
    names.iter().copied().map(folder).collect()
}

fn start_in<'p>(project: &'p Project, names: &[&str], options: &str) -> Editor<'p> {
    let capabilities = json!({ "experimental": { "sddSummary": true } });
    let folders = folders(project, names);
    Editor::start_with(
        project,
        options,
        json!({ "workspaceFolders": folders, "capabilities": capabilities }),
    )
}

/// Waits for a summary whose projects pass `test`, and returns them.
fn summary(editor: &mut Editor, test: impl Fn(&Value) -> bool) -> Value {
    let is_wanted =
        |own: &Value| own["method"] == "sdd/summary" && test(&own["params"]["projects"]);
    editor.peer.receive(is_wanted)["params"]["projects"].take()
}

// @req SCS-EDIT-007
#[test]
fn every_folder_is_served_with_its_own_requirements_as_folders_come_and_go() {
    let project = Project::bare();
    for (name, id) in [("cart", "FR-1"), ("mail", "FR-2"), ("mail/inner", "FR-3")] {
        project.write(&format!("{name}/reqs.yaml"), format!("- {{ id: {id}, title: {name} }}\n"));
        project.write(&format!("{name}/a.rs"), "// @req FR-1, FR-2, FR-3\nfn a() {}\n");
    }
    let mut editor = start_in(&project, &["cart", "gone", "mail"], "--requirements reqs.yaml");
    editor.shows("cart/a.rs", &["0:14-18 orphans", "0:20-24 orphans"]);
    editor.shows("mail/inner/a.rs", &["0:8-12 orphans", "0:20-24 orphans"]);
    assert_holds(&editor.at("hover", "mail/a.rs", [0, 15]).to_string(), &["mail"]);
    let symbols = editor.peer.request("workspace/symbol", json!({ "query": "" }));
    assert_eq!(pluck(&symbols["result"], &["name"]), ["FR-1 cart", "FR-2 mail"]);

    editor.open("mail/inner/a.rs", "// @req FR-2, FR-3\nfn a() {}\n");
    let event = json!({ "added": folders(&project, &["mail/inner"]), "removed": folders(&project, &["cart"]) });
    editor.peer.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    editor.shows("cart/a.rs", &[]);
    editor.shows("mail/inner/a.rs", &["0:8-12 orphans"]);
    assert_holds(&editor.at("hover", "mail/inner/a.rs", [0, 15]).to_string(), &["mail/inner"]);
}

// @req SCS-EDIT-007
#[test]
fn a_folder_with_no_specs_is_silent_until_it_has_some() {
    let project = Project::of(&[
        ("plain/a.rs", ORPHAN.1),
        ("prose/docs/requirements.md", "# Requirements\n\nThe shop must be fast.\n"),
        ("chart/requirements.yaml", "dependencies:\n  - name: redis\n    version: 1.0.0\n"),
    ]);
    let mut editor = start_in(&project, &["plain", "prose", "chart"], "");
    assert_eq!(summary(&mut editor, |_| true), json!([]));
    assert_eq!(editor.at("hover", "plain/a.rs", [2, 9]), Value::Null);
    assert_eq!(editor.peer.others, [Value::Null; 0]);

    project.write("plain/requirements.yaml", "- { id: FR-1, title: One }\n");
    editor.shows("plain/a.rs", &["0:8-13 orphans"]);
    std::fs::remove_file(project.path("plain/requirements.yaml")).unwrap();
    editor.shows("plain/a.rs", &[]);
    assert!(editor.peer.others.iter().all(|own| own["method"] != "window/showMessage"));
}

// @req SCS-EDIT-007, SCS-EDIT-010
#[test]
fn a_project_whose_only_spec_loses_its_ids_stays_in_the_verdict() {
    let project = Project::of(&[("specs/spec.md", "- **FR-001**: It MUST work.\n")]);
    let mut editor = start_in(&project, &[""], "");
    summary(&mut editor, |_| true);
    project.write("specs/spec.md", "- **FR 001**: It MUST work.\n");
    let projects = summary(&mut editor, |_| true);
    assert_holds(&projects[0]["reasons"].to_string(), &["no requirement was found"]);
    assert!(editor.peer.others.iter().all(|own| own["method"] != "window/showMessage"));
}

// @req SCS-EDIT-007
#[test]
fn a_project_that_is_broken_from_the_start_is_not_silent() {
    let project = Project::of(&[
        ("typo/requirements.yaml", "- id: FR-1\n  title: [\n"),
        ("config/.sdd-coverage.yaml", "nonsense: 1\n"),
        ("absent/.sdd-coverage.yaml", "requirements: nowhere.md\n"),
    ]);
    let mut editor = start_in(&project, &["typo", "config", "absent"], "");
    let projects = summary(&mut editor, |_| true);
    assert_eq!(
        pluck(&projects, &["project", "passes"]),
        ["typo false", "config false", "absent false"]
    );
    editor.shows("config/.sdd-coverage.yaml", &["0:0-11 -"]);
    let message = editor.peer.others.iter().find(|own| own["method"] == "window/showMessage");
    assert_holds(&message.unwrap().to_string(), &["nowhere.md"]);
}

// @req SCS-EDIT-010, SCS-API-011
#[test]
fn the_verdict_follows_a_baseline_that_git_ignores() {
    let project = Project::new(&[(".gitignore", "out/\n")]);
    project.write("out/baseline", project.run("scan --format baseline").out);
    project.write(".sdd-coverage.yaml", "baseline: out/baseline\n");
    let mut editor = start_in(&project, &[""], "");
    assert_eq!(summary(&mut editor, |_| true)[0]["passes"], true);
    std::fs::remove_file(project.path("out/baseline")).unwrap();
    assert_holds(&summary(&mut editor, |_| true).to_string(), &["cannot read the baseline"]);
}

// @req SCS-EDIT-008
#[test]
fn a_client_that_declares_nothing_gets_no_optional_form() {
    let project = Project::new(&[ORPHAN]);
    let mut editor = Editor::start_with(&project, "", json!({ "capabilities": {} }));
    assert_eq!(editor.capabilities["renameProvider"], true);
    assert_eq!(editor.capabilities["codeActionProvider"], false);
    assert_eq!(editor.actions("a.rs", [0, 9], INVOKED), json!([]));
    let hover = editor.at("hover", "a.rs", [2, 9])["contents"].take();
    assert_eq!(hover["kind"], "plaintext");
    assert_eq!(hover["value"], "FR-1 (FR, partial)\n\nOne\n\nIt MUST work.\n\nCode:\n- a.rs:3 b");
    let symbols = editor.peer.request("workspace/symbol", json!({ "query": "" }));
    assert_eq!(symbols["result"][0]["kind"], 14);
    editor.open("a.rs", "// @req FR-22\nfn a() {}\n// @req FR-22\nfn b() {}\n\n// @req FR-33\n");
    let shown = editor.shows("a.rs", &["0:8-13 orphans", "5:8-13 orphans"]);
    assert_eq!(
        (shown.get("version"), shown["diagnostics"][0].get("relatedInformation")),
        (None, None)
    );
}

// @req SCS-EDIT-008
#[test]
fn a_fix_is_a_command_for_a_client_that_takes_no_other_action() {
    let project = Project::new(&[ORPHAN]);
    let initialize = json!({ "capabilities": { "workspace": { "applyEdit": true } } });
    let mut editor = Editor::start_with(&project, "", initialize);
    let command = editor.actions("a.rs", [0, 9], INVOKED)[0].take();
    assert_eq!(editor.capabilities["executeCommandProvider"]["commands"][0], command["command"]);
    editor.peer.request("workspace/executeCommand", command);
    let request = editor.peer.others.iter().find(|own| own["method"] == "workspace/applyEdit");
    editor.apply(&request.unwrap()["params"]["edit"]);
    assert_eq!(project.found(""), ["a.rs FR-2 impl", "a.rs FR-1 impl"]);
}

// @req SCS-EDIT-008
#[test]
fn edits_and_diagnostics_have_the_version_of_their_text() {
    let project = Project::new(&[ORPHAN]);
    let capabilities = json!({
        "workspace": { "workspaceEdit": { "documentChanges": true } },
        "textDocument": {
            "codeAction": { "codeActionLiteralSupport": {} },
            "publishDiagnostics": { "versionSupport": true },
        },
    });
    let mut editor = Editor::start_with(&project, "", json!({ "capabilities": capabilities }));
    editor.open("a.rs", ORPHAN.1);
    let versions = |edit: &Value| -> Vec<Value> {
        let changes = edit["documentChanges"].as_array().unwrap();
        changes.iter().map(|change| change["textDocument"]["version"].clone()).collect()
    };
    assert_eq!(versions(&editor.actions("a.rs", [0, 9], INVOKED)[0]["edit"]), [7]);
    assert_eq!(
        versions(&editor.ask("rename", "a.rs", [2, 9], "FR-7")["result"]),
        [json!(7), Value::Null]
    );

    // The editor may have dropped the empty list of version 8, so version 9 gets it again.
    for version in [8, 9] {
        let change = json!({
            "textDocument": { "uri": editor.uri("a.rs"), "version": version },
            "contentChanges": [{ "text": "" }],
        });
        editor.shows(
            "requirements.yaml",
            if version == 8 {
                &["1:10-14 partial", "2:10-14 missing"]
            } else {
                &["1:10-14 missing"]
            },
        );
        editor.peer.notify("textDocument/didChange", change);
        let shown = editor.peer.receive(|message| message["params"]["version"] == version);
        assert_eq!(shown["params"]["diagnostics"], json!([]));
    }
}

// @req SCS-EDIT-008
#[test]
fn a_lone_surrogate_takes_one_column() {
    let project = Project::new(&[ORPHAN]);
    let mut editor = Editor::start(&project, "");
    let text = r"/* \ud83d \udc00 \ud83d\uded2 \\ud83d */ // @req FR-33\nfn a() {}";
    let document = format!(r#"{{"uri":"{}","text":"{text}"}}"#, editor.uri("a.rs"));
    editor.peer.send(&format!(
        r#"{{"method":"textDocument/didOpen","params":{{"textDocument":{document}}}}}"#
    ));
    editor.shows("a.rs", &["0:28-33 orphans"]);
}

// @req SCS-EDIT-008
#[test]
fn the_server_exits_when_its_editor_has_gone() {
    let project = Project::new(&[]);
    let stand_in = project.command("lsp").stdin(Stdio::piped()).spawn();
    let mut stand_in = stand_in.unwrap();
    let mut editor = Editor::start_with(&project, "", json!({ "processId": stand_in.id() }));
    assert_eq!(
        editor.at("definition", "requirements.yaml", [1, 11])["uri"],
        editor.uri("requirements.yaml")
    );
    stand_in.kill().unwrap();
    stand_in.wait().unwrap();
    assert_eq!(editor.peer.exit_status(), Some(1));
}

// @req SCS-EDIT-010
#[test]
fn the_summary_leads_to_requirements_and_their_annotations() {
    let code = "// @req FR-1, FR-2\nfn a() {}\n";
    let project = Project::new(&[("a.rs", code), ("tests/a.rs", "// @req FR-1\nfn t() {}\n")]);
    let mut editor = start_in(&project, &[""], "");
    let own = summary(&mut editor, |_| true)[0].take();
    assert_eq!((&own["passes"], &own["coverage"]), (&json!(false), &json!(50.0)));
    let (folder, group) = (&own["folder"], &own["groups"][0]["name"]);
    let params = json!({ "folder": folder, "group": group, "status": "covered" });
    let covered = editor.peer.request("sdd/requirements", params)["result"].take();
    assert_eq!(pluck(&covered, &["id", "title", "hasAnnotations"]), ["FR-1 One true"]);
    assert_eq!(span(&covered[0]["location"]["range"]), "1:10-14");
    let found = editor.peer.request("sdd/annotations", json!({ "folder": folder, "id": "FR-1" }));
    assert_eq!(pluck(&found["result"], &["type", "symbol"]), ["impl a", "test t"]);
    assert_eq!(found["result"][1]["location"]["uri"], editor.uri("tests/a.rs"));

    project.write("tests/b.rs", "// @req FR-2\nfn t() {}\n");
    summary(&mut editor, |projects| projects[0]["passes"] == true);
    // A gate changes the verdict, and not the index.
    project.write(".sdd-coverage.yaml", "deny: [unverified]\n");
    summary(&mut editor, |projects| projects[0]["passes"] == false);
    project.write(".sdd-coverage.yaml", "");
    summary(&mut editor, |projects| projects[0]["passes"] == true);
    // The index keeps its last good requirements, and they must not keep the verdict green.
    project.write("requirements.yaml", "- id: [");
    let broken = summary(&mut editor, |projects| projects[0]["passes"] == false);
    assert_holds(&broken[0]["reasons"].to_string(), &["requirements.yaml"]);
}
