//! Syntax colours. The lexer gives comments and strings, and the grammar lists the keywords. No
//! parse is needed, so a keyword that is used as a name keeps a keyword's colour.

use std::collections::HashSet;
use std::ops::Range;

use super::language::Language;
use super::lex::Class;
use crate::model::Colour;

/// The coloured parts of `text`, as ranges of bytes and in order.
// @req SCS-API-014
pub fn colours(language: &Language, text: &str) -> Vec<(Range<usize>, Colour)> {
    let keywords = keywords(language);
    let lexed = language.syntax.lex(text.as_bytes());
    let mut found = Vec::new();
    for (piece, class) in lexed.pieces(0..text.len()) {
        match class {
            Some(Class::Comment) => found.push((piece, Colour::Comment)),
            Some(Class::Literal) => found.push((piece, Colour::String)),
            None => found.extend(words(text, piece).filter_map(|word| {
                let is_prose = lexed.is_in_element(word.start);
                Some((word.clone(), colour_of_word(text, word, &keywords).filter(|_| !is_prose)?))
            })),
        }
    }
    found
}

/// The tokens that the grammar spells out, such as `fn` and `return`. Empty without a grammar.
fn keywords(language: &Language) -> HashSet<String> {
    let Some(grammar) = language.grammar.map(|grammar| grammar.tree_sitter()) else {
        return HashSet::new();
    };
    let is_spelled_out =
        |&id: &u16| grammar.node_kind_is_visible(id) && !grammar.node_kind_is_named(id);
    let tokens = (0..grammar.node_kind_count() as u16).filter(is_spelled_out);
    tokens.filter_map(|id| grammar.node_kind_for_id(id)).map(String::from).collect()
}

fn words(text: &str, piece: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let code = text.get(piece).unwrap_or_default();
    let words = code.split(|c: char| !c.is_alphanumeric() && c != '_');
    words.filter(|word| !word.is_empty()).map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    })
}

fn colour_of_word(text: &str, word: Range<usize>, keywords: &HashSet<String>) -> Option<Colour> {
    let is_member = text[..word.start].ends_with('.');
    match &text[word.clone()] {
        own if own.starts_with(|c: char| c.is_ascii_digit()) => Some(Colour::Number),
        own if !is_member && keywords.contains(own) => Some(Colour::Keyword),
        _ => text[word.end..].starts_with('(').then_some(Colour::Function),
    }
}
