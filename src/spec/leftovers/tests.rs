use crate::model::EntryKind;
use crate::spec::{Body, Defaults, Origin, Selection, SharedEntry, merge, read};

const PLAIN: &str = "docs/requirements.md";
const KIRO: &str = ".kiro/specs/pay/requirements.md";
const OPEN_SPEC: &str = "openspec/specs/cart/spec.md";
const SPEC_KIT: &str = "specs/001-cart/spec.md";
const TASKS: &str = "specs/001-cart/tasks.md";

fn merged(files: &[(&str, &str)]) -> merge::Spec {
    let kind = if files[0].0 == TASKS { EntryKind::Task } else { EntryKind::Requirement };
    let origin = Origin::new(kind, Selection::Included);
    let documents =
        files.iter().map(|(file, text)| read(file, text.as_bytes(), origin).parsed.shared());
    merge(&Vec::from_iter(documents), &Defaults::PLAIN)
}

/// Checks the local ids that `text` defines, and the lines that are unread.
#[track_caller]
fn check(file: &str, text: &str, ids: &str, unread: &[u32]) {
    let spec = merged(&[(file, text)]);
    let found: Vec<_> = spec.entries.iter().map(|entry| entry.local_id()).collect();
    let blind_spots = spec.warnings.iter().filter(|warning| warning.blind_spot.is_some());
    let lines: Vec<_> = blind_spots.filter_map(|warning| warning.line).collect();
    assert_eq!((found.join(" ").as_str(), &lines[..]), (ids, unread), "{text}");
}

#[track_caller]
fn only_message(file: &str, text: &str) -> String {
    let [warning] = &merged(&[(file, text)]).warnings[..] else { panic!("{text}") };
    warning.message.clone()
}

// @req SCS-SPEC-024
#[test]
fn a_line_whose_meaning_is_plain_is_read() {
    check(PLAIN, "##FR-1: A\n\n-**FR-2**: B\n\n•\u{a0}FR-3: C\n#hashtag\n", "FR-1 FR-2 FR-3", &[]);
    check(KIRO, "###\u{a0}Requirement 1\n\n1.WHEN a\n2.\u{a0}IF b\n", "1 1.1 1.2", &[]);
    check(OPEN_SPEC, "### Requirement: A\nx\n###Requirement: B\n", "a b", &[]);
    check(PLAIN, "- **USB-001**: It MUST show.\n- **USB-002**: Sleep\n", "USB-001 USB-002", &[]);
    check(PLAIN, "| ID | Text |\n|-|-|\n| TLS-01 | It shall encrypt. |\n", "TLS-01", &[]);
    check(PLAIN, "- FR-1: A\n## Version history\n- FR-2: It must keep 30.\n", "FR-1 FR-2", &[]);
    check(TASKS, "-[ ] T001 A\n- [✓] T002 B\n- [] T003 C\n", "T001 T002 T003", &[]);
    let is_done = |entry: &SharedEntry| matches!(&entry.body, Body::Task(task) if task.status.to_string() == "done");
    let tasks = merged(&[(TASKS, "- [✓] T001 A\n- [?] T002 B\n")]).entries;
    assert_eq!(tasks.iter().map(is_done).collect::<Vec<_>>(), [true, false]);
}

// @req SCS-SPEC-024, SCS-DRIFT-006
#[test]
fn a_mended_line_is_no_drift_for_a_released_lock() {
    let words = |text| merged(&[(PLAIN, text)]).entries[0].as_requirement().unwrap().wording.words;
    let mended = "## FR-1: A\nSo.\n##FR-2: B\n";
    assert_eq!(merged(&[(PLAIN, mended)]).entries.len(), 2);
    // The backslash hides the heading from the mend too, as it was hidden from released versions.
    assert_eq!(words(mended), words("## FR-1: A\nSo.\n\\##FR-2: B\n"));
}

