//! Turns a document into a flat list of lines without markup. Only this module uses
//! `pulldown_cmark`.

use std::mem::take;
use std::ops::{Range, RangeInclusive};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::inline::{Inline, Style};
use crate::text::Lines;

/// We remember at most this many styled spans in a line, so that a line's cost stays linear.
const MAX_SPANS: usize = 256;
/// The HTML tags that we treat as markup. Any other, such as the `<T>` of `Vec<T>`, is text.
const HTML_TAGS: [&str; 18] = [
    "a", "b", "code", "details", "div", "em", "font", "i", "img", "kbd", "li", "mark", "p", "span",
    "strong", "summary", "u", "ul",
];

#[derive(Debug)]
pub struct Block {
    pub kind: BlockKind,
    pub content: Inline,
    pub lines: RangeInclusive<u32>,
    /// How many list items the block is in.
    pub depth: usize,
    /// How many block quotes the block is in.
    pub quotes: usize,
    /// The mark in the tick box that the line starts with: `x` for `[x]`.
    pub tick: Option<char>,
}

impl Block {
    /// The level of a heading.
    pub fn level(&self) -> Option<u8> {
        if let BlockKind::Heading(level) = self.kind { Some(level) } else { None }
    }

    /// The cells of a row, and the block's own line.
    pub fn inlines(&self) -> impl Iterator<Item = &Inline> {
        let cells = if let BlockKind::Row(cells) | BlockKind::Header(cells) = &self.kind {
            &cells[..]
        } else {
            &[]
        };
        cells.iter().chain([&self.content])
    }

    /// Says that the id at the start of the block, or of its first cell, is known to be one.
    pub fn vouch(&mut self) {
        let first_cell =
            if let BlockKind::Row(cells) = &mut self.kind { cells.first_mut() } else { None };
        for line in first_cell.into_iter().chain([&mut self.content]) {
            line.is_vouched = true;
        }
    }
}

#[derive(Debug)]
pub enum BlockKind {
    Heading(u8),
    /// The first line of a list item, with its number as written.
    Item(Option<u32>),
    /// The first line of any other paragraph.
    Paragraph,
    /// A later line of a list item or a paragraph.
    Continuation,
    Header(Vec<Inline>),
    Row(Vec<Inline>),
    /// Code or HTML. It counts as text, and defines nothing.
    Verbatim(Verbatim),
    /// A horizontal rule, or the end of a block quote.
    Break,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verbatim {
    Closed,
    /// A fence or comment that runs to the end of the document.
    Unclosed,
    Indented,
    Html,
    Comment,
}

/// The blocks of `text`, from the offset `start` on.
// @req SCS-SPEC-008
pub fn parse(text: &str, start: usize) -> Vec<Block> {
    let mut builder = Builder {
        text,
        lines: Lines::new(text),
        blocks: Vec::new(),
        pending: Pending::default(),
        item: None,
        cells: None,
        depth: 0,
        quotes: 0,
    };
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    for (event, range) in Parser::new_ext(&text[start..], options).into_offset_iter() {
        builder.take(event, range.start + start..range.end + start);
    }
    builder.flush();
    builder.blocks
}

struct Builder<'t> {
    text: &'t str,
    lines: Lines<'t>,
    blocks: Vec<Block>,
    pending: Pending,
    /// A list item whose first line has not been read yet.
    item: Option<BlockKind>,
    /// The cells of the row that is being read.
    cells: Option<Vec<Inline>>,
    depth: usize,
    quotes: usize,
}

/// The line that is being read.
#[derive(Default)]
struct Pending {
    kind: Option<BlockKind>,
    content: Inline,
    source: Option<Range<usize>>,
    /// Each style that is open, and where it began.
    styles: Vec<(usize, Style)>,
}

