//! Code actions: fixes for an id that names no requirement, and the links that `suggest` proposes.

use gen_lsp_types::{CodeAction, CodeActionKind, Position, Range, TextEdit};

use super::diagnostics;
use super::position::line_number;
use super::problems::{self, Problem};
use super::session::Session;
use crate::answers::{self, Annotator, SourcePlace};
use crate::extract::Insertion;
use crate::model::{LineRange, LinkCandidate, MAX_LISTED_CANDIDATES, Requirement, Result};
use crate::paths::RelPath;
use crate::text::{shortened, unwrapped};

const MAX_TITLE_BYTES: usize = 80;
/// A menu offers at most this many candidates of each type, or features for a file.
const MAX_OFFERS: u32 = 3;

/// The actions at `range` of `file`. An editor also asks at each move of the cursor, to show its
/// light bulb. Links need all source files read, so they are offered only if `is_asked_for`.
// @req SCS-EDIT-005
pub fn actions(
    session: &mut Session,
    file: &RelPath,
    range: Range,
    is_asked_for: bool,
) -> Result<Vec<CodeAction>> {
    let mut actions = fixes(session, file, range)?;
    if !is_asked_for || !actions.is_empty() {
        return Ok(actions);
    }
    let proposed = proposed_links(session, file, line_number(range.start))?;
    if let Some(project) = session.view()
        && !proposed.is_empty()
    {
        let annotator = Annotator::new(project)?;
        for (requirement, candidate) in &proposed {
            let is_here = candidate.file == **file;
            actions.extend(link(session, &annotator, requirement, candidate, is_here)?);
        }
    }
    Ok(actions)
}

/// For an id at `range` that names no requirement, the ids that it may have meant. Then the features
/// that the file could be given. If the line has only one such id, the cursor need not be on it.
// @req SCS-EDIT-001
fn fixes(session: &mut Session, file: &RelPath, range: Range) -> Result<Vec<CodeAction>> {
    let mut fixable = problems::orphans_in(&session.files, session.reader(), file)?;
    fixable.retain(|own| {
        (own.is_ambiguous || !own.replacements.is_empty())
            && (range.start.line..=range.end.line).contains(&own.range.start.line)
    });
    let is_under_cursor = |own: &&Problem| {
        fixable.len() == 1 || (own.range.start <= range.end && range.start <= own.range.end)
    };
    let ambiguous = fixable.iter().find(|own| own.is_ambiguous);
    let proposal = match (ambiguous, session.adviser()) {
        (Some(_), Some((adviser, project))) => {
            adviser.features(project, |own| own.file == **file)?.pop()
        }
        _ => None,
    };
    let mut actions = Vec::new();
    for own in fixable.iter().filter(is_under_cursor) {
        let ids = match &proposal {
            Some(proposal) => proposal.likeliest_first(&own.replacements),
            None => own.replacements.iter().collect(),
        };
        for &meant in ids.iter().take(MAX_LISTED_CANDIDATES) {
            let Some(requirement) = session.reader().requirement_alone(meant)? else { continue };
            let title = title_of(&requirement);
            // An editor applies a preferred fix without a menu, and a link to a parent claims too
            // much.
            let is_preferred =
                ids.len() == 1 && !own.is_ambiguous && requirement.traits.children.is_empty();
            let edit = TextEdit { range: own.range, new_text: meant.clone() };
            actions.push(CodeAction {
                diagnostics: Some(vec![diagnostics::single(own)]),
                is_preferred: session.client.preferred_actions.then_some(is_preferred),
                ..action(session, format!("Change {} to {meant}{title}", own.id), file, edit)
            });
        }
    }
    if let (Some(ambiguous), Some(proposal)) = (ambiguous, &proposal) {
        let features = proposal.ranking.iter().filter(|feature| proposal.can_take(feature));
        for feature in features.take(MAX_OFFERS as usize) {
            actions.extend(set_feature(session, file, ambiguous, feature)?);
        }
    }
    Ok(actions)
}

fn set_feature(
    session: &Session,
    file: &RelPath,
    ambiguous: &Problem,
    feature: &str,
) -> Result<Option<CodeAction>> {
    let Some(project) = session.view() else { return Ok(None) };
    let text = project.sources.shown_text(file).unwrap_or_default();
    let place = SourcePlace { file, text: &text, line: line_number(ambiguous.range.start) };
    let Some(insertion) = answers::name_feature(project, place, feature)? else { return Ok(None) };
    let title = format!("Set the feature of this file to {feature}");
    Ok(Some(CodeAction {
        diagnostics: Some(vec![diagnostics::single(ambiguous)]),
        ..action(session, title, file, new_line(session, file, &insertion))
    }))
}

/// On a requirement's first line, its candidates. In code, the requirements that the item there is
/// a candidate for.
fn proposed_links(
    session: &mut Session,
    file: &RelPath,
    line: u32,
) -> Result<Vec<(Requirement, LinkCandidate)>> {
    let Some((adviser, project)) = session.adviser() else { return Ok(Vec::new()) };
    let mut defined =
        project.reader.requirements_in(file, LineRange { first_line: line, last_line: line })?;
    let Some(requirement) = defined.pop() else {
        return Ok(adviser.requirements_at(project, file, line)?);
    };
    let ids = Vec::from_iter(requirement.lacks_a_link().then(|| requirement.id.clone()));
    let links = adviser.links(project, &ids, MAX_OFFERS, &mut |_| {})?;
    Ok(links
        .into_iter()
        .flat_map(|own| own.candidates)
        .map(|own| (requirement.clone(), own))
        .collect())
}

/// `None` if `link` would refuse. `is_here` says that the candidate is the item under the cursor.
fn link(
    session: &Session,
    annotator: &Annotator,
    requirement: &Requirement,
    candidate: &LinkCandidate,
    is_here: bool,
) -> Result<Option<CodeAction>> {
    let Some(project) = session.view() else { return Ok(None) };
    let file = RelPath::from_stored(candidate.file.clone());
    let text = project.sources.shown_text(&file).unwrap_or_default();
    let place = SourcePlace { file: &file, text: &text, line: candidate.line };
    let Some(insertion) = annotator.link(project, place, &requirement.id)? else {
        return Ok(None);
    };
    let item =
        shortened(&unwrapped(candidate.symbol.as_deref().unwrap_or("the code")), MAX_TITLE_BYTES);
    let mut title = if is_here {
        format!("Link {item} to {}{}", requirement.id, title_of(requirement))
    } else {
        format!("Link {} to {item} at {file}:{}", requirement.id, candidate.line)
    };
    if candidate.weak {
        title += ", a weak guess";
    }
    Ok(Some(action(session, title, &file, new_line(session, &file, &insertion))))
}

/// ` (Sum the lines)`, to follow an id.
fn title_of(requirement: &Requirement) -> String {
    format!(" ({})", shortened(&unwrapped(&requirement.title), MAX_TITLE_BYTES))
}

fn new_line(session: &Session, file: &str, insertion: &Insertion) -> TextEdit {
    let start = Position { line: insertion.line - 1, character: 0 };
    let line_end = if session.files.raw_text(file).contains("\r\n") { "\r\n" } else { "\n" };
    let new_text = format!("{}{line_end}", insertion.comment);
    TextEdit { range: Range { start, end: start }, new_text }
}

fn action(session: &Session, title: String, file: &str, edit: TextEdit) -> CodeAction {
    CodeAction {
        title,
        kind: Some(CodeActionKind::QuickFix),
        edit: Some(session.files.edit(session.client, [(file.into(), vec![edit])].into())),
        ..CodeAction::default()
    }
}
