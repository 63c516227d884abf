//! Special cases of linking. `tests/cli/results.rs` covers XML from the real runners.

use std::collections::HashMap;

use super::*;
use crate::extract::{Language, Request};
use crate::model::AnnotationType;
use crate::paths::RelPath;

/// A file of tests, in which `§` is a marker. The markers are numbered from `first_marker`.
fn source(id: FileId, name: &str, text: &str, first_marker: i64) -> FileTests {
    let language = Language::of_file(name, &[]).unwrap();
    let request =
        Request { lists_tests: true, ..crate::testing::request(language, AnnotationType::Test) };
    let extracted = request.extract(text.replace('§', "@req A-1").as_bytes()).unwrap();
    let scopes = extracted.markers.iter().map(|marker| marker.scope.clone().unwrap());
    let markers = (first_marker..).zip(scopes).collect();
    FileTests { id, path: RelPath::parse(name), tests: extracted.tests, markers }
}

fn junit(cases: &str) -> Vec<Case> {
    parse("r.xml", format!("<testsuites>{cases}</testsuites>").as_bytes()).unwrap().cases
}

/// `expected` is each marker's outcome, in order, then each warning or the start of it.
#[track_caller]
fn check(files: &[(&str, &str)], cases: &str, expected: &[&str]) {
    check_cases(files, junit(cases), expected);
}

#[track_caller]
fn check_cases(files: &[(&str, &str)], cases: Vec<Case>, expected: &[&str]) {
    let mut sources = Vec::new();
    let mut count = 0;
    for (id, (name, text)) in (0..).zip(files) {
        let file = source(id, name, text, count);
        count += file.markers.len() as i64;
        sources.push(file);
    }
    let mut linker = Linker::new(cases, Vec::new(), sources);
    let outcomes: HashMap<_, _> = linker.take_outcomes().into_iter().collect();
    let outcome = |marker| outcomes[&marker].tests.verification.to_string();
    let mut found: Vec<_> = (0..count).map(outcome).collect();
    found.extend(linker.warnings().into_iter().map(|warning| warning.message));
    let agrees = found.len() == expected.len()
        && found.iter().zip(expected).all(|(found, start)| found.starts_with(start));
    assert!(agrees, "found {found:#?}");
}

