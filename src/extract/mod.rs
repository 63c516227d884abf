//! A file's bytes to its markers and its tests.
//!
//! `lex` tells code from comments and literals. A `grammar`, where there is one, gives the file's
//! `outline`: its comments and its items. `marker` finds the markers in the comments, `subject`
//! the item that each describes, and `snippet` and `fingerprint` describe that item. `listing`
//! names the file's tests. This module knows nothing of disks, SQL or which requirements exist.

mod attributes;
mod blocks;
mod brackets;
mod conventions;
mod features;
mod file;
mod fingerprint;
mod grammar;
mod language;
mod lead_in;
mod lex;
mod limits;
mod listing;
mod lock_v1;
mod marker;
mod outline;
mod paragraph;
mod preamble;
mod shell_items;
mod skim;
mod snippet;
mod source;
mod sql_items;
mod statement;
mod subject;
#[cfg(test)]
mod tests;

use std::time::Instant;

pub use language::{LANGUAGES, Language};

use file::File;
use limits::{Deadline, MAX_PARSE_TIME, OverLimit};

use crate::model::{AnnotationType, Marker, Scope, TestList};
use crate::text::{decode, is_wide};

/// What is known of a file before it is read, and what is wanted of it.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub language: &'a Language,
    /// What its path says of it.
    pub kind: AnnotationType,
    /// Test results need every test's name, which takes a parse of every test file.
    pub lists_tests: bool,
}

#[derive(Debug, Default, Hash)]
pub struct Extracted {
    /// In order.
    pub markers: Vec<Marker>,
    pub tests: Option<TestList>,
}

/// Whether `bytes` could hold a marker. A hundred times cheaper than finding out.
pub fn may_hold_markers(bytes: &[u8]) -> bool {
    is_wide(bytes) || marker::FINDER.find(bytes).is_some()
}

impl Request<'_> {
    /// Whether `extract` could find anything in `bytes`.
    pub fn may_find(self, bytes: &[u8]) -> bool {
        may_hold_markers(bytes) || self.may_list(bytes)
    }

    fn may_list(self, bytes: &[u8]) -> bool {
        self.lists_tests && (self.kind == AnnotationType::Test || self.language.shows_tests(bytes))
    }

    pub fn extract(self, bytes: &[u8]) -> Result<Extracted, OverLimit> {
        let text = decode(bytes).text;
        let is_marked = marker::candidates(&text).next().is_some();
        let may_list = self.may_list(text.as_bytes());
        if !is_marked && !may_list {
            return Ok(Extracted::default());
        }
        let file =
            File::new(self.language, self.kind, &text, Deadline(Instant::now() + MAX_PARSE_TIME));
        // The markers take the same way whether or not tests are listed, so their fingerprints agree.
        let mut outline = None;
        let mut placed = match if is_marked { file.skimmed()? } else { Some(Vec::new()) } {
            Some(placed) => placed,
            None => file.whole(outline.insert(file.outline()?))?,
        };
        let has_test_markers = placed.iter().any(|(marker, _)| marker.kind == AnnotationType::Test);
        let mut tests = None;
        if may_list || (self.lists_tests && has_test_markers) {
            let outline = outline.map_or_else(|| file.outline(), Ok)?;
            let listed = file.list_tests(&outline);
            for (marker, anchor) in
                placed.iter_mut().filter(|(marker, _)| marker.kind == AnnotationType::Test)
            {
                marker.scope = Some(match (*anchor, &listed) {
                    (None, _) => Scope::File,
                    (Some(at), Some(listed)) => listed.scope_at(&outline, at),
                    (Some(_), None) => Scope::NoTest,
                });
            }
            tests = listed.map(|listed| listed.list);
        }
        Ok(Extracted { markers: placed.into_iter().map(|(marker, _)| marker).collect(), tests })
    }
}
