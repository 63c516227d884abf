//! Follows the verbs of one line of a task, to tell what it does to each file that it names.

use super::path;
use crate::model::{NamedPath, PathRole, id};
use crate::text::is_unspaced;

/// What the latest verb does to the files after it.
#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Delivers,
    Deletes,
    /// The files are the source of a move, until a word such as "to".
    Moves,
    Reads,
}

#[rustfmt::skip]
const VERBS: [(Action, &[&str]); 4] = [
    (Action::Delivers, &[
        "create", "add", "write", "implement", "update", "edit", "modify", "extend", "define",
        "build", "fix", "crear", "criar", "创建", "新增", "建立", "编写", "更新", "修改",
    ]),
    (Action::Deletes, &[
        "delete", "deleted", "remove", "removed", "drop", "rm", "retire", "deprecate", "archive",
        "eliminar", "remover", "supprimer", "удалить", "删除", "刪除", "移除",
    ]),
    (Action::Moves, &[
        "move", "moved", "mv", "rename", "renamed", "relocate", "migrate", "convert", "replace", "split",
        "merge", "consolidate", "port", "copy", "refactor", "mover", "重命名", "迁移", "移动",
    ]),
    (Action::Reads, &[
        "see", "run", "read", "review", "verify", "confirm", "check", "ensure", "validate", "audit",
        "follow", "reference", "ref", "note", "参考", "參考", "参照", "运行", "执行",
    ]),
];
/// The file soon after one of these words is a model or an input: "like `user.py`".
#[rustfmt::skip]
const SOURCE_WORDS: [&str; 28] = [
    "from", "per", "like", "following", "using", "use", "via", "based", "similar", "matching",
    "against", "according", "import", "load", "defined", "described", "specified", "documented",
    "not", "no", "without", "instead", "was", "formerly", "e.g", "such", "GET", "POST",
];
/// A word of `SOURCE_WORDS` reaches this many words on.
const SOURCE_REACH: usize = 4;
const MAX_REMARK_BYTES: usize = 300;
const DESTINATION_WORDS: [&str; 8] = ["to", "into", "with", "as", "→", "->", "到", "为"];
/// In a line with one of these, the file may rightly never have been made.
const HEDGES: [&str; 9] = [
    "(optional",
    "optional:",
    "optionally",
    "if needed",
    "if necessary",
    "if not ",
    "if it ",
    "if missing",
    "if exist",
];
/// A verb counts after one of these.
const CLAUSE_OPENERS: [&str; 8] = ["and", "then", "also", "or", "git", "y", "e", "et"];
/// The words that say after a file that it is gone: "`old.py` (deleted)". Japanese and Korean put
/// every verb there.
const GONE_AFTERWARDS: [&str; 11] = [
    "(delete",
    "(remove",
    "no longer",
    "is deleted",
    "is removed",
    "was removed",
    "已删除",
    "已刪除",
    "不再",
    "削除",
    "삭제",
];

pub struct Phrase {
    pub paths: Vec<NamedPath>,
    action: Action,
    /// A source word is in reach for this many more words.
    source_reach: usize,
    /// The position in `paths` of the first source of a move that has no destination yet.
    moved_from: Option<usize>,
    /// A verb such as "see" counts only where a clause starts. "Health check" is a noun.
    starts_clause: bool,
    /// The line ends in a colon.
    leads_in: bool,
    /// The line has a label like `Files to delete: a.py`.
    lists_files: bool,
}

impl Phrase {
    /// `inherited` is what the line above says of the files in this line.
    pub fn read(line: &str, inherited: Action) -> Self {
        let mut phrase = Self {
            paths: Vec::new(),
            action: inherited,
            source_reach: 0,
            moved_from: None,
            starts_clause: true,
            lists_files: id::slug(line).contains("files-to-"),
            leads_in: line.trim_end_matches(['*', ' ']).ends_with([':', '：']),
        };
        // Every second piece is struck through.
        let kept: String = line.split("~~").step_by(2).collect();
        for word in words(&kept) {
            let before = &kept[..word.as_ptr().addr() - kept.as_ptr().addr()];
            match path::parse(word) {
                Some(path) if is_in_remark(before) => {
                    phrase.take_path(NamedPath { role: PathRole::Possible, ..path })
                }
                Some(path) => phrase.take_path(path),
                None => phrase.take_word(word),
            }
            phrase.starts_clause |=
                word.ends_with(['.', ',', ';', ':']) || ["—", "–"].contains(&word);
        }
        let lower = kept.to_lowercase();
        let has_choice = phrase.paths.len() > 1
            && [" or ", "或", "または"].iter().any(|word| lower.contains(word));
        if GONE_AFTERWARDS.iter().any(|words| lower.contains(words))
            || has_choice
            || HEDGES.iter().any(|words| lower.contains(words))
        {
            for path in phrase.paths.iter_mut().filter(|path| path.role == PathRole::Delivered) {
                path.role = PathRole::Possible;
            }
        }
        phrase
    }

