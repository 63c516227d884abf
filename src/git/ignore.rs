//! The rules of `.gitignore` and `.git/info/exclude`, as git reads them.

use std::rc::Rc;

use super::repository::Repository;
use super::wildcard::{LetterCase, Wildcard};
use crate::paths::AbsPath;

pub const IGNORE_FILE: &str = ".gitignore";

/// The rules that apply in one folder: those of its own ignore file, and of the folders above it.
#[derive(Clone)]
pub struct IgnoreRules {
    innermost: Option<Rc<RuleFile>>,
    case: LetterCase,
}

struct RuleFile {
    /// The length of the path of the folder that the patterns are relative to.
    folder_length: usize,
    rules: Vec<IgnoreRule>,
    outer: Option<Rc<RuleFile>>,
}

struct IgnoreRule {
    pattern: Wildcard,
    /// `!keep`
    is_negated: bool,
    /// `build/`
    is_for_folders: bool,
    /// The pattern has a slash before its end, as `src/gen` does. It then matches the whole path,
    /// and not just the name.
    is_anchored: bool,
}

impl IgnoreRules {
    pub const NONE: Self = Self { innermost: None, case: LetterCase::Matters };

    /// No rules yet. The rules of an outer repository do not apply inside this one.
    pub fn for_repository(repository: &Repository) -> Self {
        Self {
            innermost: None,
            case: if repository.ignores_case() { LetterCase::Ignored } else { LetterCase::Matters },
        }
    }

    /// Adds the ignore file of `folder`. Its rules override those that were added before.
    // @req SCS-FILE-005
    pub fn add(&mut self, folder: &AbsPath, bytes: &[u8]) {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        let rules: Vec<_> =
            bytes.split(|&byte| byte == b'\n').filter_map(|line| rule(line, self.case)).collect();
        if !rules.is_empty() {
            let outer = self.innermost.take();
            self.innermost =
                Some(Rc::new(RuleFile { folder_length: folder.as_os_str().len(), rules, outer }));
        }
    }

    /// Whether git ignores `path`. The nearest file with a matching rule decides, and within that
    /// file the last matching rule.
    // @req SCS-FILE-005
    pub fn ignores(&self, path: &AbsPath, is_folder: bool) -> bool {
        let path = path.as_os_str().as_encoded_bytes();
        for file in std::iter::successors(self.innermost.as_deref(), |file| file.outer.as_deref()) {
            let below = path.get(file.folder_length..).unwrap_or_default();
            let names: Vec<_> = below
                .split(|&byte| std::path::is_separator(byte.into()))
                .filter(|name| !name.is_empty())
                .collect();
            let own_name = &names[names.len().saturating_sub(1)..];
            let matches = |rule: &&IgnoreRule| {
                (is_folder || !rule.is_for_folders)
                    && rule.pattern.matches(if rule.is_anchored { &names } else { own_name })
            };
            if let Some(rule) = file.rules.iter().rfind(matches) {
                return !rule.is_negated;
            }
        }
        false
    }
}

fn rule(line: &[u8], case: LetterCase) -> Option<IgnoreRule> {
    // Remove only one `\r`. macOS's rule `Icon\r\r` is for a file whose name ends in a carriage
    // return.
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    let line = without_trailing_spaces(line.split(|&byte| byte == 0).next()?);
    if line.is_empty() || line.starts_with(b"#") {
        return None;
    }
    let negated = line.strip_prefix(b"!");
    let line = negated.unwrap_or(line);
    let for_folders = line.strip_suffix(b"/");
    let line = for_folders.unwrap_or(line);
    Some(IgnoreRule {
        pattern: Wildcard::new(line.strip_prefix(b"/").unwrap_or(line), case)?,
        is_negated: negated.is_some(),
        is_for_folders: for_folders.is_some(),
        is_anchored: line.contains(&b'/'),
    })
}

/// Removes the spaces at the end of a line, except one that a backslash escapes.
fn without_trailing_spaces(line: &[u8]) -> &[u8] {
    let mut end = 0;
    let mut at = 0;
    while let Some(&byte) = line.get(at) {
        at = line.len().min(at + if byte == b'\\' { 2 } else { 1 });
        if byte != b' ' {
            end = at;
        }
    }
    &line[..end]
}
