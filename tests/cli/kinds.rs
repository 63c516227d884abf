//! A requirement can need any kind of evidence, and each kind is met separately.

use serde_json::json;

use crate::support::*;

const CODE: (&str, &str) = ("cart.py", "# @req FR-1\ndef total(): pass\n");
const TEST: (&str, &str) = ("test_cart.py", "# @req FR-1\ndef test_total(): pass\n");

fn needing(needs: &str) -> String {
    format!("- {{id: FR-1, title: Sum, description: D, needs: {needs}}}\n")
}

// @req SCS-COV-012
#[test]
fn an_unknown_need_is_lacking_until_a_tag_meets_it() {
    let project = Project::of(&[("requirements.yaml", &needing("[uman, impl, test]")), CODE, TEST]);
    let found = &project.scan("")["requirements"][0];
    assert_eq!((&found["status"], &found["needs"]), (&json!("partial"), &json!(null)));
    assert_eq!(found["neededKinds"], json!(["uman", "impl", "test"]));
    assert_eq!(found["lackingKinds"], json!(["uman"]));
    project.run("scan --strict").exits(1).prints(&[
        "Needs other evidence (1)",
        "FR-1 (Sum) lacks uman.",
        "Put `[uman->FR-1]` in a comment",
    ]);
    project.run("show FR-1").prints(&["Needs: uman, impl, test\n", "Lacks: uman\n"]);

    project.write("manual.html", "<!-- [uman->FR-1] -->\n<p>Totals</p>\n");
    assert_eq!(project.standings(""), ["FR-1 covered"]);
    // The manual is no code.
    project.write("cart.py", "");
    assert_eq!(project.standings(""), ["FR-1 missing impl"]);
}

// @req SCS-COV-012
#[test]
fn a_test_without_a_kind_meets_only_a_need_that_it_must_mean() {
    let project = Project::of(&[("requirements.yaml", &needing("[impl, itest]")), CODE, TEST]);
    assert_eq!(project.standings(""), ["FR-1 covered"]);
    project.write("requirements.yaml", needing("[impl, utest, itest]"));
    assert_eq!(project.standings(""), ["FR-1 partial utest itest"]);
    project.write("test_cart.py", "# [utest->FR-1] [itest->FR-1]\ndef test_total(): pass\n");
    assert_eq!(project.standings(""), ["FR-1 covered"]);
}

// @req SCS-COV-012
#[test]
fn children_meet_an_other_kind_only_if_they_have_it() {
    let family =
        |child| format!("{}- {{id: FR-2, title: T, parent: FR-1{child}}}\n", needing("[uman]"));
    let project = Project::of(&[
        ("requirements.yaml", &family(", needs: [impl]")),
        ("cart.py", "# @req FR-2\n# [uman->FR-2]\ndef total(): pass\n"),
    ]);
    assert_eq!(project.standings(""), ["FR-1 partial uman", "FR-2 covered"]);
    for child in [", needs: [uman]", ", needs: [impl], type: uman"] {
        project.write("requirements.yaml", family(child));
        assert_eq!(project.standings(""), ["FR-1 covered", "FR-2 covered"], "{child}");
    }
}

// @req SCS-COV-012
#[test]
fn dependencies_under_needs_are_no_kinds() {
    for needs in ["[FR-2]", "a fast disk", "none", "[login]", "[LOGIN]", "FR-2 to be done first"] {
        let yaml = needing(needs) + "- {id: login, title: T, status: informative}\n";
        let project = Project::of(&[("requirements.yaml", &yaml), CODE]);
        assert_eq!(project.standings(""), ["FR-1 partial test"], "{needs}");
    }
    let markdown = "## FR-1: Sum\n\nIt MUST sum.\n\nNeeds: impl, security review\n";
    let project = Project::of(&[("requirements.md", markdown), CODE]);
    assert_eq!(project.standings(""), ["FR-1 partial security-review"]);
}

// @req SCS-COV-013
#[test]
fn a_test_item_gives_its_parent_a_test_and_never_code() {
    let yaml = "- {id: FR-1, title: Sum}\n- {id: TC-1, title: Try, type: test, parent: FR-1}\n";
    let test = ("test_cart.py", "# @req TC-1\ndef test_total(): pass\n");
    let project = Project::of(&[("requirements.yaml", yaml), test]);
    assert_eq!(project.standings(""), ["FR-1 missing impl", "TC-1 covered"]);
    project.write(CODE.0, CODE.1);
    assert_eq!(project.standings(""), ["FR-1 covered", "TC-1 covered"]);
    project.write("test_cart.py", "");
    assert_eq!(project.standings(""), ["FR-1 partial test", "TC-1 missing test"]);
}

