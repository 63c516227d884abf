use proptest::prelude::*;

use super::*;
use crate::model::EntryKind;
use crate::model::EntryKind::{Requirement, Task};
use crate::testing::seeded;

/// One line for each entry, then one for each warning; or else the errors.
fn outcome(kind: EntryKind, bytes: &[u8]) -> Vec<String> {
    let Parsed { entries, errors, warnings, remarks, .. } =
        read("f", bytes, Origin::new(kind, Selection::Included)).parsed;
    let parsed = Parsed { entries, warnings, remarks, ..Parsed::default() }.shared();
    let mut errors = [duplicates([&parsed].into_iter()), errors].concat();
    errors.sort_by_key(|error| error.line);
    if !errors.is_empty() {
        return errors.iter().map(|error| format!("error {error}")).collect();
    }
    let describe = |Entry { id, lines, body, .. }: &Entry| match body {
        Body::Requirement(body) => {
            format!("{lines:?} {id} {} {}|{}", body.kind(id), body.title, body.description)
        }
        Body::Task(TaskBody { references, title, status, assignee, .. }) => {
            let ids: Vec<_> = references.iter().map(|reference| reference.text.as_str()).collect();
            format!(
                "{lines:?} {id} {} {status} {title}|{}",
                ids.join(","),
                assignee.as_deref().unwrap_or("")
            )
        }
    };
    let spec = merge([&parsed], &Defaults::PLAIN);
    spec.entries
        .iter()
        .map(|entry| describe(entry))
        .chain(spec.warnings.iter().map(ToString::to_string))
        .collect()
}

#[track_caller]
fn check(kind: EntryKind, yaml: &str, expected: &[&str]) {
    assert_eq!(outcome(kind, yaml.as_bytes()), expected);
}

// @req SCS-SPEC-001
#[test]
fn entries_stand_in_any_layout() {
    let keyed = "title: Spec\nrequirements:\n  - id: A-1\n    title: T\n    text: D\n\n  # next\nowner: me\n";
    check(Requirement, keyed, &["3..=5 A-1 FR T|D"]);
    check(
        Requirement,
        "- {id: A-1, name: T, text: D}\n---\n- {id: A-2, header: U, text: E}\n",
        &["1..=1 A-1 FR T|D", "3..=3 A-2 FR U|E"],
    );
    check(Requirement, "Requirements:\n  A-1:\n    title: T\n    text: D\n", &["2..=4 A-1 FR T|D"]);
    check(Requirement, "A-1: {title: T, text: D}\n", &["1..=1 A-1 FR T|D"]);
    check(
        Requirement,
        "header: ''\ntext: |\n  First\n  Second\n",
        &["1..=4 f FR First|First\nSecond"],
    );
}

// @req SCS-SPEC-001
#[test]
fn anchors_merges_and_tags_are_followed() {
    let yaml = "base: &b {status: done, title: Shared}\ntasks:\n- <<: *b\n  id: !x T-1\n  title: Own\n  requirementId: A\n";
    check(Task, yaml, &["3..=6 T-1 A done Own|"]);
}

// @req SCS-SPEC-002
#[test]
fn ids_stay_as_typed() {
    let yaml = "- {id: 1.10, title: 1e3, text: true}\n- {id: 007, title: 0x1F, text: D}\n- {id: ' a ', title: T, text: D}\n";
    check(Requirement, yaml, &["1..=1 1.10 FR 1e3|true", "2..=2 007 FR 0x1F|D", "3..=3 a FR T|D"]);
    check(Requirement, "1.10: {title: T, text: D}\n", &["1..=1 1.10 FR T|D"]);
}

// @req SCS-SPEC-002
#[test]
fn keys_and_values_match_loosely() {
    let yaml = "- {ID: T-1, Requirement_Id: A, TITLE: T, status: In Progress, assignee: [a, b], size: {x: 1}}";
    check(Task, yaml, &["1..=1 T-1 A in_progress T|a, b"]);
}

