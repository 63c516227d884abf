//! Compares the lock with the project from the lock's side: which of its lines fit no requirement?

use std::collections::HashMap;

use super::reader::Reader;
use crate::index::db::{Result, is_removed, text_changed};
use crate::lock::LOCK_FILE;
use crate::model::{
    Fingerprint, FormerId, Identity, Removed, Requirement, RequirementState, Staleness,
    renumberings,
};

/// A line of the lock whose requirement is gone, or now has other text.
struct UnmatchedLine {
    id: String,
    line: u32,
    text: Fingerprint,
    code: Fingerprint,
    state: Option<RequirementState>,
    is_removed: bool,
}

impl Reader<'_> {
    /// The requirements that only the lock has. Gives each of `requirements` that was renumbered
    /// its former id.
    // @req SCS-GATE-006
    pub(super) fn removed(self, requirements: &mut [Requirement]) -> Result<Vec<Removed>> {
        let lines = self.unmatched_lines()?;
        // A stale requirement may be another one that has moved to its id, as when a numbered list
        // gains an item. Its code has not moved with it, so only its text is a clue.
        let gone: Vec<_> = lines
            .iter()
            .map(|line| identity(&line.id, line.text, line.is_removed.then_some(line.code)))
            .collect();
        let new: Vec<_> = requirements
            .iter()
            .filter(|now| now.is_not_in_lock || now.staleness == Some(Staleness::Text))
            .map(|now| {
                let code = now.is_not_in_lock.then_some(now.fingerprints.code.current);
                identity(&now.id, now.fingerprints.text.words, code)
            })
            .collect();
        let mut former_ids = HashMap::new();
        let mut new_ids = HashMap::new();
        for (before, after) in renumberings(&gone, &new) {
            let former =
                FormerId { id: before.id.into(), has_same_text: before.text == after.text };
            former_ids.insert(after.id.to_owned(), former);
            new_ids.insert(before.id.to_owned(), after.id.to_owned());
        }
        for requirement in requirements {
            requirement.former_id = former_ids.remove(&requirement.id);
        }
        let removed = |UnmatchedLine { id, line, state, .. }| Removed {
            renumbered_to: new_ids.remove(&id),
            file: LOCK_FILE.into(),
            line: Some(line),
            id,
            state,
        };
        Ok(lines.into_iter().filter(|line| line.is_removed).map(removed).collect())
    }

    fn unmatched_lines(self) -> Result<Vec<UnmatchedLine>> {
        let query = concat!(
            "SELECT l.id, l.line, l.text_print, l.code_print, e.state, ",
            is_removed!(),
            " AS is_removed FROM locks l LEFT JOIN requirements e USING (id) WHERE is_removed OR ",
            text_changed!("l", "e"),
            " ORDER BY l.line"
        );
        self.0.all(query, [], |row| {
            let (id, line, text, code, state, is_removed) = row.try_into()?;
            Ok(UnmatchedLine { id, line, text, code, state, is_removed })
        })
    }
}

fn identity(id: &str, text: Fingerprint, code: Option<Fingerprint>) -> Identity<'_> {
    Identity { id, text, code: code.unwrap_or_default() }
}
