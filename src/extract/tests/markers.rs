//! Which words follow a marker. A word that would count only if defined is written with a `?`.

use super::*;
use crate::reference::{Citation, Place, Resolver};

#[track_caller]
fn check(comment: &str, expected: &str) {
    let words = [
        "FR-1",
        "FR-2",
        "FR-3",
        "FR-4",
        "FR-9",
        "notes",
        "see",
        "or",
        "3",
        "1.10",
        "ID",
        "well-known",
        "SCD-XXX-001",
    ];
    let [none, all] = [&[][..], &words].map(|ids| Resolver::new(ids.iter().map(|&id| (id, None))));
    let list = |marker: &Marker| {
        let [sure, possible] =
            [&none, &all].map(|resolver| resolver.citations(&marker.reference, Place::default()));
        let word = |citation: &Citation| {
            format!("{}{}", citation.id, if sure.contains(citation) { "" } else { "?" })
        };
        possible.iter().map(word).collect::<Vec<_>>().join(" ")
    };
    let lists: Vec<_> = markers("a.rs", comment).iter().map(list).collect();
    assert_eq!(lists.join(" | "), expected, "{comment}");
}

// @req SCS-EXT-002
#[test]
fn markers_have_several_spellings() {
    for comment in [
        "//@req: FR-1",
        "/* @req(FR-1)*/",
        "// Limits — @req FR-1.",
        "// @req\tFR-1 - prose (ADR-7)",
        "// TODO: @req FR-1",
    ] {
        check(comment, "FR-1");
    }
    check("// @requires FR-1\n// @Req(FR-1)\n// bob@req FR-1\n// @req\n// FR-1", "");
}

// @req SCS-EXT-002
#[test]
fn an_undefined_word_needs_the_place_and_shape_of_an_id() {
    check("// @req FR-1, FR-2,FR-3 FR-4 notes; FR-5", "FR-1 FR-2 FR-3 FR-4? notes? FR-5?");
    check("// @req FR-1 FR-2 @req FR-3 see @req FR-4", "FR-1 FR-2? | FR-3 see? | FR-4?");
    check("// the sample has @req FR-9", "FR-9?");
    check(
        "// @req SR.AB.1.1, REQ-AUTOFIX, a/b_2, ТР-1, आवश्यक-१",
        "SR.AB.1.1 REQ-AUTOFIX a/b_2 ТР-1 आवश्यक-१",
    );
    check("// @req SCD-XXX-001, 1.10, ID, well-known", "SCD-XXX-001? 1.10? ID? well-known?");
}

// @req SCS-EXT-002
#[test]
fn examples_do_not_count() {
    check("// `@req A-1`, ``a ` @req A-2``, \"// @req A-3\", “@req A-4”", "");
    check(
        "// `x` @req A-1 `y`\n// a 5\" disk: @req A-2, or 3\"\n// one ` tick: @req A-3",
        "A-1 | A-2 or? 3? | A-3",
    );
    check("/// ```text\n/// @req A-1\n/// ```\n/// @req A-2\nfn f() {}", "A-2");
    check("/*\n * ~~~\n * @req A-1\n * ~~~\n */\n// ~~~~~~~~\n// @req A-2\n// ~~~~~~~~", "A-2");
    check("// ```\n// @req A-1\n\n// @req A-2", "A-2");
}
