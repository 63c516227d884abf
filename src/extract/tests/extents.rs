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

// @req SCS-EXT-013
#[test]
fn a_line_that_leads_into_an_item_does_not_take_its_marker() {
    for (path, sample, symbol) in [
        ("a.c", "int a;\n// §\n#pragma vector=X\nvoid f(void) {\n  IN;\n}\nint OUT;\n", Some("f")),
        (
            "a.c",
            "int a;\n// §\n#define START_SEC\n#include \"MemMap.h\"\n\nvoid f() { IN; }\nint OUT;\n",
            Some("f"),
        ),
        ("a.c", "int a;\n// §\n#define A IN\n\nvoid f() { OUT; }\n", Some("A")),
        ("a.c", "int a;\n// §\nvoid f(void);\nvoid f(void) { IN; }\nint OUT;\n", Some("f")),
        ("a.c", "int a;\n// §\nvoid f(int IN);\nvoid g(void) { OUT; }\n", Some("f")),
        (
            "A.cs",
            "class Z {}\n// §\n#pragma warning disable X\nclass A { int f() => IN; }\nclass B { int OUT; }\n",
            Some("A"),
        ),
        ("a.rb", "a = 1\n# §\nsig { void }\ndef f\n  IN\nend\nOUT\n", Some("f")),
        ("a.rb", "a = 1\n# §\ndesc 'x'\ntask :f do\n  IN\nend\n\nOUT\n", None),
    ] {
        check(path, sample);
        assert_eq!(
            markers(path, &sample.replace('§', "@req A-1"))[0].symbol.as_deref(),
            symbol,
            "{sample}"
        );
    }
}

// @req SCS-EXT-007
#[test]
fn a_header_with_semicolons_or_braces_is_not_the_whole_function() {
    check("a.c", "// §\nchar *\nf(a, b)\nchar *a;\nint (*b)();\n{\n  IN;\n}\n");
    check("a.c", "// §\nint f(a)\n#ifdef X\nint a;\n#else\nlong a;\n#endif\n{\n  IN;\n}\n");
    check(
        "a.cpp",
        "// §\ntemplate <class T>\n  requires requires (T t) { t.a(); }\nAPI int f(T x)\n{\n  IN;\n}\n",
    );
}

// @req SCS-EXT-007
#[test]
fn a_heredoc_belongs_to_the_item_that_names_it() {
    check(
        "a.rb",
        "class A\n  # §\n  Q = f(<<~A, <<~B)\n    IN\n  A\n    IN\n  B\n  def g = OUT\nend\n",
    );
}

// @req SCS-EXT-014
#[test]
fn shell_functions_and_sql_statements_are_whole() {
    check("a.sh", "{\nf() {\n  IN\n  # §\n  a\n\n  IN\n}\n\nfunction g { OUT; }\n}\n");
    check("a.bats", "@test \"a\" {\n  # §\n  run a\n\n  IN\n}\n\n@test \"b\" { OUT; }\n");
    check(
        "a.sh",
        "d=\"${d%\"${d##*/}\"}\" e=${a:-\"${b}\"}\n\n# §\nf() {\n  echo \"${a} # IN\" # OUT\n}\n",
    );
    check(
        "a.sh",
        "[ a ] && f() {\n  IN\n\n  # §\n  case $x in\n    }) echo } ;;\n    {) ;;\n  esac\n\n  IN\n}\n\nOUT\n",
    );
    for statement in [
        "-- §\nDECLARE\n  x NUMBER;\n\nBEGIN\n  IN;\nEND;\n/",
        "-- §\nDELIMITER //\n\nCREATE PROCEDURE p()\nBEGIN\na;\n\nIN;\nEND//\nDELIMITER ;",
        "-- §\nSET QUOTED ON\nGO\nCREATE PROCEDURE p AS\na;\n\nIN;\nGO",
        "-- §\nCREATE PROCEDURE p\n\nAS\nSET NOCOUNT ON;\n\nSELECT IN;\nGO",
        "-- §\nCREATE VIEW v AS\nWITH a AS (SELECT 1)\n\nSELECT /*!50000 IN */ a;",
        "CREATE OR REPLACE PACKAGE BODY p IS\n  x IN;\n\n-- §\nBEGIN\n  a;\n\nEXCEPTION\n  IN;\nEND;\n/",
        "-- §\nCREATE TRIGGER t AFTER UPDATE ON a\nBEGIN\nSELECT 1;\n\nSELECT IN;\nEND;",
        "-- §\nCREATE TRIGGER t AFTER UPDATE ON a\n\nEXECUTE FUNCTION f(IN);",
        "CREATE FUNCTION f() AS $$\nIN;\n\n-- §\na;\n$$;",
    ] {
        check(
            "a.sql",
            &format!("SELECT OUT;\n\n{}\n\nSELECT OUT;\n", statement.replace("BEGIN", "begin")),
        );
    }
}