// @req SCS-SPEC-024
#[test]
fn an_id_where_a_definition_has_it_is_unread_unless_it_is_defined() {
    for line in [
        "### Refund - FR-2",
        "### [FR-2](#fr-2): Refund",
        "### FR 2: Refund",
        "- **FR-2/FR-3**: It MUST.",
        "- FR-2 the cart refunds",
        "- SC 001: Buyers smile",
        "| FR-2 | Refund |\n|-|-|\n| Text | x |",
        "`dsn~refund`",
        "r[cart.refund",
    ] {
        check(PLAIN, &format!("## FR-1: A\n## Other\n{line}\n"), "FR-1", &[3]);
    }
    let files =
        [(PLAIN, "## FR-1: A\n## Changes to FR-2\nIt MUST too.\n"), ("prd.md", "## FR-2: B\n")];
    assert_eq!(merged(&files).warnings, []);
    let swallowed = "requirements:\n- id: FR-1\n  title: A\n  text: |\n    So.\n    - id: FR-2\n";
    check("requirements.yaml", swallowed, "FR-1", &[6]);
    check("a.sdoc", "[REQUIREMENT]\nUID: A\n\n[Requirement]\nUID: B\n", "A", &[5]);
}

// @req SCS-SPEC-024
#[test]
fn a_line_shaped_like_its_neighbours_is_unread() {
    check(
        OPEN_SPEC,
        "### Requirement: A\n#### Requirment: B\n\n**Requirement: C**\n",
        "a",
        &[2, 4],
    );
    check(KIRO, "### 需求 1\n1. A\n2 B\n\n需求 2：C\n", "1 1.1", &[3, 5]);
    check(
        KIRO,
        "### Requirement 1\n1. A\n   1. Part\n   2. Part\n2. B\n    3. C\n",
        "1 1.1 1.2",
        &[6],
    );
    check(OPEN_SPEC, "### Requirement: A\n\n##x Requirement: B\n", "a", &[3]);
    check(PLAIN, "## A (SYS-1)\n\n`## B (SYS-2)\n", "SYS-1", &[3]);
    check(KIRO, "### Requirement 1\n1. It SHALL a\nx. IF b it SHALL c\n", "1 1.1", &[3]);
    check(SPEC_KIT, "### User Story 1 - A\n### User Stroy 2 - B\n", "US1", &[2]);
    check(
        PLAIN,
        "- FR-1: A\n- It should refund.\n- Note: we must hurry\n- (FR-2 was dropped)\n- ~~FR-3~~ gone\n",
        "FR-1",
        &[2],
    );
    check(PLAIN, "- FR-1: A\n- It MUST log (see FR-1).\n", "FR-1", &[2]);
    check(
        PLAIN,
        "## FR-1\n## Pay\nIt must.\n## FR-3\n## FR-XXX\nIt must.\n## FR-4\n## Notes\nWe must.\n## FR-5\n",
        "FR-1 FR-3 FR-4 FR-5",
        &[2, 5],
    );
    check(
        TASKS,
        "- [ ] T001 A\nT002 B\n\nx- [ ] 3. C\n\n- [ ] T004 `- [ ] ` D\n",
        "T001 T004",
        &[2, 4],
    );
    check(PLAIN, "**NFR-1**: A\n\n**N FR-2**: B\n", "NFR-1", &[3]);
    check(
        PLAIN,
        "| ID | Text |\n|-|-|\n| FR-1 | A |\n| | It must refund. |\n| Pay | |\n",
        "FR-1",
        &[4],
    );
    check(TASKS, "- [ ] T001 A\n- T002 B\n- [ 3. C\n- T001-T003 run at once\n", "T001", &[2, 3]);
}

