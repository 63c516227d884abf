//! Finds the directives of reStructuredText, such as `.. req:: Boil` with `:id: KET_1` below it.

use std::iter::Peekable;

use super::directive::{CODE_DIRECTIVES, Directive, add_needs, option};
use crate::spec::entry::Document;
use crate::spec::parsed::Parsed;

const TAB_WIDTH: usize = 8;

pub fn recognises(text: &str) -> bool {
    (text.contains(":id:") || text.contains("req::"))
        && directives(text.lines().zip(1..)).iter().any(Directive::is_sure)
}

// @req SCS-SPEC-038
pub fn read(document: &Document, parsed: &mut Parsed) {
    add_needs(document, &directives(document.text.lines().zip(1..)), parsed);
}

/// A need whose content is being read.
struct OpenNeed {
    /// The need's position among the directives.
    at: usize,
    indent: usize,
    /// The indent of its content, once that is known.
    margin: Option<usize>,
}

/// The directives among `lines`, which come with their numbers.
pub(super) fn directives<'t>(lines: impl Iterator<Item = (&'t str, u32)>) -> Vec<Directive> {
    let mut lines = lines.peekable();
    let mut found: Vec<Directive> = Vec::new();
    let mut open: Vec<OpenNeed> = Vec::new();
    // The lines that are indented by more than this are code, or a comment.
    let mut hidden_beyond = None;
    while let Some((line, number)) = lines.next() {
        let (depth, text) = (indent(line), line.trim());
        if !text.is_empty() {
            hidden_beyond.take_if(|beyond| depth <= *beyond);
            open.truncate(open.partition_point(|need| need.indent < depth));
        }
        let is_markup = hidden_beyond.is_none();
        let markup = without_bullets(text);
        let markup_depth = depth + text.len() - markup.len();
        let mut taken = vec![(line, number)];
        if is_markup && let Some((name, title)) = opening(markup) {
            let mut directive = Directive::new(name, title, number);
            taken.extend(take_head(&mut directive, markup_depth, &mut lines));
            hidden_beyond = CODE_DIRECTIVES.contains(&name).then_some(markup_depth);
            directive.outer = open.last().and_then(|need| found[need.at].id()).map(String::from);
            if directive.id().is_some() {
                open.push(OpenNeed { at: found.len(), indent: markup_depth, margin: None });
                taken.clear();
            }
            found.push(directive);
        } else if is_markup && (markup == ".." || markup.starts_with(".. ") || text.ends_with("::"))
        {
            // A comment, or the paragraph before a literal block.
            hidden_beyond = Some(markup_depth);
        }
        for (line, number) in taken {
            if let Some(need) = open.last_mut() {
                found[need.at].add_line(&need.without_margin(line), number, is_markup);
            }
        }
    }
    found
}

impl OpenNeed {
    fn without_margin(&mut self, line: &str) -> String {
        if line.trim().is_empty() {
            return String::new();
        }
        let margin = *self.margin.get_or_insert(indent(line));
        format!("{}{}", " ".repeat(indent(line).saturating_sub(margin)), line.trim_start())
    }
}

/// Reads the rest of a directive's title, and its options. Returns the lines that it took.
fn take_head<'t>(
    directive: &mut Directive,
    depth: usize,
    lines: &mut Peekable<impl Iterator<Item = (&'t str, u32)>>,
) -> Vec<(&'t str, u32)> {
    let mut taken = Vec::new();
    let mut option_depth = usize::MAX;
    // In a table or a list, a directive may follow the head of another without a blank line.
    let is_in_head = |&(line, _): &(&str, u32)| {
        !line.trim().is_empty()
            && indent(line) > depth
            && opening(without_bullets(line.trim())).is_none()
    };
    while let Some((line, number)) = lines.next_if(is_in_head) {
        match (option(line), directive.options.last_mut()) {
            (Some((name, value)), _) if indent(line) <= option_depth => {
                option_depth = indent(line);
                if directive.options.iter().any(|(own, _)| own == name) {
                    let message =
                        format!("`:{name}:` is there twice, so Sphinx drops this need; keep one");
                    directive.fault.get_or_insert((number, message));
                }
                directive.options.push((name.into(), value.into()));
            }
            (_, Some((_, value))) => {
                value.extend([" ", line.trim()]);
                if indent(line) <= option_depth {
                    let message = "this line is no option, so Sphinx drops this need; indent it further, or put a blank line before it";
                    directive.fault.get_or_insert((number, message.into()));
                }
            }
            (_, None) => directive.title.extend([" ", line.trim()]),
        }
        directive.last_line = number;
        taken.push((line, number));
    }
    taken
}

/// The name and the title in `.. req:: Boil`.
fn opening(text: &str) -> Option<(&str, &str)> {
    let (name, title) = text.strip_prefix(".. ")?.split_once("::")?;
    let name = name.trim();
    let is_name = name.starts_with(char::is_alphanumeric) && !name.contains(char::is_whitespace);
    (is_name && (title.is_empty() || title.starts_with([' ', '\t']))).then_some((name, title))
}

/// A directive may start a list item, or a cell of a list table: `* - .. req:: Boil`.
fn without_bullets(mut text: &str) -> &str {
    while let Some(rest) = ["- ", "* ", "+ ", "#. "].iter().find_map(|sign| text.strip_prefix(sign))
    {
        text = rest.trim_start();
    }
    text
}

fn indent(line: &str) -> usize {
    let margin = line.chars().take_while(|c| matches!(c, ' ' | '\t'));
    margin
        .fold(0, |width, c| if c == '\t' { (width / TAB_WIDTH + 1) * TAB_WIDTH } else { width + 1 })
}
