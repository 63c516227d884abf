//! Makes the markers of a Markdown file that is outside the requirements. They are records: a design,
//! or other evidence such as a manual.

use crate::extract::markers_of_diagram;
use crate::model::{AnnotationType, EvidenceKind, Marker};
use crate::paths::{RelPath, file_name};
use crate::spec::{design_record, is_retired_record, unfenced_lines};
use crate::text::decode;

// @req SCS-COV-014
pub fn design_markers(file: &RelPath, bytes: &[u8]) -> Vec<Marker> {
    // In `specs/cart/design.md`, `FR-1` means that of the feature `cart`.
    let is_in_feature =
        file.folder().split('/').rev().nth(1).is_some_and(|own| own.ends_with("specs"));
    let feature = is_in_feature.then(|| String::from(file_name(file.folder())));
    let text = decode(bytes).text;
    let design = |(line, reference)| {
        Marker::new(line, "design record", reference, AnnotationType::Impl)
            .into_record(EvidenceKind::DESIGN)
    };
    let records = design_record(&text).into_iter().map(design).chain(tags(&text));
    records.map(|record| Marker { features: Vec::from_iter(feature.clone()), ..record }).collect()
}

/// The tags in comments, such as `<!-- [uman->FR-1] -->`. Prose is no code, no test and no review.
// @req SCS-COV-012
fn tags(text: &str) -> Vec<Marker> {
    if !text.contains("<!--") {
        return Vec::new();
    }
    let comments = unfenced_lines(text).filter(|(line, _)| line.trim_start().starts_with("<!--"));
    let of_line = |(comment, line): (&str, u32)| {
        markers_of_diagram(comment.as_bytes(), AnnotationType::Impl).into_iter().filter_map(
            move |tag| {
                let kind = tag.stated_kind.filter(|kind| kind.need().is_none())?;
                Some(Marker::new(line, &tag.name, tag.reference, tag.kind).into_record(kind))
            },
        )
    };
    let tags: Vec<_> = comments.flat_map(of_line).collect();
    if tags.is_empty() || is_retired_record(text) { Vec::new() } else { tags }
}
