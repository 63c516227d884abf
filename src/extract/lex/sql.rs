//! Lexes SQL. Its dialects disagree on comments and strings, and a file never says which dialect it
//! uses.

use super::bytes::{is_word_byte, last_non_blank, leading_word, past, past_nested, trailing_word};
use super::lexed::{Class, Lexed};
use super::lexer::Lexer;
use super::rule::Rule::{Block, Line, Quoted, Special};
use super::rule::{Cursor, Quote, Rule, Token, unclosed};
use super::special::{literal, literal_until, sql_string};
use crate::text::line_end;

const STANDARD: &[Rule] = &rules(Special("'", sql_string), Quote::new("\"").raw());
/// The rules of MySQL, BigQuery and Spark, where a backslash escapes a quote.
const BACKSLASHED: &[Rule] =
    &rules(Quoted(Quote::long("'").doubled()), Quote::long("\"").doubled());

const fn rules(string: Rule, double_quoted: Quote) -> [Rule; 12] {
    [
        Line("--"),
        Special("/", block_comment),
        Special("#/RrPp", line_of_prose),
        // A Jinja comment, which dbt allows.
        Block("{#", "#}"),
        Special("'", oracle_quoted),
        string,
        Quoted(Quote::long("\"\"\"")),
        Quoted(double_quoted),
        Quoted(Quote::new("`").raw()),
        Special("[", bracketed_name),
        Special("$", dollar_quoted),
        Special(";", copy_data),
    ]
}

/// `'C:\'` is a whole string in standard SQL, and `'5\''` is one in MySQL. A file with such a
/// string is lexed both ways, and the result with fewer `oddities` wins.
pub fn lex(text: &[u8]) -> Lexed {
    let standard = Lexer::lex(text, STANDARD);
    if past(text, 0, b"\\'").or_else(|| past(text, 0, b"\\\"")).is_none() {
        return standard;
    }
    let backslashed = Lexer::lex(text, BACKSLASHED);
    if oddities(text, &backslashed) < oddities(text, &standard) { backslashed } else { standard }
}

/// Counts the signs that code was taken for a string: a string that spans lines, or runs into a
/// word.
fn oddities(text: &[u8], lexed: &Lexed) -> usize {
    let runs_into_word = |end: usize| text.get(end).is_some_and(|&byte| is_word_byte(byte));
    let odd = lexed
        .of(Class::Literal)
        .filter(|span| runs_into_word(span.end) || text[span.clone()].contains(&b'\n'));
    odd.count() + usize::from(lexed.is_ambiguous)
}

/// Block comments nest in PostgreSQL and SQL Server, but not in other dialects. We take a comment
/// as nesting if it then closes within `LONGEST_NESTED` more bytes.
fn block_comment(cursor: &Cursor) -> Option<Token> {
    const LONGEST_NESTED: usize = 8 << 10;
    let rest = Some(cursor.rest()).filter(|rest| rest.starts_with(b"/*"))?;
    let Some(flat) = past(rest, 2, b"*/") else { return Some(unclosed(cursor.text)) };
    // `/*!50000 … */` is no comment, because MySQL runs it. Nor is `/*+ … */`, which is a hint to
    // the optimiser.
    if matches!(rest[2..], [b'!', b'0'..=b'9', ..] | [b'+', ..]) {
        return literal(cursor, flat);
    }
    let nested = past_nested(&rest[..rest.len().min(flat + LONGEST_NESTED)], 0, "/*", "*/");
    Some(Token::Comment { end: cursor.at + nested.unwrap_or(flat) })
}

