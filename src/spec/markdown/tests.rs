use proptest::prelude::*;

use crate::model::{EntryKind, TextFingerprint};
use crate::spec::*;
use crate::testing::seeded;

const DOCUMENT: &str = "docs/requirements.md";
const SPEC_KIT: &str = "specs/001-cart/spec.md";
const KIRO: &str = ".kiro/specs/pay/requirements.md";

fn spec(files: &[(&str, &str)]) -> merge::Spec {
    let kind =
        if files[0].0.ends_with("tasks.md") { EntryKind::Task } else { EntryKind::Requirement };
    let documents = files.iter().map(|(file, text)| {
        read(file, text.as_bytes(), Origin::new(kind, Selection::Found)).parsed.shared()
    });
    merge(&Vec::from_iter(documents), &Defaults::PLAIN)
}

/// Each entry as `line id title`, with its parents after `<` and its state or status in brackets;
/// then the warnings.
#[track_caller]
fn check(file: &str, text: &str, expected: &[&str]) {
    let merge::Spec { entries, warnings, .. } = spec(&[(file, text)]);
    let nodes = link(&entries, &[]).0;
    let describe = |(at, entry): (usize, &SharedEntry)| {
        let (title, links, state) = match &entry.body {
            Body::Requirement(body) => (
                &body.title,
                nodes[at].traits.parents.clone(),
                body.state.map(|state| state.to_string()),
            ),
            Body::Task(task) => (
                &task.title,
                task.references.iter().map(|reference| reference.text.clone()).collect(),
                Some(task.status.to_string()),
            ),
        };
        let links: String = links.iter().map(|link| format!(" <{link}")).collect();
        format!(
            "{} {} {title}{links}{}",
            entry.line(),
            entry.id,
            state.map_or(String::new(), |state| format!(" ({state})"))
        )
    };
    let found: Vec<_> = entries
        .iter()
        .enumerate()
        .map(describe)
        .chain(warnings.iter().map(ToString::to_string))
        .collect();
    assert_eq!(found, expected);
}

fn wordings(file: &str, text: &str) -> Vec<TextFingerprint> {
    let wording = |entry: &SharedEntry| {
        if let Body::Requirement(body) = &entry.body { body.wording } else { panic!() }
    };
    let wordings: Vec<_> = spec(&[(file, text)]).entries.iter().map(wording).collect();
    assert!(!wordings.is_empty(), "{text}");
    wordings
}

// @req SCS-SPEC-008
#[test]
fn an_id_may_lead_a_heading_item_paragraph_or_row() {
    let text = "## 3.1 REQ-1：Sum\n## Speed (NFR-1)\n## Others\n- **REQ-2** (new): It ships. Soon.\n- `REQ-3` Refund\n\n**REQ-4: Tax** It is due.\n**REQ-5**: Next\n\nID | Requirement\n--|--\nREQ-6 | It prints.\n\n| REQ-7 | Cut off |\n\nr[cart.sum+2]\nIt sums.\n\n## REQ-FLAT-CONFIG\nOne file.\n## Login\n**ID:** FR‑8\n";
    check(
        DOCUMENT,
        text,
        &[
            "1 REQ-1 Sum",
            "2 NFR-1 Speed",
            "4 REQ-2 It ships.",
            "5 REQ-3 Refund",
            "7 REQ-4 Tax",
            "8 REQ-5 Next",
            "12 REQ-6 It prints.",
            "14 REQ-7 Cut off",
            "16 cart.sum It sums.",
            "19 REQ-FLAT-CONFIG One file.",
            "21 FR-8 Login",
        ],
    );
}

// @req SCS-SPEC-008
#[test]
fn prose_examples_and_mentions_define_nothing() {
    let text = "- UTF-8: always\n- **S3**: storage\n- P1: urgent\n- P2: later\n- OAuth2: login\n- API-KEY: a header\n- [REQ-1](a.md): a link\n- REQ-2 and REQ-3 are done\n- REQ-4, REQ-5: both\n- REQ-XXX: a placeholder\n\nAs required by\n**REQ-6** it is so.\n\n```\n- REQ-7: x\n```\n<!--\n- REQ-8: x\n-->\n## Related\n- REQ-9: Title\n";
    check(DOCUMENT, text, &[]);
    check(DOCUMENT, "- R1: One\n- R2: Two\n", &["1 R1 One", "2 R2 Two"]);
}

