//! The tokens that an opener and a closer cannot describe.

use super::{Place, Token, is_word_byte, leading_word, past, run_of, trailing_word, unclosed};
use crate::text::line_end;

fn literal(place: &Place, length: usize) -> Option<Token> {
    Some(Token::Literal { end: place.at + length })
}

/// A literal that runs from here to the first `close` after `skip` bytes.
fn literal_until(place: &Place, skip: usize, close: &[u8]) -> Option<Token> {
    Some(
        past(place.text, place.at + skip, close)
            .map_or(unclosed(place.text), |end| Token::Literal { end }),
    )
}

/// `'x'` or `'\n'`, but not a lifetime or a digit separator.
pub fn character(place: &Place) -> Option<Token> {
    const LONGEST_ESCAPE: usize = r"'\u{10FFFF}'".len();
    let rest = place.rest();
    let close = match *rest.get(1)? {
        b'\\' => 3 + rest.iter().take(LONGEST_ESCAPE).skip(3).position(|&byte| byte == b'\'')?,
        first => 1 + first.leading_ones().max(1) as usize,
    };
    (rest.get(close) == Some(&b'\'')).then(|| literal(place, close + 1))?
}

/// A backslash outside any string, which disarms a quote or a `#`.
pub fn escape(place: &Place) -> Option<Token> {
    place.rest().get(1).filter(|byte| byte.is_ascii_punctuation()).and_then(|_| literal(place, 2))
}

/// A shell comment: `#` at the start of a word.
pub fn hash_word(place: &Place) -> Option<Token> {
    let starts_word =
        place.previous().is_none_or(|byte| byte.is_ascii_whitespace() || b";&|(".contains(&byte));
    starts_word.then(|| Token::Comment { end: line_end(place.text, place.at) })
}

/// `${…}` and `((…))` on one line, where `#` and `<<` are operators.
pub fn expansion(place: &Place) -> Option<Token> {
    const LONGEST: usize = 200;
    let close: &[u8] = match place.rest() {
        [b'$', b'{', ..] => b"}",
        [b'(', b'(', ..] => b"))",
        _ => return None,
    };
    let near = &place.rest()[..place.rest().len().min(LONGEST)];
    literal(place, past(&near[..line_end(near, 0)], 2, close)?)
}

pub fn heredoc(place: &Place) -> Option<Token> {
    let rest = place.rest().strip_prefix(b"<<").filter(|_| place.previous() != Some(b'<'))?;
    let rest = rest.strip_prefix(b"-").unwrap_or(rest);
    heredoc_named(place, &rest[run_of(rest, b' ')..])
}

/// `<<` also appends, so a bare delimiter must be in capitals and follow at once.
pub fn ruby_heredoc(place: &Place) -> Option<Token> {
    match place.rest().strip_prefix(b"<<")? {
        [b'~' | b'-', name @ ..] | name @ [b'A'..=b'Z' | b'\'' | b'"', ..] => {
            heredoc_named(place, name)
        }
        _ => None,
    }
}

pub fn php_heredoc(place: &Place) -> Option<Token> {
    let rest = place.rest().strip_prefix(b"<<<")?;
    heredoc_named(place, &rest[run_of(rest, b' ')..])
}

/// `name` is the rest of the text, from where the delimiter should stand.
fn heredoc_named(place: &Place, name: &[u8]) -> Option<Token> {
    let (before, after) = match name.first()? {
        b'\'' | b'"' => (1, 1),
        b'\\' => (1, 0),
        b'0'..=b'9' => return None,
        _ => (0, 0),
    };
    let length =
        name[before..].iter().take_while(|&&byte| is_word_byte(byte) || byte == b'-').count();
    let start = place.text.len() - name.len() + before;
    (length > 0)
        .then_some(Token::Heredoc { end: start + length + after, delimiter: start..start + length })
}

/// An unquoted `url(…)`, whose `//` and `/*` are part of the address.
pub fn url(place: &Place) -> Option<Token> {
    let bare = !matches!(place.rest()[1..].trim_ascii_start(), [b'"' | b'\'', ..]);
    (bare && place.text[..place.at].ends_with(b"url")).then(|| literal_until(place, 1, b")"))?
}

