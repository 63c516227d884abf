use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::comments::SAMPLES;
use super::*;
use crate::testing::seeded;
use crate::text::Lines;

// @req SCS-EXT-006
#[test]
fn arbitrary_input_gives_markers_that_are_really_there() {
    let tokens = "@req A-1|@req |//|/*|*/|#|\"|'|`|\"\"\"|\\|\n|\n\n|  |{|}|(|)|${|{{|}}|<|>|<?|<<|<!--|<script>|r|R|$|%|: |- |/|é|“|def f():|fn |\n#if a\n|\n#else\n|\n#endif\n|;|class a {|TEST(a, b)|[|]|$$|case |it('\0";
    let noise = prop_oneof![4 => select(tokens.split('|').collect::<Vec<_>>()).prop_map(Vec::from), 1 => any::<[u8; 2]>().prop_map(Vec::from)];
    let edits = prop::collection::vec((any::<Index>(), noise, 0..12usize), 0..10);
    seeded(6000, (select(SAMPLES), select(SAMPLES), edits), |((path, own), (_, other), edits)| {
        let mut bytes = [own, other].concat().replace("YES", "@req A-1").into_bytes();
        for (at, noise, removed) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + removed), noise);
        }
        let text = decode(&bytes).text;
        let request =
            Request { lists_tests: true, ..request(language(path, own), AnnotationType::Test) };
        for marker in request.extract(&bytes).unwrap().markers {
            let sign = if marker.name == "@req" {
                "@req"
            } else {
                marker.reference.text.split_whitespace().next().unwrap_or_default()
            };
            assert!(Lines::new(&text).get(marker.line).unwrap().contains(sign));
            assert!(marker.snippet.contains(sign) && marker.snippet.lines().count() <= 3);
        }
    });
}

// @req SCS-EXT-001
#[test]
fn a_planted_marker_is_found_in_a_comment_and_not_in_a_string() {
    let forms = [
        ("a.rs", "// §", "const S: &str = \"§\";"),
        ("a.ts", "/* § */", "let s = `§`;"),
        ("a.jsx", "// §", "s = '§';"),
        ("a.py", "# §", "s = '''§'''"),
        ("a.go", "// §", "var s = `§`"),
        ("a.dart", "/// §", "var s = '§';"),
        ("a.yaml", "# §", "- \"§\""),
        ("a.sh", "# §", "echo '§'"),
        ("a.sql", "-- §", "SELECT '§';"),
        ("a.java", "// §", "String s = \"§\";"),
        ("a.rb", "# §", "s = '§'"),
        ("a.html", "<!-- § -->", "<a b=\"§\"></a>"),
    ];
    let around = || {
        prop::collection::vec(select(vec!["//", "#", "/*", "<!--", "{", ")", "é", "x", ":"]), 0..5)
            .prop_map(|parts| parts.join(" "))
    };
    let lines = prop::collection::vec((any::<bool>(), around(), around()), 1..8);
    seeded(1000, (select(forms.to_vec()), lines), |((path, comment, string), lines)| {
        let line = |(is_comment, before, after): &(bool, String, String)| {
            format!(
                "{}\n",
                if *is_comment { comment } else { string }
                    .replace('§', &format!("{before} @req A-1 {after}"))
            )
        };
        let found: Vec<_> = markers(path, &lines.iter().map(line).collect::<String>())
            .iter()
            .map(|marker| marker.line)
            .collect();
        let planted: Vec<_> =
            (1..).zip(&lines).filter(|(_, line)| line.0).map(|(number, _)| number).collect();
        assert_eq!(found, planted);
    });
}
