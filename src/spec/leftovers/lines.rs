//! Splits a document into lines, and says how each one starts and whether an entry took it.
//!
//! This is more lenient than Markdown, as a person is: `###Pay` is a heading here.

use std::mem::discriminant;

use super::Notation;
use crate::spec::parsed::Parsed;

const TAB_WIDTH: usize = 4;
const MAX_HEADING_LEVEL: usize = 6;
/// A longer number is a year or an amount, and does not start a list item.
const MAX_DIGITS: usize = 3;

pub struct TextLine<'t> {
    pub number: u32,
    pub text: &'t str,
    pub indent: usize,
    pub opener: Option<LineOpener>,
    /// The text after the opener.
    pub rest: &'t str,
    /// No ordinary space follows the opener, so Markdown does not see it.
    pub is_tight: bool,
    /// The line may go on with a sentence of the line above.
    pub is_wrapped: bool,
    pub place: Place,
    pub cover: Option<Cover>,
    /// The user has marked the line as no requirement.
    pub is_marked: bool,
    /// Another item of the line's list, or row of its table, starts an entry. For a heading,
    /// another one of its level in its section.
    pub is_among_entries: bool,
    /// The neighbours before and after the line are entries whose numbers leave out one: `FR-1`,
    /// `FR-3`.
    pub fills_gap: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LineOpener {
    Heading(usize),
    Bullet,
    Number(u32),
    Row,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// An entry starts at the line.
    Defining,
    Inside,
    Outside,
}

pub fn split<'t>(text: &'t str, notation: Notation, parsed: &Parsed) -> Vec<TextLine<'t>> {
    let mut lines: Vec<_> =
        text.lines().zip(1..).map(|(text, number)| TextLine::new(number, text, notation)).collect();
    place(&mut lines, parsed);
    for at in 1..lines.len() {
        let above = &lines[at - 1];
        lines[at].is_wrapped =
            !above.is_blank() && above.heading_level().is_none() && lines[at].opener.is_none();
    }
    lines
}

/// The line that has this `number`, counted from 1.
pub fn line_at<'l, 't>(lines: &'l [TextLine<'t>], number: u32) -> Option<&'l TextLine<'t>> {
    lines.get((number as usize).checked_sub(1)?)
}

impl<'t> TextLine<'t> {
    fn new(number: u32, text: &'t str, notation: Notation) -> Self {
        let body = text.trim_start_matches(|c: char| c.is_whitespace() || c == '>');
        let margin = text[..text.len() - body.len()].rsplit("> ").next().unwrap_or_default();
        let indent = margin.chars().map(|c| if c == '\t' { TAB_WIDTH } else { 1 }).sum();
        let (opener, after) = match opener(body) {
            Some((LineOpener::Heading(_), _)) if notation == Notation::Yaml => (None, body),
            Some((opener, after)) => (Some(opener), after),
            None => (None, body),
        };
        Self {
            number,
            text,
            indent,
            opener,
            rest: after.trim(),
            is_tight: opener.is_some_and(|opener| opener != LineOpener::Row)
                && !after.starts_with([' ', '\t']),
            is_wrapped: false,
            place: Place::Outside,
            cover: None,
            is_marked: false,
            is_among_entries: false,
            fills_gap: false,
        }
    }

    pub fn is_blank(&self) -> bool {
        self.opener.is_none() && self.rest.is_empty()
    }

    pub fn heading_level(&self) -> Option<usize> {
        if let Some(LineOpener::Heading(level)) = self.opener { Some(level) } else { None }
    }

    pub fn is_item(&self) -> bool {
        matches!(self.opener, Some(LineOpener::Bullet | LineOpener::Number(_)))
    }

    /// Whether the line is left out on purpose, as an example, a comment or a marked passage.
    pub fn is_set_aside(&self) -> bool {
        self.is_marked || matches!(self.cover, Some(Cover::Example | Cover::Comment))
    }

    /// The first number in the line, if an entry starts there.
    fn entry_number(&self) -> Option<u32> {
        let mut numbers = self.rest.split(|c: char| !c.is_ascii_digit());
        (self.place == Place::Defining).then(|| numbers.find_map(|digits| digits.parse().ok()))?
    }

    /// How many block quotes the line is in.
    pub fn quotes(&self) -> usize {
        self.text[..self.rest_offset()].matches('>').count()
    }

    /// The offset of `rest` in `text`.
    pub fn rest_offset(&self) -> usize {
        self.text.trim_end().len().saturating_sub(self.rest.len())
    }
}

