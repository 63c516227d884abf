//! Turns the `req` properties of a report's cases into markers.

use std::collections::HashMap;

use super::case::Case;
use crate::model::{AnnotationType, Digest, Marker, Reference, ReferenceForm};

/// One marker for each test and id, with the indexes of its cases. The parameters of a test share
/// their marker. It has no fingerprint, so a lock is the same with and without the results.
// @req SCS-RES-009
pub fn recorded_markers(cases: &[Case]) -> Vec<(Marker, Vec<usize>)> {
    let mut markers: Vec<(Marker, Vec<usize>)> = Vec::new();
    let mut positions = HashMap::new();
    for (index, case) in cases.iter().enumerate() {
        let test = case.name.split(['[', '(']).next().unwrap_or_default();
        for id in &case.requirements {
            let position = *positions.entry((&case.class, test, id)).or_insert(markers.len());
            if position == markers.len() {
                markers.push((marker(case, id), Vec::new()));
            }
            markers[position].1.push(index);
        }
    }
    markers
}

fn marker(case: &Case, id: &str) -> Marker {
    let reference = Reference::new(id, ReferenceForm::Hashed);
    Marker {
        snippet: format!("req = {id}"),
        symbol: Some(case.label()),
        // As with a marker that a document makes, there is no text to edit.
        attachment: Some(Digest::default()),
        ..Marker::new(case.line, "req property", reference, AnnotationType::Test)
    }
}
