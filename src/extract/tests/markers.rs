//! Which words follow a marker. A word that would count only if defined is written with a `?`.

use super::*;
use crate::reference::{Citation, FeatureContext, Resolver};

#[track_caller]
fn check(comment: &str, expected: &str) {
    let words = [
        "FR-1",
        "FR-2",
        "FR-3",
        "FR-4",
        "FR-9",
        "notes",
        "see",
        "or",
        "3",
        "1.10",
        "ID",
        "well-known",
        "SCD-XXX-001",
    ];
    let [none, all] = [&[][..], &words].map(|ids| Resolver::new(ids.iter().map(|&id| (id, None))));
    let list = |marker: &Marker| {
        let [sure, possible] = [&none, &all]
            .map(|resolver| resolver.citations(&marker.reference, FeatureContext::default()));
        let word = |citation: &Citation| {
            format!("{}{}", citation.id, if sure.contains(citation) { "" } else { "?" })
        };
        possible.iter().map(word).collect::<Vec<_>>().join(" ")
    };
    let lists: Vec<_> = markers("a.rs", comment).iter().map(list).collect();
    assert_eq!(lists.join(" | "), expected, "{comment}");
}

// @req SCS-EXT-002
#[test]
fn markers_have_several_spellings() {
    for comment in [
        "//@req: FR-1",
        "/* @req(FR-1)*/",
        "// Limits — @req FR-1.",
        "// @req\tFR-1 - prose (ADR-7)",
        "// TODO: @req FR-1",
    ] {
        check(comment, "FR-1");
    }
    check("// @requires FR-1\n// @Req() req\n// !@req FR-1\n// bob@req FR-1\n// @req\n// FR-1", "");
}

// @req SCS-EXT-002
#[test]
fn an_undefined_word_needs_the_place_and_shape_of_an_id() {
    check("// @req FR-1, FR-2,FR-3 FR-4 notes; FR-5", "FR-1 FR-2 FR-3 FR-4? notes? FR-5?");
    check("// @req FR-1 FR-2 @req FR-3 see @req FR-4", "FR-1 FR-2? | FR-3 see? | FR-4?");
    check("// the sample has @req FR-9", "FR-9?");
    check(
        "// @req SR.AB.1.1, REQ-AUTOFIX, a/b_2, ТР-1, आवश्यक-१",
        "SR.AB.1.1 REQ-AUTOFIX a/b_2 ТР-1 आवश्यक-१",
    );
    check("// @req SCD-XXX-001, 1.10, ID, well-known", "SCD-XXX-001? 1.10? ID? well-known?");
}

// @req SCS-EXT-002
#[test]
fn examples_do_not_count() {
    check("// `@req A-1`, ``a ` @req A-2``, \"// @req A-3\", “@req A-4”", "");
    check(
        "// `x` @req A-1 `y`\n// a 5\" disk: @req A-2, or 3\"\n// one ` tick: @req A-3",
        "A-1 | A-2 or? 3? | A-3",
    );
    check("/// ```text\n/// @req A-1\n/// ```\n/// @req A-2\nfn f() {}", "A-2");
    check("/*\n * ~~~\n * @req A-1\n * ~~~\n */\n// ~~~~~~~~\n// @req A-2\n// ~~~~~~~~", "A-2");
    check("// ```\n// @req A-1\n\n// @req A-2", "A-2");
}

/// Each annotation as `line id`, with `test` after it if it is one.
#[track_caller]
fn check_file(path: &str, text: &str, expected: &str) {
    let resolver =
        Resolver::new(["FR-1", "FR-2", "1.1", "cart.sum", "dsn~add~1"].map(|id| (id, None)));
    let mut found = Vec::new();
    for marker in markers(path, text) {
        let kind = if marker.kind == AnnotationType::Test { " test" } else { "" };
        found.extend(
            resolver
                .citations(&marker.reference, FeatureContext::default())
                .iter()
                .map(|cited| format!("{} {}{kind}", marker.line, cited.id)),
        );
    }
    found.dedup();
    assert_eq!(found.join(", "), expected, "{text}");
}