// @req SCS-SPEC-008
#[test]
fn a_summary_yields_and_a_second_requirement_with_the_id_is_a_blind_spot() {
    check(
        DOCUMENT,
        "| ID | Title |\n|-|-|\n| FR-1 | Sum |\n\n- FR-1: Sum\n\n## FR-1: Sum the cart\n## x\n",
        &["7 FR-1 Sum the cart"],
    );
    let warnings = spec(&[
        ("prd/a.md", "- FR-1: It MUST send mail."),
        ("prd/b.md", "- FR-1: It MUST send texts."),
    ])
    .warnings;
    assert!(
        warnings[0].blind_spot.is_some()
            && warnings[0].message.starts_with("FR-1 is also at prd/a.md:1")
    );
}

// @req SCS-SPEC-008, SCS-COV-004
#[test]
fn labels_and_columns_give_parents_and_states() {
    let text = "## FR-1: A\n- FR-1.2: B\n## FR-2: C\n**Derives from:** [FR-1](a.md), FR-9 **Status:** Deprecated\n## ~~FR-3: D~~\n## FR-4: E (withdrawn)\n## FR-5: F (rejected orders)\n- An order\n  - Status: rejected\n## Table\n| ID | Text | Parent | Status |\n|-|-|-|-|\n| FR-6 | G | FR-1 | Obsolete |\n| FR-7 | ~~H~~ | | Draft |\n";
    check(
        DOCUMENT,
        text,
        &[
            "1 FR-1 A",
            "2 FR-1.2 B <FR-1",
            "3 FR-2 C <FR-1 <FR-9 (retired)",
            "5 FR-3 D (retired)",
            "6 FR-4 E (withdrawn) (retired)",
            "7 FR-5 F (rejected orders)",
            "13 FR-6 G <FR-1 (retired)",
            "14 FR-7 H (retired)",
        ],
    );
}

// @req SCS-SPEC-008
#[test]
fn a_file_may_be_one_requirement() {
    check(
        "specs/a.md",
        "---\ndoc_id: SPEC-1\ntitle: SPEC-1: Chat\nrelated:\n  prd: [PRD-1]\n  design: [DES-1]\n---\n- AC-1: x\n- **FR-1**: y\n",
        &["1 SPEC-1 Chat <PRD-1", "9 FR-1 y <SPEC-1"],
    );
    check("specs/a.md", "# Chat\n\nID: REQ-2\n", &["1 REQ-2 Chat"]);
    check("specs/REQ-003-chat.md", "# Chat\n\nIt chats.\n", &["1 REQ-003 Chat"]);
    check("specs/a.md", "---\nid: intro\n---\n# Chat\n", &[]);
}

// @req SCS-SPEC-015
#[test]
fn spec_kit_counts_its_requirements_alone() {
    let text = "### User Story 1 - Buy (Priority: P1)\n## Requirements\n- **FR-028f** (rev. 2): It MUST sum.\n- **SC-001**: Buyers smile.\n";
    check(
        SPEC_KIT,
        text,
        &[
            "1 001-cart/US1 Buy (Priority: P1) (informative)",
            "3 001-cart/FR-028f It MUST sum.",
            "4 001-cart/SC-001 Buyers smile. (informative)",
        ],
    );
    assert!(spec(&[(SPEC_KIT, "- It MUST sum.")]).warnings[0].blind_spot.is_some());
    check(
        "specs/001-cart/tasks.md",
        "- [X] T001 Sum (FR-001)\n- [ ] T001 Again\n",
        &[
            "1 001-cart/T001 Sum (FR-001) <T001 Sum (FR-001) (done)",
            "2 001-cart/T001~2 Again <T001 Again (open)",
        ],
    );
}

// @req SCS-SPEC-016
#[test]
fn kiro_numbers_its_criteria_in_any_language() {
    let text = "### 需求 2：Pay\n#### Criteria\n1. A\n   1. Inner\n3. B\n### 需求 3\nAs a buyer.\n\n3.1 C\n3.2 D\n### Phase 4\n1. E\n";
    check(
        KIRO,
        text,
        &[
            "1 pay/2 Pay",
            "3 pay/2.1 A <pay/2",
            "5 pay/2.3 B <pay/2",
            "6 pay/3 As a buyer.",
            "9 pay/3.1 C <pay/3",
            "10 pay/3.2 D <pay/3",
        ],
    );
    check(
        ".kiro/specs/pay/tasks.md",
        "- [-] 2. Charge\n  - _Requisitos: 2.1-2.3_\n  - [ ]* Test it\n",
        &["1 pay/T2 Charge <2. Charge <2.1-2.3 (in_progress)", "3 pay/T-test-it Test it (open)"],
    );
    check("docs/specs/auth/requirements.md", "- REQ-1: A\n", &["1 REQ-1 A"]);
}

