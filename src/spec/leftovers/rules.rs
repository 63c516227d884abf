//! Judges the lines at which no entry starts. A line is a suspect if it
//!
//! 1. has an id where a definition has it: `## FR 002: Pay` (`defining`),
//! 2. starts with the keyword of its format or its neighbours: `### Requirment: Pay` (`keyword`),
//! 3. is shaped like the entries around it: `2 WHEN paid…` among criteria (`neighbours`), or
//!    `**F R-2**: …` beside `**FR-1**: …` (`opening`), or
//! 4. states a requirement, and is part of no entry: `It MUST pay.` (`sentence`).

use std::collections::HashSet;

use super::defining::{self, SeemingDefinition};
use super::keyword::{KeywordLine, Keywords};
use super::lines::{Cover, Place, TextLine};
use super::neighbours::{Criteria, is_like_a_requirement, is_like_a_task};
use super::opening::Openings;
use super::sentence::{Section, has_modal, is_licence, states_requirement};
use super::written_id::{OwnIds, WrittenId, cited, lead};
use super::{Conventions, Notation, marker};
use crate::model::{EntryKind, Vocabulary};
use crate::spec::entry::Document;
use crate::spec::parsed::{Parsed, Suspect};

/// Why a line is a suspect.
enum Reason {
    /// The line seems to define this id.
    Defines {
        id: String,
        is_sure: bool,
    },
    LikeAnEntry,
    /// The line states a rule. If it cites a requirement, it only repeats or explains that one.
    Rule {
        cited: Option<String>,
    },
}

struct LineCheck<'c> {
    document: &'c Document<'c>,
    conventions: Conventions,
    own: OwnIds<'c>,
    keywords: Keywords,
    openings: Openings,
    criteria: Criteria<'c>,
    /// The line of an entry that can serve as an example: the latest, or else the first.
    example: Option<u32>,
    /// What the latest heading says of the lines below it.
    section: Section,
    /// The section so far has the sign that every id has, or the format has no such sign.
    has_id_sign: bool,
    /// The suspect whose text is still running. That text needs no warning of its own.
    running: Option<&'c TextLine<'c>>,
    /// The same for a line whose id is doubtful. A rule in its text removes the doubt.
    doubtful: Option<(&'c TextLine<'c>, &'c str)>,
}

// @req SCS-SPEC-024
pub fn suspects(
    document: &Document,
    conventions: Conventions,
    lines: &[TextLine],
    parsed: &Parsed,
) -> Vec<Suspect> {
    let mut check = LineCheck {
        document,
        conventions,
        own: OwnIds::new(&parsed.entries),
        keywords: Keywords::new(conventions, lines, &parsed.entries),
        openings: Openings::new(conventions.notation, lines, &parsed.entries),
        criteria: Criteria::default(),
        example: parsed.entries.first().map(|entry| entry.line()),
        section: Section::Other,
        has_id_sign: false,
        running: None,
        doubtful: None,
    };
    let reported: HashSet<_> = parsed.suspects.iter().filter_map(|own| own.warning.line).collect();
    let mut suspects = Vec::new();
    for (at, line) in lines.iter().enumerate().filter(|(_, line)| !line.is_set_aside()) {
        check.advance(line);
        if reported.contains(&line.number) {
            check.running = Some(line);
        } else if let Some(reason) = check.reason(line, &lines[at + 1..]) {
            if !matches!(reason, Reason::Defines { is_sure: false, .. }) {
                check.running.get_or_insert(line);
            }
            suspects.push(check.suspect(line, reason));
        }
    }
    suspects
}

impl<'c> LineCheck<'c> {
    fn advance(&mut self, line: &'c TextLine) {
        // Where labels show a lost requirement, its labels may stand far apart. A heading ends it.
        let has_labels = self.conventions.has_labels_in_sections();
        let is_new = line.place == Place::Defining || line.heading_level().is_some();
        self.running.take_if(|first| if has_labels { is_new } else { !continues(first, line) });
        self.doubtful.take_if(|(first, _)| !continues(first, line));
        if line.place == Place::Defining {
            self.example = Some(line.number);
        }
        if line.heading_level().is_some() {
            self.section = Section::of(line.rest);
            self.has_id_sign = false;
        }
        self.has_id_sign |= self.conventions.id_sign.is_none_or(|sign| line.rest.contains(sign));
    }

    fn reason(&mut self, line: &'c TextLine, below: &[TextLine]) -> Option<Reason> {
        let Conventions { notation, numbers_items, .. } = self.conventions;
        let is_criterion = numbers_items && self.criteria.misses(line, below);
        if self.is_citation(line) {
            return None;
        }
        let found = defining::undefined(line, notation, self.document.kind, &self.own);
        let Some(SeemingDefinition { id, is_sure }) = found else {
            return self.reason_without_id(line, below, is_criterion);
        };
        let is_sure = is_sure || self.reason_without_id(line, below, is_criterion).is_some();
        if !is_sure {
            self.doubtful = Some((line, id.text));
        }
        Some(Reason::Defines { id: id.text.into(), is_sure })
    }

