//! What is a comment, language by language. In each sample `YES` must be found and `NO` must not.

use super::*;

#[rustfmt::skip]
pub const SAMPLES: &[(&str, &str)] = &[
    ("a.rs", "const Q: char = '\"'; // YES\nconst R: &str = r#\"\n\" // NO\n\"#;\n/* /* */ YES */\nfn f<'a>(_: &'a str) { m!(\"// NO\" /* YES */); }\n"),
    ("a.ts", "const t = `${`\n// NO\n`} ${1 /* YES */}`;\nconst r = /[/\"]\\/* NO /; // YES\nlet x = <T>y / 2; // YES\n"),
    ("a.tsx", "const A = () => <p title=\"// NO\">\n  {/* YES */}\n  // NO\n  <b/> /* NO */ it's\n</p>; // YES\n"),
    ("a.js", "if (a) /`/.test(b);\n// YES\nconst s = '/* NO */', e = <i>\n// NO\n</i>;\n"),
    ("a.py", "\"\"\"YES\"\"\"\nclass A:\n    # YES\n    r'''\n    YES\n    '''\n    def f(self):\n        f\"NO\"\n        \"\"\"NO\"\"\"\n        return '# NO'  # YES\n"),
    ("a.go", "package a\nvar s = `\n// NO\n` // YES\nvar c = '\"' /* YES */\n"),
    ("a.dart", "/// YES\n/** YES */\nvar a = r'\\'; // YES\nvar b = '${m['// NO']}' '''\n// NO\n'''; /* /* */ YES */\n"),
    ("a.yaml", "a: \"x # NO\" # YES\nb: it's # YES\nc: x#NO\nd: | # YES\n  # NO\n\n  echo ' # NO\n# YES\ne:\n  - f: >-\n      # NO\n    # YES\n    g: ['a # NO', {h: \"\n      # NO\"}]\ni: one\n  'two\n# YES\nj: &x 'it''s # NO'\n"),
    ("a.tpl", "{{- /*\nYES\n*/ -}}\n{{ printf \" # NO\" }}\na: \"{{ t \"x\" }} # NO\" # YES\nb: |\n{{- if .x }}\n  # NO\n  {{/* YES */}}\n{{- end }}\n# YES\n"),
    ("a.sh", "echo \"$(echo \" # NO\")\" $# ${x// # NO} a#NO \\' # YES\ncat <<-'EOF' # YES\n\t# NO it's\n\tEOF\necho $((a << b)) '\\' <<< x # YES\necho $'\\' # NO'\n"),
    ("Dockerfile.dev", "# YES\nRUN echo \"# NO\" it's\n# YES\nCOPY <<EOF /x\n# NO\nEOF\n"),
    ("Makefile", "a = \\# NO\nb: # YES\n\techo \"# NO\" it's\n# YES\n"),
    ("a.toml", "a = 'C:\\' # YES\nb = \"\"\"\n# NO\n\"\"\"\nc = '''\n# NO'''' # YES\n"),
    ("a.tf", "a = \"${f(\"# NO\")} $${\" # YES\nb = <<-EOT\n  // NO\n  EOT\n/* YES */ // YES\n"),
    ("a.sql", "SELECT 'it''s -- NO', 'C:\\', 'it\\'s' -- YES\n/* YES */ SELECT $x$ -- NO $x$, $1; -- YES\n"),
    ("a.css", "a { b: url(//x/*NO); c: \"/* NO */\" } /* YES */\n// NO\n"),
    ("a.scss", "a { b: url(http://x/ NO) } // YES\n"),
    ("a.html", "<!-- YES -->\n<p title=\"<!-- NO -->\">it's // NO</p>\n<SCRIPT>let s = '<!-- NO -->'; // YES\n</SCRIPT><style>/* YES */</style><textarea><!-- NO --></textarea>\n"),
    ("a.vue", "<template><!-- YES --><a :b=\"'// NO'\"/>// NO</template>\n<script lang=\"ts\">\n// YES\nlet s = `/* NO */`</script><style lang=\"scss\">// YES\n</style>"),
    ("a.svelte", "{#if a > b}<a on:click={() => {\n// YES\n}}>{'<!-- NO -->'} // NO</a>{/if}<!-- YES -->"),
    ("a.proto", "option a = \"// NO\"; // YES\n"),
    ("a.c", "#error don't\nchar q = '\"'; /* YES */ char *s = \"\\\"// NO\";\n"),
    ("a.cpp", "auto s = R\"x(\n)\" // NO\n)x\"; int n = 1'000; // YES\n"),
    ("A.java", "String s = \"\"\"\n// NO\n\"\"\"; char c = '\\''; /** YES */\n"),
    ("a.kt", "val s = \"${f(\"// NO\")}\" + \"\"\"\\\n// NO\\\"\"\" /* /* */ YES */\nfun `it's`() {} // YES\n"),
    ("a.swift", "let s = #\"\" // NO\"# + \"\\(f(\"// NO\"))\" /// YES\n"),
    ("a.cs", "var s = @\"\"\"\n// NO\\\" + $\"{{{f(\"// NO\")}\" + $\"\"\"\n\" // NO\n\"\"\"; // YES\n"),
    ("a.rb", "=begin\nYES\n=end\ns = \"#{f(\"# NO\")}\" + %w[# NO] + ?' # YES\nt = <<~X # YES\n  # NO\nX\nu << v if w =~ /# NO'/ # YES\n__END__\n# NO\n"),
    ("a.php", "<p>it's // NO</p><!-- YES --><?php // YES ?> # NO\n<?php #[A('NO')]\n$s = <<<X\n  // NO\n  X; # YES\n"),
    ("a.prisma", "/// YES\nmodel A { b String @default(\"// NO\") }\n"),
    ("a.feature", "# YES\nFeature: it's # NO\n  \"\"\"\n  # NO\n  \"\"\"\n"),
    ("a.robot", "# YES\nAdds\n    [Documentation]    YES\n    Log    a#NO\n"),
    ("a.ps1", "<#\nYES\n#>\n$a = \"`\" # NO\" + 'it''s # NO' # YES\n$b = @\"\n\" # NO\n\"@\n# YES\n"),
    ("a.bat", "@REM YES\n:: YES\necho rem NO & rem YES\n"),
    ("a.j2", "{# YES #}\n# YES\na: it's #NO\n"),
    ("a.lua", "--[==[\n]] YES\n]==]\nlocal s = [[\n-- NO]] .. '-- NO' -- YES\n"),
    ("a.scala", "val s = \"\"\"\n// NO\\\"\"\" /* /* */ YES */\nval c = '\"' // YES\n"),
    ("a.groovy", "def s = '''\n// NO''' + \"${f(\"// NO\")}\" // YES\n"),
    ("a.ex", "@doc \"\"\"\nYES\n\"\"\"\ndef f, do: {?#, \"#{g(\"# NO\")}\"} # YES\n"),
    ("a.hs", "{- {- -} YES -}\nf' = a --> \"-- NO\" -- | YES\n"),
    ("a.zig", "const s =\n    \\\\ // NO\n; /// YES\n"),
    ("a.m", "NSString *s = @\"// NO\"; // YES\n% YES\n"),
    ("a.adb", "S : String := \"a\\\" & \"-- NO\" & T'Image (X); -- YES\n"),
    ("a.vhd", "if clk'event and s = \"-- NO\" then /* YES */ -- YES\n"),
    ("a.sv", "assign a = 1'b0; // YES\n$display(\"// NO\");\n"),
    ("CMakeLists.txt", "#[[\nYES\n]]\nset(A \"\n# NO\" [[# NO]]) # YES\n"),
    ("a.R", "s <- '# NO' #' YES\n"),
    ("a.xml", "<a b=\"NO\">it's <![CDATA[<!-- NO -->]]><!-- YES --></a>"),
    ("a.ML", "(* (* *) YES *) let s = \"(* NO *)\""),
    ("a.Semicolon", "(f \"; NO\") ; YES"),
    ("a.Percent", "f(\"% NO\"). % YES"),
    ("a.Apostrophe", "s = \"' NO\" ' YES"),
    ("a.Bang", "s = '! NO' ! YES"),
    ("run", "#!/usr/bin/env -S bash -e\n# YES\n"),
];

