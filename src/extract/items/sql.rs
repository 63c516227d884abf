//! The items of SQL, which are its statements.

use std::ops::Range;

use crate::extract::lex::{Class, Lexed, is_word_byte, words_and_signs};
use crate::extract::outline::Item;
use crate::text::line_end;

/// The parts of SQL that show where a statement ends.
#[derive(Clone, Copy, PartialEq)]
enum Landmark {
    Semicolon,
    /// `GO` or `/` on a line of its own, or MySQL's `DELIMITER`.
    BatchEnd,
    /// The `CREATE` of a procedure, function or trigger, whose body has semicolons of its own.
    Routine {
        is_trigger: bool,
    },
    /// `$$ … $$` or `EXECUTE FUNCTION`. The routine has no bare body, so its first semicolon ends
    /// it.
    WholeBody,
    /// `DECLARE`, `BEGIN`, `IF` or `WHILE` at the start of a line.
    Block,
    /// `END` at the start of a line.
    End,
}

/// One item for each statement.
///
/// `CREATE TABLE …;` ends at its semicolon. `CREATE PROCEDURE` and `BEGIN` run to the end of their
/// batch, such as the next `GO`. In a file without batches, a routine runs to the next routine.
// @req SCS-EXT-014
pub fn items(text: &str, lexed: &Lexed) -> Vec<Item> {
    let landmarks = landmarks(text.as_bytes(), lexed);
    let batch_ends: Vec<_> = landmarks
        .iter()
        .filter(|(_, landmark)| *landmark == Landmark::BatchEnd)
        .map(|(range, _)| range.end)
        .collect();
    let mut items = Vec::new();
    let mut at = 0;
    while let Some(start) = lexed.next_code(text.as_bytes(), at) {
        let later = &landmarks[landmarks.partition_point(|(range, _)| range.start < start)..];
        let batch_end = batch_ends.get(batch_ends.partition_point(|&end| end <= start));
        let end = match later {
            [(word, Landmark::Block), ..] if word.start == start && batch_end.is_some() => {
                batch_end.copied()
            }
            // `DELIMITER //` belongs to the statement that follows it.
            [(word, Landmark::BatchEnd), rest @ ..] if word.start == start => statement_end(rest),
            _ => statement_end(later),
        };
        at = end.unwrap_or(text.len());
        items.push(Item::plain(start..at, None));
    }
    items
}

fn statement_end(landmarks: &[(Range<usize>, Landmark)]) -> Option<usize> {
    let is_end = |landmark: &Landmark| matches!(landmark, Landmark::Semicolon | Landmark::BatchEnd);
    let first_end = landmarks.iter().position(|(_, landmark)| is_end(landmark))?;
    let mut head = landmarks[..first_end]
        .iter()
        .map(|&(_, landmark)| landmark)
        .filter(|&landmark| landmark != Landmark::Block);
    let is_trigger = match head.next() {
        Some(Landmark::Routine { is_trigger })
            if !head.any(|landmark| landmark == Landmark::WholeBody) =>
        {
            is_trigger
        }
        _ => return Some(landmarks[first_end].0.end),
    };
    let body = &landmarks[first_end..];
    let limit = body.iter().position(|(_, landmark)| {
        matches!(landmark, Landmark::BatchEnd | Landmark::Routine { .. })
    });
    if let Some((range, Landmark::BatchEnd)) = limit.map(|limit| &body[limit]) {
        return Some(range.end);
    }
    // SQLite has triggers but no batches. A trigger ends at the semicolon after its last `END`.
    let before_limit = &body[..limit.unwrap_or(body.len())];
    let last_end = before_limit.windows(2).rfind(|pair| is_trigger && pair[0].1 == Landmark::End);
    last_end.map(|pair| pair[1].0.end).or(limit.map(|limit| body[limit].0.start))
}

fn landmarks(text: &[u8], lexed: &Lexed) -> Vec<(Range<usize>, Landmark)> {
    let mut landmarks = Vec::new();
    for (piece, class) in lexed.pieces(0..text.len()) {
        let mut at = piece.start;
        if class == Some(Class::Literal) && text[at] == b'$' {
            landmarks.push((piece, Landmark::WholeBody));
        } else if class.is_none() {
            for word in words_and_signs(&text[piece]) {
                landmarks.extend(landmark(text, at..at + word.len()));
                at += word.len();
            }
        }
    }
    landmarks
}

fn landmark(text: &[u8], word: Range<usize>) -> Option<(Range<usize>, Landmark)> {
    let is = |keyword: &str| text[word.clone()].eq_ignore_ascii_case(keyword.as_bytes());
    let starts_line = text[..word.start].last().is_none_or(|&byte| byte == b'\n');
    let line = || word.start..line_end(text, word.end);
    let landmark = if is(";") {
        Landmark::Semicolon
    } else if starts_line && is("delimiter") {
        return Some((line(), Landmark::BatchEnd));
    } else if starts_line
        && (is("go") || is("/"))
        && text[line()].trim_ascii_end().len() == word.len()
    {
        Landmark::BatchEnd
    } else if starts_line && ["declare", "begin", "if", "while"].into_iter().any(is) {
        Landmark::Block
    } else if starts_line && is("end") {
        Landmark::End
    } else if is("create") || is("alter") {
        routine(&text[word.end..])?
    } else if is("execute")
        && words(&text[word.end..])
            .next()
            .is_some_and(|next| next == b"function" || next == b"procedure")
    {
        Landmark::WholeBody
    } else {
        return None;
    };
    Some((word, landmark))
}

/// Whether the text after `CREATE` starts a routine. `OR REPLACE EDITIONABLE PACKAGE` does, and
/// `TABLE` does not.
fn routine(rest: &[u8]) -> Option<Landmark> {
    const ROUTINES: [&[u8]; 7] =
        [b"trigger", b"procedure", b"proc", b"function", b"package", b"body", b"event"];
    const OTHERS: [&[u8]; 5] = [b"table", b"view", b"index", b"schema", b"as"];
    let mut header = words(rest).take_while(|word| !OTHERS.contains(&&word[..]));
    let kind = header.find(|word| ROUTINES.contains(&&word[..]))?;
    Some(Landmark::Routine { is_trigger: kind == b"trigger" })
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