// @req SCS-SPEC-024
#[test]
fn a_rule_outside_all_entries_is_unread_and_prose_is_not() {
    check(
        PLAIN,
        "## FR-1: A\nIt MUST.\n## Speed\nA page MUST load\nfast. It shall.\n\n- MUST log\n",
        "FR-1",
        &[4, 7],
    );
    check(KIRO, "### Requirement 1\n1. A\n## Speed\n1. It SHALL fly\n", "1 1.1", &[4]);
    for prose in [
        "We must hurry, and should.",
        "The words MUST, SHOULD and MAY are those of RFC 2119.",
        "Write \"It SHALL add\", with `MUST` or `SHALL`.",
        "These are the steps that shall run.",
        "MUST it refund?",
        "~~It MUST refund.~~",
        "It MUST round too, as FR-1 says.",
        "- MUST have",
        "- GPUは必須ではない",
        "## Glossary\n- Cart: what it MUST sum",
        "## Related\n- FR-9: Gone",
        "```\nIt MUST refund.\n```",
        "<!--\n## FR-2: B\n-->",
    ] {
        check(PLAIN, &format!("## FR-1: A\n## Notes\n{prose}\n"), "FR-1", &[]);
    }
}

// @req SCS-SPEC-024
#[test]
fn a_message_says_what_hides_the_line_and_how_much_more_there_is() {
    for (text, place) in [
        ("- FR-1: a\n\n```\ncode\n\n- FR-2: b\n", "a fence or comment"),
        ("- FR-1: a\n\n```sh\nx\n\n- FR-2: b\n\n```sh\ny\n```\n", "a fence or comment"),
        ("- FR-1: a\n\n<!-- note\n\n- FR-2: b\n", "a fence or comment"),
        ("## FR-1: a\n\n    - FR-2: b\n", "text that is indented"),
        ("- FR-1: a\n\n<details>\n- FR-2: b\n</details>", "HTML"),
    ] {
        assert!(
            only_message(PLAIN, text).starts_with(&format!("FR-2 stands in {place}")),
            "{text}"
        );
    }
    assert_eq!(
        only_message(PLAIN, "- It MUST sum.\n- It MUST round.\n- It MUST pay.\n"),
        "this looks like a requirement, but is not read as one (and 2 more such places below); if it is one, start it with an id, as in `FR-1: text`, or else mark it with `<!-- sdd-coverage: ignore -->`"
    );
}

// @req SCS-SPEC-024
#[test]
fn an_entry_that_is_joined_to_the_one_above_is_unread() {
    check(PLAIN, "| ID | Text |\n|-|-|\n| FR-1 | A | | FR-2 | It MUST. |\n", "FR-1", &[3]);
    check(PLAIN, "r[cart.a]\nIt sums. r[cart.b]\nIt pays.\n", "cart.a", &[2]);
    check(KIRO, "### Requirement 1\n1. It SHALL a 2. It SHALL b\n3. C\n", "1 1.1 1.3", &[2]);
    check(TASKS, "- [ ] T001 A - [ ] T002 B\n", "T001", &[1]);
    check(
        "a.sdoc",
        "[DOCUMENT]\nTITLE: D [REQUIREMENT]\nUID: A\n\n[REQUIREMENT]\nUID: B\n",
        "B",
        &[3],
    );
    check("a.csv", "ID,Title,Text\nR-1,A,\"B\nR-2,C,\"D, E\"\n", "R-1", &[2]);
    check("a.csv", "ID,Title,,ID,Title\nR-1,A,,R-2,B\n", "R-1", &[2]);
    check("a.csv", "ID,Title,Text\n1,A,\"B\n2,C,\"D\"\n", "1", &[2]);
    check("a.csv", "Area,ID,Text\nA,R-1,\"B\nA,R-2,\"D\"\n", "R-1", &[2]);
    check(
        "a.csv",
        "ID,Title,Text\n1,A,\"Up to\n10,000 rows, \"\"sorted\"\"\"\n2,C,D\n",
        "1 2",
        &[],
    );
    check(KIRO, "### Requirement 1\n1. It SHALL a\n   by OAuth 2. It SHALL b\n", "1 1.1", &[]);
    check("a.sdoc", "[REQUIREMENT]\nUID: A\n\n[REQUIREMENT] UID: B\n", "A", &[4]);
    check(KIRO, "### Requirement 1\n1. It SHALL a\n   and z. 2. It SHALL b\n", "1 1.1", &[3]);
    check("requirements.tsv", "#\tDescription\n1\tRun as a user\n", "", &[1]);
}

