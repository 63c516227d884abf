//! The HTTP API, on the shop.

use serde_json::{Value, json};

use crate::support::*;

fn shop() -> (Daemon, Project) {
    let project = Project::fixture("shop");
    (project.serve(""), project)
}

// @req SCS-API-001
#[test]
fn routes_answer_as_the_scan_does_and_under_api_too() {
    let (daemon, project) = shop();
    daemon.settles(&project, "");
    for route in
        ["/stats", "/requirements", "/requirements/FR-PAY-1", "/annotations", "/tasks", "/scan"]
    {
        assert_eq!(daemon.get(&format!("/api{route}")), daemon.get(route));
        assert!(!daemon.get(route).to_string().contains("null"), "{route}");
    }
    assert_eq!(daemon.get("/api/healthcheck")["status"], "healthy");
    let detail = daemon.get("/requirements/FR-PAY-1");
    assert_eq!(
        pluck(&detail["annotations"], &["symbol", "type"]),
        ["isCardNumber impl", "charge impl", "test_charges_once test"]
    );
    assert_eq!(pluck(&detail["tasks"], &["id", "assignee"]), ["TASK-2 payments"]);
}

// @req SCS-API-001
#[test]
fn an_id_may_hold_any_character() {
    let project = Project::new(&[("requirements.yaml", "- {id: a/Ä 1, title: T}")]);
    let daemon = project.serve("");
    assert_eq!(
        ["/requirements/a/%C3%84%201", "/requirements/a%2F%C3%84%201"]
            .map(|path| daemon.get(path)["title"].take()),
        ["T", "T"]
    );
}

// @req SCS-API-001, SCS-API-002
#[test]
fn every_error_has_one_shape() {
    let (daemon, _project) = shop();
    for (method, path, status, error, message) in [
        ("GET", "/requirements/FR-0", 404, "not_found", "Requirement 'FR-0' not found"),
        ("GET", "/requirements/%ff", 404, "not_found", "not found"),
        ("GET", "/api/nothing", 404, "not_found", "No such route"),
        ("DELETE", "/api/stats", 405, "method_not_allowed", "DELETE"),
        (
            "GET",
            "/requirements?status=covered,done",
            400,
            "bad_request",
            "missing, partial, covered",
        ),
        ("GET", "/tasks?sort=title", 400, "bad_request", "id, updatedAt"),
        ("GET", "/tasks?order=asc&order=desc", 400, "bad_request", "also given"),
        ("GET", "/annotations?orphans=1", 400, "bad_request", "true, false"),
        ("GET", "/annotations?limit=-1", 400, "bad_request", "whole number"),
    ] {
        let response = daemon.request(method, path, &[]);
        let body: Value = serde_json::from_str(response.body()).unwrap();
        assert_eq!((response.status().as_u16(), &body["error"]), (status, &json!(error)), "{path}");
        assert_holds(body["message"].as_str().unwrap(), &[message]);
    }
}

// @req SCS-API-002, SCS-COV-002
#[test]
fn lists_filter_sort_and_page() {
    let (daemon, _project) = shop();
    for (path, field, expected, total) in [
        ("/requirements?area=CART&type=", "id", "FR-CART-1 FR-CART-2 FR-CART-10", "3"),
        ("/requirements?status=missing,partial&type=FR", "id", "FR-CART-10 FR-PAY-2", "2"),
        (
            "/requirements?status=missing&status=partial&order=desc",
            "id",
            "FR-PAY-2 FR-CART-10 AR-OPS-2",
            "3",
        ),
        (
            "/requirements?sort=updatedAt&order=desc&limit=3&offset=2",
            "id",
            "FR-SHIP-1 FR-CART-2 FR-CART-10",
            "8",
        ),
        ("/requirements?q=BROWSER+tab", "id", "FR-CART-10", "1"),
        ("/requirements?offset=99", "id", "", "8"),
        ("/annotations?orphans=true", "reqId", "FR-PAY-01 FR-COUPON-1", "2"),
        ("/annotations?orphans=true&type=impl", "file", "web/coupon.js", "1"),
        ("/tasks?status=done,in_progress&sort=updatedAt", "id", "TASK-3 TASK-2 TASK-1", "3"),
        ("/tasks?orphans=true", "id", "TASK-6", "1"),
    ] {
        assert_eq!(pluck(&daemon.get(path), &[field]).join(" "), expected, "{path}");
        assert_eq!(daemon.request("GET", path, &[]).headers()["x-total-count"], total, "{path}");
    }
}