pub fn rust_raw(place: &Place) -> Option<Token> {
    let before = &place.text[..place.at];
    let (prefix, hashes) =
        before.split_at(before.len() - before.iter().rev().take_while(|&&b| b == b'#').count());
    matches!(trailing_word(prefix), b"r" | b"br" | b"cr")
        .then(|| literal_until(place, 1, &[b"\"", hashes].concat()))?
}

pub fn dart_raw(place: &Place) -> Option<Token> {
    let rest = place.rest();
    let mark = &rest[..if run_of(rest, rest[0]) >= 3 { 3 } else { 1 }];
    (trailing_word(&place.text[..place.at]) == b"r")
        .then(|| literal_until(place, mark.len(), mark))?
}

pub fn cpp_raw(place: &Place) -> Option<Token> {
    const LONGEST_DELIMITER: usize = 16;
    if !matches!(trailing_word(&place.text[..place.at]), b"R" | b"LR" | b"uR" | b"UR" | b"u8R") {
        return None;
    }
    let rest = &place.rest()[1..];
    let length = rest.iter().take(LONGEST_DELIMITER + 1).position(|&byte| byte == b'(')?;
    literal_until(place, length + 2, &[b")", &rest[..length], b"\""].concat())
}

pub fn swift_raw(place: &Place) -> Option<Token> {
    let rest = Some(place.rest()).filter(|_| place.previous() != Some(b'#'))?;
    let (hashes, rest) = rest.split_at(run_of(rest, b'#'));
    let mark = [&b"\"\"\"\n"[..], b"\"", b"/"]
        .into_iter()
        .find(|mark| rest.starts_with(mark))?
        .trim_ascii_end();
    literal_until(place, hashes.len() + mark.len(), &[mark, hashes].concat())
}

/// `@"…"`, in which a quote is doubled, and `"""…"""` with any number of quotes.
pub fn csharp_raw(place: &Place) -> Option<Token> {
    let (before, rest) = (&place.text[..place.at], place.rest());
    if before.ends_with(b"@") || before.ends_with(b"@$") {
        return Some(doubled_quotes(place, |_| false));
    }
    let quotes = run_of(rest, b'"');
    (quotes >= 3).then(|| literal_until(place, quotes, &rest[..quotes]))?
}

/// Steps over the `$` of a raw string, so that `csharp_raw` gets to see its quote.
pub fn csharp_prefix(place: &Place) -> Option<Token> {
    (place.previous() == Some(b'@') || place.rest().starts_with(b"$\"\"\""))
        .then(|| literal(place, 1))?
}

/// Dialects differ on `\'`. It escapes in an `E'…'` string, or where a word goes on after it.
pub fn sql_string(place: &Place) -> Option<Token> {
    let always = trailing_word(&place.text[..place.at]).eq_ignore_ascii_case(b"e");
    Some(doubled_quotes(place, |after| {
        always || matches!(after, [b'\'', next, ..] if is_word_byte(*next))
    }))
}

fn doubled_quotes(place: &Place, escapes: impl Fn(&[u8]) -> bool) -> Token {
    let (mark, mut at) = (place.rest()[0], place.at + 1);
    loop {
        at += match place.text.get(at..).unwrap_or_default() {
            [] => return unclosed(place.text),
            [first, second, ..] if *first == mark && *second == mark => 2,
            [first, ..] if *first == mark => return Token::Literal { end: at + 1 },
            [b'\\', after @ ..] if escapes(after) => 2,
            _ => 1,
        };
    }
}

/// PostgreSQL's `$tag$…$tag$`. MySQL uses `$$` to end statements, after naming it a `DELIMITER`.
pub fn dollar_quoted(place: &Place) -> Option<Token> {
    let tag = place.rest().get(..leading_word(&place.rest()[1..]).len() + 2)?;
    if !tag.ends_with(b"$") || place.previous().is_some_and(is_word_byte) {
        return None;
    }
    if trailing_word(place.code_before()).eq_ignore_ascii_case(b"delimiter") {
        return Some(unclosed(place.text));
    }
    literal_until(place, tag.len(), tag)
}

