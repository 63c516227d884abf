//! Finds the item that a comment describes, and how far that item reaches.
//!
//! An extent that is too long causes a needless review. One that is too short hides an edit, which
//! is worse. So wherever the grammar may be wrong, its item is widened by brackets or indentation.

use std::cell::OnceCell;
use std::ops::Range;

use super::by_brackets::{Statement, Statements};
use super::placement::{Anchor, Gap};
use super::{by_keywords, by_paragraph, file_header, lead_in};
use crate::extract::grammar::{BlockStyle, Grammar};
use crate::extract::lex::Class;
use crate::extract::lex::brackets::{Brackets, DelimiterKind, directive_at, directive_end};
use crate::extract::outline::{Item, Name, NameKind};
use crate::extract::parsed_file::ParsedFile;
use crate::text::{line_end, shortened};

/// A symbol has at most this many names. Deeper nesting only occurs in generated code.
const MAX_NAMES: usize = 32;
/// Long names are cut, because each marker in an item stores a copy of the item's name.
const MAX_NAME_BYTES: usize = 1000;
const MAX_LEAD_INS: usize = 64;

/// The code that a marker describes.
#[derive(Clone)]
pub struct Subject {
    pub anchor: Anchor,
    /// `None` for the whole file.
    pub range: Option<Range<usize>>,
    pub symbol: Option<String>,
    pub test: bool,
}

impl Subject {
    /// The offset of a byte in the item. `None` if the subject is the whole file.
    pub fn item_offset(&self) -> Option<usize> {
        if self.range.is_some() { self.anchor.offset() } else { None }
    }

    /// Applies the scope that a StrictDoc marker states. `@relation(A-1, scope=file)` describes the
    /// whole file, and `scope=range_start` reaches to the matching `scope=range_end`.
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
    file: ParsedFile<'a>,
    gap: Gap,
    /// The last subject that was found. Neighbouring markers often share it, and it can be slow to
    /// find.
    previous: Option<(Anchor, Subject)>,
    header_end: OnceCell<usize>,
    brackets: OnceCell<Brackets>,
}

impl<'a> Subjects<'a> {
    pub fn new(file: ParsedFile<'a>) -> Self {
        Self {
            file,
            gap: Gap::default(),
            previous: None,
            header_end: OnceCell::new(),
            brackets: OnceCell::new(),
        }
    }

    /// The subject of comment number `index`.
    // @req SCS-EXT-004, SCS-EXT-008
    pub fn of(&mut self, index: usize) -> Subject {
        let ParsedFile { text, lexed, outline, .. } = self.file;
        let placement = self.file.place(index, &mut self.gap);
        let heads_file = placement.is_detached
            && outline.comments[index].range.start
                < *self.header_end.get_or_init(|| file_header::end(text, lexed));
        let anchor = if heads_file { Anchor::File } else { placement.anchor };
        let previous = self.previous.take().filter(|(earlier, _)| *earlier == anchor);
        let found = previous.unwrap_or_else(|| (anchor, self.past_lead_ins(self.at(anchor))));
        self.previous.insert(found).1.clone()
    }

    /// The subject of a marker in a title or an attribute.
    pub fn around(&self, offset: usize) -> Subject {
        if !self.file.language.has_grammar() {
            return self.at(Anchor::Next(offset));
        }
        let subject = self.at(Anchor::Around(offset));
        // A marker outside every function and class, such as `pytestmark = …`, describes the whole
        // file.
        let is_named = self
            .file
            .outline
            .items_at(offset)
            .any(|item| item.has_statements() || item.kind() == Some(NameKind::Type));
        if is_named { subject } else { self.at(Anchor::File) }
    }

    /// The subject that a comment would have above the item at `offset`.
    pub fn of_item_at(&self, offset: usize) -> Subject {
        let subject = self.at(Anchor::Next(offset));
        match &subject.range {
            Some(item) if self.file.language.has_grammar() => {
                self.past_lead_ins(Subject { anchor: Anchor::Next(item.start), ..subject })
            }
            _ => subject,
        }
    }

