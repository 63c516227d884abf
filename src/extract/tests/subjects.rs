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

// @req SCS-EXT-004, SCS-EXT-003
#[test]
fn c_symbols() {
    let c = "#include <a.h>\n// §\n#define MAX 1\n// §\nstatic int *f(void) {\n  // §\n  for_each(x) { g(); }\n}\n// §\nFUNC(void, CODE) Can_Init(P2CONST(Config, AUTO) config) {\n  // §\n  int x = 1;\n}\ntypedef struct {\n  int a; // §\n} T;\n";
    check("a.c", c, &["MAX", "f", "f", "Can_Init", "Can_Init", "T::a"]);
    let cpp = "namespace n {\n// §\ntemplate <class T> class A {\n  // §\n  int f() const { return 1; }\n};\n// §\nvoid B::g() {}\n// §\nTEST_F(Cart, Adds) {}\nTEST_CASE(\"sums\") {\n  // §\n  SECTION(\"none\") {}\n}\n}\n";
    check("a.cpp", cpp, &["A", "A::f", "B::g", "test:Cart.Adds", "test:none"]);
    let suites = "SUITE(A) {\n  // §\n  TEST(Adds) {}\n}\nTEST_CLASS(B) {\n  // §\n  TEST_METHOD(Sums) {}\n};\n";
    let found = markers("a.cpp", &suites.replace('§', "@req A-1"));
    assert_eq!(
        found.iter().map(|marker| marker.kind).collect::<Vec<_>>(),
        [AnnotationType::Test; 2]
    );
}

// @req SCS-EXT-004, SCS-EXT-003
#[test]
fn class_symbols() {
    let java = "// §\npackage a;\n// §\nclass A {\n  // §\n  int x;\n  // §\n  @Test\n  void f() {}\n  @BeforeTest void g() { /* § */ }\n}\n";
    check("A.java", java, &["", "A", "A.x", "test:A.f", "A.g"]);
    let csharp = "namespace N {\n  class A {\n    // §\n    int P { get; }\n    // §\n    [Fact]\n    void F() {}\n    int x; // §\n  }\n}\n";
    check("A.cs", csharp, &["A.P", "test:A.F", "A.x"]);
    let kotlin = "// §\n@Suppress(\"x\")\nfun Int.f() = 1\nclass A {\n  // §\n  val p = 1\n  fun `a b`() {\n    // §\n    val x = 1\n  }\n}\n";
    check("A.kt", kotlin, &["f", "A.p", "A.a b"]);
    let swift = "extension A {\n  // §\n  init() {}\n  // §\n  var p: Int { 1 }\n  func f() {\n    // §\n    let x = 1\n  }\n}\n";
    check("A.swift", swift, &["A.init", "A.p", "A.f"]);
    let php = "<?php\nnamespace N;\nclass A {\n  /** § */\n  #[Route('/')]\n  function f() {}\n}\n";
    check("A.php", php, &["A::f"]);
    let ruby = "module M\n  class A\n    # §\n    private def f\n    end\n  end\nend\n# §\nRSpec.describe A, '#f' do\n  # §\n  it \"doesn't\" do\n  end\nend\n";
    check("a.rb", ruby, &["A.f", "A#f", "doesn't"]);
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
    for path in "a/tests/b.rs e2e/a.ts test_a.py test-a.sh a_test.go a_tests.rs a.test.ts a.spec.js tests.rs conftest.py ATest.java ATests.cs spec/a.rb a_spec.rb app/src/androidTest/A.kt m/src/commonTest/A.kt UploadIT.java a.cy.ts cypress/support/a.ts a.e2e-spec.ts Shop.Tests/A.cs a_unittest.cc a.bats Tests/A.swift ShopUITests/A.swift".split(' ') {
        assert!(is_test(path), "{path}");
    }
    for path in
        "latest.rs contest/a.rs testing/a.go spec/a.ts ATest.ts Latest.java test.rs AUDIT.java src/main/java/abTest/A.java spec/a.go Contests/A.cs".split(' ')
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
