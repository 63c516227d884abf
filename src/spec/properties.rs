//! Two properties of generated documents in every text format: a slip never lowers the count in
//! silence, and a change of any word of an entry changes its fingerprint.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{Defaults, Origin, Selection, merge, read};
use crate::model::{EntryKind, Fingerprint};
use crate::testing::seeded;

/// A document is its head, its entries with a separator between them, and its tail. In an entry,
/// `{n}` is its number and each `{w}` is a word.
#[derive(Clone, Debug)]
struct Template {
    file: &'static str,
    head: &'static str,
    entry: &'static str,
    separator: &'static str,
    tail: &'static str,
}

const fn lines(file: &'static str, head: &'static str, entry: &'static str) -> Template {
    Template { file, head, entry, separator: "", tail: "" }
}

const MARKDOWN: &str = "docs/requirements.md";
const DOORSTOP: &str = "reqs/REQ001.yml";
const REQIF_OBJECT: &str = "<SPEC-OBJECT IDENTIFIER=\"o{n}\" LONG-NAME=\"{w}\"><VALUES>\n<ATTRIBUTE-VALUE-STRING THE-VALUE=\"It shall {w} {w}.\"><DEFINITION><R>ReqIF.Text</R></DEFINITION></ATTRIBUTE-VALUE-STRING>\n<ATTRIBUTE-VALUE-STRING THE-VALUE=\"{w}\"><DEFINITION><R>Limit</R></DEFINITION></ATTRIBUTE-VALUE-STRING>\n</VALUES></SPEC-OBJECT>\n";