/// Whether an operand is due, as opposed to an operator. `None` if only a parser can tell.
fn expects_operand(place: &Place) -> Option<bool> {
    const KEYWORDS: &str = "return typeof case in of void delete throw new else do yield await default instanceof \
                            if elsif unless when while until and or not then";
    match place.code_before() {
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

pub fn regex(place: &Place) -> Option<Token> {
    const LONGEST_DOUBT: usize = 500;
    let rest = place.rest();
    match expects_operand(place) {
        Some(false) => None,
        Some(true) => Some(match regex_length(rest) {
            Some(length) => Token::Literal { end: place.at + length },
            None => Token::Unclosed { searched: line_end(place.text, place.at) },
        }),
        // Taken as a division, which is harmless unless the regex would hold something that opens.
        None => {
            let length = regex_length(&rest[..rest.len().min(LONGEST_DOUBT)])?;
            rest[1..length - 1].iter().any(|byte| b"\"'`{}/".contains(byte)).then_some(Token::Doubt)
        }
    }
}

fn regex_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut in_class) = (1, false);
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

/// Only a parser can tell JSX text from code.
pub fn jsx(place: &Place) -> Option<Token> {
    let is_tag = matches!(place.rest(), [_, next, ..] if next.is_ascii_alphabetic() || b">/!_".contains(next));
    (is_tag && place.previous() != Some(b'<') && expects_operand(place) != Some(false))
        .then_some(Token::Doubt)
}

/// `=begin` to `=end` is a comment, and all after `__END__` is data.
pub fn ruby_section(place: &Place) -> Option<Token> {
    let rest = Some(place.rest()).filter(|_| place.previous().is_none_or(|byte| byte == b'\n'))?;
    if rest.starts_with(b"__END__\n") {
        return literal(place, rest.len());
    }
    let end = rest.starts_with(b"=begin").then(|| past(place.text, place.at, b"\n=end"))?;
    Some(end.map_or(unclosed(place.text), |end| Token::Comment { end }))
}

/// `?"` is a character and `$'` a variable.
pub fn ruby_character(place: &Place) -> Option<Token> {
    let quote_follows = matches!(place.rest(), [_, b'"' | b'\'' | b'`' | b'#', ..]);
    (quote_follows && !place.previous().is_some_and(is_word_byte)).then(|| literal(place, 2))?
}

/// `%w[…]`, `%q(…)`, `%r{…}` and their kin.
pub fn ruby_percent(place: &Place) -> Option<Token> {
    let (skip, open) = match *place.rest() {
        [_, kind, open, ..] if b"qQwWiIrsx".contains(&kind) && open.is_ascii_punctuation() => {
            (3, open)
        }
        [_, open @ (b'(' | b'[' | b'{'), ..]
            if place.previous().is_none_or(|b| !is_word_byte(b) && b != b')') =>
        {
            (2, open)
        }
        _ => return None,
    };
    let close = b"([{<".iter().position(|&byte| byte == open).map_or(open, |index| b")]}>"[index]);
    let (mut at, mut depth) = (place.at + skip, 1);
    while depth > 0 {
        match place.text.get(at) {
            None => return Some(unclosed(place.text)),
            Some(b'\\') => at += 1,
            Some(&byte) if byte == close => depth -= 1,
            Some(&byte) if byte == open => depth += 1,
            Some(_) => {}
        }
        at += 1;
    }
    Some(Token::Literal { end: at })
}

/// `?>` leaves PHP, even from within a line comment. `#[` opens an attribute.
pub fn php(place: &Place) -> Option<Token> {
    let rest = place.rest();
    match rest {
        [b'?', b'>', ..] => Some(Token::Stop),
        [b'#', b'[', ..] => None,
        [b'#', ..] | [b'/', b'/', ..] => {
            let length =
                (0..rest.len()).find(|&at| matches!(rest[at..], [b'\n', ..] | [b'?', b'>', ..]));
            Some(Token::Comment { end: place.at + length.unwrap_or(rest.len()) })
        }
        _ => None,
    }
}
