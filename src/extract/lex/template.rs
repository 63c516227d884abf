//! The comments of template languages, which may stand anywhere in a page or a YAML file.

use super::bytes::past;

pub type Delimiters = &'static [(&'static str, &'static str)];

const JINJA: (&str, &str) = ("{#", "#}");

pub const IN_YAML: Delimiters = &[JINJA];

/// Longer openers go first.
pub const IN_PAGES: Delimiters = &[
    JINJA,
    ("{% comment", "endcomment"), // Django, Liquid
    ("{%- comment", "endcomment"),
    ("{{--", "--}}"),  // Blade
    ("{{!--", "--}}"), // Handlebars
    ("{{!", "}}"),
    ("{{/*", "}}"), // Go
    ("{{- /*", "}}"),
    ("<%--", "--%>"), // JSP
    ("<%#", "%>"),    // ERB, EJS
    ("@*", "*@"),     // Razor
];

pub struct TemplateComments {
    /// An opener is removed once we know that the rest of the text never closes it. This keeps the
    /// time linear.
    delimiters: Vec<(&'static str, &'static str)>,
}

impl TemplateComments {
    pub fn new(delimiters: Delimiters) -> Self {
        Self { delimiters: delimiters.into() }
    }

    /// The end of the comment that starts at `at`, if one does.
    pub fn end(&mut self, text: &[u8], at: usize) -> Option<usize> {
        let kind =
            self.delimiters.iter().position(|(open, _)| text[at..].starts_with(open.as_bytes()))?;
        let (open, close) = self.delimiters[kind];
        let end = past(text, at + open.len(), close.as_bytes());
        if end.is_none() {
            self.delimiters.remove(kind);
        }
        end
    }
}
