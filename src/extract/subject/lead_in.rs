//! Recognises lead-ins: lines between a marker and the item that the marker is meant for.

use std::ops::Range;

use crate::extract::lex::brackets::{DelimiterKind, directive_at};
use crate::extract::outline::Item;
use crate::extract::parsed_file::ParsedFile;

/// The code that follows a lead-in.
pub struct FollowingCode {
    pub at: usize,
    /// The lead-in has no name of its own, so the marker takes the name of this code.
    pub is_subject: bool,
}

/// The code after `item`, if `item` may be a lead-in. Each column shows a lead-in above its code:
///
/// ```text
/// #pragma vector=2      #define START_SEC_CODE     void f(void);      desc "Builds"
/// void f(void) {…}      #include "MemMap.h"        void f(void) {…}   task :build do … end
///                       void f(void) {…}
/// ```
// @req SCS-EXT-013
pub fn code_after(file: &ParsedFile, item: &Range<usize>) -> Option<FollowingCode> {
    let ParsedFile { lexed, outline, .. } = *file;
    let text = file.text.as_bytes();
    let end = text[..item.end].trim_ascii_end().len();
    let at = lexed.next_code(text, end)?;
    let ends_block = text[at] == b'}'
        || matches!(directive_at(text, at), Some((DelimiterKind::Else | DelimiterKind::EndIf, _)));
    if ends_block {
        return None;
    }
    let is_adjacent = file.lines.number(at) <= file.lines.number(end) + 1;
    let own = outline.item_at(item.start).filter(|own| own.range.start == item.start);
    let name = own.and_then(name_of);
    if let Some((kind, _)) = directive_at(text, item.start) {
        let is_subject = name.is_none();
        return (kind == DelimiterKind::Directive && (is_subject || is_adjacent))
            .then_some(FollowingCode { at, is_subject });
    }
    let is_prototype = own.is_some_and(|own| !own.has_statements())
        && outline.item_at(at).is_some_and(|next| next.has_statements() && name_of(next) == name);
    let is_loose = own.is_some_and(|own| own.name.is_none() && own.is_error_free);
    (is_prototype || (is_loose && is_adjacent)).then_some(FollowingCode { at, is_subject: false })
}

fn name_of(item: &Item) -> Option<&str> {
    item.name.as_ref().map(|name| name.text.as_str())
}
