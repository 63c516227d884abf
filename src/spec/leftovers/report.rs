//! Turns the suspects of all documents into warnings.

use std::collections::HashSet;

use super::written_id::{COMMON_FAMILIES, family, key};
use crate::model::{BlindSpot, Diagnostic, id};
use crate::spec::SharedEntry;
use crate::spec::parsed::Suspect;
use crate::text::counted;

/// A document with entries gets at most this many warnings. A document without any gets one.
const MAX_WARNINGS: usize = 20;

/// What all documents define.
struct ProjectIds<'e> {
    keys: HashSet<String>,
    /// The keys without their features.
    local_keys: HashSet<String>,
    families: HashSet<String>,
    files: HashSet<&'e str>,
}

/// A warning for each suspect whose id no document defines.
// @req SCS-SPEC-024
pub fn unread(mut suspects: Vec<Suspect>, entries: &[SharedEntry]) -> Vec<Diagnostic> {
    if suspects.is_empty() {
        return Vec::new();
    }
    let defined = ProjectIds {
        keys: entries.iter().map(|entry| key(&entry.id)).collect(),
        local_keys: entries
            .iter()
            .filter(|entry| entry.feature.is_some())
            .map(|entry| key(entry.local_id()))
            .collect(),
        families: entries.iter().map(|entry| family(entry.local_id())).collect(),
        files: entries.iter().map(|entry| entry.file.as_str()).collect(),
    };
    suspects.retain(|suspect| defined.is_lost(suspect));
    let mut warnings = Vec::new();
    for group in suspects.chunk_by(|a, b| a.warning.file == b.warning.file) {
        let shown =
            group.len().min(if defined.is_beside_entries(&group[0]) { MAX_WARNINGS } else { 1 });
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

impl ProjectIds<'_> {
    fn is_lost(&self, suspect: &Suspect) -> bool {
        let Suspect { id, feature, is_sure, warning } = suspect;
        if id.is_empty() || self.keys.contains(&key(id)) {
            return id.is_empty();
        }
        // `FR-1` in a design document may mean `cart/FR-1`. Beside an `FR-2` of its own, it does
        // not.
        let local = feature.as_ref().map_or(id.as_str(), |feature| id::local(id, feature));
        let local_key = key(local);
        let is_anothers = self.keys.contains(&local_key) || self.local_keys.contains(&local_key);
        if *is_sure {
            return !is_anothers || feature.is_some() || self.is_beside_entries(suspect);
        }
        let family = family(local);
        let is_common = warning.blind_spot == Some(BlindSpot::Requirements)
            && COMMON_FAMILIES.contains(&family.as_str());
        !is_anothers && !family.is_empty() && (is_common || self.families.contains(&family))
    }

    fn is_beside_entries(&self, suspect: &Suspect) -> bool {
        suspect.warning.file.as_deref().is_some_and(|file| self.files.contains(file))
    }
}