#[track_caller]
fn check(path: &str, sample: &str) {
    let text = sample.replace("YES", "@req Y-1").replace("NO", "@req N-1");
    assert_eq!(
        ids(&markers(path, &text)),
        vec!["Y-1"; sample.matches("YES").count()],
        "{path}: {sample}"
    );
}

// @req SCS-EXT-001
#[test]
fn markers_count_in_comments_alone() {
    SAMPLES.iter().for_each(|(path, sample)| check(path, sample));
}

// @req SCS-EXT-001
#[test]
fn sql_is_read_in_any_dialect() {
    for sample in [
        "CREATE FUNCTION f() RETURNS int AS $$\nBEGIN\n  -- YES\n  RETURN '-- NO';\nEND;\n$$;\n-- YES\n",
        "DO $a$ it's $a$;\n-- YES\nSELECT 'a';",
        "INSERT INTO t VALUES ('5\\'');\n-- YES\nINSERT INTO t VALUES ('x -- NO', \"a\\\"b\");\n-- YES\n",
        "SELECT 'dogs\\' bowls';\n-- YES\nSELECT 'x';\n",
        "# YES\nSELECT a #> b, 1 FROM #temp; # it's YES\n// YES\n",
        "x := $$plsql_unit;\n-- YES\ny := $$plsql_line;\n$IF $$debug $THEN\n-- YES\n$ELSIF $$trace $THEN",
        "SELECT q'[it's -- NO]', [O'Brien] FROM t; -- YES\nPROMPT it's\nREM YES\nSELECT 'a';",
        "/* a /* b */ it's YES */ SELECT 'a';",
        "/* see dir/* YES */ SELECT '/* NO', 1;",
        "{# YES #}\nCOPY t FROM stdin;\nit's -- NO\n\\.\n-- YES\nSELECT 'a';",
    ] {
        check("a.sql", sample);
    }
}