    /// If the subject is only a lead-in, such as a `#pragma` or a prototype, extends it over the
    /// item that follows.
    // @req SCS-EXT-013
    fn past_lead_ins(&self, mut subject: Subject) -> Subject {
        let text = self.file.text.as_bytes();
        // A skeleton may lack the neighbours of an item, so Rust and the other fully skimmed
        // languages have no lead-ins. C has them, because its skeleton loses only function bodies.
        if !self.file.language.grammar.is_some_and(Grammar::extends_past_item) {
            return subject;
        }
        let (Anchor::Next(mut at), Some(mut last)) = (subject.anchor, subject.range.clone()) else {
            return subject;
        };
        for _ in 0..MAX_LEAD_INS {
            // Only a marker above the start of an item can be above a lead-in.
            if last.start != at {
                break;
            }
            let Some(following) = lead_in::code_after(&self.file, &last) else { break };
            at = following.at;
            let next = self.at(Anchor::Next(at));
            last = match (directive_at(text, at), next.range) {
                (Some((DelimiterKind::Directive, _)), _) => {
                    at..directive_end(text, self.file.lexed, at)
                }
                (_, Some(range)) => range,
                (_, None) => break,
            };
            subject.range = subject.range.map(|range| union(&range, &last));
            if following.is_subject {
                subject.symbol = next.symbol;
                subject.test |= next.test;
                subject.anchor = next.anchor;
            }
        }
        subject
    }

    /// The subject that `anchor` points to.
    pub fn at(&self, anchor: Anchor) -> Subject {
        let ParsedFile { language, text, outline, .. } = self.file;
        let mut subject = Subject { anchor, range: None, symbol: None, test: outline.test };
        let Some(at) = anchor.offset() else { return subject };
        subject.test |= outline.items_at(at).any(|item| item.test);
        subject.symbol = self.symbol_at(at);
        match language.grammar {
            Some(grammar) => self.extent_from_grammar(&mut subject, at, grammar),
            None => {
                subject.test |= text.as_bytes()[at..].starts_with(b"@Test");
                subject.range = self.extent_without_grammar(anchor);
            }
        }
        subject
    }

    fn symbol_at(&self, at: usize) -> Option<String> {
        let ParsedFile { language, outline, .. } = self.file;
        let mut names: Vec<_> =
            outline.items_at(at).filter_map(|item| item.name.as_ref()).take(MAX_NAMES).collect();
        names.reverse();
        symbol(&names, language.grammar.map_or("", |grammar| grammar.separator))
    }

    /// The paragraph at `anchor`, widened by keywords and completed by brackets.
    fn extent_without_grammar(&self, anchor: Anchor) -> Option<Range<usize>> {
        if self.file.outline.is_unparsed {
            return None;
        }
        let mut range = by_paragraph::around(&self.file, anchor)?;
        if self.file.language.has_keyword_blocks {
            range = by_keywords::widen(&self.file, range);
        }
        Some(self.completed(range, anchor.offset()?))
    }

    /// Sets the subject's range to the grammar's item, widened where the grammar may be wrong. A
    /// name that the grammar has misread is corrected too.
    fn extent_from_grammar(&self, subject: &mut Subject, at: usize, grammar: &Grammar) {
        let ParsedFile { text, outline, .. } = self.file;
        // Code that is in no item is an import, and its marker describes the whole file.
        let Some(item) = outline.item_at(at) else { return };
        subject.range = Some(item.range.clone());
        let needs_checking = outline.errors.is_some() || grammar.items_need_checking();
        if needs_checking && at < text.len() {
            if grammar.block_style == BlockStyle::Indentation {
                self.widen_by_indentation(subject, at, item);
            } else {
                self.widen_by_brackets(subject, at, item, grammar);
            }
        }
        if grammar.extends_past_item() {
            subject.range = subject.range.take().map(|range| self.with_heredocs(range));
        }
    }

