use crate::support::*;

fn code(comments: &[&str]) -> String {
    comments.iter().map(|comment| format!("// {comment}\nfn f() {{}}\n")).collect()
}

// @req SCS-SPEC-034
#[test]
fn a_reference_counts_only_with_its_rules_prefix() {
    let project = Project::of(&[
        ("docs/spec/core.md", "r[lid.stop]\nIt MUST stop.\n\nrow[i] is no rule.\n"),
        ("docs/spec/web.md", "> w[lid.stop]\n> It MUST say so.\n\nw[lid.show]\nIt MUST show.\n"),
        ("a.rs", &code(&["r[lid.stop]", "w[verify lid.stop]", "r[impl lid.show]", "r[i] = w[0]"])),
    ]);
    assert_eq!(
        project.standings(""),
        ["lid.show missing impl test", "lid.stop partial test", "w/lid.stop missing impl"]
    );
    project.run("scan --deny orphans").exits(1).complains(&["1 orphan (r[lid.show])"]);
    project.write("a.rs", code(&["w[impl gone]", "w[lid.gone]", "w[depends lid.show]"]));
    project.run("scan --deny orphans").exits(1).complains(&["2 orphans (gone, lid.gone)"]);
}

// @req SCS-SPEC-034, SCS-LIVE-001
#[test]
fn a_reference_to_an_older_version_is_stale() {
    let project = Project::of(&[
        (
            "docs/spec.md",
            "r[boil]\nIt MUST boil.\n\nr[whistle status=deprecated]\nIt MUST whistle.\n",
        ),
        ("a.rs", &code(&["r[impl boil]", "r[verify boil+1]"])),
    ]);
    project.run("scan --strict").exits(0);
    let daemon = project.serve("");
    project.edit("docs/spec.md", "r[boil]", "r[boil+2]");
    daemon.settles(&project, "");
    project.run("scan --strict").exits(1).complains(&["1 requirement stale (boil)"]);
    project.edit("docs/spec.md", "r[boil+2]", "k[boil+2]");
    project.write("b.rs", code(&["k[boil+2]", "k[verify boil+2]"]));
    daemon.settles(&project, "");
    assert_eq!(project.standings(""), ["boil covered"]);

    project.write("c.rs", "fn heat() {}\n");
    project.run("link boil c.rs:1").exits(0);
    assert_eq!(project.read("c.rs"), "// k[impl boil+2]\nfn heat() {}\n");
}

// @req SCS-SPEC-034
#[test]
fn traceys_directives_hide_its_references() {
    let hidden = "// @tracey:ignore-next-line\n// r[impl a.b]\n// @tracey:ignore-start\n// r[impl a.c]\n// @tracey:ignore-end\n// r[verify a.b]\nfn f() {}\n";
    let project = Project::of(&[("docs/spec.md", "r[a.b]\nIt MUST be.\n"), ("a.rs", hidden)]);
    assert_eq!(project.found(""), ["a.rs a.b test"]);

    let quoted = "const A: &str = \"@tracey:ignore-start\";\n// See @tracey:ignore-start.\n\n// r[impl a.b]\nfn f() {}\n";
    project.write("a.rs", quoted);
    assert_eq!(project.found(""), ["a.rs a.b impl"]);
}

// @req SCS-SPEC-034
#[test]
fn a_fixture_may_refer_to_a_spec_of_its_own() {
    let code = "// r[verify other.rule]\n// r[verify a.typo]\n// r[verify a.b]\nfn f() {}\n";
    let project = Project::of(&[
        ("docs/spec.md", "r[a.b+2]\nIt MUST be.\n"),
        ("tests/fixtures-x/a.rs", code),
    ]);
    assert_eq!(pluck(&project.scan("")["annotations"], &["reqId"]), ["a.typo", "a.b"]);
    project.run("scan --deny stale").exits(1);
    project.rename("tests/fixtures-x/a.rs", "tests/a.rs");
    assert_eq!(project.found("").len(), 3);
}

// @req SCS-SPEC-034, SCS-SPEC-024
#[test]
fn a_rule_that_starts_a_list_item_is_unread() {
    let project = Project::of(&[("spec.md", "r[a.b]\nIt MUST be.\n\n- r[a.c] It is so.\n")]);
    project.run("scan --deny unread").exits(1).complains(&["spec.md:4: a.c is defined nowhere"]);
}