/// The opener that `body` starts with, and the text after it.
fn opener(body: &str) -> Option<(LineOpener, &str)> {
    let starts_text = |after: &str| {
        after.starts_with(|c: char| !c.is_ascii_digit() && !matches!(c, '-' | '+' | '.' | '>'))
    };
    // `#.# Pay` and `##x Pay` have a stray key among their signs.
    if let Some(signs) =
        body.split_whitespace().next().filter(|signs| signs.len() <= MAX_HEADING_LEVEL + 1)
        && let level @ 2.. = signs.matches('#').count()
        && signs.chars().count() == level + 1
        && !signs.ends_with(char::is_numeric)
        && !['`', '"'].iter().any(|&quote| signs.starts_with(quote) && body[1..].contains(quote))
    {
        return Some((LineOpener::Heading(level), &body[signs.len()..]));
    }
    match body.chars().next()? {
        '#' => {
            let after = body.trim_start_matches('#');
            let level = body.len() - after.len();
            // `#12` is the number of a ticket.
            let is_heading = level <= MAX_HEADING_LEVEL && (level > 1 || starts_text(after));
            is_heading.then_some((LineOpener::Heading(level), after))
        }
        '|' => Some((LineOpener::Row, &body[1..])),
        // Stars that come in pairs are emphasis.
        '*' if !body[1..].starts_with(char::is_whitespace) => {
            let is_odd = body.matches('*').count() % 2 == 1;
            let is_bold = body.starts_with("**") && !body.starts_with("***");
            (is_odd && !is_bold).then_some((LineOpener::Bullet, &body[1..]))
        }
        sign @ ('-' | '+' | '*' | '•' | '–') => {
            let after = &body[sign.len_utf8()..];
            starts_text(after).then_some((LineOpener::Bullet, after))
        }
        _ => {
            let digits = body.find(|c: char| !c.is_ascii_digit()).filter(|&at| at <= MAX_DIGITS)?;
            let after =
                body[digits..].strip_prefix(['.', ')']).filter(|after| starts_text(after))?;
            Some((LineOpener::Number(body[..digits].parse().ok()?), after))
        }
    }
}

fn place(lines: &mut [TextLine], parsed: &Parsed) {
    // For each line, the last line of the longest entry that starts there.
    let mut ends = vec![0; lines.len()];
    for taken in parsed.entries.iter().map(|entry| &entry.lines).chain(&parsed.accounted_lines) {
        if let Some(end) = ends.get_mut((*taken.start() as usize).saturating_sub(1)) {
            *end = *taken.end().max(end);
        }
    }
    let mut reach = 0;
    for (line, end) in lines.iter_mut().zip(ends) {
        reach = reach.max(end);
        if end > 0 {
            line.place = Place::Defining;
        } else if line.number <= reach {
            line.place = Place::Inside;
        }
    }
}

/// The headings of one level in a section, the items of one list, or the rows of one table.
struct Neighbours {
    opener: LineOpener,
    /// A heading's level. Lists and tables are deeper than all headings.
    depth: usize,
    members: Vec<usize>,
}

pub fn find_neighbours(lines: &mut [TextLine]) {
    let mut open: Vec<Neighbours> = Vec::new();
    let mut closed = Vec::new();
    let mut follows_blank = false;
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_set_aside()) {
        let starts_block = line.opener.is_some() || (follows_blank && !line.is_blank());
        let depth = line.heading_level().unwrap_or(MAX_HEADING_LEVEL + 1 + line.indent);
        let goes_on = |group: &Neighbours| {
            let is_alike =
                line.opener.as_ref().map(discriminant) == Some(discriminant(&group.opener));
            let is_new_table = follows_blank && group.opener == LineOpener::Row;
            group.depth < depth || (group.depth == depth && is_alike && !is_new_table)
        };
        while let Some(group) = open.pop_if(|group| starts_block && !goes_on(group)) {
            closed.push(group);
        }
        match (open.last_mut(), line.opener) {
            (Some(group), Some(_)) if group.depth == depth => group.members.push(at),
            (_, Some(opener)) => open.push(Neighbours { opener, depth, members: vec![at] }),
            (_, None) => {}
        }
        follows_blank = line.is_blank();
    }
    for Neighbours { members, .. } in closed.into_iter().chain(open) {
        let has_entry = members.iter().any(|&at| lines[at].place == Place::Defining);
        for three in members.windows(3) {
            let [before, after] = [three[0], three[2]].map(|at| lines[at].entry_number());
            lines[three[1]].fills_gap = before
                .zip(after)
                .is_some_and(|(before, after)| after.checked_sub(before) == Some(2));
        }
        for at in members {
            lines[at].is_among_entries = has_entry;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Cover {
    /// A closed fence, or the like.
    Example,
    Comment,
    /// A fence or comment that lacks its end.
    Unclosed,
    Indented,
    Html,
}

impl Cover {
    /// What hides a line, and what to do about it.
    pub fn explained(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Example | Self::Comment => None,
            Self::Unclosed => Some(("a fence or comment that is never closed", "close it")),
            Self::Indented => {
                Some(("text that is indented as code", "indent it less, or fence it"))
            }
            Self::Html => Some(("HTML", "write it as Markdown, with a blank line after any tag")),
        }
    }
}
