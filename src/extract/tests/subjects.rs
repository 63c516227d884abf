//! What an annotation is about: its symbol, type and snippet.

use super::*;

/// `expected` gives each marker's symbol, with `test:` before it in test code.
#[track_caller]
fn check(path: &str, sample: &str, expected: &[&str]) {
    let describe = |marker: &Marker| {
        let prefix = if marker.kind == AnnotationType::Test { "test:" } else { "" };
        format!("{prefix}{}", marker.symbol.as_deref().unwrap_or(""))
    };
    assert_eq!(
        markers(path, &sample.replace('§', "@req A-1")).iter().map(describe).collect::<Vec<_>>(),
        expected
    );
}

// @req SCS-EXT-004
#[test]
fn rust_symbols() {
    let sample = "//! §\nuse a::b;\n\nimpl<T> Read for a::Parser<T> {\n    /// §\n    #[inline]\n    fn parse() {\n        // §\n        let x = 1;\n    }\n}\n\nstruct S {\n    a: u8, // §\n    b: u8,\n}\nmod m {\n    //! §\n    fn f() {}\n}\n";
    check("a.rs", sample, &["", "Parser::parse", "Parser::parse", "S::a", "m"]);
}

// @req SCS-EXT-004
#[test]
fn script_symbols() {
    let sample = "// §\nimport a from 'a';\n// §\nexport const f = () => {};\n// §\n@D()\nexport class C {\n  // §\n  @Get()\n  m() {}\n}\ndescribe('outer', () => { // §\n  // §\n  it.each([1])(\"it's %s\", () => {\n    on('data', () => { /* § */ });\n  });\n});\n";
    check("a.ts", sample, &["", "f", "C", "C.m", "outer", "it's %s", "it's %s"]);
}

// @req SCS-EXT-004
#[test]
fn python_symbols() {
    let sample = "# §\n\nclass TestLogin:\n    \"\"\"§\"\"\"\n    # §\n    @mark\n    def test_ok(self):\n        x = 1\n        # §\n\n    def other(self):\n        pass\n# §\nLIMIT = 1\n";
    check("a.py", sample, &["", "TestLogin", "TestLogin.test_ok", "TestLogin.test_ok", "LIMIT"]);
}

// @req SCS-EXT-004
#[test]
fn go_and_dart_symbols() {
    let go = "// §\npackage a\n// §\nfunc (s *Server[T]) Handle() {}\n// §\ntype A struct{}\nfunc TestA(t *testing.T) {\n\t// §\n\tvar x = 1\n\t// §\n\tt.Run(\"sub\", func() {})\n}\n";
    check("a.go", go, &["", "Server.Handle", "A", "TestA", "sub"]);
    let dart = "/// §\nclass A {\n  /// §\n  @override\n  int f() => 1;\n  // §\n  A.named();\n  // §\n  final int x;\n}\nvoid main() {\n  // §\n  test('works', () {});\n}\n";
    check("a.dart", dart, &["A", "A.f", "A.named", "A.x", "works"]);
}

// @req SCS-EXT-003
#[test]
fn rust_attributes_mark_tests() {
    let sample = "// §\n#[cfg(all(unix, test))]\nmod t {\n    // §\n    fn helper() {}\n}\n#[tokio::test(flavor = \"x\")]\n// §\nasync fn a() {}\n// §\n#[cfg(not(test))]\nfn b() {}\n// §\n#[cfg(any(test, feature = \"test\"))]\nfn c() {}\nproptest! {\n    // §\n    #[test]\n    fn d(x in 0..1) {}\n}\n";
    check("a.rs", sample, &["test:t", "test:t::helper", "test:a", "b", "c", "test:d"]);
    check("a.rs", "#![cfg(test)]\n\nfn a() {}\n\n// §\nfn f() {}\n", &["test:f"]);
}

// @req SCS-EXT-003
#[test]
fn a_half_typed_test_module_stays_test_code() {
    let text = "// @req A-1\nfn f() {}\n#[cfg(test)]\nmod t {\n    // @req A-1\n    fn helper() {}\n    fn half() {\n        if x {\n";
    let kinds: Vec<_> = markers("a.rs", text).iter().map(|marker| marker.kind).collect();
    assert_eq!(kinds, [AnnotationType::Impl, AnnotationType::Test]);
}

// @req SCS-EXT-003
#[test]
fn paths_mark_tests() {
    let is_test = |path: &str| language(path, "").is_test_path(path);
    for path in "a/tests/b.rs e2e/a.ts test_a.py test-a.sh a_test.go a_tests.rs a.test.ts a.spec.js tests.rs conftest.py ATest.java ATests.cs".split(' ') {
        assert!(is_test(path), "{path}");
    }
    for path in
        "latest.rs contest/a.rs testing/a.go spec/a.ts ATest.ts Latest.java test.rs".split(' ')
    {
        assert!(!is_test(path), "{path}");
    }
}

// @req SCS-EXT-004
#[test]
fn snippets_show_the_marker_and_its_code() {
    let snippet = |path, text: &str| markers(path, text).remove(0).snippet;
    assert_eq!(
        snippet(
            "a.rs",
            "mod m {\n    /// @req A-1\n    /// More.\n    fn f() {\n        g();\n    }\n}\n"
        ),
        "/// @req A-1\nfn f() {\n    g();"
    );
    assert_eq!(snippet("a.py", "x = 1  # @req A-1\ny = 2\n"), "x = 1  # @req A-1");
    assert_eq!(
        snippet("a.py", "def f():\n    \"\"\"@req A-1\"\"\"\n"),
        "def f():\n    \"\"\"@req A-1\"\"\""
    );
    let minified = snippet("a.css", &format!("{0}/* @req A-1 */{0}", "é{}".repeat(1000)));
    assert!(minified.contains("@req A-1") && minified.chars().count() == 500);
}

// @req SCS-RES-002
#[test]
fn tests_are_named_as_their_runners_name_them() {
    let scopes = |path, sample: &str| {
        let found = markers(path, &sample.replace('§', "@req A-1"));
        found
            .iter()
            .flat_map(|marker| &marker.scopes)
            .map(|scope| scope.names.join("/"))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        scopes("a_test.go", "// §\npackage a\n\nfunc TestA() {\n}\n\nfunc TestB() {\n}\n"),
        ["", "TestA", "TestB"]
    );
    assert_eq!(
        scopes("test_a.py", "def test_a():\n    def helper():\n        # §\n        pass\n"),
        ["test_a"]
    );
    let java = "// §\npackage a;\n// §\nclass ATest {\n  // §\n  @Test\n  @Tag(\"a b\") void logsIn() {\n    // §\n    check(1);\n  }\n}\n";
    assert_eq!(scopes("ATest.java", java), ["", "ATest", "logsIn"]);
}
