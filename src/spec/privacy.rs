//! Takes the text out of what was read from a private document.

use super::entry::{Body, Origin};
use super::parsed::Parsed;
use super::waiver::is_reason;
use super::{columns, options};
use crate::model::id;

/// A message may quote the document, so each is replaced by this one.
const WITHHELD: &str = "there is a problem here, but the text of this file is not shown; name the file with a flag to see it";

impl Parsed {
    /// Keeps the ids, links, states and fingerprints, so that every verdict stays the same.
    // @req SCS-GUARD-002
    pub(super) fn withhold_text(&mut self, origin: Origin) {
        self.headers.retain(|header| {
            origin.columns.iter().any(|(_, name)| columns::names_header(name, header))
        });
        self.sheets
            .retain(|sheet| origin.sheets.iter().any(|name| options::names_sheet(name, sheet)));
        for entry in &mut self.entries {
            match &mut entry.body {
                Body::Requirement(body) => {
                    body.title.clone_from(&entry.id);
                    body.description.clear();
                    body.fields.clear();
                    body.labels.clear();
                    if let Some(reason) = body.waiver.as_mut().filter(|text| is_reason(text)) {
                        *reason = "the reason is not shown".into();
                    }
                    body.related.retain(|link| id::looks_like_id(&link.id));
                }
                Body::Task(body) => {
                    body.title.clone_from(&entry.id);
                    body.assignee = None;
                }
            }
        }
        let remarks = self.remarks.iter_mut().map(|remark| &mut remark.warning);
        let suspects = self.suspects.iter_mut().map(|suspect| &mut suspect.warning);
        for problem in
            self.errors.iter_mut().chain(&mut self.warnings).chain(remarks).chain(suspects)
        {
            problem.message = WITHHELD.into();
        }
    }
}
