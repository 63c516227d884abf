//! Merges the entries of all documents into one set.

use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::hash_map::Entry as Slot;
use std::collections::{HashMap, HashSet};

use super::authority;
use super::entry::{Authority, Body, Entry, Parsed, Rank, Remark, RequirementBody, is_normative};
use super::leftovers;
use super::tool::Tool;
use crate::model::{Attachment, BlindSpot, Diagnostic, EvidenceKind, Part, RequirementState, id};
use crate::text::is_unspaced;

/// If more remarks than this have one topic, they become one warning.
const MAX_REMARKS: usize = 3;

/// What the options say about all requirements.
pub struct Defaults<'a> {
    /// Whether an id is counted, according to `--ids`.
    pub is_counted: &'a dyn Fn(&str) -> bool,
    /// Whether the file at a path is test code.
    pub is_test_file: &'a dyn Fn(&str) -> bool,
}

impl Defaults<'_> {
    /// What holds without any option.
    #[cfg(any(test, fuzzing))]
    pub const PLAIN: Self = Self { is_counted: &|_| true, is_test_file: &|_| false };
}

#[derive(Debug, Default)]
pub struct Spec {
    pub entries: Vec<Entry>,
    pub attachments: Vec<Attachment>,
    pub warnings: Vec<Diagnostic>,
}

/// An error for each id that structured formats define twice.
// @req SCS-SPEC-003
pub fn duplicates<'p>(documents: impl Iterator<Item = &'p Parsed>) -> Vec<Diagnostic> {
    let mut latest = foldhash::HashMap::default();
    // A `needs.json` repeats the needs of the documents that it was built from.
    let records = documents
        .filter(|document| document.authority != Authority::Secondary)
        .flat_map(|document| &document.entries)
        .filter(|entry| entry.rank == Rank::Record && !entry.id.is_empty());
    records.filter_map(|entry| Some(duplicate(entry, latest.insert(&entry.id, entry)?))).collect()
}

/// Merges the documents, so that each id has one entry.
// @req SCS-SPEC-008
pub fn merge(mut documents: Vec<Parsed>, defaults: &Defaults) -> Spec {
    authority::weigh(&mut documents);
    let mut spec = Spec::default();
    let mut remarks = Vec::new();
    let mut repeats = Vec::new();
    let mut other_ids = HashSet::new();
    let mut suspects = Vec::new();
    let mut positions = foldhash::HashMap::default();
    let count = documents.iter().map(|document| document.entries.len()).sum();
    positions.reserve(count);
    spec.entries.reserve(count);
    let mut all = documents.iter().flat_map(|document| &document.entries);
    let has_needs = all.any(|entry| entry.as_requirement().is_some_and(RequirementBody::is_need));
    for mut document in documents {
        // Beside needs, the other pages of the manual may say "shall" freely.
        // @req SCS-SPEC-038
        if has_needs && document.is_plain_rst {
            document.suspects.retain(|suspect| !suspect.id.is_empty());
        }
        spec.warnings.append(&mut document.warnings);
        other_ids.extend(document.other_ids);
        spec.attachments.append(&mut document.attachments);
        remarks.append(&mut document.remarks);
        suspects.append(&mut document.suspects);
        for mut entry in document.entries {
            match positions.entry(entry.id.clone()) {
                Slot::Vacant(slot) => {
                    slot.insert(spec.entries.len());
                    spec.entries.push(entry);
                }
                Slot::Occupied(slot) => {
                    let kept = &mut spec.entries[*slot.get()];
                    if takes_precedence(&entry, kept) {
                        std::mem::swap(kept, &mut entry);
                    }
                    repeats.push((*slot.get(), entry));
                }
            }
        }
    }
    for (position, repeat) in repeats {
        remarks.extend(clash(&spec.entries[position], &repeat));
    }
    spec.warnings.extend(leftovers::unread(suspects, &spec.entries));
    // Drop attachments of other items, which RTEMS has, and those of retired requirements, which
    // need no code.
    let is_current = |position: &usize| {
        spec.entries[*position]
            .as_requirement()
            .is_some_and(|body| body.state != Some(RequirementState::Retired))
    };
    spec.attachments
        .retain(|attachment| positions.get(&attachment.requirement).is_some_and(is_current));
    let id_words =
        LazyCell::new(|| positions.keys().map(|id| id::slug(id)).collect::<HashSet<_>>());
    for entry in &mut spec.entries {
        if let Body::Requirement(body) = &mut entry.body {
            body.parents.retain(|parent| !other_ids.contains(&parent.text));
            if body.tool == Some(Tool::StrictDoc) {
                body.related.retain(|link| !other_ids.contains(&link.id));
            }
            // In a project with an id `login`, `needs: [login]` names a dependency.
            let is_id =
                |kind: &EvidenceKind| kind.need().is_none() && id_words.contains(kind.as_str());
            body.needs.take_if(|kinds| !kinds.is_empty() && kinds.iter().all(is_id));
        }
        apply(defaults, entry);
    }
    find_test_items(&mut spec, defaults);
    spec.warnings.extend(summarised(remarks));
    spec
}

fn takes_precedence(entry: &Entry, kept: &Entry) -> bool {
    let key = |own: &Entry| {
        // In another document, `## Storage (FR-2)` only mentions FR-2.
        let rank = if own.rank == Rank::HeadingEnd && entry.file != kept.file {
            Rank::Loose
        } else {
            own.rank
        };
        // At the same rank, a counted entry wins.
        (rank, Reverse(own.as_requirement().and_then(|body| body.state)))
    };
    key(entry) > key(kept)
}

