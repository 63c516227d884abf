//! What `suggest --interactive` shows, and the answers that it takes.

use super::layout::{COLUMNS, clipped, paragraph};
use super::styles::{BOLD, DIM, WARNING};
use super::suggestions::{candidate_lines, feature_lines};
use crate::model::{ExampleReference, FeatureSuggestion, LineRange, LinkCandidate, Requirement};
use crate::text::{Lines, counted, line_to, printable, unwrapped};

// With these sizes a question about a link fits a terminal of 24 lines.
const MAX_CODE_LINES: u32 = 10;
const MAX_TEXT_LINES: usize = 5;
const MAX_TITLE_LINES: usize = 2;
/// How many lines are shown below an ambiguous reference.
const BELOW_REFERENCE: u32 = 2;
/// The columns of a line's number, with the gap after it.
const GUTTER: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Choice {
    Yes,
    More,
    No,
    Skip,
    Quit,
}

/// A choice, the word that makes it, and what it does. The word's first letter is enough.
pub struct Offer(Choice, &'static str, &'static str);

const QUIT: Offer = Offer(Choice::Quit, "quit", "stop; all that you have accepted is written");

pub const FOR_LINKS: [Offer; 5] = [
    Offer(Choice::Yes, "yes", "link it, and go on"),
    Offer(Choice::No, "no", "show the next candidate"),
    Offer(Choice::More, "more", "link it, and show the next candidate too"),
    Offer(Choice::Skip, "skip", "go on to the next requirement"),
    QUIT,
];

pub const FOR_FEATURES: [Offer; 4] = [
    Offer(Choice::Yes, "yes", "record it in the config file"),
    Offer(Choice::No, "no", "leave this file's references ambiguous"),
    Offer(Choice::Skip, "skip", "leave all other files too, and go on to the requirements"),
    QUIT,
];

/// `Link it to FR-1 [y,n,m,s,q,?]? `
pub fn prompt(question: &str, offers: &[Offer]) -> String {
    let keys: Vec<_> = offers.iter().map(|Offer(_, word, _)| &word[..1]).collect();
    format!("{WARNING}{} [{},?]?{WARNING:#} ", printable(question), keys.join(","))
}

pub fn choice(answer: &str, offers: &[Offer]) -> Option<Choice> {
    let answer = answer.trim().to_lowercase();
    let is_meant = |Offer(_, word, _): &&Offer| !answer.is_empty() && word.starts_with(&answer);
    offers.iter().find(is_meant).map(|&Offer(choice, ..)| choice)
}

pub fn help(offers: &[Offer]) -> String {
    offers
        .iter()
        .map(|Offer(_, word, effect)| format!("{} - {word}: {effect}\n", &word[..1]))
        .collect()
}

/// The requirement, and below it the candidate with the start of its code.
// @req SCS-SUG-007
pub fn link(
    requirement: &Requirement,
    candidate: &LinkCandidate,
    text: &str,
    (at, total): (usize, usize),
) -> String {
    let id = printable(&requirement.id);
    let mut out = format!("\n{DIM}({at}/{total}){DIM:#} {BOLD}{id}{BOLD:#}\n");
    out += &paragraph("  ", &wording(requirement), MAX_TEXT_LINES);
    out += &format!("\n{}\n", candidate_lines(candidate));
    out + &code(text, candidate.lines())
}

/// A few of the file's ambiguous references, each with the requirement that it would mean.
pub fn feature(proposal: &FeatureSuggestion, text: &str, (at, total): (usize, usize)) -> String {
    let mut out = format!("\n{DIM}({at}/{total}){DIM:#}\n{}", feature_lines(proposal));
    for ExampleReference { line, id, title, .. } in &proposal.examples {
        out += "\n";
        out += &code(text, LineRange { first_line: *line, last_line: line + BELOW_REFERENCE });
        let meaning = match title {
            Some(title) => format!("Line {line} would mean {id}: {}", unwrapped(title)),
            None => format!("Line {line} would still credit nothing: there is no {id}."),
        };
        out += &paragraph("  ", &meaning, MAX_TITLE_LINES);
    }
    out
}

/// The title and the text as one paragraph.
fn wording(requirement: &Requirement) -> String {
    let wording = requirement.wording();
    match wording.split_once('\n') {
        Some((title, text)) if title == requirement.title => {
            format!("{title}: {}", unwrapped(text))
        }
        _ => unwrapped(&wording),
    }
}

fn code(text: &str, LineRange { first_line, last_line }: LineRange) -> String {
    let lines = Lines::new(text);
    let last_shown = last_line.min(first_line + MAX_CODE_LINES - 1);
    let mut out = String::new();
    for (number, line) in
        (first_line..=last_shown).map_while(|number| Some((number, lines.get(number)?)))
    {
        let line = clipped(&printable(&line.replace('\t', "    ")), COLUMNS - GUTTER);
        line_to!(out, "{DIM}{number:>6}{DIM:#}  {line}");
    }
    if last_shown < last_line {
        line_to!(out, "{DIM}        and {}{DIM:#}", counted(last_line - last_shown, "more line"));
    }
    out
}