// @req SCS-EXT-001
#[test]
fn a_quote_within_a_string_does_not_end_it() {
    check("a.sh", "x=\"$(case $1 in a) echo \"it's\";; esac)\"\n# YES\necho 'a'\n");
    check("a.sh", "x=\"${y:-\"it's\"} `echo \"it's\"`\"\n# YES\necho 'a'\n");
    check("a.sh", "x=\"$(\n  # YES\n  echo '# NO'\n) # NO\"\n");
    check("a.sh", "cat <<'THE END' <<!\nit's # NO\nTHE END\n# NO\n!\n# YES\necho 'a'\n");
    check("a.cs", "var q = $@\"{d[\"k\"]} \"\"\n// NO\n\";\n// YES\nvar r = \"\";\n");
    check(
        "a.rb",
        "assert_match /can't/, text\n# YES\ndef f; 'a'; end\nW = /\n  ['a]\n/x\n# YES\n'b'\n",
    );
}

// @req SCS-EXT-001
#[test]
fn templates_have_comments_of_their_own() {
    check("a.blade.php", "{{-- YES --}}\n<p>{{ 'NO' }}</p>\n");
    check(
        "a.html",
        "{# YES #}<a {{!-- YES --}}>{{/* YES */}}<%# YES %>{% comment %} YES {% endcomment %} NO",
    );
    check("a.vue", "<template>{{!done && 'NO'}}</template>");
    check("a.yaml", "{# YES #}\na: 1\n");
}

// @req SCS-EXT-005
#[test]
fn every_language_has_a_sample() {
    for wanted in LANGUAGES {
        assert!(
            SAMPLES.iter().any(|(path, sample)| language(path, sample) == wanted),
            "{wanted:?}"
        );
    }
}

// @req SCS-EXT-005
#[test]
fn files_are_known_by_name_or_override() {
    let overrides = [("yaml.j2".to_owned(), Language::called("yaml").unwrap())];
    let name = |file| Language::of_file(file, &overrides).map_or("", |language| language.name);
    assert_eq!(
        [
            "api.Dockerfile",
            "Dockerfile.md",
            "makefile",
            "A.SQL",
            "a.yaml.j2",
            "a.j2",
            "a.md",
            "a.json"
        ]
        .map(name),
        ["Dockerfile", "", "Makefile", "SQL", "YAML", "Jinja", "", ""]
    );
}

// @req SCS-EXT-001
#[test]
fn half_typed_code_keeps_its_annotations() {
    check("a.rs", "// YES\nfn f( {\n  let x =\n// YES\nfn g() { \"// NO\" }\n");
    check("a.rs", "fn f() { let s = \"abc;\n}\n// YES\nfn g() {}\n");
    check("a.ts", "function f( {\n  const s = 'abc\n// YES\nlet t = \"// NO\";\n");
    check("a.ts", "const s = `abc\n// YES\nfunction g() {}\n");
    check("a.py", "def f(:\n    x = [1,\n# YES\ndef g():\n    \"\"\"YES\"\"\"\n    s = '# NO'\n");
    check("a.go", "package a\nfunc f( {\n\tx := \"abc\n// YES\nfunc g() {}\n");
    check("a.dart", "void f( {\n  var s = 'abc\n/// YES\nvoid g() {}\n");
    check("a.sh", "echo \"abc\n# YES\n");
}

// @req SCS-EXT-006
#[test]
fn deep_nesting_needs_no_deep_stack() {
    check("a.py", &format!("x = {}1\n# YES\n", "1 + ".repeat(20_000)));
    check("a.js", &format!("x = {}/* YES */{}", "[".repeat(20_000), "]".repeat(20_000)));
    check("a.kt", &format!("{}\n// YES\n", "\"${".repeat(20_000)));
}

// @req SCS-EXT-006
#[test]
fn a_parse_past_its_deadline_stops_and_spoils_no_later_one() {
    let text = format!("// @req A-1\n{}", "fn f() {}\n".repeat(5_000));
    let file = |deadlines| {
        Extraction::new(
            language("a.rs", ""),
            AnnotationType::Impl,
            &MARKERS,
            &text,
            true,
            deadlines,
        )
    };
    let late_parse = file(Deadlines { parse: Instant::now(), ..unhurried() });
    assert!(late_parse.outline().is_unparsed);
    assert_eq!(ids(&whole(&late_parse).unwrap()), ["A-1"]);
    assert_eq!(whole(&file(Deadlines { all: Instant::now(), ..unhurried() })), Err(TooSlow));
    check("a.rs", "// YES\nfn g() {}\n");
}