// @req SCS-SPEC-002
#[test]
fn the_type_comes_from_the_field_or_else_the_id() {
    let entry = |id, kind| format!("- {{id: {id}, title: T, text: D, type: {kind}}}");
    check(Requirement, &entry("X-1", "Non-Functional"), &["1..=1 X-1 AR T|D"]);
    check(Requirement, &entry("AR-1", "functional"), &["1..=1 AR-1 FR T|D"]);
    check(Requirement, &entry("NFR.1", ""), &["1..=1 NFR.1 AR T|D"]);
    check(
        Requirement,
        &entry("ART-1", "epic"),
        &[
            "1..=1 ART-1 FR T|D",
            "f:1: ART-1: unknown type `epic`, taken as FR; expected one of: FR, AR",
        ],
    );
}

// @req SCS-SPEC-003
#[test]
fn what_is_merely_odd_is_a_warning() {
    check(Requirement, "", &["f: holds no requirements"]);
    check(Task, "tasks:\n", &["f: holds no tasks"]);
    check(Requirement, "- {id: A, title: T}", &["1..=1 A FR T|", "f:1: A: no description"]);
}

// @req SCS-SPEC-003
#[test]
fn all_errors_of_a_file_come_at_once() {
    let yaml = "tasks:\n- id: T-1\n  title: T\n  status: finito\n- id: T-1\n  requirementId: A\n  title: [x]\n  status: done\n- text\n";
    check(
        Task,
        yaml,
        &[
            "error f:4: T-1: unknown status `finito`; expected one of: open, in_progress, done",
            "error f:5: T-1: duplicate id; it is also at f:2",
            "error f:7: T-1: `title` must be text; put quotes around it",
            "error f:9: an entry must be a mapping, with keys such as `id` and `title`",
        ],
    );
}

// @req SCS-SPEC-003
#[test]
fn no_entry_is_lost_in_silence() {
    check(
        Requirement,
        "- id: A\n  title: T\n  id: B\n",
        &["error f:3: this entry: `id` is given twice; the first is on line 1"],
    );
    check(
        Requirement,
        "A: {title: T}\nA: {title: U}\n",
        &["error f:2: A: duplicate id; it is also at f:1"],
    );
    check(
        Requirement,
        "A: {id: B, title: T}\n",
        &["error f:1: this entry: its id `B` differs from its key `A`"],
    );
    check(Requirement, "- {id: A, text: D}", &["error f:1: A: `title` is missing"]);
    let misplaced =
        "error f:1: expected entries under `requirements:`, as a list or as a mapping by id";
    check(Requirement, "title: Spec\nreqs:\n- {id: A, title: T}\n", &[misplaced]);
}

// @req SCS-SPEC-003
#[test]
fn bad_yaml_names_its_line() {
    for yaml in [
        "- id: A\n  title: T\n\tx: 1\n",
        "- id: A\n\n  title: a: b\n",
        "- id: A\n\n  title: \u{1}\n",
    ] {
        let errors = outcome(Requirement, yaml.as_bytes());
        assert!(errors[0].starts_with("error f:3: invalid YAML"), "{errors:?}");
    }
}

// @req SCS-SPEC-003
#[test]
fn invisible_causes_are_named() {
    for (yaml, cause) in [
        ("- id: A\n\ttitle: T\n", "indent with spaces, not tabs"),
        ("- id:\u{a0}A\n  title: T\n", "line 1 has a no-break space"),
    ] {
        let errors = outcome(Requirement, yaml.as_bytes());
        assert!(errors[0].contains(cause), "{errors:?}");
    }
}

