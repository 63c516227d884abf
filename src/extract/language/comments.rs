//! The kinds of comment that `link` writes, and where each may stand.
//!
//! A lexer finds a comment wherever its sign is. But a real parser may not allow one there, as in
//! the middle of an XML tag. So a style can also rule lines out.

#[derive(Clone, Copy)]
pub struct CommentStyle {
    pub open: &'static str,
    /// Empty for a line comment.
    pub close: &'static str,
    /// Whether the comment may stand between the text `above` and the next `line`, which is
    /// trimmed.
    pub fits: fn(above: &str, line: &str) -> bool,
}

impl CommentStyle {
    pub const fn new(open: &'static str, close: &'static str) -> Self {
        Self { open, close, fits: |_, _| true }
    }
}

pub const SLASHES: CommentStyle = CommentStyle::new("//", "");
pub const STARS: CommentStyle = CommentStyle::new("/*", "*/");
pub const HASH: CommentStyle = CommentStyle::new("#", "");
pub const DASHES: CommentStyle = CommentStyle::new("--", "");
pub const PERCENT: CommentStyle = CommentStyle::new("%", "");

pub const IN_XML: CommentStyle =
    CommentStyle { fits: |_, line| opens_element(line), ..CommentStyle::new("<!--", "-->") };
/// A page has markup, scripts and styles. Its lexer knows which of them is at a line. A template's
/// own statement takes no comment, because it may stand in a title or in a translated message.
pub const IN_PAGES: [CommentStyle; 3] = [
    CommentStyle {
        fits: |above, line| opens_element(line) && !is_open(above, TEMPLATE_TAGS),
        ..IN_XML
    },
    CommentStyle { fits: |above, _| !is_in_data_script(above), ..SLASHES },
    CommentStyle { fits: |above, _| !is_in_data_script(above), ..STARS },
];
pub const IN_SHELL: CommentStyle =
    CommentStyle { fits: |above, _| !is_open(above, SHELL_EXPRESSIONS), ..HASH };
pub const IN_CSS: CommentStyle =
    CommentStyle { fits: |_, line| !line.starts_with("@charset"), ..STARS };
pub const IN_YAML: CommentStyle = CommentStyle { fits: |_, line| starts_yaml_entry(line), ..HASH };
pub const IN_MAKEFILE: CommentStyle =
    CommentStyle { fits: |above, _| !is_in_define(above), ..HASH };
pub const IN_JINJA: CommentStyle = CommentStyle {
    fits: |above, _| !is_open(above, TEMPLATE_TAGS),
    ..CommentStyle::new("{#", "#}")
};
pub const IN_HELM: CommentStyle = CommentStyle { open: "{{- /*", close: "*/}}", ..IN_JINJA };

const TEMPLATE_TAGS: [(&str, &str); 2] = [("{{", "}}"), ("{%", "%}")];
const SHELL_EXPRESSIONS: [(&str, &str); 2] = [("((", "))"), ("${", "}")];

/// True for `<item`, but not for `</item>`, `<?xml` or an attribute.
fn opens_element(line: &str) -> bool {
    line.strip_prefix('<').is_some_and(|name| name.starts_with(char::is_alphabetic))
}

/// True for a key or an item of a list. Any other line may continue a value, which a comment would
/// cut in two.
fn starts_yaml_entry(line: &str) -> bool {
    line.starts_with("- ") || line.contains(": ") || line.ends_with(':')
}

/// Between `define` and `endef`, a comment becomes a part of the value.
fn is_in_define(above: &str) -> bool {
    let last_keyword = above.lines().rev().find_map(|line| {
        let mut words = line.split_whitespace();
        let first = words.find(|word| !matches!(*word, "override" | "export"));
        first.filter(|word| matches!(*word, "define" | "endef"))
    });
    last_keyword == Some("define")
}

/// True inside a script whose type is no program, such as `<script type="application/json">`.
fn is_in_data_script(above: &str) -> bool {
    const PROGRAMS: [&str; 3] = ["module", "script", "babel"];
    let above = above.to_ascii_lowercase();
    let Some((_, script)) = above.rsplit_once("<script") else { return false };
    let mut attributes = script.split('>').next().unwrap_or_default().split_whitespace();
    let kind = attributes.find_map(|attribute| attribute.strip_prefix("type="));
    !script.contains("</script")
        && kind.is_some_and(|kind| !PROGRAMS.iter().any(|program| kind.contains(program)))
}

/// Whether the last opener of one of the `pairs` has not been closed.
fn is_open(above: &str, pairs: [(&str, &str); 2]) -> bool {
    pairs.iter().any(|(open, close)| above.rfind(open) > above.rfind(close))
}
