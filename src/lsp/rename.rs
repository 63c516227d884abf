//! Renames an id everywhere, or nowhere.
//!
//! An id can be written in many ways, and in some formats it is not written at all. So we first try
//! the edit on the index. It is offered only if the project then has the same meaning under the new
//! name.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use gen_lsp_types::{Position, Range, TextEdit, WorkspaceEdit};

use super::ids;
use super::position::line_number;
use super::session::Session;
use crate::indexer::now;
use crate::lock::{self, LOCK_FILE, Lock};
use crate::model::{
    BlindSpot, Fingerprints, Page, ReportDetail, Requirement, RequirementFilter, RequirementState,
    Sort, Vocabulary, id,
};
use crate::paths::RelPath;
use crate::rpc::{Code, Refusal};

type Result<T> = std::result::Result<T, Refusal>;

/// What a rename must not change, apart from the id itself.
struct Meaning {
    /// The definitions and links. Each is a sentence, so that a refusal can name it.
    facts: BTreeSet<String>,
    prints: HashMap<String, Fingerprints>,
    /// The words of each requirement and task, by file and line.
    wordings: BTreeMap<String, String>,
}

// @req SCS-EDIT-003
pub fn rename(
    session: &mut Session,
    requirement: &Requirement,
    wanted: &str,
) -> Result<WorkspaceEdit> {
    let old = &requirement.id;
    let refuse =
        |reason: String| Refusal(Code::RequestFailed, format!("Cannot rename {old}: {reason}."));
    let (old_word, feature) = written_part(session, requirement)?;
    let new_word = wanted.trim().strip_prefix(feature).unwrap_or(wanted.trim());
    let new = format!("{feature}{new_word}");
    check(session, &new, new_word).map_err(|Refusal(_, reason)| refuse(reason))?;

    let places =
        places(session, requirement, old_word).map_err(|Refusal(_, reason)| refuse(reason))?;
    if !places.contains_key(&requirement.file) {
        return Err(refuse(format!("{} does not spell the id out in its text", requirement.file)));
    }
    let before = meaning(session, &|id| if id == old { new.clone() } else { id.into() })?;
    let texts = places
        .iter()
        .map(|(file, ranges)| (file.clone(), session.files.text(file).replaced(ranges, new_word)))
        .collect();
    let (after, errors) =
        session.supposing(texts, |then| (meaning(then, &str::to_owned), then.errors.clone()));
    let after = after?;
    if let Some(error) = errors.first() {
        return Err(refuse(format!("it would break a file: {error}")));
    }
    if let Some(fact) =
        before.facts.difference(&after.facts).chain(after.facts.difference(&before.facts)).next()
    {
        return Err(refuse(format!("the edit would not carry over {fact}")));
    }

    // In a sentence, `FR-1` is surely the id, but `1.1` or `login` is probably something else.
    let is_unmistakable =
        old_word.contains(char::is_alphabetic) && old_word.contains(|c: char| !c.is_alphabetic());
    let reworded =
        after.wordings.iter().find(|(place, wording)| before.wordings.get(*place) != Some(wording));
    if let Some((place, _)) = reworded
        && !is_unmistakable
    {
        return Err(refuse(format!(
            "`{old_word}` also stands in the text at {place}, where it may mean something else"
        )));
    }

    let mut edits = BTreeMap::new();
    for (file, ranges) in places {
        let in_file = ranges.iter().map(|&range| TextEdit { range, new_text: new_word.into() });
        edits.insert(file, in_file.collect());
    }
    if let Some(edit) = lock_edit(session, (old, &new), &before, &after)? {
        edits.insert(LOCK_FILE.into(), vec![edit]);
    }
    Ok(session.files.edit(session.client, edits))
}

/// The part of the id that its document writes, and the feature before it: `FR-1` and `cart/`.
pub fn written_part<'r>(
    session: &Session,
    requirement: &'r Requirement,
) -> Result<(&'r str, &'r str)> {
    let (id, local) = (&requirement.id, id::unqualified(&requirement.id));
    let is_in_feature =
        session.reader().requirements_called(local)?.iter().any(|found| found.id == *id);
    Ok(if is_in_feature { (local, &id[..id.len() - local.len()]) } else { (id, "") })
}

fn check(session: &Session, new: &str, word: &str) -> Result<()> {
    let reader = session.reader();
    let warnings = reader.warnings()?;
    let unread = warnings.iter().find(|warning| {
        matches!(warning.blind_spot, Some(BlindSpot::Source | BlindSpot::Requirements))
    });
    let reason = if word.is_empty()
        || !word.chars().all(ids::may_be_in_id)
        || !word.starts_with(id::is_letter_or_digit)
    {
        format!("`{word}` is no id")
    } else if reader.requirement_alone(new)?.is_some() {
        format!("{new} is already defined")
    } else if let Some(found) = reader.annotations_of(new)?.first() {
        format!("{}:{} already cites {new}, and would start to count", found.file, found.line)
    } else if let Some(problem) = session.errors.first().or(unread) {
        format!("not every file could be read ({problem})")
    } else {
        return Ok(());
    };
    Err(Refusal(Code::RequestFailed, reason))
}

