//! Finds the lines that markup hides, and tells an example or a comment from an accident.

use super::Notation;
use super::lines::{Cover, TextLine};
use crate::spec::markdown::tools::open_fast_trace;
use crate::spec::sphinx_needs::CODE_DIRECTIVES;
use crate::spec::strictdoc::NOT_REQUIREMENTS;

/// Markdown takes text that is indented by this much for code.
const CODE_INDENT: usize = 4;

pub fn cover(lines: &mut [TextLine], notation: Notation) {
    match notation {
        Notation::Markdown => {
            cover_accidents(lines);
            cover_fences_and_comments(lines);
            for numbers in open_fast_trace::switched_off(lines.iter().map(|line| line.text)) {
                let end = lines.len().min(numbers.end as usize - 1);
                set(&mut lines[numbers.start as usize - 1..end], Cover::Example);
            }
        }
        Notation::Yaml => {
            for line in lines.iter_mut().filter(|line| line.text.trim_start().starts_with('#')) {
                line.cover = Some(Cover::Comment);
            }
        }
        Notation::StrictDoc => cover_texts_and_sections(lines),
        Notation::Rst => cover_literal_blocks(lines),
        Notation::Myst => cover_plain_fences(lines),
        Notation::Prose | Notation::Records => {}
    }
}

/// Covers indented code and HTML. Their lines are still checked, so this only improves a message.
fn cover_accidents(lines: &mut [TextLine]) {
    let (mut is_in_list, mut is_in_html) = (false, false);
    for line in lines {
        if line.is_blank() {
            is_in_html = false;
        } else if line.indent < CODE_INDENT {
            is_in_list = line.is_item() || (is_in_list && line.indent > 0);
            is_in_html |= line.opener.is_none() && line.rest.starts_with('<');
        }
        line.cover = match line.indent {
            _ if is_in_html => Some(Cover::Html),
            CODE_INDENT.. if !is_in_list => Some(Cover::Indented),
            _ => None,
        };
    }
}

/// If the end of one fence is missing, the start of the next fence closes it, and so on. So in a
/// document that ends inside a fence, no fence is trusted.
fn cover_fences_and_comments(lines: &mut [TextLine]) {
    let mut fences = Vec::new();
    let mut at = 0;
    while at < lines.len() {
        let Some(span) = fenced(&lines[at..]).or_else(|| commented(&lines[at..])) else {
            at += 1;
            continue;
        };
        let range = at..span.length.map_or(lines.len(), |length| at + length);
        at = range.end;
        set(&mut lines[range.clone()], if span.is_sound { span.cover } else { Cover::Unclosed });
        if span.cover == Cover::Example {
            fences.push(range);
            if span.length.is_none() {
                fences.drain(..).for_each(|fence| set(&mut lines[fence], Cover::Unclosed));
            }
        }
    }
}

/// A fence or a comment.
struct HiddenSpan {
    cover: Cover,
    /// The number of lines. `None` if the span runs to the end of the document.
    length: Option<usize>,
    /// False if the span has no end, or if its end seems to belong to a later fence or comment.
    is_sound: bool,
}

/// The fence that `lines` start with.
fn fenced(lines: &[TextLine]) -> Option<HiddenSpan> {
    let (first, below) = lines.split_first()?;
    let (signs, _) = fence(first)?;
    let infos = below.iter().enumerate().filter_map(|(at, line)| {
        let (own, info) = fence(line)?;
        (own.starts_with(signs) && line.quotes() == first.quotes()).then_some((at, info))
    });
    let length = infos.clone().find(|(_, info)| info.is_empty()).map(|(at, _)| at + 2);
    let is_sound = infos.take(1).any(|(_, info)| info.is_empty());
    Some(HiddenSpan { cover: Cover::Example, length, is_sound })
}