// @req SCS-SPEC-016
#[test]
fn a_kiro_heading_one_level_deeper_keeps_its_own_criteria() {
    let text = "### Requirement 1\n1. A\n#### Requirement 2\n1. B\n";
    check(KIRO, text, &["1 pay/1 1", "2 pay/1.1 A <pay/1", "3 pay/2 2", "4 pay/2.1 B <pay/2"]);
}

// @req SCS-SPEC-008
#[test]
fn a_column_of_parents_before_the_ids_defines_nothing() {
    let text = "| Parent | ID | Description |\n|-|-|-|\n| FR-1 | FR-2 | B |\n| | FR-1 | A |\n";
    check(DOCUMENT, text, &["3 FR-2 B <FR-1", "4 FR-1 A"]);
}

// @req SCS-SPEC-017
#[test]
fn open_spec_and_packages_have_their_own_ids() {
    let file = "openspec/specs/shop/cart/spec.md";
    let warning = format!(
        "{file}:3: shop/cart/sum-it is also on line 1, and the two count as one; rename or remove one"
    );
    check(
        file,
        "### Requirement: Sum it!\n#### Scenario: Two\n### Requirement: Sum it\n",
        &["1 shop/cart/sum-it Sum it!", &warning],
    );
    let file = ".specs/pay/hooks/groups/a.md";
    let warning = format!(
        "{file}:1: AC-2 is listed under `criteria`, but no heading or item starts with it; write it, or take it off the list"
    );
    check(
        file,
        "---\ncriteria: [AC-1, AC-2]\n---\n- [~] **AC-1**: A\n",
        &["4 hooks/AC-1 A", &warning],
    );
}

// @req SCS-DRIFT-004, SCS-DRIFT-006
#[test]
fn only_what_is_required_is_fingerprinted() {
    let original = wordings(
        DOCUMENT,
        "- [ ] FR-1: It MUST add up the 合計金額 fast.\n  - Status: draft\n  - Even so\n",
    );
    for same in [
        "* [x] **FR-1** — It *MUST* add\r\n  up the 合計\r\n  金額 fast. ✅\r\n  1. Even <!-- hm --> so\r\n",
        "**FR-1: It MUST** add up the 合計金額 `fast`.\n\nEven so",
    ] {
        assert_eq!(wordings("prd.md", same), original, "{same}");
    }
    for other in [
        "- FR-1: It MUST add up the 合計金額 ~~fast~~.\n  - Even so",
        "- FR-1: It MUST add up the 合計金額 [fast](a.md).\n  - Even so",
        "- FR-1: It MUST add up the 合計金額 fast.\n  - ❌ Even so",
        "- FR-1: It MUST add up the 合計金額 fast.\n  - Even so\n\n  ![](a.png)",
        "- FR-1: It MUST add up the 合計金額 fast.\n  - Even so\n  - Owner: MUST sign",
        "- FR-1 (admins): It MUST add up the 合計金額 fast.\n  - Even so",
        "- FR-1: It MUST add up the 合計金額 fast.\n  - Even so\n  ```\n  x\n  ```",
    ] {
        assert_ne!(wordings(DOCUMENT, other), original, "{other}");
    }
    let [before, after] =
        ["B", "C"].map(|text| wordings(KIRO, &format!("### Requirement 1\n1. A\n2. {text}\n")));
    assert!(before[..2] == after[..2] && before[2] != after[2]);
}

