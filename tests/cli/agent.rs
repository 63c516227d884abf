//! The MCP server.

use serde_json::{Value, json};

use crate::support::{Peer, Project, assert_holds, pluck};

fn connect(project: &Project, options: &str) -> Peer {
    let mut peer = Peer::start(&mut project.command(&format!("mcp {options}")), false);
    let client = json!({ "name": "test", "version": "1" });
    peer.request(
        "initialize",
        json!({ "protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": client }),
    );
    peer.notify("notifications/initialized", json!({}));
    peer
}

fn call(peer: &mut Peer, name: &str, arguments: Value) -> Value {
    let mut result =
        peer.request("tools/call", json!({ "name": name, "arguments": arguments }))["result"]
            .take();
    assert_eq!(result["isError"] == true, result["structuredContent"]["error"].is_string());
    result["structuredContent"].take()
}

// @req SCS-AGENT-001, SCS-LIVE-005
#[test]
fn every_tool_is_read_only_and_sees_the_latest_write() {
    let project = Project::new(&[("a.py", "# @req FR-1\ndef a(): pass\n\ndef b(): pass\n")]);
    project.commit("2020-01-01");
    let mut peer = connect(&project, "");
    let tools = peer.request("tools/list", json!({}))["result"]["tools"].take();
    assert_eq!(
        pluck(&tools, &["name"]),
        ["status", "list_requirements", "get_requirement", "get_file", "impact"]
    );
    assert!(
        tools.as_array().unwrap().iter().all(|tool| tool["annotations"]["readOnlyHint"] == true)
    );

    assert_eq!(call(&mut peer, "status", json!({}))["passes"], false);
    assert_holds(
        &call(&mut peer, "get_requirement", json!({ "id": "FR-1" })).to_string(),
        &["It MUST work", "a.py", "on a test"],
    );
    let file = call(&mut peer, "get_file", json!({ "path": project.path("a.py") }));
    assert_eq!(
        (pluck(&file["annotations"], &["id", "title"]), pluck(&file["untraced"], &["symbol"])),
        (vec!["FR-1 One".to_owned()], vec!["b".to_owned()])
    );
    project.write("tests/test_a.py", "# @req FR-1\ndef test_a(): pass\n");
    assert_eq!(
        pluck(
            &call(&mut peer, "list_requirements", json!({ "status": "covered" }))["requirements"],
            &["id"]
        ),
        ["FR-1"]
    );
    assert_eq!(call(&mut peer, "impact", json!({}))["tests"], json!(["tests/test_a.py:1 test_a"]));
    assert_eq!(
        call(&mut connect(&project, "--min-coverage 50"), "status", json!({}))["passes"],
        true
    );
    assert!(!project.path(".sdd-coverage").exists());

    project.write("requirements.yaml", "- id: [");
    assert_holds(
        &call(&mut peer, "status", json!({}))["error"].to_string(),
        &["no gate passes", "requirements.yaml:"],
    );
}

// @req SCS-AGENT-001
#[test]
fn answers_stay_short_and_mistakes_are_explained() {
    let requirements: String =
        (0..500).map(|n| format!("- {{ id: FR-{n}, title: {} }}\n", "long ".repeat(400))).collect();
    let project = Project::new(&[("requirements.yaml", &requirements)]);
    let mut peer = connect(&project, "");
    assert!(call(&mut peer, "status", json!({})).to_string().len() < 12_000);
    let page = call(&mut peer, "list_requirements", json!({ "limit": 9999, "offset": 10 }));
    assert_eq!((&page["total"], &page["nextOffset"]), (&json!(500), &json!(110)));
    for (tool, arguments, cause) in [
        ("list_requirements", json!({ "staus": "missing" }), "no argument `staus`"),
        ("list_requirements", json!({ "status": ["done"] }), "expected one of"),
        ("get_requirement", json!({}), "needs the argument `id`"),
        ("get_requirement", json!({ "id": "FR-4999" }), "there is no requirement"),
        ("get_file", json!({ "path": "../binary" }), "not a scanned source file"),
    ] {
        assert_holds(call(&mut peer, tool, arguments)["error"].as_str().unwrap(), &[cause]);
    }
}

// @req SCS-EDIT-004
#[test]
fn a_bad_line_ends_nothing_and_a_closed_input_does() {
    let project = Project::new(&[]);
    let mut peer = connect(&project, "");
    for (line, code) in [("{oops", -32700), (r#"{"id": 7}"#, -32600)] {
        peer.send(line);
        assert_eq!(peer.receive(|_| true)["error"]["code"], code);
    }
    assert_eq!(peer.request("tools/call", json!({ "name": "accept" }))["error"]["code"], -32602);
    assert_eq!(peer.hang_up(), Some(0));

    let mut early = Peer::start(&mut project.command("mcp"), false);
    early.notify("notifications/initialized", json!({}));
    assert_eq!(early.request("ping", json!({}))["result"], json!({}));
    assert_eq!(early.hang_up(), Some(0));
}
