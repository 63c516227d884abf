//! Shows how a requirement differs from what was accepted.
//!
//! The lock holds only fingerprints, so the old text must come from git. We use a commit only for
//! those parts (text, parents, code) whose fingerprints equal the lock's.

use std::collections::BTreeMap;
use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use super::past::Past;
use super::source_file::{read_text, shown_text};
use crate::git;
use crate::index::Reader;
use crate::lock::{self, Accepted, AcceptedCode, LOCK_FILE};
use crate::model::{
    Annotation, Change, ChangeKind, Difference, Fingerprints, Requirement, RequirementDetail,
    Result, Staleness,
};
use crate::report::impact::unmatched;
use crate::spec::is_administrative;
use crate::text::{Lines, line_to};
use crate::workspace::Workspace;

const CONTEXT_LINES: usize = 3;
/// After this time, a diff is still correct but may not be the shortest.
const DIFF_TIME: Duration = Duration::from_secs(1);

/// One side of the comparison.
struct Side<'a> {
    detail: &'a RequirementDetail,
    reader: Reader<'a>,
    workspace: &'a Workspace,
}

/// The difference is empty if the requirement has not drifted.
// @req SCS-DRIFT-005
pub fn difference(
    reader: Reader,
    workspace: &Workspace,
    detail: &RequirementDetail,
) -> Result<Difference> {
    let requirement = &detail.requirement;
    let mut difference = Difference::default();
    let by_tool = match requirement.staleness {
        Some(Staleness::Revision) => Some("An annotation or link names another revision."),
        Some(Staleness::ReviewStamp) => Some("It has changed since its review in Doorstop."),
        Some(Staleness::LinkStamp) => Some("A parent has changed since Doorstop cleared the link."),
        Some(Staleness::Text | Staleness::Parent) | None => None,
    };
    difference.notes.extend(by_tool.map(String::from));
    if requirement.drift.is_none() || workspace.lock_file().is_none() {
        return Ok(difference);
    }
    let lock = read_text(workspace, LOCK_FILE)?;
    let Some(accepted) = lock::parse(lock.as_bytes())?.remove(&requirement.id) else {
        return Ok(difference);
    };
    let mut wanted = vec![ChangeKind::Text, ChangeKind::Parent, ChangeKind::Item];
    wanted.retain(|&kind| !is_as_accepted(kind, requirement.fingerprints, &accepted));
    if accepted.parents.is_none() && requirement.staleness != Some(Staleness::Parent) {
        wanted.retain(|&kind| kind != ChangeKind::Parent);
    }
    let now = Side { detail, reader, workspace };
    let line = lock::line_of(&lock, &requirement.id).unwrap_or_default();
    let mut cause = "no commit has it as it was accepted".to_owned();
    match git::commits_around(&workspace.project.root, LOCK_FILE, line) {
        Ok(commits) => {
            for commit in &commits {
                match recover(&now, commit, &accepted, &mut wanted) {
                    Ok(changes) => difference.changes.extend(changes),
                    Err(error) => cause = error.to_string(),
                }
            }
        }
        Err(error) => cause = error.to_string(),
    }
    let is_shown = |kind| {
        wanted.contains(&kind) || difference.changes.iter().any(|change| change.kind == kind)
    };
    if requirement.staleness == Some(Staleness::Text) && !is_shown(ChangeKind::Text) {
        let note = "The change is in a link's target, a struck word or a nested field, which `git diff` shows.";
        difference.notes.push(note.into());
    }
    difference.changes.sort_by_key(|change| change.kind);
    let note = |kind: ChangeKind| format!("Git cannot give the earlier {}: {cause}.", noun(kind));
    difference.notes.extend(wanted.into_iter().map(note));
    Ok(difference)
}

fn noun(kind: ChangeKind) -> &'static str {
    match kind {
        ChangeKind::Text => "text",
        ChangeKind::Parent => "text of its parents",
        ChangeKind::Item => "code",
    }
}

fn is_as_accepted(kind: ChangeKind, prints: Fingerprints, accepted: &Accepted) -> bool {
    match (kind, accepted.code) {
        (ChangeKind::Text, _) => accepted.text.matches(prints.text),
        (ChangeKind::Parent, _) => accepted.has_parents(prints),
        (ChangeKind::Item, AcceptedCode::Current(code)) => prints.code.current == code,
        (ChangeKind::Item, AcceptedCode::V1(code)) => prints.code.v1 == code,
    }
}