    fn reason_without_id(
        &self,
        line: &TextLine,
        below: &[TextLine],
        is_criterion: bool,
    ) -> Option<Reason> {
        if self.document.kind == EntryKind::Task {
            let is_lost = self.conventions.notation == Notation::Markdown && is_like_a_task(line);
            return is_lost.then_some(Reason::LikeAnEntry);
        }
        if let labels @ [_, ..] = self.conventions.own_labels {
            let is_lost = line.place == Place::Outside
                && self.running.is_none()
                && self.has_id_sign
                && labels.iter().any(|label| line.rest.starts_with(label));
            return is_lost.then_some(Reason::LikeAnEntry);
        }
        let rule = || {
            let owner = self.doubtful.map(|(_, id)| id.to_owned());
            // Among requirements, a rule that mentions another one is still a rule of its own.
            let cited = if line.is_among_entries {
                WrittenId::at_start(lead(line.rest)).map(|id| id.text.into())
            } else {
                cited(line.rest)
            };
            Reason::Rule { cited: cited.or(owner) }
        };
        match self.keywords.find(line) {
            Some(KeywordLine::Numbered(id)) if !self.own.has(&id) => {
                Some(Reason::Defines { id, is_sure: true })
            }
            Some(KeywordLine::Named) => Some(Reason::LikeAnEntry),
            _ if is_criterion && self.running.is_none() => Some(Reason::LikeAnEntry),
            _ if line.place == Place::Defining => None,
            _ if self.openings.fit(line, below) && !self.own.is_cited_in(line.rest) => Some(rule()),
            _ if self.running.is_some() => None,
            _ => (is_like_a_requirement(line, below) || self.is_stray_rule(line)).then(rule),
        }
    }

    /// A list under "Related" may cite another project's id, and a change log one that is gone. So
    /// does `FR-3 was merged into FR-1`.
    fn is_citation(&self, line: &TextLine) -> bool {
        let is_listed = self.section == Section::Citing
            && line.place == Place::Outside
            && !line.is_among_entries;
        let is_history = || {
            WrittenId::at_start(lead(line.rest)).is_some_and(|id| {
                [" was ", " moved ", "~~"].iter().any(|after| id.after.starts_with(after))
            })
        };
        line.heading_level().is_none() && (is_listed || is_history()) && !has_modal(line.rest)
    }

    fn is_stray_rule(&self, line: &TextLine) -> bool {
        // YAML with no entries is mostly an API contract, whose descriptions say MUST.
        let is_of_requirements =
            self.example.is_some() || self.conventions.notation != Notation::Yaml;
        line.place == Place::Outside
            && line.heading_level().is_none()
            && is_of_requirements
            && !is_licence(self.document.stem())
            && self.section != Section::Explaining
            && states_requirement(line.rest)
    }

    fn suspect(&self, line: &TextLine, reason: Reason) -> Suspect {
        let noun = self.document.kind.as_str().trim_end_matches('s');
        let form = match self.example {
            _ if line.place == Place::Defining => "start a new line for it".into(),
            Some(number) => format!("write it like the one on line {number}"),
            None if self.document.kind == EntryKind::Task => "start it with `- [ ]`".into(),
            None => "start it with an id, as in `FR-1: text`".into(),
        };
        let marker = marker::spelled(self.conventions.notation);
        let advice = format!("if it is one, {form}, or else mark it with `{marker}`");
        let message = match (&reason, line.cover.and_then(Cover::explained)) {
            (Reason::Defines { id, .. }, Some((place, advice))) => {
                format!("{id} stands in {place}, and is not read; {advice}")
            }
            (Reason::Defines { id, .. }, None) => {
                format!("{id} is defined nowhere, and is not read as a {noun} here; {advice}")
            }
            (Reason::LikeAnEntry, Some((place, advice))) => {
                format!("a {noun} stands in {place}, and is not read; {advice}")
            }
            _ => format!("this looks like a {noun}, but is not read as one; {advice}"),
        };
        let (id, is_sure) = match reason {
            Reason::Defines { id, is_sure } => (id, is_sure),
            Reason::LikeAnEntry => (String::new(), true),
            Reason::Rule { cited } => (cited.unwrap_or_default(), true),
        };
        Suspect::new(self.document, &id, is_sure, self.document.blind_spot(line.number, message))
    }
}

/// Whether `line` is in the section, item or paragraph that starts at `first`.
fn continues(first: &TextLine, line: &TextLine) -> bool {
    match (first.heading_level(), line.heading_level()) {
        _ if line.place == Place::Defining => false,
        (Some(own), level) => level.is_none_or(|level| level > own),
        // The text of a reStructuredText directive follows its options after a blank line.
        (None, _) if line.is_blank() => first.opener.is_none() && first.indent > 0,
        (None, _) => {
            (line.opener.is_none() && line.indent >= first.indent) || line.indent > first.indent
        }
    }
}