// @req SCS-DRIFT-006
#[test]
fn what_a_person_reads_as_part_of_an_entry_is_fingerprinted() {
    for (text, from, to, is_drift) in [
        ("- FR-1: It MUST allow:\n- png files\n", "png", "exe", true),
        ("- FR-1: It MUST allow:\n\n| a |\n|-|\n| 77 |\n", "77", "99", true),
        ("- FR-1: It MUST allow:\n\n## Notes\n77\n", "77", "99", false),
        ("- FR-1: It MUST retry[^a].\n\n[^a]: At most 7 times\n[^b]: Or 8 times\n", "7", "9", true),
        (
            "- FR-1: It MUST retry[^a].\n\n[^a]: At most 7 times\n[^b]: Or 8 times\n",
            "8",
            "9",
            false,
        ),
        ("- FR-1: It MUST hold 10<sup>3</sup>.\n", "sup", "sub", true),
        ("## FR-1: A\n```\na:\n  b: 1\n```\n", "  b", "b", true),
        ("## FR-1: A\n```\na:\n  b: 1\n```\n", "  b", "    b", false),
        ("## FR-1: A\nIt MUST.\n\n- Estimate: 4\n- Tags: up to 5\n", "4", "6", false),
        ("## FR-1: A\nIt MUST.\n\n- Estimate: 4\n- Tags: up to 5\n", "5", "6", true),
        ("## FR-1: A\nIt MUST purge.\nowner: 4\n", "4", "6", false),
        ("## FR-1: A\nIt MUST purge by\ndate: after 4 days\n", "4", "6", true),
        ("- FR-1: It MUST[^a].\n\n[^a]: Under load.\n\n    Of 300.\n", "300", "9", true),
        ("| ID | Text | Resolution |\n|-|-|-|\n| FR-1 | A | 12 bit |\n", "12", "8", true),
        ("| ID | Text | Resolution |\n|-|-|-|\n| FR-1 | A | Open |\n", "Open", "Done", false),
    ] {
        let [before, after] =
            [text, &text.replace(from, to)].map(|text| wordings(DOCUMENT, text)[0].full);
        assert_eq!(before != after, is_drift, "{text} with {to}");
    }
}

// @req SCS-SPEC-006
#[test]
fn arbitrary_markdown_panics_no_reader() {
    let pieces = [
        "\n",
        "\n\n",
        "# ",
        "### ",
        "- ",
        "1. ",
        "  ",
        "> ",
        "[x] ",
        "**",
        "~~",
        "`",
        "_",
        "|",
        "|-|-|\n",
        "FR-1",
        "FR‑2",
        "AC-1",
        ": ",
        "：",
        "(",
        ")",
        "[",
        "]",
        "r[",
        "é",
        "需求 1",
        "Requirement 2",
        "User Story 1",
        "Parent:",
        "ID: ",
        "Status",
        "---\n",
        "```\n",
        "<br>",
        "<del>",
        "<!--",
        "(deprecated)",
        "2.1 ",
        ",",
    ];
    let text = prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..24)
        .prop_map(|pieces| pieces.concat());
    seeded(4000, text, |text| {
        for file in [
            DOCUMENT,
            "specs/FR-001.md",
            SPEC_KIT,
            KIRO,
            "specs/a/tasks.md",
            "openspec/specs/a/spec.md",
        ] {
            assert!(
                spec(&[(file, &text)])
                    .entries
                    .iter()
                    .all(|entry| entry.line() <= *entry.lines.end()),
                "{text}"
            );
        }
    });
}

// @req SCS-SPEC-008
#[test]
fn an_id_may_follow_a_tag_a_word_or_another_column() {
    check(
        DOCUMENT,
        "- [P1] **FR-1**: A\n### Requisito RF-2: B\n### C (FR-3, P1)\n# D\n| Text | ID |\n|-|-|\n| E | FR-4 |",
        &["1 FR-1 A", "2 RF-2 B", "3 FR-3 C", "7 FR-4 E"],
    );
}

// @req SCS-SPEC-008, SCS-COV-004
#[test]
fn what_is_said_of_other_things_retires_nothing() {
    check("specs/FR-002.md", "# Cache\n## Alternatives\nStatus: rejected\n", &["1 FR-002 Cache"]);
    check(
        DOCUMENT,
        "### FR-2: A\nThe order MUST be stored with:\n- Status: rejected\n",
        &["1 FR-2 A"],
    );
    let design = ("design-spec.md", "## Storage (FR-2)\nStatus: superseded\n");
    let found =
        spec(&[design, ("srs.md", "| ID | Requirement |\n|-|-|\n| FR-2 | Users can export. |")]);
    assert_eq!((found.entries[0].file.as_str(), found.warnings.len()), ("srs.md", 0));
}

// @req SCS-SPEC-016
#[test]
fn a_kiro_bug_fix_requires_what_should_happen() {
    check(
        ".kiro/specs/a/bugfix.md",
        "### Current Behavior (Defect)\n1.1 A\n### Expected\n2.1 B\n",
        &["2 a/1.1 A (informative)", "4 a/2.1 B"],
    );
}
