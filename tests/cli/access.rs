//! Who gets in, and how much they can hold.

use std::io::{BufRead, Read, Write};

use crate::support::*;

const CHUNKED_POST: &str =
    "POST /scan HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n";

// @req SCS-API-006
#[test]
fn on_loopback_only_a_local_host_is_served() {
    let project = Project::new(&[]);
    let daemon = project.serve("");
    let status = |host| daemon.request("GET", "/annotations", &[("host", host)]).status().as_u16();
    assert_eq!(["localhost:1", "[::1]:1", "[::1]", "app.localhost"].map(status), [200; 4]);
    assert_eq!(
        ["example.com", "localhost.example.com", "127.0.0.1.example.com:1"].map(status),
        [403; 3]
    );
}

// @req SCS-API-006
#[test]
fn only_local_and_named_origins_may_read_or_post() {
    let project = Project::new(&[]);
    let outcome = |daemon: &Daemon, origin| {
        let headers = [("origin", origin), ("access-control-request-method", "POST")];
        let may = |method| {
            daemon
                .request(method, "/scan", &headers)
                .headers()
                .contains_key("access-control-allow-origin")
        };
        (may("GET"), may("OPTIONS"), daemon.request("POST", "/scan", &headers).status().as_u16())
    };
    let daemon = project.serve("--cors-origin https://board.example/");
    assert_eq!(
        ["http://localhost:3000", "https://board.example"].map(|origin| outcome(&daemon, origin)),
        [(true, true, 202); 2]
    );
    assert_eq!(
        ["https://other.example", "http://localhost.other.example", "null"]
            .map(|origin| outcome(&daemon, origin)),
        [(false, false, 403); 3]
    );
    drop(daemon);
    assert_eq!(
        outcome(&project.serve("--cors-origin *"), "https://other.example"),
        (true, true, 202)
    );
}

// @req SCS-API-007
#[test]
fn large_requests_are_refused() {
    let project = Project::new(&[]);
    let daemon = project.serve("");
    let status = |request: &str| daemon.connect(request).lines().next().unwrap().unwrap();
    assert_holds(
        &status("POST /scan HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99999999\r\n\r\n"),
        &["413"],
    );
    assert_holds(&status(&format!("GET /stats HTTP/1.1\r\nA: {}", "a".repeat(66_000))), &["431"]);
    let chunk = format!("{CHUNKED_POST}10001\r\n{}", "a".repeat(0x10001));
    assert_holds(&status(&chunk), &["413"]);
}

// @req SCS-API-007
#[test]
fn a_body_that_follows_its_headers_does_not_cost_the_connection() {
    let project = Project::new(&[]);
    let daemon = project.serve("");
    for (origin, status) in [("localhost", "202 Accepted"), ("other.example", "403 Forbidden")] {
        let headers = format!("\r\nOrigin: http://{origin}\r\nExpect: 100-continue\r\n\r\n");
        let mut connection = daemon.connect(&CHUNKED_POST.replace("\r\n\r\n", &headers));
        let mut replies = String::new();
        connection.read_line(&mut replies).unwrap();
        let next = "GET /scan HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n";
        write!(connection.get_mut(), "2\r\n{{}}\r\n0\r\n\r\n{next}").unwrap();
        connection.read_to_string(&mut replies).unwrap();
        assert_holds(&replies, &["100 Continue", status, "200 OK"]);
    }
}

// @req SCS-API-007
#[test]
fn stalled_clients_starve_nobody_and_are_dropped() {
    let project = Project::new(&[]);
    let daemon = project.serve("");
    let mut stalled: Vec<_> =
        (0..100).map(|_| daemon.connect("GET /stats HTTP/1.1\r\nHost: loc")).collect();
    let without_body = daemon.connect(CHUNKED_POST);
    assert_eq!(daemon.get("/stats")["requirements"]["total"], 2);
    assert_eq!(stalled[0].read_to_end(&mut Vec::new()).unwrap(), 0);
    assert_holds(&without_body.lines().next().unwrap().unwrap(), &["408"]);
}