/// The ranges at which `word` stands for the requirement, by file and in order.
fn places(
    session: &Session,
    requirement: &Requirement,
    word: &str,
) -> Result<BTreeMap<String, Vec<Range>>> {
    let (reader, id) = (session.reader(), &requirement.id);
    let mut places = BTreeMap::<_, Vec<_>>::new();
    for annotation in reader.annotations_of(id)? {
        let text = session.files.text(&annotation.file);
        // An annotation that comes from a document is not written in this file. The trial edit
        // shows whether that matters.
        let Some(written) = ids::of_annotation(&text, &annotation) else { continue };
        let line = text.line(line_number(written.start));
        let bytes = line.byte(written.start)..line.byte(written.end);
        if ids::ends_range(line.text, &bytes) {
            return Err(Refusal(
                Code::RequestFailed,
                format!("it ends a range at {}:{}", annotation.file, line.number),
            ));
        }
        let own_part = bytes.end.saturating_sub(word.len()).max(bytes.start)..bytes.end;
        places.entry(annotation.file).or_default().push(line.range(own_part));
    }
    let mut documents = BTreeSet::from([requirement.file.clone()]);
    documents.extend(reader.tasks_of(id)?.into_iter().map(|task| task.file));
    documents.extend(all_requirements(session)?.into_iter().map(|found| found.file));
    let folder = |file: &str| RelPath::from_stored(file.into()).folder().to_owned();
    for file in documents {
        // Another feature may have an id with the same spelling.
        let is_own = word == id || folder(&file) == folder(&requirement.file);
        let text = session.files.text(&file);
        for line in text.lines() {
            for bytes in ids::occurrences(line.text, word) {
                let is_meant = match ids::qualifier(line.text, bytes.start) {
                    Some(feature) => word != id && !feature.is_empty() && id.starts_with(feature),
                    None => is_own,
                };
                let is_in_address = line.text[..bytes.start]
                    .rsplit(' ')
                    .next()
                    .is_some_and(|start| start.contains("://"));
                if is_meant && !is_in_address {
                    places.entry(file.clone()).or_default().push(line.range(bytes));
                }
            }
        }
    }
    for ranges in places.values_mut() {
        ranges.sort();
        ranges.dedup();
    }
    Ok(places)
}

/// All requirements, whether they are counted or not.
fn all_requirements(session: &Session) -> Result<Vec<Requirement>> {
    let mut all = Vec::new();
    for states in [Vec::new(), RequirementState::ALL.to_vec()] {
        let filter = RequirementFilter { states, ..RequirementFilter::default() };
        session
            .reader()
            .requirements(&filter, Sort::default(), Page::default(), |found| all.push(found))?;
    }
    Ok(all)
}

fn meaning(session: &Session, name: &dyn Fn(&str) -> String) -> Result<Meaning> {
    let mut meaning =
        Meaning { facts: BTreeSet::new(), prints: HashMap::new(), wordings: BTreeMap::new() };
    for found in all_requirements(session)? {
        let id = name(&found.id);
        let state = found.state.map_or("counted", Vocabulary::as_str);
        meaning
            .facts
            .insert(format!("the definition of {id} ({state}) at {}:{}", found.file, found.line));
        let parents = found
            .traits
            .parents
            .iter()
            .map(|parent| format!("the link from {id} to {}", name(parent)));
        meaning.facts.extend(parents);
        let wording = format!("{:?}", (&found.title, &found.description, &found.traits.fields));
        meaning.wordings.insert(format!("{}:{}", found.file, found.line), wording);
        meaning.prints.insert(id, found.fingerprints);
    }
    let report = session.reader().report(now(), ReportDetail::All)?;
    for found in report.annotations {
        meaning.facts.insert(format!(
            "the annotation for {} at {}:{}",
            name(&found.req_id),
            found.file,
            found.line
        ));
    }
    for task in report.tasks {
        let links = task
            .requirement_ids
            .iter()
            .map(|id| format!("the task for {} at {}:{}", name(id), task.file, task.line));
        meaning.facts.extend(links);
        meaning
            .wordings
            .insert(format!("{}:{}", task.file, task.line), format!("{} {}", task.id, task.title));
    }
    Ok(meaning)
}

/// The edit of the lock file. What was accepted stays accepted, even if the id is part of a text or
/// of a test's title.
fn lock_edit(
    session: &Session,
    (old, new): (&str, &str),
    before: &Meaning,
    after: &Meaning,
) -> Result<Option<TextEdit>> {
    if !session.files.is_file(LOCK_FILE) {
        return Ok(None);
    }
    let text = session.files.raw_text(LOCK_FILE);
    let earlier = lock::parse(text.as_bytes())?;
    let mut lock = Lock::new();
    // Drop a line for `new`, which is left from a requirement that no longer exists.
    for (id, accepted) in earlier.iter().filter(|(id, _)| *id != new) {
        let id = if id == old { new } else { id };
        let mut accepted = accepted.clone();
        if let Some((&before, &after)) = before
            .prints
            .get(id)
            .zip(after.prints.get(id))
            .filter(|(before, after)| before != after)
        {
            accepted.carry_over(before, after);
        }
        lock.insert(id.into(), accepted);
    }
    let end = session
        .files
        .text(LOCK_FILE)
        .lines()
        .last()
        .map(|line| line.whole().end)
        .unwrap_or_default();
    let range = Range { start: Position::default(), end };
    Ok((lock != earlier).then(|| TextEdit { range, new_text: lock::render(&lock) }))
}