/// The comment that `lines` start with, unless it is only the start of a line of text.
fn commented(lines: &[TextLine]) -> Option<HiddenSpan> {
    let first =
        lines.first().filter(|first| first.opener.is_none() && first.rest.starts_with("<!--"))?;
    if first.rest.split_once("-->").is_some_and(|(_, after)| !after.is_empty()) {
        return None;
    }
    let end = lines.iter().position(|line| line.text.contains("-->"));
    let is_sound = end.is_some_and(|end| {
        lines[end].text.trim_end().ends_with("-->")
            && !lines[1..=end].iter().any(|line| line.text.contains("<!--"))
    });
    Some(HiddenSpan { cover: Cover::Comment, length: end.map(|end| end + 1), is_sound })
}

/// The signs of the fence at `line`, and the text after them.
fn fence<'t>(line: &TextLine<'t>) -> Option<(&'t str, &'t str)> {
    let sign = ['`', '~'].into_iter().find(|&sign| line.rest.starts_with([sign]))?;
    let info = line.rest.trim_start_matches(sign);
    let signs = &line.rest[..line.rest.len() - info.len()];
    (signs.len() >= 3 && !info.contains('`')).then_some((signs, info))
}

fn set(lines: &mut [TextLine], cover: Cover) {
    for line in lines {
        line.cover = Some(cover);
    }
}

/// Covers StrictDoc's multi-line texts, which may hold examples, and its nodes that are no
/// requirements.
fn cover_texts_and_sections(lines: &mut [TextLine]) {
    let mut text_start = None;
    let mut is_other_node = false;
    let mut has_second_start = false;
    for at in 0..lines.len() {
        let text = lines[at].text.trim_end();
        let starts_text = text.ends_with(": >>>") || text == "[FREETEXT]";
        match text_start {
            Some(start) if ["<<<", "[/FREETEXT]"].contains(&text) => {
                let cover = if has_second_start { Cover::Unclosed } else { Cover::Example };
                set(&mut lines[start..=at], cover);
                (text_start, has_second_start) = (None, false);
            }
            Some(_) => has_second_start |= starts_text && lines[at].indent == 0,
            None if starts_text => text_start = Some(at),
            None => {
                is_other_node = if text.starts_with('[') {
                    NOT_REQUIREMENTS.contains(&text.trim_matches(['[', ']']))
                } else {
                    is_other_node && !text.is_empty() && !text.ends_with("[REQUIREMENT]")
                };
                lines[at].cover = is_other_node.then_some(Cover::Example);
            }
        }
    }
}

/// Covers the code and the comments of reStructuredText. `.. req: Boil` is a comment too, but only
/// by a slip, so it is not covered.
fn cover_literal_blocks(lines: &mut [TextLine]) {
    let mut beyond = None;
    for line in lines {
        let indent = line.text.len() - line.text.trim_start().len();
        beyond.take_if(|beyond| !line.is_blank() && indent <= *beyond);
        if beyond.is_some() {
            line.cover = Some(Cover::Example);
            continue;
        }
        let hides = match line.rest.strip_prefix("..").map(str::trim_start) {
            Some(rest) if rest.starts_with(".. ") => true,
            Some(rest) => {
                rest.split_once(':').is_none_or(|(name, _)| CODE_DIRECTIVES.contains(&name))
            }
            None => line.rest.ends_with("::") && line.rest.contains(' '),
        };
        beyond = hides.then_some(indent);
    }
}

/// Covers the code and the comments of MyST. A fence with a brace is a directive, or a slip in one.
fn cover_plain_fences(lines: &mut [TextLine]) {
    let mut open_directives = 0;
    let mut at = 0;
    while at < lines.len() {
        let info = fence(&lines[at]).map(|(_, info)| info);
        let is_code = |info: &str| {
            let name = info.trim_start_matches(['{', ' ']).split('}').next().unwrap_or_default();
            !info.contains(['{', '}']) || CODE_DIRECTIVES.contains(&name)
        };
        match info {
            Some("") if open_directives > 0 => open_directives -= 1,
            Some(info) if !is_code(info) => open_directives += 1,
            _ => {
                let span = fenced(&lines[at..]).or_else(|| commented(&lines[at..]));
                if let Some(HiddenSpan { cover, length: Some(length), is_sound: true }) = span {
                    set(&mut lines[at..at + length], cover);
                    at += length - 1;
                }
            }
        }
        at += 1;
    }
}
