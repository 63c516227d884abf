//! Merges the entries of all documents into one set.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::cmp::Reverse;
use std::collections::hash_map::Entry as Slot;
use std::collections::{HashMap, HashSet};

use super::authority::{self, WeighedDocument};
use super::entry::{Entry, Rank, RequirementBody, is_normative};
use super::leftovers;
use super::parsed::{Authority, Parsed, Remark, Suspect};
use super::shared_entry::SharedEntry;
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
    pub entries: Vec<SharedEntry>,
    pub attachments: Vec<Attachment>,
    pub warnings: Vec<Diagnostic>,
}

/// An error for each id that structured formats define twice.
// @req SCS-SPEC-003
pub fn duplicates<'p>(documents: impl Iterator<Item = &'p Parsed<SharedEntry>>) -> Vec<Diagnostic> {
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
pub fn merge<'p>(
    documents: impl IntoIterator<Item = &'p Parsed<SharedEntry>>,
    defaults: &Defaults,
) -> Spec {
    let mut documents: Vec<_> = documents.into_iter().map(Cow::Borrowed).collect();
    authority::weigh(&mut documents);
    let (mut entries, positions, repeats) = without_repeats(&documents);
    let mut remarks: Vec<_> = documents.iter().flat_map(|own| &own.remarks).cloned().collect();
    remarks.extend(repeats.iter().filter_map(|&(kept, repeat)| clash(&entries[kept], repeat)));
    let mut warnings: Vec<_> = documents.iter().flat_map(|own| &own.warnings).cloned().collect();
    warnings.extend(leftovers::unread(suspects(&documents), &entries));
    warnings.extend(summarised(remarks));
    // Drop attachments of other items, which RTEMS has, and those of retired requirements, which
    // need no code.
    let is_current = |&position: &usize| {
        let body = entries[position].as_requirement();
        body.is_some_and(|body| body.state != Some(RequirementState::Retired))
    };
    let attachments = documents.iter().flat_map(|own| &own.attachments);
    let attachments: Vec<_> = attachments
        .filter(|attachment| positions.get(&*attachment.requirement).is_some_and(is_current))
        .cloned()
        .collect();
    drop_links_to(&documents.iter().flat_map(|own| &own.other_ids).collect(), &mut entries);
    let id_words =
        LazyCell::new(|| positions.keys().map(|id| id::slug(id)).collect::<HashSet<_>>());
    // In a project with an id `login`, `needs: [login]` names a dependency.
    let is_id = |kind: &EvidenceKind| kind.need().is_none() && id_words.contains(kind.as_str());
    for entry in &mut entries {
        let needs = entry.as_requirement().and_then(|body| body.needs.as_ref());
        if needs.is_some_and(|kinds| !kinds.is_empty() && kinds.iter().all(is_id)) {
            entry.edit_requirement(|body| body.needs = None);
        }
        // @req SCS-COV-004
        if !(defaults.is_counted)(&entry.id) && !(defaults.is_counted)(entry.local_id()) {
            entry.leave_uncounted(RequirementState::Informative);
        }
    }
    find_test_items(&mut entries, &attachments, defaults);
    Spec { entries, attachments, warnings }
}

/// An entry whose id has a better one, with the position of that better one.
type Repeat<'d> = (usize, &'d Entry);

/// The best entry of each id, the position of each id among those, and the other entries.
fn without_repeats<'d>(
    documents: &'d [WeighedDocument],
) -> (Vec<SharedEntry>, foldhash::HashMap<&'d str, usize>, Vec<Repeat<'d>>) {
    let count = documents.iter().map(|document| document.entries.len()).sum();
    let mut best = Vec::with_capacity(count);
    let mut positions = foldhash::HashMap::with_capacity_and_hasher(count, Default::default());
    let mut repeats = Vec::new();
    for mut entry in documents.iter().flat_map(|document| &document.entries) {
        match positions.entry(entry.id.as_str()) {
            Slot::Vacant(slot) => {
                slot.insert(best.len());
                best.push(entry);
            }
            Slot::Occupied(slot) => {
                let kept = &mut best[*slot.get()];
                if takes_precedence(entry, kept) {
                    std::mem::swap(kept, &mut entry);
                }
                repeats.push((*slot.get(), &**entry));
            }
        }
    }
    (best.into_iter().cloned().collect(), positions, repeats)
}

/// The suspects of all documents. Beside needs, the other pages of the manual may say "shall"
/// freely.
// @req SCS-SPEC-038
fn suspects(documents: &[WeighedDocument]) -> Vec<Suspect> {
    let has_needs = LazyCell::new(|| {
        let mut all = documents.iter().flat_map(|document| &document.entries);
        all.any(|entry| entry.as_requirement().is_some_and(RequirementBody::is_need))
    });
    let mut suspects = Vec::new();
    for document in documents {
        let is_free = |own: &Suspect| document.is_plain_rst && own.id.is_empty() && *has_needs;
        suspects.extend(document.suspects.iter().filter(|own| !is_free(own)).cloned());
    }
    suspects
}

/// Drops the links to items that are not requirements. Such a link is not broken, but gives no
/// parent.
fn drop_links_to(other_ids: &HashSet<&String>, entries: &mut [SharedEntry]) {
    if other_ids.is_empty() {
        return;
    }
    for entry in entries {
        entry.edit_requirement(|body| {
            body.parents.retain(|parent| !other_ids.contains(&parent.text));
            if body.tool == Some(Tool::StrictDoc) {
                body.related.retain(|link| !other_ids.contains(&link.id));
            }
        });
    }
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

/// Makes a test item of each item of Doorstop that refers only to tests.
// @req SCS-COV-013
fn find_test_items(entries: &mut [SharedEntry], attachments: &[Attachment], defaults: &Defaults) {
    let mut only_tests = HashMap::new();
    for attachment in attachments.iter().filter(|attachment| !attachment.is_picture()) {
        let is_test = match (&attachment.path, &attachment.part) {
            (Some(path), _) => (defaults.is_test_file)(path),
            // A `ref` names a file or a function, such as `test_boil`.
            (None, Part::Keyword(word)) => (defaults.is_test_file)(word),
            (None, _) => false,
        };
        *only_tests.entry(&attachment.requirement).or_insert(true) &= is_test;
    }
    for entry in entries {
        if only_tests.get(&entry.id) == Some(&true)
            && entry.as_requirement().is_some_and(|body| body.doorstop_item().is_some())
        {
            entry.edit_requirement(|body| body.gives = Some(EvidenceKind::TEST));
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
