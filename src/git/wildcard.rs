//! Git's wildcards, on bytes.
//!
//! Glob crates differ from git at the edges: they trim white space that git keeps, expand braces,
//! lack `[[:digit:]]`, and want UTF-8. Each difference hides a file that git tracks, or the reverse.

/// A pattern for a path.
pub struct Wildcard(Vec<Part>);

/// What stands between two slashes.
enum Part {
    /// `**`
    AnyFolders,
    Name(Vec<Token>),
}

#[derive(Clone, PartialEq)]
enum Token {
    Byte(u8),
    /// `?` or `[…]`
    OneOf(Box<[bool; 256]>),
    Star,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Matters,
    Ignored,
}

impl Wildcard {
    /// `None` where git lets a pattern match nothing, as it does one with an unclosed `[`.
    pub fn new(pattern: &[u8], case: Case) -> Option<Self> {
        let tokens = tokens(pattern, case)?;
        let part = |tokens: &[Token]| match tokens {
            [Token::Star, Token::Star, ..] if tokens.iter().all(|token| *token == Token::Star) => {
                Part::AnyFolders
            }
            _ => Part::Name(tokens.into()),
        };
        let mut parts: Vec<_> =
            tokens.split(|token| *token == Token::Byte(b'/')).map(part).collect();
        // `a/**` is all within `a`, and not `a` itself.
        if matches!(parts.last(), Some(Part::AnyFolders)) {
            parts.push(Part::Name(vec![Token::Star]));
        }
        Some(Self(parts))
    }

    /// `names` are the parts of a path.
    pub fn matches(&self, names: &[&[u8]]) -> bool {
        let fits = |part: &Part, name: &&[u8]| matches!(part, Part::Name(tokens) if matches_name(tokens, name));
        matches_run(&self.0, names, |part| matches!(part, Part::AnyFolders), fits)
    }
}

fn matches_name(tokens: &[Token], name: &[u8]) -> bool {
    let fits = |token: &Token, byte: &u8| match token {
        Token::Byte(own) => own == byte,
        Token::OneOf(set) => set[usize::from(*byte)],
        Token::Star => true,
    };
    // Most patterns are like `*.o`, and their last byte rules out most names.
    let may_end = tokens.last().zip(name.last()).is_none_or(|(token, byte)| fits(token, byte));
    may_end && matches_run(tokens, name, |token| *token == Token::Star, fits)
}

/// Whether `pattern` matches all of `items`. A star takes any number of them, and anything else one.
/// At a mismatch only the latest star has to take more, so the cost is at worst quadratic.
fn matches_run<P, I>(
    pattern: &[P],
    items: &[I],
    is_star: impl Fn(&P) -> bool,
    fits: impl Fn(&P, &I) -> bool,
) -> bool {
    let mut next = 0;
    let mut item = 0;
    let mut latest_star = None;
    while item < items.len() {
        if pattern.get(next).is_some_and(&is_star) {
            next += 1;
            latest_star = Some((next, item));
        } else if pattern.get(next).is_some_and(|part| fits(part, &items[item])) {
            next += 1;
            item += 1;
        } else if let Some((after_star, taken_to)) = &mut latest_star {
            *taken_to += 1;
            next = *after_star;
            item = *taken_to;
        } else {
            return false;
        }
    }
    pattern[next..].iter().all(is_star)
}

fn tokens(mut pattern: &[u8], case: Case) -> Option<Vec<Token>> {
    let one_of = |mut set: [bool; 256]| {
        for letter in (b'a'..=b'z').filter(|_| case == Case::Ignored) {
            let [lower, upper] = [letter, letter.to_ascii_uppercase()].map(usize::from);
            set[lower] |= set[upper];
            set[upper] = set[lower];
        }
        set
    };
    let byte = |byte: u8| match case {
        Case::Ignored if byte.is_ascii_alphabetic() => {
            Token::OneOf(one_of(std::array::from_fn(|other| other == usize::from(byte))).into())
        }
        _ => Token::Byte(byte),
    };
    let mut tokens = Vec::new();
    while let Some(first) = pattern.split_off_first() {
        tokens.push(match first {
            b'\\' => byte(*pattern.split_off_first()?),
            b'*' => Token::Star,
            b'?' => Token::OneOf([true; 256].into()),
            b'[' => {
                let is_negated = matches!(pattern, [b'!' | b'^', ..]);
                pattern = &pattern[usize::from(is_negated)..];
                Token::OneOf(one_of(bracket(&mut pattern)?).map(|is_in| is_in != is_negated).into())
            }
            other => byte(*other),
        });
    }
    Some(tokens)
}

/// Reads the members of a `[…]`, and its `]`. One that comes first is a member.
fn bracket(pattern: &mut &[u8]) -> Option<[bool; 256]> {
    let mut set = [false; 256];
    let mut range_start = None;
    loop {
        if let Some(name) = class_name(pattern) {
            let is_member = class(name)?;
            for byte in (0..=u8::MAX).filter(is_member) {
                set[usize::from(byte)] = true;
            }
            *pattern = &pattern["[::]".len() + name.len()..];
            range_start = None;
        } else if let (Some(start), [b'-', end, ..]) = (range_start, *pattern)
            && *end != b']'
        {
            *pattern = &pattern[1..];
            for byte in start..=unescaped(pattern)? {
                set[usize::from(byte)] = true;
            }
            range_start = None;
        } else {
            let byte = unescaped(pattern)?;
            set[usize::from(byte)] = true;
            range_start = Some(byte);
        }
        if let Some(rest) = pattern.strip_prefix(b"]") {
            *pattern = rest;
            return Some(set);
        }
    }
}

fn unescaped(pattern: &mut &[u8]) -> Option<u8> {
    match *pattern.split_off_first()? {
        b'\\' => pattern.split_off_first().copied(),
        byte => Some(byte),
    }
}

/// `digit`, if `pattern` starts with `[:digit:]`.
fn class_name(pattern: &[u8]) -> Option<&[u8]> {
    let rest = pattern.strip_prefix(b"[:")?;
    rest[..rest.iter().position(|&byte| byte == b']')?].strip_suffix(b":")
}

fn class(name: &[u8]) -> Option<fn(&u8) -> bool> {
    Some(match name {
        b"alnum" => u8::is_ascii_alphanumeric,
        b"alpha" => u8::is_ascii_alphabetic,
        b"blank" => |byte| b" \t".contains(byte),
        b"cntrl" => u8::is_ascii_control,
        b"digit" => u8::is_ascii_digit,
        b"graph" => u8::is_ascii_graphic,
        b"lower" => u8::is_ascii_lowercase,
        b"print" => |byte| byte.is_ascii_graphic() || *byte == b' ',
        b"punct" => u8::is_ascii_punctuation,
        b"space" => |byte| b" \t\n\r".contains(byte),
        b"upper" => u8::is_ascii_uppercase,
        b"xdigit" => u8::is_ascii_hexdigit,
        _ => return None,
    })
}
