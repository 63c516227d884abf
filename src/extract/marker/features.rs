//! Finds the features that a file's comments name. `Feature: checkout` names `checkout`, and
//! `specs/001-cart` names `001-cart`.

use std::ops::Range;

use memchr::memmem::find_iter;

use crate::extract::outline::Outline;
use crate::model::id;

/// `Feature` without its first letter, so that one search finds `feature` too.
const LABEL: &str = "eature";
const FOLDER: &str = "specs/";
/// A file that names more features than this is taken to name none.
const MAX_NAMES: usize = 32;

/// Each feature name in `text` with its offset, whether or not it is in a comment.
pub fn candidates(text: &str) -> Vec<(usize, &str)> {
    let labelled = find_iter(text.as_bytes(), LABEL).filter_map(|at| {
        let rest = text[at + LABEL.len()..].trim_start_matches('*').strip_prefix(':')?;
        let rest = rest.trim_start_matches([' ', '\t', '*', '`']);
        let is_in_name = |c| id::is_letter_or_digit(c) || " -_".contains(c);
        let words = rest.split(|c| !is_in_name(c)).next()?;
        Some((at, words.split(" - ").next()?.trim()))
    });
    let folders = find_iter(text.as_bytes(), FOLDER).filter_map(|at| {
        let rest = &text[at + FOLDER.len()..];
        Some((at, rest.split(|c| !id::is_letter_or_digit(c) && !"-_".contains(c)).next()?))
    });
    labelled.chain(folders).filter(|(_, name)| !name.is_empty()).collect()
}

pub struct Features<'a> {
    /// Sorted by offset.
    named: Vec<(usize, &'a str)>,
    in_file: Vec<String>,
}

impl<'a> Features<'a> {
    pub fn new(text: &'a str, outline: &Outline) -> Self {
        let mut named = candidates(text);
        // Kiro also writes `Feature: cart, Property 1` as the title of a test.
        let is_in_title = |at: usize, name: &str| {
            text[at..].split_once(name).is_some_and(|(_, after)| after.starts_with(", Property"))
        };
        named.retain(|&(at, name)| outline.comment_at(at).is_some() || is_in_title(at, name));
        named.sort_unstable();
        Self { in_file: distinct(&named), named }
    }

    /// The features that a marker's own `comments` name. If they name none, the features of the
    /// whole file.
    // @req SCS-COV-005
    pub fn of(&self, comments: &Range<usize>) -> Vec<String> {
        let before = |end: usize| self.named.partition_point(|&(at, _)| at < end);
        match &self.named[before(comments.start)..before(comments.end)] {
            [] => self.in_file.clone(),
            own => distinct(own),
        }
    }
}

fn distinct(named: &[(usize, &str)]) -> Vec<String> {
    let mut names: Vec<_> = named.iter().map(|&(_, name)| name).collect();
    names.sort_unstable();
    names.dedup();
    if names.len() > MAX_NAMES { Vec::new() } else { names.into_iter().map(String::from).collect() }
}
