//! OpenFastTrace's tags, such as `[impl->dsn~sum~1]` and `[dsn -> req~sum~1 >> impl, utest]`.

use super::attachments::MAX_SNIPPET_BYTES;
use super::placement::MAX_REACH;
use super::table::ARROW;
use crate::model::{
    AnnotationType, CodeFingerprint, EvidenceKind, Fingerprint, Marker, Reference, ReferenceForm,
    TagItem, id,
};
use crate::text::{decode, shortened};

/// What a tag says.
pub struct ArrowTag<'t> {
    kind: &'t str,
    /// The name and the revision that the tag gives itself: `cart~1` in `[impl~cart~1->…]`.
    own_name: Option<(&'t str, &'t str)>,
    /// The text between the arrow and the needs, or the end.
    pub covers: &'t str,
    needs: &'t str,
}

impl<'t> ArrowTag<'t> {
    /// The tag that `text` starts with.
    // @req SCS-SPEC-033
    pub fn parse(text: &'t str) -> Option<Self> {
        let inside = text.strip_prefix('[')?.split(']').next()?;
        let (own, rest) = inside.split_once(ARROW)?;
        let (kind, name) = own.trim().split_once('~').unwrap_or((own.trim(), ""));
        let (covers, needs) = rest.split_once(">>").unwrap_or((rest, ""));
        let is_word = kind.contains(char::is_alphabetic) && id::leading_word(kind) == kind;
        is_word.then(|| Self { kind, own_name: name.split_once('~'), covers: covers.trim(), needs })
    }

    pub fn kind(&self) -> EvidenceKind {
        EvidenceKind::new(self.kind)
    }

    /// The item that the tag defines, if it has needs. Without a name of its own, the item takes
    /// the name of what it covers, and the revision 0.
    // @req SCS-SPEC-033
    pub fn item(&self) -> Option<TagItem> {
        let [_, covered_name, _] = id::typed(self.covers)?;
        let (name, revision) = self.own_name.unwrap_or(("", "0"));
        let name = if name.is_empty() { covered_name } else { name };
        let needs = self.needs.split(',').filter(|word| word.contains(char::is_alphabetic));
        let needs: Vec<_> = needs.map(EvidenceKind::new).collect();
        let id = format!("{}~{name}~{revision}", self.kind);
        (!needs.is_empty() && id::typed(&id).is_some()).then(|| TagItem {
            id,
            covers: self.covers.into(),
            needs,
        })
    }

    /// The kind of marker, as `doctor` lists it: `[impl->]`.
    pub fn name(&self) -> String {
        format!("[{}{ARROW}]", self.kind())
    }
}

/// How many bytes before an arrow its tag starts. `None` if the arrow is in no tag, as in `p->next`.
pub fn length_before_arrow(before: &[u8]) -> Option<usize> {
    let is_in_tag =
        |byte: &&u8| byte.is_ascii_alphanumeric() || !byte.is_ascii() || b" ~._-".contains(byte);
    let length = before.iter().rev().take(MAX_REACH).take_while(is_in_tag).count();
    before[..before.len() - length].ends_with(b"[").then_some(length + 1)
}

/// Whether the file is a diagram, in which OpenFastTrace's users keep their designs.
pub fn is_diagram(file_name: &str) -> bool {
    file_name.rsplit_once('.').is_some_and(|(_, own)| ["puml", "plantuml", "pu"].contains(&own))
}

/// The markers of a diagram. Only tags count there, because a diagram is not code. Each describes
/// the whole file.
// @req SCS-SPEC-033
pub fn markers_of_diagram(bytes: &[u8], by_place: AnnotationType) -> Vec<Marker> {
    let text = decode(bytes).text;
    let fingerprint =
        CodeFingerprint { current: Fingerprint::of(&*text), v1: Fingerprint::default() };
    let mut markers = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        for (column, _) in line.match_indices('[') {
            let near = &line[column..line.floor_char_boundary(column + MAX_SNIPPET_BYTES)];
            let Some(tag) = ArrowTag::parse(near) else { continue };
            let reference = Reference::new(tag.covers, ReferenceForm::List);
            let kind = tag.kind().annotation_type().unwrap_or(by_place);
            markers.push(Marker {
                column: column as u32,
                stated_kind: Some(tag.kind()),
                defines: tag.item(),
                snippet: shortened(line.trim(), MAX_SNIPPET_BYTES),
                fingerprint,
                ..Marker::new(number, &tag.name(), reference, kind)
            });
        }
    }
    markers
}
