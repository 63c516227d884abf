//! The corners of linking. `tests/cli/results.rs` covers XML from the real runners.

use super::*;
use crate::extract::{Language, extract};
use crate::model::AnnotationType;

/// `expected` is each marker's outcome, in order, then each warning.
#[track_caller]
fn check(files: &[(&str, &str)], cases: &str, expected: &[&str]) {
    let mut tests = Vec::new();
    for (name, text) in files {
        let language = Language::of_file(name, &[]).unwrap();
        for marker in
            extract(language, AnnotationType::Test, text.replace('§', "@req A-1").as_bytes())
                .unwrap()
        {
            tests.push(Test {
                marker: tests.len() as i64,
                file: name.to_string(),
                scopes: marker.scopes,
            });
        }
    }
    let cases = parse("r.xml", format!("<testsuites>{cases}</testsuites>").as_bytes()).unwrap();
    let links =
        link(&cases, &tests, &files.iter().map(|(name, _)| name.to_string()).collect::<Vec<_>>());
    let outcomes = tests
        .iter()
        .map(|test| links.outcomes.get(&test.marker).unwrap_or(&Verification::Unknown).to_string());
    assert_eq!(
        outcomes
            .chain(links.warnings.iter().map(|warning| warning.message.clone()))
            .collect::<Vec<_>>(),
        expected
    );
}

const PYTHON: &str = "# §\ndef test_ok(): pass\n";

// @req SCS-RES-002
#[test]
fn a_namesake_in_another_file_is_not_our_test() {
    let case = r#"<testcase classname="tests.test_b" name="test_ok"/>"#;
    check(&[("tests/test_a.py", PYTHON), ("tests/test_b.py", "")], case, &["unknown"]);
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
        &["unknown"],
    );
}

// @req SCS-RES-002
#[test]
fn an_ambiguous_case_can_fail_a_test_but_not_pass_it() {
    let files = [("a/test_x.py", PYTHON), ("b/test_x.py", "")];
    let warning = "`test_ok` is ambiguous, so it counts as no pass: it could be in a/test_x.py or b/test_x.py";
    check(&files, r#"<testcase classname="test_x" name="test_ok"/>"#, &["unknown", warning]);
    check(
        &files,
        r#"<testcase classname="test_x" name="test_ok"><error/></testcase>"#,
        &["failed", warning],
    );
}

// @req SCS-RES-002
#[test]
fn titles_without_a_file_must_be_unique() {
    let files = [("a.test.js", "// §\nit('works', () => {});\n")];
    let suite = r#"<testsuite name="s"><testcase classname=" works" name=" works"/></testsuite>"#;
    check(&files, suite, &["passed"]);
    let warning = "`works` is ambiguous, so it counts as no pass: several suites have a case of this name; have the runner write each case's file";
    check(&files, &suite.repeat(2), &["unknown", warning, warning]);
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
fn classes_and_methods_link_without_a_grammar() {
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
