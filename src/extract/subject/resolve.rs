//! Which item a comment describes, and how far that item reaches.
//!
//! An item that is too long costs someone a needless look, and one that is too short hides an
//! edit. So wherever the grammar may be wrong, its item is widened by what the brackets or the
//! indentation say.

use std::cell::OnceCell;
use std::ops::Range;

use super::by_brackets::{Statement, Statements};
use super::{by_keywords, by_paragraph, file_header, lead_in};
use crate::extract::grammar::{Blocks, Grammar, Trust};
use crate::extract::lex::Class;
use crate::extract::lex::brackets::{Brackets, Kind, directive_at, directive_end};
use crate::extract::outline::{Item, Name, NameKind};
use crate::extract::parsed_file::{Anchor, Gap, Source};
use crate::text::{line_end, shortened};

/// Deeper nesting is generated code, and adds nothing to a symbol.
const MAX_NAMES: usize = 32;
/// Each marker in an item has a copy of its name.
const MAX_NAME_BYTES: usize = 1000;
const MAX_LEAD_INS: usize = 64;

#[derive(Clone)]
pub struct Subject {
    pub anchor: Anchor,
    /// `None` for the whole file.
    pub range: Option<Range<usize>>,
    pub symbol: Option<String>,
    pub test: bool,
}

impl Subject {
    /// StrictDoc's markers say what they are about: `@relation(A-1, scope=file)`.
    pub fn stretch(&mut self, text: &str, marker: usize, reference: &str) {
        let reference = reference.to_ascii_lowercase();
        let Some((ids, scope)) = reference.split_once("scope=") else { return };
        if scope.starts_with("file") {
            self.range = None;
            self.symbol = None;
        } else if scope.starts_with("range_start") {
            let closer = format!("{ids}scope=range_end");
            let mut windows = text.as_bytes()[marker..].windows(closer.len());
            let length = windows.position(|window| window.eq_ignore_ascii_case(closer.as_bytes()));
            let end = length.map_or(text.len(), |length| marker + length);
            self.range = self
                .range
                .as_ref()
                .map(|range| union(range, &(range.start..text[..end].rfind('\n').unwrap_or(end))));
        }
    }
}

/// Finds the subjects of one file's comments.
pub struct Subjects<'a> {
    source: Source<'a>,
    gap: Gap,
    /// Neighbouring markers often share it, and it may be costly.
    previous: Option<(Anchor, Subject)>,
    preamble_end: OnceCell<usize>,
    brackets: OnceCell<Brackets>,
}

