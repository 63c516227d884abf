//! A team that comes from another requirements tool gets that tool's verdict.

mod doorstop;
mod open_fast_trace;
mod recorded;
mod rmtoo;
mod sphinx_needs;
mod strictdoc;
mod tracey;

use crate::support::*;

// @req SCS-CLI-012
#[test]
fn doctor_pins_the_gate_on_links_only_for_a_tool_that_has_one() {
    let needs = Project::of(&[("docs/a.rst", ".. req:: Boil\n   :id: KET_1\n   :links: KET_9\n")]);
    needs.run("scan").exits(0);
    needs.run("doctor --write").exits(0);
    assert_holds(&needs.read(".sdd-coverage.yaml"), &["\"docs/*.rst\"", "\ndeny: [links]\n"]);
    needs.run("scan").exits(1).complains(&["gate --deny links failed"]);

    let plain = Project::of(&[("docs/spec.md", "- FR-1: It MUST boil.\n")]);
    plain.run("doctor --write").exits(0);
    assert!(!plain.read(".sdd-coverage.yaml").contains("deny"));
}

// @req SCS-CLI-012, SCS-CLI-007
#[test]
fn doctor_pins_a_folder_unless_that_would_change_the_answer() {
    let item = |name| format!("`dsn~{name}~1`\n");
    let project = Project::of(&[
        ("doc/design.md", &item("boil")),
        ("notes/lid.md", &item("lid")),
        ("notes/guide.md", "A user MUST fill it.\n"),
        ("tree/.doorstop.yml", "settings: {prefix: SYS}\n"),
        ("tree/SYS001.yml", "text: It boils.\n"),
    ]);
    project.run("doctor --write").exits(0);
    let config = project.read(".sdd-coverage.yaml");
    assert_holds(&config, &["\"doc/*.md\"", "\"notes/lid.md\"", "\"tree\""]);

    project.write("tree/SYS002.yml", "text: [\n");
    project.perform("rm .sdd-coverage.yaml");
    project.run("doctor --write").exits(0);
    assert_holds(&project.read(".sdd-coverage.yaml"), &["\"tree\""]);
}

// @req SCS-SPEC-040, SCS-CLI-011
#[test]
fn a_document_of_tests_is_found_among_the_documents_and_named_elsewhere() {
    let need = |id| format!(".. test:: Try\n   :id: {id}\n");
    let project = Project::of(&[
        ("docs/tests/cases.rst", &need("TC_1")),
        ("docs/protocol.md", "web[cart.sum]\nIt sums.\n"),
        ("docs/tax.md", "r[cart.tax] It taxes.\n"),
        ("docs/code.md", "items[first]\n\nrows[a.b] is a cell.\n"),
        ("docs/tests/fixtures/a.rst", &need("TC_2")),
        ("tests/b.rst", &need("TC_3")),
    ]);
    assert_eq!(pluck(&project.scan("")["requirements"], &["id"]), ["cart.sum", "cart.tax", "TC_1"]);
    project.run("doctor").prints(&["docs/tests/fixtures/a.rst", "tests/b.rst"]);
}

// @req SCS-SPEC-026
#[test]
fn the_markup_of_asciidoc_and_duvet_shows_a_document_that_is_not_read() {
    for (file, text, name) in [
        ("specs/a.adoc", "[req,id=KET-1,version=1]\n--\nIt boils.\n--\n", "AsciiDoc"),
        ("specs/2.toml", "[[spec]]\nlevel = 'SHOULD'\nquote = 'Boil.'\n", "TOML or Duvet"),
    ] {
        let project = Project::of(&[("specs/b.md", "- FR-1: It MUST boil.\n"), (file, text)]);
        project
            .run("scan --deny unread")
            .exits(1)
            .complains(&[&format!("{file}:1: this is {name}")]);
    }
}

// @req SCS-CLI-007
#[test]
fn doctor_names_an_unread_document_that_its_pin_leaves_out() {
    let project = Project::of(&[("specs/a.md", "- FR-1: It MUST boil.\n"), ("specs/b.docx", "")]);
    project.run("doctor --write").exits(0).prints(&["no longer fail a gate:\n  \"specs/b.docx\""]);
    assert_holds(&project.read(".sdd-coverage.yaml"), &["#   \"specs/b.docx\""]);
    project.run("scan --deny unread").exits(0);
}
