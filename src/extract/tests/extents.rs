//! How far an item reaches. In each sample, an edit of any `IN` must change the fingerprint of the
//! marker `§`, and an edit of any `OUT` must not.

use super::*;

#[track_caller]
fn check(path: &str, sample: &str) {
    let print =
        |sample: &str| markers(path, &sample.replace('§', "@req A-1"))[0].fingerprint.current;
    for (word, matters) in [("IN", true), ("OUT", false)] {
        for (at, _) in sample.match_indices(word) {
            let edited = format!("{}x{}", &sample[..at], &sample[at..]);
            assert_eq!(print(&edited) != print(sample), matters, "{path}:\n{edited}");
        }
    }
}

// @req SCS-EXT-007
#[test]
fn labels_and_directives_end_no_function() {
    check(
        "a.c",
        "// §\nint f(void)\n{\n    goto out;\n\nout:\n    return IN;\n}\nint g(void) { OUT; }\n",
    );
    check(
        "a.c",
        "// §\nvoid f(void) {\n#ifdef A\n  if (a) {\n#else\n  if (b) {\n#endif\n    IN;\n  }\n  IN;\n}\nint OUT;\n",
    );
    check("a.c", "#if A\n// §\nvoid f(long x) {\n#else\nvoid f(int IN) {\n#endif\n  IN;\n}\n");
    check("a.c", "// §\nvoid f(void) {\n#if A\n}\n#else\n  IN;\n}\n#endif\n");
    check("a.c", "// §\nvoid f(void) {\n#if A\n}\n#endif\n#if !A\n  IN;\n}\n#endif\n");
    check("a.c", "// §\nvoid f(void) {\n#if 0\n}\n#endif\n#define END }\n  IN;\n}\n");
    check("a.c", "int a;\n// §\n#if A\nvoid f(void) { IN; }\n#endif\nint OUT;\n");
    check(
        "A.cs",
        "class A {\n  // §\n  int F() {\n#if DEBUG\n    if (a) {\n#else\n    if (b) {\n#endif\n    }\n    return IN;\n  }\n}\n",
    );
}

// @req SCS-EXT-007
#[test]
fn macros_hide_no_function() {
    let autosar = "int OUT;\n\nFUNC(void, CODE)\nInit(P2VAR(int, AUTO) IN)\n{\n  IN;\n  /* § */\n  int x = IN;\n  IN;\n}\n\nvoid g(void) { OUT; }\n";
    check("a.c", autosar);
    check("a.c", "/* § */\nFUNC(void, CODE)\nInit(void)\n{\n  IN;\n}\n\nvoid g(void) { OUT; }\n");
    check("a.c", "/* § */\nint f(a, b) int a; int b; { IN; }\n");
    check(
        "a.cpp",
        "namespace n {\n// §\nTEST_CASE(\"a\") {\n  IN;\n}\nTEST_CASE(\"b\") { OUT; }\n}\n",
    );
    check("a.cpp", "// §\nA::A() : x{1}, y(2) { IN; }\nvoid g() { OUT; }\n");
    check(
        "a.h",
        "class API A : public B {\n  // §\n  int f() const NOEXCEPT_IF(x) { IN; }\n};\nint OUT;\n",
    );
}

// @req SCS-EXT-007
#[test]
fn syntax_newer_than_the_grammar_falls_back_on_brackets() {
    check(
        "a.go",
        "package a\n\n// §\nfunc (r R) Map[T any](x T) int {\n\treturn IN\n}\n\nfunc g() { OUT() }\n",
    );
    check("a.rs", "impl A {\n  // §\n  fn f(x: ?? u8) -> !! {\n    IN\n  }\n}\n");
    check("a.ts", "class A {\n  f<?? T>(x) ?? {\n    // §\n    y = 1;\n    IN;\n  }\n}\n");
    check("A.java", "class A {\n  // §\n  lazy ?? int f() {\n    IN();\n  }\n}\n");
    check("A.kt", "val a = 1\n// §\n@Name(\"x\")\ncontext(?? a) fun f() {\n  IN()\n}\n");
    check("A.swift", "struct A {\n  // §\n  func f() ?? -> !Int {\n    IN()\n  }\n}\n");
    check("a.py", "# §\ndef f[?? T](x) ?? :\n    a = 1\n\n    IN\n");
    check("a.rb", "class A\n  def f(?? x\n    # §\n    a\n    IN\n  end\nend\n");
}

// @req SCS-EXT-007
#[test]
fn without_a_grammar_brackets_are_balanced() {
    check("a.sh", "a=1\n# §\nf() {\nIN\n\nIN\n}\n\nOUT\n");
    check(
        "a.sql",
        "SELECT 1;\n-- §\nCREATE FUNCTION f() AS $$\nBEGIN\n-- why\n\nIN;\nEND $$;\n\nOUT;\n",
    );
}

// @req SCS-EXT-008
#[test]
fn a_detached_comment_below_the_imports_describes_the_file() {
    for (path, imports, comment, code) in [
        (
            "a.js",
            "'use strict';\nimport {\n  a,\n} from 'a'\nconst b = require('b')",
            "// §",
            "const X = 1\nfunction f() { ¶ }",
        ),
        ("a.py", "\"\"\"Doc.\"\"\"\nfrom a import (\n    b,\n)", "# §", "X = 1\n\ndef f():\n    ¶"),
        (
            "a.rs",
            "#![allow(x)]\npub use a::{b, c};\nmod m;",
            "// §",
            "const X: u8 = 1;\n\nfn f() { ¶ }",
        ),
        ("a.go", "package a\n\nimport (\n\t\"b\"\n)", "// §", "const X = 1\n\nfunc f() { ¶() }"),
        (
            "a.h",
            "#ifndef A\n#define A \\\n  1\n#include <b>",
            "/// §",
            "int x;\nvoid f() { ¶; }\n#endif",
        ),
        ("A.cs", "using A;\nnamespace B;", "// §", "class X {}\nclass Y { int ¶; }"),
        (
            "a.php",
            "<?php\ndeclare(strict_types=1);\nuse A;",
            "// §",
            "const X = 1;\nfunction f() { ¶(); }",
        ),
        ("a.sh", "#!/bin/sh\nset -e\n. ./lib", "# §", "x=1\n\n¶"),
    ] {
        check(path, &format!("{imports}\n\n{comment}\n\n{}\n", code.replace('¶', "IN")));
        check(path, &format!("{imports}\n\n{comment}\n{}\n", code.replace('¶', "OUT")));
    }
    check("a.js", "import a from 'a'\nlet y\n\n// §\n\nconst X = IN\nfunction f() { OUT }\n");
}

// @req SCS-DRIFT-002
#[test]
fn text_that_looks_like_a_comment_counts() {
    check("a.tsx", "// §\nconst A = () => <p>a // IN\n/* IN */ it's {/* OUT */} it's</p>;\n");
    check("a.rb", "# §\ndef f\n  match /a # IN/ # OUT\nend\n");
    check("a.c", "// §\nvoid f() { a:// OUT\n IN; }\n");
}
