//! Special cases of skimming. Each text has `%%` in a part that should be cut. No grammar can parse
//! `%%`, so the skim succeeds only if it cuts that part. Without the `%%`, the skim must equal a
//! whole parse.

use super::*;

#[track_caller]
fn check(path: &str, text: &str, symbols: &[&str]) {
    let text = text.replace('§', "@req A-1");
    let symbols_of = |markers: Vec<Marker>| -> Vec<_> {
        markers.into_iter().map(|marker| marker.symbol.unwrap_or_default()).collect()
    };
    assert_eq!(symbols_of(skimmed(&file(path, &text)).expect("not skimmed")), symbols);
    assert_eq!(symbols_of(markers(path, &text.replace("%%", "x"))), symbols);
}

// @req SCS-PERF-001
#[test]
fn statements_beside_a_marker_are_left_out() {
    check(
        "a.rs",
        "fn f() {\n    a();\n    b(%%);\n    // §\n    fn g() {}\n    c(%%);\n}\n",
        &["f::g"],
    );
    check(
        "a.rs",
        "m! {\n  fn f() {\n    a();\n    fn g() {}\n    b();\n    // §\n    c();\n  }\n}\n",
        &["f"],
    );
    check(
        "a.test.ts",
        "describe('a', () => {\n  it('b', () => {})\n  it('c', %%, () => {})\n  it('d', () => {\n    // §\n    e();\n    f(%%);\n  })\n})\n",
        &["d"],
    );
    check(
        "a.py",
        "def f():\n    '''§'''\n    a(%%)\ndef g():\n    # §\n    if a:\n        b()\n    else:\n        c()\n    d(%%)\n",
        &["f", "g"],
    );
}

// @req SCS-PERF-001
#[test]
fn what_leads_into_a_statement_stays_with_it() {
    check(
        "a.ts",
        "let a;\n@Tag({})\n// §\nclass A {}\n@Tag({})\n\nclass B { // §\n}\nb(%%);\n",
        &["A", "B"],
    );
    check("a.js", "let a;\nif (a === {})\n  b(); // §\nc();\nd(%%);\n", &[""]);
    check("a.py", "def f():\n    # §\n    @a\n    def g(): pass\n    b(%%)\n", &["f.g"]);
}

// @req SCS-PERF-001
#[test]
fn jsx_is_read_by_the_lexer() {
    let text = "// §\nconst A = () => <p a=\"\\\" b={%%}>it's // {[1].map(() => <b/>)}</p>;\nfunction B() {\n  return <>\n    {/* § */}\n  </>;\n}\n";
    for path in ["a.tsx", "a.jsx"] {
        check(path, text, &["A", "B"]);
        check(path, "// §\nconst A = <p>\n// §\n</p>;\nfunction b() {\n%%\n}\n", &["A"]);
    }
    assert!(
        skimmed(&file("a.tsx", "// @req A-1\nconst f = <T extends U>(t: T) => t;\n")).is_none()
    );
}

// @req SCS-PERF-001
#[test]
fn an_ampersand_in_jsx_is_no_error_either_way() {
    let text = "function A(a: B & C) {\n  // §\n  const f = () => a && b;\n  return <a href=\"?a&b\">R & D {/* § */}</a>;\n}\n";
    check("a.tsx", text, &["A.f", "A"]);
}

// @req SCS-PERF-001
#[test]
fn the_bodies_of_c_are_left_out_unless_a_directive_splits_a_statement() {
    let parses_cleanly = |body: &str| {
        let text = format!("void f(void) {{\n  // @req A-1\n{body}\n}}\n");
        let grammar = language("a.c", "").grammar.unwrap();
        let lexed = language("a.c", "").syntax.lex(text.as_bytes());
        skim::outline(grammar, &text, &lexed, &[], unhurried()).unwrap().errors.is_none()
    };
    assert!(parses_cleanly("  a(%%);\n#if A\n  b();\n#else\n  c();\n#endif"));
    assert!(!parses_cleanly("#if A\n  if (a)\n#endif\n  b(%%);"));
    check("a.c", "FUNC(void, X) Init(void) {\n  a(%%); // §\n}\n", &["Init"]);
}