fn passes(class: &str, name: &str) -> String {
    format!(r#"<testcase classname="{class}" name="{name}"/>"#)
}

fn fails(class: &str, name: &str) -> String {
    format!(r#"<testcase classname="{class}" name="{name}"><failure/></testcase>"#)
}

const LEFT_OUT: &str = "the results have no case of this file; it was not run";
const PYTHON: &str = "# §\ndef test_ok(): pass\n";

// @req SCS-RES-002
#[test]
fn a_namesake_in_another_file_is_not_our_test() {
    let case = r#"<testcase classname="tests.test_b" name="test_ok"/>"#;
    check(&[("tests/test_a.py", PYTHON), ("tests/test_b.py", "")], case, &["unknown", LEFT_OUT]);
    let case = r#"<testcase classname="app" name="b::tests::ok"/>"#;
    check(
        &[("src/lib.rs", ""), ("src/a.rs", "mod tests {\n// §\nfn ok() {} }"), ("src/b.rs", "")],
        case,
        &["unknown"],
    );
    let case = r#"<testcase classname="example.com/m/b" name="TestOk"/>"#;
    check(
        &[("a/a_test.go", "package a\n// §\nfunc TestOk() {}\n"), ("b/b_test.go", "")],
        case,
        &["unknown", LEFT_OUT],
    );
}

// @req SCS-RES-002
#[test]
fn an_ambiguous_case_can_fail_a_test_but_not_pass_it() {
    let files = [("a/test_x.py", PYTHON), ("b/test_x.py", "def test_ok(): pass")];
    let warning = "`test_ok` is ambiguous, so it counts as no pass: it could be in a/test_x.py or b/test_x.py";
    check(&files, r#"<testcase classname="test_x" name="test_ok"/>"#, &["unknown", warning]);
    check(
        &files,
        r#"<testcase classname="test_x" name="test_ok"><error/></testcase>"#,
        &["failed"],
    );
}

// @req SCS-RES-002
#[test]
fn titles_without_a_file_must_be_unique() {
    let files = [("a.test.js", "// §\nit('works', () => {});\n")];
    let suite = r#"<testsuite name="s"><testcase classname=" works" name=" works"/></testsuite>"#;
    check(&files, suite, &["passed"]);
    let warning = "`works` is ambiguous, so it counts as no pass: several suites have a case of this name; have the runner write each case's file";
    check(&files, &suite.repeat(2), &["unknown", warning]);
}

// @req SCS-RES-002
#[test]
fn a_title_is_not_matched_by_its_start() {
    let files = [("a.test.js", "// §\nit('adds', () => {});\n// §\ndescribe('cart', () => {});\n")];
    let vitest = |name| {
        format!(
            r#"<testsuite name="a.test.js"><testcase classname="a.test.js" name="{name}"/></testsuite>"#
        )
    };
    check(
        &files,
        &["adds twice", "cart is empty", "cart page > opens"].map(vitest).concat(),
        &["unknown", "unknown"],
    );
}

// @req SCS-RES-002
#[test]
fn workspace_members_are_told_apart_by_folder() {
    let test = "// §\nfn ok() {}\n";
    let files = [("crates/core/tests/it.rs", test), ("crates/web/tests/it.rs", test)];
    check(&files, r#"<testcase classname="app-web::it" name="ok"/>"#, &["unknown", "passed"]);
}

// @req SCS-RES-002
#[test]
fn classes_and_methods_link() {
    let java =
        "// §\nclass ATest {\n  // §\n  @Test void one() {}\n\n  // §\n  @Test void two() {}\n}\n";
    let cases = r#"<testcase classname="x.ATest" name="one(int)[1]"/><testcase classname="x.ATest" name="two"><failure/></testcase>"#;
    check(&[("src/test/java/x/ATest.java", java)], cases, &["failed", "passed", "failed"]);
}

// @req SCS-RES-002
#[test]
fn a_file_that_fails_to_load_fails_its_tests() {
    check(
        &[("tests/test_a.py", PYTHON)],
        r#"<testcase classname="" name="tests.test_a"><error/></testcase>"#,
        &["failed"],
    );
}

// @req SCS-RES-001
#[test]
fn what_is_not_whole_junit_xml_is_an_error() {
    for (xml, cause) in [
        ("", "ends too early"),
        ("<testsuite>\n<testcase>", "ends too early"),
        ("<coverage/>", "its root is <coverage>"),
    ] {
        let error = parse("r.xml", xml.as_bytes()).err().unwrap().to_string();
        assert!(error.starts_with("r.xml:") && error.contains(cause), "{error}");
    }
}

// @req SCS-RES-003
#[test]
fn a_failure_that_fits_no_test_fails_those_around_it() {
    let java = "package p;\nclass ATest {\n  // §\n  @Test void one() {}\n  @Test void two() {}\n  @BeforeMethod void testSetUp() {}\n  class Inner {\n    @Test void three() {}\n  }\n}\n";
    let java = [("ATest.java", java)];
    for name in ["", "[2] 2", "initializationError", "testSetUp"] {
        check(&java, &(passes("p.ATest", "one") + &fails("p.ATest", name)), &["failed"]);
    }
    for (class, name) in [("p.ATest", "two()"), ("p.ATest$Inner", "classMethod")] {
        check(&java, &(passes("p.ATest", "one") + &fails(class, name)), &["passed"]);
    }
    check(
        &java,
        r#"<testsuite name="p.ATest"><error message="no database"/></testsuite>"#,
        &["failed"],
    );
    check(&java, r#"<testsuite name="p.ATest" errors="1"/>"#, &["failed"]);
    check(
        &java,
        &fails("q.ATest", "one"),
        &["unknown", "`q.ATest > one` failed (failure), and fits no test"],
    );
}

// @req SCS-RES-003
#[test]
fn a_test_that_runs_from_elsewhere_still_fails() {
    let shared = ("tests/shared.py", "# §\ndef test_ok(): pass\n");
    check(
        &[shared, ("tests/test_b.py", "from shared import *")],
        &fails("tests.test_b", "test_ok[1]"),
        &["failed"],
    );
    let base = ("Base.java", "abstract class Base {\n  // §\n  @Test void one() {}\n}\n");
    let heir = ("ATest.java", "// §\nclass ATest extends Base {}\n");
    check(&[base, heir], &passes("ATest", "one"), &["passed", "passed"]);
    check(&[base, heir], &fails("ATest", "classMethod"), &["failed", "failed"]);
    let suite = "package a\nfunc TestAll(t *testing.T) {}\n// §\nfunc (s *S) TestOne() {}\n";
    check(&[("a/a_test.go", suite)], &fails("m/a", "TestAll/TestOne"), &["failed"]);
}

// @req SCS-RES-002
#[test]
fn a_skip_in_any_spelling_is_no_pass() {
    for skip in [
        r#"status="notrun">"#,
        r#"result="suppressed">"#,
        r#"status="whatever">"#,
        r#"ignored="true">"#,
        r#"executed="False">"#,
        "><skip/>",
        "><pending/>",
    ] {
        check(
            &[("test_a.py", PYTHON)],
            &format!(r#"<testcase classname="test_a" name="test_ok" {skip}</testcase>"#),
            &["skipped"],
        );
    }
}

// @req SCS-RES-002
#[test]
fn a_siblings_pass_is_not_shared() {
    let script = "describe('a', () => {\n  // §\n  itIf('b', () => {});\n  it('c', async (t) => {\n    // §\n    await t.test('d', () => {});\n  });\n});\n";
    check(&[("a.test.js", script)], &passes("a c", "a c"), &["unknown", "unknown"]);
    check(&[("a.test.js", script)], &passes("a b", "a b"), &["passed", "unknown"]);
    let twins = "// §\nit('a', () => {});\nit('a', () => {});\n";
    check(&[("a.test.js", twins)], &passes("a", "a"), &["unknown", "`a` is ambiguous"]);
    let costs = "// §\nit('costs $5', () => {});\n";
    check(&[("a.test.js", costs)], &passes("costs less", "costs less"), &["unknown"]);
}

// We have no reports from these runners, so their cases are written from their documentation.
// @req SCS-RES-002
#[test]
fn display_names_and_parameters_link() {
    let java = "package p;\nclass ATest {\n  // §\n  @Test @DisplayName(\"adds up\") void one() {}\n  // §\n  @ParameterizedTest void two(int n) {}\n  // §\n  @ParameterizedTest(name = \"{0} is odd\") void three(int n) {}\n}\n";
    let cases =
        passes("p.ATest", "adds up") + &passes("p.ATest", "[1] 1") + &fails("p.ATest", "2 is odd");
    check(&[("ATest.java", java)], &cases, &["passed", "passed", "failed"]);
    let csharp = "namespace S.T;\nclass A {\n  // §\n  [Theory] void One(int n) {}\n  class B {\n    // §\n    [Fact(DisplayName = \"v1.2 adds\")] void Two() {}\n  }\n}\n";
    let cases = fails("S.T.A", "S.T.A.One(n: 1.5)") + &passes("S.T.A+B", "v1.2 adds");
    check(&[("A.cs", csharp)], &cases, &["failed", "passed"]);
    let swift = "class A: XCTestCase {}\nextension A {\n  // §\n  func testOne() {}\n}\n// §\n@Test func two() {}\n";
    check(
        &[("Tests/M/A.swift", swift)],
        &(passes("M.A", "testOne") + &fails("M", "two()")),
        &["passed", "failed"],
    );
    let dart =
        "void main() {\n  group('a', () {\n    // §\n    test('b ' 'c $n', () {});\n  });\n}\n";
    check(&[("test/a_test.dart", dart)], &passes("test.a", "a b c 1"), &["passed"]);
    let ruby = "module S\n  class ATest < T\n    # §\n    test 'adds up' do\n    end\n  end\nend\n";
    check(&[("a_test.rb", ruby)], &passes("S::ATest", "test_adds_up"), &["passed"]);
}

// @req SCS-RES-003
#[test]
fn a_failure_counts_against_every_pattern_that_fits() {
    let source = "// §\nit.each(a)('accepts %s', () => {});\nit.each(b)('accepts empty %s', () => {});\n// §\nit.each(c)('%s', () => {});";
    let cases =
        passes("a.test.js", "accepts numbers") + &fails("a.test.js", "accepts empty strings");
    check(&[("a.test.js", source)], &cases, &["failed", "failed"]);
}

// @req SCS-RES-003
#[test]
fn mochas_root_hook_fails_every_file() {
    let files = [("a.js", "// §\nit('a', () => {});"), ("z.js", "describe('Z', () => {});")];
    let hook = fails("Z", "&quot;after all&quot; hook in &quot;{root}&quot;");
    check(&files, &format!(r#"<testsuite name="Z" file="z.js">{hook}</testsuite>"#), &["failed"]);
}

// @req SCS-RES-003
#[test]
fn a_failure_in_disguise_is_one() {
    let case = r#"<testcase name="fx" classname="fx" status="notrun"><skipped message="Unable to find executable"/></testcase>"#;
    check(&[], case, &["`fx` failed (Unable to find executable)"]);
    let todo = r#"<testcase name="t" classname="test"><skipped type="todo"/><failure/></testcase>"#;
    check(&[], &format!("{todo}<!-- fail 0 -->"), &[]);
    check(&[], &format!("{todo}<!-- fail 1 -->"), &["`the test run` failed"]);
}

// @req SCS-RES-003
#[test]
fn a_file_that_the_results_leave_out_is_named() {
    let files = [
        ("a.test.js", "// §\nit('a', () => {});"),
        ("b.test.js", "// §\nit('b', () => {});"),
        ("test_c.py", PYTHON),
    ];
    check(&files, &passes("a", "a"), &["passed", "unknown", "unknown", LEFT_OUT]);
}

// @req SCS-RES-002
#[test]
fn a_test_that_may_not_have_run_gets_no_pass() {
    check(&[("a.test.js", "// §\ntest.todo('later');")], &passes("later", "later"), &["unknown"]);
    let files = [
        ("e2e.test.js", "// §\ntest('rejects it', () => {});"),
        ("unit.test.js", "test('rejects ' + k, () => {});"),
    ];
    check(&files, &passes("test", "rejects it"), &["unknown", "`rejects it` is ambiguous"]);
    let diamond = "class Root:\n  # §\n  def test_c(s): pass\nclass Mid(Root):\n  def test_c(s): pass\nclass L(Root): pass\nclass TestD(L, Mid): pass";
    check(
        &[("test_a.py", diamond)],
        &passes("test_a.TestD", "test_c"),
        &["unknown", "`test_c` is ambiguous"],
    );
    // The report is `r.xml`.
    let files = [("tests/test_a.py", PYTHON), ("r/tests/test_a.py", "def test_ok(): pass")];
    check(&files, &passes("tests.test_a", "test_ok"), &["unknown", "`test_ok` is ambiguous"]);
}

// @req SCS-RES-002
#[test]
fn names_that_a_runner_makes_up_link() {
    let spec = "describe 'A' do\n  # §\n  it { is_expected.to eq 1 }\nend";
    check(
        &[("spec/a_spec.rb", spec)],
        &passes("spec.a_spec", "A is expected to eq 1"),
        &["passed"],
    );
    let kotlin = "class ATest {\n  // §\n  @Test internal fun hidden() {}\n}\n";
    check(&[("ATest.kt", kotlin)], &passes("ATest", "hidden$main()"), &["passed"]);
}

// @req SCS-RES-005
#[test]
fn a_marker_on_no_test_takes_no_pass_from_its_neighbours() {
    let python = |text: &str, expected: &[&str]| {
        let cases = passes("test_a", "test_ok") + &passes("test_a.TestA", "test_ok");
        check(&[("test_a.py", text)], &cases, expected);
    };
    for no_test in [
        "# # §\n# def test_b():\n#     pass",
        "# §\n# @pytest.mark.slow\n# def test_b():\n#     pass",
        "# def test_b():\n#     pass  # §\n",
        "# TODO: §",
        "# FIXME(shop): write a test\n# §\n",
        "# § TODO\n",
        "# §, A-2 - (TODO: write it)\n",
    ] {
        python(&format!("import a\n\n{no_test}\ndef test_ok(): pass\n"), &["unknown"]);
    }
    python("def test_ok(): pass\n\n# §\n", &["unknown"]);
    python(
        "class TestA:\n    def test_ok(self):\n        pass\n\n    # §\n\nx = 1\n",
        &["unknown"],
    );
    python("def test_ok():\n    # §\n    # assert f() == 2\n    pass\n", &["unknown"]);
    for script in [
        "describe('a', () => {\n  it('b', () => {});\n  // §\n});",
        "describe('a', () => {\n  /* §\n  it('c', () => {});\n  */\n  it('b', () => {});\n});",
        "describe('a', () => {\n  // it('c', () => {}); // §\n  it('b', () => {});\n});",
        "describe('a', () => {\n  /** @todo § */\n  it('b', () => {});\n});",
    ] {
        check(&[("a.test.js", script)], &passes("a b", "a b"), &["unknown"]);
    }
    let java =
        "class ATest {\n  // §\n  // @Test\n  // void two()\n  @Test void one() {}\n  // §\n}\n";
    check(&[("ATest.java", java)], &passes("ATest", "one"), &["unknown", "unknown"]);
    let ruby = "describe 'A' do\n  it 'b' do\n  end\n  # §\nend\n";
    check(&[("spec/a_spec.rb", ruby)], &passes("spec.a_spec", "A b"), &["unknown"]);
}

// @req SCS-RES-005
#[test]
fn a_header_and_a_marker_with_remarks_keep_their_passes() {
    for text in [
        "# §\n# TODO: split this file\n\nimport a\n\ndef test_ok(): pass\n",
        "\"\"\"§\n\ndef example():\n\"\"\"\ndef test_ok(): pass\n",
        "import a\n\n# Tests of total():\n# §\n\ndef test_ok(): pass\n",
        "# TODO: make it faster\n# §\ndef test_ok(): pass\n",
        "# def test_old():\n#     pass\n# §\ndef test_ok(): pass\n",
        "x = 1\n# Adds to the todo list, as TODO-1 says. §\n\ndef test_ok(): pass\n",
        "x = 1\n# § fills the TODO column\n\ndef test_ok(): pass\n",
        "def test_ok():\n    pass\n    # §\n",
    ] {
        check(&[("test_a.py", text)], &passes("test_a", "test_ok"), &["passed"]);
    }
    for script in [
        "describe('a', () => {\n  // §\n  beforeEach(() => {});\n  it('b', () => {});\n});",
        "describe('a', () => {\n  it('b', () => {\n    f();\n    // §\n  });\n});",
        "describe('a', () => {\n  /**\n   * §\n   * @test\n   * Scenario: it (the cart) adds\n   */\n  it('b', () => {});\n});",
    ] {
        check(&[("a.test.js", script)], &passes("a b", "a b"), &["passed"]);
    }
}

const LOANS: &str = "Feature: Loans\n  # §\n  Scenario: Lends\n    Given a\n\n  # §\n  Scenario Outline: 2. Renews <n>\n    Given a\n";

// Only cucumber-js has a fixture. These names are from the documentation of the other Cucumbers.
// @req SCS-RES-006
#[test]
fn each_cucumbers_names_link_to_their_scenarios() {
    for (class, name) in [
        ("Loans", "2. Renews &lt;n> - Examples - Example #1.1"),
        ("shop.RunCucumberTest", "Loans - 2. Renews &lt;n> - Examples - Example #1.1"),
        ("Loans", "2. Renews 3 (outline example : | 3 |)"),
        ("Loans", "2. Renews 3 #2"),
    ] {
        let cases = passes("Loans", "Lends") + &fails(class, name);
        check(&[("a.feature", LOANS)], &cases, &["passed", "failed"]);
    }
    check(&[("a.feature", LOANS)], &fails("Loans", "Example #1.1"), &["failed", "failed"]);
    check(&[("a.feature", LOANS)], &passes("Fines", "Lends"), &["unknown", "unknown"]);
}

// @req SCS-RES-006
#[test]
fn pytest_bdd_credits_only_the_features_that_its_module_runs() {
    let files = |module| [("t/a.feature", LOANS), ("t/b.feature", LOANS), ("t/test_a.py", module)];
    let bound = files("# §\n\nscenarios('a.feature')\ndef test_plain(): pass\n");
    let others = ["unknown", "unknown"];
    for (case, own, module) in [
        (passes("t.test_a", "test_renews_n[1]"), ["unknown", "passed"], "passed"),
        (fails("t.test_a", "test_lends@db"), ["failed", "unknown"], "failed"),
        (fails("", "t.test_a"), ["failed", "failed"], "failed"),
    ] {
        check(&bound, &case, &[&own[..], &others, &[module, LEFT_OUT]].concat());
    }
    let unknown = ["unknown"; 4];
    check(&bound, &fails("t.test_a", "test_plain"), &[&unknown[..], &["failed"]].concat());
    check(&files("def test_lends(): pass"), &passes("t.test_a", "test_lends"), &unknown);
}

// @req SCS-RES-002
#[test]
fn a_fully_qualified_name_needs_no_class() {
    for (file, text, name) in [
        ("tests/test_a.py", PYTHON, "tests/test_a.py::test_ok[1.5]"),
        ("tests/test_a.py", PYTHON, "tests.test_a.test_ok[a.b]"),
        ("ATest.java", "package p;\nclass ATest {\n// §\n@Test void one() {}\n}", "p.ATest.one"),
        ("ATest.java", "package p;\nclass ATest {\n// §\n@Test void one() {}\n}", "p.ATest#one()"),
        ("a/a_test.go", "package a\n// §\nfunc TestOk() {}\n", "example.com/m/a.TestOk/two"),
        ("a.test.js", "// §\nit('adds 1.5', () => {});", "a.test.js > adds 1.5"),
    ] {
        check(&[(file, text)], &passes("", name), &["passed"]);
        check(&[(file, text)], &fails("", name), &["failed"]);
    }
}

// @req SCS-RES-007
#[test]
fn a_test_that_is_expected_to_fail_gets_no_pass() {
    let script = "// §\ntest.failing('a', () => {});\n// §\nit.fails('b', () => {});";
    check(&[("a.test.js", script)], &(passes("a", "a") + &passes("b", "b")), &["unknown"; 2]);
}

// @req SCS-RES-007
#[test]
fn a_failed_try_of_pytest_is_no_pass() {
    let skipped = r#"<testcase classname="test_a" name="test_ok"><skipped/></testcase>"#;
    let cases =
        format!(r#"<testsuite name="pytest">{}{skipped}</testsuite>"#, passes("test_a", "test_ok"));
    check(&[("test_a.py", PYTHON)], &cases, &["skipped"]);
}

const FIXTURE: &str = "namespace S;\nclass A {\n// §\n[Test] void One() {}\n// §\n[TestCase(1, TestName = \"v1.2\")] void Two(int n) {}\n}";

// NUnit 2 has a fixture. This XML of NUnit 3 is written from its documentation.
// @req SCS-RES-008
#[test]
fn nunit_3_fails_a_fixture_for_its_own_tear_down_only() {
    for (suite, second, expected) in [
        (r#"result="Failed" site="Child""#, "Failed", ["passed", "failed"]),
        (r#"result="Failed" site="TearDown""#, "Passed", ["failed", "failed"]),
        (r#"result="Warning""#, "Warning", ["passed", "skipped"]),
    ] {
        let xml = format!(
            r#"<test-run result="Failed(Child)"><test-suite type="TestFixture" classname="S.A" {suite}>
            <test-case name="One" methodname="One" classname="S.A" result="Passed"/>
            <test-case name="v1.2" methodname="Two" classname="S.A" result="{second}"/>
            </test-suite></test-run>"#
        );
        let xml = if second == "Warning" { xml.replace("Failed(Child)", "Warning") } else { xml };
        check_cases(&[("A.cs", FIXTURE)], parse("r.xml", xml.as_bytes()).unwrap().cases, &expected);
    }
}

// @req SCS-RES-008
#[test]
fn a_failure_in_nunit_needs_no_attribute() {
    let xml = r#"<test-results><test-case name="S.A.One"><failure/></test-case></test-results>"#;
    let cases = parse("r.xml", xml.as_bytes()).unwrap().cases;
    check_cases(&[("A.cs", FIXTURE)], cases, &["failed", "unknown"]);
}

// @req SCS-RES-008
#[test]
fn a_trx_run_that_crashed_has_a_failed_case() {
    let trx = r#"<TestRun><Results><UnitTestResult testId="1" testName="One" outcome="Passed"/></Results>
        <TestDefinitions><UnitTest id="1"><TestMethod className="S.A, S, Version=1.0" name="One"/>
        <Properties><Property><Key>req</Key><Value>A-2</Value></Property></Properties></UnitTest></TestDefinitions>
        <ResultSummary outcome="Failed"><RunInfos><RunInfo outcome="Error"><Text>crashed</Text></RunInfo></RunInfos></ResultSummary>
        </TestRun>"#;
    let cases = parse("r.trx", trx.as_bytes()).unwrap().cases;
    assert_eq!(cases[0].requirements, ["A-2"]);
    check_cases(
        &[("A.cs", FIXTURE)],
        cases,
        &["passed", "unknown", "`the test run` failed (crashed)"],
    );
}

// @req SCS-PERF-004
#[test]
fn a_save_links_only_the_cases_that_could_name_its_file() {
    let name = |id: FileId| format!("tests/test_{id}.py");
    let files = (0..100).map(|id| source(id, &name(id), PYTHON, id.into())).collect();
    let cases: String = (0..100).map(|id| passes(&format!("tests.test_{id}"), "test_ok")).collect();
    let mut linker = Linker::new(junit(&cases), Vec::new(), files);
    for (id, path, text, cases) in [
        (7, name(7), format!("{PYTHON}def test_new(): pass"), 1),
        (100, name(100), PYTHON.into(), 0),
        (101, "other/tests/test_8.py".into(), PYTHON.into(), 1),
    ] {
        let file = source(id, &path, &text, 1000 + i64::from(id));
        assert_eq!(linker.update(vec![(id, Some(file))]).cases, cases, "{path}");
    }
}

// @req SCS-RES-005
#[test]
fn a_marker_between_the_tests_of_a_group_takes_only_its_own() {
    let cases = passes("a b", "a b") + &passes("a c", "a c") + &fails("a d", "a d");
    for (code, expected) in [
        ("if (db) { it('x', () => {}); }", "unknown"),
        ("for (const n of all) {\n    it('c', () => {});\n  }", "passed"),
        ("if (db) {\n    it('c', () => {});\n  } else {\n    it('d', () => {});\n  }", "failed"),
        ("const n = 1;\n  it('c', () => {});", "passed"),
        ("const n = 1;\n\n  it('c', () => {});", "unknown"),
        ("if (db) { shared(); }\n  it('c', () => {});", "unknown"),
        ("shared();\n  it('c', () => {});", "unknown"),
        ("const n = 1;\n  \n  it('c', () => {});", "unknown"),
        ("\n  // it('old', () => {});\n\n  it('c', () => {});", "unknown"),
    ] {
        let others = if code.contains("'d'") { "" } else { "it('d', () => {});" };
        let script = format!(
            "describe('a', () => {{\n  it('b', () => {{}});\n  // §\n  {code}\n  {others}\n}});"
        );
        check(&[("a.test.js", &script)], &cases, &[expected]);
    }
    let script = "describe('a', () => {\n  it('b', () => {});\n  // §\n  shared();\n});";
    check(&[("a.test.js", script)], &fails("a shared", "a shared"), &["failed"]);
}

// @req SCS-RES-006
#[test]
fn a_tag_on_a_table_of_examples_takes_only_its_rows() {
    let feature = "Feature: F\n  Scenario Outline: Adds\n    Given a\n    # §\n    Examples: Small\n      | n |\n    # §\n    Examples:\n      | n |\n";
    for row in ["Adds - Small - #1.2: Adds", "Adds -- @1.2 Small"] {
        check(&[("a.feature", feature)], &passes("F", row), &["passed", "unknown"]);
        check(&[("a.feature", feature)], &fails("F", row), &["failed", "unknown"]);
    }
    let feature = "Feature: F\n  # §\n  Scenario Outline: Adds\n  # §\n  Scenario: Sums\n";
    let by_old_cucumber_js = fails("F", "Adds [1]") + &passes("F", "Sums");
    check(&[("a.feature", feature)], &by_old_cucumber_js, &["failed", "passed"]);
    let twins = [
        ("a.feature", LOANS),
        ("b.feature", LOANS),
        ("test_a.py", "scenarios('a.feature'); bdd.scenarios('b.feature')"),
    ];
    check(&twins, &fails("test_a", "test_lends_1"), &["failed", "unknown", "failed", "unknown"]);
}

// @req SCS-RES-005, SCS-RES-006
#[test]
fn a_suite_of_robot_framework_may_have_a_name_and_dead_tests() {
    let suite = "*** Settings ***\nName    Desk\n# §\nLibrary    A\n*** Test Cases ***\n# §\n# Gone\n#     Log    a\nLends\n    # §\n    Log    a\n# §\n*** Keywords ***\n";
    let expected = ["passed", "unknown", "passed", "unknown"];
    check(&[("z.robot", suite)], &passes("Tests.Desk", "Lends"), &expected);
}

// @req SCS-RES-006
#[test]
fn a_robot_tag_on_a_continued_line_takes_the_results_of_its_setting() {
    let suite = "*** Settings ***\nTest Tags\n...    A-1\n\n*** Test Cases ***\nLends\n    [Tags]\n    ...    A-2\n    Log    a\nRenews\n    [Tags]\n    ...    A-3\n";
    let cases = passes("Desk", "Lends") + &fails("Desk", "Renews");
    check(&[("desk.robot", suite)], &cases, &["failed", "passed", "failed"]);
}

// @req SCS-RES-006
#[test]
fn a_robot_suites_tag_takes_only_the_tests_that_get_it() {
    let cases =
        passes("Desk", "Own") + r#"<testcase classname="Desk" name="Bare"><skipped/></testcase>"#;
    for (name, tags) in [("", "[Tags]"), ("Name    Desk\n", "[tags]")] {
        let suite = format!(
            "*** Settings ***\n{name}Default Tags\n...    A-1\nTest Tags    A-2    B-3    A-4\n*** Test Cases ***\nOwn\n    {tags}    -A-2    -B-*\nBare\n    Skip\n"
        );
        check(&[("desk.robot", &suite)], &cases, &["skipped", "skipped", "skipped", "passed"]);
    }
}

// @req SCS-RES-005
#[test]
fn a_robot_marker_outside_the_settings_and_the_tests_takes_no_pass() {
    let suite = "*** Comments ***\n# §\n*** Test Cases ***\nLends\n    Log    a\n*** Comments ***\n# §\nOld\n    [Tags]    A-1\n*** Variables ***\n# §\n${A}    1\n";
    let expected = ["passed", "unknown", "unknown", "unknown"];
    check(&[("desk.robot", suite)], &passes("Desk", "Lends"), &expected);
}

// @req SCS-RES-003
#[test]
fn a_time_limit_is_no_hook() {
    let csharp = "class A {\n// §\n[Test] void One() {}\n[Test] [CancelAfter(1)] void Two() {}\n}";
    check(&[("A.cs", csharp)], &(passes("A", "One") + &fails("A", "Two")), &["passed"]);
}
