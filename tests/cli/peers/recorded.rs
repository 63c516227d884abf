//! Compares our verdicts with those that the real tools gave for the trees in `fixtures/peers`.
//!
//! With `SDD_REAL_TOOLS=1` and the tools on the path, these tests check the record too.

use serde::Deserialize;

use crate::support::*;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Record {
    /// The name and the version of the real tool.
    tool: String,
    /// The shell command that is the real tool's gate.
    theirs: String,
    /// The arguments of our gate.
    ours: String,
    edits: Vec<Edit>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Edit {
    name: String,
    /// The real tool's verdict after the edit.
    passes: bool,
    /// The reason why ours is the opposite.
    we_differ: Option<String>,
    file: String,
    /// Without this, `to` is the whole of a new file.
    from: Option<String>,
    to: String,
}

fn check(folder: &str) {
    let file = repository().join(format!("fixtures/peers/{folder}/verdicts.yaml"));
    let record: Record = serde_yaml::from_slice(&std::fs::read(file).unwrap()).unwrap();
    let mut faults = Vec::new();
    for Edit { name, passes, we_differ, file, from, to } in &record.edits {
        let project = Project::fixture(&format!("peers/{folder}/tree"));
        match from {
            Some(from) => project.edit(file, from, to),
            None => project.write(file, to),
        }
        let ours = project.command(&record.ours).output().unwrap();
        if ours.status.success() != (*passes != we_differ.is_some()) {
            faults
                .push(format!("{name}: ours is wrong\n{}", String::from_utf8_lossy(&ours.stderr)));
        }
        if std::env::var_os("SDD_REAL_TOOLS").is_some() {
            let theirs = project.program("sh").args(["-c", &record.theirs]).output().unwrap();
            if theirs.status.success() != *passes {
                faults.push(format!("{name}: {} now says otherwise", record.tool));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

// @req SCS-SELF-006, SCS-SPEC-033
#[test]
fn open_fast_trace_agrees() {
    check("openfasttrace");
}

// @req SCS-SELF-006, SCS-SPEC-035
#[test]
fn doorstop_agrees() {
    check("doorstop");
}

// @req SCS-SELF-006, SCS-SPEC-036
#[test]
fn strictdoc_agrees() {
    check("strictdoc");
}

// @req SCS-SELF-006, SCS-SPEC-038
#[test]
fn sphinx_needs_agrees() {
    check("sphinx-needs");
}