#[rustfmt::skip]
const TEMPLATES: &[Template] = &[
    lines(MARKDOWN, "# Shop\n\n", "## FR-00{n}: {w} {w}\n\nIt MUST {w} {w}.\n\n- {w}\n\n"),
    lines(MARKDOWN, "# Shop\n\n", "### {w} (SYS-{n})\nIt shall [{w}](https://example.com/{w}).\n\n"),
    lines(MARKDOWN, "# Shop\n\n", "- **FR-{n}**: It MUST {w} {w}.\n  - Limit: {w}\n"),
    lines(MARKDOWN, "# Shop\n\n", "{n}. REQ-CART-00{n}: It must {w}\n   and {w}.\n"),
    lines(MARKDOWN, "# Shop\n\n", "**NFR-{n}**: It MUST {w} `{w}`.\n\n"),
    lines(MARKDOWN, "| ID | Requirement | Limit |\n|---|---|---|\n", "| FR-{n} | It MUST {w}. | {w} |\n"),
    lines(MARKDOWN, "# Shop\n\n", "r[cart.rule{n}]\nIt MUST {w} {w}.\n\n"),
    lines(MARKDOWN, "# Shop\n\n", "> web[cart.rule{n}+2]\n> It MUST {w} {w}.\n\n"),
    lines(MARKDOWN, "# Shop\n\n", "## {w}\n`dsn~rule{n}~1`\n\nIt shall {w}.\n\nNeeds: impl\n\n"),
    lines("specs/001-cart/spec.md", "## Requirements\n\n", "- **FR-00{n}**: System MUST {w} {w}\n"),
    lines(".kiro/specs/pay/requirements.md", "## Requirements\n\n", "### Requirement {n}: {w}\n\n#### Acceptance Criteria\n\n1. WHEN {w} THEN it SHALL {w}\n2. IF {w} THEN it SHALL {w}\n\n"),
    lines("openspec/specs/cart/spec.md", "## Requirements\n\n", "### Requirement: Rule {n}\nIt SHALL {w}.\n\n#### Scenario: {w}\n- **WHEN** {w}\n\n"),
    lines("openspec/changes/tax/specs/cart/spec.md", "## ADDED Requirements\n\n", "### Requirement: Rule {n}\nIt SHALL {w}.\n\n#### Scenario: {w}\n- **WHEN** {w}\n\n"),
    lines(".planning/REQUIREMENTS.md", "## v1 Requirements\n\n", "- [ ] **CART-0{n}**: User can {w} and {w}\n"),
    lines("_bmad-output/planning-artifacts/epics.md", "## Inventory\n\n", "- NFR{n}: It MUST {w} {w}.\n"),
    lines("docs/prd.txt", "Shop\n\n", "2.{n} {w} (FR-00{n})\nIt MUST {w}.\n    • {w}\n\n"),
    lines(".specs/pay/groups/a.md", "# Pay\n\n", "- [ ] **AC-{n}**: It MUST {w} {w}.\n"),
    lines("requirements.yaml", "requirements:\n", "  - id: FR-{n}\n    title: {w}\n    limit: [{w}, {w}]\n    description: >\n      It MUST {w}.\n"),
    Template { separator: ",\n", tail: "\n]}\n", ..lines("requirements.json", "{\"requirements\": [\n", "{\"id\": \"FR-{n}\", \"title\": \"{w}\", \"description\": \"It MUST {w}.\", \"limit\": \"{w}\"}") },
    lines("requirements.csv", "ID,Title,Description,Limit\n", "FR-{n},{w},It MUST {w}.,{w}\n"),
    lines("shop.sdoc", "[DOCUMENT]\nTITLE: Shop\n\n", "[REQUIREMENT]\nUID: FR-{n}\nTITLE: {w}\nSTATEMENT: It shall {w}.\nRATIONALE: {w}\nRELATIONS:\n- TYPE: Parent\n  VALUE: SYS-1\n  ROLE: {w}\n\n"),
    Template { tail: "</REQ-IF>\n", ..lines("shop.reqif", "<REQ-IF>\n", REQIF_OBJECT) },
    Template { separator: ",\n", tail: "\n}}}}\n", ..lines("needs.json", "{\"current_version\": \"1\", \"versions\": {\"1\": {\"needs\": {\n", "\"R_{n}\": {\"id\": \"R_{n}\", \"type\": \"req\", \"title\": \"{w}\", \"content\": \"It shall {w}.\"}") },
    lines("docs/shop.rst", "Shop\n====\n\n", ".. req:: {w} {w}\n   :id: R_{n}\n   :limit: {w}\n      {w}\n\n   It shall {w}.\n\n"),
    lines("docs/shop.md", "# Shop\n\n", "```{req} {w}\n:id: R_{n}\n:limit: {w}\n\nIt shall {w}.\n```\n\n"),
    lines("docs/shop.md", "# Shop\n\n", "## {w}\n**UID**: FR-{n}\n**Limit**: {w}\n\nIt shall {w}.\n\n"),
    // In the remaining formats, a file is one entry.
    lines("specs/chat.md", "---\nid: SPEC-1\ntitle: {w}\nlimit: {w}\n---\nIt MUST {w}.\n", ""),
    lines("reqs/KET-1.req", "Name: {w}\nType: requirement\nDescription: It shall {w}\n {w}.\nRationale: {w}\n", ""),
    lines(DOORSTOP, "active: true\nheader: {w}\nlimit: {w}\ntext: |\n  It shall {w}.\n", ""),
    lines("spec/req/a.yml", "enabled-by: true\nlinks: []\nrationale: {w}\nrequirement-type: functional\ntext: |\n  It shall {w}.\ntype: requirement\n", ""),
];
const WORDS: [&str; 8] = ["sum", "round", "ship", "café", "refund", "print", "200", "store"];

fn generated(template: &Template, entries: usize, words: &[&str]) -> String {
    let entries: Vec<_> =
        (1..=entries).map(|n| template.entry.replace("{n}", &n.to_string())).collect();
    let text = [template.head, &entries.join(template.separator), template.tail].concat();
    let mut pieces = text.split("{w}");
    let first = pieces.next().unwrap().to_owned();
    // The letter keeps two entries from having the same text, in which case one can go without
    // loss.
    let words = words.iter().zip('a'..);
    pieces
        .zip(words)
        .fold(first, |text, (piece, (word, letter))| format!("{text}{word}{letter}{piece}"))
}

struct Outcome {
    prints: Vec<(String, Fingerprint)>,
    defining_lines: Vec<usize>,
    /// The document is refused, or something in it is unread.
    is_reported: bool,
}

fn outcome(file: &str, text: &str) -> Outcome {
    let tool_config = (file == DOORSTOP).then_some(".doorstop.yml");
    let origin = Origin { tool_config, ..Origin::new(EntryKind::Requirement, Selection::Included) };
    let parsed = read(file, text.as_bytes(), origin).parsed.shared();
    let has_errors =
        !parsed.errors.is_empty() || !super::duplicates([&parsed].into_iter()).is_empty();
    let spec = merge([&parsed], &Defaults::PLAIN);
    let print =
        |entry: &super::Entry| (entry.id.clone(), entry.as_requirement().unwrap().wording.full);
    Outcome {
        prints: spec.entries.iter().map(|entry| print(entry)).collect(),
        defining_lines: spec.entries.iter().map(|entry| entry.line() as usize - 1).collect(),
        is_reported: has_errors || spec.warnings.iter().any(|warning| warning.blind_spot.is_some()),
    }
}

