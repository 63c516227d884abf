//! Which code a comment describes.

use std::ops::Range;

use super::fingerprint::Layout;
use super::outline::{Name, NameKind};
use super::paragraph;
use super::source::{Anchor, Source};
use crate::model::{Naming, Scope};
use crate::text::indent;

/// Deeper nesting is generated code, and adds nothing to a symbol.
const MAX_NAMES: usize = 32;

#[derive(Clone)]
pub struct Subject {
    pub anchor: Anchor,
    /// `None` for the whole file.
    pub range: Option<Range<usize>>,
    pub symbol: Option<String>,
    /// `None` if test runners have no name for this code.
    pub scope: Option<Scope>,
    pub test: bool,
}

/// What was found for the previous marker. Neighbours often share it, and it may be costly.
#[derive(Default)]
pub struct Recent {
    gap: Gap,
    comment: usize,
    subject: Option<Subject>,
}

/// The code on either side of a run of comments.
#[derive(Default)]
struct Gap {
    comments: Range<usize>,
    /// The end of the code before. Zero if there is none.
    start: usize,
    /// The start of the code after, or the end of the text.
    end: usize,
    /// Where the comments that lead straight into the code after begin.
    attached: usize,
}

impl Source<'_> {
    /// The subject of comment number `index`.
    // @req SCS-EXT-004
    pub fn subject(&self, index: usize, recent: &mut Recent) -> Subject {
        if !recent.gap.comments.contains(&index) {
            recent.gap = self.gap(index);
        }
        if recent.comment != index {
            let anchor = self.anchor(index, &recent.gap);
            recent.subject.take_if(|subject| subject.anchor != anchor);
            recent.comment = index;
        }
        recent
            .subject
            .get_or_insert_with(|| self.subject_at(self.anchor(index, &recent.gap)))
            .clone()
    }

    fn subject_at(&self, anchor: Anchor) -> Subject {
        let naming = self.language.naming();
        let whole_file = Scope { naming, names: Vec::new() };
        let mut subject = Subject {
            anchor,
            range: None,
            symbol: None,
            scope: Some(whole_file),
            test: self.outline.test,
        };
        let (Anchor::Next(at) | Anchor::Previous(at) | Anchor::Around(at)) = anchor else {
            return subject;
        };
        let Some(grammar) = self.language.grammar else {
            subject.range = paragraph::around(self, anchor);
            if let Some(range) = &subject.range {
                subject.scope = paragraph::test_name(self.text, range)
                    .map(|name| Scope { naming, names: vec![name] });
            }
            return subject;
        };
        let items: Vec<_> = self.outline.items_at(at).collect();
        subject.test |= items.iter().any(|item| item.test);
        subject.range = items
            .iter()
            .find(|item| item.name.is_some())
            .or(items.last())
            .map(|item| item.range.clone());
        if subject.range.is_some() {
            let mut names: Vec<_> =
                items.iter().filter_map(|item| item.name.as_ref()).take(MAX_NAMES).collect();
            names.reverse();
            subject.symbol = symbol(&names, grammar.separator);
            subject.scope = scope(&names, naming);
        }
        subject
    }

    fn gap(&self, index: usize) -> Gap {
        let (text, comments) = (self.text.as_bytes(), &self.outline.comments);
        let between =
            |index: usize| &text[comments[index].range.end..comments[index + 1].range.start];
        let joined = |index: &usize| between(*index).iter().all(u8::is_ascii_whitespace);
        let first = (0..index).rev().take_while(joined).last().unwrap_or(index);
        let last =
            (index..comments.len() - 1).take_while(joined).last().map_or(index, |index| index + 1);
        let start = text[..comments[first].range.start].trim_ascii_end().len();
        let end = text.len() - text[comments[last].range.end..].trim_ascii_start().len();
        let mut attached = end;
        for comment in comments[first..=last].iter().rev() {
            if self.lines.number(attached)
                > self.lines.number(comment.range.end.saturating_sub(1)) + 1
            {
                break;
            }
            attached = comment.range.start;
        }
        Gap { comments: first..last + 1, start, end, attached }
    }

    fn anchor(&self, index: usize, gap: &Gap) -> Anchor {
        let (text, comment) = (self.text.as_bytes(), &self.outline.comments[index]);
        let start = comment.range.start;
        let line = self.lines.around(start);
        let code_follows = gap.end < line.end;
        let is_doc = text[start..].starts_with(b"///");
        if comment.inner {
            Anchor::Around(start)
        } else if gap.start > line.start && !code_follows {
            let separators =
                text[..gap.start].iter().rev().take_while(|byte| b",;".contains(byte)).count();
            Anchor::Previous((gap.start - separators).saturating_sub(1))
        } else if gap.start == 0 && start < gap.attached && !is_doc {
            Anchor::File
        } else if self.language.layout == Layout::Indented
            && indent(&text[line]) > gap.end - self.lines.around(gap.end).start
        {
            Anchor::Around(start)
        } else {
            Anchor::Next(gap.end)
        }
    }

    /// The outermost tests in the file.
    pub fn top_level_scopes(&self, naming: Naming) -> Vec<Scope> {
        let mut end = 0;
        let outermost = self.outline.items.iter().filter_map(|item| {
            let name = item.name.as_ref().filter(|_| item.range.start >= end)?;
            let scope = scope(&[name], naming)?;
            end = item.range.end;
            Some(scope)
        });
        outermost.collect()
    }
}

/// The innermost title, or else the names joined.
fn symbol(names: &[&Name], separator: &str) -> Option<String> {
    let joined = || names.iter().map(|name| name.text.as_str()).collect::<Vec<_>>().join(separator);
    let title = names.iter().rfind(|name| name.is_title());
    Some(title.map_or_else(joined, |title| title.text.clone())).filter(|symbol| !symbol.is_empty())
}

/// The names that a test runner reports: helpers within a test are not among them.
fn scope(names: &[&Name], naming: Naming) -> Option<Scope> {
    let untitled = match naming {
        Naming::TestTitle => 0,
        _ => names
            .iter()
            .position(|name| name.kind == NameKind::Function)
            .map_or(names.len(), |at| at + 1),
    };
    let reported: Vec<_> =
        names.iter().enumerate().filter(|(at, name)| name.is_title() || *at < untitled).collect();
    let naming =
        if reported.last()?.1.kind == NameKind::Group { Naming::GroupTitle } else { naming };
    Some(Scope { naming, names: reported.iter().map(|(_, name)| name.text.clone()).collect() })
}
