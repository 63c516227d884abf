//! Special cases of reading and mapping. `tests/cli/line_coverage.rs` has real tools' reports.

use super::*;
use crate::paths::RelPath;

/// `expected` is the scanned path of each written one, `?` for several files, or `-` for none.
#[track_caller]
fn check(scanned: &str, report: &str, sources: &str, written: &str, expected: &str) {
    let words = |text: &str| Vec::from_iter(text.split_whitespace().map(String::from));
    let scanned: Vec<_> = scanned.split(' ').map(RelPath::parse).collect();
    let mappings =
        ScannedPaths::new(&scanned, &["/home/shop"]).map(report, &words(written), &words(sources));
    let name = |mapping| match mapping {
        Mapping::File(index) => &*scanned[index],
        Mapping::Ambiguous => "?",
        Mapping::Unmatched => "-",
    };
    assert_eq!(Vec::from_iter(mappings.into_iter().map(name)), words(expected));
}

// @req SCS-LINE-002
#[test]
fn a_path_from_anywhere_finds_its_file() {
    for written in [
        "src/shop/cart.py",
        r".\src\shop\cart.py",
        "/home/shop/src/shop/cart.py",
        "/ci/build/src/shop/cart.py",
        r"D:\a\shop\src\shop\cart.py",
        "file:///ci/src/shop/cart.py",
        "../src/shop/cart.py",
        "outer/src/shop/cart.py",
        "shop/cart.py",
        "/ci/.tox/py3/lib/site-packages/shop/cart.py",
    ] {
        check("cart.py src/shop/cart.py", "lcov.info", "", written, "src/shop/cart.py");
    }
}

// @req SCS-LINE-002
#[test]
fn a_module_is_known_by_the_reports_place_or_by_the_other_paths() {
    let files = "src/a.js web/src/a.js web/src/b.js";
    check(files, "lcov.info", "", "src/a.js", "src/a.js");
    check(files, "web/coverage/lcov.info", "", "src/a.js", "web/src/a.js");
    check(files, "lcov.info", "", "/app/src/a.js /app/src/b.js", "web/src/a.js web/src/b.js");
    check(files, "web/lcov.info", "", "/ci/src/a.js /ci/web/src/b.js", "src/a.js web/src/b.js");
    check(files, "coverage/web/lcov.info", "", "src/a.js", "web/src/a.js");
    check(files, "lcov.info", "", "src/a.js src/b.js", "? web/src/b.js");
    let api = "api/src/a.js api/src/c.js web/src/b.js";
    check(api, "api/lcov.info", "", "src/a.js src/b.js src/c.js", "api/src/a.js - api/src/c.js");
    let go = "example.com/shop/main.go example.com/shop/cart/cart.go";
    check("api/main.go api/cart/cart.go", "c.out", "", go, "api/main.go api/cart/cart.go");
    check("main.go cmd/shop/main.go", "c.out", "", "example.com/shop/main.go", "main.go");
    let java = "a/src/shop/A.java a/src/shop/B.java b/src/shop/C.java";
    check(java, "jacoco.xml", "", "shop/A.java shop/B.java shop/C.java", java);
    let twins = "a/src/shop/A.java b/src/shop/A.java";
    check(twins, "b/target/site/jacoco.xml", "", "shop/A.java", "b/src/shop/A.java");
}

// @req SCS-LINE-002
#[test]
fn a_path_that_fits_two_files_credits_neither() {
    check("a/cart.py a/pay.py b/cart.py", "lcov.info", "", "cart.py pay.py", "? a/pay.py");
    let many = Vec::from_iter((0..60).map(|n| format!("p{n}/src/x.js"))).join(" ");
    check(&many, "lcov.info", "", "src/x.js", "?");
    check(&many, "p59/lcov.info", "", "src/x.js", "p59/src/x.js");
    check("a/src/x.js b/src/x.js", "lcov.info", "", "/app/src/x.js", "?");
    check("a/x.py b/c/x.py", "c.xml", "/ci/a /ci/b/c", "x.py", "?");
    check("a/x.py b/x.py", "c.xml", "/ci/a /ci/c", "x.py", "a/x.py");
    check("src/x.py", "c.xml", "/app", "x.py", "src/x.py");
}

// @req SCS-LINE-002
#[test]
fn a_namesake_that_is_not_ours_credits_nothing() {
    let files = "utils.py src/a.py src/index.js";
    for written in [
        "/home/shop/build/src/index.js",
        "/ci/node_modules/left/src/index.js",
        "/usr/lib/site-packages/requests/utils.py",
        "lib/a.py",
        "/ci/lib/a.py",
    ] {
        check(files, "lcov.info", "", written, "-");
    }
    check(files, "lcov.info", "", "/ci/src/a.py /ci/gen/utils.py", "src/a.py -");
    check(files, "lcov.info", "", "src/a.py gen/utils.py", "src/a.py -");
    check(files, "c.xml", "/home/shop/lib", "a.py", "-");
}

// @req SCS-LINE-001
#[test]
fn a_broken_report_names_its_line_and_the_cause() {
    for (text, line, cause) in [
        ("", 1, "it is empty"),
        ("secret", 1, "it is not LCOV"),
        ("SF:a\nDA:1,1\n", 2, "half-written"),
        ("SF:a\nDA:1,1\nSF:b\n", 3, "half-written"),
        ("SF:a\nDA:1\n", 2, "expected `DA:line,count`"),
        ("SF:a\nDA:4294967295,1\n", 2, "expected `DA:line,count`"),
        ("TN:\nDA:1,1\n", 2, "no `SF:`"),
        ("mode: set\na.go:1.1,2.2 1 1\na.go:3.1,4", 3, "half-written"),
        ("<coverage>\n<packages>\n", 3, "ends too early"),
        ("<report>\n<line nr='secret' ci='1'/>", 2, "needs numbers"),
        ("<coverage><project/></coverage>", 1, "Clover"),
        ("<testsuite/>", 1, "--results"),
        ("{\"files\":\n{\"a\": {", 2, "half-written"),
        ("{\"files\": \"secret\"}", 1, "expected `files`"),
    ] {
        let error = read("r", text.as_bytes()).unwrap_err().to_string();
        assert!(error.starts_with(&format!("r:{line}: ")) && error.contains(cause), "{error}");
        assert!(!error.contains("secret"), "{error}");
    }
}

// @req SCS-LINE-001
#[test]
fn a_line_has_run_if_any_listing_says_so_in_any_encoding() {
    let text = "\u{feff}SF:é\r\nDA:1,0\r\nDA:2,1e+06,sum\r\nDA:3,0\r\nend_of_record\r\nSF:é\r\nDA:1,1\r\nDA:2,0\r\nend_of_record";
    for bytes in [text.into(), Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))] {
        let file = &read("r", &bytes[..]).unwrap().files["é"];
        assert_eq!([file.ran.count(), file.measured.count()], [2, 3]);
    }
}
