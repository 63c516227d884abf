//! What the name of a file or folder says about its content.

use crate::model::id::slug;

/// A path with one of these words may be a document of requirements.
const WORDS: [&str; 12] = [
    "requirement",
    "requirements",
    "reqs",
    "srs",
    "prd",
    "prds",
    "spec",
    "specs",
    "specification",
    "specifications",
    "stories",
    "userstories",
];

pub fn is_spec_word(word: &str) -> bool {
    WORDS.contains(&word)
}

pub fn has_spec_word(name: &str) -> bool {
    words(name).iter().any(|word| is_spec_word(word))
}

pub fn is_prd(name: &str) -> bool {
    words(name).iter().any(|word| matches!(word.as_str(), "prd" | "prds"))
}

pub fn is_one_of(folder: &str, names: &[&str]) -> bool {
    names.contains(&slug(folder).as_str())
}

/// A file's name without its extension.
pub fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// The words of a name: `cfe`, `functional`, `requirements` and `csv` for
/// `cFE_FunctionalRequirements.csv`.
pub fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut letters = name.chars().peekable();
    while let Some(letter) = letters.next() {
        let starts_word = letter.is_uppercase()
            && letters.peek().is_some_and(|next| next.is_lowercase())
            && spaced.ends_with(char::is_lowercase);
        if starts_word {
            spaced.push(' ');
        }
        spaced.push(if letter.is_numeric() { ' ' } else { letter });
    }
    slug(&spaced).split('-').map(String::from).collect()
}
