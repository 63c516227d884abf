//! StrictDoc's ranges, which one marker opens and another closes.

use crate::model::Marker;

/// Says which range has only one of its two markers. `None` if all ranges are whole.
// @req SCS-SPEC-036
pub fn half_range(markers: &[Marker]) -> Option<String> {
    let mut open = Vec::new();
    for Marker { line, reference, .. } in markers {
        let Some((list, scope)) = reference.text.split_once("scope=") else { continue };
        let mut ids: Vec<_> =
            list.split([',', ' ', '(', '{']).filter(|id| !id.is_empty()).collect();
        ids.sort_unstable();
        if scope.starts_with("range_start") {
            open.push((line, ids));
        } else if scope.starts_with("range_end") && open.pop().is_none_or(|(_, own)| own != ids) {
            return Some(format!(
                "the range that ends on line {line} has no start with the same ids; add `scope=range_start`"
            ));
        }
    }
    let (line, _) = open.first()?;
    Some(format!("the range that starts on line {line} has no end; add `scope=range_end`"))
}
