//! Finds the directives of MyST, which is Sphinx's Markdown. A directive is a fence with a name in
//! braces, such as `:::{req} Boil`, with `:id: KET_1` below it.

use std::iter::Peekable;

use super::directive::{CODE_DIRECTIVES, Directive, add_needs, option};
use super::rst;
use crate::spec::entry::Document;
use crate::spec::markdown::fence;
use crate::spec::parsed::Parsed;

const FENCE_SIGNS: [char; 3] = ['`', '~', ':'];
/// The directive whose content is reStructuredText.
const EVAL_RST: &str = "eval-rst";

pub fn recognises(text: &str) -> bool {
    ["`{", ":{", "~{"].iter().any(|opening| text.contains(opening))
        && directives(text).iter().any(Directive::is_sure)
}

// @req SCS-SPEC-038
pub fn read(document: &Document, parsed: &mut Parsed) {
    add_needs(document, &directives(document.text), parsed);
}

/// A directive whose content is being read.
struct OpenFence<'t> {
    signs: &'t str,
    /// The position among the directives of the innermost need: this one, or one around it.
    need: Option<usize>,
    is_need: bool,
}

fn directives(text: &str) -> Vec<Directive> {
    let mut lines = text.lines().zip(1..).peekable();
    let mut found: Vec<Directive> = Vec::new();
    let mut open: Vec<OpenFence> = Vec::new();
    while let Some((line, number)) = lines.next() {
        let need = open.last().and_then(|fence| fence.need);
        // The lines that are content of `need`, and whether they are markup.
        let (mut taken, mut is_markup) = (vec![(line, number)], true);
        // A fence may start a list item.
        match fence(line.trim_start_matches([' ', '-', '*', '+']), &FENCE_SIGNS) {
            Some((_, "")) if let Some(closed) = open.pop_if(|top| closes(line, top.signs)) => {
                taken.truncate(usize::from(!closed.is_need));
            }
            Some((signs, info)) => match opening(info) {
                Some((name, title)) if name != EVAL_RST && !CODE_DIRECTIVES.contains(&name) => {
                    let mut directive = Directive::new(name, title, number);
                    taken.extend(take_options(&mut directive, &mut lines));
                    directive.outer = need.and_then(|at| found[at].id()).map(String::from);
                    let is_need = directive.id().is_some();
                    taken.retain(|_| !is_need);
                    let need = if is_need { Some(found.len()) } else { need };
                    open.push(OpenFence { signs, need, is_need });
                    found.push(directive);
                }
                // Colons without a name group other Markdown.
                None if signs.starts_with(':') => {
                    open.push(OpenFence { signs, need, is_need: false })
                }
                other => {
                    let inside = take_through(&mut lines, |line| closes(line, signs));
                    if other.is_some_and(|(name, _)| name == EVAL_RST) {
                        found.extend(rst::directives(inside.iter().copied()));
                    }
                    taken.extend(inside);
                    is_markup = false;
                }
            },
            None if line.trim_start().starts_with("<!--") && !line.contains("-->") => {
                taken.extend(take_through(&mut lines, |line| line.contains("-->")));
                is_markup = false;
            }
            None => {}
        }
        if let Some(at) = need {
            for (line, number) in taken {
                found[at].add_line(line, number, is_markup);
            }
        }
    }
    found
}

/// The name and the title in `{req} Boil`.
fn opening(info: &str) -> Option<(&str, &str)> {
    info.strip_prefix('{')?.split_once('}')
}

fn closes(line: &str, opening_signs: &str) -> bool {
    fence(line, &FENCE_SIGNS)
        .is_some_and(|(own, info)| info.is_empty() && own.starts_with(opening_signs))
}

/// The lines up to and including the first that `is_last`.
fn take_through<'t>(
    lines: &mut impl Iterator<Item = (&'t str, u32)>,
    is_last: impl Fn(&str) -> bool,
) -> Vec<(&'t str, u32)> {
    let mut taken = Vec::new();
    for (line, number) in lines {
        taken.push((line, number));
        if is_last(line) {
            break;
        }
    }
    taken
}

/// Reads a directive's options, and returns the lines that it took. They are lines such as
/// `:id: KET_1`, or YAML between two lines of dashes.
fn take_options<'t>(
    directive: &mut Directive,
    lines: &mut Peekable<impl Iterator<Item = (&'t str, u32)>>,
) -> Vec<(&'t str, u32)> {
    let is_dashes = |line: &str| line.trim() == "---";
    let is_option =
        |&(line, _): &(&str, u32)| line.trim_start().starts_with(": ") || option(line).is_some();
    let taken = match lines.next_if(|(line, _)| is_dashes(line)) {
        Some(first) => [vec![first], take_through(lines, is_dashes)].concat(),
        None => std::iter::from_fn(|| lines.next_if(is_option)).collect(),
    };
    let margin =
        taken.first().map_or("", |(line, _)| &line[..line.len() - line.trim_start().len()]);
    for &(line, number) in taken.iter().filter(|(line, _)| !is_dashes(line)) {
        let line = line.strip_prefix(margin).unwrap_or(line);
        let line = line.strip_prefix(':').unwrap_or(line);
        let pair = line.split_once(':').filter(|_| !line.starts_with([' ', '\t', '-']));
        match (pair, directive.options.last_mut()) {
            (Some((name, value)), _) => directive.options.push((name.into(), plain(value).into())),
            (None, Some((_, value))) => match line.trim().strip_prefix("- ") {
                Some(item) => value.extend([if value.is_empty() { "" } else { ", " }, plain(item)]),
                None => value.extend([" ", line.trim()]),
            },
            (None, None) => {}
        }
        directive.last_line = number;
    }
    taken
}

/// A YAML value without its quotes, and without the sign that starts a block of text.
fn plain(value: &str) -> &str {
    let value = value.trim();
    let unquoted =
        ['"', '\''].iter().find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote));
    if matches!(value, "|" | "|-" | ">" | ">-") { "" } else { unquoted.unwrap_or(value) }
}
