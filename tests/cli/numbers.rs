//! Markers as Kiro and its kin write them, and the bare numbers after them.

use crate::support::*;

/// `lend` has 1.1, 1.2 and 2.1. `fine` has 1.1 and 1.3.
fn cited(name: &str, code: &str) -> String {
    let project = Project::bare();
    let lend =
        "### Requirement 1\n\n1. It SHALL\n2. It SHALL\n\n### Requirement 2\n\n1. It SHALL\n";
    project.write(".kiro/specs/lend/requirements.md", lend);
    project.write(
        ".kiro/specs/fine/requirements.md",
        "### Requirement 1\n\n1. It SHALL\n3. It SHALL\n",
    );
    project.write("docs/spec.md", "- FR-1: Boil\n- FR-2: Stop\n\nr[cart.sum]\nIt MUST sum.\n");
    project.write(name, code);
    let found = pluck(&project.scan("")["annotations"], &["reqId", "orphan"]);
    found.join(" ").replace(" false", "").replace(" true", "?")
}

// @req SCS-EXT-009
#[test]
fn a_noun_counts_in_short_after_a_word_or_two_and_in_other_languages() {
    for comment in [
        "Req 1.2",
        "Books come back (Req: 1.2)",
        "Test Requirements: 1.2",
        "as per requirement 1.2",
        "Stores the whole loan. Requirements: 1.2",
        "**验证需求：1.2**",
        "满足需求1.2",
        "要件 1.2",
        "Requisitos: 1.2",
        "Требования: 1.2",
        "@tests 1.2",
        "tests: 1.2",
        "Req. 1.2",
        "Requirements covered: 1.2",
        "Exigences : 1.2",
    ] {
        assert_eq!(cited("a.ts", &format!("// {comment}\n")), "lend/1.2", "{comment}");
    }
    assert_eq!(cited("a.py", "# req-Id: FR-1\n# req: FR-2\n"), "FR-1 FR-2");
    for comment in [
        "See Requirement 1.2",
        "System requirements: 1.2",
        "req 2: the second request",
        "Tests: 2",
        "user.req: 1.2",
        "this was long ago requirement 1.2",
        "TODO Req 1.2",
        "!@req FR-1",
        "TLS requirement: 1.2 or later",
        "req: 1.2 ms",
    ] {
        assert_eq!(cited("a.ts", &format!("// {comment}\n")), "", "{comment}");
    }
}

// @req SCS-EXT-015
#[test]
fn an_id_counts_at_the_start_of_a_title_or_in_its_brackets() {
    for (title, expected) in [
        ("FR-1: boils", "FR-1"),
        ("boils (FR-1, FR-2)", "FR-1 FR-2"),
        ("[FR-2] stops", "FR-2"),
        ("stops (T012, FR-2)", "FR-2"),
        ("validates Requirement 1.2: stores it", "lend/1.2"),
        ("boils, unlike FR-1", ""),
        ("1.2 is a version", ""),
        ("FR-9: is not defined", ""),
    ] {
        let code = format!("it('{title}', () => {{\n  check('FR-2: data');\n}});\n");
        assert_eq!(cited("a.test.ts", &code), expected, "{title}");
        assert_eq!(cited("a.ts", &code), "", "{title}");
    }
    let java = "class ATest {\n  @Test\n  @DisplayName(\"FR-1: boils\")\n  void boils() {}\n}\n";
    for (name, code) in [
        ("ATest.java", java),
        ("ATest.java", &java.replace("DisplayName(", "ParameterizedTest(name = ")),
        ("ATests.cs", "class A {\n  [Fact(DisplayName = \"FR-1: boils\")]\n  void Boils() {}\n}\n"),
        ("a.test.ts", "it.each([1, 2])('FR-1: boils %s', () => {});\n"),
        ("a.bats", "@test \"FR-1: boils\" {\n  true\n}\n"),
        ("a.feature", "Feature: Kettle\n  Scenario: boils (FR-1)\n    Then FR-2 holds\n"),
    ] {
        assert_eq!(cited(name, code), "FR-1", "{code}");
    }
}