fn documents() -> impl Strategy<Value = (Template, usize, Vec<&'static str>)> {
    (select(TEMPLATES), 2..5usize, prop::collection::vec(select(&WORDS[..]), 24))
}

/// What fingers do to one line.
#[derive(Clone, Debug)]
enum Slip {
    Drop(Index),
    Add(Index, char),
    Replace(Index, char),
    Swap(Index),
    Before(&'static str),
    JoinToLineAbove,
    LowerCase,
}

fn slips() -> impl Strategy<Value = Slip> {
    let key =
        || select(&[' ', '\u{a0}', 'x', '-', '_', '.', ':', ';', '*', '#', '`', '1', '–'][..]);
    let place = any::<Index>;
    prop_oneof![
        3 => place().prop_map(Slip::Drop),
        3 => (place(), key()).prop_map(|(at, key)| Slip::Add(at, key)),
        3 => (place(), key()).prop_map(|(at, key)| Slip::Replace(at, key)),
        2 => place().prop_map(Slip::Swap),
        2 => select(&["  ", "    ", "\t", "> ", "```\n", "<!-- ", "<div>\n"][..]).prop_map(Slip::Before),
        1 => Just(Slip::JoinToLineAbove),
        1 => Just(Slip::LowerCase),
    ]
}

fn slipped(text: &str, line: usize, slip: &Slip) -> String {
    /// The markup and the id are at the start of a line.
    const REACH: usize = 20;
    let mut lines: Vec<_> = text.split_inclusive('\n').map(String::from).collect();
    let mut keys: Vec<_> = lines[line].trim_end().chars().collect();
    let reach = keys.len().clamp(1, REACH);
    match slip {
        _ if keys.len() < 2 => {}
        Slip::Drop(at) => drop(keys.remove(at.index(reach))),
        Slip::Add(at, key) => keys.insert(at.index(reach), *key),
        Slip::Replace(at, key) => keys[at.index(reach)] = *key,
        Slip::Swap(at) => keys.swap(at.index(reach - 1), at.index(reach - 1) + 1),
        Slip::Before(text) => drop(keys.splice(..0, text.chars())),
        Slip::JoinToLineAbove => drop(lines[line.saturating_sub(1)].pop()),
        Slip::LowerCase => keys.iter_mut().take(reach).for_each(char::make_ascii_lowercase),
    }
    lines[line] = keys.into_iter().chain(['\n']).collect();
    lines.concat()
}

// @req SCS-SPEC-024
#[test]
fn a_slip_never_lowers_the_count_in_silence() {
    seeded(
        3000,
        (documents(), any::<Index>(), 0..2usize, slips()),
        |((template, entries, words), entry, below, slip)| {
            let text = generated(&template, entries, &words);
            let before = outcome(template.file, &text);
            assert!(!before.prints.is_empty() && !before.is_reported, "{text}");
            // The id may be on the line below the first.
            let line = (entry.get(&before.defining_lines) + below).min(text.lines().count() - 1);
            let text = slipped(&text, line, &slip);
            let after = outcome(template.file, &text);
            // Outside Markdown, a `#` before a line is no slip: it makes a comment.
            let is_comment = !template.file.ends_with(".md")
                && text.lines().any(|line| line.trim_start().starts_with('#'));
            assert!(
                after.prints.len() >= before.prints.len() || after.is_reported || is_comment,
                "{text}"
            );
        },
    );
}

// @req SCS-DRIFT-006
#[test]
fn a_change_of_any_word_changes_one_fingerprint() {
    seeded(1500, (documents(), any::<Index>()), |((template, entries, mut words), which)| {
        let text = generated(&template, entries, &words);
        let count =
            template.head.matches("{w}").count() + template.entry.matches("{w}").count() * entries;
        words[which.index(count)] = "other";
        let [before, after] = [&text, &generated(&template, entries, &words)]
            .map(|text| outcome(template.file, text).prints);
        let changed =
            before.iter().zip(&after).filter(|(old, new)| old.0 == new.0 && old.1 != new.1);
        assert_eq!((changed.count(), after.len()), (1, before.len()), "{text}\n{words:?}");
    });
}
