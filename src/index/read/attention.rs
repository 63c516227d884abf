//! Finds the requirements that need attention, such as failed or stale ones.
//!
//! `/stats` runs all these queries after every save. So each query starts from the few rows that
//! could qualify, and not from all requirements.

use std::collections::BTreeMap;

use super::reader::Reader;
use crate::index::db::{Result, code_changed, is_gone, overclaimed, stale_by_parent};
use crate::model::{Attention, FindingKind, Vocabulary};

/// A query for the ids of the requirements that need this kind of attention.
// @req SCS-API-008
pub fn ids_needing(attention: Attention) -> &'static str {
    match attention {
        Attention::Failed => "SELECT id FROM verifications WHERE verification = 'failed'",
        Attention::Stale => concat!(
            "SELECT id FROM requirements WHERE is_outdated
            UNION ALL SELECT req_id FROM annotations WHERE is_outdated
            UNION ALL SELECT id FROM locks l CROSS JOIN requirements e USING (id)
            WHERE l.text_print != e.text_print OR ",
            stale_by_parent!()
        ),
        Attention::Changed => {
            concat!(
                "SELECT id FROM locks l CROSS JOIN coverage c USING (id) WHERE ",
                code_changed!()
            )
        }
        Attention::Overclaimed => concat!(
            "SELECT id FROM coverage c CROSS JOIN requirements e USING (id) WHERE ",
            overclaimed!()
        ),
        Attention::Links => concat!(
            "SELECT id FROM requirements WHERE traits ->> 'brokenLinks' IS NOT NULL
            UNION ALL SELECT req_id FROM attachments a WHERE ",
            is_gone!()
        ),
        Attention::Unread => {
            "SELECT id FROM requirements
            WHERE file IN (SELECT file FROM warnings WHERE blind_spot IS NOT NULL)"
        }
    }
}

impl Reader<'_> {
    pub(super) fn attention(self) -> Result<BTreeMap<Attention, u64>> {
        Attention::ALL.iter().map(|&kind| Ok((kind, self.count_needing(kind)?))).collect()
    }

    fn count_needing(self, attention: Attention) -> Result<u64> {
        if attention == Attention::Unread {
            let spots = self.stored_warnings()?.into_iter().filter_map(|found| found.blind_spot);
            return Ok(spots.filter(|spot| spot.finding() == FindingKind::Unread).count() as u64);
        }
        let ids = ids_needing(attention);
        self.0.value(
            &format!("SELECT count(*) FROM requirements WHERE state IS NULL AND id IN ({ids})"),
            [],
        )
    }
}