fn duplicate(entry: &Entry, earlier: &Entry) -> Diagnostic {
    let message = format_args!(
        "{}{}: duplicate id; it is also at {}:{}{}",
        entry.id,
        entry.in_sheet(),
        earlier.file,
        earlier.line(),
        earlier.in_sheet()
    );
    Diagnostic::at(&entry.file, entry.line(), message)
}

/// A warning if `repeat` seems to be another requirement with the same id as `kept`. It would be
/// lost, and its annotations would count for `kept`. Most repeats are only summaries, and get no
/// warning.
fn clash(kept: &Entry, repeat: &Entry) -> Option<Remark> {
    let (ours, theirs) = kept.as_requirement().zip(repeat.as_requirement())?;
    let is_equal = kept.rank == repeat.rank;
    let is_rule = is_normative(&theirs.description);
    // The requirement's own tool rejects a second definition, even with the same text.
    let is_rejected =
        [ours, theirs].iter().all(|own| own.tool.as_ref().is_some_and(Tool::rejects_repeats));
    // Such a tool can publish its requirements as Markdown or ReqIF, with notes of its own.
    // @req SCS-SPEC-040
    let is_published = || ours.tool.is_some() && theirs.tool.is_none() && quotes(theirs, ours);
    let is_other = if is_rejected {
        true
    } else if theirs.state.is_some() || ours.wording.words == theirs.wording.words || is_published()
    {
        false
    } else if is_equal && (kept.rank == Rank::Record || is_rule && is_normative(&ours.description))
    {
        true
    } else {
        let is_elsewhere =
            (kept.file != repeat.file || kept.row.is_some()) && repeat.rank != Rank::HeadingEnd;
        let stands_alone =
            (repeat.rank > Rank::Loose && (is_equal || is_elsewhere)) || (is_rule && is_elsewhere);
        stands_alone && !shares_most_words(theirs, ours)
    };
    let other_way = if repeat.sheet.is_some() {
        "pick the sheets that count with --sheet"
    } else {
        "leave its file out with --exclude"
    };
    let how = if ours.wording.words == theirs.wording.words { "" } else { " with other text" };
    let message = format!(
        "{}{} is also at {}:{}{}{how}, and only that one counts; give it an id of its own, or {other_way}",
        repeat.id,
        repeat.in_sheet(),
        kept.file,
        kept.line(),
        kept.in_sheet()
    );
    let warning =
        Diagnostic::at(&repeat.file, repeat.line(), message).marking(BlindSpot::Requirements);
    is_other.then(|| Remark { topic: format!("clash in {}", repeat.file), warning })
}

/// Whether `copy` has all the words of the description of `original`, in their order.
fn quotes(copy: &RequirementBody, original: &RequirementBody) -> bool {
    let (text, own) = (id::slug(&copy.description), id::slug(&original.description));
    !own.is_empty() && text.contains(&own)
}

/// Whether most words of the summary's title are in the full requirement. "Sum cart lines"
/// summarises "The system MUST sum the lines of the cart".
fn shares_most_words(summary: &RequirementBody, full: &RequirementBody) -> bool {
    let words = |text: &str| -> HashSet<String> {
        let is_telling = |word: &&str| {
            word.chars().count() > 3
                && !word.contains(is_unspaced)
                && !matches!(*word, "must" | "shall" | "should" | "system")
        };
        let characters =
            text.matches(is_unspaced).filter(|sign| sign.contains(char::is_alphabetic));
        id::slug(text).split('-').filter(is_telling).chain(characters).map(String::from).collect()
    };
    let known = words(&format!("{} {}", full.title, full.description));
    let used = words(&summary.title);
    used.intersection(&known).count() * 2 > used.len()
        || (used.is_empty() && summary.description.is_empty())
}

// @req SCS-COV-004
fn apply(defaults: &Defaults, entry: &mut Entry) {
    let is_counted = (defaults.is_counted)(&entry.id) || (defaults.is_counted)(entry.local_id());
    let Body::Requirement(body) = &mut entry.body else { return };
    if !is_counted {
        body.state.get_or_insert(RequirementState::Informative);
    }
}

/// Makes a test item of each item of Doorstop that refers only to tests.
// @req SCS-COV-013
fn find_test_items(spec: &mut Spec, defaults: &Defaults) {
    let mut only_tests = HashMap::new();
    for attachment in spec.attachments.iter().filter(|attachment| !attachment.is_picture()) {
        let is_test = match (&attachment.path, &attachment.part) {
            (Some(path), _) => (defaults.is_test_file)(path),
            // A `ref` names a file or a function, such as `test_boil`.
            (None, Part::Keyword(word)) => (defaults.is_test_file)(word),
            (None, _) => false,
        };
        *only_tests.entry(&attachment.requirement).or_insert(true) &= is_test;
    }
    for entry in &mut spec.entries {
        if let Body::Requirement(body) = &mut entry.body
            && body.doorstop_item().is_some()
            && only_tests.get(&entry.id) == Some(&true)
        {
            body.gives = Some(EvidenceKind::TEST);
        }
    }
}

/// Turns remarks into warnings. Many remarks with one topic become one warning with a count.
// @req SCS-SPEC-007
pub fn summarised(mut remarks: Vec<Remark>) -> Vec<Diagnostic> {
    remarks.sort_by(|a, b| a.topic.cmp(&b.topic));
    let mut warnings = Vec::new();
    for group in remarks.chunk_by(|a, b| a.topic == b.topic) {
        if group.len() <= MAX_REMARKS {
            warnings.extend(group.iter().map(|remark| remark.warning.clone()));
            continue;
        }
        let mut first = group[0].warning.clone();
        let problem_end = first.message.rfind("; ").unwrap_or(first.message.len());
        first
            .message
            .insert_str(problem_end, &format!(" (the first of {} such entries)", group.len()));
        warnings.push(first);
    }
    warnings
}
