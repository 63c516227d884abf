//! A PRD in a `.txt` file. Most are Markdown already. The rest were saved from a word processor,
//! and have section numbers for headings and `•` for bullets.

use std::borrow::Cow;

use super::requirements::leading_id;
use super::syntax::Inline;

const BULLETS: [char; 4] = ['•', '◦', '▪', '●'];
const MAX_HEADING_CHARS: usize = 80;

/// `text` as Markdown, with every line in its place.
// @req SCS-SPEC-028
pub fn to_markdown(text: &str) -> Cow<'_, str> {
    if text.lines().any(|line| line.starts_with("# ") || line.starts_with("## ")) {
        return text.into();
    }
    let lines: Vec<_> = text.lines().map(str::trim).collect();
    (0..lines.len()).map(|at| as_markdown(&lines, at) + "\n").collect()
}

/// The line at `at` in Markdown. It has no indent, which would make it code.
fn as_markdown(lines: &[&str], at: usize) -> String {
    let line = lines[at];
    if let Some(item) = line.strip_prefix(BULLETS) {
        return format!("- {}", item.trim_start());
    }
    // `1. Goals` may be an item of a list. It is a heading if the lines beside it are not.
    let is_item = |at: usize| lines.get(at).is_some_and(|line| section_depth(line) == Some(1));
    let is_in_list = is_item(at.wrapping_sub(1)) || is_item(at + 1);
    let is_title = line.chars().count() <= MAX_HEADING_CHARS && !line.ends_with(['.', '。']);
    let has_id = || line.split('(').skip(1).any(|note| leading_id::parse(note).is_some());
    match section_depth(line) {
        Some(depth) if (is_title || has_id()) && (depth > 1 || !is_in_list) => {
            format!("{} {line}", "#".repeat(depth.min(5) + 1))
        }
        None if is_title && ends_with_id(line) => format!("### {line}"),
        _ => line.into(),
    }
}

/// `Search (FR-1)`, but not the item `- Search (FR-1)` or the sentence `FR-2: As before (FR-1)`.
fn ends_with_id(line: &str) -> bool {
    let text = Inline::plain(line);
    !line.starts_with(['-', '*', '|'])
        && leading_id::at_end(&text).is_some()
        && leading_id::at_start(&text).is_none()
}

/// 2 for `3.1 Search`, and 1 for `3. Features`.
fn section_depth(line: &str) -> Option<usize> {
    let (number, _) = line.split_once([' ', '\t'])?;
    let parts = number.trim_end_matches('.').split('.');
    let is_number = number.contains('.') && parts.clone().all(|part| part.parse::<u8>().is_ok());
    is_number.then(|| parts.count())
}
