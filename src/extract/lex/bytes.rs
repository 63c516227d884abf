//! Small searches in bytes, which all lexers share.

use memchr::memmem;

pub struct ByteSet([bool; 256]);

impl ByteSet {
    pub const EMPTY: Self = Self([false; 256]);

    pub const fn with(mut self, mut bytes: &[u8]) -> Self {
        while let [byte, rest @ ..] = bytes {
            self.0[*byte as usize] = true;
            bytes = rest;
        }
        self
    }

    pub fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }

    pub fn find(&self, text: &[u8], from: usize) -> Option<usize> {
        text.get(from..)?.iter().position(|&byte| self.has(byte)).map(|at| from + at)
    }
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

pub fn leading_word(text: &[u8]) -> &[u8] {
    &text[..text.iter().take_while(|&&byte| is_word_byte(byte)).count()]
}

pub fn trailing_word(text: &[u8]) -> &[u8] {
    &text[text.len() - text.iter().rev().take_while(|&&byte| is_word_byte(byte)).count()..]
}

pub fn run_of(text: &[u8], repeated: u8) -> usize {
    text.iter().take_while(|&&byte| byte == repeated).count()
}

/// The offset just past the next `close`.
pub fn past(text: &[u8], from: usize, close: &[u8]) -> Option<usize> {
    memmem::find(text.get(from..)?, close).map(|at| from + at + close.len())
}

pub fn past_nested(text: &[u8], mut at: usize, open: &str, close: &str) -> Option<usize> {
    let mut depth = 0;
    loop {
        let rest = text.get(at..)?;
        if rest.starts_with(open.as_bytes()) {
            depth += 1;
            at += open.len();
        } else if rest.starts_with(close.as_bytes()) {
            depth -= 1;
            at += close.len();
            if depth == 0 {
                return Some(at);
            }
        } else {
            at += 1;
        }
    }
}

/// Splits `text` into words and single other bytes: `a.b c` gives `a`, `.`, `b`, a space and `c`.
pub fn words_and_signs(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.chunk_by(|&a, &b| is_word_byte(a) && is_word_byte(b))
}

/// Whether only spaces and tabs come before `at` on its line.
pub fn starts_line(text: &[u8], at: usize) -> bool {
    last_non_blank(&text[..at]).is_none_or(|byte| byte == b'\n')
}

/// The last byte that is no space or tab.
pub fn last_non_blank(text: &[u8]) -> Option<u8> {
    text.iter().copied().rfind(|byte| !matches!(byte, b' ' | b'\t'))
}
