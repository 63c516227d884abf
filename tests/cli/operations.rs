//! Running the daemon: events, metrics, logs, signals and the container's settings.

use std::io::BufRead;

use serde_json::Value;

use crate::support::*;

const EVENTS: &str = "GET /events HTTP/1.0\r\nHost: localhost\r\n\r\n";

// @req SCS-OPS-001
#[test]
fn events_give_the_status_now_and_on_each_change() {
    let project = Project::new(&[]);
    let daemon = project.serve("");
    let data = |line: String| serde_json::from_str::<Value>(line.strip_prefix("data: ")?).ok();
    let mut events = daemon.connect(EVENTS).lines().map(Result::unwrap).filter_map(data);
    let first = events.next().unwrap();
    assert_eq!(first, daemon.get("/scan"));
    project.write("a.rs", "// @req FR-1");
    assert_eq!(
        events.find(|event| event["revision"] != first["revision"]).unwrap()["trigger"],
        "watch"
    );
}

// @req SCS-OPS-002
#[test]
fn metrics_give_the_coverage() {
    let project = Project::fixture("shop");
    let metrics = project.serve("").request("GET", "/metrics", &[]).into_body();
    assert_holds(
        &metrics,
        &[
            "# TYPE sdd_scans_total counter\n",
            "\nsdd_coverage_percent 62.5\n",
            "\nsdd_requirements{status=\"partial\"} 1\n",
        ],
    );
}

// @req SCS-OPS-003
#[test]
#[cfg(unix)]
fn signals_end_it_cleanly_with_clients_attached() {
    let project = Project::new(&[]);
    for signal in ["TERM", "INT"] {
        let daemon = project.serve("");
        let mut events = daemon.connect(EVENTS);
        events.fill_buf().unwrap();
        assert_eq!(daemon.stop(signal), Some(0));
    }
}

// @req SCS-OPS-003
#[test]
fn logs_can_be_json_and_a_busy_port_is_named() {
    let project = Project::new(&[]);
    let daemon = project.serve("--log-format json");
    assert!(
        daemon
            .logs("indexed")
            .lines()
            .all(|line| serde_json::from_str::<Value>(line).unwrap()["level"].is_string())
    );
    let port = daemon.port;
    project
        .run(&format!("serve --port {port} --index ../other"))
        .exits(2)
        .complains(&[&format!("port {port} on 127.0.0.1 is already in use")]);
}

// @req SCS-OPS-005
#[test]
#[cfg(unix)]
fn open_hands_the_address_to_a_browser() {
    let project = Project::new(&[("../browser", "#!/bin/sh\necho \"opened $1\" >&2\n")]);
    project.shell("chmod +x ../browser");
    let daemon = Daemon::start(
        project.command("serve --port 0 --open").env("BROWSER", project.path("../browser")),
    );
    daemon.logs(&format!("opened http://127.0.0.1:{}/", daemon.port));
}

// @req SCS-OPS-004
#[test]
#[cfg(unix)]
fn it_runs_as_the_dockerfile_and_a_helm_chart_start_it() {
    let dockerfile = std::fs::read_to_string(repository().join("Dockerfile")).unwrap();
    let instruction =
        |name: &str| dockerfile.lines().find_map(|line| line.strip_prefix(name)).unwrap();
    let project = Project::fixture("shop");
    project.shell("mkdir -m 777 ../tmp");
    let temporary = format!("={}/", project.path("../tmp").display());
    let variables = instruction("ENV ").replace("=/tmp/", &temporary);
    let arguments: Vec<String> = serde_json::from_str(instruction("CMD ")).unwrap();
    let mut command = project.unprivileged(&arguments.join(" "));
    command.envs(variables.split(' ').map(|variable| variable.split_once('=').unwrap()));
    command.envs([
        ("SDD_PORT", "tcp://service:80"),
        ("API_PORT", "0"),
        ("LOG_LEVEL", "DEBUG"),
        ("DATABASE_URL", "ignored"),
    ]);
    let daemon = Daemon::start(&mut command).ready();
    assert_holds(&daemon.logs("http://0.0.0.0:"), &["skipped SDD_PORT=tcp://"]);
    assert_ne!(daemon.port, 4010);
    let own_origin = [("host", "coverage.example"), ("origin", "https://coverage.example")];
    assert_eq!(daemon.request("POST", "/scan", &own_origin).status(), 202);
    daemon.logs("DEBUG");
    assert!(
        project.path("../tmp/sdd-coverage/index.db").exists()
            && !project.path(".sdd-coverage").exists()
    );
}

// @req SCS-OPS-007
#[test]
fn a_probe_without_the_token_learns_only_whether_there_is_data() {
    let project = Project::new(&[("requirements.yaml", "- id: [")]);
    let mut serve = project.command("serve --port 0 --host 0.0.0.0 --allow-host coverage.example");
    let daemon = Daemon::start(serve.env("SDD_TOKEN", "made-up"));
    daemon.logs("requirements.yaml:");
    let probe = |route| daemon.request("GET", route, &[("host", "10.0.0.7:4010")]);
    let refusal = probe("/ready");
    assert!(refusal.status() == 503 && !refusal.body().contains("yaml"), "{refusal:?}");
    project.write("requirements.yaml", REQUIREMENTS);
    until(|| probe("/ready").status(), |status| *status == 200);
    // The last good data is still served, so the pod must stay in its service.
    project.write("requirements.yaml", "- id: [");
    until(|| probe("/healthcheck").into_body(), |health| health.contains("degraded"));
    assert_eq!(probe("/api/ready").status(), 200);
}