/// The changes since `commit`, for each `wanted` kind that the commit has in its accepted form.
/// Those kinds are removed from `wanted`.
fn recover(
    now: &Side,
    commit: &str,
    accepted: &Accepted,
    wanted: &mut Vec<ChangeKind>,
) -> Result<Vec<Change>> {
    let mut changes = Vec::new();
    if wanted.is_empty() {
        return Ok(changes);
    }
    let past = Past::scan(&now.workspace.project, commit, &now.detail.annotations)?;
    let reader = past.scanned.reader();
    let Some(detail) = &reader.requirement(&now.detail.requirement.id)? else { return Ok(changes) };
    let before = Side { detail, reader, workspace: past.scanned.workspace()? };
    let is_found =
        |kind: &ChangeKind| is_as_accepted(*kind, detail.requirement.fingerprints, accepted);
    for kind in wanted.iter().copied().filter(is_found) {
        let (mut old, mut new) = (before.texts(kind, now)?, now.texts(kind, &before)?);
        let mut names: Vec<_> = old.keys().chain(new.keys()).cloned().collect();
        names.sort();
        names.dedup();
        for name in names {
            let [old, new] =
                [&mut old, &mut new].map(|texts| texts.remove(&name).unwrap_or_default());
            let diff = diff(&old, &new);
            changes.extend((old != new).then(|| Change {
                kind,
                name,
                commit: commit.into(),
                diff,
            }));
        }
    }
    wanted.retain(|kind| !is_found(kind));
    Ok(changes)
}

impl Side<'_> {
    /// The texts of one `kind`, by name. Items that `other` also has are left out.
    fn texts(&self, kind: ChangeKind, other: &Side) -> Result<BTreeMap<String, String>> {
        let own = &self.detail.requirement;
        let mut texts = BTreeMap::<_, String>::new();
        match kind {
            ChangeKind::Text => texts.extend([wording(own)]),
            ChangeKind::Parent => {
                for parent in &own.traits.parents {
                    texts.extend(self.reader.requirement_alone(parent)?.as_ref().map(wording));
                }
            }
            ChangeKind::Item => {
                let [ours, theirs] =
                    [self, other].map(|side| Vec::from_iter(&side.detail.annotations));
                let mut items = unmatched(&ours, &theirs);
                items.dedup_by_key(|item| (&item.file, item.lines));
                for item in items {
                    let name = [Some(item.file.as_str()), item.symbol.as_deref()];
                    let name = name.into_iter().flatten().collect::<Vec<_>>().join(" ");
                    texts.entry(name).or_default().push_str(&self.item_text(item)?);
                }
            }
        }
        Ok(texts)
    }

    fn item_text(&self, item: &Annotation) -> Result<String> {
        let file = self.reader.file(&item.file)?;
        let Some(text) = file.map_or(Ok(None), |file| shown_text(self.workspace, &file))? else {
            return Ok(format!("not shown, with the fingerprint {:016x}\n", item.fingerprint.0));
        };
        let Some(range) = item.lines else { return Ok(text) };
        let lines = Lines::new(&text);
        let own = (range.first_line..=range.last_line).filter_map(|number| lines.get(number));
        Ok(own.flat_map(|line| [line, "\n"]).collect())
    }
}

fn wording(requirement @ Requirement { id, traits, .. }: &Requirement) -> (String, String) {
    let mut text = requirement.wording() + "\n";
    for (name, value) in traits.fields.iter().filter(|(name, _)| !is_administrative(name)) {
        line_to!(text, "{name}: {value}");
    }
    (id.clone(), text)
}

fn diff(old: &str, new: &str) -> String {
    let diff = TextDiff::configure().timeout(DIFF_TIME).diff_lines(old, new);
    let mut out = String::new();
    for group in diff.grouped_ops(CONTEXT_LINES) {
        if !out.is_empty() {
            line_to!(out, "...");
        }
        for change in group.iter().flat_map(|operation| diff.iter_changes(operation)) {
            let sign = match change.tag() {
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
                ChangeTag::Equal => ' ',
            };
            line_to!(out, "{sign}{}", change.value().trim_end_matches('\n'));
        }
    }
    out
}