impl Builder<'_> {
    fn take(&mut self, event: Event, range: Range<usize>) {
        match event {
            Event::Start(tag) => self.open(&tag, range),
            Event::End(tag) => self.close(tag, range),
            Event::Text(text) => self.push(&text, range),
            Event::Code(code) => {
                self.open_style(Style::Code);
                self.push(&code, range);
                self.close_style();
            }
            Event::InlineHtml(tag) => self.inline_html(&tag, range),
            Event::SoftBreak | Event::HardBreak => self.line_break(range),
            Event::Rule => self.add(BlockKind::Break, Inline::default(), range),
            _ => {}
        }
    }

    fn open(&mut self, tag: &Tag, range: Range<usize>) {
        let source = &self.text[range.clone()];
        match tag {
            Tag::Strong => return self.open_style(Style::Bold),
            Tag::Emphasis => return self.open_style(Style::Italic),
            Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. } => {
                self.pending.content.targets.push(dest_url.to_string());
                return self.open_style(Style::Link);
            }
            Tag::Strikethrough if source.starts_with("~~") => {
                return self.open_style(Style::Struck);
            }
            // Single tildes, as in `~5 s~`, mean "about" and not strike-through.
            Tag::Strikethrough => return self.push("~", range),
            Tag::TableCell => return,
            _ => self.flush(),
        }
        match tag {
            Tag::Heading { level, .. } => {
                self.pending.kind = Some(BlockKind::Heading(*level as u8))
            }
            Tag::Item => {
                let digits = source.trim_start().split(|c: char| !c.is_ascii_digit()).next();
                self.item = Some(BlockKind::Item(digits.and_then(|digits| digits.parse().ok())));
                self.depth += 1;
            }
            Tag::BlockQuote(_) => self.quotes += 1,
            Tag::TableHead | Tag::TableRow => self.cells = Some(Vec::new()),
            Tag::CodeBlock(kind) => {
                let fence = source.trim_start().chars().next().unwrap_or('`');
                let is_closed = source
                    .trim_end()
                    .rsplit_once('\n')
                    .is_some_and(|(_, last)| last.ends_with(&fence.to_string().repeat(3)));
                let verbatim = match kind {
                    CodeBlockKind::Indented => Verbatim::Indented,
                    CodeBlockKind::Fenced(_) if is_closed => Verbatim::Closed,
                    CodeBlockKind::Fenced(_) => Verbatim::Unclosed,
                };
                self.pending.kind = Some(BlockKind::Verbatim(verbatim));
            }
            Tag::HtmlBlock => {
                let verbatim =
                    match (source.trim_start().starts_with("<!--"), source.contains("-->")) {
                        (true, true) => Verbatim::Comment,
                        (true, false) => Verbatim::Unclosed,
                        (false, _) => Verbatim::Html,
                    };
                let text = if verbatim == Verbatim::Unclosed {
                    source.into()
                } else {
                    without_tags(source)
                };
                let targets = if verbatim == Verbatim::Html { targets(source) } else { Vec::new() };
                self.add(
                    BlockKind::Verbatim(verbatim),
                    Inline { targets, ..Inline::plain(&text) },
                    range,
                );
            }
            _ => {}
        }
    }

    fn close(&mut self, tag: TagEnd, range: Range<usize>) {
        match tag {
            TagEnd::Strikethrough if !self.text[range.clone()].starts_with("~~") => {
                self.push("~", range)
            }
            TagEnd::Strong
            | TagEnd::Emphasis
            | TagEnd::Link
            | TagEnd::Image
            | TagEnd::Strikethrough => self.close_style(),
            TagEnd::TableCell => {
                let cell = self.take_content();
                self.cells.get_or_insert_default().push(cell);
                self.pending = Pending::default();
            }
            TagEnd::TableHead | TagEnd::TableRow => {
                let cells = self.cells.take().unwrap_or_default();
                self.add(
                    if tag == TagEnd::TableHead {
                        BlockKind::Header(cells)
                    } else {
                        BlockKind::Row(cells)
                    },
                    Inline::default(),
                    range,
                );
            }
            _ => {
                self.flush();
                self.pending = Pending::default();
                match tag {
                    TagEnd::Item => {
                        self.item = None;
                        self.depth -= 1;
                    }
                    TagEnd::BlockQuote(_) => {
                        self.quotes -= 1;
                        self.add(
                            BlockKind::Break,
                            Inline::default(),
                            range.end.saturating_sub(1)..range.end,
                        );
                    }
                    _ => {}
                }
            }
        }
    }

    fn push(&mut self, text: &str, range: Range<usize>) {
        let Pending { content, source, .. } = &mut self.pending;
        content.text.push_str(if content.text.is_empty() {
            text.trim_start_matches(' ')
        } else {
            text
        });
        source.get_or_insert(range.clone()).end = range.end;
    }

    fn inline_html(&mut self, tag: &str, range: Range<usize>) {
        let name = tag
            .trim_start_matches(['<', '/'])
            .split([' ', '/', '>', '\n'])
            .next()
            .unwrap_or_default()
            .to_lowercase();
        let style = match name.as_str() {
            "br" => return self.line_break(range),
            "del" | "s" | "strike" => Style::Struck,
            "b" | "strong" => Style::Bold,
            _ if tag.starts_with("<!--") => return,
            // `10<sup>3</sup>` has the same text as `103`.
            "sub" | "sup" => return self.pending.content.targets.push(tag.to_lowercase()),
            _ if HTML_TAGS.contains(&name.as_str()) => {
                return self.pending.content.targets.extend(targets(tag));
            }
            _ => return self.push(tag, range),
        };
        if tag.starts_with("</") { self.close_style() } else { self.open_style(style) }
    }

    fn line_break(&mut self, range: Range<usize>) {
        if self.cells.is_some() || matches!(self.pending.kind, Some(BlockKind::Heading(_))) {
            return self.push("\n", range);
        }
        if self.pending.source.is_some() {
            self.flush();
            self.pending.kind = Some(BlockKind::Continuation);
        }
    }

    fn open_style(&mut self, style: Style) {
        self.pending.styles.push((self.pending.content.text.len(), style));
    }

    fn close_style(&mut self) {
        let Pending { content, styles, .. } = &mut self.pending;
        if let Some((start, style)) = styles.pop()
            && content.spans.len() < MAX_SPANS
        {
            content.spans.push((start..content.text.len(), style));
        }
    }

    /// Takes the content of the finished line. A style that is still open continues in the next
    /// line.
    fn take_content(&mut self) -> Inline {
        let mut content = take(&mut self.pending.content);
        self.pending.styles.truncate(MAX_SPANS);
        for (start, style) in self.pending.styles.iter_mut().rev() {
            content.spans.push((take(start)..content.text.len(), *style));
        }
        content
    }

    fn flush(&mut self) {
        let kind = self.pending.kind.take();
        let Some(source) = self.pending.source.take() else {
            // A picture with no words gives no block, so it goes with the block above.
            if let Some(above) = self.blocks.last_mut() {
                above.content.targets.append(&mut self.pending.content.targets);
            }
            return;
        };
        let mut content = self.take_content();
        let item = self.item.take();
        let kind = kind.or(item).unwrap_or(BlockKind::Paragraph);
        if matches!(kind, BlockKind::Heading(_) | BlockKind::Verbatim(_)) {
            return self.add(kind, content, source);
        }
        if let Some(cells) = detached_row(&content) {
            let rest = Inline { targets: content.targets, ..Inline::default() };
            return self.add(BlockKind::Row(cells), rest, source);
        }
        let mut labelled = Vec::new();
        for at in content.label_starts() {
            if at < content.text.len() {
                labelled.push(content.split_off(at));
            }
        }
        self.add(kind, content, source.clone());
        for content in labelled.into_iter().rev() {
            self.add(BlockKind::Continuation, content, source.clone());
        }
    }

    fn add(&mut self, kind: BlockKind, mut content: Inline, source: Range<usize>) {
        let tick = if matches!(kind, BlockKind::Verbatim(_)) { None } else { tick(&content.text) };
        if tick.is_some() {
            let rest = content.text[3..].trim_start_matches(['*', ' ']);
            let words = content.split_off(content.text.len() - rest.len());
            content = Inline { targets: content.targets, ..words };
        }
        let lines = self.lines.number(source.start)
            ..=self.lines.number(source.end.max(source.start + 1) - 1);
        self.blocks.push(Block {
            kind,
            content,
            lines,
            depth: self.depth,
            quotes: self.quotes,
            tick,
        });
    }
}

