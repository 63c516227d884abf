//! Completion. While the list is open, Enter takes its first item.

use serde_json::{Value, json};

use crate::suggest::kiro;
use crate::support::{Editor, Project, pluck, span};

const ASKED_FOR: u8 = 1;
const TRIGGERED: u8 = 2;
const LIST_IS_OPEN: u8 = 3;

/// The items at the `|` in `text`.
fn items(editor: &mut Editor, file: &str, text: &str, trigger: u8) -> Value {
    let before = text.split('|').next().unwrap();
    let character = before.rsplit('\n').next().unwrap().len();
    editor.open(file, &text.replace('|', ""));
    let params = json!({
        "textDocument": { "uri": editor.uri(file) },
        "position": { "line": before.matches('\n').count(), "character": character },
        "context": { "triggerKind": trigger },
    });
    match editor.peer.request("textDocument/completion", params)["result"].take() {
        Value::Null => json!([]),
        list => {
            assert_eq!(list["isIncomplete"], true);
            list["items"].clone()
        }
    }
}

fn project() -> Project {
    let requirements = "- { id: FR-1, title: Request }\n- { id: FR-10, title: The other }\n";
    let covered = "// @req FR-1\nfn a() {}\n";
    let files = [("src/a.rs", covered), ("tests/a.rs", covered), ("gen/a.ts", ""), ("a.ts", "")];
    let project = Project::new(&files);
    project.write("requirements.yaml", requirements);
    project
}

// @req SCS-EDIT-006
#[test]
fn no_id_is_offered_in_code_in_prose_or_after_a_whole_id() {
    let project = project();
    let mut editor = Editor::start(&project, "--exclude gen");
    for text in [
        "// @req FR-1 |",
        "// @req FR-1, |",
        "// @req FR-1 the|",
        "// @req FR-1 -|",
        "// @req -|",
        "// This requirement |",
        "// TODO: add @req |",
        "// Tests: |",
        "// Tests: The|",
        "/** @implements {|} */",
        "function f(\n  req: FR|\n) {}",
        "const a = '@req |';",
        "const a = {\n  requirements: FR-|\n};",
    ] {
        assert_eq!(items(&mut editor, "a.ts", text, TRIGGERED), json!([]), "{text}");
    }
    for text in ["// @req FR-1 |", "function f(\n  req: |\n) {}", "const a = '@req FR-|';"] {
        assert_eq!(items(&mut editor, "a.ts", text, ASKED_FOR), json!([]), "{text}");
    }
    assert_eq!(items(&mut editor, "gen/a.ts", "// @req |", ASKED_FOR), json!([]));
}

// @req SCS-EDIT-002, SCS-EDIT-006
#[test]
fn ids_are_offered_where_they_would_count() {
    let project = project();
    let mut editor = Editor::start(&project, "");
    for (file, text, trigger, expected) in [
        ("a.ts", "// @req |", TRIGGERED, &["FR-10", "FR-1"][..]),
        ("a.ts", "// @req other|", ASKED_FOR, &["other", "FR-10"]),
        ("a.ts", "// @req FR-10, |", ASKED_FOR, &["FR-1"]),
        ("a.ts", "// @req FR-10 FR-|", TRIGGERED, &["FR-1"]),
        ("a.ts", "// Implements: FR-|", TRIGGERED, &["FR-10", "FR-1"]),
        ("a.ts", "// [impl->|]", TRIGGERED, &["FR-10", "FR-1"]),
        ("new.test.ts", "it('adds @req |', () => {});", ASKED_FOR, &["FR-10", "FR-1"]),
        ("new.test.ts", "it('@req |', () => {});", TRIGGERED, &["FR-10", "FR-1"]),
        ("A.java", "@Requirement(\"FR-|\")\nclass A {}", TRIGGERED, &["FR-10", "FR-1"]),
        ("adr.md", "Implements: FR-|", TRIGGERED, &["FR-10", "FR-1"]),
    ] {
        assert_eq!(pluck(&items(&mut editor, file, text, trigger), &["label"]), expected, "{text}");
    }
}

// @req SCS-EDIT-006
#[test]
fn enter_leaves_a_whole_id_as_it_is() {
    let project = project();
    let mut editor = Editor::start(&project, "");
    let offered = items(&mut editor, "a.ts", "// @req FR-1|", ASKED_FOR);
    assert_eq!(pluck(&offered, &["label", "sortText"]), ["FR-1 000", "FR-10 001"]);
    assert_eq!(offered[0].get("filterText"), None);
    assert_eq!(items(&mut editor, "a.ts", "// @req FR-1|", LIST_IS_OPEN), json!([]));
    // In the middle of an id, an item replaces the whole id. Otherwise it could write `FR-101`.
    let offered = items(&mut editor, "a.ts", "// @req FR-|1.", ASKED_FOR);
    assert_eq!(offered[0]["label"], "FR-1");
    assert_eq!(span(&offered[1]["textEdit"]["range"]), "0:8-12");

    project.write("requirements.yaml", "- { id: FR-21, title: A }\n");
    editor.open("requirements.yaml", &project.read("requirements.yaml"));
    let offered = items(&mut editor, "a.ts", "// @req FR-2|", ASKED_FOR);
    assert_eq!(pluck(&offered, &["label", "detail"])[0], "FR-2 As written");
    assert_eq!(items(&mut editor, "a.ts", "// @req FR-2|", LIST_IS_OPEN), json!([]));

    let project = kiro();
    let mut editor = Editor::start(&project, "");
    let offered = items(&mut editor, "a.py", "# Requirements: 1.2|", ASKED_FOR);
    assert_eq!(pluck(&offered, &["label"]), ["1.2", "cart/1.2", "mail/1.2"]);
    assert_eq!(items(&mut editor, "a.py", "# @req 1.2|", LIST_IS_OPEN), json!([]));
}
