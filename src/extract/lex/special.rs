//! Special rules, for the tokens that an opener and a closer cannot describe.

use super::bytes::{is_word_byte, leading_word, past, run_of, trailing_word};
use super::rule::{Cursor, Token, unclosed};
use crate::text::{indent, line_end};

pub fn literal(cursor: &Cursor, length: usize) -> Option<Token> {
    Some(Token::Literal { end: cursor.at + length })
}

/// A literal that runs from here to the first `close` after `skip` bytes.
pub fn literal_until(cursor: &Cursor, skip: usize, close: &[u8]) -> Option<Token> {
    Some(
        past(cursor.text, cursor.at + skip, close)
            .map_or(unclosed(cursor.text), |end| Token::Literal { end }),
    )
}

/// `'x'` or `'\n'`, but not a lifetime or a digit separator.
pub fn character(cursor: &Cursor) -> Option<Token> {
    const LONGEST_ESCAPE: usize = r"'\u{10FFFF}'".len();
    let rest = cursor.rest();
    let close = match *rest.get(1)? {
        b'\\' => 3 + rest.iter().take(LONGEST_ESCAPE).skip(3).position(|&byte| byte == b'\'')?,
        first => 1 + first.leading_ones().max(1) as usize,
    };
    (rest.get(close) == Some(&b'\'')).then(|| literal(cursor, close + 1))?
}

/// A backslash outside any string, together with the quote or `#` that it escapes.
pub fn escape(cursor: &Cursor) -> Option<Token> {
    if cursor.rest().get(1)?.is_ascii_punctuation() { literal(cursor, 2) } else { None }
}

/// A shell comment: `#` at the start of a word.
pub fn hash_word(cursor: &Cursor) -> Option<Token> {
    let starts_word =
        cursor.previous().is_none_or(|byte| byte.is_ascii_whitespace() || b";&|(".contains(&byte));
    starts_word.then(|| Token::Comment { end: line_end(cursor.text, cursor.at) })
}

/// `${…}` or `((…))` on one line. Inside them, `#` and `<<` are operators.
pub fn expansion(cursor: &Cursor) -> Option<Token> {
    const LONGEST: usize = 200;
    let close: &[u8] = match cursor.rest() {
        [b'$', b'{', ..] => b"}",
        [b'(', b'(', ..] => b"))",
        _ => return None,
    };
    let near = &cursor.rest()[..cursor.rest().len().min(LONGEST)];
    literal(cursor, past(&near[..line_end(near, 0)], 2, close)?)
}

/// The text after the `<<` or `<<-` at the cursor. The end of `<<<` is not such a sign.
fn after_heredoc_sign<'a>(cursor: &'a Cursor) -> Option<&'a [u8]> {
    if cursor.previous() == Some(b'<') {
        return None;
    }
    let rest = cursor.rest().strip_prefix(b"<<")?;
    Some(rest.strip_prefix(b"-").unwrap_or(rest))
}

pub fn heredoc(cursor: &Cursor) -> Option<Token> {
    let rest = after_heredoc_sign(cursor)?;
    heredoc_named(cursor, &rest[run_of(rest, b' ')..])
}

/// As `heredoc`, but the delimiter may be any word, such as `EOF.txt` or `!`, or any quoted text.
pub fn shell_heredoc(cursor: &Cursor) -> Option<Token> {
    const LONGEST: usize = 100;
    let rest = after_heredoc_sign(cursor)?;
    let rest = &rest[indent(rest)..];
    let (skipped, enders): (usize, &[u8]) = match rest.first()? {
        b'\'' => (1, b"'\n"),
        b'"' => (1, b"\"\n"),
        b'0'..=b'9' | b'=' | b'$' => return None,
        first => (usize::from(*first == b'\\'), b" \t\n;&|<>()\"'"),
    };
    let length = rest[skipped..].iter().take(LONGEST).position(|byte| enders.contains(byte))?;
    let start = cursor.text.len() - rest.len() + skipped;
    let closing_mark = usize::from(rest[0] == rest[skipped + length]);
    (length > 0).then_some(Token::Heredoc {
        end: start + length + closing_mark,
        delimiter: start..start + length,
    })
}