fn tick(text: &str) -> Option<char> {
    match text.as_bytes() {
        [b'[', mark, b']', ..] if b" xX-~/".contains(mark) => {
            Some(char::from(mark.to_ascii_lowercase()))
        }
        _ => None,
    }
}

/// The cells of a line such as `| FR-1 | Sum |`. A row that a blank line has separated from its
/// table is still meant as a row.
fn detached_row(content: &Inline) -> Option<Vec<Inline>> {
    let is_row = content.text.starts_with('|') && content.text.matches('|').count() > 2;
    let mut rest = is_row.then(|| content.clone())?;
    let mut cells = Vec::new();
    for (at, _) in content.text.rmatch_indices('|').filter(|&(at, _)| !content.has(at, Style::Code))
    {
        let text = rest.text[at + 1..].trim_start();
        cells.push(rest.split_off(rest.text.len() - text.len()));
        rest.split_off(at);
    }
    cells.reverse();
    Some(cells)
}

fn without_tags(html: &str) -> String {
    let mut text = String::new();
    let mut rest = html;
    while let Some((before, tag)) = rest.split_once('<') {
        text.extend([before, " "]);
        let end = if tag.starts_with("!--") { "-->" } else { ">" };
        rest = tag.split_once(end).map_or("", |(_, after)| after);
    }
    text + rest
}

/// The values of `href` and `src` in `html`.
fn targets(html: &str) -> Vec<String> {
    let starts = ["href=", "src="].into_iter().flat_map(|key| html.split(key).skip(1));
    let values = starts
        .filter_map(|rest| rest.trim_start_matches(['"', '\'']).split(['"', '\'', '>']).next());
    values.map(String::from).collect()
}
