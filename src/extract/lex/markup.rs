//! Lexes HTML and similar pages: `<!-- -->`, and the comments of the scripts, styles and PHP in
//! them.

use super::bytes::past;
use super::lexed::{Class, Lexed};
use super::lexer::Lexer;
use super::rule::Rule;
use super::syntaxes;
use super::template::{self, Delimiters, TemplateComments};

pub fn html(text: &[u8]) -> Lexed {
    page(text, template::IN_PAGES)
}

/// Vue has no template comments: `{{!done}}` is an expression.
pub fn vue(text: &[u8]) -> Lexed {
    page(text, &[])
}

/// In Svelte, `{…}` holds script, both in text and in tags.
pub fn svelte(text: &[u8]) -> Lexed {
    Markup { expressions: true, ..Markup::new(text, &[]) }.run()
}

pub fn php(text: &[u8]) -> Lexed {
    php_page(text, template::IN_PAGES)
}

pub(super) fn page(text: &[u8], templates: Delimiters) -> Lexed {
    Markup::new(text, templates).run()
}

/// The PHP is lexed first and then blanked out, because it can interrupt the HTML anywhere, even
/// inside a comment or a tag.
pub(super) fn php_page(text: &[u8], templates: Delimiters) -> Lexed {
    let mut lexed = Lexed::default();
    let mut html = text.to_vec();
    let mut at = 0;
    while let Some(start) = past(text, at, b"<?") {
        at = start;
        if !text[start..].starts_with(b"xml") {
            at = Lexer::new(text, syntaxes::PHP, &mut lexed).run(start, None).unwrap_or(text.len());
            html[start - 2..at].fill(0);
        }
    }
    for span in page(&html, templates).spans {
        let mut start = span.range.start;
        for piece in html[span.range].split(|&byte| byte == 0) {
            lexed.push(start..start + piece.len(), span.class);
            start += piece.len() + 1;
        }
    }
    lexed.spans.sort_by_key(|span| span.range.start);
    lexed
}

struct Markup<'a> {
    text: &'a [u8],
    lexed: Lexed,
    expressions: bool,
    templates: TemplateComments,
}

impl<'a> Markup<'a> {
    fn new(text: &'a [u8], templates: Delimiters) -> Self {
        Self {
            text,
            lexed: Lexed::default(),
            expressions: false,
            templates: TemplateComments::new(templates),
        }
    }

    fn run(mut self) -> Lexed {
        let mut at = 0;
        let end = self.text.len();
        while let Some(rest @ [_, ..]) = self.text.get(at..) {
            at = match rest {
                [b'<' | b'{' | b'@', ..] if let Some(end) = self.template_comment(at) => end,
                [b'<', b'!', b'-', b'-', ..] => self.until(at, 2, b"-->", Class::Comment),
                _ if rest.starts_with(b"<![CDATA[") => self.until(at, 2, b"]]>", Class::Literal),
                [b'<', letter, ..] if letter.is_ascii_alphabetic() => {
                    self.element(at + 1).unwrap_or(end)
                }
                [b'{', ..] => self.expression(at),
                _ => at + 1,
            };
        }
        self.lexed
    }

    fn template_comment(&mut self, at: usize) -> Option<usize> {
        let end = self.templates.end(self.text, at)?;
        self.lexed.push(at..end, Class::Comment);
        Some(end)
    }

    /// Adds a span from `at` to the next `close`. As in a browser, an unclosed comment runs to the
    /// end of the file.
    fn until(&mut self, at: usize, skip: usize, close: &[u8], class: Class) -> usize {
        let end = past(self.text, at + skip, close).unwrap_or(self.text.len());
        self.lexed.push(at..end, class);
        end
    }

    fn expression(&mut self, at: usize) -> usize {
        // `{/if}` closes a block, and does not start a regex.
        if !self.expressions || matches!(self.text[at..], [_, b'/', b'a'..=b'z', ..]) {
            return at + 1;
        }
        let spans = self.lexed.spans.len();
        let end = Lexer::new(self.text, syntaxes::TYPESCRIPT, &mut self.lexed)
            .run(at + 1, Some((b'{', b'}')));
        end.unwrap_or_else(|| {
            self.lexed.spans.truncate(spans);
            self.expressions = false;
            at + 1
        })
    }

    /// Reads the tag whose name starts at `start`. For `<script>`, `<style>` and `<textarea>`,
    /// reads the content too.
    fn element(&mut self, start: usize) -> Option<usize> {
        let mut at = start;
        loop {
            at = match *self.text.get(at)? {
                b'>' => break,
                b'<' | b'{' | b'@' if let Some(end) = self.template_comment(at) => end,
                b'{' => self.expression(at),
                mark @ (b'"' | b'\'') if self.text[..at].trim_ascii_end().ends_with(b"=") => {
                    self.until(at, 1, &[mark], Class::Literal)
                }
                _ => at + 1,
            };
        }
        let tag = self.text[start..at].to_ascii_lowercase();
        let name = tag.split(u8::is_ascii_whitespace).next()?;
        let mentions = |word: &str| past(&tag, 0, word.as_bytes()).is_some();
        let rules: &'static [Rule] = match name {
            _ if tag.ends_with(b"/") => return Some(at),
            b"script"
                if mentions("text/")
                    && !mentions("script\"")
                    && !mentions("script'")
                    && !mentions("babel") =>
            {
                return Some(at);
            }
            b"script" => syntaxes::TYPESCRIPT,
            b"style" if mentions("lang=") => syntaxes::SCSS,
            b"style" => syntaxes::CSS,
            b"textarea" => &[],
            _ => return Some(at),
        };
        let closes =
            |window: &[u8]| window.starts_with(b"</") && window[2..].eq_ignore_ascii_case(name);
        let end = self.text[at..]
            .windows(name.len() + 2)
            .position(closes)
            .map_or(self.text.len(), |length| at + length);
        Lexer::new(&self.text[..end], rules, &mut self.lexed).run(at + 1, None);
        Some(end)
    }
}