/// `case` or `esac` where a command could start.
pub fn shell_case(cursor: &Cursor) -> Option<Token> {
    let token = match cursor.rest() {
        [b'c', b'a', b's', b'e', b' ', ..] => Token::CaseStart,
        rest @ [b'e', b's', b'a', b'c', ..] if leading_word(rest).len() == 4 => Token::CaseEnd,
        _ => return None,
    };
    let before = &cursor.text[..cursor.at];
    let code = before.trim_ascii_end();
    let starts_line = before[code.len()..].contains(&b'\n');
    let follows_keyword =
        code.len() < before.len() && matches!(trailing_word(code), b"do" | b"then" | b"else");
    (starts_line || follows_keyword || code.last().is_none_or(|last| b";&|({".contains(last)))
        .then_some(token)
}

/// A Ruby heredoc. `<<` also appends to a list, so a bare delimiter must start with a capital and
/// follow at once: `<<EOF`, but not `<< item`.
pub fn ruby_heredoc(cursor: &Cursor) -> Option<Token> {
    match cursor.rest().strip_prefix(b"<<")? {
        [b'~' | b'-', name @ ..] | name @ [b'A'..=b'Z' | b'\'' | b'"', ..] => {
            heredoc_named(cursor, name)
        }
        _ => None,
    }
}

pub fn php_heredoc(cursor: &Cursor) -> Option<Token> {
    let rest = cursor.rest().strip_prefix(b"<<<")?;
    heredoc_named(cursor, &rest[run_of(rest, b' ')..])
}

/// A heredoc whose delimiter is at the start of `name`, which is the rest of the text.
fn heredoc_named(cursor: &Cursor, name: &[u8]) -> Option<Token> {
    let (before, after) = match name.first()? {
        b'\'' | b'"' => (1, 1),
        b'\\' => (1, 0),
        b'0'..=b'9' => return None,
        _ => (0, 0),
    };
    let length =
        name[before..].iter().take_while(|&&byte| is_word_byte(byte) || byte == b'-').count();
    let start = cursor.text.len() - name.len() + before;
    (length > 0)
        .then_some(Token::Heredoc { end: start + length + after, delimiter: start..start + length })
}

/// An unquoted `url(…)`, whose `//` and `/*` are part of the address.
pub fn url(cursor: &Cursor) -> Option<Token> {
    let bare = !matches!(cursor.rest()[1..].trim_ascii_start(), [b'"' | b'\'', ..]);
    (bare && cursor.text[..cursor.at].ends_with(b"url")).then(|| literal_until(cursor, 1, b")"))?
}

pub fn rust_raw(cursor: &Cursor) -> Option<Token> {
    let before = &cursor.text[..cursor.at];
    let (prefix, hashes) =
        before.split_at(before.len() - before.iter().rev().take_while(|&&b| b == b'#').count());
    matches!(trailing_word(prefix), b"r" | b"br" | b"cr")
        .then(|| literal_until(cursor, 1, &[b"\"", hashes].concat()))?
}

pub fn dart_raw(cursor: &Cursor) -> Option<Token> {
    let rest = cursor.rest();
    let mark = &rest[..if run_of(rest, rest[0]) >= 3 { 3 } else { 1 }];
    (trailing_word(&cursor.text[..cursor.at]) == b"r")
        .then(|| literal_until(cursor, mark.len(), mark))?
}

pub fn cpp_raw(cursor: &Cursor) -> Option<Token> {
    const LONGEST_DELIMITER: usize = 16;
    if !matches!(trailing_word(&cursor.text[..cursor.at]), b"R" | b"LR" | b"uR" | b"UR" | b"u8R") {
        return None;
    }
    let rest = &cursor.rest()[1..];
    let length = rest.iter().take(LONGEST_DELIMITER + 1).position(|&byte| byte == b'(')?;
    literal_until(cursor, length + 2, &[b")", &rest[..length], b"\""].concat())
}

