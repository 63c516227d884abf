//! StrictDoc's config file. It is read as text, and never run, because it may be a stranger's code.

/// The names of the file. The first one that a folder has is used.
pub const STRICTDOC_CONFIGS: [&str; 2] = ["strictdoc_config.py", "strictdoc.toml"];

/// The folder at which the paths of file relations start: `src` for `source_root_path = "src"`.
/// `None` if there is no such setting, or if it is computed.
// @req SCS-SPEC-036
pub fn source_root(config: &str) -> Option<&str> {
    config.lines().find_map(|line| {
        let (before, after) = line.split_once("source_root_path")?;
        let value = after.trim_start().strip_prefix('=')?.trim_start();
        let quote = value.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let (path, _) = value[1..].split_once(quote)?;
        (!before.contains('#')).then_some(path)
    })
}
