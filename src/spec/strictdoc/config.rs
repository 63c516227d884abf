//! StrictDoc's config file. It is read as text, and never run, because it may be a stranger's code.

use crate::model::SourceMasks;
use crate::paths::RelPath;

/// The names of the file. The first one that a folder has is used.
pub const STRICTDOC_CONFIGS: [&str; 2] = ["strictdoc_config.py", "strictdoc.toml"];
const SOURCE_ROOT: &str = "source_root_path";

/// The folder at which the paths of file relations start: `src` for `source_root_path = "src"`.
/// `None` if there is no such setting, or if it is computed.
// @req SCS-SPEC-036
pub fn source_root(config: &str) -> Option<&str> {
    Some(literal(setting(config, SOURCE_ROOT)?)?.0)
}

/// The masks of source files. Those that are computed, or that start at a computed folder, are not
/// read.
// @req SCS-SPEC-036
pub fn source_masks(config: &str) -> SourceMasks {
    let Some(start) = setting(config, SOURCE_ROOT).map_or(Some(("", "")), literal) else {
        return SourceMasks::default();
    };
    let masks = |name| setting(config, name).and_then(list).unwrap_or_default();
    SourceMasks {
        start: String::from(&*RelPath::parse(start.0)),
        include: masks("include_source_paths"),
        exclude: masks("exclude_source_paths"),
    }
}

/// All the text after `name =`, outside comments.
fn setting<'c>(config: &'c str, name: &str) -> Option<&'c str> {
    let mut line_start = 0;
    config.split_inclusive('\n').find_map(|line| {
        let rest = &config[line_start..];
        line_start += line.len();
        let at = line.split('#').next()?.find(name)?;
        Some(rest[at + name.len()..].trim_start().strip_prefix('=')?.trim_start())
    })
}

/// The string that `text` starts with, and the text after it.
fn literal(text: &str) -> Option<(&str, &str)> {
    let quote = text.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    text[1..].split_once(quote)
}

/// The strings in the list that `text` starts with. `None` if it has anything else, or if more is
/// added to it.
fn list(text: &str) -> Option<Vec<String>> {
    let mut rest = text.strip_prefix('[')?;
    let mut items = Vec::new();
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',');
        if let Some(after) = rest.strip_prefix(']') {
            return (!after.trim_start().starts_with('+')).then_some(items);
        } else if rest.starts_with('#') {
            rest = rest.split_once('\n')?.1;
        } else {
            let (item, after) = literal(rest)?;
            items.push(item.into());
            rest = after;
        }
    }
}
