//! Special cases of linking. `tests/cli/results.rs` covers XML from the real runners.

use std::collections::HashSet;

use super::*;
use crate::extract::{Language, Request};
use crate::model::{AnnotationType, Verification};
use crate::paths::RelPath;

/// `expected` is each marker's outcome, in order, then each warning or the start of it.
#[track_caller]
fn check(files: &[(&str, &str)], cases: &str, expected: &[&str]) {
    let mut sources = Vec::new();
    let mut count = 0;
    for (name, text) in files {
        let language = Language::of_file(name, &[]).unwrap();
        let request = Request {
            lists_tests: true,
            ..crate::testing::request(language, AnnotationType::Test)
        };
        let extracted = request.extract(text.replace('§', "@req A-1").as_bytes()).unwrap();
        let markers: Vec<_> =
            (count..).zip(extracted.markers.iter().map(|marker| marker.scope.unwrap())).collect();
        count += markers.len() as i64;
        sources.push(FileTests { path: RelPath::parse(name), tests: extracted.tests, markers });
    }
    let cases = parse("r.xml", format!("<testsuites>{cases}</testsuites>").as_bytes()).unwrap();
    let links = link(&cases, &sources, &HashSet::new());
    let outcome = |marker| {
        links.by_marker.get(&marker).map_or(Verification::Unknown, |outcome| outcome.verification)
    };
    let mut found: Vec<_> = (0..count).map(|marker| outcome(marker).to_string()).collect();
    found.extend(links.warnings.iter().map(|warning| warning.message.clone()));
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
        let error = parse("r.xml", xml.as_bytes()).unwrap_err().to_string();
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