impl<'a> Subjects<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self {
            source,
            gap: Gap::default(),
            previous: None,
            preamble_end: OnceCell::new(),
            brackets: OnceCell::new(),
        }
    }

    /// The subject of comment number `index`.
    // @req SCS-EXT-004, SCS-EXT-008
    pub fn of(&mut self, index: usize) -> Subject {
        let Source { text, lexed, outline, .. } = self.source;
        let placement = self.source.place(index, &mut self.gap);
        let heads_file = placement.is_detached
            && outline.comments[index].range.start
                < *self.preamble_end.get_or_init(|| file_header::end(text, lexed));
        let anchor = if heads_file { Anchor::File } else { placement.anchor };
        let previous = self.previous.take().filter(|(earlier, _)| *earlier == anchor);
        let found = previous.unwrap_or_else(|| (anchor, self.past_lead_ins(self.at(anchor))));
        self.previous.insert(found).1.clone()
    }

    /// The subject of a marker in a title or an attribute.
    pub fn around(&self, offset: usize) -> Subject {
        if !self.source.language.has_grammar() {
            return self.at(Anchor::Next(offset));
        }
        let subject = self.at(Anchor::Around(offset));
        // `pytestmark = …` is about every test in the file.
        let is_named = self
            .source
            .outline
            .items_at(offset)
            .any(|item| item.has_statements() || item.kind() == Some(NameKind::Type));
        if is_named { subject } else { self.at(Anchor::File) }
    }

    /// Takes in what follows a directive, a prototype or the like.
    // @req SCS-EXT-013
    fn past_lead_ins(&self, mut subject: Subject) -> Subject {
        let text = self.source.text.as_bytes();
        // The shortcut does not parse an item's neighbours.
        if self.source.language.grammar.is_none_or(|grammar| grammar.trust == Trust::Skeleton) {
            return subject;
        }
        let (Anchor::Next(mut at), Some(mut last)) = (subject.anchor, subject.range.clone()) else {
            return subject;
        };
        for _ in 0..MAX_LEAD_INS {
            // A marker within an item has that item already.
            if last.start != at {
                break;
            }
            let Some(sequel) = lead_in::sequel(&self.source, &last) else { break };
            at = sequel.at;
            let next = self.at(Anchor::Next(at));
            last = match (directive_at(text, at), next.range) {
                (Some((Kind::Directive, _)), _) => at..directive_end(text, self.source.lexed, at),
                (_, Some(range)) => range,
                (_, None) => break,
            };
            subject.range = subject.range.map(|range| union(&range, &last));
            if sequel.is_subject {
                subject.symbol = next.symbol;
                subject.test |= next.test;
                subject.anchor = next.anchor;
            }
        }
        subject
    }

    pub fn at(&self, anchor: Anchor) -> Subject {
        let Source { language, outline, .. } = self.source;
        let mut subject = Subject { anchor, range: None, symbol: None, test: outline.test };
        let Some(at) = anchor.offset() else { return subject };
        subject.test |= outline.items_at(at).any(|item| item.test);
        let mut names: Vec<_> =
            outline.items_at(at).filter_map(|item| item.name.as_ref()).take(MAX_NAMES).collect();
        names.reverse();
        subject.symbol = symbol(&names, language.grammar.map_or("", |grammar| grammar.separator));
        let Some(grammar) = language.grammar else {
            subject.test |= self.source.text.as_bytes()[at..].starts_with(b"@Test");
            let lines = by_paragraph::around(&self.source, anchor).filter(|_| !outline.is_unparsed);
            let lines = lines.map(|range| {
                if language.has_loose_blocks {
                    by_keywords::widen(&self.source, range)
                } else {
                    range
                }
            });
            subject.range = lines.map(|range| self.completed(range, at));
            return subject;
        };
        let item = outline.item_at(at);
        subject.range = item.map(|item| item.range.clone());
        let is_in_doubt = outline.errors.is_some() || grammar.trust == Trust::Items;
        if is_in_doubt && at < self.source.text.len() {
            self.widen(&mut subject, at, item, grammar);
        }
        if grammar.trust != Trust::Skeleton {
            subject.range = subject.range.map(|range| self.with_heredocs(range));
        }
        subject
    }

    /// The text of a heredoc starts below the line that names it, where its item may have ended.
    fn with_heredocs(&self, mut range: Range<usize>) -> Range<usize> {
        let Source { text, lexed, lines, .. } = self.source;
        let last_line = lines.around(range.end.saturating_sub(1));
        let named = text.get(last_line.start.max(range.start)..range.end).unwrap_or_default();
        for _ in named.matches("<<") {
            let line_break = line_end(text.as_bytes(), range.end);
            let next = lexed.from(line_break).first().filter(|span| span.class == Class::Literal);
            match next.filter(|span| span.range.start <= line_break + 1) {
                Some(body) => range.end = body.range.end,
                None => break,
            }
        }
        range
    }

    // @req SCS-EXT-007
    fn widen(&self, subject: &mut Subject, at: usize, item: Option<&Item>, grammar: &Grammar) {
        // What the grammar finds in no item is an import, which stands for the whole file.
        let Some(item) = item else { return };
        if grammar.blocks == Blocks::Indentation {
            let is_whole = item.sound && item.has_statements() && !self.is_followed_by_error(item);
            if let Some(definition) =
                by_paragraph::definition(&self.source, at).filter(|_| !is_whole)
            {
                subject.range = Some(union(&item.range, &definition));
            }
            return;
        }
        let statements = self.statements(grammar);
        let statement = statements.at(at);
        if self.is_whole(item, &statement, grammar) {
            return;
        }
        subject.range = Some(union(&item.range, &statement.range));
        let is_titled = item.name.as_ref().is_some_and(Name::is_title);
        let Some(name) = statements.function_name(&statement.range).filter(|_| !is_titled) else {
            return;
        };
        let name = String::from_utf8_lossy(name);
        let is_misread = if statements.is_c {
            !item.sound || item.range != statement.range
        } else {
            !item.has_statements()
        };
        if is_misread && !subject.symbol.as_ref().is_some_and(|symbol| symbol.ends_with(&*name)) {
            subject.symbol = Some(name.into());
        }
        // Braces in the branches of an `#if` make the grammar run on through the functions below.
        if statements.is_c && !item.sound {
            subject.range = Some(statement.range);
        }
    }

    /// Whether the grammar's `item` can be believed, given what the brackets say.
    fn is_whole(&self, item: &Item, statement: &Statement, grammar: &Grammar) -> bool {
        let Source { text, lexed, .. } = self.source;
        let is_misled_by_macros =
            grammar.blocks == Blocks::BracesAndMacros && item.has_statements();
        let lacks_its_body = lexed
            .next_code(text.as_bytes(), item.range.end)
            .is_some_and(|next| text.as_bytes()[next] == b'{');
        // Within a function, a mere variable is a sign that the grammar has missed the function.
        let fits = if statement.is_inside { item.has_statements() } else { item.name.is_some() };
        item.sound
            && fits
            && !is_misled_by_macros
            && !lacks_its_body
            && !self.is_followed_by_error(item)
    }

    fn is_followed_by_error(&self, item: &Item) -> bool {
        let Source { text, lexed, outline, .. } = self.source;
        let next = lexed.next_code(text.as_bytes(), item.range.end);
        let errors = outline.errors.as_deref().unwrap_or_default();
        next.is_some_and(|next| errors.binary_search_by_key(&next, |error| error.start).is_ok())
    }

    /// `range`, up to the closer of every bracket that opens in it, and with no item cut in two.
    fn completed(&self, range: Range<usize>, anchor: usize) -> Range<usize> {
        let tokens = self
            .brackets()
            .from(range.start)
            .iter()
            .take_while(|token| token.range.start < range.end);
        let end = tokens.filter_map(|token| token.closed_at).fold(range.end, usize::max);
        let cut = [anchor, end.saturating_sub(1)].map(|at| self.source.outline.item_at(at));
        cut.into_iter().flatten().fold(range.start..end, |range, item| union(&range, &item.range))
    }

    fn brackets(&self) -> &Brackets {
        self.brackets.get_or_init(|| Brackets::new(self.source.text.as_bytes(), self.source.lexed))
    }

    fn statements(&self, grammar: &Grammar) -> Statements<'_> {
        let Source { text, lexed, .. } = self.source;
        let is_c = grammar.blocks == Blocks::BracesAndMacros;
        Statements { text: text.as_bytes(), lexed, brackets: self.brackets(), is_c }
    }
}

/// The innermost title, or else the names joined. A namespace is named only where it is the subject.
fn symbol(names: &[&Name], separator: &str) -> Option<String> {
    if let Some(title) = names.iter().rfind(|name| name.is_title()) {
        return Some(shortened(&title.text, MAX_NAME_BYTES)).filter(|title| !title.is_empty());
    }
    let (own, outer) = names.split_last()?;
    let path = outer.iter().filter(|name| name.kind != NameKind::Namespace).chain([own]);
    Some(path.map(|name| shortened(&name.text, MAX_NAME_BYTES)).collect::<Vec<_>>().join(separator))
}

fn union(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    a.start.min(b.start)..a.end.max(b.end)
}