    /// What the lines that are indented under this one do to their files, unless they say.
    pub fn for_lines_below(&self) -> Action {
        match self.action {
            Action::Reads if !self.leads_in => Action::Delivers,
            action => action,
        }
    }

    fn take_path(&mut self, path: NamedPath) {
        self.starts_clause = false;
        let role = match self.action {
            Action::Reads => return,
            _ if self.source_reach > 0 => {
                // The reach goes on for a list of sources, until a word such as "to".
                self.source_reach = SOURCE_REACH - 1;
                return;
            }
            Action::Delivers => path.role,
            Action::Deletes => PathRole::Gone,
            Action::Moves => PathRole::Possible,
        };
        if self.action == Action::Delivers
            && let Some(first) = self.moved_from.take()
        {
            self.paths[first..].iter_mut().for_each(|source| source.role = PathRole::Gone);
        }
        self.paths.push(NamedPath { role, ..path });
    }

    fn take_word(&mut self, written: &str) {
        let word = written.trim_matches(|c: char| c.is_ascii_punctuation() && !"->".contains(c));
        let word = word.to_lowercase();
        let word = word.as_str();
        let is = |known: &&str| word == *known || (!known.is_ascii() && word.contains(known));
        let verb = VERBS.iter().find(|(_, verbs)| verbs.iter().any(is)).map(|&(action, _)| action);
        self.source_reach = self.source_reach.saturating_sub(1);
        match (verb, self.action) {
            (Some(action), _)
                if self.starts_clause
                    || !word.is_ascii()
                    || (written.ends_with(':') && (self.leads_in || self.lists_files)) =>
            {
                (self.action, self.source_reach) = (action, 0);
                self.moved_from = (action == Action::Moves).then_some(self.paths.len());
            }
            (_, Action::Moves) if DESTINATION_WORDS.iter().any(is) => {
                self.action = Action::Delivers
            }
            // "Remove the flag from `a.py`" and "Rename the flag in `a.py`" edit the file.
            (_, Action::Deletes) if word == "from" => self.action = Action::Delivers,
            (_, Action::Deletes) if word == "in" => self.action = Action::Moves,
            (_, Action::Moves) if written == "in" && self.moved_from == Some(self.paths.len()) => {
                (self.action, self.moved_from) = (Action::Delivers, None)
            }
            (_, Action::Delivers)
                if SOURCE_WORDS.contains(&word) || SOURCE_WORDS.contains(&written) =>
            {
                self.source_reach = SOURCE_REACH
            }
            // "Hash it using bcrypt in `a.py`", but not "as defined in `a.md`".
            _ if ["in", "at", "to", "into"].contains(&word)
                && self.source_reach < SOURCE_REACH - 1 =>
            {
                self.source_reach = 0
            }
            _ => {}
        }
        let is_filler = !word.contains(char::is_alphabetic)
            || word.contains(char::is_numeric)
            || written.starts_with('[');
        if !is_filler {
            self.starts_clause = CLAUSE_OPENERS.contains(&word);
        }
    }
}

/// The words of a line. Chinese and Japanese put no space around a path, and a link has a text and
/// a target.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let is_gap =
        |c: char| c.is_whitespace() || "`|".contains(c) || (is_unspaced(c) && !c.is_alphanumeric());
    line.split(is_gap)
        .flat_map(|word| word.split("]("))
        .flat_map(split_at_scripts)
        .filter(|word| !word.is_empty())
}

/// `创建`, `a.py` and `文件` for `创建a.py文件`. A path with a folder in Chinese stays whole.
fn split_at_scripts(word: &str) -> impl Iterator<Item = &str> {
    let mut rest = word;
    std::iter::from_fn(move || {
        let mut previous = rest.chars().next()?;
        let changes = |&(_, c): &(usize, char)| {
            let pair = [std::mem::replace(&mut previous, c), c];
            is_unspaced(pair[0]) != is_unspaced(c) && !pair.iter().any(|&own| "/._-".contains(own))
        };
        let end = rest.char_indices().find(changes).map_or(rest.len(), |(at, _)| at);
        let (part, after) = rest.split_at(end);
        rest = after;
        Some(part)
    })
}

/// Whether the text `before` a path ends in a remark in brackets, as `(a copy of ` does. A path
/// that opens the brackets is no remark: `Write the tests (in tests/a.py)`.
fn is_in_remark(before: &str) -> bool {
    let near = &before[before.ceil_char_boundary(before.len().saturating_sub(MAX_REMARK_BYTES))..];
    let last = near.rmatch_indices(['(', ')', '（', '）']).next();
    last.is_some_and(|(at, sign)| {
        matches!(sign, "(" | "（") && !matches!(id::slug(&near[at..]).as_str(), "" | "in")
    })
}