// @req SCS-EXT-009
#[test]
fn every_form_of_marker_counts() {
    for comment in [
        "/** @satisfy{FR-1} */",
        "//! \\Verifies FR-1",
        "// @REQ FR-1",
        "// iMplEments: FR-1",
        "// @relation(FR-1, scope=function)",
        "// **Implements:** FR-1",
        "int a; // Covers: FR-1",
        "/* - Requirement FR-1: sums */",
        "// @supports docs/a.md FR-1",
        "// Sums (Requirement FR-1)",
    ] {
        check_file("a.c", comment, "1 FR-1");
    }
    check_file(
        "a.ts",
        "/**\n * **Validates: Requirements 1.1**\n * Requirement 1.1\n * Requirements:\n * - 1.1: sums\n * Covers: FR-1,\n *   FR-2\n */",
        "2 1.1, 3 1.1, 5 1.1, 6 FR-1, 6 FR-2",
    );
    check_file(
        "a.py",
        "# Implements:\n#   FR-1, FR-9\n# Tests Requirements: 1.1\n# Requirement FR-2 is not implemented",
        "2 FR-1, 2 FR-9, 3 1.1",
    );
    check_file("a.py", "def f():\n    r\"\"\"Implements: FR-1\"\"\"", "2 FR-1");
    check_file(
        "a.rs",
        "// [utest -> dsn~add~1]\n// r[verify cart.sum+2]\n// r[impl cart.smu]",
        "1 dsn~add~1 test, 2 cart.sum test, 3 cart.smu",
    );
    check_file(
        "tests/a.rs",
        "// [impl->dsn~add~1]\n// @implements FR-1",
        "1 dsn~add~1, 2 FR-1 test",
    );
}

// @req SCS-EXT-009
#[test]
fn the_other_uses_of_those_words_are_nothing() {
    check_file(
        "a.ts",
        "// @implements Iterable\n// Requirements: Python 3.11\n// It implements: FR-1\n// @covers Foo::bar\n// TODO: sum (Requirement 1.1)\n// unlike requirement 1.1\n// arr[impl FR-1]\nconst a = {\n  implements: FR-1,\n};",
        "",
    );
}

// @req SCS-EXT-010
#[test]
fn a_test_is_annotated_by_its_title_attributes_and_tags() {
    check_file(
        "a.test.ts",
        "it('@req FR-1 adds', () => { f('@req FR-2', '@FR-2'); });\ntest('sums @FR-2', { tag: ['@FR-1'] }, () => {});",
        "1 FR-1 test, 2 FR-2 test, 2 FR-1 test",
    );
    check_file(
        "test_a.py",
        "pytestmark = pytest.mark.req('1.1')\n@pytest.mark.req(\n  'FR-1', 'FR-9')\n@pytest.mark.parametrize('id', ['FR-2', '@req FR-2'])\n@pytest.mark.skip('FR-2')\n@since('1.1')\ndef test_a(): f('FR-2')",
        "1 1.1 test, 3 FR-1 test, 3 FR-9 test",
    );
    check_file(
        "A.java",
        "class A {\n  @Test @Tag(\"FR-1\")\n  @DisplayName(\"@req FR-2 adds\")\n  void a() {}\n  @Named(\"FR-1\")\n  void b() {}\n}",
        "2 FR-1 test, 3 FR-2 test",
    );
    check_file(
        "ATests.cs",
        "class A {\n  [Fact, Trait(\"Req\", \"FR-1\")]\n  [InlineData(\"FR-2\")]\n  void A() {}\n}",
        "2 FR-1 test",
    );
    check_file(
        "a.feature",
        "@req:FR-2\nFeature: FR-1\n  @slow @FR-1 @FR-9\n  Scenario: Sums",
        "1 FR-2 test, 3 FR-1 test, 3 FR-9 test",
    );
    check_file(
        "a_test.exs",
        "@tag req: \"FR-2\"\ntest \"@req FR-1 adds\" do\n  f(\"@req FR-2\")\nend",
        "1 FR-2 test, 2 FR-1 test",
    );
    check_file("a.robot", "Sums\n    [Tags]    smoke    FR-1\n    Log    FR-2", "2 FR-1 test");
    check_file(
        "a.robot",
        "Sums\n    [Tags]\n    ...    FR-1    # FR-2\n\n    ...    FR-3\n    Log\n    ...    FR-4",
        "3 FR-1 test, 5 FR-3 test",
    );
    check_file(
        "a.zig",
        "// @req FR-1\nfn f() void {}\n\n// @req FR-2\ntest \"f\" {\n    f();\n}",
        "1 FR-1, 4 FR-2 test",
    );
}

