//! Finds the YAML above a Markdown document.

/// The YAML between the two lines of dashes that `text` starts with, and the offset of the rest.
pub fn between_dashes(text: &str) -> Option<(&str, usize)> {
    let mut lines = text.split_inclusive('\n');
    let start = lines.next().filter(|line| line.trim_end() == "---")?.len();
    let mut end = start;
    for line in lines {
        if matches!(line.trim_end(), "---" | "...") {
            let yaml = &text[start..end];
            let first = yaml.lines().find(|line| !line.starts_with('#'))?;
            return key_and_value(first).map(|_| (yaml, end + line.len()));
        }
        end += line.len();
    }
    None
}

pub fn key_and_value(line: &str) -> Option<(&str, &str)> {
    let is_key = |key: &str| {
        key.starts_with(char::is_alphabetic)
            && key.chars().all(|c| c.is_alphanumeric() || "_- ".contains(c))
    };
    line.split_once(':').filter(|(key, _)| is_key(key))
}