// @req SCS-EXT-015
#[test]
fn an_attribute_named_like_a_marker_counts_on_any_code() {
    for (name, code, expected) in [
        (
            "A.java",
            "class A {\n  @Requirement({\"FR-1\", \"FR-2\"})\n  void boil() {}\n}\n",
            "FR-1 A.boil, FR-2 A.boil",
        ),
        ("a.py", "@spec.implements(\"FR-1\")\ndef boil(): pass\n", "FR-1 boil"),
        ("a.rs", "#[satisfies(\"FR-1\")]\nfn boil() {}\n", "FR-1 boil"),
        ("A.cs", "class A {\n  [Requirement(\"FR-1\")]\n  void Boil() {}\n}\n", "FR-1 A.Boil"),
        (
            "A.java",
            "class A {\n  @Override @Requirement(\"FR-1\")\n  void boil() {}\n}\n",
            "FR-1 A.boil",
        ),
        ("a.py", "@route(\"FR-1\")\ndef boil(): pass\n", ""),
        ("a.py", "x = '''\n@implements(\"FR-1\")\n'''\n", ""),
        ("a.rs", "#[doc(alias = \"FR-1\")]\nfn boil() {}\n#[cfg(test)]\nmod tests {}\n", ""),
    ] {
        let project = Project::bare();
        project.write("docs/spec.md", "- FR-1: Boil\n- FR-2: Stop\n");
        project.write(name, code);
        let found = &project.scan("")["annotations"];
        assert_eq!(pluck(found, &["reqId", "symbol"]).join(", "), expected, "{code}");
        assert!(pluck(found, &["type"]).iter().all(|kind| kind == "impl"));
    }
}

// @req SCS-COV-009
#[test]
fn the_numbers_of_a_list_credit_one_feature_or_none() {
    for (comment, expected) in [
        ("Requirements: 1.1, 1.2", "lend/1.1 lend/1.2"),
        ("Requirements: 1.2, 1.3", "1.2? 1.3?"),
        ("Requirements: 7.4, 1.2", "1.2? 7.4?"),
        ("Requirements:\n// - 1.2: return\n// - 1.3: fine", "1.2? 1.3?"),
        ("Req 1.2: return\n// Req 1.3: fine", "lend/1.2 fine/1.3"),
        ("@req fine/1.1, 1.2", "1.2? fine/1.1"),
        ("@req fine/1.1, 1.3", "fine/1.1 fine/1.3"),
        ("Requirements: 1.2, FR-1", "FR-1 lend/1.2"),
        ("Feature: gone, Property 1\n// Validates: Requirements 1.2, FR-1", "1.2? FR-1"),
        ("Feature: Book Lending\n// Requirements: 1.2", "lend/1.2"),
        ("Feature: takes books back\n// Requirements: 1.2", "lend/1.2"),
        ("Feature: Sign In\n// Requirements: 1.2", "1.2?"),
        ("Requisitos: 1.1 y 1.2", "lend/1.1 lend/1.2"),
        ("Feature: Fine\n// Requirements: 1.1", "fine/1.1"),
    ] {
        assert_eq!(cited("a.ts", &format!("// {comment}\nlet a;\n")), expected, "{comment}");
    }
}

// @req SCS-COV-009
#[test]
fn a_feature_with_no_spec_is_named_and_a_scope_overrides_it() {
    let project = Project::bare();
    project.write(".kiro/specs/lend/requirements.md", "### Requirement 1\n\n1. It SHALL\n");
    project.write("a.py", "# Feature: sign-in\n# Requirements: 1.1\n");
    project
        .run("scan --deny orphans")
        .exits(1)
        .complains(&["a.py:2: the feature `sign-in` has no spec"]);
    assert_eq!(project.found("--scope a.py=lend"), ["a.py lend/1.1 impl"]);
}