// @req SCS-EXT-007
#[test]
fn an_item_reaches_its_closing_keyword_or_the_end_of_its_range() {
    for (path, text) in [
        ("a.adb", "-- @req FR-1\nprocedure P is\n   X : T;\n\nbegin\n   OLD;\nend P;\n"),
        (
            "a.py",
            "# @relation(FR-1, scope=range_start)\ndef f(): pass\n\ndef g(): OLD\n# @relation(FR-1, scope=range_end)\n",
        ),
        ("a.c", "// @relation(FR-1, Scope=File)\nint f;\nint g = OLD;\n"),
        ("a.lua", "function g()\n  -- @req FR-1\n  local a = 1\n\n  return OLD\nend\n"),
        ("a.v", "// @req FR-1\nmodule m(input a);\n\nassign b = OLD;\nendmodule\n"),
        ("a.robot", "One\n    [Tags]    FR-1\n    Log    a\n\n    Log    OLD\n"),
        ("a.hs", "-- @req FR-1\nf 0 = 1\n\nf n = OLD\n"),
        ("a.feature", "Feature: A\n  @FR-1\n  Scenario: B\n    Given a\n\n    Then OLD\n"),
    ] {
        let [before, after] = [text.to_owned(), text.replace("OLD", "NEW")]
            .map(|text| markers(path, &text)[0].fingerprint.current);
        assert_ne!(before, after, "{path}");
    }
}

// @req SCS-EXT-010
#[test]
fn every_titled_macro_takes_tags() {
    for header in ["SCENARIO(\"a\",", "TEST_CASE_METHOD(F, \"a\", ", "TEMPLATE_TEST_CASE(\"a\", "] {
        let text = format!("{header}\"[FR-1]\") {{\n  CHECK(f(\"a\", \"[FR-2]\"));\n}}\n");
        assert_eq!(ids(&markers("a.cpp", &text)), ["FR-1"], "{header}");
    }
}

// @req SCS-EXT-010, SCS-EXT-015
#[test]
fn the_title_of_a_test_that_is_switched_off_claims_nothing() {
    let group =
        |name: &str| format!("{name}('cart', () => {{\n  it('FR-1: adds', () => {{}});\n}});");
    check_file("a.test.js", &group("describe"), "2 FR-1 test");
    check_file("a.test.js", &group("describe.skip"), "");
    check_file("a.test.js", &group("xdescribe"), "");
    for call in ["it.todo", "it.skip", "xit", "test.fixme"] {
        check_file("a.test.js", &format!("{call}('@req FR-1 adds', () => {{}});"), "");
    }
    for call in [
        "it('FR-1: adds');",
        "test('FR-1: adds', { skip: true }, () => {});",
        "describe('FR-1: adds', { todo: 'why' }, () => {});",
        "it('FR-1: adds', () => {}, {\n  'skip': true,\n});",
        "test.skip('adds', { tag: '@FR-1' }, () => {});",
    ] {
        check_file("a.test.js", call, "");
    }
    for call in [
        "it('FR-1: adds', adds);",
        "it('FR-1: adds', { skip: isWindows, meta: { skip: true } }, () => {});",
        "it.each(['a', 'b'])('FR-1: adds %s', () => {});",
        "test('FR-1: adds').run(() => {});",
    ] {
        check_file("a.test.js", call, "1 FR-1 test");
    }
    check_file("a_spec.rb", "it 'adds', req: 'FR-1'\nit 'FR-2', pending: 'why' do\nend", "");
    check_file("a_spec.rb", "it 'FR-1: adds'\nit 'FR-2: pays', :skip do\nend", "");
    check_file("a_spec.rb", "it 'FR-1: adds' do\nend\nxit 'FR-2: pays' do\nend", "1 FR-1 test");
}

// @req SCS-EXT-015
#[test]
fn a_title_that_repeats_a_marker_around_it_is_no_second_annotation() {
    let tests =
        "it('FR-1: adds', () => {});\nit('FR-1: pays', () => {});\nit('FR-2: ships', () => {});";
    let with_header = format!("// @req FR-1\n\nimport a from 'a';\n{tests}");
    check_file("a.test.js", &with_header, "1 FR-1 test, 6 FR-2 test");
    let on_the_first = format!("import a from 'a';\n// @req FR-1\n{tests}");
    check_file("a.test.js", &on_the_first, "2 FR-1 test, 4 FR-1 test, 5 FR-2 test");
    check_file(
        "a.test.js",
        "// @req FR-1\nit('FR-1 FR-2: adds', () => {});",
        "1 FR-1 test, 2 FR-1 test, 2 FR-2 test",
    );
}
