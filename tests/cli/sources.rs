//! The routes about source files, and who may see them.

use serde_json::{Value, json};

use crate::support::{Daemon, Project, pluck};

const CODE: &str = "// @req FR-1\nfn a() {\n    fn local() {}\n}\nfn bare() {}\nimpl Cart {\n    // @req FR-99\n    fn b() {}\n}\n";

fn project() -> Project {
    let secret = "@req FR-1 secret\n";
    Project::new(&[
        ("src/a.rs", CODE),
        ("src/deep/b.rs", ""),
        ("top.py", ""),
        (".gitignore", "ignored.rs\n"),
        ("ignored.rs", secret),
        ("id_rsa", secret),
        ("key.pem", secret),
        ("../outside.rs", secret),
    ])
}

// @req SCS-API-009
#[test]
fn files_are_listed_with_their_items() {
    let project = project();
    let daemon = project.serve("");
    assert_eq!(
        pluck(&daemon.get("/files"), &["path", "annotations", "orphans"]),
        ["src/a.rs 2 1", "src/deep/b.rs 0 0", "top.py 0 0"]
    );
    assert_eq!(pluck(&daemon.get("/files?untraced=true&folder=."), &["path"]), ["top.py"]);
    assert_eq!(daemon.get("/folders"), json!([{ "path": "src", "files": 2, "traced": 1 }]));
    assert_eq!(pluck(&daemon.get("/folders?folder=src"), &["path"]), ["src/deep"]);
    let file = daemon.get("/files/src/a.rs");
    assert_eq!(
        (&file["text"], &file["items"][0]["lines"]),
        (&json!(CODE), &json!({ "firstLine": 2, "lastLine": 4 }))
    );
    assert_eq!(pluck(&file["untraced"], &["symbol"]), ["bare", "Cart::b"]);
    for name in ["ignored.rs", "id_rsa", "key.pem", "..%2Foutside.rs", "requirements.yaml", "src"] {
        assert_eq!(daemon.request("GET", &format!("/files/{name}"), &[]).status(), 404, "{name}");
    }
}

// @req SCS-GATE-003
#[test]
fn impact_is_served_as_it_is_printed() {
    let project = project();
    project.commit("2020-01-01");
    project.edit("src/a.rs", "local", "other");
    let daemon = project.serve("");
    assert_eq!(daemon.get("/impact"), project.run("impact --format json").json());
    assert_eq!(pluck(&daemon.get("/impact?since=HEAD")["requirements"], &["id"]), ["FR-1"]);
    assert_eq!(daemon.request("GET", "/impact?since=--help", &[]).status(), 400);
}

// @req SCS-API-009, SCS-API-010
#[test]
fn off_loopback_source_needs_a_token() {
    let project = project();
    let open = project.serve("--host 0.0.0.0 --allow-host sdd.test");
    assert_eq!(open.get("/files/src/a.rs")["text"], Value::Null);
    let status = |path, host| open.request("GET", path, &[("host", host)]).status().as_u16();
    assert_eq!(
        [status("/impact", "localhost"), status("/differences/FR-1", "localhost")],
        [403, 403]
    );
    assert_eq!(
        [
            status("/stats", "SDD.test:80"),
            status("/stats", "other.test"),
            status("/healthcheck", "other.test")
        ],
        [200, 403, 200]
    );
    drop(open);

    let closed = Daemon::start(
        project
            .command("serve --port 0 --host 0.0.0.0 --log-level trace")
            .env("SDD_TOKEN", "s3cret"),
    );
    let get = |path: &str, value| closed.request("GET", path, &[("authorization", value)]);
    assert!(get("/files/src/a.rs", "bearer s3cret").body().contains("fn bare"));
    let document: Value =
        serde_json::from_str(get("/openapi.json", "Bearer s3cret").body()).unwrap();
    for path in
        document["paths"].as_object().unwrap().keys().map(|path| path.replace(['{', '}'], ""))
    {
        for (start, value) in
            [("", "Bearer s3cre"), ("/api", "Bearer s3crets3cret"), ("", "s3cret")]
        {
            let expected = if ["/healthcheck", "/ready"].contains(&&*path) { 200 } else { 401 };
            assert_eq!(get(&format!("{start}{path}"), value).status(), expected, "{path}");
        }
    }
    assert_eq!(get("/", "").status(), 200);
    assert!(!closed.logs("indexed").contains("s3cret"));
    project.write("token", "\n");
    project.run("serve --port 0 --token-file token").exits(2).complains(&["not empty"]);
}
