//! Finds the lines outside fenced code, without the cost of a parse.

/// Each line of `text` that is in no fence, with its number.
pub fn unfenced_lines(text: &str) -> impl Iterator<Item = (&str, u32)> {
    let mut open: Option<&str> = None;
    text.lines().zip(1..).filter(move |(line, _)| {
        let fence = fence(line, &['`', '~']);
        match (open, fence) {
            (Some(opening), Some((signs, ""))) if signs.starts_with(opening) => open = None,
            (None, Some((signs, _))) => open = Some(signs),
            _ => return open.is_none(),
        }
        false
    })
}

/// The three or more equal `signs` that `line` starts with, and the text after them.
pub fn fence<'t>(line: &'t str, signs: &[char]) -> Option<(&'t str, &'t str)> {
    let line = line.trim();
    let info = line.trim_start_matches(line.chars().next().filter(|sign| signs.contains(sign))?);
    let signs = &line[..line.len() - info.len()];
    (signs.len() >= 3 && !(signs.starts_with('`') && info.contains('`')))
        .then_some((signs, info.trim_start()))
}