// @req SCS-WEB-002
#[test]
fn areas_sum_up_coverage() {
    assert_eq!(
        pluck(&shop().0.get("/areas"), &["area", "coverage"]),
        ["CART 66.7", "OPS 50.0", "PAY 50.0", "SHIP 100.0"]
    );
}

// @req SCS-API-003
#[test]
fn a_requested_scan_is_over_only_when_it_has_seen_the_change() {
    let project = Project::new(&[("a.rs", "// @req FR-1")]);
    // A write through a link in an unwatched folder brings no event.
    project.perform("mkdir ../unwatched; ln a.rs ../unwatched/a.rs");
    let daemon = project.serve("");
    for id in ["FR-2", "FR-1", "FR-2"] {
        project.write("../unwatched/a.rs", format!("// @req {id}"));
        let response = daemon.request("POST", "/scan", &[]);
        assert_eq!(response.status(), 202);
        assert_holds(response.body(), &["\"status\":\"scanning\"", "startedAt"]);
        assert_eq!(daemon.scan_until(|_| true)["trigger"], "request");
        assert_eq!(daemon.get("/annotations")[0]["reqId"], id);
    }
}

// @req SCS-API-003, SCS-API-004
#[test]
#[cfg(unix)]
fn requests_during_a_scan_share_one_more() {
    let project = Project::new(&[]);
    // The first scan stays in this `git` until the test lets it go.
    project.write("../bin/git", "#!/bin/sh\n[ -e ../go ] || cat ../gate\nexit 1\n");
    project.shell("chmod +x ../bin/git; mkfifo ../gate; mkdir .git");
    let path = format!("{}:/usr/bin:/bin", project.path("../bin").display());
    let daemon = Daemon::start(project.command("serve --port 0 --poll 0").env("PATH", path));
    let gate = std::fs::File::create(project.path("../gate")).unwrap();
    (0..50).for_each(|_| assert_eq!(daemon.request("POST", "/scan", &[]).status(), 202));
    assert_eq!(daemon.get("/healthcheck")["status"], "healthy");
    project.write("../go", "");
    drop(gate);
    daemon.scan_until(|_| true);
    assert_holds(daemon.request("GET", "/metrics", &[]).body(), &["\nsdd_scans_total 2\n"]);
}

// @req SCS-API-005
#[test]
fn the_openapi_document_describes_routes_that_exist() {
    let (daemon, project) = shop();
    project.commit("2020-01-01");
    let document = daemon.get("/openapi.json");
    let paths = document["paths"].as_object().unwrap();
    assert_eq!(paths.len(), 21);
    for path in paths.keys() {
        assert_eq!(
            daemon
                .request(
                    "HEAD",
                    &path
                        .replace("{requirementId}", "FR-PAY-1")
                        .replace("{path}", "src/pay/card.py"),
                    &[]
                )
                .status(),
            200,
            "{path}"
        );
    }
    for reference in document.to_string().split("#/components/schemas/").skip(1) {
        let name = reference.split('"').next().unwrap();
        assert!(document["components"]["schemas"][name].is_object(), "{name}");
    }
}

// @req SCS-API-005
#[test]
fn the_openapi_document_spells_values_as_the_routes_do() {
    let (daemon, _project) = shop();
    let document = daemon.get("/openapi.json");
    let values = |name: &str| document["components"]["schemas"][name]["enum"].to_string();
    assert_eq!(values("RequirementType"), r#"["FR","AR"]"#);
    assert_eq!(values("TaskStatus"), r#"["open","in_progress","done"]"#);
    let formats = &document["paths"]["/report"]["get"]["parameters"][0]["schema"]["enum"];
    for format in formats.as_array().unwrap() {
        let path = format!("/report?format={}", format.as_str().unwrap());
        assert_eq!(daemon.request("GET", &path, &[]).status(), 200, "{path}");
    }
}
