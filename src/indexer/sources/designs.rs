//! Makes the markers of a design record.

use crate::model::{AnnotationType, EvidenceKind, Marker};
use crate::paths::{RelPath, file_name};
use crate::spec::design_record;
use crate::text::decode;

// @req SCS-COV-014
pub fn design_markers(file: &RelPath, bytes: &[u8]) -> Vec<Marker> {
    // In `specs/cart/design.md`, `FR-1` means that of the feature `cart`.
    let is_in_feature =
        file.folder().split('/').rev().nth(1).is_some_and(|own| own.ends_with("specs"));
    let feature = is_in_feature.then(|| String::from(file_name(file.folder())));
    let marker = |(line, reference)| Marker {
        features: Vec::from_iter(feature.clone()),
        ..Marker::new(line, "design record", reference, AnnotationType::Impl)
    };
    let lists = design_record(&decode(bytes).text).into_iter();
    lists.map(|list| marker(list).into_record(EvidenceKind::DESIGN)).collect()
}