pub fn swift_raw(cursor: &Cursor) -> Option<Token> {
    if cursor.previous() == Some(b'#') {
        return None;
    }
    let rest = cursor.rest();
    let (hashes, rest) = rest.split_at(run_of(rest, b'#'));
    let mark = [&b"\"\"\"\n"[..], b"\"", b"/"]
        .into_iter()
        .find(|mark| rest.starts_with(mark))?
        .trim_ascii_end();
    literal_until(cursor, hashes.len() + mark.len(), &[mark, hashes].concat())
}

/// `@"…"`, in which a quote is doubled, and `"""…"""` with any number of quotes.
pub fn csharp_raw(cursor: &Cursor) -> Option<Token> {
    let before = &cursor.text[..cursor.at];
    let rest = cursor.rest();
    if before.ends_with(b"@") || before.ends_with(b"@$") {
        return Some(doubled_quotes(cursor, |_| false));
    }
    let quotes = run_of(rest, b'"');
    (quotes >= 3).then(|| literal_until(cursor, quotes, &rest[..quotes]))?
}

/// Steps over the `$` in front of a raw string, so that `csharp_raw` sees the quote.
pub fn csharp_prefix(cursor: &Cursor) -> Option<Token> {
    (cursor.previous() == Some(b'@') || cursor.rest().starts_with(b"$\"\"\""))
        .then(|| literal(cursor, 1))?
}

/// An SQL string. Dialects differ on `\'`. We take it as an escape in `E'…'`, or if a word
/// continues after it, as in `'it\'s'`.
pub fn sql_string(cursor: &Cursor) -> Option<Token> {
    let always = trailing_word(&cursor.text[..cursor.at]).eq_ignore_ascii_case(b"e");
    Some(doubled_quotes(cursor, |after| {
        always || matches!(after, [b'\'', next, ..] if is_word_byte(*next))
    }))
}

fn doubled_quotes(cursor: &Cursor, escapes: impl Fn(&[u8]) -> bool) -> Token {
    let mark = cursor.rest()[0];
    let mut at = cursor.at + 1;
    loop {
        at += match cursor.text.get(at..).unwrap_or_default() {
            [] => return unclosed(cursor.text),
            [first, second, ..] if *first == mark && *second == mark => 2,
            [first, ..] if *first == mark => return Token::Literal { end: at + 1 },
            [b'\\', after @ ..] if escapes(after) => 2,
            _ => 1,
        };
    }
}

/// Whether a value must come next, as after `x =` or `return`, and not an operator, as after `x`.
/// `None` if only a parser can tell, as after `)`.
pub fn expects_operand(cursor: &Cursor) -> Option<bool> {
    const KEYWORDS: &str = "return typeof case in of void delete throw new else do yield await default instanceof \
                            if elsif unless when while until and or not then";
    match cursor.code_before() {
        [.., b')' | b'}' | b'<'] | [.., b'+', b'+'] | [.., b'-', b'-'] => None,
        [.., last, b'!'] if is_word_byte(*last) || b")]".contains(last) => None,
        [.., b']' | b'"' | b'\'' | b'`'] => Some(false),
        before @ [.., last] if is_word_byte(*last) => {
            let word = trailing_word(before);
            let is_property = before[..before.len() - word.len()].ends_with(b".");
            Some(!is_property && KEYWORDS.split(' ').any(|keyword| keyword.as_bytes() == word))
        }
        _ => Some(true),
    }
}

/// A regular expression literal. In `x = /a/`, `/a/` is one. In `a / b`, the `/` is a division.
pub fn regex(cursor: &Cursor) -> Option<Token> {
    const LONGEST_DOUBT: usize = 500;
    let rest = cursor.rest();
    match expects_operand(cursor) {
        Some(false) => None,
        Some(true) => Some(match regex_length(rest) {
            Some(length) => Token::Literal { end: cursor.at + length },
            None => Token::Unclosed { searched: line_end(cursor.text, cursor.at) },
        }),
        // We take the `/` as a division. That is harmless, unless as a regex it would contain a
        // quote, a brace or a slash.
        None => {
            let length = regex_length(&rest[..rest.len().min(LONGEST_DOUBT)])?;
            rest[1..length - 1]
                .iter()
                .any(|byte| b"\"'`{}/".contains(byte))
                .then_some(Token::Ambiguous)
        }
    }
}

