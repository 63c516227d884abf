//! What changes the fingerprint of annotated code.

use super::*;

#[track_caller]
fn check(path: &str, original: &str, same: &[&str], different: &[&str]) {
    let print =
        |sample: &str| markers(path, &sample.replace('§', "@req A-1"))[0].fingerprint.current;
    for sample in same {
        assert_eq!(print(sample), print(original), "{sample}");
    }
    for sample in different {
        assert_ne!(print(sample), print(original), "{sample}");
    }
}

// @req SCS-DRIFT-002
#[test]
fn layout_and_comments_do_not_count() {
    check(
        "a.rs",
        "// §\nfn f(a: u8) { g(a, \"x y\") }\nfn h() {}",
        &[
            "fn h() { 1 }\nmod m {\n  /// New words. §\n  fn f(\n    a: u8,\n  ) {\n    // why\n    g(a, \"x y\")\n  }\n}",
        ],
        &["// §\nfn f(a: u8) { g(a, \"x  y\") }", "// §\n#[inline]\nfn f(a: u8) { g(a, \"x y\") }"],
    );
}

// @req SCS-DRIFT-002
#[test]
fn python_indentation_counts_by_level() {
    check(
        "a.py",
        "# §\ndef f():\n    if a:\n        b(1, 2)\n    c()\n",
        &[
            "class K:\n  # §\n  def f():\n    \"\"\"Doc.\"\"\"\n    if a:\n      b(\n 1,\n 2,\n)\n\n    c()  # why\n",
        ],
        &["# §\ndef f():\n    if a:\n        b(1, 2)\n        c()\n"],
    );
}

// @req SCS-DRIFT-002
#[test]
fn without_a_grammar_the_item_is_the_paragraph() {
    check(
        "a.yaml",
        "x: 1\n# §\na:\n  b: 1\n\n  c: 2\n\nd: 1\n",
        &["x:\n    # §\n    a:\n        b: 1 # why\n        c: 2\nd: 2\n"],
        &["x: 1\n# §\na:\n  b: 1\n\n  c: 3\n\nd: 1\n"],
    );
    check(
        "A.java",
        "class A {\n  // §\n  @B\n  int f()\n  {\n    a();\n\n    b();\n  }\n  int g() {}\n}",
        &["class A {\n  // §\n  @B\n  int f() {\n    a(); b();\n  }\n  int h() {}\n}"],
        &["class A {\n  // §\n  @B\n  int f() {\n    a();\n\n    c();\n  }\n}"],
    );
}

// @req SCS-DRIFT-002
#[test]
fn a_header_stands_for_the_whole_file() {
    check(
        "a.ts",
        "// §\n\nlet a = 1;\n\nlet b = 2;\n",
        &["// §\n\nlet a=1; let b=2;"],
        &["// §\n\nlet a = 1;\n\nlet b = 3;\n"],
    );
}

// @req SCS-DRIFT-002
#[test]
fn the_comma_of_a_tuple_counts() {
    check(
        "a.py",
        "# §\ndef f():\n    return (g(a),)\n",
        &["# §\ndef f():\n    return (\n        g(a,),\n    )\n"],
        &["# §\ndef f():\n    return (g(a))\n"],
    );
}

// @req SCS-DRIFT-002
#[test]
fn a_gap_that_changes_the_meaning_counts() {
    for (path, before, after) in [
        ("a.c", "int f() { return a - --b; }", "int f() { return a-- - b; }"),
        ("a.c", "#define M(x) (x)", "#define M (x) (x)"),
        ("a.js", "function f() { return g() }", "function f() { return\ng() }"),
    ] {
        let print = |code| markers(path, &format!("// @req A-1\n{code}\n"))[0].fingerprint;
        assert_ne!(print(before).current, print(after).current, "{after}");
    }
}
