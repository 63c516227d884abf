//! On real code, a new annotation must land on its item and change nothing else.

use std::collections::BTreeMap;

use super::real_code::real_files;
use super::*;
use crate::model::Fingerprint;

const LARGEST_FILE: usize = 30 << 10;
const FILES_PER_LANGUAGE: usize = 25;
const UNITS_PER_FILE: usize = 2;

fn annotated(path: &str, text: &str, line: u32) -> Result<String, Obstacle> {
    let request = request(language(path, text), AnnotationType::Impl);
    Ok(request.annotate(text, &request.site(text, line)?, "@req NEW-1")?.text)
}

/// The seed of each choice is a hash of a name, so every run tries the same units.
// @req SCS-SUG-005
#[test]
fn each_unit_of_real_code_takes_an_annotation_and_keeps_its_fingerprint() {
    // For each language: the files tried, the units linked, and the units refused.
    let mut tallies = BTreeMap::<_, [usize; 3]>::new();
    let mut files = real_files();
    files.sort_by_cached_key(|entry| Fingerprint::of(entry.file_name().as_encoded_bytes()).0);
    for entry in files {
        let name = entry.file_name().to_string_lossy();
        let Some(language) = Language::of_file(&name, &[]).filter(|own| own.has_grammar()) else {
            continue;
        };
        let [tried, linked, refused] = tallies.entry(language.name).or_default();
        let is_wanted = |bytes: &Vec<u8>| bytes.len() < LARGEST_FILE && *tried < FILES_PER_LANGUAGE;
        let Some(bytes) = std::fs::read(entry.path()).ok().filter(is_wanted) else { continue };
        let text = decode(&bytes).text;
        let mut units = units(language, AnnotationType::Impl, &text);
        units.sort_by_cached_key(|unit| Fingerprint::of(&unit.name).0);
        *tried += usize::from(!units.is_empty());
        for unit in units.iter().take(UNITS_PER_FILE) {
            let place = format!("{}:{}", entry.path().display(), unit.lines.first_line);
            let Ok(new) = annotated(&name, &text, unit.lines.first_line)
                .inspect_err(|why| println!("{place}: {why}"))
            else {
                *refused += 1;
                continue;
            };
            *linked += 1;
            let others: String =
                new.split_inclusive('\n').filter(|line| !line.contains("NEW-1")).collect();
            assert_eq!(others, text, "{place}");
            let print = |text: &str| {
                file(&name, text).with_whole_parse(|own| own.fingerprint(0..text.len()))
            };
            assert_eq!(print(&new), print(&text), "{place}");
            let found = whole(&file(&name, &new)).unwrap();
            assert_eq!(ids(&found).iter().filter(|id| **id == "NEW-1").count(), 1, "{place}");
        }
    }
    println!("{tallies:?}");
    let [linked, refused] = [1, 2].map(|at| tallies.values().map(|tally| tally[at]).sum::<usize>());
    assert!(refused * 20 < linked, "{tallies:?}");
    if std::env::var_os("SDD_REAL_CODE").is_none() {
        for language in LANGUAGES.iter().filter(|own| own.has_grammar()) {
            assert!(tallies[language.name][1] > 0, "{}", language.name);
        }
    }
}

// @req SCS-SUG-005
#[test]
fn every_language_has_a_comment_that_its_lexer_reads() {
    for language in LANGUAGES {
        let request = request(language, AnnotationType::Impl);
        let takes_comment = |text: &str| {
            let site = request.site(text, 2);
            site.and_then(|site| request.annotate(text, &site, "@req A-1")).is_ok()
        };
        let samples = ["\nrun()\n", "<?php\nrun();\n", "\na: b\n", "\n<a/>\n"];
        assert!(samples.into_iter().any(takes_comment), "{}", language.name);
    }
}

