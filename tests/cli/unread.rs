//! What was skipped, and could have changed the verdict.

use crate::support::*;

fn complete() -> Project {
    Project::new(&[
        ("a.py", "# @req FR-1, FR-2"),
        ("tests/test_a.py", "# @req FR-1, FR-2\ndef test_ok(): pass"),
    ])
}

// @req SCS-GATE-004
#[test]
fn a_skipped_source_file_fails_the_gates_that_it_could_turn() {
    let project = complete();
    let padding = "let x = 1;\n".repeat(10_000);
    project.write("b.js", format!("let a = '\0';\n{padding}"));
    project.run("scan --strict").exits(0);
    project.write("b.js", format!("let a = '\0';\n{padding}// @req FR-9\n"));
    for gate in ["--strict", "--deny unread", "--deny orphans"] {
        let run = project.run(&format!("scan {gate}")).exits(1);
        run.complains(&["1 path unread (b.js)"])
            .prints(&["Not read (1)", "leave the file out with --exclude"]);
    }
    project.run("scan --deny missing --min-coverage 100").exits(0);
    project.run("scan --strict --exclude b.js").exits(0);
    assert_eq!(project.scan("")["warnings"][0]["blindSpot"], "source");
}

// @req SCS-GATE-004
#[test]
fn a_file_past_the_size_limit_is_unread_only_if_it_holds_a_marker() {
    let project = complete();
    let table = "1,\n".repeat(6 << 20);
    project.write("big.c", &table);
    project.run("scan --strict").exits(0).complains(&["big.c: skipped: larger"]);
    project.write("big.c", table + "// @req FR-9\n");
    project.run("scan --strict").exits(1).complains(&["1 path unread (big.c)"]);
}

// @req SCS-GATE-004
#[test]
#[cfg(unix)]
fn links_in_a_folder_of_requirements_are_read_or_named() {
    let project = complete();
    project.write("../common/b.yaml", "- {id: B-1, title: T, text: D}");
    project.shell("mkdir reqs; mv requirements.yaml reqs; ln -s ../../common reqs/common; ln -s . reqs/again; ln -s requirements.yaml reqs/copy.yaml");
    let requirements = &project.scan("--requirements reqs")["requirements"];
    assert_eq!(
        pluck(requirements, &["id", "file"]),
        ["B-1 reqs/common/b.yaml", "FR-1 reqs/requirements.yaml", "FR-2 reqs/requirements.yaml"]
    );
    let daemon = project.serve("--requirements reqs");
    project.perform("rm ../common");
    daemon.scan_until(|scan| scan["warnings"][0]["blindSpot"] == "requirements");
    project
        .run("scan --requirements reqs --min-coverage 100")
        .exits(1)
        .complains(&["reqs/common: skipped: the link leads nowhere"]);
    project.run("scan --requirements reqs --strict --exclude common").exits(0);
}

// @req SCS-GATE-004
#[test]
#[cfg(unix)]
fn results_that_cannot_be_seen_fail_the_gate() {
    let project = complete();
    project.write(".gitignore", "out");
    project.write(
        "out/a/r.xml",
        "<testsuite><testcase classname='tests.test_a' name='test_ok'/></testsuite>",
    );
    project.shell("mkdir -m 0 out/b");
    let run = |options: &str| {
        Run::of(
            &mut project
                .unprivileged(&format!("scan --results out/**/*.xml --deny failed {options}")),
        )
    };
    let [unread, excluded] = ["", "--exclude out/b"].map(run);
    project.shell("rmdir out/b");
    unread.exits(1).complains(&["out/b: skipped: Permission denied"]);
    excluded.exits(0);
    project.write("out/a/r.xml", "<testsuite tests='0'/>");
    run("").exits(1).complains(&["hold no test case"]);
}

// @req SCS-GATE-004
#[test]
fn a_submodule_that_is_not_checked_out_is_unread() {
    let project = complete();
    project.perform("git init -q; mkdir lib empty; touch lib/.DS_Store");
    project.run("scan --strict").exits(0);
    project.write(".gitmodules", "[submodule \"a\"]\n\tpath = lib\n");
    project
        .run("scan --strict")
        .exits(1)
        .complains(&["1 path unread (lib)", "git submodule update"]);
    project.run("scan --strict --exclude lib").exits(0);
}

// @req SCS-EXT-012
#[test]
fn a_file_past_the_bound_on_a_parse_keeps_its_comments() {
    let table = format!("TABLE = [{}]\n", "1,".repeat(600_000));
    let project = Project::new(&[("a.py", &format!("# @req FR-1\n{table}"))]);
    project
        .run("scan --deny unread")
        .exits(0)
        .complains(&["a.py: too large or too broken to parse"]);
    assert_eq!(project.found(""), ["a.py FR-1 impl"]);
    project.write("a.py", format!("\"\"\"@req FR-1\"\"\"\n{table}"));
    project.run("scan --deny unread").exits(1);
}

// @req SCS-EXT-012
#[test]
fn a_chain_of_operators_reaches_the_bound_sooner_than_a_list() {
    let warnings = |link: &str| {
        let text = format!("# @req FR-1\nx = [{}1]", link.repeat(100_000));
        Project::new(&[("a.py", &text)]).run("scan").exits(0).err.contains("too large")
    };
    assert_eq!([warnings("1,"), warnings("--")], [false, true]);
}

// @req SCS-EXT-012
#[test]
fn a_file_with_too_many_signs_keeps_its_comments_in_any_language() {
    for (name, comment, sign) in
        [("a.c", "//", "{},"), ("a.sql", "--", "a;;"), ("a.toml", "#", "'',")]
    {
        let text = format!("{}\n{comment} @req FR-1\nend", sign.repeat(400_000));
        let project = Project::new(&[(name, &text)]);
        project.run("scan --deny unread").exits(0).complains(&["each describes the whole file"]);
        assert_eq!(project.found(""), [format!("{name} FR-1 impl")]);
    }
}

// @req SCS-EXT-012
#[test]
fn a_file_past_the_bound_is_unread_if_its_marker_may_be_on_a_test() {
    for (name, test) in [
        ("a.cc", "// @req FR-1\nTEST(A, B) {}"),
        ("b.cc", "// @req FR-1\nTEST (A, B) {}"),
        ("a.sh", "# @req FR-1\n@test \"a\" {\n  b\n}"),
        ("a.swift", "// @req FR-1\n@Test func a() {}"),
        ("a.php", "<?php class A {\n// @req FR-1\n#[Test]\nfunction b() {} }"),
        ("A.java", "class A {\n// @req FR-1\n@ParameterizedTest\nvoid b() {} }"),
        ("a.rs", "#[cfg(test)]\nmod a {\n// @req FR-1\nfn b() {} }"),
    ] {
        let project = Project::new(&[(name, test)]);
        assert_eq!(project.found(""), [format!("{name} FR-1 test")]);
        project.write(name, format!("{test}{}", "\n".repeat(400_000)));
        project.run("scan --deny unread").exits(1);
    }
}

// @req SCS-EXT-012
#[test]
fn a_file_with_too_many_markers_or_comments_is_unread() {
    for (text, cause) in [
        (format!("#{}", " @req ,".repeat(50_000)), "the limit of 50000 markers"),
        ("# @req A-1, A-2, A-3, A-4, A-5\n".repeat(10_000), "the limit of 50000 markers"),
        (format!("{}# Implements: FR-1", "#\n".repeat(800_000)), "only its comments are read"),
    ] {
        Project::new(&[("a.toml", &text)]).run("scan --deny unread").exits(1).complains(&[cause]);
    }
}