// @req SCS-COV-014, SCS-LIVE-001
#[test]
fn a_design_record_meets_the_need_for_a_design_and_is_no_code() {
    let record = "# Keep sums in cents\n\nStatus: accepted\n\n**Implements:** FR-1, FR-9\n";
    let project =
        Project::of(&[("requirements.yaml", &needing("[design, impl, test]")), CODE, TEST]);
    project.run("scan --strict").exits(1).prints(&["Put the line `Implements: FR-1` in a design"]);
    let daemon = project.serve("");
    project.write("docs/adr/0001-sums.md", record);
    daemon.settles(&project, "");
    let run = project.run("scan --strict --format json").exits(0);
    assert_eq!(run.json()["stats"]["annotations"]["total"], 2);
    run.complains(&["docs/adr/0001-sums.md:5: this design implements FR-9, which is not"]);
    project.run("show FR-1").prints(&["docs/adr/0001-sums.md:5 design"]);
    project.write("cart.py", "");
    assert_eq!(project.standings(""), ["FR-1 missing impl"]);
    project.perform("rm docs/adr/*");
    daemon.settles(&project, "");
}

// @req SCS-COV-014
#[test]
fn only_a_current_design_is_a_record() {
    for (file, text, is_record) in [
        ("design.md", "---\nimplements: [FR-1]\n---\n", true),
        ("design.md", "## Implements\n\n- FR-1 Sum the cart\n", true),
        ("design.md", "Implements: FR-1\n\n## Status\n\nSuperseded by 0002\n", false),
        ("design.md", "```\nImplements: FR-1\n```\n", false),
        ("design.md", "This implements FR-1.\n", false),
        ("docs/tasks.md", "Implements: FR-1\n", false),
        ("docs/implementation-plan.md", "Implements: FR-1\n", false),
        ("docs/adr/0004-floor-plan.md", "Implements: FR-1\n", true),
        ("docs/adr/0000-adr-template.md", "Implements: FR-1\n", false),
        ("docs/adr/adr-template-minimal.md", "Implements: FR-1\n", false),
        ("docs/adr/0004-email-template.md", "Implements: FR-1\n", true),
        ("docs/design/ADR-004-floor-plan.md", "Implements: FR-1\n", true),
        ("docs/adr/superseded/4.md", "Implements: FR-1\n", false),
        ("4.md", "Implements: FR-1\n\n## Status\n\nAccepted\n\nSuperceded by [5](5.md)\n", false),
        ("4.md", "Implements: FR-1\n\n## Status: Superseded\n", false),
        ("4.md", "Implements: FR-1\n\n| Date | Status |\n|---|---|\n| May | Rejected |\n", false),
        (
            "4.md",
            "Implements: FR-1\n\n| Option | Status |\n|---|---|\n| A | Rejected |\n| B | Taken |\n",
            true,
        ),
        ("docs/archive/design.md", "Implements: FR-1\n", false),
    ] {
        let project = Project::of(&[("requirements.yaml", &needing("[design]")), (file, text)]);
        assert_eq!(project.standings("") == ["FR-1 covered"], is_record, "{file}: {text}");
    }
}

// @req SCS-COV-012
#[test]
fn a_need_counts_however_the_list_is_written() {
    for (needs, lacking) in [
        ("design/impl/test", "design"),
        ("design impl test", "design"),
        ("[impl, {design: adr}]", "design"),
        ("{design: true, uman: false}", "design"),
        ("[security review]", "security-review"),
        ("[design, FR-2]", "design fr-2"),
        ("[ISO26262]", "iso26262"),
        ("[E2E, unit tests]", "e2e unit-test"),
        ("[user manual]", "user-manual"),
        ("design (ADR)", "design"),
        ("[test, hardware in the loop test]", "hardware-in-the-loop-test"),
    ] {
        let project = Project::of(&[("requirements.yaml", &needing(needs)), CODE, TEST]);
        assert_eq!(project.standings(""), [format!("FR-1 partial {lacking}")], "{needs}");
    }
    let markdown = "## FR-1: Sum\n\nIt MUST sum.\n\nNeeds: design\nNeeds: impl, test\n";
    let project = Project::of(&[("requirements.md", markdown), CODE, TEST]);
    assert_eq!(project.standings(""), ["FR-1 partial design"]);
}

// @req SCS-COV-012
#[test]
fn a_tag_may_have_any_kind_and_stand_in_a_manual_but_is_no_review() {
    let project = Project::of(&[
        ("requirements.yaml", &needing("[3d-model, prüfung, uman, impl, review]")),
        ("cart.py", "# [3d-model->FR-1] [prüfung->FR-1] [review->FR-1]\ndef total(): pass\n"),
        ("docs/manual.md", "<!-- [uman->FR-1] [impl->FR-1] -->\nPress the button.\n"),
    ]);
    assert_eq!(project.standings(""), ["FR-1 missing impl review"]);
}