fn regex_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    let mut in_class = false;
    loop {
        match text.get(at)? {
            b'\n' => return None,
            b'/' if !in_class => return Some(at + 1),
            b'\\' => at += 1,
            b'[' => in_class = true,
            b']' => in_class = false,
            _ => {}
        }
        at += 1;
    }
}

/// Notices a possible JSX tag. Only a parser can tell the text of JSX from code.
pub fn jsx(cursor: &Cursor) -> Option<Token> {
    let is_tag = matches!(cursor.rest(), [_, next, ..] if next.is_ascii_alphabetic() || b">/!_".contains(next));
    (is_tag && cursor.previous() != Some(b'<') && expects_operand(cursor) != Some(false))
        .then_some(Token::Ambiguous)
}

/// In Ruby, `=begin` to `=end` is a comment, and everything after `__END__` is data.
pub fn ruby_section(cursor: &Cursor) -> Option<Token> {
    if cursor.previous().is_some_and(|byte| byte != b'\n') {
        return None;
    }
    let rest = cursor.rest();
    if rest.starts_with(b"__END__\n") {
        return literal(cursor, rest.len());
    }
    let end = rest.starts_with(b"=begin").then(|| past(cursor.text, cursor.at, b"\n=end"))?;
    Some(end.map_or(unclosed(cursor.text), |end| Token::Comment { end }))
}

/// In Ruby, `?"` is a character and `$'` is a variable. Neither opens a string.
pub fn ruby_character(cursor: &Cursor) -> Option<Token> {
    let quote_follows = matches!(cursor.rest(), [_, b'"' | b'\'' | b'`' | b'#', ..]);
    (quote_follows && !cursor.previous().is_some_and(is_word_byte)).then(|| literal(cursor, 2))?
}

/// Ruby's `%w[…]`, `%q(…)`, `%r{…}` and similar literals.
pub fn ruby_percent(cursor: &Cursor) -> Option<Token> {
    let (skip, open) = match *cursor.rest() {
        [_, kind, open, ..] if b"qQwWiIrsx".contains(&kind) && open.is_ascii_punctuation() => {
            (3, open)
        }
        [_, open @ (b'(' | b'[' | b'{'), ..]
            if cursor.previous().is_none_or(|b| !is_word_byte(b) && b != b')') =>
        {
            (2, open)
        }
        _ => return None,
    };
    let close = b"([{<".iter().position(|&byte| byte == open).map_or(open, |index| b")]}>"[index]);
    let mut at = cursor.at + skip;
    let mut depth = 1;
    while depth > 0 {
        match cursor.text.get(at) {
            None => return Some(unclosed(cursor.text)),
            Some(b'\\') => at += 1,
            Some(&byte) if byte == close => depth -= 1,
            Some(&byte) if byte == open => depth += 1,
            Some(_) => {}
        }
        at += 1;
    }
    Some(Token::Literal { end: at })
}

/// PHP's line comments and its end tag. `?>` leaves PHP even inside a line comment. `#[` opens an
/// attribute, and not a comment.
pub fn php(cursor: &Cursor) -> Option<Token> {
    let rest = cursor.rest();
    match rest {
        [b'?', b'>', ..] => Some(Token::Stop),
        [b'#', b'[', ..] => None,
        [b'#', ..] | [b'/', b'/', ..] => {
            let length =
                (0..rest.len()).find(|&at| matches!(rest[at..], [b'\n', ..] | [b'?', b'>', ..]));
            Some(Token::Comment { end: cursor.at + length.unwrap_or(rest.len()) })
        }
        _ => None,
    }
}