// @req SCS-SUG-005
#[test]
fn the_comment_goes_below_the_docs_and_above_attributes_and_directives() {
    for (path, line, expected) in [
        ("a.rs", 4, "/// Adds.\n// @req NEW-1\n#[inline]\nfn a() {\n    b();\n}\n"),
        ("a.py", 4, "class C:\n\t# @req NEW-1\n\t@staticmethod\n\tdef a():\n\t\tpass\n"),
        ("a.py", 2, "#!/usr/bin/env python\n# @req NEW-1\ndef a(): pass\n"),
        (
            "a.ts",
            3,
            "/** Adds. */\n// @req NEW-1\n// eslint-disable-next-line\nexport const a = () => 1;\n",
        ),
        ("a.go", 4, "package a\n\n// @req NEW-1\n//go:noinline\nfunc a() {}\n"),
        ("a.c", 2, "/* Adds. */\n/* @req NEW-1 */\nint a(void) { return 1; }\n"),
        ("a.c", 1, "// @req NEW-1\nint a(void);\nint a(void) { return 1; }\n"),
        ("a.h", 2, "/* Adds. */\n/* @req NEW-1 */\nint a(void);\n"),
        ("Makefile", 4, "define A\nendef\n\n# @req NEW-1\nall: b\n"),
        ("a.j2", 3, "{{ a }}\n\n{# @req NEW-1 #}\n{% if b %}c{% endif %}\n"),
        ("a.html", 2, "<script type=\"module\" id=\"json\">\n// @req NEW-1\nrun();\n</script>\n"),
        ("a.php", 3, "<?php\n\n// @req NEW-1\nrun();\n"),
        ("a.sh", 2, "# @req NEW-1\na() {\n  b\n}\n"),
        ("a.vue", 2, "<script>\n// @req NEW-1\nfunction a() {}\n</script>\n"),
        ("a.vue", 2, "<template>\n  <!-- @req NEW-1 -->\n  <p>a</p>\n</template>\n"),
    ] {
        let text: String =
            expected.split_inclusive('\n').filter(|own| !own.contains("NEW-1")).collect();
        assert_eq!(annotated(path, &text, line).as_deref(), Ok(expected));
    }
}

// @req SCS-SUG-001
#[test]
fn no_block_starts_in_a_string_or_at_a_closer() {
    let long = "  x\n".repeat(70);
    for (path, text) in [
        ("a.ps1", format!("$a = @\"\n{long}\"@\n")),
        ("a.xml", format!("<?xml version=\"1.0\"?>\n<a>\n<![CDATA[\n{long}]]>\n</a>\n")),
    ] {
        for unit in units(language(path, &text), AnnotationType::Impl, &text) {
            assert!(annotated(path, &text, unit.lines.first_line).is_ok(), "{}", unit.name);
        }
    }
}

// @req SCS-SUG-005
#[test]
fn a_comment_that_could_do_harm_is_refused() {
    for (path, text, line, obstacle) in [
        ("a.py", "def a(): pass\n", 2, Obstacle::NoSuchLine),
        ("a.py", "import os\n\ndef a(): pass\n", 1, Obstacle::NoItem),
        ("a.php", "<?php function a() {\n  b();\n}\n", 2, Obstacle::SharedLine),
        ("a.xml", "<?xml version=\"1.0\"?>\n<a/>\n", 1, Obstacle::SharedLine),
        ("Dockerfile", "RUN a \\\n  b\n", 2, Obstacle::SharedLine),
        ("a.yaml", "run: |\n  a\n  b\n", 3, Obstacle::ChangesCode),
        ("a.yaml", "a: one\n  two\n", 2, Obstacle::ChangesCode),
        ("a.xml", "<a\n  b=\"1\"/>\n", 2, Obstacle::ChangesCode),
        ("a.xml", "<a b=\"1\n  2\"/>\n", 2, Obstacle::ChangesCode),
        ("a.vue", "<template>\n  <p>{{\n    a\n  }}</p>\n</template>\n", 3, Obstacle::ChangesCode),
        ("a.j2", "{% if a and\n   b %}x{% endif %}\n", 2, Obstacle::ChangesCode),
        ("a.tpl", "{{ if and .A\n  .B }}x{{ end }}\n", 2, Obstacle::ChangesCode),
        ("Makefile", "define HELP\nusage\nendef\n", 2, Obstacle::ChangesCode),
        ("a.css", "@charset \"utf-8\";\n", 1, Obstacle::ChangesCode),
        ("a.sh", "n=$((\n  1 + 2\n))\n", 2, Obstacle::ChangesCode),
        ("a.html", "<script type=\"importmap\">\n{}\n</script>\n", 2, Obstacle::ChangesCode),
        ("a.html", "{% comment %}\nold\n{% endcomment %}\n<p>a</p>\n", 1, Obstacle::ChangesCode),
        ("a.html", "<script TYPE=speculationrules>\n{}\n</script>\n", 2, Obstacle::ChangesCode),
        ("a.html", "<title>\n{{ a }}\n</title>\n", 2, Obstacle::ChangesCode),
        ("a.toml", "# @req A-1\na = 1\nb = 2\n", 3, Obstacle::ChangesMarkers),
    ] {
        assert_eq!(annotated(path, text, line), Err(obstacle), "{path}");
    }
    for (path, id) in [("A.java", r"A\u000a"), ("a.css", "A */ b /*"), ("a.xml", "A--1")] {
        let request = request(language(path, ""), AnnotationType::Impl);
        let site = request.site("class A {}\n", 1).unwrap();
        assert!(request.insert("class A {}\n", &site, &format!("@req {id}")).is_err(), "{path}");
    }
}
