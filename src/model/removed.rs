//! Requirements that are gone, and the ids under which they may have come back.

use std::collections::HashMap;

use serde::Serialize;

use super::fingerprint::Fingerprint;
use super::vocabulary::RequirementState;

/// A requirement of the lock or the baseline that the project no longer defines or counts.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Removed {
    pub id: String,
    /// The lock or the baseline that has it.
    pub file: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
    /// Present if it is still defined, but not counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<RequirementState>,
    /// The id that it seems to have now.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub renumbered_to: Option<String>,
}

/// The id that a requirement seems to have had when it was accepted.
#[derive(Clone, Debug, PartialEq)]
pub struct FormerId {
    pub id: String,
    pub has_same_text: bool,
}

/// What a requirement can be recognised by when its id changes.
pub struct Identity<'a> {
    pub id: &'a str,
    pub text: Fingerprint,
    /// Zero if it is not known, or there is no code.
    pub code: Fingerprint,
}

impl Identity<'_> {
    /// From the surest clue to the weakest.
    fn clues(&self) -> [Option<Fingerprint>; 3] {
        // `001-loans/FR-1` and `004-loans/FR-1` differ only in the number of their feature.
        let unnumbered = self.id.trim_start_matches(|c: char| c.is_ascii_digit() || c == '-');
        [
            Some(self.text),
            self.id.contains('/').then(|| Fingerprint::of(unnumbered)),
            (self.code != Fingerprint::default()).then_some(self.code),
        ]
    }
}

/// Pairs the requirements that are `gone` with the `new` ones that they became. A clue counts only
/// if it fits exactly one on each side.
// @req SCS-GATE-006
pub fn renumberings<'i, 'a>(
    gone: &'i [Identity<'a>],
    new: &'i [Identity<'a>],
) -> Vec<(&'i Identity<'a>, &'i Identity<'a>)> {
    let mut pairs = Vec::new();
    let mut unpaired = [gone, new].map(|side| side.iter().map(Some).collect::<Vec<_>>());
    for clue in 0..3 {
        let mut alike = HashMap::<_, [Vec<usize>; 2]>::new();
        for (side, identities) in unpaired.iter().enumerate() {
            for (at, identity) in identities.iter().enumerate() {
                if let Some(clue) = identity.and_then(|identity| identity.clues()[clue]) {
                    alike.entry(clue).or_default()[side].push(at);
                }
            }
        }
        for [before, after] in alike.values() {
            if let (&[before], &[after]) = (&before[..], &after[..])
                && gone[before].id != new[after].id
            {
                pairs.extend(unpaired[0][before].take().zip(unpaired[1][after].take()));
            }
        }
    }
    pairs
}
