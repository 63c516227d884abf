//! An open change of OpenSpec: `openspec/changes/add-tax/specs/cart/spec.md`, and the change's
//! `tasks.md`.
//!
//! What the change adds is read. Until every box of its tasks is ticked, that is only a proposal.
//! The tasks are another file, so `authority` decides.

use super::open_spec;
use crate::model::{EntryKind, id};
use crate::spec::entry::{Document, FeaturePlace};
use crate::spec::markdown::document::MarkdownDocument;
use crate::spec::markdown::syntax::{Block, BlockKind};
use crate::spec::markdown::tasks;
use crate::spec::parsed::{Authority, OpenChange, Parsed};

/// The sections of a change that are about requirements which exist already.
const NOT_ADDED: [&str; 3] = ["modified", "removed", "renamed"];

/// The feature of a spec is its capability, and the feature of the tasks is the change.
pub fn feature(parts: &[&str]) -> Option<FeaturePlace> {
    let home = open_spec::owned_folder(parts)?;
    let name = match &parts[home..] {
        ["changes", "archive", ..] => return None,
        ["changes", change, "tasks.md"] => change.to_string(),
        ["changes", _, "specs", capability @ .., "spec.md"] if !capability.is_empty() => {
            capability.join("/")
        }
        _ => return None,
    };
    Some(FeaturePlace { name, home })
}

// @req SCS-SPEC-029
pub fn read(document: &Document, parsed: &mut Parsed) {
    if document.kind == EntryKind::Task {
        return tasks::read(document, parsed);
    }
    let parts: Vec<_> = document.file.split('/').collect();
    let Some(home) = open_spec::owned_folder(&parts) else { return };
    let markdown = MarkdownDocument::of(document);
    let is_tasks = document.stem() == "tasks";
    let has_open_box =
        is_tasks && markdown.blocks.iter().any(|block| block.tick.is_some_and(|tick| tick != 'x'));
    parsed.change = Some(OpenChange { folder: parts[..home + 2].join("/"), has_open_box });
    parsed.authority = Authority::Secondary;
    if is_tasks {
        return parsed.accounted_lines.push(1..=u32::MAX);
    }
    let sections = sections(&markdown.blocks);
    let is_added = |line: u32| {
        let section = sections.iter().rfind(|&&(start, _)| start <= line);
        section.is_none_or(|&(_, adds)| adds)
    };
    open_spec::read_each(document, &markdown, parsed);
    let others = parsed.entries.extract_if(.., |entry| !is_added(entry.line()));
    parsed.accounted_lines.extend(others.map(|entry| entry.lines));
    for (at, &(start, _)) in sections.iter().enumerate().filter(|(_, (_, adds))| !adds) {
        let end = sections.get(at + 1).map_or(u32::MAX, |&(next, _)| next - 1);
        parsed.accounted_lines.push(start..=end);
    }
    open_spec::join_namesakes(parsed);
}

/// The line of each heading such as `## ADDED Requirements`, and whether its section adds any.
fn sections(blocks: &[Block]) -> Vec<(u32, bool)> {
    let section = |block: &Block| {
        let BlockKind::Heading(_) = block.kind else { return None };
        let words = id::slug(&block.content.text);
        let (verb, _) = words.split_once('-').unwrap_or((&words, ""));
        let adds = !NOT_ADDED.contains(&verb);
        (!adds
            || verb == "added"
            || words.ends_with("requirements") && !words.starts_with("requirement-"))
        .then_some((*block.lines.start(), adds))
    };
    blocks.iter().filter_map(section).collect()
}
