//! The items of SQL, which has no grammar here: its statements.

use std::ops::Range;

use crate::extract::lex::{Class, Lexed, is_word_byte, words_and_signs};
use crate::extract::outline::Item;
use crate::text::line_end;

/// What matters of SQL in finding where a statement ends.
#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Semicolon,
    /// `GO` or `/` on a line of its own, or MySQL's `DELIMITER`.
    BatchEnd,
    /// The `CREATE` of something whose body is statements.
    Routine {
        is_trigger: bool,
    },
    /// `$$ … $$` or `EXECUTE FUNCTION`, after which the first semicolon ends the routine after all.
    WholeBody,
    /// `DECLARE`, `BEGIN`, `IF` or `WHILE` at the start of a line.
    Block,
    /// `END` at the start of a line.
    End,
}

/// Each statement. A routine or a block runs to the end of its batch. Without batches, a routine
/// runs to the next one.
// @req SCS-EXT-014
pub fn items(text: &str, lexed: &Lexed) -> Vec<Item> {
    let signs = signs(text.as_bytes(), lexed);
    let batch_ends: Vec<_> = signs
        .iter()
        .filter(|(_, sign)| *sign == Sign::BatchEnd)
        .map(|(range, _)| range.end)
        .collect();
    let mut items = Vec::new();
    let mut at = 0;
    while let Some(start) = lexed.next_code(text.as_bytes(), at) {
        let later = &signs[signs.partition_point(|(range, _)| range.start < start)..];
        let batch_end = batch_ends.get(batch_ends.partition_point(|&end| end <= start));
        let end = match later {
            [(word, Sign::Block), ..] if word.start == start && batch_end.is_some() => {
                batch_end.copied()
            }
            // `DELIMITER //` leads into what follows.
            [(word, Sign::BatchEnd), rest @ ..] if word.start == start => statement_end(rest),
            _ => statement_end(later),
        };
        at = end.unwrap_or(text.len());
        items.push(Item::plain(start..at, None));
    }
    items
}

fn statement_end(signs: &[(Range<usize>, Sign)]) -> Option<usize> {
    let is_end = |sign: &Sign| matches!(sign, Sign::Semicolon | Sign::BatchEnd);
    let first_end = signs.iter().position(|(_, sign)| is_end(sign))?;
    let mut head =
        signs[..first_end].iter().map(|&(_, sign)| sign).filter(|&sign| sign != Sign::Block);
    let is_trigger = match head.next() {
        Some(Sign::Routine { is_trigger }) if !head.any(|sign| sign == Sign::WholeBody) => {
            is_trigger
        }
        _ => return Some(signs[first_end].0.end),
    };
    let body = &signs[first_end..];
    let limit =
        body.iter().position(|(_, sign)| matches!(sign, Sign::BatchEnd | Sign::Routine { .. }));
    if let Some((range, Sign::BatchEnd)) = limit.map(|limit| &body[limit]) {
        return Some(range.end);
    }
    // SQLite has triggers, and no batches.
    let before_limit = &body[..limit.unwrap_or(body.len())];
    let last_end = before_limit.windows(2).rfind(|pair| is_trigger && pair[0].1 == Sign::End);
    last_end.map(|pair| pair[1].0.end).or(limit.map(|limit| body[limit].0.start))
}

fn signs(text: &[u8], lexed: &Lexed) -> Vec<(Range<usize>, Sign)> {
    let mut signs = Vec::new();
    for (piece, class) in lexed.pieces(0..text.len()) {
        let mut at = piece.start;
        if class == Some(Class::Literal) && text[at] == b'$' {
            signs.push((piece, Sign::WholeBody));
        } else if class.is_none() {
            for word in words_and_signs(&text[piece]) {
                signs.extend(sign(text, at..at + word.len()));
                at += word.len();
            }
        }
    }
    signs
}

fn sign(text: &[u8], word: Range<usize>) -> Option<(Range<usize>, Sign)> {
    let is = |keyword: &str| text[word.clone()].eq_ignore_ascii_case(keyword.as_bytes());
    let starts_line = text[..word.start].last().is_none_or(|&byte| byte == b'\n');
    let line = || word.start..line_end(text, word.end);
    let sign = if is(";") {
        Sign::Semicolon
    } else if starts_line && is("delimiter") {
        return Some((line(), Sign::BatchEnd));
    } else if starts_line
        && (is("go") || is("/"))
        && text[line()].trim_ascii_end().len() == word.len()
    {
        Sign::BatchEnd
    } else if starts_line && ["declare", "begin", "if", "while"].into_iter().any(is) {
        Sign::Block
    } else if starts_line && is("end") {
        Sign::End
    } else if is("create") || is("alter") {
        routine(&text[word.end..])?
    } else if is("execute")
        && words(&text[word.end..])
            .next()
            .is_some_and(|next| next == b"function" || next == b"procedure")
    {
        Sign::WholeBody
    } else {
        return None;
    };
    Some((word, sign))
}

/// From what follows `CREATE`, as in `OR REPLACE EDITIONABLE PACKAGE`.
fn routine(rest: &[u8]) -> Option<Sign> {
    const ROUTINES: [&[u8]; 7] =
        [b"trigger", b"procedure", b"proc", b"function", b"package", b"body", b"event"];
    const OTHERS: [&[u8]; 5] = [b"table", b"view", b"index", b"schema", b"as"];
    let mut header = words(rest).take_while(|word| !OTHERS.contains(&&word[..]));
    let kind = header.find(|word| ROUTINES.contains(&&word[..]))?;
    Some(Sign::Routine { is_trigger: kind == b"trigger" })
}

/// The next few words of a statement, in lower case.
fn words(rest: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    const LONGEST: usize = 120;
    let near = &rest[..rest.len().min(LONGEST)];
    let head = near.split(|byte| b";(".contains(byte)).next().unwrap_or_default();
    head.split(|&byte| !is_word_byte(byte))
        .filter(|word| !word.is_empty())
        .map(<[u8]>::to_ascii_lowercase)
}