/// MySQL's `# …`, Snowflake's `// …`, and SQL*Plus's `REM …` and `PROMPT …`. In other dialects `#`
/// starts a temporary table or an operator, and `//` ends a statement. So `# note` on its own line
/// is a comment, and `FROM #temp` is code.
fn line_of_prose(cursor: &Cursor) -> Option<Token> {
    let rest = cursor.rest();
    let before = &cursor.text[..cursor.at];
    let is_apart = || last_non_blank(before).is_none_or(|byte| b"\n;,(".contains(&byte));
    let is_command = |word: &[u8]| {
        before.last().is_none_or(|&byte| byte == b'\n')
            && leading_word(rest).eq_ignore_ascii_case(word)
            && rest.get(word.len()) == Some(&b' ')
    };
    let is_comment = match rest {
        [b'#', b'@', ..] | [b'#', b' ', b'@', ..] | [b'/', b'/', b' ', b'@', ..] => true,
        [b'#', b'#', next, ..] if is_word_byte(*next) => false,
        [b'#', b' ' | b'\t' | b'\n' | b'#', ..] | [b'/', b'/', b' ', ..] => is_apart(),
        _ if is_command(b"prompt") => return literal(cursor, line_end(rest, 0)),
        _ => is_command(b"rem"),
    };
    is_comment.then(|| Token::Comment { end: line_end(cursor.text, cursor.at) })
}

/// Oracle's `q'[it's]'`.
fn oracle_quoted(cursor: &Cursor) -> Option<Token> {
    if !matches!(trailing_word(&cursor.text[..cursor.at]), b"q" | b"Q" | b"nq" | b"NQ") {
        return None;
    }
    let open = *cursor.rest().get(1)?;
    let close = b"([{<".iter().position(|&byte| byte == open).map_or(open, |at| b")]}>"[at]);
    literal_until(cursor, 2, &[close, b'\''])
}

/// SQL Server's `[O'Brien]`, but not the subscript in `tags['a]']`.
fn bracketed_name(cursor: &Cursor) -> Option<Token> {
    const LONGEST: usize = 130;
    let length = cursor.rest().iter().take(LONGEST).position(|byte| b"]\n".contains(byte))?;
    let is_name = cursor.rest()[length] == b']' && cursor.rest()[1].is_ascii_alphabetic();
    let is_subscript =
        cursor.previous().is_some_and(|byte| is_word_byte(byte) || b")]".contains(&byte));
    (is_name && !is_subscript).then(|| literal(cursor, length + 1))?
}

/// PostgreSQL's `$tag$…$tag$`. After `AS` or `DO` it is a function's body. Two other uses of `$$`
/// are no string: MySQL's `DELIMITER $$`, and Oracle's variable `$$plsql_unit`.
fn dollar_quoted(cursor: &Cursor) -> Option<Token> {
    let rest = cursor.rest();
    let tag = rest.get(..leading_word(&rest[1..]).len() + 2)?;
    if !tag.ends_with(b"$") || cursor.previous().is_some_and(is_word_byte) {
        return None;
    }
    let keyword = trailing_word(cursor.code_before()).to_ascii_lowercase();
    if keyword == b"delimiter" {
        return Some(unclosed(cursor.text));
    }
    let name = leading_word(&rest[tag.len()..]).to_ascii_lowercase();
    let is_inquiry = name.starts_with(b"plsql_")
        || name.starts_with(b"plscope_")
        || matches!(&keyword[..], b"if" | b"elsif");
    if tag == b"$$" && is_inquiry {
        return literal(cursor, tag.len());
    }
    match literal_until(cursor, tag.len(), tag)? {
        Token::Literal { end }
            if matches!(&keyword[..], b"as" | b"do" | b"plpgsql" | b"immediate") =>
        {
            Some(Token::Body { content: cursor.at + tag.len()..end - tag.len(), end })
        }
        token => Some(token),
    }
}

/// The rows after `COPY … FROM stdin;`, which end at `\.`.
fn copy_data(cursor: &Cursor) -> Option<Token> {
    let is_copy = trailing_word(&cursor.text[..cursor.at]).eq_ignore_ascii_case(b"stdin");
    is_copy.then(|| literal_until(cursor, 1, b"\n\\."))?
}
