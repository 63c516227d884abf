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