// @req SCS-SPEC-025
#[test]
fn a_marked_passage_defines_nothing_and_is_not_unread() {
    const MARK: &str = "<!-- sdd-coverage: ignore -->";
    for (text, ids, unread) in [
        (format!("{MARK}\nIt MUST\nsum.\n\nIt MUST pay.\n"), "FR-1", &[7][..]),
        (format!("It MUST\nsum. {MARK}\n"), "FR-1", &[]),
        (format!("{MARK}\n### Old\nIt MUST sum.\n- FR-2: B\n### FR-3: C\n"), "FR-1 FR-3", &[]),
        (format!("- FR-2: B {MARK}\n  - FR-3: C\n- FR-4: D\n"), "FR-1 FR-4", &[]),
        (format!("{MARK}\n{MARK}\n**FR-2**: B\n**FR-3**: C\n"), "FR-1 FR-3", &[]),
        (format!("| ID | Text |\n|-|-|\n| FR-2 | B {MARK} |\n| FR-3 | C |\n"), "FR-1 FR-3", &[]),
        (format!("{MARK}\n\n| ID | Text |\n|-|-|\n| FR-2 | B |\n\n- FR-3: C\n"), "FR-1 FR-3", &[]),
        (format!("| ID | Text |\n|-|-|\n{MARK}\n| | It MUST. |\n| FR-3 | C |\n"), "FR-1 FR-3", &[]),
        (format!("It MUST sum.\n{MARK}\n\n## FR-2: B\n"), "FR-1 FR-2", &[]),
        ("It MUST sum. <!--SDD-Coverage:ignore-->\n".into(), "FR-1", &[]),
        (format!("- FR-2: Write `{MARK}`\n"), "FR-1 FR-2", &[]),
        (format!("```\n{MARK}\n```\n- FR-2: B\n"), "FR-1 FR-2", &[]),
    ] {
        check(PLAIN, &format!("## FR-1: A\n## Notes\n{text}"), ids, unread);
    }
    assert_eq!(
        only_message(PLAIN, &format!("{MARK}\n# Shop\n- FR-1: A\n- FR-2: B\n")),
        "`sdd-coverage: ignore` leaves out FR-1, FR-2"
    );
    assert_eq!(
        only_message("a.csv", "ID,Title\nR-1,A\nR-2,B,sdd-coverage: ignore\n"),
        "`sdd-coverage: ignore` leaves out R-2"
    );
    check(PLAIN, &format!("- It MUST x\n  and y.\n  {MARK}\n- FR-2: B\n"), "FR-2", &[]);
    check(PLAIN, &format!("- FR-1: A\n\n  {MARK}\n\n- FR-2: B\n"), "FR-2", &[]);
    check("reqs/LICENSE.md", "In no event shall the authors be liable.\n", "", &[]);
    let yaml = "requirements:\n- {id: FR-1, title: A}\n# sdd-coverage: ignore\n- id: FR-2\n  title: B\n- {id: FR-3, title: C}\n# sdd-coverage: ignore\nnotes:\n- It MUST sum.\nmore: It MUST pay.\n";
    check("requirements.yaml", yaml, "FR-1 FR-3", &[10]);
    let sdoc = "[REQUIREMENT]\nUID: A\n\n[REQUIREMENT]\nSTATEMENT: It shall pay.\nCOMMENT: sdd-coverage: ignore\n\n[REQUIREMENT]\nUID: C\n";
    check("a.sdoc", sdoc, "A C", &[]);
    check("a.csv", "ID,Title,Note\nR-1,A,\n,It MUST pay.,sdd-coverage: ignore\n", "R-1", &[]);
}
