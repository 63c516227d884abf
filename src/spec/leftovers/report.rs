//! Turns the suspects of all documents into warnings.

use std::collections::HashSet;

use super::written_id::{COMMON_FAMILIES, family, key};
use crate::model::{BlindSpot, Diagnostic, id};
use crate::spec::entry::{Entry, Suspect};
use crate::text::counted;

/// A document with entries gets at most this many warnings. A document without any gets one.
const MAX_WARNINGS: usize = 20;

/// A warning for each suspect whose id no document defines.
// @req SCS-SPEC-024
pub fn unread(mut suspects: Vec<Suspect>, entries: &[Entry]) -> Vec<Diagnostic> {
    if suspects.is_empty() {
        return Vec::new();
    }
    let keys: HashSet<_> = entries.iter().map(|entry| key(&entry.id)).collect();
    let local_keys: HashSet<_> = entries
        .iter()
        .filter(|entry| entry.feature.is_some())
        .map(|entry| key(entry.local_id()))
        .collect();
    let families: HashSet<_> = entries.iter().map(|entry| family(entry.local_id())).collect();
    let files: HashSet<_> = entries.iter().map(|entry| entry.file.as_str()).collect();
    let has_entries =
        |suspect: &Suspect| files.contains(suspect.warning.file.as_deref().unwrap_or_default());
    suspects.retain(|suspect| {
        let local = suspect
            .feature
            .as_ref()
            .map_or(&*suspect.id, |feature| id::local(&suspect.id, feature));
        let is_defined = keys.contains(&key(&suspect.id));
        // A document may speak of a feature's requirement, or a feature of one of the project.
        let is_cited = keys.contains(&key(local)) || local_keys.contains(&key(local));
        let family = family(local);
        let is_common = suspect.warning.blind_spot == Some(BlindSpot::Requirements)
            && COMMON_FAMILIES.contains(&family.as_str());
        let is_like_others = !family.is_empty() && (is_common || families.contains(&family));
        match suspect.is_sure {
            _ if suspect.id.is_empty() => true,
            true => !is_defined && (!is_cited || has_entries(suspect) || suspect.feature.is_some()),
            false => !is_defined && !is_cited && is_like_others,
        }
    });
    let mut warnings = Vec::new();
    for group in suspects.chunk_by(|a, b| a.warning.file == b.warning.file) {
        let shown = group.len().min(if has_entries(&group[0]) { MAX_WARNINGS } else { 1 });
        warnings.extend(group[..shown].iter().map(|suspect| suspect.warning.clone()));
        if let Some(last) = warnings.last_mut()
            && shown < group.len()
        {
            let more = format!(" (and {} below)", counted(group.len() - shown, "more such place"));
            last.message.insert_str(last.message.find("; ").unwrap_or(last.message.len()), &more);
        }
    }
    warnings
}
