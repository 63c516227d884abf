//! The MCP server.

use serde_json::{Value, json};

use crate::suggest::{SHOP, kiro};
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
        [
            "status",
            "list_requirements",
            "get_requirement",
            "get_file",
            "impact",
            "list_findings",
            "suggest",
            "doctor"
        ]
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

// @req SCS-AGENT-002
#[test]
fn the_status_leads_to_the_findings_and_to_what_an_ambiguous_reference_means() {
    let project = kiro();
    project.write("src/a.js", "// Requirements: 1.1, 1.2\nfunction retryBounces() {}\n");
    project.write("lib/b.js", "// @req FR-7\nfunction b() {}\n// @req FR-8\nfunction c() {}\n");
    let mut peer = connect(&project, "");
    let status = call(&mut peer, "status", json!({}));
    assert!(status.to_string().starts_with(r#"{"cause":"2 references in 1 file cannot count"#));
    assert_eq!(
        pluck(&status["kinds"], &["kind", "count", "at"]),
        ["missing 6 .kiro/specs/cart/requirements.md:1", "orphans 4 lib/b.js:1"]
    );
    let mut places = |arguments| {
        let page = call(&mut peer, "list_findings", arguments);
        (pluck(&page["findings"], &["at"]).join(" "), page["nextOffset"].as_u64())
    };
    assert_eq!(
        places(json!({ "kind": "orphans", "limit": 2 })),
        ("lib/b.js:1 lib/b.js:3".into(), Some(2))
    );
    assert_eq!(places(json!({ "kind": "orphans", "offset": 2 })), ("src/a.js:1".into(), None));
    assert_eq!(places(json!({ "file": "src" })), ("src/a.js:1".into(), None));

    let file = call(&mut peer, "get_file", json!({ "path": "src/a.js" }));
    assert_eq!(pluck(&file["annotations"][0]["candidates"], &["id"]), ["mail/1.1", "cart/1.1"]);
    assert_eq!(file["feature"]["comment"], "Feature: mail");
    assert_eq!(
        pluck(&file["feature"]["examples"], &["symbol", "title"]),
        ["retryBounces THE mailer SHALL retry bounces"]
    );
    project.write("a.js", "// Requirements: 1.1\nfunction a() {}\n");
    let features = call(&mut peer, "suggest", json!({}))["features"].take();
    assert_eq!(pluck(&features, &["file", "comment"]), ["src/a.js Feature: mail", "a.js null"]);
    project.perform("rm a.js");
    let typo = call(&mut peer, "list_findings", json!({ "file": "scr" }));
    assert_eq!(typo["error"], "scr: no such file or folder");
    let not_counted = call(&mut peer, "doctor", json!({}))["notCounted"].to_string();
    assert_holds(&not_counted, &["2 ambiguous references", "2 annotations with an undefined id"]);
}

// @req SCS-AGENT-002
#[test]
fn the_queue_has_what_it_takes_to_link_and_survives_the_links() {
    let project = Project::of(&SHOP);
    let more: String = (3..8).map(|n| format!("- {{ id: FR-{n}, title: Other }}\n")).collect();
    project.write("requirements.yaml", format!("{}{more}", SHOP[0].1));
    let mut peer = connect(&project, "");
    let page = call(&mut peer, "suggest", json!({ "limit": 1 }));
    assert_eq!((&page["total"], &page["nextAfter"]), (&json!(7), &json!("FR-5")));
    assert_eq!(pluck(&page["links"][0]["candidates"], &["line", "annotation"])[0], "5 @req FR-1");
    assert_eq!(
        page["sources"]["src/cart.py:5"],
        "def total(self):\n    return sum(line.price for line in self.lines)"
    );
    assert_holds(&page["links"][0]["text"].to_string(), &["MUST add up"]);
    let candidates = call(&mut peer, "suggest", json!({}))["links"][0]["candidates"].take();
    assert_eq!(pluck(&candidates, &["symbol"])[..2], ["Cart.total", "Cart.clear"]);
    for place in ["src/cart.py:2", "tests/test_shop.py:11"] {
        project.run(&format!("link FR-5 {place}")).exits(0);
    }
    let page = call(&mut peer, "suggest", json!({ "after": "FR-5" }));
    assert_eq!(
        (pluck(&page["links"], &["reqId"]).join(" "), &page["nextAfter"]),
        ("FR-6 FR-7".into(), &Value::Null)
    );
}

// @req SCS-AGENT-003
#[test]
fn a_list_or_a_text_that_was_cut_can_be_read_to_its_end() {
    let text = "größer ".repeat(2000).trim().to_owned();
    let code: String = (0..130).map(|n| format!("# @req FR-1\ndef f{n}(): pass\n")).collect();
    let requirement = format!("- {{ id: FR-1, title: One, description: {text} }}");
    let project = Project::of(&[("requirements.yaml", &requirement), ("a.py", &code)]);
    let mut peer = connect(&project, "");
    let mut get = |part: &Value, from: &Value| {
        call(&mut peer, "get_requirement", json!({ "id": "FR-1", "part": part, "from": from }))
    };
    let first = get(&Value::Null, &Value::Null);

    let mut places = first["code"].as_array().unwrap().clone();
    while let Some(cut) = places.pop_if(|last| last["more"].is_u64()) {
        places.extend(get(&cut["part"], &cut["from"])["value"].as_array().unwrap().clone());
    }
    assert_eq!(
        pluck(&places.into(), &["symbol"]),
        Vec::from_iter((0..130).map(|n| format!("f{n}")))
    );

    let mut whole = first["text"].as_str().unwrap().to_owned();
    while let Some((start, from)) = whole.split_once("… [more: part=/text from=") {
        let rest = get(&json!("/text"), &json!(from.trim_end_matches(']')));
        whole = format!("{start}{}", rest["value"].as_str().unwrap());
    }
    assert_eq!(whole, text);
    assert_holds(&get(&json!("/none"), &json!(0))["error"].to_string(), &["no list or text"]);
}

// @req SCS-AGENT-003
#[test]
fn the_rest_of_a_source_is_that_of_the_same_item_after_the_queue_has_moved() {
    let project = Project::of(&SHOP);
    let refund = format!("function refundToCard() {{\n{}}}", "  step();\n".repeat(200));
    project.write("src/pay.ts", &refund);
    let mut peer = connect(&project, "");
    let start = call(&mut peer, "suggest", json!({}))["sources"]["src/pay.ts:1"].take();
    let (start, cut) = start.as_str().unwrap().split_once("… [more: part=").unwrap();
    let (part, from) = cut.trim_end_matches(']').split_once(" from=").unwrap();
    for place in ["src/cart.py:5", "tests/test_shop.py:8"] {
        project.run(&format!("link FR-1 {place}")).exits(0);
    }
    let rest = call(&mut peer, "suggest", json!({ "part": part, "from": from }));
    assert_eq!(format!("{start}{}", rest["value"].as_str().unwrap()), refund);
}

// @req SCS-AGENT-004
#[test]
fn init_for_agents_adds_to_what_is_there_once() {
    let ours = r#""sdd-coverage": { "command": "sdd-coverage", "args": ["mcp"] }"#;
    for (before, after) in [
        ("", format!("{{\n  \"mcpServers\": {{\n    {ours}\n  }}\n}}\n")),
        ("{\n  \"mcpServers\": {}\n}", format!("{{\n  \"mcpServers\": {{\n    {ours}\n  }}\n}}")),
        (
            "{\"z\":1,\"mcpServers\":{\r\n\t\"b\":{}\r\n},\"a\":2}",
            format!("{{\"z\":1,\"mcpServers\":{{\r\n\t\"b\":{{}},\r\n\t{ours}\r\n}},\"a\":2}}"),
        ),
    ] {
        let project = Project::of(&[(".mcp.json", before), ("AGENTS.md", "# Rules\nBe kind.")]);
        project.run("init --agents").exits(0).prints(&["Added our paragraph", "Added our server"]);
        let instructions = project.read("AGENTS.md");
        project.run("init --agents").exits(0).prints(&["Kept AGENTS.md", "Kept .mcp.json"]);
        assert_eq!((project.read(".mcp.json"), &project.read("AGENTS.md")), (after, &instructions));
        let paragraph = instructions.strip_prefix("# Rules\nBe kind.\n\n").unwrap();
        assert_holds(include_str!("../../docs/agents.md"), &[paragraph]);
    }
    let project = Project::of(&[(".mcp.json", "{\n  \"mcpServers\": [],\n}")]);
    project.run("init --agents").exits(2).complains(&[".mcp.json:3: not written"]);
    assert!(!project.path("AGENTS.md").exists());
}

// @req SCS-LINE-005
#[test]
fn an_agent_learns_which_code_never_ran() {
    let project = crate::line_coverage::project();
    let mut peer = connect(&project, "--line-coverage out/lcov.info");
    let findings = call(&mut peer, "list_findings", json!({ "kind": ["unrun"] }));
    assert_holds(&findings["findings"][0].to_string(), &["FR-2", "src/cart.py:7 that never ran"]);
    let requirement = call(&mut peer, "get_requirement", json!({ "id": "FR-1" })).to_string();
    assert_holds(&requirement, &[r#""execution":"run""#, r#""linesRun":1"#, r#""linesTotal":2"#]);
    let file = call(&mut peer, "get_file", json!({ "path": "src/cart.py" }));
    assert_eq!(pluck(&file["unrunLines"], &["firstLine"]), ["4", "9"]);
}

// @req SCS-COV-016, SCS-GATE-008
#[test]
fn an_agent_is_told_of_waivers_and_of_changed_fields() {
    let project = Project::of(&[(
        "requirements.yaml",
        "- {id: FR-1, title: Sum, priority: low}\n- {id: FR-2, title: Ship, waived: By the post}\n",
    )]);
    project.commit("2020-01-01");
    project.edit("requirements.yaml", "low", "high");
    let mut peer = connect(&project, "");
    let status = call(&mut peer, "status", json!({}));
    assert_eq!(pluck(&status["waivers"], &["id", "reason"]), ["FR-2 By the post"]);
    let waived = call(&mut peer, "get_requirement", json!({ "id": "FR-2" }));
    assert_eq!(waived["waived"], "By the post");
    let impact = call(&mut peer, "impact", json!({}));
    assert_eq!(impact["requirements"][0]["differences"], json!(["priority: low -> high"]));
}
