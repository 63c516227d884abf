//! What `suggest --interactive` shows, and the answers that it takes.

use super::styles::{BOLD, DIM, PLACE, WARNING};
use super::suggestions::{candidate_lines, reason_line};
use crate::model::{FeatureSuggestion, LineRange, LinkCandidate, Requirement};
use crate::text::{Lines, counted, line_to, printable, shortened};

const MAX_CODE_LINES: u32 = 16;
const MAX_TEXT_LINES: usize = 12;
const MAX_LINE_BYTES: usize = 200;
const MAX_TEXT_BYTES: usize = 1200;
/// How many lines are shown above and below an ambiguous reference.
const AROUND_REFERENCE: u32 = 4;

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

/// `Link it [y,n,m,s,q,?]? `
pub fn prompt(question: &str, offers: &[Offer]) -> String {
    let keys: Vec<_> = offers.iter().map(|Offer(_, word, _)| &word[..1]).collect();
    format!("{WARNING}{question} [{},?]?{WARNING:#} ", keys.join(","))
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
    let mut out = format!("\n{DIM}({at}/{total}){DIM:#} {}", wording(requirement));
    out += &format!("\n{}\n", candidate_lines(candidate));
    out + &code(text, candidate.lines())
}

/// The file's first ambiguous reference, and the requirement that it would mean.
pub fn feature(
    proposal: &FeatureSuggestion,
    meant: Option<&Requirement>,
    text: &str,
    (at, total): (usize, usize),
) -> String {
    let FeatureSuggestion { file, feature, references, line, sure, .. } = proposal;
    let mut out = format!(
        "\n{DIM}({at}/{total}){DIM:#} {PLACE}{}{PLACE:#} has {}, {} to {BOLD}{}{BOLD:#}\n",
        printable(file),
        counted(*references, "ambiguous reference"),
        if *sure { "surely" } else { "perhaps" },
        printable(feature)
    );
    line_to!(out, "  {}\n", reason_line(&proposal.reasons));
    let first_line = line.saturating_sub(AROUND_REFERENCE).max(1);
    out += &code(text, LineRange { first_line, last_line: line + AROUND_REFERENCE });
    out.extend(meant.map(|meant| format!("\nLine {line} would mean {}", wording(meant))));
    out
}

fn wording(requirement: &Requirement) -> String {
    let mut out = format!("{BOLD}{}{BOLD:#}\n", printable(&requirement.id));
    for line in shortened(&requirement.wording(), MAX_TEXT_BYTES).lines().take(MAX_TEXT_LINES) {
        line_to!(out, "  {}", printable(&line.replace('\t', "    ")));
    }
    out
}

fn code(text: &str, LineRange { first_line, last_line }: LineRange) -> String {
    let lines = Lines::new(text);
    let last_shown = last_line.min(first_line + MAX_CODE_LINES - 1);
    let mut out = String::new();
    for (number, line) in
        (first_line..=last_shown).map_while(|number| Some((number, lines.get(number)?)))
    {
        let line = shortened(&line.replace('\t', "    "), MAX_LINE_BYTES);
        line_to!(out, "{DIM}{number:>6}{DIM:#}  {}", printable(&line));
    }
    if last_shown < last_line {
        line_to!(out, "{DIM}        and {}{DIM:#}", counted(last_line - last_shown, "more line"));
    }
    out
}