// @req SCS-COV-012
#[test]
fn children_give_no_kind_that_they_do_not_have() {
    let family = |own, child| {
        format!("{}- {{id: FR-2, title: T, parent: FR-1, needs: {child}}}\n", needing(own))
    };
    let project = Project::of(&[
        ("requirements.yaml", &family("[impl, test]", "[design]")),
        ("adr.md", "Implements: FR-2\n"),
    ]);
    assert_eq!(project.standings(""), ["FR-1 partial impl test", "FR-2 covered"]);
    project.write("test_cart.py", "# [utest->FR-2]\ndef test_total(): pass\n");
    project.write("requirements.yaml", family("[itest]", "[utest]"));
    assert_eq!(project.standings(""), ["FR-1 partial itest", "FR-2 covered"]);
    project.write("requirements.yaml", family("[itest]", "[test]"));
    assert_eq!(project.standings(""), ["FR-1 partial itest", "FR-2 covered"]);
    project.write("requirements.yaml", family("[utest]", "[utest]"));
    assert_eq!(project.standings(""), ["FR-1 covered", "FR-2 covered"]);
}

// @req SCS-COV-012
#[test]
fn each_needed_kind_of_test_must_pass() {
    let tests =
        "# [utest->FR-1]\ndef test_unit(): pass\n\n# [itest->FR-1]\ndef test_whole(): pass\n";
    let project =
        Project::of(&[("requirements.yaml", &needing("[utest, itest]")), ("test_cart.py", tests)]);
    let case =
        |name, body| format!("<testcase classname='test_cart' name='{name}'>{body}</testcase>");
    for (whole, expected) in [
        (String::new(), "unknown"),
        (case("test_whole", "<skipped/>"), "skipped"),
        (case("test_whole", ""), "passed"),
    ] {
        project.write("r.xml", format!("<testsuite>{}{whole}</testsuite>", case("test_unit", "")));
        assert_eq!(project.scan("--results r.xml")["requirements"][0]["verification"], expected);
    }

    // The same holds where a child gives one of the kinds.
    project.edit("test_cart.py", "itest->FR-1", "itest->FR-2");
    let child = "- {id: FR-2, title: T, parent: FR-1, needs: [itest]}\n";
    project.write("requirements.yaml", needing("[utest, itest]") + child);
    project.edit("r.xml", "name='test_whole'>", "name='test_whole'><skipped/>");
    assert_eq!(project.scan("--results r.xml")["requirements"][0]["verification"], "skipped");
}

// @req SCS-COV-014
#[test]
fn a_record_can_say_in_many_ways_that_it_no_longer_holds() {
    let project = Project::of(&[("requirements.yaml", &needing("[design]"))]);
    for (start, holds) in [
        ("**Status:** Accepted (superseded by ADR 5)", false),
        ("Status: replaced by ADR 5", false),
        ("## 1. Status\n\n- 2023-01-02: Accepted\n- 2024-01-02: Declined", false),
        ("**Status**\n\n<!-- Pick one. -->\n\nRejected", false),
        ("| Field | Value |\n|---|---|\n| Status | Abandoned |", false),
        ("---\nsuperseded_by: ADR-5\n---", false),
        ("+++\nstatus = \"rejected\"\n+++", false),
        ("# [REJECTED] ADR 4", false),
        ("# ~~ADR 4~~", false),
        ("This ADR is superseded by ADR 5.", false),
        ("> **Note:** This ADR has been superseded by ADR-9.", false),
        ("Status: accepted\nSuperseded by: none", true),
        ("- **Superseded by:** [ADR-XXXX, if applicable]", true),
        ("## Status\n\n- [x] Accepted\n- [ ] Deprecated", true),
        ("Status: Accepted, partially superseded by ADR 9", true),
        ("The old library has been\nsuperseded by a new one.", true),
        ("Status: accepted\nSuperseded by: —", true),
        ("Status: accepted, supersedes rejected ADR 2", true),
        ("# Retry rejected payments", true),
        ("ADR 2 is superseded by this one.", true),
    ] {
        for claim in ["Implements: FR-1", "<!-- [design->FR-1] -->"] {
            project.write("adr/4.md", format!("{start}\n\n## Decision\n\n{claim}\n"));
            assert_eq!(project.standings("") == ["FR-1 covered"], holds, "{start} {claim}");
        }
    }
    assert!(!project.run("scan --source adr").err.contains("no source file"));
}