// @req SCS-SPEC-006
#[test]
fn limits_are_named() {
    let level = |n: usize| format!("a{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); 9].join(","));
    let laughs = format!("a0: &a0 x\n{}", (1..12).map(level).collect::<String>());
    let wide = format!("a: &a {}\nb: [{}]", "x".repeat(1 << 20), "*a,".repeat(100));
    for (yaml, limit) in [
        (laughs, "aliases expand"),
        (wide, "aliases expand"),
        ("[".repeat(100_000), "limit of 1000"),
        ("- ".repeat(200), "limit of 128"),
        ("- 1\n".repeat(2_500_001), "more values"),
    ] {
        let errors = outcome(Requirement, yaml.as_bytes());
        assert!(errors[0].starts_with("error f") && errors[0].contains(limit), "{errors:?}");
    }
}

// @req SCS-FILE-001
#[test]
fn only_our_kind_of_file_marks_a_project() {
    for ours in ["requirements: []", "- id: A", "A: {title: T}", "requirements:\n\t- broken"] {
        assert!(defines_requirements(ours.as_bytes()), "{ours}");
    }
    for theirs in ["dependencies:\n- name: redis", "- src: a.b\n  name: c", "collections: [a]", ""]
    {
        assert!(!defines_requirements(theirs.as_bytes()), "{theirs}");
    }
}

// @req SCS-SPEC-006
#[test]
fn arbitrary_input_gives_entries_or_a_message() {
    let pieces = [
        "- ",
        "id: ",
        "title: ",
        "createdAt: ",
        "requirements:",
        "\n",
        "  ",
        "&a ",
        "*a",
        "<<: ",
        "[",
        "]",
        "{",
        "}",
        ", ",
        "!t ",
        "!!int ",
        "1.10",
        "12:é",
        "? ",
        "|",
        "'",
        "\"",
        "---\n",
        "é",
        "2026-1-1 1:00+",
    ];
    let yaml = prop::collection::vec(prop::sample::select(pieces.to_vec()), 0..24)
        .prop_map(|pieces| pieces.concat().into_bytes());
    seeded(3000, prop_oneof![any::<Vec<u8>>(), yaml], |bytes| {
        assert!(!outcome(Requirement, &bytes).is_empty())
    });
}

// @req SCS-SPEC-007
#[test]
fn further_lists_are_read_or_named() {
    let yaml = "requirements:\n- id: A\n  title: T\n  text: D\n  children:\n  - {id: B, text: E}\n  links: [{id: A}]\nNon-Functional:\n- {id: C, title: U, text: F}\nmore:\n  risks:\n  - {id: R-1, title: V}\n  - {id: R-2, title: V}\n";
    let warning = "f:11: `risks` has 2 ids that no requirement has; if these are requirements, move them under `requirements:`";
    check(Requirement, yaml, &["2..=7 A FR T|D", "6..=7 B FR E|E", "9..=9 C FR U|F", warning]);
}

// @req SCS-SPEC-001
#[test]
fn json_may_spell_a_character_as_a_surrogate_pair() {
    check(
        Requirement,
        r#"[{"id": "A", "title": "\ud83d\uded2", "text": "\\ud83d\u00e9"}]"#,
        &["1..=1 A FR 🛒|\\ud83dé"],
    );
}

// @req SCS-SPEC-001
#[test]
fn a_task_has_any_number_of_requirements() {
    let yaml = "- {id: T-1, title: T, status: open}\n- {id: T-2, title: T, status: open, requirementIds: [A, B]}";
    check(Task, yaml, &["1..=1 T-1  open T|", "2..=2 T-2 A,B open T|"]);
}

// @req SCS-SPEC-007
#[test]
fn a_warning_for_many_entries_is_given_once() {
    let yaml: String = (1..=5).map(|number| format!("- {{id: A-{number}, title: T}}\n")).collect();
    assert_eq!(
        outcome(Requirement, yaml.as_bytes())[5..],
        ["f:1: A-1: no description (the first of 5 such entries)"]
    );
}

// @req SCS-SPEC-010
#[test]
fn candidates_go_by_the_words_of_their_paths() {
    let found = [
        "docs/SRS.md",
        "cFE_FunctionalRequirements.yaml",
        "docs/user-stories/a.md",
        "specs/007-test/spec.md",
        ".kiro/specs/templates/requirements.md",
        "web/.kiro/specs/a/requirements.md",
        "prd/email-template.md",
    ];
    let passed = [
        "README.md",
        "docs/inspection.md",
        "tests/spec.md",
        "examples/a/.kiro/specs/b/requirements.md",
        ".kiro/specs/_archived/a/requirements.md",
        "docs/spec-template.md",
        ".claude/commands/spec.md",
        ".specify/templates/spec-template.md",
        "_bmad/bmm/workflows/create-prd/step-01.md",
    ];
    assert_eq!(found.map(discovery::is_candidate), found.map(|_| true));
    assert_eq!(passed.map(discovery::is_candidate), passed.map(|_| false));
}
