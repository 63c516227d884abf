//! Tells a YAML file of requirements from other YAML files.

use std::borrow::Cow;

use super::layout::{
    DESCRIPTION_KEYS, TITLE_KEYS, has_key, has_words, id_of, lists_requirements, names_requirements,
};
use super::tree::{self, Node};
use crate::model::{EntryKind, Vocabulary, id};
use crate::spec::entry::is_normative;
use crate::text::{decode, loose};

/// Whether a file called `requirements.yaml` really lists requirements. Helm and Ansible also have
/// files of that name, which do not.
// @req SCS-FILE-001
pub fn defines_requirements(bytes: &[u8]) -> bool {
    let text = decode(bytes).text;
    match tree::parse("", &text) {
        Ok(documents) => documents.iter().any(may_be_ours),
        // Judge broken YAML by its lines. A fixture that is broken on purpose is still a project.
        Err(_) => {
            text.lines().any(|line| line.starts_with("requirements:") || line.starts_with("- id:"))
        }
    }
}

fn may_be_ours(document: &Node) -> bool {
    let pairs = document.pairs().unwrap_or_default();
    has_key(document, &[EntryKind::Requirement.as_str()])
        || pairs.iter().any(|(key, value)| lists_requirements(key, value))
        || pairs.iter().any(|(_, entry)| has_key(entry, &["id", "title"]))
        || document.items().iter().any(|entry| has_key(entry, &["id"]))
}

/// Whether a YAML file that no option names holds requirements. This is stricter than
/// `defines_requirements`, so that an API contract or a list of packages does not pass.
// @req SCS-SPEC-010
pub fn recognises(text: &str) -> bool {
    match tree::parse("", &tree::join_surrogates(text).map_or(text.into(), Cow::Owned)) {
        Ok(documents) => documents.iter().any(is_evidently_ours),
        Err(_) => is_ours_but_broken(text),
    }
}

fn is_evidently_ours(document: &Node) -> bool {
    let is_requirement = |entry: &Node| {
        let has_description = has_key(entry, DESCRIPTION_KEYS);
        has_words(entry)
            && id_of(entry).is_some_and(|id| {
                is_id_of_requirement(id, has_description) || is_normative(&entry.flattened())
            })
    };
    let pairs = document.pairs().unwrap_or_default();
    let is_by_id = || pairs.iter().all(|(key, _)| key.text().is_some_and(is_key_of_requirement));
    pairs.iter().any(|(key, value)| lists_requirements(key, value))
        || document.items().iter().any(is_requirement)
        || (is_by_id() && pairs.iter().any(|(_, entry)| has_words(entry)))
}

/// As `is_evidently_ours`, for a text that cannot be parsed. A file that is not recognised is
/// dropped with no warning. So this asks for less, and does not care where a key stands.
// @req SCS-SPEC-011
fn is_ours_but_broken(text: &str) -> bool {
    let has = |names: &[&str]| seeming_pairs(text).any(|(key, _)| names.contains(&&*loose(key)));
    let has_description = has(DESCRIPTION_KEYS);
    let has_ids = has(&["id"]);
    let has_entries = has_ids || has(&["title"]);
    let has_words = has_description || has(TITLE_KEYS);
    let is_sign = |(key, value)| {
        (loose(key) == "id" && is_id_of_requirement(value, has_description))
            || (has_entries && names_requirements(key))
            || (has_words && is_key_of_requirement(key))
    };
    seeming_pairs(text).any(is_sign) || (has_ids && is_normative(text))
}

/// The first two words of each line, and after each bracket or comma. So `- id: A-1`, `{"id":"A-1"`
/// and the slip `id A-1` all give `id` and `A-1`.
fn seeming_pairs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split(['\n', ',', '{', '}', '[', ']']).filter_map(|piece| {
        let words = piece.split(|c: char| c.is_whitespace() || ":\"'".contains(c));
        let mut words = words.filter(|word| !matches!(*word, "" | "-"));
        let (key, value) = (words.next()?, words.next());
        // A word by itself is a value, as in `[SW-1, SW-2]`, unless it is our key without its colon.
        let is_key = value.is_some() || piece.contains(':') || key == "requirements";
        is_key.then(|| (key, value.unwrap_or_default()))
    })
}

/// Whether a key such as `SW-1` is the id of a requirement. Only capitals count, because the parts
/// of an API contract have keys such as `oauth2` and `Error404`.
fn is_key_of_requirement(key: &str) -> bool {
    !key.contains(char::is_lowercase) && is_id_of_requirement(key, false)
}

/// False for the id of a task, an approval or the like. Such an id names its kind, or is in lower
/// case and has no description with it.
// @req SCS-SPEC-032
fn is_id_of_requirement(id: &str, has_description: bool) -> bool {
    const OTHER_KINDS: [&str; 16] = [
        "e", "err", "apr", "task", "t", "risk", "adr", "bug", "issue", "approval", "review",
        "gate", "tc", "test", "epic", "sprint",
    ];
    let kind = id::prefix(id).to_lowercase();
    let is_bare = id.starts_with(char::is_lowercase)
        && !has_description
        && !matches!(kind.as_str(), "req" | "fr" | "nfr");
    id::looks_like_id(id) && !OTHER_KINDS.contains(&kind.as_str()) && !is_bare
}

#[cfg(test)]
mod tests {
    use super::*;

    // @req SCS-SPEC-011
    #[test]
    fn no_syntax_error_hides_a_file_of_requirements() {
        for valid in [
            "- id: SW-1\n  title: Sum\n- id: SW-2\n  title: Pay\n",
            "- {id: a1, text: Sum}\n- {id: a2, description: Pay}\n",
            "- {id: sum, title: It MUST sum}\n- {id: pay, title: It MUST pay}\n",
            r#"[{"id":"R1","name":"Sum"},{"id":"R2","name":"Pay"}]"#,
            "SW-1:\n  title: Sum\nSW-2:\n  title: Pay\n",
            "nfrs:\n  - {id: NFR-1, title: Fast}\n  - {id: NFR-2, title: Small}\n",
            "requirements:\n  sum: {title: Sum}\nsafety_requirements:\n  stop: {title: Stop}\n",
        ] {
            assert!(recognises(valid), "{valid}");
            let slips = (0..valid.len()).flat_map(|at| {
                let (before, after) = valid.split_at(at);
                let with = |slip| [before, slip, after].concat();
                [with(": "), with("["), with("\""), with("\t"), [before, &after[1..]].concat()]
            });
            let broken: Vec<_> = slips.filter(|text| tree::parse("", text).is_err()).collect();
            assert!(broken.len() > 10, "{valid}");
            for text in broken {
                assert!(recognises(&text), "{text}");
            }
        }
    }

    // @req SCS-SPEC-032
    #[test]
    fn other_files_are_passed_over_even_if_they_are_broken() {
        for valid in [
            "- {id: TASK-1, title: Sum, description: Do it}\n",
            "- {id: login, title: Log in, description: A page}\n",
            "openapi: 3.0.0\ninfo: {title: Shop, description: A key MUST be sent}\n",
            "folders:\n  - docs/requirements\nprefixes: [PRS-, SRS-]\nfields:\n  id: {name: Id}\n",
            "Error404: {description: It MUST be sent}\noauth2: {description: A flow}\n",
            "dependencies:\n  - {name: redis, version: 1.2.3}\n",
        ] {
            assert!(!recognises(valid) && !recognises(&format!("{valid}: [")), "{valid}");
        }
    }
}