    /// Extends `range` over its heredocs. The statement `run(<<EOF)` ends on its own line, but its
    /// text follows below.
    fn with_heredocs(&self, mut range: Range<usize>) -> Range<usize> {
        let ParsedFile { text, lexed, lines, .. } = self.file;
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
    fn widen_by_indentation(&self, subject: &mut Subject, at: usize, item: &Item) {
        let is_whole =
            item.is_error_free && item.has_statements() && !self.is_followed_by_error(item);
        if !is_whole && let Some(definition) = by_paragraph::definition(&self.file, at) {
            subject.range = Some(union(&item.range, &definition));
        }
    }

    /// Widens the item to the statement that the brackets give, and corrects a name that the
    /// grammar misread: `FUNC(void, X) Init(void) {…}` is called `Init`.
    // @req SCS-EXT-007
    fn widen_by_brackets(&self, subject: &mut Subject, at: usize, item: &Item, grammar: &Grammar) {
        let statements = self.statements(grammar);
        let statement = statements.at(at);
        if self.is_whole(item, &statement, grammar) {
            return;
        }
        subject.range = Some(union(&item.range, &statement.range));
        if item.name.as_ref().is_some_and(Name::is_title) {
            return;
        }
        let Some(name) = statements.function_name(&statement.range) else {
            return;
        };
        let name = String::from_utf8_lossy(name);
        let is_misread = if statements.is_c {
            !item.is_error_free || item.range != statement.range
        } else {
            !item.has_statements()
        };
        if is_misread && !subject.symbol.as_ref().is_some_and(|symbol| symbol.ends_with(&*name)) {
            subject.symbol = Some(name.into());
        }
        // Here the brackets replace the grammar's item. Braces in the branches of an `#if` make the
        // grammar's item run on through the functions below.
        if statements.is_c && !item.is_error_free {
            subject.range = Some(statement.range);
        }
    }

    /// Whether the grammar's `item` is complete, judging by the `statement` that the brackets give.
    fn is_whole(&self, item: &Item, statement: &Statement, grammar: &Grammar) -> bool {
        let ParsedFile { text, lexed, .. } = self.file;
        let is_misled_by_macros =
            grammar.block_style == BlockStyle::BracesAndMacros && item.has_statements();
        let lacks_its_body = lexed
            .next_code(text.as_bytes(), item.range.end)
            .is_some_and(|next| text.as_bytes()[next] == b'{');
        // If the brackets say that we are in a function's body, but the item is only a variable,
        // then the grammar has missed the function.
        let fits = if statement.is_inside { item.has_statements() } else { item.name.is_some() };
        item.is_error_free
            && fits
            && !is_misled_by_macros
            && !lacks_its_body
            && !self.is_followed_by_error(item)
    }

    fn is_followed_by_error(&self, item: &Item) -> bool {
        let ParsedFile { text, lexed, outline, .. } = self.file;
        let next = lexed.next_code(text.as_bytes(), item.range.end);
        let errors = outline.errors.as_deref().unwrap_or_default();
        next.is_some_and(|next| errors.binary_search_by_key(&next, |error| error.start).is_ok())
    }

    /// Extends `range` until every bracket that opens in it is closed, and no item is cut in two.
    fn completed(&self, range: Range<usize>, anchor: usize) -> Range<usize> {
        let delimiters = self
            .brackets()
            .from(range.start)
            .iter()
            .take_while(|delimiter| delimiter.range.start < range.end);
        let end =
            delimiters.filter_map(|delimiter| delimiter.closed_at).fold(range.end, usize::max);
        let cut = [anchor, end.saturating_sub(1)].map(|at| self.file.outline.item_at(at));
        cut.into_iter().flatten().fold(range.start..end, |range, item| union(&range, &item.range))
    }

    fn brackets(&self) -> &Brackets {
        self.brackets.get_or_init(|| Brackets::new(self.file.text.as_bytes(), self.file.lexed))
    }

    fn statements(&self, grammar: &Grammar) -> Statements<'_> {
        let ParsedFile { text, lexed, .. } = self.file;
        let is_c = grammar.block_style == BlockStyle::BracesAndMacros;
        Statements { text: text.as_bytes(), lexed, brackets: self.brackets(), is_c }
    }
}

/// The innermost test title, or else the joined names, such as `Cart::add`. A namespace is left
/// out, unless the namespace itself is the subject.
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
