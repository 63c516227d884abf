//! Git's wildcards, on bytes.
//!
//! Most glob crates differ from git in rare cases: they trim white space that git keeps, expand
//! braces, lack `[[:digit:]]`, or need UTF-8. Each difference hides a file that git tracks, or the
//! reverse. `gix-ignore` agrees with git, but its time grows exponentially with the number of `**`
//! in a pattern. Ours is at worst quadratic.

/// A pattern for a path.
pub struct Wildcard(Vec<Segment>);

/// The part of a pattern between two slashes.
enum Segment {
    /// `**`
    AnyFolders,
    Name(Vec<WildcardToken>),
}

#[derive(Clone, PartialEq)]
enum WildcardToken {
    Byte(u8),
    /// `?` or `[…]`
    OneOf(Box<[bool; 256]>),
    Star,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LetterCase {
    Matters,
    Ignored,
}

impl Wildcard {
    /// `None` for a pattern that git lets match nothing, such as one with an unclosed `[`.
    pub fn new(pattern: &[u8], case: LetterCase) -> Option<Self> {
        let tokens = tokens(pattern, case)?;
        let part = |tokens: &[WildcardToken]| match tokens {
            [WildcardToken::Star, WildcardToken::Star, ..]
                if tokens.iter().all(|token| *token == WildcardToken::Star) =>
            {
                Segment::AnyFolders
            }
            _ => Segment::Name(tokens.into()),
        };
        let mut parts: Vec<_> =
            tokens.split(|token| *token == WildcardToken::Byte(b'/')).map(part).collect();
        // `a/**` matches everything inside `a`, but not `a` itself.
        if matches!(parts.last(), Some(Segment::AnyFolders)) {
            parts.push(Segment::Name(vec![WildcardToken::Star]));
        }
        Some(Self(parts))
    }

    /// `names` are the parts of a path.
    pub fn matches(&self, names: &[&[u8]]) -> bool {
        let fits = |part: &Segment, name: &&[u8]| match part {
            Segment::Name(tokens) => matches_name(tokens, name),
            Segment::AnyFolders => false,
        };
        matches_run(&self.0, names, |part| matches!(part, Segment::AnyFolders), fits)
    }
}

fn matches_name(tokens: &[WildcardToken], name: &[u8]) -> bool {
    let fits = |token: &WildcardToken, byte: &u8| match token {
        WildcardToken::Byte(own) => own == byte,
        WildcardToken::OneOf(set) => set[usize::from(*byte)],
        WildcardToken::Star => true,
    };
    // Most patterns are like `*.o`, and their last byte rules out most names.
    let may_end = tokens.last().zip(name.last()).is_none_or(|(token, byte)| fits(token, byte));
    may_end && matches_run(tokens, name, |token| *token == WildcardToken::Star, fits)
}

/// Whether `pattern` matches all of `items`. A star matches any number of items, and anything else
/// matches one. After a mismatch, only the latest star needs to take more, so the time is at worst
/// quadratic.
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

fn tokens(mut pattern: &[u8], case: LetterCase) -> Option<Vec<WildcardToken>> {
    let one_of = |mut set: [bool; 256]| {
        if case == LetterCase::Matters {
            return set;
        }
        for letter in b'a'..=b'z' {
            let [lower, upper] = [letter, letter.to_ascii_uppercase()].map(usize::from);
            set[lower] |= set[upper];
            set[upper] = set[lower];
        }
        set
    };
    let byte = |byte: u8| match case {
        LetterCase::Ignored if byte.is_ascii_alphabetic() => WildcardToken::OneOf(
            one_of(std::array::from_fn(|other| other == usize::from(byte))).into(),
        ),
        _ => WildcardToken::Byte(byte),
    };
    let mut tokens = Vec::new();
    while let Some(first) = pattern.split_off_first() {
        tokens.push(match first {
            b'\\' => byte(*pattern.split_off_first()?),
            b'*' => WildcardToken::Star,
            b'?' => WildcardToken::OneOf([true; 256].into()),
            b'[' => {
                let is_negated = matches!(pattern, [b'!' | b'^', ..]);
                pattern = &pattern[usize::from(is_negated)..];
                WildcardToken::OneOf(
                    one_of(bracket(&mut pattern)?).map(|is_in| is_in != is_negated).into(),
                )
            }
            other => byte(*other),
        });
    }
    Some(tokens)
}

/// Reads the members of a `[…]`, and its `]`. A `]` that comes first is a member.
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
