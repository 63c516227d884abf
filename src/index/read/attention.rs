//! Finds the requirements that need attention, such as failed or stale ones.
//!
//! `/stats` runs all these queries after every save. So each query starts from the few rows that
//! could qualify, and not from all requirements.

use std::collections::BTreeMap;

use super::reader::Reader;
use crate::index::db::{
    Result, code_changed, is_gone, is_removed, not_in_lock, overclaimed, stale_by_parent,
    text_changed,
};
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
            WHERE ",
            text_changed!("l", "e"),
            " OR ",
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
            UNION ALL SELECT id FROM coverage WHERE unwanted_kinds IS NOT NULL
            UNION ALL SELECT req_id FROM attachments a WHERE ",
            is_gone!()
        ),
        // Without a lock, the join starts from no row and ends at once.
        Attention::Unreviewed => concat!(
            "SELECT id FROM requirements WHERE awaits_review
            UNION ALL SELECT id FROM inputs CROSS JOIN requirements LEFT JOIN locks l USING (id)
            WHERE name = 'lock' AND ",
            not_in_lock!()
        ),
        Attention::Removed => concat!(
            "SELECT id FROM locks LEFT JOIN requirements e USING (id) WHERE ",
            is_removed!()
        ),
        Attention::Undelivered => {
            "SELECT req_id FROM tasks t CROSS JOIN task_links ON task = t.id WHERE is_undelivered"
        }
        Attention::Outdated => "SELECT id FROM verifications WHERE outdated_reports IS NOT NULL",
        Attention::Unrun => "SELECT id FROM verifications WHERE is_unrun",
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
        if attention == Attention::Undelivered {
            return self.0.value("SELECT count(*) FROM tasks WHERE is_undelivered", []);
        }
        let ids = ids_needing(attention);
        if attention == Attention::Removed {
            return self.0.value(&format!("SELECT count(*) FROM ({ids})"), []);
        }
        self.0.value(
            &format!("SELECT count(*) FROM requirements WHERE state IS NULL AND id IN ({ids})"),
            [],
        )
    }
}
