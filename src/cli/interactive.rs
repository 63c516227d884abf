//! `suggest --interactive`: asks about one proposal at a time, as `git add -p` does.
//!
//! Each answer is written to its file before the next question, so stopping loses nothing. The
//! candidates are ranked again after each link, because the link has moved lines and is a new clue.

use std::collections::HashSet;
use std::io::{self, IsTerminal};

use super::link::{open_source, write_link};
use super::{output, scopes};
use crate::answers::{self, Scanned};
use crate::config::flags::SuggestFlags;
use crate::model::{AnnotationType, LinkCandidate, Requirement, Result};
use crate::paths::RelPath;
use crate::report::questions::{self, Choice};
use crate::suggest::Adviser;
use crate::text::counted;

struct Interview<'f> {
    flags: &'f SuggestFlags,
    scanned: Scanned,
    adviser: Adviser,
    links: usize,
    features: usize,
}

/// What comes after a question.
#[derive(PartialEq)]
enum Then {
    Continue,
    NextRequirement,
    Stop,
}

// @req SCS-SUG-007
pub fn interact(scanned: Scanned, flags: &SuggestFlags) -> Result<()> {
    // This checks the ids and the area before the first question.
    answers::to_trace(scanned.reader(), &flags.filter)?;
    let mut interview =
        Interview { flags, scanned, adviser: Adviser::default(), links: 0, features: 0 };
    if interview.ask_about_features()? != Then::Stop {
        interview.ask_about_requirements()?;
    }
    let Interview { links, features, .. } = interview;
    let features = if features == 0 {
        String::new()
    } else {
        format!(", and the feature of {}", counted(features, "file"))
    };
    output::print(format!("\nWrote {}{features}.\n", counted(links, "link")))
}

impl Interview<'_> {
    /// Features come first, because each may link many requirements at once.
    fn ask_about_features(&mut self) -> Result<Then> {
        let mut proposals = answers::feature_suggestions(
            &mut self.adviser,
            self.scanned.view()?,
            &self.flags.filter,
        )?;
        proposals.retain(|own| own.can_take(&own.feature));
        for (at, proposal) in proposals.iter().enumerate() {
            let text = self.scanned.view()?.sources.shown_text(&proposal.file).unwrap_or_default();
            output::print(questions::feature(proposal, &text, (at + 1, proposals.len())))?;
            let question = format!("Give {} to {}", proposal.file, proposal.feature);
            match ask(&question, &questions::FOR_FEATURES)? {
                Choice::Yes => {
                    self.scanned = scopes::record(&[proposal], &self.flags.project)?;
                    self.adviser.forget_index();
                    self.features += 1;
                }
                Choice::Skip => break,
                Choice::Quit => return Ok(Then::Stop),
                Choice::No | Choice::More => {}
            }
        }
        Ok(Then::Continue)
    }

    fn ask_about_requirements(&mut self) -> Result<()> {
        let queue = answers::work_queue(self.scanned.reader(), &self.flags.filter)?;
        for (at, requirement) in queue.iter().enumerate() {
            for kind in requirement.wanted_types() {
                match self.ask_about(requirement, kind, (at + 1, queue.len()))? {
                    Then::Continue => {}
                    Then::NextRequirement => break,
                    Then::Stop => return Ok(()),
                }
            }
        }
        Ok(())
    }

    /// Offers the candidates of one type, best first, until one is accepted.
    fn ask_about(
        &mut self,
        requirement: &Requirement,
        kind: AnnotationType,
        progress: (usize, usize),
    ) -> Result<Then> {
        let mut asked = HashSet::new();
        for _ in 0..self.flags.filter.limit {
            self.scanned.refresh(&mut |_| {})?;
            let candidates = self.adviser.candidates(
                self.scanned.view()?,
                &requirement.id,
                kind,
                self.flags.filter.limit,
            )?;
            let identity =
                |own: &LinkCandidate| (own.file.clone(), own.symbol.clone().ok_or(own.line));
            let Some(candidate) = candidates.into_iter().find(|own| asked.insert(identity(own)))
            else {
                break;
            };
            // The text that the user sees is the text that is edited. If the file changes while
            // they think, nothing is written.
            let file = RelPath::from_stored(candidate.file.clone());
            let source = open_source(&self.scanned, &file)?;
            output::print(questions::link(requirement, &candidate, &source.text, progress))?;
            let choice = ask(&format!("Link it to {}", requirement.id), &questions::FOR_LINKS)?;
            match choice {
                Choice::Yes | Choice::More => {}
                Choice::No => continue,
                Choice::Skip => return Ok(Then::NextRequirement),
                Choice::Quit => return Ok(Then::Stop),
            }
            match write_link(&mut self.scanned, &requirement.id, &file, &source, candidate.line) {
                Ok(()) => self.links += 1,
                Err(error) => {
                    output::print_diagnostics(&error.0);
                    continue;
                }
            }
            if choice == Choice::Yes {
                break;
            }
        }
        Ok(Then::Continue)
    }
}

/// Asks until the answer is one of `choices`. The end of the input means `Quit`.
fn ask(question: &str, choices: &[questions::Offer]) -> Result<Choice> {
    loop {
        output::print(questions::prompt(question, choices))?;
        output::flush()?;
        let mut answer = String::new();
        if io::stdin().read_line(&mut answer).is_ok_and(|length| length == 0) {
            return Ok(Choice::Quit);
        }
        // A terminal has shown the answer and its line end. A pipe has not.
        if !io::stdin().is_terminal() {
            output::print("\n".into())?;
        }
        match questions::choice(&answer, choices) {
            Some(choice) => return Ok(choice),
            None => output::print(questions::help(choices))?,
        }
    }
}
