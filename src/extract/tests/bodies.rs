//! Which lines of annotated code count for line coverage.

use crate::extract::{Language, Request};
use crate::model::AnnotationType;

/// `§` is the marker. The lines that must count are those with `YES`. Other lines that a tool
/// could measure have `NO`.
#[rustfmt::skip]
const SAMPLES: [(&str, &str); 37] = [
    ("a.py", "# §\n@NO\ndef f(\n    a=NO,\n):\n    YES\n    return YES  # why\n\ndef g():\n    NO\n"),
    ("a.py", "# §\ndef f(): return NO\n"),
    ("a.py", "# §\nclass A:\n    NO = 1\n    def f(self):\n        YES\n"),
    ("a.py", "# §\n\nimport NO\nNO = 1\ndef f():\n    YES\nf(lambda: NO)\n"),
    ("a.py", "def f():\n    if NO:\n        # §\n        YES\n\n        YES\n    NO\n"),
    ("a.py", "def f():\n    \"\"\"Adds.\n\n        §\n    \"\"\"\n    YES\n    YES\n"),
    ("a.py", "# §\nclass A:\n    @abc.abstractmethod\n    def f(self):\n        raise NO\n"),
    ("a.js", "function f() {\n  if (NO) {\n    NO;\n  } else {\n    /*\n     * §\n     */\n    YES;\n  }\n  NO;\n}\n"),
    ("a.js", "function f() {\n  if (NO) {\n    YES; // §\n  }\n  NO;\n}\n"),
    ("a.js", "function f() {\n  YES;\n  // §\n}\n"),
    ("a.js", "// §\nconst f = (NO) => {\n  YES;\n};\n"),
    ("a.js", "// §\nconst f = () =>\n  NO;\n"),
    ("a.js", "function f() {\n  NO;\n  // §\n  function g() {\n    YES;\n  }\n}\n"),
    ("a.ts", "// §\napp.get(NO, function () { // why\n  YES;\n  NO; });\n"),
    ("a.tsx", "// §\nexport const A = () => (\n  <p>YES</p>\n);\n"),
    ("a.tsx", "function A() {\n  YES;\n  return (\n    <p>\n      {/* § */}\n      <b>YES</b>\n    </p>\n  );\n}\n"),
    ("a.tsx", "function A() {\n  NO;\n  return NO.map((a) => (\n    <p>\n      {/* § */}\n      <b>YES</b>\n    </p>\n  ));\n}\n"),
    ("a.tsx", "function A() {\n  NO;\n  return NO.map((a) => <p>{/* § */}</p>);\n}\n"),
    ("a.rs", "fn f() {\n    NO;\n    if a {\n        // §\n        YES;\n    }\n}\n"),
    ("a.go", "package a\n\nfunc f() {\n\tNO()\n\tif a {\n\t\t// §\n\t\tYES()\n\t}\n}\n"),
    ("a.c", "void f(void) {\n    NO();\n    if (a) {\n        /* § */\n        YES();\n    }\n}\n"),
    ("A.java", "class A {\n  void f() {\n    NO();\n    if (a) {\n      // §\n      YES();\n    }\n  }\n}\n"),
    ("a.kt", "fun f() {\n  NO()\n  if (a) {\n    // §\n    YES()\n  }\n}\n"),
    ("a.rb", "# §\nclass A\n  NO = 1\n  def f\n    YES\n  end\n  get NO do\n    YES\n  end\nend\n"),
    ("a.rs", "// §\nfn f(NO: u8) {\n    YES;\n}\n"),
    ("a.rs", "//! §\nfn f() { YES }\n#[cfg(test)]\nmod tests {\n    fn t() { NO }\n}\n"),
    ("a.rs", "// §\nstatic A: L = L::new(|| NO);\n"),
    ("a.go", "package a\n\n// §\nfunc (a A) F(NO int) {\n\tYES()\n}\n"),
    ("a.c", "// §\nvoid YES(void) {}\n"),
    ("a.cpp", "// §\nclass A {\n  int a = NO;\n  A() {\n    YES();\n  }\n};\n"),
    ("A.java", "// §\nclass A {\n  static int a = NO;\n  static { NO(); }\n  A() { YES(); }\n  void f() {\n    YES();\n  }\n}\n"),
    ("a.kt", "// §\nclass A {\n  val a = NO\n  fun f() = YES\n  fun g() {\n    YES()\n  }\n  val b: Int\n    get() = YES\n}\n"),
    ("a.cs", "// §\nclass A {\n  int a = NO;\n  int B => YES;\n  int C { get { return YES; } }\n  void F()\n  {\n    YES();\n  }\n}\n"),
    ("a.swift", "// §\nstruct A {\n  let a = NO\n  var b: Int { YES }\n  func f() {\n    YES()\n  }\n}\n"),
    ("a.php", "<?php\nNO();\n// §\nclass A {\n  function f() {\n    YES();\n  }\n}\n"),
    ("a.dart", "// §\nclass A {\n  int a = NO;\n  int get b => YES;\n  void f() {\n    YES();\n  }\n}\n"),
    ("a.sh", "# §\nNO() {\n  YES\n}\n"),
];

// @req SCS-LINE-003
#[test]
fn only_the_bodies_of_functions_count() {
    for (name, sample) in SAMPLES {
        let language = Language::of_file(name, &[]).unwrap();
        let request = Request {
            finds_bodies: true,
            ..crate::testing::request(language, AnnotationType::Impl)
        };
        let extracted = request.extract(sample.replace('§', "@req A-1").as_bytes()).unwrap();
        for (line, number) in sample.lines().zip(1..) {
            let counts = extracted.markers[0].body.ranges().any(|lines| lines.holds(number));
            let is_right = if counts { !line.contains("NO") } else { !line.contains("YES") };
            assert!(is_right, "line {number} of {name}: {sample}");
        }
    }
}