// @req SCS-COV-009
#[test]
fn a_title_names_a_feature_and_spec_kits_ids_are_as_bare_as_numbers() {
    let test = |feature| {
        format!(
            "describe('Feature: {feature}, Property 1', () => {{\n  // Validates: Requirements 1.1\n  it('a', () => {{}});\n}});\n"
        )
    };
    assert_eq!(
        ["fine", "gone"].map(|feature| cited("a.test.ts", &test(feature))),
        ["fine/1.1", "1.1?"]
    );
    let project = Project::bare();
    project.write("specs/001-cart/spec.md", "- **FR-001**: It MUST sum.\n");
    for (feature, is_orphan) in [("002-gone", true), ("002", true), ("404 Page", false)] {
        project.write("a.py", format!("# Feature: {feature}\n# @req FR-001\n"));
        assert_eq!(project.scan("")["annotations"][0]["orphan"], is_orphan, "{feature}");
    }
}

// @req SCS-EXT-002
#[test]
fn an_id_that_goes_on_is_not_the_id_it_starts_with() {
    assert_eq!(cited("a.rs", "// r[impl cart.sum.@cli]\n"), "cart.sum.@cli?");
    assert_eq!(cited("a.rs", "/** **Covers: cart.sum.** */\n"), "cart.sum");
}

// @req SCS-EXT-009, SCS-COV-009
#[test]
fn a_standards_clause_or_a_version_is_no_number_and_a_title_has_its_own_feature() {
    for comment in ["PCI DSS Requirement 1.1", "Requirement 1.1 or higher", "Requirement: 1.1+"] {
        assert_eq!(cited("a.py", &format!("# Feature: fine\n# {comment}\n")), "", "{comment}");
    }
    let tests = ["fine", "gone"].map(|feature| {
        format!(
            "it('Feature: {feature}, Property 1: x. Validates: Requirements 1.1', () => {{}});\n"
        )
    });
    assert_eq!(cited("a.test.ts", &tests.concat()), "fine/1.1 1.1?");
}

// @req SCS-COV-018
#[test]
fn of_many_candidates_the_likeliest_are_listed_and_all_are_considered() {
    let spec = "### Requirement 1\n\n#### Acceptance Criteria\n\n1. It SHALL work.\n";
    let project = Project::of(&[
        ("src/zebra.py", "# Requirements: 1.1\ndef stripes(): pass\n"),
        ("src/a.py", "# @req f29/1.1\ndef a(): pass\n\n# Requirements: 1.1\ndef b(): pass\n"),
    ]);
    for feature in (0..30).map(|n| format!("f{n}")).chain(["zebra-crossing".into()]) {
        project.write(&format!(".kiro/specs/{feature}/requirements.md"), spec);
    }
    let daemon = project.serve("");
    let listed = |orphan: &serde_json::Value| {
        let candidates = orphan["candidates"].as_array().unwrap();
        format!(
            "{} {}, {} of {}",
            candidates[0],
            candidates[1],
            candidates.len(),
            orphan["candidateCount"]
        )
    };
    let orphans = daemon.get("/annotations?orphans=true");
    assert_eq!(
        Vec::from_iter(orphans.as_array().unwrap().iter().map(listed)),
        [r#""f29/1.1" "f0/1.1", 20 of 31"#, r#""zebra-crossing/1.1" "f0/1.1", 20 of 31"#]
    );
    assert_eq!(daemon.get("/annotations?candidate=f25/1.1"), orphans);
    // The first 12 features are named, and each of the other 19 could be meant by both references.
    project.run("doctor").exits(0).prints(&["others 38"]);
    let unlisted = project.run("suggest f25/1.1 --format json").exits(0).json();
    assert_holds(&unlisted["links"].to_string(), &["src/zebra.py"]);
    project.perform("rm .kiro/specs/f1*");
    daemon.settles(&project, "");
    assert_eq!(
        listed(&daemon.get("/annotations?orphans=true")[1]),
        r#""f0/1.1" "f2/1.1", 20 of 20"#
    );
}
